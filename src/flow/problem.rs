//! From B to links with capacities, and to demands, in whole units of flow.

use super::program::Program;
use super::trees::{LENGTH_ONE, RATE_BITS};
use crate::error::Result;
use crate::labels::singletons;
use crate::objective::{Form, accurate_sum, attraction, times_power_of_two};
use crate::run::memory::{try_collect, try_filled};

/// The null model's demands add up to at most 2 to this power in units of flow,
const NULL_BITS: i32 = 60;
/// and those of single pairs to this. Both are within the format's limits.
const PAIR_BITS: i32 = 52;
const HIGHEST_RATE: f64 = ((1u64 << 53) - 1) as f64;
/// Units outside this range of powers of two could underflow or overflow in a product.
const EXPONENTS: std::ops::RangeInclusive<i32> = -400..=400;
/// Demands are understated by this share, far more than rounding can have added to them.
const CAUTION: f64 = 1e-12;
/// More than the roundings between the user's weights and a term of the bound.
const ROUNDINGS: f64 = 32.0;
/// Every link's length at the start, unless the lengths follow a partition.
const FIRST_LENGTH: f64 = 0.25;

/// Which links there are, and how long they are at first.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FirstLengths {
    /// All links, with equal lengths.
    Even,
    /// All links, with length 0 within the partition's communities and 1 between them.
    AlongPartition,
    /// Only the links within communities. A tree that crosses a thin cut overloads every link on
    /// its way there, and with few passes that loses more than the cut can gain.
    WithinCommunities,
}

impl FirstLengths {
    /// For a graph that is too large to learn the lengths from nothing.
    pub(crate) fn following(form: &Form, labels: &[u32]) -> Result<Self> {
        let cut = form
            .upper_entries()
            .filter(|&(i, j, _)| labels[i] != labels[j]);
        let cut = accurate_sum(cut.map(|entry| 2.0 * entry.2.max(0.0)));
        // The rest of the gap is the demand within communities.
        let is_thin = 2.0 * cut < idle_bound(form)? - form.value(labels);
        Ok(match is_thin {
            true => Self::WithinCommunities,
            false => Self::AlongPartition,
        })
    }
}

/// B as a problem of flow.
pub(crate) struct FlowProblem {
    pub program: Program,
    /// A unit of flow is worth 2 to this power.
    pub exponent: i32,
    /// Of each link, in units of flow.
    pub capacities: Vec<f64>,
    /// All that each node may send, in units of flow.
    pub supplies: Vec<f64>,
    /// The bound if nothing is sent, rounded up.
    pub idle_bound: f64,
}

impl FlowProblem {
    /// `None` if there is nothing to send. `labels` puts nodes that are close side by side in memory.
    pub fn new(
        form: &Form,
        names: &[u32],
        labels: &[u32],
        first_lengths: FirstLengths,
    ) -> Result<Option<Self>> {
        let count = form.node_count();
        let capacity = |node| form.row(node).map(|(_, value)| 2.0 * value.max(0.0)).sum();
        let capacities: Vec<f64> = try_collect((0..count).map(capacity))?;
        let mut order = try_collect((0..count).filter(|&node| capacities[node] > 0.0))?;
        order.sort_unstable_by_key(|&node| {
            (labels[node], std::cmp::Reverse(form.row(node).len()), node)
        });
        let mut places = try_filled(0, count)?;
        (0..)
            .zip(&order)
            .for_each(|(place, &node)| places[node] = place);
        let pairs = || {
            let rows = order
                .iter()
                .flat_map(|&i| form.row(i).map(move |(j, value)| (i, j, 2.0 * value)));
            rows.filter(|pair| capacities[pair.1] > 0.0)
        };
        // No more can pass between two nodes than the links of either can carry.
        let demand =
            |(i, j, gain): (usize, usize, f64)| (-gain).min(capacities[i]).min(capacities[j]) / 2.0;
        let repelled = || pairs().filter(|pair| pair.2 < 0.0);

        let term = form.terms().iter().find(|term| term.coefficient < 0.0);
        let [mut left, mut right] = [try_filled(0.0, count)?, try_filled(0.0, count)?];
        for member in term.iter().flat_map(|term| term.members()) {
            (left[member.0], right[member.0]) = (member.1, member.2);
        }
        let share = |vector: &[f64]| accurate_sum(order.iter().map(|&node| vector[node]));
        let null_total = term.map_or(0.0, |term| -term.coefficient * share(&left) * share(&right));
        let pair_total = accurate_sum(repelled().map(demand));
        let least_unit = times_power_of_two(null_total, -NULL_BITS)
            .max(times_power_of_two(pair_total, -PAIR_BITS));
        let exponent = least_unit.log2().ceil() as i32;
        if !EXPONENTS.contains(&exponent) {
            return Ok(None);
        }
        let units = times_power_of_two(1.0, -exponent);
        let whole = |vector: Option<&Vec<f64>>| -> Result<Vec<u32>> {
            let Some(vector) = vector.filter(|_| null_total.is_normal()) else {
                return try_filled(0, order.len());
            };
            let scale = (1.0 - CAUTION) * (null_total * units).sqrt() / share(vector);
            try_collect(order.iter().map(|&node| (vector[node] * scale) as u32))
        };
        let links = pairs()
            .filter(|&(i, j, gain)| gain > 0.0 && places[i] < places[j])
            .filter(|&(i, j, _)| {
                first_lengths != FirstLengths::WithinCommunities || labels[i] == labels[j]
            });
        let mut links =
            try_collect(links.map(|(i, j, gain)| ([places[i], places[j]], gain * units)))?;
        links.sort_unstable_by_key(|link| link.0);
        let full = times_power_of_two(LENGTH_ONE as f64, RATE_BITS as i32);
        let amount = |pair| ((1.0 - CAUTION) * demand(pair) * units) as u64;
        let demands = repelled().map(|pair| (places[pair.0], places[pair.1], amount(pair)));
        let first_length = |ends: [u32; 2]| {
            let [a, b] = ends.map(|end| labels[order[end as usize]]);
            let length = match first_lengths {
                FirstLengths::Even => FIRST_LENGTH,
                _ => f64::from(a != b),
            };
            (length * LENGTH_ONE as f64) as u32
        };
        let program = Program {
            nodes: try_collect(order.iter().map(|&node| names[node]))?,
            sends: whole(term.map(|_| &left))?,
            takes: whole(term.map(|_| &right))?,
            demands: try_collect(demands.filter(|demand| demand.2 > 0))?,
            links: try_collect(links.iter().map(|link| link.0))?,
            rates: try_collect(
                links
                    .iter()
                    .map(|link| (full / link.1).min(HIGHEST_RATE) as u64),
            )?,
            lengths: try_collect(links.iter().map(|link| first_length(link.0)))?,
        };
        Ok(Some(Self {
            capacities: try_collect(links.iter().map(|link| link.1))?,
            supplies: supplies(&program)?,
            idle_bound: idle_bound(form)?,
            program,
            exponent,
        }))
    }
}

fn supplies(program: &Program) -> Result<Vec<f64>> {
    let takes: f64 = program.takes.iter().map(|&take| f64::from(take)).sum();
    let mut supplies = try_collect(program.sends.iter().map(|&send| f64::from(send) * takes))?;
    for &(sender, _, amount) in &program.demands {
        supplies[sender as usize] += amount as f64;
    }
    Ok(supplies)
}

/// tr B, with every positive sparse entry and all of an attracting null term.
fn idle_bound(form: &Form) -> Result<f64> {
    let count = form.node_count();
    let diagonal = (0..count).flat_map(|node| [form.loops[node], form.null_entry(node, node)]);
    let positive = form.upper_entries().map(|entry| 2.0 * entry.2.max(0.0));
    let terms = diagonal
        .chain(positive)
        .chain([attraction(form, &singletons(count)?)?]);
    Ok(accurate_sum(terms) + ROUNDINGS * f64::EPSILON * form.mass())
}
