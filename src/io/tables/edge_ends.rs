//! Which two columns hold the ends of the edges.

use super::column_content::{Content, Kind, Names, Sharing, describes, sharing};
use super::column_names::{NamePair, Role, SEARCHED_COLUMNS, find_ends, name_pairs};
use super::edge_table::{EdgeTable, chosen_ends};
use crate::error::{Error, Result};
use crate::io::text::{any_number, quote, refusal};
use crate::message::option;
use crate::options::Options;

type Ends = [usize; 2];

/// Comparing more readings with each other takes long, and would end in a question anyway.
const MOST_READINGS: usize = 16;
/// Weights that have fractions show one within this many rows.
const SAMPLED_ROWS: usize = 100;

/// A column whose name allows it to be an end.
struct Column {
    index: usize,
    content: Content,
    names: Names,
    is_unique: bool,
    is_identifier: bool,
}

/// Two columns with some sign of being the ends.
#[derive(Clone, Copy)]
struct Reading {
    ends: Ends,
    sharing: Sharing,
    is_named: bool,
    is_suspect: bool,
}

struct Search<'t> {
    edges: EdgeTable<'t>,
    columns: Vec<Column>,
}

/// `free` are the columns that hold neither directions nor the weight which an option names.
pub(super) fn choose(edges: EdgeTable, free: &[usize], options: &Options) -> Result<Ends> {
    if let Some(ends) = by_options(edges, free, options)? {
        return Ok(ends);
    }
    let is_date = |&column: &usize| Content::of(edges, column).kind == Kind::Dates;
    let named = find_ends(edges.header.iter().copied());
    if let Some(ends) = named.filter(|ends| free.len() < 4 || !ends.iter().all(is_date)) {
        return Ok(ends);
    }
    refuse_joined_ends(edges)?;
    let without = |roles: &[Role]| -> Vec<usize> {
        let kept = free.iter().filter(|&&c| !roles.contains(&edges.role(c)));
        kept.copied().take(SEARCHED_COLUMNS).collect()
    };
    let choices = [&[Role::Measure, Role::Aside][..], &[Role::Measure], &[]].map(without);
    match choices.iter().find(|columns| columns.len() >= 2) {
        None => Ok([0, 1]),
        Some(columns) if columns.len() == 2 || has_plain_weights(edges, columns) => {
            Ok([columns[0], columns[1]])
        }
        Some(columns) => Search::new(edges, columns)?.decide(options),
    }
}

/// Fractions in the last of three columns spare the commonest large files the search.
fn has_plain_weights(edges: EdgeTable, columns: &[usize]) -> bool {
    let is_fraction = |cell: &str| any_number(cell).is_some_and(|value| value.fract() != 0.0);
    let has_fractions = |&column: &usize| edges.cells(column).take(SAMPLED_ROWS).any(is_fraction);
    columns.iter().map(has_fractions).eq([false, false, true])
}

fn by_options(edges: EdgeTable, free: &[usize], options: &Options) -> Result<Option<Ends>> {
    let all: Vec<_> = (0..edges.table.width()).collect();
    let others = |columns: &[usize], taken| -> Vec<usize> {
        columns.iter().copied().filter(|&c| c != taken).collect()
    };
    // One end settles the other if a single column is left, or if the header names it.
    let other_end = |given: usize, missing: &str| {
        let named = find_ends(edges.header.iter().copied()).filter(|ends| ends.contains(&given));
        match others(named.as_ref().map_or(free, |ends| ends), given)[..] {
            [other] => Ok(other),
            ref several => Err(refusal(format!(
                "one end of the edges is chosen, but not the other; set {} to one of: {}",
                option(missing),
                edges.titles(several)
            ))),
        }
    };
    Ok(match chosen_ends(options) {
        [None, None] => None,
        [Some(source), target] => {
            let source = edges.require("source", source, &all, "")?;
            let target = match target {
                Some(target) => edges.require("target", target, &others(&all, source), "")?,
                None => other_end(source, "target")?,
            };
            Some([source, target])
        }
        [None, Some(target)] => {
            let target = edges.require("target", target, &all, "")?;
            Some([other_end(target, "source")?, target])
        }
    })
}

/// Cytoscape's table of edges has no columns for their ends, but names such as `a (pp) b`.
fn refuse_joined_ends(edges: EdgeTable) -> Result<()> {
    let is_joined = |cell: &str| cell.split_once(" (").is_some_and(|c| c.1.contains(") "));
    let holds_both = |&column: &usize| {
        ["name", "shared name"].contains(&edges.header[column])
            && edges.row_count() > 0
            && edges.cells(column).all(is_joined)
    };
    match (0..edges.header.len()).find(holds_both) {
        None => Ok(()),
        Some(column) => Err(refusal(format!(
            "both ends of each edge are inside the column {}, as in {}; split it into the columns source and target, or export the network from Cytoscape as GraphML or SIF",
            edges.title(column),
            quote(edges.cells(column).next().unwrap_or(""))
        ))),
    }
}

impl Column {
    /// A time, a quantity or a constant, which is an end only if nothing else can be.
    fn is_unfit(&self) -> bool {
        !matches!(self.content.kind, Kind::Words | Kind::WholeNumbers) || self.content.is_constant
    }

    /// Numbers the rows, unless the graph is a tree.
    fn is_row_id(&self) -> bool {
        self.content.is_counter || (self.is_unique && self.is_identifier)
    }

    fn is_suspect(&self) -> bool {
        self.is_unfit() || self.is_row_id()
    }

    fn holds_names(&self) -> bool {
        self.content.kind == Kind::Words || self.is_identifier
    }
}

impl Reading {
    /// Paired names and shared small numbers together are as good as shared words.
    fn strength(&self) -> u8 {
        let shared = match self.sharing {
            Sharing::None => 0,
            Sharing::Faint | Sharing::Possible => 1,
            Sharing::Certain => 3,
        };
        shared + 2 * u8::from(self.is_named)
    }

    fn is_weak(&self) -> bool {
        !self.is_named && self.sharing < Sharing::Certain
    }
}

fn overlap(one: Ends, other: Ends) -> usize {
    one.iter().filter(|column| other.contains(column)).count()
}

fn ends_of([source, target]: [&Column; 2]) -> Ends {
    [source.index, target.index]
}

impl<'t> Search<'t> {
    fn new(edges: EdgeTable<'t>, indices: &[usize]) -> Result<Self> {
        let column = |&index: &usize| {
            let names = Names::of(edges, index)?;
            Ok(Column {
                index,
                content: Content::of(edges, index),
                is_unique: names.count() == edges.row_count(),
                is_identifier: edges.role(index) == Role::Identifier,
                names,
            })
        };
        let columns = indices.iter().map(column).collect::<Result<_>>()?;
        Ok(Self { edges, columns })
    }

    /// The first two columns are the ends unless the content speaks for two others.
    fn decide(&self, options: &Options) -> Result<Ends> {
        let leading = [&self.columns[0], &self.columns[1]];
        let first = ends_of(leading);
        let readings = self.strongest_readings(first, options.two_mode)?;
        let is_star = self.columns.len() == 3 && is_star(leading);
        if is_star && readings.iter().all(Reading::is_weak) && self.columns[2].content.is_numeric()
        {
            return Ok(first);
        }
        if let Some(plain) = readings.iter().find(|r| overlap(r.ends, first) == 2) {
            // In `u v w`, the weights may look like nodes too.
            let is_rival = |other: &&Reading| match overlap(other.ends, first) {
                0 => true,
                1 => !other.is_weak() && self.are_words(other.ends),
                _ => false,
            };
            return match readings.iter().find(is_rival) {
                Some(rival) => Err(self.ambiguous(plain.ends, rival.ends)),
                None => Ok(plain.ends),
            };
        }
        let is_displaced = self.is_displaced();
        let is_convincing = |reading: &Reading| match self.edges.has_names() {
            true => is_displaced || !reading.is_weak(),
            false => !reading.is_weak() && (is_displaced || self.are_words(reading.ends)),
        };
        match readings[..] {
            [] => self.without_shared_names(first, options),
            [only] if is_convincing(&only) => Ok(only.ends),
            [only] => Err(self.ambiguous(only.ends, first)),
            [one, other, ..] => Err(self.ambiguous(one.ends, other.ends)),
        }
    }

    /// Whether one of the first two columns looks like something other than an end.
    fn is_displaced(&self) -> bool {
        self.columns[..2].iter().any(Column::is_suspect)
    }

    fn are_words(&self, ends: Ends) -> bool {
        let mut columns = self.columns.iter().filter(|c| ends.contains(&c.index));
        columns.all(|column| column.content.kind == Kind::Words)
    }

    fn strongest_readings(&self, first: Ends, two_mode: bool) -> Result<Vec<Reading>> {
        let name_pairs = name_pairs(self.edges.header.iter().copied());
        let mut readings = Vec::new();
        for (at, source) in self.columns.iter().enumerate() {
            let pairs = self.columns[at + 1..].iter().map(|target| [source, target]);
            readings.extend(pairs.filter_map(|pair| self.reading(pair, &name_pairs, two_mode)));
        }
        let is_first = |reading: &Reading| overlap(reading.ends, first) == 2;
        // In a two-mode `u v w`, the weights may well look like the nodes of the first column.
        let is_three_numbers =
            self.columns.len() == 3 && self.columns.iter().all(|c| c.content.is_numeric());
        let is_slight = |reading: &Reading| {
            let skips_second = is_three_numbers && !reading.ends.contains(&first[1]);
            reading.is_suspect
                || ((reading.sharing == Sharing::Faint || skips_second) && !self.is_displaced())
        };
        readings.retain(|reading| is_first(reading) || !(reading.is_weak() && is_slight(reading)));
        if readings.iter().any(|reading| !reading.is_suspect) {
            let is_sure = |r: &Reading| r.is_named && r.sharing > Sharing::None;
            readings.retain(|reading| !reading.is_suspect || is_sure(reading));
        }
        readings.sort_by_key(|reading| std::cmp::Reverse(reading.strength()));
        readings.truncate(MOST_READINGS);
        let unlisted = Some(first).filter(|_| !readings.iter().any(is_first));
        // From the back, so that of two pairs that name the same nodes the earlier one stays.
        for at in (0..readings.len()).rev() {
            let ends = readings[at].ends;
            let rivals = readings.iter().map(|reading| reading.ends);
            let mut is_description = false;
            for rival in rivals.chain(unlisted).filter(|&r| overlap(r, ends) == 0) {
                is_description = is_description || describes(self.edges, ends, rival)?;
            }
            if is_description {
                readings.remove(at);
            }
        }
        let strongest = readings.first().map(Reading::strength);
        readings.retain(|reading| Some(reading.strength()) == strongest);
        Ok(readings)
    }

    fn reading(&self, pair: [&Column; 2], names: &[NamePair], two_mode: bool) -> Option<Reading> {
        let ends = ends_of(pair);
        let is_never_an_end =
            |c: &&Column| matches!(c.content.kind, Kind::Dates | Kind::MostlyEmpty);
        if pair.iter().any(is_never_an_end) || pair.iter().all(|c| c.content.is_constant) {
            return None;
        }
        let sharing = match two_mode {
            true => Sharing::None,
            false => sharing(self.edges, pair.map(|c| (c.index, c.content, &c.names))),
        };
        let named = names.iter().find(|names| {
            let may_be_measures = names.by_mark && !pair.iter().all(|c| c.holds_names());
            overlap(names.columns, ends) == 2 && (sharing > Sharing::None || !may_be_measures)
        });
        // A path or a ring has each node once in each column, and may count them up.
        let is_path = pair.iter().all(|c| c.is_unique && !c.is_unfit());
        let is_tree = sharing == Sharing::Certain && pair.iter().all(|c| !c.is_unfit());
        let is_named_star = named.is_some() && pair.iter().all(|c| c.holds_names());
        (named.is_some() || sharing > Sharing::None).then(|| Reading {
            ends: named.map_or(ends, |names| names.columns),
            sharing,
            is_named: named.is_some(),
            is_suspect: pair.iter().any(|c| c.is_suspect())
                && !(is_path || is_tree || is_named_star),
        })
    }

    /// A two-mode list, a star or a matching: the first two columns that can be ends.
    fn without_shared_names(&self, first: Ends, options: &Options) -> Result<Ends> {
        let fit: Vec<_> = self.columns.iter().filter(|c| !c.is_unfit()).collect();
        let clear: Vec<_> = fit.iter().copied().filter(|c| !c.is_row_id()).collect();
        // Where each user is listed once, `user item rating` starts with a column like row numbers.
        let skips_ids = match clear[..] {
            [one, other] => one.holds_names() && other.holds_names(),
            _ => clear.len() > 2 || (clear.len() == 2 && self.columns.len() > 3),
        };
        let [source, target, ref later @ ..] = (if skips_ids { clear } else { fit })[..] else {
            return Ok(first);
        };
        let ends = ends_of([source, target]);
        let fewest = source.names.count().min(target.names.count()).max(2);
        let is_rival =
            |c: &&&Column| c.holds_names() && !c.is_row_id() && c.names.count() >= fewest;
        let is_plain = !self.edges.has_names() && ends == first && options.weight != "auto";
        if let Some(rival) = later.iter().find(is_rival).filter(|_| !is_plain) {
            return Err(self.ambiguous(ends, [target.index, rival.index]));
        }
        let are_names = source.holds_names() && target.holds_names();
        if ends != first && !are_names && !self.edges.has_names() {
            return Err(self.ambiguous(ends, first));
        }
        Ok(ends)
    }

    fn ambiguous(&self, one: Ends, other: Ends) -> Error {
        let show = |ends: Ends| {
            let [source, target] = ends.map(|column| self.edges.title(column));
            let [from, to] = ends.map(|c| quote(self.edges.cells(c).next().unwrap_or("")));
            format!("{source} and {target} (the first edge is {from} to {to})")
        };
        refusal(format!(
            "the ends of the edges may be the columns {}, or {}; set {} and {}",
            show(one),
            show(other),
            option("source"),
            option("target")
        ))
    }
}

fn is_star([one, other]: [&Column; 2]) -> bool {
    let hub_first = one.content.is_constant && other.is_unique;
    let same_kind = one.content.kind == other.content.kind;
    (hub_first && !one.content.is_time())
        || (same_kind && other.content.is_constant && one.is_unique)
}
