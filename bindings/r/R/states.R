# Partitions and constraints on networks in layers, whose nodes are states named node@layer.

as.matrix.modsdp_communities <- function(x, ...) {
  if (!has_layers(x)) {
    return(NextMethod())
  }
  by_node_and_layer(as.integer(x$membership), x$states)
}

by_node_and_layer <- function(values, states) {
  names <- lapply(states, levels)
  cells <- array(values[NA_integer_], unname(lengths(names)), names)
  cells[cbind(states$node, states$layer)] <- values
  cells
}

flexibility_of <- function(membership, network, graph) {
  shares <- .Call(c_graph_flexibility, graph, membership, new_options(network$options))
  structure(replace(shares, is.nan(shares), NA), names = levels(network$states$node))
}

# The nodes that the states are states of.
physical_network <- function(network) {
  names <- levels(network$states$node)
  list(form = network$form, size = length(names), names = names)
}

state_names <- function(nodes, layers) {
  paste0(as_names(nodes), "@", as_names(layers), recycle0 = TRUE)
}

# Labels for the states, from a table with layers, a nodes x layers matrix, or labels for nodes.
labels_by_state <- function(partition, network) {
  labels <- labels_in_layers(partition, network)
  if (!is.null(labels)) {
    return(labels)
  }
  if (is_by_state(partition, network)) {
    return(if (is.list(partition)) flatten_groups(partition, network) else partition)
  }
  nodes <- physical_network(network)
  if (is.atomic(partition) && is.null(names(partition))) {
    if (length(partition) != nodes$size) {
      fail(
        "there are ", network$size, " state nodes and ", nodes$size, " nodes, but ",
        length(partition), " communities were given"
      )
    }
    refuse_positions(network, "nodes")
  } else if (is.atomic(partition)) {
    # A node that is in no layer needs no community.
    nodes$names <- intersect(nodes$names, c(as.character(network$states$node), names(partition)))
    nodes$size <- length(nodes$names)
  }
  attr(as_membership(partition, nodes), "labels")[match(network$states$node, nodes$names)]
}

is_by_state <- function(partition, network) {
  if (is.data.frame(partition)) {
    return(FALSE)
  }
  names <- if (is.list(partition)) unlist(lapply(partition, as.vector)) else names(partition)
  if (is.null(names)) length(partition) == network$size else any(names %in% network$names)
}

# The labels that a table with layers or a matrix gives, named by state. NULL for other objects.
labels_in_layers <- function(partition, network) {
  if (is.data.frame(partition) && "layer" %in% tolower(names(partition))) {
    columns <- match(c("node", "layer", "community"), tolower(names(partition)))
    if (anyNA(columns)) {
      fail("a partition in layers needs the columns \"node\", \"layer\" and \"community\"")
    }
    names <- state_names(partition[[columns[1]]], partition[[columns[2]]])
    return(structure(as.vector(partition[[columns[3]]]), names = names))
  }
  if (!is.matrix(partition)) {
    return(NULL)
  }
  known <- lapply(network$states, levels)
  axis_names <- function(axis, what) {
    if (!is.null(dimnames(partition)[[axis]])) {
      return(dimnames(partition)[[axis]])
    }
    if (dim(partition)[axis] != length(known[[axis]])) {
      fail(
        "a partition in a matrix needs a row for each of the ", length(known$node), " nodes ",
        "and a column for each of the ", length(known$layer), " layers"
      )
    }
    refuse_positions(network, what)
    known[[axis]]
  }
  nodes <- axis_names(1, "nodes")[row(partition)]
  names <- state_names(nodes, axis_names(2, "layers")[col(partition)])
  # A cell for a node that is not in that layer says nothing.
  is_absent <- names %in% outer(known$node, known$layer, state_names) & !names %in% network$names
  structure(as.vector(partition), names = names)[!is.na(partition) & !is_absent]
}

# Positions count only where the user gave the order, and the library kept it.
refuse_positions <- function(network, what) {
  is_clear <- if (what == "layers") {
    network$form == "stack" && identical(network$layer_names, levels(network$states$layer))
  } else {
    keeps_order <- function(part) {
      part$form != "table" && identical(node_labels(part), levels(network$states$node))
    }
    network$form == "split" || network$form == "stack" && keeps_order(network$parts[[1]])
  }
  if (!is_clear) {
    fail("the order of the ", what, " is not clear here, so the partition must name them")
  }
}

# For each of `nodes`, the state of that name, or else all the states of that node.
find_states <- function(nodes, network) {
  states <- as.list(match(as_names(nodes), network$names))
  spans <- is.na(states)
  by_node <- split(seq_len(network$size), network$states$node)
  states[spans] <- by_node[find_nodes(nodes[spans], physical_network(network))]
  structure(states, spans = spans)
}

# As in a file, a row about two nodes holds in each layer that has both.
as_state_pairs <- function(constraints, network) {
  rows <- if (is.matrix(constraints)) as.data.frame(constraints) else constraints
  if (is.data.frame(rows) && ncol(rows) == 5) {
    ends <- list(state_names(rows[[1]], rows[[2]]), state_names(rows[[3]], rows[[4]]))
    return(as_pairs(data.frame(ends[[1]], ends[[2]], rows[[5]]), network))
  }
  kinds <- constraint_kinds(rows)
  ends <- lapply(rows[1:2], find_states, network)
  is_layerwise <- attr(ends[[1]], "spans") & attr(ends[[2]], "spans")
  layers <- network$states$layer
  do.call(rbind, lapply(seq_along(kinds), function(row) {
    pairs <- expand.grid(first = ends[[1]][[row]], second = ends[[2]][[row]])
    pairs <- pairs[!is_layerwise[row] | layers[pairs$first] == layers[pairs$second], ]
    if (nrow(pairs) == 0) {
      fail("no layer has both nodes of row ", row, " of `constraints`")
    }
    data.frame(pairs, kind = kinds[row])
  }))
}

as_fixed_states <- function(fixed, network) {
  labels <- labels_in_layers(fixed, network)
  if (!is.null(labels) || inherits(fixed, "communities")) {
    return(as_fixed(if (is.null(labels)) fixed else labels, network))
  }
  if (is.data.frame(fixed)) {
    fixed <- labels_by_node(fixed, physical_network(network))
  }
  if (is.list(fixed)) {
    states <- lapply(fixed, function(group) unlist(find_states(group, network)))
    return(list(nodes = unlist(states), labels = rep(seq_along(states), lengths(states))))
  }
  if (is.null(names(fixed))) {
    return(as_fixed(fixed, network))
  }
  fixed <- fixed[!is.na(fixed)]
  states <- find_states(names(fixed), network)
  list(nodes = unlist(states), labels = rep(as.vector(fixed), lengths(states)))
}
