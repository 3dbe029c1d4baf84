# The best partition, and the worth of a given one.

cluster_modsdp <- function(graph, weights = NULL, ..., start = NULL, progress = NULL,
                           constraints = NULL, fixed = NULL, resume = NULL, certificate = NULL,
                           output = NULL, cluster = NULL) {
  options <- graph_options(graph, ...)
  network <- as_network(graph, weights, options)
  inputs <- list(graph = network[["file"]], constraints = constraints, fixed = fixed)
  inputs <- c(inputs, list(start = start, resume = resume))
  files <- solve_files(certificate, output, options, inputs)
  if (!is.null(start)) {
    start <- as_membership(start, network)
  }
  options <- with_seed(options)
  settings <- new_options(options)
  troubles <- NULL
  result <- with_handle(new_graph(network, options), function(handle) {
    network <- constrain(settings, handle, network, constraints, fixed)
    job <- list(graph = handle, network = network, settings = settings, files = files)
    job$start <- start
    rounds <- if (!is.null(cluster)) new_rounds(job, options, cluster)
    interruptibly(progress, settings = settings, function(callback) {
      result <- if (is.null(rounds)) {
        solve_job(job, resume, callback)
      } else {
        solve_in_rounds(rounds, resume, callback)
      }
      troubles <<- c(if (!is.null(rounds)) round_troubles(rounds), save_files(job, result))
      result$notes <- c(result$notes, troubles)
      result
    })
  })
  lapply(troubles, warning, call. = FALSE)
  result
}

# `job` has the handles `graph` and `settings`, the `network`, and perhaps `start` and `files`.
solve_job <- function(job, resume, callback) {
  solve <- function(proof) {
    found <- .Call(
      c_solve_best, job$graph, job$settings, job$start, proof, job$files$certificate,
      job$files$output, callback
    )
    as_communities(found, job$network, job$graph, job$start)
  }
  if (is.null(resume)) solve(NULL) else with_handle(new_certificate(resume, "`resume`"), solve)
}

modsdp_judge <- function(graph, membership, weights = NULL, ..., progress = NULL) {
  if (is.null(membership)) {
    fail("`membership` is NULL, so there is no partition to judge")
  }
  cluster_modsdp(graph, weights, ..., start = membership, progress = progress)
}

modsdp_score <- function(graph, membership, weights = NULL, ...) {
  options <- graph_options(graph, ...)
  network <- as_network(graph, weights, options)
  labels <- as_membership(membership, network)
  with_handle(new_graph(network, options), function(handle) {
    .Call(c_score, handle, new_options(options), labels)
  })
}

modsdp_range <- function(graph, from, to, weights = NULL, ..., progress = NULL,
                         constraints = NULL, fixed = NULL) {
  options <- graph_options(graph, ...)
  network <- as_network(graph, weights, options)
  is_cap <- function(cap) is.numeric(cap) && length(cap) == 1 && cap %in% seq_len(network$size)
  if (!is_cap(from) || !is_cap(to) || from > to) {
    fail("`from` and `to` must be whole numbers with 1 <= from <= to <= ", network$size)
  }
  settings <- new_options(with_seed(options))
  with_handle(new_graph(network, options), function(handle) {
    network <- constrain(settings, handle, network, constraints, fixed)
    interruptibly(progress, settings = settings, function(callback) {
      results <- .Call(c_solve_range, handle, settings, from, to, callback)
      results <- lapply(results, as_communities, network, handle)
      structure(results, names = from:to, class = "modsdp_range")
    })
  })
}

as.data.frame.modsdp_communities <- function(x, ...) {
  data.frame(node_columns(x), community = as.integer(x$membership))
}

node_columns <- function(result) {
  if (!has_layers(result)) {
    return(list(node = nodes_of(result)))
  }
  list(node = as.character(result$states$node), layer = result$states$layer)
}

# igraph's methods take any index for a community, and would hide the fields.
`[[.modsdp_communities` <- function(x, i, ...) {
  if (is.character(i) && all(i %in% names(x))) unclass(x)[[i]] else NextMethod()
}

`[.modsdp_communities` <- function(x, i, ...) {
  if (!missing(i) && is.character(i) && all(i %in% names(x))) unclass(x)[i] else NextMethod()
}

nodes_of <- function(result) {
  if (is.null(result$names)) seq_len(result$vcount) else result$names
}

as.data.frame.modsdp_range <- function(x, ...) {
  column <- function(field) unlist(lapply(x, .subset2, field), use.names = FALSE)
  data.frame(
    max_communities = column("max_communities"),
    communities = vapply(x, function(result) max(result$membership), 0, USE.NAMES = FALSE),
    modularity = column("modularity"),
    upper_bound = column("upper_bound"),
    gap = column("gap"),
    status = column("status")
  )
}

# Copies a result of the library's and frees it. `graph` is the network's handle, from which a
# result in layers gets its flexibility.
as_communities <- function(result, network, graph = NULL, start = NULL) {
  fields <- with_handle(result, function(handle) {
    fields <- .Call(c_result_data, handle)
    fields$differences <- read_differences(handle, start, fields$membership, network)
    fields
  })
  if (has_layers(network)) {
    fields$states <- as.data.frame(network$states)
    fields$flexibility <- if (!is.null(graph)) flexibility_of(fields$membership, network, graph)
  }
  fields$membership <- as.double(fields$membership)
  if (!is.null(network[["natural"]])) {
    # Without names, it would come back in the other order.
    names(fields$membership) <- network$names
  }
  fields$exact <- fields$exact == 1
  fields$constrained <- "constraints" %in% lapply(read_messages(fields$notes), `[[`, "kind")
  fields$notes <- c(network[["notes"]], spelled(fields$notes))
  fields$history <- as.data.frame(fields$history)
  fields$names <- network$names
  fields$vcount <- network$size
  fields$algorithm <- "modsdp"
  structure(fields, class = c("modsdp_communities", "communities"))
}

split_lines <- function(text) {
  strsplit(text, "\n", fixed = TRUE)[[1]]
}
