//! Rows that start with `#` or `%` and no space: comments, a header, or nodes such as hashtags.

use super::cells::{Row, Table};
use super::column_names::{is_usual, name_pairs, names_both_ends};
use super::edge_table::names_chosen_column;
use super::matrix_layout::{is_name, value};
use super::splitter::Separator;
use super::titles;
use crate::error::Result;
use crate::io::draft::Draft;
use crate::io::text::{fault, quote};

fn is_tag(cell: &str) -> bool {
    cell.starts_with(['#', '%'])
}

/// Takes the mark off a header such as STRING's `#node1 node2`, drops the comments and titles above it,
/// and says whether there is one.
pub(super) fn unmark_header(table: &mut Table, draft: &mut Draft) -> Result<bool> {
    let options = draft.options;
    let is_title = |row: &Row| row.cells().skip(1).all(str::is_empty);
    let leading = (table.rows(0)).take_while(|row| row.is_marked() || is_title(row));
    let marked = (1..).zip(leading).filter(|row| row.1.is_marked()).last();
    let marked = marked.map_or(0, |row| row.0);
    if options.header == "no" || marked == 0 || marked == table.len() {
        return Ok(false);
    }
    let (header, below) = (table.row(marked - 1), table.rows(marked));
    let fits = header.len() == table.row(marked).len()
        && header.cells().all(is_name)
        && !header.cells().skip(1).any(is_tag)
        && !below.clone().any(|row| is_tag(row.get(1)));
    let heads_numbers = |column| below.clone().all(|row| !is_name(row.get(column)));
    let has_signs = options.header == "yes"
        || header.cells().any(is_usual)
        || (0..header.len()).any(heads_numbers);
    let is_header = fits
        && !names_both_ends(table.row(marked).cells())
        && (!name_pairs(header.cells()).is_empty()
            || names_chosen_column(header.cells(), options)
            // Between blanks, any sentence of the right length would pass.
            || (table.separator != Separator::Blanks && has_signs));
    drop(below);
    if is_header {
        titles::drop(table, marked - 1, draft)?;
        table.unmark_first_row();
    }
    Ok(is_header)
}

/// `#text` is a comment, unless it has the shape of a row: then it may be a hashtag.
pub(super) fn drop_comments(table: &mut Table, has_header: bool, draft: &mut Draft) -> Result<()> {
    let note = |line| format!("rows were skipped as comments, the first on line {line}");
    if !table.rows(0).any(Row::is_marked) {
        table.inner_comment.inspect(|&line| draft.note(note(line)));
        return Ok(());
    }
    let plain = table.rows(0).filter(|row| !row.is_marked()).last();
    let width = plain.unwrap_or(table.row(table.len() - 1)).len();
    let is_comment = |row: Row| row.is_marked() && row.len() != width;
    let mut rows = table.rows(0).filter(|&row| !is_comment(row)).peekable();
    // The same kind of name is a target, or the first row has this very name over a column.
    let first_tag = rows.clone().skip(1).find(|row| row.is_marked());
    let has_tags = rows.clone().any(|row| is_tag(row.get(1)))
        || (rows.peek().zip(first_tag))
            .is_some_and(|(first, tag)| first.cells().skip(1).any(|cell| cell == tag.get(0)));
    let header = rows.next_if(|row| has_header || names_both_ends(row.cells()));
    // CSV knows no comments.
    let is_csv = header.is_some() && table.separator != Separator::Blanks;
    let is_remark = |row: Row| row.is_marked() && !has_tags && !is_csv;
    // Words above a table of numbers are no edge.
    let unmarked = || table.rows(0).filter(|row| !row.is_marked());
    let numeric = plain.is_some() && unmarked().skip(1).all(|row| value(row.get(1)).is_some());
    if let Some(row) = rows.find(|&row| is_remark(row) && !(numeric && is_name(row.get(1)))) {
        if row.line() == table.row(0).line() {
            draft.offer("if it is a header", &[("header", "yes")]);
        }
        let cause = format!(
            "{} may be a node or start a comment; put a name in quotes, or a space after the comment's mark",
            quote(row.get(0))
        );
        return Err(fault(row.line(), cause));
    }
    drop(rows);
    let is_skipped =
        |row: Row| is_comment(row) || (is_remark(row) && !names_both_ends(row.cells()));
    let skipped = table.rows(0).find(|&row| is_skipped(row)).map(Row::line);
    let first = skipped.into_iter().chain(table.inner_comment).min();
    first.inspect(|&line| draft.note(note(line)));
    table.retain(|_, row| !is_skipped(row))
}
