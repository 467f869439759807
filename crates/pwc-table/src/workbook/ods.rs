//! OpenDocument spreadsheets. They are read here, as a stream: the library for the other formats
//! spells out all repeated cells at once, and does not tell which are merged or hidden.

use std::collections::HashSet;
use std::mem::take;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::archive::{Archive, attribute};
use super::book::{Book, Tab, damaged};
use super::sheet::{Content, Sheet, UNCALCULATED};
use super::times;
use crate::cell::{Cell, Kind};
use crate::header::{HeaderScore, best_score};
use crate::message::{ReadError, too_many};
use crate::moment::Moment;
use crate::table::{HEADER_ROWS, MAX_CELLS, MAX_COLUMNS, Table};
use crate::unit::Unit;

pub(super) const CONTENT: &str = "content.xml";
/// A cell holds no longer text in other spreadsheets.
const MOST_SPACES: usize = 32_767;
/// 30 December 1899, in days after the start of 1970.
const USUAL_EPOCH: i128 = -25_569;

pub(super) struct Ods<'a>(pub(super) Archive<'a>);

impl Book for Ods<'_> {
    fn tabs(&mut self, score: Option<HeaderScore>) -> Result<Vec<Tab>, ReadError> {
        let (mut tabs, mut cells) = (Vec::new(), 0);
        self.sheets(&|_| HEADER_ROWS, |name, is_visible, table| {
            cells += table.cell_count();
            let score = score.filter(|_| is_visible).map(|score| best_score(&table, score));
            tabs.push(Tab { name, score });
            if cells > MAX_CELLS { Err(too_many(MAX_CELLS, "filled cells")) } else { Ok(()) }
        })?;
        Ok(tabs)
    }

    fn read(&mut self, name: &str) -> Result<Table, ReadError> {
        let mut found = None;
        self.sheets(&|sheet| if sheet == name { usize::MAX } else { 0 }, |sheet, _, table| {
            match sheet == name && found.replace(table).is_some() {
                true => Err(damaged("two sheets have one name")),
                false => Ok(()),
            }
        })?;
        found.ok_or_else(|| damaged("a sheet does not end"))
    }
}

impl Ods<'_> {
    /// Gives `done` each sheet's name, whether it is visible, and as many rows as `rows_of` its name.
    fn sheets(
        &mut self,
        rows_of: &dyn Fn(&str) -> usize,
        mut done: impl FnMut(String, bool, Table) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let (mut style, mut hidden_styles) = (String::new(), HashSet::new());
        let mut epoch = USUAL_EPOCH;
        let mut open: Option<(String, bool, Rows)> = None;
        // Comments and drawings have paragraphs, and even tables, of their own.
        let mut aside = 0_usize;
        self.0.scan(CONTENT, |event| {
            let text_of = |tag, name| attribute(tag, name).unwrap_or_default().into_owned();
            match (&event, &mut open) {
                (Event::Start(tag), _) if aside > 0 || is_aside(tag.name().as_ref()) => aside += 1,
                (Event::End(_), _) if aside > 0 => aside -= 1,
                _ if aside > 0 => {}
                (Event::Start(tag), None) => match tag.local_name().as_ref() {
                    "style" => style = text_of(tag, "name"),
                    "table-properties" if text_of(tag, "display") == "false" => {
                        hidden_styles.insert(take(&mut style));
                    }
                    "null-date" => {
                        let day = Cell::of(&text_of(tag, "date-value")).moment(None);
                        epoch = day.map_or(epoch, |day| day.local_nanos() / Unit::Day.nanos());
                    }
                    "table" => {
                        let name = text_of(tag, "name");
                        let rows = Rows::new(Sheet::new(&name), rows_of(&name), epoch);
                        open = Some((
                            name,
                            !hidden_styles.contains(&text_of(tag, "style-name")),
                            rows,
                        ));
                    }
                    _ => {}
                },
                (Event::End(tag), Some(_)) if tag.local_name().as_ref() == "table" => {
                    let (name, is_visible, rows) = open.take().expect("a sheet is open");
                    done(name, is_visible, rows.sheet.finish()?)?;
                }
                (_, Some((.., rows))) if rows.is_wanted() => rows.take(&event)?,
                _ => {}
            }
            Ok(())
        })
    }
}

fn is_aside(element: &str) -> bool {
    ["office:annotation", "table:dde-links"].contains(&element) || element.starts_with("draw:")
}

/// A sheet that is being read.
struct Rows {
    sheet: Sheet,
    most: usize,
    /// The day from which its times count.
    epoch: i128,
    /// The next row and column.
    row: u32,
    column: u32,
    /// How often the open row is repeated, and its cells, each with its first column and repeats.
    repeats: u32,
    cells: Vec<(u32, u32, Content<'static>)>,
    /// The open cell's tag, and its paragraphs if it has any.
    tag: Option<BytesStart<'static>>,
    shown: Option<String>,
    in_paragraph: bool,
}

impl Rows {
    fn new(sheet: Sheet, most: usize, epoch: i128) -> Self {
        let (row, column, repeats, cells, tag, shown, in_paragraph) = Default::default();
        Self { sheet, most, epoch, row, column, repeats, cells, tag, shown, in_paragraph }
    }

    fn is_wanted(&self) -> bool {
        self.sheet.row_count() < self.most
    }

    fn take(&mut self, event: &Event) -> Result<(), ReadError> {
        match event {
            Event::Start(tag) => self.start(tag),
            Event::Text(text) => self.show(&text.xml10_content()),
            Event::CData(text) => self.show(&text.xml10_content()),
            Event::GeneralRef(name) => {
                self.show(&unescape(&format!("&{};", name.xml10_content())).map_err(damaged)?);
            }
            Event::End(tag) => match tag.local_name().as_ref() {
                "p" => self.in_paragraph = false,
                "table-cell" | "covered-table-cell" => self.end_cell()?,
                "table-row" => self.end_row()?,
                _ => {}
            },
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, tag: &BytesStart) {
        match tag.local_name().as_ref() {
            "table-row" => {
                self.repeats = count(tag, "number-rows-repeated");
                if attribute(tag, "visibility").is_some_and(|state| state != "visible") {
                    self.sheet.hide(self.row..self.row.saturating_add(self.repeats));
                }
            }
            "table-cell" | "covered-table-cell" => {
                (self.tag, self.shown) = (Some(tag.to_owned()), None)
            }
            "p" => {
                self.in_paragraph = true;
                self.shown.get_or_insert_default().push('\n');
            }
            "s" => {
                let room = MOST_SPACES.saturating_sub(self.shown.as_ref().map_or(0, String::len));
                self.show(&" ".repeat(room.min(count(tag, "c") as usize)));
            }
            "tab" => self.show("\t"),
            "line-break" => self.show("\n"),
            _ => {}
        }
    }

    fn show(&mut self, text: &str) {
        if let Some(shown) = self.shown.as_mut().filter(|_| self.in_paragraph) {
            shown.push_str(text);
        }
    }

    fn end_cell(&mut self) -> Result<(), ReadError> {
        let Some(tag) = self.tag.take() else { return Ok(()) };
        let (first, repeats) = (self.column, count(&tag, "number-columns-repeated"));
        self.column = first.saturating_add(repeats);
        let (text, kind) = content(&tag, self.shown.take(), self.epoch);
        if !text.trim().is_empty() {
            if self.column as usize > MAX_COLUMNS {
                return Err(too_many(MAX_COLUMNS, "columns"));
            }
            let last_row = self.row.saturating_add(count(&tag, "number-rows-spanned") - 1);
            self.sheet.merge((self.row, first), last_row);
            self.cells.push((first, repeats, (text.trim().to_owned().into(), kind)));
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), ReadError> {
        let (rows, cells) =
            (self.row..self.row.saturating_add(self.repeats), take(&mut self.cells));
        (self.row, self.column) = (rows.end, 0);
        for row in rows {
            let filled = self.sheet.cell_count();
            for (first, repeats, content) in &cells {
                (*first..first + repeats)
                    .try_for_each(|column| self.sheet.push((row, column), content))?;
            }
            if self.sheet.cell_count() == filled || !self.is_wanted() {
                break;
            }
        }
        Ok(())
    }
}

fn count(tag: &BytesStart, name: &str) -> u32 {
    attribute(tag, name).and_then(|text| text.parse().ok()).unwrap_or(1).max(1)
}

/// Of a cell that shows this text.
fn content<'a>(tag: &'a BytesStart, shown: Option<String>, epoch: i128) -> Content<'a> {
    let value = |name| attribute(tag, name);
    let number = value("office:value");
    let [text, date, time] = ["string-value", "date-value", "time-value"].map(value);
    let has_result = shown.is_some()
        || [&text, &date, &time].iter().any(|value| value.is_some())
        || number.as_ref().is_some_and(|number| number.parse() != Ok(0.0));
    // Some writers store a zero or an empty text for an error, and only show it.
    let is_stand_in = text
        .as_ref()
        .map_or(number.is_some() || date.is_some() || time.is_some(), |text| text.is_empty());
    let is_error = value("calcext:value-type").is_some_and(|kind| kind == "error")
        || is_stand_in && shown.as_deref().is_some_and(looks_like_an_error);
    if value("formula").is_some() && !has_result {
        UNCALCULATED
    } else if is_error {
        (shown.unwrap_or_default().into(), Kind::Error)
    } else if let Some(number) = number {
        (number.parse::<f64>().map_or(number, |number| number.to_string().into()), Kind::Number)
    } else if let Some(time) = date.or(time) {
        time_content(Cell::of(&time), shown.as_deref(), epoch).unwrap_or((time, Kind::Time))
    } else {
        (text.or(shown.map(Into::into)).unwrap_or_default(), Kind::Text)
    }
}

/// As `#N/A`, `#DIV/0!` and `Err:502` do, in any language. `###` is a column too narrow.
fn looks_like_an_error(shown: &str) -> bool {
    let shown = shown.trim();
    match (shown.strip_prefix('#'), shown.split_once(':')) {
        (Some(name), _) => {
            name.starts_with(char::is_alphabetic) && !name.ends_with(char::is_numeric)
        }
        (_, Some((word, code))) => {
            word.chars().all(char::is_alphabetic) && code.len() == 3 && code.starts_with('5')
        }
        _ => false,
    }
}

/// Of an ISO date or duration. Which of the two the file has follows the cell's format, and not its value.
fn time_content(cell: Cell, shown: Option<&str>, epoch: i128) -> Option<Content<'static>> {
    let day = Unit::Day.nanos();
    let moment = cell.moment(None).ok().or_else(|| {
        let amount = cell.duration(Unit::Hour).ok()?;
        let nanos = i128::from(amount.value.numerator()) * amount.unit?.nanos();
        Some(Moment::local(epoch * day + nanos / i128::from(amount.value.denominator())))
    })?;
    let count = moment.local_nanos() - epoch * day;
    let shows_time = shown.map_or(cell.has_time_of_day(), |shown| {
        let numbers = shown.split(|c: char| !c.is_numeric()).filter(|part| !part.is_empty());
        shown.contains(':') || numbers.count() > 3
    });
    Some(match (0..times::FIRST_DATE * day).contains(&count) {
        true => times::length(count),
        false => times::date(moment, shows_time),
    })
}
