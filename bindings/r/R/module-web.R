# Partitions to and from the class moduleWeb, of the package bipartite.
#
# Its slot `modules` has a row for each module: the depth, whether it is the last at that depth,
# and then for each row and each column of `originalWeb` its number if it is a member, or else 0.

modsdp_module_web <- function(web, membership, ...) {
  if (!requireNamespace("bipartite", quietly = TRUE)) {
    fail("a moduleWeb needs the package bipartite")
  }
  web <- if (is.data.frame(web) || inherits(web, "Matrix")) as.matrix(web) else web
  if (!is.matrix(web) || !is.numeric(web)) {
    fail("`web` must be a numeric matrix, with one side in its rows and the other in its columns")
  }
  web <- matrix(web, nrow(web), dimnames = dimnames(web))
  options <- utils::modifyList(collect_options(...), list(two_mode = TRUE))
  network <- as_network(web, NULL, options)
  labels <- as_membership(membership, network)
  value <- do.call(modsdp_score, c(list(web, as.vector(labels)), options))
  is_row <- network$sides == 0
  if (is.null(rownames(web))) rownames(web) <- network$names[is_row]
  if (is.null(colnames(web))) colnames(web) <- network$names[!is_row]
  # As in computeModules, species without interactions are left out.
  kept <- list(rowSums(web) > 0, colSums(web) > 0)
  web <- web[kept[[1]], kept[[2]], drop = FALSE]
  rows <- labels[is_row][kept[[1]]]
  columns <- labels[!is_row][kept[[2]]]
  if (!setequal(rows, columns)) {
    fail("each module of a moduleWeb needs species of both sides, and one of these has only one")
  }
  modules <- sort(unique(rows))
  members <- rbind(TRUE, outer(modules, c(rows, columns), "=="))
  methods::new(
    methods::getClass("moduleWeb", where = asNamespace("bipartite")),
    originalWeb = web, moduleWeb = web[order(rows), order(columns), drop = FALSE],
    orderA = order(rows), orderB = order(columns), likelihood = value,
    modules = cbind(
      c(0, rep(1, length(modules))), c(1, modules == max(modules)), members * col(members)
    )
  )
}

# The outermost modules. Each species that the moduleWeb left out is a community of its own.
module_web_labels <- function(object, network) {
  web <- object@originalWeb
  depths <- object@modules[, 1]
  members <- object@modules[depths == min(1, max(depths)), -(1:2), drop = FALSE] > 0
  labels <- apply(members, 2, which.max)
  names <- as_names(unlist(dimnames(web), use.names = FALSE))
  if (length(names) != length(labels) || anyDuplicated(names) || !all(names %in% network$names)) {
    return(labels_of_unnamed_web(labels, web, network))
  }
  edges <- graph_data(network)
  isolated <- setdiff(network$names[-c(edges$from, edges$to)], names)
  structure(c(labels, nrow(members) + seq_along(isolated)), names = c(names, isolated))
}

# Positions serve only where the names were made up, and the web has lost no row or column.
labels_of_unnamed_web <- function(labels, web, network) {
  is_whole <- identical(dim(web), tabulate(as.integer(network[["sides"]]) + 1, 2))
  if (is.null(network[["unnamed_shape"]]) || !is_whole) {
    fail(
      "the moduleWeb's species are not those of the graph; give the web with two_mode = TRUE, ",
      "and with distinct names for its rows and columns"
    )
  }
  unname(labels)
}
