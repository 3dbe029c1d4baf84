//! The order in time that the names of layers imply.

use crate::error::Result;
use crate::run::memory::try_collect;

#[rustfmt::skip]
const MONTHS: [&str; 12] = [
    "january", "february", "march", "april", "may", "june", "july", "august", "september",
    "october", "november", "december",
];
#[rustfmt::skip]
const WEEKDAYS: [&str; 7] = [
    "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday",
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
    match (day_first, sort_by(names, |name| date(name, false))?) {
        (Some(one), Some(other)) if one != other => {
            return Ok(match one == given || other == given {
                true => (given, LayerOrder::Given),
                false => (given, LayerOrder::Doubtful),
            });
        }
        (Some(sorted), _) | (_, Some(sorted)) => return Ok((sorted, LayerOrder::Dates)),
        (None, None) => {}
    }
    let month = |name: &str| Some(vec![place_among(&MONTHS, name)?]);
    let weekday = |name: &str| Some(vec![place_among(&WEEKDAYS, name)?]);
    for key in [month, weekday, time_of_day] {
        if let Some(sorted) = sort_by(names, key)? {
            // A winter or a night starts in the middle of its cycle.
            let follows = |pair: &[usize]| (pair[0] + 1) % names.len() == pair[1];
            return Ok(match sorted != given && sorted.windows(2).all(follows) {
                true => (given, LayerOrder::Given),
                false => (sorted, LayerOrder::Dates),
            });
        }
    }
    Ok(match sort_by(names, only_number(names))? {
        Some(sorted) => (sorted, LayerOrder::Numeric),
        None => (given, LayerOrder::Given),
    })
}

/// `None` unless every name has a key.
fn sort_by(names: &[&str], key: impl Fn(&str) -> Option<Vec<f64>>) -> Result<Option<Vec<usize>>> {
    let keys = try_collect(names.iter().map_while(|name| key(name)))?;
    let mut order = try_collect(0..keys.len())?;
    order.sort_by(|&a, &b| keys[a].partial_cmp(&keys[b]).expect("keys are finite"));
    Ok((keys.len() == names.len()).then_some(order))
}

/// The key of names that differ in one whole number and nothing else, as `s1 day 9` and `s1 day 10`.
fn only_number<'a>(names: &[&'a str]) -> impl Fn(&str) -> Option<Vec<f64>> + use<'a> {
    let is_digit = |c: char| c.is_ascii_digit();
    let first = names.first().copied().unwrap_or("");
    let (mut before, mut after) = (first, first);
    for name in names {
        let start = name.chars().zip(before.chars()).take_while(|(a, b)| a == b);
        before = &before[..start.map(|pair| pair.0.len_utf8()).sum()];
        let end = name
            .chars()
            .rev()
            .zip(after.chars().rev())
            .take_while(|(a, b)| a == b);
        after = &after[after.len() - end.map(|pair| pair.0.len_utf8()).sum::<usize>()..];
    }
    let (before, after) = (
        before.trim_end_matches(is_digit),
        after.trim_start_matches(is_digit),
    );
    // `t0.25` comes before `t0.5`, but version 1.25 after 1.5.
    let is_fraction = before
        .strip_suffix('.')
        .is_some_and(|rest| rest.ends_with(is_digit));
    move |name| {
        let digits = name.strip_prefix(before)?.strip_suffix(after)?;
        (!is_fraction).then_some(vec![digits.parse::<u64>().ok()? as f64])
    }
}

/// The place, from 1, of the word that starts with this name of at least three letters.
fn place_among(words: &[&str], name: &str) -> Option<f64> {
    let name = name.trim().to_lowercase();
    let place = words
        .iter()
        .position(|word| name.len() >= 3 && word.starts_with(&name))?;
    Some(place as f64 + 1.0)
}

/// The parts of `9:30` or `09:30:15`.
fn time_of_day(name: &str) -> Option<Vec<f64>> {
    let parts = name
        .trim()
        .split(':')
        .map(|part| part.parse::<u16>().ok().map(f64::from));
    parts
        .collect::<Option<Vec<_>>>()
        .filter(|parts| (2..=3).contains(&parts.len()))
}

/// The parts of a date with a year of four digits, from the year down to the time of day.
fn date(name: &str, day_first: bool) -> Option<Vec<f64>> {
    let name = name.to_lowercase();
    let mut month = None;
    for word in (name.split(|c: char| !c.is_alphabetic())).filter(|word| !word.is_empty()) {
        match place_among(&MONTHS, word) {
            Some(place) => month = Some(place),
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
        let cases: [(&[&str], &[usize], LayerOrder); 22] = [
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
            (&["Apr", "Jun", "May"], &[0, 2, 1], Dates),
            (&["Nov", "Dec", "January"], &[0, 1, 2], Given),
            (&["Fri", "Mon", "Thu", "Tue"], &[1, 3, 2, 0], Dates),
            (&["10:00", "9:30", "11:00"], &[1, 0, 2], Dates),
            (&["23:00", "0:00", "1:00"], &[0, 1, 2], Given),
            (&["s1_w10", "s1_w9", "s1_w100"], &[1, 0, 2], Numeric),
            (&["é10è", "é1è"], &[1, 0], Numeric),
            (&["3/1/20", "1/1/20", "2/1/20"], &[1, 2, 0], Numeric),
            (&["2/1/20", "1/2/20"], &[0, 1], Given),
            (&["t0.25", "t0.5"], &[0, 1], Given),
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
