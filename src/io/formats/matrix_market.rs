//! Matrix Market, in coordinate or array form. Complex and skew-symmetric matrices are refused.

use crate::error::Result;
use crate::graph::matrix::{Entries, Entry};
use crate::io::draft::Draft;
use crate::io::matrix_entries::{add_square, add_two_mode, mirrored};
use crate::io::text::{
    fault, filled_lines, is_one_of, node_index, number, push, quote, refusal, uncommented_lines,
    whole_number,
};

struct Banner {
    coordinate: bool,
    pattern: bool,
    symmetric: bool,
}

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let banner = read_banner(text)?;
    let Some(sizes) = commented_sizes(text).filter(|_| banner.coordinate) else {
        return read_matrix(text, &banner, None, draft);
    };
    let note = "the line with the matrix's size is missing, so it was taken from a comment";
    draft.note(note);
    read_matrix(text, &banner, Some(sizes), draft)
        .map_err(|error| error.reworded(|cause| format!("{note}; {cause}")))
}

fn read_matrix(
    text: &str,
    banner: &Banner,
    commented: Option<(usize, &str)>,
    draft: &mut Draft,
) -> Result<()> {
    let mut lines = uncommented_lines(text).filter(|(_, content)| !content.is_empty());
    let is_whole =
        |(_, sizes): &(usize, &str)| !banner.coordinate || sizes.split_whitespace().count() > 2;
    let (line, sizes) = (commented.or_else(|| lines.next()).filter(is_whole)).ok_or_else(|| {
        refusal("the line with the matrix's size is missing: rows, columns and entries")
    })?;
    let mut sizes = sizes.split_whitespace();
    let rows = whole_number(sizes.next(), "the number of rows", line)?;
    let columns = whole_number(sizes.next(), "the number of columns", line)?;
    let square = rows == columns && (banner.symmetric || !draft.options.two_mode);
    draft.nodes.set_count(
        if square {
            rows
        } else {
            rows.saturating_add(columns)
        },
        text.len(),
        line,
    )?;
    if !square && (banner.symmetric || !draft.options.is_bipartite()) {
        draft.offer("if they are two sides", &[("bipartite", "")]);
        let cause = format!("the matrix has {rows} rows and {columns} columns");
        return Err(fault(line, cause));
    }
    let expected = match (banner.coordinate, banner.symmetric) {
        (true, _) => whole_number(sizes.next(), "the number of entries", line)?,
        (false, true) => rows.saturating_mul(rows + 1) / 2,
        (false, false) => rows.saturating_mul(columns),
    };
    let entries = match banner.coordinate {
        true => read_coordinates(lines, banner, (rows, columns), draft)?,
        false => read_array(lines, banner, rows)?,
    };
    if entries.len() != expected {
        return Err(fault(
            line,
            format!(
                "{expected} entries are announced, but the file has {}",
                entries.len()
            ),
        ));
    }

    let entries = Entries::new(entries);
    let name = |node: u32| (node + 1).to_string();
    let both_triangles = entries.all().any(|e| e.0 < e.1) && entries.all().any(|e| e.0 > e.1);
    if !square {
        add_two_mode(&entries, rows, draft)
    } else if !banner.symmetric {
        // One triangle alone is as often half of an undirected graph as it is a directed one.
        add_square(&entries, both_triangles, name, draft)
    } else if both_triangles && entries.asymmetry().is_none() {
        draft.note("the file lists both triangles of a symmetric matrix; each pair counts once");
        add_square(&entries, false, name, draft)
    } else {
        entries.all().try_for_each(|(row, column, weight)| {
            draft.add_edge(row, column, weight, mirrored(row, column))
        })
    }
}

/// Some collections put a `%` before the sizes. The count of the entries gives them away.
fn commented_sizes(text: &str) -> Option<(usize, &str)> {
    let lines = filled_lines(text);
    let is_comment = |(_, content): &(usize, &str)| content.starts_with('%');
    let (line, comment) = lines.clone().take_while(is_comment).last()?;
    let sizes = comment.trim_start_matches('%');
    let mut numbers = sizes
        .split_whitespace()
        .map(|word| word.parse::<usize>().ok());
    let entries = numbers.clone().nth(2)??;
    (numbers.all(|number| number.is_some()) && lines.filter(|l| !is_comment(l)).count() == entries)
        .then_some((line, sizes))
}

pub(super) fn has_banner(text: &str) -> bool {
    let first = text.split_whitespace().next().unwrap_or("");
    is_one_of(first, &["%%MatrixMarket", "%MatrixMarket"])
}

fn read_banner(text: &str) -> Result<Banner> {
    if !has_banner(text) {
        return Err(fault(1, "a Matrix Market file starts with %%MatrixMarket"));
    }
    let first = text.trim_start().lines().next().unwrap_or("");
    let mut words = first.split_whitespace().skip(1);
    let mut next = |allowed: &[&str]| match words.next().unwrap_or("") {
        word if is_one_of(word, allowed) => Ok(word.to_ascii_lowercase()),
        word => Err(fault(
            1,
            format!(
                "the banner has {} where a graph needs {}",
                quote(word),
                allowed.join(" or ")
            ),
        )),
    };
    next(&["matrix"])?;
    let coordinate = next(&["coordinate", "array"])? == "coordinate";
    let fields = ["pattern", "real", "double", "integer", "unsigned-integer"];
    Ok(Banner {
        coordinate,
        pattern: next(&fields[usize::from(!coordinate)..])? == "pattern",
        symmetric: next(&["general", "symmetric"])? == "symmetric",
    })
}

fn read_coordinates<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
    banner: &Banner,
    (rows, columns): (usize, usize),
    draft: &Draft,
) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for (line, content) in lines {
        let mut words = content.split_whitespace();
        let row = node_index(words.next(), rows, line)?;
        let column = node_index(words.next(), columns, line)?;
        let word = if banner.pattern {
            "1"
        } else {
            words.next().unwrap_or("")
        };
        // A stored zero is no edge, also where weights are ignored.
        let value = real(word).map_or_else(|| draft.weight(word, line), Ok)?;
        if words.next().is_some() {
            return Err(fault(
                line,
                "the entry has more numbers than the banner allows",
            ));
        }
        push(&mut entries, (row, column, value))?;
    }
    Ok(entries)
}

/// The values come column by column; those of a symmetric matrix start at the diagonal.
fn read_array<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
    banner: &Banner,
    rows: usize,
) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    let (mut row, mut column) = (0, 0);
    for (line, content) in lines {
        for word in content.split_whitespace() {
            let value = real(word)
                .ok_or_else(|| fault(line, format!("{} is not a finite number", quote(word))))?;
            push(&mut entries, (row, column, value))?;
            row += 1;
            if row as usize >= rows {
                column += 1;
                row = if banner.symmetric { column } else { 0 };
            }
        }
    }
    Ok(entries)
}

/// Fortran may write an exponent with `D`.
fn real(word: &str) -> Option<f64> {
    number(word).or_else(|| number(&word.replacen(['D', 'd'], "e", 1)))
}
