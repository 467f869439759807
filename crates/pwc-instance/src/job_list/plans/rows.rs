//! The rows of a plan, which is to be checked, started from or kept.

use pwc_table::{
    Body, Cell, Column, DateOrder, DecimalMark, Document, Fault, Header, Moment, Options,
    ReadError, Remarks, Source, Table,
};

use crate::job_list::headers::plans;
use crate::job_list::options::ReadOptions;

const HEADERS: [&str; 5] = ["job", "machine", "start", "end", plans::MACHINE_NAME];
pub(crate) const OTHER_KIND: Fault =
    Fault::Other("is not the kind of time that the job list's releases are");

pub(crate) struct PlanRows<'a> {
    pub(crate) body: Body<'a>,
    pub(crate) jobs: Vec<&'a str>,
    /// Counted from zero; beyond any machine if the number is below one.
    pub(crate) machines: Vec<usize>,
    pub(crate) start: Column<'a>,
    pub(crate) end: Option<Column<'a>>,
    machine_name: Option<Column<'a>>,
    order: Option<DateOrder>,
    /// Whether a name may have an apostrophe before it.
    pub(crate) may_be_guarded: bool,
}

impl<'a> PlanRows<'a> {
    /// `None` if the plan is an empty list.
    pub(crate) fn new(table: &'a Table, options: &ReadOptions) -> Result<Option<Self>, ReadError> {
        if table.is_empty_list() {
            return Ok(None);
        }
        let header = Header::find(table, &headers_named);
        let found = header.as_ref().map(|header| (header, find_columns(header.cells())));
        let Some((header, [Some(job), Some(machine), Some(start), end, machine_name])) = found
        else {
            let expected = "expected the columns job, machine and start, as pwc writes them in JSON, CSV or a workbook";
            return Err(ReadError::new(expected));
        };
        let remarks = &mut Remarks::default();
        let mut body = Body::new(header, start, remarks)?;
        let has_semicolons = *table.source() == Source::Delimited(b';');
        let usual = if has_semicolons { DecimalMark::Comma } else { DecimalMark::Point };
        body.settle_mark(&[start, end.unwrap_or(start)], None, Some(usual));
        let order = options.date_order.or_else(|| body.date_order(start));
        let jobs = body.values(job, None, remarks, |cell| Ok(cell.text()))?;
        let machines = body.values(machine, None, remarks, |cell| {
            let count = cell.signed_number().ok().filter(|count| count.denominator() == 1);
            let count = count.ok_or(Fault::Other("is not a machine's number"))?.numerator();
            Ok(usize::try_from(count.saturating_sub(1)).unwrap_or(usize::MAX))
        })?;
        let may_be_guarded = !matches!(table.source(), Source::Json | Source::Values);
        Ok(Some(Self { body, jobs, machines, start, end, machine_name, order, may_be_guarded }))
    }

    /// A start or an end. A program's clock time may be a length of time.
    pub(crate) fn moment(&self, cell: Cell) -> Result<Moment, Fault> {
        cell.moment(self.order).or_else(|_| Cell::of(cell.text()).moment(self.order))
    }

    pub(crate) fn machine_name(&self, row: usize) -> Option<&'a str> {
        Some(self.body.cell(row, self.machine_name?)?.text())
    }
}

/// Of the options, the encoding counts.
pub(crate) fn table(bytes: &[u8], options: &ReadOptions) -> Result<Table, ReadError> {
    let remarks = &mut Remarks::default();
    let mut how = Options::default();
    // The encoding asked for is the job list's, while `pwc solve` always writes UTF-8.
    how.encoding = options.encoding.as_deref().filter(|_| str::from_utf8(bytes).is_err());
    how.list_keys = &[plans::LIST_KEY];
    Document::open(bytes, how, remarks)?.into_table(&headers_named, remarks)
}

/// What is left of a machine's name in any plan: CSV guards some with an apostrophe, and a spreadsheet
/// turns `007` into a number.
pub(crate) fn bare_name(name: &str) -> String {
    name.trim_start_matches(['\'', '0']).to_lowercase()
}

fn headers_named(row: &[Cell]) -> usize {
    find_columns(row).iter().flatten().count()
}

fn find_columns<'a>(row: &[Cell<'a>]) -> [Option<Column<'a>>; 5] {
    HEADERS.map(|header| row.iter().copied().find(|cell| cell.key() == header).map(Column::new))
}
