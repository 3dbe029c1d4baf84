//! Reduced costs for pairs that are together, from a dual that has none.
//!
//! The solver has no multipliers for Z ≤ 1, since the cone implies it. But for a forest F of pairs,
//! S − t·Σ (e_i − e_j)(e_i − e_j)ᵀ proves what S does, if it is still semidefinite, and it gives each
//! pair of F the reduced cost t. With E for those vectors, that is so if t·EᵀS⁻¹E ⪯ I.

use super::dual::Slack;
use super::solver::BurerMonteiro;
use super::vectors::dot;
use crate::error::Result;
use crate::labels::Groups;
use crate::linalg::{Matrix, divide_by_transposed_factor, mirror_lower, outer, vectorised, zeros};
use crate::objective::Form;
use crate::run::Control;
use crate::run::memory::try_collect;

/// A pair is tried only if X has at least this for it.
const TOGETHER: f32 = 0.95;
/// A pair is tried only if its cost takes at most this share of what its two rows of S could bear.
const MOST_STRAIN: f32 = 0.5;
/// A pair is passed over if it would leave less than this share of the room, which later ones need.
const LEAST_PIVOT: f32 = 0.2;
/// The forest is chosen for this many times t, which leaves room for single precision's errors.
const SAFETY: f64 = 1.05;
/// The most pairs that are tried. The work grows with the cube of their number.
const MOST_PAIRS: usize = 5000;

impl BurerMonteiro {
    /// A forest of the form's nodes whose pairs might each take the reduced cost `cost`, with the
    /// likeliest first.
    pub(super) fn firm_pairs(
        &self,
        form: &Form,
        slack: &Slack,
        cost: f64,
    ) -> Result<Vec<[u32; 2]>> {
        let (cost, places) = ((cost / self.scaled.unit) as f32, &self.scaled.places);
        let strain = |(i, j, value): (usize, usize, f64)| {
            let [a, b] = [i, j].map(|node| places[node] as usize);
            // Two rows of S alone give a lower limit on (e_i − e_j)ᵀS⁻¹(e_i − e_j).
            let (first, second, between) = (
                slack.diagonal(a),
                slack.diagonal(b),
                -self.lagrangian.get(a, b),
            );
            let strain =
                cost * (first + second + 2.0 * between) / (first * second - between * between);
            let is_firm = value > 0.0
                && (0.0..MOST_STRAIN).contains(&strain)
                && self.motion.point.entry(a, b) > TOGETHER;
            is_firm.then_some((strain, [j as u32, i as u32]))
        };
        let mut pairs = try_collect(form.upper_entries().filter_map(strain))?;
        pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut groups = Groups::new(places.len())?;
        let open = pairs
            .into_iter()
            .map(|pair| pair.1)
            .filter(|pair| self.apart.binary_search(pair).is_err());
        try_collect(
            open.filter(|&[i, j]| groups.join(i as usize, j as usize))
                .take(MOST_PAIRS),
        )
    }
}

/// Those of the pairs that can all take the reduced cost `cost` at once, chosen greedily. S is the
/// product of `factor` and its transpose, once each row is multiplied by its scale.
pub(super) fn bearable(
    pairs: &[[u32; 2]],
    cost: f64,
    factor: &Matrix<f32>,
    scales: &[f64],
    control: Control,
) -> Result<Vec<[u32; 2]>> {
    let mut solved: Matrix<f32> = zeros(pairs.len(), scales.len())?;
    for (k, pair) in pairs.iter().enumerate() {
        for (node, sign) in pair.map(|node| node as usize).into_iter().zip([1.0, -1.0]) {
            solved[(k, node)] = (sign * (SAFETY * cost).sqrt() / scales[node]) as f32;
        }
    }
    divide_by_transposed_factor(&mut solved, factor);
    let mut room: Matrix<f32> = zeros(pairs.len(), pairs.len())?;
    room.fill_diagonal(1.0);
    if !control.stopped() {
        outer(-1.0, &solved, 1.0, &mut room);
    }
    // Cholesky's method on I − t·EᵀS⁻¹E, which passes over the rows whose pivots are too small.
    let (mut chosen, mut rows) = (Vec::new(), Vec::<Vec<f32>>::new());
    mirror_lower(&mut room);
    let mut order = try_collect(0..pairs.len())?;
    order.sort_by(|&a, &b| room[(b, b)].total_cmp(&room[(a, a)]));
    for k in order.into_iter().take_while(|_| !control.stopped()) {
        let mut row = try_collect(chosen.iter().chain([&k]).map(|&earlier| room[(earlier, k)]))?;
        let pivot = vectorised(
            #[inline(always)]
            || {
                for (place, earlier) in rows.iter().enumerate() {
                    row[place] =
                        (row[place] - dot(&row[..place], &earlier[..place])) / earlier[place];
                }
                row[rows.len()] - dot(&row[..rows.len()], &row[..rows.len()])
            },
        );
        if pivot > LEAST_PIVOT {
            row[rows.len()] = pivot.sqrt();
            rows.push(row);
            chosen.push(k);
        }
    }
    try_collect(chosen.into_iter().map(|k| pairs[k]))
}

/// Takes the pairs' reduced costs out of S, which is given over the products of its scales.
pub(super) fn subtract(pairs: &[[u32; 2]], cost: f64, relative: &mut Matrix<f32>, scales: &[f64]) {
    for pair in pairs {
        let [i, j] = pair.map(|node| node as usize);
        for (a, b, sign) in [(i, i, -1.0), (j, j, -1.0), (i, j, 1.0)] {
            relative[(a, b)] += (sign * cost / (scales[a] * scales[b])) as f32;
        }
    }
}
