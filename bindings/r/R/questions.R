# The questions that follow the best partition.

modsdp_profile <- function(graph, from, to, weights = NULL, ..., progress = NULL,
                           constraints = NULL, fixed = NULL) {
  if (!is.numeric(from) || !is.numeric(to) || length(from) != 1 || length(to) != 1) {
    fail("`from` and `to` must each be one resolution")
  }
  options <- graph_options(graph, ...)
  if (!is.null(collect_options(...)[["resolution"]])) {
    fail("a profile takes its resolutions from `from` and `to`", kind = "invalid_option")
  }
  read <- function(column, number, nodes) {
    columns <- c(
      "from", "to", "communities", "modularity_from", "modularity_to", "upper_bound_from",
      "upper_bound_to"
    )
    list(
      pieces = data.frame(sapply(columns, column, simplify = FALSE)),
      membership = matrix(column("membership") + 1, length(nodes), dimnames = list(nodes, NULL)),
      shortfall = number("shortfall")
    )
  }
  range <- as.double(c(from, to))
  ask("profile", graph, weights, options, progress, read, range, constraints, fixed)
}

modsdp_margins <- function(graph, weights = NULL, ..., progress = NULL) {
  options <- graph_options(graph, ...)
  ask("margins", graph, weights, options, progress, function(column, number, nodes) {
    rows <- data.frame(
      node = nodes[column("node") + 1], anchor = nodes[column("anchor") + 1],
      lower = column("lower"), upper = column("upper")
    )
    runner_up <- c(lower = number("runner_up_lower"), upper = number("runner_up_upper"))
    list(
      margins = rows, runner_up = runner_up, unique = runner_up[["lower"]] > 0,
      pairs = cbind(column("node"), column("anchor")) + 1,
      moves = 1 + cbind(
        row = column("move_row"), node = column("move_node"), to = column("move_community")
      )
    )
  })
}

modsdp_rival <- function(margins, row = which.min(margins$margins$upper)) {
  is_row <- function() length(row) == 1 && row %in% seq_len(nrow(margins$pairs))
  if (!inherits(margins, "modsdp_margins") || !is_row()) {
    fail("`margins` must come from modsdp_margins, and `row` must be one row of its `margins`")
  }
  labels <- margins$result$membership
  moves <- margins$moves[margins$moves[, "row"] == row, , drop = FALSE]
  if (nrow(moves) == 0) {
    labels[labels == labels[margins$pairs[row, 1]]] <- labels[margins$pairs[row, 2]]
  }
  labels[moves[, "node"]] <- moves[, "to"]
  structure(match(labels, unique(labels)), names = margins$result$names)
}

modsdp_significance <- function(graph, weights = NULL, ..., progress = NULL) {
  options <- graph_options(graph, ...)
  ask("significance", graph, weights, options, progress, function(column, number, nodes) {
    nulls <- data.frame(modularity = column("modularity"), upper_bound = column("upper_bound"))
    c(sapply(c("p_value", "least_p_value", "below"), number, simplify = FALSE), list(nulls = nulls))
  })
}

# `read(column, number, nodes)` gives the answer's own fields.
ask <- function(question, graph, weights, options, progress, read, range = NULL,
                constraints = NULL, fixed = NULL) {
  if (!is.null(progress) && !is.function(progress)) {
    fail("`progress` must be a function of the share that is done")
  }
  network <- as_network(graph, weights, options)
  settings <- new_options(with_seed(options))
  if (is.null(progress) && is.null(attr(settings, "verbose")) && is_at_prompt()) {
    on.exit(cat("\r          \r", file = stderr()))
    progress <- function(share) cat(sprintf("\rdone %3.0f%%", 100 * share), file = stderr())
  }
  see <- function(share, ...) !is.null(progress) && isTRUE(progress(share))
  with_handle(new_graph(network, options), function(handle) {
    network <- constrain(settings, handle, network, constraints, fixed)
    interruptibly(see, function(callback) {
      on_share <- function(share) callback(share, NA, NA)
      found <- .Call(c_ask, question, handle, settings, range, on_share)
      as_answer(found, network, read, paste0("modsdp_", question))
    })
  })
}

as_answer <- function(found, network, read, class) {
  number <- function(name) .Call(c_result_number, found, name)
  nodes <- if (is.null(network$names)) seq_len(network$size) else network$names
  fields <- read(function(name) .Call(c_result_column, found, name), number, nodes)
  own_status <- .Call(c_status_name, number("partition_status"))
  words <- .Call(c_result_findings, found)
  # A profile's words quote the notes.
  for (note in read_messages(.Call(c_result_note_parts, found))) {
    words <- sub(note$plain, note$spelled, words, fixed = TRUE)
  }
  result <- as_communities(found, network)
  fields <- c(list(status = result$status), fields, list(words = words))
  result$status <- own_status
  structure(c(fields, list(result = result)), class = c(class, "modsdp_answer"))
}

print.modsdp_answer <- function(x, ...) {
  if (!inherits(x, "modsdp_profile")) {
    print(x$result)
  }
  writeLines(x$words)
  invisible(x)
}

as.data.frame.modsdp_profile <- function(x, ...) {
  x$pieces
}

as.data.frame.modsdp_margins <- function(x, ...) {
  table <- as.data.frame(x$result)
  parted <- table$community[x$pairs[, 1]] == table$community[x$pairs[, 2]]
  rows <- match(seq_len(nrow(table)), x$pairs[parted, 1])
  table$anchor <- table$node[ifelse(is.na(rows), seq_along(rows), x$pairs[rows, 2])]
  table$lower <- x$margins$lower[rows]
  table$upper <- x$margins$upper[rows]
  table
}

as.data.frame.modsdp_significance <- function(x, ...) {
  x$nulls
}
