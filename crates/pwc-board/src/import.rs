//! From the files that a planner brings to a book.

use std::sync::Arc;

use pwc::{Error, Given, Source};
use pwc_instance::job_list::survey::{Found, Survey};
use pwc_table::{ReadError, Table};

use crate::book::{Book, Cell, JOBS, KEEP, MACHINES, Sheet};

/// A page could not show more, nor a sheet be edited in good time.
pub(crate) const MOST_ROWS: usize = 200_000;
pub(crate) const MOST_COLUMNS: usize = 1000;
const MOST_CELLS: usize = 4_000_000;

/// The book with these files, and the warnings on opening them. A list of orders begins a new one, and any other table joins the `old`.
pub(crate) fn import(old: &Book, files: &[Source]) -> Result<(Book, Vec<String>), Error> {
    let (mut new, mut warnings) = (Book::default(), Vec::new());
    for file in files {
        add_file(&mut new, (file, old), &mut warnings)
            .map_err(|error| error.within(file.name()))?;
    }
    // With no list open, a plan is itself one.
    if new.sheet(JOBS).or(old.sheet(JOBS)).is_none() {
        new.sheet_mut(KEEP).into_iter().for_each(|sheet| sheet.key = Some(JOBS.into()));
    }
    if new.sheet(JOBS).is_some() && old.sheet(JOBS).is_some() {
        return Ok((new, warnings));
    }
    let mut joined = Book {
        name: if old.sheet(JOBS).is_some() { old.name.clone() } else { new.name },
        ..old.clone()
    };
    joined.settings.extend(new.settings);
    new.sheets.into_iter().for_each(|sheet| joined.add(sheet));
    Ok((joined, warnings))
}

fn add_file(
    book: &mut Book,
    (file, old): (&Source, &Book),
    warnings: &mut Vec<String>,
) -> Result<(), Error> {
    let (bytes, name) = (
        file.bytes().unwrap_or_default(),
        file.name().rsplit(['/', '\\']).next().unwrap_or_default(),
    );
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let is_only_settings = stem.to_lowercase().ends_with("settings")
        && pwc::carried_settings(bytes, false)?.is_empty();
    let mut own = Book::default();
    for (name, value) in pwc::carried_settings(bytes, is_only_settings)? {
        add_setting(&mut own, name, value);
    }
    let mut options = own.options();
    options.encoding = options.encoding.or(old.options().encoding);
    // The book says itself which sheet is which.
    options.sheet = own.settings.remove("sheet").map(|lines| lines.replace('\n', ","));
    let survey =
        if is_only_settings { Survey::default() } else { Survey::new(stem, bytes, &options)? };
    warnings.extend(survey.remarks.warnings);
    book.settings.extend(survey.values.into_iter().map(|(name, value)| (name.into(), value)));
    for Found { name, mut key, table } in survey.tables {
        if key == Some(JOBS) && book.sheet(JOBS).is_some() {
            warnings.push(format!(
                "{} is not used, since another file has the orders; say what it holds",
                pwc_table::quoted(stem)
            ));
            key = None;
        }
        if key == Some(JOBS) || book.name.is_empty() {
            book.name = stem.into();
        }
        let name = name
            .filter(|_| key != Some(KEEP))
            .unwrap_or_else(|| usual_name(key.unwrap_or(stem)).into());
        book.add(Sheet { name, key: key.map(Into::into), rows: rows_of(&table)? });
    }
    own.sheets.into_iter().for_each(|sheet| book.add(sheet));
    book.settings.extend(own.settings);
    Ok(())
}

pub(crate) fn usual_name(key: &str) -> &str {
    match key {
        JOBS => "Orders",
        MACHINES => "Machines",
        "rates" => "Rates",
        "tools" => "Tools",
        "changeovers" => "Changeovers",
        KEEP => "Plan before",
        other => other,
    }
}

/// The table of machines with these names.
pub(crate) fn machines_named(names: impl Iterator<Item = String>) -> Sheet {
    let rows =
        ["machine".into()].into_iter().chain(names).map(|name| Arc::new(vec![Cell::Text(name)]));
    Sheet { name: usual_name(MACHINES).into(), key: Some(MACHINES.into()), rows: rows.collect() }
}

fn add_setting(book: &mut Book, name: String, value: Given) {
    let lines = match value {
        // In one line, a name could not hold a comma or be a number.
        Given::List(names) if name == MACHINES => {
            return book.add(machines_named(names.iter().map(Given::to_string)));
        }
        Given::Pairs(pairs) if ["columns", "sheet", "skip", "only"].contains(&&*name) => {
            pairs.iter().map(|(key, value)| format!("{key}={value}")).collect()
        }
        Given::List(values) if ["skip", "only"].contains(&&*name) => {
            values.iter().map(Given::to_string).collect()
        }
        other => vec![other.to_string()],
    };
    let earlier = book.settings.remove(&name);
    book.settings.insert(name, Vec::from_iter(earlier.into_iter().chain(lines)).join("\n"));
}

pub(crate) fn rows_of(table: &Table) -> Result<Vec<Arc<Vec<Cell>>>, ReadError> {
    let (mut rows, mut count) = (Vec::new(), 0);
    for (number, values) in table.values() {
        let width = values.iter().map(|(column, _)| column + 1).max().unwrap_or(0);
        count += width;
        if number > MOST_ROWS || width > MOST_COLUMNS || count > MOST_CELLS {
            return Err(ReadError::new(format!(
                "the board takes at most {MOST_ROWS} rows, {MOST_COLUMNS} columns and {MOST_CELLS} cells in a table; `pwc solve` takes more"
            )));
        }
        let mut cells = vec![Cell::EMPTY; width];
        values.into_iter().for_each(|(column, value)| cells[column] = Cell::of(value));
        rows.resize(rows.len().max(number - 1), Arc::default());
        rows.push(Arc::new(cells));
    }
    Ok(rows)
}
