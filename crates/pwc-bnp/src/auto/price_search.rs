//! The first stage of a block, and the only one if its diagram does not fit: prices of machine
//! time for a bound, and the frontier search under those prices for schedules.

use std::sync::Arc;

use pwc_instance::{Incumbent, Instance, JobId, Schedule, StopReason, Time};
use pwc_master::prices::{PriceAscent, Prices, mean_busy_time_bound};

use super::block::{Record, Stage};
use super::context::{Resources, STATE_WORK, Work};
use super::frontier::{Aim, Pass, PriceGuide};
use super::root::Root;
use crate::Part;

pub(super) struct PriceSearch {
    ascent: PriceAscent,
    /// The share of the gap that better prices may still close.
    promise: f64,
    width: usize,
    search_work: Work,
    /// The block's work at which to try for a diagram again, once it has failed to fit.
    next_try: Option<Work>,
}

/// Up to this many jobs, a search often proves the optimum before better prices would pay.
const FEW: usize = 16;
/// Up to this many jobs are searched in one pass, which can prove. More are searched a window at
/// a time.
const WHOLE: usize = 400;
/// Beyond this many jobs, a round of pricing takes seconds, and the first search comes before it.
const MANY: usize = 5000;

impl PriceSearch {
    pub(super) fn begin(
        instance: &Arc<Instance>,
        best: &mut Incumbent,
        record: &mut Record,
        resources: Resources,
    ) -> Result<Stage, StopReason> {
        let jobs = instance.jobs().len();
        best.offer(pwc_ils::dispatch(instance));
        resources.stop.check()?;
        record.relaxed(best, mean_busy_time_bound(instance))?;
        if PriceAscent::BYTES_PER_JOB * jobs > resources.memory {
            return Err(StopReason::MemoryLimit);
        }
        let ascent = PriceAscent::new(instance, best.schedule(), resources.stop)?;
        record.relaxed(best, ascent.prices().bound())?;
        let mut search = Self { ascent, promise: 1.0, width: 8, search_work: 0, next_try: None };
        if jobs <= FEW && resources.uses(Part::Beams) {
            search.width = 64;
            search.search(best, record, resources)?;
        }
        Ok(Stage::Prices(Box::new(search)))
    }

    pub(super) fn step(
        mut self: Box<Self>,
        best: &mut Incumbent,
        record: &mut Record,
        resources: Resources,
    ) -> Result<Stage, StopReason> {
        let jobs = best.instance().jobs().len();
        let hopes_for_diagram = resources.uses(Part::Diagram) && Root::takes(jobs);
        // Newton's method finishes rough prices faster than more rounds would.
        let enough = if hopes_for_diagram && self.next_try.is_none() { 0.1 } else { 0.01 };
        let head_start = if jobs > MANY { 0 } else { 30_000 * jobs as Work };
        let searched = self.search_work > 0 || !resources.uses(Part::Beams);
        if resources.uses(Part::PriceAscent)
            && self.promise > enough
            && self.ascent.work < head_start + 2 * self.search_work
        {
            let before = self.ascent.work;
            self.promise = self.ascent.improve(
                best.schedule(),
                best.cost(),
                resources.memory,
                resources.stop,
            )?;
            record.work += self.ascent.work - before;
            record.relaxed(best, self.ascent.prices().bound())?;
            tracing::debug!(gap = best.cost() - best.bound(), "priced");
        } else if hopes_for_diagram
            && searched
            && self.next_try.is_none_or(|work| record.work >= work)
        {
            if let Some(root) = Root::build(best, self.ascent.prices(), record, resources)? {
                return Ok(Stage::Root(Box::new(root)));
            }
            self.next_try = Some(4 * record.work);
        } else {
            self.search(best, record, resources)?;
        }
        Ok(Stage::Prices(self))
    }

    pub(super) fn bytes(&self) -> usize {
        self.ascent.bytes()
    }

    fn search(
        &mut self,
        best: &mut Incumbent,
        record: &mut Record,
        resources: Resources,
    ) -> Result<(), StopReason> {
        let instance = best.instance();
        let jobs = instance.jobs().len();
        let most = resources.memory / Pass::bytes_per_width(jobs.min(WHOLE), instance.machines());
        if most == 0 || self.search_work > 0 && self.width >= 3 * most {
            return Err(StopReason::MemoryLimit);
        }
        let width = self.width.min(most);
        let search = if jobs <= WHOLE { search_whole } else { search_windows };
        let work = 4 * STATE_WORK * search(best, self.ascent.prices(), width, resources)?;
        tracing::debug!(width, gap = best.cost() - best.bound(), "searched by prices");
        self.width *= 3;
        self.search_work += work;
        record.work += work;
        best.check()
    }
}

/// Returns the partial schedules that it expanded, as does the next function.
fn search_whole(
    best: &mut Incumbent,
    prices: &Prices,
    width: usize,
    resources: Resources,
) -> Result<u64, StopReason> {
    let instance = best.instance();
    let (jobs, ids) = (instance.jobs(), Vec::from_iter(0..instance.jobs().len()));
    let budget = prices.budget(best.cost() - 1);
    let guide = PriceGuide::new(prices, (jobs, &ids), (0, instance.horizon()), budget);
    let (free, budget) = (&vec![0; instance.machines()], guide.narrow(budget));
    let pass = Pass {
        jobs,
        free,
        depth: jobs.len(),
        budget,
        width,
        moves: 3 * width,
        aim: Aim::Schedule,
        threads: resources.threads,
    };
    let findings = pass.run(&guide, resources.stop)?;
    if let Some(order) = findings.order {
        best.offer(Schedule::from_order(instance, order));
    }
    best.raise_bound(prices.bound_with(guide.widen(findings.least_slack)).min(best.cost()));
    Ok(findings.states)
}

/// Rebuilds the schedule from its start, a window of jobs at a time. The prices stand in for the
/// jobs beyond the window. If it is stopped, the rest follow in their old order.
fn search_windows(
    best: &mut Incumbent,
    prices: &Prices,
    width: usize,
    resources: Resources,
) -> Result<u64, StopReason> {
    let instance = best.instance();
    let all = instance.jobs();
    // A window's jobs, how many of them a pass places, and how many of those stay.
    let (size, depth, kept) = (128, 80, 48);
    let old_order = best.schedule().start_order();
    let mut upcoming = old_order.clone();
    upcoming.sort_by_cached_key(|&job| {
        prices.cheapest_start(job).min(best.schedule().placements()[job].start)
    });
    let mut upcoming = upcoming.into_iter();
    let (mut order, mut placed) = (Vec::with_capacity(all.len()), vec![false; all.len()]);
    let mut free: Vec<Time> = vec![0; instance.machines()];
    let mut window: Vec<JobId> = Vec::new();
    let mut states = 0;
    let budget = prices.budget(best.cost());
    while order.len() < all.len() {
        window.extend(upcoming.by_ref().take(size - window.len()));
        window.sort_unstable();
        let jobs: Vec<_> = window.iter().map(|&job| all[job]).collect();
        let last_ready = jobs.iter().map(|job| job.release).fold(free[free.len() - 1], Time::max);
        let last_start =
            last_ready + jobs.iter().map(|job| job.length).sum::<Time>() / free.len() as Time;
        let guide = PriceGuide::new(prices, (&jobs, &window), (free[0], last_start), budget);
        let (depth, kept) =
            if upcoming.len() == 0 { (jobs.len(), jobs.len()) } else { (depth, kept) };
        let budget = guide.narrow(budget);
        let pass = Pass {
            jobs: &jobs,
            free: &free,
            depth,
            budget,
            width,
            moves: 3 * width,
            aim: Aim::Schedule,
            threads: resources.threads,
        };
        let Ok(findings) = pass.run(&guide, resources.stop) else { break };
        states += findings.states;
        let Some(found) = findings.order else { break };
        for job in found[..kept].iter().map(|&place| window[place]) {
            let end = free.remove(0).max(all[job].release) + all[job].length;
            free.insert(free.partition_point(|&time| time < end), end);
            order.push(job);
            placed[job] = true;
        }
        window.retain(|&job| !placed[job]);
    }
    order.extend(old_order.into_iter().filter(|&job| !placed[job]));
    best.offer(Schedule::from_order(instance, order));
    Ok(states.max(1))
}
