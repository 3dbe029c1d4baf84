# Proves a graph on a cluster, of which one node is killed. It writes edges.txt and proof.json.
library(modsdp)
source(commandArgs(TRUE))

invisible(list2env(list(shortest_round = 0.03, round_over_merge = 2), modsdp:::pace))
cluster <- parallel::makeCluster(3)
invisible(parallel::clusterEvalQ(cluster[2], {
  die <- function(share) tools::pskill(Sys.getpid(), tools::SIGKILL)
  utils::assignInNamespace("solve_share", die, asNamespace("modsdp"))
}))

utils::write.table(tangle(), "edges.txt", quote = FALSE, row.names = FALSE, col.names = FALSE)
begun <- cluster_modsdp("edges.txt", cuts = FALSE, gap = 0.04)
best <- suppressWarnings(cluster_modsdp(
  "edges.txt",
  cuts = FALSE, resume = begun, cluster = cluster, certificate = "proof.json"
))
stopifnot(
  best$status == "optimal",
  modsdp_verify("edges.txt", "proof.json")$status == "optimal",
  any(grepl("^1 of [0-9]+ shares were lost: node 2 is gone", best$notes)),
  identical(parallel::clusterEvalQ(cluster[-2], 7), list(7, 7))
)
parallel::stopCluster(cluster[-2])
