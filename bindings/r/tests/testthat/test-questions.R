test_that("a profile has its pieces and its proof", {
  found <- saved_and_read(modsdp_profile(karate, 0.25, 2))
  pieces <- as.data.frame(found)
  expect_equal(pieces$communities, c(1, 2, 3, 4, 4, 5, 6, 6, 7))
  value <- modsdp_score(karate, found$membership[, 4], resolution = pieces$to[4])
  expect_equal(value, pieces$modularity_to[4])
  expect_output(print(found), "0.25 to 2")
  expect_output(print(modsdp_verify(karate, found)), "10/39")
  expect_refusal(modsdp_profile(karate, 2, 1), "must rise", "invalid_option")
})

test_that("each margin is shown by its rival", {
  found <- modsdp_margins(karate)
  value <- function(row) modsdp_score(karate, modsdp_rival(found, row))
  values <- vapply(seq_len(nrow(found$margins)), value, 0)
  expect_equal(found$result$modularity - values, found$margins$lower)
  expect_true(found$unique)
  expect_equal(sum(as.data.frame(found)$lower > 0.01 * karate_optimum, na.rm = TRUE), 27)
})

test_that("a p-value holds after a stop, and weights are refused", {
  expect_equal(modsdp_significance(karate, samples = 9, seed = 1)$p_value, 0.1)
  stopped <- modsdp_significance(karate, progress = function(share) TRUE)
  expect_equal(stopped[c("status", "p_value")], list(status = "interrupted", p_value = 1))
  expect_refusal(modsdp_significance(2 * random_matrix(6), null = "degrees"), "weights")
})

test_that("the answers can be drawn", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  plot(modsdp_profile(karate, 0.25, 2))
  expect_equal(graphics::par("usr")[1:2], c(0.25, 2))
  plot(modsdp_significance(karate, samples = 9))
  expect_gt(graphics::par("usr")[4], karate_optimum)
  expect_invisible(plot(modsdp_margins(karate), karate))
})
