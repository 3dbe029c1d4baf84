//! Graphs from data frames.

use std::ffi::c_char;

use super::graph::GraphHandle;
use super::guard::{Code, guard};
use super::options::{OptionsHandle, settings};
use super::pointers::{Buffer, array, create, size, text};
use crate::error::Result;
use crate::io::frame::Frame;

/// In `strings`, NULL stands for "".
pub(super) unsafe fn texts<'a>(
    strings: *const *const c_char,
    count: u64,
    name: &str,
) -> Result<Vec<&'a str>> {
    let strings = unsafe { array(strings, count, name) }?;
    let mut texts = Vec::new();
    texts.try_reserve_exact(strings.len())?;
    for &string in strings {
        texts.push(match string.is_null() {
            true => "",
            false => unsafe { text(string, name) }?,
        });
    }
    Ok(texts)
}

/// Makes a graph from a table, as an edge list or a matrix, by the rules for a CSV file.
///
/// `header` names the columns. `cells` has `column_count` * `row_count` UTF-8 strings, column after
/// column, of which NULL and "" are missing values. `row_names` is NULL or names each row.
/// Messages count rows and columns from 1.
///
/// The nodes of an edge list start with the `node_count` names in `nodes`, which may be isolated;
/// the others follow as the rows name them. `ends` is NULL or has room for 2 entries. It receives the
/// columns of the sources and the targets, counted from 0, or -1 twice for a matrix.
///
/// Free `*out` with modsdp_graph_free. Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_graph_from_table(
    header: *const *const c_char,
    column_count: u64,
    cells: *const *const c_char,
    row_names: *const *const c_char,
    row_count: u64,
    nodes: *const *const c_char,
    node_count: u64,
    options: Option<&OptionsHandle>,
    ends: *mut i32,
    out: *mut *mut GraphHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            let ends = (!ends.is_null()).then(|| Buffer::new(ends, 2, 2, "ends"));
            let ends = ends.transpose()?;
            let row_names =
                (!row_names.is_null()).then(|| texts(row_names, row_count, "row_names"));
            let row_names = row_names.transpose()?;
            let frame = Frame {
                header: &texts(header, column_count, "header")?,
                cells: &texts(cells, column_count.saturating_mul(row_count), "cells")?,
                row_count: if column_count == 0 {
                    0
                } else {
                    size(row_count)
                },
                row_names: row_names.as_deref(),
            };
            let nodes = texts(nodes, node_count, "nodes")?;
            let (graph, columns) = frame.read(&nodes, &settings(options))?;
            if let Some(ends) = ends {
                ends.fill(columns.map_or([-1; 2], |columns| columns.map(|c| c as i32)));
            }
            Ok(GraphHandle::new(graph))
        })
    })
}
