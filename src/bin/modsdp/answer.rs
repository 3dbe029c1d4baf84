//! What a command that searches has found, as a file, a summary and JSON.

use std::path::Path;

use modsdp::{Comparison, Description, Graph, Margins, Options, Profile, Score, Significance};
use modsdp::{Solution, Status, words};

use crate::json_writer::Object;
use crate::report::{Report, Rounded, number};
use crate::spelling::with_flags;
use crate::{json, summary};

pub enum Answer {
    Solved(Solution),
    Rounded(Rounded),
    Profile(Profile),
    Margins(Margins),
    Significance(Significance),
    Description(Description),
}

impl Answer {
    pub fn solution(&self) -> Option<&Solution> {
        match self {
            Self::Solved(solution) => Some(solution),
            Self::Rounded(rounded) => Some(&rounded.solution),
            Self::Profile(profile) => Some(&profile.solution),
            Self::Margins(margins) => Some(&margins.solution),
            Self::Significance(significance) => Some(&significance.solution),
            Self::Description(_) => None,
        }
    }

    pub fn partition(&self) -> &Score {
        match (self, self.solution()) {
            (Self::Description(description), _) => &description.score,
            (_, solution) => &solution.expect("only a description has none").best,
        }
    }

    fn report<'a>(&'a self, options: &'a Options) -> Report<'a> {
        match (self, self.solution()) {
            (Self::Rounded(rounded), _) => Report::rounded(rounded, options),
            (Self::Description(found), _) => Report::scored(&found.score, options, found.seconds),
            (_, solution) => {
                Report::solved(solution.expect("only a description has none"), options)
            }
        }
    }

    pub fn write(&self, graph: &Graph, path: &Path) -> modsdp::Result<()> {
        match self {
            Self::Profile(profile) => profile.write(graph, path),
            Self::Margins(margins) => margins.write(graph, path),
            Self::Description(description) => description.write(graph, path),
            _ => graph.write_partition(path, &self.partition().membership),
        }
    }

    /// `differences` are those from the user's start.
    pub fn summary(
        &self,
        graph: &Graph,
        options: &Options,
        differences: Option<&Comparison>,
    ) -> String {
        let further = match self {
            Self::Profile(profile) => return words::profile(profile, with_flags),
            Self::Margins(margins) => Some(words::margins(margins, graph, options)),
            Self::Significance(significance) => Some(words::significance(significance)),
            Self::Description(description) => Some(words::description(description, graph)),
            Self::Solved(_) | Self::Rounded(_) => None,
        };
        let differences = differences.map(|comparison| words::comparison(comparison, graph));
        let first = summary::single(graph, &self.report(options));
        Vec::from_iter([first].into_iter().chain(differences).chain(further)).join("\n")
    }

    pub fn json(
        &self,
        object: &mut Object,
        graph: &Graph,
        options: &Options,
        differences: Option<&Comparison>,
    ) {
        let mut report = self.report(options);
        let status = match self {
            Self::Profile(profile) => return json::profile(object, graph, profile, &report),
            Self::Margins(margins) => Some(margins.status),
            Self::Significance(significance) => Some(significance.status),
            _ => None,
        };
        if let Some((proved, status)) = report.proved.as_mut().zip(status) {
            (proved.ending, proved.optimal) = (Some(status), status == Status::Optimal);
        }
        json::single(object, graph, &report);
        differences.inspect(|comparison| json::differences(object, graph, comparison));
        match self {
            Self::Margins(margins) => {
                json::margins(object, graph, margins, number(options, "within"))
            }
            Self::Significance(significance) => json::significance(object, significance),
            Self::Description(description) => json::description(object, graph, description),
            _ => {}
        }
    }
}
