//! Profiles, margins, significance and descriptions. Each gives a result, with columns of numbers besides.

use std::ffi::{c_char, c_void};
use std::ops::ControlFlow;

use super::columns::{add_differences, of_description, of_margins, of_profile, of_significance};
use super::graph::{GraphHandle, graph_of, per_node};
use super::guard::{Code, guard, guard_or};
use super::options::{OptionsHandle, settings};
use super::pointers::{array, copy_out, create, named, required, text};
use super::result::{Answer, ResultHandle};
use super::solve::ShareFunction;
use super::status::Ending;
use crate::certificate::ShareCallback;
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::options::Options;
use crate::questions::{Profile, describe, margins_from, profile, profile_at, significance_from};
use crate::run::Status;
use crate::solution::Solution;

fn answered(solution: Solution, status: Status, mut answer: Answer) -> ResultHandle {
    let own = Ending::from(solution.status);
    (answer.numbers).push(("partition_status", f64::from(own as i32)));
    ResultHandle::solved(solution).answering(Some(status), answer)
}

fn profiled(found: Profile) -> Result<ResultHandle> {
    let answer = of_profile(&found)?;
    Ok(answered(found.solution, found.status, answer))
}

/// A start, which may be NULL with a length of 0.
unsafe fn optional_start<'a>(
    graph: &Graph,
    start: *const u32,
    length: u64,
) -> Result<Option<&'a [u32]>> {
    (!start.is_null() || length > 0)
        .then(|| unsafe { per_node(graph, start, length, "start") })
        .transpose()
}

unsafe fn ask(
    graph: Option<&GraphHandle>,
    options: *const OptionsHandle,
    (on_share, user_data): (ShareFunction, *mut c_void),
    out: *mut *mut ResultHandle,
    work: impl FnOnce(&Graph, &Options, ShareCallback) -> Result<ResultHandle>,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            let mut see = |share| match on_share.map_or(0, |call| call(user_data, share)) {
                0 => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            };
            let (graph, options) = (graph_of(graph)?, settings(options.as_ref()));
            work(graph, &options, &mut see)
        })
    })
}

/// Finds every best partition for the resolutions from `low` to `high`, and bounds the whole range.
///
/// The result's status, time and certificate are those of the whole call, and its partition and
/// bound those at `low`. Its number "shortfall" is the most by which any partition beats its
/// piece's, anywhere. These columns have a row for each piece:
///
///   "from", "to"                             the resolutions at its ends
///   "communities"                            the number of its communities
///   "modularity_from", "modularity_to"       its partition's value at its ends
///   "upper_bound_from", "upper_bound_to"     bounds there; the line between them is one too
///
/// The column "membership" has each node's community in the first piece, then in the second, ...
///
/// A plateau is a run of nearly equal pieces; it is advice, and no proof. These columns have a row
/// for each of the ten widest at most, the widest on a log scale first:
///
///   "plateau_from", "plateau_to"   the resolutions at its ends
///   "plateau_piece"                the row of the piece that stands for it, from 0
///   "plateau_resolution"           the middle of that piece
///   "plateau_stands_out"           1 if it was seen to span a factor of 2 or more, else 0
///
/// `on_share` may be NULL, and takes the place of the options' progress callback. A stop is no
/// error: every figure then has both bounds.
///
/// Free `*out` with modsdp_result_free. Thread-safe.
/// Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY; INFEASIBLE and INTERRUPTED as in
/// modsdp_solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_profile(
    graph: Option<&GraphHandle>,
    options: *const OptionsHandle,
    low: f64,
    high: f64,
    on_share: ShareFunction,
    user_data: *mut c_void,
    out: *mut *mut ResultHandle,
) -> Code {
    unsafe {
        ask(
            graph,
            options,
            (on_share, user_data),
            out,
            |graph, options, see| profiled(profile(graph, options, low..=high, Some(see))?),
        )
    }
}

/// As modsdp_profile, with solves at two or more `resolutions` only. With a `count` of 0 it is the
/// whole profile over the default range: 0.1 to 4, which for the constant Potts model is times the
/// mean weight of a pair of nodes.
///
/// With a list, the status is OPTIMAL if each of its resolutions is. These columns have a row for
/// each, in rising order:
///
///   "point_resolution"
///   "point_piece"                             the row of its piece, from 0
///   "point_modularity", "point_upper_bound"   both bounds there
///   "point_status"                            how the work on it ended, as a modsdp_status
///
/// Free `*out` with modsdp_result_free. Thread-safe.
/// Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY; INFEASIBLE and INTERRUPTED as in
/// modsdp_solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_profile_at(
    graph: Option<&GraphHandle>,
    options: *const OptionsHandle,
    resolutions: *const f64,
    count: u64,
    on_share: ShareFunction,
    user_data: *mut c_void,
    out: *mut *mut ResultHandle,
) -> Code {
    unsafe {
        ask(
            graph,
            options,
            (on_share, user_data),
            out,
            |graph, options, see| {
                let resolutions = array(resolutions, count, "resolutions")?;
                profiled(profile_at(graph, options, resolutions, Some(see))?)
            },
        )
    }
}

/// Finds the best partition, and what it costs to part each node from its community's anchor or to
/// join two communities. The work on a margin ends once it is above option within.
///
/// The result is as that of modsdp_solve, but its status, time and certificate are those of the
/// whole call. Its numbers "runner_up_lower" and "runner_up_upper" bound what the best other
/// partition loses; they are +infinity if there is none. These columns have a row for each node
/// that is no anchor, and then one for each join:
///
///   "node", "anchor"   the pair; for a join, two anchors
///   "lower", "upper"   bounds on the margin
///
/// The partition that shows "upper" is the best one after some moves. The columns "move_row",
/// "move_node" and "move_community" list them, by rising row. A row with none joins its pair's
/// communities.
///
/// `on_share` is as in modsdp_profile. Free `*out` with modsdp_result_free. Thread-safe.
/// Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_margins(
    graph: Option<&GraphHandle>,
    options: *const OptionsHandle,
    on_share: ShareFunction,
    user_data: *mut c_void,
    out: *mut *mut ResultHandle,
) -> Code {
    unsafe {
        modsdp_margins_from(
            graph,
            options,
            std::ptr::null(),
            0,
            on_share,
            user_data,
            out,
        )
    }
}

/// As modsdp_margins, with a start as in modsdp_solve_from, whose columns the result has too.
/// `start` may be NULL, with a `length` of 0.
///
/// Free `*out` with modsdp_result_free. Thread-safe.
/// Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_margins_from(
    graph: Option<&GraphHandle>,
    options: *const OptionsHandle,
    start: *const u32,
    length: u64,
    on_share: ShareFunction,
    user_data: *mut c_void,
    out: *mut *mut ResultHandle,
) -> Code {
    unsafe {
        ask(
            graph,
            options,
            (on_share, user_data),
            out,
            |graph, options, see| {
                let start = optional_start(graph, start, length)?;
                let found = margins_from(graph, options, start, Some(see))?;
                let mut answer = of_margins(&found, graph, options)?;
                add_differences(&mut answer, graph, start, &found.solution)?;
                Ok(answered(found.solution, found.status, answer))
            },
        )
    }
}

/// Finds the best partition, and tests its value against random graphs. Options null and samples
/// say which and how many.
///
/// The result is as that of modsdp_solve, but its status, time and certificate are those of the
/// whole call. It has these numbers:
///
///   "p_value"          valid whatever the status, since an undecided null graph counts against it
///   "least_p_value"    no further solving could bring it below this
///   "below"            the null graphs that are proved to have no partition as good
///   "distinct_below"   how many different graphs are among those
///   "null_model"       0 for degrees, 1 for shuffle, 2 for totals, 3 for the caller's graphs
///
/// These are not proved, and are NaN where there is too little to go by:
///
///   "searched"                       the null graphs whose best values found they rest on
///   "estimated_mean"                 the mean of those values
///   "estimated_standard_deviation"
///   "estimated_z_score"              (modularity - mean) / standard deviation
///   "estimated_seconds_to_finish"    how much longer it would take to decide all null graphs
///
/// The columns "modularity" and "upper_bound" have both bounds for each null graph.
///
/// `on_share` is as in modsdp_profile. Free `*out` with modsdp_result_free. Thread-safe.
/// Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_significance(
    graph: Option<&GraphHandle>,
    options: *const OptionsHandle,
    on_share: ShareFunction,
    user_data: *mut c_void,
    out: *mut *mut ResultHandle,
) -> Code {
    let (start, nulls) = (std::ptr::null(), std::ptr::null());
    unsafe {
        modsdp_significance_from(graph, options, start, 0, nulls, 0, on_share, user_data, out)
    }
}

/// As modsdp_significance, with a start as in modsdp_margins_from, and against the caller's
/// `null_graphs` unless `null_count` is 0. Those have the graph's nodes, by name or else by position.
///
/// Free `*out` with modsdp_result_free. Thread-safe.
/// Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_significance_from(
    graph: Option<&GraphHandle>,
    options: *const OptionsHandle,
    start: *const u32,
    length: u64,
    null_graphs: *const *const GraphHandle,
    null_count: u64,
    on_share: ShareFunction,
    user_data: *mut c_void,
    out: *mut *mut ResultHandle,
) -> Code {
    unsafe {
        ask(
            graph,
            options,
            (on_share, user_data),
            out,
            |graph, options, see| {
                let start = optional_start(graph, start, length)?;
                let nulls = array(null_graphs, null_count, "null_graphs")?.iter();
                let nulls =
                    nulls.map(|null| graph_of(Some(required(null.as_ref(), "null_graphs")?)));
                let nulls = nulls.collect::<Result<Vec<_>>>()?;
                let found = significance_from(graph, options, start, &nulls, Some(see))?;
                let mut answer = of_significance(&found)?;
                add_differences(&mut answer, graph, start, &found.solution)?;
                Ok(answered(found.solution, found.status, answer))
            },
        )
    }
}

/// Describes any partition, node by node and community by community.
///
/// The result is as that of modsdp_score, and the columns number the communities as its membership
/// does. These have a row for each node:
///
///   "confidence"      an estimate from 0 to 1 of how surely it belongs to its community
///   "second"          the best other community that it has an edge to; NaN if there is none
///   "participation"   Guimera and Amaral's participation coefficient
///   "z"               the standard score of its strength inside its community
///
/// These have a row for each community:
///
///   "size", "inner_weight", "outer_weight"
///   "modularity", "share"   what it adds to the partition's value, and that over the value
///
/// The number "runs" counts the quick searches behind the confidences. If a stop or a limit left
/// fewer than 20, the status tells which, and else it is SCORED.
///
/// `on_share` is as in modsdp_profile. Free `*out` with modsdp_result_free. Thread-safe.
/// Errors: INVALID_INPUT, INVALID_OPTION, OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_describe(
    graph: Option<&GraphHandle>,
    options: *const OptionsHandle,
    membership: *const u32,
    length: u64,
    on_share: ShareFunction,
    user_data: *mut c_void,
    out: *mut *mut ResultHandle,
) -> Code {
    unsafe {
        ask(
            graph,
            options,
            (on_share, user_data),
            out,
            |graph, options, see| {
                let membership = per_node(graph, membership, length, "membership")?;
                let found = describe(graph, membership, options, Some(see))?;
                let answer = of_description(&found, graph)?;
                Ok(ResultHandle::scored(found.score).answering(found.stop, answer))
            },
        )
    }
}

unsafe fn column(result: Option<&ResultHandle>, name: *const c_char) -> Result<&Vec<f64>> {
    match &required(result, "result")?.answer.columns[..] {
        [] => Err(Error::invalid(
            "the result has no columns: only the answers to questions do, and a solve from a start",
        )),
        columns => named(columns, unsafe { text(name, "name") }?),
    }
}

/// The length of a column of a result. Thread-safe; 0 for NULL, or if there is no such column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_result_column_length(
    result: Option<&ResultHandle>,
    name: *const c_char,
) -> u64 {
    guard_or(0, || Ok(unsafe { column(result, name) }?.len() as u64))
}

/// Copies a column of a result into the caller's buffer. The call that made the result lists them.
///
/// Thread-safe. Errors: INVALID_INPUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_result_column(
    result: Option<&ResultHandle>,
    name: *const c_char,
    values: *mut f64,
    capacity: u64,
) -> Code {
    guard(|| unsafe { copy_out(column(result, name)?, values, capacity, "values") })
}
