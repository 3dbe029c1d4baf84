//! What a command found, in the one shape that both the summary and the JSON are made from.

use modsdp::{Bound, Graph, Options, Score, Solution, Status, Verdict};

pub struct Report<'a> {
    pub objective: &'a str,
    pub resolution: f64,
    pub edge_count: usize,
    pub membership: &'a [u32],
    pub community_count: usize,
    pub modularity: f64,
    pub start_modularity: Option<f64>,
    /// A score has none.
    pub proved: Option<Proved>,
    /// The solver's own figures, by their names in JSON.
    pub figures: Vec<(&'static str, f64)>,
    pub seconds: f64,
    pub notes: Vec<modsdp::Note>,
    /// What a verification proved about a question.
    pub findings: &'a [String],
    /// Those that state the objective.
    pub options: &'a Options,
}

pub struct Proved {
    pub upper_bound: f64,
    pub max_communities: Option<usize>,
    pub gap: f64,
    pub optimal: bool,
    pub exact: bool,
    /// How the solve ended. A verification has none.
    pub ending: Option<Status>,
}

impl Proved {
    pub fn status(&self) -> &'static str {
        match self.ending {
            _ if self.optimal => Status::Optimal.as_str(),
            Some(status) => status.as_str(),
            None => "verified",
        }
    }
}

/// The value of a numeric option.
pub fn number(options: &Options, name: &str) -> f64 {
    let value = options.get(name).ok().and_then(|text| text.parse().ok());
    value.expect("the name is that of a numeric option")
}

impl<'a> Report<'a> {
    pub fn is_constrained(&self) -> bool {
        (self.notes.iter()).any(|note| note.kind == modsdp::NoteKind::Constraints)
    }

    pub fn note_texts(&self) -> Vec<&str> {
        self.notes.iter().map(|note| note.message.text()).collect()
    }

    /// Each node's name and flexibility, if the graph has layers.
    pub fn flexibility<'g>(
        &self,
        graph: &'g Graph,
    ) -> impl Iterator<Item = (&'g String, Option<f64>)> {
        graph.layers().into_iter().flat_map(|layers| {
            // Running out of memory here must not cost the rest of the result.
            let shares = layers
                .flexibility(self.membership, self.options)
                .unwrap_or_default();
            let known = shares
                .into_iter()
                .map(|share| (!share.is_nan()).then_some(share));
            layers.node_names().iter().zip(known)
        })
    }

    pub fn scored(score: &'a Score, options: &'a Options, seconds: f64) -> Self {
        Self {
            objective: &score.objective,
            resolution: score.resolution,
            edge_count: score.edge_count,
            membership: &score.membership,
            community_count: score.community_count,
            modularity: score.modularity,
            start_modularity: None,
            proved: None,
            figures: Vec::new(),
            notes: score.note_details.clone(),
            findings: &[],
            seconds,
            options,
        }
    }

    pub fn solved(solution: &'a Solution, options: &'a Options) -> Self {
        Self {
            start_modularity: solution.start_modularity,
            proved: Some(Proved {
                upper_bound: solution.upper_bound,
                max_communities: solution.max_communities,
                gap: solution.gap(),
                optimal: solution.status == Status::Optimal,
                exact: solution.exact,
                ending: Some(solution.status),
            }),
            figures: vec![("subproblems", solution.subproblems as f64)],
            ..Self::scored(&solution.best, options, solution.seconds)
        }
    }

    pub fn rounded(rounded: &'a Rounded, options: &'a Options) -> Self {
        Self {
            figures: rounded.figures.clone(),
            seconds: rounded.seconds,
            ..Self::solved(&rounded.solution, options)
        }
    }

    pub fn verified(
        verdict: &'a Verdict,
        graph: &Graph,
        options: &'a Options,
        seconds: f64,
    ) -> Self {
        Self {
            proved: Some(Proved {
                upper_bound: verdict.upper_bound,
                max_communities: verdict.max_communities,
                gap: verdict.gap(),
                optimal: verdict.optimal,
                exact: verdict.exact,
                ending: None,
            }),
            findings: &verdict.findings,
            objective: &verdict.objective,
            resolution: verdict.resolution,
            edge_count: verdict.edge_count,
            membership: &verdict.membership,
            community_count: verdict.community_count,
            modularity: verdict.modularity,
            start_modularity: None,
            figures: Vec::new(),
            notes: [graph.note_details(), &verdict.note_details].concat(),
            seconds,
            options,
        }
    }
}

/// A rounded relaxation, without its large matrices.
pub struct Rounded {
    pub solution: Solution,
    figures: Vec<(&'static str, f64)>,
    seconds: f64,
}

impl Rounded {
    pub fn new(bound: &Bound, solution: Solution) -> Self {
        Self {
            figures: vec![
                ("primal_value", bound.primal_value),
                ("primal_residual", bound.primal_residual),
                ("dual_residual", bound.dual_residual),
                ("rank", bound.rank() as f64),
                ("iterations", bound.iterations as f64),
                ("bound_seconds", bound.seconds),
                ("draws", solution.draws as f64),
            ],
            seconds: bound.seconds + solution.seconds,
            solution,
        }
    }
}
