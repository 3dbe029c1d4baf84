# One share of a proof, on a node of a cluster.

# `share` has the `network` with its `constraints`, the `options` and the `proof`.
solve_share <- function(share) {
  result <- with_handle(new_graph(share$network, share$options), function(handle) {
    job <- list(graph = handle, network = share$network, settings = new_options(share$options))
    repeat_constraints(job$settings, handle, share$network[["constraints"]])
    # Ctrl-C in a terminal reaches the nodes on that machine too, and each still owes its answer.
    tryCatch(
      interruptibly(function(...) FALSE, function(callback) solve_job(job, share$proof, callback)),
      modsdp_interrupt = function(condition) condition$result
    )
  })
  if (is.null(result$certificate)) {
    fail("there was no memory for the proof", kind = "out_of_memory")
  }
  unclass(result)[c("status", "subproblems", "certificate")]
}

is_empty_share <- function(outcome) {
  outcome$status == "part_done" && outcome$subproblems == 0
}
