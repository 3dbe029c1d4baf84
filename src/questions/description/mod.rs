//! A partition node by node and community by community.

mod agreement;
mod strengths;

use super::margins::rivals::Neighbourhood;
use super::series;
use crate::certificate::ShareCallback;
use crate::error::Result;
use crate::graph::Graph;
use crate::objective::{Objective, Record, constraints, counted_records};
use crate::options::Options;
use crate::run::Status;
use crate::run::memory::{try_collect, try_filled};
use crate::solution::Score;
use crate::solve::prepare;
use strengths::Strengths;

/// A node's place in a partition. A strength is a sum of positive weights, in and out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Role {
    /// An estimate from 0 to 1, and no proof: (a + s)/(runs + 1), where the node stays with most of
    /// its community in a of the quick searches, and has the share s of its strength inside it.
    pub confidence: f64,
    /// Of the other communities that it has an edge to, the one that it loses least by joining.
    pub second: Option<u32>,
    /// Guimerà and Amaral's participation coefficient, 1 − Σ (strength to a community / strength)².
    pub participation: f64,
    /// The standard score of its strength inside its community, among the members. For the
    /// bipartite objective it is among those on its side, with the sample's standard deviation.
    pub z: f64,
}

/// One community of a partition.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Community {
    /// The number of its nodes.
    pub size: usize,
    /// The weight of the edges with both ends in it.
    pub inner_weight: f64,
    /// The weight of the edges with one end in it.
    pub outer_weight: f64,
    /// What it adds to the partition's value.
    pub modularity: f64,
    /// That, over the partition's value; NaN if the value is 0.
    pub share: f64,
}

/// What [`describe`] returns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Description {
    /// The partition. The other fields number the communities as its membership does.
    pub score: Score,
    /// One for each node.
    pub roles: Vec<Role>,
    /// One for each community.
    pub communities: Vec<Community>,
    /// The quick searches that the confidences rest on: 20, unless the call was cut short.
    pub runs: usize,
    /// Why it was cut short, if it was.
    pub stop: Option<Status>,
    /// The time taken.
    pub seconds: f64,
}

/// Describes any partition. Nodes with equal labels share a community.
///
/// # Errors
/// As [`score`](crate::score).
pub fn describe(
    graph: &Graph,
    membership: &[u32],
    options: &Options,
    progress: Option<ShareCallback<'_>>,
) -> Result<Description> {
    graph.expect_one_per_node(membership.len(), "community labels")?;
    series::run(graph, options, progress, |series| {
        let objective = prepare(graph, options, series.control)?;
        let stated = &objective.model.constraints;
        constraints::expect_met(graph, stated, membership, "the partition")?;
        let score = Score::new(&objective, membership)?;
        let (labels, count) = (&score.membership, score.community_count);
        let records = counted_records(graph, &objective.model)?;
        let communities = communities(&records, &objective, &score)?;
        let strengths = Strengths::new(records, labels)?;
        let z_scores = strengths.z_scores(labels, count, &objective.model.sides)?;
        let around = Neighbourhood::new(&objective.form, labels, count)?;
        let mut roles = try_collect((0..labels.len()).map(|node| Role {
            confidence: strengths.inner_share(node),
            second: around.second_best(node),
            participation: strengths.participation[node],
            z: z_scores[node],
        }))?;
        let (agreements, runs) = agreement::count(series, &objective, labels)?;
        for (role, agreements) in roles.iter_mut().zip(agreements) {
            role.confidence = (f64::from(agreements) + role.confidence) / (runs + 1) as f64;
        }
        Ok(Description {
            stop: series.stop().filter(|_| runs < agreement::RUNS),
            seconds: series.control.elapsed(),
            score,
            roles,
            communities,
            runs,
        })
    })
}

fn communities(records: &[Record], objective: &Objective, score: &Score) -> Result<Vec<Community>> {
    let (labels, count) = (&score.membership, score.community_count);
    let mut communities = try_filled(Community::default(), count)?;
    (labels.iter()).for_each(|&label| communities[label as usize].size += 1);
    for &(ends, weight) in records {
        match ends.map(|end| labels[end as usize] as usize) {
            [own, other] if own == other => communities[own].inner_weight += weight,
            both => (both.iter()).for_each(|&own| communities[own].outer_weight += weight),
        }
    }
    let coarse = objective.form.contract(labels, count)?;
    let is_zero = score.modularity.abs() <= objective.user_value(objective.goal().error);
    let total = if is_zero { f64::NAN } else { score.modularity };
    for (label, community) in communities.iter_mut().enumerate() {
        let value = coarse.loops[label] + coarse.null_entry(label, label);
        community.modularity = objective.user_value(value);
        community.share = community.modularity / total;
    }
    Ok(communities)
}
