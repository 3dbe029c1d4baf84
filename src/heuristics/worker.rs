//! What one thread of the search carries: random numbers, scratch space and a count of its work.

use rand::seq::SliceRandom;

use crate::error::Result;
use crate::labels::singletons;
use crate::run::memory::try_filled;
use crate::run::{Control, Random};

/// The work between two looks at the clock: about a tenth of a millisecond.
const WORK_PER_CLOCK_READING: u64 = 1 << 14;

pub(super) struct Worker<'a> {
    pub random: &'a mut Random,
    pub tally: Tally,
    /// Nodes and links visited. Budgets count this and not time, so that runs repeat exactly.
    pub work: u64,
    control: Control<'a>,
    next_reading: u64,
}

impl<'a> Worker<'a> {
    pub fn new(node_count: usize, random: &'a mut Random, control: Control<'a>) -> Result<Self> {
        Ok(Self {
            random,
            tally: Tally::new(node_count)?,
            work: 0,
            control,
            next_reading: 0,
        })
    }

    pub fn stopped(&mut self) -> bool {
        if self.work < self.next_reading {
            return false;
        }
        let stopped = self.control.stopped();
        if !stopped {
            self.next_reading = self.work + WORK_PER_CLOCK_READING;
        }
        stopped
    }

    pub fn random_order(&mut self, node_count: usize) -> Result<Vec<u32>> {
        let mut order = singletons(node_count)?;
        order.shuffle(self.random);
        Ok(order)
    }
}

/// Sums of weights by label, which clear in time proportional to the labels met.
pub(super) struct Tally {
    /// For each label: its sum, and whether it is in `met`.
    sums: Vec<(f64, bool)>,
    met: Vec<u32>,
    met_count: usize,
}

impl Tally {
    fn new(label_count: usize) -> Result<Self> {
        Ok(Self {
            sums: try_filled((0.0, false), label_count)?,
            met: try_filled(0, label_count + 1)?,
            met_count: 0,
        })
    }

    pub fn extend(&mut self, weights: impl Iterator<Item = (u32, f64)>) {
        let (sums, met, mut count) = (&mut self.sums[..], &mut self.met[..], self.met_count);
        for (label, weight) in weights {
            // Always written and only sometimes kept: a branch here is unpredictable.
            let (sum, known) = &mut sums[label as usize];
            met[count] = label;
            count += usize::from(!*known);
            *known = true;
            *sum += weight;
        }
        self.met_count = count;
    }

    /// The number of labels met.
    pub fn len(&self) -> usize {
        self.met_count
    }

    pub fn get(&self, label: u32) -> f64 {
        self.sums[label as usize].0
    }

    pub fn entries(&self) -> impl Iterator<Item = (u32, f64)> + '_ {
        let met = self.met[..self.met_count].iter();
        met.map(|&label| (label, self.get(label)))
    }

    pub fn clear(&mut self) {
        for &label in &self.met[..self.met_count] {
            self.sums[label as usize] = (0.0, false);
        }
        self.met_count = 0;
    }
}
