# One relaxation, and its rounding.

modsdp_bound <- function(graph, weights = NULL, ..., progress = NULL) {
  options <- with_seed(graph_options(graph, ...))
  network <- as_network(graph, weights, options)
  interruptibly(progress, settings = new_options(options), function(callback) {
    handle <- solve_relaxation(network, options, callback)
    fields <- .Call(c_bound_data, handle)
    fields$notes <- c(network[["notes"]], spelled(graph_data(network)$notes))
    fields$factor <- t(fields$factor)
    rownames(fields$factor) <- network$names
    if (!is.null(network$names)) {
      dimnames(fields$matrix) <- dimnames(fields$dual) <- list(network$names, network$names)
    }
    structure(fields, class = "modsdp_bound", network = network, options = options, handle = handle)
  })
}

solve_relaxation <- function(network, options, callback) {
  with_handle(new_graph(network, options), function(handle) {
    .Call(c_solve_bound, handle, new_options(options), callback)
  })
}

modsdp_round <- function(bound, ..., progress = NULL) {
  if (!inherits(bound, "modsdp_bound")) {
    fail("`bound` must come from modsdp_bound()")
  }
  settings <- new_options(with_seed(collect_options(...)))
  interruptibly(progress, settings = settings, function(callback) {
    round <- function(handle) .Call(c_round_bound, handle, settings, callback)
    handle <- attr(bound, "handle")
    result <- if (.Call(c_is_alive, handle)) {
      round(handle)
    } else {
      with_handle(solve_again(bound, settings, callback), round)
    }
    network <- attr(bound, "network")
    if (!has_layers(network)) {
      return(as_communities(result, network))
    }
    graph <- new_graph(network, attr(bound, "options"))
    with_handle(graph, function(graph) as_communities(result, network, graph))
  })
}

# The library rounds only what it has solved itself, and its handle is lost in saving.
solve_again <- function(bound, settings, callback) {
  options <- attr(bound, "options")
  options$verbose <- attr(settings, "verbose")
  # The count of iterations ends it where the clock or Ctrl-C did.
  options$time_limit <- Inf
  if (bound$status %in% c("time_limit", "interrupted")) {
    options$max_iterations <- bound$iterations
  }
  solve_relaxation(attr(bound, "network"), options, callback)
}

modsdp_dual_bound <- function(graph, y, weights = NULL, ...) {
  options <- graph_options(graph, ...)
  network <- as_network(graph, weights, options)
  if (!is.matrix(y) || !is.numeric(y) || any(dim(y) != network$size)) {
    fail("`y` must be a numeric matrix with ", network$size, " rows and columns")
  }
  with_handle(new_graph(network, options), function(handle) {
    .Call(c_dual_bound, handle, new_options(options), as.double(t(y)))
  })
}
