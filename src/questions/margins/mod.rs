//! Margins: what it costs to part a node from its community, or to join two communities.

mod ledger;
mod rivals;

use std::sync::Arc;

use super::series::{self, Series, attach};
use crate::branch_and_cut::WarmStart;
use crate::certificate::ShareCallback;
use crate::certificate::format::{MarginClaim, Question};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::Graph;
use crate::labels::renumber;
use crate::message::option;
use crate::objective::Objective;
use crate::options::Options;
use crate::run::memory::try_collect;
use crate::run::{Progress, Status};
use crate::solution::{Score, Solution};
use crate::solve::{StoppingTarget, solve_within};
use ledger::{Entry, Ledger};

/// The most of the time that the best partition may take. Without its proof, margins say little.
const SOLVE_SHARE: f64 = 0.75;

/// The best partition's value less that of the best *rival*: a partition that parts `node` from
/// `anchor`, or joins the two if they are apart.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Margin {
    /// The node; for a join, one community's anchor.
    pub node: u32,
    /// The anchor of the node's community; for a join, that of the other community.
    pub anchor: u32,
    /// Every rival loses at least this. It is negative if a rival may beat the best one found.
    pub lower: f64,
    /// The rival that [`Margins::rival`] gives loses at most this.
    pub upper: f64,
    moves: Arc<[[u32; 2]]>,
}

impl Margin {
    /// How the rival that shows `upper` differs from the best partition: nodes, each with its new
    /// community. With none, it joins the communities of `node` and `anchor`.
    pub fn moves(&self) -> &[[u32; 2]] {
        &self.moves
    }
}

/// What [`margins`] returns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Margins {
    /// The best partition. Its `seconds` and its certificate are those of the whole call.
    pub solution: Solution,
    /// A margin for each node but the anchors, in the nodes' order. A community's anchor is the
    /// member with the largest sum of B to the others.
    pub nodes: Vec<Margin>,
    /// A margin for every two communities. Beyond 200 communities, only for those with an edge
    /// between them.
    pub joins: Vec<Margin>,
    /// What the best other partition loses. A graph of one node has none.
    pub runner_up: Option<Margin>,
    /// [`Status::Optimal`] if the partition is, and each margin is known or is above option
    /// `within`. Or else why the work ended.
    pub status: Status,
}

impl Margins {
    /// The partition that shows the upper bound of one of these margins.
    ///
    /// # Errors
    /// If the memory runs out.
    ///
    /// # Panics
    /// It may if the margin is from another graph.
    pub fn rival(&self, margin: &Margin) -> Result<Vec<u32>> {
        let (best, pair) = (&self.solution.best, [margin.node, margin.anchor]);
        let mut labels = rivals::moved(&best.membership, pair, &margin.moves)?;
        renumber(&mut labels)?;
        Ok(labels)
    }

    /// Whether every other partition is proved to be worse.
    pub fn is_unique(&self) -> bool {
        self.runner_up
            .as_ref()
            .is_none_or(|other| other.lower > 0.0)
    }

    /// The nodes that are proved to be with their anchor in every partition that loses at most
    /// `loss`, anchors aside.
    pub fn firm(&self, loss: f64) -> impl Iterator<Item = u32> + '_ {
        let firm = self.nodes.iter().filter(move |margin| margin.lower > loss);
        firm.map(|margin| margin.node)
    }
}

/// Finds the best partition, and bounds every margin from both sides. The work on a margin ends
/// once it is above option `within`. The time limit is for the whole call.
///
/// # Errors
/// As [`solve`](crate::solve), and under constraints or a cap of one community.
pub fn margins(
    graph: &Graph,
    options: &Options,
    progress: Option<ShareCallback<'_>>,
) -> Result<Margins> {
    if options.max_communities == 1 {
        let message = format!(
            "{} of 1 leaves one partition, and so no margins",
            option("max_communities").itself()
        );
        return Err(Error::new(ErrorKind::InvalidOption, message));
    }
    series::run(graph, options, progress, |series| {
        let (objective, warm_start) = (
            Objective::new(graph, options)?,
            Arc::new(WarmStart::default()),
        );
        let (target, control) = (
            StoppingTarget::to_the_end(Some(Arc::clone(&warm_start))),
            series.part(SOLVE_SHARE),
        );
        let mut best = solve_within(graph, objective.clone(), options, None, &target, control)?;
        loop {
            let mut ledger = Ledger::new(series, &objective, &best)?;
            match ledger.tighten(&warm_start)? {
                None => return finish(&ledger, best.clone(), series),
                Some(better) => take_partition(&mut best, Score::new(&objective, &better)?, series),
            }
        }
    })
}

/// The bound stays, as it holds for every partition.
fn take_partition(solution: &mut Solution, better: Score, series: &Series) {
    if let Some(certificate) = &mut solution.certificate {
        certificate.membership.copy_from_slice(&better.membership);
        certificate.modularity = better.modularity;
    }
    solution.history.push(Progress {
        seconds: series.control.elapsed(),
        modularity: better.modularity,
        upper_bound: solution.upper_bound,
    });
    solution.best = better;
}

fn finish(ledger: &Ledger, mut solution: Solution, series: &Series) -> Result<Margins> {
    let entries = &ledger.entries;
    let margin = |entry: &Entry| {
        let [lower, upper] = ledger.bounds(entry);
        Margin {
            node: entry.pair[0],
            anchor: entry.pair[1],
            moves: Arc::clone(&entry.moves),
            lower,
            upper,
        }
    };
    let nodes = try_collect(entries.iter().filter(|entry| !entry.is_join).map(margin))?;
    let joins = try_collect(entries.iter().filter(|entry| entry.is_join).map(margin))?;
    let all = || nodes.iter().chain(&joins);
    let nearest = all().min_by(|a, b| a.upper.total_cmp(&b.upper));
    let runner_up = nearest.map(|nearest| Margin {
        lower: match ledger.is_complete {
            true => all().fold(f64::INFINITY, |least, margin| least.min(margin.lower)),
            false => ledger.floor(),
        },
        ..nearest.clone()
    });
    attach(&mut solution.certificate, || {
        let claims = entries
            .iter()
            .zip(all())
            .map(|(entry, margin)| MarginClaim {
                pair: entry.pair,
                lower: margin.lower,
                upper: margin.upper,
                moves: entry.moves.to_vec(),
                proof: entry.proof.clone(),
            });
        Ok(Question::Margins(try_collect(claims)?))
    })?;
    let statuses = entries.iter().map(|entry| ledger.status(entry));
    solution.seconds = series.control.elapsed();
    solution.subproblems += ledger.subproblems;
    Ok(Margins {
        status: series.ending(statuses.chain([solution.status])),
        solution,
        runner_up,
        nodes,
        joins,
    })
}
