# Results in plain words.

shown_digits <- 9

print.modsdp_communities <- function(x, ...) {
  membership <- structure(x$membership, names = as.character(nodes_of(x)))
  writeLines(summary_of(c(report_of(x), list(membership = membership))))
  show_fields(proved = as.character(x$findings), differences = differences_in_words(x))
  invisible(x)
}

# What is printed is a summary already. The default method would count the fields with igraph's
# length, which is the number of communities.
summary.modsdp_communities <- function(object, ...) {
  object
}

print.modsdp_range <- function(x, ...) {
  writeLines(summary_of(list(results = unname(lapply(x, report_of)))))
  invisible(x)
}

print.modsdp_bound <- function(x, ...) {
  show_fields(
    relaxation = sprintf("%d nodes, at most %.0f communities", nrow(x$matrix), x$max_communities),
    note = as.character(x$notes),
    "upper bound" = rounded_up(x$upper_bound),
    status = x$status,
    rank = x$rank
  )
  invisible(x)
}

print.modsdp_file <- function(x, ...) {
  edges <- graph_data(x)
  kind <- if (edges$directed) "arcs" else "edges"
  nodes <- if (has_layers(x)) "state nodes," else "nodes,"
  show_fields(
    file = x$file,
    network = paste(x$size, nodes, length(edges$from), kind),
    note = spelled(edges$notes)
  )
  invisible(x)
}

show_fields <- function(...) {
  fields <- list(...)
  labels <- rep(names(fields), lengths(fields))
  writeLines(sprintf("%-13s%s", labels, printable(unlist(fields))))
}

# Names come from files, and their control characters must not reach the terminal.
printable <- function(text) {
  encodeString(text)
}

nearest <- function(value, digits = shown_digits) {
  sprintf("%.*g", as.integer(digits), value)
}

# A bound that is rounded down would be a false claim.
rounded_up <- function(value, digits = shown_digits) {
  shown <- as.double(nearest(value, digits))
  last_place <- 10^(floor(log10(abs(value))) - digits + 1)
  nearest(ifelse(shown < value, shown + last_place, shown), digits)
}
