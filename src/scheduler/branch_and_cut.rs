//! Bounds from branch and cut, with each component as a block.

use super::instance::Instance;
use super::policy::PROMPT_COST;
use super::source::{Counts, ExactCosts, Forecast, Offer, Plan, Situation, Source};
use crate::branch_and_cut::{Batch, Cover, Rest};
use crate::certificate::format::{Block, Proof};
use crate::error::Result;
use crate::labels::{community_count, singletons};
use crate::objective::{Form, Limits, components};
use crate::run::Control;
use crate::run::memory::try_collect;

/// The blocks are begun only if the time left holds their first bound this many times.
const ROOM: f64 = 1.2;
/// Past this share of the memory, trees are searched depth first, which frees it.
const TIGHT_SHARE: f64 = 0.5;

pub(super) struct BranchAndCutSource<'a> {
    instance: Instance<'a>,
    cover: Cover,
    /// A cap or a least size ties the graph's components together, so they count as one.
    tied: bool,
    is_part: bool,
    batch: Option<Batch>,
    /// The bound from before the components were tied, with its proof.
    earlier: (f64, Vec<Block>),
    spent: f64,
    subproblems: u64,
}

impl<'a> BranchAndCutSource<'a> {
    pub fn new(instance: Instance<'a>, labels: &[u32], control: Control) -> Result<Self> {
        let Instance { form, rules, .. } = instance;
        let mut tied = (form.limits.as_ref()).is_some_and(Limits::has_least_size);
        let resumed = match instance.earlier {
            Some(earlier) => Cover::resumed(form, &least_blocks(form, tied)?, earlier, rules)?,
            None => None,
        };
        // What cannot be shared out is all the first part's.
        let is_shared =
            instance.part.count > 1 && resumed.as_ref().is_some_and(|cover| cover.open_count() > 1);
        let mut cover = match resumed {
            Some(cover) => cover,
            None => {
                // A cap that the incumbent fills is likely to bind.
                tied |= rules.cap < labels.len() && community_count(labels)? >= rules.cap;
                cover(instance, tied, labels, control)?
            }
        };
        let is_part = is_shared || instance.part.index > 0;
        match is_shared {
            true => cover.keep_share(instance.part.index, instance.part.count)?,
            false if is_part => cover.keep_none(),
            false => {}
        }
        Ok(Self {
            batch: None,
            earlier: (f64::INFINITY, Vec::new()),
            spent: 0.0,
            subproblems: 0,
            instance,
            cover,
            tied,
            is_part,
        })
    }

    /// Whether it works on only a share of the open subproblems.
    pub fn is_part(&self) -> bool {
        self.is_part
    }

    /// Starts afresh with one block, since the components' own optima together pass the cap.
    fn tie(&mut self, labels: &[u32], control: Control) -> Result<()> {
        self.earlier = (self.cover.bound(), self.cover.proof(self.instance.names)?);
        let renewed = cover(self.instance, true, labels, control)?;
        let earlier = std::mem::replace(&mut self.cover, renewed);
        self.cover.inherit(earlier);
        (self.tied, self.spent) = (true, 0.0);
        self.cover.offer(labels)
    }

    /// Why the work cannot begin, if it cannot.
    fn obstacle(&self, budget: f64) -> Option<Plan> {
        let threads = rayon::current_num_threads();
        let [total, cost] = self.cover.first_bound_costs();
        if self.cover.peak_memory(threads) > self.instance.rules.bytes {
            Some(Plan::OutOfMemory)
        } else {
            (total > PROMPT_COST && ROOM * cost > budget).then_some(Plan::OutOfTime)
        }
    }
}

impl Source for BranchAndCutSource<'_> {
    fn name(&self) -> &'static str {
        match self.spent > 0.0 {
            true if self.cover.has_low_rank_block() => "low rank",
            true => "branch and cut",
            false if self.instance.earlier.is_some() => "the certificate",
            false => "positive pairs",
        }
    }

    fn bound(&self) -> f64 {
        self.cover.bound().min(self.earlier.0)
    }

    fn proof(&self) -> Result<Proof> {
        let blocks = match self.cover.bound() < self.earlier.0 {
            true => self.cover.proof(self.instance.names)?,
            false => self.earlier.1.clone(),
        };
        Ok(Proof {
            blocks,
            ..Proof::default()
        })
    }

    fn plan(&mut self, situation: Situation, control: Control) -> Result<Plan> {
        if self.cover.is_finished() && self.is_part {
            return Ok(Plan::PartDone);
        }
        let is_capped = self.instance.rules.cap < situation.labels.len();
        if self.cover.is_finished() && is_capped && !self.tied {
            self.tie(situation.labels, control)?;
            if self.cover.is_finished() {
                // The main loop has yet to see the new bound.
                let forecast = Forecast {
                    bound: situation.value,
                    cost: 0.0,
                };
                return Ok(Plan::Work(Offer::new(0.0, forecast)));
            }
        }
        if self.cover.is_finished() || self.cover.has_stalled() {
            return Ok(Plan::Stalled);
        }
        if self.spent == 0.0
            && let Some(idle) = self.obstacle(situation.budget)
        {
            return Ok(idle);
        }
        let free_bytes = self.instance.rules.bytes - self.cover.memory();
        if free_bytes < 0.0 {
            return Ok(Plan::OutOfMemory);
        }
        if let Some(rest) = self.cover.rest() {
            return Ok(match rest {
                Rest::OutOfTime => Plan::OutOfTime,
                Rest::OutOfMemory => Plan::OutOfMemory,
                Rest::Converged => Plan::Converged,
            });
        }
        let [good_bound, with_idle_threads] = self.cover.good_bound_costs();
        // The low-rank method proves little until it is well on, so its earlier work counts.
        let done = if self.cover.has_low_rank_block() {
            self.spent
        } else {
            0.0
        };
        Ok(Plan::Work(Offer {
            cost: self.batch.insert(self.cover.plan_batch(free_bytes)?).cost,
            forecast: Forecast {
                bound: situation.value,
                cost: self.spent.max(good_bound),
            },
            exact: Some(ExactCosts {
                first_bound: self.cover.first_bound_costs()[0],
                good_bound: with_idle_threads - done,
            }),
        }))
    }

    fn work(&mut self, control: Control) -> Result<()> {
        if let Some(batch) = self.batch.take() {
            let tight = self.cover.memory() > TIGHT_SHARE * self.instance.rules.bytes;
            if self.instance.floor.is_finite() {
                self.cover.aim_at(self.instance.floor);
            }
            self.spent += batch.cost;
            self.subproblems += self.cover.advance(&batch, tight, control)?;
        }
        Ok(())
    }

    fn offer(&mut self, labels: &[u32]) -> Result<()> {
        self.cover.offer(labels)
    }

    fn take_partition(&mut self, incumbent: &[u32]) -> Result<Option<Vec<u32>>> {
        let Some(mut labels) = self.cover.take_partitions(incumbent)? else {
            return Ok(None);
        };
        // Isolated nodes are in no block, and must not use up a community that a block needs.
        let form = self.instance.form;
        if let Some(host) = (0..labels.len()).find(|&node| !form.is_isolated(node)) {
            for node in (0..labels.len()).filter(|&node| form.is_isolated(node)) {
                labels[node] = labels[host];
            }
        }
        Ok(Some(labels))
    }

    fn is_finished(&self) -> bool {
        self.cover.is_finished()
    }

    fn searches_exactly(&self) -> bool {
        self.spent > 0.0 && !self.cover.has_low_rank_block()
    }

    fn counts(&self) -> Counts {
        Counts {
            cuts: self.cover.cut_count(),
            open_subproblems: self.cover.open_count(),
            subproblems: self.subproblems,
        }
    }
}

fn cover(instance: Instance, tied: bool, labels: &[u32], control: Control) -> Result<Cover> {
    let blocks = match control.stopped() {
        true => singletons(labels.len())?,
        false => least_blocks(instance.form, tied)?,
    };
    let mut cover = Cover::new(instance.form, &blocks, labels, instance.rules)?;
    if let Some(warm_start) = instance.warm_start {
        cover.take_warm_start(warm_start, instance.groups, instance.names)?;
    }
    Ok(cover)
}

/// The smallest blocks whose bounds can add up to a proof.
fn least_blocks(form: &Form, tied: bool) -> Result<Vec<u32>> {
    match tied {
        true => all_connected(form),
        false => components(form),
    }
}

/// One block of all the nodes that are not isolated, since a cap ties the components together.
fn all_connected(form: &Form) -> Result<Vec<u32>> {
    let count = form.node_count();
    let first = (0..count)
        .find(|&node| !form.is_isolated(node))
        .unwrap_or(0);
    try_collect((0..count).map(|node| if form.is_isolated(node) { node } else { first } as u32))
}
