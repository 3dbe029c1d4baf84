# Networks from data frames, whose columns the library interprets as it does a file's.

data_frame_network <- function(frame, weights, options) {
  columns <- as.list(frame)
  options <- options[names(options) != "sides"]
  given <- NULL
  if (is_unweighted(weights)) {
    options$weight <- "none"
  } else if (!is.null(weights)) {
    given <- edge_weights(weights, columns, nrow(frame))
    options$weight <- if (is_string(weights)) weights else "weights="
    columns[[options$weight]] <- replace(given, !is.finite(given), 1)
  }
  row_names <- attr(frame, "row.names")
  network <- list(
    form = "table",
    header = as_utf8(as.character(names(columns))),
    cells = as.character(unlist(lapply(columns, as_cells, nrow(frame)), use.names = FALSE)),
    row_names = if (is.character(row_names)) as_utf8(row_names),
    row_count = nrow(frame),
    options = options
  )
  with_handle(table_graph(network), function(handle) {
    network <- with_states(network, handle)
    if (!all(is.finite(given))) {
      edges <- .Call(c_graph_data, handle)[c("from", "to")]
      refuse_bad_weights(c(network, edges, list(weight = given)))
    }
    ends <- attr(handle, "ends")
    if (has_layers(network)) {
      network <- order_layers(network, columns)
    } else if (all(ends > 0)) {
      network <- order_nodes(network, columns[[ends[1]]], columns[[ends[2]]], handle)
    }
    network$size <- length(network$names)
    network
  })
}

# Layers whose names have no order come as the rows name them, so a factor's levels sort the rows.
order_layers <- function(network, columns) {
  layers <- levels(network$states$layer)
  holds_layers <- function(column) is.factor(column) && setequal(as_names(column), layers)
  chosen <- chosen_layer(network$options)
  is_named <- tolower(names(columns)) %in% tolower(chosen)
  column <- Find(holds_layers, if (any(is_named)) columns[is_named] else columns)
  if (is.null(column)) {
    return(network)
  }
  rows <- order(column)
  network$cells <- as.vector(matrix(network$cells, network$row_count)[rows, ])
  network$row_names <- network[["row_names"]][rows]
  with_handle(table_graph(network), function(handle) with_states(network, handle))
}

# Numbers keep all their digits. A column that is itself a list or a matrix counts as missing.
as_cells <- function(column, count) {
  if (!is.atomic(column) || length(column) != count) {
    return(rep(NA_character_, count))
  }
  if (is.logical(column)) {
    column <- as.integer(column)
  }
  cells <- as_names(column)
  if (is.numeric(column)) {
    rounded <- which(as.double(cells) != column)
    cells[rounded] <- sprintf("%.17g", as.double(column[rounded]))
  }
  replace(cells, is.na(column), NA)
}

table_graph <- function(network) {
  .Call(
    c_graph_from_table, network$header, network$cells, network[["row_names"]], network$row_count,
    as.character(network[["order"]]), new_options(network$options)
  )
}

# The nodes come as in igraph's graph_from_data_frame, so that a membership fits its graph.
# `natural` is the order of the numbers or the levels, where that is another one.
order_nodes <- function(network, from, to, handle) {
  edges <- .Call(c_graph_data, handle)
  # A table that modsdp exported lists its nodes in rows of their own.
  if (length(edges$from) != network$row_count) {
    return(network)
  }
  seen <- network$names[unique(c(edges$from, edges$to))]
  natural <- if (is_on(network$options, "two_mode")) {
    seen
  } else if (is.factor(from) && is.factor(to)) {
    setdiff(as_names(union(levels(from), levels(to))), c("", NA))
  } else if (is.numeric(from) && is.numeric(to)) {
    seen[order(as.double(seen))]
  } else {
    seen
  }
  # Levels that no edge has are isolated nodes, which igraph's order lacks.
  network$names <- network$order <- if (length(natural) > length(seen)) natural else seen
  if (!identical(natural, network$names) && setequal(natural, seen)) {
    network$natural <- natural
  }
  network
}
