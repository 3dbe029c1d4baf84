//! B as the solver holds it: dense, in single precision, and with close nodes side by side.

use rayon::prelude::*;

use super::triangle::{Triangle, band_nodes};
use crate::error::Result;
use crate::linalg::TILE;
use crate::objective::Form;
use crate::run::Control;
use crate::run::memory::{try_collect, try_filled};

/// No row counts as lighter than this share of the mean weight.
const LIGHTEST_ROW: f64 = 1e-3;

pub(super) struct Scaled {
    /// The form's node in each of the solver's places, and each node's place.
    pub nodes: Vec<u32>,
    pub places: Vec<u32>,
    /// B over `unit`, with zeros on the diagonal.
    pub matrix: Triangle,
    pub unit: f64,
    /// Half of each row's summed sizes, with mean 1. Zeros fill up the last band.
    pub strengths: Vec<f32>,
    /// tr B, and the sum of B's other entries over `unit`.
    pub trace: f64,
    pub total: f64,
}

impl Scaled {
    /// `labels` is a good partition. The matrix is unfinished if the work was stopped.
    pub fn new(form: &Form, labels: &[u32], control: Control) -> Result<Self> {
        let size = form.node_count();
        let nodes = close_order(form, labels)?;
        let mut places = try_filled(0, size)?;
        (0..)
            .zip(&nodes)
            .for_each(|(place, &node)| places[node as usize] = place);
        let mut weights = row_weights(form)?;
        let least =
            (LIGHTEST_ROW * weights.iter().sum::<f64>() / size as f64).max(f64::MIN_POSITIVE);
        weights
            .iter_mut()
            .for_each(|weight| *weight = weight.max(least));
        let mean = weights.iter().sum::<f64>() / size as f64;
        let unit = mean / 2.0;
        let mut strengths = try_filled(0.0, size.next_multiple_of(TILE))?;
        for (strength, &node) in strengths.iter_mut().zip(&nodes) {
            *strength = (weights[node as usize] / mean) as f32;
        }

        let null = |i: usize, j: usize| form.null_entry(nodes[i] as usize, nodes[j] as usize);
        // An entry this small would only slow the products down.
        let scaled = |entry: f64| {
            Some((entry / unit) as f32)
                .filter(|entry| entry.abs() > 1e-20)
                .unwrap_or(0.0)
        };
        let mut matrix = Triangle::zeros(size)?;
        matrix.par_tiles_mut().for_each(|((row, column), tile)| {
            if control.stopped() {
                return;
            }
            for (entries, j) in tile.0.iter_mut().zip(band_nodes(column, size)) {
                for (entry, i) in entries.iter_mut().zip(band_nodes(row, size)) {
                    *entry = if i == j {
                        0.0
                    } else {
                        scaled(null(i.max(j), i.min(j)))
                    };
                }
            }
        });
        for (i, j, value) in form.upper_entries() {
            let (i, j) = (places[i] as usize, places[j] as usize);
            matrix.set(i, j, scaled(value + null(i, j)));
        }
        let trace = (0..size)
            .map(|i| form.loops[i] + form.null_entry(i, i))
            .sum();
        Ok(Self {
            total: (form.value(&try_filled(0, size)?) - trace) / unit,
            nodes,
            places,
            matrix,
            unit,
            strengths,
            trace,
        })
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }
}

/// The summed sizes of all that makes up each row of B, but for the sparse part's diagonal.
fn row_weights(form: &Form) -> Result<Vec<f64>> {
    let sparse = |node| form.row(node).map(|entry| entry.1.abs()).sum();
    let mut weights: Vec<f64> = try_collect((0..form.node_count()).map(sparse))?;
    for term in form.terms() {
        let [left_total, right_total] = term.totals();
        for (i, left, right) in term.members() {
            weights[i] += 0.5 * term.coefficient.abs() * (left * right_total + right * left_total);
        }
    }
    Ok(weights)
}

/// The nodes by community, and within each in the order of a breadth-first search. A cut's nodes
/// then share few tiles, and the search for cuts can skip most of each row.
fn close_order(form: &Form, labels: &[u32]) -> Result<Vec<u32>> {
    let size = form.node_count();
    let label = |node: usize| labels[node];
    let (mut order, mut seen) = (Vec::new(), try_filled(false, size)?);
    order.try_reserve_exact(size)?;
    for start in 0..size {
        let mut next = order.len();
        if !std::mem::replace(&mut seen[start], true) {
            order.push(start as u32);
        }
        while let Some(&node) = order.get(next) {
            for (other, value) in form.row(node as usize) {
                let is_close = value > 0.0 && label(other) == label(start);
                if is_close && !std::mem::replace(&mut seen[other], true) {
                    order.push(other as u32);
                }
            }
            next += 1;
        }
    }
    order.sort_by_key(|&node| label(node as usize));
    Ok(order)
}
