# bindings/r/test.sh runs these in an R from conda-forge, which has the two packages.

test_that("bipartite takes our partition, and its roles are ours", {
  skip_if_not_installed("bipartite")
  web <- as.matrix(bipartite::small1976)
  best <- cluster_modsdp(web, bipartite = TRUE)
  modules <- modsdp_module_web(web, best)
  expect_equal(modules@likelihood, best$modularity)
  expect_equal(modsdp_score(web, modules, bipartite = TRUE), best$modularity)
  roles <- modsdp_describe(web, best, bipartite = TRUE, simple = TRUE)$roles
  for (level in c("lower", "higher")) {
    theirs <- bipartite::czvalues(modules, level = level)
    ours <- roles[match(names(theirs$c), roles$node), ]
    expect_equal(ours$participation, unname(theirs$c))
    # A species that is alone on its side of a module has no z there.
    expect_equal(ours$z, unname(replace(theirs$z, is.na(theirs$z), 0)))
  }
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_error(bipartite::plotModuleWeb(modules), NA)
  expect_refusal(modsdp_module_web(web, rep(1:2, dim(web))), "both sides")
})

test_that("computeModules' partition is judged, also without names or with an empty row", {
  skip_if_not_installed("bipartite")
  set.seed(1)
  web <- as.matrix(bipartite::Safariland)
  for (given in list(web, unname(web), rbind(unseen = 0, web))) {
    modules <- bipartite::computeModules(given, forceLPA = TRUE)
    judged <- modsdp_judge(given, modules, bipartite = TRUE)
    expect_equal(judged$start_modularity, modules@likelihood)
  }
  expect_refusal(modsdp_score(bipartite::small1976, modules, bipartite = TRUE), "not those")
})

test_that("Seurat's own graph is read without its diagonal", {
  skip_if_not_installed("SeuratObject")
  cells <- SeuratObject::pbmc_small
  graph <- cells[["RNA_snn"]]
  found <- cluster_modsdp(graph, gap = Inf)
  adjacency <- as.matrix(graph)
  diag(adjacency) <- 0
  expect_equal(found$modularity, modularity_of(adjacency, found$membership))
  expect_identical(found$names, colnames(cells))
  clusters <- SeuratObject::Idents(cells)
  expect_equal(modsdp_score(graph, clusters), modularity_of(adjacency, as.integer(clusters)))
  expect_refusal(cluster_modsdp(cells), "RNA_snn")
})
