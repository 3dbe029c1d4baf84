//! Safe merges: pairs of nodes that share a community in some best partition.
//!
//! If i and j are apart, move i to j's community (weight α) or j to i's (weight β). When
//! (α + β)·B_ij ≥ Σ_k |α·B_ik − β·B_jk|, the weighted gains add up to at least 0, so one of the
//! moves loses nothing. β = 0 covers leaves, and α/β near the ratio of strengths covers twins.
//! Only a node that no constraint holds may move.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::certificate::format::{Merge, Proof};
use crate::error::Result;
use crate::labels::{Groups, project, singletons};
use crate::objective::{Form, NullTerm, Objective, Share, gcd};
use crate::run::Control;
use crate::run::memory::{try_collect, try_filled};

/// The rule must hold by this share of the two rows' weight, far more than rounding can explain.
const MARGIN: f64 = 1e-12;
/// Covers weights so small that they underflowed.
const LEAST_MARGIN: f64 = 1e-290;
/// Every term of the rule is a multiple of a quarter of the objective's step. So a rule that fails
/// by less than this share of it holds exactly, as it does for the leaves and twins of a web.
const TIE_SHARE: f64 = 0.125;
/// Another pass is made while the last one merged at least this share of the nodes.
const WORTHWHILE_SHARE: f64 = 0.002;
/// Rows whose lengths differ by more than this factor are not compared as twins.
const TWIN_LENGTH_RATIO: usize = 2;

/// The form that is left after all merges.
pub(super) struct Reduced {
    pub form: Form,
    pub merges: Vec<Merge>,
    /// For each original node, its node in `form`.
    pub groups: Vec<u32>,
    /// For each node in `form`, the original node that absorbed the others.
    pub survivors: Vec<u32>,
}

/// It begins by contracting the nodes that the constraints keep together.
pub(super) fn presolve(objective: &Objective, control: Control) -> Result<Reduced> {
    let form = &objective.form;
    let everyone = singletons(form.node_count())?;
    let (groups, survivors) = match &objective.sets {
        Some(sets) => (&sets.numbers, &sets.first_members),
        None => (&everyone, &everyone),
    };
    let mut weights = try_filled(0.0, survivors.len())?;
    for (node, &group) in groups.iter().enumerate() {
        weights[group as usize] += row_weight(form, node);
    }
    let mut reduced = Reduced {
        form: form.contract(groups, survivors.len())?,
        merges: Vec::new(),
        survivors: try_collect(survivors.iter().copied())?,
        groups: try_collect(groups.iter().copied())?,
    };
    while !control.stopped() {
        let (before, merges_before) = (reduced.form.node_count(), reduced.merges.len());
        let mut groups = reduced.merge_once(&weights, objective.goal().step)?;
        if reduced.merges.len() == merges_before {
            break;
        }
        let (numbers, count) = groups.numbered()?;
        let (mut survivors, mut summed) = (try_filled(0, count)?, try_filled(0.0, count)?);
        for (node, &number) in numbers.iter().enumerate() {
            survivors[number as usize] = reduced.survivors[groups.root(node)];
            summed[number as usize] += weights[node];
        }
        reduced.form = reduced.form.contract(&numbers, count)?;
        reduced.groups = project(&numbers, &reduced.groups)?;
        (reduced.survivors, weights) = (survivors, summed);
        if ((before - count) as f64) < WORTHWHILE_SHARE * before as f64 {
            break;
        }
    }
    Ok(reduced)
}

/// The form that a checked proof's merges leave. Each block's nodes rise in it, as its steps need.
pub(super) fn replayed(objective: &Objective, proof: &Proof) -> Result<Reduced> {
    let node_count = objective.form.node_count();
    let mut sets = Groups::new(node_count)?;
    if let Some(kept) = &objective.sets {
        for (node, &set) in kept.numbers.iter().enumerate() {
            sets.join(node, kept.first_members[set as usize] as usize);
        }
    }
    for merge in &proof.merges {
        sets.join(merge.node as usize, merge.into as usize);
    }
    let roots = try_collect((0..node_count).map(|node| sets.root(node) as u32))?;
    let (mut numbers, mut survivors) = (try_filled(u32::MAX, node_count)?, Vec::new());
    survivors.try_reserve(node_count)?;
    for &node in proof
        .blocks
        .iter()
        .flat_map(|block| &block.nodes)
        .chain(&roots)
    {
        if numbers[node as usize] == u32::MAX {
            numbers[node as usize] = survivors.len() as u32;
            survivors.push(node);
        }
    }
    let groups = project(&numbers, &roots)?;
    Ok(Reduced {
        form: objective.form.contract(&groups, survivors.len())?,
        merges: try_collect(proof.merges.iter().copied())?,
        groups,
        survivors,
    })
}

/// The size of a row's sparse part. Sums of these bound the rounding in contracted rows.
fn row_weight(form: &Form, node: usize) -> f64 {
    form.row(node).map(|(_, value)| value.abs()).sum()
}

/// Pairs off the nodes that have the same neighbours in the same proportions, by a hash of those.
/// Only nodes that the null model does not push apart count, such as those of one side of a web.
fn lookalikes(form: &Form) -> Result<Vec<Option<u32>>> {
    let is_free = |&node: &usize| !form.holds(node) && form.null_entry(node, node) >= 0.0;
    let keyed = |node: usize| {
        let (mut hasher, weight) = (DefaultHasher::new(), row_weight(form, node));
        for (other, value) in form.row(node) {
            (other, ((value / weight) as f32).to_bits()).hash(&mut hasher);
        }
        (hasher.finish(), node as u32)
    };
    let mut keys = try_collect((0..form.node_count()).filter(is_free).map(keyed))?;
    keys.sort_unstable();
    let mut partners = try_filled(None, form.node_count())?;
    for class in keys.chunk_by(|a, b| a.0 == b.0) {
        for pair in class.chunks_exact(2) {
            partners[pair[0].1 as usize] = Some(pair[1].1);
        }
    }
    Ok(partners)
}

impl Reduced {
    /// One pass. Merges of other nodes only strengthen the rule, and with β = 0 so do merges
    /// into j. So all tests can read the form as it was before the pass.
    fn merge_once(&mut self, weights: &[f64], step: f64) -> Result<Groups> {
        let rule = Rule::new(&self.form, weights, step)?;
        let mut groups = Groups::new(self.form.node_count())?;
        let mut changed = try_filled(false, self.form.node_count())?;
        for i in 0..self.form.node_count() {
            let Some((j, weights)) = (!changed[i]).then(|| rule.partner(i, &changed)).flatten()
            else {
                continue;
            };
            let into = groups.root(j);
            groups.join(i, into);
            (changed[i], changed[into]) = (true, true);
            self.merges.try_reserve(1)?;
            self.merges.push(Merge {
                node: self.survivors[i],
                into: self.survivors[into],
                weights,
            });
        }
        Ok(groups)
    }
}

struct Rule<'a> {
    form: &'a Form,
    weights: &'a [f64],
    /// The sums of each null term's left and right vector.
    totals: Vec<[f64; 2]>,
    step: f64,
    /// For each node, a later one whose row may be a multiple of its own.
    lookalikes: Vec<Option<u32>>,
}

impl<'a> Rule<'a> {
    fn new(form: &'a Form, weights: &'a [f64], step: f64) -> Result<Self> {
        Ok(Self {
            form,
            weights,
            totals: try_collect(form.terms().iter().map(NullTerm::totals))?,
            step,
            lookalikes: lookalikes(form)?,
        })
    }

    /// A node that may absorb i, with the weights that show it.
    fn partner(&self, i: usize, changed: &[bool]) -> Option<(usize, [u32; 2])> {
        if self.form.holds(i) {
            return None;
        }
        let (heaviest, value) = self.form.row(i).max_by(|a, b| a.1.total_cmp(&b.1))?;
        if self.holds(i, heaviest, value, [1, 0]) {
            return Some((heaviest, [1, 0]));
        }
        let lookalike = self.lookalikes[i]
            .map(|j| j as usize)
            .filter(|&j| !changed[j]);
        if let Some(j) = lookalike
            && let Some(weights) = self.proportion(i, j)
            && self.holds(i, j, 0.0, weights)
        {
            return Some((j, weights));
        }
        let length = |node: usize| self.form.row(node).len();
        let alike =
            |j: usize| length(i).max(length(j)) <= TWIN_LENGTH_RATIO * length(i).min(length(j));
        let mut twins = self.form.row(i).filter(|&(j, value)| {
            j > i && value > 0.0 && !changed[j] && alike(j) && !self.form.holds(j)
        });
        twins.find_map(|(j, value)| {
            let ratio = self.weights[j] / (self.weights[i] + self.weights[j]);
            let alpha = (ratio * f64::from(u16::MAX)) as u32;
            let mut choices = [[1, 1], [alpha, u32::from(u16::MAX) - alpha]].into_iter();
            choices
                .find(|&weights| self.holds(i, j, value, weights))
                .map(|weights| (j, weights))
        })
    }

    /// The weights that cancel the first entries of two rows, if those have no link between them.
    fn proportion(&self, i: usize, j: usize) -> Option<[u32; 2]> {
        if self.step == 0.0 || self.form.row(i).any(|entry| entry.0 == j) {
            return None;
        }
        let units = |node: usize| {
            let units = (2.0 * self.form.row(node).next()?.1 / self.step)
                .abs()
                .round();
            Some(units as u128).filter(|&units| units > 0)
        };
        let (a, b) = (units(i)?, units(j)?);
        let reduced = |units: u128| u16::try_from(units / gcd(a, b)).ok().map(u32::from);
        Some([reduced(b)?, reduced(a)?])
    }

    /// The rule as the checker applies it, with the sparse part and each null term on its own.
    fn holds(&self, i: usize, j: usize, sparse: f64, weights: [u32; 2]) -> bool {
        let [alpha, beta] = weights.map(f64::from);
        let mut spare =
            (alpha + beta) * (sparse + self.form.null_entry(i, j)) + TIE_SHARE * self.step;
        spare -= MARGIN * (alpha * self.weights[i] + beta * self.weights[j]) + LEAST_MARGIN;
        let null = self.form.null();
        for (of_i, of_j) in either(null.shares(i), null.shares(j)) {
            let term = of_i.term as usize;
            let [left_total, right_total] = self.totals[term];
            let (left, right) = ([of_i.left, of_j.left], [of_i.right, of_j.right]);
            for (own, other, total) in [(left, right, right_total), (right, left, left_total)] {
                let difference =
                    (alpha * own[0] - beta * own[1]).abs() * (total - other[0] - other[1]);
                let margin = MARGIN * (alpha + beta) * own[0] * other[1]
                    + MARGIN * (alpha * own[0] + beta * own[1]) * total;
                spare -= 0.5 * null.coefficients()[term].abs() * (difference + margin);
            }
        }
        let mut first = self.form.row(i).filter(|entry| entry.0 != j).peekable();
        let mut second = self
            .form
            .row(j)
            .take_while(|_| beta > 0.0)
            .filter(|entry| entry.0 != i)
            .peekable();
        while spare >= 0.0 {
            let columns = [first.peek(), second.peek()].into_iter().flatten();
            let Some(k) = columns.map(|entry| entry.0).min() else {
                return true;
            };
            let a = first
                .next_if(|entry| entry.0 == k)
                .map_or(0.0, |entry| entry.1);
            let b = second
                .next_if(|entry| entry.0 == k)
                .map_or(0.0, |entry| entry.1);
            spare -= (alpha * a - beta * b).abs();
        }
        false
    }
}

/// The shares of two nodes in each term that holds either. A node's share is zero where it has none.
fn either<'a>(
    first: &'a [Share],
    second: &'a [Share],
) -> impl Iterator<Item = (Share, Share)> + 'a {
    let [mut first, mut second] = [first, second].map(|shares| shares.iter().copied().peekable());
    std::iter::from_fn(move || {
        let next = [first.peek(), second.peek()].into_iter().flatten();
        let term = next.map(|share| share.term).min()?;
        let zero = Share {
            term,
            ..Share::default()
        };
        let is_due = |share: &Share| share.term == term;
        Some((
            first.next_if(is_due).unwrap_or(zero),
            second.next_if(is_due).unwrap_or(zero),
        ))
    })
}
