//! The option that an unknown name probably means.

/// What igraph, leidenalg, networkx, scikit-learn and MIP solvers call our options.
const PEERS_NAMES: &[(&str, &str)] = &[
    ("weights", "weight"),
    ("resolution_parameter", "resolution"),
    ("gamma", "resolution"),
    ("random_state", "seed"),
    ("random_seed", "seed"),
    ("n_jobs", "threads"),
    ("timeout", "time_limit"),
    ("n_iterations", "time_limit"),
    ("max_time", "time_limit"),
    ("mip_gap", "gap"),
    ("best_n", "max_communities"),
    ("n_clusters", "communities"),
    ("max_comm_size", "max_size"),
    ("max_iter", "max_iterations"),
    ("tol", "tolerance"),
];

/// The Jaro similarity from which a name counts as misspelt.
const LEAST_SIMILARITY: f64 = 0.8;

pub(super) fn nearest<'a>(unknown: &str, names: &[&'a str]) -> Option<&'a str> {
    let unknown = unknown.to_lowercase().replace(['-', '.'], "_");
    let peers = PEERS_NAMES.iter().find(|(theirs, _)| *theirs == unknown);
    if let Some((_, ours)) = peers {
        return names.iter().copied().find(|name| name == ours);
    }
    let scored = names
        .iter()
        .map(|&name| (strsim::jaro(&unknown, name), name));
    let (similarity, name) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (similarity >= LEAST_SIMILARITY).then_some(name)
}
