//! What `score`, `solve` and `round` return.

use std::sync::Arc;

use crate::certificate::format::Proof;
use crate::certificate::{Certificate, Verdict};
use crate::error::Result;
use crate::graph::Graph;
use crate::labels::renumbered;
use crate::message::Note;
use crate::objective::{Objective, constraints};
use crate::options::Options;
use crate::run::memory::{try_collect, try_string};
use crate::run::{Progress, Status};

/// A partition and its modularity.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Score {
    /// The objective's name: `undirected`, `directed`, `bipartite`, `matrix`, `cpm` or
    /// `directed cpm`. A signed modularity has `signed ` in front, and ` (rubinov-sporns)` behind
    /// if it uses that weighting. With two or more layers, `multilayer ` comes first.
    pub objective: String,
    /// The objective's resolution.
    pub resolution: f64,
    /// The number of distinct edges or arcs that the objective counts.
    pub edge_count: usize,
    /// Each node's community, numbered from 0 in the order of first appearance.
    pub membership: Vec<u32>,
    /// The number of communities.
    pub community_count: usize,
    /// The objective's value.
    pub modularity: f64,
    /// What was decided on the user's behalf, a sentence each.
    pub notes: Vec<String>,
    /// The notes, each with its kind and the options that it names.
    pub note_details: Vec<Note>,
}

impl Score {
    pub(crate) fn new(objective: &Objective, labels: &[u32]) -> Result<Self> {
        let (membership, community_count) = renumbered(labels)?;
        Ok(Self {
            objective: objective.model.name(),
            resolution: objective.model.resolution,
            edge_count: objective.edge_count,
            community_count,
            modularity: objective.user_value(objective.form.value(&membership)),
            membership,
            notes: Note::texts(&objective.notes),
            note_details: objective.notes.clone(),
        })
    }
}

impl Certificate {
    /// The proof and the bound are in the user's units.
    pub(crate) fn new(
        graph: &Graph,
        objective: &Objective,
        options: &Options,
        best: &Score,
        upper_bound: f64,
        proof: Arc<Proof>,
    ) -> Result<Self> {
        let mut names = Vec::new();
        names.try_reserve_exact(graph.node_count())?;
        for node in 0..graph.node_count() {
            names.push(try_string(&graph.name(node))?);
        }
        Ok(Self {
            model: objective.model.clone(),
            max_communities: options.stated_cap(),
            names: Arc::new(names),
            membership: try_collect(best.membership.iter().copied())?,
            modularity: best.modularity,
            upper_bound,
            proof,
            question: None,
        })
    }
}

/// The modularity of any partition. Nodes with equal labels share a community.
///
/// # Errors
/// If the graph does not suit the objective, or the partition breaks a constraint in the options.
pub fn score(graph: &Graph, membership: &[u32], options: &Options) -> Result<Score> {
    graph.expect_one_per_node(membership.len(), "community labels")?;
    let objective = Objective::constrained(graph, options)?;
    constraints::expect_met(
        graph,
        &objective.model.constraints,
        membership,
        "the partition",
    )?;
    Score::new(&objective, membership)
}

/// The best partition found, and a bound on every partition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The best partition found.
    pub best: Score,
    /// No partition within the cap and the constraints has a higher modularity.
    pub upper_bound: f64,
    /// The cap on the number of communities, if there is one.
    pub max_communities: Option<usize>,
    /// How the solve ended.
    pub status: Status,
    /// The partition is optimal exactly, and not just to within 1e-9.
    pub exact: bool,
    /// The modularity of the caller's starting partition, if there was one.
    pub start_modularity: Option<f64>,
    /// The time taken.
    pub seconds: f64,
    /// The number of subproblems that branch and cut bounded.
    pub subproblems: u64,
    /// The number of random draws that rounding made.
    pub draws: u64,
    /// Both bounds, at each moment when one of them moved.
    pub history: Vec<Progress>,
    /// The proof of the bound, unless option `keep_certificate` was off or no memory was left
    /// for it.
    pub certificate: Option<Certificate>,
}

impl Solution {
    /// (upper_bound − modularity) / |modularity|; 0 for an optimal result.
    pub fn gap(&self) -> f64 {
        let optimal = self.status == Status::Optimal;
        relative_gap(self.best.modularity, self.upper_bound, optimal)
    }

    /// Takes another partition within the cap and the constraints. The bound holds for it too.
    pub(crate) fn take_partition(&mut self, best: Score) {
        self.upper_bound = self.upper_bound.max(best.modularity);
        if let Some(certificate) = &mut self.certificate {
            certificate.membership.copy_from_slice(&best.membership);
            certificate.modularity = best.modularity;
            certificate.upper_bound = self.upper_bound;
        }
        self.history.push(Progress {
            seconds: self.seconds,
            modularity: best.modularity,
            upper_bound: self.upper_bound,
        });
        self.best = best;
    }
}

impl Verdict {
    /// As [`Solution::gap`].
    pub fn gap(&self) -> f64 {
        relative_gap(self.modularity, self.upper_bound, self.optimal)
    }
}

fn relative_gap(modularity: f64, upper_bound: f64, optimal: bool) -> f64 {
    if optimal || upper_bound <= modularity {
        0.0
    } else {
        (upper_bound - modularity) / modularity.abs()
    }
}
