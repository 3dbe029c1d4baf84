\name{modsdp_module_web}
\alias{modsdp_module_web}
\title{A Partition for the Package bipartite}
\description{
Makes a \code{moduleWeb}, which \code{czvalues}, \code{plotModuleWeb} and
\code{listModuleInformation} take. It needs the package bipartite.

In the other direction, a result of \code{computeModules} is a partition wherever this package takes
one. Of nested modules, the outermost count.
}
\usage{
modsdp_module_web(web, membership, ...)
}
\arguments{
  \item{web}{A matrix or a data frame, with one side in its rows and the other in its columns.}
  \item{membership}{A partition of both sides, as in \code{\link{modsdp_judge}}. Each module needs
    species of both sides.}
  \item{...}{Options of the objective, such as \code{resolution}.}
}
\value{
A \code{moduleWeb}, whose \code{likelihood} is Barber's modularity. Species without interactions are
left out.
}
\examples{
if (requireNamespace("bipartite", quietly = TRUE)) {
  web <- bipartite::Safariland
  modules <- modsdp_module_web(web, cluster_modsdp(web, bipartite = TRUE))
  bipartite::czvalues(modules)
}
}
