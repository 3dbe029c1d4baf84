# Saving, checking and merging proofs.

modsdp_verify <- function(graph, certificate, weights = NULL, ..., progress = NULL) {
  if (!is.null(progress) && !is.function(progress)) {
    fail("`progress` must be a function of the share that is done")
  }
  callback <- function(share) !is.null(progress) && isTRUE(progress(share))
  options <- graph_options(graph, ...)
  settings <- new_options(options)
  network <- as_network(graph, weights, options)
  with_handle(new_certificate(certificate), function(proof) {
    with_handle(new_graph(network, options, any_objective = TRUE), function(handle) {
      verdict <- .Call(c_verify, handle, proof, settings, callback)
      findings <- split_lines(.Call(c_result_findings, verdict))
      result <- as_communities(verdict, network)
      result$findings <- if (length(findings) > 0) findings
      result
    })
  })
}

modsdp_write_certificate <- function(certificate, file) {
  with_handle(new_certificate(certificate), function(proof) {
    .Call(c_certificate_write, proof, as_path(file))
  })
  invisible(file)
}

modsdp_merge <- function(graph, parts, weights = NULL, ...) {
  if (is.object(parts) || !(is.list(parts) || is.character(parts))) {
    fail("`parts` must be a list of results, or a vector of paths")
  }
  options <- graph_options(graph, ...)
  network <- as_network(graph, weights, options)
  with_handle(new_graph(network, options, any_objective = TRUE), function(handle) {
    as_communities(merge_parts(handle, parts, new_options(options), function(...) FALSE), network)
  })
}

merge_parts <- function(graph, parts, settings, callback) {
  proofs <- list()
  on.exit(for (proof in proofs) .Call(c_release, proof))
  for (at in seq_along(parts)) {
    proofs[[at]] <- new_certificate(parts[[at]], paste("part", at))
  }
  .Call(c_merge_parts, graph, proofs, settings, callback)
}

new_certificate <- function(certificate, argument = "`certificate`") {
  if (inherits(certificate, "modsdp_answer")) {
    certificate <- certificate$result
  }
  if (is_string(certificate)) {
    return(.Call(c_certificate_read, as_path(certificate)))
  }
  if (inherits(certificate, c("modsdp_communities", "modsdp_bound"))) {
    certificate <- certificate$certificate
    if (is.null(certificate)) {
      fail("this result has no certificate: it is a verdict, or keep_certificate was FALSE")
    }
  }
  if (!is.raw(certificate)) {
    fail(argument, " must be a result, a bound, a raw vector or a file's path")
  }
  .Call(c_certificate_from_bytes, certificate)
}
