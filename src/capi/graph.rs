//! Making a graph, and looking at it.

use std::ffi::{CString, c_char};
use std::ptr::null;
use std::sync::OnceLock;

use super::guard::{Code, guard, guard_or};
use super::options::{OptionsHandle, settings};
use super::pointers::{
    Buffer, array, array_of, c_string, create, file_path, flag, optional_array, required, size,
    text,
};
use crate::error::{Error, Result};
use crate::graph::{Graph, check_node_count};
use crate::run::memory::try_collect;

/// A network: nodes numbered from 0, with optional names, and weighted edges.
pub struct GraphHandle {
    graph: Graph,
    notes: CString,
    pub(super) note_parts: CString,
    names: OnceLock<Names>,
    pub(super) layer_names: OnceLock<Names>,
    pub(super) physical_names: OnceLock<Names>,
}

/// All the names, each with its NUL. They are laid out when C first asks for one.
pub(super) struct Names {
    bytes: Vec<u8>,
    starts: Vec<usize>,
}

impl Names {
    pub fn new(names: impl ExactSizeIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let (mut bytes, mut starts) = (Vec::new(), Vec::new());
        starts.try_reserve_exact(names.len())?;
        for name in names {
            let name = c_string(name.as_ref());
            starts.push(bytes.len());
            bytes.try_reserve(name.count_bytes() + 1)?;
            bytes.extend_from_slice(name.as_bytes_with_nul());
        }
        Ok(Self { bytes, starts })
    }

    /// `what` is such as "node".
    pub fn get(&self, number: u32, what: &str) -> Result<*const c_char> {
        let count = self.starts.len();
        let missing = || Error::invalid(format!("there is no {what} {number} among {count}"));
        let start = *self.starts.get(number as usize).ok_or_else(missing)?;
        Ok(self.bytes[start..].as_ptr().cast())
    }
}

impl GraphHandle {
    pub(super) fn new(graph: Graph) -> Self {
        Self {
            notes: c_string(&graph.notes().join("\n")),
            note_parts: super::parts::of_notes(graph.note_details()),
            names: OnceLock::new(),
            layer_names: OnceLock::new(),
            physical_names: OnceLock::new(),
            graph,
        }
    }
}

pub(super) fn graph_of(handle: Option<&GraphHandle>) -> Result<&Graph> {
    Ok(&required(handle, "graph")?.graph)
}

/// An input array with an entry for each node.
pub(super) unsafe fn per_node<'a, T>(
    graph: &Graph,
    pointer: *const T,
    length: u64,
    name: &str,
) -> Result<&'a [T]> {
    unsafe { array_of(graph.node_count() as u64, pointer, length, name) }
}

/// Makes a graph whose edge k joins `sources[k]` to `targets[k]`, with weight `weights[k]`.
///
/// `weights` may be NULL, for weights of 1. Repeated edges add up. `directed` is 0 or 1; 1 makes
/// the directed objective this graph's default.
///
/// Free `*out` with modsdp_graph_free. Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_graph_from_edges(
    node_count: u64,
    sources: *const u32,
    targets: *const u32,
    weights: *const f64,
    edge_count: u64,
    directed: i32,
    out: *mut *mut GraphHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            let sources = array(sources, edge_count, "sources")?;
            let targets = array(targets, edge_count, "targets")?;
            let weights = optional_array(weights, edge_count, "weights")?;
            let edge = |k: usize| (sources[k], targets[k], weights.map_or(1.0, |w| w[k]));
            let edges = (0..sources.len()).map(edge);
            Graph::from_edges(size(node_count), edges, flag(directed, "directed")?)
                .map(GraphHandle::new)
        })
    })
}

/// Makes a graph from an n x n matrix, in which `entries[i * n + j]` weighs the edge from i to j.
///
/// `length` must be n * n. A diagonal entry is a loop. If `directed` is 0, the matrix must be
/// symmetric. With option objective_matrix, the matrix is the objective's B itself.
///
/// Free `*out` with modsdp_graph_free. Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_graph_from_dense(
    node_count: u64,
    entries: *const f64,
    length: u64,
    directed: i32,
    out: *mut *mut GraphHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            check_node_count(size(node_count))?;
            let entries = array_of(node_count * node_count, entries, length, "entries")?;
            Graph::from_dense(size(node_count), entries, flag(directed, "directed")?)
                .map(GraphHandle::new)
        })
    })
}

/// As modsdp_graph_from_dense, from compressed sparse rows.
///
/// `offsets` has `node_count` + 1 entries, and row i has the entries from `offsets[i]` up to
/// `offsets[i + 1]` of `columns` and `weights`. `weights` may be NULL, for weights of 1.
///
/// Free `*out` with modsdp_graph_free. Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_graph_from_compressed(
    node_count: u64,
    offsets: *const u64,
    columns: *const u32,
    weights: *const f64,
    entry_count: u64,
    directed: i32,
    out: *mut *mut GraphHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            check_node_count(size(node_count))?;
            Graph::from_compressed(
                array(offsets, node_count + 1, "offsets")?,
                array(columns, entry_count, "columns")?,
                optional_array(weights, entry_count, "weights")?,
                flag(directed, "directed")?,
            )
            .map(GraphHandle::new)
        })
    })
}

/// Reads a graph file, which may be gzipped; "-" is standard input.
///
/// The format is told from the name and the content, unless option format names it.
///
/// Free `*out` with modsdp_graph_free. Thread-safe.
/// Errors: INVALID_INPUT, IO_ERROR, PARSE_ERROR, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_graph_read(
    path: *const c_char,
    options: Option<&OptionsHandle>,
    out: *mut *mut GraphHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            Graph::read(file_path(path)?, &settings(options)).map(GraphHandle::new)
        })
    })
}

/// As modsdp_graph_read, from a file's content. `name` hints at the format, and appears in errors.
///
/// Free `*out` with modsdp_graph_free. Thread-safe.
/// Errors: INVALID_INPUT, PARSE_ERROR, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_graph_from_bytes(
    bytes: *const u8,
    length: u64,
    name: *const c_char,
    options: Option<&OptionsHandle>,
    out: *mut *mut GraphHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            let (bytes, name) = (array(bytes, length, "bytes")?, text(name, "name")?);
            Graph::from_bytes(bytes, name, &settings(options)).map(GraphHandle::new)
        })
    })
}

/// Frees a graph; NULL does nothing. What was computed from it stays valid.
///
/// No other thread may be using the graph. Never fails.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_graph_free(graph: Option<Box<GraphHandle>>) {
    drop(graph);
}

/// Names the nodes, with one distinct UTF-8 string for each. The strings are copied.
///
/// No other thread may be using the graph. Errors: INVALID_INPUT, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_graph_set_names(
    graph: Option<&mut GraphHandle>,
    names: *const *const c_char,
    length: u64,
) -> Code {
    guard(|| {
        let handle = required(graph, "graph")?;
        let names = unsafe { per_node(&handle.graph, names, length, "names") }?;
        let mut copies = try_collect(names.iter().map(|_| String::new()))?;
        for (node, copy) in copies.iter_mut().enumerate() {
            let name = unsafe { text(names[node], &format!("names[{node}]")) }?;
            copy.try_reserve_exact(name.len())?;
            copy.push_str(name);
        }
        handle.graph.set_names(copies)?;
        handle.names.take();
        Ok(())
    })
}

/// Says on which side, 0 or 1, each node is, for option bipartite. The array is copied.
///
/// No other thread may be using the graph. Errors: INVALID_INPUT, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_graph_set_sides(
    graph: Option<&mut GraphHandle>,
    sides: *const u8,
    length: u64,
) -> Code {
    guard(|| {
        let graph = &mut required(graph, "graph")?.graph;
        let sides = unsafe { per_node(graph, sides, length, "sides") }?;
        if let Some(node) = sides.iter().position(|&side| side > 1) {
            flag(sides[node].into(), &format!("sides[{node}]"))?;
        }
        graph.set_sides(try_collect(sides.iter().map(|&side| side == 1))?)
    })
}

/// The number of nodes; in layers, of state nodes. Thread-safe; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_graph_node_count(graph: Option<&GraphHandle>) -> u64 {
    guard_or(0, || Ok(graph_of(graph)?.node_count() as u64))
}

/// The number of edges as they were given, with repeats and without couplings.
///
/// Thread-safe; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_graph_edge_count(graph: Option<&GraphHandle>) -> u64 {
    guard_or(0, || Ok(graph_of(graph)?.edges().len() as u64))
}

/// 1 if the input declared directions, else 0. Thread-safe; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_graph_is_directed(graph: Option<&GraphHandle>) -> i32 {
    guard_or(0, || Ok(graph_of(graph)?.is_directed().into()))
}

/// Copies the edges into three buffers of the caller's, each with room for `capacity` entries.
///
/// It writes modsdp_graph_edge_count entries to each. Thread-safe. Errors: INVALID_INPUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_graph_edges(
    graph: Option<&GraphHandle>,
    sources: *mut u32,
    targets: *mut u32,
    weights: *mut f64,
    capacity: u64,
) -> Code {
    guard(|| {
        let graph = graph_of(graph)?;
        let count = graph.edges().len();
        let sources = unsafe { Buffer::new(sources, capacity, count, "sources") }?;
        let targets = unsafe { Buffer::new(targets, capacity, count, "targets") }?;
        let weights = unsafe { Buffer::new(weights, capacity, count, "weights") }?;
        sources.fill(graph.edges().map(|edge| edge.0));
        targets.fill(graph.edges().map(|edge| edge.1));
        weights.fill(graph.edges().map(|edge| edge.2));
        Ok(())
    })
}

/// A node's name; in a graph without names, its number.
///
/// The graph owns the string, until it is freed or its names are set.
/// Thread-safe; NULL if there is no such graph or node, or no memory.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_graph_name(graph: Option<&GraphHandle>, node: u32) -> *const c_char {
    guard_or(null(), || {
        let handle = required(graph, "graph")?;
        let names = (0..handle.graph.node_count()).map(|node| handle.graph.name(node));
        super::once(&handle.names, || Names::new(names))?.get(node, "node")
    })
}

/// What the reader decided on the user's behalf, a sentence on each line; "" if nothing.
///
/// The graph owns the string. Thread-safe; NULL for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_graph_notes(graph: Option<&GraphHandle>) -> *const c_char {
    guard_or(null(), || Ok(required(graph, "graph")?.notes.as_ptr()))
}
