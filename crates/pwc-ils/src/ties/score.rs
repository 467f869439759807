//! What a planner looks at in a schedule beside its cost, and one machine's part of that.

use std::ops::Range;

use pwc_model::{Cost, Free, Instance, Job, JobId, Kind, Placement, Run, Time, Timer};

/// Less is better, and each field counts before all that follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    pub(super) overrun: Time,
    pub(super) reordered: usize,
    /// A sum, or the largest lateness.
    pub(super) cost: Cost,
    /// Jobs that cannot keep their old start for free.
    pub(super) shifted: usize,
    pub(super) changeover: Time,
    /// Their weighted sum.
    pub(super) ends: i128,
}

/// One machine's jobs, all of which take time.
#[derive(Clone, Default)]
pub(super) struct Lane {
    pub(super) jobs: Vec<JobId>,
    /// The machine and the score before each job, and after the last. Only the last counts the re-ordered jobs.
    pub(super) steps: Vec<(Free, Score)>,
}

pub(super) struct Scorer<'a> {
    pub(super) instance: &'a Instance,
    old: &'a [Option<Placement>],
    is_sum: bool,
    timer: Timer,
    rising: Vec<Time>,
}

impl Lane {
    pub(super) fn score(&self) -> Score {
        self.steps[self.jobs.len()].1
    }

    /// The changeover time that is added if these `jobs` replace those at some `places`.
    pub(super) fn added_changeover(
        &self,
        kind: &Kind,
        places: Range<usize>,
        jobs: &[JobId],
    ) -> Time {
        let (next, (free, before)) = (self.jobs.get(places.end), self.steps[places.start]);
        let mut family = free.family;
        let times = jobs.iter().chain(next).map(|&job| {
            kind.changeover(std::mem::replace(&mut family, kind.family(job)), kind.family(job))
        });
        let after = self.steps[places.end + usize::from(next.is_some())].1;
        times.sum::<Time>() - (after.changeover - before.changeover)
    }
}

impl<'a> Scorer<'a> {
    pub(super) fn new(instance: &'a Instance, old: &'a [Option<Placement>]) -> Self {
        let is_sum = instance.objective().is_sum();
        Self { instance, old, is_sum, timer: Timer::default(), rising: Vec::new() }
    }

    pub(super) fn old(&self, job: JobId) -> Option<Placement> {
        *self.old.get(job)?
    }

    pub(super) fn nothing(&self) -> Score {
        let cost = if self.is_sum { 0 } else { -Instance::MAX_COST };
        Score { overrun: 0, reordered: 0, cost, shifted: 0, changeover: 0, ends: 0 }
    }

    #[inline]
    pub(super) fn both(&self, a: Score, b: Score) -> Score {
        Score {
            overrun: a.overrun.saturating_add(b.overrun),
            reordered: a.reordered + b.reordered,
            cost: if self.is_sum { a.cost + b.cost } else { a.cost.max(b.cost) },
            shifted: a.shifted + b.shifted,
            changeover: a.changeover + b.changeover,
            ends: a.ends + b.ends,
        }
    }

    #[inline]
    pub(super) fn cost(&self, job: JobId, run: Run) -> Cost {
        match self.instance.jobs()[job].due {
            _ if self.is_sum => self.instance.cost(job, run),
            Job::NEVER_DUE => -Instance::MAX_COST,
            due => run.end - due,
        }
    }

    /// The best runs of a machine's jobs.
    pub(super) fn runs(&mut self, kind: &Kind, jobs: &[JobId]) -> &[Run] {
        self.timer.time(kind, jobs, kind.at_first(), &[])
    }

    /// Brings the lane's steps up to date, of which those up to the job at this place still hold. It returns its work.
    pub(super) fn time(
        &mut self,
        (machine, kind): (usize, &Kind),
        lane: &mut Lane,
        place: usize,
    ) -> u64 {
        let may_wait = self.instance.objective().rewards_waiting();
        let (place, mut timer) =
            (if may_wait { 0 } else { place }, std::mem::take(&mut self.timer));
        let timed = may_wait.then(|| timer.time(kind, &lane.jobs, kind.at_first(), &[]));
        lane.steps.resize(place + 1, (kind.at_first(), self.nothing()));
        lane.steps[place].1.reordered = 0;
        let (mut free, mut score) = lane.steps[place];
        for (at, &job) in lane.jobs.iter().enumerate().skip(place) {
            let first = || kind.follow_without_limits(job, free).expect("the machine can run it");
            let run = timed.map_or_else(first, |runs| runs[at]);
            let cost = self.cost(job, run);
            let could_stay = |old: Placement| {
                let held = Run::new(old.start, old.start + run.end - run.start);
                old.machine == machine
                    && (old.start >= run.start || may_wait && old.start >= first().start)
                    && (!self.is_sum || old.start == run.start || self.may_cost(job, held, cost))
            };
            let part = Score {
                overrun: kind.overrun(job, run),
                reordered: 0,
                cost,
                shifted: self.old(job).is_some_and(|old| !could_stay(old)).into(),
                changeover: kind.changeover(free.family, kind.family(job)),
                ends: i128::from(self.instance.jobs()[job].weight) * i128::from(run.end),
            };
            (free, score) = (kind.after(job, run), self.both(score, part));
            lane.steps.push((free, score));
        }
        self.timer = timer;
        lane.steps[lane.jobs.len()].1.reordered = self.reordered(machine, &lane.jobs);
        let passes = usize::from(may_wait) * 3 + usize::from(!self.old.is_empty());
        (lane.jobs.len() - place + passes * lane.jobs.len() + place / 8) as u64
    }

    /// Whether the run costs no more than this. An old plan may wait so long that its cost is out of range.
    pub(super) fn may_cost(&self, job: JobId, run: Run, most: Cost) -> bool {
        let is_in_range = run.end <= self.instance.latest_end()
            || run
                .end
                .checked_mul(self.instance.steepest(job))
                .is_some_and(|it| it <= Instance::MAX_COST);
        is_in_range && self.cost(job, run) <= most
    }

    /// The old jobs of a lane, less the most that are still on their machine and in their order.
    fn reordered(&mut self, machine: usize, jobs: &[JobId]) -> usize {
        let (old, rising, mut count) = (self.old, &mut self.rising, 0);
        rising.clear();
        for at in jobs.iter().take_while(|_| !old.is_empty()).filter_map(|&job| *old.get(job)?) {
            count += 1;
            match rising.last() {
                _ if at.machine != machine => {}
                Some(&last) if last > at.start => {
                    let place = rising.partition_point(|&start| start <= at.start);
                    rising[place] = at.start;
                }
                _ => rising.push(at.start),
            }
        }
        count - rising.len()
    }
}
