//! The partition search as the main loop sees it: the incumbent, and the search's share of the work.

use super::coarse::{is_worthwhile, regrouped};
use crate::error::Result;
use crate::heuristics::Search;
use crate::run::{Control, cost};
use crate::scheduler::{Instance, Scheduler};

/// The search's effort before any bounding.
const FIRST_EFFORT: u64 = 6;
/// The most of the time limit that this may take.
const FIRST_SHARE: f64 = 0.5;
/// The search's work for each unit of work on the bound, while it still finds better partitions.
const SEARCH_SHARE: f64 = 0.4;
/// The search's work for each unit of work on the bound, once it has found nothing for a long time.
const STALE_SHARE: f64 = 0.03;
/// With this relative gap a better partition may well exist, and the search keeps its full share.
const OPEN_GAP: f64 = 0.05;
/// The effort without a gain after which the search's share is halved.
const PATIENCE: f64 = 300.0;
/// The partition is regrouped once the search has cost this much.
const FIRST_REGROUPING: f64 = 6.0;
/// It is regrouped again each time that its cost has grown by this factor.
const REGROUPING_GROWTH: f64 = 3.0;

pub(super) struct Heuristic<'a> {
    instance: Instance<'a>,
    search: Search,
    /// The incumbent's value, summed accurately.
    value: f64,
    /// The incumbent's value in the search's own arithmetic, which tells when it has changed.
    rough_value: f64,
    /// The cost that the search may still spend.
    allowance: f64,
    /// The effort so far, and the cost at which the next regrouping is due.
    effort: f64,
    next_regrouping: f64,
}

impl<'a> Heuristic<'a> {
    /// Finds a first incumbent.
    pub fn start(instance: Instance<'a>, start: Option<&[u32]>, control: Control) -> Result<Self> {
        // A resumed solve would otherwise repeat the search of the one before, and of the other parts.
        let variation = instance.earlier.map_or(0, |earlier| {
            earlier
                .bound
                .to_bits()
                .wrapping_add(instance.part.index as u64)
        });
        let mut search = Search::new(
            instance.form,
            instance.rules.cap,
            instance.rules.seed ^ variation,
        )?;
        if let Some(start) = start {
            search.offer(start, control)?;
        }
        search.advance(1, control)?;
        search.advance(
            FIRST_EFFORT,
            control.within(FIRST_SHARE * control.remaining()),
        )?;
        Ok(Self {
            instance,
            search,
            value: f64::NEG_INFINITY,
            rough_value: f64::NEG_INFINITY,
            allowance: 0.0,
            effort: 0.0,
            next_regrouping: FIRST_REGROUPING,
        })
    }

    /// The incumbent.
    pub fn labels(&self) -> &[u32] {
        self.search.best().0
    }

    /// The incumbent's value, as of the last [`Heuristic::share_incumbent`].
    pub fn value(&self) -> f64 {
        self.value
    }

    /// Whether it has found nothing for a long time.
    pub fn is_stale(&self) -> bool {
        self.search.stale_effort() as f64 > PATIENCE
    }

    /// Searches for a moment, with no source at work.
    pub fn search_alone(&mut self, control: Control) -> Result<()> {
        self.effort += self.search.advance(1, control)?;
        self.regroup_if_due(control)
    }

    /// Searches while the source takes a step of this cost, and then takes what it found.
    pub fn search_beside(
        &mut self,
        scheduler: &mut Scheduler,
        cost: f64,
        control: Control,
    ) -> Result<()> {
        let effort_cost = self.effort_cost();
        self.allowance += cost * self.share(scheduler.bound());
        let effort = (self.allowance / effort_cost) as u64;
        let (bounded, spent) = rayon::join(
            || scheduler.work(control),
            || self.search.advance(effort, control),
        );
        bounded?;
        let spent = spent?;
        self.allowance -= spent * effort_cost;
        self.effort += spent;
        // Branch and cut on the whole graph finds such partitions by itself.
        if !scheduler.searches_exactly() {
            self.regroup_if_due(control)?;
        }
        // On a huge graph, taking in a partition would cost more than many a step.
        if effort > 0 || cost > effort_cost {
            self.take_from(scheduler, control)?;
        }
        Ok(())
    }

    /// Regroups pieces of the communities by an exact solve, if that is worth its time.
    fn regroup_if_due(&mut self, control: Control) -> Result<()> {
        let spent = self.effort * self.effort_cost();
        if spent < self.next_regrouping {
            return Ok(());
        }
        self.next_regrouping = REGROUPING_GROWTH * spent;
        let Instance { form, rules, .. } = self.instance;
        if is_worthwhile(form, control)
            && let Some(labels) = regrouped(form, self.search.best().0, rules, control)?
        {
            self.search.offer(&labels, control)?;
        }
        Ok(())
    }

    /// Takes in the source's partition. `false` if it had none.
    pub fn take_from(&mut self, scheduler: &mut Scheduler, control: Control) -> Result<bool> {
        let Some(labels) = scheduler.take_partition(self.search.best().0)? else {
            return Ok(false);
        };
        self.search.offer(&labels, control)?;
        Ok(true)
    }

    /// Shows the source a new incumbent. A source that is finished gets the last word.
    pub fn share_incumbent(&mut self, scheduler: &mut Scheduler, control: Control) -> Result<()> {
        loop {
            let (labels, value) = self.search.best();
            if value > self.rough_value {
                (self.value, self.rough_value) = (self.instance.form.value(labels), value);
                scheduler.offer(labels)?;
            }
            if !(scheduler.is_finished() && self.take_from(scheduler, control)?) {
                return Ok(());
            }
        }
    }

    fn effort_cost(&self) -> f64 {
        let form = self.instance.form;
        cost::search_effort(form.entry_count(), form.node_count())
    }

    /// The search's work for each unit of work on the bound.
    fn share(&self, bound: f64) -> f64 {
        let for_gains = SEARCH_SHARE * PATIENCE / (PATIENCE + self.search.stale_effort() as f64);
        // A solve that follows a similar one starts from a partition that was searched for long.
        let Instance {
            warm_start,
            earlier,
            ..
        } = self.instance;
        let is_warm =
            earlier.is_some() || warm_start.is_some_and(|warm_start| warm_start.is_warm());
        let for_gains = if is_warm { 0.0 } else { for_gains };
        let gap = (bound - self.value) / self.value.abs();
        let for_gap = SEARCH_SHARE * (gap / OPEN_GAP).min(1.0);
        for_gains.max(for_gap).max(STALE_SHARE)
    }
}
