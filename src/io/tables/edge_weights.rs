//! Which column holds the weights, where no option says so.

use super::column_content::{Content, Kind, Names, describes};
use super::column_names::{Role, WEIGHTS, name_pairs, plain};
use super::edge_table::EdgeTable;
use crate::error::Result;
use crate::io::text::fault;
use crate::message::option;

/// From this many rows, whole numbers that all differ are as likely ids as weights.
const FEWEST_IDS: usize = 6;
/// Even in a plain `u v w`, weights seldom count up for this many rows.
const FEWEST_COUNTED: usize = 12;
/// Sorted whole numbers may be the seconds of a recording if they pass an hour in many steps.
const HOUR: u64 = 3600;
const FEWEST_MOMENTS: usize = 100;

/// `spare` are the columns that have no other use. `matters` is false if weights will be ignored.
pub(super) fn guess(
    edges: EdgeTable,
    ends: [usize; 2],
    spare: &[usize],
    matters: bool,
) -> Result<Option<usize>> {
    let named = |weight: &&str| {
        let is_named = |c: usize| edges.header.get(c).is_some_and(|n| plain(n) == *weight);
        spare.iter().copied().find(|&column| is_named(column))
    };
    let is_filled = |&column: &usize| edges.cells(column).any(|cell| !cell.is_empty());
    if let Some(column) = WEIGHTS.iter().filter_map(named).find(is_filled) {
        return Ok(Some(column));
    }
    let candidates = candidates(edges, ends, spare)?;
    let is_sure = match (edges.has_names(), &candidates[..]) {
        (_, []) => true,
        (true, [(column, content)]) => {
            let counts_up = content.is_counter && edges.row_count() >= FEWEST_IDS;
            let pairs = name_pairs(edges.header.iter().copied());
            let has_twin = pairs.iter().any(|pair| pair.columns.contains(column));
            !(counts_up || has_twin) || content.is_constant || edges.role(*column) == Role::Measure
        }
        (true, _) => false,
        (false, [first, later @ ..]) => {
            // As in KONECT's files, the third column is the weight, whatever follows.
            let is_third = ends == [0, 1] && first.0 == 2 && !first.1.is_constant;
            (is_third || later.is_empty()) && !is_doubtful(edges, ends, *first)?
        }
    };
    let columns: Vec<_> = candidates.iter().map(|candidate| candidate.0).collect();
    let cause = match columns[..] {
        _ if is_sure => return Ok(columns.first().copied()),
        _ if !matters => return Ok(None),
        [only] => format!(
            "column {} may be the weight, or a time or an id; set {}, {}",
            edges.title(only),
            edges.choosing(option("weight"), only),
            option("weight").or_to("none")
        ),
        _ => format!(
            "several columns could be the weight: {}; set {} to one of them, {}",
            edges.titles(&columns),
            option("weight"),
            option("weight").or_to("none")
        ),
    };
    Err(fault(edges.table.row(0).line(), cause))
}

fn candidates(
    edges: EdgeTable,
    ends: [usize; 2],
    spare: &[usize],
) -> Result<Vec<(usize, Content)>> {
    let mut describing = Vec::new();
    for pair in name_pairs(edges.header.iter().copied()) {
        if pair.columns != ends && describes(edges, pair.columns, ends)? {
            describing.extend(pair.columns);
        }
    }
    // A lone row of words is more often a header than an edge with remarks.
    let is_narrow = edges.table.width() == 3 || edges.row_count() == 1;
    let is_plain = edges.header.is_empty() && is_narrow && ends == [0, 1];
    let may_weigh = |&(column, content): &(usize, Content)| match edges.role(column) {
        Role::Aside | Role::Identifier => false,
        Role::Measure => content.is_numeric(),
        Role::Unknown => match content.kind {
            Kind::Dates | Kind::UnixTimes => false,
            // The reader then names the cell that is no number.
            Kind::Words | Kind::MostlyEmpty => is_plain && column == 2,
            Kind::Years => !edges.has_names(),
            _ => !(content.is_sorted && column < ends[0].max(ends[1])),
        },
    };
    let columns = spare.iter().filter(|column| !describing.contains(column));
    let mut found: Vec<_> = (columns
        .map(|&c| (c, Content::of(edges, c)))
        .filter(may_weigh))
    .collect();
    // A constant changes no modularity, so it is no rival. In third place it may say "unweighted".
    let stays = |(column, content): &(usize, Content)| {
        !content.is_constant || (!edges.has_names() && ends == [0, 1] && *column == 2)
    };
    if found.iter().any(stays) {
        found.retain(stays);
    } else if found.len() > 1 || found.first().is_some_and(|only| only.1.is_time()) {
        found.clear();
    }
    Ok(found)
}

/// For a column of numbers that has no name.
fn is_doubtful(edges: EdgeTable, ends: [usize; 2], candidate: (usize, Content)) -> Result<bool> {
    let (column, content) = candidate;
    let rows = edges.row_count();
    let distinct = || Names::of(edges, column).map(|names| names.count());
    Ok(match content.kind {
        _ if content.is_constant => false,
        _ if column < ends[0].max(ends[1]) => true,
        Kind::Years => rows > 1,
        Kind::WholeNumbers if content.is_counter && rows >= FEWEST_COUNTED => true,
        Kind::WholeNumbers if edges.table.width() > 3 && rows >= FEWEST_IDS => {
            content.is_counter || distinct()? == rows
        }
        Kind::WholeNumbers if content.is_sorted && content.largest > HOUR => {
            distinct()? >= FEWEST_MOMENTS
        }
        _ => false,
    })
}
