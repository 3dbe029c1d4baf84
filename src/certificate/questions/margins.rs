//! Margins: what it costs to decide a pair of nodes otherwise than the certificate's partition.

use dashu_int::IBig;

use super::{Checked, each};
use crate::certificate::constraints::first_members;
use crate::certificate::dyadic::Fraction;
use crate::certificate::format::MarginClaim;
use crate::certificate::problem::Problem;
use crate::certificate::terms::Terms;
use crate::certificate::{proved_bound, rejected, statement, within};
use crate::error::Result;
use crate::options::Options;
use crate::run::memory::{try_collect, try_filled};

pub(super) fn check(claims: &[MarginClaim], checked: &Checked) -> Result<Vec<String>> {
    let certificate = checked.certificate;
    if !certificate.model.constraints.is_empty() {
        return Err(rejected("margins take no constraints"));
    }
    let problem = Problem::new(checked.graph, &certificate.model, checked.positions)?;
    let mut partition = Partition::new(&problem, checked)?;
    let mut uppers = Vec::new();
    uppers.try_reserve_exact(claims.len())?;
    for (number, claim) in claims.iter().enumerate() {
        checked.meter.advance(0)?;
        let upper = partition.loss_of_rival(claim);
        uppers.push(upper.map_err(|error| within(&format!("margin {number}"), error))?);
    }
    drop(partition);
    let lowers = each(claims, "margin", |claim| lower(claim, checked))?;

    let positive = (lowers.iter()).filter(|lower| lower.numerator > IBig::ZERO);
    let scope = checked.scope();
    let mut sentences = vec![format!(
        "{scope}the margins of {} pairs of nodes lie within their stated bounds, and {} are positive",
        claims.len(),
        positive.count()
    )];
    let Some(upper) = uppers.into_iter().reduce(Fraction::lower) else {
        return Ok(sentences);
    };
    let least = lowers.into_iter().reduce(Fraction::lower);
    let lower = match least {
        Some(least) if pins_the_partition(claims, checked)? => least,
        _ => checked.value.minus(&checked.bound),
    };
    sentences.push(format!(
        "{scope}the best other partition loses from {:?} to {:?}",
        lower.rounded_down(),
        upper.rounded_up()
    ));
    if lower.numerator > IBig::ZERO {
        sentences.push(format!("{scope}the optimum is unique"));
    }
    Ok(sentences)
}

/// The least that any partition loses which decides the pair otherwise.
fn lower(claim: &MarginClaim, checked: &Checked) -> Result<Fraction> {
    let certificate = checked.certificate;
    let mut bound = checked.bound.clone();
    if let Some(proof) = &claim.proof {
        let [i, j] = claim.pair.map(|node| certificate.membership[node as usize]);
        let constraints = Options::default()
            .with_pair(claim.pair, i != j)
            .constraints();
        let problem = &mut Problem::new(checked.graph, &certificate.model, checked.positions)?;
        let (proved, _) =
            proved_bound(problem, &proof.0, &constraints, certificate, checked.meter)?;
        bound = bound.lower(problem.unscaled(&proved));
    }
    let lower = checked.value.minus(&bound);
    if Fraction::from_double(claim.lower).exceeds(&lower) {
        return Err(rejected(format!(
            "it is proved to be at least {:?}, not the claimed {:?}",
            lower.rounded_down(),
            claim.lower
        )));
    }
    Ok(lower)
}

/// Whether every other partition decides one of the pairs otherwise.
fn pins_the_partition(claims: &[MarginClaim], checked: &Checked) -> Result<bool> {
    let labels = &checked.certificate.membership;
    let count = statement::count_communities(checked.certificate, labels)?;
    let pairs = (claims.iter()).map(|claim| claim.pair.map(|node| node as usize));
    let together = pairs.clone().filter(|&[i, j]| labels[i] == labels[j]);
    let firsts = first_members(labels.len(), together)?;
    let sets = (0..labels.len()).filter(|&node| firsts[node] == node);
    let sorted = pairs.map(|[i, j]| [labels[i].min(labels[j]), labels[i].max(labels[j])]);
    let mut apart = try_collect(sorted.filter(|[first, second]| first != second))?;
    apart.sort_unstable();
    apart.dedup();
    Ok(sets.count() == count && apart.len() == count * (count - 1) / 2)
}

/// The certificate's partition, in which a move costs only the node's own row.
struct Partition<'a> {
    problem: &'a Problem,
    cap: u64,
    labels: Vec<u32>,
    /// The members of each community before any move.
    members: Vec<Vec<u32>>,
    sizes: Vec<u32>,
    count: u64,
    /// The terms on the communities.
    terms: Terms,
}

impl<'a> Partition<'a> {
    fn new(problem: &'a Problem, checked: &Checked) -> Result<Self> {
        let labels = &checked.certificate.membership;
        let mut members = try_filled(Vec::new(), labels.len())?;
        for (node, &label) in (0..).zip(labels) {
            members[label as usize].try_reserve(1)?;
            members[label as usize].push(node);
        }
        Ok(Self {
            cap: checked.certificate.max_communities.unwrap_or(u64::MAX),
            labels: try_collect(labels.iter().copied())?,
            sizes: try_collect(members.iter().map(|nodes| nodes.len() as u32))?,
            count: members.iter().filter(|nodes| !nodes.is_empty()).count() as u64,
            terms: problem.matrix.terms.on_communities(labels)?,
            members,
            problem,
        })
    }

    /// What the claim's partition loses. Its moves are undone again.
    fn loss_of_rival(&mut self, claim: &MarginClaim) -> Result<Fraction> {
        let mut numbers = claim.pair.iter().chain(claim.moves.iter().flatten());
        if numbers.any(|&number| number as usize >= self.labels.len()) {
            return Err(rejected("a node or a community is out of range"));
        }
        let communities = |labels: &[u32]| claim.pair.map(|node| labels[node as usize]);
        let mut before = communities(&self.labels);
        before.sort_by_key(|&label| self.sizes[label as usize]);
        let joining = self.members[before[0] as usize].iter();
        let mut moves = match claim.moves.is_empty() {
            true => try_collect(joining.map(|&node| [node, before[1]]))?,
            false => try_collect(claim.moves.iter().copied())?,
        };
        let mut loss = IBig::ZERO;
        for [node, community] in &mut moves {
            loss += self.loss_of_move(*node as usize, *community);
            *community = self.make_move(*node as usize, *community)?;
        }
        let after = communities(&self.labels);
        if (after[0] == after[1]) == (before[0] == before[1]) || self.count > self.cap {
            return Err(rejected(
                "its moves must decide the pair otherwise, within the cap",
            ));
        }
        for &[node, community] in moves.iter().rev() {
            self.make_move(node as usize, community)?;
        }
        let loss = self.problem.unscaled(&loss);
        if loss.exceeds(&Fraction::from_double(claim.upper)) {
            return Err(rejected(format!(
                "its moves lose {:?}, not the claimed {:?}",
                loss.rounded_up(),
                claim.upper
            )));
        }
        Ok(loss)
    }

    fn loss_of_move(&self, node: usize, to: u32) -> IBig {
        let (from, mut loss) = (self.labels[node], IBig::ZERO);
        if from == to {
            return loss;
        }
        for (&other, gain) in &self.problem.matrix.rows[node] {
            match self.labels[other as usize] {
                label if label == from => loss += gain,
                label if label == to => loss -= gain,
                _ => {}
            }
        }
        loss *= &self.problem.matrix.unit;
        for own in self.problem.matrix.terms.shares(node) {
            let [from, to] = [from, to].map(|label| self.terms.entries(label as usize, own.term));
            let (u, v) = (from[0] - &own.u - to[0], from[1] - &own.v - to[1]);
            loss += &self.terms.coefficients[own.term] * (&own.u * v + &own.v * u);
        }
        loss
    }

    /// Returns the community that the node has left.
    fn make_move(&mut self, node: usize, community: u32) -> Result<u32> {
        let left = std::mem::replace(&mut self.labels[node], community);
        let (from, to) = (left as usize, community as usize);
        self.count += u64::from(self.sizes[to] == 0);
        self.sizes[to] += 1;
        self.sizes[from] -= 1;
        self.count -= u64::from(self.sizes[from] == 0);
        for share in self.problem.matrix.terms.shares(node) {
            self.terms.subtract(from, share);
            self.terms.add(to, share)?;
        }
        Ok(left)
    }
}
