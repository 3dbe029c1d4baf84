//! What a certificate holds.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::factor_column::FactorColumn;
use super::strict::{not_null, object, objects};
use crate::flow::Paths;
use crate::objective::Model;

/// A proof of an upper bound, with the partition that it is compared to.
#[derive(Clone, Debug)]
pub struct Certificate {
    pub(crate) model: Model,
    pub(crate) max_communities: Option<u64>,
    /// The nodes' names. Everything else refers to nodes by their position here.
    pub(crate) names: Arc<Vec<String>>,
    pub(crate) membership: Vec<u32>,
    pub(crate) modularity: f64,
    pub(crate) upper_bound: f64,
    pub(crate) proof: Arc<Proof>,
    pub(crate) question: Option<Arc<Question>>,
}

/// Safe merges, then a tree for each of some disjoint blocks of the nodes that are left, or paths.
#[derive(Clone, Debug, Default)]
pub(crate) struct Proof {
    pub merges: Vec<Merge>,
    pub blocks: Vec<Block>,
    pub paths: Option<Paths>,
}

/// `node` is absorbed by `into`, since one of the two can always join the other at no loss.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Merge {
    pub node: u32,
    pub into: u32,
    /// The weights α and β of the two moves: `node` to `into`'s community, and the reverse.
    pub weights: [u32; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub nodes: Vec<u32>,
    /// The tree, in preorder.
    pub steps: Vec<Step>,
}

/// One subproblem. Its rows are groups of the block's nodes, in the order of their first members.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Step {
    pub dual: Option<Arc<Dual>>,
    pub next: Next,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Next {
    #[default]
    Leaf,
    /// Two subtrees follow: the pair together, then the pair apart.
    Branch([u32; 2]),
    /// One subtree follows, with all these pairs decided. Reduced costs bound the other cases.
    Fix {
        together: Vec<[u32; 2]>,
        apart: Vec<[u32; 2]>,
    },
}

/// Integer vectors b with multipliers λ.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Dual {
    /// Cut k has λ = `multipliers[k]` · 2^`cut_exponent`.
    pub cut_exponent: i32,
    pub multipliers: Vec<u64>,
    /// Cut k has the entries `cut_entries[cut_ends[k - 1]..cut_ends[k]]`, as (row, coefficient).
    pub cut_ends: Vec<u32>,
    pub cut_entries: Vec<(u32, i32)>,
    /// Every column of the factor has λ = 2^`factor_exponent`.
    pub factor_exponent: i32,
    /// Dense vectors. One that is shorter than the number of rows has lost its leading zeros.
    pub factor: Vec<FactorColumn>,
    pub sizes: Option<SizeDual>,
}

/// The multipliers that rest on the limits on size, in units of 2^`exponent`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SizeDual {
    pub exponent: i32,
    /// None, or one for each row. A positive one is on the greatest size of the row's community,
    /// and a negative one on the least.
    pub multipliers: Vec<i64>,
    /// Capacity cuts, each a multiplier and its (row, coefficient) entries.
    pub cuts: Vec<(u64, Vec<(u32, i32)>)>,
}

impl Proof {
    /// The same proof for B times 2^`exponent`.
    pub fn scaled(mut self, exponent: i32) -> Self {
        let steps = self.blocks.iter_mut().flat_map(|block| &mut block.steps);
        let duals = steps.filter_map(|step| step.dual.as_mut());
        for dual in duals.filter(|_| exponent != 0).map(Arc::make_mut) {
            dual.cut_exponent += exponent;
            dual.factor_exponent += exponent;
            if let Some(sizes) = &mut dual.sizes {
                sizes.exponent += exponent;
            }
        }
        if let Some(paths) = &mut self.paths {
            paths.exponent += exponent;
        }
        self
    }
}

impl Next {
    /// The number of subtrees that follow.
    pub fn child_count(&self) -> usize {
        match self {
            Self::Leaf => 0,
            Self::Fix { .. } => 1,
            Self::Branch(_) => 2,
        }
    }
}

impl Dual {
    /// Each cut's multiplier and entries.
    pub fn cuts(&self) -> impl Iterator<Item = (u64, &[(u32, i32)])> {
        let starts = std::iter::once(&0).chain(&self.cut_ends);
        let ranges = starts.zip(&self.cut_ends);
        let entries = ranges.map(|(&start, &end)| &self.cut_entries[start as usize..end as usize]);
        self.multipliers.iter().copied().zip(entries)
    }
}

/// What a certificate says about a question beyond its own partition and bound, as in its file.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Question {
    #[serde(deserialize_with = "object")]
    Profile(ProfileClaim),
    #[serde(deserialize_with = "objects")]
    Margins(Vec<MarginClaim>),
    #[serde(deserialize_with = "object")]
    Significance(SignificanceClaim),
}

/// The range starts with the certificate's own resolution, partition and proof.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ProfileClaim {
    /// Nowhere in the range does a partition beat its piece by more.
    pub shortfall: f64,
    /// The pieces after the first.
    pub memberships: Vec<Vec<u32>>,
    /// By rising resolution. The last one ends the range.
    #[serde(deserialize_with = "objects")]
    pub points: Vec<Point>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Point {
    /// A numerator and a denominator.
    pub resolution: [f64; 2],
    pub proof: Nested,
}

/// What the best partition loses that decides a pair otherwise than the certificate's does.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct MarginClaim {
    pub pair: [u32; 2],
    pub lower: f64,
    pub upper: f64,
    /// Each is a node and its new community. With none, the pair's communities are joined.
    pub moves: Vec<[u32; 2]>,
    /// Without one, the certificate's own bound serves.
    #[serde(default, deserialize_with = "not_null")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Nested>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SignificanceClaim {
    pub samples: u32,
    /// What the null graphs share with the observed one. Without it, the degrees.
    #[serde(default, deserialize_with = "not_null")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub null: Option<String>,
    /// The seed of the draws. No check rests on it.
    #[serde(default, deserialize_with = "not_null")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// Those of the null graphs that have no partition as good as the certificate's.
    #[serde(deserialize_with = "objects")]
    pub below: Vec<NullGraph>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct NullGraph {
    pub edges: Vec<[u32; 2]>,
    /// One for each edge. Without them, each has the weight 1.
    #[serde(default, deserialize_with = "not_null")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weights: Option<Vec<f64>>,
    pub proof: Nested,
}

/// A proof that is an object of its own in the file.
#[derive(Clone, Debug)]
pub(crate) struct Nested(pub Arc<Proof>);

impl Question {
    pub(super) fn proofs(&self) -> Vec<&Proof> {
        let nested: Vec<&Nested> = match self {
            Self::Profile(claim) => claim.points.iter().map(|point| &point.proof).collect(),
            Self::Margins(claims) => claims.iter().flat_map(|claim| &claim.proof).collect(),
            Self::Significance(claim) => claim.below.iter().map(|null| &null.proof).collect(),
        };
        nested.into_iter().map(|proof| &*proof.0).collect()
    }
}
