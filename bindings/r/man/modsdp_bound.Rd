\name{modsdp_bound}
\alias{modsdp_bound}
\alias{modsdp_round}
\alias{modsdp_dual_bound}
\alias{print.modsdp_bound}
\title{One Relaxation and Its Rounding}
\description{
\code{modsdp_bound} solves one semidefinite relaxation, which bounds the modularity of every
partition. \code{modsdp_round} rounds its solution to a partition. \code{modsdp_dual_bound} gives the
bound that a dual matrix of your own proves.
}
\usage{
modsdp_bound(graph, weights = NULL, ..., progress = NULL)
modsdp_round(bound, ..., progress = NULL)
modsdp_dual_bound(graph, y, weights = NULL, ...)
}
\arguments{
  \item{graph}{An igraph graph, a dense or sparse adjacency matrix, a data frame of edges, a file's
    path, or a result of \code{\link{modsdp_read}}. See \link{modsdp-graphs}.}
  \item{weights}{\code{NULL} for the graph's own weights, \code{NA} for none, one number for each
    edge, or the name of an edge attribute or column.}
  \item{...}{Options by name, such as \code{max_communities} and \code{relaxation} for the bound, or
    \code{local_search} for rounding.
    See \code{\link{modsdp_options}}.}
  \item{progress}{A function of the seconds, the modularity and the upper bound so far. It is called
    about 20 times a second, and stops the work by returning \code{TRUE}.}
  \item{bound}{A result of \code{modsdp_bound}, which sets the objective and the cap.}
  \item{y}{The matrix Y of the paper's Theorem 4. With the cap p and the objective's matrix B, it
    qualifies if no entry off its diagonal is positive and Y - B (p - 1) / p is positive
    semidefinite.}
}
\details{
The bound comes from a dual-feasible point, so it holds after a time limit or an interrupt too.

A bound that was saved, or sent from another process, keeps all its fields. To round it,
\code{modsdp_round} first solves the relaxation again, with the same graph, options and seed.
That takes as long as it did before, whatever \code{time_limit} is.
}
\value{
\code{modsdp_bound} returns a list of the class \code{modsdp_bound}:
\item{upper_bound}{No partition within \code{max_communities} has a higher modularity.}
\item{status}{\code{"converged"}, or why it stopped short.}
\item{matrix}{The solution X. For a partition it is 1 within a community, and -1 / (p - 1) between
  two.}
\item{factor, rank}{F with X = F F', which has a row for each node, and its number of columns.}
\item{dual}{The dual matrix Y.}
\item{notes}{What was decided on your behalf in reading the graph, a sentence each.}
\item{max_communities}{The cap p, or the number of nodes.}
\item{primal_value}{The relaxation's objective at X, which is no bound.}
\item{primal_residual, dual_residual}{The largest violations of a constraint.}
\item{iterations, seconds}{The work done.}
\item{certificate}{The proof, as a raw vector.}

\code{modsdp_round} returns a result as from \code{\link{cluster_modsdp}}. Its status is the bound's,
unless the partition is optimal or rounding was cut short.

\code{modsdp_dual_bound} returns one number. If \code{y} does not qualify, an error of the class
\code{modsdp_rejected} gives the reason.
}
\references{
R. Hildebrand (2008). Identification of community structure in networks with convex optimization.
HAL hal-00286959.
}
\seealso{
\code{\link{plot.modsdp_bound}}
}
\examples{
karate <- system.file("extdata", "karate.txt", package = "modsdp")
bound <- modsdp_bound(karate, max_communities = 4)
bound
modsdp_round(bound)
modsdp_dual_bound(karate, bound$dual, max_communities = 4)
}
