//! Tiny shops with any mix of links, and an oracle that tries every start of every job.

use std::ops::Range;

use super::sketch::Sketch;
use crate::draws::Draws;
use crate::{
    Cost, Hold, Instance, Job, JobId, Links, Objective, Pausing, Run, Schedule, Time, Tool, Wait,
};

/// A [`Sketch`] with links.
#[derive(Clone, Debug)]
pub struct LinkedSketch {
    /// All else.
    pub sketch: Sketch,
    /// As they are described.
    pub links: Links,
}

#[derive(Clone, Copy)]
struct Placed {
    job: JobId,
    machine: usize,
    begin: Time,
    run: Run,
}

impl LinkedSketch {
    /// Each kind of link is in about half of the draws.
    pub fn draw(count: usize, seed: u64) -> Self {
        let (mut sketch, mut draws) = (Sketch::draw_all(count, seed), Draws::new(seed ^ 0x11c5));
        let mut draw = |low, high| draws.between(low, high);
        let (mut links, [waits, lags, tools, mounts, setters, down]) =
            (Links::default(), [(); 6].map(|()| draw(0, 1)));
        let mut order = Vec::from_iter(0..count);
        (1..count).for_each(|at| order.swap(at, draw(0, at as i64) as usize));
        for (later, earlier) in
            (0..count).flat_map(|later| (0..later).map(move |earlier| (later, earlier)))
        {
            if waits >= tools && draw(0, later as i64) == 0 {
                links.waits.push(Wait::new(order[later], order[earlier], lags * draw(0, 4)));
            }
        }
        for tool in 0..(tools * draw(1, 3)) as usize {
            let count = draw(1, if mounts > 0 && tool < 2 { 1 } else { 3 }) as usize;
            let (start, is_single) = (draw(0, 8), Time::from(count == 1));
            let machine =
                (draw(0, 2) == 0).then(|| draw(1, sketch.machines.len() as i64) as usize - 1);
            let down = Vec::from_iter((down * draw(0, 1) > 0).then(|| start..start + draw(0, 4)));
            links.tools.push(Tool { count, down, mount: mounts * is_single * draw(0, 4), machine });
            links.holds.extend((0..order.len()).filter_map(|job| {
                (draw(0, 2) > 0).then_some(())?;
                Some(Hold::new(job, tool, draw(1, count as i64) as usize))
            }));
        }
        links.mounted.extend((draw(0, 7) == 0).then_some(0));
        links.setters = (setters > 0).then(|| draw(1, 2) as usize);
        if setters > mounts && draw(0, 1) == 0 {
            sketch = sketch.with_changeovers(seed);
        }
        links.uncounted.clone_from(&sketch.machines[0].uncounted);
        if sketch.jobs.iter().all(|job| job.1.pausing == Pausing::Pauses)
            && links.uncounted.is_empty()
            && draw(0, 3) == 0
        {
            links.uncounted = vec![(draw(1, 5), draw(1, 4)), (draw(6, 12), draw(1, 4))];
        }
        // Links take time, and most draws are to have a plan.
        let more = draw(0, 4 * count as i64);
        sketch
            .jobs
            .iter_mut()
            .filter_map(|job| job.1.latest_end.as_mut())
            .for_each(|end| *end += more);
        Self { sketch, links }
    }

    /// The instance.
    pub fn instance(&self) -> Instance {
        self.sketch.instance().with_links(self.links.clone()).expect("a sketch is valid")
    }

    /// The cost, if the schedule keeps every rule.
    pub fn cost_of(&self, schedule: &Schedule) -> Option<Cost> {
        let (mut placed, mut left) = (Vec::new(), schedule.start_order());
        while !left.is_empty() {
            // A job without a length may start together with one that waits for it.
            let start = |job: JobId| schedule.placements()[job].start;
            let job = left.remove(left.iter().position(|&job| {
                start(job) == start(left[0]) && self.is_free_to_go(job, &placed)
            })?);
            placed.push(self.place(
                (job, schedule.placements()[job].machine),
                start(job),
                &placed,
            )?);
        }
        Some(self.total(&placed)).map(|cost| if cost == Cost::MIN { 0 } else { cost })
    }

    /// Whether any schedule costs less than this.
    pub fn has_one_below(&self, cost: Cost) -> bool {
        let has_no_cost = self.sketch.jobs.iter().all(|job| job.0.due == Job::NEVER_DUE);
        !(has_no_cost && cost <= 0) && self.extends(&mut Vec::new(), cost)
    }

    fn total(&self, placed: &[Placed]) -> Cost {
        placed.iter().fold(self.sketch.nothing(), |cost, it| {
            self.sketch.join(cost, self.sketch.price(it.job, it.run.end))
        })
    }

    fn is_free_to_go(&self, job: JobId, placed: &[Placed]) -> bool {
        let is_placed = |job| placed.iter().any(|it| it.job == job);
        !is_placed(job)
            && self.links.waits.iter().all(|wait| wait.job != job || is_placed(wait.after))
    }

    /// Jobs are added in the order of their starts.
    fn extends(&self, placed: &mut Vec<Placed>, below: Cost) -> bool {
        let (Self { sketch, links }, now) = (self, placed.last().map_or(0, |it| it.run.start));
        let left = Vec::from_iter(
            (0..sketch.jobs.len()).filter(|&job| placed.iter().all(|it| it.job != job)),
        );
        let least = |job: JobId| {
            let Job { release, due, .. } = sketch.jobs[job].0;
            sketch.price(
                job,
                now.max(release).max(
                    if due != Job::NEVER_DUE && sketch.objective == Objective::JustInTime {
                        due
                    } else {
                        0
                    },
                ),
            )
        };
        let is_missed = |&job: &JobId| {
            [sketch.jobs[job].1.latest_end, sketch.jobs[job].1.fixed_start]
                .iter()
                .flatten()
                .any(|&limit| limit < now)
        };
        if left.iter().fold(self.total(placed), |cost, &job| sketch.join(cost, least(job))) >= below
            || left.iter().any(is_missed)
        {
            return false;
        }
        let spans = sketch
            .machines
            .iter()
            .flat_map(|it| it.down.iter().chain(&it.closed))
            .chain(links.tools.iter().flat_map(|it| &it.down));
        let points = sketch.machines.iter().flat_map(|it| {
            it.uncounted.iter().chain(&it.cutoffs).map(|point| point.0).chain([it.from])
        });
        let clear = spans
            .map(|span| span.end)
            .chain(points)
            .chain(placed.iter().map(|it| it.run.end))
            .max()
            .unwrap_or(0);
        for &job in left.iter().filter(|&&job| self.is_free_to_go(job, placed)).collect::<Vec<_>>()
        {
            let (given, needs) = &sketch.jobs[job];
            let waits_for = Some(given.due)
                .filter(|&due| due != Job::NEVER_DUE && sketch.objective == Objective::JustInTime);
            for machine in 0..sketch.machines.len() {
                // Nothing is in the way of a start this late, so a later one gains nothing.
                let lag = links
                    .waits
                    .iter()
                    .filter(|wait| wait.job == job)
                    .map(|wait| wait.lag)
                    .max()
                    .unwrap_or(0);
                let clear = clear + lag.max(self.changeover((job, machine), placed).unwrap_or(0));
                for start in now..=[waits_for, needs.fixed_start]
                    .into_iter()
                    .flatten()
                    .fold(clear.max(given.release), Time::max)
                {
                    let Some(next) = self.place((job, machine), start, placed) else { continue };
                    placed.push(next);
                    if self.extends(placed, below) {
                        return true;
                    }
                    placed.pop();
                }
            }
        }
        left.is_empty()
    }

    fn count(&self, job: JobId, tool: usize) -> usize {
        self.links
            .holds
            .iter()
            .filter(|hold| (hold.job, hold.tool) == (job, tool))
            .map(|hold| hold.count)
            .sum()
    }

    /// `None` if it is forbidden.
    fn changeover(&self, (job, machine): (JobId, usize), placed: &[Placed]) -> Option<Time> {
        let last = |test: &dyn Fn(&Placed) -> bool| {
            placed.iter().rfind(|it| !it.run.is_instant() && test(it)).map(|it| it.job)
        };
        let before = last(&|it| it.machine == machine);
        let family =
            before.map_or(self.sketch.machines[machine].family, |it| self.sketch.jobs[it].1.family);
        let stated = family
            .zip(self.sketch.jobs[job].1.family)
            .map_or(Some(0), |pair| self.sketch.changeover(machine, pair))?;
        let mounts = self.links.tools.iter().enumerate().filter(|&(place, tool)| {
            let stays = last(&|it| self.count(it.job, place) > 0) == before
                && (before.is_some() || tool.machine == Some(machine));
            self.count(job, place) > 0 && !stays && !self.links.mounted.contains(&job)
        });
        Some(mounts.map(|(_, tool)| tool.mount).fold(stated, Time::max))
    }

    /// The job with exactly this start, if that breaks no rule after those that are placed.
    fn place(
        &self,
        (job, machine): (JobId, usize),
        start: Time,
        placed: &[Placed],
    ) -> Option<Placed> {
        let (Self { sketch, links }, run) = (self, self.sketch.run_at(job, machine, start)?);
        let nights = |span: Range<Time>| {
            links
                .uncounted
                .iter()
                .filter(|night| span.contains(&night.0))
                .map(|night| night.1)
                .sum::<Time>()
        };
        for wait in links.waits.iter().filter(|wait| wait.job == job) {
            let before = placed.iter().find(|it| it.job == wait.after)?;
            let since = |time: Time| start - time + nights(time + 1..start + 1);
            let passed = match sketch.jobs[before.job].1.pausing {
                _ if before.run.is_instant() => since(before.run.end),
                Pausing::RunsOn => {
                    since(before.run.start) - sketch.work(before.job, before.machine)
                }
                _ => since(before.run.end - 1) - 1,
            };
            (start >= before.run.end && passed >= wait.lag).then_some(())?;
        }
        if run.is_instant() {
            return Some(Placed { job, machine, begin: start, run });
        }
        let holds = |spans: &[Range<Time>], time| spans.iter().any(|span| span.contains(&time));
        let (own, mut left, mut begin) =
            (&sketch.machines[machine], self.changeover((job, machine), placed)?, start);
        while left > 0 && begin >= 0 {
            begin -= 1;
            left -= Time::from(!holds(&own.closed, begin));
        }
        let is_possible = |time: Time| {
            let busy = || placed.iter().filter(move |it| (it.begin..it.run.end).contains(&time));
            let has_tool = |(place, tool): (usize, &Tool)| {
                let (need, taken) = (
                    self.count(job, place),
                    busy().map(|it| self.count(it.job, place)).sum::<usize>(),
                );
                need == 0 || need + taken <= tool.count && !holds(&tool.down, time)
            };
            time >= own.from
                && !holds(&own.down, time)
                && busy().all(|it| it.machine != machine)
                && links.tools.iter().enumerate().all(has_tool)
                && (time >= start
                    || links
                        .setters
                        .is_none_or(|most| busy().filter(|it| time < it.run.start).count() < most))
        };
        (begin..run.end).all(is_possible).then_some(Placed { job, machine, begin, run })
    }
}
