//! Random moves among the machines' sequences, each scored in full.

use std::ops::Range;

use pwc_model::{JobId, Kind, Schedule, Time};
use rand::{Rng, RngExt};

use super::score::{Lane, Score, Scorer};
use crate::chance::below;
use crate::tuning::STEPS_PER_MOVE;

/// Jobs that take the places of some others on a machine.
#[derive(Clone, Default)]
struct Edit {
    machine: usize,
    places: Range<usize>,
    jobs: Vec<JobId>,
}

pub(super) struct Walk<'a> {
    scorer: Scorer<'a>,
    kinds: Vec<Kind<'a>>,
    lanes: Vec<Lane>,
    /// Those that take time, by family.
    jobs: Vec<JobId>,
    /// Each job's machine and place.
    sites: Vec<(usize, usize)>,
    /// That of the jobs which take no time, and stay where they are.
    of_instants: Score,
    /// The move at hand has one of these, or both. Each comes with its lane after the move.
    edits: [(Edit, Lane); 2],
    edit_count: usize,
    pub(super) work: u64,
}

impl<'a> Walk<'a> {
    /// Each job of the schedule is on a machine that can run it.
    pub(super) fn new(mut scorer: Scorer<'a>, schedule: &Schedule) -> Self {
        let instance = scorer.instance;
        let kinds =
            Vec::from_iter((0..instance.machines()).map(|machine| instance.kind_of(machine)));
        let (mut lanes, mut of_instants) = (vec![Lane::default(); kinds.len()], scorer.nothing());
        let mut sites = vec![(0, 0); instance.jobs().len()];
        for job in schedule.start_order() {
            let (machine, run) = (schedule.placements()[job].machine, schedule.run(instance, job));
            if run.is_instant() {
                of_instants = scorer
                    .both(of_instants, Score { cost: scorer.cost(job, run), ..scorer.nothing() });
            } else {
                sites[job] = (machine, lanes[machine].jobs.len());
                lanes[machine].jobs.push(job);
            }
        }
        for (machine, lane) in lanes.iter_mut().enumerate() {
            scorer.time((machine, &kinds[machine]), lane, 0);
        }
        let mut jobs = Vec::from_iter(lanes.iter().flat_map(|lane| &lane.jobs).copied());
        jobs.sort_unstable_by_key(|&job| (kinds[0].family(job), job));
        Self {
            scorer,
            kinds,
            lanes,
            jobs,
            sites,
            of_instants,
            edits: Default::default(),
            edit_count: 0,
            work: 0,
        }
    }

    pub(super) fn sequences(&self) -> Vec<Vec<JobId>> {
        self.lanes.iter().map(|lane| lane.jobs.clone()).collect()
    }

    /// With the move at hand, once that is [timed](Self::time).
    pub(super) fn score(&self) -> Score {
        let edits = &self.edits[..self.edit_count];
        let scores = self.lanes.iter().enumerate().map(|(machine, lane)| {
            edits.iter().find(|edit| edit.0.machine == machine).map_or(lane, |edit| &edit.1).score()
        });
        scores.fold(self.of_instants, |all, one| self.scorer.both(all, one))
    }

    /// Draws a move, unless the draw is none that the machines allow.
    pub(super) fn draw(&mut self, random: &mut impl Rng) -> Option<()> {
        self.work += STEPS_PER_MOVE;
        let drawn = below(self.jobs.len().max(1), random);
        let job = *self.jobs.get(drawn)?;
        let (machine, place) = self.sites[job];
        let old = self.scorer.old(job).filter(|old| old.machine < self.lanes.len());
        let mut taken = self.block(machine, place, random);
        let (target, at) = match (below(8, random), old) {
            // Back between the jobs that it was between.
            (0 | 1, Some(old)) => {
                let is_earlier = |&other: &JobId| {
                    let at = self.scorer.old(other).filter(|at| at.machine == old.machine);
                    at.is_some_and(|at| at.start < old.start)
                        .then(|| (at.map(|at| at.start), other))
                };
                let lane = &self.lanes[old.machine].jobs;
                self.work += lane.len() as u64 / 4;
                taken = if random.random() { place..place + 1 } else { taken };
                (
                    old.machine,
                    lane.iter().filter_map(is_earlier).max().map_or(0, |it| self.sites[it.1].1 + 1),
                )
            }
            // Beside another job of its family.
            (0..=3, _) if self.kinds[machine].has_changeovers() => {
                let family = |job: JobId| self.kinds[0].family(job);
                let first = self.jobs.partition_point(|&other| family(other) < family(job));
                let end = self.jobs.partition_point(|&other| family(other) <= family(job));
                let (target, at) = self.sites[self.jobs[first + below(end - first, random)]];
                (target, at + below(2, random))
            }
            _ => {
                let target =
                    if below(3, random) == 0 { machine } else { below(self.lanes.len(), random) };
                let (lane, time) = (&self.lanes[target], self.lanes[machine].steps[place].0.time);
                let near = lane.steps[1..].partition_point(|step| step.0.time <= time);
                let reach = 1 << below((lane.jobs.len() + 1).ilog2() as usize + 2, random);
                let (first, last) = (near.saturating_sub(reach), lane.jobs.len().min(near + reach));
                (target, first + below(last + 1 - first, random))
            }
        };
        let is_a_swap = at < self.lanes[target].jobs.len() && below(3, random) == 0;
        let given = if is_a_swap { self.block(target, at, random) } else { at..at };
        self.exchange((machine, taken), (target, given))
    }

    /// That of the move at hand.
    pub(super) fn added_changeover(&self) -> Time {
        let added = |(Edit { machine, places, jobs }, _): &(Edit, Lane)| {
            self.lanes[*machine].added_changeover(&self.kinds[*machine], places.clone(), jobs)
        };
        self.edits[..self.edit_count].iter().map(added).sum()
    }

    /// The score after the move at hand.
    pub(super) fn time(&mut self) -> Score {
        for (Edit { machine, places, jobs }, after) in &mut self.edits[..self.edit_count] {
            let before = &self.lanes[*machine];
            after.jobs.clear();
            for part in [&before.jobs[..places.start], jobs, &before.jobs[places.end..]] {
                after.jobs.extend_from_slice(part);
            }
            after.steps.clear();
            after.steps.extend_from_slice(&before.steps[..=places.start]);
            self.work += self.scorer.time((*machine, &self.kinds[*machine]), after, places.start);
        }
        self.work += self.lanes.len() as u64;
        self.score()
    }

    /// Makes the move that has just been timed.
    pub(super) fn accept(&mut self) {
        for (edit, after) in &mut self.edits[..std::mem::take(&mut self.edit_count)] {
            for (place, &job) in after.jobs.iter().enumerate().skip(edit.places.start) {
                self.sites[job] = (edit.machine, place);
            }
            std::mem::swap(&mut self.lanes[edit.machine], after);
        }
    }

    /// The job at this place: alone, with a few that follow, or with those of its family before it, after it or both.
    fn block(&self, machine: usize, place: usize, random: &mut impl Rng) -> Range<usize> {
        let (jobs, kind) = (&self.lanes[machine].jobs, &self.kinds[machine]);
        let is_alike = |&&job: &&JobId| kind.family(job) == kind.family(jobs[place]);
        let first = || place - jobs[..place].iter().rev().take_while(is_alike).count();
        let end = || place + jobs[place..].iter().take_while(is_alike).count();
        match below(8, random) {
            0 => place..jobs.len().min(place + 2 + below(4, random)),
            _ if !kind.has_changeovers() => place..place + 1,
            1 => first()..place + 1,
            2 => place..end(),
            3..=5 => first()..end(),
            _ => place..place + 1,
        }
    }

    fn exchange(&mut self, a: (usize, Range<usize>), b: (usize, Range<usize>)) -> Option<()> {
        let [a, b] =
            if (a.0, a.1.start, a.1.end) <= (b.0, b.1.start, b.1.end) { [a, b] } else { [b, a] };
        let jobs_at =
            |(machine, places): &(usize, Range<usize>)| &self.lanes[*machine].jobs[places.clone()];
        let set = |edit: &mut Edit, (machine, places), parts: &[&[JobId]]| {
            (edit.machine, edit.places) = (machine, places);
            edit.jobs.clear();
            parts.iter().for_each(|part| edit.jobs.extend_from_slice(part));
        };
        if a.0 == b.0 {
            let between = self.lanes[a.0].jobs.get(a.1.end..b.1.start)?;
            let parts = [jobs_at(&b), between, jobs_at(&a)];
            (parts.iter().filter(|part| !part.is_empty()).count() > 1).then_some(())?;
            set(&mut self.edits[0].0, (a.0, a.1.start..b.1.end), &parts);
            self.work += between.len() as u64 / 2;
        } else {
            for (edit, (site, other)) in self.edits.iter_mut().zip([(&a, &b), (&b, &a)]) {
                jobs_at(other)
                    .iter()
                    .all(|&job| self.kinds[site.0].length(job) > Some(0))
                    .then_some(())?;
                set(&mut edit.0, site.clone(), &[jobs_at(other)]);
            }
        }
        self.edit_count = 1 + usize::from(a.0 != b.0);
        Some(())
    }
}
