begun <- cluster_modsdp(tangle(), cuts = FALSE, gap = 0.03, threads = 1, seed = 0)

test_that("a solve goes on from any form of a proof", {
  file <- modsdp_write_certificate(begun, tempfile())
  for (resume in list(begun, saved_and_read(begun), begun$certificate, file)) {
    again <- cluster_modsdp(tangle(), resume = resume, time_limit = 0)
    expect_gte(again$modularity, begun$modularity)
    expect_lte(again$upper_bound, begun$upper_bound + 1e-12)
  }
})

test_that("parts merge into a proof", {
  solve_part <- function(part) cluster_modsdp(tangle(), resume = begun, part = part)
  parts <- lapply(c("1/3", "2/3", "3/3"), solve_part)
  expect_identical(vapply(parts, `[[`, "", "status"), rep("part_done", 3))
  expect_identical(modsdp_merge(tangle(), parts[-1])$status, "verified")
  files <- vapply(parts, function(part) modsdp_write_certificate(part, tempfile()), "")
  merged <- modsdp_merge(tangle(), rev(files))
  expect_identical(modsdp_verify(tangle(), merged)$status, "optimal")
  expect_equal(merged$modularity, cluster_modsdp(tangle())$modularity)
})

test_that("a checkpoint is there before the solve ends", {
  files <- tempfile(fileext = c(".json", ".csv"))
  result <- cluster_modsdp(
    tangle(41),
    cuts = FALSE, checkpoint = 0.01, certificate = files[1], output = files[2],
    progress = function(...) all(file.exists(files))
  )
  expect_identical(result$status, "interrupted")
  expect_identical(readBin(files[1], "raw", file.size(files[1])), result$certificate)
  expect_equal(unname(modsdp_read_partition(tangle(41), files[2])), unname(result$membership))
})

test_that("a last write that fails loses nothing else", {
  skip_if_not(file.exists("/dev/full"))
  output <- tempfile(fileext = ".csv")
  expect_warning(
    result <- cluster_modsdp(karate, certificate = "/dev/full", output = output),
    "cannot write"
  )
  expect_identical(result$status, "optimal")
  expect_match(result$notes, "cannot write", all = FALSE)
  expect_equal(modsdp_score(karate, modsdp_read_partition(karate, output)), karate_optimum)
})

test_that("refusals name their cause", {
  solve <- function(...) cluster_modsdp(tangle(), ...)
  file <- modsdp_write_certificate(begun, tempfile())
  expect_refusal(solve(resume = begun, resolution = 2), "resolution", "rejected")
  expect_refusal(solve(resume = 3), "`resume` must be")
  expect_refusal(solve(certificate = begun), "goes into `resume`")
  expect_refusal(solve(resume = file, output = file), "would replace `resume`")
  expect_refusal(solve(output = file.path(tempfile(), "x")), "cannot write", "io_error")
  expect_refusal(solve(certificate = file, keep_certificate = FALSE), "needs", "invalid_option")
  expect_refusal(modsdp_merge(tangle(), begun), "a list of results")
  expect_refusal(modsdp_merge(tangle(), list(begun, 3)), "part 2 must be")
  expect_refusal(modsdp_merge(karate, list(begun)), "node", "rejected")
  expect_refusal(solve(cluster = 2), "makeCluster")
  expect_refusal(solve(cluster = 2, part = "1/2"), "leave out `part`", "invalid_option")
})
