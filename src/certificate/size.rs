//! About how large a proof is, in memory and in its file.

use super::format::{Certificate, Dual, Proof, Question, Step};

/// Most numbers of a proof have 32 bits, and multipliers have 64.
const BYTES_PER_NUMBER: usize = 6;

impl Proof {
    /// The memory that it holds, as if it shared none with other proofs.
    pub fn bytes(&self) -> usize {
        let columns = self.duals().flat_map(|dual| &dual.factor);
        let steps = self.blocks.iter().map(|block| block.steps.len() + 1);
        size_of::<Self>()
            + BYTES_PER_NUMBER * self.numbers_beside_factors()
            + columns.map(|column| column.bytes()).sum::<usize>()
            + size_of::<Step>() * steps.sum::<usize>()
            + size_of::<Dual>() * self.duals().count()
    }

    fn number_count(&self) -> usize {
        let columns = self.duals().flat_map(|dual| &dual.factor);
        self.numbers_beside_factors() + columns.map(|column| column.len()).sum::<usize>()
    }

    fn duals(&self) -> impl Iterator<Item = &Dual> {
        let steps = self.blocks.iter().flat_map(|block| &block.steps);
        steps.filter_map(|step| step.dual.as_deref())
    }

    fn numbers_beside_factors(&self) -> usize {
        let nodes = self.blocks.iter().map(|block| block.nodes.len());
        let cuts = (self.duals()).map(|dual| dual.multipliers.len() + 2 * dual.cut_entries.len());
        let paths = self.paths.iter().map(|paths| {
            let (network, passes) = (&paths.program, paths.passes.iter());
            let trees = passes.map(|pass| pass.senders.len() + pass.sizes.len());
            3 * (network.nodes.len() + network.demands.len())
                + 4 * network.links.len()
                + trees.sum::<usize>()
        });
        4 * self.merges.len() + nodes.chain(cuts).chain(paths).sum::<usize>()
    }
}

impl Certificate {
    /// About how many numbers and names its file has.
    pub(super) fn number_count(&self) -> usize {
        let question = self.question.as_deref();
        let own = match question {
            None => 0,
            Some(Question::Profile(claim)) => claim.memberships.iter().map(Vec::len).sum(),
            Some(Question::Margins(claims)) => claims.iter().map(|c| 4 + 2 * c.moves.len()).sum(),
            Some(Question::Significance(claim)) => {
                claim.below.iter().map(|null| 2 * null.edges.len()).sum()
            }
        };
        let proofs = (question.into_iter().flat_map(Question::proofs)).chain([&*self.proof]);
        2 * self.names.len() + own + proofs.map(Proof::number_count).sum::<usize>()
    }
}
