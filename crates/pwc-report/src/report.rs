//! The result of a solve in the user's terms, and the figures that all its forms share.

use std::fmt::Display;
use std::io::{BufWriter, Write};
use std::time::Duration;

use pwc_instance::job_list::{Given, JobList, TimePoint};
use pwc_instance::{Cost, Job, JobId, Objective, Time};
use pwc_search::{Method, Outcome};

use crate::change::{Change, News};
use crate::words::{counted, printable, readable, stop_words};

/// Where a report is written.
pub(crate) type Sink<'a> = BufWriter<&'a mut dyn Write>;

/// An [`Outcome`] with the job list that it belongs to.
pub struct Report<'a> {
    pub(crate) list: &'a JobList,
    pub(crate) outcome: &'a Outcome,
    pub(crate) method: Method,
    pub(crate) seconds: f64,
    /// Those that made the plan, by their names.
    settings: &'a [(&'static str, Given)],
    /// By machine, then by start.
    pub(crate) runs: Vec<Run>,
    /// The first release or changeover, and the last end.
    pub(crate) span: (Time, Time),
    pub(crate) flow_time: Cost,
    /// Where the objective is completion time.
    pub(crate) flow_time_bound: Option<Cost>,
    /// Whether the runs have the list's due dates, or the list has none.
    pub(crate) knows_due_dates: bool,
}

/// One job's place in the schedule.
pub(crate) struct Run {
    pub(crate) id: JobId,
    /// With its length on this machine, and the release and due date of the list, whatever the objective.
    pub(crate) job: Job,
    /// Counted from one.
    pub(crate) machine: usize,
    pub(crate) start: Time,
    /// Later than its length says, if its machine closes meanwhile.
    end: Time,
    /// Whether it works on while its machine is closed.
    pub(crate) runs_on: bool,
    /// The length of the changeover before it, and when that begins.
    pub(crate) changeover: (Time, Time),
    pub(crate) change: Option<Change>,
    /// Whether it has left its machine, or its place in the order there.
    pub(crate) is_reordered: bool,
}

impl<'a> Report<'a> {
    /// The outcome of `method` on the list's instance, which took this long.
    pub fn new(list: &'a JobList, outcome: &'a Outcome, method: Method, took: Duration) -> Self {
        let places = list.instance().jobs().iter().zip(outcome.schedule.placements());
        let due_dates = list.due_dates();
        let due = |id| due_dates.as_ref().map_or(Job::NEVER_DUE, |due| due(id));
        let changeovers =
            list.has_changeovers().then(|| outcome.schedule.changeovers(list.instance()));
        let reordered =
            list.old_plan().map(|old| (old, outcome.schedule.reordered(&old.placements)));
        let mut runs: Vec<_> = places
            .enumerate()
            .map(|(id, (job, at))| {
                let length = list.instance().length(id, at.machine).unwrap_or(job.length);
                let job = Job::new(length, job.weight, list.release_time(id)).due_at(due(id));
                let end =
                    list.instance().end(id, at.machine, at.start).unwrap_or(at.start + length);
                Run {
                    id,
                    job,
                    machine: at.machine + 1,
                    start: at.start,
                    end,
                    runs_on: list.instance().pausing(id) == pwc_instance::Pausing::RunsOn,
                    changeover: changeovers.as_ref().map_or((0, at.start), |all| all[id]),
                    change: Change::of(list, id, at),
                    is_reordered: (reordered.as_ref()).is_some_and(|(old, all)| {
                        all[id] || old.placements[id].is_none() && !old.is_new[id]
                    }),
                }
            })
            .collect();
        runs.sort_unstable_by_key(|run| (run.machine, run.start, run.job.length, run.id));
        let first = runs.iter().map(|run| run.job.release.min(run.changeover.1)).min().unwrap_or(0);
        let first = list.now().map_or(first, |now| first.min(now));
        let last = runs.iter().map(Run::end).max().unwrap_or(0);
        let flow_time = runs.iter().map(|run| run.job.weight * (run.end() - run.job.release)).sum();
        let releases: Cost = runs.iter().map(|run| run.job.weight * run.job.release).sum();
        let flow_time_bound = (list.instance().objective() == Objective::Completion)
            .then(|| (outcome.lower_bound - releases).max(0));
        Self {
            list,
            outcome,
            method,
            seconds: took.as_secs_f64(),
            settings: &[],
            runs,
            span: (first, last),
            flow_time,
            flow_time_bound,
            knows_due_dates: due_dates.is_some(),
        }
    }

    /// The same with a record of the settings that made it.
    #[doc(hidden)]
    #[must_use]
    pub fn made_with(self, settings: &'a [(&'static str, Given)]) -> Self {
        Self { settings, ..self }
    }

    /// Those that are no tables, so that a file can hold them for the next plan.
    pub(crate) fn settings(&self) -> impl Iterator<Item = &(&'static str, Given)> {
        self.settings.iter().filter(|(_, value)| !matches!(value, Given::Table(_)))
    }

    /// What was solved and how the search ended, in a line.
    pub(crate) fn headline(&self) -> String {
        let jobs = match self.orders().len() {
            0 => counted(self.runs.len(), "job"),
            orders => format!(
                "{} with {}",
                counted(orders, "order"),
                counted(self.runs.len(), "operation")
            ),
        };
        let machines = counted(self.list.instance().machines(), "machine");
        format!("{jobs} on {machines}: {}", stop_words(self.outcome.stop_reason))
    }

    /// The unit, to follow a number; empty if there is none.
    pub(crate) fn unit_suffix(&self) -> String {
        self.list.units().unit().map(|unit| format!(" {unit}")).unwrap_or_default()
    }

    pub(crate) fn start(&self, run: &Run) -> TimePoint {
        self.list.units().moment(run.start)
    }

    pub(crate) fn end(&self, run: &Run) -> TimePoint {
        self.list.end(run.id, self.outcome.schedule.placements()[run.id])
    }

    /// The first release to the last end, for a person.
    pub(crate) fn period(&self) -> String {
        let (units, (first, last)) = (self.list.units(), self.span);
        let end = if first == last { units.moment(last) } else { units.end(last) };
        let nights =
            self.runs.iter().filter(|run| run.runs_on && run.end == last).map(|run| self.end(run));
        let is_later = |a: &TimePoint, b: &TimePoint| {
            a.on_clock().zip(b.on_clock()).and_then(|(a, b)| a.nanos_since(b)) > Some(0)
        };
        let end = nights.fold(end, |end, other| if is_later(&other, &end) { other } else { end });
        format!("{} to {}", readable(units.moment(first)), readable(end))
    }

    /// The runs of each machine that has any.
    pub(crate) fn machines(&self) -> impl Iterator<Item = &[Run]> {
        self.runs.chunk_by(|a, b| a.machine == b.machine)
    }

    /// Where machines are named.
    pub(crate) fn machine_name(&self, run: &Run) -> Option<&str> {
        self.list.machine_names().get(run.machine - 1).map(AsRef::as_ref)
    }

    /// For a person. The machine is counted from zero.
    pub(crate) fn machine_label(&self, machine: usize) -> String {
        self.list
            .machine_names()
            .get(machine)
            .map_or_else(|| format!("Machine {}", machine + 1), |name| printable(name).into())
    }

    /// A length of time with its unit, for a person.
    pub(crate) fn length(&self, length: Time) -> String {
        let figure = self.list.units().length(length);
        format!("{}{}", (figure.number() * 100.0).round() / 100.0, self.unit_suffix())
    }

    /// The parts of the span in which a machine with these runs is busy, down, or closed with no job that runs on, each with that word.
    pub(crate) fn outages(&self, machine: usize, runs: &[Run]) -> Vec<(Time, Time, &'static str)> {
        let Some(machine) = self.list.machine(machine) else { return Vec::new() };
        let closed =
            machine.closed.iter().take_while(|span| span.start < self.span.1).map(|span| {
                let before = runs[..runs.partition_point(|run| run.start < span.start)]
                    .iter()
                    .rfind(|run| run.job.length > 0);
                (
                    before
                        .filter(|run| run.runs_on)
                        .map_or(span.start, |run| run.end.max(span.start)),
                    span.end,
                    "Closed",
                )
            });
        let down = machine.down.iter().map(|span| (span.start, span.end, "Down"));
        let all = closed.chain([(0, machine.from, "Busy")]).chain(down);
        all.map(|(from, to, why)| (from.max(self.span.0), to.min(self.span.1), why))
            .filter(|(from, to, _)| from < to)
            .collect()
    }

    /// The percentage of the span in which so many machines are busy with these runs.
    pub(crate) fn machine_use(&self, runs: &[Run], machines: usize) -> f64 {
        let work: Time = runs.iter().map(|run| run.job.length.min(run.end - run.start)).sum();
        100.0 * work as f64 / (self.span.1 - self.span.0).max(1) as f64 / machines as f64
    }

    /// The number of those that take time, and that time, if the list has any.
    pub(crate) fn changeovers(&self) -> Option<(usize, Time)> {
        let lengths = self.runs.iter().map(|run| run.changeover.0).filter(|&length| length > 0);
        self.list.has_changeovers().then(|| (lengths.clone().count(), lengths.sum()))
    }

    pub(crate) fn family(&self, run: &Run) -> Option<&str> {
        Some(&self.list.family_names()[self.list.family(run.id)?])
    }

    pub(crate) fn flow_time_gap(&self) -> Option<f64> {
        Some(100.0 * (self.flow_time - self.flow_time_bound?) as f64 / self.flow_time.max(1) as f64)
    }

    pub(crate) fn has_due_dates(&self) -> bool {
        self.runs.iter().any(|run| run.due().is_some())
    }

    /// Whether the due dates are part of the cost, and so of the tables.
    pub(crate) fn counts_due_dates(&self) -> bool {
        self.list.instance().objective().uses_due_dates()
    }

    /// The same for the time by which jobs are early.
    pub(crate) fn counts_earliness(&self) -> bool {
        self.list.instance().objective().rewards_waiting()
    }

    /// With its unit.
    pub(crate) fn cost(&self, cost: Cost) -> String {
        let cost = self.list.units().cost(cost);
        cost.unit().map_or(cost.to_string(), |unit| format!("{cost} {unit}"))
    }

    pub(crate) fn gap(&self) -> f64 {
        self.outcome.gap_beyond(self.list.sunk_cost())
    }

    pub(crate) fn flow_time(&self) -> impl Display {
        self.list.units().cost_difference(Objective::Completion, self.flow_time)
    }

    /// None unless that counts.
    pub(crate) fn early_runs(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().filter(|run| self.counts_earliness() && run.early() > 0)
    }

    pub(crate) fn runs_with(&self, changes: &[Change]) -> impl Iterator<Item = &Run> {
        self.runs.iter().filter(|run| run.change.is_some_and(|own| changes.contains(&own)))
    }

    /// None without an old plan.
    pub(crate) fn runs_in_the(&self, news: News) -> impl Iterator<Item = &Run> {
        self.runs.iter().filter(move |run| self.is_in_the(news, run))
    }

    pub(crate) fn is_in_the(&self, news: News, run: &Run) -> bool {
        let Some(old) = self.list.old_plan() else { return false };
        let (before, is_new) = (old.placements[run.id], old.is_new[run.id]);
        let has_stayed = before.is_some_and(|at| at.machine + 1 == run.machine);
        let by_its_start = || {
            let length = self.list.instance().length(run.id, before?.machine)?;
            Some(before?.start.saturating_add(length) > run.job.due)
        };
        let was_late = old.was_late[run.id].or_else(by_its_start).filter(|_| self.knows_due_dates);
        match news {
            News::New => is_new,
            News::Reordered => run.is_reordered && has_stayed,
            News::OtherMachine => !is_new && !has_stayed,
            News::NewlyLate => was_late == Some(false) && run.tardiness() > 0,
            News::NoLongerLate => was_late == Some(true) && run.tardiness() == 0,
        }
    }

    /// What the run's machine is set up for at first, if the run is its first and the plan has a past.
    pub(crate) fn previous_family(&self, run: &Run) -> Option<&str> {
        let first = &self.runs[self.runs.partition_point(|other| other.machine < run.machine)];
        self.list
            .first_family(run.machine - 1)
            .filter(|_| first.id == run.id && self.list.now().is_some())
    }

    /// The word for the jobs that have begun, if any has.
    pub(crate) fn word_for_begun(&self) -> Option<&'static str> {
        let run = self.runs_with(Change::BEGUN).next()?;
        Some(if run.change == Some(Change::Kept) { "kept from the old plan" } else { "running" })
    }

    pub(crate) fn late_runs(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().filter(|run| run.tardiness() > 0)
    }

    /// In the user's unit.
    pub(crate) fn mean_wait(&self) -> f64 {
        let total: i128 = self.runs.iter().map(|run| i128::from(run.wait())).sum();
        total as f64 / (self.runs.len().max(1) as f64 * self.list.units().steps_per_unit() as f64)
    }
}

impl Run {
    pub(crate) fn end(&self) -> Time {
        self.end
    }

    pub(crate) fn has_begun(&self) -> bool {
        self.change.is_some_and(|change| Change::BEGUN.contains(&change))
    }

    pub(crate) fn due(&self) -> Option<Time> {
        Some(self.job.due).filter(|&due| due != Job::NEVER_DUE)
    }

    pub(crate) fn tardiness(&self) -> Time {
        self.end().saturating_sub(self.job.due).max(0)
    }

    pub(crate) fn early(&self) -> Time {
        self.due().map_or(0, |due| due.saturating_sub(self.end()).max(0))
    }

    pub(crate) fn wait(&self) -> Time {
        self.start - self.job.release
    }
}
