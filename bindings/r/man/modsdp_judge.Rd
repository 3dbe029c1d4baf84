\name{modsdp_judge}
\alias{modsdp_judge}
\alias{modsdp_score}
\title{Score and Judge a Partition}
\description{
\code{modsdp_score} gives a partition's modularity. \code{modsdp_judge} also finds how much any
other partition could gain on it, and a better one if it can.
}
\usage{
modsdp_judge(graph, membership, weights = NULL, ..., progress = NULL)
modsdp_score(graph, membership, weights = NULL, ...)
}
\arguments{
  \item{graph}{An igraph graph, a dense or sparse adjacency matrix, a data frame of edges, a file's
    path, or a result of \code{\link{modsdp_read}}. See \link{modsdp-graphs}.}
  \item{membership}{A partition: a \code{communities} object, one label for each node, a list
    with the nodes of each community, a data frame, or a \code{moduleWeb} of the package bipartite.
    Labels that have names are matched to the graph's names.}
  \item{weights}{\code{NULL} for the graph's own weights, \code{NA} for none, one number for each
    edge, or the name of an edge attribute or column.}
  \item{...}{Options by name, such as \code{resolution} or \code{time_limit}.
    See \code{\link{modsdp_options}}.}
  \item{progress}{A function of the seconds, the modularity and the upper bound so far. It is called
    about 20 times a second, and stops the work by returning \code{TRUE}.}
}
\value{
\code{modsdp_score} returns one number.

\code{modsdp_judge} returns a result as from \code{\link{cluster_modsdp}}, whose partition is never
worse than yours. Its \code{start_modularity} is your partition's value, so no partition gains more
than \code{upper_bound - start_modularity}.

Its \code{differences} has \code{matches} and \code{moved}. Each community of either partition is
matched with the one of the other that it shares most nodes with: a row of your label \code{start},
the result's \code{best}, and the \code{size} of the overlap. A community with several matches splits,
or is a join. \code{moved} lists the nodes that are in no match.
}
\seealso{
\code{\link{modsdp_describe}}, \code{\link{modsdp_read_partition}}
}
\examples{
karate <- system.file("extdata", "karate.txt", package = "modsdp")
halves <- list(as.character(1:17), as.character(18:34))
modsdp_score(karate, halves)
modsdp_judge(karate, halves)
}
