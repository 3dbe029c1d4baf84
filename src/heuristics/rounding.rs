//! The paper's Algorithms 1 and 2: many random draws from the relaxation, of which the best are kept.

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::local_search::improve;
use super::rounding_draw::{LANES, Scorer, Vectors};
use crate::error::Result;
use crate::objective::Form;
use crate::options::Options;
use crate::run::memory::{try_collect, try_filled};
use crate::run::{Control, Random, Status};

/// Groups of draws between two looks at the stopping rule; enough to keep all threads busy.
const BATCH: usize = 256;
/// A draw of more multiplications than this looks at the clock while it works.
const LONG_DRAW: usize = 1 << 22;
/// Local search starts from this many draws. The very best ones often lead to the same optimum.
const STARTS: usize = 32;
/// The share of the time that the draws leave to local search.
const LOCAL_SEARCH_TIME: f64 = 0.2;
/// Values closer than this share of the form's mass differ by rounding errors alone.
const TIE: f64 = 1e-14;

/// A partition and its value.
#[derive(Clone)]
struct Candidate {
    labels: Vec<u32>,
    value: f64,
}

/// What rounding found.
pub(crate) struct Rounded {
    pub labels: Vec<u32>,
    pub draws: u64,
    /// Why it ended before its stopping rule said so, if it did.
    pub cut_short: Option<Status>,
}

/// The best draws with distinct values, best first.
struct Elite {
    candidates: Vec<Candidate>,
    tie: f64,
}

impl Elite {
    /// The value that a draw must beat to enter.
    fn threshold(&self) -> f64 {
        let last = self.candidates.get(STARTS - 1);
        last.map_or(f64::NEG_INFINITY, |last| last.value)
    }

    /// Whether the draw is the best so far.
    fn offer(&mut self, draw: Candidate) -> bool {
        let candidates = &mut self.candidates;
        let place = candidates.partition_point(|other| other.value > draw.value + self.tie);
        let next = candidates.get(place);
        if next.is_some_and(|other| other.value >= draw.value - self.tie) {
            return false;
        }
        candidates.insert(place, draw);
        candidates.truncate(STARTS);
        place == 0
    }
}

/// Makes draws in groups of `LANES`. Each group has a random stream of its own, so the threads do
/// not change the result.
struct Drawer<'a> {
    vectors: Vectors,
    scorer: Scorer<'a>,
    cap: usize,
    first_stream: u64,
    long_draws: bool,
    control: Control<'a>,
}

impl Drawer<'_> {
    /// For each draw of the group, the partition if its value is above `threshold`. It is empty if
    /// the work must stop, but a short first group is always made, so that there is an answer.
    fn group(&self, index: u64, threshold: f64) -> Result<Vec<Option<Candidate>>> {
        if index > 0 && self.control.stopped() {
            return Ok(Vec::new());
        }
        let random = &mut Random::seed_from_u64(self.first_stream.wrapping_add(index));
        let stopped = || self.long_draws && self.control.stopped();
        let Some(labels) = self.vectors.draw(self.cap, random, stopped)? else {
            return Ok(Vec::new());
        };
        let contender = |(lane, value): (usize, f64)| {
            let labels =
                (value > threshold).then(|| try_collect(labels.iter().map(|node| node[lane])));
            Ok(labels
                .transpose()?
                .map(|labels| Candidate { labels, value }))
        };
        self.scorer
            .values(&labels)?
            .into_iter()
            .enumerate()
            .map(contender)
            .collect()
    }

    /// Draws into `elite` by the paper's stopping rule. Returns the number of draws, and why they
    /// ended early if they did.
    fn run(
        &self,
        options: &Options,
        elite: &mut Elite,
        report: impl Fn(f64),
    ) -> Result<(u64, Option<Status>)> {
        let batch = (self.control.memory / self.vectors.memory(self.cap)).clamp(1, BATCH);
        let (mut draws, mut wanted) = (0, options.min_draws);
        while draws < wanted {
            let (first, threshold) = (draws / LANES as u64, elite.threshold());
            let count = (wanted - draws).div_ceil(LANES as u64).min(batch as u64) as usize;
            let group = |offset| self.group(first + offset as u64, threshold);
            let groups: Vec<_> = (0..count)
                .into_par_iter()
                .map(group)
                .collect::<Result<_>>()?;
            let stopped = groups.iter().any(Vec::is_empty);
            for contender in groups.into_iter().flatten() {
                draws += 1;
                if contender.is_some_and(|contender| elite.offer(contender)) {
                    report(elite.candidates[0].value);
                    // The least N at which this gain is at least αN draws ago.
                    let patient = draws as f64 / (1.0 - options.draw_patience);
                    wanted = wanted.max(patient.ceil() as u64);
                }
                if draws == wanted {
                    return Ok((draws, None));
                }
            }
            if stopped {
                break;
            }
        }
        Ok((draws, self.control.stop()))
    }
}

/// Rounds the rows of the row-major `factor` to at most `cap` communities. `report` hears of
/// each better draw's value.
pub(crate) fn round(
    form: &Form,
    factor: &[f64],
    cap: usize,
    options: &Options,
    control: Control,
    report: impl Fn(f64),
) -> Result<Rounded> {
    let size = form.node_count();
    let mut best = Rounded {
        labels: try_filled(0, size)?,
        draws: 0,
        cut_short: None,
    };
    if cap < 2 {
        return Ok(best);
    }
    let random = &mut Random::seed_from_u64(options.seed);
    let drawer = Drawer {
        vectors: Vectors::new(factor, size)?,
        scorer: Scorer::new(form, cap)?,
        cap,
        first_stream: random.random(),
        long_draws: factor.len().saturating_mul(cap) > LONG_DRAW,
        control: match options.local_search {
            true => control.within((1.0 - LOCAL_SEARCH_TIME) * control.remaining()),
            false => control,
        },
    };
    let mut elite = Elite {
        candidates: Vec::new(),
        tie: TIE * form.mass(),
    };
    (best.draws, best.cut_short) = drawer.run(options, &mut elite, report)?;

    let mut starts = elite.candidates;
    if options.local_search {
        if starts.is_empty() {
            let labels = try_collect((0..size).map(|node| (node % cap) as u32))?;
            starts.push(Candidate {
                value: form.value(&labels),
                labels,
            });
        }
        polish(form, cap, &mut starts, random.random(), control)?;
        best.cut_short = control.stop().or(best.cut_short);
    }
    if let Some(winner) = starts
        .into_iter()
        .max_by(|a, b| a.value.total_cmp(&b.value))
    {
        best.labels = winner.labels;
    }
    Ok(best)
}

/// Local search from each start.
fn polish(
    form: &Form,
    cap: usize,
    starts: &mut [Candidate],
    seed: u64,
    control: Control,
) -> Result<()> {
    starts
        .par_iter_mut()
        .enumerate()
        .try_for_each(|(index, start)| {
            let random = &mut Random::seed_from_u64(seed.wrapping_add(index as u64));
            start.value = improve(form, cap, &mut start.labels, random, control)?;
            Ok(())
        })
}
