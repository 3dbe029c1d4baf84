//! The relaxation with cuts on a low-rank factor X = VᵀV, after Burer and Monteiro (Mathematical
//! Programming 95, 2003), by an augmented Lagrangian in single precision.
//!
//! With Z = J/p + (1 − 1/p)·X, the Lagrangian's matrix is W = B + N + Σ λ·bbᵀ off the diagonal,
//! where N prices Z ≥ 0 and λ the cuts. An iteration forms X, moves the prices, takes the gradient
//! G = V·W, and moves each unit vector of V towards its own. With y_i = G_i·V_i, the dual is
//! S = Diag(y) − W, which is semidefinite at the optimum.

mod barrier;
mod certify;
mod cut_pool;
mod descent;
mod dual;
mod factor;
mod fixing;
mod looks;
mod motion;
mod pair_prices;
mod proving;
mod scaled;
mod shift;
mod solver;
mod transfer;
mod triangle;
mod vectors;

pub(crate) use certify::Proved;
pub(crate) use descent::{DenseIterate, Descent};
pub(crate) use proving::Aim;
