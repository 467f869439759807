//! Why an order is late. Each sentence is true of the plan, and none says that a better one exists.

use std::io::{self, Write};

use pwc_instance::{JobId, Time};

use crate::hold_ups::HoldUps;
use crate::report::{Report, Run, Sink};
use crate::words::{counted, printable, readable};

/// An answer describes so many machines, and names so many of the jobs on each.
const MOST_MACHINES: usize = 4;
const MOST_JOBS: usize = 3;

/// A report with the sums that make each answer quick.
pub struct Lateness<'a> {
    report: &'a Report<'a>,
    /// For each machine, its runs that take time, each with the work and the changeovers before it.
    machines: Vec<Vec<(&'a Run, [Time; 2])>>,
    hold_ups: Option<HoldUps<'a>>,
}

pub(crate) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    let (lateness, mut late) = (report.lateness(), Vec::from_iter(report.late_runs()));
    late.sort_by_key(|run| std::cmp::Reverse(run.tardiness()));
    if late.is_empty() {
        return writeln!(out, "No job is late.");
    }
    late.into_iter().try_for_each(|run| {
        let name = report.list.order(run.id).map_or(report.list.name(run.id), Into::into);
        writeln!(
            out,
            "{} is {} late. {}",
            printable(&name),
            report.length(run.tardiness()),
            lateness.of(run)
        )
    })
}

impl Report<'_> {
    /// For asking why jobs are late.
    #[doc(hidden)]
    pub fn lateness(&self) -> Lateness<'_> {
        let mut machines = vec![Vec::new(); self.runs.last().map_or(0, |run| run.machine)];
        for runs in self.machines() {
            let sums = runs.iter().filter(|run| run.job.length > 0).scan([0; 2], |sums, run| {
                let before = *sums;
                *sums = [
                    before[0] + self.open(run.machine - 1, run.start, run.end()),
                    before[1] + run.changeover.0,
                ];
                Some((run, before))
            });
            machines[runs[0].machine - 1].extend(sums);
        }
        Lateness { report: self, machines, hold_ups: HoldUps::new(self) }
    }

    /// The time in which a machine can work between two others.
    fn open(&self, machine: usize, from: Time, until: Time) -> Time {
        self.list.instance().kind_of(machine).time_open(from..until.max(from))
    }
}

impl Lateness<'_> {
    /// `None` if the job is on time.
    pub fn of_job(&self, job: JobId) -> Option<String> {
        self.report.late_runs().find(|run| run.id == job).map(|run| self.of(run))
    }

    /// The name of each late job, with the reason.
    pub fn all(&self) -> impl Iterator<Item = (String, String)> {
        self.report.late_runs().map(|run| (self.report.list.name(run.id).into(), self.of(run)))
    }

    pub(crate) fn of(&self, run: &Run) -> String {
        let (report @ Report { list, .. }, due) = (self.report, run.job.due);
        let (instance, units) = (list.instance(), list.units());
        let moment = |time| readable(units.moment(time));
        let due_words = list.due(run.id).map(readable).unwrap_or_default();
        if instance.fixed_start(run.id).is_some() {
            let why = match run.has_begun() {
                true => "It is under way",
                false if list.is_frozen(run.id) => "It is frozen",
                false => "Its start is fixed",
            };
            return format!(
                "{why}, so it runs from {} to {}, and it is due {due_words}.",
                moment(run.start),
                readable(report.end(run))
            );
        }
        if let Some(reason) = self.hold_ups.as_ref().and_then(|hold_ups| hold_ups.of(run)) {
            return reason;
        }
        let (release, least) = (instance.jobs()[run.id].release, instance.jobs()[run.id].length);
        let alone = instance.kinds().filter_map(|kind| {
            Some((kind.run_without_limits(run.id, 0)?, kind.machines().next()?))
        });
        let (alone, machine) = alone.min_by_key(|(run, _)| run.end).expect("a job has a machine");
        let end = readable(list.end(run.id, pwc_instance::Placement::new(machine, alone.start)));
        let waits = match run.end() - alone.end {
            0 => String::new(),
            more => format!(" In this plan it ends {} later still.", report.length(more)),
        };
        if release + least > due {
            let needs = report.length(
                instance.length(run.id, instance.quickest_machine(run.id)).unwrap_or(least),
            );
            return format!(
                "It has too little time: it cannot start before {}, takes {needs}, and is due {due_words}. Even alone it would end {end}.{waits}",
                moment(release)
            );
        }
        if alone.end > due {
            return format!(
                "No machine that can take it has the time by {due_words}: they are busy, down, closed or too slow. Even alone it would end {end}.{waits}"
            );
        }
        let others = (0..instance.machines())
            .filter(|&at| at != run.machine - 1 && instance.length(run.id, at).is_some());
        let described = Vec::from_iter(
            [run.machine - 1]
                .into_iter()
                .chain(others)
                .take(MOST_MACHINES)
                .map(|at| self.filling(at, run, [release, due])),
        );
        let more = match instance.choice_of(run.id) - described.len() {
            0 => String::new(),
            count => format!(" It could also run on {}.", counted(count, "other machine")),
        };
        format!(
            "It takes {}, and could run between {} and {due_words}. In that time, {}.{more}",
            report.length(run.job.length),
            moment(release),
            described.join("; ")
        )
    }

    /// What a machine does within a span, beside the `late` job.
    fn filling(&self, machine: usize, late: &Run, [from, until]: [Time; 2]) -> String {
        let (report, runs) =
            (self.report, self.machines.get(machine).map_or(&[][..], Vec::as_slice));
        let first = runs.partition_point(|(run, _)| run.end() <= from);
        let runs =
            &runs[first..runs.partition_point(|(run, _)| run.changeover.1 < until).max(first)];
        let within = |start: Time, end: Time| report.open(machine, start.max(from), end.min(until));
        let parts = |run: &Run| [within(run.start, run.end()), within(run.changeover.1, run.start)];
        // Only the first and the last can reach beyond the span.
        let [work, changing] = match runs {
            [] => [0; 2],
            [(only, _)] => parts(only),
            [(first, _), rest @ ..] => {
                let ((_, before), (last, after)) = (rest[0], rest[rest.len() - 1]);
                [0, 1]
                    .map(|part| parts(first)[part] + after[part] - before[part] + parts(last)[part])
            }
        };
        let own = if late.machine - 1 == machine { within(late.start, late.end()) } else { 0 };
        let others =
            runs.iter().map(|(run, _)| *run).filter(|run| run.id != late.id && run.start < until);
        let count = runs.len()
            - usize::from(
                runs.last().is_some_and(|(run, _)| run.id == late.id || run.start >= until),
            );
        let mut names = Vec::from_iter(
            others.take(MOST_JOBS).map(|run| printable(&report.list.name(run.id)).into_owned()),
        );
        names.extend((count > MOST_JOBS).then(|| format!("{} more", count - MOST_JOBS)));
        let open = within(from, until);
        let shares = [
            (work - own, format!("works {} on {}", report.length(work - own), names.join(", "))),
            (changing, format!("changes over for {}", report.length(changing))),
            (
                until - from - open,
                format!("is not available for {}", report.length(until - from - open)),
            ),
            (own, format!("gives it {}", report.length(own))),
            (
                open - work - changing,
                format!("is idle for {}", report.length(open - work - changing)),
            ),
        ];
        let mut shares = Vec::from_iter(
            shares.into_iter().filter(|(time, _)| *time > 0).map(|(_, words)| words),
        );
        let last = shares.pop().unwrap_or_else(|| "has no time".into());
        let before =
            if shares.is_empty() { String::new() } else { format!("{} and ", shares.join(", ")) };
        format!("{} {before}{last}", report.machine_label(machine))
    }
}
