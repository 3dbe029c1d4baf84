\name{modsdp-layers}
\alias{modsdp-layers}
\alias{as.matrix.modsdp_communities}
\title{Networks in Layers}
\description{
A network in layers gets the multilayer modularity of Mucha and others. Its partition is one of
state nodes: a node in one layer, named \code{node@layer}. Option \code{coupling} (1) joins all of a
node's states, or with \code{temporal = TRUE} those in adjacent layers.
}
\usage{
\method{as.matrix}{modsdp_communities}(x, ...)
}
\arguments{
  \item{x}{A result in layers.}
  \item{...}{Not used.}
}
\details{
\describe{
\item{A list}{One \link[=modsdp-graphs]{graph} for each layer, with all its nodes. They are matched by
  name, and layers without names for their nodes must have one shape.}
\item{A three-way array}{The layers lie along the one axis that leaves square matrices. If that is
  not clear, and always for webs, \code{layer} gives the axis by its number or name.}
\item{A data frame, a file or a graph}{\code{layer} names the column or the attribute of the edges. A
  node is in the layers where it has an edge, or with \code{fill_layers = TRUE} in all.}
}
Layers come in numeric or date order where their names have one, and else in the order of the list,
of a factor's levels, or of the rows.

A partition is a result, a data frame with \code{node}, \code{layer} and \code{community}, a matrix
of nodes by layers, or a label for each state. A partition of the nodes holds in all layers.

In \code{fixed} and \code{constraints}, a node stands for all its states, and a pair of nodes counts in
each layer that has both. A constraint may also have five columns: node, layer, node, layer and the word.
}
\value{
\code{as.matrix} gives the communities as nodes by layers, with \code{NA} where a node is absent, and
\code{as.data.frame} gives node, layer and community. A result in layers has two more fields:
\item{states}{Each state's node and layer, as factors.}
\item{flexibility}{For each node, the share of its couplings across which it changes community, or
  \code{NA} if it has none. The result of \code{\link{modsdp_verify}} lacks it.}
}
\references{
P. J. Mucha, T. Richardson, K. Macon, M. A. Porter and J.-P. Onnela (2010), Science 328.
}
\examples{
triangles <- function(nodes) data.frame(from = nodes, to = nodes[c(2, 3, 1, 5, 6, 4)])
days <- lapply(list(letters[1:6], letters[1:6], letters[c(1, 2, 6, 4, 5, 3)]), triangles)
best <- cluster_modsdp(days, temporal = TRUE, coupling = 0.5)
as.matrix(best)
best$flexibility
plot(best, kind = "layers")
}
