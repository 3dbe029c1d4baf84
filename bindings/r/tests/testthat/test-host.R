test_that("the package has the library's version", {
  expect_identical(as.character(packageVersion("modsdp")), .Call(modsdp:::c_library_version))
})

test_that("every option of the library's table is taken, and nothing else", {
  options <- modsdp_options()
  defaults <- structure(as.list(options$default), names = options$name)
  halves <- rep(1:2, 17)
  score <- function(...) modsdp_score(karate, halves, weights = NULL, ...)
  expect_identical(do.call(score, defaults), score())
  expect_identical(score(max_communities = Inf, simple = TRUE, gap = NULL), score())
  expect_refusal(score(resoluton = 1), "`resolution =`", "invalid_option")
  expect_refusal(score(method = "newton"), "ipm, admm", "invalid_option")
  expect_refusal(score(gap = NA), "cannot be NA", "invalid_option")
  expect_refusal(score(seed = 1:2), "one value", "invalid_option")
  expect_refusal(score(10), "needs its name", "invalid_option")
  expect_error(modsdp_bound(hard_matrix(), memory_limit = 0.1), class = "modsdp_out_of_memory")
})

test_that("set.seed governs the result, unless option seed is given", {
  bound <- modsdp_bound(karate)
  draw <- function(r_seed, ...) {
    set.seed(r_seed)
    modsdp_round(bound, min_draws = 1, draw_patience = 0, local_search = FALSE, ...)$membership
  }
  expect_identical(lapply(1:5, draw), lapply(1:5, draw))
  expect_gt(length(unique(lapply(1:5, draw))), 1)
  expect_length(unique(lapply(1:5, draw, seed = 7)), 1)
})

test_that("results and bounds survive saving", {
  best <- cluster_modsdp(karate)
  expect_true(identical(saved_and_read(best), best))
  bound <- modsdp_bound(karate, max_communities = 3)
  expect_identical(
    without_times(modsdp_round(saved_and_read(bound), seed = 1)),
    without_times(modsdp_round(bound, seed = 1))
  )
})

test_that("two threads are the default under CRAN's check, and only there", {
  before <- Sys.getenv("_R_CHECK_LIMIT_CORES_")
  on.exit(Sys.setenv("_R_CHECK_LIMIT_CORES_" = before))
  threads <- function(limit, ...) {
    Sys.setenv("_R_CHECK_LIMIT_CORES_" = limit)
    .Call(modsdp:::c_option_text, modsdp:::new_options(list(...)), "threads")
  }
  expect_identical(threads("TRUE"), "2")
  expect_identical(threads("TRUE", threads = 1), "1")
  expect_identical(c(threads(""), threads("false")), c("0", "0"))
})

test_that("mclapply gives what a loop gives", {
  skip_on_os("windows")
  set.seed(1)
  graphs <- replicate(6, random_matrix(16, 0.2), simplify = FALSE)
  in_loop <- lapply(graphs, cluster_modsdp, seed = 1, threads = 2)
  forked <- parallel::mclapply(graphs, cluster_modsdp, seed = 1, threads = 2, mc.cores = 2)
  expect_identical(lapply(forked, without_times), lapply(in_loop, without_times))
})

test_that("progress sees both bounds, and can stop the solve", {
  seen <- NULL
  best <- cluster_modsdp(hard_matrix(), progress = function(seconds, modularity, upper_bound) {
    seen <<- c(modularity, upper_bound)
    all(is.finite(seen))
  })
  expect_identical(best$status, "interrupted")
  expect_false(is.unsorted(c(seen[1], best$modularity, best$upper_bound, seen[2])))
})

test_that("an error or R's own time limit passes through a solve", {
  adjacency <- hard_matrix()
  give_up <- function(seconds, ...) if (seconds > 0.1) stop(errorCondition("stop", class = "mine"))
  expect_error(cluster_modsdp(adjacency, progress = give_up), class = "mine")
  expect_error(modsdp_bound(adjacency, progress = give_up), class = "mine")
  limited <- function() {
    setTimeLimit(elapsed = 0.5, transient = TRUE)
    on.exit(setTimeLimit())
    cluster_modsdp(adjacency)
  }
  expect_error(limited(), "time limit")
  expect_equal(cluster_modsdp(karate)$modularity, karate_optimum)
})

test_that("Ctrl-C interrupts R, and keeps the best result so far", {
  skip_on_os("windows")
  adjacency <- hard_matrix()
  pressed <- FALSE
  press <- function(seconds, ...) {
    if (seconds > 0.1 && !pressed) {
      pressed <<- tools::pskill(Sys.getpid(), tools::SIGINT)
    }
    FALSE
  }
  stopped <- tryCatch(cluster_modsdp(adjacency, progress = press), interrupt = identity)
  expect_s3_class(stopped, "modsdp_interrupt")
  expect_identical(stopped$result$status, "interrupted")
  expect_true(identical(modsdp_interrupted(), stopped$result))
  expect_identical(modsdp_verify(adjacency, stopped$result)$status, "verified")
})
