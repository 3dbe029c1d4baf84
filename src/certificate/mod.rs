//! The certificate format and its exact checker. `docs/certificates.md` defines both.
//!
//! The checker shares no arithmetic with the solvers or with `objective`. It works with gains: what
//! a partition is worth beyond tr B, which is the sum of 2·B_ij over the pairs that it joins.

mod constraints;
mod couplings;
mod dual;
mod dyadic;
mod factor;
pub(crate) mod factor_column;
mod file;
mod flow;
pub(crate) mod format;
mod limits;
mod matrix;
mod meter;
mod objective_record;
mod paths;
mod problem;
mod proof;
mod questions;
mod restate;
mod size;
mod statement;
mod stream;
mod strict;
mod subproblem;
mod terms;
mod tree;

pub use format::Certificate;
pub use meter::ShareCallback;
pub(crate) use meter::{Meter, metered, unwatched};
pub(crate) use proof::TreeBounds;
pub(crate) use questions::exact_shortfall;
pub(crate) use tree::StepBounds;

use std::collections::HashSet;

use dashu_int::IBig;
use dashu_int::ops::Abs;

use crate::error::{Error, ErrorKind, Result};
use crate::graph::Graph;
use crate::message::Note;
use crate::objective::{Kind, Quality, Scheme, Signs};
use crate::options::{Constraints, Options};
use crate::run::memory::try_collect;
use dyadic::{Fraction, LOWEST_EXPONENT};
use format::Proof;
use problem::Problem;

/// The stated modularity may be off by 2 to this power, times the summed sizes of B's parts.
const ROUNDING_EXPONENT: i32 = -40;

/// Beside a prohibitive entry the others may underflow, by 2 to this power times its size.
const UNDERFLOW_EXPONENT: i32 = -1000;

/// About the operations that build the exact objective, for each node and edge.
const OPERATIONS_PER_RECORD: u64 = 20;

/// The bounds of an optimal result differ by at most one part in this many.
const OPTIMALITY_PARTS: u32 = 1_000_000_000;

/// What a certificate was found to prove.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// The objective's name, as in [`crate::Score`].
    pub objective: String,
    /// The objective's resolution.
    pub resolution: f64,
    /// The cap on the number of communities, if there is one.
    pub max_communities: Option<usize>,
    /// The number of distinct edges or arcs that the objective counts.
    pub edge_count: usize,
    /// The certificate's partition, in the graph's order of nodes.
    pub membership: Vec<u32>,
    /// The number of its communities.
    pub community_count: usize,
    /// Its exact modularity, rounded to the nearest double.
    pub modularity: f64,
    /// The bound that was proved, rounded up. It is at most the claimed one.
    pub upper_bound: f64,
    /// The bound is within 1e-9 of the modularity (for a matrix of the caller's, times Σ|B|
    /// without the prohibitive entries).
    pub optimal: bool,
    /// The bound equals the modularity.
    pub exact: bool,
    /// How the certificate's objective reads the graph, such as without its weights, a sentence
    /// each. The bound holds for that reading only, so show these with it.
    pub notes: Vec<String>,
    /// The notes, each with its kind and the options that it names.
    pub note_details: Vec<Note>,
    /// What the certificate of a profile, of margins or of a significance proves besides, a
    /// sentence each. The other fields are about one partition; for a profile, its first.
    pub findings: Vec<String>,
}

impl Certificate {
    /// `options`, with those of this certificate's objective that bear on reading a file. With
    /// them, [`Graph::read`] takes an asymmetric or a two-mode matrix as it did for the solve.
    pub fn reading_options(&self, options: &Options) -> Options {
        let (model, layers) = (&self.model, self.model.layers.as_ref());
        Options {
            directed: model.quality.kind() == Kind::Directed,
            undirected: model.quality.kind() == Kind::Undirected
                && model.quality != Quality::Matrix,
            bipartite: model.quality.kind() == Kind::Bipartite,
            objective_matrix: model.quality == Quality::Matrix,
            simple: model.simple,
            ignore_loops: model.ignore_loops,
            temporal: layers.is_some_and(|layers| layers.scheme == Scheme::Temporal),
            coupling: layers.map_or(1.0, |layers| layers.strength),
            fill_layers: options.fill_layers || self.has_full_layers(),
            ..options.clone()
        }
    }

    /// Whether the certificate has every node in every layer.
    fn has_full_layers(&self) -> bool {
        self.model.layers.as_ref().is_some_and(|layers| {
            let states = self.names.iter().zip(&layers.of_nodes);
            let nodes = states.filter_map(|(name, &layer)| {
                name.strip_suffix(layers.names.get(layer as usize)?.as_str())
            });
            nodes.collect::<HashSet<_>>().len() * layers.names.len() == self.names.len()
        })
    }
}

/// Checks a certificate against a graph in exact arithmetic. Nodes are matched by name.
///
/// # Errors
/// [`ErrorKind::Rejected`], with the cause, if the certificate does not prove its bound for this
/// graph, or misstates its partition's modularity.
pub fn verify(graph: &Graph, certificate: &Certificate) -> Result<Verdict> {
    verify_with(graph, certificate, &Options::default(), None)
}

/// As [`verify`], with a callback that sees the share done and can stop the check. Of the options,
/// only `threads` counts, and constraints are refused.
///
/// # Errors
/// As [`verify`], and [`ErrorKind::Interrupted`] if the callback stopped it.
pub fn verify_with(
    graph: &Graph,
    certificate: &Certificate,
    options: &Options,
    progress: Option<ShareCallback<'_>>,
) -> Result<Verdict> {
    refuse_constraints(options, "verify")?;
    metered(options, work(graph, certificate), progress, |meter| {
        check(graph, certificate, meter)
    })
}

/// For a `call` that takes its problem from a certificate.
pub(crate) fn refuse_constraints(options: &Options, call: &str) -> Result<()> {
    if options.constraints().is_empty() {
        return Ok(());
    }
    let message = format!("a certificate states its own constraints, so {call} takes none");
    Err(Error::new(ErrorKind::InvalidOption, message))
}

/// What [`check`] adds to its meter.
pub(crate) fn work(graph: &Graph, certificate: &Certificate) -> u64 {
    let further = certificate
        .question
        .iter()
        .flat_map(|question| question.proofs());
    let proofs = further.chain([&*certificate.proof]);
    let works = proofs.map(|proof| preparation(graph).saturating_add(proof::work(proof)));
    works.fold(0, u64::saturating_add)
}

fn preparation(graph: &Graph) -> u64 {
    let records = (graph.node_count() + graph.records().len()) as u64;
    records * OPERATIONS_PER_RECORD * Meter::LONG_OPERATION
}

/// The check itself, on the current thread pool.
pub(crate) fn check(graph: &Graph, certificate: &Certificate, meter: &Meter) -> Result<Verdict> {
    Ok(check_steps(graph, certificate, meter)?.0)
}

/// As [`check`], with what each step of the proof gives.
pub(crate) fn check_steps(
    graph: &Graph,
    certificate: &Certificate,
    meter: &Meter,
) -> Result<(Verdict, TreeBounds)> {
    meter.advance(0)?;
    let model = &certificate.model;
    let max_communities = certificate
        .max_communities
        .map(|cap| usize::try_from(cap).unwrap_or(usize::MAX));
    let positions = statement::match_nodes(graph, &certificate.names)?;
    statement::check_model(graph, model, &positions)?;
    let community_count = statement::count_communities(certificate, &certificate.membership)?;
    constraints::check_partition(&model.constraints, &certificate.membership)?;

    let mut problem = Problem::new(graph, model, &positions)?;
    let value = problem.value(&certificate.membership)?;
    let (mass, one) = if model.quality == Quality::Matrix {
        let usable = problem.usable_mass(&certificate.membership);
        (usable.clone(), usable)
    } else {
        (problem.mass.clone(), problem.scale.clone())
    };
    check_modularity(&problem, &mass, &value, certificate.modularity)?;
    let (proof, constraints) = (&certificate.proof, &model.constraints);
    let (bound, trees) = proved_bound(&mut problem, proof, constraints, certificate, meter)?;
    check_bound(&problem.unscaled(&bound), certificate.upper_bound)?;

    let checked = questions::Checked {
        positions: &positions,
        value: problem.unscaled(&value),
        bound: problem.unscaled(&bound),
        graph,
        certificate,
        meter,
    };
    let question = certificate.question.as_deref();
    let findings = question.map(|question| questions::check(question, &checked));

    let community = |&position: &u32| certificate.membership[position as usize];
    let note_details = statement::notes(graph, model);
    let verdict = Verdict {
        objective: model.name(),
        resolution: model.resolution,
        max_communities,
        edge_count: problem.edge_count,
        membership: try_collect(positions.iter().map(community))?,
        community_count,
        modularity: problem.unscaled(&value).nearest(),
        upper_bound: problem.unscaled(&bound).rounded_up(),
        optimal: (&bound - &value) * OPTIMALITY_PARTS <= one,
        exact: bound == value,
        notes: Note::texts(&note_details),
        note_details,
        findings: findings.transpose()?.unwrap_or_default(),
    };
    Ok((verdict, trees))
}

/// What a proof gives under the certificate's cap and these constraints, which some partition must
/// meet. It contracts the problem.
fn proved_bound(
    problem: &mut Problem,
    proof: &Proof,
    constraints: &Constraints,
    certificate: &Certificate,
    meter: &Meter,
) -> Result<(IBig, TreeBounds)> {
    let (model, node_count) = (&certificate.model, certificate.names.len());
    let records = (node_count + problem.edge_count) as u64;
    meter.advance(records * OPERATIONS_PER_RECORD * Meter::LONG_OPERATION)?;
    let stated_cap = certificate.max_communities;
    let cap = stated_cap.map_or(usize::MAX, |cap| usize::try_from(cap).unwrap_or(usize::MAX));
    // Then the certificate's partition is the only one.
    let is_alone = cap == 1 || (node_count as u64) < 2 * constraints.min_size;
    let only = is_alone
        .then(|| problem.value(&certificate.membership))
        .transpose()?;
    let (bound, trees) = proof::bound(problem, proof, constraints, cap, meter)?;
    let is_plain = model.quality == Quality::Modularity(Kind::Undirected, Signs::Unsigned);
    let bound = match (only, stated_cap) {
        (Some(value), _) => value,
        (None, Some(cap)) if is_plain && model.layers.is_none() => bound.min(problem.ceiling(cap)),
        _ => bound,
    };
    Ok((bound, trees))
}

/// `mass` is the part of the problem's mass that rounding errors are relative to.
fn check_modularity(problem: &Problem, mass: &IBig, value: &IBig, stated: f64) -> Result<()> {
    let value = problem.unscaled(value);
    if stated.is_finite() {
        let mut error = value.minus(&Fraction::from_double(stated));
        error.numerator = error.numerator.abs();
        let rounding = problem.unscaled(mass).times_power_of_two(ROUNDING_EXPONENT);
        let underflow = Fraction::from_double(1.0).times_power_of_two(LOWEST_EXPONENT);
        let dwarfed = problem
            .unscaled(&(&problem.mass - mass))
            .times_power_of_two(UNDERFLOW_EXPONENT);
        if !error.minus(&underflow).minus(&dwarfed).exceeds(&rounding) {
            return Ok(());
        }
    }
    Err(rejected(format!(
        "the partition's modularity on this graph is {:?}, not the stated {stated:?}",
        value.nearest()
    )))
}

fn check_bound(proved: &Fraction, claimed: f64) -> Result<()> {
    if claimed.is_finite() && !proved.exceeds(&Fraction::from_double(claimed)) {
        return Ok(());
    }
    Err(rejected(format!(
        "the proof gives the bound {:?}, not the claimed {claimed:?}",
        proved.rounded_up()
    )))
}

fn rejected(cause: impl AsRef<str>) -> Error {
    Error::new(ErrorKind::Rejected, cause)
}

/// The same error, with the place where it arose.
fn within(place: &str, error: Error) -> Error {
    match error.kind() {
        ErrorKind::Interrupted => error,
        _ => error.reworded(|cause| format!("{place}: {cause}")),
    }
}
