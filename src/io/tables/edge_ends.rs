//! Which two columns hold the ends of the edges.
//!
//! A pair of columns is a possible reading if it has a sign of being the ends: names that belong
//! together, values in common, or its place. Signs count points, and a reading is out if another
//! is clearly ahead of it, or if it only describes the nodes of another.

use super::cells::{Ends, Table};
use super::column_content::{Content, Kind, Names, Sharing, describes, sharing};
use super::column_names::{NamePair, Role, SEARCHED_COLUMNS, find_ends, name_pairs};
use crate::error::Result;
use crate::io::text::{any_number, quote, refusal};
use crate::options::Options;

/// A reading that is this many points behind another is out.
const CLEAR_LEAD: u8 = 2;
/// The first two columns withstand numbers that are shared elsewhere, but not shared words.
const LEADING_POINTS: u8 = 3;
/// Names that belong together outweigh any values, though not clearly the surest ones.
const NAMED_POINTS: u8 = 7;
/// Layers and grades have at most one value for this many that the ends have.
const NODES_PER_CLASS: usize = 4;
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
    /// It holds words, or its header speaks of ids.
    holds_names: bool,
    /// It is no time, quantity or constant.
    is_fit: bool,
    /// It numbers the rows, unless the graph is a tree.
    is_row_id: bool,
}

/// The readings that are not clearly out, the likeliest first. `free` are the columns without
/// another use. `is_wide` says that the table has more than the ends and a weight.
pub(super) fn possible(
    edges: &Table,
    free: &[usize],
    is_wide: bool,
    options: &Options,
) -> Result<Vec<Ends>> {
    if let Some(ends) = by_options(edges, free, options)? {
        return Ok(ends);
    }
    let is_date = |&column: &usize| Content::of(edges, column).kind == Kind::Dates;
    let named = find_ends(edges.names());
    if let Some(ends) = named.filter(|ends| free.len() < 4 || !ends.iter().all(is_date)) {
        return Ok(vec![ends]);
    }
    refuse_joined_ends(edges)?;
    let without = |roles: &[Role]| -> Vec<usize> {
        let kept = free.iter().filter(|&&c| !roles.contains(&edges.role(c)));
        kept.copied().take(SEARCHED_COLUMNS).collect()
    };
    let choices = [&[Role::Measure, Role::Aside][..], &[Role::Measure], &[]].map(without);
    let Some(indices) = choices.iter().find(|columns| columns.len() >= 2) else {
        return Ok(vec![[0, 1]]);
    };
    // Fractions in the last of three columns spare the commonest large files the search.
    let is_fraction = |cell: &str| any_number(cell).is_some_and(|value| value.fract() != 0.0);
    let has_fractions = |&column: &usize| edges.column(column).take(SAMPLED_ROWS).any(is_fraction);
    if indices.len() == 2 || indices.iter().map(has_fractions).eq([false, false, true]) {
        return Ok(vec![[indices[0], indices[1]]]);
    }
    let columns = indices.iter().map(|&index| Column::new(edges, index));
    let columns = columns.collect::<Result<Vec<_>>>()?;
    by_signs(edges, &columns, is_wide && !edges.has_names(), options)
}

/// One end settles the other if a single column is left, or if the header names it.
fn by_options(edges: &Table, free: &[usize], options: &Options) -> Result<Option<Vec<Ends>>> {
    let mut left: Vec<_> = (0..edges.width()).collect();
    let mut choose = |name, wanted: Option<&str>| -> Result<_> {
        let column = wanted.map(|wanted| edges.find(name, wanted, &left));
        let column = column.transpose()?;
        left.retain(|&other| Some(other) != column);
        Ok(column)
    };
    let [source, target] = options.chosen_ends();
    let (source, target) = (choose("source", source)?, choose("target", target)?);
    let Some(given) = source.xor(target) else {
        return Ok(source.zip(target).map(|ends| vec![ends.into()]));
    };
    let named = find_ends(edges.names()).filter(|ends| ends.contains(&given));
    let others = named.as_ref().map_or(free, |ends| ends).iter();
    let ends = |&other: &usize| [source, target].map(|end| end.unwrap_or(other));
    Ok(Some(others.filter(|&&c| c != given).map(ends).collect()))
}

/// Cytoscape's table of edges has no columns for their ends, but names such as `a (pp) b`.
fn refuse_joined_ends(edges: &Table) -> Result<()> {
    let is_joined = |cell: &str| cell.split_once(" (").is_some_and(|c| c.1.contains(") "));
    let is_name = |&column: &usize| ["name", "shared name"].contains(&edges.name(column));
    let mut names = (0..edges.width()).filter(is_name);
    match names.find(|&column| edges.len() > 0 && edges.column(column).all(is_joined)) {
        None => Ok(()),
        Some(column) => Err(refusal(format!(
            "both ends of each edge are inside the column {}, as in {}; split it into the columns source and target, or export the network from Cytoscape as GraphML or SIF",
            edges.titles(&[column]),
            quote(edges.row(0).get(column))
        ))),
    }
}

impl Column {
    fn new(edges: &Table, index: usize) -> Result<Self> {
        let (content, names) = (Content::of(edges, index), Names::of(edges.column(index))?);
        let is_unique = names.count() == edges.len();
        let is_identifier = edges.role(index) == Role::Identifier;
        Ok(Self {
            index,
            content,
            names,
            is_unique,
            holds_names: content.kind == Kind::Words || is_identifier,
            is_fit: content.may_be_names() && !content.is_constant,
            is_row_id: content.is_counter || (is_unique && is_identifier),
        })
    }

    fn is_suspect(&self) -> bool {
        !self.is_fit || self.is_row_id
    }

    /// Whether it has far fewer values than each of the others.
    fn holds_classes(&self, others: [&Self; 2]) -> bool {
        (others.iter()).all(|other| NODES_PER_CLASS * self.names.count() <= other.names.count())
    }
}

/// `is_bare` says that the table is wide and has no header, so that places tell little.
fn by_signs(edges: &Table, all: &[Column], is_bare: bool, options: &Options) -> Result<Vec<Ends>> {
    let [one, two, three] = [0, 1, 2].map(|k| &all[k]);
    let first = [one.index, two.index];
    let has_hub = |hub: &Column, leaves: &Column| hub.content.is_constant && leaves.is_unique;
    let is_star = (has_hub(one, two) && !one.content.is_time())
        || (has_hub(two, one) && one.content.kind == two.content.kind);
    let is_star = is_star && all.len() == 3 && three.content.is_numeric();
    let is_layered = !edges.has_names() && one.holds_classes([two, three]);

    let names = name_pairs(edges.names());
    let pairs = (0..all.len()).flat_map(|i| (i + 1..all.len()).map(move |j| [&all[i], &all[j]]));
    let mut readings = Vec::from_iter(pairs.map(|pair| signs(edges, pair, &names, options)));
    readings[0].1 = readings[0].1.max(CLEAR_LEAD * u8::from(is_star));
    let is_path = one.is_unique && two.is_unique && readings[0].1 > 0;
    let is_displaced = !is_star && !is_path && (one.is_suspect() || two.is_suspect() || is_layered);
    // `layer u v w` may have no sign but its place.
    let are_alike =
        !two.is_suspect() && !three.is_suspect() && two.content.kind == three.content.kind;
    let has_weights = edges.len() > 1 && all.get(3).is_none_or(|last| !last.content.is_time());
    let is_shifted = is_bare && are_alike && has_weights;
    if is_shifted && !three.holds_classes([one, two]) {
        let shifted = &mut readings[all.len() - 1].1;
        *shifted = (*shifted).max(1 + u8::from(one.content.is_sorted));
    }
    let is_first = |ends: Ends| overlap(ends, first) == 2;
    readings.retain(|&(ends, points)| points > 0 || is_first(ends));
    readings.sort_by_key(|reading| std::cmp::Reverse(reading.1));
    readings.truncate(MOST_READINGS);
    // From the back, so that of two pairs that name the same nodes the better one stays.
    for at in (0..readings.len()).rev() {
        let ends = readings[at].0;
        let rivals = readings.iter().filter(|rival| overlap(rival.0, ends) == 0);
        let mut described = rivals.map(|rival| describes(edges, ends, rival.0));
        if described.try_fold(false, |seen, is| is.map(|is| seen || is))? {
            readings.remove(at);
        }
    }

    let place = |ends: Ends, is_weak: bool| match is_displaced {
        _ if !is_first(ends) => 0,
        true => u8::from(!edges.has_names()),
        false if is_weak => 1,
        false => LEADING_POINTS,
    };
    let is_out = |&(ends, points): &(Ends, u8)| {
        readings.iter().any(|&(rival, others)| {
            let is_weak = is_bare || overlap(rival, ends) == 0;
            others + place(rival, is_weak) >= points + place(ends, false) + CLEAR_LEAD
        })
    };
    let left: Vec<_> = readings.iter().filter(|r| !is_out(r)).collect();
    Ok(match left[..] {
        [(_, 0)] => by_place(edges, all, options),
        _ => left.iter().map(|reading| reading.0).collect(),
    })
}

fn overlap(one: Ends, other: Ends) -> usize {
    one.iter().filter(|column| other.contains(column)).count()
}

/// The columns in the order of source and target, and the points for their names and values.
fn signs(edges: &Table, pair: [&Column; 2], names: &[NamePair], options: &Options) -> (Ends, u8) {
    let ends = pair.map(|column| column.index);
    let both = |is: fn(&Column) -> bool| is(pair[0]) && is(pair[1]);
    let may_be_end = |c: &Column| !matches!(c.content.kind, Kind::Dates | Kind::MostlyEmpty);
    if !both(may_be_end) || both(|c| c.content.is_constant) {
        return (ends, 0);
    }
    let sharing = match options.two_mode {
        true => Sharing::None,
        false => sharing(edges, pair.map(|c| (c.index, c.content, &c.names))),
    };
    let named = names.iter().find(|names| {
        let may_be_measures = names.by_mark && !both(|c| c.holds_names);
        overlap(names.columns, ends) == 2 && (sharing > Sharing::None || !may_be_measures)
    });
    // A path, a tree or a star may count its nodes up, or have one of them in every row.
    let is_suspect = !(both(|c| !c.is_suspect())
        || both(|c| c.is_unique && c.is_fit)
        || (sharing == Sharing::Certain && both(|c| c.is_fit))
        || (named.is_some() && both(|c| c.holds_names)));
    let shared: u8 = match sharing {
        // Two scores on one scale share values too.
        Sharing::Certain if both(|c| c.content.kind == Kind::Quantities) => 2,
        Sharing::Certain if edges.has_names() || both(|c| c.holds_names) => 6,
        Sharing::Certain => 4,
        Sharing::Possible if !is_suspect => 2,
        Sharing::Faint if !is_suspect => 1,
        _ => 0,
    };
    let is_split = !edges.has_names() && ends[1] > ends[0] + 1;
    let points = shared.saturating_sub(is_split.into()) + named.map_or(0, |_| NAMED_POINTS);
    let ends = named.map_or(ends, |names| names.columns);
    (ends, if is_suspect { points / 2 } else { points })
}

/// A two-mode list, a star or a matching: the first two columns that can be ends.
fn by_place(edges: &Table, all: &[Column], options: &Options) -> Vec<Ends> {
    let first = [all[0].index, all[1].index];
    let fit: Vec<_> = all.iter().filter(|c| c.is_fit).collect();
    let clear: Vec<_> = all.iter().filter(|c| !c.is_suspect()).collect();
    // Where each user is listed once, `user item rating` starts with a column like row numbers.
    let skips_ids = match clear[..] {
        [one, other] => one.holds_names && other.holds_names,
        _ => clear.len() > 2,
    };
    let [source, target, ref later @ ..] = (if skips_ids { clear } else { fit })[..] else {
        return vec![first];
    };
    let ends = [source.index, target.index];
    let fewest = source.names.count().min(target.names.count()).max(2);
    let is_rival = |c: &&&Column| c.holds_names && !c.is_row_id && c.names.count() >= fewest;
    let is_plain = !edges.has_names() && ends == first && options.weight != "auto";
    let is_sure = ends == first || edges.has_names() || (source.holds_names && target.holds_names);
    match later.iter().find(is_rival).filter(|_| !is_plain) {
        Some(rival) => vec![ends, [ends[1], rival.index], [ends[0], rival.index]],
        None if is_sure => vec![ends],
        None => vec![ends, first],
    }
}
