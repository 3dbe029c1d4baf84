# What an unknown argument probably means, among those that the call uses.

# The arguments that are no options of the library's, also by their names in igraph.
own_arguments <- c(
  start = "start", initial_membership = "start", initial.membership = "start", init = "start",
  constraints = "constraints", fixed = "fixed", progress = "progress", callback = "progress",
  verbose = "verbose", null_graphs = "null_graphs", nulls = "null_graphs",
  resume = "resume", certificate = "certificate", output = "output", cluster = "cluster",
  cl = "cluster", executor = "cluster"
)

refuse_unknown_option <- function(name) {
  call <- public_call()
  table <- modsdp_options()
  is_read <- function(users) any(users %in% whose_options(call))
  known <- table$name[vapply(strsplit(table$used_by, " "), is_read, TRUE)]
  misses <- utils::adist(name, names(own_arguments))[1, ]
  is_own <- min(misses) <= nchar(name) / 4
  meant <- if (is_own) {
    own_arguments[[which.min(misses)]]
  } else {
    tryCatch(.Call(c_options_from, name, list("")), modsdp_error = function(e) e$options[1])
  }
  advice <- if (meant %in% c(known, "verbose", names(formals(get(call))))) {
    sprintf("; did you mean `%s =`?", meant)
  } else {
    taker <- if (meant %in% "null_graphs") "modsdp_significance" else "cluster_modsdp"
    lack <- if (is_own) sprintf(": %s takes no `%s =`, as %s does", call, meant, taker)
    paste0(lack, "; the options are ", toString(known))
  }
  fail("unknown option \"", name, "\"", advice, kind = "invalid_option")
}

# In the words of the table's `used_by`.
whose_options <- function(call) {
  switch(call,
    modsdp_score = c("read", "score"),
    modsdp_describe = c("read", "score", "describe"),
    modsdp_bound = ,
    modsdp_dual_bound = c("read", "bound"),
    modsdp_round = "round",
    c("read", "solve", substring(call, nchar("modsdp_") + 1))
  )
}

# The name of the innermost exported function that is running.
public_call <- function() {
  exported <- mget(getNamespaceExports("modsdp"), asNamespace("modsdp"))
  for (frame in rev(seq_len(sys.nframe()))) {
    is_running <- vapply(exported, identical, TRUE, sys.function(frame))
    if (any(is_running)) {
      return(names(exported)[is_running][1])
    }
  }
  "cluster_modsdp"
}
