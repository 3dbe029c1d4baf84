\name{modsdp_profile}
\alias{modsdp_profile}
\alias{modsdp_margins}
\alias{modsdp_rival}
\alias{modsdp_significance}
\alias{print.modsdp_answer}
\alias{plot.modsdp_profile}
\alias{plot.modsdp_margins}
\alias{plot.modsdp_significance}
\alias{as.data.frame.modsdp_profile}
\alias{as.data.frame.modsdp_margins}
\alias{as.data.frame.modsdp_significance}
\title{Resolution Profiles, Margins and Significance}
\description{
\code{modsdp_profile} finds every best partition for a range of resolutions.
\code{modsdp_margins} finds what it costs to part each node from its community's anchor, or to join
two communities. \code{modsdp_significance} tests the best partition against null graphs.
At the time limit or an interrupt, every figure has both bounds.
}
\usage{
modsdp_profile(graph, from = NULL, to = NULL, weights = NULL, ...,
               resolutions = NULL, progress = NULL, constraints = NULL,
               fixed = NULL)
modsdp_margins(graph, weights = NULL, ..., start = NULL, progress = NULL)
modsdp_rival(margins, row = which.min(margins$margins$upper))
modsdp_significance(graph, weights = NULL, ..., start = NULL,
                    null_graphs = NULL, progress = NULL)

\method{plot}{modsdp_profile}(x, ...)
\method{plot}{modsdp_margins}(x, y, ..., loss = 0.01 * abs(x$result$modularity))
\method{plot}{modsdp_significance}(x, ...)
}
\arguments{
\item{graph, weights, start, constraints, fixed}{As in \code{\link{cluster_modsdp}}.}
\item{from, to}{The lowest and the highest resolution. By default they are 0.1 and 4, which with
\code{cpm} is times the mean weight of a pair of nodes.}
\item{resolutions}{Two or more resolutions to solve at, in place of a range.}
\item{null_graphs}{A list of your own null graphs, which are read as \code{graph} is. They have its
nodes, by name or else by position.}
\item{...}{Options, as in \code{\link{cluster_modsdp}}. \code{within} ends the work on a margin once
it is above that loss, and \code{samples} (999) is the number of null graphs. \code{null} is their model:
\code{"degrees"}, \code{"shuffle"} for those with the weights shuffled, or \code{"totals"} for a web's
row and column totals. By default it suits the graph. For \code{plot},
graphical parameters.}
\item{progress}{A function of the share that is done. Returning \code{TRUE} stops the call.}
\item{margins, row}{A result of \code{modsdp_margins}, and a row of its \code{margins}; by default
the runner-up's.}
\item{x, y}{An answer, and its graph, which one in layers does not need.}
\item{loss}{Nodes whose margin is shown to be below this are drawn pale.}
}
\value{
A list with \code{status}, which is \code{"optimal"} if all is proved, and \code{result}, the best
partition (for a profile, at \code{from}). \code{\link{modsdp_verify}} checks the whole answer.
\code{as.data.frame} gives a row for each piece, node or null graph.

A profile has \code{pieces}; \code{membership}, with a column for each piece; and \code{shortfall},
the most by which any partition beats its piece's. Its \code{plateaus} are runs of nearly equal pieces,
the widest on a log scale first. They are advice and no proof: each has \code{from}, \code{to}, the
\code{piece} that stands for it with its \code{resolution} and \code{communities}, and
\code{stands_out} if it spans a factor of 2. \code{points} has a row for each of \code{resolutions}.

Margins have \code{margins}, with \code{lower} and \code{upper} bounds for each node but the anchors
and then for each join; \code{runner_up}; and \code{unique}. \code{modsdp_rival} returns the
membership that shows a row's \code{upper}.

A significance has \code{p_value}, which is valid whatever the status; \code{least_p_value}, the
least that further solving could give; \code{below}, the number of null graphs that are proved
worse; and their bounds in \code{nulls}. \code{null_model} names their model. The \code{estimates} are
not proved: \code{mean}, \code{standard_deviation} and \code{z_score} from the best partitions found for
\code{searched} null graphs, and \code{seconds_to_finish}.
}
\examples{
karate <- system.file("extdata", "karate.txt", package = "modsdp")
plot(modsdp_profile(karate, 0.25, 2))
plot(modsdp_margins(karate), karate)
modsdp_significance(karate, samples = 19)$p_value
}
