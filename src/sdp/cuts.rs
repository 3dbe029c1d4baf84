//! The main family of inequalities: bᵀZb ≥ least(σ, p) for an integer vector b with sum σ.
//!
//! Under a greatest size there are also capacity cuts: bᵀZb ≤ greatest(σ) if no b_i exceeds its
//! row's size, since then no community holds more of b than it holds nodes.

/// The least sum of squares of at most `cap` integers that add up to `sum`.
pub(crate) fn least(sum: i128, cap: usize) -> u128 {
    let (sum, cap) = (sum.unsigned_abs(), cap as u128);
    let (share, rest) = (sum / cap, sum % cap);
    rest * (share + 1) * (share + 1) + (cap - rest) * share * share
}

/// The greatest sum of squares of integers from 0 to `capacity` that add up to `sum`.
pub(crate) fn greatest(sum: u64, capacity: u32) -> f64 {
    let (full, rest) = (sum / u64::from(capacity), sum % u64::from(capacity));
    full as f64 * f64::from(capacity).powi(2) + (rest as f64).powi(2)
}

/// A sparse vector b with its multiplier λ.
#[derive(Clone, Debug)]
pub(crate) struct Cut {
    /// (row, coefficient) by rising row. No coefficient is 0, and the first is positive.
    entries: Box<[(u32, i32)]>,
    /// In the units of B.
    pub multiplier: f64,
    /// For a capacity cut, the greatest size of a community.
    pub capacity: Option<u32>,
}

impl Cut {
    /// Entries of one row add up. The multiplier starts at 0.
    pub fn new(entries: impl IntoIterator<Item = (u32, i32)>) -> Self {
        let mut entries: Vec<_> = entries.into_iter().collect();
        entries.sort_unstable();
        entries.dedup_by(|later, kept| {
            kept.1 += if later.0 == kept.0 { later.1 } else { 0 };
            later.0 == kept.0
        });
        entries.retain(|entry| entry.1 != 0);
        if entries.first().is_some_and(|entry| entry.1 < 0) {
            entries.iter_mut().for_each(|entry| entry.1 = -entry.1);
        }
        Self {
            entries: entries.into(),
            multiplier: 0.0,
            capacity: None,
        }
    }

    /// A capacity cut, from rows and at most their sizes.
    pub fn on_capacity(entries: impl IntoIterator<Item = (u32, i32)>, capacity: u32) -> Self {
        Self {
            capacity: Some(capacity),
            ..Self::new(entries)
        }
    }

    /// A capacity cut is negated, so that every cut is a lower limit.
    fn sign(&self) -> f64 {
        if self.capacity.is_some() { -1.0 } else { 1.0 }
    }

    fn key(&self) -> (usize, &[(u32, i32)], Option<u32>) {
        (self.entries.len(), &self.entries, self.capacity)
    }

    pub fn entries(&self) -> &[(u32, i32)] {
        &self.entries
    }

    /// (i, j, ±b_i·b_j) for each pair of entries, with i > j.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        self.entries.iter().enumerate().flat_map(|(k, &(j, b_j))| {
            let later = self.entries[k + 1..].iter();
            let b_j = self.sign() * f64::from(b_j);
            later.map(move |&(i, b_i)| (i as usize, j as usize, f64::from(b_i) * b_j))
        })
    }

    /// least(σ, p), or −greatest(σ).
    pub fn least(&self, cap: usize) -> f64 {
        let sum = self.entries.iter().map(|entry| i128::from(entry.1)).sum();
        self.capacity.map_or_else(
            || least(sum, cap) as f64,
            |capacity| -greatest(sum as u64, capacity),
        )
    }

    /// The h with which the cut reads Σ_{i>j} ±b_i·b_j·Z_ij ≥ h, given that diag Z = 1.
    pub fn threshold(&self, cap: usize) -> f64 {
        let squares: f64 = self
            .entries
            .iter()
            .map(|entry| f64::from(entry.1).powi(2))
            .sum();
        (self.least(cap) - self.sign() * squares) / 2.0
    }
}

/// The cuts with each group of rows as one row. Those that become equal share a multiplier.
pub(crate) fn contract(cuts: &[Cut], groups: &[u32]) -> Vec<Cut> {
    let regrouped = cuts.iter().map(|cut| Cut {
        multiplier: cut.multiplier,
        capacity: cut.capacity,
        ..Cut::new(
            cut.entries
                .iter()
                .map(|&(row, b)| (groups[row as usize], b)),
        )
    });
    distinct(regrouped.filter(|cut| cut.entries.len() > 1).collect())
}

/// One of each set of equal cuts, with their summed multipliers. They come by rising length, which
/// lets the processor predict the loops over their pairs.
pub(crate) fn distinct(mut cuts: Vec<Cut>) -> Vec<Cut> {
    cuts.sort_by(|a, b| a.key().cmp(&b.key()));
    cuts.dedup_by(|later, kept| {
        let is_equal = later.key() == kept.key();
        kept.multiplier += if is_equal { later.multiplier } else { 0.0 };
        is_equal
    });
    cuts
}
