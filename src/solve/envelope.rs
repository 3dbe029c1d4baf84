//! The best of some partitions at each resolution of a range, and where one gives way to the next.

use crate::error::Result;
use crate::labels::community_count;
use crate::objective::{Form, NullTerm, Objective, Quality, gcd};
use crate::options::Options;
use crate::run::memory::try_filled;

/// A partition gets a piece only if it leads by this many rounding errors somewhere, so that the
/// piece is there in exact arithmetic too.
const LEAST_LEAD: f64 = 4.0;
/// A newcomer must lead by this many times that, so that none is dropped and taken in by turns.
const ADMISSION: f64 = 2.0;

/// A partition, whose value at resolution γ is `intercept` − γ·`fall`.
pub(crate) struct Line {
    pub labels: Vec<u32>,
    pub community_count: usize,
    intercept: f64,
    fall: f64,
}

impl Line {
    pub fn at(&self, resolution: f64) -> f64 {
        self.intercept - resolution * self.fall
    }
}

/// An end of the range, or a breakpoint.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Corner {
    pub resolution: f64,
    /// A numerator and a denominator, whose quotient rounds to `resolution`.
    pub fraction: [f64; 2],
    /// For a breakpoint that `fraction` is exactly, the step between the partitions' values there.
    pub step: Option<f64>,
    /// How far from `fraction` the true corner may be.
    pub doubt: f64,
}

impl Corner {
    pub fn near(resolution: f64, doubt: f64) -> Self {
        Self {
            resolution,
            fraction: [resolution, 1.0],
            step: None,
            doubt,
        }
    }
}

/// Intercepts differ by multiples of `edge_steps` steps, and falls by multiples of one.
struct Lattice {
    step: f64,
    edge_steps: u128,
}

pub(crate) struct Envelope {
    range: [f64; 2],
    /// By rising resolution.
    pub lines: Vec<Line>,
    /// B at resolution 0, and at resolution 1.
    edges: Form,
    whole: Form,
    /// The rounding error of an intercept, and of a fall.
    errors: [f64; 2],
    lattice: Option<Lattice>,
}

impl Envelope {
    /// `objective` has resolution 1.
    pub fn new(objective: Objective, range: [f64; 2]) -> Result<Self> {
        let goal = objective.goal();
        let edges = objective.form.at_resolution_zero()?;
        let null_terms = objective.form.terms().iter().filter(|term| !term.couples);
        let masses = [edges.mass(), null_terms.map(NullTerm::mass).sum()];
        let in_steps = |entry: f64| (2.0 * entry.abs() / goal.step).round() as u128;
        let lattice = (goal.step > 0.0).then(|| Lattice {
            step: goal.step,
            edge_steps: (edges.upper_entries().map(|entry| entry.2))
                .chain(edges.terms().iter().map(|term| term.coefficient))
                .fold(0, |all, entry| gcd(all, in_steps(entry))),
        });
        Ok(Self {
            errors: masses.map(|mass| goal.error * mass / (masses[0] + masses[1])),
            whole: objective.form,
            lines: Vec::new(),
            range,
            edges,
            lattice,
        })
    }

    /// More than the rounding error of a value at this resolution.
    pub fn noise(&self, resolution: f64) -> f64 {
        LEAST_LEAD * (self.errors[0] + resolution * self.errors[1])
    }

    /// The best line at a resolution. There must be one.
    pub fn best(&self, resolution: f64) -> &Line {
        let lines = self.lines.iter();
        let best = lines.max_by(|a, b| a.at(resolution).total_cmp(&b.at(resolution)));
        best.expect("a partition is offered first")
    }

    /// One more than there are lines.
    pub fn corners(&self) -> Vec<Corner> {
        let [low, high] = self.range.map(|end| Corner::near(end, 0.0));
        let inner = (self.lines.windows(2)).map(|two| self.crossing(&two[0], &two[1]));
        [low].into_iter().chain(inner).chain([high]).collect()
    }

    fn crossing(&self, left: &Line, right: &Line) -> Corner {
        let (lead, fall) = (left.intercept - right.intercept, left.fall - right.fall);
        let Some(Lattice { step, edge_steps }) = self.lattice else {
            return Corner::near(lead / fall, self.noise((lead / fall).abs()) / fall);
        };
        let [p, q] = [lead, fall].map(|difference| (difference / step).round() as u128);
        let [p, q] = [p, q].map(|number| number / gcd(p, q));
        // At p/q a gain is a whole combination of edge_steps·step and p/q·step.
        let finest = gcd(edge_steps * q, p) as f64;
        let [p, q] = [p as f64, q as f64];
        Corner {
            resolution: p / q,
            fraction: [p, q],
            step: Some(step * finest / q),
            doubt: 0.0,
        }
    }

    /// Takes in a partition, if it is the best one somewhere in the range.
    pub fn offer(&mut self, labels: &[u32]) -> Result<()> {
        let line = self.line(labels)?;
        let leads = |(corner, best): (Corner, &Line)| {
            let at = corner.resolution;
            line.at(at) - best.at(at) > ADMISSION * self.noise(at)
        };
        let bests = self.lines.iter().chain(self.lines.last());
        if self.lines.is_empty() || self.corners().into_iter().zip(bests).any(leads) {
            let place = self.lines.partition_point(|other| other.fall > line.fall);
            self.lines.try_reserve(1)?;
            self.lines.insert(place, line);
            while let Some(place) = (0..self.lines.len()).find(|&place| self.is_needless(place)) {
                self.lines.remove(place);
            }
        }
        Ok(())
    }

    fn line(&self, labels: &[u32]) -> Result<Line> {
        let mut copy = try_filled(0, labels.len())?;
        copy.copy_from_slice(labels);
        Ok(Line {
            intercept: self.edges.value(labels),
            fall: -self.whole.null_value(labels),
            community_count: community_count(labels)?,
            labels: copy,
        })
    }

    /// Whether a line fails to lead its neighbours even where it does best against them.
    fn is_needless(&self, place: usize) -> bool {
        let [low, high] = self.range;
        let left = place.checked_sub(1).map(|left| &self.lines[left]);
        let right = self.lines.get(place + 1);
        let at = match (left, right) {
            (None, None) => return false,
            (None, Some(_)) => low,
            (Some(_), None) => high,
            (Some(left), Some(right)) => {
                let crossing = (left.intercept - right.intercept) / (left.fall - right.fall);
                crossing.max(low).min(high)
            }
        };
        let mut neighbours = left.into_iter().chain(right);
        neighbours.any(|other| self.lines[place].at(at) - other.at(at) <= self.noise(at))
    }
}

pub(crate) fn with_resolution(options: &Options, resolution: f64) -> Options {
    Options {
        resolution,
        ..options.clone()
    }
}

/// The resolution that plays the part of modularity's 1. For the constant Potts model it is the
/// mean weight of a pair of nodes. `objective` has resolution 1.
pub(crate) fn typical_resolution(objective: &Objective) -> Result<f64> {
    let form = &objective.form;
    Ok(match objective.model.quality {
        Quality::Potts { .. } => -1.0 / form.null_value(&try_filled(0, form.node_count())?),
        _ => 1.0,
    })
}
