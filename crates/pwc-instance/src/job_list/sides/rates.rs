//! The table of rates: how fast each product is made, on any machine or on some.

use std::collections::{BTreeMap, HashMap};

use pwc_table::{
    Body, Cell, Column, DecimalMark, Header, Ratio, ReadError, Remarks, listed, quoted,
};

use super::machines::MachineRows;
use super::place::{Found, Label, RATES, labelled, warn_of_unused};
use crate::job_list::headers::pace::Pace;
use crate::job_list::headers::roles::PRODUCTS;
use crate::job_list::times::lengths::Times;
use crate::job_list::words::{first_named, folded};

const MACHINE: &str = "machine machinename resource workcenter workcentre";

pub(crate) struct RateRows<'a> {
    label: &'a Label,
    pub(crate) body: Body<'a>,
    product: Column<'a>,
    machine: Option<Column<'a>>,
    /// There is at least one. In each row, the first that is filled counts.
    pub(crate) paces: Vec<Pace<'a>>,
}

/// A product's time for one piece by machine, where none stands for any. With each, its row.
pub(crate) type Rate = BTreeMap<Option<usize>, (Ratio, usize)>;

pub(crate) fn score(row: &[Cell]) -> usize {
    first_named(row, [PRODUCTS, MACHINE]).iter().flatten().count()
        + usize::from(row.iter().any(|&cell| Pace::of(cell).is_some()))
}

impl<'a> RateRows<'a> {
    /// `None` for an empty list.
    pub(crate) fn new(
        Found { table, label }: &'a Found,
        decimal: Option<DecimalMark>,
        remarks: &mut Remarks,
    ) -> Result<Option<Self>, ReadError> {
        labelled(label, remarks, |remarks| {
            let Some(header) = Header::find(table, &score).filter(|_| !table.is_empty_list())
            else {
                return Ok(None);
            };
            let row = header.cells();
            let (mut used, paces): (Vec<_>, Vec<_>) =
                row.iter().filter_map(|&cell| Some((("each", cell), Pace::of(cell)?))).unzip();
            let ([Some(product), machine], false) =
                (first_named(row, [PRODUCTS, MACHINE]), paces.is_empty())
            else {
                let all = listed(row.iter().map(|cell| cell.text()));
                return Err(header.error(format!("rates need the columns `product`, and `time each` or `per hour`; these are {all}")));
            };
            used.extend(
                machine.map(|cell| ("machine", cell)).into_iter().chain([("product", product)]),
            );
            warn_of_unused(
                &header,
                &used,
                (RATES, "`product`, `machine`, `time each` and `per hour`"),
                remarks,
            );
            let mut body = Body::new(&header, paces[0].column, remarks)?;
            body.settle_mark(&Vec::from_iter(paces.iter().map(|pace| pace.column)), decimal, None);
            Ok(Some(Self {
                label,
                body,
                product: Column::new(product),
                machine: machine.map(Column::new),
                paces,
            }))
        })
    }

    /// By the [`folded`] product. A row without a rate says nothing.
    pub(crate) fn read(
        &self,
        machines: Option<&MachineRows>,
        times: &Times,
        remarks: &mut Remarks,
    ) -> Result<HashMap<String, Rate>, ReadError> {
        let body = &self.body;
        labelled(self.label, remarks, |remarks| {
            let (mut each, mut rates) = (vec![None; body.row_count()], HashMap::<_, Rate>::new());
            for pace in self.paces.iter().rev() {
                body.each(pace.column, remarks, |cell| {
                    pace.each(cell, times).map(|own| each[cell.row()] = Some(own))
                })?;
            }
            let products = body.values(self.product, None, remarks, |cell| Ok(cell.text()))?;
            for (row, product) in products.into_iter().enumerate() {
                let Some(each) = each[row] else { continue };
                let rate = rates.entry(folded(product)).or_default();
                if let Some((_, earlier)) =
                    rate.insert(self.machine_in(row, machines)?, (each, row))
                {
                    let cause = format!(
                        "{} has a rate for the same machines in {}; keep one",
                        quoted(product),
                        body.place(earlier)
                    );
                    return Err(body.error(row, self.product, cause));
                }
            }
            Ok(rates)
        })
    }

    fn machine_in(
        &self,
        row: usize,
        machines: Option<&MachineRows>,
    ) -> Result<Option<usize>, ReadError> {
        let Some((column, cell)) =
            self.machine.and_then(|own| Some((own, self.body.cell(row, own)?)))
        else {
            return Ok(None);
        };
        let found = match machines {
            Some(machines) => {
                machines.find(cell.text()).ok_or_else(|| machines.unknown(cell.text()))
            }
            None => Err(format!(
                "{} is a machine's name, so all need one, as in ⟦machines Lathe,Mill⟧",
                quoted(cell.text())
            )),
        };
        found.map(Some).map_err(|cause| self.body.error(row, column, cause))
    }
}
