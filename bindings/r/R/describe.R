# Any partition, node by node and community by community, and how it differs from the best one.

most_rows_shown <- 10

modsdp_describe <- function(graph, membership, weights = NULL, ..., progress = NULL) {
  if (is.null(membership)) {
    fail("`membership` is NULL, so there is no partition to describe")
  }
  options <- graph_options(graph, ...)
  if (inherits(membership, "modsdp_communities") && is.null(options[["resolution"]])) {
    options$resolution <- membership$resolution
  }
  call <- function(with) .Call(c_describe, with$handle, with$settings, with$start, with$on_share)
  ask("modsdp_description", call, read_description, graph, weights, options, progress, membership)
}

read_description <- function(found, with) {
  column <- function(name) .Call(c_result_column, found, name)
  columns <- function(...) sapply(c(...), column, simplify = FALSE)
  roles <- columns("confidence", "second", "participation", "z")
  table <- columns("size", "inner_weight", "outer_weight", "modularity", "share")
  runs <- .Call(c_result_number, found, "runs")
  scored <- as_communities(found, with$network)
  # The library numbers the communities anew, and the tables keep the user's labels.
  labels <- attr(with$start, "labels")
  firsts <- match(seq_along(table$size), scored$membership)
  roles$second <- labels[firsts][roles$second + 1]
  table <- data.frame(community = labels[firsts], table)[order(with$start[firsts]), ]
  rownames(table) <- NULL
  c(
    unclass(scored)[c("status", "modularity", "objective", "resolution", "notes")],
    list(
      runs = runs, roles = data.frame(node_columns(scored), community = labels, roles),
      communities = table
    )
  )
}

as.data.frame.modsdp_description <- function(x, ...) {
  x$roles
}

print.modsdp_description <- function(x, ...) {
  show_rows <- function(rows) {
    print(utils::head(rows, most_rows_shown), digits = 3, row.names = FALSE)
  }
  show_fields(
    objective = paste0(x$objective, ", resolution ", nearest(x$resolution)),
    note = as.character(x$notes),
    modularity = nearest(x$modularity),
    communities = nrow(x$communities)
  )
  show_rows(x$communities)
  show_fields(
    confidence = sprintf("not proved: an estimate from %d quick searches; the lowest are", x$runs)
  )
  show_rows(x$roles[order(x$roles$confidence), ])
  invisible(x)
}

# NULL without a start, or if the library had no memory left to compare.
read_differences <- function(result, start, best, network) {
  if (is.null(start) || !.Call(c_result_has_column, result, "match_size")) {
    return(NULL)
  }
  column <- function(name) .Call(c_result_column, result, name)
  moved <- column("moved") + 1
  matches <- data.frame(
    start = attr(start, "labels")[match(column("match_start") + 1, start)],
    best = column("match_best") + 1, size = column("match_size")
  )
  list(matches = matches, moved = if (is.null(network$names)) moved else network$names[moved])
}

# The library's own sentences number the communities from 0.
differences_in_words <- function(result) {
  differences <- .subset2(result, "differences")
  if (is.null(differences)) {
    return(character())
  }
  listed <- function(items) {
    rest <- length(items) - most_rows_shown
    c(utils::head(items, most_rows_shown), if (rest > 0) sprintf("and %d more", rest))
  }
  matches <- differences$matches
  several <- function(by, others) {
    nodes <- ifelse(matches$size == 1, "node", "nodes")
    parts <- split(sprintf("%s (%d %s)", others, matches$size, nodes), by)
    vapply(parts[lengths(parts) > 1], function(part) toString(listed(part)), "")
  }
  splits <- several(matches$start, matches$best)
  joins <- several(matches$best, matches$start)
  moved <- differences$moved
  verb <- if (length(moved) == 1) "node moves" else "nodes move"
  lines <- c(
    listed(sprintf("your community %s splits into %s", names(splits), splits)),
    listed(sprintf("your communities %s join in %s", joins, names(joins))),
    if (length(moved) > 0) sprintf("%d %s: %s", length(moved), verb, toString(listed(moved)))
  )
  if (length(lines) > 0) lines else "none: it is your partition"
}
