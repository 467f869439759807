//! What is under way as the plan starts: running jobs, changeovers, and jobs that are frozen.

use pwc_table::{Body, Fault, Ratio, ReadError, Remarks, Unit, listed, quoted};

use super::columns::{FloorColumns, reported, reported_values};
use super::history::Past;
use super::rest::Rests;
use crate::Pausing;
use crate::job_list::jobs::families::Families;
use crate::job_list::model::shop::{Changing, Running, ShopValues};
use crate::job_list::model::working_time::WorkingTime;
use crate::job_list::names::{Names, machine_of};
use crate::job_list::options::status_words::State;
use crate::job_list::plans::keep::OldRow;
use crate::job_list::sides::machines::unknown;
use crate::job_list::times::limits::{Edge, Limits};

pub(crate) struct Present<'a> {
    pub(crate) body: &'a Body<'a>,
    pub(crate) ids: Option<&'a [Box<str>]>,
    pub(crate) columns: &'a FloorColumns<'a>,
    /// Each job's, by the list.
    pub(crate) states: &'a [State],
    pub(crate) rests: &'a Rests,
    pub(crate) old_rows: &'a [OldRow<'a>],
    /// Each job's row among those.
    pub(crate) planned: Vec<Option<&'a OldRow<'a>>>,
    pub(crate) machines: (Option<&'a Names<'a>>, usize),
    pub(crate) limits: Limits<'a>,
    pub(crate) time: &'a WorkingTime<'a>,
    pub(crate) now: Ratio,
}

impl Present<'_> {
    /// Ties each running job to its machine, and leaves it the work that it still needs.
    pub(crate) fn resume(
        &self,
        shop: &mut ShopValues,
        (lengths, releases): (&mut [Option<Ratio>], &mut [Ratio]),
        remarks: &mut Remarks,
    ) -> Result<(), ReadError> {
        let (body, zero) = (self.body, Ratio::whole(0));
        let (starts, remaining) = (self.actual_starts(remarks)?, self.remaining(remarks)?);
        let [mut homeless, mut unmeasured, mut over, mut cut] = [const { Vec::new() }; 4];
        for job in 0..body.row_count() {
            let (planned, range) = (self.planned[job], || self.out_of_range(job));
            if let Some(rest) = remaining[job] {
                lengths[job] = Some(rest);
                shop.jobs[job].lengths.iter_mut().for_each(|length| length.1 = rest);
            }
            let usual = lengths[job].unwrap_or(zero);
            let is_running = match self.columns.tells_of_starts() {
                true => self.states[job] == State::Running,
                false => self.is_under_way(job, shop, usual).ok_or_else(range)?,
            };
            if !is_running {
                continue;
            }
            let Some(machine) = self.machine(job, shop)? else {
                homeless.push(job);
                continue;
            };
            let pausing = shop.jobs[job].pausing;
            let worked_within = |span| {
                self.time
                    .within((machine, &shop.machines[machine]), span, pausing)
                    .ok_or_else(range)
            };
            // What it does from now until time counts again is as good as done.
            let night = if pausing == Pausing::RunsOn {
                self.time.uncounted_after(self.now).ok_or_else(range)?
            } else {
                zero
            };
            let began = starts[job].or(planned.map(|it| it.start));
            let resumed = planned.filter(|it| it.was_running && starts[job].is_none());
            let (length, worked) = match (remaining[job], began, resumed.and_then(|it| it.end)) {
                (Some(rest), ..) => (Some(rest), night),
                _ if self.rests.pieces(job).is_some() => (None, night),
                // The old plan has only what was left of it then.
                (_, Some(began), Some(end)) => {
                    (Some(worked_within([began.max(self.now), end])?), zero)
                }
                (_, Some(began), None) => (None, worked_within([began, self.now])?),
                (_, None, _) => {
                    unmeasured.push(job);
                    (None, zero)
                }
            };
            let needs = &mut shop.jobs[job];
            needs.lengths.retain(|&(at, _)| at == machine);
            if let Some(length) = length {
                needs.lengths = vec![(machine, length)];
            } else if needs.lengths.is_empty() && lengths[job].is_none() {
                let cause =
                    "the job has no duration on the machine that runs it; fill in `remaining`";
                return Err(body.row_error(job, cause));
            }
            (needs.machines, needs.fixed_start, releases[job]) = (vec![machine], None, self.now);
            let length = shop.length(job, machine, usual).ok_or_else(range)?;
            let left = length.minus(worked).ok_or_else(range)?;
            over.extend(
                (left.plus(night) <= Some(zero) && remaining[job].is_none()).then_some(job),
            );
            if pausing == Pausing::Never {
                shop.jobs[job].pausing = Pausing::Pauses;
                cut.extend(self.time.closes_within(machine, self.now, left).then_some(job));
            }
            shop.running.push(Running { job, machine, worked, began });
        }
        shop.running.sort_by_key(|it| (it.machine, it.began));
        let crowded =
            shop.running.chunk_by(|a, b| a.machine == b.machine).filter(|all| all.len() > 1);
        let crowded = Vec::from_iter(crowded.flatten().map(|it| it.job));
        for (jobs, what) in [
            (
                homeless,
                "running, but on no known machine, and so planned as if it were waiting; fill in `actual machine`",
            ),
            (
                unmeasured,
                "running since an unknown time, and so planned whole; fill in `actual start` or `remaining`",
            ),
            (
                over,
                "running, but with no work left, and so taken to end now; if it needs more time, fill in `remaining`",
            ),
            (
                cut,
                "running, and unable to end before its machine closes, and so planned to pause, though it cannot",
            ),
            (
                crowded,
                "running on a machine that has another running job; they go on in the order in which they began",
            ),
        ] {
            self.warn(&jobs, what, remarks);
        }
        Ok(())
    }

    /// Finds the changeovers that the old plan has under way, on machines that have got as far as it has.
    pub(crate) fn go_on_changing(
        &self,
        shop: &mut ShopValues,
        (last, families): (&[Option<Past>], &Families),
    ) {
        let (names, mut around) = (families.index(), vec![[None::<usize>; 2]; shop.machines.len()]);
        for (place, row) in
            self.old_rows.iter().enumerate().filter(|it| it.1.end != Some(it.1.start))
        {
            let Some(machine) = row.machine else { continue };
            let is_next = row.start >= self.now;
            let nearest = &mut around[machine][usize::from(is_next)];
            if nearest.is_none_or(|other| (row.start < self.old_rows[other].start) == is_next) {
                *nearest = Some(place);
            }
        }
        for (machine, [before, next]) in around.into_iter().enumerate() {
            let Some(next) = next.map(|place| &self.old_rows[place]) else { continue };
            let is_kept = |place: usize| {
                self.old_rows[place].job.is_some_and(|job| shop.jobs[job].kept_start.is_some())
            };
            let has_got_there = before.is_some_and(is_kept)
                || before == last[machine].as_ref().and_then(|past| past.planned_as);
            let family = match next.job {
                Some(job) => families.of_jobs[job],
                None => next.family.flatten().and_then(|name| names.find(name).ok()),
            };
            let values = &shop.machines[machine];
            let within = |span| self.time.within((machine, values), span, Pausing::Pauses);
            let stops = values.down.iter().filter(|it| it[1] < self.now).map(|it| it[1]);
            let since = stops
                .chain(values.from)
                .chain(last[machine].as_ref().and_then(|it| it.actual_end))
                .max();
            let (left, free_for) =
                (within([self.now, next.start]), since.and_then(|it| within([it, self.now])));
            shop.machines[machine].changing = (family.zip(left).filter(|_| has_got_there))
                .map(|(family, left)| Changing { family, left, free_for });
        }
    }

    /// Freezes the waiting jobs that the old plan starts within this `span`.
    pub(crate) fn freeze(
        &self,
        span: &str,
        shop: &mut ShopValues,
        remarks: &mut Remarks,
    ) -> Result<(), ReadError> {
        let (times, cell) = (self.limits.times, pwc_table::Cell::of(span.trim()));
        let until = times.read(cell, times.unit, Unit::Hour);
        let until = until.and_then(|span| self.time.after(self.now, span).ok_or(Fault::OutOfRange));
        let until = until.map_err(|fault| {
            ReadError::new(format!("⟦freeze⟧ {} {}", quoted(span), fault.marked()))
        })?;
        let (mut is_running, mut homeless) = (vec![false; shop.jobs.len()], Vec::new());
        shop.running.iter().for_each(|it| is_running[it.job] = true);
        for (job, row) in self.planned.iter().enumerate().filter(|&(job, _)| !is_running[job]) {
            let needs = &shop.jobs[job];
            let Some(row) = row.filter(|it| it.start < until && needs.kept_start.is_none()) else {
                continue;
            };
            match row.machine.filter(|at| needs.machines.is_empty() || needs.machines.contains(at))
            {
                Some(machine) => shop.frozen.push((machine, row.start, job)),
                None => homeless.push(job),
            }
        }
        shop.frozen.sort_unstable();
        self.warn(&homeless, "not frozen, since its old machine is gone or cannot run it", remarks);
        Ok(())
    }

    /// For a plan that takes all to have gone as the old one says.
    pub(crate) fn warn_of_contradictions(&self, shop: &ShopValues, remarks: &mut Remarks) {
        let contradicts = |&job: &usize| {
            let is_kept = shop.jobs[job].kept_start.is_some();
            let stated = reported(self.body, job, self.columns.machine);
            let has_moved = stated.is_some_and(|cell| {
                machine_of(cell, self.machines) != self.planned[job].and_then(|it| it.machine)
            });
            self.columns.tells_of_starts() && is_kept == (self.states[job] == State::Waiting)
                || is_kept && has_moved
        };
        let jobs = Vec::from_iter((0..shop.jobs.len()).filter(contradicts));
        let what = "taken to have gone as the old plan says, though the list says otherwise; \
            to plan from what really happened, give ⟦now⟧ in place of ⟦from⟧";
        self.warn(&jobs, what, remarks);
    }

    fn actual_starts(&self, remarks: &mut Remarks) -> Result<Vec<Option<Ratio>>, ReadError> {
        let body = self.body;
        let Some(column) = self.columns.start else { return Ok(vec![None; body.row_count()]) };
        let times = self.limits.of((body, column), Edge::Start, remarks);
        let starts = reported_values(body, column, remarks, |cell| times.point(cell, Edge::Start))?;
        let ahead = Vec::from_iter((0..starts.len()).filter(|&job| starts[job] > Some(self.now)));
        self.warn(
            &ahead,
            "taken to begin now, though its actual start is later than that",
            remarks,
        );
        Ok(starts)
    }

    fn remaining(&self, remarks: &mut Remarks) -> Result<Vec<Option<Ratio>>, ReadError> {
        let (body, times) = (self.body, self.limits.times);
        let Some(column) = self.columns.remaining else { return Ok(vec![None; body.row_count()]) };
        let mut all = reported_values(body, column, remarks, |cell| {
            times.read(cell, column.unit.or(self.limits.bare), column.unit_before_colon())
        })?;
        // Exports have a zero for a job that has not begun.
        for (rest, &state) in all.iter_mut().zip(self.states) {
            rest.take_if(|rest| {
                rest.numerator() == 0 && state == State::Waiting && self.columns.tells_of_starts()
            });
        }
        Ok(all)
    }

    /// By the old plan. `None` if a time is out of range.
    fn is_under_way(&self, job: usize, shop: &ShopValues, usual: Ratio) -> Option<bool> {
        let begun = self.planned[job].filter(|it| it.start < self.now || it.was_running);
        let Some((row, machine)) = begun.and_then(|row| Some((row, row.machine?))) else {
            return Some(false);
        };
        Some(match row.end {
            Some(end) => self.now < end,
            None => {
                let worked = self.time.within(
                    (machine, &shop.machines[machine]),
                    [row.start, self.now],
                    shop.jobs[job].pausing,
                );
                worked? < shop.length(job, machine, usual)?
            }
        })
    }

    /// That of a running job.
    fn machine(&self, job: usize, shop: &ShopValues) -> Result<Option<usize>, ReadError> {
        let stated = self.columns.machine.zip(reported(self.body, job, self.columns.machine));
        let Some((column, cell)) = stated else {
            let only = match shop.jobs[job].machines[..] {
                [only] => Some(only),
                _ => (self.machines.1 == 1).then_some(0),
            };
            return Ok(self.planned[job].and_then(|it| it.machine).or(only));
        };
        machine_of(cell, self.machines).map(Some).ok_or_else(|| {
            let cause = match self.machines {
                (Some(names), _) => unknown(cell.text(), names),
                (None, count) => format!(
                    "{} is not a number from 1 to {count}; name the machines, as in ⟦machines Lathe,Mill⟧",
                    quoted(cell.text())
                ),
            };
            self.body.error(job, column, cause)
        })
    }

    fn out_of_range(&self, job: usize) -> ReadError {
        self.body.row_error(job, "the time that the job has worked is out of range")
    }

    fn warn(&self, jobs: &[usize], what: &str, remarks: &mut Remarks) {
        let names = self.ids.map(|ids| format!(" ({})", listed(jobs.iter().map(|&job| &ids[job]))));
        self.body.warn(jobs, format!("the job{} is {what}", names.unwrap_or_default()), remarks);
    }
}
