//! One level of the multilevel search: B on nodes that may stand for groups of finer ones.

use super::null_totals::Pull;
use super::penalties::Penalties;
use super::worker::Tally;
use crate::error::Result;
use crate::labels::Members;
use crate::objective::{Form, NullModel, Sum, accurate_sum};
use crate::run::memory::try_collect;

/// A gain below this share of B's size may be a rounding error, and following it could cycle.
const RELATIVE_TOLERANCE: f64 = 1e-13;

/// A breach of a constraint costs this many times B's size, which no partition's value exceeds.
const BREACH_FACTOR: f64 = 4.0;

/// The states that a term couples get links to the states so many places before and after them.
const HINT_DISTANCES: [usize; 3] = [1, 5, 23];

/// A [`Form`] laid out for moving nodes, which contracts in linear time.
pub(super) struct Level {
    offsets: Vec<usize>,
    neighbours: Vec<u32>,
    weights: Vec<f64>,
    pub null: NullModel,
    /// Whether nodes with no link between them can gain by sharing a community.
    pub attracts: bool,
    /// What the sparse part gives to every partition.
    constant: f64,
    /// The least gain that counts.
    pub tolerance: f64,
    /// Links of this weight keep their nodes apart.
    apart_weight: f64,
    pub penalties: Option<Penalties>,
}

impl Level {
    pub fn new(form: &Form) -> Result<Self> {
        let node_count = form.node_count();
        let (mass, limits) = (form.mass(), form.limits.as_ref());
        let breach = if mass > 0.0 {
            BREACH_FACTOR * mass
        } else {
            1.0
        };
        let pair_count = limits.map_or(0, |limits| limits.pairs().count());
        let mut level = Self {
            offsets: Vec::new(),
            neighbours: Vec::new(),
            weights: Vec::new(),
            null: NullModel::new(node_count, form.terms())?,
            attracts: (form.terms().iter()).any(|term| term.coefficient > 0.0 && !term.couples),
            constant: accurate_sum(form.loops.iter().copied()),
            tolerance: RELATIVE_TOLERANCE * if limits.is_some() { breach } else { mass },
            apart_weight: -breach / 2.0,
            penalties: limits.map_or(Ok(None), |limits| Penalties::new(limits, breach))?,
        };
        let hints = hints(form)?;
        level.reserve(form.entry_count() + 2 * pair_count + hints.len())?;
        let mut hints = hints.into_iter().peekable();
        for node in 0..node_count {
            for (other, weight) in form.row(node) {
                level.link(other as u32, weight);
            }
            for other in limits
                .into_iter()
                .flat_map(|limits| limits.apart_from(node))
            {
                level.link(other as u32, level.apart_weight);
            }
            while let Some([_, other]) = hints.next_if(|hint| hint[0] as usize == node) {
                level.link(other, 0.0);
            }
            level.end_row();
        }
        Ok(level)
    }

    pub fn node_count(&self) -> usize {
        self.null.node_count()
    }

    /// The number of links, each counted from both ends.
    pub fn link_count(&self) -> usize {
        self.neighbours.len()
    }

    /// The mean size of a link's weight.
    pub fn mean_weight(&self) -> f64 {
        let ordinary = self
            .weights
            .iter()
            .filter(|&&weight| weight > self.apart_weight / 2.0);
        let total: f64 = ordinary.clone().map(|weight| weight.abs()).sum();
        total / ordinary.count().max(1) as f64
    }

    pub fn is_constrained(&self) -> bool {
        let is_apart = |&weight: &f64| weight <= self.apart_weight / 2.0;
        self.penalties.is_some() || self.weights.iter().any(is_apart)
    }

    pub fn limits_sizes(&self) -> bool {
        self.penalties.as_ref().is_some_and(Penalties::limit_sizes)
    }

    pub fn set_size_penalty(&mut self, per_node: f64) {
        if let Some(penalties) = &mut self.penalties {
            penalties.per_node = per_node.min(penalties.full);
        }
    }

    /// The work of one sweep over all nodes.
    pub fn size(&self) -> u64 {
        (self.node_count() + self.link_count()) as u64
    }

    pub fn neighbours(&self, node: usize) -> &[u32] {
        &self.neighbours[self.offsets[node]..self.offsets[node + 1]]
    }

    pub fn row(&self, node: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let weights = &self.weights[self.offsets[node]..self.offsets[node + 1]];
        let neighbours = self.neighbours(node).iter().map(|&other| other as usize);
        neighbours.zip(weights.iter().copied())
    }

    /// ⟨B, Z⟩, less the penalties.
    pub fn value(&self, labels: &[u32]) -> Result<f64> {
        let label_count = labels.iter().max().map_or(0, |&label| label as usize + 1);
        let mut value = Sum::default();
        value.add(self.constant);
        for (node, &label) in labels.iter().enumerate() {
            let inner = |(other, weight)| if labels[other] == label { weight } else { 0.0 };
            value.add(self.row(node).map(inner).sum());
        }
        let totals = self.null.contract(labels, label_count)?;
        (0..label_count).for_each(|label| value.add(Pull::new(&totals, label).on_itself()));
        if let Some(penalties) = &self.penalties {
            let loads = penalties.contract(labels, label_count)?.loads;
            (loads.into_iter()).for_each(|load| value.add(-penalties.of(load)));
        }
        Ok(value.value())
    }

    /// The level with each group as one node. A partition keeps its value.
    pub fn contract(&self, groups: &[u32], group_count: usize, tally: &mut Tally) -> Result<Self> {
        let members = Members::new(groups, group_count)?;
        let mut coarse = Self {
            offsets: Vec::new(),
            neighbours: Vec::new(),
            weights: Vec::new(),
            null: self.null.contract_with::<f64>(groups, group_count)?,
            penalties: (self.penalties.as_ref())
                .map(|own| own.contract(groups, group_count))
                .transpose()?,
            ..*self
        };
        coarse.reserve(
            self.link_count()
                .min(group_count.saturating_mul(group_count)),
        )?;
        for group in 0..group_count {
            for &node in members.of(group) {
                let row = self.row(node as usize);
                tally.extend(row.map(|(other, weight)| (groups[other], weight)));
            }
            for (other, weight) in tally.entries() {
                if other as usize == group {
                    coarse.constant += weight;
                } else {
                    coarse.link(other, weight);
                }
            }
            tally.clear();
            coarse.end_row();
        }
        Ok(coarse)
    }

    fn reserve(&mut self, entry_count: usize) -> Result<()> {
        self.offsets.try_reserve_exact(self.node_count() + 1)?;
        self.neighbours.try_reserve_exact(entry_count)?;
        self.weights.try_reserve_exact(entry_count)?;
        self.offsets.push(0);
        Ok(())
    }

    fn link(&mut self, other: u32, weight: f64) {
        self.neighbours.push(other);
        self.weights.push(weight);
    }

    fn end_row(&mut self) {
        self.offsets.push(self.neighbours.len());
    }
}

/// Links of weight 0, from both ends and in rising order. They show a state some of the communities
/// that a coupling term draws it to, since moves look along links.
fn hints(form: &Form) -> Result<Vec<[u32; 2]>> {
    let couplings = form.terms().iter().filter(|term| term.couples);
    let pairs = couplings.flat_map(|term| {
        let states = term.members().map(|member| member.0 as u32);
        (HINT_DISTANCES.into_iter())
            .flat_map(move |far| states.clone().zip(states.clone().skip(far)))
    });
    let mut hints = try_collect(pairs.flat_map(|(i, j)| [[i, j], [j, i]]))?;
    hints.sort_unstable();
    Ok(hints)
}
