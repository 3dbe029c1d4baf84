//! Which column holds the weights, where no option says so.

use super::cells::{Ends, Table};
use super::column_content::{Content, Kind, Names, describes};
use super::column_names::{Role, WEIGHTS, name_pairs, plain};
use crate::error::Result;
use crate::run::memory::try_collect;

/// From this many rows, whole numbers show whether they may be ids or flags.
const FEWEST_IDS: usize = 6;
/// Even in a plain `u v w`, weights seldom count up for this many rows.
const FEWEST_COUNTED: usize = 12;
/// Sorted whole numbers may be the seconds of a recording if they pass an hour in many steps.
const HOUR: u64 = 3600;
const FEWEST_MOMENTS: usize = 100;
/// The ids of papers or patents start above this, and span less than this factor. Amounts vary more.
const SERIAL_NUMBERS: (u64, u64) = (100_000, 200);

/// The columns that may be the weight, and whether the first is clearly it.
/// `spare` are the columns that have no other use.
pub(super) fn possible(edges: &Table, ends: Ends, spare: &[usize]) -> Result<(Vec<usize>, bool)> {
    let named = |weight: &&str| spare.iter().find(|&&c| plain(edges.name(c)) == *weight);
    let is_filled = |column: &&usize| edges.column(**column).any(|cell| !cell.is_empty());
    if let Some(&column) = WEIGHTS.iter().filter_map(named).find(is_filled) {
        return Ok((vec![column], true));
    }
    let (pairs, mut describing) = (name_pairs(edges.names()), Vec::new());
    for pair in &pairs {
        if pair.columns != ends && describes(edges, pair.columns, ends)? {
            describing.extend(pair.columns);
        }
    }
    let (rows, has_names, last_end) = (edges.len(), edges.has_names(), ends[0].max(ends[1]));
    // A lone row of words is more often a header than an edge with remarks.
    let is_plain = !has_names && (spare.len() == 1 || rows == 1) && spare.first() > Some(&last_end);
    let may_weigh = |&(column, content): &(usize, Content)| match edges.role(column) {
        Role::Aside | Role::Identifier => false,
        Role::Measure => content.is_numeric(),
        Role::Unknown => match content.kind {
            Kind::Dates | Kind::UnixTimes => false,
            // The reader then names the cell that is no number.
            Kind::Words | Kind::MostlyEmpty => is_plain && edges.header.is_empty(),
            Kind::Years => !has_names,
            _ => !(content.is_sorted && column < last_end),
        },
    };
    let columns = spare.iter().filter(|column| !describing.contains(column));
    let columns = columns.map(|&column| (column, Content::of(edges, column)));
    let mut found = try_collect(columns.filter(may_weigh))?;
    // A constant changes no modularity, so it is no rival. Without a name it may say "unweighted".
    if found.iter().any(|found| !found.1.is_constant) {
        found.retain(|found| !found.1.is_constant || (!has_names && found.0 > last_end));
    } else if found.len() > 1 || found.first().is_some_and(|only| only.1.is_time()) {
        found.clear();
    }
    let Some((&(column, content), later)) = found.split_first() else {
        return Ok((Vec::new(), true));
    };
    // As in KONECT's files, the weight follows the ends, and times follow the weight.
    let is_third = !has_names && column == last_end + 1 && !content.is_constant;
    let is_outranked = |(_, other): &(usize, Content)| {
        let is_time = (other.is_sorted && !other.is_constant) || other.is_time();
        is_third && (content.kind == Kind::Quantities || is_time || is_plain)
    };
    let is_doubtful = match content.kind {
        _ if content.is_constant || edges.role(column) == Role::Measure => false,
        _ if pairs.iter().any(|pair| pair.columns.contains(&column)) => true,
        _ if column < last_end && !has_names => true,
        Kind::Years => rows > 1,
        Kind::WholeNumbers => may_be_labels(edges, column, content, is_plain)?,
        _ => false,
    };
    let is_sure = !is_doubtful && later.iter().all(is_outranked);
    Ok((try_collect(found.iter().map(|found| found.0))?, is_sure))
}

/// Whether whole numbers may as well be ids, times, layers or flags.
fn may_be_labels(edges: &Table, column: usize, content: Content, is_plain: bool) -> Result<bool> {
    let (rows, smallest, largest) = (edges.len(), content.smallest, content.largest);
    let distinct = || Names::of(edges.column(column)).map(|names| names.count());
    let is_serial = smallest >= SERIAL_NUMBERS.0 && largest / SERIAL_NUMBERS.1 < smallest;
    let is_flag = (smallest, largest) == (0, 1);
    Ok(match rows {
        ..FEWEST_IDS => is_flag && !is_plain,
        _ if is_flag || is_serial => true,
        _ if edges.has_names() => content.is_counter,
        _ if !is_plain => content.is_sorted || distinct()? == rows,
        FEWEST_COUNTED.. if content.is_counter => true,
        _ => content.is_sorted && largest > HOUR && distinct()? >= FEWEST_MOMENTS,
    })
}
