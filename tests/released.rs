//! The interface of the releases, commits 06bacd2 and 1325811. This file stops compiling if one of
//! their Rust items goes or changes. Nothing here is ever removed.
// The signatures are spelt out, as released.
#![allow(clippy::type_complexity)]

use std::borrow::Cow;
use std::collections::TryReserveError;
use std::fmt::{Debug, Display};
use std::io::Write;
use std::ops::{ControlFlow, RangeInclusive};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;

use modsdp::{
    Bound, Certificate, Error, ErrorKind, Format, Graph, Header, Margin, Margins, Method,
    OptionInfo, Options, Piece, Profile, Progress, ProgressCallback, Relaxation, Result, Score,
    ShareCallback, SignedWeighting, Significance, Solution, Status, Verdict,
};

macro_rules! implements {
    ($($type:ty: $($bound:path),*;)*) => {$(
        const _: fn() = {
            fn check<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static $(+ $bound)*>() {}
            check::<$type>
        };
    )*};
}

implements! {
    Bound: ;
    Certificate: Clone;
    Error: Clone, Display, std::error::Error, From<TryReserveError>;
    ErrorKind: Copy, Eq;
    Graph: Clone;
    OptionInfo: ;
    Options: Clone, Default, PartialEq;
    Progress: Copy, PartialEq;
    Score: Clone;
    Solution: Clone;
    Status: Copy, Eq;
    Verdict: Clone;

    Format: Copy, Eq;
    Header: Copy, Eq;
    Margin: Clone;
    Margins: Clone;
    Method: Copy, Eq;
    Piece: Clone;
    Profile: Clone;
    Relaxation: Copy, Eq;
    SignedWeighting: Copy, Eq;
    Significance: Clone;
}

macro_rules! fields {
    ($($type:ty { $($field:ident: $kind:ty),* })*) => {$($(
        const _: fn($type) -> $kind = |value| value.$field;
    )*)*};
}

fields! {
    Bound {
        upper_bound: f64, status: Status, max_communities: usize, primal_value: f64,
        primal_residual: f64, dual_residual: f64, iterations: u64, seconds: f64
    }
    Progress { seconds: f64, modularity: f64, upper_bound: f64 }
    Score {
        objective: String, edge_count: usize, membership: Vec<u32>, community_count: usize,
        modularity: f64, notes: Vec<String>
    }
    Solution {
        best: Score, upper_bound: f64, status: Status, exact: bool, start_modularity: Option<f64>,
        seconds: f64, subproblems: u64, draws: u64, history: Vec<Progress>,
        certificate: Option<Certificate>
    }
    Verdict {
        objective: String, resolution: f64, max_communities: Option<usize>, edge_count: usize,
        membership: Vec<u32>, community_count: usize, modularity: f64, upper_bound: f64,
        optimal: bool, exact: bool, notes: Vec<String>, findings: Vec<String>
    }
    Margin { node: u32, anchor: u32, lower: f64, upper: f64 }
    Margins {
        solution: Solution, nodes: Vec<Margin>, joins: Vec<Margin>, runner_up: Option<Margin>,
        status: Status
    }
    Piece {
        from: f64, to: f64, membership: Vec<u32>, community_count: usize, modularity: [f64; 2],
        upper_bound: [f64; 2]
    }
    Profile { solution: Solution, pieces: Vec<Piece>, shortfall: f64, status: Status }
    Significance {
        solution: Solution, nulls: Vec<[f64; 2]>, below: usize, p_value: f64, least_p_value: f64,
        status: Status
    }
}

macro_rules! functions {
    ($($function:path: $signature:ty;)*) => {$(const _: $signature = $function;)*};
}

type Callback<'a> = Option<&'a mut dyn FnMut(&Progress) -> ControlFlow<()>>;
type OnShare<'a> = Option<&'a mut dyn FnMut(f64) -> ControlFlow<()>>;
type Outcome<T> = std::result::Result<T, Error>;

const _: fn(Option<ProgressCallback>) -> Callback = |callback| callback;
const _: fn(Option<ShareCallback>) -> OnShare = |callback| callback;
const _: fn(Result<u8>) -> Outcome<u8> = |result| result;

functions! {
    modsdp::solve: fn(&Graph, &Options, Option<&[u32]>, Callback) -> Outcome<Solution>;
    modsdp::solve_range: fn(&Graph, &Options, RangeInclusive<usize>, Callback) -> Outcome<Vec<Solution>>;
    modsdp::solve_bound: fn(&Graph, &Options, Callback) -> Outcome<Bound>;
    modsdp::round: fn(&Bound, &Options, Callback) -> Outcome<Solution>;
    modsdp::dual_bound: fn(&Graph, &Options, &[f64]) -> Outcome<f64>;
    modsdp::score: fn(&Graph, &[u32], &Options) -> Outcome<Score>;
    modsdp::verify: fn(&Graph, &Certificate) -> Outcome<Verdict>;

    Bound::node_count: fn(&Bound) -> usize;
    Bound::rank: fn(&Bound) -> usize;
    Bound::matrix: fn(&Bound) -> &[f64];
    Bound::factor: fn(&Bound) -> &[f64];
    Bound::dual: fn(&Bound) -> &[f64];
    Bound::certificate: fn(&Bound) -> Certificate;

    Certificate::from_bytes: fn(&[u8]) -> Outcome<Certificate>;
    Certificate::to_bytes: fn(&Certificate) -> Outcome<Vec<u8>>;
    Certificate::reading_options: fn(&Certificate, &Options) -> Options;

    Graph::from_dense: fn(usize, &[f64], bool) -> Outcome<Graph>;
    Graph::from_compressed: fn(&[u64], &[u32], Option<&[f64]>, bool) -> Outcome<Graph>;
    Graph::from_bytes: fn(&[u8], &str, &Options) -> Outcome<Graph>;
    Graph::set_names: fn(&mut Graph, Vec<String>) -> Outcome<()>;
    Graph::set_sides: fn(&mut Graph, Vec<bool>) -> Outcome<()>;
    Graph::node_count: fn(&Graph) -> usize;
    Graph::is_directed: fn(&Graph) -> bool;
    Graph::name: fn(&Graph, usize) -> Cow<'_, str>;
    Graph::notes: fn(&Graph) -> &[String];

    Options::list: fn() -> &'static [OptionInfo];
    Options::set: for<'a> fn(&'a mut Options, &str, &str) -> Outcome<&'a mut Options>;
    Options::get: fn(&Options, &str) -> Outcome<String>;
    OptionInfo::name: fn(&OptionInfo) -> &'static str;
    OptionInfo::kind: fn(&OptionInfo) -> &'static str;
    OptionInfo::help: fn(&OptionInfo) -> &'static str;
    OptionInfo::allowed: fn(&OptionInfo) -> String;
    OptionInfo::default_value: fn(&OptionInfo) -> String;

    Error::kind: fn(&Error) -> ErrorKind;
    Solution::gap: fn(&Solution) -> f64;
    Verdict::gap: fn(&Verdict) -> f64;
    Status::as_str: fn(Status) -> &'static str;

    modsdp::verify_with: fn(&Graph, &Certificate, &Options, OnShare) -> Outcome<Verdict>;
    modsdp::profile: fn(&Graph, &Options, RangeInclusive<f64>, OnShare) -> Outcome<Profile>;
    modsdp::margins: fn(&Graph, &Options, OnShare) -> Outcome<Margins>;
    modsdp::significance: fn(&Graph, &Options, OnShare) -> Outcome<Significance>;
    Margin::moves: fn(&Margin) -> &[[u32; 2]];
    Margins::rival: fn(&Margins, &Margin) -> Outcome<Vec<u32>>;
    Margins::is_unique: fn(&Margins) -> bool;
}

macro_rules! setters {
    ($($kind:ty => $returned:ty: $($name:ident)*;)*) => {$($(
        const _: for<'a> fn(&'a mut Options, $kind) -> $returned = Options::$name;
    )*)*};
}

setters! {
    bool => &'a mut Options: cuts keep_certificate simple ignore_loops directed undirected bipartite
        signed cpm objective_matrix local_search two_mode;
    u64 => Outcome<&'a mut Options>: max_communities min_size max_size samples seed threads
        max_iterations min_draws;
    f64 => Outcome<&'a mut Options>: time_limit gap threshold within memory_limit resolution
        tolerance draw_patience;
    &str => Outcome<&'a mut Options>: source target weight;
    SignedWeighting => &'a mut Options: signed_weighting;
    Relaxation => &'a mut Options: relaxation;
    Method => &'a mut Options: method;
    Format => &'a mut Options: format;
    Header => &'a mut Options: header;
}

/// The functions with `impl` in their signatures, each called with no more than it asked for.
fn _generic<P: AsRef<Path>>(
    path: impl Fn() -> P,
    edges: impl IntoIterator<Item = (u32, u32, f64)>,
    (graph, certificate, option): (&Graph, &Certificate, &OptionInfo),
    (options, profile, margins): (&mut Options, &Profile, &Margins),
    pairs: impl IntoIterator<Item = (u32, u32)> + Copy,
    listener: impl Fn(&str) + Send + Sync + 'static,
) {
    let _: Outcome<()> = modsdp::check_writable(path());
    let _: Outcome<Certificate> = Certificate::read(path());
    let _: Outcome<()> = certificate.write(path());
    let _: Outcome<Graph> = Graph::from_edges(0usize, edges, false);
    let _: Outcome<Graph> = Graph::read(path(), &Options::default());
    let _: Outcome<Vec<u32>> = graph.read_partition(path());
    let _: Outcome<()> = graph.write_partition(path(), &[0u32]);
    let _: Outcome<()> = graph.write_edges(path());
    let _: &dyn ExactSizeIterator<Item = (u32, u32, f64)> = &graph.edges();
    let _: &dyn Iterator<Item = &'static str> = &option.used_by();

    let _: Outcome<()> = graph.read_constraints(path(), options);
    let _: Outcome<()> = graph.read_fixed(path(), options);
    let _: Outcome<()> = profile.write(graph, path());
    let _: Outcome<()> = margins.write(graph, path());
    let _: &dyn Iterator<Item = u32> = &margins.firm(0f64);
    let _: &mut Options = options.keep_together(pairs);
    let _: &mut Options = options.keep_apart(pairs);
    let _: &mut Options = options.keep_fixed(pairs);
    let _: &mut Options = options.log(listener);
}

#[test]
fn the_variants_keep_their_numbers_and_words() {
    use {ErrorKind::*, Status::*};
    let kinds = [
        InvalidInput,
        InvalidOption,
        Io,
        Parse,
        OutOfMemory,
        Rejected,
        ErrorKind::Interrupted,
        Infeasible,
    ];
    assert_eq!(kinds.map(|kind| kind as u8), [0, 1, 2, 3, 4, 5, 6, 7]);
    #[rustfmt::skip]
    let statuses = [Optimal, Converged, GapReached, TimeLimit, Status::Interrupted, IterationLimit, MemoryLimit, Stalled, AboveThreshold, BelowThreshold];
    assert_eq!(
        statuses.map(|status| status as u8),
        [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]
    );
    assert_eq!(
        statuses.map(Status::as_str).join(" "),
        "optimal converged gap_reached time_limit interrupted iteration_limit memory_limit stalled \
         above_threshold below_threshold"
    );
}

#[test]
fn the_choices_keep_their_numbers_and_words() {
    macro_rules! check {
        ($($type:ident: $($variant:ident)* = $words:literal;)*) => {$(
            let variants = [$($type::$variant),*];
            assert_eq!(variants.map($type::as_str).join(" "), $words);
            assert!((0..).zip(variants).all(|(number, variant)| variant as u8 == number));
        )*};
    }
    check! {
        SignedWeighting: Gomez RubinovSporns = "gomez rubinov-sporns";
        Relaxation: Basic Triangle Cuts = "basic triangle cuts";
        Method: Auto Ipm Admm LowRank = "auto ipm admm lowrank";
        Header: Auto Yes No = "auto yes no";
        Format: Auto EdgeList Matrix Gml Pajek Metis MatrixMarket GraphMl Gexf Sif Dimacs Dl Json
            AdjacencyList =
            "auto edgelist matrix gml pajek metis mtx graphml gexf sif dimacs dl json adjlist";
    }
}

#[test]
fn the_options_keep_their_names_defaults_and_choices() {
    let released =
        "max_communities=inf time_limit=60 gap=0 seed=0 threads=0 memory_limit=0 cuts=true
        keep_certificate=true resolution=1 simple=false ignore_loops=false directed=false
        undirected=false bipartite=false signed=false signed_weighting=gomez,rubinov-sporns
        objective_matrix=false relaxation=basic,triangle,cuts method=auto,ipm,admm,lowrank
        tolerance=1e-6 max_iterations=inf local_search=true min_draws=20000 draw_patience=0.5
        format=auto,edgelist,matrix,gml,pajek,metis,mtx,graphml,gexf,sif,dimacs,dl,json,adjlist
        header=auto,yes,no weight=auto,none min_size=1 max_size=inf threshold=inf within=inf
        samples=999 cpm=false source=auto target=auto two_mode=false";
    for option in released.split_whitespace() {
        let (name, values) = option.split_once('=').unwrap();
        let mut options = Options::default();
        assert_eq!(options.get(name).ok().as_deref(), values.split(',').next());
        for value in values.split(',') {
            assert_eq!(options.set(name, value).unwrap().get(name).unwrap(), value);
        }
    }
}

/// The C tests hold the library to baseline.c, and this holds baseline.c to the releases.
#[test]
fn the_c_baseline_only_grows() {
    let first = "version last_error graph_from_edges graph_from_dense graph_from_compressed
        graph_read graph_from_bytes graph_free graph_set_names graph_set_sides
        graph_node_count graph_edge_count graph_is_directed graph_edges graph_name
        graph_notes graph_write_edges partition_read partition_write options_new
        options_free options_set options_set_number options_get options_set_progress
        option_count option_info solve solve_from solve_range score solve_bound round
        dual_bound verify status_name result_free result_modularity result_upper_bound
        result_status result_node_count result_community_count result_membership
        result_objective result_notes result_number result_history_length result_history
        result_certificate bound_free bound_upper_bound bound_status bound_node_count
        bound_rank bound_number bound_matrix bound_factor bound_dual bound_certificate
        certificate_read certificate_from_bytes certificate_free certificate_write
        certificate_byte_count certificate_bytes";
    let second = "graph_from_table options_constrain options_read_constraints options_read_fixed
        verify_with options_set_log summary profile margins significance result_findings
        result_column_length result_column";
    let baseline = include_str!("c/baseline.c");
    for (released, checksum) in [(first, 0x87fa_5bfe), (second, 0x44f8_8197)] {
        let mut declarations = flate2::CrcWriter::new(std::io::sink());
        for name in released.split_whitespace() {
            let at = baseline.find(&format!("modsdp_{name}(")).expect(name);
            let from_its_line = &baseline[baseline[..at].rfind('\n').unwrap() + 1..];
            let (declaration, _) = from_its_line.split_once(';').unwrap();
            write!(declarations, "{declaration};").unwrap();
        }
        assert_eq!(
            declarations.crc().sum(),
            checksum,
            "a declaration has changed"
        );
    }

    let words = baseline.replace("MODSDP_", "").replace("STATUS_", "");
    let words: String = words.split_whitespace().collect();
    for constants in [
        "{OK,INVALID_INPUT,INVALID_OPTION,IO_ERROR,PARSE_ERROR,OUT_OF_MEMORY,REJECTED,INTERNAL_ERROR,\
         INTERRUPTED,INFEASIBLE",
        "{NONE,OPTIMAL,CONVERGED,GAP_REACHED,TIME_LIMIT,INTERRUPTED,ITERATION_LIMIT,MEMORY_LIMIT,\
         STALLED,SCORED,VERIFIED,ABOVE_THRESHOLD,BELOW_THRESHOLD",
    ] {
        assert!(words.contains(constants), "{constants} has changed");
    }
}
