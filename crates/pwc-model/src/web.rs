//! An instance's links, checked and in order.

use crate::job::{JobId, Time};
use crate::links::{Hold, LinkError, Links, Tool, Wait};
use crate::machine::{Machine, Run};
use crate::spans::{from_on, union};

/// [`Links`] by job. Not part of the API.
#[derive(Debug, PartialEq, Eq)]
pub struct Web {
    /// The waits and holds are by job, each pair once.
    pub(crate) links: Links,
    /// The waits once more, by the job that is awaited.
    followers: Vec<Wait>,
    /// For each job, where its entries begin among the waits, the followers and the holds.
    firsts: Vec<[u32; 3]>,
    order: Vec<JobId>,
    /// It has only the uncounted time.
    clock: Machine,
    has_mounts: bool,
}

impl Web {
    pub(crate) fn new(mut links: Links, jobs: usize, machines: usize) -> Result<Self, LinkError> {
        if !is_valid(&links, jobs, machines) {
            return Err(LinkError::Invalid);
        }
        let Links { waits, tools, holds, mounted, uncounted, .. } = &mut links;
        waits.sort_unstable();
        waits.dedup_by(|next, kept| {
            ((next.job, next.after) == (kept.job, kept.after))
                .then(|| kept.lag = next.lag)
                .is_some()
        });
        holds.retain(|hold| hold.count > 0);
        holds.sort_unstable();
        holds.dedup_by(|next, kept| {
            ((next.job, next.tool) == (kept.job, kept.tool))
                .then(|| kept.count = kept.count.saturating_add(next.count))
                .is_some()
        });
        mounted.sort_unstable();
        tools.iter_mut().for_each(|tool| tool.down = union(std::mem::take(&mut tool.down)));
        if let Some(hold) = holds.iter().find(|hold| hold.count > tools[hold.tool].count) {
            return Err(LinkError::TooFew(hold.job, hold.tool));
        }
        if let Some(tool) = tools.iter().position(|tool| tool.mount > 0 && tool.count > 1) {
            return Err(LinkError::SharedMount(tool));
        }
        let has_lags = waits.iter().any(|wait| wait.lag > 0);
        let mut clock = Machine {
            uncounted: if has_lags { std::mem::take(uncounted) } else { Vec::new() },
            ..Machine::default()
        };
        clock.tidy();
        uncounted.clone_from(&clock.uncounted);
        let mut followers = waits.clone();
        followers.sort_by_key(|wait| wait.after);
        let first = |job| {
            let places = [
                waits.partition_point(|it| it.job < job),
                followers.partition_point(|it| it.after < job),
                holds.partition_point(|it| it.job < job),
            ];
            places.map(|place| place as u32)
        };
        let firsts = (0..=jobs).map(first).collect();
        let has_mounts = holds.iter().any(|hold| tools[hold.tool].mount > 0);
        let mut web = Self { links, followers, firsts, order: Vec::new(), clock, has_mounts };
        web.order = web.sorted(jobs)?;
        Ok(web)
    }

    /// Each job after all that it waits for.
    fn sorted(&self, jobs: usize) -> Result<Vec<JobId>, LinkError> {
        let mut open = Vec::from_iter((0..jobs).map(|job| self.waits(job).len()));
        let (mut order, mut done) = (Vec::from_iter((0..jobs).filter(|&job| open[job] == 0)), 0);
        while let Some(&job) = order.get(done) {
            for wait in self.followers(job) {
                open[wait.job] -= 1;
                order.extend((open[wait.job] == 0).then_some(wait.job));
            }
            done += 1;
        }
        let Some(stuck) = open.iter().position(|&count| count > 0) else { return Ok(order) };
        // Each job that is left waits for another such, so a walk through them ends in a circle.
        let next = |&job: &JobId| {
            self.waits(job).iter().map(|wait| wait.after).find(|&other| open[other] > 0)
        };
        let mut seen = vec![false; jobs];
        let entry = std::iter::successors(Some(stuck), next)
            .find(|&job| std::mem::replace(&mut seen[job], true));
        Err(LinkError::Circle(
            std::iter::successors(entry, |job| next(job).filter(|&it| Some(it) != entry)).collect(),
        ))
    }

    /// As they were given, but tidy.
    pub fn links(&self) -> &Links {
        &self.links
    }

    /// The jobs, each after all that it waits for.
    pub fn order(&self) -> &[JobId] {
        &self.order
    }

    #[inline]
    fn span(&self, job: JobId, list: usize) -> std::ops::Range<usize> {
        self.firsts[job][list] as usize..self.firsts[job + 1][list] as usize
    }

    /// What the job waits for.
    #[inline]
    pub fn waits(&self, job: JobId) -> &[Wait] {
        &self.links.waits[self.span(job, 0)]
    }

    /// What waits for the job.
    #[inline]
    pub fn followers(&self, job: JobId) -> &[Wait] {
        &self.followers[self.span(job, 1)]
    }

    /// The tools that the job needs.
    #[inline]
    pub fn holds(&self, job: JobId) -> &[Hold] {
        &self.links.holds[self.span(job, 2)]
    }

    /// Whether the job has begun.
    #[inline]
    pub fn is_mounted(&self, job: JobId) -> bool {
        self.links.mounted.binary_search(&job).is_ok()
    }

    /// The longest mount that the job may need.
    pub fn longest_mount(&self, job: JobId) -> Time {
        let mounts = self.holds(job).iter().map(|hold| self.links.tools[hold.tool].mount);
        mounts.max().filter(|_| !self.is_mounted(job)).unwrap_or(0)
    }

    /// Whether any job may need a mount.
    pub fn has_mounts(&self) -> bool {
        self.has_mounts
    }

    /// Whether a lag may pass while the instance's time stands still.
    #[inline]
    pub fn has_nights(&self) -> bool {
        !self.clock.uncounted.is_empty()
    }

    /// The least that a lag takes of the instance's time.
    pub fn least_lag(&self, wait: &Wait) -> Time {
        if self.has_nights() { 0 } else { wait.lag }
    }

    /// The first time that is `lag` after a run. If its job runs on through closed time, `work` is its length.
    #[inline]
    pub fn lagged(&self, run: Run, work: Option<Time>, lag: Time) -> Time {
        if !self.has_nights() {
            return run.end + lag;
        }
        let end = match work {
            _ if run.is_instant() => self.clock.on_clock(run.end),
            Some(work) => self.clock.on_clock(run.start) + work,
            None => self.clock.on_clock(run.end - 1) + 1,
        };
        self.clock.first_on_clock(end + lag).max(run.end)
    }

    /// From this time on, no tool is down.
    pub fn clear_from(&self) -> Time {
        self.links.tools.iter().filter_map(|tool| Some(tool.down.last()?.end)).max().unwrap_or(0)
    }
}

impl Tool {
    /// The end of the first down span that meets the time from `begin` until `end`.
    #[doc(hidden)]
    #[inline]
    pub fn down_within(&self, begin: Time, end: Time) -> Option<Time> {
        from_on(&self.down, begin).first().filter(|span| span.start < end).map(|span| span.end)
    }
}

fn is_valid(links: &Links, jobs: usize, machines: usize) -> bool {
    let Links { waits, tools, holds, setters, uncounted, mounted } = links;
    let is_tool = |Tool { down, mount, machine, .. }: &Tool| {
        *mount >= 0
            && machine.is_none_or(|at| at < machines)
            && down.iter().all(|span| (0..=span.end).contains(&span.start))
    };
    let clock = Machine { uncounted: uncounted.clone(), ..Machine::default() };
    waits.len().max(holds.len()) < u32::MAX as usize
        && waits.iter().all(|wait| wait.job.max(wait.after) < jobs && wait.lag >= 0)
        && holds.iter().all(|hold| hold.job < jobs && hold.tool < tools.len())
        && mounted.iter().all(|&job| job < jobs)
        && tools.iter().all(is_tool)
        && *setters != Some(0)
        && clock.is_valid()
        && clock.time_uncounted() <= 1 << 60
}
