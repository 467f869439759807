//! The result of a solve in the user's terms, and the figures that all its forms share.

mod csv;
mod json;
mod text;

use std::io;
use std::time::Duration;

use pwc_bnp::{Method, Outcome};
use pwc_instance::job_list::JobList;
use pwc_instance::{Cost, Job, JobId, StopReason, Time};

use crate::args::Format;
use crate::output::Sink;

/// The version of the JSON results. Fields may be added without raising it.
pub(crate) const FORMAT_VERSION: u32 = 1;

pub(crate) struct Report<'a> {
    pub(crate) list: &'a JobList,
    pub(crate) outcome: &'a Outcome,
    method: Method,
    seconds: f64,
    /// By machine, then by start.
    pub(crate) runs: Vec<Run>,
    /// The first release and the last end.
    pub(crate) span: (Time, Time),
    flow_time: Cost,
    flow_time_bound: Cost,
}

/// One job's place in the schedule.
pub(crate) struct Run {
    pub(crate) id: JobId,
    pub(crate) job: Job,
    /// Counted from one.
    pub(crate) machine: usize,
    pub(crate) start: Time,
}

impl<'a> Report<'a> {
    pub(crate) fn new(
        list: &'a JobList,
        outcome: &'a Outcome,
        method: Method,
        took: Duration,
    ) -> Self {
        let places = list.instance().jobs().iter().zip(outcome.schedule.placements());
        let mut runs: Vec<_> = places
            .enumerate()
            .map(|(id, (&job, at))| Run { id, job, machine: at.machine + 1, start: at.start })
            .collect();
        runs.sort_unstable_by_key(|run| (run.machine, run.start, run.job.length, run.id));
        let first = runs.iter().map(|run| run.job.release).min().unwrap_or(0);
        let last = runs.iter().map(Run::end).max().unwrap_or(0);
        let constant = list.instance().weighted_releases();
        Self {
            list,
            outcome,
            method,
            seconds: took.as_secs_f64(),
            runs,
            span: (first, last),
            flow_time: outcome.cost - constant,
            flow_time_bound: (outcome.lower_bound - constant).max(0),
        }
    }

    pub(crate) fn write(&self, format: Format, out: &mut Sink) -> io::Result<()> {
        match format {
            Format::Text => text::write(self, out),
            Format::Json => json::write(self, out),
            Format::Csv => csv::write(self, out),
        }
    }

    /// The runs of each machine that has any.
    pub(crate) fn machines(&self) -> impl Iterator<Item = &[Run]> {
        self.runs.chunk_by(|a, b| a.machine == b.machine)
    }

    /// The percentage of the span in which so many machines are busy with these runs.
    pub(crate) fn machine_use(&self, runs: &[Run], machines: usize) -> f64 {
        let work: Time = runs.iter().map(|run| run.job.length).sum();
        100.0 * work as f64 / (self.span.1 - self.span.0).max(1) as f64 / machines as f64
    }

    fn flow_time_gap(&self) -> f64 {
        100.0 * (self.flow_time - self.flow_time_bound) as f64 / self.flow_time.max(1) as f64
    }

    /// In the user's unit.
    fn mean_wait(&self) -> f64 {
        let total: i128 = self.runs.iter().map(|run| i128::from(run.wait())).sum();
        total as f64 / (self.runs.len().max(1) as f64 * self.list.units().steps_per_unit() as f64)
    }
}

impl Run {
    pub(crate) fn end(&self) -> Time {
        self.start + self.job.length
    }

    pub(crate) fn wait(&self) -> Time {
        self.start - self.job.release
    }
}

/// The reason's name in JSON, and its words for a person.
pub(crate) fn stop_reason(reason: StopReason) -> (&'static str, &'static str) {
    match reason {
        StopReason::Proved => ("proved", "proved optimal"),
        StopReason::GapReached => ("gap_reached", "stopped at the gap asked for"),
        StopReason::TimeLimit => ("time_limit", "stopped at the time limit"),
        StopReason::MemoryLimit => ("memory_limit", "stopped at the memory limit"),
        StopReason::Interrupted => ("interrupted", "interrupted"),
        _ => ("finished", "the method finished without a proof"),
    }
}

/// A gap for a person. One that is not zero never looks like zero.
pub(crate) fn percent(gap: f64) -> String {
    match gap {
        0.0 => "0%".to_owned(),
        ..0.0001 => "<0.0001%".to_owned(),
        ..0.1 => format!("{gap:.4}%"),
        _ => format!("{gap:.2}%"),
    }
}
