# tests/scripts/lost-node.R kills a node, and gives the proof to the second checker.

# Runs `work(solve, cluster)` on two nodes, in short rounds.
with_cluster <- function(work) {
  pace <- modsdp:::pace
  before <- as.list(pace)
  list2env(list(shortest_round = 0.03, round_over_merge = 2), pace)
  cluster <- parallel::makeCluster(2)
  on.exit(parallel::stopCluster(cluster))
  on.exit(list2env(before, pace), add = TRUE)
  # Each node counts the shares that it has solved.
  parallel::clusterEvalQ(cluster, {
    solved <- 0
    real <- modsdp:::solve_share
    utils::assignInNamespace("solve_share", ns = asNamespace("modsdp"), function(share) {
      before_share()
      outcome <- real(share)
      solved <<- solved + 1
      outcome
    })
    before_share <- function() NULL
  })
  solve <- function(...) cluster_modsdp(..., cuts = FALSE, threads = 1, seed = 0, cluster = cluster)
  work(solve, cluster)
}

solved_on <- function(cluster) {
  unlist(parallel::clusterEvalQ(cluster, get("solved")))
}

test_that("a cluster gives an ordinary result, and can be stopped and used again", {
  with_cluster(function(solve, cluster) {
    expect_silent(result <- solve(tangle(), start = rep(1, 23)))
    expect_true(all(solved_on(cluster) > 0))
    local <- cluster_modsdp(tangle(), start = rep(1, 23))
    expect_setequal(names(result), names(local))
    expect_equal(result$modularity, local$modularity)
    expect_identical(c(result$status, modsdp_verify(tangle(), result)$status), rep("optimal", 2))
    expect_false(is.unsorted(result$history$seconds))
    expect_identical(solve(tangle(), gap = 0.02)$status, "gap_reached")
    expect_identical(solve(tangle(), threshold = 0.31)$status, "below_threshold")

    proof <- tempfile()
    sent <- modsdp:::session$shares_sent
    saved <- NULL
    stop_later <- function(...) {
      saved <<- if (modsdp:::session$shares_sent > sent + 4) modsdp_verify(tangle(41), proof)
      !is.null(saved)
    }
    stopped <- suppressMessages(
      solve(tangle(41), progress = stop_later, checkpoint = 0.01, certificate = proof)
    )
    expect_identical(stopped$status, "interrupted")
    expect_lte(modsdp_verify(tangle(41), proof)$upper_bound, saved$upper_bound)
    expect_identical(parallel::clusterEvalQ(cluster, 7), list(7, 7))
  })
})

test_that("constraints, layers and names reach the nodes", {
  with_cluster(function(solve, cluster) {
    edges <- rbind(cbind(tangle(), time = 1), data.frame(from = "n1", to = "n2", time = 2))
    rows <- c("node,community", "n5,a", "n6,a")
    fixed <- file_with(rows, ".csv")
    problem <- list(edges, layer = "time", constraints = data.frame("n1", "n9", "apart"))
    # Nodes need not see the caller's files.
    remove <- function(...) unlink(fixed) < 0
    arguments <- c(problem, fixed = fixed, gap = 0.02, progress = remove)
    expect_silent(result <- do.call(solve, arguments))
    expect_true(all(solved_on(cluster) > 0))
    expect_length(result$flexibility, 23)
    again <- list(fixed = file_with(rows, ".csv"), resume = result)
    expect_lte(do.call(cluster_modsdp, c(problem, again))$modularity, result$upper_bound)
  })
})

test_that("nodes that fail or hang leave the work to the caller", {
  with_cluster(function(solve, cluster) {
    parallel::clusterEvalQ(cluster, before_share <- function() stop("no luck"))
    sent <- sum(modsdp:::session$shares_sent)
    reports <- 0
    stop_a_while_later <- function(...) {
      reports <<- reports + (sum(modsdp:::session$shares_sent) >= sent + 4)
      reports > 20
    }
    expect_warning(
      suppressMessages(solve(tangle(41), progress = stop_a_while_later)),
      "went on locally: node .: no luck"
    )
    expect_identical(modsdp:::session$shares_sent, sent + 4)

    release <- tempfile()
    on.exit(file.create(release))
    parallel::clusterExport(cluster, "release", environment())
    parallel::clusterEvalQ(cluster[1], before_share <- function() NULL)
    parallel::clusterEvalQ(cluster[2], before_share <- function() {
      while (!file.exists(release) && dir.exists(dirname(release))) Sys.sleep(0.05)
    })
    assign("patience", 0.5, modsdp:::pace)
    warnings <- capture_warnings(result <- solve(tangle()))
    expect_match(warnings, "no answer in time", all = FALSE)
    expect_match(warnings, "node 2 still owes an answer", all = FALSE)
    expect_identical(modsdp_verify(tangle(), result)$status, "optimal")
  })
})
