# Networks from the package network, which statnet uses.

statnet_network <- function(graph, weights, options) {
  if (!requireNamespace("network", quietly = TRUE)) {
    fail("an object of the class network needs the package network")
  }
  if (network::is.hyper(graph) || network::network.naedgecount(graph) > 0) {
    fail("a network with hyperedges or with missing edges has no modularity")
  }
  if (!network::is.directed(graph) && is_on(options, "directed")) {
    fail("option directed needs a directed graph, but this network is undirected")
  }
  ends <- network::as.matrix.network.edgelist(graph)
  values <- function(name) {
    network::get.edge.attribute(graph, name, deleted.edges.omit = TRUE, null.na = TRUE)
  }
  attributes <- sapply(network::list.edge.attributes(graph), values, simplify = FALSE)
  size <- network::network.size(graph)
  first_side <- network::get.network.attribute(graph, "bipartite")
  network <- list(
    form = "edges",
    size = size,
    names = as_names(network::network.vertex.names(graph)),
    from = as.integer(ends[, 1]),
    to = as.integer(ends[, 2]),
    directed = network::is.directed(graph),
    sides = if (is.numeric(first_side)) as.raw(seq_len(size) > first_side)
  )
  with_weights(network, weights, attributes, options)
}
