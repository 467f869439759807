//! What an instance holds beyond its jobs and a count of machines. It grows only with the input:
//! a table of all jobs by all kinds is kept only while it is small.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::changeovers::Tables;
use crate::job::{Job, JobId, Time};
use crate::machine::{Machine, Pausing};
use crate::needs::Needs;
use crate::properties::Trait;

/// The most lengths in that table, which makes a job's run quicker to find.
const MOST_TABLED: usize = 1 << 21;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Shop {
    pub(crate) machines: Vec<Machine>,
    /// The machines that are interchangeable, by their first.
    pub(crate) kinds: Vec<Vec<usize>>,
    /// Each machine's place among those.
    pub(crate) kind_of: Vec<usize>,
    pub(crate) needs: Vec<Needs>,
    /// Each job's length at speed one.
    pub(crate) lengths: Vec<Time>,
    /// Each job's start on the siding, if it has one; empty without a siding.
    pub(crate) slots: Vec<Option<Time>>,
    pub(crate) changeovers: Option<Tables>,
    /// Each job's; empty if all pause.
    pub(crate) pausing: Vec<Pausing>,
    /// Where a changeover is forbidden, the needs with a latest end that no job after one can keep; else empty.
    bounded: Vec<Needs>,
    /// For each job: its shortest run with a machine where it has that, and its greatest length.
    extremes: Vec<((Time, usize), Time)>,
    /// By kind and then by job, with a negative number where it cannot run; or empty.
    table: Vec<Time>,
    /// None if this is the core problem after all.
    pub(crate) traits: Vec<Trait>,
    /// Whether [`Trait::Limits`] is among them.
    has_limits: bool,
}

impl Shop {
    /// The machines and the needs are tidy, and name only machines that exist.
    pub(crate) fn new(
        mut machines: Vec<Machine>,
        needs: Vec<Needs>,
        jobs: &[Job],
        changeovers: Option<Tables>,
    ) -> Self {
        let has = |pausing| needs.iter().any(|job| job.pausing == pausing);
        let runs_on = has(Pausing::RunsOn);
        let all_pause = !runs_on && !has(Pausing::Never);
        // What no job heeds must not tell machines apart.
        for machine in &mut machines {
            machine.family = machine.family.filter(|_| changeovers.is_some());
            if all_pause {
                (machine.uncounted, machine.resumptions) = Default::default();
            }
            if !runs_on || !machine.ever_closes() {
                machine.cutoffs = Vec::new();
            }
        }
        let pausing = needs.iter().filter(|_| !all_pause).map(|job| job.pausing).collect();
        let lengths = jobs.iter().map(|job| job.length).collect();
        let has_siding = machines.last().is_some_and(|last| last.is_siding);
        let slots = if has_siding { slots(jobs, &needs) } else { Vec::new() };
        let mut by_speed = Vec::from_iter(0..machines.len() - usize::from(has_siding));
        by_speed.sort_by_key(|&machine| std::cmp::Reverse(machines[machine].speed));
        let (kinds, mut kind_of) =
            (kinds(&machines, &needs, changeovers.as_ref()), vec![0; machines.len()]);
        for (place, kind) in kinds.iter().enumerate() {
            kind.iter().for_each(|&machine| kind_of[machine] = place);
        }
        let (extremes, table, bounded, traits, has_limits) = Default::default();
        let mut shop = Self {
            kinds,
            kind_of,
            machines,
            needs,
            lengths,
            slots,
            changeovers,
            pausing,
            bounded,
            extremes,
            table,
            has_limits,
            traits,
        };
        shop.extremes = (0..jobs.len()).map(|job| shop.find_extremes(job, &by_speed)).collect();
        shop.table = shop.table();
        shop.bar_forbidden_changeovers(jobs);
        let needs = if shop.bounded.is_empty() { &shop.needs } else { &shop.bounded };
        shop.traits =
            Trait::of_shop((&shop.machines, shop.kinds.len()), needs, shop.changeovers.is_some());
        shop.has_limits = shop.traits.contains(&Trait::Limits);
        shop
    }

    /// Makes such a changeover longer than any schedule without needless waits, and gives each job that as a latest end.
    /// So the solvers need no rule for it beside those for hard limits.
    fn bar_forbidden_changeovers(&mut self, jobs: &[Job]) {
        if self.choosy_jobs() == 0 {
            return;
        }
        let awaited = jobs.iter().zip(&self.needs).flat_map(|(job, needs)| {
            [
                Some(job.release),
                needs.fixed_start,
                Some(job.due).filter(|&due| due != Job::NEVER_DUE),
            ]
        });
        let work =
            (0..jobs.len()).flat_map(|job| [self.longest(job), self.longest_changeover(job)]);
        let end = work
            .fold(awaited.flatten().fold(self.clear_from(), Time::max), Time::saturating_add)
            .min(Time::MAX / 2);
        let bounded = |needs: &Needs| {
            let latest_end = Some(needs.latest_end.map_or(end, |latest| latest.min(end)));
            Needs { latest_end, machines: needs.machines.clone(), lengths: Vec::new(), ..*needs }
        };
        self.bounded = self.needs.iter().map(bounded).collect();
        self.changeovers = self.changeovers.take().map(|tables| tables.with_never(end + 1));
    }

    /// The number of jobs that cannot follow every other.
    pub(crate) fn choosy_jobs(&self) -> usize {
        self.changeovers.as_ref().map_or(0, Tables::choosy_jobs)
    }

    pub(crate) fn has_forbidden_changeovers(&self) -> bool {
        !self.bounded.is_empty()
    }

    fn table(&self) -> Vec<Time> {
        let jobs = self.needs.len();
        let tabled = self.kinds.iter().filter(|_| jobs * self.kinds.len() <= MOST_TABLED);
        let cells = tabled.flat_map(|kind| (0..jobs).map(|job| self.length(job, kind[0])));
        cells.map(|length| length.unwrap_or(-1)).collect()
    }

    /// A kind's row of the table, if there is one.
    #[inline]
    pub(crate) fn lengths_on(&self, kind: usize) -> &[Time] {
        let jobs = self.needs.len();
        self.table.get(kind * jobs..(kind + 1) * jobs).unwrap_or_default()
    }

    /// The needs of all jobs, or of none if none has a limit.
    #[inline]
    pub(crate) fn limits(&self) -> &[Needs] {
        if self.has_limits && self.bounded.is_empty() { &self.needs } else { &self.bounded }
    }

    #[inline]
    pub(crate) fn length(&self, job: JobId, machine: usize) -> Option<Time> {
        if self.machines[machine].is_siding {
            return self.slots[job].map(|_| 1);
        }
        let needs = &self.needs[job];
        let by_speed = || self.machines[machine].speed.time_for(self.lengths[job]);
        needs.allows(machine).then(|| needs.own_length(machine).unwrap_or_else(by_speed))
    }

    /// The job's shortest run, and a machine where it has that.
    pub(crate) fn shortest(&self, job: JobId) -> (Time, usize) {
        self.extremes[job].0
    }

    pub(crate) fn longest(&self, job: JobId) -> Time {
        self.extremes[job].1
    }

    /// The longest changeover before the job.
    pub(crate) fn longest_changeover(&self, job: JobId) -> Time {
        self.changeovers.as_ref().map_or(0, |tables| tables.longest_before(job))
    }

    /// They are among the machines that the job names, and the fastest and slowest of the others.
    fn find_extremes(&self, job: JobId, by_speed: &[usize]) -> ((Time, usize), Time) {
        let needs = &self.needs[job];
        let others = if needs.machines.is_empty() { by_speed } else { &[] };
        let mut others = others.iter().copied().filter(|&at| needs.own_length(at).is_none());
        let ends = [others.next(), others.next_back()].into_iter().flatten();
        let lengths =
            needs.named().chain(ends).filter_map(move |at| Some((self.length(job, at)?, at)));
        let ((least, machine), most) = lengths
            .fold(((Time::MAX, usize::MAX), 0), |(least, most), next| {
                (least.min(next), most.max(next.0))
            });
        let shrinks = needs.pausing == Pausing::RunsOn
            && self.machines.iter().any(|it| !it.uncounted.is_empty());
        ((if shrinks { least.min(1) } else { least }, machine), most)
    }

    /// From this time on, no machine is busy, down or closed.
    pub(crate) fn clear_from(&self) -> Time {
        self.machines.iter().map(Machine::clear_from).max().unwrap_or(0)
    }

    /// The end of the last slot, or zero.
    pub(crate) fn siding_end(&self) -> Time {
        self.slots.iter().flatten().max().map_or(0, |last| last + 1)
    }
}

/// The first units of time in which the jobs are late, as far as they can all differ.
fn slots(jobs: &[Job], needs: &[Needs]) -> Vec<Option<Time>> {
    let first = |job: JobId| jobs[job].due.max(jobs[job].release);
    let mut order = Vec::from_iter((0..jobs.len()).filter(|&job| needs[job].has_slot));
    order.sort_by_key(|&job| first(job));
    let (mut slots, mut free) = (vec![None; jobs.len()], 0);
    for job in order {
        free = first(job).max(free) + 1;
        slots[job] = Some(free - 1);
    }
    slots
}

/// Machines are of a kind if they are described alike, and each job says the same of them.
fn kinds(machines: &[Machine], needs: &[Needs], changeovers: Option<&Tables>) -> Vec<Vec<usize>> {
    let mut groups =
        Groups { of: vec![0; machines.len()], sizes: vec![machines.len()], members: Vec::new() };
    for needs in needs {
        groups.split(needs.machines.iter().map(|&machine| (machine, 0)));
        groups.split(needs.lengths.iter().copied().filter(|&(machine, _)| needs.allows(machine)));
    }
    let ends = |spans: &[Range<Time>]| Vec::from_iter(spans.iter().map(|at| (at.start, at.end)));
    let mut kinds: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (at, (machine, group)) in machines.iter().zip(groups.of).enumerate() {
        let hours = (
            machine.from,
            ends(&machine.down),
            ends(&machine.closed),
            &machine.uncounted,
            &machine.cutoffs,
        );
        let changeovers = (machine.family, changeovers.map(|tables| tables.place_of(machine)));
        kinds
            .entry((machine.is_siding, machine.speed, changeovers, hours, group))
            .or_default()
            .push(at);
    }
    let mut kinds = Vec::from_iter(kinds.into_values());
    kinds.sort_unstable();
    kinds
}

/// Machines that the jobs so far have not told apart.
struct Groups {
    /// Each machine's.
    of: Vec<usize>,
    sizes: Vec<usize>,
    /// Scratch: the group, the value and the machine.
    members: Vec<(usize, Time, usize)>,
}

impl Groups {
    /// These machines, which differ, stay only with those that come with the same value.
    fn split(&mut self, values: impl Iterator<Item = (usize, Time)>) {
        let Self { of, sizes, members } = self;
        members.clear();
        members.extend(
            values
                .map(|(machine, value)| (of[machine], value, machine))
                .filter(|member| sizes[member.0] > 1),
        );
        members.sort_unstable();
        for alike in members.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            if alike.len() < sizes[alike[0].0] {
                sizes[alike[0].0] -= alike.len();
                alike.iter().for_each(|&(.., machine)| of[machine] = sizes.len());
                sizes.push(alike.len());
            }
        }
    }
}
