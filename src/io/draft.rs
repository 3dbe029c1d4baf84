//! A graph while it is being read.

use super::nodes::Nodes;
use super::text::{
    LISTED_NAMES, bad_weight, counted, fault, is_one_of, list, number, push, quote, refusal,
};
use crate::error::{Error, Result};
use crate::graph::{Edge, Graph};
use crate::message::option;
use crate::options::Options;

/// The edge attributes that are weights, the preferred one first.
const WEIGHT_ATTRIBUTES: [&str; 2] = ["weight", "value"];

/// What the file says about an edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Direction {
    Unstated,
    Undirected,
    Directed,
}

impl Direction {
    pub fn stated(directed: bool) -> Self {
        if directed {
            Self::Directed
        } else {
            Self::Undirected
        }
    }

    pub fn from_word(word: &str, line: usize) -> Result<Self> {
        if word.is_empty() {
            Ok(Self::Unstated)
        } else if is_one_of(word, &["directed", "true", "1"]) {
            Ok(Self::Directed)
        } else if is_one_of(word, &["undirected", "mutual", "false", "0"]) {
            Ok(Self::Undirected)
        } else {
            Err(fault(
                line,
                format!("{} says neither directed nor undirected", quote(word)),
            ))
        }
    }

    pub fn or(self, default: Self) -> Self {
        if self == Self::Unstated {
            default
        } else {
            self
        }
    }
}

/// The value of option `weight`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Weights<'a> {
    Auto,
    None,
    Named(&'a str),
}

/// An edge attribute that may turn out to be the weight.
#[derive(Default)]
struct Candidate {
    name: String,
    values: Vec<(usize, f64)>,
    fault: Option<Error>,
}

pub(super) struct Draft<'a> {
    pub options: &'a Options,
    pub weights: Weights<'a>,
    pub nodes: Nodes,
    /// For the edges that state none.
    pub direction: Direction,
    edges: Vec<Edge>,
    directions: Vec<Direction>,
    candidates: [Candidate; 2],
    weights_are_named: bool,
    unused_attributes: Vec<String>,
    notes: Vec<String>,
}

impl<'a> Draft<'a> {
    pub fn new(options: &'a Options) -> Self {
        let weights = match options.weight.as_str() {
            word if word.eq_ignore_ascii_case("auto") => Weights::Auto,
            word if word.eq_ignore_ascii_case("none") => Weights::None,
            name => Weights::Named(name),
        };
        Self {
            options,
            weights,
            nodes: Nodes::default(),
            direction: Direction::Unstated,
            edges: Vec::new(),
            directions: Vec::new(),
            candidates: Default::default(),
            weights_are_named: false,
            unused_attributes: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// A note that was made before is not repeated.
    pub fn note(&mut self, note: impl AsRef<str>) {
        if !self.notes.iter().any(|known| known == note.as_ref()) {
            self.notes.push(note.as_ref().into());
        }
    }

    /// For input whose edges are in no columns. `what` is such as "a matrix".
    pub fn refuse_chosen_ends(&self, what: &str) -> Result<()> {
        if self.options.source == "auto" && self.options.target == "auto" {
            return Ok(());
        }
        Err(refusal(format!(
            "{} and {} choose the columns of an edge list, but this is {what}",
            option("source"),
            option("target")
        )))
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn add_edge(
        &mut self,
        source: u32,
        target: u32,
        weight: f64,
        direction: Direction,
    ) -> Result<()> {
        let weight = if self.weights == Weights::None {
            1.0
        } else {
            weight
        };
        push(&mut self.directions, direction)?;
        push(
            &mut self.edges,
            Edge {
                source,
                target,
                weight,
                two_way: false,
            },
        )
    }

    /// A weight as the file spells it.
    pub fn weight(&self, word: &str, line: usize) -> Result<f64> {
        match self.weights {
            Weights::None => Ok(1.0),
            _ => number(word).ok_or_else(|| bad_weight(word, line)),
        }
    }

    /// Records that the reader found what option `weight` names.
    pub fn found_named_weights(&mut self) {
        self.weights_are_named = true;
    }

    /// The place of an edge attribute among those that may be the weight.
    pub fn weight_rank(&self, name: &str) -> Option<usize> {
        match self.weights {
            Weights::None => None,
            Weights::Named(wanted) => wanted.eq_ignore_ascii_case(name).then_some(0),
            Weights::Auto => WEIGHT_ATTRIBUTES
                .iter()
                .position(|known| known.eq_ignore_ascii_case(name)),
        }
    }

    /// An attribute of the edge that will be added next.
    pub fn edge_attribute(&mut self, name: &str, value: &str, line: usize) -> Result<()> {
        let value = value.trim();
        let Some(candidate) = self
            .weight_rank(name)
            .map(|rank| &mut self.candidates[rank])
        else {
            let unused = &mut self.unused_attributes;
            if unused.len() <= LISTED_NAMES
                && !unused.iter().any(|known| known == name)
                && number(value).is_some()
            {
                unused.push(name.into());
            }
            return Ok(());
        };
        if candidate.name.is_empty() {
            candidate.name = name.into();
        }
        let edge = self.edges.len();
        let problem = match (number(value), candidate.values.last()) {
            (Some(weight), Some(&earlier)) if earlier == (edge, weight) => return Ok(()),
            (Some(_), Some(earlier)) if earlier.0 == edge => fault(
                line,
                format!(
                    "the edge has two values of {}; to ignore weights, set {}",
                    quote(name),
                    option("weight").to("none")
                ),
            ),
            (Some(weight), _) => return push(&mut candidate.values, (edge, weight)),
            (None, _) => bad_weight(value, line),
        };
        candidate.fault.get_or_insert(problem);
        Ok(())
    }

    pub fn finish(mut self) -> Result<Graph> {
        self.apply_weight_attribute()?;
        let mut directed = false;
        for (edge, direction) in self.edges.iter_mut().zip(&self.directions) {
            let direction = direction.or(self.direction);
            edge.two_way = direction == Direction::Undirected;
            directed |= direction == Direction::Directed;
        }
        let mut graph = Graph::new(self.nodes.count(), self.edges, directed)?;
        self.notes.iter().for_each(|note| graph.add_note(note));
        self.nodes.describe(&mut graph)?;
        Ok(graph)
    }

    fn apply_weight_attribute(&mut self) -> Result<()> {
        let candidates = std::mem::take(&mut self.candidates);
        let mut present = candidates
            .into_iter()
            .filter(|candidate| !candidate.name.is_empty());
        let chosen = present.next();
        let unused = present
            .map(|other| other.name)
            .chain(self.unused_attributes.drain(..));
        let unused = list(unused.map(|name| quote(&name)));
        if let Some(chosen) = chosen {
            chosen.fault.map_or(Ok(()), Err)?;
            for &(edge, weight) in &chosen.values {
                self.edges[edge].weight = weight;
            }
            let mut note = format!("the weights are the edge attribute {}", quote(&chosen.name));
            let without = self.edges.len() - chosen.values.len();
            if without > 0 {
                note += &format!(", and 1 on {} without it", counted(without, "edge"));
            }
            self.note(note);
        } else if let (Weights::Named(name), false) = (self.weights, self.weights_are_named) {
            let others = if unused.is_empty() {
                unused
            } else {
                format!("; the edges have {unused}")
            };
            return Err(refusal(format!(
                "{} is {}, but no edge has such an attribute{others}",
                option("weight").itself(),
                quote(name)
            )));
        }
        if !unused.is_empty() {
            self.note(format!(
                "numeric edge attributes were ignored: {unused} ({} picks one)",
                option("weight")
            ));
        }
        Ok(())
    }
}
