test_that("every kind of graph has the same scores", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("Matrix")
  set.seed(1)
  adjacency <- random_matrix(12)
  adjacency[3, 3] <- 2
  at <- which(adjacency != 0 & upper.tri(adjacency, diag = TRUE), arr.ind = TRUE)
  edges <- data.frame(from = at[, 1], to = at[, 2], weight = adjacency[at])
  graph <- igraph::graph_from_data_frame(edges, directed = FALSE, vertices = data.frame(1:12))
  file <- tempfile(fileext = ".csv")
  write.csv(edges, file, row.names = FALSE)
  sparse <- Matrix::Matrix(adjacency, sparse = TRUE)
  gephi <- data.frame(Weight = edges$weight, Target = edges$to, Source = edges$from)

  labels <- structure(sample(3, 12, TRUE), names = 1:12)
  weighted <- igraph::modularity(graph, labels, weights = edges$weight)
  plain <- igraph::modularity(igraph::delete_edge_attr(graph, "weight"), labels)
  kinds <- list(
    graph, adjacency, sparse, methods::as(sparse, "TsparseMatrix"),
    Matrix::Matrix(adjacency, sparse = FALSE), edges, gephi, file, modsdp_read(file)
  )
  for (kind in kinds) {
    expect_equal(modsdp_score(kind, labels), weighted)
    expect_equal(modsdp_score(kind, labels, weights = NA), plain)
  }
  expect_equal(modsdp_score(adjacency > 0, labels), plain)
  expect_equal(modsdp_score(methods::as(sparse, "nMatrix"), labels), plain)
  expect_equal(modsdp_score(edges[1:2], labels, edges$weight), weighted)
  expect_equal(modsdp_score(graph, labels, rep(2, nrow(edges))), plain)
  expect_equal(modsdp_score(cbind(edges, one = 1), labels, "one"), plain)
})

test_that("entry [i, j] is the arc from i to j", {
  arcs <- rbind(c(0, 1, 0, 0), c(2, 0, 1, 0), c(0, 0, 0, 3), c(1, 0, 1, 0))
  labels <- c(1, 1, 2, 2)
  expect_refusal(modsdp_score(arcs, labels), "set directed = TRUE")
  expect_refusal(modsdp_score(rbind(c(0, 1), c(0, 0)), 1:2), "[1, 2] is 1, but [2, 1] is 0")
  expect_equal(modsdp_score(arcs, labels, directed = TRUE), modularity_of(arcs, labels))
  expect_equal(modsdp_score(arcs, labels, undirected = TRUE), modularity_of(arcs + t(arcs), labels))

  at <- which(arcs != 0, arr.ind = TRUE)
  edges <- data.frame(from = at[, 1], to = at[, 2], weight = arcs[at])
  expect_identical(modsdp_verify(arcs, modsdp_bound(edges, directed = TRUE))$objective, "directed")
})

test_that("igraph's directions, sides and repeated names are taken", {
  skip_if_not_installed("igraph")
  arcs <- igraph::make_graph(c(1, 2, 2, 1, 2, 3, 3, 4, 3, 1))
  igraph::V(arcs)$name <- c("a", "a", "b", NA)
  labels <- c(1, 1, 2, 2)
  expect_equal(modsdp_score(arcs, labels), igraph::modularity(arcs, labels))
  expect_refusal(modsdp_score(igraph::make_ring(4), labels, directed = TRUE), "is undirected")

  # Barber's modularity depends on which way round the second component stands.
  pairs <- igraph::make_bipartite_graph(c(FALSE, TRUE, TRUE, FALSE), c(1, 2, 3, 4))
  expect_equal(modsdp_score(pairs, c(1, 2, 1, 2), bipartite = TRUE), -0.5)
  expect_equal(modsdp_score(pairs, c(1, 2, 1, 2), bipartite = TRUE, sides = c(0, 1, 0, 1)), 0)
})

test_that("a data frame's ends are names", {
  names_of <- function(edges) rownames(modsdp_bound(edges)$matrix)
  expect_identical(names_of(data.frame(a = c(1e5, 2), b = c(2L, 9L))), c("100000", "2", "9"))
  expect_identical(names_of(data.frame(a = c("\u00e9", "b"), b = "c")), c("\u00e9", "b", "c"))
  ends <- factor(c("x", "z"), c("x", "y", "z"))
  expect_identical(names_of(data.frame(a = ends[1], b = ends[2])), c("x", "y", "z"))
  noted <- modsdp_round(modsdp_bound(data.frame(from = 1:4, to = 2:5, year = 4:1)))
  expect_match(noted$notes, "ignored: \"year\"", all = FALSE)
})

test_that("a bad graph is refused with its place, counted from 1", {
  path <- data.frame(from = 1:3, to = 2:4)
  expect_refusal(cluster_modsdp(path, c(1, NA, 1)), "edge 2, from \"2\" to \"3\"")
  expect_refusal(cluster_modsdp(path, 1:2), "2 weights were given for 3 edges")
  expect_refusal(cluster_modsdp(path, "cost"), "no such column")
  expect_refusal(cluster_modsdp(path, factor(1:3)), "must be numbers")
  expect_refusal(modsdp_score(path, 1:4, c(1, 1, -1)), "signed")
  expect_refusal(cluster_modsdp(data.frame(from = c(1, NA), to = 2)), "row 2")
  expect_refusal(cluster_modsdp(matrix(1, 4, 3)), "must be square")
  expect_refusal(cluster_modsdp(rbind(c(0, 1), c(Inf, 0))), "entry [2, 1] is Inf")
  expect_refusal(cluster_modsdp(matrix(1, 2, 2, dimnames = list(1:2, 2:1))), "different orders")
  expect_refusal(cluster_modsdp(1:2), "class integer")
  for (empty in list(matrix(0, 3, 3), matrix(0, 0, 0), path[0, ])) {
    expect_error(modsdp_bound(empty), class = "modsdp_invalid_input")
  }
})

test_that("a partition is matched by name, and its faults are named", {
  path <- data.frame(from = c("a", "b", "c"), to = c("b", "c", "d"))
  forms <- list(
    c(7, 7, 0, 0), c(a = "x", c = "y", b = "x", d = "y"), factor(c("u", "u", "v", "v")),
    list(c("d", "c"), c("a", "b")), list(1:2, 3:4)
  )
  for (form in forms) {
    expect_equal(modsdp_score(path, form), 1 / 6)
  }
  expect_refusal(modsdp_score(path, 1:3), "4 nodes")
  expect_refusal(modsdp_score(path, c(1, 1, NA, 2)), "node \"c\" has no community")
  expect_refusal(modsdp_score(path, c(a = 1, b = 1, c = 2, e = 2)), "no node \"e\"")
  expect_refusal(modsdp_score(path, list(1:2, 2:4)), "node \"2\" is listed twice")
  expect_refusal(modsdp_score(path, list(c("a", "b"), "d")), "node \"c\" has no community")
})
