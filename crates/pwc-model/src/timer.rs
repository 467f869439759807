//! The best times for one machine's sequence, where a job may cost less for ending later.

use std::collections::BinaryHeap;

use crate::changeovers::Free;
use crate::job::{Cost, JobId, Time, Weight};
use crate::kind::Kind;
use crate::machine::Run;

/// From this time on, each unit by which the sequence ends later costs so much more.
pub type Hinge = (Time, Weight);

/// It keeps its memory from one sequence to the next.
#[derive(Default)]
pub struct Timer {
    runs: Vec<Run>,
    /// Where the least cost so far changes its slope, by the idle time so far, and by how much.
    kinks: BinaryHeap<Hinge>,
    /// For each job, the best idle time before it, if no later job were in the way.
    /// With the time that it and all before it take.
    waits: Vec<(Time, Time)>,
}

/// How runs across breaks compare with the best ones without any.
#[derive(Clone, Copy, PartialEq)]
enum Aim {
    Met,
    Near,
}

impl Timer {
    /// The runs of jobs that have a length on the kind, in this order and from `free` on. They miss a hard limit
    /// only where that order must. On a kind without breaks, no others cost less.
    pub fn time(&mut self, kind: &Kind, jobs: &[JobId], free: Free, hinges: &[Hinge]) -> &[Run] {
        let aimed =
            kind.has_breaks().then(|| self.aim_across_breaks(kind, jobs, free, hinges)).flatten();
        if aimed == Some(Aim::Met) {
            return &self.runs;
        }
        if aimed.is_none() {
            self.runs.clear();
            self.runs.extend(jobs.iter().scan(free, |free, &job| {
                let run = kind.follow_without_limits(job, *free)?;
                *free = kind.after(job, run);
                Some(run)
            }));
        }
        self.put_off(
            kind,
            jobs,
            hinges,
            |job, run| kind.leeway(job, run),
            |start, work| start - kind.start_for(start, work),
        );
        &self.runs
    }

    /// The time by which the runs of these jobs miss their hard limits, and their cost.
    pub fn rating(kind: &Kind, jobs: &[JobId], runs: &[Run]) -> (Time, Cost) {
        jobs.iter().zip(runs).fold((0, 0), |(overrun, cost), (&job, &run)| {
            (overrun + kind.overrun(job, run), cost + kind.instance().cost(job, run))
        })
    }

    /// Runs that end about when they would without breaks. `None` if they miss a limit.
    fn aim_across_breaks(
        &mut self,
        kind: &Kind,
        jobs: &[JobId],
        free: Free,
        hinges: &[Hinge],
    ) -> Option<Aim> {
        self.runs.clear();
        self.runs.extend(jobs.iter().scan(free, |free, &id| {
            let job = kind.job(id)?;
            let start = job.release.max(free.time + kind.changeover(free.family, kind.family(id)));
            *free = kind.after(id, Run::new(start, start + job.length));
            Some(Run::new(start, free.time))
        }));
        let leeway =
            |job, run: Run| kind.last_start(job, run.end - run.start).saturating_sub(run.start);
        self.put_off(kind, jobs, hinges, leeway, |_, work| work);
        let (mut free, mut aim) = (free, if kind.only_stops() { Aim::Met } else { Aim::Near });
        for (run, &job) in self.runs.iter_mut().zip(jobs) {
            let wanted = kind.start_to_end_by((job, run.end - run.start), run.end);
            let found = kind.follow(job, kind.held(free, job, wanted))?;
            aim = if found == *run { aim } else { Aim::Near };
            (*run, free) = (found, kind.after(job, found));
        }
        Some(aim)
    }

    /// Puts each run off by up to its `leeway`, for the least cost (Garey, Tarjan and Wilfong, 1988).
    /// `lead` is the time that a changeover of some length takes before a start.
    #[inline]
    fn put_off(
        &mut self,
        kind: &Kind,
        jobs: &[JobId],
        hinges: &[Hinge],
        leeway: impl Fn(JobId, Run) -> Time,
        lead: impl Fn(Time, Time) -> Time,
    ) {
        let Self { runs, kinks, waits } = self;
        kinks.clear();
        waits.clear();
        let mut work = 0;
        for (place, (&job, run)) in jobs.iter().zip(&*runs).enumerate() {
            work += run.end - run.start;
            if place > 0 && kind.has_changeovers() {
                work += lead(
                    run.start,
                    kind.changeover(kind.family(jobs[place - 1]), kind.family(job)),
                );
            }
            let (penalty, least) = (kind.instance().penalty(job), run.end - work);
            let mut add = |time: Time, early: Weight, late: Weight| {
                let wait = time.saturating_sub(work);
                kinks.extend((wait > least).then_some((wait, early + late)));
                take_off(kinks, late);
            };
            add(penalty.due, penalty.early, penalty.late);
            if place + 1 == jobs.len() {
                hinges.iter().for_each(|&(time, slope)| add(time, 0, slope));
            }
            let (most, mut barred) = (least.saturating_add(leeway(job, *run).max(0)), 0);
            while let Some(&(_, weight)) = kinks.peek().filter(|top| top.0 > most) {
                barred += weight;
                kinks.pop();
            }
            kinks.extend((barred > 0).then_some((most, barred)));
            waits.push((kinks.peek().map_or(least, |top| top.0.max(least)), work));
        }
        let mut wait = Time::MAX;
        for (run, &(best, work)) in runs.iter_mut().zip(&*waits).rev() {
            let length = run.end - run.start;
            wait = wait.min(best);
            *run = Run::new(work - length + wait, work + wait);
        }
    }
}

/// Takes so much slope off the latest kinks, and leaves none without any on top.
#[inline]
fn take_off(kinks: &mut BinaryHeap<Hinge>, mut slope: Weight) {
    while let Some(mut top) = kinks.peek_mut() {
        if top.1 > slope {
            top.1 -= slope;
            return;
        }
        slope -= std::collections::binary_heap::PeekMut::pop(top).1;
    }
}
