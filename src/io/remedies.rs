//! The options that a refusal offers. Each is tried first, and offered with the graph that it gives.

use std::collections::VecDeque;

use super::text::{counted, quote};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::Graph;
use crate::message::option;
use crate::options::Options;

/// Each trial reads the whole input again.
const MOST_TRIALS: usize = 24;
/// A longer list would not be read.
const MOST_OFFERS: usize = 12;

/// Options under which an input that was refused may be read.
#[derive(Clone)]
pub(super) struct Remedy {
    /// What must be so for the graph to be the user's, such as "if each row is an edge", or "".
    pub premise: &'static str,
    /// Names and values. A switch has the value "".
    pub settings: Vec<(&'static str, String)>,
}

/// A graph, or an error with the remedies that are worth a trial.
pub(super) type Attempt = std::result::Result<Graph, (Error, Vec<Remedy>)>;

/// The graph that `read` gives, or its error with the remedies that work. A remedy that leads to
/// another refusal is joined with that one's remedies.
pub(super) fn read_or_advise(
    options: &Options,
    mut read: impl FnMut(&Options) -> Attempt,
) -> Result<Graph> {
    let (error, mut untried) = match read(options) {
        Ok(graph) => return Ok(graph),
        Err((error, remedies)) => (error, VecDeque::from(remedies)),
    };
    let (mut offers, mut obstacles) = (Vec::new(), Vec::new());
    for _ in 0..MOST_TRIALS {
        let Some(remedy) = untried.pop_front().filter(|_| offers.len() < MOST_OFFERS) else {
            break;
        };
        match read(&remedy.applied_to(options)?) {
            Ok(graph) => offers.push(format!("{}: {}", remedy.wording(), outcome(&graph))),
            Err((failure, _)) if failure.kind() == ErrorKind::Interrupted => return Err(failure),
            Err((failure, further)) => {
                untried.extend(further.iter().filter_map(|next| remedy.joined(next)));
                // The offers that follow make sense only beside what stands in their way.
                if !further.is_empty() && remedy.settings == [("format", "matrix".into())] {
                    offers.push(format!("as a matrix, {}", failure.message().marked()));
                }
                // What fails in another format says nothing about the input.
                obstacles.extend((!remedy.sets("format")).then(|| failure.message().marked()));
            }
        }
    }
    obstacles.dedup();
    if let ([], [obstacle]) = (&offers[..], &obstacles[..])
        && *obstacle != error.message().marked()
    {
        offers.push(format!("besides, {obstacle}"));
    }
    Err(error.reworded(|cause| [&[cause.into()], &offers[..]].concat().join("; ")))
}

impl Remedy {
    fn sets(&self, name: &str) -> bool {
        self.settings.iter().any(|setting| setting.0 == name)
    }

    fn applied_to(&self, options: &Options) -> Result<Options> {
        let mut changed = options.clone();
        for (name, value) in &self.settings {
            changed.set(name, if value.is_empty() { "true" } else { value })?;
        }
        Ok(changed)
    }

    /// Both remedies, unless the next one would take this one back.
    fn joined(&self, next: &Self) -> Option<Self> {
        let mut joined = self.clone();
        for setting in next.settings.iter().filter(|s| !self.settings.contains(s)) {
            if self.sets(setting.0) {
                return None;
            }
            joined.settings.push(setting.clone());
        }
        if self.premise.is_empty() {
            joined.premise = next.premise;
        }
        (joined.settings.len() > self.settings.len()).then_some(joined)
    }

    fn wording(&self) -> String {
        let settings = self.settings.iter().map(|(name, value)| {
            let name = option(name).bare();
            match value.as_str() {
                "" => name,
                word if word.chars().all(|c| c.is_ascii_alphanumeric()) => name.to(word),
                words => name.named(words),
            }
            .to_string()
        });
        let settings = settings.collect::<Vec<_>>().join(" ");
        match self.premise {
            "" => format!("with {settings}"),
            premise => format!("{premise}, with {settings}"),
        }
    }
}

/// Enough of a graph for its owner to know it.
fn outcome(graph: &Graph) -> String {
    let nodes = match graph
        .layers()
        .map(|layers| counted(layers.names().len(), "layer"))
    {
        Some(layers) => format!("{} in {layers}", counted(graph.node_count(), "state node")),
        None => counted(graph.node_count(), "node"),
    };
    let counts = format!("{nodes}, {}", counted(graph.edges().len(), "edge"));
    let Some((source, target, weight)) = graph.edges().next() else {
        return counts;
    };
    let [source, target] = [source, target].map(|node| quote(&graph.name(node as usize)));
    let weight = match graph.edges().all(|edge| edge.2 == 1.0) {
        true => String::new(),
        false => format!(", of weight {weight:?}"),
    };
    let weight = weight.strip_suffix(".0").unwrap_or(&weight);
    format!("{counts} (the first from {source} to {target}{weight})")
}
