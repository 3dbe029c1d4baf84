# Errors and Ctrl-C.

# In the order of the library's codes.
error_kinds <- c(
  "invalid_input", "invalid_option", "io_error", "parse_error", "out_of_memory", "rejected",
  "internal_error", "stopped", "infeasible"
)

# `options` are those that the message names.
fail <- function(..., kind = "invalid_input", options = character()) {
  class <- c(paste0("modsdp_", kind), "modsdp_error")
  stop(errorCondition(paste0(...), options = options, class = class))
}

# Called from C.
fail_with_code <- function(code, parts) {
  kind <- if (code <= length(error_kinds)) error_kinds[code] else "internal_error"
  message <- read_message(parts)
  fail(message$spelled, kind = kind, options = message$options)
}

session <- new.env(parent = emptyenv())

modsdp_interrupted <- function() {
  session$interrupted
}

# Runs `work(callback)`. Ctrl-C makes the callback stop the solve, and takes its usual course only
# once the best result so far is in R's hands. `settings` come from new_options.
interruptibly <- function(progress, work, settings = NULL) {
  if (!is.null(progress) && !is.function(progress)) {
    fail("`progress` must be a function of the seconds, the modularity and the upper bound")
  }
  if (is.null(progress) && is.null(attr(settings, "verbose")) && is_at_prompt()) {
    line <- progress_line()
    on.exit(line$clear())
    progress <- line$show
  }
  interrupted <- FALSE
  callback <- function(seconds, modularity, upper_bound) {
    interrupted || (!is.null(progress) && isTRUE(progress(seconds, modularity, upper_bound)))
  }
  postpone <- function(condition) {
    interrupted <<- TRUE
    tryInvokeRestart("resume")
  }
  result <- withCallingHandlers(work(callback), interrupt = postpone)
  if (interrupted) {
    resume_interrupt(result)
  }
  result
}

resume_interrupt <- function(result) {
  session$interrupted <- result
  signalCondition(structure(
    list(message = "interrupted", call = NULL, result = result),
    class = c("modsdp_interrupt", "interrupt", "condition")
  ))
  message("Interrupted. modsdp_interrupted() returns the best result so far.")
  invokeRestart("abort")
}
