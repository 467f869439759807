//! xls workbooks. The library gives the cells; the records say which rows are hidden, and how much
//! text the library would have to hold.

use std::io::{Cursor, Read};
use std::panic::catch_unwind;

use calamine::{Data, DataRef, Reader, XlsError, XlsOptions};

use super::book::{Book, Tab, damaged, tabs};
use super::sheet::{DOUBTFUL_ZERO, Sheet, UNCALCULATED, content, is_zero};
use crate::header::HeaderScore;
use crate::message::{ReadError, too_many};
use crate::table::{HEADER_ROWS, MAX_CELLS, Table};

// The types of records, as [MS-XLS] numbers them.
const END: usize = 0x0a;
const CONTINUE: usize = 0x3c;
const SHEET: usize = 0x85;
const MERGED_CELLS: usize = 0xe5;
const SHARED_STRINGS: usize = 0xfc;
const SHARED_STRING_CELL: usize = 0xfd;
const ROW: usize = 0x208;
const BEGIN: usize = 0x809;

const SHORT_RECORD: &str = "a record is too short";

pub(super) struct Xls<'a> {
    cells: calamine::Xls<Cursor<&'a [u8]>>,
    /// For each sheet, its hidden rows.
    hidden: Vec<Vec<u32>>,
}

impl<'a> Xls<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, ReadError> {
        let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
        let part = file.open_stream("Workbook").or_else(|_| file.open_stream("Book"));
        let mut part = part.map_err(|_| damaged("it is protected, or holds no sheets"))?;
        let mut stream = Vec::new();
        part.by_ref().take(bytes.len() as u64).read_to_end(&mut stream).map_err(damaged)?;
        let hidden = survey(&stream)?;
        let mut options = XlsOptions::default();
        options.max_cells = MAX_CELLS;
        // The library trusts the lengths of some records.
        let opened = catch_unwind(|| calamine::Xls::new_with_options(Cursor::new(bytes), options));
        match opened.map_err(|_| damaged(SHORT_RECORD))? {
            Ok(cells) => Ok(Self { cells, hidden }),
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
        let is_blank = |value: &DataRef| content(value).0.is_empty();
        let is_stale = cells()
            .all(|(_, value, is_formula)| !is_formula || is_zero(&value) || is_blank(&value));
        let mut sheet = Sheet::new(name);
        for (position, value, is_formula) in cells() {
            let content = match content(&value) {
                (text, _) if is_stale && is_formula && text.is_empty() => UNCALCULATED,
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
        let mut sheets = self.cells.sheets_metadata().iter().zip(&self.hidden);
        if let Some((_, hidden)) = sheets.find(|(sheet, _)| sheet.name == name) {
            hidden.iter().for_each(|&row| sheet.hide(row..row + 1));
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

/// Each sheet's hidden rows. It refuses a workbook whose cells repeat too much shared text.
fn survey(stream: &[u8]) -> Result<Vec<Vec<u32>>, ReadError> {
    let mut from_strings = records(stream).skip_while(|&(kind, _)| kind != SHARED_STRINGS);
    let first = from_strings.next().and_then(|(_, data)| data.get(8..)).unwrap_or_default();
    let more = from_strings.take_while(|&(kind, _)| kind == CONTINUE).map(|(_, data)| data);
    let lengths = Vec::from_iter(StringLengths { piece: first, more });
    let (mut sheets, mut count, mut text) = (Vec::new(), 0, 0);
    for (_, data) in records(stream).filter(|&(kind, _)| kind == SHEET) {
        let mut hidden = Vec::new();
        for (kind, data) in records(stream.get(number(data, 0, 4)..).unwrap_or_default()) {
            match kind {
                MERGED_CELLS if data.len() < 2 + 8 * number(data, 0, 2) => {
                    return Err(damaged(SHORT_RECORD));
                }
                ROW if number(data, 12, 1) & 0x20 != 0 => hidden.push(number(data, 0, 2) as u32),
                SHARED_STRING_CELL => text += lengths.get(number(data, 6, 4)).unwrap_or(&0xffff),
                _ => text += data.len(),
            }
            count += 1;
            if count > MAX_CELLS || text > Table::MAX_BYTES {
                return Err(too_many(Table::MAX_BYTES >> 20, "MiB of text"));
            }
        }
        sheets.push(hidden);
    }
    Ok(sheets)
}

/// The types and data of the records, to the end of the workbook's or sheet's part that they begin.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut depth = 0;
    std::iter::from_fn(move || {
        let (kind, length) = (number(stream, 0, 2), number(stream, 2, 2));
        let data;
        (data, stream) = stream.get(4..)?.split_at_checked(length)?;
        depth += i64::from(kind == BEGIN) - i64::from(kind == END);
        (kind != END || depth > 0).then_some((kind, data))
    })
}

/// The little-endian number in so many bytes; zero past the data's end.
fn number(data: &[u8], start: usize, bytes: usize) -> usize {
    let digits = data.get(start..start + bytes).unwrap_or_default();
    digits.iter().rfold(0, |number, &byte| number << 8 | usize::from(byte))
}

/// The lengths of the shared strings, which run on from one record into the next.
struct StringLengths<'a, I> {
    piece: &'a [u8],
    more: I,
}

impl<'a, I: Iterator<Item = &'a [u8]>> Iterator for StringLengths<'a, I> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let (length, mut flags) = (self.take_number(2)?, self.take_number(1)?);
        let runs = self.take_number(if flags & 8 == 0 { 0 } else { 2 })?;
        let phonetics = self.take_number(if flags & 4 == 0 { 0 } else { 4 })?;
        for _ in 0..length {
            // Each record says anew whether its characters take two bytes.
            if self.piece.is_empty() {
                flags = self.take_number(1)?;
            }
            self.take_number(1 + (flags & 1))?;
        }
        (0..4 * runs + phonetics).try_for_each(|_| self.take_number(1).map(drop))?;
        Some(length)
    }
}

impl<'a, I: Iterator<Item = &'a [u8]>> StringLengths<'a, I> {
    fn take_number(&mut self, bytes: usize) -> Option<usize> {
        (0..bytes).try_fold(0, |number, place| {
            while self.piece.is_empty() {
                self.piece = self.more.next()?;
            }
            Some(number | usize::from(*self.piece.split_off_first()?) << (8 * place))
        })
    }
}
