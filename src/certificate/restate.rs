//! A certificate in the terms of a graph and a problem, so that work can go on from it.
//!
//! Nothing here is trusted: what it gives is checked like any other certificate.

use std::sync::Arc;

use super::format::{Certificate, Proof};
use super::{rejected, statement};
use crate::error::Result;
use crate::graph::Graph;
use crate::labels::{project, singletons};
use crate::message::option;
use crate::objective::constraints::Sets;
use crate::objective::{Layering, Model, Scheme};
use crate::options::Constraints;
use crate::run::memory::{try_collect, try_filled, try_string};

impl Certificate {
    /// The same partition and proof, with the nodes in the graph's order and without a question.
    pub(crate) fn in_order_of(&self, graph: &Graph) -> Result<Self> {
        let positions = statement::match_nodes(graph, &self.names)?;
        statement::check_model(graph, &self.model, &positions)?;
        statement::count_communities(self, &self.membership)?;
        let mut nodes = try_filled(0, positions.len())?;
        (0..)
            .zip(&positions)
            .for_each(|(node, &position)| nodes[position as usize] = node);
        let model = reordered(&self.model, &positions, &nodes)?;
        let proof = match nodes == singletons(nodes.len())? {
            true => Arc::clone(&self.proof),
            false => {
                // A proof names a set of nodes that stay together by its first member.
                let sets = Sets::new(&model.constraints, nodes.len())?;
                let firsts = project(&sets.first_members, &project(&sets.numbers, &nodes)?)?;
                Arc::new(renamed(&self.proof, &firsts)?)
            }
        };
        let names = (0..nodes.len()).map(|node| try_string(&graph.name(node)));
        Ok(Self {
            names: Arc::new(names.collect::<Result<_>>()?),
            membership: project(&self.membership, &positions)?,
            question: None,
            model,
            proof,
            ..*self
        })
    }

    /// Refuses it unless it is about this problem, whose nodes are in the same order. `theirs`
    /// names where the problem comes from.
    pub(crate) fn expect_problem(
        &self,
        model: &Model,
        cap: Option<u64>,
        theirs: &str,
    ) -> Result<()> {
        let stated = settings(&self.model, self.max_communities);
        let mut pairs = stated.into_iter().zip(settings(model, cap));
        let difference = match pairs.find(|(own, other)| own != other) {
            Some((own, other)) => format!("has {own}, and {theirs} has {other}"),
            None if self.model.sides != model.sides => {
                format!("has some nodes on the other side than {theirs}")
            }
            None if self.model.layers != model.layers => {
                format!("has the layers in another order than {theirs}")
            }
            None => {
                let [own, other] = [&self.model, model].map(|model| &model.constraints);
                if in_normal_form(own, self.names.len())?
                    == in_normal_form(other, self.names.len())?
                {
                    return Ok(());
                }
                match [own, other].map(in_words) {
                    [own, other] if own == other => {
                        format!("has {own}, but on other nodes than {theirs}")
                    }
                    [own, other] => format!("has {own}, and {theirs} has {other}"),
                }
            }
        };
        Err(rejected(format!("the certificate {difference}")))
    }
}

/// Each part of a problem that names no node, in words that differ exactly where the parts do.
fn settings(model: &Model, cap: Option<u64>) -> [String; 7] {
    let named = |name| option(name).itself();
    let flag = |name, is_set| format!("{} {}", named(name), if is_set { "on" } else { "off" });
    let layers = model.layers.as_ref();
    [
        format!("the objective \"{}\"", model.name()),
        // Adding 0 turns −0 into 0.
        format!("{} {}", named("resolution"), model.resolution + 0.0),
        flag("simple", model.simple),
        flag("ignore_loops", model.ignore_loops && !model.simple),
        cap.map_or(format!("no {}", named("max_communities")), |cap| {
            format!("{} {cap}", named("max_communities"))
        }),
        flag(
            "temporal",
            layers.is_some_and(|layers| layers.scheme == Scheme::Temporal),
        ),
        format!(
            "{} {}",
            named("coupling"),
            layers.map_or(1.0, |layers| layers.strength + 0.0)
        ),
    ]
}

fn in_words(constraints: &Constraints) -> String {
    match constraints.is_empty() {
        true => "no constraints".into(),
        false => format!("the constraints \"{}\"", constraints.describe()),
    }
}

/// The constraints, whatever the order and the repeats with which they were listed.
fn in_normal_form(constraints: &Constraints, node_count: usize) -> Result<impl PartialEq> {
    let sets = Sets::new(constraints, node_count)?.numbers;
    let of_sets = |pair: &[u32; 2]| {
        let [a, b] = pair.map(|node| sets[node as usize]);
        [a.min(b), a.max(b)]
    };
    let mut apart = try_collect(constraints.apart.iter().map(of_sets))?;
    apart.sort_unstable();
    apart.dedup();
    let firsts = constraints.fixed.iter().filter_map(|group| group.first());
    let mut fixed = try_collect(firsts.map(|&node| sets[node as usize]))?;
    fixed.sort_unstable();
    Ok((
        sets,
        apart,
        fixed,
        constraints.min_size,
        constraints.max_size,
    ))
}

/// `positions` has each node's place in the model, and `nodes` goes the other way.
fn reordered(model: &Model, positions: &[u32], nodes: &[u32]) -> Result<Model> {
    let mut constraints = model.constraints.clone();
    let pairs = (constraints
        .together
        .iter_mut()
        .chain(&mut constraints.apart))
    .flatten();
    rename(pairs.chain(constraints.fixed.iter_mut().flatten()), nodes)?;
    let sides = positions
        .iter()
        .filter_map(|&position| model.sides.get(position as usize));
    let layers = model.layers.as_ref().map(|layers| -> Result<_> {
        Ok(Layering {
            of_nodes: project(&layers.of_nodes, positions)?,
            names: layers.names.clone(),
            ..*layers
        })
    });
    Ok(Model {
        sides: try_collect(sides.copied())?,
        layers: layers.transpose()?,
        constraints,
        ..*model
    })
}

fn renamed(proof: &Proof, names: &[u32]) -> Result<Proof> {
    let mut proof = proof.clone();
    let merges = proof.merges.iter_mut();
    let blocks = proof.blocks.iter_mut().flat_map(|block| &mut block.nodes);
    let paths =
        (proof.paths.iter_mut()).flat_map(|paths| &mut Arc::make_mut(&mut paths.program).nodes);
    let merges = merges.flat_map(|merge| [&mut merge.node, &mut merge.into]);
    rename(merges.chain(blocks).chain(paths), names)?;
    Ok(proof)
}

fn rename<'a>(nodes: impl Iterator<Item = &'a mut u32>, names: &[u32]) -> Result<()> {
    for node in nodes {
        let unknown = || rejected(format!("it names node {node}, of {} nodes", names.len()));
        *node = *names.get(*node as usize).ok_or_else(unknown)?;
    }
    Ok(())
}
