# The pictures of a profile, of margins and of a significance.

# A piece with less than this share of the range has no room for its number.
narrowest_named <- 0.025
most_plateaus_marked <- 3
# How much of its colour a node with no margin keeps.
faintest <- 0.08

plot.modsdp_profile <- function(x, ...) {
  pieces <- x$pieces
  ends <- c(rbind(pieces$from, pieces$to))
  values <- c(rbind(pieces$modularity_from, pieces$modularity_to))
  bounds <- c(rbind(pieces$upper_bound_from, pieces$upper_bound_to))
  within <- sprintf("within %.2g of the best", x$shortfall)
  verdict <- if (x$status == "optimal") "optimal throughout" else within
  defaults <- list(
    x = ends, y = values, type = "n", xaxs = "i", las = 1, xlab = "resolution", ylab = "modularity",
    ylim = grDevices::extendrange(c(values, bounds), f = c(0.16, 0.08)), cex.main = 1,
    main = paste("Pieces and their numbers of communities,", verdict)
  )
  draw_with(graphics::plot.default, defaults, ...)
  widths <- pieces$to - pieces$from
  frame <- graphics::par("usr")
  shades <- faded(lower_colour, 0.05 + 0.3 * widths / max(widths))
  graphics::rect(pieces$from, frame[3], pieces$to, frame[4], col = shades, border = "white")
  counts <- ifelse(widths > narrowest_named * sum(widths), pieces$communities, "")
  graphics::text(pieces$from + widths / 2, frame[4], counts, pos = 1)
  if (x$status != "optimal") {
    graphics::lines(ends, bounds, col = upper_colour, lwd = 2)
  }
  graphics::lines(ends, values, type = "o", pch = 20, col = lower_colour, lwd = 2)
  mark_plateaus(utils::head(x[["plateaus"]], most_plateaus_marked), frame)
  graphics::box()
  invisible(x)
}

# A bar under each, with its rank. A profile that an older release saved has none.
mark_plateaus <- function(plateaus, frame) {
  if (NROW(plateaus) == 0) {
    return()
  }
  level <- frame[3] + 0.03 * (frame[4] - frame[3])
  colours <- ifelse(plateaus$stands_out, "black", "grey50")
  graphics::arrows(plateaus$from, level, plateaus$to, level, 0.04, 90, 3, col = colours, lwd = 2)
  labels <- paste("plateau", seq_len(nrow(plateaus)))
  is_narrow <- graphics::strwidth(labels, cex = 0.8) > plateaus$to - plateaus$from
  labels[is_narrow] <- which(is_narrow)
  graphics::text((plateaus$from + plateaus$to) / 2, level, labels, pos = 3, cex = 0.8)
}

plot.modsdp_margins <- function(x, y, ..., loss = 0.01 * abs(x$result$modularity)) {
  if (missing(y) && !has_layers(x$result)) {
    fail("the picture needs its graph, as in plot(margins, graph)")
  }
  upper <- as.data.frame(x)$upper
  shares <- if (loss > 0) pmin(pmax(upper / loss, 0), 1) else upper > 0
  solidity <- faintest + (1 - faintest) * ifelse(is.na(upper), 1, shares)
  defaults <- list(main = sprintf("Pale nodes can leave at a loss below %.2g", loss))
  draw <- if (has_layers(x$result)) {
    function(...) plot_layers(x$result, ..., solidity = solidity)
  } else {
    network <- network_of(x$result, y)
    function(...) plot_network(x$result, network, NULL, ..., solidity = solidity)
  }
  do.call(draw, utils::modifyList(defaults, list(...)))
  invisible(x)
}

plot.modsdp_significance <- function(x, ...) {
  nulls <- x$nulls[is.finite(x$nulls$upper_bound - x$nulls$modularity), ]
  nulls <- nulls[order(nulls$modularity), ]
  ranks <- seq_len(nrow(nulls))
  count <- nrow(x$nulls)
  defaults <- list(
    x = c(1, max(ranks, 1)), y = range(nulls$modularity, nulls$upper_bound, x$result$modularity),
    type = "n", xlab = "null graphs, by their best partition", ylab = "modularity",
    main = sprintf("%d of %d below, p <= %d/%d", x$below, count, count - x$below + 1, count + 1)
  )
  draw_with(graphics::plot.default, defaults, ...)
  graphics::segments(ranks, nulls$modularity, ranks, nulls$upper_bound, col = "grey85")
  graphics::points(ranks, nulls$upper_bound, pch = 20, cex = 0.7, col = upper_colour)
  graphics::points(ranks, nulls$modularity, pch = 20, cex = 0.7, col = lower_colour)
  graphics::abline(h = x$result$modularity, lwd = 2)
  graphics::legend(
    "bottomright", c("observed", "upper bound", "best partition"),
    col = c("black", upper_colour, lower_colour), lwd = c(2, NA, NA), pch = c(NA, 20, 20), bty = "n"
  )
  invisible(x)
}

# Each colour mixed with white, so that it keeps this share of itself.
faded <- function(colours, shares) {
  channels <- t(grDevices::col2rgb(rep_len(colours, length(shares)))) / 255
  grDevices::rgb(1 - shares * (1 - channels))
}
