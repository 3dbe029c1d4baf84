//! The iterate's dual S, and the shift that makes it semidefinite.
//!
//! S is taken from the multipliers and not from the latest prices. They are a running mean of
//! those, and a mean of duals is nearer to semidefinite than they are.

use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::motion::Node;
use super::shift::Pencil;
use super::solver::{BurerMonteiro, Estimates};
use super::triangle::sum_of_tile;
use super::vectors::add_scaled;
use crate::error::Result;
use crate::linalg::{Matrix, TILE, column_mut, zeros};
use crate::run::memory::{try_collect, try_filled};
use crate::run::{Control, Random};
use crate::sdp::cuts::Cut;

/// S lacks most where the vectors still move, so a node's shift follows this power of its unrest.
const UNREST_POWER: f32 = 0.7;
/// This share of the shift is spread by strength alone.
const EVEN_SHARE: f32 = 0.05;
/// The eigenvalue is approached from above, so the shift is this many times its size.
const SAFETY: f64 = 1.1;
/// Two shares of the shift that would cost as much as the barrier does: one that is added against
/// a missed direction, and one below which the search for the eigenvalue need not be exact.
const MARGIN: f64 = 0.03;
const SEARCHED_SHARE: f64 = 0.3;
/// Single precision needs each diagonal entry raised by this share.
const LEAST_SHIFT: f64 = 2e-6;
/// At least this share of the barrier's term counts as its cost.
const LEAST_AVOIDABLE: f64 = 0.02;

/// S = Diag(`diagonal` + `shift` · `weights`) − W, in the solver's units and places. It holds until
/// the next iteration, which overwrites W.
pub(super) struct Slack {
    diagonal: Vec<f32>,
    weights: Vec<f32>,
    /// About the least at which S is semidefinite.
    pub shift: f64,
    /// About what S would prove, and the shift's part of that, in the form's units.
    pub bound: f64,
    pub of_shift: f64,
}

impl Slack {
    /// Raises the shift until it adds this much more to the bound.
    pub fn raise(&mut self, amount: f64) {
        self.shift *= 1.0 + amount / self.of_shift;
        self.of_shift += amount;
        self.bound += amount;
    }

    pub fn diagonal(&self, place: usize) -> f32 {
        self.diagonal[place] + self.shift as f32 * self.weights[place]
    }
}

impl BurerMonteiro {
    /// The dual after an iteration. `None` if it was stopped.
    pub(super) fn dual(
        &mut self,
        cutoff: f64,
        random: &mut Random,
        control: Control,
    ) -> Result<Option<Slack>> {
        let constant = self.cuts.price_at_multipliers();
        let tiles = self.lagrangian.par_tiles_mut().zip(&self.multipliers.tiles);
        let totals = tiles.map(|((bands, w), multipliers)| {
            w.clone_from(multipliers);
            self.cuts.add_terms(bands, w);
            sum_of_tile(bands, w)
        });
        let total = totals.collect::<Vec<f64>>().iter().sum();
        let raised = |(node, strength): (&Node, &f32)| {
            node.mean_diagonal + LEAST_SHIFT as f32 * node.mean_diagonal.max(*strength)
        };
        let diagonal = try_collect(
            self.motion
                .nodes
                .iter()
                .zip(&self.scaled.strengths)
                .map(raised),
        )?;
        let weights = self.shift_weights()?;
        let pencil = Pencil {
            w: &self.lagrangian,
            diagonal: &diagonal,
            weights: &weights,
            strengths: &self.scaled.strengths,
        };
        // The last look's vector is a good start, and noise lets a new direction show.
        let noise = |weight: &f32| {
            random.sample::<f32, _>(StandardNormal) / (weight * weights.len() as f32).sqrt()
        };
        let mut vector = try_collect(weights.iter().map(noise))?;
        add_scaled(&mut vector, 1.0, &self.weakest_direction);
        let affordable = self.avoidable(cutoff) / self.value_of_diagonal(weights.len() as f64);
        let Some(least) = pencil.least_eigenvalue(
            &mut vector,
            SEARCHED_SHARE * affordable + LEAST_SHIFT,
            control,
        )?
        else {
            return Ok(None);
        };
        self.weakest_direction = if least.is_finite() {
            vector
        } else {
            Vec::new()
        };
        let shift = SAFETY * (-least).max(0.0) + MARGIN * affordable + LEAST_SHIFT / 10.0;
        // A far lower figure than the last one more likely shows that the search has missed a direction.
        let shift = shift.max(0.5 * std::mem::replace(&mut self.last_shift, shift).min(affordable));
        let sum = |entries: &[f32]| entries.iter().map(|&entry| f64::from(entry)).sum::<f64>();
        let of_shift = self.value_of_diagonal(shift * sum(&weights));
        Ok(Some(Slack {
            bound: self.dual_value(total, sum(&diagonal), constant) + of_shift,
            diagonal,
            weights,
            shift,
            of_shift,
        }))
    }

    /// About what a lower barrier would take off the bound. The barrier also lowers the Lagrangian's
    /// value, so this is less than its own term where the bound is near `cutoff` already.
    pub(super) fn avoidable(&self, cutoff: f64) -> f64 {
        let Estimates {
            lagrangian,
            of_barrier,
            ..
        } = self.estimates;
        (lagrangian + of_barrier - cutoff)
            .min(of_barrier)
            .max(LEAST_AVOIDABLE * of_barrier)
    }

    /// They add up to the strengths' sum.
    fn shift_weights(&self) -> Result<Vec<f32>> {
        let (nodes, strengths) = (&self.motion.nodes, &self.scaled.strengths);
        let restless = nodes.iter().zip(strengths).map(|(node, strength)| {
            strength * (node.unrest + f32::EPSILON.powi(2)).powf(UNREST_POWER)
        });
        let mut weights = try_collect(restless)?;
        let scale = (1.0 - EVEN_SHARE) * nodes.len() as f32 / weights.iter().sum::<f32>();
        for (weight, strength) in weights.iter_mut().zip(strengths) {
            *weight = scale * *weight + EVEN_SHARE * strength;
        }
        Ok(weights)
    }

    /// For each of the form's nodes, what turns a row of [`Self::relative_slack`] into one of S.
    pub(super) fn row_scales(&self) -> Result<Vec<f64>> {
        let scale =
            |&place: &u32| f64::from(self.scaled.strengths[place as usize]) * self.scaled.unit;
        try_collect(self.scaled.places.iter().map(scale).map(f64::sqrt))
    }

    /// S on the form's nodes, over the roots of their strengths, with both triangles.
    pub(super) fn relative_slack(&self, slack: &Slack) -> Result<Matrix<f32>> {
        let (size, places) = (self.scaled.size(), &self.scaled.places);
        let inverse_root = |&place: &u32| self.scaled.strengths[place as usize].sqrt().recip();
        let inverse_roots = try_collect(places.iter().map(inverse_root))?;
        let mut matrix = zeros(size, size)?;
        let columns = matrix.as_mut_slice().chunks_mut(size).enumerate();
        let mut columns = try_collect(columns)?;
        columns.sort_unstable_by_key(|column| places[column.0]);
        let bands = columns.par_chunks_mut(TILE).enumerate();
        bands.try_for_each(|(band, columns)| -> Result<()> {
            let mut whole = try_filled(0.0, TILE * size)?;
            self.lagrangian.copy_band(band, &mut whole, size, |w| -w);
            for ((j, entries), placed) in columns.iter_mut().zip(whole.chunks_mut(size)) {
                placed[places[*j] as usize] = slack.diagonal(places[*j] as usize);
                for ((entry, &place), root) in entries.iter_mut().zip(places).zip(&inverse_roots) {
                    *entry = placed[place as usize] * (root * inverse_roots[*j]);
                }
            }
            Ok(())
        })?;
        Ok(matrix)
    }

    /// S in the form's units, with both triangles.
    pub(super) fn slack(&self, slack: &Slack) -> Result<Matrix> {
        let (relative, scales) = (self.relative_slack(slack)?, self.row_scales()?);
        let mut matrix = zeros(scales.len(), scales.len())?;
        for (j, entries) in relative.as_slice().chunks(scales.len()).enumerate() {
            let targets = column_mut(&mut matrix, j)
                .iter_mut()
                .zip(entries)
                .zip(&scales);
            targets.for_each(|((to, &from), scale)| *to = f64::from(from) * scale * scales[j]);
        }
        Ok(matrix)
    }

    /// The cuts that have a multiplier, on the form's nodes and in its units.
    pub(super) fn cuts_in_use(&self) -> Result<Vec<Cut>> {
        let in_use = self.cuts.with_multipliers().filter(|cut| cut.1 > 0.0);
        try_collect(in_use.map(|(cut, multiplier)| {
            let entries = cut.entries().iter();
            let mut cut =
                Cut::new(entries.map(|&(place, b)| (self.scaled.nodes[place as usize], b)));
            cut.multiplier = f64::from(multiplier) * self.scaled.unit;
            cut
        }))
    }
}
