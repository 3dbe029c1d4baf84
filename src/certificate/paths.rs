//! The bound that a flow along paths gives on the gain of every partition.

use dashu_int::IBig;

use super::flow::{Flow, replay};
use super::limits::{INTEGER_LIMIT, MAX_EXPONENT};
use super::meter::Meter;
use super::problem::Problem;
use super::rejected;
use crate::error::Result;
use crate::flow::trees::LENGTH_ONE;
use crate::flow::{Pass, Paths, Program};
use crate::run::memory::try_collect;

/// The sums of `sends` and of `takes`, and the number of links, stay below this.
const VECTOR_LIMIT: u64 = 1 << 31;
/// All that the layers demand stays below this.
const LAYERS_LIMIT: u128 = 1 << 62;
/// The sum of the demands of single pairs stays below this, so the flows of a pass fit 63 bits.
const DEMAND_LIMIT: u128 = 1 << 61;
/// The sum of the weights stays below this, so all weighted flows fit 128 bits.
const WEIGHT_LIMIT: u128 = 1 << 53;

/// `free` marks the nodes that were not absorbed.
pub(super) fn bound(
    problem: &Problem,
    paths: &Paths,
    free: &mut [bool],
    meter: &Meter,
) -> Result<IBig> {
    let program = &paths.program;
    check_program(program, free)?;
    check_layers(program, problem.layer_count)?;
    check_passes(paths)?;
    // To keep all whole, gains are multiplied by 2^shift. A unit of flow is then worth `unit`.
    let shift = (-paths.exponent).max(0) as usize;
    let unit = &problem.scale << paths.exponent.max(0) as usize;
    let whole_demand = &unit * paths.weights.iter().sum::<u64>();
    let first = (0..).zip(&program.sends).zip(&program.takes);
    let first = try_collect(first.map(|((node, &sends), &takes)| (node, sends, takes)))?;
    let layers = program.layers.iter().flatten().enumerate();
    for (layer, stated) in layers.chain([(0, &first)]) {
        check_null_demands(problem, program, layer, stated, &whole_demand, shift)?;
    }
    let Flow { on_links, sent } = replay(paths, meter)?;

    let pair = |a: u32, b: u32| {
        let [i, j] = [a, b].map(|node| program.nodes[node as usize]);
        [i.min(j), i.max(j)]
    };
    let links = program.links.iter().zip(&on_links);
    let relieved = links.map(|(&[a, b], &flow)| (pair(a, b), -(&unit * flow)));
    let demands = program.demands.iter();
    let charged = demands.map(|&(a, b, amount)| (pair(a, b), &whole_demand * amount));
    let mut changes = try_collect(relieved.chain(charged))?;
    changes.sort_unstable_by_key(|change| change.0);

    let matrix = &problem.matrix;
    let gains = matrix.entries().map(|entry| entry.2);
    let positive: IBig = gains.filter(|&gain| *gain > IBig::ZERO).sum::<IBig>() * &matrix.unit;
    let mut total = (positive + matrix.attraction(&try_collect(0..free.len() as u32)?)?) << shift;
    total += unit * (on_links.into_iter().map(IBig::from).sum::<IBig>() - sent);
    for run in changes.chunk_by(|a, b| a.0 == b.0) {
        meter.advance(0)?;
        let gain = matrix.sparse_gain(run[0].0[0], run[0].0[1]) << shift;
        let changed = &gain + run.iter().map(|change| &change.1).sum::<IBig>();
        total += changed.max(IBig::ZERO) - gain.max(IBig::ZERO);
    }
    Ok(problem.floor(total >> shift))
}

fn require(condition: bool, cause: &str) -> Result<()> {
    condition.then_some(()).ok_or_else(|| rejected(cause))
}

fn check_program(program: &Program, free: &mut [bool]) -> Result<()> {
    let count = program.nodes.len();
    let take = |&node: &u32| free.get_mut(node as usize).is_some_and(std::mem::take);
    require(
        program.nodes.iter().all(take),
        "a node is unknown, absorbed or listed already",
    )?;
    for vector in [&program.sends, &program.takes] {
        let total: u64 = vector.iter().map(|&entry| u64::from(entry)).sum();
        require(
            vector.len() == count && total < VECTOR_LIMIT,
            "sends and takes need an entry for each node, and sums below 2^31",
        )?;
    }
    let demanded = program.demands.iter().map(|&(a, b, _)| [a, b]);
    let mut pairs = demanded.chain(program.links.iter().copied());
    require(
        pairs.all(|[a, b]| a != b && (a.max(b) as usize) < count),
        "a link or a demand does not name two of the nodes",
    )?;
    let amounts = program.demands.iter().map(|demand| demand.2);
    let mut numbers = amounts.clone().chain(program.rates.iter().copied());
    require(
        numbers.all(|number| number < INTEGER_LIMIT)
            && amounts.map(u128::from).sum::<u128>() < DEMAND_LIMIT,
        "a rate or a demand reaches 2^53, or the demands add up to 2^61",
    )?;
    require(
        program.rates.len() == program.links.len() && (program.links.len() as u64) < VECTOR_LIMIT,
        "there must be fewer than 2^31 links, each with a rate",
    )?;
    require(
        program.lengths.len() == program.links.len()
            && program
                .lengths
                .iter()
                .all(|&length| i64::from(length) <= LENGTH_ONE),
        "each link needs a length of at most 2^24",
    )
}

fn check_layers(program: &Program, layer_count: usize) -> Result<()> {
    let Some(layers) = &program.layers else {
        return Ok(());
    };
    require(
        layer_count > 1 && layers.len() <= layer_count,
        "the network lists layers that the objective does not have",
    )?;
    require(
        program.sends.iter().all(|&sends| sends == 0),
        "beside layers, the network's own sends must be 0",
    )?;
    let mut all = 0;
    for members in layers {
        let sends: u64 = members.iter().map(|member| u64::from(member.1)).sum();
        let takes: u64 = members.iter().map(|member| u64::from(member.2)).sum();
        all += u128::from(sends) * u128::from(takes);
        require(
            members.is_sorted_by(|a, b| a.0 < b.0)
                && members
                    .iter()
                    .all(|member| (member.0 as usize) < program.nodes.len()),
            "a layer must list nodes of the network, in rising order",
        )?;
        require(
            sends.max(takes) < VECTOR_LIMIT && all < LAYERS_LIMIT,
            "a layer's sends or takes add up to 2^31, or the products of those sums to 2^62",
        )?;
    }
    Ok(())
}

fn check_passes(paths: &Paths) -> Result<()> {
    require(
        paths.exponent.unsigned_abs() <= MAX_EXPONENT,
        "the exponent is out of range",
    )?;
    let total: u128 = paths.weights.iter().map(|&weight| u128::from(weight)).sum();
    require(
        paths.weights.len() == paths.passes.len() && total < WEIGHT_LIMIT,
        "each pass needs a weight, and their sum must be below 2^53",
    )?;
    let is_node = |&node: &u32| (node as usize) < paths.program.nodes.len();
    paths.passes.iter().try_for_each(|pass| {
        let Pass { senders, sizes, .. } = &**pass;
        let listed: u64 = sizes.iter().map(|&size| u64::from(size)).sum();
        require(pass.batch > 0, "a pass has batches of no trees")?;
        require(
            senders.iter().all(is_node) && (senders.len() as u64) < VECTOR_LIMIT,
            "a pass has a sender that is no node, or 2^31 senders",
        )?;
        require(
            sizes.is_empty() || (!sizes.contains(&0) && listed == senders.len() as u64),
            "the sizes of a pass do not divide up its senders",
        )
    })
}

/// Requires `whole_demand` · sends_i · takes_j ≤ −c·u_i·v_j · 2^`shift` for all i and j of `stated`,
/// with the term of the layer's positive edges.
fn check_null_demands(
    problem: &Problem,
    program: &Program,
    layer: usize,
    stated: &[(u32, u32, u32)],
    whole_demand: &IBig,
    shift: usize,
) -> Result<()> {
    let terms = &problem.matrix.terms;
    // The stated and the true entry of the node at which their ratio is highest.
    let boldest = |side: usize| {
        let ratios = stated.iter().map(|&(node, sends, takes)| {
            let exact = terms.entries(program.nodes[node as usize] as usize, layer);
            ([sends, takes][side], exact[side])
        });
        (ratios.filter(|ratio| ratio.0 > 0)).max_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)))
    };
    let (Some((send, u)), Some((take, v))) = (boldest(0), boldest(1)) else {
        return Ok(());
    };
    // A matrix objective has no term.
    let c = terms.coefficients.get(layer).unwrap_or(&IBig::ZERO).clone();
    require(
        whole_demand * send * take <= (-c * u * v) << shift,
        "the flow sends more than the null model demands",
    )
}
