//! Cuts communities into pieces, for a coarse graph.

use crate::error::Result;
use crate::labels::{Groups, community_count};
use crate::objective::{Form, links};
use crate::run::memory::{try_collect, try_filled};

/// How fast the size limit rises while clusters are joined. Slower is closer to best-first.
const GROWTH: f64 = 1.5;

/// Pieces of at most `limit` nodes with little weight between them. A community that fits stays
/// whole, and small ones may share a piece.
pub(super) fn pieces(form: &Form, communities: &[u32], limit: usize) -> Result<Vec<u32>> {
    let count = form.node_count();
    let mut clusters = Clusters {
        groups: Groups::new(count)?,
        sizes: try_filled(1, count)?,
    };
    clusters.join_those_that_fit(communities, limit)?;
    if clusters.groups.numbered()?.1 > community_count(communities)? {
        let inside = |&(i, j, _): &(usize, usize, f64)| communities[i] == communities[j];
        clusters.grow(try_collect(links(form).filter(inside))?, limit)?;
        clusters.grow(try_collect(links(form))?, limit)?;
    }
    Ok(clusters.groups.numbered()?.0)
}

struct Clusters {
    groups: Groups,
    /// Valid at the roots.
    sizes: Vec<usize>,
}

impl Clusters {
    fn join_within(&mut self, a: usize, b: usize, limit: usize) {
        let (a, b) = (self.groups.root(a), self.groups.root(b));
        if self.sizes[a] + self.sizes[b] <= limit && self.groups.join(a, b) {
            self.sizes[b] += self.sizes[a];
        }
    }

    fn join_those_that_fit(&mut self, labels: &[u32], limit: usize) -> Result<()> {
        let mut classes = try_filled((0, 0), labels.len())?;
        for (node, &label) in labels.iter().enumerate() {
            classes[label as usize] = (node, classes[label as usize].1 + 1);
        }
        for (node, &label) in labels.iter().enumerate() {
            let (last, size) = classes[label as usize];
            if size <= limit {
                self.join_within(node, last, limit);
            }
        }
        Ok(())
    }

    /// Joins the clusters with the densest links first, under a limit that rises to `limit`.
    fn grow(&mut self, mut links: Vec<(usize, usize, f64)>, limit: usize) -> Result<()> {
        let mut allowed = 1;
        while allowed < limit {
            allowed = ((allowed as f64 * GROWTH).ceil() as usize).min(limit);
            links.retain_mut(|link| {
                let (a, b) = (self.groups.root(link.0), self.groups.root(link.1));
                (link.0, link.1) = (a.min(b), a.max(b));
                a != b && self.sizes[a] + self.sizes[b] <= limit
            });
            links.sort_unstable_by_key(|link| (link.0, link.1));
            links.dedup_by(|later, kept| {
                let same = (later.0, later.1) == (kept.0, kept.1);
                kept.2 += if same { later.2 } else { 0.0 };
                same
            });
            let fitting = links
                .iter()
                .filter(|link| self.sizes[link.0] + self.sizes[link.1] <= allowed);
            let density = |&(a, b, weight): &(usize, usize, f64)| {
                (weight / (self.sizes[a] * self.sizes[b]) as f64, a, b)
            };
            let mut order = try_collect(fitting.map(density))?;
            order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            order
                .iter()
                .for_each(|&(_, a, b)| self.join_within(a, b, allowed));
        }
        Ok(())
    }
}
