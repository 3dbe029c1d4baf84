//! From B to links with capacities, and to demands, in whole units of flow.

use super::program::Program;
use super::trees::{LENGTH_ONE, RATE_BITS};
use crate::error::Result;
use crate::labels::singletons;
use crate::objective::{Form, accurate_sum, attraction, times_power_of_two};
use crate::run::memory::{try_collect, try_filled};

/// The null model's demands add up to at most 2 to this power in units of flow.
const NULL_BITS: i32 = 60;
/// The demands of single pairs add up to at most 2 to this power. Both are within the format's limits.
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
/// With more state nodes, couplings are no links. A layer demands nothing of another, so a tree that
/// spreads through all of them is mostly grown in vain, and only a small network can afford that.
const MOST_NODES_ACROSS_LAYERS: usize = 2000;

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
        let layers = form.layers().filter(|_| count > MOST_NODES_ACROSS_LAYERS);
        let layer = |node: usize| layers.map_or(0, |layers| layers[node]);
        order.sort_unstable_by_key(|&node| {
            (
                layer(node),
                labels[node],
                std::cmp::Reverse(form.row(node).len()),
                node,
            )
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

        let is_linked = |member: &(usize, f64, f64)| capacities[member.0] > 0.0;
        let mut terms = Vec::new();
        for term in form
            .terms()
            .iter()
            .take_while(|term| term.coefficient <= 0.0)
        {
            let members = term.members().filter(is_linked);
            let members = members.map(|(node, left, right)| (places[node], left, right));
            terms.try_reserve(1)?;
            terms.push(NullDemand::new(term.coefficient, try_collect(members)?));
        }
        let null_total = accurate_sum(terms.iter().map(|term| term.total));
        let pair_total = accurate_sum(repelled().map(demand));
        let least_unit = times_power_of_two(null_total, -NULL_BITS)
            .max(times_power_of_two(pair_total, -PAIR_BITS));
        let exponent = least_unit.log2().ceil() as i32;
        if !EXPONENTS.contains(&exponent) {
            return Ok(None);
        }
        let units = times_power_of_two(1.0, -exponent);
        let mut layers = Vec::from_iter(terms.iter().map(|_| Vec::new()));
        for (layer, term) in layers.iter_mut().zip(&terms) {
            *layer = term.in_units(units)?;
        }
        let [mut sends, mut takes] = [try_filled(0, order.len())?, try_filled(0, order.len())?];
        // The first layer has fields of its own, which are all that a graph without layers needs.
        if layers.iter().skip(1).all(Vec::is_empty) {
            for (place, send, take) in layers.drain(..).flatten() {
                (sends[place as usize], takes[place as usize]) = (send, take);
            }
        }
        layers.truncate(
            layers
                .iter()
                .rposition(|layer| !layer.is_empty())
                .map_or(0, |last| last + 1),
        );
        let links = pairs()
            .filter(|&(i, j, gain)| gain > 0.0 && places[i] < places[j] && layer(i) == layer(j))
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
            sends,
            takes,
            layers: (!layers.is_empty()).then_some(layers),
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

/// A null term on the nodes that have links, as (place, left, right).
struct NullDemand {
    members: Vec<(u32, f64, f64)>,
    sums: [f64; 2],
    /// All that it demands.
    total: f64,
}

impl NullDemand {
    fn new(coefficient: f64, mut members: Vec<(u32, f64, f64)>) -> Self {
        members.sort_unstable_by_key(|member| member.0);
        let left = accurate_sum(members.iter().map(|member| member.1));
        let right = accurate_sum(members.iter().map(|member| member.2));
        Self {
            total: -coefficient * left * right,
            sums: [left, right],
            members,
        }
    }

    /// What each member sends and takes, rounded down.
    fn in_units(&self, units: f64) -> Result<Vec<(u32, u32, u32)>> {
        let [left, right] =
            (self.sums).map(|sum| (1.0 - CAUTION) * (self.total * units).sqrt() / sum);
        let members = self.members.iter().filter(|_| self.total.is_normal());
        try_collect(members.map(|member| {
            (
                member.0,
                (member.1 * left) as u32,
                (member.2 * right) as u32,
            )
        }))
    }
}

fn supplies(program: &Program) -> Result<Vec<f64>> {
    let takes: f64 = program.takes.iter().map(|&take| f64::from(take)).sum();
    let mut supplies = try_collect(program.sends.iter().map(|&send| f64::from(send) * takes))?;
    for layer in program.layers.iter().flatten() {
        let takes: f64 = layer.iter().map(|member| f64::from(member.2)).sum();
        for &(node, sends, _) in layer {
            supplies[node as usize] += f64::from(sends) * takes;
        }
    }
    for &(sender, _, amount) in &program.demands {
        supplies[sender as usize] += amount as f64;
    }
    Ok(supplies)
}

/// tr B, with every positive sparse entry and all of the attracting null terms.
fn idle_bound(form: &Form) -> Result<f64> {
    let count = form.node_count();
    let diagonal = (0..count).flat_map(|node| [form.loops[node], form.null_entry(node, node)]);
    let positive = form.upper_entries().map(|entry| 2.0 * entry.2.max(0.0));
    let terms = diagonal
        .chain(positive)
        .chain([attraction(form, &singletons(count)?)?]);
    Ok(accurate_sum(terms) + ROUNDINGS * f64::EPSILON * form.mass())
}
