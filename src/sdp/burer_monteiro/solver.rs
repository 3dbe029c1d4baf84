//! One iteration: the step of the vectors, X, the cuts, the prices and the gradient.

use rand::RngExt;
use rand_distr::StandardNormal;

use super::barrier::Barrier;
use super::cut_pool::CutPool;
use super::factor::Factor;
use super::motion::{Motion, Node};
use super::pair_prices::price_pairs;
use super::scaled::Scaled;
use super::triangle::Triangle;
use super::vectors::normalise;
use crate::error::Result;
use crate::labels::project;
use crate::linalg::TILE;
use crate::objective::Form;
use crate::run::memory::try_collect;
use crate::run::{Control, Random, cost};
use crate::sdp::problem::constrained_apart;
use crate::sdp::separation::{Family, Padded, Wanted, separate_nearby};

/// The first rank is at least this times the root of the number of nodes.
const RANK_FACTOR: f64 = 4.5;
/// Up to this rank the cuts cost more than the products, so it is used where the nodes are many more.
const CHEAP_RANK: usize = 288;
/// The vectors start at their communities' own directions, with noise of this length.
const FIRST_NOISE: f32 = 1.0;
/// New directions get noise of this length, which the barrier then lets grow.
const DEEPENING_NOISE: f32 = 0.01;
/// The barrier's weight at the start. A high one speeds up the early iterations.
pub(super) const FIRST_BARRIER: f32 = 0.008;
/// The cuts do most of the work where there are any, and need the vectors to move freely.
const WITH_CUTS: PairSchedule = PairSchedule {
    first: 5.0,
    doubled_at: 1000.0,
    highest: 100.0,
    step: 0.18,
};
const WITHOUT_CUTS: PairSchedule = PairSchedule {
    first: 12.0,
    doubled_at: 50.0,
    highest: 400.0,
    step: 0.3,
};
/// The share of the way to its price that a cut's multiplier goes in an iteration.
const MULTIPLIER_STEP: f32 = 0.3;
/// A vector's inertia, and what it gains for each unit of the curvature that the penalties give it.
const LEAST_INERTIA: f32 = 0.4;
const INERTIA_PER_PAIR_CURVATURE: f32 = 0.8;
const INERTIA_PER_CUT_CURVATURE: f32 = 0.2;
/// Cuts are looked for in one of so many iterations.
const SEPARATION_INTERVAL: u64 = 4;
/// A cut that is less deep than this times the barrier's weight only chases the barrier's blur.
const DEPTH_PER_BARRIER: f32 = 0.2;
/// No cuts are looked for while there are this many for each node, which keeps the memory bounded.
const MOST_CUTS_PER_NODE: usize = 200;

/// The penalty on Z ≥ 0 grows in a line up to a limit: a low one settles V, and a high one the
/// multipliers.
struct PairSchedule {
    first: f32,
    doubled_at: f32,
    highest: f32,
    /// The share of the way to its price that a multiplier goes. Under a low penalty, a long step
    /// lets whole communities swing slowly against each other.
    step: f32,
}

/// Values of the iterate, in the form's units. None of them is a bound.
#[derive(Clone, Copy, Default)]
pub(crate) struct Estimates {
    /// ⟨B, Z⟩, for a Z that may violate inequalities.
    pub primal: f64,
    /// ⟨B, Z⟩ with the multipliers' terms, which is close to the relaxation's value.
    pub lagrangian: f64,
    /// What the barrier adds to that in the dual.
    pub of_barrier: f64,
    /// The largest violation of Z ≥ 0 and of the cuts that were found.
    pub violation: f64,
}

pub(super) struct BurerMonteiro {
    pub scaled: Scaled,
    pub cap: usize,
    /// The pairs [i, j] of the form's nodes that constraints keep apart, with i > j and sorted.
    pub apart: Vec<[u32; 2]>,
    /// B plus the multipliers of Z ≥ 0.
    pub multipliers: Triangle,
    /// X early in an iteration, and W after it.
    pub lagrangian: Triangle,
    pub cuts: CutPool,
    pub motion: Motion,
    barrier: Barrier,
    /// About what the barrier adds to the bound, over half of B's mass.
    pub barrier_weight: f32,
    /// What the steps of all multipliers are divided by.
    pub caution: f32,
    /// Z as it was at the last separation.
    pub whole: Option<Padded>,
    /// The gradient is taken, and the vectors have yet to follow it.
    has_gradient: bool,
    /// The vector on which S was least at the last look, and the shift that it needed.
    pub weakest_direction: Vec<f32>,
    pub last_shift: f64,
    pub estimates: Estimates,
    pub iterations: u64,
}

/// The first rank, in tiles.
pub(super) fn first_depth(size: usize) -> usize {
    let rank = (RANK_FACTOR * (size as f64).sqrt()) as usize;
    rank.max((size / 4).min(CHEAP_RANK)).div_ceil(TILE)
}

impl BurerMonteiro {
    /// The bytes at the peak: three triangles, a whole matrix and two proofs; the cuts; the vectors;
    /// and each thread's bands of a certificate.
    pub fn memory(size: usize, depth: usize) -> f64 {
        let (size, threads) = (size as f64, rayon::current_num_threads() as f64);
        let per_node =
            200.0 * MOST_CUTS_PER_NODE as f64 + 24.0 * (depth * TILE) as f64 + 6500.0 * threads;
        14.0 * size * size + per_node * size
    }

    /// The cap is at least 2. `labels` is a good partition. `None` if it was stopped.
    pub fn new(
        form: &Form,
        cap: usize,
        labels: &[u32],
        random: &mut Random,
        control: Control,
    ) -> Result<Option<Self>> {
        let (size, scaled) = (form.node_count(), Scaled::new(form, labels, control)?);
        if control.stopped() {
            return Ok(None);
        }
        let (depth, labels) = (first_depth(size), project(labels, &scaled.nodes)?);
        let (mut start, mut direction) = (Factor::zeros(size, depth)?, vec![0.0; depth * TILE]);
        for (place, label) in labels.iter().enumerate() {
            if place == 0 || labels[place - 1] != *label {
                direction.fill_with(|| random.sample(StandardNormal));
                normalise(&mut direction);
            }
            (start.vector_mut(place).zip(&direction)).for_each(|(to, from)| *to = *from);
        }
        let motion = Motion::new(&start, size, depth, FIRST_NOISE, random)?;
        (!control.stopped())
            .then(|| Self::of(form, cap, scaled, motion))
            .transpose()
    }

    /// A solver with these vectors, and no multipliers yet.
    pub fn of(form: &Form, cap: usize, scaled: Scaled, motion: Motion) -> Result<Self> {
        let size = form.node_count();
        let cap = cap.min(size).max(2);
        let apart = form
            .limits
            .as_ref()
            .map(constrained_apart)
            .transpose()?
            .unwrap_or_default();
        let placed = apart
            .iter()
            .map(|pair| pair.map(|node| scaled.places[node as usize]));
        Ok(Self {
            cuts: CutPool::new(placed, cap, &scaled.strengths[..size])?,
            multipliers: scaled.matrix.try_clone()?,
            lagrangian: Triangle::zeros(size)?,
            barrier: Barrier::new(motion.point.depth)?,
            barrier_weight: FIRST_BARRIER,
            caution: 1.0,
            whole: None,
            has_gradient: false,
            weakest_direction: Vec::new(),
            last_shift: 0.0,
            estimates: Estimates::default(),
            iterations: 0,
            scaled,
            motion,
            cap,
            apart,
        })
    }

    /// The rank, in tiles.
    pub fn depth(&self) -> usize {
        self.motion.point.depth
    }

    pub fn iteration_cost(&self) -> f64 {
        cost::low_rank_iteration(
            self.scaled.size(),
            self.depth() * TILE,
            self.cuts.term_count(),
        )
    }

    /// Raises the rank by a tile.
    pub fn deepen(&mut self, random: &mut Random) -> Result<()> {
        let (size, depth) = (self.scaled.size(), self.depth() + 1);
        let mut motion = Motion::new(&self.motion.point, size, depth, DEEPENING_NOISE, random)?;
        self.barrier = Barrier::new(depth)?;
        std::mem::swap(&mut motion.nodes, &mut self.motion.nodes);
        (self.motion, self.has_gradient) = (motion, false);
        Ok(())
    }

    /// Frees the memory that only separation needs.
    pub fn release_workspace(&mut self) {
        self.whole = None;
    }

    /// `false` if it was stopped. Now and then it looks for the cuts of `family`, if there is one
    /// and it is not `settling`.
    pub fn iterate(
        &mut self,
        family: Option<Family>,
        settling: bool,
        random: &mut Random,
        control: Control,
    ) -> Result<bool> {
        let schedule = if family.is_some() {
            WITH_CUTS
        } else {
            WITHOUT_CUTS
        };
        let penalty = (schedule.first * (1.0 + self.iterations as f32 / schedule.doubled_at))
            .min(schedule.highest);
        if std::mem::take(&mut self.has_gradient) {
            let least =
                LEAST_INERTIA + INERTIA_PER_PAIR_CURVATURE * penalty * self.barrier.crowding;
            let inertia =
                |place: usize| least + INERTIA_PER_CUT_CURVATURE * self.cuts.curvature[place];
            self.motion.advance(&self.scaled.strengths, inertia);
        }
        let Motion { point, spare, .. } = &mut self.motion;
        point.gram(spare, &mut self.lagrangian, control);
        let is_due =
            (self.iterations + 1).is_multiple_of(SEPARATION_INTERVAL) && !control.stopped();
        if let Some(family) = family.filter(|_| is_due && !settling) {
            self.separate(family, random, control)?;
        }
        if control.stopped() {
            return Ok(false);
        }
        let cuts = self
            .cuts
            .price(&self.lagrangian, MULTIPLIER_STEP / self.caution);
        let pairs = price_pairs(
            &mut self.lagrangian,
            &mut self.multipliers,
            &self.scaled,
            &self.cuts,
            self.cap,
            penalty,
            schedule.step / self.caution,
        );
        let strengths = &self.scaled.strengths;
        (self.barrier).update(&self.motion.point, strengths, self.barrier_weight)?;
        // The first y starts the running mean.
        let step = if self.iterations == 0 {
            1.0
        } else {
            MULTIPLIER_STEP / self.caution
        };
        (self.motion).take_gradient(&self.lagrangian, &self.barrier, strengths, step, control);
        if control.stopped() {
            return Ok(false);
        }
        let sum = |of: fn(&Node) -> f32| {
            self.motion
                .nodes
                .iter()
                .map(|node| f64::from(of(node)))
                .sum::<f64>()
        };
        let of_barrier = self.value_of_diagonal(sum(|node| node.of_barrier));
        let floor = 1.0 / self.cap as f64;
        self.estimates = Estimates {
            primal: self.dual_value(self.scaled.total, pairs.inner, 0.0),
            lagrangian: self.dual_value(pairs.total, sum(|node| node.diagonal), cuts.constant)
                - of_barrier,
            violation: (-floor - (1.0 - floor) * f64::from(pairs.least))
                .max(cuts.violation.into())
                .max(0.0),
            of_barrier,
        };
        self.has_gradient = true;
        self.iterations += 1;
        Ok(true)
    }

    /// What a semidefinite Diag(y) − W proves, given the sums of W, of y and of price·h.
    pub fn dual_value(&self, total: f64, diagonal: f64, constant: f64) -> f64 {
        let rest = total / self.cap as f64 - 2.0 * constant;
        self.scaled.trace + self.scaled.unit * rest + self.value_of_diagonal(diagonal)
    }

    /// What this much more on the diagonal of S adds to the bound.
    pub fn value_of_diagonal(&self, sum: f64) -> f64 {
        self.scaled.unit * (1.0 - 1.0 / self.cap as f64) * sum
    }

    /// Drops the idle cuts, and adds some that X violates.
    fn separate(&mut self, family: Family, random: &mut Random, control: Control) -> Result<()> {
        let (size, floor) = (self.scaled.size(), 1.0 / self.cap as f32);
        let mut z = self.whole.take().map_or_else(|| Padded::zeros(size), Ok)?;
        z.fill(TILE, |band, rows, length| {
            (self.lagrangian).copy_band(band, rows, length, |x| floor + (1.0 - floor) * x);
        });
        let (z, strengths) = (self.whole.insert(z), &self.scaled.strengths[..size]);
        self.cuts.drop_idle();
        let mut found = Vec::new();
        if self.cuts.cuts().len() < MOST_CUTS_PER_NODE * size {
            let weights = try_collect(strengths.iter().map(|strength| strength.sqrt()))?;
            let wanted = Wanted {
                family,
                cap: self.cap,
                in_use: self.cuts.cuts(),
                weights: &weights,
                least_depth: DEPTH_PER_BARRIER * self.barrier_weight,
            };
            found = separate_nearby(z, wanted, random, control)?;
        }
        self.cuts.add(found, strengths)
    }
}
