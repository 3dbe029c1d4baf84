# R's objects follow the rules for files, and messages speak R.

triangles <- data.frame(from = c(1, 2, 1, 3, 4, 4, 5), to = c(2, 3, 3, 4, 5, 6, 6))
halves <- rep(1:2, each = 3)

test_that("edge attributes are read as in GraphML", {
  skip_if_not_installed("igraph")
  file <- tempfile(fileext = ".graphml")
  plain <- igraph::graph_from_edgelist(as.matrix(triangles), directed = FALSE)
  for (name in c("Weight", "value", "count")) {
    graph <- igraph::set_edge_attr(plain, name, value = 1:7)
    igraph::write_graph(graph, file, "graphml")
    expected <- igraph::modularity(plain, halves, weights = if (name != "count") 1:7)
    expect_equal(modsdp_score(graph, halves), expected)
    expect_identical(cluster_modsdp(graph)$notes, cluster_modsdp(file)$notes)
    expect_match(cluster_modsdp(graph)$notes, name)
    expect_match(printed(modsdp_bound(graph)), name, all = FALSE)
  }
  expect_equal(modsdp_score(igraph::set_edge_attr(plain, "value", value = "kin"), halves), 5 / 14)
  layered <- igraph::set_edge_attr(plain, "layer", value = rep(c("work", "kin"), 3:4))
  expect_match(cluster_modsdp(layered)$notes, "its layers add up")
  as_text <- igraph::set_edge_attr(plain, "Weight", value = as.character(1:7))
  expect_equal(modsdp_score(as_text, halves), modsdp_score(plain, halves, weights = 1:7))
})

test_that("a statnet network's weights may have another name", {
  skip_if_not_installed("network")
  graph <- network::network(as.matrix(triangles), directed = FALSE, matrix.type = "edgelist")
  network::set.edge.attribute(graph, "Weight", 1:7)
  expect_equal(modsdp_score(graph, halves), modsdp_score(graph, halves, weights = 1:7))
})

test_that("the diagonal of Seurat's graph is ignored", {
  skip_if_not_installed("Matrix")
  # A stand-in with the parent and the slot of SeuratObject's class.
  seurat_graph <- methods::setClass(
    "Graph",
    contains = "dgCMatrix", slots = c(assay.used = "character"), where = new.env()
  )
  adjacency <- random_matrix(8)
  filled <- which(adjacency + diag(8) != 0, arr.ind = TRUE)
  sparse <- Matrix::sparseMatrix(filled[, 1], filled[, 2], x = (adjacency + diag(8))[filled])
  result <- cluster_modsdp(seurat_graph(sparse))
  expect_equal(result$modularity, modularity_of(adjacency, result$membership))
  expect_match(result$notes, "as in Seurat")
  kept <- modsdp_score(seurat_graph(sparse), result, ignore_loops = FALSE)
  expect_equal(kept, modularity_of(adjacency + 2 * diag(8), result$membership))
})

test_that("a data frame is a partition", {
  for (graph in list(triangles, random_matrix(6))) {
    result <- cluster_modsdp(graph)
    frame <- as.data.frame(result)[6:1, ]
    renamed <- data.frame(club = frame$community, who = frame$node)
    for (form in list(frame, renamed, data.frame(x = frame$community, row.names = frame$node))) {
      expect_equal(modsdp_score(graph, form), result$modularity)
    }
  }
  twins <- structure(random_matrix(6), dimnames = list(rep(c("a", "b"), 3), NULL))
  result <- cluster_modsdp(twins)
  expect_equal(modsdp_score(twins, as.data.frame(result)), result$modularity)
  fixed <- cluster_modsdp(triangles, fixed = data.frame(node = c(1, 6), community = "a"))
  expect_equal(fixed$membership[[1]], fixed$membership[[which(fixed$names == "6")]])
  expect_refusal(modsdp_score(triangles, data.frame(a = 1:6, b = 6:1)), "just one lists")
})

test_that("labels are compared in one normal form, and case gets a note", {
  spellings <- c("1" = "caf\u00e9", "2" = "cafe\u0301")
  expect_equal(cluster_modsdp(triangles, fixed = spellings)$modularity, 5 / 14)
  labels <- structure(c(spellings, spellings[1], "b", "b", "b"), names = 1:6)
  expect_equal(modsdp_score(triangles, labels), 5 / 14)
  parted <- cluster_modsdp(triangles, fixed = c("1" = "Left", "2" = "left"))
  expect_match(parted$notes, "\"Left\" and \"left\" differ only in letter case", all = FALSE)
})

test_that("paths and names keep their bytes in the C locale", {
  skip_on_os("windows")
  locale <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", locale))
  Sys.setlocale("LC_CTYPE", "C")
  bytes <- rawToChar(charToRaw("caf\u00e9"))
  graph <- data.frame(from = c(bytes, "b"), to = c("b", "c"))
  for (name in c(bytes, "caf\u00e9")) {
    dir.create(folder <- tempfile())
    modsdp_write_certificate(cluster_modsdp(graph), paste0(folder, "/", name))
    expect_identical(charToRaw(list.files(folder)), charToRaw(bytes))
    expect_identical(modsdp_verify(graph, paste0(folder, "/", name))$status, "optimal")
    modsdp_write_partition(graph, 1:3, paste0(folder, "/", name))
    expect_match(readLines(paste0(folder, "/", bytes)), bytes, useBytes = TRUE, all = FALSE)
  }
})

test_that("igraph's methods hide no field", {
  skip_if_not_installed("igraph")
  result <- cluster_modsdp(triangles)
  expect_equal(result[["modularity"]], 5 / 14)
  expect_identical(result[c("status", "exact")], list(status = "optimal", exact = result$exact))
  expect_setequal(result[[1]], c("1", "2", "3"))
  expect_output(print(summary(result)), "modularity   0.357142857")
  expect_output(str(result), "upper_bound")
})

test_that("no object ignores the choice of a layer", {
  expect_refusal(cluster_modsdp(random_matrix(6), layer = "year"), "`layer` applies")
})

test_that("a name that reads like an option is left alone", {
  edges <- data.frame(from = c("option simple", "b"), to = c("b", "c"), weight = c(-1, 2))
  expect_refusal(cluster_modsdp(edges), "\"option simple\"")
  expect_match(modsdp_profile(rbind(triangles, 1), 0.5, 1)$words, "ignore_loops = TRUE")
})

test_that("a suggestion is one that the call uses", {
  expect_refusal(modsdp_profile(triangles, start = halves), "takes no `start =`", "invalid_option")
  expect_refusal(cluster_modsdp(triangles, n_iterations = 2), "`time_limit =`", "invalid_option")
  expect_refusal(cluster_modsdp(triangles, max_iter = 2), "the options are", "invalid_option")
  expect_refusal(modsdp_bound(triangles, max_iter = 2), "`max_iterations =`", "invalid_option")
})

test_that("a result says that it had constraints, however it was stored", {
  old <- readRDS(test_path("stored", "version-2.rds"))
  new <- saved_and_read(cluster_modsdp(triangles, min_size = 3))
  new$notes <- character()
  for (result in list(old$constrained, new)) {
    expect_match(printed(result), "no partition under the constraints", all = FALSE)
  }
  expect_false(any(grepl("under the constraints", printed(old$solved))))
})

test_that("the citation has a year", {
  expect_match(format(utils::citation("modsdp")[1], "text"), "[(]20[0-9][0-9][)]")
})
