# stored/names.txt has a line for each function of commits 06bacd2 and 1325811, with its arguments
# in their order, and only ever grows.

test_that("no released function, argument or method is gone", {
  registered <- getNamespaceInfo("modsdp", "S3methods")[, 3]
  for (words in strsplit(readLines(test_path("stored", "names.txt")), " ")) {
    expect_true(words[1] %in% c(getNamespaceExports("modsdp"), registered), label = words[1])
    released <- words[-1]
    now <- as.character(names(formals(getFromNamespace(words[1], "modsdp"))))
    expect_identical(setdiff(released, now), character(), label = words[1])
    by_position <- seq_len(match("...", released, length(released) + 1) - 1)
    expect_identical(now[by_position], released[by_position], label = words[1])
  }
})

test_that("what the second release saved loads, prints and verifies", {
  stored <- readRDS(test_path("stored", "version-2.rds"))
  answers <- stored[c("profile", "margins", "significance")]
  results <- c(stored[c("solved", "constrained", "rounded")], stored$range["2"])
  for (result in c(results, stored["verified"], list(stored$margins$result))) {
    expect_match(printed(result), "modularity   0.357142857", all = FALSE)
    expect_identical(as.data.frame(result)$community, rep(1:2, each = 3))
  }
  expect_equal(as.data.frame(stored$profile)$to, c(2 / 7, 1))
  expect_identical(sum(as.data.frame(stored$margins)$lower > 0, na.rm = TRUE), 4L)
  expect_length(modsdp_rival(stored$margins), 6)
  expect_identical(nrow(as.data.frame(stored$significance)), 3L)
  for (answer in answers) {
    expect_match(printed(answer), "network ", all = FALSE)
  }
  for (proof in c(results, lapply(answers, `[[`, "result"))) {
    verdict <- modsdp_verify(stored$file, proof)
    expect_equal(verdict$upper_bound, verdict$modularity, tolerance = 1e-5)
  }
  expect_equal(modsdp_round(stored$bound)$modularity, 5 / 14)
})
