//! The machines of one kind, and the times for which the time-indexed model has their rows.

use std::iter::successors;
use std::ops::Range;

use pwc_graph::TooLarge;
use pwc_model::{Instance, JobId, Pace, Run, Time};

use crate::MilpError;

/// What a row takes at least, in any use of a model.
const ROW_BYTES: u128 = 64;

#[derive(Debug)]
pub(crate) struct Kind {
    pub(crate) machines: Vec<usize>,
    pub(crate) times: Range<Time>,
    /// The place of its first time among all rows.
    first_row: usize,
}

impl Kind {
    /// The only kind of the core problem.
    pub(crate) fn only(instance: &Instance, times: Range<Time>) -> Self {
        let machines = (0..instance.machines()).collect();
        Self { machines, times, first_row: instance.jobs().len() }
    }

    /// Each kind from its first start to its horizon, unless their rows pass the limit.
    pub(crate) fn all(
        instance: &Instance,
        memory_limit: u64,
        pace: &mut Pace,
    ) -> Result<Vec<Self>, MilpError> {
        let (jobs, mut span, mut kinds) = (instance.jobs().len(), 0, Vec::new());
        for kind in instance.kinds() {
            pace.spend(jobs).map_err(MilpError::Stopped)?;
            let runs = (0..jobs).filter_map(|job| kind.run(job, 0));
            let source = runs.filter(|run| !run.is_instant()).map(|run| run.start).min();
            let times = source.map_or(0..0, |source| source..kind.horizon());
            let first_row = jobs + span as usize;
            span += (times.end - times.start) as u128;
            let what = format_args!("a horizon of at least {span} time units over all machines");
            TooLarge::check(what, span * ROW_BYTES, memory_limit)?;
            kinds.push(Self { machines: kind.machines().collect(), times, first_row });
        }
        Ok(kinds)
    }

    /// All runs of the job within the kind's times, rising. At length zero there is only one.
    pub(crate) fn runs(&self, instance: &Instance, job: JobId) -> impl Iterator<Item = Run> {
        let from = move |free| instance.run(job, self.machines[0], free);
        successors(from(0), move |run| if run.is_instant() { None } else { from(run.start + 1) })
            .take_while(|run| run.is_instant() || run.end <= self.times.end)
    }

    /// The place of the row after its last.
    pub(crate) fn next_row(&self) -> usize {
        self.first_row + (self.times.end - self.times.start) as usize
    }

    /// The places of the rows that a run takes up.
    pub(crate) fn rows_of(&self, run: Run) -> Range<usize> {
        let row = |time| self.first_row + (time - self.times.start) as usize;
        if run.is_instant() { 0..0 } else { row(run.start)..row(run.end) }
    }
}
