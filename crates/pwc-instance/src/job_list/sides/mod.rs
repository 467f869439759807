//! The other tables of a list: from the options, or from beside the jobs in their file.

pub(crate) mod changeovers;
pub(crate) mod machines;
pub(crate) mod place;
pub(crate) mod rates;

use pwc_table::{Body, Column, ReadError, Remarks, Table};

use self::changeovers::Source;
use self::place::{CHANGEOVERS, Found, MACHINES, Place, RATES};
use crate::job_list::headers::roles::{self, DURATION};
use crate::job_list::options::ReadOptions;

#[derive(Default)]
pub(crate) struct Sides<'a> {
    pub(crate) machines: Option<Found<'a>>,
    pub(crate) rates: Option<Found<'a>>,
    pub(crate) changeovers: Option<Source<'a>>,
}

impl<'a> Sides<'a> {
    /// `file` is what the `jobs` were read from, if anything.
    pub(crate) fn new(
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
                    "⟦{key}⟧ replaces the {key} that the file names; to use those, leave it out"
                )
            };
            is_replaced.then(|| remarks.note(note()));
            (!is_replaced).then_some(place)
        };
        let machines =
            beside(MACHINES, options.machines.is_some() || options.named_machines.is_some());
        let machines = machines.map(|place| place.open(MACHINES, &machines::score));
        let machines = options
            .named_machines
            .as_ref()
            .map(|named| machines::given(named, encoding))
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
                remarks.note(format!("the file's {key} are not used; to use them, name the machines, or give this file after ⟦{key}⟧ too"));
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
                .map(|own| Source::given(own, encoding))
                .or(changeovers.map(Source::from)),
        })
    }
}

fn has_all_durations(jobs: &Table, options: &ReadOptions) -> bool {
    let all = || {
        let (header, remarks) = (roles::find(jobs, options)?, &mut Remarks::default());
        let column = Column::new(*roles::candidates(header.cells(), DURATION, options).first()?);
        let mut body = Body::new(&header, column, remarks).ok()?;
        body.drop_total(None, "a job", remarks);
        Some(body.cells(column).count() == body.row_count())
    };
    all().unwrap_or(false)
}
