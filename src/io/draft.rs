//! A graph while it is being read.

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::layers::Layering;
use super::nodes::Nodes;
use super::remedies::{Attempt, Remedy};
use super::text::{
    LISTED_NAMES, bad_weight, counted, fault, is_one_of, list, number, push, quote, refusal,
};
use crate::error::{Error, Result};
use crate::graph::{Edge, Graph};
use crate::message::option;
use crate::options::Options;

/// Words for a measure that is large where a tie is weak.
const DISTANCES: [&str; 7] = [
    "distance",
    "dist",
    "dissimilarity",
    "cost",
    "length",
    "km",
    "miles",
];

/// What the file says about an edge.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Direction {
    #[default]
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
    /// The edge attributes that are weights, the preferred one first.
    pub weight_attributes: [&'static str; 2],
    pub nodes: Nodes,
    pub layers: Layering,
    /// For the edges that state none.
    pub direction: Direction,
    edges: Vec<Edge>,
    directions: Vec<Direction>,
    candidates: [Candidate; 2],
    weights_are_named: bool,
    unused_attributes: Vec<String>,
    notes: Vec<String>,
    /// For the error that the reader is about to return.
    remedies: RefCell<Vec<Remedy>>,
}

impl<'a> Draft<'a> {
    pub fn new(options: &'a Options) -> Self {
        let weights = match options.weight.as_str() {
            word if word.eq_ignore_ascii_case("auto") => Weights::Auto,
            word if word.eq_ignore_ascii_case("none") => Weights::None,
            name => Weights::Named(name),
        };
        let mut layers = Layering::default();
        layers.are_added_up = options.layer.eq_ignore_ascii_case("none");
        Self {
            options,
            weights,
            weight_attributes: ["weight", "value"],
            nodes: Nodes::default(),
            layers,
            direction: Direction::Unstated,
            edges: Vec::new(),
            directions: Vec::new(),
            candidates: Default::default(),
            weights_are_named: false,
            unused_attributes: Vec::new(),
            notes: Vec::new(),
            remedies: RefCell::default(),
        }
    }

    /// The graph that `fill` puts into a new draft.
    pub fn attempt(options: &'a Options, fill: impl FnOnce(&mut Self) -> Result<()>) -> Attempt {
        let mut draft = Self::new(options);
        let graph = fill(&mut draft).and_then(|()| draft.finish());
        graph.map_err(|error| (error, draft.remedies.take()))
    }

    /// Proposes options for the error that follows. The user hears of them if they give a graph.
    /// `premise` says when that is the right one, and a switch has the value "".
    pub fn offer(&self, premise: &'static str, settings: &[(&'static str, impl AsRef<str>)]) {
        let settings = settings
            .iter()
            .map(|(name, value)| (*name, value.as_ref().into()));
        let settings = settings.collect();
        (self.remedies.borrow_mut()).push(Remedy { premise, settings });
    }

    /// As [`Self::offer`], for several values of one option.
    pub fn offer_each(&self, name: &'static str, values: impl IntoIterator<Item: AsRef<str>>) {
        for value in values.into_iter().take(LISTED_NAMES) {
            self.offer("", &[(name, value.as_ref())]);
        }
    }

    /// The error for a weight that is no number.
    pub fn bad_weight(&self, word: &str, line: usize) -> Error {
        self.without_weights(bad_weight(word, line))
    }

    fn without_weights(&self, error: Error) -> Error {
        self.offer("to ignore weights", &[("weight", "none")]);
        error
    }

    /// For the name of the column or the attribute that holds the weights.
    pub fn note_on_distances(&mut self, name: &str) {
        let mut words = name.split(|c: char| !c.is_alphabetic());
        if words.any(|word| is_one_of(word, &DISTANCES)) && !self.options.simple {
            self.note(format!(
                "{} seems to be a distance or a cost, but was taken as a strength: the larger, the closer the tie ({} ignores it)",
                quote(name),
                option("weight").bare().to("none")
            ));
        }
    }

    /// Whether neither the input nor an option says if the edges have directions.
    pub fn lacks_directions(&self) -> bool {
        let options = self.options;
        let is_chosen = options.directed || options.undirected || options.simple;
        let mut stated = self.directions.iter().chain([&self.direction]);
        !is_chosen && stated.all(|&direction| direction == Direction::Unstated)
    }

    /// A note that was made before is not repeated.
    pub fn note(&mut self, note: impl AsRef<str>) {
        if !self.notes.iter().any(|known| known == note.as_ref()) {
            self.notes.push(note.as_ref().into());
        }
    }

    /// For input whose edges are in no columns. `what` is such as "a matrix".
    pub fn refuse_chosen_ends(&self, what: &str) -> Result<()> {
        if self.options.chosen_ends() == [None, None] {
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
        self.layers.add_edge()?;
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
            _ => number(word).ok_or_else(|| self.bad_weight(word, line)),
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
            Weights::Auto => self
                .weight_attributes
                .iter()
                .position(|known| known.eq_ignore_ascii_case(name)),
        }
    }

    /// An attribute of the edge that will be added next.
    pub fn edge_attribute(&mut self, name: &str, value: &str, line: usize) -> Result<()> {
        let value = value.trim();
        if (self.options.layer_column()).is_some_and(|wanted| wanted.eq_ignore_ascii_case(name)) {
            return self.layers.enter([value; 2], line);
        } else if name.eq_ignore_ascii_case("layer") && self.options.layer == "auto" {
            let (name, remedy) = (quote(name), option("layer").bare().to(name));
            self.note(format!(
                "the edge attribute {name} was ignored, so its layers add up ({remedy} reads them)"
            ));
            return Ok(());
        }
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
            (Some(_), Some(earlier)) if earlier.0 == edge => {
                fault(line, format!("the edge has two values of {}", quote(name)))
            }
            (Some(weight), _) => return push(&mut candidate.values, (edge, weight)),
            (None, _) => bad_weight(value, line),
        };
        candidate.fault.get_or_insert(problem);
        Ok(())
    }

    /// Leaves the draft without nodes and edges.
    pub fn finish(&mut self) -> Result<Graph> {
        self.apply_weight_attribute()?;
        let mut directed = false;
        for (edge, direction) in self.edges.iter_mut().zip(&self.directions) {
            let direction = direction.or(self.direction);
            edge.two_way = direction == Direction::Undirected;
            directed |= direction == Direction::Directed;
        }
        self.settle_layers()?;
        self.layers.notes()?.for_each(|note| self.note(note));
        if !directed {
            self.note_on_mirrored_edges();
        }
        let (nodes, edges) = (
            std::mem::take(&mut self.nodes),
            std::mem::take(&mut self.edges),
        );
        let mut graph = Graph::new(nodes.count(), edges, directed)?;
        self.notes.iter().for_each(|note| graph.add_note(note));
        nodes.describe(&mut graph)?;
        let layers = &self.layers;
        if layers.names.is_empty() {
            return Ok(graph);
        }
        let (names, states) = (&layers.names, &layers.states);
        let mut layered = graph.with_layers(names, &layers.of_edges, states, self.options)?;
        layered.file_ids = graph.file_ids;
        Ok(layered)
    }

    /// Checks that all edges have layers or none has, and takes off those that are added up.
    fn settle_layers(&mut self) -> Result<()> {
        let (layers, edges) = (&self.layers, &mut self.edges);
        let without = edges.len() - layers.of_edges.len();
        if let Some(wanted) = self
            .options
            .layer_column()
            .filter(|_| layers.names.is_empty())
        {
            let (layer, wanted) = (option("layer").itself(), quote(wanted));
            let cause = format!("{layer} is {wanted}, but no edge has such a column or attribute");
            return Err(refusal(cause));
        } else if !layers.names.is_empty() && without > 0 {
            let without = counted(without, "edge");
            return Err(refusal(format!("the layer is missing on {without}")));
        } else if !layers.are_added_up {
            return Ok(());
        }
        let (listed, mut ends) = (edges.len(), layers.of_edges.iter());
        edges.retain(|edge| ends.next().is_none_or(|[a, b]| a == b) || edge.source != edge.target);
        let mut note = format!("{} were added up", counted(layers.names.len(), "layer"));
        if listed > edges.len() {
            note += &format!(", without {}", counted(listed - edges.len(), "coupling"));
        }
        if std::mem::take(&mut self.layers).names.len() > 1 {
            self.note(note);
        }
        Ok(())
    }

    /// Listing each edge both ways doubles all weights, which matters beside any that it does not.
    fn note_on_mirrored_edges(&mut self) {
        let options = self.options;
        let is_loop = |edge: &Edge| edge.source == edge.target;
        let effect = if options.directed || options.simple || self.edges.iter().all(is_loop) {
            return;
        } else if !self.layers.names.is_empty() {
            "couplings weigh"
        } else if options.cpm {
            "the resolution weighs"
        } else if !options.ignore_loops && self.edges.iter().any(is_loop) {
            "loops weigh"
        } else {
            return;
        };
        // The hashes of the edges and of their mirror images cancel, but for a chance of 2⁻⁶⁴.
        let balance = self.edges.iter().enumerate().fold(0u64, |sum, (at, edge)| {
            let hash = |ends: [u32; 2]| {
                let mut hasher = DefaultHasher::new();
                (ends, edge.weight.to_bits(), self.layers.of_edges.get(at)).hash(&mut hasher);
                hasher.finish()
            };
            let (forth, back) = (
                hash([edge.source, edge.target]),
                hash([edge.target, edge.source]),
            );
            sum.wrapping_add(forth).wrapping_sub(back)
        });
        if balance == 0 {
            self.note(format!(
                "every edge is listed both ways and counts twice, so {effect} half as much"
            ));
        }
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
            (chosen.fault).map_or(Ok(()), |fault| Err(self.without_weights(fault)))?;
            for &(edge, weight) in &chosen.values {
                self.edges[edge].weight = weight;
            }
            let mut note = format!("the weights are the edge attribute {}", quote(&chosen.name));
            let without = self.edges.len() - chosen.values.len();
            if without > 0 {
                note += &format!(", and 1 on {} without it", counted(without, "edge"));
            }
            self.note(note);
            self.note_on_distances(&chosen.name);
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
