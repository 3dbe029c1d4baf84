//! The step between the values that partitions can take.
//!
//! A bound less than one step above a partition proves it optimal. The checker derives its own
//! step, which is a whole multiple of this one.

use super::coupling::Couplings;
use super::layering::Scheme;
use super::model::Model;
use super::pairs::{Layer, Pairs};
use super::quality::{Kind, Quality, Signs};
use super::sum::times_power_of_two;
use crate::graph::{Edge, Graph, Layers};

/// Up to this many units, a weight that is off in its last places still rounds to its true count.
const MOST_UNITS: f64 = (1u64 << 48) as f64;

/// The step in the form's units; `None` where it is too fine to compute or to be of use.
pub(super) fn step(
    graph: &Graph,
    model: &Model,
    pairs: &Pairs,
    layers: &[Layer],
    couplings: &Couplings,
) -> Option<f64> {
    let unit = common_unit(graph, model, pairs.exponent)?;
    match model.quality {
        Quality::Matrix => Some(2.0 * unit),
        Quality::Potts { .. } => {
            Some(potts_unit(unit, model.resolution, pairs) / (pairs.total + couplings.total))
                .filter(|step| step.is_normal())
        }
        Quality::Modularity(..) => modularity_step(unit, model, layers, couplings),
    }
}

/// With weights in units, a pair's value is a whole combination of 1/divisor (an edge) and
/// γ/(total · divisor) (the null model; half that if undirected), for each sign of each layer.
fn modularity_step(
    unit: f64,
    model: &Model,
    layers: &[Layer],
    couplings: &Couplings,
) -> Option<f64> {
    let count = |units: f64| (units < MOST_UNITS).then_some(units as u128);
    let total = |layer: &Layer, sign: f64| {
        let units = layer
            .pairs
            .iter()
            .map(|pair| (sign * pair.weight / unit).round().max(0.0));
        count(units.sum())
    };
    let totals = layers
        .iter()
        .map(|layer| Some([total(layer, 1.0)?, total(layer, -1.0)?]));
    let totals: Vec<[u128; 2]> = totals.collect::<Option<_>>()?;
    let whole = totals.iter().flatten().sum::<u128>() + count((couplings.total / unit).round())?;
    let halves = if model.quality.kind() == Kind::Undirected {
        2
    } else {
        1
    };
    let resolution_denominator = 1u128.checked_shl((-odd_part(model.resolution).1).max(0) as u32)?;
    let mut denominator = if couplings.total > 0.0 { whole } else { 1 };
    for [positive, negative] in totals {
        let size = positive + negative;
        let positive_divisor = match model.quality.signs() {
            Signs::RubinovSporns => positive.checked_mul(whole / gcd(whole, size))?,
            Signs::Unsigned | Signs::Gomez => whole,
        };
        for (total, divisor) in [(positive, positive_divisor), (negative, whole)] {
            if total > 0 {
                let null = (halves * total)
                    .checked_mul(divisor)?
                    .checked_mul(resolution_denominator)?;
                denominator = (denominator / gcd(denominator, null)).checked_mul(null)?;
            }
        }
    }
    Some(1.0 / denominator as f64)
}

/// A pair's value is a whole combination of the weights' unit and γ, over the total weight.
fn potts_unit(unit: f64, resolution: f64, pairs: &Pairs) -> f64 {
    let (mut odd, mut power) = odd_part(unit);
    if resolution > 0.0 {
        let (resolution_odd, resolution_power) = odd_part(resolution);
        odd = gcd(odd.into(), resolution_odd.into()) as u64;
        power = power.min(resolution_power - pairs.exponent);
    }
    times_power_of_two(odd as f64, power)
}

/// The largest number that divides the weight of every edge and coupling, over 2^`exponent`.
fn common_unit(graph: &Graph, model: &Model, exponent: i32) -> Option<f64> {
    let weight = |edge: &Edge| if model.simple { 1.0 } else { edge.weight };
    let edges = model.counted(graph).map(|edge| [weight(edge), 1.0]);
    let couplings = model.layers.iter().flat_map(|layering| {
        let explicit = graph.layers().into_iter().flat_map(Layers::couplings);
        let implied = (layering.scheme != Scheme::Explicit).then_some(1.0);
        (explicit.map(weight).chain(implied)).map(|weight| [weight, layering.strength])
    });
    let (mut odd, mut power, mut largest) = (0, i32::MAX, 0f64);
    for factors in edges
        .chain(couplings)
        .filter(|factors| !factors.contains(&0.0))
    {
        let [first, second] = factors.map(odd_part);
        if odd != 1 {
            odd = gcd(odd, u128::from(first.0) * u128::from(second.0));
        }
        power = power.min(first.1 + second.1);
        largest = largest.max((factors[0] * factors[1]).abs());
    }
    if odd == 0 {
        return None;
    }
    let unit = times_power_of_two(odd as f64, power - exponent);
    // A matrix's weights are not counted in units, so a prohibitive one does no harm.
    let countable = model.quality == Quality::Matrix
        || times_power_of_two(largest, -exponent) / unit < MOST_UNITS;
    (unit.is_normal() && countable).then_some(unit)
}

/// |value| as an odd number times a power of two; (0, 0) for zero.
fn odd_part(value: f64) -> (u64, i32) {
    let bits = value.abs().to_bits();
    let (field, fraction) = ((bits >> 52) as i32, bits & ((1 << 52) - 1));
    let (mantissa, power) = if field == 0 {
        (fraction, -1074)
    } else {
        (fraction | 1 << 52, field - 1075)
    };
    match mantissa.trailing_zeros() {
        64 => (0, 0),
        zeros => (mantissa >> zeros, power + zeros as i32),
    }
}

pub(crate) fn gcd(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { gcd(b, a % b) }
}
