//! The feasibility check. It shares no code with the solvers, so that it can catch their faults.

use std::ops::Range;

use crate::shop::Shop;
use crate::{
    Changeovers, Cost, Instance, Job, JobId, Machine, Objective, Pausing, Placement, Schedule, Time,
};

/// The first rule that a schedule breaks. Messages count jobs from one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// The schedule places this many jobs, and the instance has another number.
    #[error("the schedule places {0} jobs, which is not the number that the instance has")]
    JobCount(usize),
    /// This job is on a machine that does not exist.
    #[error("job {} is on a machine that does not exist", .0 + 1)]
    NoSuchMachine(JobId),
    /// This job starts before its release date.
    #[error("job {} starts before its release date", .0 + 1)]
    BeforeRelease(JobId),
    /// These two jobs run on one machine at the same time.
    #[error("jobs {} and {} overlap on one machine", .0 + 1, .1 + 1)]
    Overlap(JobId, JobId),
    /// This job starts so late that its end or the cost is out of range.
    #[error("job {} starts so late that the cost is out of range", .0 + 1)]
    OutOfRange(JobId),
    /// This job is on a machine that cannot run it.
    #[error("job {} is on a machine that cannot run it", .0 + 1)]
    WrongMachine(JobId),
    /// This job takes time that its machine does not have.
    #[error("job {} runs while its machine is busy or down, or starts while it is closed", .0 + 1)]
    Unavailable(JobId),
    /// This job ends after its latest end.
    #[error("job {} ends after its latest end", .0 + 1)]
    AfterLatestEnd(JobId),
    /// This job does not start at its fixed start.
    #[error("job {} does not start at its fixed start", .0 + 1)]
    OffFixedStart(JobId),
    /// This job's machine has no time for the changeover directly before it.
    #[error("the machine of job {} has no time for its changeover", .0 + 1)]
    NoChangeover(JobId),
    /// This job directly follows a family that it cannot follow.
    #[error("job {} cannot directly follow the family before it", .0 + 1)]
    ForbiddenChangeover(JobId),
    /// This job cannot pause, and is under way when its machine closes.
    #[error("job {} cannot pause, and its machine closes before it ends", .0 + 1)]
    Paused(JobId),
}

impl Schedule {
    /// The cost under the instance's objective, if the schedule is feasible.
    pub fn check(&self, instance: &Instance) -> Result<Cost, Violation> {
        if self.placements().len() != instance.jobs().len() {
            return Err(Violation::JobCount(self.placements().len()));
        }
        let mut cost: Option<Cost> = None;
        let mut runs = Vec::with_capacity(self.placements().len());
        for (id, (job, at)) in instance.jobs().iter().zip(self.placements()).enumerate() {
            if at.machine >= instance.machines() {
                return Err(Violation::NoSuchMachine(id));
            }
            let missed = instance.shop.as_ref().map_or(Ok(0), |shop| missed_start(shop, id, at))?;
            if at.start < job.release {
                return Err(Violation::BeforeRelease(id));
            }
            let end = match &instance.shop {
                Some(shop) => end_in(shop, id, at)?,
                None => at.start.checked_add(job.length).ok_or(Violation::OutOfRange(id))?,
            };
            if job.due != Job::NEVER_DUE || missed > 0 {
                let total = with_job(instance, cost, id, (end, missed));
                cost = Some(total.ok_or(Violation::OutOfRange(id))?);
            }
            if end > at.start {
                runs.push((at.machine, at.start, end, id));
            }
        }
        runs.sort_unstable();
        for (&(machine, _, end, first), &(next_machine, start, _, second)) in
            runs.iter().zip(runs.iter().skip(1))
        {
            if machine == next_machine && start < end {
                return Err(Violation::Overlap(first, second));
            }
        }
        if let Some(shop) = &instance.shop {
            runs.chunk_by(|a, b| a.0 == b.0).try_for_each(|own| check_changeovers(shop, own))?;
        }
        Ok(cost.unwrap_or(0))
    }
}

/// The cost of the earlier jobs, if any has a due date, with that of one more. `None` if it is out of range.
fn with_job(
    instance: &Instance,
    earlier: Option<Cost>,
    id: JobId,
    (end, missed): (Time, Time),
) -> Option<Cost> {
    let Job { weight, due, .. } = instance.jobs()[id];
    let lateness = end.checked_sub(due)?;
    let own = match instance.objective() {
        Objective::Lateness | Objective::Makespan => return earlier.max(Some(lateness)),
        Objective::LateJobs => weight * Cost::from(lateness > 0),
        Objective::JustInTime if lateness < 0 => instance.earliness(id).checked_mul(-lateness)?,
        _ => lateness.max(0).checked_add(missed)?.checked_mul(weight)?,
    };
    own.checked_add(earlier.unwrap_or(0))
}

/// The runs are one machine's, in order, each with its machine, start, end and job.
fn check_changeovers(shop: &Shop, runs: &[(usize, Time, Time, JobId)]) -> Result<(), Violation> {
    let machine = &shop.machines[runs[0].0];
    let Some(tables) = shop.changeovers.as_ref().filter(|_| !machine.is_siding) else {
        return Ok(());
    };
    let (mut free, mut family) = (machine.from, machine.family);
    for &(_, start, end, id) in runs {
        let next = shop.needs[id].family;
        let stated =
            family.zip(next).map_or(0, |(from, to)| tables.stated.on(machine.number, from, to));
        let mut begin = start
            - match stated {
                Changeovers::NEVER if tables.forbids_nothing => tables.never(),
                Changeovers::NEVER => return Err(Violation::ForbiddenChangeover(id)),
                time => time / tables.tick,
            };
        let [closed, down] = [&machine.closed, &machine.down]
            .map(|spans| &spans[..spans.partition_point(|span| span.start < start)]);
        for span in closed.iter().rev() {
            if span.end <= begin {
                break;
            }
            begin -= span.end - span.start;
        }
        if begin < free || down.last().is_some_and(|span| begin < span.end) {
            return Err(Violation::NoChangeover(id));
        }
        (free, family) = (end, next);
    }
    Ok(())
}

/// By how much the job starts after its fixed start, where that is allowed.
fn missed_start(shop: &Shop, id: JobId, at: &Placement) -> Result<Time, Violation> {
    let needs = &shop.needs[id];
    match needs.fixed_start {
        Some(fixed) if fixed < at.start && needs.may_start_late => Ok(at.start - fixed),
        Some(fixed) if fixed != at.start => Err(Violation::OffFixedStart(id)),
        _ => Ok(0),
    }
}

/// When the job ends, if its machine can run it from that start.
fn end_in(shop: &Shop, id: JobId, at: &Placement) -> Result<Time, Violation> {
    let (needs, machine) = (&shop.needs[id], &shop.machines[at.machine]);
    if machine.is_siding {
        let slot = shop.slots[id].filter(|&slot| slot == at.start);
        return slot.map(|slot| slot + 1).ok_or(Violation::WrongMachine(id));
    }
    if !needs.machines.is_empty() && !needs.machines.contains(&at.machine) {
        return Err(Violation::WrongMachine(id));
    }
    let length = match needs.lengths.iter().find(|(machine, _)| *machine == at.machine) {
        Some(&(_, length)) => length,
        None => machine.speed.time_for(shop.lengths[id]),
    };
    let mut end = at.start.checked_add(length).ok_or(Violation::OutOfRange(id))?;
    if length > 0 {
        let [closed, down] = [&machine.closed, &machine.down]
            .map(|spans| &spans[spans.partition_point(|span| span.end <= at.start)..]);
        let nights =
            &machine.uncounted[machine.uncounted.partition_point(|night| night.0 <= at.start)..];
        let closes = closed.first().is_some_and(|span| (at.start + 1..end).contains(&span.start))
            || nights.first().is_some_and(|night| night.0 < end);
        match needs.pausing {
            Pausing::Never if closes => return Err(Violation::Paused(id)),
            Pausing::RunsOn => {
                end = run_on(machine, nights, at.start..end).ok_or(Violation::Unavailable(id))?
            }
            _ => {
                for span in closed {
                    if span.start >= end {
                        break;
                    }
                    end =
                        end.checked_add(span.end - span.start).ok_or(Violation::OutOfRange(id))?;
                }
            }
        }
        if at.start < machine.from
            || closed.first().is_some_and(|span| span.contains(&at.start))
            || down.first().is_some_and(|span| span.start < end)
        {
            return Err(Violation::Unavailable(id));
        }
    }
    match needs.latest_end {
        Some(latest) if end > latest => Err(Violation::AfterLatestEnd(id)),
        _ => Ok(end),
    }
}

/// When a job ends that would take this `span` but for the uncounted `nights` after its start. `None` if it passes a cutoff.
fn run_on(machine: &Machine, nights: &[(Time, Time)], span: Range<Time>) -> Option<Time> {
    let cutoff =
        machine.cutoffs.get(machine.cutoffs.partition_point(|cutoff| cutoff.0 <= span.start));
    let mut end = span.end;
    for &(time, length) in nights {
        if time >= end {
            break;
        }
        if cutoff.is_some_and(|&(at, into)| at == time && end - time > into) {
            return None;
        }
        end = time.max(end - length);
    }
    cutoff.is_none_or(|&(at, _)| end <= at).then_some(end)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Placement;

    fn check(placements: &[(usize, i64)]) -> Result<Cost, Violation> {
        let instance: Instance = "3 2\n3 2 0\n2 1 1\n0 5 2".parse().unwrap();
        Schedule::new(placements.iter().map(|&(machine, at)| Placement::new(machine, at)).collect())
            .check(&instance)
    }

    #[test]
    fn touching_jobs_and_a_zero_length_inside_another_are_feasible() {
        assert_eq!(check(&[(0, 0), (0, 3), (0, 2)]), Ok(6 + 5 + 10));
        assert_eq!(check(&[(0, 0), (1, 1), (0, 2)]), Ok(6 + 3 + 10));
    }

    #[test]
    fn names_each_broken_rule() {
        assert_eq!(check(&[(0, 0)]), Err(Violation::JobCount(1)));
        assert_eq!(check(&[(0, 0), (2, 3), (0, 2)]), Err(Violation::NoSuchMachine(1)));
        assert_eq!(check(&[(0, 0), (1, 0), (0, 2)]), Err(Violation::BeforeRelease(1)));
        assert_eq!(check(&[(0, 0), (0, 2), (0, 2)]), Err(Violation::Overlap(0, 1)));
        assert_eq!(check(&[(0, i64::MAX / 2), (1, 1), (0, 2)]), Err(Violation::OutOfRange(0)));
    }
}
