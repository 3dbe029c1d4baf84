//! The options that take one of a few words.

macro_rules! choices {
    ($($(#[$about:meta])* $type:ident { $($(#[$doc:meta])* $variant:ident = $word:literal,)* })*) => {$(
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$doc])* $variant,)*
        }

        impl $type {
            pub(super) const NAMES: &[&str] = &[$($word),*];

            /// The word that [`Options::set`](crate::Options::set) takes for it.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)*
                }
            }
        }
    )*};
}

choices! {
    /// How signed modularity weighs its positive and negative parts.
    SignedWeighting {
        /// Each by its share of the total weight, after Gómez, Jensen and Arenas.
        Gomez = "gomez",
        /// The positive part in full, and the negative part by its share.
        RubinovSporns = "rubinov-sporns",
    }

    /// The random graphs that [`significance`](crate::significance) compares with.
    NullModel {
        /// `Degrees` without weights, `Totals` for a web of counts, and else `Shuffle`.
        Auto = "auto",
        /// Simple graphs with the same degrees.
        Degrees = "degrees",
        /// Those graphs, with the observed weights in a random order.
        Shuffle = "shuffle",
        /// Webs of counts with the same row and column totals, as Patefield draws them.
        Totals = "totals",
    }

    /// The relaxation that [`solve_bound`](crate::solve_bound) solves.
    Relaxation {
        /// The paper's (6), or its (8) for two communities.
        Basic = "basic",
        /// With triangle inequalities: the paper's (7).
        Triangle = "triangle",
        /// With every family of cuts.
        Cuts = "cuts",
    }

    /// The solver of a relaxation.
    Method {
        /// Chosen by the size and the relaxation.
        Auto = "auto",
        /// The interior-point method.
        Ipm = "ipm",
        /// The alternating direction method of multipliers.
        Admm = "admm",
        /// The Burer–Monteiro method, which reaches thousands of nodes.
        LowRank = "lowrank",
    }

    /// The format of a graph file.
    Format {
        /// Told from the file's name and content.
        Auto = "auto",
        /// A row for each edge.
        EdgeList = "edgelist",
        /// An adjacency matrix as text.
        Matrix = "matrix",
        /// GML.
        Gml = "gml",
        /// Pajek.
        Pajek = "pajek",
        /// METIS.
        Metis = "metis",
        /// Matrix Market.
        MatrixMarket = "mtx",
        /// GraphML.
        GraphMl = "graphml",
        /// GEXF.
        Gexf = "gexf",
        /// Cytoscape's simple interaction format.
        Sif = "sif",
        /// DIMACS, and the formats of the PACE challenges.
        Dimacs = "dimacs",
        /// UCINET's DL.
        Dl = "dl",
        /// Node-link JSON, as networkx and D3 write it.
        Json = "json",
        /// A row for each node, with its neighbours.
        AdjacencyList = "adjlist",
        /// The multilayer format of the R package multinet.
        Multinet = "mpx",
    }

    /// Whether the first row of an edge list or a matrix names the columns.
    Header {
        /// Told from the content.
        Auto = "auto",
        /// It names the columns.
        Yes = "yes",
        /// It is data.
        No = "no",
    }
}
