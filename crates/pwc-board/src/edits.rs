//! The changes that a planner can make to a book.

use std::collections::BTreeMap;
use std::sync::Arc;

use pwc::{Error, Format, Given, Plan, ReadOptions, Unit};
use pwc_instance::job_list::JobList;
use pwc_instance::job_list::survey::{self, Survey};
use pwc_report::readable;
use pwc_table::quoted;
use serde::Deserialize;

use crate::book::{Book, Cell, JOBS, KEEP, MACHINES, Sheet};
use crate::import::{MOST_COLUMNS, MOST_ROWS, machines_named, rows_of, usual_name};
use crate::step::Step;
use crate::views::figures;

/// Sheets, rows and columns count from zero.
#[derive(Deserialize)]
#[serde(tag = "edit", rename_all = "kebab-case")]
pub(crate) enum Edit {
    /// Each with its row, its column and its text.
    Cells {
        sheet: usize,
        cells: Vec<(usize, usize, String)>,
    },
    /// With a text for each column. Without a place, it follows the last entry.
    AddRow {
        sheet: usize,
        row: Option<usize>,
        texts: Vec<String>,
    },
    DeleteRow {
        sheet: usize,
        row: usize,
    },
    AddColumn {
        sheet: usize,
        header: String,
    },
    ColumnRole {
        sheet: usize,
        column: usize,
        role: Option<String>,
    },
    ColumnUnit {
        sheet: usize,
        column: usize,
        unit: Option<String>,
    },
    AddTable {
        key: String,
    },
    TableRole {
        sheet: usize,
        key: Option<String>,
    },
    /// An empty value brings back the default.
    Settings {
        values: BTreeMap<String, String>,
    },
    /// Pins the job where the plan has it, or takes its pin out.
    Pin {
        job: String,
    },
    UnpinAll,
    /// A text for some of the job's columns, by their roles.
    Record {
        job: String,
        values: BTreeMap<String, String>,
    },
    Down {
        machine: String,
        from: String,
        until: String,
    },
    /// The current plan becomes the plan before. The settings have at least `now`.
    PlanAgain {
        values: BTreeMap<String, String>,
    },
}

impl Edit {
    /// The new book, and a label for undo.
    pub(crate) fn applied(self, step: &Step) -> Result<(Book, String), Error> {
        let (mut book, options) = (Book::clone(&step.book), &step.book.options());
        let plan = || {
            step.planned
                .as_ref()
                .map(|it| &*it.plan)
                .ok_or_else(|| Error::bad_input("there is no plan yet"))
        };
        let label = match self {
            Self::Cells { sheet, cells } => {
                let sheet = sheet_at(&mut book, sheet)?;
                cells.iter().try_for_each(|(row, column, text)| {
                    within(*row, *column).map(|()| sheet.set(*row, *column, Cell::typed(text)))
                })?;
                "the edit".into()
            }
            Self::AddRow { sheet, row, texts } => {
                let sheet = sheet_at(&mut book, sheet)?;
                let list = step
                    .problem()
                    .ok()
                    .filter(|_| sheet.key.as_deref() == Some(JOBS))
                    .map(|it| it.list());
                // A footer stays last.
                let after_jobs = list
                    .and_then(|list| list.row_number(list.instance().jobs().len().checked_sub(1)?));
                let row = row.or(after_jobs).unwrap_or(usize::MAX).min(sheet.rows.len());
                within(sheet.rows.len(), texts.len())?;
                sheet
                    .rows
                    .insert(row, Arc::new(texts.iter().map(|text| Cell::typed(text)).collect()));
                "adding a row".into()
            }
            Self::DeleteRow { sheet, row } => {
                let rows = &mut sheet_at(&mut book, sheet)?.rows;
                rows.drain(row.min(rows.len())..rows.len().min(row.saturating_add(1)));
                "deleting a row".into()
            }
            Self::AddColumn { sheet, header } => {
                within(0, sheet_at(&mut book, sheet)?.add_column(header.trim(), options))?;
                "adding a column".into()
            }
            Self::ColumnRole { sheet, column, role } => {
                give_role(&mut book, (sheet, column), role.as_deref())?
            }
            Self::ColumnUnit { sheet, column, unit } => {
                give_unit(&mut book, (sheet, column), unit.as_deref())?
            }
            Self::AddTable { key } => add_table(&mut book, known_key(&key)?, step)?,
            Self::TableRole { sheet, key } => {
                let key = key.as_deref().map(known_key).transpose()?;
                let rivals = (0..book.sheets.len())
                    .filter(|&other| key.is_some() && book.sheets[other].key.as_deref() == key);
                for place in Vec::from_iter(rivals.chain([sheet])) {
                    // Under its usual name, a table would be read even though it is not used.
                    let (is_it, name) = (
                        place == sheet && key.is_some(),
                        std::mem::take(&mut sheet_at(&mut book, place)?.name),
                    );
                    let name = book.free_name(
                        &key.filter(|_| is_it)
                            .map_or(format!("{name} unused"), |key| usual_name(key).into()),
                    );
                    (book.sheets[place].name, book.sheets[place].key) =
                        (name, key.filter(|_| is_it).map(Into::into));
                }
                book.settings.retain(|name, _| Some(name.as_str()) != key);
                "choosing a table".into()
            }
            Self::Settings { values } => {
                set(&mut book, values);
                "the setting".into()
            }
            Self::Pin { job } if book.pins.remove(&job).is_some() => format!("unpinning {job}"),
            Self::Pin { job } => {
                let plan = step.fresh_plan().ok_or_else(|| {
                    Error::bad_input("the list has changed since this plan; solve it first")
                })?;
                let id = plan.list().job_named(&job).ok_or_else(|| no_job(&job))?;
                let at = plan.outcome().schedule.placements()[id];
                row_of(&mut book, plan.list(), &job)?;
                let machine = name_machines(&mut book, plan.list()).swap_remove(at.machine);
                book.pins.insert(
                    job.clone(),
                    [machine, plan.list().units().moment(at.start).to_string()],
                );
                format!("pinning {job}")
            }
            Self::UnpinAll => {
                book.pins.clear();
                "unpinning all".into()
            }
            Self::Record { job, mut values } => {
                let list =
                    step.problem().map(|it| it.list()).or_else(|_| plan().map(Plan::list))?;
                let row = row_of(&mut book, list, &job)?;
                let jobs = book.sheet_mut(JOBS).ok_or_else(|| no_job(&job))?;
                values
                    .retain(|role, text| !text.is_empty() || jobs.column(role, options).is_some());
                for (role, text) in values {
                    let column = jobs.column_for(&role, options);
                    within(row, column).map(|()| jobs.set(row, column, Cell::typed(&text)))?;
                }
                format!("editing {job}")
            }
            Self::Down { machine, from, until } => {
                let list = plan()?.list();
                let place = list.machine_named(&machine).ok_or_else(|| {
                    Error::bad_input(format!("there is no machine {}", quoted(&machine)))
                })?;
                [&from, &until].into_iter().try_for_each(|text| time_in(list, text).map(drop))?;
                let name = name_machines(&mut book, list).swap_remove(place);
                let machines = book
                    .sheet_mut(MACHINES)
                    .ok_or_else(|| Error::bad_input("there is no table of machines"))?;
                let [names, down] =
                    ["machine", "down"].map(|role| machines.column_for(role, options));
                let row = machines
                    .rows_with((names, &name), options)
                    .first()
                    .copied()
                    .unwrap_or(machines.rows.len());
                let (earlier, span) =
                    (machines.text(row, down), format!("{}..{}", from.trim(), until.trim()));
                let separator =
                    if earlier.contains(';') || !earlier.contains(',') { "; " } else { ", " };
                let spans =
                    if earlier.is_empty() { span } else { [earlier, &span].join(separator) };
                machines.set(row, names, Cell::Text(name));
                machines.set(row, down, Cell::Text(spans));
                "the down time".into()
            }
            Self::PlanAgain { values } => {
                plan_again(&mut book, plan()?, values)?;
                "planning again".into()
            }
        };
        Ok((book, label))
    }
}

fn sheet_at(book: &mut Book, place: usize) -> Result<&mut Sheet, Error> {
    book.sheets.get_mut(place).ok_or_else(|| Error::bad_input("there is no such table"))
}

fn within(row: usize, column: usize) -> Result<(), Error> {
    let cause = || {
        Error::bad_input(format!("a table has at most {MOST_ROWS} rows and {MOST_COLUMNS} columns"))
    };
    (row < MOST_ROWS && column < MOST_COLUMNS).then_some(()).ok_or_else(cause)
}

fn known_key(key: &str) -> Result<&'static str, Error> {
    survey::KEYS
        .into_iter()
        .find(|known| *known == key)
        .ok_or_else(|| Error::bad_input("there is no such kind of table"))
}

fn no_job(name: &str) -> Error {
    Error::bad_input(format!("the list has no order {}", quoted(name)))
}

fn time_in(list: &JobList, text: &str) -> Result<f64, Error> {
    let cause =
        || format!("{} is not a time such as {}", quoted(text), readable(list.units().moment(0)));
    list.time_of(text, false).ok_or_else(|| Error::bad_input(cause()))
}

fn set(book: &mut Book, values: BTreeMap<String, String>) {
    book.settings.extend(values.into_iter().map(|(name, value)| (name, value.trim().into())));
    book.settings.retain(|name, value| !value.is_empty() && name != "sheet");
}

/// The setting `columns`: each role, with its table before it, and its header.
fn columns_of(options: &ReadOptions) -> BTreeMap<String, String> {
    match pwc::find_setting(ReadOptions::SETTINGS, "columns")
        .and_then(|setting| (setting.get)(options))
    {
        Some(Given::Pairs(pairs)) => {
            pairs.into_iter().map(|(role, header)| (role, header.to_string())).collect()
        }
        _ => BTreeMap::new(),
    }
}

fn set_columns(book: &mut Book, columns: BTreeMap<String, String>) {
    let lines = Vec::from_iter(columns.iter().map(|(role, header)| format!("{role}={header}")));
    set(book, [("columns".into(), lines.join("\n"))].into());
}

fn give_role(
    book: &mut Book,
    (sheet, column): (usize, usize),
    role: Option<&str>,
) -> Result<String, Error> {
    let options = book.options();
    let (sheet, mut columns) = (&*sheet_at(book, sheet)?, columns_of(&options));
    let (header, key) = (sheet.header(&options), sheet.key.as_deref().unwrap_or(JOBS));
    let in_full = |role: &str| if key == JOBS { role.into() } else { format!("{key}.{role}") };
    columns.extend(
        header.roles.get(column).copied().flatten().map(|old| (in_full(old), String::new())),
    );
    columns.extend(role.map(|role| (in_full(role), sheet.text(header.row, column).into())));
    set_columns(book, columns);
    Ok("choosing a column".into())
}

/// The header then ends with that unit, in place of any that it had there.
fn give_unit(
    book: &mut Book,
    (sheet, column): (usize, usize),
    unit: Option<&str>,
) -> Result<String, Error> {
    let options = book.options();
    let (sheet, mut columns) = (sheet_at(book, sheet)?, columns_of(&options));
    let row = sheet.header(&options).row;
    let old = sheet.text(row, column).to_owned();
    let is_unit = |rest: &str| Unit::named(rest.trim_end_matches([')', ']']).trim()).is_some();
    let bare = old
        .rsplit_once(['(', '[', '_'])
        .filter(|(_, rest)| is_unit(rest))
        .map_or(&*old, |(name, _)| name.trim_end());
    // A header such as `Hours` is its own unit.
    let bare = if is_unit(bare) { "Duration" } else { bare };
    let new = unit.map_or(bare.into(), |unit| format!("{bare} ({unit})"));
    within(row, column).map(|()| sheet.set(row, column, Cell::Text(new.clone())))?;
    columns
        .values_mut()
        .filter(|header| **header == old)
        .for_each(|header| header.clone_from(&new));
    set_columns(book, columns);
    Ok("choosing a unit".into())
}

fn add_table(book: &mut Book, key: &str, step: &Step) -> Result<String, Error> {
    let headers: &[&str] = match (key, step.problem()) {
        _ if book.sheet(key).is_some() => {
            return Err(Error::bad_input("the list has that table already"));
        }
        (MACHINES, Ok(problem)) => {
            name_machines(book, problem.list());
            return Ok("naming the machines".into());
        }
        (MACHINES, _) => &["machine"],
        ("tools", _) => &["tool", "count", "mount"],
        ("rates", _) => &["product", "machine", "per hour"],
        ("changeovers", _) => &["from", "to", "duration", "machine"],
        _ => &["job", "duration", "due"],
    };
    let header = headers.iter().map(|header| Cell::Text((*header).into())).collect();
    book.add(Sheet {
        name: usual_name(key).into(),
        key: Some(key.into()),
        rows: vec![Arc::new(header)],
    });
    Ok("adding a table".into())
}

/// The machines' names. The book gets a table of them, unless it has one that is used.
fn name_machines(book: &mut Book, list: &JobList) -> Vec<String> {
    let name = |at: usize| {
        list.machine_names().get(at).map_or(format!("Machine {}", at + 1), |name| name.to_string())
    };
    let names = Vec::from_iter((0..list.instance().machines()).map(name));
    if book.sheet(MACHINES).is_none() || book.settings.contains_key(MACHINES) {
        book.add(machines_named(names.iter().cloned()));
    }
    names
}

/// The row of a job. If the list names its jobs only by their positions, it first gets a column of those.
fn row_of(book: &mut Book, list: &JobList, job: &str) -> Result<usize, Error> {
    let options = &book.options();
    let jobs = book.sheet_mut(JOBS).ok_or_else(|| no_job(job))?;
    if let Some([row]) =
        jobs.column("job", options).map(|ids| jobs.rows_with((ids, job), options)).as_deref()
    {
        return Ok(*row);
    }
    let row = list.job_named(job).and_then(|id| list.row_number(id)).ok_or_else(|| no_job(job))?;
    let ids = jobs.add_column("job", options);
    for id in 0..list.instance().jobs().len() {
        list.row_number(id)
            .into_iter()
            .for_each(|number| jobs.set(number - 1, ids, Cell::typed(&list.name(id))));
    }
    Ok(row - 1)
}

fn plan_again(book: &mut Book, plan: &Plan, values: BTreeMap<String, String>) -> Result<(), Error> {
    let (list, mut bytes) = (plan.list(), Vec::new());
    let now = time_in(list, values.get("now").map_or("", String::as_str))?;
    plan.write(Format::Xlsx, &mut bytes).map_err(Error::bad_input)?;
    for found in Survey::new("", &bytes, &ReadOptions::default())?.tables {
        book.add(Sheet {
            name: usual_name(KEEP).into(),
            key: Some(KEEP.into()),
            rows: rows_of(&found.table)?,
        });
    }
    book.pins.retain(|_, [_, start]| list.time_of(start, false) >= Some(now));
    book.before = Some(figures(plan));
    set(book, values);
    Ok(())
}
