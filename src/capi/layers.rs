//! Networks in layers.

use std::ffi::c_char;
use std::ptr::null;

use super::graph::{GraphHandle, Names, graph_of, per_node};
use super::guard::{Code, guard, guard_or};
use super::options::{OptionsHandle, settings};
use super::pointers::{Buffer, array, array_of, copy_out, create, optional_array, required, text};
use crate::error::{Error, Result};
use crate::graph::{Layers, check_node_count};
use crate::run::memory::try_collect;

fn layers_of(handle: Option<&GraphHandle>) -> Result<&Layers> {
    (graph_of(handle)?.layers()).ok_or_else(|| Error::invalid("the graph has no layers"))
}

/// Without `names`, the layers are named by their numbers.
unsafe fn layer_names(names: *const *const c_char, count: u64) -> Result<Vec<String>> {
    check_node_count(super::pointers::size(count))?;
    let mut copies = try_collect((0..count).map(|layer| layer.to_string()))?;
    let names = unsafe { optional_array(names, count, "names") }?;
    for (copy, &name) in copies.iter_mut().zip(names.unwrap_or_default()) {
        *copy = unsafe { text(name, &format!("names[{copy}]")) }?.into();
    }
    Ok(copies)
}

/// Makes a network in layers from a graph, whose edge k goes into the layer `source_layers[k]`.
///
/// `names` has `layer_count` UTF-8 strings, or is NULL for their numbers. `edge_count` must be
/// modsdp_graph_edge_count. `target_layers` may be NULL. Otherwise an edge whose two layers differ
/// is a coupling, and such edges take the place of the couplings between a node's own states.
///
/// The nodes of `*out` are state nodes, named "node@layer": one for each node in each layer that it
/// has an edge in, and one for node `state_nodes[k]` in layer `state_layers[k]`, for each k below
/// `state_count`. With option fill_layers, every node is in every layer. The layers are numbered
/// anew, in numeric or date order if their names have one. Set names and sides before this call.
///
/// Free `*out` with modsdp_graph_free. Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_graph_with_layers(
    graph: Option<&GraphHandle>,
    names: *const *const c_char,
    layer_count: u64,
    source_layers: *const u32,
    target_layers: *const u32,
    edge_count: u64,
    state_nodes: *const u32,
    state_layers: *const u32,
    state_count: u64,
    options: Option<&OptionsHandle>,
    out: *mut *mut GraphHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            let graph = graph_of(graph)?;
            let expected = graph.edges().len() as u64;
            let sources = array_of(expected, source_layers, edge_count, "source_layers")?;
            let targets = optional_array(target_layers, edge_count, "target_layers")?;
            let nodes = array(state_nodes, state_count, "state_nodes")?;
            let layers = array(state_layers, state_count, "state_layers")?;
            let paired = |a: &[u32], b: &[u32]| try_collect(a.iter().zip(b).map(|(&a, &b)| [a, b]));
            let layered = graph.with_layers(
                &layer_names(names, layer_count)?,
                &paired(sources, targets.unwrap_or(sources))?,
                &paired(nodes, layers)?,
                &settings(options),
            );
            layered.map(GraphHandle::new)
        })
    })
}

/// As modsdp_graph_with_layers, from one graph for each layer, with all its nodes.
///
/// Nodes are matched by name; graphs without names must have equally many. If any graph is
/// directed, so is the result, and an edge of the others counts as two arcs.
///
/// Free `*out` with modsdp_graph_free. Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_graph_stack(
    graphs: *const *const GraphHandle,
    names: *const *const c_char,
    layer_count: u64,
    options: Option<&OptionsHandle>,
    out: *mut *mut GraphHandle,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            let handles = array(graphs, layer_count, "graphs")?.iter();
            let graphs: Vec<_> =
                (handles.map(|handle| graph_of(handle.as_ref()))).collect::<Result<_>>()?;
            let names = layer_names(names, layer_count)?;
            crate::graph::Graph::stack(&graphs, &names, &settings(options)).map(GraphHandle::new)
        })
    })
}

/// The number of layers. Thread-safe; 0 for NULL and for a graph without layers.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_graph_layer_count(graph: Option<&GraphHandle>) -> u64 {
    guard_or(0, || {
        Ok(graph_of(graph)?
            .layers()
            .map_or(0, |all| all.names().len() as u64))
    })
}

/// A layer's name. The layers are in the order that option temporal follows.
///
/// The graph owns the string. Thread-safe; NULL if there is no such graph or layer, or no memory.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_graph_layer_name(
    graph: Option<&GraphHandle>,
    layer: u32,
) -> *const c_char {
    guard_or(null(), || {
        let (names, kept) = (
            layers_of(graph)?.names(),
            &required(graph, "graph")?.layer_names,
        );
        super::once(kept, || Names::new(names.iter()))?.get(layer, "layer")
    })
}

/// The number of physical nodes, which the state nodes are states of.
///
/// Thread-safe; 0 for NULL and for a graph without layers.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_graph_physical_count(graph: Option<&GraphHandle>) -> u64 {
    guard_or(0, || {
        Ok(graph_of(graph)?
            .layers()
            .map_or(0, |all| all.node_names().len() as u64))
    })
}

/// A physical node's name.
///
/// The graph owns the string. Thread-safe; NULL if there is no such graph or node, or no memory.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_graph_physical_name(
    graph: Option<&GraphHandle>,
    node: u32,
) -> *const c_char {
    guard_or(null(), || {
        let (names, kept) = (
            layers_of(graph)?.node_names(),
            &required(graph, "graph")?.physical_names,
        );
        super::once(kept, || Names::new(names.iter()))?.get(node, "physical node")
    })
}

/// Copies each state node's physical node and layer into two buffers with room for `capacity` each.
///
/// It writes modsdp_graph_node_count entries to each. With a membership, they make the table of
/// node, layer and community. Thread-safe. Errors: INVALID_INPUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_graph_states(
    graph: Option<&GraphHandle>,
    nodes: *mut u32,
    layers: *mut u32,
    capacity: u64,
) -> Code {
    guard(|| {
        let (all, count) = (layers_of(graph)?, graph_of(graph)?.node_count());
        let nodes = unsafe { Buffer::new(nodes, capacity, count, "nodes") }?;
        let layers = unsafe { Buffer::new(layers, capacity, count, "layers") }?;
        nodes.fill((0..count).map(|state| all.node(state) as u32));
        layers.fill((0..count).map(|state| all.layer(state) as u32));
        Ok(())
    })
}

/// Each physical node's flexibility: the share of its couplings across which it changes community.
///
/// `membership` has a community for each state node. Option temporal says which states are coupled.
/// It writes modsdp_graph_physical_count entries, with NaN for a node that has no coupling.
///
/// Thread-safe. Errors: INVALID_INPUT, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_graph_flexibility(
    graph: Option<&GraphHandle>,
    membership: *const u32,
    length: u64,
    options: Option<&OptionsHandle>,
    flexibility: *mut f64,
    capacity: u64,
) -> Code {
    guard(|| unsafe {
        let membership = per_node(graph_of(graph)?, membership, length, "membership")?;
        let shares = layers_of(graph)?.flexibility(membership, &settings(options))?;
        copy_out(&shares, flexibility, capacity, "flexibility")
    })
}
