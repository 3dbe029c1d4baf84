\name{modsdp_describe}
\alias{modsdp_describe}
\alias{print.modsdp_description}
\alias{as.data.frame.modsdp_description}
\title{Describe a Partition}
\description{
Gives each node's role in any partition, and each community's weights.
}
\usage{
modsdp_describe(graph, membership, weights = NULL, ..., progress = NULL)
}
\arguments{
  \item{graph, membership, weights}{As in \code{\link{modsdp_judge}}.}
  \item{...}{Options, with the objective that the partition was made for. A result of this package
    brings its own \code{resolution}.}
  \item{progress}{A function of the share that is done. Returning \code{TRUE} stops the call.}
}
\details{
The confidence is an estimate, and no proof or probability. It is mostly the share of 20 quick
searches in which a node stays with its community.

With \code{bipartite = TRUE}, \code{z} compares a node with the members on its own side. With
\code{simple = TRUE} too, \code{participation} and \code{z} count links, as \code{czvalues} in the
package bipartite does by default. Where that gives \code{NA}, \code{z} is 0.
}
\value{
A list with the partition's \code{modularity}, and these. The tables keep the partition's own labels.
\item{roles}{A data frame, which \code{as.data.frame} gives too. For each node it has \code{community};
  \code{confidence}, from 0 to 1; \code{second}, the best other community that it has an edge to;
  the \code{participation} coefficient; and \code{z}, the standard score of its strength inside its
  community.}
\item{communities}{A data frame with \code{size}, \code{inner_weight}, \code{outer_weight}, and the
  community's \code{modularity} and its \code{share} of the whole.}
\item{runs, status}{The number of searches, and \code{"scored"} or why there were fewer than 20.}
\item{objective, resolution, notes}{As in \code{\link{cluster_modsdp}}.}
}
\examples{
karate <- system.file("extdata", "karate.txt", package = "modsdp")
modsdp_describe(karate, cluster_modsdp(karate))
}
