# From R's kinds of graph to one plain list, the network, and from that to the library's handle.
#
# A network has `size`, `names`, `notes` and `form`. The forms "edges" and "matrix" have `from`,
# `to` and `weight`. The form "file" has the file's `content`, `file` and `options`. The form
# "table" has a data frame's `header` and `cells` as text, and `options`. network-layers.R has the
# forms in layers.

as_network <- function(graph, weights, options) {
  network <- if (is_stack(graph)) {
    stack_network(graph, weights, options)
  } else {
    single_network(graph, weights, options)
  }
  if (network$form == "edges" && !is.null(chosen_layer(options))) {
    network <- split_network(network, options)
  }
  if (network$form %in% c("stack", "split")) {
    handle <- new_graph(network, options, any_objective = TRUE)
    network <- with_handle(handle, function(handle) with_states(network, handle))
  }
  network
}

single_network <- function(graph, weights, options) {
  if (inherits(graph, c("igraph", "network")) && chooses_ends(options)) {
    fail("`source` and `target` choose the columns of a table, which a graph lacks")
  }
  network <- if (inherits(graph, "igraph")) {
    igraph_network(graph, weights, options)
  } else if (inherits(graph, "network")) {
    statnet_network(graph, weights, options)
  } else if (is.data.frame(graph)) {
    data_frame_network(graph, weights, options)
  } else if (is.matrix(graph) || inherits(graph, "Matrix")) {
    matrix_network(graph, weights, options)
  } else if (inherits(graph, "modsdp_file") || is_string(graph)) {
    file_network(graph, weights, options)
  } else if (inherits(graph, "Seurat")) {
    fail("give one of the Seurat object's graphs, such as object[[\"RNA_snn\"]]")
  } else {
    fail(
      "`graph` must be an igraph graph, a network, a matrix, a data frame or a file's path, ",
      "or a list of layers, but has the class ", class(graph)[1]
    )
  }
  refuse_table_options(network, options)
  refuse_bad_weights(network)
  if (!is.null(options[["sides"]])) {
    network$sides <- as_sides(options[["sides"]], network)
  }
  warn_of_directions(network, options)
  network
}

# Ignoring one would prove something about another graph.
refuse_table_options <- function(network, options) {
  if (network$form %in% c("edges", "matrix") && !all(options[["sheet"]] %in% c("auto", "none"))) {
    fail("`sheet` applies to a workbook")
  }
  if (network$form == "matrix" && !is.null(chosen_layer(options))) {
    fail("`layer` applies to edges or to an array; give a list with a matrix for each layer")
  }
}

chooses_ends <- function(options) {
  any(c(options[["source"]], options[["target"]]) != "auto")
}

# In igraph's functions, directed = FALSE ignores the directions.
warn_of_directions <- function(network, options) {
  if (!isFALSE(options[["directed"]]) || network$form == "matrix") {
    return()
  }
  ignoring <- c("undirected", "simple", "bipartite", "two_mode")
  if (!any(vapply(ignoring, is_on, TRUE, options = options)) && graph_data(network)$directed) {
    warning(
      "directed = FALSE is the default, and this graph is directed; ",
      "undirected = TRUE ignores its directions",
      call. = FALSE
    )
  }
}

is_string <- function(x) {
  is.character(x) && length(x) == 1 && !is.na(x)
}

is_unweighted <- function(weights) {
  is.atomic(weights) && length(weights) > 0 && all(is.na(weights))
}

# as.character would write 100000 as "1e+05".
as_names <- function(values) {
  names <- as.character(values)
  if (is.numeric(values)) {
    whole <- which(values == round(values))
    names[whole] <- sprintf("%.0f", as.double(values[whole]) + 0)
  }
  if (!is.null(values)) as_utf8(names)
}

# The names that messages and certificates use. igraph allows names that repeat or are missing.
node_labels <- function(network) {
  if (has_distinct_names(network)) network$names else as.character(seq_len(network$size))
}

has_distinct_names <- function(network) {
  !is.null(network$names) && !anyNA(network$names) && !anyDuplicated(network$names)
}

igraph_network <- function(graph, weights, options) {
  if (!requireNamespace("igraph", quietly = TRUE)) {
    fail("an igraph graph needs the package igraph")
  }
  if (!igraph::is_directed(graph) && is_on(options, "directed")) {
    fail("option directed needs a directed graph, but this igraph graph is undirected")
  }
  ends <- igraph::as_edgelist(graph, names = FALSE)
  network <- list(
    form = "edges",
    size = igraph::vcount(graph),
    names = as_names(igraph::vertex_attr(graph, "name")),
    from = as.integer(ends[, 1]),
    to = as.integer(ends[, 2]),
    directed = igraph::is_directed(graph)
  )
  network <- with_weights(network, weights, igraph::edge_attr(graph), options)
  type <- igraph::vertex_attr(graph, "type")
  needs_sides <- is_on(options, "bipartite") || is_on(options, "two_mode")
  if (!is.null(type) && needs_sides && is.null(options[["sides"]])) {
    network$sides <- as_sides(type, network)
  }
  network
}

# Without `weights`, the library chooses among the edges' `attributes` as it does in a file.
with_weights <- function(network, weights, attributes, options) {
  holds_layers <- names(attributes) %in% chosen_layer(options)
  network$attributes <- if (any(holds_layers)) attributes[holds_layers]
  attributes <- attributes[!holds_layers]
  if (is.null(weights) || (is_string(weights) && !weights %in% names(attributes))) {
    # These count whatever they hold, so that a bad weight is an error and layers get a note.
    counts <- names(attributes) == "weight" | tolower(names(attributes)) == "layer"
    counts <- counts | vapply(attributes, holds_numbers, TRUE)
    names <- names(attributes)[counts]
    options$weight <- weights
    options$layer <- NULL
    if (!is.null(weights) && !tolower(weights) %in% tolower(names)) {
      fail("`weights` names \"", weights, "\", but the edges have no such column or attribute")
    }
    found <- .Call(c_choose_weight, as_utf8(as.character(names)), new_options(options))
    weights <- if (found$chosen > 0) names[found$chosen] else NA
    # As in a file, text may be a number.
    if (found$chosen > 0 && holds_numbers(attributes[[weights]])) {
      attributes[[weights]] <- suppressWarnings(as.double(attributes[[weights]]))
    }
    network$notes <- spelled(found$notes)
  }
  network$weight <- edge_weights(weights, attributes, length(network$from))
  network
}

holds_numbers <- function(values) {
  is.numeric(values) || (is.character(values) && !all(is.na(suppressWarnings(as.double(values)))))
}

# `columns` holds the edges' attributes.
edge_weights <- function(weights, columns, count) {
  if (is_string(weights)) {
    if (!weights %in% names(columns)) {
      fail("`weights` names \"", weights, "\", but the edges have no such column or attribute")
    }
    weights <- columns[[weights]]
  } else if (is_unweighted(weights)) {
    weights <- rep(1, count)
  }
  if (!is.numeric(weights) && !is.logical(weights)) {
    fail("the weights must be numbers, but have the class ", class(weights)[1])
  }
  if (length(weights) != count) {
    fail(length(weights), " weights were given for ", count, " edges")
  }
  as.double(weights)
}

# The library would count the edges from 0.
refuse_bad_weights <- function(network) {
  edge <- which(!is.finite(network[["weight"]]))[1]
  if (is.na(edge)) {
    return()
  }
  ends <- c(network$from[edge], network$to[edge])
  place <- if (network$form == "matrix") {
    sprintf("entry [%d, %d]", ends[1], ends[2])
  } else {
    labels <- node_labels(network)[ends]
    sprintf("the weight of edge %d, from \"%s\" to \"%s\",", edge, labels[1], labels[2])
  }
  fail(place, " is ", network$weight[edge], ", which is not finite")
}

as_sides <- function(sides, network) {
  sides <- per_node(sides, network, "side")
  if (max(sides, 0) > 2) {
    fail("there must be two sides, but there are ", max(sides))
  }
  as.raw(sides - 1)
}

# `any_objective` is for a certificate, which names the objective itself.
new_graph <- function(network, options, any_objective = FALSE) {
  handle <- switch(network$form,
    edges = .Call(
      c_graph_from_edges, network$size, network$from, network$to, network$weight, network$directed
    ),
    matrix = matrix_graph(network, options, any_objective),
    table = table_graph(network),
    file = file_graph(network),
    stack = stack_graph(network, options, any_objective),
    split = split_graph(network)
  )
  if (network$form %in% c("edges", "matrix")) {
    .Call(c_graph_set_names, handle, node_labels(network))
  }
  if (!is.null(network[["sides"]])) {
    .Call(c_graph_set_sides, handle, network$sides)
  }
  handle
}

# R's collector does not see the memory behind a handle, so this frees it after `work(handle)`.
with_handle <- function(handle, work) {
  force(handle)
  on.exit(.Call(c_release, handle))
  work(handle)
}
