# What the pictures share: colours, a network's layout, and names that stay legible.

lower_colour <- "#0072B2"
upper_colour <- "#D55E00"
# Up to this many nodes, or rows of a matrix, their names stay legible.
most_labels <- 120
label_size <- 0.6
# A name up to this length fits inside its node.
short_name <- 3

# Up to this many nodes the layout keeps distances, which takes cubic time.
most_nodes_by_stress <- 400
stress_iterations <- 200
# The length of an edge between communities, where one inside has length 1.
outer_length <- 2.5
# No two nodes are nearer than this share of the spacing of an even grid.
least_spacing <- 0.55
spreading_iterations <- 50

# Steps of this share of a circle never return, and keep neighbours far apart.
golden_share <- (3 - sqrt(5)) / 2

# Where a name may stand from its node, the best places first.
directions <- list(c(1, 0), c(-1, 0), c(0, 1), c(0, -1), c(1, 1), c(-1, 1), c(1, -1), c(-1, -1))

# Calls `draw` with the caller's arguments in place of the defaults of the same names.
draw_with <- function(draw, defaults, ...) {
  do.call(draw, utils::modifyList(defaults, list(...)))
}

# Light enough for black text. Neighbours in the list differ in both hue and lightness.
community_colours <- function(count) {
  if (count <= 10) {
    colours <- grDevices::palette.colors(10, "Classic Tableau")[seq_len(count)]
    return(grDevices::adjustcolor(colours, 1, 0.7, 0.7, 0.7, offset = c(0.3, 0.3, 0.3, 0)))
  }
  steps <- seq_len(count) - 1
  grDevices::hcl((250 + 360 * golden_share * steps) %% 360, 65, c(72, 62, 86)[steps %% 3 + 1])
}

# A point for each node, with the communities apart. `ends` has a row for each edge.
network_layout <- function(membership, ends) {
  size <- length(membership)
  points <- discs(membership)
  if (size <= 2 || size > most_nodes_by_stress) {
    return(points)
  }
  wanted <- path_lengths(membership, ends)
  weights <- ifelse(wanted > 0, wanted^-2, 0)
  inverse <- solve(diag(rowSums(weights)) - weights + 1 / size)
  # Stress majorisation, after Gansner, Koren and North.
  for (iteration in seq_len(stress_iterations)) {
    points <- inverse %*% pushes(points, function(apart) weights * wanted)
  }
  points <- points %*% svd(points)$v
  points <- points / diff(range(points[, 1]))
  crowding <- function(apart) pmax(least_spacing / sqrt(size) - apart, 0) / 3
  for (iteration in seq_len(spreading_iterations)) {
    points <- points + pushes(points, crowding)
  }
  points
}

# Each community as a sunflower, on rings around the largest.
discs <- function(membership) {
  points <- complex(length(membership))
  groups <- split(seq_along(membership), membership)
  ring <- outside <- turned <- 0
  for (members in groups[order(-lengths(groups))]) {
    radius <- sqrt(length(members)) + 1
    if (ring == 0 || turned + 2 * asin(radius / ring) > 2 * pi) {
      ring <- if (outside > 0) outside + radius else 0
      outside <- ring + radius
      turned <- 0
    }
    half_arc <- if (ring > 0) asin(radius / ring) else 0
    seeds <- seq_along(members) - 0.5
    disc <- sqrt(seeds) * exp(2i * pi * golden_share * seeds)
    points[members] <- disc + ring * exp(1i * (turned + half_arc))
    turned <- turned + 2 * half_arc
  }
  cbind(Re(points), Im(points))
}

# Nodes with no path between them are as far apart as any.
path_lengths <- function(membership, ends) {
  size <- length(membership)
  paths <- matrix(Inf, size, size)
  inside <- membership[ends[, 1]] == membership[ends[, 2]]
  paths[ends] <- paths[ends[, 2:1, drop = FALSE]] <- ifelse(inside, 1, outer_length)
  diag(paths) <- 0
  for (via in seq_len(size)) {
    paths[] <- pmin.int(paths, outer(paths[, via], paths[, via], "+"))
  }
  pmin(paths, max(paths[is.finite(paths)], outer_length))
}

# For each point, the sum of the unit vectors from the others, times `strength(distances)`.
pushes <- function(points, strength) {
  apart <- sqrt(outer(points[, 1], points[, 1], "-")^2 + outer(points[, 2], points[, 2], "-")^2)
  shares <- strength(apart) / apart
  shares[apart == 0] <- 0
  rowSums(shares) * points - shares %*% points
}

# Writes each name beside its node, whose `radius` is in inches, where it covers no other name or
# node. Earlier names choose first, and one with no place is left out.
name_nodes <- function(points, names, radius) {
  per_inch <- graphics::xyinch()
  centres <- sweep(points, 2, per_inch, "/")
  sides <- graphics::par("usr")[1:2] / per_inch[1]
  # A box is its centre, and half its width and height.
  taken <- rbind(t(centres), 0.8 * radius, 0.8 * radius)
  height <- 1.4 * graphics::strheight("M", "inches", label_size)
  for (node in seq_along(names)) {
    half <- c(graphics::strwidth(names[node], "inches", label_size) + height / 4, height) / 2
    for (direction in directions) {
      place <- centres[node, ] + direction * (half + 1.15 * radius / sqrt(sum(direction^2)))
      overlaps <- abs(taken[1:2, , drop = FALSE] - place) < taken[3:4, , drop = FALSE] + half
      is_inside <- place[1] - half[1] >= sides[1] && place[1] + half[1] <= sides[2]
      if (is_inside && all(colSums(overlaps) < 2)) {
        graphics::text(rbind(place * per_inch), labels = names[node], cex = label_size, xpd = NA)
        taken <- cbind(taken, c(place, half))
        break
      }
    }
  }
}

# Draws a matrix with its first row at the top, frames the blocks along its diagonal, and names
# its rows and columns where there is room. The names of `heights` stand beside their blocks.
draw_cells <- function(cells, heights, widths, defaults, ..., frames = upper_colour) {
  counts <- dim(cells)
  room <- rev(graphics::par("fin"))
  if (!is.null(defaults$asp)) {
    room[] <- min(room)
  }
  sizes <- pmin(label_size + 0.1, 0.7 * room / counts / (graphics::par("ps") / 72))
  named <- counts <= most_labels
  longest <- function(side) max(graphics::strwidth(dimnames(cells)[[side]], "inches", sizes[side]))
  margins <- 0.2 + pmin(named * c(longest(1), longest(2)), 0.3 * rev(room))
  titled <- !is.null(list(...)[["main"]])
  previous <- graphics::par(mai = c(margins[2], margins[1], 0.4 + 0.4 * titled, 0.4))
  on.exit(graphics::par(previous))
  frame <- list(
    x = seq(0.5, counts[2] + 0.5), y = seq(0.5, counts[1] + 0.5),
    z = t(cells[rev(seq_len(counts[1])), , drop = FALSE]),
    useRaster = !all(named), axes = FALSE, xlab = "", ylab = ""
  )
  draw_with(graphics::image.default, c(frame, defaults[names(defaults) != "key"]), ...)
  top <- counts[1] + 0.5
  graphics::text(counts[2] / 2 + 0.5, top, defaults$key, pos = 3, cex = 0.8, xpd = NA)
  graphics::rect(0.5, 0.5, counts[2] + 0.5, top, border = "grey60", xpd = NA)
  right <- cumsum(widths) + 0.5
  bottom <- top - cumsum(heights)
  colours <- ifelse(heights * widths > 0, frames, NA)
  left <- right - widths
  graphics::rect(left, bottom, right, bottom + heights, border = colours, lwd = 2, xpd = NA)
  gap <- graphics::xyinch(0.05)
  number_blocks(names(heights), counts[2] + 0.5 + gap[1], bottom, heights)
  if (named[1]) {
    rows <- rev(seq_len(counts[1]))
    graphics::text(0.5 - gap[1], rows, rownames(cells), adj = 1, cex = sizes[1], xpd = NA)
  }
  if (named[2]) {
    columns <- seq_len(counts[2])
    below <- 0.5 - gap[2]
    graphics::text(columns, below, colnames(cells), adj = 1, srt = 90, cex = sizes[2], xpd = NA)
  }
}

# A bracket and a number beside each block. A number that would cover the one above is left out.
number_blocks <- function(numbers, edge, bottom, heights) {
  above <- Inf
  for (block in which(heights > 0)[!is.null(numbers)]) {
    ends <- bottom[block] + c(0.2, heights[block] - 0.2)
    graphics::lines(c(edge, edge), ends, col = "grey45", xpd = NA)
    if (above - mean(ends) >= 1.3 * graphics::strheight("0", cex = 0.8)) {
      above <- mean(ends)
      graphics::text(edge, above, numbers[block], pos = 4, offset = 0.25, cex = 0.8, xpd = NA)
    }
  }
}
