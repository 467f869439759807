//! The other tables of a list: from the options, or from beside the jobs in their file.

use pwc_table::{Body, Column, ReadError, Remarks, Table};

use super::changeovers::Source;
use super::headers::{self, DURATION};
use super::options::ReadOptions;
use super::side_table::{CHANGEOVERS, Found, MACHINES, Place, RATES};
use super::{machines, rates};

#[derive(Default)]
pub(super) struct Sides<'a> {
    pub(super) machines: Option<Found<'a>>,
    pub(super) rates: Option<Found<'a>>,
    pub(super) changeovers: Option<Source<'a>>,
}

impl<'a> Sides<'a> {
    /// `file` is what the `jobs` were read from, if anything.
    pub(super) fn new(
        jobs: &'a Table,
        file: Option<&'a [u8]>,
        options: &'a ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        let encoding = options.encoding.as_deref();
        let mut beside = |key, is_replaced: bool| {
            let place = Place::beside(key, jobs, file?)?;
            let note = || {
                format!(
                    "--{key} replaces the {key} that the file names; to use those, leave it out"
                )
            };
            remarks.notes.extend(is_replaced.then(note));
            (!is_replaced).then_some(place)
        };
        let machines =
            beside(MACHINES, options.machines.is_some() || options.named_machines.is_some());
        let machines = machines.map(|place| place.open(MACHINES, &machines::score));
        let machines = options
            .named_machines
            .as_ref()
            .map(|named| named.found(encoding))
            .or(machines)
            .transpose()?;
        let mut own =
            [(RATES, options.rates.is_some()), (CHANGEOVERS, options.changeovers.is_some())]
                .map(|(key, is_replaced)| (key, beside(key, is_replaced)));
        // A list that has always been read without them keeps its cost.
        let is_asked = machines.is_some()
            || options.rates.is_some()
            || options.changeovers.is_some()
            || !options.objective.is_ramp();
        if !is_asked
            && own.iter().any(|(_, place)| place.is_some())
            && has_all_durations(jobs, options)
        {
            for (key, _) in own.iter_mut().filter_map(|(key, place)| Some((key, place.take()?))) {
                remarks.notes.push(format!("the file's {key} are not used; to use them, name the machines, or give this file after --{key} too"));
            }
        }
        let [(_, rates), (_, changeovers)] = own;
        let rates = options.rates.as_ref().map(|table| Place::Given(table, encoding)).or(rates);
        Ok(Self {
            machines,
            rates: rates.map(|place| place.open(RATES, &rates::score)).transpose()?,
            changeovers: options
                .changeovers
                .as_ref()
                .map(|own| own.source(encoding))
                .or(changeovers.map(Source::from)),
        })
    }
}

fn has_all_durations(jobs: &Table, options: &ReadOptions) -> bool {
    let all = || {
        let (header, remarks) = (headers::find(jobs, options)?, &mut Remarks::default());
        let column = Column::new(*headers::candidates(header.cells(), DURATION, options).first()?);
        let mut body = Body::new(&header, column, remarks).ok()?;
        body.drop_total(None, "a job", remarks);
        Some(body.cells(column).count() == body.row_count())
    };
    all().unwrap_or(false)
}
