//! Which objective the options ask for.

use super::layering::Layering;
use super::quality::{Kind, Quality};
use crate::error::{Error, Result};
use crate::graph::{Edge, Graph};
use crate::message::{Note, NoteKind, option};
use crate::options::{Constraints, Options};
use crate::run::memory::{try_collect, try_filled};

/// How the note on constraints begins. A stored result is known to have had some by it.
const CONSTRAINTS_NOTE: &str = "only partitions that meet the constraints count";

/// Everything besides the graph and the cap that defines the problem.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Model {
    pub quality: Quality,
    pub resolution: f64,
    pub simple: bool,
    pub ignore_loops: bool,
    /// For the bipartite objective: edges point from `false` to `true`. Otherwise empty.
    pub sides: Vec<bool>,
    pub layers: Option<Layering>,
    pub constraints: Constraints,
}

impl Model {
    pub(super) fn choose(
        graph: &Graph,
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let quality = Quality::choose(options, graph.is_directed())?;
        if options.two_mode && graph.sides().is_none() {
            return Err(Error::invalid(format!(
                "{} applies where a table or a matrix is read, but this graph has no two sides; {} finds them",
                option("two_mode"),
                option("bipartite")
            )));
        }
        let kind = quality.kind();
        if kind == Kind::Directed && !options.directed {
            notes.push(format!(
                "the input declares directions, so the objective is directed ({} ignores them)",
                option("undirected")
            ));
        }
        if quality == Quality::Matrix && graph.is_directed() {
            return Err(Error::invalid(format!(
                "{} needs a symmetric matrix, but the input is directed",
                option("objective_matrix")
            )));
        }
        if kind == Kind::Undirected && quality != Quality::Matrix && graph.sides().is_some() {
            notes.push(format!(
                "the input has two sides, which only {} uses",
                option("bipartite")
            ));
        }
        let mut model = Self {
            quality,
            layers: Layering::choose(graph, options)?,
            resolution: options.resolution,
            simple: options.simple,
            ignore_loops: options.ignore_loops,
            sides: Vec::new(),
            constraints: options.constraints(),
        };
        if kind == Kind::Bipartite {
            model.sides = model.find_sides(graph, notes)?;
        }
        notes.extend(model.layers_note(graph));
        Ok(model)
    }

    /// The name that results carry, such as `"signed directed"`.
    pub fn name(&self) -> String {
        match self.layers {
            None => self.quality.name(),
            Some(_) => format!("multilayer {}", self.quality.name()),
        }
    }

    /// How the layers are coupled, if there are any.
    pub fn layers_note(&self, graph: &Graph) -> Option<String> {
        Some(self.layers.as_ref()?.describe(graph.layers()?.order()))
    }

    /// The sentence that every result under constraints carries.
    pub fn constraints_note(&self) -> Option<Note> {
        let text = || format!("{CONSTRAINTS_NOTE}: {}", self.constraints.describe());
        (!self.constraints.is_empty()).then(|| Note::new(NoteKind::Constraints, text()))
    }

    /// The edge records that the objective does not ignore.
    pub(super) fn counted<'a>(&self, graph: &'a Graph) -> impl Iterator<Item = &'a Edge> + use<'a> {
        let keep_loops = !self.simple && !self.ignore_loops;
        graph
            .records()
            .iter()
            .filter(move |edge| keep_loops || edge.source != edge.target)
    }

    fn find_sides(&self, graph: &Graph, notes: &mut Vec<String>) -> Result<Vec<bool>> {
        let (sides, fault) = match graph.sides() {
            Some(sides) => (sides.to_vec(), "joins two nodes of one side".into()),
            None => {
                notes.push("the two sides come from a 2-colouring".into());
                (
                    self.two_colouring(graph)?,
                    format!(
                        "closes a cycle of odd length; if a name means one node as a source or row and another as a target or column, set {}",
                        option("two_mode")
                    ),
                )
            }
        };
        let within_a_side =
            |edge: &&Edge| sides[edge.source as usize] == sides[edge.target as usize];
        match self.counted(graph).find(within_a_side) {
            None => Ok(sides),
            Some(edge) => Err(Error::invalid(format!(
                "the graph is not bipartite: the edge between \"{}\" and \"{}\" {fault}",
                graph.name(edge.source as usize),
                graph.name(edge.target as usize)
            ))),
        }
    }

    /// Each component's first edge starts on side `false`, so that an edge list whose columns are
    /// the two sides keeps them. A node is on the same side in all layers.
    fn two_colouring(&self, graph: &Graph) -> Result<Vec<bool>> {
        let node = |state: u32| {
            graph
                .layers()
                .map_or(state, |all| all.node(state as usize) as u32)
        };
        let both_ways = |edge: &Edge| {
            let (source, target) = (node(edge.source), node(edge.target));
            [(source, target), (target, source)]
        };
        let mut arcs = try_collect(self.counted(graph).flat_map(both_ways))?;
        arcs.sort_unstable();
        let node_count = graph
            .layers()
            .map_or(graph.node_count(), |all| all.node_names().len());
        let mut sides = try_filled(None, node_count)?;
        for edge in self.counted(graph) {
            let mut pending = vec![(node(edge.source), false)];
            while let Some((node, side)) = pending.pop() {
                if sides[node as usize].is_none() {
                    sides[node as usize] = Some(side);
                    let leaving = arcs[arcs.partition_point(|arc| arc.0 < node)..].iter();
                    pending.extend(
                        leaving
                            .take_while(|arc| arc.0 == node)
                            .map(|arc| (arc.1, !side)),
                    );
                }
            }
        }
        let side = |state| sides[node(state) as usize].unwrap_or(false);
        try_collect((0..graph.node_count() as u32).map(side))
    }
}
