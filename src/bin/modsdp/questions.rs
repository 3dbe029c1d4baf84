//! The commands `profile`, `margins` and `significance`.

use std::ops::RangeInclusive;
use std::path::Path;

use modsdp::words;
use modsdp::{Graph, Margin, Margins, Options, Piece, Profile, Significance, Solution, Status};

use crate::arguments::Arguments;
use crate::json::{self, Object};
use crate::report::{Report, number};
use crate::spelling::with_flags;
use crate::watch::Watch;
use crate::{Failure, Result, summary};

pub enum Answer {
    Profile(Profile),
    Margins(Margins),
    Significance(Significance),
}

/// The range of `--resolution LOW..HIGH`.
pub fn parse_resolutions(text: &str) -> std::result::Result<RangeInclusive<f64>, &'static str> {
    let ends = text.split_once("..").filter(|_| !text.contains("..."));
    let range = ends.and_then(|(low, high)| Some(low.parse().ok()?..=high.parse().ok()?));
    range.ok_or("it takes a range, such as 0.25..2")
}

/// Refuses before the work what could not be done after it.
pub fn check(arguments: &Arguments) -> Result<()> {
    let is_pajek = |path: &Path| {
        let name = path.to_string_lossy().to_lowercase();
        name.trim_end_matches(".gz").ends_with(".clu")
    };
    let (command, output) = (&arguments.command, arguments.path("output"));
    if arguments.caps().is_some() {
        let message = format!("{command} needs one value of --max-communities, not a range");
        return Err(Failure::Usage(message));
    }
    if command != "significance" && output.is_some_and(is_pajek) {
        let message = format!(
            "{command} writes more than a .clu file holds; give --output a .csv or .tsv file"
        );
        return Err(Failure::Usage(message));
    }
    Ok(())
}

impl Answer {
    pub fn find(arguments: &Arguments, graph: &Graph, options: &Options) -> Result<Self> {
        let mut watch = Watch::new(arguments.verbose());
        let progress = &mut |share| watch.see_share("done", share);
        Ok(
            match (arguments.command.as_str(), arguments.resolutions()) {
                (_, Some(range)) => {
                    Self::Profile(modsdp::profile(graph, options, range, Some(progress))?)
                }
                ("margins", _) => Self::Margins(modsdp::margins(graph, options, Some(progress))?),
                _ => Self::Significance(modsdp::significance(graph, options, Some(progress))?),
            },
        )
    }

    pub fn solution(&self) -> &Solution {
        match self {
            Self::Profile(profile) => &profile.solution,
            Self::Margins(margins) => &margins.solution,
            Self::Significance(significance) => &significance.solution,
        }
    }

    pub fn write(&self, graph: &Graph, path: &Path) -> modsdp::Result<()> {
        match self {
            Self::Profile(profile) => profile.write(graph, path),
            Self::Margins(margins) => margins.write(graph, path),
            Self::Significance(_) => graph.write_partition(path, &self.solution().best.membership),
        }
    }

    pub fn summary(&self, graph: &Graph, options: &Options) -> String {
        let report = Report::solved(self.solution(), options);
        let further = match self {
            Self::Profile(profile) => return words::profile(profile, options, with_flags),
            Self::Margins(margins) => words::margins(margins, graph, options),
            Self::Significance(significance) => words::significance(significance),
        };
        format!("{}\n{further}", summary::single(graph, &report))
    }

    pub fn json(&self, graph: &Graph, options: &Options) -> String {
        let mut report = Report::solved(self.solution(), options);
        let mut with_status = |status| {
            if let Some(proved) = &mut report.proved {
                (proved.ending, proved.optimal) = (Some(status), status == Status::Optimal);
            }
            json::object(graph, &report)
        };
        match self {
            Self::Profile(profile) => profile_json(profile, graph, &report),
            Self::Margins(margins) => {
                margins_json(with_status(margins.status), margins, graph, options)
            }
            Self::Significance(significance) => {
                significance_json(with_status(significance.status), significance)
            }
        }
    }
}

fn list(objects: impl Iterator<Item = Object>) -> String {
    format!(
        "[{}]",
        objects.map(Object::finish).collect::<Vec<_>>().join(", ")
    )
}

fn profile_json(profile: &Profile, graph: &Graph, first: &Report) -> String {
    let piece = |piece: &Piece| {
        let mut object = Object::default();
        object.add("from", piece.from);
        object.add("to", piece.to);
        object.add("modularity", piece.modularity);
        object.add("upper_bound", piece.upper_bound);
        object.add("communities", piece.community_count);
        object.add_json("membership", &json::membership(graph, &piece.membership));
        object
    };
    let mut object = Object::default();
    object.add("nodes", graph.node_count());
    object.add("edges", first.edge_count);
    object.add("objective", &first.objective);
    object.add("notes", &first.note_texts());
    object.add("constrained", first.is_constrained());
    object.add("status", profile.status.as_str());
    object.add("exact", profile.shortfall == 0.0);
    object.add("shortfall", profile.shortfall);
    object.add(
        "max_communities",
        first
            .proved
            .as_ref()
            .and_then(|proved| proved.max_communities),
    );
    object.add("seconds", first.seconds);
    object.add_json("pieces", &list(profile.pieces.iter().map(piece)));
    object.finish()
}

fn margins_json(mut object: Object, margins: &Margins, graph: &Graph, options: &Options) -> String {
    let name = |node: u32| graph.name(node as usize);
    let bounds = |margin: &Margin, is_keyed: bool| {
        let (mut object, mut moves) = (Object::default(), Object::default());
        if !is_keyed {
            object.add("node", name(margin.node));
        }
        object.add("anchor", name(margin.anchor));
        object.add("lower", margin.lower);
        object.add("upper", margin.upper);
        (margin.moves().iter()).for_each(|&[node, community]| moves.add(&name(node), community));
        object.add_json("moves", &moves.finish());
        object
    };
    let mut nodes = Object::default();
    for margin in &margins.nodes {
        nodes.add_json(&name(margin.node), &bounds(margin, true).finish());
    }
    object.add_json("margins", &nodes.finish());
    object.add_json(
        "joins",
        &list(margins.joins.iter().map(|join| bounds(join, false))),
    );
    let runner_up = margins.runner_up.as_ref();
    let json = runner_up.map_or("null".into(), |margin| bounds(margin, false).finish());
    object.add_json("runner_up", &json);
    object.add("unique", margins.is_unique());
    let within = number(options, "within");
    if within.is_finite() {
        object.add("within", within);
        object.add("firm", margins.firm(within).map(name).collect::<Vec<_>>());
    }
    object.finish()
}

fn significance_json(mut object: Object, significance: &Significance) -> String {
    object.add("samples", significance.nulls.len());
    object.add("below", significance.below);
    object.add("p_value", significance.p_value);
    object.add("least_p_value", significance.least_p_value);
    object.add("nulls", &significance.nulls);
    object.finish()
}
