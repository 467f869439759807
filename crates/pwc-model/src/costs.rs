//! The one place that says what a job costs.

use crate::instance::Instance;
use crate::job::{Cost, Job, JobId, Time, Weight};
use crate::machine::Run;
use crate::objective::{Objective, Penalty};

impl Instance {
    /// What the job costs in this run. Where the objective is no [sum](Objective::is_sum), that is its lateness.
    #[inline]
    pub fn cost(&self, id: JobId, run: Run) -> Cost {
        let job = &self.jobs()[id];
        match self.objective() {
            objective if objective.is_ramp() => {
                let missed = self.limits(id).map_or(0, |needs| needs.start_missed_by(run));
                job.weight * (run.end.saturating_sub(job.due).max(0) + missed)
            }
            objective if objective.is_sum() => self.penalty(id).at(run.end),
            _ => run.end.saturating_sub(job.due),
        }
    }

    /// The cost if no job had to wait for a machine: a lower bound.
    pub fn no_wait_cost(&self) -> Cost {
        self.total_cost(|id| self.least_cost(id))
    }

    /// The objective's value if each job has this `cost`.
    pub(crate) fn total_cost(&self, cost: impl Fn(JobId) -> Cost) -> Cost {
        let all = 0..self.jobs().len();
        match self.objective().is_sum() {
            true => all.map(cost).sum(),
            false => {
                all.filter(|&id| self.jobs()[id].due != Job::NEVER_DUE).map(cost).max().unwrap_or(0)
            }
        }
    }
}

/// What the solvers of this workspace ask beyond that.
#[doc(hidden)]
impl Instance {
    /// The shape of the job's cost under an objective that is a sum.
    #[inline]
    pub fn penalty(&self, id: JobId) -> Penalty {
        let Job { due, weight, .. } = self.jobs()[id];
        let ramp = Penalty { due, early: 0, jump: 0, late: weight };
        match self.objective() {
            Objective::JustInTime => Penalty { early: self.earliness(id), ..ramp },
            Objective::LateJobs => Penalty { jump: weight, late: 0, ..ramp },
            _ => ramp,
        }
    }

    /// The job's share of [`Instance::no_wait_cost`].
    #[inline]
    pub fn least_cost(&self, id: JobId) -> Cost {
        let Job { release, length, .. } = self.jobs()[id];
        self.cost(id, Run::new(release, (release + length).max(self.waits_until(id))))
    }

    /// Whether the job costs more in this run than it must.
    #[inline]
    pub fn is_delayed(&self, id: JobId, run: Run) -> bool {
        self.cost(id, run) > self.least_cost(id)
    }

    /// The job gains nothing by a start after this time: its release, or a due date that is worth waiting for.
    #[inline]
    pub fn waits_until(&self, id: JobId) -> Time {
        self.jobs()[id].release.max(self.penalty(id).worth_waiting_until())
    }

    /// The most by which the job's cost changes if its run is one unit later.
    pub fn steepest(&self, job: JobId) -> Weight {
        let may_start_late = self.limits(job).is_some_and(|needs| needs.may_start_late);
        self.jobs()[job].weight.max(self.penalty(job).early) << u32::from(may_start_late)
    }

    /// What the job's cost rises by if this run is one unit later, where the cost is a ramp.
    #[inline]
    pub fn slope(&self, id: JobId, run: Run) -> Weight {
        let Job { weight, due, .. } = self.jobs()[id];
        let pays_for_its_start = self
            .limits(id)
            .is_some_and(|needs| needs.may_start_late && needs.fixed_start.is_some());
        weight * (Weight::from(run.end >= due) + Weight::from(pays_for_its_start))
    }

    /// What a job costs under the canonical weights, which break the ties between optimal schedules, if it
    /// has this rank among so many, works so long and starts then.
    #[inline]
    pub fn tie_cost((rank, jobs): (usize, usize), length: Time, start: Time) -> i128 {
        i128::from((jobs - rank) as i64) * i128::from(length) * i128::from(start + length)
    }
}
