\name{modsdp-graphs}
\alias{modsdp-graphs}
\title{Graphs That modsdp Takes}
\description{
Every function that has an argument \code{graph} takes each of these kinds. Repeated edges add up,
an undirected loop counts twice in its node's strength, and isolated nodes are kept. A graph without
any edge has no modularity, and is an error. Negative weights need \code{signed = TRUE}.
}
\details{
\describe{
\item{An igraph graph}{The edge attribute \code{weight}, or else \code{value}, in any letter case, and
  the vertex attribute \code{name} are used. A note lists the numeric attributes that were ignored.
  A directed graph gets the directed objective, unless \code{undirected = TRUE}. With
  \code{bipartite = TRUE}, the vertex attribute \code{type} gives the sides.}
\item{A network}{An object of statnet's package network, with its weights found in the same way, its
  vertex names and its two sides.}
\item{A matrix}{A numeric or logical matrix or table, from base R or the package Matrix. Entry
  \code{[i, j]} weighs the edge from i to j, and a diagonal entry is a loop. It must be symmetric,
  unless \code{directed}, \code{undirected}, \code{simple} or \code{bipartite} is \code{TRUE}. Its row
  names, or else its column names, name the nodes. With \code{objective_matrix = TRUE} it is the
  objective itself. The diagonal of a Seurat \code{Graph} is ignored, unless \code{ignore_loops = FALSE}.}
\item{A web}{With \code{two_mode = TRUE}, a matrix's rows and columns are two sides of nodes.
  \code{bipartite = TRUE} is enough if it is not square, or has different names on its two sides.}
\item{A data frame}{It is read as the same table in a file would be: as edges or as a matrix, and the
  result's notes say which columns were taken. \code{source}, \code{target} and \code{weights} choose
  them. Edges are undirected unless \code{directed = TRUE}, and their ends are names, even if they are
  numbers. Nodes come in igraph's order: as they appear in the first column and then the second. Two
  factors with unused levels give the order of their levels. A matrix of two columns, as from
  \code{as_edgelist}, is read as a data frame.}
\item{Layers}{A list of graphs, a three-way array, or edges with \code{layer}: see \link{modsdp-layers}.}
\item{A file}{A path, or a result of \code{\link{modsdp_read}}. Nodes come in the file's order.}
}
}
\source{
The examples' file \file{karate.txt} is from W. W. Zachary (1977), An information flow model for
conflict and fission in small groups, Journal of Anthropological Research 33, 452--473.
}
\examples{
edges <- data.frame(from = c("a", "b", "c"), to = c("b", "c", "d"), weight = c(3, 1, 3))
cluster_modsdp(edges)

cluster_modsdp(cor(mtcars), signed = TRUE, ignore_loops = TRUE)
}
