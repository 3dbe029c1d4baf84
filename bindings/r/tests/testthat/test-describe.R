test_that("a description has the roles of the definition, under the user's labels", {
  adjacency <- random_matrix(9)
  labels <- rep(c("z", "x", "y"), each = 3)
  found <- saved_and_read(modsdp_describe(adjacency, labels))
  towards <- t(rowsum(adjacency, labels))
  roles <- as.data.frame(found)
  expect_identical(roles$community, labels)
  expect_equal(roles$participation, 1 - rowSums((towards / rowSums(towards))^2))
  linked <- which(!is.na(roles$second))
  expect_true(all(towards[cbind(linked, match(roles$second[linked], colnames(towards)))] > 0))
  expect_false(any(roles$second[linked] == labels[linked]))
  expect_identical(found$communities$community, c("x", "y", "z"))
  expect_equal(found$communities$inner_weight, unname(diag(rowsum(towards, labels))) / 2)
  expect_equal(sum(found$communities$modularity), modularity_of(adjacency, labels))
  expect_output(print(found), "not proved: an estimate from 20")
})

test_that("judging tells what differs, with communities numbered as in the result", {
  best <- cluster_modsdp(karate)
  start <- structure(c("a", "a", "b", "c")[best$membership], names = best$names)
  mover <- best$names[best$membership == 3][1]
  start[mover] <- "c"
  judged <- modsdp_judge(karate, start)
  expect_identical(judged$differences$moved, mover)
  expect_identical(with(judged$differences$matches, best[start == "a"]), c(1, 2))
  answers <- list(
    judged, modsdp_margins(karate, start = start, within = 1e-4),
    modsdp_significance(karate, start = start, samples = 3)
  )
  for (answer in answers) {
    splits <- grep("splits into", printed(answer), value = TRUE)
    expect_length(splits, 1)
    expect_match(splits, "^differences  your community a splits into 1 .*, 2 ")
  }
  expect_output(print(modsdp_judge(karate, best)), "none: it is your partition")
})

test_that("a profile has plateaus, a default range and a list", {
  found <- modsdp_profile(karate, gap = Inf)
  expect_equal(range(found$pieces[c("from", "to")]), c(0.1, 4))
  expect_equal(found$plateaus$communities[1:2], c(2, 4))
  expect_equal(max(found$membership[, found$plateaus$piece[1]]), 2)
  points <- modsdp_profile(karate, resolutions = c(1, 0.5))$points
  expect_equal(points$communities, c(2, 4))
  expect_equal(points$modularity[2], karate_optimum)
  expect_identical(points$status, rep("optimal", 2))
  expect_refusal(modsdp_profile(karate, 1, 2, resolutions = 1:2), "excludes")
  expect_refusal(modsdp_profile(karate, c(1, 2)), "`resolutions` takes a list")
})

test_that("a number of communities chooses the resolution", {
  found <- cluster_modsdp(karate, communities = 2)
  expect_equal(max(found$membership), 2)
  expect_equal(modsdp_score(karate, found, resolution = found$resolution), found$modularity)
  expect_equal(modsdp_describe(karate, found)$modularity, found$modularity)
})

test_that("significance takes null models and the user's null graphs", {
  web <- kronecker(diag(2), matrix(6, 2, 2)) + 1
  drawn <- modsdp_significance(web, two_mode = TRUE, samples = 9)
  expect_equal(drawn[c("null_model", "p_value")], list(null_model = "totals", p_value = 0.1))
  nulls <- c(stats::r2dtable(3, rowSums(web), colSums(web)), list(web))
  fewer <- list(web[-1, ])
  expect_refusal(modsdp_significance(web, two_mode = TRUE, null_graphs = fewer), "7 nodes without")
  dimnames(web) <- list(letters[1:4], LETTERS[1:4])
  own <- modsdp_significance(web, bipartite = TRUE, null_graphs = nulls)
  expect_equal(own[c("null_model", "p_value")], list(null_model = "own", p_value = 2 / 5))
  values <- own$nulls$modularity
  expect_equal(own$estimates$z_score, (own$result$modularity - mean(values)) / stats::sd(values))
  expect_refusal(modsdp_significance(karate, null_graphs = diag(34)), "a list of graphs")
  expect_refusal(modsdp_significance(karate, null_graphs = list(1 - diag(6))), "6 nodes without")
  expect_refusal(modsdp_significance(karate, null_graphs = list(1)), "in null graph \"1\"")
})

test_that("a correlation matrix is drawn whatever its diagonal holds", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  fisher <- atanh(stats::cor(datasets::mtcars))
  plot(cluster_modsdp(fisher, signed = TRUE, ignore_loops = TRUE), fisher, kind = "matrix")
  expect_equal(mean(graphics::par("usr")), 6)
})
