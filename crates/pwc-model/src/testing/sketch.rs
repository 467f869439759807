//! Small shops with any mix of traits, and an oracle that steps through time a unit at a time.

use std::collections::BTreeMap;
use std::iter::successors;
use std::ops::Range;

use super::{Draws, Family, with_due_dates};
use crate::{
    Attribute, Changeovers, Combine, Cost, Instance, Job, JobId, Machine, Needs, Objective, Pair,
    Pausing, Run, Speed, Time, Weight,
};

const SPEEDS: [(u32, u32); 5] = [(1, 1), (2, 2), (2, 1), (1, 2), (3, 2)];

/// A shop as it is described, before an [`Instance`] tidies it.
#[derive(Clone, Debug)]
pub struct Sketch {
    /// The machines.
    pub machines: Vec<Machine>,
    /// The jobs.
    pub jobs: Vec<(Job, Needs)>,
    speeds: Vec<(u32, u32)>,
    pub(super) objective: Objective,
    earliness: Vec<Weight>,
    /// The times between the families.
    pub changeovers: Changeovers,
}

impl Sketch {
    /// Each trait is in about a third of the draws. Machines are often alike, and limits often tight.
    pub fn draw(count: usize, seed: u64) -> Self {
        let families = [Family::Ties, Family::Identical, Family::Zeros, Family::UnitLengths];
        let mut draws = Draws::new(seed ^ 0x5b0b);
        let mut draw = |low, high| draws.between(low, high);
        let core = families[draw(0, 3) as usize].instance(count, seed);
        let core = if draw(0, 1) == 0 { core } else { with_due_dates(&core, seed) };
        let [speed, busy, down, closed, eligible, unrelated, latest, fixed] =
            [(); 8].map(|()| draw(0, 2) == 0);
        let reach = 3 * count as Time / core.machines() as Time + 2;

        let patterns = [(); 3].map(|()| {
            let mut machine = Machine::default();
            let (work, time) = SPEEDS[if speed { draw(0, 4) as usize } else { 0 }];
            machine.speed = Speed::new(work, time).expect("positive");
            machine.from = if busy { draw(0, 4) } else { 0 };
            for (is_on, spans) in [(down, &mut machine.down), (closed, &mut machine.closed)] {
                for _ in 0..if is_on { draw(0, 3) } else { 0 } {
                    let start = draw(0, reach);
                    spans.push(start..start + draw(0, 3));
                }
            }
            (machine, (work, time))
        });
        let pattern_of = Vec::from_iter((0..core.machines()).map(|_| draw(0, 2) as usize));
        let (machines, speeds) = pattern_of.iter().map(|&at| patterns[at].clone()).unzip();

        let common_end = (draw(0, 3) == 0).then(|| reach + draw(0, reach));
        let jobs = core.jobs().iter().map(|&job| {
            let mut needs = Needs::default();
            for pattern in 0..patterns.len() {
                let alike = || (0..pattern_of.len()).filter(|&at| pattern_of[at] == pattern);
                if eligible && draw(0, 2) == 0 {
                    needs.machines.extend(alike());
                }
                if unrelated && draw(0, 1) == 0 {
                    let length = draw(job.length.min(1), 5);
                    needs.lengths.extend(alike().map(|machine| (machine, length)));
                }
            }
            let end = job.release + job.length;
            needs.latest_end = (latest && draw(0, 2) == 0).then(|| end + draw(0, reach));
            needs.latest_end = common_end.filter(|_| latest).or(needs.latest_end);
            needs.fixed_start =
                (fixed && draw(0, 4) == 0).then(|| (job.release + draw(-1, reach)).max(0));
            if needs.fixed_start.is_some() && draw(0, 2) == 0 {
                needs.machines = vec![draw(1, pattern_of.len() as i64) as usize - 1];
            }
            (job, needs)
        });
        let (jobs, earliness) = (jobs.collect(), vec![0; count]);
        Self {
            machines,
            jobs,
            speeds,
            objective: core.objective(),
            earliness,
            changeovers: Changeovers::default(),
        }
    }

    /// [`Self::draw`] under any objective, the four that are no ramp in two of three draws. A quarter of those
    /// have identical machines and no limits.
    pub fn draw_any(count: usize, seed: u64) -> Self {
        let (mut own, mut draws) = (Self::draw(count, seed), Draws::new(seed ^ 0xc057));
        let objective = Objective::ALL[draws.between(0, 5) as usize];
        if objective.is_ramp() {
            return own;
        }
        let plain = Instance::new(own.machines.len(), own.jobs.iter().map(|own| own.0).collect());
        let dated = with_due_dates(&plain.expect("in range"), seed);
        if draws.between(0, 3) == 0 {
            own.machines.fill(Machine::default());
            own.speeds.fill(SPEEDS[0]);
            own.jobs.iter_mut().for_each(|(_, needs)| *needs = Needs::default());
        }
        for (((job, _), dated), early) in
            own.jobs.iter_mut().zip(dated.jobs()).zip(&mut own.earliness)
        {
            job.due = if objective.uses_due_dates() { dated.due } else { 0 };
            *early = draws.among(&[0, 1, 1, 3, job.weight]);
        }
        Self { objective, ..own }
    }

    /// [`Self::draw_any`], with changeovers in a third of the draws, of which half have rules; and in a third, jobs that do not pause.
    pub fn draw_all(count: usize, seed: u64) -> Self {
        let (sketch, mut draws) = (Self::draw_any(count, seed), Draws::new(seed ^ 0xa11));
        let sketch = match (draws.between(0, 2), draws.between(0, 1)) {
            (0, 0) => sketch.with_changeovers(seed),
            (0, _) => sketch.with_changeovers(seed).with_rules(seed),
            _ => sketch,
        };
        if draws.between(0, 2) == 0 { sketch.with_pausing(seed) } else { sketch }
    }

    /// The same with up to two attributes, whose pairs may have stars, hold on one machine, or be forbidden. More jobs take no time somewhere.
    #[must_use]
    pub fn with_rules(mut self, seed: u64) -> Self {
        let mut draws = Draws::new(seed ^ 0xa77);
        let mut draw = |low, high| draws.between(low, high);
        let (by_machine, forbids, last) = (draw(0, 1), draw(0, 1), self.machines.len() as i64 - 1);
        self.changeovers.combine = [Combine::Sum, Combine::Longest][draw(0, 1) as usize];
        for _ in 0..draw(1, 2) {
            let values = (0..5 * draw(0, 1)).map(|_| draw(-1, 2).try_into().ok()).collect();
            let mut attribute = Attribute { values, ..Attribute::default() };
            for _ in 0..draw(1, 6) {
                let [from, to] = [(); 2].map(|()| draw(-1, 2).try_into().ok());
                let machine = (draw(0, by_machine) > 0).then(|| draw(0, last) as usize);
                let time = [0, 1, 2, 5, Changeovers::NEVER, Changeovers::NEVER]
                    [draw(0, 3 + 2 * forbids) as usize];
                attribute.times.insert(Pair { machine, from, to }, time);
            }
            self.changeovers.attributes.push(attribute);
        }
        for (_, needs) in &mut self.jobs {
            if needs.lengths.is_empty() && draw(0, 11) == 0 {
                needs.lengths.push((draw(0, last) as usize, 0));
            }
        }
        self
    }

    /// The same with machines that close, in counted time or not, and jobs that cannot pause or that run on.
    #[must_use]
    pub fn with_pausing(mut self, seed: u64) -> Self {
        let mut draws = Draws::new(seed ^ 0x9a05e);
        let mut draw = |low, high| draws.between(low, high);
        let (modes, are_counted, tick) = (draw(0, 2), draw(0, 2), draw(1, 2));
        for (_, needs) in &mut self.jobs {
            let mode = if modes == 2 { draw(0, 2) } else { draw(0, 1) * (modes + 1) };
            needs.pausing = [Pausing::Pauses, Pausing::Never, Pausing::RunsOn][mode as usize];
        }
        let (mut hours, mut time) = (Machine::default(), 0);
        for _ in 0..draw(1, 6) {
            time += tick * draw(1, 7 / tick);
            let (length, into) = (tick * draw(1, 4), tick * draw(0, 2));
            let is_counted = draw(0, 1) < are_counted;
            let cutoff = if is_counted { (time + into, 0) } else { (time, into) };
            hours.cutoffs.extend((into < length && draw(0, 4) == 0).then_some(cutoff));
            match is_counted {
                true => hours.closed.push(time..time + length),
                false => hours.uncounted.push((time, length)),
            }
            time += if is_counted { length } else { 0 };
        }
        for machine in &mut self.machines {
            machine.closed.extend_from_slice(&hours.closed);
            (machine.uncounted, machine.cutoffs) = (hours.uncounted.clone(), hours.cutoffs.clone());
        }
        self
    }

    /// The same with up to four families, some jobs and machines without one, and changeovers that may be
    /// quicker by a detour or take time within a family. In half of the draws the jobs are longer, for buckets.
    #[must_use]
    pub fn with_changeovers(mut self, seed: u64) -> Self {
        let mut draws = Draws::new(seed ^ 0xc4a9);
        let mut draw = |low, high| draws.between(low, high);
        let (count, least, firsts) = (draw(2, 4), -draw(0, 1), draw(0, 2));
        self.jobs
            .iter_mut()
            .for_each(|(_, needs)| needs.family = draw(least, count - 1).try_into().ok());
        for machine in &mut self.machines {
            machine.family = [-1, 0, draw(-1, count)][firsts as usize].try_into().ok();
        }
        let longer = [0, 0, 1, 3][draw(0, 3) as usize];
        for (job, needs) in &mut self.jobs {
            let lengths = needs.lengths.iter_mut().map(|own| &mut own.1).chain([&mut job.length]);
            lengths.filter(|length| **length > 0).for_each(|length| *length += longer);
            needs.latest_end = needs.latest_end.map(|end| end * (2 + longer) / 2);
        }
        let (within, listed) = (draw(0, 3) == 0, draw(0, 3));
        self.changeovers.usual = draw(0, 2);
        for (from, to) in
            (0..=count as usize).flat_map(|from| (0..count as usize).map(move |to| (from, to)))
        {
            if draw(0, 2) < listed && (within || from != to) {
                self.changeovers.listed.insert((from, to), [0, 1, 1, 2, 6][draw(0, 4) as usize]);
            }
        }
        self
    }

    /// The instance.
    pub fn instance(&self) -> Instance {
        let instance = Instance::with_changeovers(
            self.machines.clone(),
            self.jobs.clone(),
            self.changeovers.clone(),
        );
        let instance = match self.objective {
            Objective::JustInTime => {
                instance.and_then(|own| own.with_earliness(|job| self.earliness[job]))
            }
            other => instance.and_then(|own| own.try_with_objective(other)),
        };
        instance.expect("a sketch is valid")
    }

    /// The run of a job that starts exactly then, if that breaks no rule.
    pub fn run_at(&self, id: JobId, at: usize, start: Time) -> Option<Run> {
        let ((job, needs), machine) = (&self.jobs[id], &self.machines[at]);
        let holds = |spans: &[Range<Time>], time| spans.iter().any(|span| span.contains(&time));
        let (mut left, step) = match needs.lengths.iter().find(|&&(own, _)| own == at) {
            Some(&(_, length)) => (length, 1),
            None => (job.length * Time::from(self.speeds[at].1), self.speeds[at].0.into()),
        };
        if left > 0 && (start < machine.from || holds(&machine.closed, start)) {
            return None;
        }
        let mut end = start;
        while left > 0 {
            if holds(&machine.down, end) {
                return None;
            }
            let (is_closed, runs_on) =
                (holds(&machine.closed, end), needs.pausing == Pausing::RunsOn);
            left -= if is_closed && !runs_on { 0 } else { step };
            end += 1;
            let night =
                machine.uncounted.iter().find(|night| night.0 == end).map_or(0, |night| night.1);
            let cutoff = machine.cutoffs.iter().find(|cutoff| cutoff.0 == end);
            if runs_on && cutoff.is_some_and(|cutoff| left > step * cutoff.1)
                || needs.pausing == Pausing::Never && (is_closed || left > 0 && night > 0)
            {
                return None;
            }
            left -= if runs_on { step * night } else { 0 };
        }
        let is_allowed = (needs.machines.is_empty() || needs.machines.contains(&at))
            && start >= job.release
            && needs.fixed_start.unwrap_or(start) == start
            && needs.latest_end.unwrap_or(end) >= end;
        is_allowed.then_some(Run::new(start, end))
    }

    /// The time that the job works on a machine.
    pub(super) fn work(&self, id: JobId, at: usize) -> Time {
        let ((job, needs), (work, time)) = (&self.jobs[id], self.speeds[at]);
        let by_speed = (job.length as u64 * u64::from(time)).div_ceil(work.into()) as Time;
        needs.lengths.iter().find(|own| own.0 == at).map_or(by_speed, |own| own.1)
    }

    /// The first of those runs on a machine that is free at `free`.
    pub fn first_run(&self, job: JobId, machine: usize, free: Time) -> Option<Run> {
        self.runs_after(job, machine, (free, None)).next()
    }

    /// All that matter, on a machine that is free then and set up for that family.
    pub fn runs_after(
        &self,
        job: JobId,
        machine: usize,
        (free, family): (Time, Option<usize>),
    ) -> impl Iterator<Item = Run> {
        let ((given, needs), own) = (&self.jobs[job], &self.machines[machine]);
        let changeover =
            family.zip(needs.family).map_or(Some(0), |pair| self.changeover(machine, pair));
        let (is_allowed, changeover) = (changeover.is_some(), changeover.unwrap_or(0));
        let holds = |spans: &[Range<Time>], time| spans.iter().any(|span| span.contains(&time));
        let has_time = move |start: Time| {
            let before =
                (free.max(own.from)..start).rev().take_while(|&time| !holds(&own.down, time));
            let open = before.filter(|&time| !holds(&own.closed, time));
            is_allowed
                && start >= free
                && open.take(changeover as usize).count() as Time == changeover
        };
        let waits = self.objective == Objective::JustInTime && given.due != Job::NEVER_DUE;
        let times = own
            .down
            .iter()
            .chain(&own.closed)
            .map(|span| span.end)
            .chain(needs.fixed_start)
            .chain(own.uncounted.iter().map(|night| night.0));
        let last = times
            .chain(waits.then_some(given.due))
            .fold(free.max(own.from).max(given.release), Time::max);
        let runs =
            (0..=last + changeover).filter_map(move |start| self.run_at(job, machine, start));
        runs.filter(move |run| run.is_instant() || has_time(run.start)).take(if waits {
            usize::MAX
        } else {
            1
        })
    }

    /// `None` if it is forbidden.
    pub(super) fn changeover(&self, machine: usize, (from, to): (usize, usize)) -> Option<Time> {
        let Changeovers { usual, listed, attributes, combine, .. } = &self.changeovers;
        let part = |attribute: &Attribute| {
            let value =
                |family: usize| attribute.values.get(family).copied().unwrap_or(Some(family));
            let (from, to) = (Some(value(from)?), Some(value(to)?));
            let fits =
                |stated: Option<usize>, value| stated == value || stated.is_none() && from != to;
            let fitting = attribute.times.iter().filter(|(pair, _)| {
                pair.machine.is_none_or(|it| it == machine)
                    && fits(pair.from, from)
                    && fits(pair.to, to)
            });
            let ranks = fitting.map(|(pair, &time)| {
                (pair.machine, pair.from.iter().chain(&pair.to).count(), time)
            });
            Some(ranks.max()?.2)
        };
        let plain = listed.get(&(from, to)).copied().unwrap_or(if from == to { 0 } else { *usual });
        let parts = Vec::from_iter(attributes.iter().filter_map(part).chain([plain]));
        let longest = parts.iter().copied().max().filter(|&time| time < Changeovers::NEVER)?;
        Some(if *combine == Combine::Sum { parts.iter().sum() } else { longest })
    }

    /// The optimum, or `None` if there is no schedule. It tries every set of jobs on every machine, and
    /// is quick up to about nine jobs.
    pub fn optimum(&self) -> Option<Cost> {
        let sets = 1_usize << self.jobs.len();
        let mut best = vec![None; sets];
        best[0] = Some(self.nothing());
        for machine in 0..self.machines.len() {
            let alone = self.alone_on(machine);
            let split = |set: usize| {
                let parts = successors(Some(set), |&part| Some(part.checked_sub(1)? & set));
                parts.filter_map(|part| Some(self.join(alone[part]?, best[set & !part]?))).min()
            };
            best = (0..sets).map(split).collect();
        }
        best[sets - 1].map(|cost| if cost == Cost::MIN { 0 } else { cost })
    }

    /// For each set of jobs, the least cost of any sequence on one machine.
    fn alone_on(&self, machine: usize) -> Vec<Option<Cost>> {
        // By set, and then by the machine's family and the time at which it is free.
        let mut least = vec![BTreeMap::new(); 1 << self.jobs.len()];
        least[0].insert((self.machines[machine].family, 0), self.nothing());
        let mut runs = BTreeMap::new();
        for set in 0..least.len() {
            let mut cheapest = (None, Cost::MAX);
            for ((family, free), cost) in least[set].clone() {
                // An earlier state that costs no more can wait.
                if family == cheapest.0 && cost >= cheapest.1 {
                    continue;
                }
                cheapest = (family, cost);
                for id in (0..self.jobs.len()).filter(|id| set & 1 << id == 0) {
                    let all = || Vec::from_iter(self.runs_after(id, machine, (free, family)));
                    for run in &*runs.entry((id, free, family)).or_insert_with(all) {
                        let cost = self.join(cost, self.price(id, run.end));
                        let next = if run.is_instant() {
                            (family, free)
                        } else {
                            (self.jobs[id].1.family, run.end)
                        };
                        let known = least[set | 1 << id].entry(next);
                        known
                            .and_modify(|known: &mut Cost| *known = cost.min(*known))
                            .or_insert(cost);
                    }
                }
            }
        }
        least.into_iter().map(|ends| ends.into_values().min()).collect()
    }

    pub(super) fn price(&self, id: JobId, end: Time) -> Cost {
        let Job { weight, due, .. } = self.jobs[id].0;
        match self.objective {
            _ if due == Job::NEVER_DUE => self.nothing(),
            Objective::Lateness | Objective::Makespan => end - due,
            Objective::LateJobs if end > due => weight,
            Objective::JustInTime if end < due => self.earliness[id] * (due - end),
            _ => super::price(&self.jobs[id].0, end),
        }
    }

    pub(super) fn nothing(&self) -> Cost {
        if self.objective.is_sum() { 0 } else { Cost::MIN }
    }

    pub(super) fn join(&self, a: Cost, b: Cost) -> Cost {
        if self.objective.is_sum() { a + b } else { a.max(b) }
    }
}
