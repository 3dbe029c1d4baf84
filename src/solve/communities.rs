//! The resolution at which the best partition has a given number of communities.
//!
//! Each partition's value is a line in the resolution. The search goes to where the lines with too
//! few and too many communities cross, until one with the right number leads there, or none does.

use super::envelope::{Envelope, Line, typical_resolution, with_resolution};
use super::quick::{QUICK_EFFORT, quick_partition};
use super::stopping_target::StoppingTarget;
use super::{prepare, score_start, solve_within};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::Graph;
use crate::labels::renumbered;
use crate::message::{Note, NoteKind, option};
use crate::objective::Objective;
use crate::options::{Options, UNLIMITED};
use crate::run::{Control, Status};
use crate::solution::{Score, Solution};
use crate::summary::numbers::{count, nearest};

/// The most of the time left that one search for the resolution may take.
const SEARCH_SHARE: f64 = 0.3;
/// On a large graph each search finds a slightly better partition, so they need an end.
const MOST_SEARCHES: usize = 60;
/// The searches at the ends of a stretch with the right number, which centre the resolution in it.
const MOST_REFINEMENTS: usize = 6;
/// The solves that may end with a better partition of another number.
const MOST_SOLVES: usize = 12;
/// A search goes at most this factor beyond the resolutions searched so far.
const STRIDE: f64 = 4.0;
/// A search stays within this factor of the typical resolution. It is the option's greatest value.
const REACH: f64 = 1e6;
/// Under the cap, the resolution is within this factor of the lowest that gives the number.
const JUST_ABOVE: f64 = 1.05;

fn refuse_conflicts(graph: &Graph, options: &Options) -> Result<()> {
    let communities = option("communities").itself();
    let others = [
        ("resolution", options.resolution != 1.0),
        ("max_communities", options.max_communities != UNLIMITED),
        ("objective_matrix", options.objective_matrix),
        ("threshold", options.threshold.is_finite()),
    ];
    let message = match others.iter().find(|other| other.1) {
        Some((name, _)) => format!(
            "{communities} chooses the resolution, and so excludes {}",
            option(name).itself()
        ),
        None if options.communities > graph.node_count() as u64 => {
            let nodes = count(graph.node_count(), "node", "nodes");
            format!("{communities} is more than the graph's {nodes}")
        }
        None => return Ok(()),
    };
    Err(Error::new(ErrorKind::InvalidOption, message))
}

pub(super) fn solve(
    graph: &Graph,
    options: &Options,
    start: Option<&[u32]>,
    control: Control,
) -> Result<Solution> {
    refuse_conflicts(graph, options)?;
    let mut hunt = Hunt::new(graph, options.clone(), control)?;
    if let Some(start) = start {
        score_start(
            graph,
            &Objective::constrained(graph, options)?,
            options,
            start,
        )?;
        hunt.envelope.offer(&renumbered(start)?.0)?;
    }
    let (wanted, mut notes, mut solves) = (hunt.wanted, Vec::new(), 0);
    let (mut solution, objective) = loop {
        hunt.narrow(control)?;
        if hunt.stretch().is_none() && !hunt.is_capped() {
            notes.push(hunt.jump_in_words());
            hunt = hunt.capped(control)?;
            continue;
        }
        let (resolution, line) = hunt.choice();
        let options = &with_resolution(&hunt.options, resolution);
        let objective = Objective::constrained(graph, options)?;
        let (held, target) = (Some(&line.labels[..]), &StoppingTarget::of(options));
        let mut solution = solve_within(graph, &objective, options, held, target, control)?;
        let found = solution.best.community_count;
        solves += 1;
        if found == wanted {
            break (solution, objective);
        }
        let held = Score::new(&objective, &line.labels)?;
        let loss = solution.best.modularity - held.modularity;
        let is_tie = loss <= hunt.envelope.noise(resolution);
        if !(is_tie || control.stopped() || solves == MOST_SOLVES) {
            hunt.envelope.offer(&solution.best.membership)?;
            continue;
        }
        if held.community_count != wanted {
            notes.push(format!("no partition with {wanted} communities was found"));
            break (solution, objective);
        }
        if !is_tie {
            let loss = nearest(loss, 3);
            notes.push(format!(
                "at this resolution a partition with {found} communities is better, by {loss}"
            ));
            (solution.status, solution.exact) = (control.stop().unwrap_or(Status::Stalled), false);
            solution.history.clear();
        }
        solution.take_partition(held);
        break (solution, objective);
    };
    for note in notes
        .iter()
        .map(|note| Note::new(NoteKind::Objective, note))
    {
        solution.best.notes.push(note.message.text().into());
        solution.best.note_details.push(note);
    }
    let scored = start.map(|start| Score::new(&objective, start));
    solution.start_modularity = scored.transpose()?.map(|score| score.modularity);
    Ok(solution)
}

struct Hunt<'a> {
    graph: &'a Graph,
    options: Options,
    wanted: usize,
    envelope: Envelope,
    typical: f64,
    searched: Vec<f64>,
}

impl<'a> Hunt<'a> {
    /// With a partition for the typical resolution.
    fn new(graph: &'a Graph, options: Options, control: Control) -> Result<Self> {
        let objective = prepare(graph, &options, control)?;
        let typical = typical_resolution(&objective)?.min(REACH / STRIDE);
        let mut hunt = Self {
            envelope: Envelope::new(objective, [0.0, REACH * typical.min(1.0)])?,
            wanted: options.communities as usize,
            searched: Vec::new(),
            graph,
            options,
            typical,
        };
        hunt.search(typical, control)?;
        Ok(hunt)
    }

    fn is_capped(&self) -> bool {
        self.options.max_communities != UNLIMITED
    }

    /// The hunt among partitions with at most the wanted number.
    fn capped(self, control: Control) -> Result<Self> {
        let options = Options {
            max_communities: self.options.communities,
            ..self.options
        };
        let mut capped = Self::new(self.graph, options, control)?;
        let lines = self.envelope.lines.iter();
        for line in lines.filter(|line| line.community_count <= self.wanted) {
            capped.envelope.offer(&line.labels)?;
        }
        Ok(capped)
    }

    fn search(&mut self, resolution: f64, control: Control) -> Result<()> {
        let (graph, options) = (self.graph, &with_resolution(&self.options, resolution));
        let objective = &Objective::constrained(graph, options)?;
        let known = (!self.searched.is_empty()).then(|| &self.envelope.best(resolution).labels[..]);
        let labels = quick_partition(graph, objective, options, known, QUICK_EFFORT, control)?;
        self.searched.push(resolution);
        self.envelope.offer(&labels)
    }

    fn narrow(&mut self, control: Control) -> Result<()> {
        let (control, mut refinements) = (control.within(SEARCH_SHARE * control.remaining()), 0);
        for _ in 0..MOST_SEARCHES {
            refinements += usize::from(self.stretch().is_some());
            match self.next_resolution() {
                Some(at) if !control.stopped() && refinements <= MOST_REFINEMENTS => {
                    self.search(at, control)?;
                }
                _ => break,
            }
        }
        Ok(())
    }

    /// The widest stretch on a log scale in which a line with the wanted number leads.
    fn stretch(&self) -> Option<([f64; 2], &Line)> {
        let corners = self.envelope.corners();
        let ends = (corners.windows(2)).map(|two| [two[0].resolution, two[1].resolution]);
        let stretches = ends.zip(&self.envelope.lines);
        let right = stretches.filter(|(_, line)| line.community_count == self.wanted);
        right.max_by(|(a, _), (b, _)| (a[1] / a[0]).total_cmp(&(b[1] / b[0])))
    }

    /// Where the number passes the wanted one, with the numbers on both sides.
    fn jump(&self) -> Option<(f64, [usize; 2])> {
        let pairs = self.envelope.lines.windows(2);
        let counts = pairs.map(|two| [two[0].community_count, two[1].community_count]);
        let corners = self.envelope.corners().into_iter().skip(1);
        let mut jumps = corners.map(|corner| corner.resolution).zip(counts);
        jumps.find(|(_, [before, after])| (*before < self.wanted) != (*after < self.wanted))
    }

    fn next_resolution(&self) -> Option<f64> {
        let candidates = match (self.stretch(), self.jump()) {
            (Some(([from, _], _)), _) if self.is_capped() => [from; 2],
            (Some((ends, _)), _) => ends,
            (None, Some((at, _))) => [at; 2],
            _ if self.envelope.lines[0].community_count < self.wanted => [f64::INFINITY; 2],
            _ => [0.0; 2],
        };
        let searched = || self.searched.iter().copied();
        let lowest = searched().fold(f64::INFINITY, f64::min) / STRIDE;
        let highest = searched().fold(0.0, f64::max) * STRIDE;
        let reach = self.typical / REACH..REACH * self.typical.min(1.0);
        let mut near = candidates.into_iter().map(|at| at.clamp(lowest, highest));
        near.find(|at| reach.contains(at) && !self.searched.contains(at))
    }

    /// The resolution to solve at, and the best partition known there.
    fn choice(&self) -> (f64, &Line) {
        let Some(([from, to], line)) = self.stretch() else {
            let highest = self.searched.iter().copied().fold(0.0, f64::max);
            return (highest, self.envelope.best(highest));
        };
        let is_last = std::ptr::eq(line, &self.envelope.lines[self.envelope.lines.len() - 1]);
        let resolution = match from {
            0.0 if to > self.typical => self.typical,
            0.0 => short_between(to / STRIDE, to),
            _ if self.is_capped() => short_between(from, to.min(JUST_ABOVE * from)),
            _ if is_last => short_between(from, to.min(STRIDE * from)),
            _ => short_between(from, to),
        };
        (resolution, line)
    }

    fn jump_in_words(&self) -> String {
        let cause = match self.jump() {
            Some((at, [before, after])) => {
                format!(
                    "the number jumps from {before} to {after} at {}",
                    nearest(at, 6)
                )
            }
            None if self.envelope.lines[0].community_count > self.wanted => {
                "even the lowest gives more".into()
            }
            None => "the highest that was tried gives fewer".into(),
        };
        let wanted = count(self.wanted, "community", "communities");
        format!(
            "no resolution was found to give {wanted}, since {cause}; so that number is the cap"
        )
    }
}

/// A number with few digits, near the middle of a stretch on a log scale.
fn short_between(from: f64, to: f64) -> f64 {
    let at = |share: f64| from * (to / from).powf(share);
    let rounded = (1..17).filter_map(|digits| nearest(at(0.5), digits).parse().ok());
    let mut central = rounded.filter(|number| (at(0.25)..=at(0.75)).contains(number));
    central.next().unwrap_or(at(0.5))
}
