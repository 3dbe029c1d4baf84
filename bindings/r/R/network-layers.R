# Networks in layers, from lists of graphs, three-way arrays, and attributes of edges.
#
# The form "stack" has a network for each layer in `parts`. The form "split" has one network as
# `flat`, and its `edge_layers`. Both have `layer_names` and `options`. A network in layers of any
# form has `states`: each state's node and layer, as two factors. Its `names` are the states'.

is_stack <- function(graph) {
  (is.list(graph) && !is.object(graph) && !is.matrix(graph)) || length(dim(graph)) == 3
}

# The value of option layer, if it chooses something.
chosen_layer <- function(options) {
  layer <- options[["layer"]]
  if (!is.null(layer) && !identical(layer, "auto") && !identical(layer, "none")) layer
}

stack_network <- function(graph, weights, options) {
  graphs <- if (is.list(graph)) graph else array_layers(graph, options)
  if (identical(options[["layer"]], "none") || is.list(graph) && !is.null(chosen_layer(options))) {
    fail("each element is a layer already, so `layer` has nothing to choose or to add up")
  }
  if (!any(is.null(weights), is_unweighted(weights), is_string(weights))) {
    fail("for a list of layers, `weights` must be NULL, NA, or the name of a column or attribute")
  }
  names <- layer_names(graphs)
  options$layer <- NULL
  read <- function(layer, name) within_part("layer", name, as_network(layer, weights, options))
  parts <- unname(Map(read, graphs, names))
  refuse_unmatched(parts, names)
  list(
    form = "stack", parts = parts, layer_names = names, options = options,
    notes = unique(unlist(lapply(parts, `[[`, "notes")))
  )
}

layer_names <- function(graphs) {
  names <- as_names(if (is.null(names(graphs))) seq_along(graphs) else names(graphs))
  if (length(graphs) == 0 || anyNA(names) || !all(nzchar(names))) {
    fail("a list of layers needs at least one graph, and a name for each or for none")
  }
  names
}

# An error in `work` then says which layer or null graph it is about.
within_part <- function(what, name, work) {
  tryCatch(work, modsdp_error = function(error) {
    error$message <- sprintf("in %s \"%s\": %s", what, name, error$message)
    stop(error)
  })
}

# The library cannot tell the user's names from the positions that stand in for them.
refuse_unmatched <- function(parts, names) {
  shapes <- lapply(parts, function(part) {
    if (has_distinct_names(part)) part[["unnamed_shape"]] else part$size
  })
  repeats <- vapply(parts, function(part) !is.null(part$names) && !has_distinct_names(part), TRUE)
  if (any(repeats)) {
    fail("in layer \"", names[repeats][1], "\", names of nodes repeat or are missing")
  }
  other <- which(!vapply(shapes, function(shape) identical(c(shape, 0), c(shapes[[1]], 0)), TRUE))
  if (length(other) > 0) {
    fail(
      "the layers \"", names[1], "\" and \"", names[other[1]], "\" cannot be matched; give the ",
      "nodes distinct names in all layers, or give all layers one shape and no names"
    )
  }
}

array_layers <- function(array, options) {
  axis <- layer_axis(array, options)
  slice <- function(cells) matrix(cells, dim(array)[-axis][1], dimnames = dimnames(array)[-axis])
  slices <- lapply(asplit(unclass(array), axis), slice)
  structure(as.vector(slices, "list"), dim = NULL, names = dimnames(array)[[axis]])
}

layer_axis <- function(array, options) {
  chosen <- chosen_layer(options)
  if (!is.null(chosen)) {
    axis <- match(chosen, if (is.numeric(chosen)) 1:3 else names(dimnames(array)))
    if (length(axis) != 1 || is.na(axis)) {
      fail("for an array, `layer` must be 1, 2, 3 or the name of a dimension")
    }
    return(axis)
  }
  is_alike <- function(pair) length(pair) == 0 || identical(pair[[1]], pair[[2]])
  axes <- Filter(function(axis) is_alike(dim(array)[-axis]), 1:3)
  if (length(axes) > 1) {
    axes <- Filter(function(axis) is_alike(dimnames(array)[-axis]), axes)
  }
  # A web's two sides need not be alike, so any axis could hold its layers.
  if (length(axes) != 1 || is_on(options, "two_mode") || is_on(options, "bipartite")) {
    fail(
      "it is not clear which axis of this ", paste(dim(array), collapse = " x "), " array holds ",
      "the layers; say so, as in layer = 3 for x[, , k]"
    )
  }
  axes
}

stack_graph <- function(network, options, any_objective) {
  handles <- list()
  on.exit(lapply(handles, function(handle) .Call(c_release, handle)))
  for (at in seq_along(network$parts)) {
    handles[[at]] <- within_part(
      "layer", network$layer_names[at], new_graph(network$parts[[at]], options, any_objective)
    )
  }
  .Call(c_graph_stack, handles, network$layer_names, new_options(network$options))
}

# Option layer names an attribute of the edges.
split_network <- function(flat, options) {
  name <- chosen_layer(options)
  values <- if (is_string(name)) flat[["attributes"]][[name]]
  if (is.null(values) || !is.atomic(values) || anyNA(values)) {
    fail("`layer` must name an attribute that every edge has, and \"", name, "\" is none")
  }
  names <- unique(as_names(if (is.factor(values)) sort(values) else values))
  list(
    form = "split", flat = flat, edge_layers = match(as_names(values), names), layer_names = names,
    options = options, notes = flat[["notes"]]
  )
}

split_graph <- function(network) {
  with_handle(new_graph(network$flat, network$options), function(flat) {
    settings <- new_options(network$options)
    .Call(c_graph_with_layers, flat, network$layer_names, network$edge_layers, settings)
  })
}

# The network as the library has its nodes, which in layers are states.
with_states <- function(network, handle) {
  network$names <- .Call(c_graph_names, handle)
  network$size <- length(network$names)
  network$states <- .Call(c_graph_states, handle)
  network
}

has_layers <- function(x) {
  !is.null(.subset2(x, "states"))
}
