//! Margins: what it costs to part a node from its community, or to join two communities.

mod brackets;
pub(super) mod rivals;

use std::sync::Arc;

use rand::SeedableRng;

use super::series::{self, Series, attach};
use crate::branch_and_cut::WarmStart;
use crate::certificate::ShareCallback;
use crate::certificate::format::{MarginClaim, Question};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::Graph;
use crate::heuristics::improve;
use crate::labels::{renumber, renumbered};
use crate::message::option;
use crate::objective::Objective;
use crate::options::Options;
use crate::run::memory::{if_room, try_collect};
use crate::run::{Control, Random, Status};
use crate::solution::{Score, Solution};
use crate::solve::{StoppingTarget, prepare, score_start, solve_within};
use brackets::{Brackets, Entry};

/// The most of the time that the best partition may take. Without its proof, margins say little.
const SOLVE_SHARE: f64 = 0.75;
/// After a stop, the seconds for moving on to rivals that beat the partition.
const OVERTIME_SECONDS: f64 = 0.3;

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
    /// What the best other partition loses. A graph of one node has none. If the memory has no room
    /// for the margins, there are none of any kind.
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
        let is_alone = self.solution.best.membership.len() == 1;
        (self.runner_up.as_ref()).map_or(is_alone, |other| other.lower > 0.0)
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
    margins_from(graph, options, None, progress)
}

/// As [`margins`], with a start as in [`solve`](crate::solve). The margins are those of the best
/// partition found, which is never worse than `start`.
///
/// # Errors
/// As [`margins`].
pub fn margins_from(
    graph: &Graph,
    options: &Options,
    start: Option<&[u32]>,
    progress: Option<ShareCallback<'_>>,
) -> Result<Margins> {
    if options.max_communities == 1 {
        let message = format!(
            "{} of 1 leaves one partition, and so no margins",
            option("max_communities").itself()
        );
        return Err(Error::new(ErrorKind::InvalidOption, message));
    }
    options.refuse_constraints()?;
    series::run(graph, options, progress, |series| {
        let objective = prepare(graph, options, series.control)?;
        let scored = start.map(|start| score_start(graph, &objective, options, start));
        let (start_modularity, warm_start) = (scored.transpose()?, Arc::<WarmStart>::default());
        let target = &StoppingTarget::to_the_end(Some(Arc::clone(&warm_start)));
        let control = series.part(SOLVE_SHARE);
        let mut solution = Solution {
            start_modularity,
            ..solve_within(graph, &objective, options, start, target, control)?
        };
        let found = if_room(bound_all(&objective, &mut solution, &warm_start, series))?;
        let mut found = found.unwrap_or(Found::NOTHING);
        let claims = std::mem::take(&mut found.claims);
        attach(&mut solution.certificate, || Ok(Question::Margins(claims)))?;
        solution.seconds = series.control.elapsed();
        solution.subproblems += found.subproblems;
        Ok(Margins {
            status: series.ending([found.status, solution.status].into_iter()),
            nodes: found.nodes,
            joins: found.joins,
            runner_up: found.runner_up,
            solution,
        })
    })
}

/// The margins of one partition.
struct Found {
    nodes: Vec<Margin>,
    joins: Vec<Margin>,
    runner_up: Option<Margin>,
    claims: Vec<MarginClaim>,
    status: Status,
    subproblems: u64,
}

impl Found {
    const NOTHING: Self = Self {
        nodes: Vec::new(),
        joins: Vec::new(),
        runner_up: None,
        claims: Vec::new(),
        status: Status::MemoryLimit,
        subproblems: 0,
    };
}

/// Bounds the margins, and starts again from any rival that beats the solution's partition.
fn bound_all(
    objective: &Objective,
    solution: &mut Solution,
    warm_start: &WarmStart,
    series: &Series,
) -> Result<Found> {
    let (form, options, mut overtime) = (&objective.form, series.options, None::<Control>);
    let random = &mut Random::seed_from_u64(options.seed);
    loop {
        let mut brackets = Brackets::new(series, objective, solution)?;
        let is_too_late = overtime.is_some_and(|control| control.stopped());
        let Some(rival) = brackets.tighten(warm_start)?.filter(|_| !is_too_late) else {
            return finish(&brackets, solution.certificate.is_some(), series);
        };
        drop(brackets);
        // A rival was held to its pair, so other moves may gain too.
        let control = match series.control.stopped() {
            true => *overtime.get_or_insert_with(|| series.control.overtime(OVERTIME_SECONDS)),
            false => series.control,
        };
        let (mut settled, cap) = (renumbered(&rival)?.0, options.cap(rival.len()));
        let gains = improve(form, cap, &mut settled, random, control)? > form.value(&rival);
        solution.seconds = series.control.elapsed();
        solution.take_partition(Score::new(
            objective,
            if gains { &settled } else { &rival },
        )?);
    }
}

fn finish(brackets: &Brackets, has_certificate: bool, series: &Series) -> Result<Found> {
    let entries = &brackets.entries;
    let margin = |entry: &Entry| {
        let [lower, upper] = brackets.bounds(entry);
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
        lower: match brackets.is_complete {
            true => all().fold(f64::INFINITY, |least, margin| least.min(margin.lower)),
            false => brackets.floor(),
        },
        ..nearest.clone()
    });
    let certified = entries.iter().zip(all()).filter(|_| has_certificate);
    let claims = certified.map(|(entry, margin)| MarginClaim {
        pair: entry.pair,
        lower: margin.lower,
        upper: margin.upper,
        moves: entry.moves.to_vec(),
        proof: entry.proof.clone(),
    });
    Ok(Found {
        claims: try_collect(claims)?,
        status: series.ending(entries.iter().map(|entry| brackets.status(entry))),
        subproblems: brackets.subproblems,
        runner_up,
        nodes,
        joins,
    })
}
