# The pictures of nodes against layers, and of a matrix ordered by community.

# The picture has a cell for each pair of nodes.
most_nodes_in_matrix <- 5000

plot_layers <- function(x, ..., solidity = rep(1, x$vcount)) {
  if (!has_layers(x)) {
    fail("this result has no layers; give a list of graphs, or a data frame with `layer`")
  }
  states <- by_node_and_layer(seq_len(x$vcount), x$states)
  states <- states[rowSums(!is.na(states)) > 0, , drop = FALSE]
  paths <- matrix(x$membership[states], nrow(states))
  homes <- apply(paths, 1, function(path) which.max(tabulate(path)))
  rows <- order_paths(paths, homes)
  defaults <- list(
    col = faded(community_colours(max(x$membership))[x$membership], solidity),
    breaks = seq(0.5, x$vcount + 0.5),
    key = paste0("nodes by layers, coloured by community", if (anyNA(states)) "; white: absent")
  )
  heights <- table(homes)
  draw_cells(states[rows, , drop = FALSE], c(heights), 0 * c(heights), defaults, ...)
}

# The nodes come by the community that they are in most often. Those that never leave it are first,
# and the others are sorted by where they go and when, so that a change shows as one patch.
order_paths <- function(paths, homes) {
  is_away <- !is.na(paths) & paths != homes
  leaves <- max.col(is_away, "first") * (rowSums(is_away) > 0)
  destinations <- ifelse(leaves > 0, paths[cbind(seq_along(homes), pmax(leaves, 1))], 0)
  keys <- list(homes, destinations, leaves, rowSums(is_away))
  do.call(order, c(keys, unname(split(paths, col(paths)))))
}

plot_matrix <- function(x, network, ...) {
  size <- network$size
  if (size > most_nodes_in_matrix) {
    fail("a matrix is drawn for at most ", most_nodes_in_matrix, " nodes; try kind = \"network\"")
  }
  membership <- as_membership(x, network)
  edges <- graph_data(network)
  places <- edges$from + size * (edges$to - 1)
  cells <- matrix(0, size, size, dimnames = rep(list(node_labels(network)), 2))
  cells[sort(unique(places))] <- rowsum(edges$weight, places)
  if (!edges$directed) {
    cells <- cells + t(cells)
  }
  diag(cells) <- 0
  # Within a community, the nodes that are tied to it most strongly come first.
  nodes <- order(membership, -rowSums(cells * outer(membership, membership, "==")))
  reach <- max(abs(cells), .Machine$double.xmin)
  negative <- if (min(cells) < 0) sprintf("blue: down to %.3g    ", min(cells))
  defaults <- list(
    zlim = c(-reach, reach), col = grDevices::hcl.colors(101, "Blue-Red 3"), asp = 1,
    key = paste0(negative, sprintf("white: 0    red: up to %.3g", max(cells)))
  )
  diag(cells) <- NA
  sizes <- c(table(membership))
  draw_cells(cells[nodes, nodes], sizes, sizes, defaults, ..., frames = "black")
}
