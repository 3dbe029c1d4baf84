# Partitions as users hold them, to one number from 1 for each node. The attribute "labels" has
# the user's own label for each.

as_membership <- function(membership, network) {
  if (inherits(membership, "communities")) {
    fields <- unclass(membership)
    membership <- structure(fields[["membership"]], names = as_names(fields[["names"]]))
  }
  if (has_layers(network)) {
    membership <- labels_by_state(membership, network)
  } else if (isS4(membership) && inherits(membership, "moduleWeb")) {
    membership <- module_web_labels(membership, network)
  } else if (is.data.frame(membership)) {
    labels <- labels_by_node(membership, network)
    # Names that repeat can only be matched by their order.
    if (!identical(names(labels), network$names)) {
      labels <- labels[positions(node_labels(network), names(labels), "community")]
    }
    membership <- unname(labels)
    names(membership) <- if (has_distinct_names(network)) network$names
  } else if (is.list(membership)) {
    membership <- flatten_groups(membership, network)
  }
  per_node(membership, network, "community")
}

# A data frame's communities, named by its nodes.
labels_by_node <- function(frame, network) {
  columns <- match(c("node", "community"), tolower(names(frame)))
  if (anyNA(columns) && ncol(frame) == 1) {
    return(structure(as.vector(frame[[1]]), names = as_names(rownames(frame))))
  }
  if (anyNA(columns)) {
    lists_nodes <- function(x) !anyDuplicated(x) && all(as_names(x) %in% node_labels(network))
    are_nodes <- vapply(frame, lists_nodes, TRUE)
    if (ncol(frame) != 2 || sum(are_nodes) != 1) {
      fail(
        "a partition in a data frame needs the columns \"node\" and \"community\", or two ",
        "columns of which just one lists the graph's nodes"
      )
    }
    columns <- order(!are_nodes)
  }
  structure(as.vector(frame[[columns[2]]]), names = as_names(frame[[columns[1]]]))
}

# A number from 1 for each label, in the order of their first places. The library compares text
# as it does in a file, and its notes on that are an attribute.
number_labels <- function(labels) {
  if (!is.character(labels)) {
    return(match(labels, unique(labels)))
  }
  found <- .Call(c_number_labels, as_utf8(labels))
  structure(found$numbers, notes = spelled(found$notes))
}

# Each group lists nodes by name or by position. Numbers are names where the nodes have such names.
flatten_groups <- function(groups, network) {
  nodes <- unlist(lapply(groups, as.vector), use.names = FALSE)
  places <- as.character(seq_len(network$size))
  known <- node_labels(network)
  are_vertices <- any(vapply(groups, inherits, TRUE, "igraph.vs"))
  if (is.numeric(nodes) && (are_vertices || !all(as_names(nodes) %in% known))) {
    known <- places
  } else if (is.numeric(nodes) && setequal(known, places) && !identical(known, places)) {
    if (network$form != "table") {
      warning("the numbers in the groups were taken as names, not as positions", call. = FALSE)
    }
  }
  groups <- rep(seq_along(groups), lengths(groups))[positions(known, as_names(nodes), "community")]
  if (has_distinct_names(network)) structure(groups, names = network$names) else groups
}

# Values with names are matched to the graph's names, and others are taken in its order.
per_node <- function(values, network, what) {
  if (!is.atomic(values) || is.null(values)) {
    fail("expected a vector with one ", what, " for each node, but got a ", class(values)[1])
  }
  if (is.null(names(values)) && !is.null(network[["natural"]]) && length(values) == network$size) {
    names(values) <- network$natural
    warning(
      "a vector without names was taken in the order ", toString(network$natural, width = 30),
      " of the nodes, which is not igraph's; names leave no doubt",
      call. = FALSE
    )
  }
  if (!is.null(names(values)) && has_distinct_names(network)) {
    values <- values[positions(network$names, as_utf8(names(values)), what)]
  }
  if (length(values) != network$size) {
    fail("each of the ", network$size, " nodes needs a ", what, ", but there are ", length(values))
  }
  if (anyNA(values)) {
    fail("node \"", node_labels(network)[which(is.na(values))[1]], "\" has no ", what)
  }
  numbers <- number_labels(as.vector(values))
  # Labels that count as equal take the first one's place in the order.
  firsts <- match(numbers, numbers)
  keys <- as.vector(unclass(values))[firsts]
  structure(match(keys, sort(unique(keys), method = "radix")), labels = as.vector(values)[firsts])
}

positions <- function(known, given, what) {
  if (!all(given %in% known)) {
    fail("the graph has no node \"", setdiff(given, known)[1], "\"")
  }
  if (anyDuplicated(given)) {
    fail("node \"", given[anyDuplicated(given)], "\" is listed twice")
  }
  if (!all(known %in% given)) {
    fail("node \"", setdiff(known, given)[1], "\" has no ", what)
  }
  match(known, given)
}
