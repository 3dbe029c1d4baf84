# Constraints on nodes, as users hold them, to the library's options.

# It returns the network, with any notes on the constraints, and with `constraints` for
# repeat_constraints.
constrain <- function(settings, handle, network, constraints, fixed) {
  given <- list()
  add <- function(kind, first, second) {
    rule <- list(kind = kind, first = as.integer(first), second = as.integer(second))
    repeat_constraints(settings, handle, list(rule))
    given <<- c(given, list(rule))
  }
  read <- function(kind, file) {
    path <- as_path(file)
    read_constraints(settings, handle, kind, path)
    # A pipe has no size, and cannot be read again.
    content <- if (isTRUE(file.size(path) > 0)) read_bytes(path) else raw()
    given <<- c(given, list(list(kind = kind, name = basename(path), content = content)))
  }
  if (is_string(constraints)) {
    read("constraints", constraints)
  } else if (!is.null(constraints)) {
    pairs <- (if (has_layers(network)) as_state_pairs else as_pairs)(constraints, network)
    for (kind in c("together", "apart")) {
      add(kind, pairs$first[pairs$kind == kind], pairs$second[pairs$kind == kind])
    }
  }
  if (is_string(fixed) && is.null(names(fixed))) {
    read("fixed", fixed)
  } else if (!is.null(fixed)) {
    labelled <- (if (has_layers(network)) as_fixed_states else as_fixed)(fixed, network)
    numbers <- number_labels(labelled$labels)
    add("fixed", labelled$nodes, numbers)
    network$notes <- c(network[["notes"]], attr(numbers, "notes"))
  }
  network$constraints <- given
  network
}

# Each of `rules` has positions, or a file's name and content, so it holds on another machine too.
repeat_constraints <- function(settings, handle, rules) {
  folder <- tempfile()
  on.exit(unlink(folder, recursive = TRUE))
  for (rule in rules) {
    if (is.null(rule$content)) {
      .Call(c_options_constrain, settings, rule$kind, rule$first, rule$second)
    } else {
      dir.create(folder, showWarnings = FALSE)
      path <- paste0(folder, "/", rule$name)
      writeBin(rule$content, path)
      read_constraints(settings, handle, rule$kind, path)
    }
  }
}

read_constraints <- function(settings, handle, kind, path) {
  if (kind == "fixed") {
    .Call(c_options_read_fixed, settings, handle, path)
  } else {
    .Call(c_options_read_constraints, settings, handle, path)
  }
}

as_pairs <- function(constraints, network) {
  rows <- if (is.matrix(constraints)) as.data.frame(constraints) else constraints
  kind <- constraint_kinds(rows)
  list(first = find_nodes(rows[[1]], network), second = find_nodes(rows[[2]], network), kind = kind)
}

constraint_kinds <- function(rows) {
  kind <- if (is.data.frame(rows) && ncol(rows) == 3) tolower(rows[[3]]) else NA
  if (!all(kind %in% c("together", "apart"))) {
    fail(
      "`constraints` must be a file's path, or a data frame with the columns: node, node, and ",
      "\"together\" or \"apart\""
    )
  }
  kind
}

as_fixed <- function(fixed, network) {
  if (inherits(fixed, "communities")) {
    return(list(nodes = seq_len(network$size), labels = as_membership(fixed, network)))
  }
  if (is.data.frame(fixed)) {
    fixed <- labels_by_node(fixed, network)
  }
  if (is.list(fixed)) {
    nodes <- unlist(lapply(fixed, find_nodes, network))
    return(list(nodes = nodes, labels = rep(seq_along(fixed), lengths(fixed))))
  }
  if (!is.atomic(fixed) || (is.null(names(fixed)) && length(fixed) != network$size)) {
    fail(
      "`fixed` must be a list of groups, a vector of communities that is named by node, or one ",
      "with an entry for each of the ", network$size, " nodes and NA for those that are free"
    )
  }
  nodes <- if (is.null(names(fixed))) seq_along(fixed) else find_nodes(names(fixed), network)
  list(nodes = nodes[!is.na(fixed)], labels = as.vector(fixed)[!is.na(fixed)])
}

# Text is a name. So is a number in a table whose nodes are numbers. Otherwise it is a position,
# unless it is also the name of another node.
find_nodes <- function(nodes, network) {
  if (inherits(nodes, "igraph.vs")) {
    return(as.integer(nodes))
  }
  given <- as_names(nodes)
  by_name <- match(given, node_labels(network))
  are_names <- !is.numeric(nodes) ||
    (network$form == "table" && all(grepl("^-?[0-9]+$", node_labels(network))))
  found <- if (are_names) by_name else match(nodes, seq_len(network$size))
  unclear <- !is.na(by_name) & (is.na(found) | by_name != found)
  if (any(unclear)) {
    fail(given[unclear][1], " may be a node's name or its position; give names, as text")
  }
  if (anyNA(found)) {
    fail("the graph has no node \"", given[is.na(found)][1], "\"")
  }
  if (are_names && any(given %in% network$names[duplicated(network$names)])) {
    fail("several nodes have the same name; give positions, as numbers")
  }
  found
}
