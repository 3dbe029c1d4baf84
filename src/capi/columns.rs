//! The answers to questions as named numbers and columns.

use super::pointers::c_string;
use super::result::Answer;
use super::status::Ending;
use crate::error::Result;
use crate::graph::Graph;
use crate::options::Options;
use crate::questions::{Description, Margin, Margins, Profile, Significance, compare, words};
use crate::run::memory::{if_room, try_collect};
use crate::solution::Solution;

type Columns = Vec<(&'static str, Vec<f64>)>;
type Cell<Row> = (&'static str, fn(&Row) -> f64);

/// A column for each of the cells.
fn table<'a, Row: 'a>(
    rows: impl IntoIterator<Item = &'a Row> + Clone,
    cells: &[Cell<Row>],
) -> Result<Columns> {
    let column =
        |&(name, cell): &Cell<Row>| Ok((name, try_collect(rows.clone().into_iter().map(cell))?));
    cells.iter().map(column).collect()
}

pub(super) fn of_profile(found: &Profile) -> Result<Answer> {
    let mut columns = table(
        &found.pieces,
        &[
            ("from", |piece| piece.from),
            ("to", |piece| piece.to),
            ("communities", |piece| piece.community_count as f64),
            ("modularity_from", |piece| piece.modularity[0]),
            ("modularity_to", |piece| piece.modularity[1]),
            ("upper_bound_from", |piece| piece.upper_bound[0]),
            ("upper_bound_to", |piece| piece.upper_bound[1]),
        ],
    )?;
    let labels = found.pieces.iter().flat_map(|piece| &piece.membership);
    columns.push((
        "membership",
        try_collect(labels.map(|&label| label.into()))?,
    ));
    columns.extend(table(
        &found.plateaus,
        &[
            ("plateau_from", |plateau| plateau.from),
            ("plateau_to", |plateau| plateau.to),
            ("plateau_resolution", |plateau| plateau.resolution),
            ("plateau_piece", |plateau| plateau.piece as f64),
            ("plateau_stands_out", |plateau| plateau.stands_out.into()),
        ],
    )?);
    columns.extend(table(
        &found.points,
        &[
            ("point_resolution", |point| point.resolution),
            ("point_piece", |point| point.piece as f64),
            ("point_modularity", |point| point.modularity),
            ("point_upper_bound", |point| point.upper_bound),
            ("point_status", |point| {
                Ending::from(point.status) as i32 as f64
            }),
        ],
    )?);
    Ok(Answer {
        findings: c_string(&words::profile(found, |note| note.text().into())),
        numbers: vec![("shortfall", found.shortfall)],
        columns,
    })
}

pub(super) fn of_margins(found: &Margins, graph: &Graph, options: &Options) -> Result<Answer> {
    let rows = found.nodes.iter().chain(&found.joins);
    let mut columns = table::<Margin>(
        rows.clone(),
        &[
            ("node", |margin| margin.node.into()),
            ("anchor", |margin| margin.anchor.into()),
            ("lower", |margin| margin.lower),
            ("upper", |margin| margin.upper),
        ],
    )?;
    for (place, name) in ["move_row", "move_node", "move_community"]
        .into_iter()
        .enumerate()
    {
        let moves = (0..).zip(rows.clone()).flat_map(|(row, margin)| {
            (margin.moves().iter()).map(move |&[node, community]| [row, node, community])
        });
        columns.push((
            name,
            try_collect(moves.map(|entry| f64::from(entry[place])))?,
        ));
    }
    let [lower, upper] = match &found.runner_up {
        Some(other) => [other.lower, other.upper],
        None if found.is_unique() => [f64::INFINITY; 2],
        None => [f64::NEG_INFINITY, f64::INFINITY],
    };
    Ok(Answer {
        findings: c_string(&words::margins(found, graph, options)),
        numbers: vec![("runner_up_lower", lower), ("runner_up_upper", upper)],
        columns,
    })
}

pub(super) fn of_significance(found: &Significance) -> Result<Answer> {
    let (estimates, models) = (&found.estimates, ["degrees", "shuffle", "totals", "own"]);
    let model = models.iter().position(|&name| name == found.null_model);
    Ok(Answer {
        findings: c_string(&words::significance(found)),
        numbers: vec![
            ("p_value", found.p_value),
            ("least_p_value", found.least_p_value),
            ("below", found.below as f64),
            ("distinct_below", found.distinct_below as f64),
            ("null_model", model.map_or(f64::NAN, |place| place as f64)),
            ("searched", estimates.searched as f64),
            ("estimated_mean", estimates.mean),
            ("estimated_standard_deviation", estimates.standard_deviation),
            ("estimated_z_score", estimates.z_score),
            ("estimated_seconds_to_finish", estimates.seconds_to_finish),
        ],
        columns: table(
            &found.nulls,
            &[
                ("modularity", |null| null[0]),
                ("upper_bound", |null| null[1]),
            ],
        )?,
    })
}

pub(super) fn of_description(found: &Description, graph: &Graph) -> Result<Answer> {
    let mut columns = table(
        &found.roles,
        &[
            ("confidence", |role| role.confidence),
            ("second", |role| role.second.map_or(f64::NAN, f64::from)),
            ("participation", |role| role.participation),
            ("z", |role| role.z),
        ],
    )?;
    columns.extend(table(
        &found.communities,
        &[
            ("size", |community| community.size as f64),
            ("inner_weight", |community| community.inner_weight),
            ("outer_weight", |community| community.outer_weight),
            ("modularity", |community| community.modularity),
            ("share", |community| community.share),
        ],
    )?);
    Ok(Answer {
        findings: c_string(&words::description(found, graph)),
        numbers: vec![("runs", found.runs as f64)],
        columns,
    })
}

/// Adds what differs from the start, if there was one and there is memory for it.
pub(super) fn add_differences(
    answer: &mut Answer,
    graph: &Graph,
    start: Option<&[u32]>,
    solution: &Solution,
) -> Result<()> {
    let mut add = |start| {
        let comparison = compare(start, &solution.best.membership)?;
        answer.columns.extend(table(
            &comparison.matches,
            &[
                ("match_start", |overlap| overlap.from.into()),
                ("match_best", |overlap| overlap.to.into()),
                ("match_size", |overlap| overlap.size as f64),
            ],
        )?);
        (answer.columns).extend(table(&comparison.moved, &[("moved", |&node| node.into())])?);
        let (words, rest) = (
            words::comparison(&comparison, graph),
            answer.findings.to_string_lossy(),
        );
        answer.findings = c_string(format!("{words}\n{rest}").trim_end());
        Ok(())
    };
    if_room(start.map_or(Ok(()), &mut add)).map(drop)
}
