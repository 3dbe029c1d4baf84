//! The part of a UCINET DL file above `DATA:`.

use crate::error::Result;
use crate::io::text::{fault, is_one_of, push, quote, refusal, whole_number};

/// A word and its line.
pub(super) type Word<'t> = (usize, &'t str);

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum DataFormat {
    #[default]
    FullMatrix,
    UpperHalf,
    LowerHalf,
    EdgeList,
    NodeList,
}

/// Each layout's keyword, its abbreviation, and whether it has two modes.
const LAYOUTS: [([&str; 2], DataFormat, bool); 8] = [
    (["fullmatrix", "fm"], DataFormat::FullMatrix, false),
    (["upperhalf", "uh"], DataFormat::UpperHalf, false),
    (["lowerhalf", "lh"], DataFormat::LowerHalf, false),
    (["edgelist1", "el1"], DataFormat::EdgeList, false),
    (["edgelist", "el"], DataFormat::EdgeList, false),
    (["edgelist2", "el2"], DataFormat::EdgeList, true),
    (["nodelist1", "nl1"], DataFormat::NodeList, false),
    (["nodelist2", "nl2"], DataFormat::NodeList, true),
];
/// What may stand before `LABELS`.
const LABELLED: [&str; 5] = ["row", "column", "col", "matrix", "level"];

/// Pairs are for the rows, then the columns.
#[derive(Default)]
pub(super) struct Header<'t> {
    pub sizes: [usize; 2],
    pub labels: [Vec<&'t str>; 2],
    pub embedded: [bool; 2],
    pub matrices: usize,
    pub layout: DataFormat,
    pub two_mode: bool,
    pub lacks_diagonal: bool,
}

/// Blanks, commas and `=` separate words, and quotes join them.
pub(super) fn words(text: &str) -> impl Iterator<Item = Word<'_>> + Clone {
    let is_separator = |c: char| c.is_whitespace() || matches!(c, ',' | '=');
    (1..).zip(text.lines()).flat_map(move |(line, mut rest)| {
        std::iter::from_fn(move || {
            rest = Some(rest.trim_start_matches(is_separator)).filter(|rest| !rest.is_empty())?;
            let word;
            (word, rest) = match rest.strip_prefix('"') {
                Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
                None => rest.split_once(is_separator).unwrap_or((rest, "")),
            };
            Some((line, word))
        })
    })
}

fn keyword(word: Option<Word>) -> String {
    word.map_or("", |word| word.1.trim_end_matches(':'))
        .to_ascii_lowercase()
}

/// Whether a list of labels ends before these words. A node may be called `data` or `n`.
fn starts_phrase<'t>(mut words: impl Iterator<Item = Word<'t>>) -> bool {
    let (first, second) = (words.next(), words.next());
    let has_colon = first.is_some_and(|w| w.1.ends_with(':')) || second.is_some_and(|w| w.1 == ":");
    let (word, next) = (keyword(first), keyword(second));
    match word.as_str() {
        "data" => has_colon,
        "labels" => has_colon || next == "embedded",
        "format" => LAYOUTS.iter().any(|layout| is_one_of(&next, &layout.0)),
        "diagonal" => is_one_of(&next, &["absent", "present"]),
        _ => first.is_none() || (is_one_of(&word, &LABELLED) && next == "labels"),
    }
}

impl<'t> Header<'t> {
    /// Leaves `words` at the first word of the data.
    pub fn read(words: &mut (impl Iterator<Item = Word<'t>> + Clone)) -> Result<Self> {
        if keyword(words.next()) != "dl" {
            return Err(refusal("a UCINET file starts with DL"));
        }
        let mut header = Self {
            matrices: 1,
            ..Self::default()
        };
        let mut labelled = String::new();
        loop {
            let Some((line, word)) = words.next() else {
                return Err(refusal("the DL file has no line DATA:"));
            };
            let mut count = || whole_number(words.next().map(|word| word.1), word, line);
            match keyword(Some((line, word))).as_str() {
                "n" => header.sizes = [count()?; 2],
                "nr" => (header.sizes[0], header.two_mode) = (count()?, true),
                "nc" => (header.sizes[1], header.two_mode) = (count()?, true),
                "nm" => header.matrices = count()?,
                "" | "format" | "diagonal" | "present" => {}
                "absent" => header.lacks_diagonal = true,
                "labels" => header.read_labels(&std::mem::take(&mut labelled), words)?,
                "data" => break,
                other if LABELLED.contains(&other) => labelled = other.into(),
                other => {
                    let layout = LAYOUTS.iter().find(|layout| layout.0.contains(&other));
                    let unknown = || fault(line, format!("{} is not supported in DL", quote(word)));
                    let &(_, layout, two_mode) = layout.ok_or_else(unknown)?;
                    header.layout = layout;
                    header.two_mode |= two_mode;
                }
            }
        }
        if words.clone().next().is_some_and(|word| word.1 == ":") {
            words.next();
        }
        if header.sizes.contains(&0) {
            return Err(refusal("the DL header needs N, or NR and NC"));
        }
        Ok(header)
    }

    fn read_labels(
        &mut self,
        labelled: &str,
        words: &mut (impl Iterator<Item = Word<'t>> + Clone),
    ) -> Result<()> {
        let sides: &[usize] = match labelled {
            "" => &[0, 1],
            "row" => &[0],
            "column" | "col" => &[1],
            _ => &[],
        };
        if keyword(words.clone().next()) == "embedded" {
            words.next();
            sides.iter().for_each(|&side| self.embedded[side] = true);
            return Ok(());
        }
        while !starts_phrase(words.clone()) {
            let label = words.next().map(|word| word.1).filter(|&word| word != ":");
            for (&side, label) in sides.iter().zip(label.into_iter().cycle()) {
                push(&mut self.labels[side], label)?;
            }
        }
        Ok(())
    }
}
