\name{plot.modsdp_communities}
\alias{plot.modsdp_communities}
\alias{plot.modsdp_range}
\alias{plot.modsdp_bound}
\title{Pictures of a Result}
\description{
\tabular{ll}{
\code{plot(result, graph)} \tab The network, with its communities apart and in colour. \cr
\code{plot(result, graph, kind = "web")} \tab One side by the other, with numbered modules on the diagonal. \cr
\code{plot(result, graph, kind = "matrix")} \tab The weights or correlations, ordered by community. \cr
\code{plot(result, kind = "layers")} \tab Nodes against layers, coloured by community. \cr
\code{plot(result)} \tab The gap between the two bounds over time, on a log scale. \cr
\code{plot(range)} \tab Both bounds for each cap on the number of communities. \cr
\code{plot(bound)} \tab The relaxation's matrix, ordered by community.
}
}
\usage{
\method{plot}{modsdp_communities}(x, y, ...,
     kind = c("network", "web", "matrix", "layers"))

\method{plot}{modsdp_range}(x, ...)

\method{plot}{modsdp_bound}(x, y = modsdp_round(x), ...)
}
\arguments{
  \item{x}{A result of \code{\link{cluster_modsdp}}, \code{\link{modsdp_range}} or
    \code{\link{modsdp_bound}}.}
  \item{y}{For a result, its graph. For a bound, the partition that orders the matrix.}
  \item{...}{Passed to \code{\link{plot.default}}, or for a matrix to \code{\link{image}}.}
  \item{kind}{Which of the pictures above to draw. A network in layers is always drawn as
    \code{"layers"}.}
}
\details{
Only the matrix shows negative edges. Under the bipartite objective, a network has circles for the
first side and squares for the second. Up to 120 nodes, rows or columns are named, and a node's name that
finds no free place is left out.

In a web, the strongest nodes of a module come first, and darker cells weigh more. In the
relaxation's matrix, a pale row within a block is a node in doubt.

Against layers, nodes come by the community that they are in most often, whose number stands at the
right. Those that never leave it are first, and the others follow by where they go and when.

igraph itself draws an igraph graph that has a \code{layout}, or nodes with \code{x}, \code{color},
\code{shape} or \code{size}, or that comes with any argument but \code{main} and \code{sub}.
}
\value{
\code{x}, invisibly.
}
\examples{
karate <- system.file("extdata", "karate.txt", package = "modsdp")
best <- cluster_modsdp(karate)
plot(best, karate)
plot(best)
plot(modsdp_range(karate, 2, 5))
plot(modsdp_bound(karate, max_communities = 4), best)

visits <- data.frame(from = c("rose", "rose", "sage", "sage"), to = c("bee", "fly", "fly", "moth"))
plot(cluster_modsdp(visits), visits, kind = "web")

cars <- cor(mtcars)
plot(cluster_modsdp(cars, signed = TRUE, ignore_loops = TRUE), cars, kind = "matrix")
}
