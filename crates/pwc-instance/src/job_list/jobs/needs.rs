//! The columns in which jobs name their machines, their durations there, and their hard limits.

use pwc_table::{Body, Cell, Column, Fault, Header, Ratio, ReadError, Remarks, quoted};

use crate::job_list::model::scale::round;
use crate::job_list::model::shop::JobValues;
use crate::job_list::sides::machines::MachineRows;
use crate::job_list::times::limits::{Limits, Side};

/// As [`Cell::key`] writes them.
const KEYS: [&str; 3] = ["machines", "latestend", "fixedstart"];
const DURATION_ON: &str = "duration on ";

#[derive(Default)]
pub(crate) struct NeedColumns<'a> {
    /// For each of [`KEYS`].
    keyed: [Option<Column<'a>>; 3],
    /// Each with its machine.
    pub(crate) durations: Vec<(usize, Column<'a>)>,
}

/// Whether named machines would give this header a meaning.
pub(crate) fn is_header(cell: Cell) -> bool {
    KEYS.contains(&cell.key().as_str()) || machine_in(cell.text()).is_some()
}

/// What follows `duration on`, with spaces or underscores.
fn machine_in(header: &str) -> Option<&str> {
    let (words, rest) = header.split_at_checked(DURATION_ON.len())?;
    words.replace('_', " ").eq_ignore_ascii_case(DURATION_ON).then_some(rest)
}

impl<'a> NeedColumns<'a> {
    pub(crate) fn find(header: &Header<'a>, machines: &MachineRows) -> Result<Self, ReadError> {
        let (mut found, mut has_column) = (Self::default(), vec![false; machines.names.len()]);
        for &cell in header.cells() {
            let (mut column, key) = (Column::new(cell), cell.key());
            let is_second = if let Some(rest) = machine_in(cell.text()) {
                // A machine's name is no unit, whatever its words.
                let (name, remark) = match rest.rfind(['(', '[', '（']) {
                    Some(at) if machines.find(rest).is_none() => rest.split_at(at),
                    _ => (rest, ""),
                };
                column.unit = Column::new(Cell::of(&format!("duration {remark}"))).unit;
                let unknown = || format!("{}: {}", quoted(cell.text()), machines.unknown(name));
                let machine = machines.find(name).ok_or_else(|| header.error(unknown()))?;
                found.durations.push((machine, column));
                std::mem::replace(&mut has_column[machine], true)
            } else {
                let place = KEYS.iter().position(|known| *known == key);
                place.is_some_and(|place| found.keyed[place].replace(column).is_some())
            };
            if is_second {
                let name = quoted(cell.text());
                return Err(
                    header.error(format!("{name} says what an earlier column says; keep one"))
                );
            }
        }
        Ok(found)
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Column<'a>> {
        self.keyed.into_iter().flatten().chain(self.durations.iter().map(|&(_, column)| column))
    }

    pub(crate) fn role_of(&self, header: Cell) -> Option<&'static str> {
        let is_it = |column: Column| column.index == header.column();
        let keyed = self.keyed.iter().position(|column| column.is_some_and(is_it));
        let by_machine = self.durations.iter().any(|&(_, column)| is_it(column));
        keyed
            .map(|at| ["machines", "latest end", "fixed start"][at])
            .or(by_machine.then_some("duration on"))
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
        remarks: &mut Remarks,
    ) -> Result<Vec<JobValues>, ReadError> {
        let by_rates = Vec::from_iter(jobs.iter().map(|job| job.lengths.len()));
        let [eligible, latest_end, fixed_start] = self.keyed;
        for &(machine, column) in &self.durations {
            let (bare, lead) = (column.unit.or(limits.bare), column.unit_before_colon());
            let mut lengths = vec![None; jobs.len()];
            body.each(column, remarks, |cell| {
                lengths[cell.row()] = Some(limits.times.read(cell, bare, lead)?);
                Ok(())
            })?;
            if let Some(step) = step {
                round(body, column, lengths.iter_mut().map(Option::as_mut), step, remarks)?;
            }
            for ((job, length), &rated) in jobs.iter_mut().zip(lengths).zip(&by_rates) {
                let Some(length) = length else { continue };
                match job.lengths[..rated].binary_search_by_key(&machine, |own| own.0) {
                    Ok(place) => job.lengths[place].1 = length,
                    Err(_) => job.lengths.push((machine, length)),
                }
            }
        }
        if let Some(column) = eligible {
            body.each(column, remarks, |_| Ok(()))?;
            for cell in body.cells(column) {
                let fault = |cause| body.error(cell.row(), column, cause);
                let (mut own, rated) =
                    (named(cell.text(), machines).map_err(fault)?, &mut jobs[cell.row()].machines);
                if !rated.is_empty() && !own.is_empty() {
                    own.retain(|machine| rated.binary_search(machine).is_ok());
                    if own.is_empty() {
                        return Err(fault(
                            "the job's product has no rate on these machines".into(),
                        ));
                    }
                }
                if !own.is_empty() {
                    *rated = own;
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
        if let Some((column, limits)) = latest_end.map(|own| (own, limits.of(body, own))) {
            body.each(column, remarks, |cell| {
                jobs[cell.row()].latest_end =
                    Some(within_the_plan(limits.point(cell, Side::End)?)?);
                Ok(())
            })?;
        }
        if let Some((column, limits)) = fixed_start.map(|own| (own, limits.of(body, own))) {
            body.each(column, remarks, |cell| {
                let start = within_the_plan(limits.point(cell, Side::Start)?)?;
                jobs[cell.row()].fixed_start = Some(start);
                if limits.is_closed(cell) {
                    Err(Fault::Other("is outside the working hours"))
                } else {
                    Ok(())
                }
            })?;
        }
        Ok(jobs)
    }
}

/// One name, or several with commas or semicolons between.
fn named(text: &str, machines: &MachineRows) -> Result<Vec<usize>, String> {
    let ends = text.match_indices([',', ';']).map(|(at, _)| at).chain([text.len()]);
    let (ends, mut found, mut next) = (Vec::from_iter(ends), Vec::new(), 0);
    while next < ends.len() {
        let start = next.checked_sub(1).map_or(0, |last| ends[last] + 1);
        // A name may hold commas itself, so the longest that fits counts.
        let lasts = (next..ends.len().min(next + 1 + machines.most_commas)).rev();
        let mut known =
            lasts.filter_map(|last| Some((machines.find(&text[start..ends[last]])?, last)));
        match (known.next(), text[start..ends[next]].trim()) {
            (Some((machine, last)), _) => {
                found.push(machine);
                next = last + 1;
            }
            (None, "") => next += 1,
            (None, name) => return Err(machines.unknown(name)),
        }
    }
    Ok(found)
}

fn within_the_plan(time: Ratio) -> Result<Ratio, Fault> {
    if time.numerator() < 0 { Err(Fault::Other("is before the plan starts")) } else { Ok(time) }
}
