//! The feasibility check. It shares no code with the solvers, so that it can catch their faults.

mod links;
mod violation;

use std::ops::Range;

pub use self::violation::Violation;
use crate::shop::Shop;
use crate::{
    Changeovers, Cost, Instance, Job, JobId, Machine, Objective, Pausing, Placement, Schedule, Time,
};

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
        instance.links().map_or(Ok(()), |links| {
            links::check_waits(instance, links, self.placements(), &runs)
        })?;
        runs.sort_unstable();
        for (&(machine, _, end, first), &(next_machine, start, _, second)) in
            runs.iter().zip(runs.iter().skip(1))
        {
            if machine == next_machine && start < end {
                return Err(Violation::Overlap(first, second));
            }
        }
        let (web, shop) = (instance.web(), instance.shop.as_deref());
        if web.is_none() && shop.is_none_or(|shop| shop.changeovers.is_none()) {
            return Ok(cost.unwrap_or(0));
        }
        let mounts = web
            .map(|web| links::mounts(web.links(), &runs, self.placements().len()))
            .unwrap_or_default();
        let mut spans = vec![0..0; mounts.len()];
        for own in runs.chunk_by(|a, b| a.0 == b.0) {
            check_changeovers(shop, own, &mounts, &mut spans)?;
        }
        web.map_or(Ok(()), |web| links::check_tools(web.links(), self.placements(), &spans))?;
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

/// The runs are one machine's, in order, each with its machine, start, end and job. With links, there are the jobs' `mounts`,
/// and each job gets its span from the beginning of its changeover until its end.
fn check_changeovers(
    shop: Option<&Shop>,
    runs: &[(usize, Time, Time, JobId)],
    mounts: &[Time],
    spans: &mut [Range<Time>],
) -> Result<(), Violation> {
    let usual = Machine::default();
    let machine = shop.map_or(&usual, |shop| &shop.machines[runs[0].0]);
    if machine.is_siding {
        return Ok(());
    }
    let (mut free, mut family) = (machine.from, machine.family);
    for &(_, start, end, id) in runs {
        let next = shop.and_then(|shop| shop.needs[id].family);
        let changeover = match shop.and_then(|shop| shop.changeovers.as_ref()).zip(family.zip(next))
        {
            None => 0,
            Some((tables, (from, to))) => match tables.stated.on(machine.number, from, to) {
                Changeovers::NEVER if tables.forbids_nothing => tables.never(),
                Changeovers::NEVER => return Err(Violation::ForbiddenChangeover(id)),
                time => time / tables.tick,
            },
        };
        let mut begin = start - changeover.max(mounts.get(id).copied().unwrap_or(0));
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
        spans.get_mut(id).into_iter().for_each(|span| *span = begin..end);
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
