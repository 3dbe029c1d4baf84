//! A significance in words: first what is proved, and then the estimates.

use super::{FEW_DIGITS, among, field};
use crate::questions::significance::{NullEstimates, Significance};
use crate::run::Status;
use crate::summary::numbers::{count, nearest, rounded_down, rounded_up};
use crate::summary::reason;

/// The lines that follow those on the partition.
pub fn significance(test: &Significance) -> String {
    let draws = count(test.nulls.len(), "draw", "draws");
    let nulls = match test.null_model {
        "degrees" => format!("{draws} with the same degrees"),
        "shuffle" => format!("{draws} with the same degrees and the weights shuffled"),
        "totals" => format!("{draws} with the same row and column totals"),
        _ => format!("{} of your own", count(test.nulls.len(), "graph", "graphs")),
    };
    let (below, distinct, among) = (test.below, test.distinct_below, among(&test.solution));
    let proved = format!(
        "{nulls}, of which {below} ({distinct} distinct) are proved to have no partition{among} as good"
    );
    // One step down, so that a fraction such as 1/1000 is not rounded up for being a double.
    let p_value = rounded_up(test.p_value.next_down(), FEW_DIGITS);
    let mut lines = vec![
        field("null model", proved),
        field("p-value", format!("at most {p_value}")),
    ];
    if test.status != Status::Optimal && test.least_p_value < test.p_value {
        let least = rounded_down(test.least_p_value.next_up(), FEW_DIGITS);
        let (status, time) = (
            reason(test.status.as_str()),
            time_to_finish(&test.estimates),
        );
        let remedy = format!(
            "{status}: it is valid as it is, and further solving could lower it to {least} at best{time}"
        );
        lines.push(field("", remedy));
    }
    if test.estimates.searched > 0 {
        lines.push(field("estimates", estimates(&test.estimates)));
    }
    lines.join("\n")
}

fn time_to_finish(estimates: &NullEstimates) -> String {
    let seconds = nearest(estimates.seconds_to_finish, 2);
    match (estimates.seconds_to_finish > 0.0, estimates.is_any_decided) {
        (false, _) => String::new(),
        (true, true) => format!(", in about {seconds} s more"),
        (true, false) => format!(", probably in more than {seconds} s"),
    }
}

fn estimates(estimates: &NullEstimates) -> String {
    let graphs = count(estimates.searched, "null graph", "null graphs");
    let figures = [
        ("mean", estimates.mean),
        ("standard deviation", estimates.standard_deviation),
        ("z-score", estimates.z_score),
    ];
    let known = figures.iter().filter(|figure| figure.1.is_finite());
    let known: Vec<_> = known
        .map(|(name, value)| format!("{name} {}", nearest(*value, FEW_DIGITS)))
        .collect();
    format!(
        "{} (not proved: from the best partitions found for {graphs})",
        known.join(", ")
    )
}
