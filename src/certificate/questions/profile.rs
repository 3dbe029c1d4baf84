//! A profile: the optimum is convex in the resolution, so a few bounds cover the whole range.

use super::{Checked, each};
use crate::certificate::dyadic::Fraction;
use crate::certificate::format::{Point, ProfileClaim};
use crate::certificate::problem::Problem;
use crate::certificate::{constraints, proved_bound, rejected, statement};
use crate::error::Result;
use crate::objective::Quality;

/// A partition's value at resolution γ is `intercept` − γ·`fall`.
struct Line {
    intercept: Fraction,
    fall: Fraction,
    communities: usize,
}

/// A resolution, and a bound on every partition there.
type Bounded = (Fraction, Fraction);

/// The shortfall, and the profile in sentences.
pub(super) fn prove(claim: &ProfileClaim, checked: &Checked) -> Result<(Fraction, Vec<String>)> {
    let model = &checked.certificate.model;
    if model.quality == Quality::Matrix {
        return Err(rejected("a matrix objective has no profile"));
    }
    let lines = lines(claim, checked)?;
    let low = Fraction::from_double(model.resolution);
    let mut points = vec![(low.clone(), checked.bound.clone())];
    points.extend(each(&claim.points, "point", |point| bound(point, checked))?);
    if points.len() < 2 || !points.windows(2).all(|two| two[1].0.exceeds(&two[0].0)) {
        return Err(rejected("the points' resolutions must rise"));
    }

    let mut corners = vec![low];
    for two in lines.windows(2) {
        if !two[0].fall.exceeds(&two[1].fall) {
            return Err(rejected("each piece must fall less than the one before it"));
        }
        let lead = two[0].intercept.minus(&two[1].intercept);
        corners.push(lead.over(&two[0].fall.minus(&two[1].fall)));
    }
    corners.push(points[points.len() - 1].0.clone());
    if !corners.windows(2).all(|two| two[1].exceeds(&two[0])) {
        return Err(rejected("the breakpoints must rise, within the range"));
    }

    // On a piece, the optimum less the line is convex, and so is highest at a corner.
    let mut shortfall = Fraction::from_double(0.0);
    for (corner, line) in corners.iter().zip(lines.iter().chain(lines.last())) {
        checked.meter.advance(0)?;
        let value = line.intercept.minus(&corner.times(&line.fall));
        shortfall = shortfall.higher(chord(&points, corner).minus(&value));
    }
    if shortfall.exceeds(&Fraction::from_double(claim.shortfall)) {
        return Err(rejected(format!(
            "the proofs leave the profile a shortfall of {:?}, not the claimed {:?}",
            shortfall.rounded_up(),
            claim.shortfall
        )));
    }
    let mut sentences = sentences(&corners, &lines, &shortfall);
    sentences[0].insert_str(0, &checked.scope());
    Ok((shortfall, sentences))
}

fn lines(claim: &ProfileClaim, checked: &Checked) -> Result<Vec<Line>> {
    let certificate = checked.certificate;
    let [at_zero, at_one] = [0.0, 1.0].map(|at| problem(Fraction::from_double(at), checked));
    let (at_zero, at_one) = (at_zero?, at_one?);
    let line = |labels: &Vec<u32>| {
        checked.meter.advance(0)?;
        let communities = statement::count_communities(certificate, labels)?;
        constraints::check_partition(&certificate.model.constraints, labels)?;
        let intercept = at_zero.unscaled(&at_zero.value(labels)?);
        Ok(Line {
            fall: intercept.minus(&at_one.unscaled(&at_one.value(labels)?)),
            intercept,
            communities,
        })
    };
    let memberships = std::iter::once(&certificate.membership).chain(&claim.memberships);
    memberships.map(line).collect()
}

fn problem(resolution: Fraction, checked: &Checked) -> Result<Problem> {
    let model = &checked.certificate.model;
    Problem::at(resolution, checked.graph, model, checked.positions)
}

fn bound(point: &Point, checked: &Checked) -> Result<Bounded> {
    let [numerator, denominator] = point.resolution;
    if numerator <= 0.0 || denominator < 1.0 {
        return Err(rejected(
            "a resolution must be positive, over a denominator of at least 1",
        ));
    }
    let resolution = Fraction::from_double(numerator).over(&Fraction::from_double(denominator));
    let (certificate, proof) = (checked.certificate, &point.proof.0);
    let problem = &mut problem(resolution.clone(), checked)?;
    let constraints = &certificate.model.constraints;
    let (bound, _) = proved_bound(problem, proof, constraints, certificate, checked.meter)?;
    Ok((resolution, problem.unscaled(&bound)))
}

/// The bound that the two points around a resolution give there.
fn chord(points: &[Bounded], resolution: &Fraction) -> Fraction {
    let after = points.partition_point(|point| resolution.exceeds(&point.0));
    let ((from, first), (to, second)) = (&points[after.max(1) - 1], &points[after.max(1)]);
    let share = resolution.minus(from).over(&to.minus(from));
    first.minus(&share.times(&first.minus(second)))
}

fn sentences(corners: &[Fraction], lines: &[Line], shortfall: &Fraction) -> Vec<String> {
    let (low, high) = (&corners[0], &corners[lines.len()]);
    let verdict = match shortfall.rounded_up() {
        0.0 => "is exactly optimal".into(),
        most => format!("is within {most:?} of the best"),
    };
    let whole =
        format!("at every resolution from {low} to {high}, its piece's partition {verdict}");
    let pieces = corners.windows(2).zip(lines).map(|(ends, line)| {
        let (from, to, count) = (&ends[0], &ends[1], line.communities);
        format!("piece from {from} to {to}, communities: {count}")
    });
    std::iter::once(whole).chain(pieces).collect()
}
