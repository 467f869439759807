//! The durations of jobs that have none: a quantity, times the time for each piece, and a set-up.

use std::collections::HashSet;

use pwc_table::{
    Body, Cell, Column, Fault, Heading, Ratio, ReadError, Remarks, Thing, Unit, listed, quoted,
};

use crate::job_list::floor::rest::Rests;
use crate::job_list::headers::pace::Pace;
use crate::job_list::model::shop::JobValues;
use crate::job_list::names::{Names, Same};
use crate::job_list::sides::rates::{Rate, RateRows, Rates, cavities_in};
use crate::job_list::times::lengths::Times;
use crate::job_list::words::folded;

/// Rates by machine give each job a duration on each.
const MOST_DURATIONS: usize = 20_000_000;

/// A list has these if it has quantities, and times or rates for them.
pub(crate) struct OrderColumns<'a> {
    pub(crate) quantity: Column<'a>,
    pub(crate) pace: Option<Pace<'a>>,
    pub(crate) cavities: Option<Column<'a>>,
}

/// What the durations come from.
pub(crate) struct Orders<'a> {
    pub(crate) body: &'a Body<'a>,
    pub(crate) columns: Option<&'a OrderColumns<'a>>,
    pub(crate) product: Option<Column<'a>>,
    /// Each job's own, which replaces that of its rate.
    pub(crate) setups: &'a [Option<Ratio>],
    pub(crate) rests: &'a Rests,
    pub(crate) rates: Option<&'a RateRows<'a>>,
    pub(crate) machines: Option<&'a Names<'a>>,
    pub(crate) times: &'a Times,
}

impl<'a> OrderColumns<'a> {
    pub(crate) fn all(&self) -> impl Iterator<Item = Column<'a>> + use<'a> {
        [Some(self.quantity), self.pace.as_ref().map(|pace| pace.column), self.cavities]
            .into_iter()
            .flatten()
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
        let (body, is_open) = (self.body, Vec::from_iter(lengths.iter().map(Option::is_none)));
        let rows = self.rates.filter(|_| self.machines.is_some() || is_open.contains(&true));
        let table = rows.map(|rows| rows.read(self.machines, self.times, remarks)).transpose()?;
        let rates_of = self.rates_of_jobs(table.as_ref(), remarks);
        let mut jobs = self.machines_of_jobs(&rates_of)?;
        let Some(columns) = self.columns else { return Ok(jobs) };
        let (wanted, pace) = (|row: usize| is_open[row], columns.pace.as_ref());
        let quantities = body.some_values(Some(columns.quantity), wanted, remarks, Cell::number)?;
        let cavities = body.some_values(columns.cavities, wanted, remarks, cavities_in)?;
        let paces = body.some_values(pace.map(|it| it.column), wanted, remarks, |cell| {
            pace.map_or(Err(Fault::NotANumber), |it| {
                it.each(cell, self.times, self.times.bare_release)
            })
        })?;
        let (mut unrated, mut without_cycles) = (Vec::new(), Vec::new());
        for row in (0..lengths.len()).filter(|&row| is_open[row]) {
            let makes = || pace.and_then(|pace| pace.makes.clone());
            let of_row =
                paces[row].map(|each| Rate { each, makes: makes(), cavities: None, setup: None });
            let of_product = rates_of[row].into_iter().flatten().filter(|_| of_row.is_none());
            let of_product =
                of_product.filter_map(|(&machine, rate)| Some((machine, rate.as_ref()?)));
            let mut rates = of_row.iter().map(|rate| (None, rate)).chain(of_product).peekable();
            let Some(quantity) = quantities[row].filter(|_| rates.peek().is_some()) else {
                match quantities[row] {
                    _ if is_timed(row) => {}
                    Some(_) => unrated.push(row),
                    None => return Err(body.error(row, columns.quantity, "the cell is empty, and the job has no duration; fill one in or delete the row")),
                }
                continue;
            };
            let quantity = self.rests.pieces(row).unwrap_or(quantity);
            for (machine, rate) in rates {
                let cavities = cavities[row].or(rate.cavities);
                let has_cycles = matches!(rate.makes, None | Some(Thing::Cycles));
                without_cycles.extend(
                    cavities.filter(|&it| !has_cycles && it != Ratio::whole(1)).map(|_| row),
                );
                let length = time_for(quantity, rate.each, cavities.filter(|_| has_cycles))
                    .and_then(|time| {
                        time.plus(self.setups[row].or(rate.setup).unwrap_or(Ratio::whole(0)))
                    })
                    .ok_or_else(|| {
                        body.error(row, columns.quantity, "the duration is out of range")
                    })?;
                match machine {
                    Some(machine) => jobs[row].lengths.push((machine, length)),
                    None => lengths[row] = Some(length),
                }
            }
        }
        self.refuse(&unrated, columns)?;
        without_cycles.dedup();
        let what = "the cavities have no effect, since the rate counts pieces; for that of a whole cycle, call it `cycle time`";
        body.warn(&without_cycles, what, remarks);
        let used = pace.into_iter().chain(rows.iter().flat_map(|rows| &rows.paces));
        used.filter(|_| is_open.contains(&true))
            .for_each(|pace| compare_measures(columns.quantity, pace, remarks));
        let usual =
            lengths.iter_mut().zip(is_open).filter(|it| it.1).filter_map(|it| it.0.as_mut());
        let by_machine = jobs.iter_mut().flat_map(|job| &mut job.lengths).map(|(_, length)| length);
        round_up(usual.chain(by_machine).collect(), (self.times.unit, step), remarks)?;
        Ok(jobs)
    }

    /// Those of each job's product, if the table has any.
    fn rates_of_jobs<'r>(
        &self,
        table: Option<&'r (Names, Vec<Rates>)>,
        remarks: &mut Remarks,
    ) -> Vec<Option<&'r Rates>> {
        let mut found = vec![None; self.body.row_count()];
        let (Some((products, rates)), Some(column)) = (table, self.product) else { return found };
        let (rows, names): (Vec<_>, Vec<_>) =
            self.body.cells(column).map(|cell| (cell.row(), cell.text())).unzip();
        for (row, place) in rows.into_iter().zip(products.find_all(&names, Same::InAnyCase)) {
            found[row] = place.ok().map(|place| &rates[place]);
        }
        if !(rates.is_empty() || names.is_empty()) && found.iter().all(Option::is_none) {
            remarks
                .warn(format!("no product of the rates matches one in {}", quoted(column.header)));
        }
        found
    }

    /// With named machines, those that each job's rates allow.
    fn machines_of_jobs(&self, rates_of: &[Option<&Rates>]) -> Result<Vec<JobValues>, ReadError> {
        let Some(count) = self.machines.map(|names| names.all().len()) else {
            return Ok(Vec::new());
        };
        let bars_some =
            |rates: &Rates| rates.contains_key(&None) && rates.values().any(Option::is_none);
        let sizes = rates_of
            .iter()
            .flatten()
            .map(|rates| if bars_some(rates) { count } else { rates.len() });
        if sizes.sum::<usize>() > MOST_DURATIONS {
            return Err(ReadError::new(format!(
                "the rates by machine give more than the limit of {MOST_DURATIONS} durations"
            )));
        }
        let allowed = |rates: &Rates| match rates.contains_key(&None) {
            true if bars_some(rates) => (0..count)
                .filter(|&machine| !matches!(rates.get(&Some(machine)), Some(None)))
                .collect(),
            true => Vec::new(),
            false => {
                rates.iter().filter_map(|(&machine, rate)| rate.as_ref().and(machine)).collect()
            }
        };
        let job = |(row, rates): (usize, &Option<&Rates>)| match rates
            .map(|rates| (allowed(rates), rates))
        {
            Some((machines, rates))
                if machines.is_empty() && rates.values().any(Option::is_none) =>
            {
                Err(self.body.row_error(
                    row,
                    "the rates say that no machine is capable of the job's product",
                ))
            }
            found => Ok(JobValues {
                machines: found.map(|it| it.0).unwrap_or_default(),
                ..JobValues::default()
            }),
        };
        rates_of.iter().enumerate().map(job).collect()
    }

    /// Names the products that have no rate, if any rows are `unrated`.
    fn refuse(&self, unrated: &[usize], columns: &OrderColumns) -> Result<(), ReadError> {
        let Some(&first) = unrated.first() else { return Ok(()) };
        let product = self.product.filter(|_| columns.pace.is_none() || self.rates.is_some());
        let Some(product) = product.filter(|&it| self.body.cell(first, it).is_some()) else {
            let column = product
                .or(columns.pace.as_ref().map(|pace| pace.column))
                .unwrap_or(columns.quantity);
            return Err(self.body.error(first, column, "the cell is empty, so the job has no time for each piece; fill it in or delete the row"));
        };
        let mut seen = HashSet::new();
        let names = unrated.iter().filter_map(|&row| self.body.cell(row, product)).map(Cell::text);
        let names = listed(names.filter(|name| seen.insert(folded(name))));
        Err(self.body.error(
            first,
            product,
            format!("there is no rate for {names}; add one, or give the job a duration"),
        ))
    }
}

/// With `cavities`, `each` is the time of a cycle that makes so many pieces, and cycles are whole.
fn time_for(quantity: Ratio, each: Ratio, cavities: Option<Ratio>) -> Option<Ratio> {
    let (above, below) = (i128::from(quantity.numerator()), i128::from(quantity.denominator()));
    let Some(cavities) = cavities else { return each.times(above, below) };
    let [above, below] =
        [above * i128::from(cavities.denominator()), below * i128::from(cavities.numerator())];
    each.times((above + below - 1) / below, 1)
}

/// Warns if the quantities count one thing, and the pace another.
fn compare_measures(quantity: Column, pace: &Pace, remarks: &mut Remarks) {
    let heading = Heading::of(quantity.header);
    let measure =
        |thing: Option<Thing>| thing.filter(|it| !matches!(it, Thing::Pieces | Thing::Cycles));
    if measure(heading.counts.or(heading.unit.map(Thing::Time))) != measure(pace.makes.clone()) {
        let [quantity, pace] = [quantity, pace.column].map(|column| quoted(column.header));
        remarks.warn(format!(
            "{quantity} and {pace} are taken to count the same thing; if they do not, convert one"
        ));
    }
}

/// Lengths stay exact if all are whole milliseconds, or without a unit have six places at most.
pub(crate) fn round_up(
    lengths: Vec<&mut Ratio>,
    (unit, asked): (Option<Unit>, Option<Ratio>),
    remarks: &mut Remarks,
) -> Result<(), ReadError> {
    round_up_within_range(lengths, (unit, asked), remarks)
        .ok_or_else(|| ReadError::new("a duration that comes from a quantity is out of range"))
}

fn round_up_within_range(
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
