//! The user's constraints on a graph: the sets that they join, and the conflicts that are plain.

use std::collections::VecDeque;

use super::limits::{Limits, Sizes};
use crate::error::{Error, ErrorKind, Result};
use crate::graph::Graph;
use crate::message::option;
use crate::options::{Constraints, UNLIMITED};
use crate::run::memory::{try_collect, try_filled};

/// A message names at most this many nodes.
const MOST_NAMES: usize = 12;

/// The sets of nodes that stay together.
#[derive(Clone, Debug)]
pub(crate) struct Sets {
    /// Each node's set. They are numbered in the order of their first members.
    pub numbers: Vec<u32>,
    pub first_members: Vec<u32>,
    /// The pairs, from both ends, in rising order.
    links: Vec<[u32; 2]>,
}

impl Sets {
    pub fn new(constraints: &Constraints, node_count: usize) -> Result<Self> {
        let pairs = joined_pairs(constraints);
        let mut sets = Self {
            numbers: try_filled(0, node_count)?,
            first_members: Vec::new(),
            links: try_collect(pairs.flat_map(|[i, j]| [[i, j], [j, i]]))?,
        };
        sets.links.sort_unstable();
        let mut parents = try_filled(None, node_count)?;
        for first in 0..node_count as u32 {
            if parents[first as usize].is_none() {
                for member in sets.explore(first, &mut parents)? {
                    sets.numbers[member as usize] = sets.first_members.len() as u32;
                }
                sets.first_members.try_reserve(1)?;
                sets.first_members.push(first);
            }
        }
        Ok(sets)
    }

    /// Whether the partition keeps each set together.
    pub fn are_kept_by(&self, labels: &[u32]) -> bool {
        (self.links.iter()).all(|&[i, j]| labels[i as usize] == labels[j as usize])
    }

    /// Whether a node is in a set with others.
    pub fn has_company(&self, node: usize) -> bool {
        self.links
            .binary_search_by_key(&(node as u32), |link| link[0])
            .is_ok()
    }

    /// The members of a node's set, by breadth-first search. Each gets the one before it as its
    /// parent, and the node itself is its own.
    fn explore(&self, root: u32, parents: &mut [Option<u32>]) -> Result<Vec<u32>> {
        parents[root as usize] = Some(root);
        let (mut members, mut waiting) = (Vec::new(), VecDeque::from([root]));
        while let Some(node) = waiting.pop_front() {
            members.try_reserve(1)?;
            members.push(node);
            let links = self.links[self.links.partition_point(|link| link[0] < node)..].iter();
            for &[_, other] in links.take_while(|link| link[0] == node) {
                if parents[other as usize].is_none() {
                    parents[other as usize] = Some(node);
                    waiting.try_reserve(1)?;
                    waiting.push_back(other);
                }
            }
        }
        Ok(members)
    }

    /// A shortest chain of pairs between two members of one set.
    fn chain(&self, from: u32, to: u32) -> Result<Vec<u32>> {
        let mut parents = try_filled(None, self.numbers.len())?;
        self.explore(to, &mut parents)?;
        let next = |&node: &u32| parents[node as usize].filter(|_| node != to);
        try_collect(std::iter::successors(Some(from), next))
    }
}

/// The pairs that are together, and each fixed node with the first of its group.
fn joined_pairs(constraints: &Constraints) -> impl Iterator<Item = [u32; 2]> + '_ {
    let groups = constraints.fixed.iter();
    let stars = groups.flat_map(|group| group.iter().map(|&node| [group[0], node]));
    constraints.together.iter().copied().chain(stars)
}

/// Fails if a constraint names a node that the graph lacks.
pub(super) fn check_nodes(graph: &Graph, constraints: &Constraints) -> Result<()> {
    let pairs = constraints.together.iter().chain(&constraints.apart);
    let mut named = pairs.flatten().chain(constraints.fixed.iter().flatten());
    match named.find(|&&node| node as usize >= graph.node_count()) {
        None => Ok(()),
        Some(node) => Err(Error::invalid(format!(
            "a constraint names node {node}, but the graph has {} nodes, numbered from 0",
            graph.node_count()
        ))),
    }
}

/// The limits on the graph's own nodes, which hold once the sets are contracted. `implied` are
/// further pairs that are apart.
pub(super) fn limits(
    constraints: &Constraints,
    node_count: usize,
    implied: &[[u32; 2]],
) -> Result<Limits> {
    let mut fixed = try_filled(false, node_count)?;
    (constraints.fixed.iter()).for_each(|group| fixed[group[0] as usize] = true);
    let mut limits = Limits::new(fixed, constraints.apart.iter().chain(implied).copied())?;
    if (constraints.min_size, constraints.max_size) != (1, UNLIMITED) {
        limits.communities = Some(Sizes {
            least: constraints.min_size.min(u32::MAX.into()) as u32,
            most: constraints.max_size.min(node_count as u64) as u32,
            cap: (node_count as u64 / constraints.min_size) as usize,
        });
    }
    Ok(limits)
}

/// Fails on the conflicts that need no search. `cap` is at most the number of nodes.
pub(crate) fn refuse_plain_conflicts(
    graph: &Graph,
    constraints: &Constraints,
    sets: &Sets,
    cap: usize,
) -> Result<()> {
    let set = |node: u32| sets.numbers[node as usize] as usize;
    // The demand is worded for two nodes, and for one node that is named twice.
    let joined = |i: u32, j: u32, [demand, of_one]: [&str; 2]| -> Result<()> {
        let pair = names(graph, &[i, j]);
        Err(infeasible(match &sets.chain(i, j)?[1..] {
            [] => format!("{} {of_one}", names(graph, &[i])),
            [_] => format!("{pair} {demand}, but also together"),
            [between @ .., _] => format!(
                "{pair} {demand}, but stay together through {}",
                names(graph, between)
            ),
        }))
    };
    if let Some(&[i, j]) = (constraints.apart.iter()).find(|&&[i, j]| set(i) == set(j)) {
        return joined(i, j, ["must be apart", "must be apart from itself"]);
    }
    let mut fixed = try_filled(None, sets.first_members.len())?;
    for group in &constraints.fixed {
        if let Some(other) = fixed[set(group[0])].replace(group[0]) {
            return joined(
                other,
                group[0],
                [
                    "are fixed in different communities",
                    "is fixed in two communities",
                ],
            );
        }
    }
    let mut sizes = try_filled(0, sets.first_members.len())?;
    (sets.numbers.iter()).for_each(|&number| sizes[number as usize] += 1);
    let (least, most) = (constraints.min_size, constraints.max_size);
    if least > most {
        return Err(infeasible(format!(
            "{} is {least}, and {} is only {most}",
            option("min_size").itself(),
            option("max_size").itself()
        )));
    }
    if let Some(large) = sizes.iter().position(|&size| size > most) {
        let members = (0..graph.node_count() as u32).filter(|&node| set(node) == large);
        return Err(infeasible(format!(
            "the {} nodes {} stay together, and {} is {most}",
            sizes[large],
            names(graph, &try_collect(members)?),
            option("max_size").itself()
        )));
    }
    let node_count = graph.node_count() as u64;
    if node_count.div_ceil(most) > (node_count / least).min(cap as u64) {
        let communities = constraints.describe_communities(cap, graph.node_count());
        return Err(infeasible(format!(
            "{node_count} nodes do not split into {communities}"
        )));
    }
    Ok(())
}

/// Fails unless a partition meets the constraints, and names one that it breaks.
pub(crate) fn expect_met(
    graph: &Graph,
    constraints: &Constraints,
    labels: &[u32],
    what: &str,
) -> Result<()> {
    if constraints.is_empty() {
        return Ok(());
    }
    let label = |node: u32| labels[node as usize];
    let broken = |nodes: &[u32], fault: &str| {
        let names = names(graph, nodes);
        Err(Error::invalid(format!(
            "{what} breaks a constraint: {names} {fault}"
        )))
    };
    if let Some(pair) = joined_pairs(constraints).find(|&[i, j]| label(i) != label(j)) {
        return broken(&pair, "must be together");
    }
    let mut firsts = try_collect(constraints.fixed.iter().map(|group| group[0]))?;
    firsts.sort_unstable_by_key(|&node| label(node));
    let neighbours = firsts.windows(2).map(|pair| [pair[0], pair[1]]);
    let mut apart = constraints.apart.iter().copied().chain(neighbours);
    if let Some(pair) = apart.find(|&[i, j]| label(i) == label(j)) {
        return broken(&pair, "must be apart");
    }
    let mut nodes = try_collect(0..labels.len() as u32)?;
    nodes.sort_unstable_by_key(|&node| (label(node), node));
    let allowed = constraints.min_size..=constraints.max_size;
    let mut communities = nodes.chunk_by(|&i, &j| label(i) == label(j));
    match communities.find(|members| !allowed.contains(&(members.len() as u64))) {
        None => Ok(()),
        Some(members) => broken(
            &members[..1],
            &format!("is in a community of size {}", members.len()),
        ),
    }
}

pub(crate) fn infeasible(cause: impl AsRef<str>) -> Error {
    let message = format!("no partition meets the constraints: {}", cause.as_ref());
    Error::new(ErrorKind::Infeasible, message)
}

/// Such as `"a", "b" and "c"`.
pub(crate) fn names(graph: &Graph, nodes: &[u32]) -> String {
    let shown = nodes.iter().take(MOST_NAMES);
    let mut names: Vec<_> = shown
        .map(|&node| format!("\"{}\"", graph.name(node as usize)))
        .collect();
    if nodes.len() > MOST_NAMES {
        names.push(format!("{} more", nodes.len() - MOST_NAMES));
    }
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}
