//! Which columns of an edge list hold what. A question with several answers ends in a refusal here.

use super::cells::{Ends, Table};
use super::column_names::{find_ends, plain};
use super::{edge_ends, edge_layers, edge_weights};
use crate::error::Result;
use crate::io::draft::{Direction, Draft, Weights};
use crate::io::export::{is_exported, is_node_row};
use crate::io::text::{is_one_of, refusal};
use crate::run::memory::try_collect;

#[derive(Default)]
pub(super) struct Columns {
    pub ends: Ends,
    pub layers: Option<Ends>,
    pub weight: Option<usize>,
    pub direction: Option<usize>,
    /// Holds networkx's dictionaries of attributes.
    pub dictionary: Option<usize>,
}

/// The columns of the ends, and those of their layers.
type Reading = (Ends, Option<Ends>);

impl Columns {
    /// All but the weight. `is_konect` says that the ends come first.
    pub fn find(edges: &Table, is_konect: bool, draft: &mut Draft) -> Result<Self> {
        let (options, all) = (draft.options, try_collect(0..edges.width())?);
        let is_dictionary = |cell: &str| cell.starts_with('{') && cell.ends_with('}');
        let later = (if edges.has_names() { 0 } else { 2 })..all.len();
        // A node may be called "directed".
        let named = find_ends(edges.names());
        let others = later.filter(|c| edges.len() > 0 && named.is_none_or(|n| !n.contains(c)));
        let direction = others.clone().find(|&c| holds_directions(edges, c));
        let dictionary = others.clone().find(|&c| edges.column(c).all(is_dictionary));
        let [.., weight, layer] = options.chosen_columns();
        let weight = weight.and_then(|name| edges.find("weight", name, &all).ok());
        let layerings = match layer.map(|name| edges.find("layer", name, &all)) {
            Some(column) => vec![edge_layers::with_twin(edges, column?)],
            None if is_konect => Vec::new(),
            None => edge_layers::evident(edges),
        };
        let mut readings = Vec::new();
        for layers in (0..layerings.len().max(1)).map(|at| layerings.get(at).copied()) {
            let mut free = try_collect(all.iter().copied())?;
            free.retain(|&c| ![direction, dictionary].contains(&Some(c)));
            free.retain(|column| layers.is_none_or(|layers| !layers.contains(column)));
            let is_wide = free.len() > 3;
            free.retain(|&column| Some(column) != weight);
            let possible = match is_konect && options.chosen_ends() == [None, None] {
                true => vec![[0, 1]],
                false => edge_ends::possible(edges, &free, is_wide, options)?,
            };
            for ends in possible {
                let layers = layers.filter(|layers| !layers.iter().any(|c| ends.contains(c)));
                if layer.is_some() && layers.is_none() {
                    return Err(refusal("the column of the layers cannot hold ends too"));
                }
                readings.push((ends, layers.or(edge_layers::leading(edges, ends)?)));
            }
        }
        readings.sort_by_key(|reading| reading.1.is_none());
        readings.dedup_by_key(|reading| reading.0);
        let mut found = Self::default();
        (found.ends, found.layers) = settle(edges, &readings, draft)?;
        let is_free = |column: &usize| !found.ends.contains(column);
        [found.direction, found.dictionary] = [direction, dictionary].map(|c| c.filter(is_free));
        Ok(found)
    }

    /// Finds the weight among the other columns, and notes what all of them were taken for.
    pub fn find_weight(&mut self, edges: &Table, is_konect: bool, draft: &mut Draft) -> Result<()> {
        let mut spare = try_collect(0..edges.width())?;
        spare.retain(|&column| ![self.direction, self.dictionary].contains(&Some(column)));
        spare.retain(|c| !self.ends.contains(c) && self.layers.is_none_or(|l| !l.contains(c)));
        self.weight = match draft.weights {
            Weights::None => None,
            Weights::Named(_) if self.dictionary.is_some() => None,
            Weights::Named(wanted) => {
                draft.found_named_weights();
                Some(edges.find("weight", wanted, &spare)?)
            }
            Weights::Auto if is_konect => spare.first().copied(),
            Weights::Auto => match edge_weights::possible(edges, self.ends, &spare)? {
                (columns, true) => columns.first().copied(),
                _ if draft.options.simple => None,
                (columns, false) => {
                    draft.offer_each("weight", ["none"]);
                    draft.offer_each("weight", columns.iter().map(|&column| edges.key(column)));
                    let cause = "these columns may hold the weights, or else times, ids or flags";
                    return Err(refusal(format!("{cause}: {}", edges.titles(&columns))));
                }
            },
        };
        // Two columns without names leave nothing to tell.
        if edges.width() > 2 || !edges.header.is_empty() || self.ends != [0, 1] {
            let [from, to] = self.ends.map(|column| edges.titles(&[column]));
            draft.note(format!("the edges run from column {from} to column {to}"));
        }
        if let Some(c) = self.weight {
            draft.note(format!("the weights are column {}", edges.titles(&[c])));
            draft.note_on_distances(edges.name(c));
        }
        let is_unnamed_first = |column| column == 0 && edges.names().next() == Some("");
        spare.retain(|&column| Some(column) != self.weight && !is_unnamed_first(column));
        if !spare.is_empty() {
            draft.note(format!("columns were ignored: {}", edges.titles(&spare)));
        }
        Ok(())
    }
}

/// The only reading that is left, if the options say what to do with its layers. Where they choose
/// the ends and no layer, the layers add up.
fn settle(edges: &Table, readings: &[Reading], draft: &mut Draft) -> Result<Reading> {
    let is_open = draft.options.layer == "auto" && !is_exported(&edges.header);
    let is_pending = |layers: &Ends| {
        let mut cells = edges.column(layers[0]).chain(edges.column(layers[1]));
        let varies = (cells.next()).is_some_and(|first| cells.any(|cell| cell != first));
        is_open && (varies || !edges.has_names())
    };
    let cause = match *readings {
        [(ends, None)] => return Ok((ends, None)),
        [(ends, Some(layers))] => {
            let columns = edges.titles(&layers[usize::from(layers[0] == layers[1])..]);
            if draft.options.chosen_ends() != [None, None] || !is_pending(&layers) {
                draft.layers.are_added_up |= is_open;
                draft.note(format!("the layers are column {columns}"));
                return Ok((ends, Some(layers)));
            }
            format!("column {columns} seems to hold layers")
        }
        _ => "it is unclear which columns hold the ends of the edges".into(),
    };
    for &(ends, layers) in readings {
        let (ends, is_sure) = (edges.choosing(ends), readings.len() == 1);
        let Some([column, _]) = layers.filter(is_pending) else {
            let has_layers = readings[0].1.is_some_and(|layers| is_pending(&layers));
            draft.offer(if has_layers { "if there are none" } else { "" }, &ends);
            continue;
        };
        let with = |layer| [&[("layer", layer)], &ends[..]].concat();
        let (read, added) = (with(edges.key(column)), with("none".into()));
        draft.offer("to read the layers", &read[..if is_sure { 1 } else { 3 }]);
        draft.offer("to add them up", &added);
    }
    Err(refusal(cause))
}

fn holds_directions(edges: &Table, column: usize) -> bool {
    let mut cells = edges.column(column);
    match plain(edges.name(column)).as_str() {
        "directed" => true,
        "type" if is_exported(&edges.header) && cells.clone().any(is_node_row) => true,
        "type" => cells.any(|cell| is_one_of(cell, &["directed", "undirected", "mutual"])),
        _ => cells.all(|c| c.len() > "false".len() && Direction::from_word(c, 0).is_ok()),
    }
}
