//! Drives the solver for `solve` and for `bound`: it lowers the barrier, remedies what the looks
//! show to be wrong, and says when a certificate is due.

use rand::SeedableRng;

use super::certify::Proved;
use super::dual::Slack;
use super::looks::{LEAST_INTERVAL, Look, Looks, Trouble};
use super::proving::Aim;
use super::solver::{BurerMonteiro, Estimates, FIRST_BARRIER, first_depth};
use crate::error::Result;
use crate::labels::project;
use crate::linalg::{Matrix, TILE};
use crate::objective::Form;
use crate::run::{Control, Random, cost};
use crate::sdp::cuts::Cut;
use crate::sdp::separation::Family;

/// The iterations after which the bound is expected to be of some use, and to be a good one.
const USEFUL_ITERATIONS: u64 = 50;
const TELLING_ITERATIONS: u64 = 80;
/// About the cost of a step, after which the caller has its turn.
const STEP_COST: f64 = 0.6;

/// A lower barrier needs a larger shift. So after each look the barrier is multiplied by this power
/// of the shift's cost over [`BALANCE`] times its own, but by no less than [`STEEPEST_FALL`].
const RESPONSE: f32 = 0.25;
const BALANCE: f32 = 2.0;
const STEEPEST_FALL: f32 = 0.65;
/// While the shift is this share of the gap, new cuts would only unsettle the iterate.
const UNSETTLED: f64 = 0.7;
/// Against divergence, the multipliers' steps are divided by this. Each vector damps its own swings,
/// so what is left is multipliers that run ahead of the vectors.
const MORE_CAUTION: f32 = 1.5;

/// The iterations grow by this factor from one certificate to the next.
const CERTIFICATE_GROWTH: f64 = 2.5;
/// The iterations between two certificates cost at least this many times what one does.
const ITERATING_PER_CERTIFYING: f64 = 4.0;
/// The last certificate is begun when the time left holds it this many times.
const ROOM: f64 = 1.6;
/// A step that ends less than this many seconds before the last certificate goes on, since the
/// caller's other work could make it miss that moment.
const LONGEST_PAUSE: f64 = 1.0;

/// An iterate as the dense methods take it. Both matrices have both triangles.
pub(crate) struct DenseIterate {
    pub z: Matrix,
    pub slack: Matrix,
    pub cuts: Vec<Cut>,
}

pub(crate) struct Descent {
    solver: BurerMonteiro,
    family: Option<Family>,
    random: Random,
    /// The bytes within which the rank may grow.
    bytes: f64,
    looks: Looks,
    /// The dual of the last look, unless an iteration has followed it.
    slack: Option<Slack>,
    /// No cuts are looked for until the next look.
    is_settling: bool,
    /// The best bound that was certified, and the iterations at the last attempt.
    proved: f64,
    certified_at: u64,
    /// The seconds that the iterations took, and what they cost.
    seconds: f64,
    spent: f64,
    is_out_of_time: bool,
}

impl Descent {
    /// The bytes that it takes while it certifies, with an earlier proof still held.
    pub fn memory(size: usize) -> f64 {
        BurerMonteiro::memory(size, first_depth(size))
    }

    /// The costs of a step, of the first bound and of a good one, before any work is done.
    pub fn expected_costs(size: usize) -> [f64; 3] {
        let iteration = cost::low_rank_iteration(size, first_depth(size) * TILE, 0);
        let until = |count: u64| count as f64 * iteration + cost::low_rank_certificate(size);
        [
            step_cost(iteration),
            until(USEFUL_ITERATIONS),
            until(TELLING_ITERATIONS),
        ]
    }

    /// The cap is at least 2. `labels` is a good partition, and `family` the cuts, if any. `None`
    /// if it was stopped.
    pub fn new(
        form: &Form,
        cap: usize,
        labels: &[u32],
        family: Option<Family>,
        seed: u64,
        bytes: f64,
        control: Control,
    ) -> Result<Option<Self>> {
        let mut random = Random::seed_from_u64(seed);
        let solver = BurerMonteiro::new(form, cap, labels, &mut random, control)?;
        Ok(solver.map(|solver| Self::of(solver, family, random, bytes)))
    }

    fn of(solver: BurerMonteiro, family: Option<Family>, random: Random, bytes: f64) -> Self {
        Self {
            looks: Looks::default(),
            slack: None,
            is_settling: false,
            proved: f64::INFINITY,
            certified_at: 0,
            seconds: 0.0,
            spent: 0.0,
            is_out_of_time: false,
            solver,
            family,
            random,
            bytes,
        }
    }

    /// Makes no certificate unless it is below this earlier bound.
    pub fn aim_below(&mut self, proved: f64) {
        self.proved = proved;
    }

    /// Goes on from this iterate on `form`, which has each of these groups of nodes as one node.
    /// `None` if it was stopped.
    pub fn contracted(
        &mut self,
        form: &Form,
        groups: &[u32],
        labels: &[u32],
        control: Control,
    ) -> Result<Option<Self>> {
        let solver = (self.solver).contracted(form, groups, labels, &mut self.random, control)?;
        Ok(solver.map(|solver| Self::of(solver, self.family, self.random.clone(), self.bytes)))
    }

    pub fn size(&self) -> usize {
        self.solver.scaled.size()
    }

    pub fn iterations(&self) -> u64 {
        self.solver.iterations
    }

    pub fn cut_count(&self) -> usize {
        self.solver.cuts.cuts().len()
    }

    pub fn estimates(&self) -> Estimates {
        self.solver.estimates
    }

    /// The bytes that it takes at its peak.
    pub fn peak_memory(&self) -> f64 {
        BurerMonteiro::memory(self.size(), self.solver.depth())
    }

    /// The cost of its iterations so far.
    #[cfg(test)]
    pub fn spent(&self) -> f64 {
        self.spent
    }

    /// About the cost of the next call of [`Descent::advance`].
    pub fn step_cost(&self) -> f64 {
        step_cost(self.solver.iteration_cost())
    }

    /// Whether it has taken the last look that the time left holds a certificate for.
    pub fn is_out_of_time(&self) -> bool {
        self.is_out_of_time
    }

    /// Whether the later half of the work has left more than `kept` of the gap above `cutoff`.
    pub fn tails_off(&self, cutoff: f64, kept: f64) -> bool {
        self.looks.tail_off(cutoff, kept)
    }

    /// About the relaxation's value, from below. The Lagrangian's value is off by about what the
    /// multipliers' terms still add to it, and by what new cuts have lately taken off.
    pub fn relaxation_estimate(&self) -> f64 {
        let Estimates {
            primal, lagrangian, ..
        } = self.estimates();
        let earlier = self.looks.earlier_half().last();
        let earlier = earlier.map_or(f64::INFINITY, |look| look.lagrangian);
        let drift = self.family.map_or(0.0, |_| (earlier - lagrangian).abs());
        lagrangian - (primal - lagrangian).abs() - drift
    }

    /// Iterates for a short while, and at most until there are `most` iterations in all. `true` if
    /// it ended with a look, so that a certificate may follow. The gap is measured from `cutoff`.
    pub fn advance(&mut self, cutoff: f64, most: u64, control: Control) -> Result<bool> {
        self.steer(cutoff, control)?;
        let (due, step_end) = (
            self.looks.next_due().min(most),
            self.spent + self.step_cost(),
        );
        while self.iterations() < due {
            let (started, cost) = (control.elapsed(), self.solver.iteration_cost());
            if !self
                .solver
                .iterate(self.family, self.is_settling, &mut self.random, control)?
            {
                return Ok(false);
            }
            self.seconds += control.elapsed() - started;
            self.spent += cost;
            let spare = control.remaining() - self.closing_seconds();
            // The first iterations are too few to tell the pace by.
            self.is_out_of_time = spare < 0.0 && self.iterations() > 2;
            if self.is_out_of_time {
                break;
            }
            if self.spent >= step_end && spare > LONGEST_PAUSE && self.iterations() < due {
                return Ok(false);
            }
        }
        self.look(cutoff, control)
    }

    /// The time for another iteration, a look and a certificate, with room to spare.
    fn closing_seconds(&self) -> f64 {
        let rest = cost::low_rank_look(self.size()) + cost::low_rank_certificate(self.size());
        ROOM * (self.solver.iteration_cost() + rest) * self.seconds / self.spent
    }

    fn look(&mut self, cutoff: f64, control: Control) -> Result<bool> {
        if self.iterations() > 0 {
            self.slack = self.solver.dual(cutoff, &mut self.random, control)?;
        }
        if let Some(slack) = &self.slack {
            self.looks.push(Look {
                iterations: self.iterations(),
                bound: slack.bound,
                lagrangian: self.estimates().lagrangian,
                of_shift: slack.of_shift,
            })?;
        }
        Ok(self.slack.is_some())
    }

    /// Draws the lessons of a look: for the barrier, the cuts, the inertia and the rank.
    fn steer(&mut self, cutoff: f64, control: Control) -> Result<()> {
        let Some(slack) = self.slack.take() else {
            return Ok(());
        };
        let imbalance = (slack.of_shift / self.solver.avoidable(cutoff)) as f32 / BALANCE;
        if imbalance < 1.0 {
            self.solver.barrier_weight *= imbalance.powf(RESPONSE).max(STEEPEST_FALL);
        }
        self.is_settling = self.iterations() > USEFUL_ITERATIONS
            && slack.of_shift > UNSETTLED * (slack.bound - cutoff);

        let (size, rank) = (self.size(), (self.solver.depth() + 1) * TILE);
        let fits = rank < size + TILE && BurerMonteiro::memory(size, rank / TILE) <= self.bytes;
        match self.looks.diagnose(cutoff) {
            Some(Trouble::Diverges) => {
                self.solver.caution *= MORE_CAUTION;
                self.solver.barrier_weight =
                    (self.solver.barrier_weight / STEEPEST_FALL.powi(3)).min(FIRST_BARRIER);
                control.log(|| {
                    "low rank: the estimate has risen, so steps shorten and the barrier rises"
                        .into()
                });
            }
            Some(Trouble::LacksRank) if fits => {
                self.solver.deepen(&mut self.random)?;
                control.log(|| {
                    format!("low rank: the shift stays large, so the rank rises to {rank}")
                });
            }
            Some(Trouble::LacksRank) | None => {}
        }
        Ok(())
    }

    /// Whether the last look promises more than is proved.
    pub fn has_better_dual(&self) -> bool {
        (self.slack.as_ref()).is_some_and(|slack| slack.bound < self.proved)
    }

    /// Whether the last look is worth a certificate now, if the work could also go on.
    pub fn is_certificate_due(&self, form: &Form, aim: Aim) -> Result<bool> {
        let Some(slack) = self.slack.as_ref().filter(|_| self.has_better_dual()) else {
            return Ok(false);
        };
        let interval = cost::low_rank_certificate(self.size()) / self.solver.iteration_cost();
        let (done, since) = (
            self.iterations() as f64,
            (self.iterations() - self.certified_at) as f64,
        );
        let is_affordable = since >= ITERATING_PER_CERTIFYING * interval;
        Ok(self.is_out_of_time
            || (slack.bound <= aim.cutoff && since >= interval)
            || (is_affordable && done >= CERTIFICATE_GROWTH * self.certified_at as f64)
            || (is_affordable
                && !(self.solver.pairs_to_fix(form, slack, aim, self.proved)?).is_empty()))
    }

    /// A bound from the last look. `None` if it was stopped, or is no better than an earlier one.
    pub fn certify(&mut self, form: &Form, aim: Aim, control: Control) -> Result<Option<Proved>> {
        let Some(slack) = &mut self.slack else {
            return Ok(None);
        };
        self.certified_at = self.solver.iterations;
        self.solver.release_workspace();
        let aim = Aim {
            fixes_pairs: aim.fixes_pairs && !self.is_out_of_time,
            ..aim
        };
        let pairs = self.solver.pairs_to_fix(form, slack, aim, self.proved)?;
        let proved = self.solver.prove(form, slack, pairs, aim, control)?;
        let proved = proved.filter(|proved| proved.certified.bound < self.proved);
        self.proved = (proved.as_ref()).map_or(self.proved, |proved| proved.certified.bound);
        Ok(proved)
    }

    /// X's factor, with a column for each of the form's nodes.
    pub fn factor(&self) -> Result<Matrix> {
        self.solver.factor()
    }

    /// The partition that `round` makes of a recent Z, given its size and its rows, on the form's
    /// nodes. `None` if no whole Z is at hand.
    pub fn round_with<'z>(
        &'z self,
        round: impl FnOnce(usize, &dyn Fn(usize) -> &'z [f32]) -> Vec<u32>,
    ) -> Result<Option<Vec<u32>>> {
        let labels = (self.solver.whole.as_ref()).map(|z| round(self.size(), &|row| z.row(row)));
        (labels.map(|labels| project(&labels, &self.solver.scaled.places))).transpose()
    }

    /// The iterate at the last look. `None` if an iteration has followed that, or it has diverged.
    pub fn dense(&self) -> Result<Option<DenseIterate>> {
        let dense = |slack| {
            Ok(DenseIterate {
                z: self.solver.primal()?,
                slack: self.solver.slack(slack)?,
                cuts: self.solver.cuts_in_use()?,
            })
        };
        self.slack
            .as_ref()
            .filter(|slack| slack.bound.is_finite())
            .map(dense)
            .transpose()
    }
}

fn step_cost(iteration: f64) -> f64 {
    STEP_COST.clamp(iteration, LEAST_INTERVAL as f64 * iteration)
}
