//! What SNAP, KONECT and NumPy say in the comments above an edge list.

use super::cells::Table;
use super::column_names::{is_usual, name_pairs, names_both_ends};
use super::edge_table::names_chosen_column;
use super::matrix_layout::is_name;
use super::splitter::Separator;
use crate::io::draft::{Direction, Draft};
use crate::io::text::{counted, is_one_of, quote};
use crate::message::option;
use crate::options::Options;

const GRAPHS: [&str; 3] = ["graph", "multigraph", "network"];
const ARCS: [&str; 3] = ["directed", "digraph", "arcs"];

#[derive(Default)]
pub(super) struct Preamble<'a> {
    pub direction: Direction,
    /// A comment that speaks of directions, in words that no format fixes.
    pub hint_of_arcs: Option<&'a str>,
    pub is_konect: bool,
    /// KONECT's `bip`: each column numbers its own nodes.
    pub two_mode: bool,
    pub edge_count: Option<usize>,
    /// The names of the columns, or none.
    pub header: Vec<&'a str>,
}

impl<'a> Preamble<'a> {
    pub fn of(table: &Table<'a>, options: &Options) -> Self {
        let mut preamble = Self::default();
        for (index, &(_, comment)) in table.preamble.iter().enumerate() {
            let text = comment.trim_start_matches(['#', '%']).trim();
            let mut words = text.split_whitespace();
            let mut word = || words.next().unwrap_or("");
            let [first, second, third, fourth] = [word(), word(), word(), word()];
            if index == 0 && comment.starts_with('%') && is_one_of(first, &["sym", "asym", "bip"]) {
                preamble.is_konect = true;
                preamble.two_mode = first.eq_ignore_ascii_case("bip");
                preamble.direction = Direction::stated(first.eq_ignore_ascii_case("asym"));
            } else if index == 1 && preamble.is_konect {
                preamble.edge_count = first.parse().ok();
            } else if is_one_of(first, &["directed", "undirected"])
                && is_one_of(second.trim_end_matches(':'), &GRAPHS)
            {
                preamble.direction = Direction::stated(first.eq_ignore_ascii_case("directed"));
            } else if first == "Nodes:" && third == "Edges:" {
                preamble.edge_count = fourth.parse().ok();
            } else if let Some(names) = header_in(text, index, table, options) {
                preamble.header = names;
            } else if (text.split(|c: char| !c.is_alphabetic())).any(|w| is_one_of(w, &ARCS)) {
                preamble.hint_of_arcs = Some(comment);
            }
        }
        preamble
    }

    /// For a draft that has all its edges.
    pub fn apply(&self, draft: &mut Draft) {
        draft.direction = self.direction;
        if let Some(comment) = self.hint_of_arcs.filter(|_| draft.lacks_directions()) {
            let (comment, arcs) = (quote(comment), option("directed"));
            draft.note(format!("the edges were read as undirected, despite the comment {comment} ({arcs} reads them as arcs)"));
        }
        let found = draft.edge_count();
        if let Some(count) = self.edge_count.filter(|&count| count != found) {
            let announced = counted(count, "edge");
            draft.note(format!(
                "the comments announce {announced}, but the file has {found}"
            ));
        }
    }
}

/// The names of the columns, if the comment at `index` has them.
fn header_in<'a>(
    text: &'a str,
    index: usize,
    table: &Table,
    options: &Options,
) -> Option<Vec<&'a str>> {
    let separator = match table.separator {
        Separator::Byte(byte) => Some(byte as char).filter(|&c| text.contains(c)),
        Separator::Blanks => None,
    };
    let most = table.width() + 1;
    let names: Vec<_> = match separator {
        Some(separator) => text.split(separator).map(str::trim).take(most).collect(),
        None => (text.split_whitespace().take(most))
            .map(|name| name.trim_end_matches(','))
            .collect(),
    };
    if names.len() != table.width() {
        return None;
    }
    let mut cells = names.iter().copied();
    // A sentence may have as many words as there are columns, but seldom their separators.
    // NumPy names the columns of a square matrix in this way too.
    let is_last = index + 1 == table.preamble.len();
    let is_separated = is_last && separator.is_some() && table.len() != table.width();
    let is_header = names_both_ends(cells.clone())
        || names_chosen_column(cells.clone(), options)
        || cells.clone().all(is_name)
            && (!name_pairs(cells.clone()).is_empty()
                || is_separated && (separator == Some('\t') || cells.any(is_usual)));
    is_header.then_some(names)
}
