//! xls workbooks: the cells, as the library gives them.

use std::collections::HashMap;
use std::io::{Cursor, Read};
use std::panic::catch_unwind;

use calamine::{Data, DataRef, Reader, XlsError, XlsOptions};

use super::book::{Book, Tab, damaged, tabs};
use super::sheet::{DOUBTFUL_ZERO, Sheet, UNCALCULATED, content, is_zero};
use super::xls_records::{Survey, names_its_calculator, survey};
use crate::header::HeaderScore;
use crate::message::{ReadError, too_many};
use crate::table::{HEADER_ROWS, MAX_CELLS, Table};

pub(super) struct Xls<'a> {
    cells: calamine::Xls<Cursor<&'a [u8]>>,
    surveys: HashMap<String, Survey>,
    /// Writers that calculate nothing store empty text for each formula. Others mean it.
    is_calculated: bool,
}

impl<'a> Xls<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, ReadError> {
        let stream = stream(bytes)?;
        let (surveys, is_calculated) = (survey(&stream)?, names_its_calculator(&stream));
        let mut options = XlsOptions::default();
        options.max_cells = MAX_CELLS;
        // The library trusts the lengths of some records. The survey checks those that are known.
        let opened = catch_unwind(|| calamine::Xls::new_with_options(Cursor::new(bytes), options));
        match opened.map_err(|_| damaged("its records make no sense"))? {
            Ok(cells) => {
                let names = cells.sheets_metadata().iter().map(|sheet| sheet.name.clone());
                Ok(Self { surveys: names.zip(surveys).collect(), cells, is_calculated })
            }
            Err(XlsError::CellLimitExceeded { .. }) => Err(too_many(MAX_CELLS, "cells")),
            Err(error) => Err(damaged(error)),
        }
    }

    fn sheet(&mut self, name: &str, most_rows: usize) -> Result<Sheet, ReadError> {
        let values = self.cells.worksheet_range(name).map_err(damaged)?;
        let formulas = self.cells.worksheet_formula(name).map_err(damaged)?;
        let (top, left) = values.start().unwrap_or_default();
        let cells = || {
            values.used_cells().map(|(row, column, value)| {
                let position = (top + row as u32, left + column as u32);
                let is_formula = formulas.get_value(position).is_some_and(|text| !text.is_empty());
                (position, borrowed(value), is_formula)
            })
        };
        // Nothing marks a formula that was never calculated, but then none has a result.
        let is_blank = |value: &DataRef| content(value, || false).0.is_empty();
        let is_stale = cells()
            .all(|(_, value, is_formula)| !is_formula || is_zero(&value) || is_blank(&value));
        let mut sheet = Sheet::new(name);
        let timed = self.surveys.get(name).map_or(&[][..], |survey| &survey.timed);
        for (position, value, is_formula) in cells() {
            let content = match content(&value, || timed.binary_search(&position).is_ok()) {
                (text, _) if is_stale && is_formula && text.is_empty() && !self.is_calculated => {
                    UNCALCULATED
                }
                (text, _) if is_stale && is_formula && text == "0" => DOUBTFUL_ZERO,
                content => content,
            };
            sheet.push(position, &content)?;
            if sheet.row_count() >= most_rows {
                break;
            }
        }
        Ok(sheet)
    }
}

impl Book for Xls<'_> {
    fn tabs(&mut self, score: Option<HeaderScore>) -> Result<Vec<Tab>, ReadError> {
        let sheets = self.cells.sheets_metadata().to_vec();
        tabs(sheets, score, |name| self.sheet(name, HEADER_ROWS)?.finish())
    }

    fn read(&mut self, name: &str) -> Result<Table, ReadError> {
        let mut sheet = self.sheet(name, usize::MAX)?;
        for area in self.cells.merge_cells_by_sheet_name(name).map_err(damaged)? {
            sheet.merge(area.start, area.end.0);
        }
        if let Some(survey) = self.surveys.get(name) {
            survey.hidden_rows.iter().for_each(|&row| sheet.hide(row..row + 1));
        }
        sheet.finish()
    }
}

fn borrowed(value: &Data) -> DataRef<'_> {
    match value {
        Data::Int(value) => DataRef::Int(*value),
        Data::Float(value) => DataRef::Float(*value),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => {
            DataRef::SharedString(text)
        }
        Data::Bool(value) => DataRef::Bool(*value),
        Data::DateTime(time) => DataRef::DateTime(*time),
        Data::Error(error) => DataRef::Error(error.clone()),
        Data::Empty => DataRef::Empty,
    }
}

/// The records of the workbook.
pub(super) fn stream(bytes: &[u8]) -> Result<Vec<u8>, ReadError> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    let part = file.open_stream("Workbook").or_else(|_| file.open_stream("Book"));
    let mut part = part.map_err(|_| damaged("it is protected, or holds no sheets"))?;
    let mut stream = Vec::new();
    part.by_ref().take(bytes.len() as u64).read_to_end(&mut stream).map_err(damaged)?;
    Ok(stream)
}
