//! The columns in which jobs name their machines, their durations there, and their hard limits.

use std::collections::HashSet;

use pwc_table::{Body, Column, Fault, Header, Heading, Ratio, ReadError, Remarks, quoted};

use crate::Pausing;
use crate::job_list::floor::rest::Rests;
use crate::job_list::headers::found::Found;
use crate::job_list::headers::roles::job::{DURATION, ELIGIBLE, FIXED_START, LATEST_END};
use crate::job_list::headers::row::take_as;
use crate::job_list::model::scale::round;
use crate::job_list::model::shop::JobValues;
use crate::job_list::names::Names;
use crate::job_list::sides::machines::{MachineRows, unknown};
use crate::job_list::times::lengths::with_setup;
use crate::job_list::times::limits::{Edge, Limits};

const IN_THE_NIGHT: Fault = Fault::Other(
    "is not within the working hours, and the job runs on; give ⟦count clock⟧, which tells the times of a night apart",
);
const DURATION_ON: &str = "duration on ";

pub(crate) struct NeedColumns<'a> {
    /// The machines, the latest ends and the fixed starts.
    keyed: [Option<Column<'a>>; 3],
    /// Each with its machine.
    pub(crate) durations: Vec<(usize, Column<'a>)>,
}

/// What follows `duration on`, with spaces or underscores.
pub(crate) fn machine_in(header: &str) -> Option<&str> {
    let (words, rest) = header.split_at_checked(DURATION_ON.len())?;
    words.replace('_', " ").eq_ignore_ascii_case(DURATION_ON).then_some(rest)
}

impl<'a> NeedColumns<'a> {
    /// Without named `machines`, there are none.
    pub(crate) fn find(
        header: &Header<'a>,
        (found, machines): (&Found<'a>, Option<&Names>),
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        let keyed = [ELIGIBLE, LATEST_END, FIXED_START].map(|role| found.column(role));
        let (mut durations, mut seen) = (Vec::new(), HashSet::new());
        for &cell in header.cells() {
            let Some((rest, machines)) = machine_in(cell.text()).zip(machines) else { continue };
            // A machine's name is no unit, whatever its words.
            let starts = rest.rmatch_indices(['(', '[', '（']).map(|(at, _)| at);
            let mut splits = [rest.len()].into_iter().chain(starts).map(|at| rest.split_at(at));
            let name = quoted(cell.text());
            let Some((machine, remark)) =
                splits.find_map(|(name, remark)| Some((machines.find(name).ok()?, remark)))
            else {
                let machine =
                    rest.rsplit_once(['(', '[', '（']).map_or(rest, |(machine, _)| machine);
                return Err(header.error(format!("{name}: {}", unknown(machine, machines))));
            };
            if !seen.insert(machine) {
                return Err(
                    header.error(format!("{name} says what an earlier column says; keep one"))
                );
            }
            let heading = Heading::of(&format!("duration {remark}"));
            durations.push((
                machine,
                take_as(header, (Column::new(cell), cell), &heading, DURATION, remarks)?,
            ));
        }
        Ok(Self { keyed, durations })
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Column<'a>> {
        self.keyed.into_iter().flatten().chain(self.durations.iter().map(|&(_, column)| column))
    }

    /// Those that hold numbers or times.
    pub(crate) fn numeric(&self) -> impl Iterator<Item = Column<'a>> {
        self.all().skip(self.keyed[0].is_some().into())
    }

    /// Adds to what the rates say of the `jobs`. `usual` is the column of the jobs' own durations, and tells for each whether it has one.
    pub(crate) fn read(
        &self,
        (body, machines): (&Body, &MachineRows),
        mut jobs: Vec<JobValues>,
        usual: (Column, &[Option<Ratio>]),
        (limits, step): (Limits, Option<Ratio>),
        (setups, rests, may_be_running): (&[Option<Ratio>], &Rests, &dyn Fn(usize) -> bool),
        remarks: &mut Remarks,
    ) -> Result<Vec<JobValues>, ReadError> {
        let by_rates = Vec::from_iter(jobs.iter().map(|job| job.lengths.len()));
        let [eligible, latest_end, fixed_start] = self.keyed;
        let is_working_time = limits.origin.is_some_and(|origin| origin.timeline().is_some());
        for &(machine, column) in &self.durations {
            let (bare, lead) = (column.unit.or(limits.bare), column.unit_before_colon());
            let mut lengths = body.some_values(
                Some(column),
                |_| true,
                remarks,
                |cell| {
                    with_setup(
                        rests.share_of(cell.row(), limits.times.read(cell, bare, lead)?)?,
                        setups[cell.row()],
                    )
                },
            )?;
            if let Some(step) = step {
                round(body, column, lengths.iter_mut().map(Option::as_mut), step, remarks)?;
            }
            for ((job, length), &rated) in jobs.iter_mut().zip(lengths).zip(&by_rates) {
                let Some(length) = length else { continue };
                match job.lengths[..rated].binary_search_by_key(&machine, |&(machine, _)| machine) {
                    Ok(place) => job.lengths[place].1 = length,
                    Err(_) => job.lengths.push((machine, length)),
                }
            }
        }
        if let Some(column) = eligible {
            body.each(column, remarks, |_| Ok(()))?;
            for cell in body.cells(column) {
                let fault = |cause| body.error(cell.row(), column, cause);
                let (mut listed, rated) =
                    (named(cell.text(), machines).map_err(fault)?, &mut jobs[cell.row()].machines);
                if !rated.is_empty() && !listed.is_empty() {
                    listed.retain(|machine| rated.binary_search(machine).is_ok());
                    if listed.is_empty() {
                        return Err(fault(
                            "the job's product has no rate on these machines".into(),
                        ));
                    }
                }
                if !listed.is_empty() {
                    *rated = listed;
                }
            }
        }
        for (row, job) in jobs.iter_mut().enumerate().filter(|&(row, _)| usual.1[row].is_none()) {
            let mut allowed = std::mem::take(&mut job.machines);
            allowed.sort_unstable();
            let is_allowed = |at: &usize| allowed.is_empty() || allowed.binary_search(at).is_ok();
            job.machines = job.lengths.iter().map(|&(at, _)| at).filter(is_allowed).collect();
            if job.machines.is_empty() {
                let cause = "the job has no duration on any machine that may run it; fill one in or delete the row";
                return Err(body.error(row, usual.0, cause));
            }
        }
        if let Some((column, limits)) =
            latest_end.map(|it| (it, limits.of((body, it), Edge::End, remarks)))
        {
            body.each(column, remarks, |cell| {
                jobs[cell.row()].latest_end =
                    Some(within_the_plan(limits.point(cell, Edge::End)?)?);
                // All of a night is one point in working time, so the limit could not be kept there.
                let is_blurred = jobs[cell.row()].pausing == Pausing::RunsOn
                    && is_working_time
                    && limits.is_closed(cell, Edge::End);
                if is_blurred { Err(IN_THE_NIGHT) } else { Ok(()) }
            })?;
        }
        if let Some((column, limits)) =
            fixed_start.map(|it| (it, limits.of((body, it), Edge::Start, remarks)))
        {
            body.each(column, remarks, |cell| {
                let start = limits.point(cell, Edge::Start)?;
                if may_be_running(cell.row()) && start.numerator() < 0 {
                    return Ok(());
                }
                let start = within_the_plan(start)?;
                jobs[cell.row()].fixed_start = Some(start);
                if limits.is_closed(cell, Edge::Start) {
                    Err(Fault::Other("is outside the working hours"))
                } else {
                    Ok(())
                }
            })?;
        }
        Ok(jobs)
    }
}

/// The machines of one name or group, or of several.
fn named(text: &str, machines: &MachineRows) -> Result<Vec<usize>, String> {
    let found = Names::split(text, machines.most_commas, |name| machines.names.members(name));
    Ok(found.map_err(|name| unknown(name, &machines.names))?.concat())
}

fn within_the_plan(time: Ratio) -> Result<Ratio, Fault> {
    if time.numerator() < 0 { Err(Fault::Other("is before the plan starts")) } else { Ok(time) }
}
