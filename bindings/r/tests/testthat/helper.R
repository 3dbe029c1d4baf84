karate <- system.file("extdata", "karate.txt", package = "modsdp")
karate_optimum <- 0.419789612

# A symmetric matrix of whole weights, in which every node has an edge.
random_matrix <- function(size, density = 0.4) {
  upper <- matrix(sample(3, size^2, TRUE) * (runif(size^2) < density), size)
  upper[cbind(1:(size - 1), 2:size)] <- 1
  upper[lower.tri(upper, diag = TRUE)] <- 0
  upper + t(upper)
}

# Newman's definition, and Leicht and Newman's if the matrix is not symmetric.
modularity_of <- function(adjacency, membership, resolution = 1) {
  total <- sum(adjacency)
  expected <- outer(rowSums(adjacency), colSums(adjacency)) / total
  sum((adjacency - resolution * expected)[outer(membership, membership, "==")]) / total
}

best_by_enumeration <- function(adjacency, cap = Inf) {
  extend <- function(labels) {
    if (length(labels) == nrow(adjacency)) {
      return(modularity_of(adjacency, labels))
    }
    max(vapply(seq_len(min(max(labels) + 1, cap)), function(label) extend(c(labels, label)), 0))
  }
  extend(1)
}

# Far too large and too random for a proof within a test.
hard_matrix <- function() {
  set.seed(1)
  random_matrix(300, 0.03)
}

without_times <- function(result) {
  fields <- unclass(result)
  fields[setdiff(names(fields), c("seconds", "history"))]
}

saved_and_read <- function(object) {
  file <- tempfile()
  on.exit(unlink(file))
  saveRDS(object, file)
  readRDS(file)
}

file_with <- function(lines, extension) {
  file <- tempfile(fileext = extension)
  writeLines(lines, file)
  file
}

expect_refusal <- function(call, text, kind = "invalid_input") {
  error <- testthat::expect_error(call, class = paste0("modsdp_", kind))
  testthat::expect_s3_class(error, "modsdp_error")
  testthat::expect_match(conditionMessage(error), text, fixed = TRUE)
}

printed <- function(x) {
  lines <- utils::capture.output(print(x))
  lines[!startsWith(lines, "time ")]
}

# Mucha's definition, for three layers and a nodes x layers matrix of communities.
mucha_of <- function(layers, labels, coupling = 1, temporal = FALSE) {
  within <- sum(mapply(function(a, s) sum(a) * modularity_of(a, labels[, s]), layers, 1:3))
  pairs <- if (temporal) rbind(1:2, 2:3) else t(utils::combn(3, 2))
  alike <- labels[, pairs[, 1]] == labels[, pairs[, 2]]
  (within + 2 * coupling * sum(alike)) / (sum(unlist(layers)) + 2 * coupling * length(alike))
}

# Without cuts, 23 nodes take some hundred subproblems, and 41 outlast any test.
tangle <- function(size = 23) {
  from <- rep(seq_len(size), each = 3)
  to <- (from^2 * 1:3 + 7 * 1:3) %% size + 1
  data.frame(from = paste0("n", from), to = paste0("n", to))[from != to, ]
}
