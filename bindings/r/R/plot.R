# The pictures of results, ranges and bounds.

# A gap below this share of the bound is the arithmetic's, and counts as closed.
closed_gap <- 1e-9

plot.modsdp_communities <- function(x, y, ..., kind = c("network", "web", "matrix", "layers")) {
  kind <- match.arg(kind)
  if (missing(y) && kind == "network") {
    plot_history(x, ...)
  } else if (kind == "layers" || has_layers(x)) {
    plot_layers(x, ...)
  } else if (missing(y)) {
    fail("a ", kind, " needs its graph, as in plot(result, graph, kind = \"", kind, "\")")
  } else if (kind == "web") {
    plot_web(x, network_of(x, y), ...)
  } else if (kind == "matrix") {
    plot_matrix(x, network_of(x, y), ...)
  } else if (inherits(y, "igraph") && is_for_igraph(y, list(...))) {
    utils::getS3method("plot", "communities", envir = loadNamespace("igraph"))(x, y, ...)
  } else {
    plot_network(x, network_of(x, y), if (inherits(y, "igraph")) igraph::V(y)$label, ...)
  }
  invisible(x)
}

# igraph draws a graph that has a style of its own, or when it is given one of igraph's arguments.
is_for_igraph <- function(graph, arguments) {
  styles <- c("x", "color", "shape", "size")
  length(arguments) > sum(names(arguments) %in% c("main", "sub")) ||
    "layout" %in% igraph::graph_attr_names(graph) ||
    any(styles %in% igraph::vertex_attr_names(graph))
}

# A table that is not square is read as the result's was. No picture shows loops, and a diagonal
# may hold anything.
network_of <- function(result, graph) {
  if (!grepl("bipartite", result$objective)) {
    return(as_network(graph, NULL, list(ignore_loops = TRUE)))
  }
  network <- as_network(graph, NULL, list(bipartite = TRUE))
  # Its two sides may share names, which the result kept apart.
  if (network$size < result$vcount) as_network(graph, NULL, list(two_mode = TRUE)) else network
}

plot_history <- function(x, ...) {
  if (nrow(x$history) == 0) {
    fail("this result has no history; plot(result, graph) draws the network")
  }
  moments <- rbind(x$history, c(max(x$seconds, x$history$seconds), x$modularity, x$upper_bound))
  moments <- moments[is.finite(moments$upper_bound - moments$modularity), ]
  gaps <- moments$upper_bound - moments$modularity
  open <- gaps > closed_gap * abs(moments$upper_bound)
  is_closed <- !open[length(open)]
  decades <- floor(log10(range(if (any(open)) gaps[open] else closed_gap))) + c(-is_closed, 1)
  bottom <- 10^decades[1]
  gaps[!open] <- bottom
  defaults <- list(
    x = moments$seconds, y = gaps, type = "s", log = "y", lwd = 2, col = "grey45", yaxs = "i",
    xlim = c(0, max(moments$seconds)), ylim = 10^decades, yaxt = "n",
    xlab = "seconds", ylab = "upper bound - modularity", main = sub("_", " ", x$status)
  )
  draw_with(graphics::plot.default, defaults, ...)
  powers <- decades[1]:decades[2]
  graphics::axis(2, 10^powers, parse(text = paste0("10^", powers)), las = 1)
  mark <- function(values, shape, colour) {
    moved <- which(diff(c(Inf, values)) != 0)
    seconds <- moments$seconds[moved]
    graphics::points(seconds, gaps[moved], pch = shape, col = colour, bg = colour, xpd = NA)
  }
  mark(moments$upper_bound, 25, upper_colour)
  mark(moments$modularity, 24, lower_colour)
  if (is_closed) {
    graphics::text(max(moments$seconds), bottom, "closed", adj = c(1.2, -0.6))
  }
  colours <- c(upper_colour, lower_colour)
  graphics::legend(
    "bottomleft", c("upper bound", "best partition"),
    title = "moved by", pch = c(25, 24), col = colours, pt.bg = colours, bty = "n", inset = 0.02
  )
}

plot.modsdp_range <- function(x, ...) {
  table <- as.data.frame(x)
  caps <- table$max_communities
  defaults <- list(
    x = caps, y = table$modularity, type = "n", xaxt = "n", las = 1,
    ylim = range(table$modularity, table$upper_bound, finite = TRUE),
    xlab = "most communities", ylab = "modularity"
  )
  draw_with(graphics::plot.default, defaults, ...)
  graphics::axis(1, caps)
  bounds <- table$upper_bound
  graphics::segments(caps, table$modularity, y1 = bounds, col = "grey80", lwd = 6, lend = 1)
  reach <- graphics::xinch(0.12)
  graphics::segments(caps - reach, bounds, caps + reach, col = upper_colour, lwd = 2)
  graphics::lines(caps, table$modularity, type = "o", pch = 19, col = lower_colour)
  graphics::legend(
    "bottomright", c("upper bound", "best partition"),
    col = c(upper_colour, lower_colour), lwd = c(2, 1), pch = c(NA, 19), bty = "n"
  )
  invisible(x)
}

# The edges of positive weight: a row of `ends` and a weight for each.
positive_edges <- function(network) {
  edges <- graph_data(network)
  kept <- edges$weight > 0
  list(ends = cbind(edges$from[kept], edges$to[kept]), weights = edges$weight[kept])
}

plot_network <- function(x, network, labels, ..., solidity = rep(1, network$size)) {
  membership <- as_membership(x, network)
  ends <- positive_edges(network)$ends
  place <- network_layout(membership, ends)
  labels <- if (is.null(labels)) node_labels(network) else paste(labels)
  named <- network$size <= most_labels
  within <- named && max(nchar(labels)) <= short_name
  titled <- c("sub", "main") %in% names(list(...))
  previous <- graphics::par(mar = 0.5 + c(5 * titled[1], 0, 3 * titled[2], 0))
  on.exit(graphics::par(previous))
  xlim <- grDevices::extendrange(place[, 1], f = if (named && !within) 0.08 else 0)
  defaults <- list(x = place, type = "n", xlim = xlim, axes = FALSE, xlab = "", ylab = "")
  draw_with(graphics::plot.default, defaults, ...)
  inside <- membership[ends[, 1]] == membership[ends[, 2]]
  ends <- ends[order(inside), , drop = FALSE]
  graphics::segments(
    place[ends[, 1], 1], place[ends[, 1], 2], place[ends[, 2], 1], place[ends[, 2], 2],
    col = ifelse(sort(inside), "grey65", "grey87"), lwd = min(1, 20 / sqrt(nrow(ends)))
  )
  size <- if (within) 3 else max(min(1.5, 17 / sqrt(network$size)), 0.4)
  colours <- faded(community_colours(max(membership))[membership], solidity)
  is_square <- if (grepl("bipartite", x$objective)) web_sides(network, ends) %in% TRUE else FALSE
  graphics::points(place, pch = 21 + is_square, cex = size, bg = colours, col = "grey35", lwd = 0.5)
  if (within) {
    graphics::text(place, labels = labels, cex = label_size, xpd = NA)
  } else if (named) {
    hubs <- order(-tabulate(ends, network$size))
    # R draws a circle with this radius.
    radius <- 0.1875 * size * graphics::par("cin")[2] * graphics::par("cex")
    name_nodes(place[hubs, , drop = FALSE], labels[hubs], radius)
  }
}

plot_web <- function(x, network, ...) {
  membership <- as_membership(x, network)
  edges <- positive_edges(network)
  is_column <- web_sides(network, edges$ends)
  strengths <- tapply(rep(edges$weights, 2), factor(edges$ends, seq_len(network$size)), sum)
  ranks <- rank(-tabulate(membership), ties.method = "first")[membership]
  nodes <- order(ranks, -strengths, na.last = NA)
  sides <- split(nodes, is_column[nodes])
  end_on <- function(side) {
    places <- matrix(match(edges$ends, side), ncol = 2)
    factor(pmin(places[, 1], places[, 2], na.rm = TRUE), seq_along(side))
  }
  cells <- tapply(edges$weights, lapply(sides, end_on), sum)
  dimnames(cells) <- lapply(sides, function(side) node_labels(network)[side])
  weights <- range(cells, na.rm = TRUE)
  # Counts are skewed, and the lightest link must still show.
  shades <- grDevices::hcl.colors(100, "Blues 3", rev = TRUE)[40:100]
  equal <- weights[1] == weights[2]
  key <- sprintf("weights from %.3g (light) to %.3g (dark)", weights[1], weights[2])
  defaults <- list(col = if (equal) shades[55] else shades, key = if (equal) "" else key)
  blocks <- lapply(sides, function(side) tabulate(ranks[side], max(ranks)))
  names(blocks[[1]]) <- membership[match(seq_len(max(ranks)), ranks)]
  draw_cells(sqrt(cells - weights[1]), blocks[[1]], blocks[[2]], defaults, ...)
}

# TRUE for a column. Without given sides, each component's first node is a row.
web_sides <- function(network, ends) {
  sides <- if (is.null(network[["sides"]])) rep(NA, network$size) else network$sides == 1
  arcs <- rbind(ends, ends[, 2:1])
  while (nrow(arcs <- arcs[is.na(sides[arcs[, 2]]), , drop = FALSE]) > 0) {
    reached <- !is.na(sides[arcs[, 1]])
    if (any(reached)) {
      sides[arcs[reached, 2]] <- !sides[arcs[reached, 1]]
    } else {
      sides[min(arcs)] <- FALSE
    }
  }
  if (nrow(ends) == 0 || any(sides[ends[, 1]] == sides[ends[, 2]])) {
    fail("a web needs edges, all between two sides; try kind = \"network\"")
  }
  sides
}

plot.modsdp_bound <- function(x, y = modsdp_round(x), ...) {
  network <- attr(x, "network")
  membership <- as_membership(y, network)
  # Within a community, the nodes in doubt come last.
  attachment <- rowSums(x$matrix * outer(membership, membership, "=="))
  nodes <- order(membership, -attachment)
  apart <- -1 / max(x$max_communities - 1, 1)
  cells <- pmin(pmax(x$matrix[nodes, nodes, drop = FALSE], apart), 1)
  dimnames(cells) <- rep(list(node_labels(network)[nodes]), 2)
  defaults <- list(
    zlim = c(apart, 1), col = grDevices::hcl.colors(64, "Blues 3", rev = TRUE), asp = 1,
    key = "dark: together    white: apart    between: in doubt"
  )
  draw_cells(cells, tabulate(membership), tabulate(membership), defaults, ...)
  invisible(x)
}
