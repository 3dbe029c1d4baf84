//! Joins the certificates of a solve's parts into one.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::branch_and_cut::ProofTree;
use crate::certificate::format::{Block, Merge, Proof};
use crate::certificate::{
    Certificate, Meter, ShareCallback, TreeBounds, Verdict, check, check_steps, metered,
    refuse_constraints, unwatched,
};
use crate::error::{Error, ErrorKind, Result};
use crate::flow::Paths;
use crate::graph::Graph;
use crate::options::Options;
use crate::run::memory::{try_collect, try_filled};

/// Joins certificates of one problem into one that has the best of their partitions, and for each
/// subproblem the best of their proofs. Their order and any repeats do not matter, and what no
/// certificate closes stays open. They are taken one by one, so only one need be in memory.
///
/// The result is checked as by [`verify_with`](crate::verify_with), whose options it takes.
///
/// # Errors
/// [`ErrorKind::Rejected`] if a certificate is damaged, or is for another graph, objective, cap or
/// constraints than the first; any error that `certificates` yields; and an error if there is none.
pub fn merge(
    graph: &Graph,
    certificates: impl Iterator<Item = Result<Certificate>> + Send,
    options: &Options,
    progress: Option<ShareCallback<'_>>,
) -> Result<(Certificate, Verdict)> {
    refuse_constraints(options, "merge")?;
    let count = certificates.size_hint().1.unwrap_or(usize::MAX) as u64;
    metered(options, count.saturating_add(1), progress, |meter| {
        let (mut best, mut families) = (None::<Certificate>, Vec::new());
        for (number, certificate) in (1..).zip(certificates) {
            let mut take = |certificate: Certificate| {
                let certificate = certificate.in_order_of(graph)?;
                if let Some(first) = &best {
                    certificate.expect_problem(
                        &first.model,
                        first.max_communities,
                        "the first one",
                    )?;
                }
                let certificate = add(&mut families, graph, certificate, meter)?;
                if best
                    .as_ref()
                    .is_none_or(|best| certificate.modularity > best.modularity)
                {
                    best = Some(certificate);
                }
                meter.advance(1)
            };
            take(certificate?).map_err(|error| match error.kind() {
                ErrorKind::Rejected => error.reworded(|cause| {
                    format!("cannot merge certificate {number}: {cause}; leave it out")
                }),
                _ => error,
            })?;
        }
        let best = best.ok_or_else(|| Error::invalid("there is no certificate to merge"))?;
        let mut merged = None::<(Certificate, Verdict)>;
        for family in families {
            let mut certificate = with_proof(&best, family.proof()?);
            let verdict = unwatched(meter.control, |meter| check(graph, &certificate, meter))?;
            certificate.upper_bound = verdict.upper_bound;
            if merged
                .as_ref()
                .is_none_or(|(_, other)| verdict.upper_bound < other.upper_bound)
            {
                merged = Some((certificate, verdict));
            }
        }
        Ok(merged.expect("each certificate is in a family"))
    })
}

/// Checks what is new in a certificate, and adds that to its family. It returns the certificate
/// without its proof.
fn add(
    families: &mut Vec<Family>,
    graph: &Graph,
    certificate: Certificate,
    meter: &Meter,
) -> Result<Certificate> {
    let node_count = certificate.names.len();
    let place = families
        .iter()
        .position(|family| family.admits(&certificate.proof));
    let place = match place {
        Some(place) => place,
        None => {
            families.push(Family::of(&certificate.proof, node_count)?);
            families.len() - 1
        }
    };
    let news = with_proof(&certificate, families[place].news(&certificate.proof)?);
    let (verdict, bounds) = unwatched(meter.control, |meter| check_steps(graph, &news, meter))?;
    families[place].graft(&news.proof, bounds)?;
    Ok(Certificate {
        modularity: verdict.modularity,
        ..with_proof(&certificate, Proof::default())
    })
}

/// The certificate with another proof, and no claim on what that gives.
fn with_proof(certificate: &Certificate, proof: Proof) -> Certificate {
    Certificate {
        upper_bound: f64::MAX,
        proof: Arc::new(proof),
        ..certificate.clone()
    }
}

/// Proofs that can be joined: they have the same merges, and blocks that are equal or disjoint.
/// A flow can be joined with nothing.
struct Family {
    merges: Vec<Merge>,
    paths: Option<Paths>,
    /// The checker has seen the flow.
    is_checked: bool,
    /// By each block's nodes.
    trees: BTreeMap<Vec<u32>, ProofTree>,
    is_in_block: Vec<bool>,
}

impl Family {
    fn of(proof: &Proof, node_count: usize) -> Result<Self> {
        Ok(Self {
            merges: try_collect(proof.merges.iter().copied())?,
            paths: proof.paths.clone(),
            is_checked: false,
            trees: BTreeMap::new(),
            is_in_block: try_filled(false, node_count)?,
        })
    }

    fn admits(&self, proof: &Proof) -> bool {
        let is_free = |&node: &u32| self.is_in_block.get(node as usize) == Some(&false);
        let fits = |block: &Block| {
            self.trees.contains_key(&block.nodes) || block.nodes.iter().all(is_free)
        };
        self.paths == proof.paths && self.merges == proof.merges && proof.blocks.iter().all(fits)
    }

    /// The proof without the subtrees and the flow that the family has.
    fn news(&self, proof: &Proof) -> Result<Proof> {
        let mut news = proof.clone();
        news.paths
            .take_if(|_| self.is_checked && news.blocks.is_empty());
        for block in &mut news.blocks {
            if let Some(known) = self.trees.get(&block.nodes)
                && let Some(mut tree) = ProofTree::of(&block.steps, std::iter::empty())?
            {
                tree.cut_off(known)?;
                block.steps = tree.steps()?;
            }
        }
        Ok(news)
    }

    /// The proof is one that the checker has accepted, with these bounds.
    fn graft(&mut self, proof: &Proof, bounds: TreeBounds) -> Result<()> {
        self.is_checked = true;
        for (block, bounds) in proof.blocks.iter().zip(bounds) {
            let tree =
                ProofTree::of(&block.steps, bounds.into_iter())?.expect("the tree is complete");
            match self.trees.get_mut(&block.nodes) {
                Some(known) => known.graft(&tree)?,
                None => {
                    (block.nodes.iter()).for_each(|&node| self.is_in_block[node as usize] = true);
                    self.trees.insert(block.nodes.clone(), tree);
                }
            }
        }
        Ok(())
    }

    fn proof(self) -> Result<Proof> {
        let blocks = self.trees.into_iter().map(|(nodes, tree)| {
            let steps = tree.preorder()?;
            Ok(Block { nodes, steps })
        });
        Ok(Proof {
            blocks: blocks.collect::<Result<_>>()?,
            merges: self.merges,
            paths: self.paths,
        })
    }
}
