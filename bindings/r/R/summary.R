# The library's words for results, which are those of the command.

# `report` is a list with the keys of the command's JSON.
summary_of <- function(report) {
  .Call(c_summary_text, as_json(report))
}

report_of <- function(x) {
  keys <- c(
    "edges", "objective", "resolution", "modularity", "upper_bound", "gap", "status", "exact",
    "max_communities", "start_modularity", "seconds",
    # A verification has no work to report.
    if (!is.na(x$seconds)) c("subproblems", "draws")
  )
  counts <- list(nodes = x$vcount, communities = max(x$membership))
  # Older saved results lack `constrained`, and the library then finds it in their notes.
  keys <- c(keys, intersect(c("constrained", "flexibility"), names(x)))
  layers <- if (has_layers(x)) list(layers = as.list(levels(x$states$layer)))
  c(unclass(x)[keys], counts, list(notes = as.list(x$notes)), layers)
}

# A list or a vector with names is an object, and a list without them an array.
as_json <- function(value) {
  items <- if (is.list(value)) {
    vapply(value, as_json, "")
  } else if (is.character(value)) {
    json_strings(value)
  } else if (is.logical(value)) {
    ifelse(value, "true", "false")
  } else {
    ifelse(is.finite(value), sprintf("%.17g", as.double(value)), "null")
  }
  if (!is.null(names(value))) {
    paste0("{", paste0(json_strings(names(value)), ":", items, collapse = ","), "}")
  } else if (is.list(value)) {
    paste0("[", paste(items, collapse = ","), "]")
  } else {
    items
  }
}

json_strings <- function(text) {
  text <- iconv(as_utf8(text), "UTF-8", "UTF-8", sub = "byte")
  text <- gsub("([\"\\\\])", "\\\\\\1", text)
  if (any(grepl("[\001-\037]", text, useBytes = TRUE))) {
    for (code in 1:31) {
      text <- gsub(intToUtf8(code), sprintf("\\u%04x", code), text, fixed = TRUE)
    }
  }
  paste0("\"", text, "\"")
}
