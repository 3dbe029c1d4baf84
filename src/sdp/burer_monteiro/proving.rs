//! From a dual to a certificate: the shift that lets it be factored, and the pairs that it can fix.

use super::certify::{Proved, Request, certify};
use super::dual::Slack;
use super::fixing;
use super::solver::BurerMonteiro;
use crate::error::Result;
use crate::linalg::cholesky_unless;
use crate::objective::Form;
use crate::run::Control;

/// A failed factorisation is tried again with the shift raised by these shares of itself and of the
/// gap, up to so many times.
const RETRY_OF_SHIFT: f64 = 0.3;
const RETRY_OF_GAP: f64 = 0.1;
const FACTORISATIONS: usize = 12;
/// Rounding to integers may cost this share of the gap. Each halving adds a bit to every entry.
const ROUNDING_OF_GAP: f64 = 0.01;
/// A wider gap counts as this share of B's mass.
const MOST_GAP: f64 = 0.03;
/// A reduced cost of half the gap fixes a pair. This leaves room for errors in both.
const FIXING_COST: f64 = 0.53;
/// Before pairs are fixed, the shift grows by this share of the gap, so that S is not near singular.
const FIXING_SHIFT: f64 = 0.1;
/// Fixing is tried if there are firm pairs for this share of the rows.
const FIRM_SHARE: f64 = 0.15;

/// What the caller hopes for, in the form's units.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    /// A bound of at most this would end the work. The gap is measured from it.
    pub cutoff: f64,
    /// The mass of the form that the solver's was contracted from, or its own.
    pub mass: f64,
    /// The certificate is to give reduced costs to pairs that can be fixed together.
    pub fixes_pairs: bool,
    /// The certificate is to come with all of C.
    pub keeps_reduced: bool,
}

impl BurerMonteiro {
    /// The pairs that a certificate should try to fix. There are none unless they are many, and the
    /// certificate would still prove less than `proved`.
    pub(super) fn pairs_to_fix(
        &self,
        form: &Form,
        slack: &Slack,
        aim: Aim,
        proved: f64,
    ) -> Result<Vec<[u32; 2]>> {
        let gap = (1.0 + FIXING_SHIFT) * (slack.bound - aim.cutoff);
        if !(aim.fixes_pairs && gap > 0.0 && aim.cutoff + gap < proved) {
            return Ok(Vec::new());
        }
        let pairs = self.firm_pairs(form, slack, FIXING_COST * gap)?;
        let are_enough = pairs.len() as f64 > FIRM_SHARE * form.node_count() as f64;
        Ok(if are_enough { pairs } else { Vec::new() })
    }

    /// A valid bound, with the reduced costs of those `pairs` that can bear them. `None` if it was
    /// stopped, or no shift would do.
    pub(super) fn prove(
        &self,
        form: &Form,
        slack: &mut Slack,
        mut pairs: Vec<[u32; 2]>,
        aim: Aim,
        control: Control,
    ) -> Result<Option<Proved>> {
        let scales = self.row_scales()?;
        let factorised = |slack: &Slack, pairs: &[[u32; 2]], cost: f64| -> Result<_> {
            let mut matrix = self.relative_slack(slack)?;
            fixing::subtract(pairs, cost, &mut matrix, &scales);
            Ok(cholesky_unless(&mut matrix, &|| control.stopped()).then_some(matrix))
        };
        let gap = |slack: &Slack| (slack.bound - aim.cutoff).abs().min(MOST_GAP * aim.mass);
        if !pairs.is_empty() {
            slack.raise(FIXING_SHIFT * gap(slack));
        }
        let mut factor = None;
        for _ in (0..FACTORISATIONS).take_while(|_| !control.stopped()) {
            factor = factorised(slack, &[], 0.0)?;
            if factor.is_some() {
                break;
            }
            slack.raise(
                RETRY_OF_SHIFT * slack.of_shift
                    + RETRY_OF_GAP * gap(slack).min(self.estimates.of_barrier),
            );
        }
        let Some(mut factor) = factor else {
            return Ok(None);
        };
        if !pairs.is_empty() {
            let cost = FIXING_COST * (slack.bound - aim.cutoff);
            pairs = fixing::bearable(&pairs, cost, &factor, &scales, control)?;
            factor = factorised(slack, &pairs, cost)?.unwrap_or(factor);
        }
        let request = Request {
            cuts: &self.cuts_in_use()?,
            apart: &self.apart,
            watched: &pairs,
            precision: ROUNDING_OF_GAP * gap(slack),
            cap: self.cap,
            mass: aim.mass,
            keeps_reduced: aim.keeps_reduced,
            form,
        };
        certify(request, factor, &scales, control)
    }
}
