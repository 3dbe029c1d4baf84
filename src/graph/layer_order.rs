//! The order in time that the names of layers imply.

use crate::error::Result;
use crate::run::memory::try_collect;

#[rustfmt::skip]
const MONTHS: [&str; 12] = [
    "january", "february", "march", "april", "may", "june", "july", "august", "september",
    "october", "november", "december",
];
/// Words that may stand in a date without changing its order.
const FILLERS: [&str; 11] = [
    "t", "z", "utc", "gmt", "q", "w", "m", "st", "nd", "rd", "th",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LayerOrder {
    Numeric,
    Dates,
    Given,
    /// As given, for dates whose order depends on whether the day or the month comes first.
    Doubtful,
}

/// The positions of the names in their order, and which order that is.
pub(super) fn sort_layers(names: &[&str]) -> Result<(Vec<usize>, LayerOrder)> {
    let given = try_collect(0..names.len())?;
    let plain = |name: &str| {
        Some(vec![
            name.trim().parse().ok().filter(|n: &f64| n.is_finite())?,
        ])
    };
    if let Some(sorted) = sort_by(names, plain)? {
        return Ok((sorted, LayerOrder::Numeric));
    }
    let day_first = sort_by(names, |name| date(name, true))?;
    Ok(
        match (day_first, sort_by(names, |name| date(name, false))?) {
            (Some(one), Some(other)) if one != other => match one == given || other == given {
                true => (given, LayerOrder::Given),
                false => (given, LayerOrder::Doubtful),
            },
            (Some(sorted), _) | (_, Some(sorted)) => (sorted, LayerOrder::Dates),
            (None, None) => match sort_by(names, |name| number_within(name, names[0]))? {
                Some(sorted) => (sorted, LayerOrder::Numeric),
                None => (given, LayerOrder::Given),
            },
        },
    )
}

/// `None` unless every name has a key.
fn sort_by(names: &[&str], key: impl Fn(&str) -> Option<Vec<f64>>) -> Result<Option<Vec<usize>>> {
    let keys = try_collect(names.iter().map_while(|name| key(name)))?;
    let mut order = try_collect(0..keys.len())?;
    order.sort_by(|&a, &b| keys[a].partial_cmp(&keys[b]).expect("keys are finite"));
    Ok((keys.len() == names.len()).then_some(order))
}

/// The number in a name such as `day 10`, if the text around it is the same as in `model`.
fn number_within(name: &str, model: &str) -> Option<Vec<f64>> {
    fn split(name: &str) -> Option<[&str; 3]> {
        let is_digit = |c: char| c.is_ascii_digit();
        let (start, end) = (name.find(is_digit)?, name.rfind(is_digit)? + 1);
        Some([&name[..start], &name[start..end], &name[end..]])
    }
    let ([before, digits, after], model) = (split(name)?, split(model)?);
    let number = digits.parse::<u64>().ok()?;
    (before == model[0] && after == model[2]).then(|| vec![number as f64])
}

/// The parts of a date with a year of four digits, from the year down to the time of day.
fn date(name: &str, day_first: bool) -> Option<Vec<f64>> {
    let name = name.to_lowercase();
    let mut month = None;
    for word in (name.split(|c: char| !c.is_alphabetic())).filter(|word| !word.is_empty()) {
        match (MONTHS.iter()).position(|month| word.len() >= 3 && month.starts_with(word)) {
            Some(position) => month = Some(position as f64 + 1.0),
            None if FILLERS.contains(&word) => {}
            None => return None,
        }
    }
    // A point after a colon begins a fraction of a second.
    let (day, time) = name.split_once(':').unwrap_or((&name, ""));
    let runs = (day.split(|c: char| !c.is_ascii_digit()))
        .chain(time.split(|c: char| !c.is_ascii_digit() && c != '.'))
        .filter(|run| !run.is_empty());
    let year = runs.clone().position(|run| run.len() == 4)?;
    let mut parts: Vec<f64> = runs.map(|run| run.parse().ok()).collect::<Option<_>>()?;
    parts[..=year].rotate_right(1);
    match (month, year) {
        (Some(month), _) => parts.insert(1, month),
        (None, 2) if day_first => parts.swap(1, 2),
        (None, 0..=2) => {}
        _ => return None,
    }
    let fits = month.is_some() || year < 2 || (parts[1] <= 12.0 && parts[2] <= 31.0);
    (fits && parts.len() > 1).then_some(parts)
}

#[cfg(test)]
mod tests {
    use super::LayerOrder::{Dates, Doubtful, Given, Numeric};
    use super::*;

    #[test]
    fn names_give_the_order_of_layers() {
        #[rustfmt::skip]
        let cases: [(&[&str], &[usize], LayerOrder); 12] = [
            (&["10", "9", "-1.5"], &[2, 1, 0], Numeric),
            (&["day 10", "day 9"], &[1, 0], Numeric),
            (&["t2020", "t2019"], &[1, 0], Numeric),
            (&["2020-10-1", "2020-9-30", "2019-12-31"], &[2, 1, 0], Dates),
            (&["2020-01-01T10:00:00.5Z", "2020-01-01T10:00:00.25Z"], &[1, 0], Dates),
            (&["Jan 2021", "March 2020", "Feb 2020"], &[2, 1, 0], Dates),
            (&["Q1 2021", "Q4 2020"], &[1, 0], Dates),
            (&["01/02/2020", "13/01/2020"], &[1, 0], Dates),
            (&["01/02/2020", "02/01/2020"], &[0, 1], Given),
            (&["03/03/2020", "01/02/2020", "02/01/2020"], &[0, 1, 2], Doubtful),
            (&["winter", "spring", "autumn"], &[0, 1, 2], Given),
            (&["like2", "dislike1"], &[0, 1], Given),
        ];
        for (names, sorted, order) in cases {
            assert_eq!(
                sort_layers(names).unwrap(),
                (sorted.to_vec(), order),
                "{names:?}"
            );
        }
    }
}
