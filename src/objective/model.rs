//! Which objective the options ask for.

use crate::error::{Error, ErrorKind, Result};
use crate::graph::{Edge, Graph};
use crate::message::{Note, NoteKind, option};
use crate::options::{Constraints, Options};
use crate::run::memory::try_collect;

/// How the note on constraints begins. A stored result is known to have had some by it.
const CONSTRAINTS_NOTE: &str = "only partitions that meet the constraints count";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Undirected,
    Directed,
    Bipartite,
    Matrix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Signs {
    Unsigned,
    Gomez,
    RubinovSporns,
}

/// Everything besides the graph and the cap that defines the problem.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Model {
    pub kind: Kind,
    pub signs: Signs,
    /// The null model is the constant Potts model's, and not modularity's.
    pub cpm: bool,
    pub resolution: f64,
    pub simple: bool,
    pub ignore_loops: bool,
    /// For the bipartite objective: edges point from `false` to `true`. Otherwise empty.
    pub sides: Vec<bool>,
    pub constraints: Constraints,
}

impl Model {
    pub(super) fn choose(
        graph: &Graph,
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        refuse_conflicts(options)?;
        if options.two_mode && graph.sides().is_none() {
            return Err(Error::invalid(format!(
                "{} applies where a table or a matrix is read, but this graph has no two sides; {} finds them",
                option("two_mode"),
                option("bipartite")
            )));
        }
        let kind = if options.objective_matrix {
            Kind::Matrix
        } else if options.is_bipartite() {
            Kind::Bipartite
        } else if options.directed {
            Kind::Directed
        } else if graph.is_directed() && !options.undirected && !options.simple {
            notes.push(format!(
                "the input declares directions, so the objective is directed ({} ignores them)",
                option("undirected")
            ));
            Kind::Directed
        } else {
            Kind::Undirected
        };
        if kind == Kind::Matrix && graph.is_directed() {
            return Err(Error::invalid(format!(
                "{} needs a symmetric matrix, but the input is directed",
                option("objective_matrix")
            )));
        }
        if kind == Kind::Undirected && graph.sides().is_some() {
            notes.push(format!(
                "the input has two sides, which only {} uses",
                option("bipartite")
            ));
        }
        let signs = match (options.signed, options.signed_weighting) {
            (_, "rubinov-sporns") => Signs::RubinovSporns,
            (true, _) if kind != Kind::Matrix && !options.cpm => Signs::Gomez,
            _ => Signs::Unsigned,
        };
        let mut model = Self {
            kind,
            signs,
            cpm: options.cpm,
            resolution: options.resolution,
            simple: options.simple,
            ignore_loops: options.ignore_loops,
            sides: Vec::new(),
            constraints: options.constraints(),
        };
        if kind == Kind::Bipartite {
            model.sides = model.find_sides(graph, notes)?;
        }
        Ok(model)
    }

    /// The name that results carry, such as `"signed directed"`.
    pub fn name(&self) -> String {
        let kind = match self.kind {
            Kind::Undirected if self.cpm => "cpm",
            Kind::Directed if self.cpm => "directed cpm",
            Kind::Undirected => "undirected",
            Kind::Directed => "directed",
            Kind::Bipartite => "bipartite",
            Kind::Matrix => "matrix",
        };
        match self.signs {
            Signs::Unsigned => kind.into(),
            Signs::Gomez => format!("signed {kind}"),
            Signs::RubinovSporns => format!("signed {kind} (rubinov-sporns)"),
        }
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
    /// the two sides keeps them.
    fn two_colouring(&self, graph: &Graph) -> Result<Vec<bool>> {
        let both_ways = |edge: &Edge| [(edge.source, edge.target), (edge.target, edge.source)];
        let mut arcs = try_collect(self.counted(graph).flat_map(both_ways))?;
        arcs.sort_unstable();
        let mut sides = vec![None; graph.node_count()];
        for edge in self.counted(graph) {
            let mut pending = vec![(edge.source, false)];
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
        Ok(sides
            .into_iter()
            .map(|side| side.unwrap_or(false))
            .collect())
    }
}

fn refuse_conflicts(options: &Options) -> Result<()> {
    let matrix = options.objective_matrix;
    #[rustfmt::skip]
    let conflicts = [
        (options.directed && options.undirected, "directed", "undirected"),
        (options.directed && options.simple, "directed", "simple"),
        (options.directed && options.is_bipartite(), "directed", "bipartite"),
        (matrix && options.directed, "objective_matrix", "directed"),
        (matrix && options.is_bipartite(), "objective_matrix", "bipartite"),
        (options.cpm && matrix, "cpm", "objective_matrix"),
        (options.cpm && options.is_bipartite(), "cpm", "bipartite"),
        (options.cpm && options.signed_weighting != "gomez", "cpm", "signed_weighting"),
        (matrix && options.simple, "objective_matrix", "simple"),
        (matrix && options.resolution != 1.0, "objective_matrix", "resolution"),
        (matrix && options.signed_weighting != "gomez", "objective_matrix", "signed_weighting"),
    ];
    match conflicts.iter().find(|conflict| conflict.0) {
        None => Ok(()),
        Some((_, one, other)) => Err(Error::new(
            ErrorKind::InvalidOption,
            format!(
                "options {} and {} exclude each other",
                option(one).itself().bare(),
                option(other).itself().bare()
            ),
        )),
    }
}
