//! The checks of a profile, of margins and of a significance. `docs/question-certificates.md`
//! defines them.

mod margins;
mod profile;
mod significance;

use rayon::prelude::*;

use super::dyadic::Fraction;
use super::format::Question;
use super::meter::Meter;
use super::problem::Problem;
use super::{Certificate, proved_bound, rejected, within};
use crate::error::Result;
use crate::graph::Graph;
use crate::run::memory::{try_collect, try_filled};

/// What the check of the certificate's own partition and bound has established.
pub(super) struct Checked<'a> {
    pub graph: &'a Graph,
    pub certificate: &'a Certificate,
    /// For each node of the graph, its position in the certificate.
    pub positions: &'a [u32],
    pub value: Fraction,
    pub bound: Fraction,
    pub meter: &'a Meter<'a>,
}

impl Checked<'_> {
    /// The start of a sentence that holds only within the certificate's cap.
    fn scope(&self) -> String {
        (self.certificate.max_communities).map_or(String::new(), |cap| {
            let noun = if cap == 1 { "community" } else { "communities" };
            format!("among partitions with at most {cap} {noun}, ")
        })
    }
}

/// The shortfall that a profile's proofs give, rounded up. The certificate has the graph's order
/// of nodes.
pub(crate) fn exact_shortfall(
    graph: &Graph,
    certificate: &Certificate,
    meter: &Meter,
) -> Result<f64> {
    let Some(Question::Profile(claim)) = certificate.question.as_deref() else {
        return Err(rejected("the certificate has no profile"));
    };
    let (model, positions) = (
        &certificate.model,
        &try_collect(0..graph.node_count() as u32)?,
    );
    let problem = &mut Problem::new(graph, model, positions)?;
    let value = problem.unscaled(&problem.value(&certificate.membership)?);
    let (bound, _) = proved_bound(
        problem,
        &certificate.proof,
        &model.constraints,
        certificate,
        meter,
    )?;
    let checked = Checked {
        bound: problem.unscaled(&bound),
        graph,
        certificate,
        positions,
        value,
        meter,
    };
    Ok(profile::prove(claim, &checked)?.0.rounded_up())
}

/// What the answer to the question is proved to be, in sentences.
pub(super) fn check(question: &Question, checked: &Checked) -> Result<Vec<String>> {
    match question {
        Question::Profile(claim) => Ok(profile::prove(claim, checked)?.1),
        Question::Margins(claims) => margins::check(claims, checked),
        Question::Significance(claim) => significance::check(claim, checked),
    }
}

/// Checks the items side by side. The first that fails is named in the error.
fn each<Item: Sync, Found: Clone + Send>(
    items: &[Item],
    noun: &str,
    check: impl Fn(&Item) -> Result<Found> + Sync,
) -> Result<Vec<Found>> {
    let mut outcomes = try_filled(None, items.len())?;
    (outcomes.par_iter_mut().zip(items)).for_each(|(outcome, item)| *outcome = Some(check(item)));
    let numbered = outcomes.into_iter().flatten().enumerate();
    numbered
        .map(|(number, found)| found.map_err(|error| within(&format!("{noun} {number}"), error)))
        .collect()
}
