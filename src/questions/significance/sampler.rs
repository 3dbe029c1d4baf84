//! The null models: which one suits a graph, and its draws.
//!
//! Graphs with given degrees are drawn as Besag and Clifford propose: one walk leads from the
//! observed graph to a hub, and one from the hub to each null graph. Under the null model the
//! observed graph is then just one more of them, however short the walks are.

use std::collections::HashMap;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::rewiring::walk;
use crate::error::{Error, ErrorKind, Result};
use crate::graph::{Edge, Graph};
use crate::message::option;
use crate::objective::{Kind, Model, Quality, Record, counted_records};
use crate::options::{NullModel, Options};
use crate::run::memory::{require, try_collect};
use crate::run::{Control, Random};

/// The name of the null model that is the caller's own graphs.
pub(super) const OWN: &str = "own";

/// With more than this share of the possible edges, weights are taken for similarities.
const HIGHEST_DENSITY: f64 = 0.5;
/// The interactions of a web that are paired between two looks at the clock.
const PAIRS_PER_LOOK: usize = 1 << 16;

pub(super) struct Sampler<'a> {
    pub count: usize,
    graph: &'a Graph,
    model: &'a Model,
    seed: u64,
    source: Source<'a>,
    /// The observed graph's.
    records: Vec<Record>,
    /// Where the walks start. `None` until it is reached.
    hub: Option<Vec<[u32; 2]>>,
    /// One for each sample, so that a second try meets the same graph.
    seeds: Vec<u64>,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Random(NullModel),
    Own(&'a [&'a Graph]),
}

impl<'a> Sampler<'a> {
    pub fn choose(
        graph: &'a Graph,
        model: &'a Model,
        options: &Options,
        own: &'a [&'a Graph],
    ) -> Result<Self> {
        if model.quality == Quality::Matrix || model.layers.is_some() {
            return Err(Error::invalid(format!(
                "significance has no null model for a matrix objective or a network in layers; solve null graphs of your own with {}",
                option("threshold")
            )));
        }
        let records = counted_records(graph, model)?;
        let (source, count) = match own {
            [] => {
                let null = suitable(&records, graph.node_count(), model, options.null)?;
                (Source::Random(null), options.samples as usize)
            }
            _ => {
                check_own(own, graph, model, options)?;
                (Source::Own(own), own.len())
            }
        };
        Ok(Self {
            seed: options.seed,
            hub: None,
            seeds: Vec::new(),
            count,
            graph,
            model,
            source,
            records,
        })
    }

    pub fn name(&self) -> &'static str {
        match self.source {
            Source::Random(null) => null.as_str(),
            Source::Own(_) => OWN,
        }
    }

    /// Walks to the hub, if the null model has one. It comes before any draw.
    pub fn prepare(&mut self, control: Control) -> Result<()> {
        let random = &mut Random::seed_from_u64(self.seed);
        if let Source::Random(NullModel::Degrees | NullModel::Shuffle) = self.source {
            let links = try_collect(links(&self.records).map(|same| same[0].0))?;
            self.hub = walk(&links, self.model.quality.kind(), random, control)?;
        }
        self.seeds = try_collect((0..self.count).map(|_| random.random()))?;
        Ok(())
    }

    /// The records of one null graph, in rising order of their ends. `None` if it was stopped.
    pub fn draw(&self, place: usize, control: Control) -> Result<Option<Vec<Record>>> {
        let random = &mut Random::seed_from_u64(self.seeds[place]);
        match (self.source, &self.hub) {
            (Source::Own(graphs), _) => {
                let aligned = aligned(graphs[place], self.graph)?;
                counted_records(&aligned, self.model).map(Some)
            }
            (Source::Random(NullModel::Totals), _) => same_totals(&self.records, random, control),
            (_, None) => Ok(None),
            (_, Some(hub)) => {
                let edges = walk(hub, self.model.quality.kind(), random, control)?;
                (edges.map(|edges| shuffled(&self.records, &edges, random))).transpose()
            }
        }
    }
}

/// The records of each pair of different nodes.
fn links(records: &[Record]) -> impl Iterator<Item = &[Record]> {
    (records.chunk_by(|a, b| a.0 == b.0)).filter(|same| same[0].0[0] != same[0].0[1])
}

/// The null model that was asked for, or the usual one for such a graph.
fn suitable(
    records: &[Record],
    node_count: usize,
    model: &Model,
    asked: &str,
) -> Result<NullModel> {
    let (kind, link_count) = (model.quality.kind(), links(records).count());
    let is_plain = link_count == records.len() && records.iter().all(|record| record.1 == 1.0);
    let has_counts = (records.iter()).all(|record| record.1 >= 0.0 && record.1.fract() == 0.0);
    let (nodes, right) = (
        node_count as f64,
        model.sides.iter().filter(|&&side| side).count() as f64,
    );
    let possible = match kind {
        Kind::Undirected => nodes * (nodes - 1.0) / 2.0,
        Kind::Directed => nodes * (nodes - 1.0),
        Kind::Bipartite => right * (nodes - right),
    };
    let is_dense = link_count as f64 > HIGHEST_DENSITY * possible;
    let null = |model: NullModel| option("null").to(model.as_str());
    let cause = match asked {
        "auto" | "degrees" if is_plain => return Ok(NullModel::Degrees),
        "auto" | "totals" if kind == Kind::Bipartite && has_counts => return Ok(NullModel::Totals),
        "auto" if !is_dense => return Ok(NullModel::Shuffle),
        "shuffle" => return Ok(NullModel::Shuffle),
        "totals" if kind != Kind::Bipartite => format!(
            "row and column totals are those of a web with two sides; set {}",
            option("bipartite")
        ),
        "totals" => format!(
            "row and column totals need weights that are counts, and these are not; set {}",
            null(NullModel::Shuffle)
        ),
        "degrees" => format!(
            "graphs with the same degrees have no weights, repeated edges or loops, and this one has; set {}",
            null(NullModel::Auto)
        ),
        _ => format!(
            "no null model is usual for weights on most pairs of nodes, as in a correlation matrix, where shuffling them finds everything significant; give null graphs of your own, or for weights that are independent set {}",
            null(NullModel::Shuffle)
        ),
    };
    Err(Error::invalid(cause))
}

/// Gives each edge the weights of a random link of the observed graph. Loops stay where they are.
fn shuffled(observed: &[Record], edges: &[[u32; 2]], random: &mut Random) -> Result<Vec<Record>> {
    let mut weights = try_collect(links(observed))?;
    weights.shuffle(random);
    let placed = (edges.iter().zip(weights))
        .flat_map(|(&ends, same)| same.iter().map(move |record| (ends, record.1)));
    let loops = observed.iter().filter(|record| record.0[0] == record.0[1]);
    let mut records = try_collect(placed.chain(loops.copied()))?;
    records.sort_unstable_by_key(|record| record.0);
    Ok(records)
}

/// Pairs the row ends of a web's interactions with a random order of their column ends. That is the
/// distribution which Patefield's algorithm (1981) draws from.
fn same_totals(
    web: &[Record],
    random: &mut Random,
    control: Control,
) -> Result<Option<Vec<Record>>> {
    let total: f64 = web.iter().map(|record| record.1).sum();
    let bytes = total * size_of::<u32>() as f64;
    require(bytes, control.memory, "pairing the web's interactions")?;
    let (mut columns, mut records) = (Vec::new(), Vec::new());
    columns.try_reserve_exact(total as usize)?;
    for &([_, column], count) in web {
        columns.extend(std::iter::repeat_n(column, count as usize));
    }
    let mut rest = &mut columns[..];
    for cells in web.chunk_by(|a, b| a.0[0] == b.0[0]) {
        let row_total = cells.iter().map(|cell| cell.1 as usize).sum();
        for taken in 0..row_total {
            if taken % PAIRS_PER_LOOK == 0 && control.stopped() {
                return Ok(None);
            }
            rest.swap(
                taken,
                random.random_range(taken as u64..rest.len() as u64) as usize,
            );
        }
        let own;
        (own, rest) = rest.split_at_mut(row_total);
        own.sort_unstable();
        for same in own.chunk_by(|a, b| a == b) {
            records.try_reserve(1)?;
            records.push(([cells[0].0[0], same[0]], same.len() as f64));
        }
    }
    Ok(Some(records))
}

fn check_own(own: &[&Graph], graph: &Graph, model: &Model, options: &Options) -> Result<()> {
    if options.null != NullModel::Auto.as_str() {
        let message = format!(
            "null graphs of your own exclude {}",
            option("null").itself()
        );
        return Err(Error::new(ErrorKind::InvalidOption, message));
    }
    let reads_directions = model.quality.kind() != Kind::Bipartite
        && !(options.directed || options.undirected || options.simple);
    for (number, null) in (1..).zip(own) {
        let fault = if null.layers().is_some() {
            "has layers, and the graph has none".into()
        } else if reads_directions && null.is_directed() != graph.is_directed() {
            let (directed, undirected) = (option("directed"), option("undirected"));
            format!("and the graph are not both directed; set {directed} or {undirected}")
        } else if null.node_count() != graph.node_count() && places_by_name(null, graph)?.is_none()
        {
            let (found, wanted) = (null.node_count(), graph.node_count());
            format!("has {found} nodes, and no names that match them to the graph's {wanted}")
        } else {
            continue;
        };
        return Err(Error::invalid(format!("null graph {number} {fault}")));
    }
    Ok(())
}

/// For each node of the null graph, the graph's node of that name, if all have one.
fn places_by_name(null: &Graph, graph: &Graph) -> Result<Option<Vec<u32>>> {
    if !null.has_names() {
        return Ok(None);
    }
    let mut places = HashMap::new();
    places.try_reserve(graph.node_count())?;
    places.extend((0..graph.node_count()).map(|node| (graph.name(node), node as u32)));
    let found = (0..null.node_count()).map_while(|node| places.get(&null.name(node)).copied());
    Ok(Some(try_collect(found)?).filter(|found| found.len() == null.node_count()))
}

/// The null graph on the graph's own nodes.
fn aligned(null: &Graph, graph: &Graph) -> Result<Graph> {
    let places = places_by_name(null, graph)?;
    let place = |node: u32| places.as_ref().map_or(node, |places| places[node as usize]);
    let edges = null.records().iter().map(|edge| Edge {
        source: place(edge.source),
        target: place(edge.target),
        ..*edge
    });
    Graph::new(graph.node_count(), try_collect(edges)?, null.is_directed())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::objective::Objective;
    use crate::run::supervise;

    const DRAWS: usize = 3000;
    type Table = Vec<([u32; 2], u32)>;

    /// Compares the draws with outcomes of known odds, by Pearson's statistic.
    fn expect_odds(edges: &[(u32, u32, f64)], options: &Options, odds: BTreeMap<Table, f64>) {
        let graph = Graph::from_edges(5, edges.iter().copied(), false).unwrap();
        let mut counts: BTreeMap<_, _> = odds.keys().map(|table| (table.clone(), 0.0)).collect();
        supervise(options, None, |control| {
            let model = Objective::new(&graph, options)?.model;
            let mut sampler = Sampler::choose(&graph, &model, options, &[])?;
            sampler.prepare(control)?;
            for place in 0..DRAWS {
                let records = sampler.draw(place, control)?.unwrap();
                let table: Table = records.iter().map(|one| (one.0, one.1 as u32)).collect();
                *counts.get_mut(&table).expect("it is a possible draw") += 1.0;
            }
            Ok(())
        })
        .unwrap();
        let (total, freedom) = (odds.values().sum::<f64>(), odds.len() as f64 - 1.0);
        let expected = odds.values().map(|odds| DRAWS as f64 * odds / total);
        let terms = counts.values().zip(expected);
        let pearson: f64 = terms.map(|(seen, mean)| (seen - mean).powi(2) / mean).sum();
        assert!(
            pearson < freedom + 4.0 * (2.0 * freedom).sqrt(),
            "{pearson}"
        );
    }

    fn options() -> Options {
        let (samples, threads) = (DRAWS as u64, 1);
        Options {
            samples,
            threads,
            ..Options::default()
        }
    }

    #[test]
    fn webs_are_drawn_with_the_hypergeometric_odds() {
        // The rows have 4 and 3 interactions, and the columns 3, 2 and 2.
        let web = [(0, 2, 3.0), (0, 3, 1.0), (1, 3, 1.0), (1, 4, 2.0)];
        let first_rows =
            (0..=3).flat_map(|a| (0..=2).flat_map(move |b| (0..=2).map(move |c| [a, b, c])));
        let odds = first_rows
            .filter(|row| row.iter().sum::<u32>() == 4)
            .map(|[a, b, c]| {
                let counts = [a, b, c, 3 - a, 2 - b, 2 - c];
                let cells = (0..6).map(|cell| ([cell / 3, 2 + cell % 3], counts[cell as usize]));
                let factorials = counts.iter().map(|&count| (1..=count).product::<u32>());
                (
                    cells.filter(|cell| cell.1 > 0).collect(),
                    1.0 / f64::from(factorials.product::<u32>()),
                )
            });
        expect_odds(&web, options().bipartite(true), odds.collect());
    }

    #[test]
    fn weights_are_shuffled_evenly_over_the_graphs_with_the_same_degrees() {
        // A path of four nodes has one other graph with its degrees, and the loop stays.
        let path = [(0, 1, 1.0), (1, 2, 2.0), (2, 3, 3.0), (4, 4, 9.0)];
        let orders = [
            [1, 2, 3],
            [1, 3, 2],
            [2, 1, 3],
            [2, 3, 1],
            [3, 1, 2],
            [3, 2, 1],
        ];
        let graphs = [[[0, 1], [1, 2], [2, 3]], [[0, 2], [1, 2], [1, 3]]];
        let table = |edges: [[u32; 2]; 3], order| {
            edges.into_iter().zip(order).chain([([4, 4], 9)]).collect()
        };
        let odds = graphs
            .iter()
            .flat_map(|&edges| orders.map(|order| (table(edges, order), 1.0)));
        expect_odds(&path, &options(), odds.collect());
    }
}
