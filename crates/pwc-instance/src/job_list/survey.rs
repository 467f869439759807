//! What the tables of a file seem to be, for a door that shows them before they can be read.

use pwc_table::{Cell, Document, Options, ReadError, Remarks, Table, Value};

use super::headers::plans;
use super::headers::roles::{
    CHANGEOVERS, Holds, JOBS, MACHINES, PLAN, RATES, Role, TABLES, TOOLS, changeover, job, machine,
    plan, rate, tool,
};
use super::headers::row::Headings;
use super::headers::search::JobHeadings;
use super::options::ReadOptions;
use super::read::{MAIN_SHEETS, SETTINGS_SHEET, is_text_instance, table_of};
use super::sides::place::sheet_names_of;
use crate::Instance;

/// The tables that a list may have, by their keys.
pub const KEYS: [&str; 6] = [JOBS, MACHINES, RATES, CHANGEOVERS, TOOLS, PLAN];
/// A header is among so many rows.
pub const HEADER_ROWS: usize = 100;

/// A table of a file.
pub struct Found {
    /// That of its sheet, if it has one.
    pub name: Option<String>,
    /// The key of the table that it seems to be.
    pub key: Option<&'static str>,
    /// Its cells.
    pub table: Table,
}

/// What a file holds beside its settings.
#[derive(Default)]
pub struct Survey {
    /// In the file's order.
    pub tables: Vec<Found>,
    /// The values that a text instance or JSON has beside its jobs, each with the name of its setting.
    pub values: Vec<(&'static str, String)>,
    /// On opening it.
    pub remarks: Remarks,
}

impl Survey {
    /// The file's name may say which table it is.
    pub fn new(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        let (mut survey, sheets) = (Self::default(), Document::sheet_names(bytes));
        if sheets.is_empty() {
            return survey.open_single(name, bytes, options).map(|()| survey);
        }
        let is_plan = sheets.iter().any(|it| it == "Summary")
            && sheets.first().is_some_and(|it| it == "Plan");
        for sheet in sheets.into_iter().take(if is_plan { 1 } else { usize::MAX }) {
            if !sheet.trim().eq_ignore_ascii_case(SETTINGS_SHEET) {
                let table = open(bytes, (Some(&sheet), &[]), options, &mut survey.remarks)?
                    .into_table(&|row| any_score(row, options), &mut survey.remarks)?;
                let asked = KEYS.into_iter().find(|key| {
                    options
                        .sheet_of(key)
                        .is_some_and(|it| it.trim().eq_ignore_ascii_case(sheet.trim()))
                });
                let named = key_named(&sheet).filter(|key| options.sheet_of(key).is_none());
                survey.tables.push(Found {
                    key: asked.or(named).or(is_plan.then_some(PLAN)),
                    name: Some(sheet),
                    table,
                });
            }
        }
        if !is_plan && survey.tables.iter().all(|it| it.key != Some(JOBS)) {
            let is_alone = survey.tables.len() == 1;
            let free = survey.tables.iter_mut().filter(|it| it.key.is_none()).rev();
            if let Some(best) = free.max_by_key(|it| best_score(&it.table, JOBS, options)) {
                best.key = Some(if is_alone { guess(name, &best.table, options) } else { JOBS });
            }
        }
        Ok(survey)
    }

    fn open_single(
        &mut self,
        name: &str,
        bytes: &[u8],
        options: &ReadOptions,
    ) -> Result<(), ReadError> {
        let document =
            open(bytes, (None, &[JOBS, "tasks", plans::LIST_KEY]), options, &mut self.remarks)?;
        let any = |row: &[Cell]| any_score(row, options);
        if let Some(text) = document
            .plain_text()
            .filter(|text| is_text_instance(text, || document.has_delimited_header(&any)))
        {
            let instance: Instance = text
                .parse()
                .map_err(|error: crate::ParseError| ReadError::new(error.to_string()))?;
            self.tables.push(Found {
                name: None,
                key: Some(JOBS),
                table: table_of(&instance, instance.objective().uses_due_dates())?,
            });
            self.values.push((MACHINES, instance.machines().to_string()));
            return Ok(());
        }
        let table = document
            .into_table(&|row| any(row).max(usize::from(row.len() > 1)), &mut self.remarks)?;
        let key = guess(name, &table, options);
        let mut beside = Vec::new();
        for (name, value) in table.settings().iter().filter(|_| key == JOBS) {
            let Some(name) = [MACHINES, RATES, CHANGEOVERS, TOOLS, "setters", "unit"]
                .into_iter()
                .find(|key| *key == name.trim())
            else {
                continue;
            };
            if value.starts_with(['[', '{']) {
                let table = open(value.as_bytes(), (None, &[name]), options, &mut self.remarks)?
                    .into_table(&|_| 0, &mut self.remarks)?;
                beside.push(Found { name: None, key: Some(name), table });
            } else {
                self.values.push((name, value.clone()));
            }
        }
        self.tables.extend([Found { name: None, key: Some(key), table }].into_iter().chain(beside));
        Ok(())
    }
}

/// The names of the roles that the columns of a table can have.
pub fn roles_of(key: &str) -> impl Iterator<Item = &'static str> {
    all_roles(key).iter().map(|role| role.name)
}

/// Whether plain numbers in a column with this role count in a unit of time.
pub fn holds_times(key: &str, role: &str) -> bool {
    let is_timed = |it: &&Role| {
        matches!(it.holds, Holds::Lengths | Holds::Points) || [job::EACH, rate::EACH].contains(it)
    };
    all_roles(key).iter().any(|it| it.name == role && is_timed(it))
}

/// Among the first rows of a table: the place of its header, and for each column there the role that its name gives it.
pub fn header(
    rows: &[Vec<&str>],
    key: &str,
    options: &ReadOptions,
) -> (usize, Vec<Option<&'static str>>) {
    let cells = |row: usize| {
        Vec::from_iter(rows[row].iter().filter(|text| !text.is_empty()).map(|text| Cell::of(text)))
    };
    let best = (0..rows.len())
        .rev()
        .max_by_key(|&row| (score(&cells(row), key, options), cells(row).len().min(2)));
    let Some(best) = best else { return (0, Vec::new()) };
    let (cells, mut roles) = (cells(best), vec![None; rows[best].len()]);
    let (of_jobs, of_any) =
        (JobHeadings::new(&cells, options), Headings::new(&cells, key, &options.columns));
    for role in all_roles(key) {
        let candidates =
            if key == JOBS { of_jobs.candidates(role) } else { of_any.candidates(role) };
        let mut places = candidates
            .iter()
            .filter_map(|cell| rows[best].iter().position(|text| *text == cell.text()));
        if let Some(place) = places.find(|&place| roles[place].is_none()) {
            roles[place] = Some(role.name);
        }
    }
    (best, roles)
}

fn open<'a>(
    bytes: &'a [u8],
    (sheet, list_keys): (Option<&'a str>, &'a [&'a str]),
    options: &'a ReadOptions,
    remarks: &mut Remarks,
) -> Result<Document<'a>, ReadError> {
    let mut how = Options::default();
    (how.sheet, how.list_keys, how.is_beside) = (sheet, list_keys, true);
    how.encoding = options.encoding.as_deref().filter(|_| str::from_utf8(bytes).is_err());
    Document::open(bytes, how, remarks)
}

fn all_roles(key: &str) -> &'static [&'static Role] {
    TABLES.into_iter().find(|roles| roles[0].table == key).unwrap_or_default()
}

fn score(row: &[Cell], key: &str, options: &ReadOptions) -> usize {
    match key {
        JOBS => JobHeadings::new(row, options).order_score(),
        _ => Headings::new(row, key, &options.columns).score(all_roles(key)),
    }
}

fn any_score(row: &[Cell], options: &ReadOptions) -> usize {
    KEYS.into_iter().map(|key| score(row, key, options)).max().unwrap_or(0)
}

/// The first rows' texts.
fn top(table: &Table) -> Vec<Vec<String>> {
    let texts = |(_, cells): (usize, Vec<(usize, Value)>)| {
        cells.iter().map(|(_, value)| value.to_string()).collect()
    };
    table.values().take(HEADER_ROWS).map(texts).collect()
}

fn best_score(table: &Table, key: &str, options: &ReadOptions) -> usize {
    let of = |row: &Vec<String>| {
        score(&Vec::from_iter(row.iter().map(|text| Cell::of(text))), key, options)
    };
    top(table).iter().map(of).max().unwrap_or(0)
}

fn key_named(name: &str) -> Option<&'static str> {
    let name = name.trim().to_lowercase();
    let side = [MACHINES, RATES, CHANGEOVERS, TOOLS]
        .into_iter()
        .find(|key| sheet_names_of(key).contains(&name.as_str()));
    side.or(MAIN_SHEETS.contains(&name.as_str()).then_some(JOBS))
}

/// By its headers, or else by the last word of its file's name that says anything.
fn guess(name: &str, table: &Table, options: &ReadOptions) -> &'static str {
    let rows = top(table);
    let has = |roles: &[&Role]| {
        rows.iter().any(|row| {
            let cells = Vec::from_iter(row.iter().map(|text| Cell::of(text)));
            Headings::new(&cells, roles[0].table, &options.columns).score(roles) == roles.len()
        })
    };
    let by_name = name.rsplit(|c: char| !c.is_alphabetic()).find_map(key_named);
    // In a matrix, the rows begin with the names that head the columns.
    let is_matrix = (0..rows.len().min(3)).any(|head| {
        let begins_so =
            |row: &&Vec<String>| row.first().is_some_and(|first| rows[head].contains(first));
        rows[head + 1..].iter().filter(begins_so).count() >= 2
    });
    match () {
        () if has(&[plan::JOB, plan::MACHINE, plan::START, plan::END]) => PLAN,
        () if has(&[changeover::FROM, changeover::TO]) => CHANGEOVERS,
        () if has(&[job::ID, job::DURATION]) && !has(&[machine::NAME]) => JOBS,
        () if let Some(key) = by_name => key,
        () if has(&[job::DURATION]) || has(&[job::QUANTITY]) => JOBS,
        () if has(&[rate::PRODUCT, rate::EACH]) || has(&[rate::PRODUCT, rate::PER_HOUR]) => RATES,
        () if has(&[tool::NAME, tool::COUNT]) || has(&[tool::NAME, tool::MOUNT]) => TOOLS,
        () if has(&[machine::NAME]) && !has(&[plan::JOB]) => MACHINES,
        () if is_matrix && best_score(table, JOBS, options) < 2 => CHANGEOVERS,
        () => JOBS,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headers_say_more_than_a_files_name_and_that_more_than_its_shape() {
        for (name, text, key) in [
            ("by-machine", "job,duration\na,1", JOBS),
            ("plant", "job,weight,duration on A\n1,2,1\n2,1,2\n3,3,3", JOBS),
            ("my machines", "id,hours\nSaw,Mon 8:00-16:00", MACHINES),
            ("times", ",A,B\nA,0,2\nB,3,0", CHANGEOVERS),
        ] {
            let survey = Survey::new(name, text.as_bytes(), &ReadOptions::default()).unwrap();
            assert_eq!(survey.tables[0].key, Some(key), "{name}");
        }
    }
}
