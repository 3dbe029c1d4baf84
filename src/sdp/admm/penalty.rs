//! The penalty, which sets how fast the dual part moves compared with the primal one.

use super::Admm;

/// The iterations over which the two parts' movements are compared.
pub(super) const WINDOW: usize = 5;
/// The most that the penalty changes at once.
const LARGEST_STEP: f64 = 1.5;
/// A lower penalty makes the dual part feasible sooner, which is what the end of a proof needs.
const DUAL_BIAS: f64 = 0.4;
/// The range of the penalty, over the natural one. Where the cuts alone bind, S does not move at
/// all, and without a floor the penalty would fall until their multipliers stood still.
const LOWEST_LEVEL: f64 = 0.3;
const HIGHEST_LEVEL: f64 = 100.0;

impl Admm {
    pub(super) fn remember(&mut self) {
        let size = self.problem.size();
        for j in 0..size {
            for i in j + 1..size {
                self.earlier[(size - 1 - i, size - 1 - j)] = self.positive[(i, j)];
                self.earlier[(i, j)] = self.positive[(i, j)] - self.state[(i, j)];
            }
        }
    }

    /// Moves the penalty towards the one at which the primal and the dual part move equally fast.
    pub(super) fn weigh_penalty(&mut self) {
        let size = self.problem.size();
        let (mut primal, mut dual) = (0.0, 0.0);
        for j in 0..size {
            for i in j + 1..size {
                primal +=
                    (self.earlier[(size - 1 - i, size - 1 - j)] - self.positive[(i, j)]).powi(2);
                dual += (self.earlier[(i, j)] - self.positive[(i, j)] + self.state[(i, j)]).powi(2);
            }
        }
        let bias = if self.below_target { DUAL_BIAS } else { 1.0 };
        let factor = (bias * (dual / primal).sqrt())
            .sqrt()
            .clamp(LARGEST_STEP.recip(), LARGEST_STEP);
        let level = factor * self.penalty / self.natural_penalty;
        self.set_penalty_level(level.clamp(LOWEST_LEVEL, HIGHEST_LEVEL));
    }

    /// Makes the penalty this multiple of the natural one, and keeps Z and S.
    pub fn set_penalty_level(&mut self, level: f64) {
        let factor = level * self.natural_penalty / self.penalty;
        if factor.is_finite() {
            self.penalty *= factor;
            let entries = self
                .state
                .as_mut_slice()
                .iter_mut()
                .zip(self.positive.as_slice());
            entries.for_each(|(m, p)| *m = p - (p - *m) / factor);
        }
    }
}
