//! The rows of a plan, which is to be checked, started from or kept.

use pwc_table::{
    Body, Cell, Column, DateOrder, DecimalMark, Fault, Heading, Moment, Ratio, ReadError, Remarks,
    Source, Table, Unit, Zone, quoted,
};

use crate::JobId;
use crate::job_list::headers::roles::plan::*;
use crate::job_list::names::{Miss, Names, Same};
use crate::job_list::options::ReadOptions;
use crate::job_list::sides::machines::unknown;
use crate::job_list::sides::side::{self, Side};
use crate::job_list::times::column::unclear_time;

pub(crate) const OTHER_KIND: Fault =
    Fault::Other("is not the kind of time that the job list's releases are");

/// A list's ids, if it has any, and whether a plan may name the jobs by their positions instead.
pub(crate) type Ids<'a> = (Option<&'a [Box<str>]>, bool);

pub(crate) struct PlanRows<'a> {
    pub(crate) body: Body<'a>,
    pub(crate) jobs: Vec<&'a str>,
    machine: Column<'a>,
    machine_name: Option<Column<'a>>,
    pub(crate) start: Column<'a>,
    pub(crate) end: Option<Column<'a>>,
    /// Its header, for what only an old plan is asked.
    header: Vec<Cell<'a>>,
    order: Option<DateOrder>,
    /// The plan's own, as far as it states them.
    pub(crate) unit: Option<Unit>,
    zone: Option<Zone>,
    /// Whether a name may have the apostrophe with which CSV keeps a spreadsheet from running it as a formula.
    may_be_guarded: bool,
}

/// What a row says of its machine.
#[derive(Clone, Copy)]
pub(crate) struct StatedMachine<'a> {
    /// Counted from zero; beyond any machine if the number is below one. None if the row has a name that the list lacks.
    pub(crate) place: Option<usize>,
    /// What its column `machine_name` holds, with the list's machine of that name.
    pub(crate) name: Option<(&'a str, Option<usize>)>,
}

impl<'a> PlanRows<'a> {
    /// `None` if the plan is an empty list.
    pub(crate) fn new(
        table: &'a Table,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Option<Self>, ReadError> {
        let expected = "expected the columns job, machine and start, as pwc writes them in JSON, CSV or a workbook";
        let Some(side) = Side::new(table, ALL, options, remarks)? else {
            return table.is_empty_list().then_some(None).ok_or_else(|| ReadError::new(expected));
        };
        let needed = |role| {
            side.column(role).ok_or_else(|| side.missing(role, &format!("{expected}; these are")))
        };
        let (machine_name, end) = (side.column(MACHINE_NAME), side.column(END));
        let (job, machine, start) =
            (needed(JOB)?, machine_name.filter(|_| side.column(MACHINE).is_none()), needed(START)?);
        let machine = machine.map_or_else(|| needed(MACHINE), Ok)?;
        let mut body = Body::new(&side.header, start, remarks)?;
        body.drop_footer("a job", remarks);
        if body.row_count() > 0 && body.cell(body.row_count() - 1, start).is_none() {
            body.drop_total(Some(job), "a job", remarks);
        }
        let has_semicolons = *table.source() == Source::Delimited(b';');
        let usual = if has_semicolons { DecimalMark::Comma } else { DecimalMark::Point };
        body.settle_mark(&[start, end.unwrap_or(start)], None, Some(usual));
        let order = options.date_order.or_else(|| body.date_order(start));
        let jobs = body.values(job, None, remarks, |cell| Ok(cell.text()))?;
        let stated =
            |key: &str| table.settings().iter().find(|it| it.0 == key).map(|it| it.1.as_str());
        let unit = side.unit_of(start).or_else(|| Unit::named(stated("unit")?));
        let zone = body.zone(start).or_else(|| stated("zone")?.parse().ok());
        if let Some(zone) = zone.as_ref().or(options.zone.as_ref()) {
            let is_unclear = |cell: &Cell| {
                cell.moment(order).is_ok_and(|it| it.offset().is_none() && zone.is_unclear(it))
            };
            let rows = Vec::from_iter(body.cells(start).filter(is_unclear).map(Cell::row));
            body.warn_in(start, &rows, unclear_time(&quoted(start.header), zone), remarks);
        }
        let may_be_guarded = !matches!(table.source(), Source::Json | Source::Values);
        Ok(Some(Self {
            body,
            jobs,
            machine,
            machine_name,
            start,
            end,
            header: side.header.cells().to_vec(),
            order,
            unit,
            zone,
            may_be_guarded,
        }))
    }

    /// The first column whose header has this [name](Heading::name).
    pub(crate) fn column(&self, name: &str) -> Option<Column<'a>> {
        self.header
            .iter()
            .find(|cell| Heading::of(cell.text()).name == name)
            .map(|&cell| Column::new(cell))
    }

    /// A start or an end. It is on the plan's own clock if the list's dates, such as its `first`, have any. A program's
    /// clock time may be a length of time.
    pub(crate) fn moment(&self, cell: Cell, first: Moment) -> Result<Moment, Fault> {
        let moment =
            cell.moment(self.order).or_else(|_| Cell::of(cell.text()).moment(self.order))?;
        Ok(self
            .zone
            .as_ref()
            .filter(|_| first.offset().is_some())
            .map_or(moment, |zone| zone.place(moment)))
    }

    /// A start or an end that is no date, in the list's `unit`. `exact` undoes the rounding of the plan's own number.
    pub(crate) fn number(
        &self,
        cell: Cell,
        unit: Option<Unit>,
        exact: fn(Ratio) -> Ratio,
    ) -> Result<Ratio, Fault> {
        let with_unit =
            || cell.duration(Unit::Hour).ok().filter(|_| unit.is_some() && !cell.has_time_of_day());
        let (number, stated) = match cell.signed_number() {
            Ok(number) => (exact(number), self.unit),
            Err(fault) => with_unit().map(|amount| (amount.value, amount.unit)).ok_or(fault)?,
        };
        let Some((from, to)) = stated.zip(unit) else { return Ok(number) };
        number.times(from.nanos(), to.nanos()).ok_or(Fault::OutOfRange)
    }

    /// Each row's job, among so many with these ids.
    pub(crate) fn find_jobs(
        &self,
        (given, are_loose): Ids,
        count: usize,
    ) -> Vec<Result<JobId, Miss>> {
        let ids = Names::new(given.into_iter().flatten().map(AsRef::as_ref));
        let is_guarded = self.may_be_guarded && !self.jobs.iter().all(|name| ids.has_exactly(name));
        let unguarded = |&name: &&'a str| {
            name.strip_prefix('\'').filter(|it| is_guarded && ids.has_exactly(it)).unwrap_or(name)
        };
        let found = ids.find_all(&Vec::from_iter(self.jobs.iter().map(unguarded)), Same::IfEqual);
        if given.is_some() && (!are_loose || found.iter().any(|job| *job != Err(Miss::Unknown))) {
            return found;
        }
        let position =
            |name: &&str| name.parse::<usize>().ok()?.checked_sub(1).filter(|&job| job < count);
        self.jobs.iter().map(|name| position(name).ok_or(Miss::Unknown)).collect()
    }

    /// Each row's machine, by its number or among these `names`.
    pub(crate) fn find_machines(
        &self,
        names: Option<&Names>,
    ) -> Result<Vec<StatedMachine<'a>>, ReadError> {
        let (body, count) = (&self.body, names.map_or(0, |names| names.all().len()));
        let cells = body.values(self.machine, None, &mut Remarks::default(), Ok)?;
        let find = |cell: Cell| names.and_then(|names| names.find(cell.text()).ok());
        let stated = |cell: Cell<'a>| {
            let whole = cell.signed_number().ok().filter(|number| number.denominator() == 1);
            let number = whole
                .map(|it| usize::try_from(it.numerator().saturating_sub(1)).unwrap_or(usize::MAX));
            let name = self
                .machine_name
                .and_then(|column| body.cell(cell.row(), column))
                .filter(|_| names.is_some());
            let name = name.map(|cell| (cell.text(), find(cell)));
            let fault = |cause| {
                Err(body.error(
                    cell.row(),
                    self.machine,
                    format!("{} {cause}", quoted(cell.text())),
                ))
            };
            let place = match (number, find(cell), name) {
                (_, Some(named), Some((_, settled))) if settled == Some(named) => Some(named),
                (Some(number), _, Some(_)) => Some(number),
                (Some(number), Some(named), None) if number != named && number < count => {
                    return fault(
                        "is the name of one machine and the number of another; add a column `machine_name`",
                    );
                }
                (None, _, _) if names.is_none() => return fault("is not a machine's number"),
                (number, named, _) => named.or(number),
            };
            Ok(StatedMachine { place, name })
        };
        cells.into_iter().map(stated).collect()
    }

    /// The error for a row whose machine is not one of these.
    pub(crate) fn no_machine(&self, row: usize, names: &Names) -> ReadError {
        let name = self.body.cell(row, self.machine).map_or("", Cell::text);
        self.body.error(row, self.machine, unknown(name, names))
    }
}

/// What is wrong with a job's name.
pub(crate) fn words_for(miss: Miss) -> &'static str {
    match miss {
        Miss::Unknown => "is not in the job list",
        Miss::Several => {
            "could be several jobs, whose ids differ only in their leading zeros, letter case or spaces"
        }
    }
}

/// How many of a plan's columns a row names.
pub(crate) fn score(row: &[Cell], options: &ReadOptions) -> usize {
    side::score(row, ALL, options)
}
