\name{modsdp_merge}
\alias{modsdp_merge}
\title{Join the Parts of a Proof}
\description{
With \code{resume} and \code{part = "I/N"}, \code{\link{cluster_modsdp}} works on the I-th of N shares
of a proof's open subproblems. \code{modsdp_merge} checks such parts, and joins them into one
certificate. Their order and repeats do not matter, and a missing part leaves its subproblems open.
}
\usage{
modsdp_merge(graph, parts, weights = NULL, ...)
}
\arguments{
  \item{graph, weights}{As for \code{\link{cluster_modsdp}}.}
  \item{parts}{A list of results, their certificates or paths, or a vector of paths.}
  \item{...}{Options for reading the graph's file, and \code{threads}. The certificates name the
    objective and the cap.}
}
\value{
A result as from \code{\link{modsdp_verify}}, with the best partition and the merged
\code{certificate}.
}
\examples{
karate <- system.file("extdata", "karate.txt", package = "modsdp")
begun <- cluster_modsdp(karate, cuts = FALSE, gap = 0.02)
parts <- lapply(c("1/2", "2/2"), function(part) cluster_modsdp(karate, resume = begun, part = part))
modsdp_merge(karate, parts)$status
}
