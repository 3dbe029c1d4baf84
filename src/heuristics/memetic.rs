//! A memetic search: good partitions breed by contracting what they agree about.

use std::ops::RangeInclusive;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::annealing::anneal;
use super::gain_table::Dense;
use super::level::Level;
use super::moves::Communities;
use super::multilevel::{cycle, descend};
use super::population::{Member, Population};
use super::tightening::tighten;
use super::worker::Worker;
use crate::error::Result;
use crate::labels::{coarsen, overlap, project, singletons};
use crate::objective::Form;
use crate::run::memory::{try_collect, try_filled};
use crate::run::{Control, Random};

/// About the work of one multilevel run, in sweeps over the whole graph.
const SWEEPS_PER_EFFORT: u64 = 20;
/// A child gets about a sweep's worth of kicks, but on a small graph that would be too few.
const LEAST_KICK_WORK: u64 = 10_000;
/// Merging down to a cap tends to end alike, so this share of new members start at random.
const SCATTERED_SHARE: f64 = 0.3;
/// In layers, this share of new members start with each node's states together.
const STEADY_SHARE: f64 = 0.5;
/// Few parents leave a small graph to search; many leave more freedom.
const PARENTS: RangeInclusive<usize> = 2..=6;
/// Annealing costs several ordinary children, so only this share of the generations use it.
const ANNEALED_SHARE: f64 = 0.15;
const TABLE_SHARE: f64 = 0.7;
/// Runs on a table grow with the generations, up to this many times the first.
const LONGEST_ON_TABLE: u32 = 40;
const ANNEALING_SWEEPS: RangeInclusive<u32> = 50..=250;

/// A search for the best partition that can be paused and fed with partitions from elsewhere.
pub(crate) struct Search {
    level: Level,
    dense: Option<Dense>,
    /// See [`Form::groupings`].
    groupings: Vec<Vec<u32>>,
    cap: usize,
    random: Random,
    population: Population,
    best_labels: Vec<u32>,
    best_value: f64,
    stale_work: u64,
    generations: u32,
}

impl Search {
    /// Starts with all nodes in one community.
    pub fn new(form: &Form, cap: usize, seed: u64) -> Result<Self> {
        let level = Level::new(form)?;
        let best_labels = try_filled(0, form.node_count())?;
        Ok(Self {
            cap,
            random: Random::seed_from_u64(seed),
            population: Population::new(level.tolerance),
            best_value: level.value(&best_labels)?,
            best_labels,
            stale_work: 0,
            generations: 0,
            dense: Dense::new(&level)?,
            groupings: form.groupings.clone(),
            level,
        })
    }

    /// The best partition so far and its value.
    pub fn best(&self) -> (&[u32], f64) {
        (&self.best_labels, self.best_value)
    }

    /// The effort spent since the best partition last improved.
    pub fn stale_effort(&self) -> u64 {
        self.stale_work / self.work_per_effort()
    }

    /// Improves a partition and takes it into the population.
    pub fn offer(&mut self, labels: &[u32], control: Control) -> Result<()> {
        let mut labels = try_collect(labels.iter().copied())?;
        let mut worker = Worker::new(labels.len(), &mut self.random, control)?;
        descend(&self.level, self.cap, &mut labels, &mut worker)?;
        self.admit(Member::new(&self.level, labels)?);
        Ok(())
    }

    /// Searches in whole generations, which have a child for each thread. A unit of effort is
    /// about one multilevel run of the whole graph. Returns the effort that it took.
    pub fn advance(&mut self, effort: u64, control: Control) -> Result<f64> {
        let (budget, mut spent) = (effort.saturating_mul(self.work_per_effort()), 0);
        while spent < budget && !control.stopped() {
            let sweeps = self.plan_annealing();
            let seeds: Vec<u64> = (0..rayon::current_num_threads())
                .map(|_| self.random.random())
                .collect();
            let children = (seeds.par_iter()).map(|&seed| self.breed(seed, sweeps, control));
            for (child, work) in children.collect::<Result<Vec<_>>>()? {
                spent += work;
                self.stale_work += work;
                self.admit(child);
            }
            if self.population.has_converged() {
                self.renew_population()?;
            }
        }
        Ok(spent as f64 / self.work_per_effort() as f64)
    }

    fn work_per_effort(&self) -> u64 {
        SWEEPS_PER_EFFORT * self.level.size().max(1)
    }

    /// The sweeps for a whole generation, so that its threads finish together. The first one has
    /// none, since the caller is waiting for any good partition.
    fn plan_annealing(&mut self) -> Option<u32> {
        let (share, length) = match self.dense {
            Some(_) => (TABLE_SHARE, self.generations.min(LONGEST_ON_TABLE - 1) + 1),
            None => (ANNEALED_SHARE, 1),
        };
        self.generations = self.generations.saturating_add(1);
        let anneals = !self.population.members.is_empty() && self.random.random_bool(share);
        anneals.then(|| length * self.random.random_range(ANNEALING_SWEEPS))
    }

    /// A new partition, and the work that it took.
    fn breed(&self, seed: u64, sweeps: Option<u32>, control: Control) -> Result<(Member, u64)> {
        let (level, cap) = (&self.level, self.cap);
        let mut random = Random::seed_from_u64(seed);
        let worker = &mut Worker::new(level.node_count(), &mut random, control)?;
        let mut labels = singletons(level.node_count())?;
        if self.population.is_full() {
            self.recombine(&mut labels, worker)?;
        } else {
            let capped = cap < labels.len() && !self.population.members.is_empty();
            if capped && worker.random.random_bool(SCATTERED_SHARE) {
                labels.fill_with(|| worker.random.random_range(0..cap as u32));
            }
            if let Some(by_node) = self.groupings.first()
                && !level.limits_sizes()
                && (self.population.members.is_empty() || worker.random.random_bool(STEADY_SHARE))
            {
                // The start is a partition of whole nodes, from which single states may then part.
                labels.copy_from_slice(by_node);
                self.move_groups(by_node, &mut labels, worker)?;
            }
            if !level.limits_sizes() {
                cycle(level, cap, &mut labels, 0, worker)?;
            }
        }
        if level.limits_sizes() && (sweeps.is_some() || !self.population.is_full()) {
            tighten(level, cap, &mut labels, sweeps, worker)?;
        } else if let (Some(dense), Some(sweeps)) = (&self.dense, sweeps) {
            dense.anneal(cap, &mut labels, sweeps, worker)?;
        } else if let Some(sweeps) = sweeps {
            anneal(
                &mut Communities::new(level, cap, &mut labels)?,
                sweeps,
                worker,
            );
        }
        let kick_work = level.size().max(LEAST_KICK_WORK);
        for grouping in &self.groupings {
            self.move_groups(grouping, &mut labels, worker)?;
        }
        cycle(level, cap, &mut labels, kick_work, worker)?;
        Ok((Member::new(level, labels)?, worker.work + 1))
    }

    /// Moves together the nodes that share both a group and a community. Strong coupling freezes
    /// single states, but not all of a node's; and what a community holds of one layer can change over
    /// to the community that the other layers suit.
    fn move_groups(&self, grouping: &[u32], labels: &mut [u32], worker: &mut Worker) -> Result<()> {
        let (groups, count) = overlap(labels, grouping)?;
        let coarse = self.level.contract(&groups, count, &mut worker.tally)?;
        worker.work += self.level.size();
        let mut coarse_labels = coarsen(labels, &groups, count)?;
        cycle(&coarse, self.cap, &mut coarse_labels, 0, worker)?;
        labels.copy_from_slice(&project(&coarse_labels, &groups)?);
        Ok(())
    }

    /// Improves one parent, moving only whole groups of nodes that all parents keep together.
    fn recombine(&self, labels: &mut [u32], worker: &mut Worker) -> Result<()> {
        let (level, members) = (&self.level, &self.population.members);
        let parent_count = worker.random.random_range(PARENTS);
        let mut parents: Vec<_> = members.sample(worker.random, parent_count).collect();
        parents.shuffle(worker.random);
        let (mut groups, mut count) = overlap(&parents[0].labels, &parents[1].labels)?;
        for parent in &parents[2..] {
            (groups, count) = overlap(&groups, &parent.labels)?;
        }
        let coarse = level.contract(&groups, count, &mut worker.tally)?;
        worker.work += level.size();
        let mut coarse_labels = coarsen(&parents[0].labels, &groups, count)?;
        cycle(
            &coarse,
            self.cap,
            &mut coarse_labels,
            2 * level.size(),
            worker,
        )?;
        labels.copy_from_slice(&project(&coarse_labels, &groups)?);
        Ok(())
    }

    fn admit(&mut self, child: Member) {
        if child.value > self.best_value + self.level.tolerance {
            self.stale_work = 0;
        }
        if child.value > self.best_value {
            self.best_labels.copy_from_slice(&child.labels);
            self.best_value = child.value;
        }
        self.population.admit(child);
    }

    /// A population meets an earlier, better partition only once it has converged on its own.
    /// Sooner than that, it would just be drawn to it.
    fn renew_population(&mut self) -> Result<()> {
        if self.population.is_beaten_by(self.best_value) {
            let labels = try_collect(self.best_labels.iter().copied())?;
            self.population.admit(Member::new(&self.level, labels)?);
        } else {
            self.population.start_afresh();
        }
        Ok(())
    }
}
