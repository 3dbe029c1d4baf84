set.seed(5)
layers <- replicate(3, random_matrix(5), simplify = FALSE)
layers <- lapply(layers, `dimnames<-`, rep(list(letters[1:5]), 2))
names(layers) <- c("spring", "summer", "autumn")
frames <- lapply(layers, function(a) {
  at <- which(upper.tri(a) & a > 0, arr.ind = TRUE)
  data.frame(from = letters[at[, 1]], to = letters[at[, 2]], weight = a[at])
})
frame <- do.call(rbind, unname(Map(cbind, frames, season = names(layers))))
best <- cluster_modsdp(layers, temporal = TRUE, coupling = 0.5)

test_that("every form of layers has Mucha's value", {
  expect_equal(best$modularity, mucha_of(layers, as.matrix(best), 0.5, TRUE))
  expect_identical(dimnames(as.matrix(best)), list(node = letters[1:5], layer = names(layers)))
  value <- function(...) cluster_modsdp(..., temporal = TRUE, coupling = 0.5)$modularity
  cube <- simplify2array(layers)
  shuffled <- replace(layers, 2, list(layers[[2]][5:1, 5:1]))
  for (graph in list(frames, cube, aperm(cube, c(3, 1, 2)), unname(cube), shuffled)) {
    expect_equal(value(graph), best$modularity)
  }
  expect_equal(value(frame, layer = "season"), best$modularity)
  # A factor's levels give the order in time.
  mixed <- transform(frame, season = factor(season, names(layers)))[order(frame$season), ]
  ordered <- cluster_modsdp(mixed, layer = "season", temporal = TRUE)
  expect_identical(colnames(as.matrix(ordered)), names(layers))
  skip_if_not_installed("igraph")
  expect_equal(value(lapply(frames, igraph::graph_from_data_frame, FALSE)), best$modularity)
  multigraph <- igraph::graph_from_data_frame(mixed, FALSE)
  expect_equal(value(multigraph, layer = "season"), best$modularity)
})

test_that("a result has its table and its flexibility, also when saved, rounded or verified", {
  found <- saved_and_read(cluster_modsdp(layers, temporal = TRUE, coupling = 0.1))
  labels <- as.matrix(found)
  expect_equal(found$flexibility, rowMeans(labels[, -1] != labels[, -3]))
  expect_gt(max(found$flexibility), 0)
  table <- as.data.frame(found)
  expect_identical(table$community, labels[cbind(table$node, as.character(table$layer))])
  expect_match(printed(found), "15 state nodes in 3 layers", all = FALSE)
  expect_match(printed(found), "^flexibility", all = FALSE)
  expect_identical(as.matrix(modsdp_verify(layers, found)), labels)
  expect_length(modsdp_round(saved_and_read(modsdp_bound(layers)))$flexibility, 5)
  absent <- cluster_modsdp(list(`10` = frames[[1]], `9` = frames[[1]][1, ]))
  expect_identical(colSums(!is.na(as.matrix(absent))), c(`9` = 2, `10` = 5))
})

test_that("a partition is by state or by node", {
  labels <- as.matrix(best)
  for (form in list(best, labels[5:1, 3:1], unname(labels), as.data.frame(best)[15:1, ])) {
    expect_equal(modsdp_score(layers, form), mucha_of(layers, labels))
  }
  steady <- c(a = 1, b = 1, c = 2, d = 2, e = 2)
  for (form in list(rev(steady), unname(steady), split(names(steady), steady))) {
    judged <- modsdp_judge(layers, form)
    expect_equal(judged$start_modularity, mucha_of(layers, matrix(steady, 5, 3)))
  }
  expect_refusal(modsdp_score(frame, unname(steady), layer = "season"), "must name them")
  expect_refusal(modsdp_score(layers, 1:4), "15 state nodes and 5 nodes")
  expect_refusal(modsdp_score(layers, labels[, 1:2]), "\"a@autumn\" has no community")
})

test_that("constraints and questions work on layers", {
  solved <- function(...) as.matrix(cluster_modsdp(layers, coupling = 0.1, ...))
  for (kind in c("together", "apart")) {
    labels <- solved(constraints = data.frame("a", "b", kind))
    expect_true(all((labels["a", ] == labels["b", ]) == (kind == "together")))
  }
  labels <- solved(constraints = data.frame("a", "spring", "a", "summer", "apart"))
  expect_false(labels["a", "spring"] == labels["a", "summer"])
  labels <- solved(fixed = c(a = "x", "e@autumn" = "x", b = "y"))
  expect_length(unique(c(labels["a", ], labels["e", "autumn"])), 1)
  expect_false(any(labels["b", ] %in% labels["a", ]))
  profile <- modsdp_profile(layers, 0.8, 1.2)
  value <- modsdp_score(layers, profile$membership[, 1], resolution = 0.8)
  expect_equal(value, profile$pieces$modularity_from[1])
  margins <- modsdp_margins(layers, within = 0.001)
  expect_named(as.data.frame(margins), c("node", "layer", "community", "anchor", "lower", "upper"))
  expect_equal(modsdp_describe(layers, best)$roles[1:3], as.data.frame(best))
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  plot(margins)
  plot(best, kind = "layers")
  expect_equal(graphics::par("usr"), c(0.5, 3.5, 0.5, 5.5))
})

test_that("the picture's rows put the steady nodes first, and like changes together", {
  paths <- rbind(c(1, 1, 2), c(2, 2, 2), c(3, 1, 1), c(1, NA, 1), c(1, 1, 2))
  expect_identical(order_paths(paths, c(1, 2, 1, 1, 1)), c(4L, 1L, 5L, 3L, 2L))
})

test_that("layers that can be read in two ways are refused", {
  cube <- simplify2array(replicate(4, random_matrix(4), simplify = FALSE))
  expect_refusal(cluster_modsdp(cube), "which axis")
  expect_identical(cluster_modsdp(cube, layer = 3)$vcount, 16L)
  expect_refusal(cluster_modsdp(cube[, , 1:2], two_mode = TRUE), "which axis")
  webs <- cluster_modsdp(cube[1:3, , 1:2], two_mode = TRUE, layer = 3)
  expect_identical(dim(as.matrix(webs)), c(7L, 2L))
  expect_refusal(cluster_modsdp(list(random_matrix(4), random_matrix(5))), "cannot be matched")
  expect_refusal(cluster_modsdp(list(layers[[1]], random_matrix(5))), "cannot be matched")
  expect_refusal(cluster_modsdp(list(matrix(1, 2, 3), matrix(1, 3, 2)), two_mode = TRUE), "matched")
  expect_refusal(cluster_modsdp(list(a = diag(2), b = rbind(0:1, 0))), "in layer \"b\": the matrix")
  expect_refusal(cluster_modsdp(layers, layer = 1), "a layer already")
  expect_refusal(cluster_modsdp(layers, coupling = -1), "coupling", "invalid_option")
})

test_that("a symmetric layer among directed ones counts each entry once", {
  arcs <- list(layers[[1]] + diag(5), layers[[2]] * upper.tri(layers[[2]]), layers[[3]])
  labels <- unname(as.matrix(best))
  # An arc weighs as much against the coupling as an edge, which has two entries.
  expected <- mucha_of(lapply(arcs, `*`, 2), labels)
  expect_equal(modsdp_score(arcs, labels, directed = TRUE), expected)
})
