//! The table of rates: how fast each product is made, on any machine or on some.

use std::collections::{BTreeMap, HashMap};

use pwc_table::{
    Body, Cell, Column, Fault, Heading, Ratio, ReadError, Remarks, Thing, Unit, quoted,
};

use super::machines::unknown;
use super::place::{Label, Opened};
use super::side::{self, Side, bare_unit};
use crate::job_list::headers::pace::Pace;
use crate::job_list::headers::roles::Holds;
use crate::job_list::headers::roles::rate::*;
use crate::job_list::names::Names;
use crate::job_list::options::ReadOptions;
use crate::job_list::times::lengths::Times;
use crate::job_list::words::{folded, is_among};

/// As [`folded`] writes them.
const YES: &str = "1 yes y true x ja ok ✓";
const NO: &str = "0 no n false nein - –";

pub(crate) struct RateRows<'a> {
    label: &'a Label,
    side: Side<'a>,
    pub(crate) body: Body<'a>,
    product: Column<'a>,
    /// There is at least one. In each row, the first that is filled counts.
    pub(crate) paces: Vec<Pace<'a>>,
}

/// How fast a product is made somewhere.
#[derive(Clone)]
pub(crate) struct Rate {
    /// The time for one of what it `makes`.
    pub(crate) each: Ratio,
    pub(crate) makes: Option<Thing>,
    pub(crate) cavities: Option<Ratio>,
    pub(crate) setup: Option<Ratio>,
}

/// A product's rates by machine, where none stands for any. A machine that cannot make it has no rate.
pub(crate) type Rates = BTreeMap<Option<usize>, Option<Rate>>;

impl<'a> RateRows<'a> {
    /// `None` for an empty list.
    pub(crate) fn new(
        Opened { table, label }: &'a Opened,
        (options, machines): (&ReadOptions, Option<&Names>),
        remarks: &mut Remarks,
    ) -> Result<Option<Self>, ReadError> {
        label.on(remarks, |remarks| {
            let Some(side) = Side::new(table, ALL, options, remarks)? else { return Ok(None) };
            let paces = side.found.iter().filter(|it| it.0.holds == Holds::Paces);
            let paces = Vec::from_iter(paces.map(|&(role, column)| {
                let mut pace = Pace::new(column, &Heading::of(column.header), role == PER_HOUR);
                pace.column.unit = side.unit_of(pace.column);
                pace
            }));
            let lack = "rates need the columns `product`, and `time each` or `per hour`; these are";
            let product = side.column(PRODUCT).ok_or_else(|| side.missing(PRODUCT, lack))?;
            let first = paces.first().ok_or_else(|| side.missing(PER_HOUR, lack))?;
            side.tell(machines, remarks);
            let mut body = side::body(&side.header, [product, first.column], "a product", remarks)?;
            let numeric = side.found.iter().filter(|it| it.0.holds != Holds::Names).map(|it| it.1);
            body.settle_mark(&Vec::from_iter(numeric), options.decimal, None);
            Ok(Some(Self { label, side, body, product, paces }))
        })
    }

    /// The products, and the rates of each. A row without a rate says nothing.
    pub(crate) fn read(
        &self,
        machines: Option<&Names>,
        times: &Times,
        remarks: &mut Remarks,
    ) -> Result<(Names<'a>, Vec<Rates>), ReadError> {
        let body = &self.body;
        self.label.on(remarks, |remarks| {
            let is_capable =
                body.some_values(self.side.column(CAPABLE), |_| true, remarks, yes_or_no)?;
            let counts = |row: usize| is_capable[row] != Some(false);
            let rates = self.rates(&counts, times, remarks)?;
            let products = body.values(self.product, None, remarks, |cell| Ok(cell.text()))?;
            let (mut names, mut all, mut places, mut rows) =
                (Vec::new(), Vec::new(), HashMap::new(), HashMap::new());
            for (row, (product, rate)) in products.into_iter().zip(rates).enumerate() {
                let machine = match self.machine_in(row, machines) {
                    // A machine that cannot make the product need not be known.
                    Ok(None) | Err(_) if !counts(row) => continue,
                    _ if counts(row) && rate.is_none() => continue,
                    machine => machine?,
                };
                let place = *places.entry(folded(product)).or_insert_with(|| {
                    names.push(product);
                    all.push(Rates::new());
                    all.len() - 1
                });
                if let Some(earlier) =
                    rows.insert((place, machine, counts(row)), row).filter(|_| counts(row))
                {
                    let (product, earlier) = (quoted(product), body.place(earlier));
                    let cause = format!(
                        "{product} has a rate for the same machines in {earlier}; keep one"
                    );
                    return Err(body.error(row, self.product, cause));
                }
                let held = all[place].entry(machine).or_default();
                *held = rate.or(held.take());
            }
            Ok((Names::new(names), all))
        })
    }

    /// The rate of each row that `counts`, if it has one.
    fn rates(
        &self,
        counts: &dyn Fn(usize) -> bool,
        times: &Times,
        remarks: &mut Remarks,
    ) -> Result<Vec<Option<Rate>>, ReadError> {
        let (body, setup) = (&self.body, self.side.column(SETUP));
        let bare =
            setup.and_then(|it| bare_unit((body, &[it]), self.side.unit_of(it), times, remarks));
        let lead = setup.map_or(Unit::Hour, |column| column.unit_before_colon());
        let setups =
            body.some_values(setup, counts, remarks, |cell| times.read(cell, bare, lead))?;
        let cavities =
            body.some_values(self.side.column(CAVITIES), counts, remarks, cavities_in)?;
        let mut rates = vec![None; body.row_count()];
        for pace in self.paces.iter().rev() {
            let bare = bare_unit((body, &[pace.column]), pace.column.unit, times, remarks);
            let all = body.some_values(Some(pace.column), counts, remarks, |cell| {
                pace.each(cell, times, bare)
            })?;
            for (row, each) in
                all.into_iter().enumerate().filter_map(|(row, each)| Some((row, each?)))
            {
                rates[row] = Some(Rate {
                    each,
                    makes: pace.makes.clone(),
                    cavities: cavities[row],
                    setup: setups[row],
                });
            }
        }
        Ok(rates)
    }

    fn machine_in(&self, row: usize, machines: Option<&Names>) -> Result<Option<usize>, ReadError> {
        let column = self.side.column(MACHINE);
        let Some((column, cell)) = column.and_then(|it| Some((it, self.body.cell(row, it)?)))
        else {
            return Ok(None);
        };
        let found = match machines {
            Some(machines) => {
                machines.find(cell.text()).map_err(|_| unknown(cell.text(), machines))
            }
            None => Err(format!(
                "{} is a machine's name, so all need one, as in ⟦machines Lathe,Mill⟧",
                quoted(cell.text())
            )),
        };
        found.map(Some).map_err(|cause| self.body.error(row, column, cause))
    }
}

/// The pieces that one cycle makes.
pub(crate) fn cavities_in(cell: Cell) -> Result<Ratio, Fault> {
    let count = Some(cell.number()?).filter(|count| count.numerator() > 0);
    count.ok_or(Fault::Other("is no number of cavities; it must be above zero"))
}

fn yes_or_no(cell: Cell) -> Result<bool, Fault> {
    let word = cell
        .number()
        .map_or_else(|_| folded(cell.text()), |number| number.approximate().to_string());
    match [YES, NO].map(|words| is_among(&word, words)) {
        [false, false] => Err(Fault::Other("is neither yes nor no")),
        [is_yes, _] => Ok(is_yes),
    }
}
