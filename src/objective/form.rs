//! The matrix B, as sparse plus low rank.

use super::limits::Limits;
use super::null_model::{NullModel, NullTerm};
use super::sum::{Sum, accurate_sum};
use crate::error::Result;
use crate::labels::renumbered;
use crate::run::memory::{try_collect, try_filled};

/// A symmetric matrix B: a sparse part plus any number of null terms, each on its own nodes. Only
/// the negative edges of a signed graph, and couplings, give a term a positive coefficient.
#[derive(Clone, Debug)]
pub(crate) struct Form {
    offsets: Vec<usize>,
    neighbours: Vec<u32>,
    values: Vec<f64>,
    /// The diagonal of the sparse part.
    pub loops: Vec<f64>,
    terms: Vec<NullTerm>,
    null: NullModel,
    /// What a partition of its nodes must meet, besides the cap.
    pub limits: Option<Limits>,
    /// Ways to group the nodes that a search should also move them in: for state nodes, by node and
    /// by layer.
    pub groupings: Vec<Vec<u32>>,
}

impl Form {
    /// An entry (i, j, value) adds the value at (i, j) and, off the diagonal, at (j, i).
    pub fn from_entries(
        node_count: usize,
        entries: impl Iterator<Item = (u32, u32, f64)>,
        terms: Vec<NullTerm>,
    ) -> Result<Self> {
        let mut entries = try_collect(entries.map(|(i, j, value)| (i.min(j), i.max(j), value)))?;
        let place = |entry: &(u32, u32, f64)| u64::from(entry.0) << 32 | u64::from(entry.1);
        entries.sort_unstable_by_key(place);
        for run in entries
            .chunk_by_mut(|a, b| place(a) == place(b))
            .filter(|run| run.len() > 1)
        {
            run[0].2 = accurate_sum(run.iter().map(|entry| entry.2));
        }
        entries.dedup_by_key(|entry| place(entry));

        let mut loops = try_filled(0.0, node_count)?;
        let mut offsets = try_filled(0, node_count + 1)?;
        entries.retain(|&(i, j, value)| {
            if i == j {
                loops[i as usize] = value;
            }
            i != j && value != 0.0
        });
        for &(i, j, _) in &entries {
            offsets[i as usize + 1] += 1;
            offsets[j as usize + 1] += 1;
        }
        for node in 0..node_count {
            offsets[node + 1] += offsets[node];
        }
        let mut next = try_collect(offsets.iter().copied())?;
        let mut neighbours = try_filled(0, 2 * entries.len())?;
        let mut values = try_filled(0.0, 2 * entries.len())?;
        for &(i, j, value) in &entries {
            for (from, to) in [(i as usize, j), (j as usize, i)] {
                neighbours[next[from]] = to;
                values[next[from]] = value;
                next[from] += 1;
            }
        }
        Ok(Self {
            offsets,
            neighbours,
            values,
            loops,
            null: NullModel::new(node_count, &terms)?,
            terms,
            limits: None,
            groupings: Vec::new(),
        })
    }

    pub fn node_count(&self) -> usize {
        self.loops.len()
    }

    /// The null terms one by one. Unless the form is restricted, the first ones are those of each
    /// layer's positive edges, in the layers' order.
    pub fn terms(&self) -> &[NullTerm] {
        &self.terms
    }

    /// Each node's layer, if there are several. A contracted node has that of one of its states.
    pub fn layers(&self) -> Option<&[u32]> {
        self.groupings.last().map(Vec::as_slice)
    }

    /// The null terms by node.
    pub fn null(&self) -> &NullModel {
        &self.null
    }

    /// B at resolution 0.
    pub fn at_resolution_zero(&self) -> Result<Self> {
        let terms = try_collect(self.terms.iter().filter(|term| term.couples).cloned())?;
        let pairs = (self.upper_entries()).map(|(i, j, value)| (i as u32, j as u32, value));
        let loops = (0..)
            .zip(&self.loops)
            .map(|(node, &value)| (node, node, value));
        Self::from_entries(self.node_count(), pairs.chain(loops), terms)
    }

    /// The number of off-diagonal entries of the sparse part, each pair counted twice.
    pub fn entry_count(&self) -> usize {
        self.values.len()
    }

    /// The off-diagonal entries of one row of the sparse part, by rising column.
    pub fn row(&self, node: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + '_ {
        let range = self.offsets[node]..self.offsets[node + 1];
        let columns = self.neighbours[range.clone()]
            .iter()
            .map(|&column| column as usize);
        columns.zip(self.values[range].iter().copied())
    }

    /// The entries (i, j, value) of the sparse part with i < j.
    pub fn upper_entries(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        (0..self.node_count()).flat_map(|i| {
            self.row(i)
                .filter(move |&(j, _)| i < j)
                .map(move |(j, value)| (i, j, value))
        })
    }

    /// Whether a node's row of B is zero off the diagonal, since it has no edge to another node,
    /// and no constraint holds it.
    pub fn is_isolated(&self, node: usize) -> bool {
        self.row(node).len() == 0 && self.null.shares(node).is_empty() && !self.holds(node)
    }

    /// Whether a move of the node could break a constraint.
    pub fn holds(&self, node: usize) -> bool {
        self.limits
            .as_ref()
            .is_some_and(|limits| limits.holds(node))
    }

    /// Whether a partition meets the limits. Labels are below the number of nodes.
    pub fn allows(&self, labels: &[u32]) -> Result<bool> {
        self.limits
            .as_ref()
            .map_or(Ok(true), |limits| limits.allow(labels))
    }

    /// What the null terms add to B at (i, j).
    pub fn null_entry(&self, i: usize, j: usize) -> f64 {
        self.null.entry(i, j)
    }

    /// ⟨B, Z⟩ for a partition whose labels are below the number of nodes.
    pub fn value(&self, labels: &[u32]) -> f64 {
        let inner = self
            .upper_entries()
            .filter(|&(i, j, _)| labels[i] == labels[j]);
        let mut total = Sum::default();
        inner.for_each(|(_, _, value)| total.add(2.0 * value));
        self.loops.iter().for_each(|&value| total.add(value));
        add_value(self.terms.iter(), labels, &mut total);
        total.value()
    }

    /// What the terms that grow with the resolution give to a partition.
    pub fn null_value(&self, labels: &[u32]) -> f64 {
        let mut total = Sum::default();
        add_value(
            self.terms.iter().filter(|term| !term.couples),
            labels,
            &mut total,
        );
        total.value()
    }

    /// The summed sizes of all that makes up B. Rounding errors are relative to it.
    pub fn mass(&self) -> f64 {
        let sparse = accurate_sum(
            self.values
                .iter()
                .chain(&self.loops)
                .map(|value| value.abs()),
        );
        sparse + accurate_sum(self.terms.iter().map(NullTerm::mass))
    }

    /// The form with each group as one node. A partition keeps its value.
    pub fn contract(&self, groups: &[u32], group_count: usize) -> Result<Self> {
        let pairs = self.upper_entries().map(|(i, j, value)| {
            let copies = if groups[i] == groups[j] { 2.0 } else { 1.0 };
            (groups[i], groups[j], copies * value)
        });
        let loops = groups
            .iter()
            .zip(&self.loops)
            .filter(|entry| *entry.1 != 0.0);
        let entries = pairs.chain(loops.map(|(&group, &value)| (group, group, value)));
        let terms = self
            .null
            .contract(groups, group_count)?
            .by_term(&self.terms)?;
        let limits = self
            .limits
            .as_ref()
            .map(|limits| limits.contract(groups, group_count));
        Ok(Self {
            limits: limits.transpose()?,
            groupings: self.regrouped(group_count, (0..).zip(groups.iter().copied()))?,
            ..Self::from_entries(group_count, entries, terms)?
        })
    }

    /// The rows and columns of B that belong to `nodes`, which must be in rising order.
    pub fn restrict(&self, nodes: &[u32]) -> Result<Self> {
        let entries = (0u32..).zip(nodes).flat_map(|(position, &node)| {
            let later = self
                .row(node as usize)
                .filter(move |&(other, _)| other > node as usize);
            let inside = later.filter_map(move |(other, value)| {
                let other_position = nodes.binary_search(&(other as u32)).ok()?;
                Some((position, other_position as u32, value))
            });
            inside.chain([(position, position, self.loops[node as usize])])
        });
        let terms = self.null.terms_on(&self.terms, nodes)?;
        let limits = self.limits.as_ref().map(|limits| limits.restrict(nodes));
        Ok(Self {
            limits: limits.transpose()?,
            groupings: self.regrouped(nodes.len(), nodes.iter().copied().zip(0..))?,
            ..Self::from_entries(nodes.len(), entries, terms)?
        })
    }

    /// The groupings on `count` new nodes, from (old, new) pairs. A new node follows its last old one.
    fn regrouped(
        &self,
        count: usize,
        places: impl Iterator<Item = (u32, u32)> + Clone,
    ) -> Result<Vec<Vec<u32>>> {
        let regrouped = self.groupings.iter().map(|old| {
            let mut new = try_filled(0, count)?;
            (places.clone()).for_each(|(from, to)| new[to as usize] = old[from as usize]);
            Ok(renumbered(&new)?.0)
        });
        regrouped.collect()
    }
}

fn add_value<'a>(terms: impl Iterator<Item = &'a NullTerm>, labels: &[u32], total: &mut Sum) {
    let label_count = labels.iter().max().map_or(0, |&label| label as usize + 1);
    // A value is needed most when memory has run out, and then the labels take turns on the stack.
    let (mut on_heap, mut on_stack) = (
        try_filled([Sum::default(); 2], label_count),
        [[Sum::default(); 2]; 64],
    );
    let sums = on_heap.as_deref_mut().unwrap_or(&mut on_stack);
    for term in terms {
        for first in (0..label_count).step_by(sums.len().max(1)) {
            term.add_value(labels, first, sums, total);
        }
    }
}
