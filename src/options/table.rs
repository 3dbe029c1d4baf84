//! The table that feeds the Rust setters, the C ABI, the command line, the bindings and the docs.

use super::choices::{Format, Header, Method, NullModel, Relaxation, SignedWeighting};
use super::declare::options;
use super::field::{Field, UNLIMITED};
use super::part::Part;

/// The description of one option.
#[derive(Debug)]
pub struct OptionInfo {
    pub(super) name: &'static str,
    pub(super) field: Field<Options>,
    /// The calls that read it, separated by spaces.
    pub(super) used_by: &'static str,
    pub(super) help: &'static str,
}

const OBJECTIVE: &str = "solve bound score";

// name: kind = default, the calls that read it, help;
options! {
    max_communities: Integer(1, UNLIMITED) = UNLIMITED, "solve bound",
        "The most communities that a partition may have";
    communities: Integer(0, UNLIMITED - 1) = 0, "solve",
        "Choose the resolution at which the best partition has this many communities; 0 for any";
    min_size: Integer(1, UNLIMITED - 1) = 1, "solve",
        "The fewest nodes that a community may have";
    max_size: Integer(1, UNLIMITED) = UNLIMITED, "solve",
        "The most nodes that a community may have";
    time_limit: Real(0.0, f64::INFINITY) = 60.0, "solve bound round describe",
        "Seconds after which the best result so far is returned";
    gap: Real(0.0, f64::INFINITY) = 0.0, "solve",
        "Stop once (upper_bound - modularity) / |modularity| is at most this";
    threshold: Real(f64::MIN, f64::INFINITY) = f64::INFINITY, "solve",
        "Stop once the optimum is known to be below this, or at least this; inf for none";
    within: Real(0.0, f64::INFINITY) = f64::INFINITY, "margins",
        "Stop the work on a margin once it is known to be above this loss";
    samples: Integer(1, 1_000_000) = 999, "significance",
        "The number of null graphs";
    null: Choice(NullModel) = NullModel::Auto, "significance",
        "The null graphs: the same degrees, those with the weights shuffled, or a web's row and column totals";
    seed: Integer(0, UNLIMITED - 1) = 0, "solve bound round describe",
        "Seed of the random choices";
    threads: Integer(0, 1024) = 0, "solve bound round describe verify",
        "Threads to work on, of which at most 32 are used; 0 takes one for each core";
    memory_limit: Real(0.0, f64::INFINITY) = 0.0, "solve bound describe",
        "Megabytes to plan with; 0 takes half of what is available";
    cuts: Flag = true, "solve",
        "Tighten the relaxation with cuts; without them, only branching closes the gap";
    keep_certificate: Flag = true, "solve",
        "Keep the proof so that it can be saved; without it, a long search needs less memory";
    checkpoint: Real(0.0, f64::INFINITY) = f64::INFINITY, "solve",
        "Seconds after which the certificate and the partition file are written again; inf for never";
    part: Share = Part::WHOLE, "solve",
        "Work on the I-th of N shares of the open subproblems of the certificate that is resumed";

    resolution: Real(0.0, 1e6) = 1.0, OBJECTIVE,
        "Weight of the null model; higher values give smaller communities";
    simple: Flag = false, OBJECTIVE,
        "Ignore weights, directions, repeats and loops";
    ignore_loops: Flag = false, OBJECTIVE,
        "Ignore loops, such as the diagonal of a correlation matrix";
    directed: Flag = false, OBJECTIVE,
        "Use Leicht and Newman's directed modularity";
    undirected: Flag = false, OBJECTIVE,
        "Ignore directions; opposite arcs add up";
    bipartite: Flag = false, OBJECTIVE,
        "Use Barber's bipartite modularity";
    signed: Flag = false, OBJECTIVE,
        "Allow negative weights, and use signed modularity";
    signed_weighting: Choice(SignedWeighting) = SignedWeighting::Gomez, OBJECTIVE,
        "How signed modularity weighs its positive and negative parts";
    cpm: Flag = false, OBJECTIVE,
        "Use the constant Potts model, in which each pair in a community costs the resolution";
    objective_matrix: Flag = false, OBJECTIVE,
        "Take the weights as a symmetric matrix B, and maximise its sum within communities";
    coupling: Real(0.0, 1e12) = 1.0, OBJECTIVE,
        "Weight that joins a node's states in different layers; higher values give steadier communities";
    temporal: Flag = false, OBJECTIVE,
        "Couple adjacent layers only, in numeric or date order where their names have one";
    fill_layers: Flag = false, "solve bound score read",
        "Put every node in every layer, also where it has no edge";

    relaxation: Choice(Relaxation) = Relaxation::Basic, "bound",
        "The paper's (6) or (8), its (7), or all cuts";
    method: Choice(Method) = Method::Auto, "bound",
        "The solver: interior point, ADMM, low rank (Burer-Monteiro), or a choice between them";
    tolerance: Real(1e-12, 1.0) = 1e-6, "bound",
        "How far above the relaxation's value the bound may be";
    max_iterations: Integer(0, UNLIMITED) = UNLIMITED, "bound",
        "Iterations after which the best bound so far is returned";

    local_search: Flag = true, "round",
        "Improve the best draws by local search";
    min_draws: Integer(1, UNLIMITED) = 20_000, "round",
        "The paper's N0: the least number of random draws";
    draw_patience: Real(0.0, 0.999) = 0.5, "round",
        "The paper's alpha: stop when this share of all draws has passed without a gain";

    format: Choice(Format) = Format::Auto, "read",
        "The format of the graph file; auto tells it from the name and the content";
    header: Choice(Header) = Header::Auto, "read",
        "Whether the first row of an edge list or a matrix names the columns";
    source: Text = "auto", "read",
        "The column (by name or number) in which the edges start";
    target: Text = "auto", "read",
        "The column (by name or number) in which the edges end";
    two_mode: Flag = false, "solve bound score read",
        "A matrix's rows and columns, or a list's two columns, are different nodes; implies bipartite";
    weight: Text = "auto", "read",
        "The column (by name or number) or the edge attribute that holds the weights, or none";
    layer: Text = "auto", "read",
        "The column (by name or number) or the edge attribute that holds the layers; none adds them up";
    sheet: Text = "auto", "read",
        "The sheet (by name or number) of an .xlsx workbook";
}
