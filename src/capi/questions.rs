//! Profiles, margins and significance. Each gives a result, with columns of numbers besides.

use std::ffi::{c_char, c_void};
use std::ops::ControlFlow;

use super::graph::{GraphHandle, graph_of};
use super::guard::{Code, guard, guard_or};
use super::options::{OptionsHandle, settings};
use super::pointers::{c_string, copy_out, create, named, required, text};
use super::result::{Answer, ResultHandle};
use super::solve::{ShareFunction, cap};
use super::status::Ending;
use crate::certificate::ShareCallback;
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::options::Options;
use crate::questions::{Margin, Piece, margins, profile, significance, words};
use crate::run::Status;
use crate::run::memory::try_collect;
use crate::solution::Solution;

/// What every call is given.
struct Asked<'a> {
    graph: &'a Graph,
    options: Options,
}

impl Asked<'_> {
    fn result(&self, solution: Solution, status: Status, mut answer: Answer) -> ResultHandle {
        let own = Ending::from(solution.status);
        answer
            .numbers
            .push(("partition_status", f64::from(own as i32)));
        let (cap, resolution) = (cap(&self.options), self.options.resolution);
        ResultHandle::solved(solution, cap, resolution).answering(status, answer)
    }
}

unsafe fn ask(
    graph: Option<&GraphHandle>,
    options: *const OptionsHandle,
    (on_share, user_data): (ShareFunction, *mut c_void),
    out: *mut *mut ResultHandle,
    work: impl FnOnce(Asked, ShareCallback) -> Result<ResultHandle>,
) -> Code {
    guard(|| unsafe {
        create(out, || {
            let mut see = |share| match on_share.map_or(0, |call| call(user_data, share)) {
                0 => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            };
            let (graph, options) = (graph_of(graph)?, settings(options.as_ref()));
            work(Asked { graph, options }, &mut see)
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
    let work = |mut asked: Asked, see: ShareCallback| {
        let found = profile(asked.graph, &asked.options, low..=high, Some(see))?;
        asked.options.resolution = low;
        let column = |entry: fn(&Piece) -> f64| try_collect(found.pieces.iter().map(entry));
        let labels = found.pieces.iter().flat_map(|piece| &piece.membership);
        let answer = Answer {
            findings: c_string(&words::profile(&found, &asked.options, |note| {
                note.text().into()
            })),
            numbers: vec![("shortfall", found.shortfall)],
            columns: vec![
                ("from", column(|piece| piece.from)?),
                ("to", column(|piece| piece.to)?),
                ("communities", column(|piece| piece.community_count as f64)?),
                ("modularity_from", column(|piece| piece.modularity[0])?),
                ("modularity_to", column(|piece| piece.modularity[1])?),
                ("upper_bound_from", column(|piece| piece.upper_bound[0])?),
                ("upper_bound_to", column(|piece| piece.upper_bound[1])?),
                (
                    "membership",
                    try_collect(labels.map(|&label| label.into()))?,
                ),
            ],
        };
        Ok(asked.result(found.solution, found.status, answer))
    };
    unsafe { ask(graph, options, (on_share, user_data), out, work) }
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
    let work = |asked: Asked, see: ShareCallback| {
        let found = margins(asked.graph, &asked.options, Some(see))?;
        let rows = || found.nodes.iter().chain(&found.joins);
        let column = |entry: fn(&Margin) -> f64| try_collect(rows().map(entry));
        let moves = |place: usize| {
            let moves = (0..).zip(rows()).flat_map(|(row, margin)| {
                (margin.moves().iter()).map(move |&[node, community]| [row, node, community])
            });
            try_collect(moves.map(|entry| f64::from(entry[place])))
        };
        let runner_up = found.runner_up.as_ref();
        let [lower, upper] =
            runner_up.map_or([f64::INFINITY; 2], |other| [other.lower, other.upper]);
        let answer = Answer {
            findings: c_string(&words::margins(&found, asked.graph, &asked.options)),
            numbers: vec![("runner_up_lower", lower), ("runner_up_upper", upper)],
            columns: vec![
                ("node", column(|margin| margin.node.into())?),
                ("anchor", column(|margin| margin.anchor.into())?),
                ("lower", column(|margin| margin.lower)?),
                ("upper", column(|margin| margin.upper)?),
                ("move_row", moves(0)?),
                ("move_node", moves(1)?),
                ("move_community", moves(2)?),
            ],
        };
        Ok(asked.result(found.solution, found.status, answer))
    };
    unsafe { ask(graph, options, (on_share, user_data), out, work) }
}

/// Finds the best partition, and tests its value against random graphs with the same degrees, as
/// many as option samples says. The graph may have no weights, repeats or loops.
///
/// The result is as that of modsdp_solve, but its status, time and certificate are those of the
/// whole call. It has these numbers:
///
///   "p_value"          valid whatever the status, since an undecided null graph counts against it
///   "least_p_value"    no further solving could bring it below this
///   "below"            the null graphs that are proved to have no partition as good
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
    let work = |asked: Asked, see: ShareCallback| {
        let found = significance(asked.graph, &asked.options, Some(see))?;
        let column = |place: usize| try_collect(found.nulls.iter().map(|null| null[place]));
        let answer = Answer {
            findings: c_string(&words::significance(&found)),
            numbers: vec![
                ("p_value", found.p_value),
                ("least_p_value", found.least_p_value),
                ("below", found.below as f64),
            ],
            columns: vec![("modularity", column(0)?), ("upper_bound", column(1)?)],
        };
        Ok(asked.result(found.solution, found.status, answer))
    };
    unsafe { ask(graph, options, (on_share, user_data), out, work) }
}

unsafe fn column(result: Option<&ResultHandle>, name: *const c_char) -> Result<&Vec<f64>> {
    match &required(result, "result")?.answer.columns[..] {
        [] => Err(Error::invalid(
            "the result has no columns: only a profile, margins and a significance do",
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
