//! An option's kind and range, and its value as text.

use super::part::{MOST_PARTS, Part};

/// The value of an integer option that was set to `inf`.
pub(crate) const UNLIMITED: u64 = u64::MAX;

type Access<O, T> = fn(&mut O) -> &mut T;

/// Where a set of options `O` keeps one value, and what that value may be.
#[derive(Debug)]
pub(super) enum Field<O> {
    Flag(Access<O, bool>),
    Integer(Access<O, u64>, u64, u64),
    Real(Access<O, f64>, f64, f64),
    Choice(Access<O, &'static str>, &'static [&'static str]),
    Text(Access<O, String>),
    Share(Access<O, Part>),
}

use Field::{Choice, Flag, Integer, Real, Share, Text};

impl<O: Clone> Field<O> {
    pub fn kind(&self) -> &'static str {
        match *self {
            Flag(..) => "boolean",
            Integer(..) => "integer",
            Real(..) => "real",
            Choice(..) => "choice",
            Text(..) | Share(..) => "text",
        }
    }

    pub fn allowed(&self) -> String {
        match *self {
            Flag(_) => "true or false".into(),
            Integer(_, low, UNLIMITED) => format!("a whole number from {low} up, or inf"),
            Integer(_, low, high) => format!("a whole number from {low} to {high}"),
            Real(_, f64::MIN, _) => "a number, or inf".into(),
            Real(_, low, f64::INFINITY) => format!("a number from {} up, or inf", show(low)),
            Real(_, low, high) => format!("a number from {} to {}", show(low), show(high)),
            Choice(_, choices) => format!("one of {}", choices.join(", ")),
            Text(_) => "a name".into(),
            Share(_) => format!("I/N, such as 3/16, with I from 1 to N and N at most {MOST_PARTS}"),
        }
    }

    pub fn read(&self, options: &O) -> String {
        let options = &mut options.clone();
        match *self {
            Flag(field) => field(options).to_string(),
            Integer(field, ..) if *field(options) == UNLIMITED => "inf".into(),
            Integer(field, ..) => field(options).to_string(),
            Real(field, ..) => show(*field(options)),
            Choice(field, _) => field(options).to_string(),
            Text(field) => field(options).clone(),
            Share(field) => field(options).to_string(),
        }
    }

    /// `None` if the value is not allowed.
    pub fn write(&self, options: &mut O, text: &str) -> Option<()> {
        match *self {
            Flag(field) => *field(options) = parse_flag(text)?,
            Integer(field, low, high) => {
                *field(options) = parse_integer(text).filter(|v| (low..=high).contains(v))?;
            }
            Real(field, low, high) => {
                *field(options) = text.parse().ok().filter(|v| (low..=high).contains(v))?;
            }
            Choice(field, choices) => {
                *field(options) = choices.iter().find(|c| c.eq_ignore_ascii_case(text))?;
            }
            Text(field) => *field(options) = (!text.is_empty()).then(|| text.into())?,
            Share(field) => *field(options) = Part::parse(text)?,
        }
        Some(())
    }
}

fn show(value: f64) -> String {
    if value != 0.0 && value.abs() < 1e-4 {
        format!("{value:e}")
    } else {
        value.to_string()
    }
}

fn parse_flag(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "yes" | "1" => Some(true),
        "false" | "no" | "0" => Some(false),
        _ => None,
    }
}

/// Also takes `1e6`, `4.0` and `inf`, which is how R and Python write numbers.
fn parse_integer(text: &str) -> Option<u64> {
    text.parse().ok().or_else(|| {
        let value: f64 = text.parse().ok()?;
        let whole = value >= 0.0 && value.fract() == 0.0 && value < u64::MAX as f64;
        (whole || value == f64::INFINITY).then_some(value as u64)
    })
}
