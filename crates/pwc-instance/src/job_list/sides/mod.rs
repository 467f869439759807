//! The other tables of a list: from the options, or from beside the jobs in their file.

pub(crate) mod changeovers;
pub(crate) mod machines;
pub(crate) mod place;
pub(crate) mod rates;
pub(crate) mod side;
pub(crate) mod tools;

use pwc_table::{Cell, Column, ReadError, Remarks, Table};

use self::changeovers::source::Source;
use self::place::{Opened, Place};
use crate::job_list::headers::found::Found;
use crate::job_list::headers::roles::{CHANGEOVERS, MACHINES, RATES, TOOLS, job, machine, rate};
use crate::job_list::headers::search::{self, JobHeadings};
use crate::job_list::options::ReadOptions;

#[derive(Default)]
pub(crate) struct Sides<'a> {
    pub(crate) machines: Option<Opened<'a>>,
    pub(crate) rates: Option<Opened<'a>>,
    pub(crate) changeovers: Option<Source<'a>>,
    /// It is opened only if the jobs name tools.
    pub(crate) tools: Option<Place<'a>>,
}

impl<'a> Sides<'a> {
    /// `file` is what the `jobs` were read from, if anything.
    pub(crate) fn new(
        jobs: &'a Table,
        file: Option<&'a [u8]>,
        options: &'a ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        let has_machines = options.machines.is_some() || options.named_machines.is_some();
        let given = [
            (MACHINES, has_machines),
            (RATES, options.rates.is_some()),
            (CHANGEOVERS, options.changeovers.is_some()),
        ];
        let [machines, mut rates, mut changeovers] = given.map(|(key, is_replaced)| {
            let place = Place::beside(key, (jobs, file?), options)?;
            if is_replaced && options.sheet_of(key).is_none() {
                remarks.note(format!(
                    "⟦{key}⟧ replaces the {key} that the file names; to use those, leave it out"
                ));
            }
            (!is_replaced).then_some(place)
        });
        let score = |row: &[Cell]| side::score(row, machine::ALL, options);
        let machines = match (&options.named_machines, machines) {
            (Some(named), _) => Some(machines::given(named, &score, options, remarks)?),
            (None, place) => {
                place.map(|it| it.open((MACHINES, &score), options, remarks)).transpose()?
            }
        };
        // A list that has always been read without them keeps its cost.
        let is_asked = machines.is_some()
            || given[1..]
                .iter()
                .any(|&(key, is_given)| is_given || options.sheet_of(key).is_some())
            || !options.objective.is_ramp();
        if !is_asked
            && (rates.is_some() || changeovers.is_some())
            && has_all_durations(jobs, options)
        {
            for (key, place) in [(RATES, &mut rates), (CHANGEOVERS, &mut changeovers)] {
                if place.take().is_some() {
                    remarks.warn(format!(
                        "the file's {key} are not used; to use them, name the machines, or give this file after ⟦{key}⟧ too"
                    ));
                }
            }
        }
        let score = |row: &[Cell]| side::score(row, rate::ALL, options);
        let rates = options.rates.as_ref().map(Place::Given).or(rates);
        Ok(Self {
            machines,
            tools: options
                .tools
                .as_ref()
                .map(Place::Given)
                .or_else(|| Place::beside(TOOLS, (jobs, file?), options)),
            rates: rates.map(|place| place.open((RATES, &score), options, remarks)).transpose()?,
            changeovers: options
                .changeovers
                .as_ref()
                .map(Source::given)
                .or(changeovers.map(Source::from))
                .map(|source| source.opened(options)),
        })
    }
}

fn has_all_durations(jobs: &Table, options: &ReadOptions) -> bool {
    let all = || {
        let (header, remarks) = (search::find(jobs, options)?, &mut Remarks::default());
        let headings = JobHeadings::new(header.cells(), options);
        let found = Found::new((&header, &headings), None, (options.objective, false)).ok()?;
        let column = found.column(job::DURATION).filter(|_| !found.has_doubtful_durations())?;
        let body =
            side::body(&header, [Column::new(header.cells()[0]), column], "a job", remarks).ok()?;
        Some(body.cells(column).count() == body.row_count())
    };
    all().unwrap_or(false)
}
