//! The schedule as values for a program.

use pwc_instance::job_list::{Figure, TimePoint};

use crate::change::Change;
use crate::report::Report;

/// One job's place in a plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The job's name.
    pub job: String,
    /// Its machine, counted from one.
    pub machine: usize,
    /// That machine's name, if the machines have names.
    pub machine_name: Option<String>,
    /// When it starts.
    pub start: TimePoint,
    /// When it ends.
    pub end: TimePoint,
    /// When it is due, if ever.
    pub due: Option<TimePoint>,
    /// The time that it works on that machine.
    pub duration: Figure,
    /// The time from its release to its start.
    pub wait: Figure,
    /// The time by which it is late, or zero.
    pub tardiness: Figure,
    /// The time that the changeover before it takes.
    pub changeover: Figure,
    /// Its family, if it has one and there are changeovers.
    pub family: Option<String>,
    /// In a plan that has a past: `kept`, `running`, `same`, `moved` or `new`.
    pub change: Option<&'static str>,
    /// Whether it has left its machine in the old plan, or its place in the order there.
    pub is_reordered: bool,
}

impl Report<'_> {
    /// A row for each job, by machine and then by start.
    pub fn rows(&self) -> impl Iterator<Item = Row> {
        let (list, units) = (self.list, self.list.units());
        self.runs.iter().map(move |run| Row {
            job: list.name(run.id).into(),
            machine: run.machine,
            machine_name: self.machine_name(run).map(Into::into),
            start: self.start(run),
            end: self.end(run),
            due: list.due(run.id),
            duration: units.length(run.job.length),
            wait: units.length(run.wait()),
            tardiness: units.length(run.tardiness()),
            changeover: units.length(run.changeover.0),
            family: self.family(run).map(Into::into),
            change: run.change.map(Change::name),
            is_reordered: run.is_reordered,
        })
    }
}
