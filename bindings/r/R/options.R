# Options, which the library names and checks.

modsdp_options <- function() {
  fields <- c("name", "type", "allowed", "default", "used_by", "help")
  data.frame(sapply(fields, function(field) .Call(c_option_column, field), simplify = FALSE))
}

# The options in `...`, without those that are NULL.
collect_options <- function(...) {
  options <- list(...)
  if (length(options) > 0 && (is.null(names(options)) || !all(nzchar(names(options))))) {
    fail("each option needs its name, as in time_limit = 10", kind = "invalid_option")
  }
  options <- Filter(Negate(is.null), options)
  known <- c(.Call(c_option_column, "name"), "verbose", "sides")
  for (name in names(options)[!chartr("-", "_", names(options)) %in% known]) {
    refuse_unknown_option(name)
  }
  options
}

# Those in `...`, on top of those that the graph was read with.
graph_options <- function(graph, ...) {
  inherited <- if (inherits(graph, "modsdp_file")) graph$options else list()
  utils::modifyList(inherited, collect_options(...))
}

with_seed <- function(options) {
  if (is.null(options[["seed"]])) {
    options$seed <- sample.int(.Machine$integer.max, 1)
  }
  options
}

is_on <- function(options, name) {
  .Call(c_option_text, new_options(options), name) == "true"
}

new_options <- function(options) {
  options$sides <- NULL
  verbose <- options[["verbose"]]
  if (!is.null(verbose) && !isTRUE(verbose) && !isFALSE(verbose)) {
    fail("`verbose` must be TRUE, FALSE or NULL", kind = "invalid_option")
  }
  options$verbose <- NULL
  if (is.null(options[["threads"]]) && cores_are_limited()) {
    options$threads <- 2
  }
  values <- Map(option_value, names(options), options)
  structure(.Call(c_options_from, names(options), values), verbose = verbose)
}

# CRAN allows a package two threads while it is checked.
cores_are_limited <- function() {
  !tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_")) %in% c("", "false")
}

option_value <- function(name, value) {
  if (!is.atomic(value) || length(value) != 1 || is.na(value)) {
    fail("option ", name, " takes one value, which cannot be NA", kind = "invalid_option")
  }
  if (is.logical(value)) {
    return(if (value) "yes" else "no")
  }
  if (is.numeric(value)) as.double(value) else as_utf8(as.character(value))
}
