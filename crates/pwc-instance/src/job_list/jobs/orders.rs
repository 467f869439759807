//! The durations of jobs that have none: a quantity, times the time for each piece, and a set-up.

use std::collections::HashMap;

use pwc_table::{Body, Cell, Column, Fault, Ratio, ReadError, Remarks, Unit, listed, quoted};

use crate::job_list::headers::pace::Pace;
use crate::job_list::model::shop::JobValues;
use crate::job_list::sides::machines::MachineRows;
use crate::job_list::sides::rates::{Rate, RateRows};
use crate::job_list::times::lengths::Times;
use crate::job_list::words::folded;

/// Rates by machine give each job a duration on each.
const MOST_DURATIONS: usize = 20_000_000;

/// A list has these if it has quantities, and times or rates for them.
#[derive(Clone, Copy)]
pub(crate) struct OrderColumns<'a> {
    pub(crate) quantity: Column<'a>,
    pub(crate) pace: Option<Pace<'a>>,
    pub(crate) setup: Option<Column<'a>>,
}

/// What the durations come from.
pub(crate) struct Orders<'a> {
    pub(crate) body: &'a Body<'a>,
    pub(crate) columns: Option<OrderColumns<'a>>,
    pub(crate) product: Option<Column<'a>>,
    pub(crate) rates: Option<&'a RateRows<'a>>,
    pub(crate) machines: Option<&'a MachineRows<'a>>,
    pub(crate) times: &'a Times,
}

impl<'a> OrderColumns<'a> {
    pub(crate) fn all(self) -> impl Iterator<Item = Column<'a>> {
        [Some(self.quantity), self.pace.map(|pace| pace.column), self.setup].into_iter().flatten()
    }
}

impl Orders<'_> {
    /// Fills in the `lengths` that are missing. With named machines, it returns what the rates say of each job's.
    /// A job that `is_timed` on some machine needs no rate, and `step` is the one that the user has asked for.
    pub(crate) fn fill(
        &self,
        lengths: &mut [Option<Ratio>],
        (is_timed, step): (impl Fn(usize) -> bool, Option<Ratio>),
        remarks: &mut Remarks,
    ) -> Result<Vec<JobValues>, ReadError> {
        let mut jobs =
            vec![JobValues::default(); if self.machines.is_some() { lengths.len() } else { 0 }];
        let is_open = Vec::from_iter(lengths.iter().map(Option::is_none));
        let is_needed = self.machines.is_some() || is_open.contains(&true);
        let rates = self
            .rates
            .filter(|_| is_needed)
            .map(|rows| rows.read(self.machines, self.times, remarks));
        let rates = rates.transpose()?.unwrap_or_default();
        let rate_of = |row| rates.get(&folded(self.body.cell(row, self.product?)?.text()));
        let rows = 0..if rates.is_empty() { 0 } else { lengths.len() };
        let rate_of: Vec<Option<&Rate>> = rows.map(rate_of).collect();
        if rate_of.iter().take(jobs.len()).flatten().map(|rate| rate.len()).sum::<usize>()
            > MOST_DURATIONS
        {
            return Err(ReadError::new(format!(
                "the rates by machine give more than the limit of {MOST_DURATIONS} durations"
            )));
        }
        for (job, rate) in jobs.iter_mut().zip(&rate_of) {
            let by_machine = rate.filter(|rate| !rate.contains_key(&None));
            job.machines.extend(by_machine.into_iter().flat_map(|rate| rate.keys().flatten()));
        }
        let Some(columns) = self.columns else { return Ok(jobs) };
        let [quantities, paces, setups] = self.read(columns, &is_open, remarks)?;
        let mut unrated = Vec::new();
        for row in (0..lengths.len()).filter(|&row| is_open[row]) {
            let own = paces[row].map(|each| Rate::from([(None, (each, row))]));
            let (Some(quantity), Some(rate)) =
                (quantities[row], own.as_ref().or_else(|| *rate_of.get(row)?))
            else {
                match quantities[row] {
                    _ if is_timed(row) => {}
                    Some(_) => unrated.push(row),
                    None => return Err(self.body.error(row, columns.quantity, "the cell is empty, and the job has no duration; fill one in or delete the row")),
                }
                continue;
            };
            for (&machine, (each, _)) in rate {
                let length = each.times(quantity.numerator().into(), quantity.denominator().into());
                let length =
                    length.and_then(|own| own.plus(setups[row].unwrap_or(Ratio::whole(0))));
                let length = length.ok_or_else(|| {
                    self.body.error(row, columns.quantity, "the duration is out of range")
                })?;
                match machine {
                    Some(machine) => jobs[row].lengths.push((machine, length)),
                    None => lengths[row] = Some(length),
                }
            }
        }
        self.refuse(&unrated, columns, &rates)?;
        let usual =
            lengths.iter_mut().zip(is_open).filter(|own| own.1).filter_map(|own| own.0.as_mut());
        let by_machine = jobs.iter_mut().flat_map(|job| &mut job.lengths).map(|own| &mut own.1);
        round_up(usual.chain(by_machine).collect(), (self.times.unit, step), remarks).ok_or_else(
            || ReadError::new("a duration that comes from a quantity is out of range"),
        )?;
        Ok(jobs)
    }

    /// The quantity, the time for each piece and the set-up, in the rows that have no duration.
    fn read(
        &self,
        columns: OrderColumns,
        is_open: &[bool],
        remarks: &mut Remarks,
    ) -> Result<[Vec<Option<Ratio>>; 3], ReadError> {
        let (body, times) = (self.body, self.times);
        if let Some(setup) = columns.setup {
            let rows =
                Vec::from_iter(body.cells(setup).map(Cell::row).filter(|&row| !is_open[row]));
            body.warn(
                &rows,
                format!("{} is not added, since the job has a duration", quoted(setup.header)),
                remarks,
            );
        }
        let mut values = |column: Option<Column>, read: &dyn Fn(Cell) -> Result<Ratio, Fault>| {
            let mut values = vec![None; is_open.len()];
            if let Some(column) = column.filter(|_| is_open.contains(&true)) {
                body.each(column, remarks, |cell| {
                    is_open[cell.row()]
                        .then(|| read(cell))
                        .transpose()
                        .map(|own| values[cell.row()] = own)
                })?;
            }
            Ok::<_, ReadError>(values)
        };
        let (pace, setup) = (columns.pace, columns.setup);
        let bare = setup.and_then(|own| own.unit).or(times.bare_release);
        let lead = setup.map_or(Unit::Hour, |own| own.unit_before_colon());
        Ok([
            values(Some(columns.quantity), &|cell| cell.number())?,
            values(pace.map(|own| own.column), &|cell| {
                pace.map_or(Err(Fault::NotANumber), |own| own.each(cell, times))
            })?,
            values(setup, &|cell| times.read(cell, bare, lead))?,
        ])
    }

    /// Names the products that have no rate, if any rows are `unrated`.
    fn refuse(
        &self,
        unrated: &[usize],
        columns: OrderColumns,
        rates: &HashMap<String, Rate>,
    ) -> Result<(), ReadError> {
        let Some(&first) = unrated.first() else { return Ok(()) };
        let product = self.product.filter(|_| columns.pace.is_none() || !rates.is_empty());
        let Some(product) = product.filter(|&own| self.body.cell(first, own).is_some()) else {
            let column =
                product.or(columns.pace.map(|pace| pace.column)).unwrap_or(columns.quantity);
            return Err(self.body.error(first, column, "the cell is empty, so the job has no time for each piece; fill it in or delete the row"));
        };
        let mut seen = std::collections::HashSet::new();
        let names = unrated.iter().filter_map(|&row| self.body.cell(row, product)).map(Cell::text);
        let names = listed(names.filter(|name| seen.insert(folded(name))));
        Err(self.body.error(
            first,
            product,
            format!("there is no rate for {names}; add one, or give the job a duration"),
        ))
    }
}

/// Lengths stay exact if all are whole milliseconds, or without a unit have six places at most.
fn round_up(
    lengths: Vec<&mut Ratio>,
    (unit, asked): (Option<Unit>, Option<Ratio>),
    remarks: &mut Remarks,
) -> Option<()> {
    let share = |part: Unit| {
        unit.map_or(Some(Ratio::FINEST), |unit| Ratio::new(part.nanos(), unit.nanos()))
    };
    let finest = asked.or(share(Unit::Millisecond))?;
    if lengths.iter().all(|length| length.rounded_to(finest) == Some(**length)) {
        return Some(());
    }
    let step = asked.or(share(Unit::Second))?;
    for length in lengths {
        let nearest = length.rounded_to(step)?;
        *length = if nearest.is_below(*length) { nearest.plus(step)? } else { nearest };
    }
    let step = if asked.is_some() {
        "the step of ⟦round⟧"
    } else if unit.is_some() {
        "whole seconds"
    } else {
        "six places"
    };
    remarks.note(format!("durations that come from a quantity are rounded up to {step}"));
    Some(())
}
