//! xlsx workbooks. The library gives the cells; the XML says which are merged, hidden or stale,
//! and which show a time of day.

use std::collections::{HashMap, HashSet};
use std::io::Cursor;

use calamine::{DataRef, Reader};

use super::archive::{Archive, attribute};
use super::book::{Book, Tab, damaged, tabs};
use super::sheet::{DOUBTFUL_ZERO, Position, Sheet, UNCALCULATED, content, is_zero};
use super::times::shows_time;
use crate::header::HeaderScore;
use crate::message::ReadError;
use crate::table::{HEADER_ROWS, Table};

pub(super) struct Xlsx<'a> {
    cells: calamine::Xlsx<Cursor<&'a [u8]>>,
    archive: Archive<'a>,
    /// The archive's part for each sheet.
    parts: HashMap<String, String>,
    /// Writers that calculate nothing ask for that on load, and store zero or empty text meanwhile.
    awaits_calculation: bool,
    /// For each style of cell, whether it shows a time of day.
    styles: Vec<bool>,
}

/// What a sheet's XML says of its cells.
#[derive(Default)]
struct Survey {
    hidden_rows: Vec<u32>,
    /// The first cell of each area, and its last row.
    merged: Vec<(Position, u32)>,
    /// The cells that show a time of day, rising.
    timed: Vec<Position>,
}

impl<'a> Xlsx<'a> {
    pub(super) fn open(bytes: &'a [u8], mut archive: Archive<'a>) -> Result<Self, ReadError> {
        let cells = calamine::Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let main = main_part(&mut archive)?;
        let (folder, file) = main.rsplit_once('/').unwrap_or(("", &main));
        let (mut targets, mut styles) = (HashMap::new(), format!("{folder}/styles.xml"));
        archive.elements(&format!("{folder}/_rels/{file}.rels"), |_, tag| {
            if let (Some(id), Some(target)) = (attribute(tag, "Id"), attribute(tag, "Target")) {
                let is_absolute = target.starts_with('/') || target.starts_with("xl/");
                let part = if is_absolute { target.into() } else { format!("{folder}/{target}") };
                if attribute(tag, "Type").is_some_and(|kind| kind.ends_with("/styles")) {
                    styles.clone_from(&part);
                }
                targets.insert(id.into_owned(), part);
            }
        })?;
        let (mut parts, mut awaits_calculation) = (HashMap::new(), false);
        archive.elements(&main, |name, tag| match name {
            "sheet" => {
                let part = attribute(tag, "id").and_then(|id| targets.remove(&*id));
                parts.extend(attribute(tag, "name").map(String::from).zip(part));
            }
            "calcPr" => awaits_calculation = is_on(attribute(tag, "fullCalcOnLoad").as_deref()),
            _ => {}
        })?;
        let styles = timed_styles(&mut archive, &styles)?;
        Ok(Self { cells, archive, parts, awaits_calculation, styles })
    }

    fn survey(&mut self, name: &str) -> Result<Survey, ReadError> {
        let (mut survey, mut row, mut column) = (Survey::default(), 0_u32, 0_u32);
        let part = self.parts.get(name).map_or("", String::as_str);
        let has_timed_cells = self.styles.contains(&true);
        self.archive.elements(part, |element, tag| match element {
            "row" => {
                let stated = attribute(tag, "r").and_then(|number| number.parse().ok());
                (row, column) = (stated.unwrap_or(row.saturating_add(1)), 0);
                if is_on(attribute(tag, "hidden").as_deref()) {
                    survey.hidden_rows.push(row.saturating_sub(1));
                }
            }
            "c" if has_timed_cells => {
                let stated = attribute(tag, "r").and_then(|name| position(&name));
                let at = stated.unwrap_or((row.saturating_sub(1), column));
                column = at.1.saturating_add(1);
                let style = attribute(tag, "s").and_then(|style| style.parse().ok()).unwrap_or(0);
                survey.timed.extend((self.styles.get(style) == Some(&true)).then_some(at));
            }
            "mergeCell" => {
                let area = attribute(tag, "ref").unwrap_or_default();
                let corners = area.split_once(':').and_then(|(a, b)| position(a).zip(position(b)));
                survey.merged.extend(corners.map(|(first, last)| (first, last.0)));
            }
            _ => {}
        })?;
        survey.timed.sort_unstable();
        Ok(survey)
    }

    /// Reads the formulas of the `stale` columns as such. Also returns the columns that are stale:
    /// those whose formulas all have what may stand in for a result.
    fn sheet(
        &mut self,
        name: &str,
        most_rows: usize,
        stale: &HashSet<u32>,
        timed: &[Position],
    ) -> Result<(Sheet, HashSet<u32>), ReadError> {
        let mut sheet = Sheet::new(name);
        let (mut with_stand_ins, mut with_results) = (HashSet::new(), HashSet::new());
        let mut cells = self.cells.worksheet_cells_reader(name).map_err(damaged)?;
        while sheet.row_count() < most_rows
            && let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)?
        {
            let shows_time = || timed.binary_search(&cell.pos).is_ok();
            let (mut content, column) = (content(&cell.value, shows_time), cell.pos.1);
            if cell.formula.is_some() {
                let is_stale = stale.contains(&column);
                if cell.value == DataRef::Empty || is_stale && self.awaits_calculation {
                    content = UNCALCULATED;
                } else if is_zero(&cell.value) || content.0.is_empty() {
                    with_stand_ins.insert(column);
                    if content.0 == "0" && (is_stale || self.awaits_calculation) {
                        content = DOUBTFUL_ZERO;
                    }
                } else {
                    with_results.insert(column);
                }
            }
            sheet.push(cell.pos, &content)?;
        }
        // LibreOffice keeps the zeros and drops the request, but then no formula has a result.
        if !self.awaits_calculation && !with_results.is_empty() {
            with_stand_ins.clear();
        }
        Ok((sheet, &with_stand_ins - &with_results))
    }
}

impl Book for Xlsx<'_> {
    fn tabs(&mut self, score: Option<HeaderScore>) -> Result<Vec<Tab>, ReadError> {
        let sheets = self.cells.sheets_metadata().to_vec();
        tabs(sheets, score, |name| self.sheet(name, HEADER_ROWS, &HashSet::new(), &[])?.0.finish())
    }

    fn read(&mut self, name: &str) -> Result<Table, ReadError> {
        let Survey { hidden_rows, merged, timed } = self.survey(name)?;
        let (mut sheet, stale) = self.sheet(name, usize::MAX, &HashSet::new(), &timed)?;
        if !stale.is_empty() {
            sheet = self.sheet(name, usize::MAX, &stale, &timed)?.0;
        }
        hidden_rows.into_iter().for_each(|row| sheet.hide(row..row.saturating_add(1)));
        merged.into_iter().for_each(|(first, last_row)| sheet.merge(first, last_row));
        sheet.finish()
    }
}

/// For each style of cell in this part, whether it shows a time of day.
fn timed_styles(archive: &mut Archive, part: &str) -> Result<Vec<bool>, ReadError> {
    let (mut formats, mut styles, mut have_begun) = (HashMap::new(), Vec::new(), false);
    archive.elements(part, |element, tag| {
        let id = || attribute(tag, "numFmtId").and_then(|id| id.parse().ok()).unwrap_or(0);
        match element {
            "numFmt" => drop(
                formats.insert(id(), shows_time(id(), attribute(tag, "formatCode").as_deref())),
            ),
            "cellXfs" => have_begun = true,
            "xf" if have_begun => {
                styles.push(formats.get(&id()).copied().unwrap_or(shows_time(id(), None)))
            }
            _ => {}
        }
    })?;
    Ok(styles)
}

fn is_on(flag: Option<&str>) -> bool {
    matches!(flag, Some("1" | "true"))
}

/// Of a cell such as `AB12`.
fn position(name: &str) -> Option<Position> {
    let (letters, digits) = name.split_at(name.find(|c: char| !c.is_ascii_uppercase())?);
    let column = letters.bytes().try_fold(0_u32, |column, letter| {
        column.checked_mul(26)?.checked_add(u32::from(letter - b'A') + 1)
    })?;
    digits.parse::<u32>().ok()?.checked_sub(1).zip(column.checked_sub(1))
}

/// The part that lists the sheets.
pub(super) fn main_part(archive: &mut Archive) -> Result<String, ReadError> {
    let mut main = String::from("xl/workbook.xml");
    archive.elements("_rels/.rels", |_, tag| {
        if attribute(tag, "Type").is_some_and(|kind| kind.ends_with("/officeDocument")) {
            main = attribute(tag, "Target").unwrap_or_default().into();
        }
    })?;
    Ok(main)
}
