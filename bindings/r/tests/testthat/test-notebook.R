two_triangles <- data.frame(
  from = c("a", "b", "a", "c", "d", "e", "d"),
  to = c("b", "c", "c", "d", "e", "f", "f")
)

test_that("a result prints its notes, its verdict and its communities", {
  verdict <- modsdp_judge(rbind(two_triangles, c("a", "a")), c(1, 1, 2, 2, 2, 2))
  expect_identical(printed(verdict), c(
    "network      6 nodes, 8 edges",
    "objective    undirected",
    "note         the edges run from column \"from\" to column \"to\"",
    "note         loops were counted: 1 (option ignore_loops = TRUE drops them)",
    "modularity   0.3671875",
    "upper bound  0.367187501",
    "status       optimal: no partition has a higher modularity",
    "your start   0.21875: the optimum is 0.148 higher",
    "communities  2",
    "   1  3 nodes:   a, b, c",
    "   2  3 nodes:   d, e, f",
    "differences  1 node moves: c"
  ))
})

test_that("odd names print safely", {
  odd <- data.frame(from = c("\"\\", "x"), to = c("\033[2J", "y"))
  expect_match(printed(cluster_modsdp(odd)), "\"\\, \\u{1b}[2J", fixed = TRUE, all = FALSE)
})

test_that("a result turns into a data frame", {
  expect_identical(
    as.data.frame(cluster_modsdp(two_triangles)),
    data.frame(node = letters[1:6], community = rep(1:2, each = 3))
  )
  expect_identical(as.data.frame(cluster_modsdp(1 - diag(3)))$node, 1:3)
})

test_that("a progress line shows only at a prompt", {
  skip_on_os("windows")
  errors_of <- function(flag, verbose) {
    call <- "x <- modsdp::cluster_modsdp(readRDS('%s'), time_limit = 0.8, verbose = %s)"
    saveRDS(hard_matrix(), graph <- tempfile())
    errors <- tempfile()
    arguments <- c("--no-save", "--no-echo", flag)
    input <- c(sprintf(call, graph, verbose), "quit()")
    system2(file.path(R.home("bin"), "R"), arguments, FALSE, errors, input = input)
    readChar(errors, 1e5)
  }
  expect_match(errors_of("--interactive", "NULL"), "^(\r +[0-9.]+ s[^\r\n]*\r)+\r +\r$")
  expect_length(errors_of("--interactive", "FALSE"), 0)
  expect_length(errors_of(NULL, "NULL"), 0)
})

test_that("verbose gives the log as messages", {
  for (call in list(cluster_modsdp, modsdp_bound)) {
    lines <- capture_messages(call(karate, verbose = TRUE))
    expect_match(lines[1], "^modsdp [0-9]")
    expect_gt(length(lines), 2)
    expect_silent(call(karate))
  }
  first <- tryCatch(cluster_modsdp(hard_matrix(), verbose = TRUE), message = conditionMessage)
  expect_match(first, "^modsdp [0-9]")
  expect_refusal(cluster_modsdp(karate, verbose = "no"), "TRUE, FALSE", "invalid_option")
})

test_that("a callback that returns what it printed does not stop the solve", {
  expect_output(best <- cluster_modsdp(karate, progress = function(...) print(1)))
  expect_identical(best$status, "optimal")
})

test_that("a peer's name or a slip gets the nearest name", {
  meant <- c(
    resolution_parameter = "resolution", initial_membership = "start", time.limit = "time_limit",
    progres = "progress", xyz = NA
  )
  for (given in names(meant)) {
    hint <- sprintf("; did you mean `%s =`?", meant[given])
    expect_refusal(
      do.call(cluster_modsdp, c(list(karate), structure(list(1), names = given))),
      if (is.na(meant[given])) "the options are max_communities" else hint, "invalid_option"
    )
  }
})

test_that("messages name arguments as R writes them", {
  expect_refusal(cluster_modsdp(two_triangles, c(-1, rep(1, 6))), "option signed = TRUE allows")
  ambiguous <- file_with(c("0 1 2", "1 0 2", "2 2 0"), ".txt")
  for (remedy in c("format = \"matrix\"", "format = \"edgelist\", source = 2, target = 3")) {
    expect_refusal(cluster_modsdp(ambiguous), remedy, "parse_error")
  }
})

test_that("what the first release saved loads, prints and verifies", {
  stored <- readRDS(test_path("stored", "version-1.rds"))
  proved <- c(stored[c("solved", "judged", "rounded")], stored$range["2"])
  for (result in c(proved, stored[c("verified", "unproved")])) {
    expect_match(printed(result), "modularity   0.357142857", all = FALSE)
    expect_identical(as.data.frame(result)$community, rep(1:2, each = 3))
  }
  expect_match(printed(stored$judged), "your start", all = FALSE)
  expect_match(printed(stored$verified), "verified optimal", all = FALSE)
  expect_match(printed(stored$range), "2 +2 +0.357142857", all = FALSE)
  expect_match(printed(stored$file), "6 nodes, 7 edges", all = FALSE)
  for (proof in c(proved, stored$bounds)) {
    expect_equal(modsdp_verify(stored$file, proof)$upper_bound, 5 / 14, tolerance = 1e-5)
  }
  for (bound in stored$bounds) {
    expect_match(printed(bound), "upper bound  0.357", all = FALSE)
    expect_equal(modsdp_round(bound)$modularity, 5 / 14)
  }
})
