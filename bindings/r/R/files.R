# Graph files and partition files.

modsdp_read <- function(file, ...) {
  structure(read_network(file, collect_options(...)), class = "modsdp_file")
}

read_network <- function(file, options) {
  path <- as_path(file)
  refuse <- function(cause) fail(conditionMessage(cause), kind = "io_error")
  if (dir.exists(path)) {
    fail(path, " is a folder", kind = "io_error")
  }
  content <- tryCatch(read_bytes(path), warning = refuse)
  parse_network(content, path, options)
}

# By pieces, because a pipe has no size.
read_bytes <- function(path) {
  connection <- file(normalizePath(path), "rb", raw = TRUE)
  on.exit(close(connection))
  pieces <- list(raw())
  while (length(piece <- readBin(connection, "raw", 2^20)) > 0) {
    pieces[[length(pieces) + 1]] <- piece
  }
  unlist(pieces)
}

# The content is kept, since a list of edges would lose the file's sides and mixed directions.
parse_network <- function(content, file, options) {
  network <- list(form = "file", content = content, file = file, options = options)
  with_handle(file_graph(network), function(handle) with_states(network, handle))
}

file_network <- function(graph, weights, options) {
  if (is_unweighted(weights)) {
    options$weight <- "none"
  } else if (is_string(weights)) {
    options$weight <- weights
  } else if (!is.null(weights)) {
    fail("for a file, `weights` must be NULL, NA, or the name of a column or an attribute")
  }
  if (is_string(graph)) {
    return(read_network(graph, options))
  }
  parse_network(graph$content, graph$file, utils::modifyList(graph$options, options))
}

file_graph <- function(network) {
  .Call(c_graph_from_bytes, network$content, as_utf8(network$file), new_options(network$options))
}

# The edges, direction and notes of a network, as the library holds them.
graph_data <- function(network) {
  with_handle(
    new_graph(network, list(), any_objective = TRUE),
    function(handle) .Call(c_graph_data, handle)
  )
}

as.data.frame.modsdp_file <- function(x, ...) {
  edges <- graph_data(x)
  if (has_layers(x)) {
    ends <- lapply(edges[c("from", "to")], function(states) x$states$node[states])
    return(data.frame(ends, weight = edges$weight, layer = x$states$layer[edges$from]))
  }
  node <- function(number) structure(number, levels = x$names, class = "factor")
  data.frame(from = node(edges$from), to = node(edges$to), weight = edges$weight)
}

modsdp_read_partition <- function(graph, file) {
  network <- as_network(graph, NULL, list())
  labels <- with_handle(
    new_graph(network, list(), any_objective = TRUE),
    function(handle) .Call(c_partition_read, handle, as_path(file))
  )
  structure(match(labels, sort(unique(labels))), names = network$names)
}

modsdp_write_partition <- function(graph, membership, file) {
  network <- as_network(graph, NULL, list())
  # The library is given labels from 0, and adds 1 only in Pajek's format.
  is_pajek <- grepl("[.]clu([.]gz)?$", as_path(file), ignore.case = TRUE, useBytes = TRUE)
  labels <- as_membership(membership, network) + !is_pajek
  with_handle(
    new_graph(network, list(), any_objective = TRUE),
    function(handle) .Call(c_partition_write, handle, as_path(file), labels)
  )
  invisible(file)
}
