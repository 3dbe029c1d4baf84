\name{cluster_modsdp}
\alias{cluster_modsdp}
\alias{print.modsdp_communities}
\alias{summary.modsdp_communities}
\alias{[.modsdp_communities}
\alias{[[.modsdp_communities}
\alias{as.data.frame.modsdp_communities}
\alias{modsdp}
\alias{modsdp-package}
\title{The Partition with the Highest Modularity}
\description{
Finds the best partition of a network, and proves an upper bound on the modularity of every
partition. It takes the arguments of \code{igraph::cluster_optimal}, and igraph's functions for
\code{communities} objects accept its result.
}
\usage{
cluster_modsdp(graph, weights = NULL, ..., start = NULL, progress = NULL,
  constraints = NULL, fixed = NULL, resume = NULL, certificate = NULL,
  output = NULL, cluster = NULL)

\method{as.data.frame}{modsdp_communities}(x, ...)
}
\arguments{
  \item{graph}{An igraph graph, a dense or sparse adjacency matrix, a data frame of edges, a file's
    path, or a result of \code{\link{modsdp_read}}. See \link{modsdp-graphs}.}
  \item{weights}{\code{NULL} for the graph's own weights, \code{NA} for none, one number for each
    edge, or the name of an edge attribute or column.}
  \item{...}{Options by name, such as \code{time_limit}, \code{max_communities} or \code{resolution}.
    See \code{\link{modsdp_options}}.}
  \item{start}{A partition to begin from, as in \code{\link{modsdp_judge}}.}
  \item{constraints}{A data frame with the columns: node, node, and \code{"together"} or
    \code{"apart"}; or a file's path. Text names a node, and so does a number in a
    table of numbered nodes. Any other number is a position. Constraints
    that no partition meets are an error of the class \code{modsdp_infeasible}.}
  \item{fixed}{A partition of some of the nodes, which the result keeps: a list of groups, a vector
    of communities that is named by node or has \code{NA} for the free nodes, or a file's path.}
  \item{progress}{A function of the seconds, the modularity and the upper bound so far. It is called
    about 20 times a second, and stops the work by returning \code{TRUE}.}
  \item{resume}{An earlier result, its \code{certificate}, or a certificate's path. It is verified,
    and the solve goes on from it. One for another problem is an error of the class
    \code{modsdp_rejected}.}
  \item{certificate, output}{Paths for the proof and the partition, which are written at the end and
    every \code{checkpoint} seconds. The partition is numbered as the command writes it, from 0 in a
    table. A write that fails after the work has begun does not lose the result.}
  \item{cluster}{A cluster of sockets from \code{parallel::makeCluster}, over which the proof is
    spread in rounds. Its nodes need the package, but none of your files. A node that fails costs
    only its share, and gives a warning. A stop waits for the end of the round.}
  \item{x}{A result of \code{cluster_modsdp}.}
}
\details{
It stops at a proof, at option \code{gap}, or at option \code{time_limit}, which is 60 seconds by
default. The bound holds in each case, and \code{status} says which it was.

\code{gap = Inf} ends after the first search, with a loose bound. Option \code{communities} chooses the
resolution at which the best partition has that many, and the result's \code{resolution} tells it.

At an interactive prompt, a long solve without \code{progress} shows both bounds on one line.
\code{verbose = TRUE} gives the solver's log as messages instead, and \code{FALSE} gives neither.

Unless option \code{seed} is given, the seed is drawn from R's generator, so \code{\link{set.seed}}
governs it. The same seed and number of threads give the same result, unless a time limit cuts in.
}
\value{
A list of the classes \code{modsdp_communities} and \code{communities}. It is plain data, which can
be saved or sent to another process. \code{as.data.frame} gives each node's community.
\code{result[["modularity"]]} is a field, and with igraph \code{result[[1]]} is a community.
\item{membership}{Each node's community, numbered from 1 in the order of their first nodes.}
\item{modularity}{The partition's value under the objective.}
\item{upper_bound}{No partition within \code{max_communities} has a higher value.}
\item{gap}{\code{(upper_bound - modularity) / abs(modularity)}, and 0 if optimal.}
\item{status}{\code{"optimal"} if the two bounds are within 1e-9. Otherwise why it stopped:
  \code{"gap_reached"}, \code{"time_limit"}, \code{"interrupted"}, \code{"memory_limit"},
  \code{"stalled"}, or with option \code{part}, \code{"part_done"}.}
\item{exact}{Whether the partition is optimal exactly, and not just to within 1e-9.}
\item{objective, resolution, max_communities}{The problem that was solved.}
\item{notes}{What was decided on your behalf, a sentence each.}
\item{constrained}{Whether only partitions that meet constraints count.}
\item{history}{A data frame of both bounds, at each moment when one of them moved.}
\item{certificate}{The proof as a raw vector, or \code{NULL} if \code{keep_certificate = FALSE}.}
\item{differences}{With a start, what differs from it: see \code{\link{modsdp_judge}}.}
\item{states, flexibility}{For a network in layers: see \link{modsdp-layers}.}
\item{start_modularity}{The value of \code{start}, or \code{NA}.}
\item{seconds, subproblems, draws}{The work done.}
\item{names, vcount, edges}{The nodes' names, if any, and the numbers of nodes and distinct edges.}
\item{algorithm}{\code{"modsdp"}.}
}
\seealso{
\code{\link{modsdp_judge}}, \code{\link{modsdp_range}}, \code{\link{modsdp_bound}}, \code{\link{modsdp_verify}}, \code{\link{modsdp_merge}}, \code{\link{plot.modsdp_communities}}, \code{\link{modsdp-conditions}}
}
\examples{
karate <- system.file("extdata", "karate.txt", package = "modsdp")
best <- cluster_modsdp(karate)
best
cluster_modsdp(karate, max_communities = 2)$modularity

if (requireNamespace("igraph", quietly = TRUE)) {
  ring <- igraph::make_ring(9)
  igraph::sizes(cluster_modsdp(ring))
}
}
