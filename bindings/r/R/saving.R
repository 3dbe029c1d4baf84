# The files in which a solve keeps its proof and its partition.

# `inputs` are the call's arguments, of which any may be a path.
solve_files <- function(certificate, output, options, inputs) {
  files <- Filter(Negate(is.null), list(certificate = certificate, output = output))
  if (!is.null(certificate) && !is_on(options, "keep_certificate")) {
    fail("`certificate` needs keep_certificate = TRUE", kind = "invalid_option")
  }
  improves <- c(certificate = "resume", output = "start")
  for (name in names(files)) {
    if (!is_string(files[[name]])) {
      fail("`", name, "` must be one path to write; an earlier proof goes into `resume`")
    }
    is_replaced <- vapply(inputs, is_same_file, TRUE, files[[name]])
    for (other in setdiff(names(inputs)[is_replaced], improves[[name]])) {
      fail("cannot write ", files[[name]], ": `", name, "` would replace `", other, "`")
    }
    check_writable(as_path(files[[name]]))
    inputs[[name]] <- files[[name]]
  }
  lapply(files, as_path)
}

check_writable <- function(path) {
  cause <- if (dir.exists(path)) {
    "it is a folder"
  } else if (!dir.exists(dirname(path))) {
    "its folder does not exist"
  } else if (file.access(if (file.exists(path)) path else dirname(path), 2) != 0) {
    "permission denied"
  }
  if (!is.null(cause)) {
    fail("cannot write ", path, ": ", cause, kind = "io_error")
  }
}

is_same_file <- function(one, other) {
  resolved <- function(file) {
    path <- normalizePath(as_path(file), mustWork = FALSE)
    c(normalizePath(dirname(path), mustWork = FALSE), basename(path))
  }
  is_string(one) && identical(resolved(one), resolved(other))
}

# It returns its failures, since an error would lose the result.
save_files <- function(job, result) {
  writers <- list(
    certificate = function(path) modsdp_write_certificate(result, path),
    output = function(path) .Call(c_partition_write, job$graph, path, as.integer(result$membership))
  )
  failure <- function(name) {
    tryCatch({
      writers[[name]](job$files[[name]])
      NULL
    }, modsdp_error = conditionMessage)
  }
  unlist(lapply(names(job$files), failure))
}
