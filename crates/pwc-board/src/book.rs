//! The list as the planner edits it: tables, settings and pins. It becomes one workbook, which the command reads alike.

use std::collections::BTreeMap;
use std::sync::Arc;

use pwc::{Given, ReadOptions, set_by_name};
use pwc_instance::job_list::setting::Form;
use pwc_instance::job_list::{SETTINGS_SHEET, survey};
use pwc_report::Sheets;
use pwc_table::Value;
use serde::{Deserialize, Serialize};

pub(crate) const JOBS: &str = "jobs";
pub(crate) const MACHINES: &str = "machines";
/// The plan before, which the next changes only for a gain.
pub(crate) const KEEP: &str = "keep";

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Book {
    /// Without an ending.
    pub(crate) name: String,
    pub(crate) sheets: Vec<Sheet>,
    /// One that may be repeated has a line for each value.
    pub(crate) settings: BTreeMap<String, String>,
    /// For each pinned job by name: its machine's name, and its start.
    pub(crate) pins: BTreeMap<String, [String; 2]>,
    /// The figures of the plan before, in words.
    pub(crate) before: Option<String>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sheet {
    pub(crate) name: String,
    /// The table that it is, if it is used.
    pub(crate) key: Option<String>,
    /// The steps of the history share the rows that they do not change.
    pub(crate) rows: Vec<Arc<Vec<Cell>>>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Cell {
    Text(String),
    Typed(Type, String),
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Type {
    Number,
    Time,
}

/// A sheet's header: its row, and the role that each column's name gives it.
pub(crate) struct Header {
    pub(crate) row: usize,
    pub(crate) roles: Vec<Option<&'static str>>,
}

impl Cell {
    pub(crate) const EMPTY: Self = Self::Text(String::new());

    pub(crate) fn of(value: Value) -> Self {
        match value {
            Value::Text(text) => Self::Text(text.into()),
            Value::Integer(_) | Value::Float(_) | Value::Decimal(_) => {
                Self::Typed(Type::Number, value.to_string())
            }
            _ => Self::Typed(Type::Time, value.to_string()),
        }
    }

    /// It is a number only if nothing is lost that way.
    pub(crate) fn typed(text: &str) -> Self {
        let text = text.trim();
        let is_number = text
            .parse::<f64>()
            .is_ok_and(|number| number.abs() < 1e15 && number.to_string() == text);
        if is_number { Self::Typed(Type::Number, text.into()) } else { Self::Text(text.into()) }
    }

    pub(crate) fn text(&self) -> &str {
        let (Self::Text(text) | Self::Typed(_, text)) = self;
        text
    }

    fn value(&self) -> Value<'_> {
        let (text, cell) = (self.text(), pwc_table::Cell::of(self.text()));
        let day = |moment: pwc_table::Moment| {
            Value::Date(moment.local_nanos().div_euclid(pwc::Unit::Day.nanos()) as i32)
        };
        let typed = match self {
            Self::Text(_) => None,
            Self::Typed(Type::Number, _) => {
                text.parse().map(Value::Integer).or(text.parse().map(Value::Float)).ok()
            }
            Self::Typed(Type::Time, _) => cell
                .moment(None)
                .ok()
                .map(|it| if cell.has_time_of_day() { Value::Moment(it) } else { day(it) }),
        };
        typed.unwrap_or(Value::Text(text))
    }
}

impl Sheet {
    pub(crate) fn text(&self, row: usize, column: usize) -> &str {
        self.rows.get(row).and_then(|cells| cells.get(column)).map_or("", Cell::text)
    }

    pub(crate) fn set(&mut self, row: usize, column: usize, cell: Cell) {
        self.rows.resize(self.rows.len().max(row + 1), Arc::default());
        let cells = Arc::make_mut(&mut self.rows[row]);
        cells.resize(cells.len().max(column + 1), Cell::EMPTY);
        cells[column] = cell;
    }

    pub(crate) fn header(&self, options: &ReadOptions) -> Header {
        let top = self
            .rows
            .iter()
            .take(survey::HEADER_ROWS)
            .map(|cells| cells.iter().map(Cell::text).collect());
        let (row, roles) =
            survey::header(&Vec::from_iter(top), self.key.as_deref().unwrap_or_default(), options);
        Header { row, roles }
    }

    /// The column with this role, if there is one.
    pub(crate) fn column(&self, role: &str, options: &ReadOptions) -> Option<usize> {
        self.header(options).roles.iter().position(|known| *known == Some(role))
    }

    /// The same, or else a new one.
    pub(crate) fn column_for(&mut self, role: &str, options: &ReadOptions) -> usize {
        self.column(role, options).unwrap_or_else(|| self.add_column(role, options))
    }

    pub(crate) fn add_column(&mut self, header: &str, options: &ReadOptions) -> usize {
        let column = self.rows.iter().map(|cells| cells.len()).max().unwrap_or(0);
        self.set(self.header(options).row, column, Cell::Text(header.into()));
        column
    }

    /// The rows under the header that have this text in a column.
    pub(crate) fn rows_with(
        &self,
        (column, text): (usize, &str),
        options: &ReadOptions,
    ) -> Vec<usize> {
        (self.header(options).row + 1..self.rows.len())
            .filter(|&row| self.text(row, column) == text)
            .collect()
    }
}

impl Book {
    pub(crate) fn sheet(&self, key: &str) -> Option<&Sheet> {
        self.sheets.iter().find(|sheet| sheet.key.as_deref() == Some(key))
    }

    pub(crate) fn sheet_mut(&mut self, key: &str) -> Option<&mut Sheet> {
        self.sheets.iter_mut().find(|sheet| sheet.key.as_deref() == Some(key))
    }

    /// Adds a table, in place of any with its key. Its name is made one that a workbook takes.
    pub(crate) fn add(&mut self, mut sheet: Sheet) {
        self.sheets.retain(|other| other.key.is_none() || other.key != sheet.key);
        if let Some(key) = sheet.key.as_ref().filter(|&key| key != JOBS) {
            self.settings.remove(key);
        }
        sheet.name = self.free_name(&sheet.name);
        self.sheets.push(sheet);
    }

    pub(crate) fn free_name(&self, wanted: &str) -> String {
        let plain = wanted.replace(|c: char| "[]:*?/\\,='".contains(c) || c.is_control(), " ");
        let stem = String::from_iter(plain.trim().chars().take(26));
        let stem = Some(stem.trim()).filter(|stem| !stem.is_empty()).unwrap_or("Table");
        let is_free = |name: &String| {
            let taken =
                self.sheets.iter().map(|sheet| &*sheet.name).chain([SETTINGS_SHEET, "history"]);
            taken.into_iter().all(|other| other.to_lowercase() != name.to_lowercase())
        };
        [stem.into()]
            .into_iter()
            .chain((2..).map(|count| format!("{stem} {count}")))
            .find(is_free)
            .unwrap_or_default()
    }

    /// What its settings say about reading, as far as they can be understood.
    pub(crate) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        for (name, value) in self.setting_rows() {
            let _ = set_by_name(ReadOptions::SETTINGS, &mut options, &name, &Given::Text(value));
        }
        options
    }

    /// Those of its sheet of settings, in order.
    pub(crate) fn setting_rows(&self) -> Vec<(String, String)> {
        let stated = self.settings.iter().flat_map(|(name, value)| {
            let is_repeated = pwc::find_setting(ReadOptions::SETTINGS, name)
                .is_some_and(|it| it.form == Form::Repeated);
            let values = if is_repeated { value.lines().collect() } else { vec![value.as_str()] };
            values
                .into_iter()
                .filter(|value| !value.trim().is_empty())
                .map(|value| (name.clone(), value.into()))
        });
        let sheets = self.sheets.iter().filter_map(|sheet| {
            Some(("sheet".into(), format!("{}={}", sheet.key.as_ref()?, sheet.name)))
        });
        stated.chain(sheets).collect()
    }

    /// Whether the workbook is also the old plan. That needs a time from which to plan again.
    pub(crate) fn keeps_a_plan(&self) -> bool {
        self.sheet(KEEP).is_some()
            && ["now", "from"].iter().any(|name| self.settings.contains_key(*name))
    }

    pub(crate) fn file_name(&self) -> String {
        let safe =
            self.name.replace(|c: char| !c.is_ascii_alphanumeric() && !"-_".contains(c), "-");
        let stem = safe.trim_matches('-').trim_end_matches("-board");
        format!("{}-board.xlsx", if stem.is_empty() { "list" } else { stem })
    }

    /// The pins are in it as each job's machine and fixed start.
    pub(crate) fn workbook(&self) -> Result<Vec<u8>, String> {
        let (mut sheets, options) = (Sheets::default(), self.options());
        for sheet in &self.sheets {
            let pinned = (sheet.key.as_deref() == Some(JOBS) && !self.pins.is_empty())
                .then(|| self.with_pins(sheet, &options));
            let sheet = pinned.as_ref().unwrap_or(sheet);
            let cells = sheet.rows.iter().zip(0..).flat_map(|(cells, row)| {
                let filled = cells.iter().enumerate().filter(|(_, cell)| !cell.text().is_empty());
                filled.map(move |(column, cell)| (row, column, cell.value()))
            });
            sheets.add((&sheet.name, sheet.header(&options).row as u32), cells)?;
        }
        let rows = self.setting_rows();
        let rows = [("setting", "value")]
            .into_iter()
            .chain(rows.iter().map(|(name, value)| (&**name, &**value)));
        let cells = rows.zip(0..).flat_map(|((name, value), row)| {
            [(row, 0, Value::Text(name)), (row, 1, Value::Text(value))]
        });
        sheets.add((SETTINGS_SHEET, 0), cells)?;
        sheets.finish()
    }

    fn with_pins(&self, jobs: &Sheet, options: &ReadOptions) -> Sheet {
        let (mut jobs, first) = (jobs.clone(), jobs.header(options).row + 1);
        let [ids, machines, starts] =
            ["job", "machines", "fixed start"].map(|role| jobs.column_for(role, options));
        for row in first..jobs.rows.len() {
            let Some([machine, start]) = self.pins.get(jobs.text(row, ids)) else { continue };
            jobs.set(row, machines, Cell::Text(machine.clone()));
            jobs.set(row, starts, Cell::typed(start));
        }
        jobs
    }
}
