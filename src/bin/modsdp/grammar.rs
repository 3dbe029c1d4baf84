//! The command line's grammar. Most flags come from the library's table of options.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Arg, ArgAction, Command, value_parser};
use modsdp::{OptionInfo, Options};

const EXAMPLES: &str = "\
Examples:
  modsdp solve network.gml                          the best partition, with a proof
  modsdp solve edges.csv --output communities.csv   save the partition
  modsdp solve edges.csv --start leiden.csv         judge a partition of your own
  modsdp solve edges.csv --certificate proof.json   save the proof
  modsdp verify edges.csv proof.json                check it
  modsdp solve edges.csv --communities 5            the resolution that gives five
  modsdp describe edges.csv leiden.csv              each node's confidence and role
  modsdp profile edges.csv                          the resolutions with stable partitions
  modsdp margins edges.csv                          which nodes are firmly placed
  modsdp significance edges.csv                     is it more than chance?
  modsdp bound edges.csv --max-communities 4        one relaxation, and its rounding

Exit status: 0 with a result, 1 for bad input or a failed verification, 2 for wrong usage.";

const SOLVE_EXAMPLES: &str = "\
Ctrl-C prints and saves the best result so far.

Examples:
  modsdp solve network.gml --output communities.csv
  modsdp solve edges.csv --start leiden.csv --gap 0.01
  modsdp solve large.csv --gap inf
  modsdp solve correlations.csv --signed --ignore-loops --json
  modsdp solve network.gml --max-communities 2..7 --time-limit inf
  modsdp solve hard.gml --resume proof.json --certificate proof.json --checkpoint 600";

const BOUND_EXAMPLES: &str = "\
Examples:
  modsdp bound network.gml --max-communities 4
  modsdp bound network.gml --relaxation triangle --certificate proof.json
  modsdp bound network.gml --max-communities 2..7 --no-local-search";

/// It has no flag: it follows from `--certificate`.
pub const KEEP_CERTIFICATE: &str = "keep_certificate";
pub const MAX_COMMUNITIES: &str = "max_communities";

pub const RESOLUTIONS: &str = "resolutions";

/// The options that only `solve` itself takes, and no question.
const OF_SOLVE_ALONE: [&str; 4] = ["threshold", "communities", "checkpoint", "part"];

/// The commands that take the other options of `solve`, each with those that it does not take.
const QUESTIONS: [(&str, [&str; 2]); 3] = [
    ("profile", ["resolution", "objective_matrix"]),
    ("margins", ["min_size", "max_size"]),
    ("significance", ["min_size", "max_size"]),
];

/// The value of a profile's `--resolution`.
#[derive(Clone)]
pub enum Resolutions {
    Range(RangeInclusive<f64>),
    List(Vec<f64>),
}

fn parse_resolutions(text: &str) -> Result<Resolutions, &'static str> {
    let number = |text: &str| text.trim().parse::<f64>().ok();
    let parsed = match text.split_once("..") {
        Some(_) if text.contains("...") => None,
        Some((low, high)) => {
            (number(low).zip(number(high))).map(|(low, high)| Resolutions::Range(low..=high))
        }
        None if text.contains(',') => text
            .split(',')
            .map(number)
            .collect::<Option<_>>()
            .map(Resolutions::List),
        None => None,
    };
    parsed.ok_or("it takes a range, such as 0.25..2, or a list, such as 0.5,1,2")
}

pub fn grammar() -> Command {
    let json = Arg::new("json")
        .long("json")
        .action(ArgAction::SetTrue)
        .help("Print one JSON object instead of the summary");
    let results = [
        path_flag("output", "OUT", "Write the partition: .csv, .tsv or .clu"),
        path_flag("certificate", "OUT", "Write the proof of the bound"),
        json.clone(),
        Arg::new("verbose")
            .long("verbose")
            .action(ArgAction::SetTrue)
            .help("Write the solver's log to standard error"),
    ];
    let start = "Begin from this partition, and report how far it is from the best";
    let partition = "Lines of: node, community; or a Pajek .clu file";
    let resolutions = Arg::new(RESOLUTIONS)
        .long("resolution")
        .value_name("LOW..HIGH")
        .value_parser(parse_resolutions)
        .help("The range of resolutions, such as 0.25..2, or a list, such as 0.5,1,2 [default: 0.1..4]");
    let pairs = "Rows of: node, node, and together or apart";
    let fixed = "A partition of some of the nodes, which the result must keep";
    let constraints = [
        path_flag("constraints", "FILE", pairs),
        path_flag("fixed", "PARTITION", fixed),
    ];
    let null_graphs = path_flag(
        "null_graphs",
        "FILE",
        "Null graphs of your own, one in each file",
    )
    .long("null-graphs")
    .num_args(1..)
    .conflicts_with("samples");
    let roles = path_flag("output", "OUT", "Write a row for each node: .csv or .tsv");
    let commands = [
        command("solve", &["solve"])
            .about("Find the best partition, and prove a bound on every partition")
            .arg(path_flag("start", "PARTITION", start))
            .arg(path_flag(
                "resume",
                "PROOF",
                "Go on from a certificate, after checking it",
            ))
            .args(&constraints)
            .args(&results)
            .after_help(SOLVE_EXAMPLES),
        command("profile", &["solve"])
            .about("Find every best partition for a range of resolutions, and the plateaus")
            .arg(resolutions)
            .args(&constraints)
            .args(&results)
            .mut_arg("output", |flag| {
                flag.help("Write a column for each piece: .csv or .tsv")
            })
            .after_help("Example:\n  modsdp profile edges.csv --resolution 0.25..2"),
        command("margins", &["solve", "margins"])
            .about("Find what it costs to part each node from its community, or to join two")
            .arg(path_flag("start", "PARTITION", start))
            .args(&results)
            .mut_arg("output", |flag| {
                flag.help("Write the partition and the margins: .csv or .tsv")
            })
            .after_help("Example:\n  modsdp margins edges.csv --within 0.005 --output margins.csv"),
        command("significance", &["solve", "significance"])
            .about("Test the best partition against random graphs")
            .arg(path_flag("start", "PARTITION", start))
            .arg(null_graphs)
            .args(&results)
            .after_help("Example:\n  modsdp significance edges.csv --samples 99"),
        command("bound", &["bound", "round"])
            .about("Solve one semidefinite relaxation, then round it to a partition")
            .args(&results)
            .after_help(BOUND_EXAMPLES),
        command("score", &["score"])
            .about("Compute the modularity of a partition")
            .args([operand("PARTITION", partition), json.clone()])
            .after_help("Example:\n  modsdp score edges.csv leiden.csv --resolution 1.5"),
        command("describe", &["score", "describe"])
            .about(
                "Give each node's confidence and role in a partition, and each community's weights",
            )
            .args([operand("PARTITION", partition), roles, json.clone()])
            .after_help("Example:\n  modsdp describe edges.csv leiden.csv --output roles.csv"),
        command("verify", &["verify"])
            .about("Check a certificate in exact arithmetic")
            .args([operand("CERTIFICATE", "From --certificate"), json])
            .after_help("Example:\n  modsdp verify edges.csv proof.json"),
        command("merge", &["verify"])
            .about("Join the certificates of a solve's parts into one, and check it")
            .arg(
                operand(
                    "PROOF",
                    "From solve --resume --part; one that is missing is skipped",
                )
                .num_args(1..),
            )
            .args(&results[..3])
            .after_help("Example:\n  modsdp merge edges.csv part-*.json --certificate proof.json"),
        command("export", &[])
            .about("Write the network as it was read, as a plain edge list")
            .arg(operand("OUT", "The edge list to write"))
            .args([
                matrix_flag("directed", "Read an asymmetric matrix as arcs"),
                matrix_flag(
                    "undirected",
                    "Read an asymmetric matrix as edges that add up",
                ),
                matrix_flag(
                    "simple",
                    "Read a table without asking for its weights or directions",
                ),
                matrix_flag("ignore_loops", "Read a matrix whose diagonal is infinite"),
                matrix_flag("objective_matrix", "Read a small square table as a matrix"),
                matrix_flag("bipartite", "Read a matrix's rows and columns as two sides"),
            ])
            .after_help("Example:\n  modsdp export network.gexf edges.csv"),
    ];
    Command::new("modsdp")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Finds communities in a network and proves how good they are")
        .subcommand_required(true)
        .arg_required_else_help(true)
        .args_override_self(true)
        .subcommands(commands)
        .after_help(EXAMPLES)
}

/// A command that reads a network, with the flags of the library's `calls`.
fn command(name: &'static str, calls: &[&str]) -> Command {
    let applies = |option: &&OptionInfo| {
        let mut users = option.used_by();
        let is_unread = |(question, own): &(&str, [&str; 2])| {
            *question == name
                && own
                    .iter()
                    .chain(&OF_SOLVE_ALONE)
                    .any(|&unread| unread == option.name())
        };
        option.name() != KEEP_CERTIFICATE
            && !QUESTIONS.iter().any(is_unread)
            && users.any(|call| call == "read" || calls.contains(&call))
    };
    let file = "The network: an edge list, a matrix, GML, Pajek, METIS, Matrix Market, GraphML, \
                GEXF,\nSIF, DIMACS, DL, node-link JSON or an adjacency list.\nIt may be gzipped, and - is standard input";
    Command::new(name)
        .next_line_help(true)
        .arg(operand("FILE", file))
        .args(Options::list().iter().filter(applies).map(option_flag))
}

fn operand(name: &'static str, help: &'static str) -> Arg {
    let path = value_parser!(PathBuf);
    Arg::new(name).required(true).value_parser(path).help(help)
}

fn path_flag(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    let flag = operand(name, help).required(false);
    flag.long(name).value_name(value)
}

/// An option of the objective, for a command that needs it only to read a matrix.
fn matrix_flag(name: &'static str, help: &'static str) -> Arg {
    let flag = Arg::new(name).long(name.replace('_', "-"));
    let flag = flag.help(help).help_heading("Reading");
    let flag = flag.action(ArgAction::Set).num_args(0);
    flag.default_missing_value("true")
}

/// A flag whose value is the text for [`Options::set`].
fn option_flag(option: &'static OptionInfo) -> Arg {
    let long = option.name().replace('_', "-");
    let (help, default) = (option.help(), option.default_value());
    let flag = Arg::new(option.name()).help_heading(heading(option));
    let switch = |flag: Arg, value| {
        let flag = flag.action(ArgAction::Set).num_args(0);
        flag.default_missing_value(value)
    };
    match (option.kind(), default.as_str()) {
        ("boolean", "true") => switch(flag, "false")
            .long(format!("no-{long}"))
            .help(format!("Do not {}{}", help[..1].to_lowercase(), &help[1..])),
        ("boolean", _) => switch(flag, "true").long(long).help(help),
        (kind, _) => {
            let (value, details) = match (option.name(), kind) {
                (MAX_COMMUNITIES, _) => ("P", "; or a range, such as 2..7".into()),
                ("time_limit", _) => ("SECONDS", "; inf for none".into()),
                ("checkpoint", _) => ("SECONDS", String::new()),
                ("part", _) => ("I/N", String::new()),
                ("communities", _) => ("K", String::new()),
                ("threshold", _) => ("Q", String::new()),
                ("within", _) => ("LOSS", String::new()),
                ("memory_limit", _) => ("MB", String::new()),
                (_, "integer") => ("N", String::new()),
                (_, "real") => ("X", String::new()),
                (_, "choice") => ("WORD", format!(";\n{}", option.allowed())),
                _ => ("NAME", String::new()),
            };
            flag.long(long)
                .value_name(value)
                .allow_negative_numbers(true)
                .help(format!("{help}{details} [default: {default}]"))
        }
    }
}

fn heading(option: &OptionInfo) -> &'static str {
    match option.used_by().last() {
        Some("read") => "Reading",
        Some("score") => "Objective",
        _ => "Solver",
    }
}
