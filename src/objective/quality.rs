//! The quality functions, and the one list of the options that exclude each other.

use crate::error::{Error, ErrorKind, Result};
use crate::message::option;
use crate::options::Options;

/// The function of a partition that is maximised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quality {
    Modularity(Kind, Signs),
    /// The constant Potts model.
    Potts {
        directed: bool,
    },
    /// The weights are the entries of B.
    Matrix,
}

/// How edges get their directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Undirected,
    Directed,
    Bipartite,
}

/// How a modularity weighs negative edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Signs {
    Unsigned,
    Gomez,
    RubinovSporns,
}

impl Quality {
    /// What the options ask for. `has_arcs` makes it directed where they leave that open.
    pub fn choose(options: &Options, has_arcs: bool) -> Result<Self> {
        refuse_conflicts(options)?;
        let directed = options.directed || (has_arcs && !options.undirected && !options.simple);
        let kind = match (options.is_bipartite(), directed) {
            (true, _) => Kind::Bipartite,
            (false, true) => Kind::Directed,
            (false, false) => Kind::Undirected,
        };
        let signs = match (options.signed, options.signed_weighting) {
            (_, "rubinov-sporns") => Signs::RubinovSporns,
            (true, _) => Signs::Gomez,
            (false, _) => Signs::Unsigned,
        };
        Ok(match (options.objective_matrix, options.cpm) {
            (true, _) => Self::Matrix,
            (false, true) => Self::Potts { directed },
            (false, false) => Self::Modularity(kind, signs),
        })
    }

    pub fn kind(self) -> Kind {
        match self {
            Self::Modularity(kind, _) => kind,
            Self::Potts { directed: true } => Kind::Directed,
            Self::Potts { directed: false } | Self::Matrix => Kind::Undirected,
        }
    }

    pub fn signs(self) -> Signs {
        match self {
            Self::Modularity(_, signs) => signs,
            Self::Potts { .. } | Self::Matrix => Signs::Unsigned,
        }
    }

    pub fn is_potts(self) -> bool {
        matches!(self, Self::Potts { .. })
    }

    pub fn allows_negative_weights(self) -> bool {
        !matches!(self, Self::Modularity(_, Signs::Unsigned))
    }

    /// The name that results carry, such as `"signed directed"`.
    pub fn name(self) -> String {
        let kind = match self.kind() {
            Kind::Undirected => "undirected",
            Kind::Directed => "directed",
            Kind::Bipartite => "bipartite",
        };
        match self {
            Self::Modularity(_, Signs::Unsigned) => kind.into(),
            Self::Modularity(_, Signs::Gomez) => format!("signed {kind}"),
            Self::Modularity(_, Signs::RubinovSporns) => format!("signed {kind} (rubinov-sporns)"),
            Self::Potts { directed: false } => "cpm".into(),
            Self::Potts { directed: true } => "directed cpm".into(),
            Self::Matrix => "matrix".into(),
        }
    }
}

fn refuse_conflicts(options: &Options) -> Result<()> {
    let matrix = options.objective_matrix;
    #[rustfmt::skip]
    let conflicts = [
        (options.directed && options.undirected, "directed", "undirected"),
        (options.directed && options.simple, "directed", "simple"),
        (options.directed && options.is_bipartite(), "directed", "bipartite"),
        (matrix && options.directed, "objective_matrix", "directed"),
        (matrix && options.is_bipartite(), "objective_matrix", "bipartite"),
        (options.cpm && matrix, "cpm", "objective_matrix"),
        (options.cpm && options.is_bipartite(), "cpm", "bipartite"),
        (options.cpm && options.signed_weighting != "gomez", "cpm", "signed_weighting"),
        (matrix && options.simple, "objective_matrix", "simple"),
        (matrix && options.resolution != 1.0, "objective_matrix", "resolution"),
        (matrix && options.signed_weighting != "gomez", "objective_matrix", "signed_weighting"),
    ];
    match conflicts.iter().find(|conflict| conflict.0) {
        None => Ok(()),
        Some((_, one, other)) => Err(Error::new(
            ErrorKind::InvalidOption,
            format!(
                "options {} and {} exclude each other",
                option(one).itself().bare(),
                option(other).itself().bare()
            ),
        )),
    }
}
