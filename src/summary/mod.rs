//! Results in plain words, the same for the command and for every binding.
//!
//! It is public for the `modsdp` command only, and may change in any release.

mod flexibility;
mod listing;
pub mod numbers;
mod report;

pub use flexibility::Flexibility;
pub use listing::Listing;
pub use report::Summary;
pub(crate) use report::reason;

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::error::{Error, ErrorKind, Result};
use numbers::{nearest, percent, rounded_up};

/// Keeps the progress line within 80 columns, so that it never wraps.
const PROGRESS_DIGITS: usize = 6;

/// A wider gap says nothing that the two bounds do not.
const WIDEST_GAP_SHOWN: f64 = 10.0;

/// One line on a running solve. A bound that is not known yet is infinite.
pub fn progress_line(seconds: f64, modularity: f64, upper_bound: f64) -> String {
    let mut line = format!("{seconds:5.1} s");
    if modularity.is_finite() {
        line += &format!("   modularity {}", nearest(modularity, PROGRESS_DIGITS));
    }
    if upper_bound.is_finite() {
        let bound = rounded_up(upper_bound, PROGRESS_DIGITS);
        line += &format!("   upper bound {bound}");
    }
    let gap = (upper_bound - modularity) / modularity.abs();
    if (0.0..WIDEST_GAP_SHOWN).contains(&gap) {
        line += &format!("   gap {}", percent(gap));
    }
    line
}

/// The keys that tell the kinds of object apart.
#[derive(Deserialize)]
struct Shape {
    results: Option<Vec<Summary>>,
    objective: Option<IgnoredAny>,
}

#[derive(Deserialize)]
struct Moment {
    seconds: f64,
    modularity: Option<f64>,
    upper_bound: Option<f64>,
}

/// The words for a result, a range of caps or a moment of a solve, given as JSON.
pub(crate) fn from_json(json: &str) -> Result<String> {
    let shape: Shape = parse(json)?;
    Ok(match (shape.results, shape.objective) {
        (Some(results), _) => Summary::table(&results),
        (None, Some(_)) => parse::<Summary>(json)?.text("the membership has the whole partition"),
        (None, None) => {
            let now: Moment = parse(json)?;
            let modularity = now.modularity.unwrap_or(f64::NEG_INFINITY);
            let upper_bound = now.upper_bound.unwrap_or(f64::INFINITY);
            progress_line(now.seconds, modularity, upper_bound)
        }
    })
}

fn parse<'a, T: Deserialize<'a>>(json: &'a str) -> Result<T> {
    let malformed = |cause| format!("the JSON is not that of a result: {cause}");
    serde_json::from_str(json).map_err(|cause| Error::new(ErrorKind::Parse, malformed(cause)))
}
