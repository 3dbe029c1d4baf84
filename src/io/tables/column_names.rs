//! What the names in a header say about their columns.

use std::collections::HashMap;

use crate::io::text::{composed, is_one_of};

/// Names of the two ends that no edge has, in lower case and without punctuation.
const ENDS: [(&str, &str); 8] = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("sender", "receiver"),
];
/// What may follow the name of an end, as in SNAP's `FromNodeId`.
const END_SUFFIXES: [&str; 6] = ["", "id", "node", "nodeid", "vertex", "name"];
/// Further words that tell two ends apart, anywhere in a name.
#[rustfmt::skip]
const OPPOSITES: [(&str, &str); 27] = [
    ("origin", "dest"), ("orig", "dest"), ("start", "end"), ("home", "away"), ("left", "right"),
    ("head", "tail"), ("parent", "child"), ("pre", "post"), ("ego", "alter"), ("winner", "loser"),
    ("sender", "recipient"), ("citing", "cited"), ("follower", "followee"), ("caller", "callee"),
    ("exporter", "importer"), ("reporter", "partner"), ("buyer", "seller"), ("user", "item"),
    ("plant", "pollinator"), ("host", "parasite"), ("predator", "prey"), ("bait", "prey"),
    ("resource", "consumer"), ("regulator", "target"), ("tf", "target"), ("drug", "target"),
    ("subject", "object"),
];
/// Marks that tell two ends apart, as in `gene1` and `gene2`, and the mark that makes a series.
#[rustfmt::skip]
const MARKS: [(&str, &str, &str); 5] = [
    ("1", "2", "3"), ("a", "b", "c"), ("i", "j", "k"), ("u", "v", "_"), ("x", "y", "z"),
];
/// Longer names are titles or data, and wider tables have their ends further left.
const LONGEST_NAME: usize = 80;
pub(super) const SEARCHED_COLUMNS: usize = 64;

/// Names of the weight, the preferred ones first.
#[rustfmt::skip]
pub(super) const WEIGHTS: [&str; 8] = [
    "weight", "weights", "edgeweight", "value", "w", "count", "sign", "combinedscore",
];
#[rustfmt::skip]
const MEASURES: [&str; 19] = [
    "weight", "score", "rating", "strength", "frequency", "freq", "amount", "count", "visits",
    "duration", "distance", "similarity", "correlation", "confidence", "cost", "flow", "volume",
    "total", "hours",
];
#[rustfmt::skip]
const ROW_NUMBERS: [&str; 14] = [
    "", "edge", "edgeid", "index", "idx", "unnamed0", "row", "rowid", "suid", "interactionid",
    "recordid", "linkid", "nr", "no",
];
/// These name a time on their own, and [`TIME_WORDS`] do so in any name.
#[rustfmt::skip]
const TIMES: [&str; 22] = [
    "t", "ts", "time", "timeset", "timestep", "unixts", "unixtime", "starttime", "endtime",
    "eventtime", "day", "week", "month", "hour", "period", "wave", "epoch", "onset", "terminus",
    "createdat", "yr", "when",
];
const TOTALS: [&str; 6] = ["total", "totals", "sum", "all", "mean", "average"];
const TIME_WORDS: [&str; 4] = ["timestamp", "datetime", "date", "year"];
/// A word that marks a column of flags or of references to papers.
#[rustfmt::skip]
const ASIDE_WORDS: [&str; 9] = [
    "is", "has", "flag", "pmid", "pmids", "pubmed", "pubmedid", "doi", "taxid",
];
#[rustfmt::skip]
const REMARKS: [&str; 25] = [
    "type", "kind", "relation", "relationship", "interaction", "interactiontype", "edgetype",
    "predicate", "remark", "remarks", "note", "notes", "comment", "comments", "description",
    "evidence", "role", "directed",
    // How sure an edge is: the smaller, the surer.
    "p", "padj", "adjp", "fdr", "qval", "qvalue", "evalue",
];
/// The last word of a name whose column holds names, even if they are numbers.
#[rustfmt::skip]
const IDENTIFIERS: [&str; 21] = [
    "id", "ids", "key", "code", "label", "name", "node", "vertex", "person", "user", "item",
    "actor", "author", "member", "group", "club", "event", "movie", "product", "start", "end",
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Unknown,
    /// May be an end, and is no weight.
    Identifier,
    /// May be the weight, and is no end.
    Measure,
    /// Neither an end nor a weight: a row's number, a time, a layer, a flag or a remark.
    Aside,
}

/// Two columns whose names belong together.
#[derive(Clone, Copy)]
pub(crate) struct NamePair {
    pub columns: [usize; 2],
    /// They differ by a digit or a letter only, as two measures may.
    pub by_mark: bool,
}

/// A column's name in lower case and without punctuation.
pub(crate) fn plain(name: &str) -> String {
    let name = composed(name);
    let letters = name.chars().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// The words of `userId`, `user_id2` or `User ID`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_small = false;
    for letter in name.chars().take(LONGEST_NAME) {
        if after_small && letter.is_uppercase() {
            spaced.push(' ');
        }
        after_small = letter.is_lowercase();
        spaced.push(if letter.is_alphabetic() { letter } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

pub(super) fn role(name: &str) -> Role {
    let (whole, words) = (plain(name), words(name));
    let has = |known: &[&str]| words.iter().any(|word| is_one_of(word, known));
    let ends_in = |known: &[&str]| words.last().is_some_and(|word| is_one_of(word, known));
    // `layer1` is a layer, but `p1` and `t1` may be people or teams.
    let stem = Some(words.concat()).filter(|stem| stem.len() > 2);
    let is = |known: &[&str]| is_one_of(stem.as_ref().unwrap_or(&whole), known);
    let is_time = is(&TIMES) || (has(&TIME_WORDS) && !has(&["per"]));
    let is_remark = is(&REMARKS) || whole.contains("pval");
    if is(&ROW_NUMBERS) || whole == "unnamed0" || is_time || is_remark {
        Role::Aside
    } else if names_weight(name) || ends_in(&MEASURES) {
        Role::Measure
    } else if names_layer(name) || (whole.len() > 3 && (has(&ASIDE_WORDS) || is(&ASIDE_WORDS))) {
        Role::Aside
    } else if ends_in(&IDENTIFIERS) || has(&["id"]) {
        Role::Identifier
    } else {
        Role::Unknown
    }
}

/// Whether headers often have this name, and nodes seldom.
pub(crate) fn is_usual(name: &str) -> bool {
    name.len() > 1 && !name.starts_with('{') && role(name) != Role::Unknown
}

/// The columns that are called the ends in so many words.
pub(super) fn find_ends<'c>(cells: impl Iterator<Item = &'c str>) -> Option<[usize; 2]> {
    let names: Vec<_> = cells.map(plain).collect();
    END_SUFFIXES.iter().find_map(|&suffix| {
        let find = |end| (names.iter()).position(|name| name.strip_prefix(end) == Some(suffix));
        (ENDS.iter()).find_map(|&(source, target)| Some([find(source)?, find(target)?]))
    })
}

pub(super) fn names_both_ends<'c>(cells: impl Iterator<Item = &'c str>) -> bool {
    find_ends(cells).is_some()
}

pub(super) fn names_weight(cell: &str) -> bool {
    is_one_of(&plain(cell), &WEIGHTS)
}

pub(crate) fn names_layer(name: &str) -> bool {
    let words = words(name);
    let is_amount = words.last().is_some_and(|word| is_one_of(word, &MEASURES));
    !is_amount && words.iter().any(|w| is_one_of(w, &["layer", "layerid"]))
}

pub(super) fn names_total(name: &str) -> bool {
    let words = words(name);
    words.len() <= 2 && words.iter().any(|word| is_one_of(word, &TOTALS))
}

/// The names that are the same but for a word or a mark that tells a source from a target.
pub(crate) fn name_pairs<'c>(cells: impl Iterator<Item = &'c str>) -> Vec<NamePair> {
    let names: Vec<_> = cells.take(SEARCHED_COLUMNS).map(plain).collect();
    let columns: HashMap<_, _> = names.iter().map(String::as_str).zip(0..).collect();
    let words = ENDS.iter().chain(&OPPOSITES).map(|&(a, b)| (a, b, None));
    let differences = words.chain(MARKS.map(|(a, b, next)| (a, b, Some(next))));
    let mut pairs = Vec::new();
    for (first, second, next) in differences {
        let short = (0..).zip(&names).filter(|n| n.1.len() <= LONGEST_NAME);
        for (source, name) in short {
            for (at, _) in name.match_indices(first) {
                let (before, after) = (&name[..at], &name[at + first.len()..]);
                let with = |part| columns.get(format!("{before}{part}{after}").as_str());
                let is_inner_letter = next.is_some() && first != "1" && !after.is_empty();
                let is_series =
                    next.and_then(with).is_some() || (first == "1" && with("0").is_some());
                if let Some(&target) = with(second).filter(|_| !is_inner_letter && !is_series) {
                    let (columns, by_mark) = ([source, target], next.is_some());
                    pairs.push(NamePair { columns, by_mark });
                }
            }
        }
    }
    pairs
}
