//! The iterate in other forms: on fewer nodes, and as dense matrices on the form's own nodes.

use super::factor::Factor;
use super::motion::Motion;
use super::scaled::Scaled;
use super::solver::{BurerMonteiro, first_depth};
use super::triangle::{band_nodes, tile_bands};
use crate::error::Result;
use crate::labels::project;
use crate::linalg::{Matrix, TILE, column_mut, gram, mirror_lower, zeros};
use crate::objective::Form;
use crate::run::{Control, Random};
use crate::sdp::cuts;

/// The noise in a contracted iterate's vectors. They keep their directions.
const NOISE: f32 = 1e-3;

impl BurerMonteiro {
    /// A solver for `form`, which has each of these groups of nodes as one node. `None` if it was
    /// stopped.
    pub(super) fn contracted(
        &mut self,
        form: &Form,
        groups: &[u32],
        labels: &[u32],
        random: &mut Random,
        control: Control,
    ) -> Result<Option<Self>> {
        self.release_workspace();
        let (scaled, size) = (Scaled::new(form, labels, control)?, form.node_count());
        if control.stopped() {
            return Ok(None);
        }
        let new_places = project(&scaled.places, groups)?;
        let moved = project(&new_places, &self.scaled.nodes)?;
        let mut sums = Factor::zeros(size, self.depth())?;
        for (place, (&to, strength)) in moved.iter().zip(&self.scaled.strengths).enumerate() {
            let entries = sums
                .vector_mut(to as usize)
                .zip(self.motion.point.vector(place));
            entries.for_each(|(sum, entry)| *sum += strength * entry);
        }
        // More directions than nodes are of no use.
        let depth = self.depth().min(size.div_ceil(TILE)).max(first_depth(size));
        let units = sums.deepened(size, self.depth(), 0.0, random)?;
        let motion = Motion::new(&units, size, depth, NOISE, random)?;
        let ratio = self.scaled.unit / scaled.unit;
        let mut next = Self::of(form, self.cap, scaled, motion)?;
        next.barrier_weight = self.barrier_weight * ratio as f32 * moved.len() as f32 / size as f32;
        next.caution = self.caution;

        let tiles = self.multipliers.tiles.iter().zip(&self.scaled.matrix.tiles);
        for ((row, column), (priced, plain)) in (0..).map(tile_bands).zip(tiles) {
            for (j, (priced, plain)) in
                band_nodes(column, moved.len()).zip(priced.0.iter().zip(&plain.0))
            {
                for (i, (priced, plain)) in
                    band_nodes(row, moved.len()).zip(priced.iter().zip(plain))
                {
                    let (a, b) = (moved[i] as usize, moved[j] as usize);
                    if i > j && a != b && priced > plain {
                        let sum = next.multipliers.get(a, b) + ratio as f32 * (priced - plain);
                        next.multipliers.set(a, b, sum);
                    }
                }
            }
        }
        let mut cuts = cuts::contract(&self.cuts_in_use()?, &new_places);
        cuts.iter_mut()
            .for_each(|cut| cut.multiplier /= next.scaled.unit);
        next.cuts.add(cuts, &next.scaled.strengths[..size])?;
        Ok(Some(next))
    }

    /// X's factor, with a unit column for each of the form's nodes.
    pub(super) fn factor(&self) -> Result<Matrix> {
        let mut factor: Matrix = zeros(self.depth() * TILE, self.scaled.size())?;
        for (node, &place) in self.scaled.places.iter().enumerate() {
            let vector = || self.motion.point.vector(place as usize).map(f64::from);
            let length = vector().map(|entry| entry * entry).sum::<f64>().sqrt();
            let entries = column_mut(&mut factor, node).iter_mut().zip(vector());
            entries.for_each(|(to, from)| *to = from / length);
        }
        Ok(factor)
    }

    /// Z, with both triangles.
    pub(super) fn primal(&self) -> Result<Matrix> {
        let mut z = zeros(self.scaled.size(), self.scaled.size())?;
        gram(&self.factor()?, &mut z);
        mirror_lower(&mut z);
        let floor = 1.0 / self.cap as f64;
        z.apply(|x| *x = floor + (1.0 - floor) * *x);
        z.fill_diagonal(1.0);
        Ok(z)
    }
}
