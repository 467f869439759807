//! Telling a job list from a text instance, and reading either.

use std::cell::OnceCell;

use pwc_table::{Cell, Document, Options, ReadError, Remarks, Source, Table, Value};

use super::clock::units::Units;
use super::headers::roles::{JOBS, MACHINES, RATES, Role, job};
use super::headers::search::{self, JobHeadings};
use super::headers::{plans, unused};
use super::jobs;
use super::list::{JobList, UnusedDueDates};
use super::options::ReadOptions;
use super::options::columns::Columns;
use super::options::table::{Content, SideTable};
use super::sides::Sides;
use super::sides::place::{KEYS, sheet_names_of};
use super::times::dates::CALENDAR_NEEDS_DATES;
use crate::{Instance, Job, Objective};

/// The sheet on which a workbook keeps its settings.
#[doc(hidden)]
pub const SETTINGS_SHEET: &str = "pwc";
pub(super) const MAIN_SHEETS: [&str; 4] = ["orders", "jobs", "order", "job"];

const _: () = assert!(Table::MAX_ROWS >= Instance::MAX_JOBS);

impl JobList {
    /// Reads a job list or a text instance. The content tells which, not the file's name.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        let mut remarks = Remarks::default();
        let has_count = options.machines.is_some() && options.named_machines.is_none();
        let (sheet, aside) =
            (options.sheet_of(JOBS), sheets_aside(options, |key| key != MACHINES || !has_count));
        let aside = Vec::from_iter(aside.iter().map(String::as_str));
        let document = open(bytes, options, (sheet.as_deref(), &aside), &mut remarks)?;
        let score = |row: &[Cell]| JobHeadings::new(row, options).score();
        if let Some(text) = document.plain_text() {
            if text.trim().is_empty() {
                return Err(ReadError::new("line 1: the file is empty"));
            }
            if is_text_instance(text, || document.has_delimited_header(&score)) {
                return Self::from_text(text, options, remarks);
            }
        }
        let has_rates = OnceCell::new();
        let sheet_score = |row: &[Cell]| {
            let headings = JobHeadings::new(row, options);
            let has_rates = || *has_rates.get_or_init(|| has_table_of_rates(bytes, options));
            let has_orders = headings.has(job::QUANTITY)
                && (headings.has_pace() || headings.has(job::PRODUCT) && has_rates());
            if has_orders { headings.order_score() } else { headings.score() }
        };
        let usual = document
            .into_table_by([&sheet_score, &score], &mut remarks)
            .map(|table| (table, remarks));
        let (table, mut remarks) = best_table(usual, bytes, options)?;
        let sides = Sides::new(&table, Some(bytes), options, &mut remarks)?;
        jobs::read(&table, &sides, options, remarks)
    }

    /// Reads a job list from a table, such as one [of a program's values](Table::of_values).
    pub fn from_table(table: &Table, options: &ReadOptions) -> Result<Self, ReadError> {
        let mut remarks = Remarks::default();
        let sides = Sides::new(table, None, options, &mut remarks)?;
        jobs::read(table, &sides, options, remarks)
    }

    /// [`Self::read`] or [`Self::from_table`], whichever suits.
    #[doc(hidden)]
    pub fn of(jobs: &SideTable, options: &ReadOptions) -> Result<Self, ReadError> {
        match &jobs.content {
            Content::File(bytes) => Self::read(bytes, options),
            Content::Values(table) => Self::from_table(table, options),
        }
    }

    fn from_text(
        text: &str,
        options: &ReadOptions,
        mut remarks: Remarks,
    ) -> Result<Self, ReadError> {
        let mut instance = text.parse::<Instance>().map_err(|e| ReadError::new(e.to_string()))?;
        if options.calendar().is_some() {
            return Err(ReadError::new(CALENDAR_NEEDS_DATES));
        }
        if options.named_machines.is_some() {
            return Err(ReadError::new(
                "a text instance takes only a number of machines; write the jobs as a list with a header",
            ));
        }
        if options.rates.is_some()
            || options.changeovers.is_some()
            || options.tools.is_some()
            || options.skip.len() + options.only.len() > 0
        {
            return Err(ReadError::new(
                "⟦rates⟧, ⟦changeovers⟧, ⟦tools⟧, ⟦skip⟧ and ⟦only⟧ need columns with names; write the jobs as a list with a header",
            ));
        }
        let machines = options.machine_count(Some(instance.machines()), &mut remarks)?;
        let unused_due_dates = match (instance.objective(), options.objective) {
            (Objective::Completion, asked)
                if asked.uses_due_dates() && !instance.jobs().is_empty() =>
            {
                return Err(ReadError::new(format!(
                    "⟦objective {}⟧ needs due dates; write each job's line as `p w r d`",
                    asked.name()
                )));
            }
            (Objective::Tardiness, asked) if !asked.uses_due_dates() => {
                let why = unused::due_dates_unused(asked);
                remarks.warn(format!("the fourth column is not used: {why}"));
                UnusedDueDates::Known(instance.jobs().iter().map(|job| job.due).collect())
            }
            _ => UnusedDueDates::None,
        };
        options.require_companions()?;
        if options.has_a_past() {
            return Self::from_numbers(&instance, machines, options, remarks);
        }
        if machines != instance.machines() {
            instance = Instance::new(machines, instance.jobs().to_vec())
                .map_err(|error| ReadError::new(error.to_string()))?;
        }
        if options.columns != Columns::default()
            || options.round.is_some()
            || options.from.is_some()
            || options.weights.is_some()
            || options.zone.is_some()
            || options.due_at.is_some()
        {
            remarks.warn(
                "⟦columns⟧, ⟦round⟧, ⟦from⟧, ⟦weights⟧, ⟦zone⟧ and ⟦due-at⟧ have no effect on a text instance",
            );
        }
        let units = Units { unit: options.unit, objective: options.objective, ..Units::default() };
        let instance = instance
            .try_with_objective(options.objective)
            .map_err(|error| ReadError::new(error.to_string()))?;
        Ok(Self { unused_due_dates, ..Self::bare(instance, units, remarks) })
    }

    /// A text instance as a list, which can take an old plan.
    fn from_numbers(
        text: &Instance,
        machines: usize,
        options: &ReadOptions,
        remarks: Remarks,
    ) -> Result<Self, ReadError> {
        let table = table_of(text, options.objective.uses_due_dates())?;
        let options = ReadOptions {
            machines: Some(machines),
            columns: options.columns.without_those_of(JOBS),
            weights: None,
            ..options.clone()
        };
        jobs::read(&table, &Sides::default(), &options, remarks)
    }
}

/// A text instance as a list.
pub(super) fn table_of(instance: &Instance, has_due_dates: bool) -> Result<Table, ReadError> {
    let headers = [job::DURATION, job::WEIGHT, job::RELEASE, job::DUE].map(|role| role.name);
    Table::of_values(
        &headers[..3 + usize::from(has_due_dates)],
        instance.jobs().len(),
        |row, column| {
            let Job { length, weight, release, due, .. } = instance.jobs()[row];
            Some([length, weight, release, due][column])
                .filter(|&due| due != Job::NEVER_DUE)
                .map(Value::Integer)
        },
    )
}

/// The sheets that are `aside` hold no jobs.
fn open<'a>(
    bytes: &'a [u8],
    options: &'a ReadOptions,
    (sheet, aside): (Option<&'a str>, &'a [&'a str]),
    remarks: &mut Remarks,
) -> Result<Document<'a>, ReadError> {
    let mut how = Options::default();
    (how.sheet, how.encoding) = (sheet, options.encoding.as_deref());
    (how.list_keys, how.side_sheets, how.main_sheets) =
        (&[JOBS, "tasks", plans::LIST_KEY], aside, &MAIN_SHEETS);
    Document::open(bytes, how, remarks)
}

/// In lower case, the sheet of the settings, and those that the tables with some keys may have.
fn sheets_aside(options: &ReadOptions, counts: impl Fn(&str) -> bool) -> Vec<String> {
    let usual =
        KEYS.into_iter().filter(|key| counts(key)).flat_map(sheet_names_of).chain([SETTINGS_SHEET]);
    let named = KEYS.into_iter().filter_map(|key| options.sheet_of(key));
    usual.map(String::from).chain(named.map(|name| name.trim().to_lowercase())).collect()
}

fn has_table_of_rates(bytes: &[u8], options: &ReadOptions) -> bool {
    let is_theirs =
        |name: &String| sheet_names_of(RATES).contains(&name.trim().to_lowercase().as_str());
    options.rates.is_some()
        || options.sheet_of(RATES).is_some()
        || Document::sheet_names(bytes).iter().any(is_theirs)
}

/// The `usual` reading if it has durations. Otherwise the file may be an order book, whose headers can show
/// another sheet or delimiter, or have its jobs on a sheet with the name of another table.
fn best_table(
    usual: Result<(Table, Remarks), ReadError>,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<(Table, Remarks), ReadError> {
    let has = |read: &Result<(Table, Remarks), ReadError>, role: &Role| {
        let header = read.as_ref().ok().and_then(|(table, _)| search::find(table, options));
        header.is_some_and(|header| JobHeadings::new(header.cells(), options).has(role))
    };
    let is_final = match &usual {
        Ok((table, _)) => *table.source() == Source::Json,
        Err(error) => error.is_past_a_limit(),
    };
    if is_final || has(&usual, job::DURATION) {
        return usual;
    }
    let read = |are_aside: bool, score: fn(&JobHeadings) -> usize| {
        let (mut remarks, sheet) = (Remarks::default(), options.sheet_of(JOBS));
        let aside = sheets_aside(options, |_| are_aside);
        let aside = Vec::from_iter(aside.iter().map(String::as_str));
        let table = open(bytes, options, (sheet.as_deref(), &aside), &mut remarks)?
            .into_table(&|row| score(&JobHeadings::new(row, options)), &mut remarks)?;
        Ok((table, remarks))
    };
    let orders =
        Some(read(true, |headings| headings.order_score())).filter(|read| has(read, job::QUANTITY));
    let on_any_sheet = || {
        // Where two sheets could be the list, the user is asked.
        let asks = |error: &ReadError| error.remark().settings().any(|it| it.name == "sheet");
        let read = options
            .machines
            .filter(|_| !usual.as_ref().is_err_and(asks))
            .map(|_| read(false, |headings| headings.score()));
        read.filter(|read| has(read, job::DURATION))
    };
    orders.or_else(on_any_sheet).unwrap_or(usual)
}

/// Whether the text is meant as `n m` and lines `p w r`, though perhaps a faulty one.
pub(super) fn is_text_instance(text: &str, has_header: impl FnOnce() -> bool) -> bool {
    let mut lines = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim());
    let Some(first) = lines.find(|line| !line.is_empty()) else { return !text.contains(',') };
    let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let words = first.split_whitespace();
    if words.clone().count() == 2 && words.clone().all(is_number) {
        return true;
    }
    let plain = !first.contains([',', ';', '|']) && words.take(3).any(is_number);
    plain && !has_header()
}
