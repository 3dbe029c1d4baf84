# The questions that follow the best partition.

modsdp_profile <- function(graph, from = NULL, to = NULL, weights = NULL, ..., resolutions = NULL,
                           progress = NULL, constraints = NULL, fixed = NULL) {
  call <- profile_call(from, to, resolutions)
  options <- graph_options(graph, ...)
  if (!is.null(collect_options(...)[["resolution"]])) {
    fail("a profile takes `from` and `to`, or `resolutions`", kind = "invalid_option")
  }
  read <- function(column, number, nodes) {
    columns <- c(
      "from", "to", "communities", "modularity_from", "modularity_to", "upper_bound_from",
      "upper_bound_to"
    )
    pieces <- data.frame(sapply(columns, column, simplify = FALSE))
    list(
      pieces = pieces,
      membership = matrix(column("membership") + 1, length(nodes), dimnames = list(nodes, NULL)),
      shortfall = number("shortfall"),
      plateaus = read_plateaus(column, pieces),
      points = read_points(column, pieces)
    )
  }
  ask_with_proof(
    "modsdp_profile", call, read, graph, weights, options, progress,
    constraints = constraints, fixed = fixed
  )
}

profile_call <- function(from, to, resolutions) {
  is_range <- !is.null(from) || !is.null(to)
  if (is_range && !all(is.numeric(from), is.numeric(to), lengths(list(from, to)) == 1)) {
    fail("`from` and `to` must each be one resolution; `resolutions` takes a list of them")
  }
  if (!is.null(resolutions) && any(is_range, !is.numeric(resolutions), length(resolutions) < 2)) {
    fail("`resolutions` must be two or more numbers, and excludes `from` and `to`")
  }
  values <- as.double(c(from, to, resolutions))
  function(with) .Call(c_profile, with$handle, with$settings, values, is_range, with$on_share)
}

read_plateaus <- function(column, pieces) {
  piece <- column("plateau_piece") + 1
  data.frame(
    from = column("plateau_from"), to = column("plateau_to"),
    resolution = column("plateau_resolution"), communities = pieces$communities[piece],
    piece = piece, stands_out = column("plateau_stands_out") == 1
  )
}

read_points <- function(column, pieces) {
  piece <- column("point_piece") + 1
  data.frame(
    resolution = column("point_resolution"), communities = pieces$communities[piece],
    piece = piece, modularity = column("point_modularity"),
    upper_bound = column("point_upper_bound"),
    status = vapply(column("point_status"), function(code) .Call(c_status_name, code), "")
  )
}

modsdp_margins <- function(graph, weights = NULL, ..., start = NULL, progress = NULL) {
  options <- graph_options(graph, ...)
  call <- function(with) .Call(c_margins, with$handle, with$settings, with$start, with$on_share)
  read <- function(column, number, nodes) {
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
  }
  ask_with_proof("modsdp_margins", call, read, graph, weights, options, progress, start)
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

# In the order of the library's numbers.
null_models <- c("degrees", "shuffle", "totals", "own")

modsdp_significance <- function(graph, weights = NULL, ..., start = NULL, null_graphs = NULL,
                                progress = NULL) {
  is_listed <- is.list(null_graphs) && !is.object(null_graphs) && length(null_graphs) > 0
  if (!is.null(null_graphs) && !is_listed) {
    fail("`null_graphs` must be a list of graphs; asplit(x, 3) makes one from an array")
  }
  options <- graph_options(graph, ...)
  call <- function(with) {
    nulls <- list()
    on.exit(lapply(nulls, function(handle) .Call(c_release, handle)))
    for (at in seq_along(null_graphs)) {
      nulls[[at]] <- within_part(
        "null graph", at, null_graph(null_graphs[[at]], with$network, weights, options)
      )
    }
    .Call(c_significance, with$handle, with$settings, with$start, nulls, with$on_share)
  }
  read <- function(column, number, nodes) {
    estimates <- c("mean", "standard_deviation", "z_score", "seconds_to_finish")
    estimate <- function(name) number(paste0("estimated_", name))
    c(sapply(c("p_value", "least_p_value", "below"), number, simplify = FALSE), list(
      nulls = data.frame(modularity = column("modularity"), upper_bound = column("upper_bound")),
      null_model = null_models[number("null_model") + 1],
      estimates = c(searched = number("searched"), sapply(estimates, estimate, simplify = FALSE))
    ))
  }
  ask_with_proof("modsdp_significance", call, read, graph, weights, options, progress, start)
}

# It is read as the observed graph was. Without names, it has that graph's nodes by position.
null_graph <- function(graph, observed, weights, options) {
  # A square web without names, as from r2dtable, would pass for an adjacency matrix.
  if (!is.null(observed[["sides"]]) && is.matrix(graph) && sum(dim(graph)) == observed$size) {
    options$two_mode <- TRUE
  }
  options$sides <- NULL
  network <- as_network(graph, if (is_unweighted(weights) || is_string(weights)) weights, options)
  new_graph(named_like(network, observed), options)
}

named_like <- function(network, observed) {
  lacks_names <- is.null(network$names) || any(network[["unnamed_shape"]] > 0)
  if (lacks_names && network$size != observed$size) {
    fail(network$size, " nodes without names cannot stand for the graph's ", observed$size)
  }
  if (is.null(network$names)) {
    natural <- observed[["natural"]]
    network$names <- if (is.null(natural)) node_labels(observed) else natural
  }
  network
}

# `call(with)` gives the library's result, and `read(found, with)` the answer.
# `with` has the `network`, its `handle`, the `settings`, the `start` and `on_share`.
ask <- function(class, call, read, graph, weights, options, progress, start = NULL,
                constraints = NULL, fixed = NULL) {
  if (!is.null(progress) && !is.function(progress)) {
    fail("`progress` must be a function of the share that is done")
  }
  network <- as_network(graph, weights, options)
  if (!is.null(start)) {
    start <- as_membership(start, network)
  }
  settings <- new_options(with_seed(options))
  if (is.null(progress) && is.null(attr(settings, "verbose")) && is_at_prompt()) {
    on.exit(cat("\r          \r", file = stderr()))
    progress <- function(share) cat(sprintf("\rdone %3.0f%%", 100 * share), file = stderr())
  }
  see <- function(share, ...) !is.null(progress) && isTRUE(progress(share))
  with_handle(new_graph(network, options), function(handle) {
    network <- constrain(settings, handle, network, constraints, fixed)
    interruptibly(see, function(callback) {
      with <- list(
        network = network, handle = handle, settings = settings, start = start,
        on_share = function(share) callback(share, NA, NA)
      )
      structure(with_handle(call(with), function(found) read(found, with)), class = class)
    })
  })
}

# `read(column, number, nodes)` gives the fields that belong to the question.
ask_with_proof <- function(class, call, read, ...) {
  ask(c(class, "modsdp_answer"), call, function(found, with) as_answer(found, with, read), ...)
}

as_answer <- function(found, with, read) {
  network <- with$network
  number <- function(name) .Call(c_result_number, found, name)
  nodes <- if (is.null(network$names)) seq_len(network$size) else network$names
  fields <- read(function(name) .Call(c_result_column, found, name), number, nodes)
  own_status <- .Call(c_status_name, number("partition_status"))
  # The result tells what differs from the start, with its communities numbered from 1.
  words <- sub("^differences .*\n( .*\n)*", "", .Call(c_result_findings, found), perl = TRUE)
  # A profile's words quote the notes.
  for (note in read_messages(.Call(c_result_note_parts, found))) {
    words <- sub(note$plain, note$spelled, words, fixed = TRUE)
  }
  result <- as_communities(found, network, with$handle, with$start)
  fields <- c(list(status = result$status), fields, list(words = words))
  result$status <- own_status
  c(fields, list(result = result))
}

print.modsdp_answer <- function(x, ...) {
  if (!inherits(x, "modsdp_profile")) {
    print(x$result)
  }
  writeLines(x$words)
  if (inherits(x, "modsdp_profile")) {
    writeLines("(Pieces count from 0 here, and from 1 in the answer's fields.)")
  }
  invisible(x)
}

as.data.frame.modsdp_profile <- function(x, ...) {
  x$pieces
}

as.data.frame.modsdp_margins <- function(x, ...) {
  table <- as.data.frame(x$result)
  parted <- table$community[x$pairs[, 1]] == table$community[x$pairs[, 2]]
  rows <- match(seq_len(nrow(table)), x$pairs[parted, 1])
  table$anchor <- nodes_of(x$result)[ifelse(is.na(rows), seq_along(rows), x$pairs[rows, 2])]
  table$lower <- x$margins$lower[rows]
  table$upper <- x$margins$upper[rows]
  table
}

as.data.frame.modsdp_significance <- function(x, ...) {
  x$nulls
}
