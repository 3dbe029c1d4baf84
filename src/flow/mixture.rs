//! The flows of the passes so far, and the mixture of them that gives the lowest bound.

use rayon::prelude::*;

use crate::error::Result;
use crate::objective::Sum;
use crate::run::memory::{try_collect, try_filled};

/// The weights of all passes add up to at most 2 to this power.
pub(super) const WEIGHT_BITS: i32 = 40;
/// Passes are kept in at most this many runs of equal length, which share a weight.
pub(crate) const MOST_RUNS: usize = 12;
/// The shares of the passes that a first mixture leaves out. It weighs the rest by a parabola,
/// under which the lengths' oscillations cancel best.
const SKIPPED: [f64; 4] = [0.0, 0.2, 0.45, 0.7];
/// A mixture is then moved by these shares towards single runs and towards no flow, or away.
const MOVES: [f64; 5] = [0.5, 0.2, 0.08, 0.03, 0.01];
/// Fewer links than this are not worth handing to another thread.
const LINKS_PER_TASK: usize = 1 << 13;

/// The summed flows of some passes in a row.
struct Run {
    passes: usize,
    flows: Vec<f64>,
    sent: f64,
}

#[derive(Default)]
pub(super) struct Runs {
    runs: Vec<Run>,
    /// The passes in a whole run.
    length: usize,
}

/// A weight for each pass, and at most what that flow takes off the bound, in units of flow.
pub(super) struct Mixture {
    pub weights: Vec<u64>,
    pub gain: f64,
}

impl Runs {
    /// Adds a pass, whose flow comes in parts. `true` if it ends a run.
    pub fn add(&mut self, parts: &[&[u64]], sent: u64) -> Result<bool> {
        self.length = self.length.max(1);
        if self.runs.len() == MOST_RUNS && self.last_is_whole() {
            self.join_neighbours();
        }
        if self.last_is_whole() {
            let flows = try_filled(0.0, parts[0].len())?;
            self.runs.push(Run {
                passes: 0,
                flows,
                sent: 0.0,
            });
        }
        let run = self.runs.last_mut().expect("one was just added");
        for (link, total) in run.flows.iter_mut().enumerate() {
            *total += parts.iter().map(|part| part[link]).sum::<u64>() as f64;
        }
        (run.passes, run.sent) = (run.passes + 1, run.sent + sent as f64);
        Ok(self.last_is_whole())
    }

    fn last_is_whole(&self) -> bool {
        self.runs.last().is_none_or(|run| run.passes == self.length)
    }

    fn join_neighbours(&mut self) {
        let mut runs = std::mem::take(&mut self.runs).into_iter();
        while let (Some(mut run), Some(next)) = (runs.next(), runs.next()) {
            run.flows
                .iter_mut()
                .zip(next.flows)
                .for_each(|(a, b)| *a += b);
            (run.passes, run.sent) = (run.passes + next.passes, run.sent + next.sent);
            self.runs.push(run);
        }
        self.length *= 2;
    }

    /// A good mixture. It ends its search early once `stopped` says so.
    pub fn mix(&self, capacities: &[f64], stopped: impl Fn() -> bool) -> Result<Mixture> {
        let mut trial = Trial::new(&self.runs, capacities)?;
        let mut best = (f64::NEG_INFINITY, Vec::new());
        for shares in SKIPPED.map(|skipped| self.parabola(skipped)) {
            let gain = trial.start(&shares);
            if gain > best.0 {
                best = (gain, shares);
            }
        }
        let (mut gain, mut shares) = best;
        trial.start(&shares);
        let moves = MOVES
            .iter()
            .flat_map(|&size| (0..shares.len()).rev().map(move |run| (run, size)));
        for (run, size) in moves
            .collect::<Vec<_>>()
            .into_iter()
            .take_while(|_| !stopped())
        {
            let away = -size.min(shares[run] / (1.0 - shares[run]).max(f64::EPSILON));
            if let Some(size) = [size, away]
                .into_iter()
                .find(|&size| size != 0.0 && trial.gain(run, size) > gain)
            {
                gain = trial.gain(run, size);
                trial.step(run, size);
                shares.iter_mut().for_each(|share| *share *= 1.0 - size);
                shares[run] = (shares[run] + size).max(0.0);
            }
        }
        self.rounded(&shares, capacities)
    }

    /// A share for each run, and a last one for no flow.
    fn parabola(&self, skipped: f64) -> Vec<f64> {
        let total: usize = self.runs.iter().map(|run| run.passes).sum();
        let area = |passes: usize| {
            let x = ((passes as f64 / total as f64 - skipped) / (1.0 - skipped)).max(0.0);
            x * x * (3.0 - 2.0 * x)
        };
        let shares = self.runs.iter().scan(0, |passes, run| {
            *passes += run.passes;
            Some(area(*passes) - area(*passes - run.passes))
        });
        shares.chain([0.0]).collect()
    }

    /// Whole weights, and a gain that is no more than theirs.
    fn rounded(&self, shares: &[f64], capacities: &[f64]) -> Result<Mixture> {
        let whole = (1u64 << WEIGHT_BITS) as f64;
        // The 1 keeps the sum below the whole, whatever the rounding.
        let scale = (whole - 1.0) / shares.iter().sum::<f64>();
        let weight = |(run, share): (&Run, &f64)| (share * scale / run.passes as f64).floor();
        let weights: Vec<f64> = self.runs.iter().zip(shares).map(weight).collect();
        let weighted = || self.runs.iter().zip(&weights);
        let sent: f64 = weighted()
            .map(|(run, weight)| run.sent * weight / whole)
            .sum();
        // Every flow is a sum of positive terms, each of which has seen fewer roundings than this.
        let error = (2 * self.length + 4 * MOST_RUNS) as f64 * f64::EPSILON;
        let mut excess = Sum::default();
        for (link, capacity) in capacities.iter().enumerate() {
            let flow: f64 = weighted()
                .map(|(run, weight)| run.flows[link] * weight)
                .sum();
            excess.add((flow / whole * (1.0 + error) - capacity).max(0.0));
        }
        let of_passes =
            weighted().flat_map(|(run, &weight)| std::iter::repeat_n(weight as u64, run.passes));
        Ok(Mixture {
            weights: try_collect(of_passes)?,
            gain: sent * (1.0 - error) - excess.value() * (1.0 + error),
        })
    }
}

/// A mixture under trial, on just the links that some run overloads.
struct Trial {
    /// For each run, and last for no flow: a pass's mean flow over each link's capacity, and what it sends.
    excesses: Vec<(Vec<f32>, f64)>,
    mixed: (Vec<f32>, f64),
}

impl Trial {
    fn new(runs: &[Run], capacities: &[f64]) -> Result<Self> {
        let excess =
            |run: &Run, link: usize| run.flows[link] / run.passes as f64 - capacities[link];
        let is_tight = |&link: &usize| runs.iter().any(|run| excess(run, link) > 0.0);
        let tight = try_collect((0..capacities.len()).filter(is_tight))?;
        let of_run = |run: &Run| {
            let excesses = try_collect(tight.iter().map(|&link| excess(run, link) as f32))?;
            Ok((excesses, run.sent / run.passes as f64))
        };
        let mut excesses = runs.iter().map(of_run).collect::<Result<Vec<_>>>()?;
        excesses.push((
            try_collect(tight.iter().map(|&link| -capacities[link] as f32))?,
            0.0,
        ));
        let mixed = (try_filled(0.0, tight.len())?, 0.0);
        Ok(Self { excesses, mixed })
    }

    /// Starts from these shares, and returns their gain.
    fn start(&mut self, shares: &[f64]) -> f64 {
        let mut total = 0.0;
        for (run, &share) in shares.iter().enumerate().filter(|entry| *entry.1 > 0.0) {
            total += share;
            self.step(run, share / total);
        }
        self.gain(0, 0.0)
    }

    fn step(&mut self, run: usize, size: f64) {
        let (excesses, sent) = &self.excesses[run];
        for (mixed, excess) in self.mixed.0.iter_mut().zip(excesses) {
            *mixed += size as f32 * (excess - *mixed);
        }
        self.mixed.1 += size * (sent - self.mixed.1);
    }

    /// The gain after such a step.
    fn gain(&self, run: usize, size: f64) -> f64 {
        let (excesses, sent) = &self.excesses[run];
        let tasks = self
            .mixed
            .0
            .par_chunks(LINKS_PER_TASK)
            .zip(excesses.par_chunks(LINKS_PER_TASK));
        let overload = |(mixed, excesses): (&[f32], &[f32])| -> f64 {
            let moved = mixed
                .iter()
                .zip(excesses)
                .map(|(a, b)| a + size as f32 * (b - a));
            moved.map(|excess| f64::from(excess.max(0.0))).sum()
        };
        // Added up in order, so that runs repeat.
        let overloads: Vec<f64> = tasks.map(overload).collect();
        self.mixed.1 + size * (sent - self.mixed.1) - overloads.iter().sum::<f64>()
    }
}
