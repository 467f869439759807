//! The records of an xls workbook, read before the library does: which rows are hidden, which cells
//! show a time of day, how much text it would have to hold, and whether a record is shorter than it would assume.

use std::collections::HashMap;
use std::iter;

use super::book::damaged;
use super::sheet::Position;
use super::times::shows_time;
use crate::message::{ReadError, too_many};
use crate::table::{MAX_CELLS, Table};

// The types of records, as [MS-XLS] numbers them.
const FORMULA: usize = 0x06;
const END: usize = 0x0a;
const CONTINUE: usize = 0x3c;
const SHEET: usize = 0x85;
const SHORT_NUMBERS: usize = 0xbd;
const STYLE: usize = 0xe0;
const MERGED_CELLS: usize = 0xe5;
const SHARED_STRINGS: usize = 0xfc;
const SHARED_STRING_CELL: usize = 0xfd;
const CALCULATOR: usize = 0x1c1;
const NUMBER: usize = 0x203;
const ROW: usize = 0x208;
const SHORT_NUMBER: usize = 0x27e;
const FORMAT: usize = 0x41e;
const BEGIN: usize = 0x809;

const SHORT_RECORD: &str = "a record is too short";

/// What the records say of a sheet.
#[derive(Default)]
pub(super) struct Survey {
    pub(super) hidden_rows: Vec<u32>,
    /// The cells that show a time of day, rising.
    pub(super) timed: Vec<Position>,
}

/// Whether the workbook was saved by a program that calculates formulas.
pub(super) fn names_its_calculator(stream: &[u8]) -> bool {
    records(stream).any(|(kind, _)| kind == CALCULATOR)
}

pub(super) fn sheet_names(stream: &[u8]) -> Vec<String> {
    let sheets = records(stream).filter(|&(kind, _)| kind == SHEET);
    sheets.map(|(_, data)| text(stream, data, [7, 8])).collect()
}

/// Of each sheet. It refuses a workbook whose cells repeat too much shared text.
pub(super) fn survey(stream: &[u8]) -> Result<Vec<Survey>, ReadError> {
    let styles = timed_styles(stream);
    let lengths = string_lengths(stream).ok_or_else(|| damaged(SHORT_RECORD))?;
    let (mut sheets, mut count, mut text) = (Vec::new(), 0, 0);
    for (_, data) in records(stream).filter(|&(kind, _)| kind == SHEET) {
        let mut sheet = Survey::default();
        for (kind, data) in records(stream.get(number(data, 0, 4)..).unwrap_or_default()) {
            // Each cell of a row of short numbers has its style and four bytes.
            let cells = match kind {
                FORMULA | NUMBER | SHORT_NUMBER => 1,
                SHORT_NUMBERS => data.len().saturating_sub(6) / 6,
                _ => 0,
            };
            let timed =
                (0..cells).filter(|cell| styles.get(number(data, 4 + 6 * cell, 2)) == Some(&true));
            sheet.timed.extend(
                timed.map(|cell| (number(data, 0, 2) as u32, (number(data, 2, 2) + cell) as u32)),
            );
            match kind {
                MERGED_CELLS if data.len() < 2 + 8 * number(data, 0, 2) => {
                    return Err(damaged(SHORT_RECORD));
                }
                ROW if number(data, 12, 1) & 0x20 != 0 => {
                    sheet.hidden_rows.push(number(data, 0, 2) as u32)
                }
                SHARED_STRING_CELL => text += lengths.get(number(data, 6, 4)).unwrap_or(&0xffff),
                _ => text += data.len(),
            }
            count += 1;
            if count > MAX_CELLS || text > Table::MAX_BYTES {
                return Err(too_many(Table::MAX_BYTES >> 20, "MiB of text"));
            }
        }
        sheet.timed.sort_unstable();
        sheets.push(sheet);
    }
    Ok(sheets)
}

/// For each style of cell, whether it shows a time of day.
fn timed_styles(stream: &[u8]) -> Vec<bool> {
    let format = |(_, data): (usize, &[u8])| (number(data, 0, 2), text(stream, data, [3, 5]));
    let codes: HashMap<_, _> =
        records(stream).filter(|&(kind, _)| kind == FORMAT).map(format).collect();
    let ids =
        records(stream).filter(|&(kind, _)| kind == STYLE).map(|(_, data)| number(data, 2, 2));
    ids.map(|id| shows_time(id, codes.get(&id).map(String::as_str))).collect()
}

/// The text with which a record ends. It starts at the first of two places before 1997. Since then it starts at the
/// second, after a byte that says how wide its letters are.
fn text(stream: &[u8], data: &[u8], [old, new]: [usize; 2]) -> String {
    let is_before_1997 = number(stream, 4, 2) < 0x600;
    let (first, width) =
        if is_before_1997 { (old, 1) } else { (new, 1 + (number(data, new - 1, 1) & 1)) };
    let letters = data.get(first..).unwrap_or_default().chunks(width);
    letters.filter_map(|letter| char::from_u32(number(letter, 0, width) as u32)).collect()
}

/// The types and data of the records, to the end of the workbook's or sheet's part that they begin.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut depth = 0;
    iter::from_fn(move || {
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

/// The lengths of the shared strings, or None if their records are cut short.
fn string_lengths(stream: &[u8]) -> Option<Vec<usize>> {
    let (mut records, mut lengths) = (records(stream).peekable(), Vec::new());
    while let Some((_, data)) = records.find(|&(kind, _)| kind == SHARED_STRINGS) {
        let more = iter::from_fn(|| Some(records.next_if(|&(kind, _)| kind == CONTINUE)?.1));
        lengths = Strings { piece: data.get(8..)?, more }.lengths()?;
    }
    Some(lengths)
}

/// Strings that run on from one record into the next, though never within their first fields.
struct Strings<'a, I> {
    piece: &'a [u8],
    more: I,
}

impl<'a, I: Iterator<Item = &'a [u8]>> Strings<'a, I> {
    fn lengths(mut self) -> Option<Vec<usize>> {
        let mut lengths = Vec::new();
        while !self.piece.is_empty() || self.next_record().is_some() {
            lengths.push(if self.piece.is_empty() { 0 } else { self.take_string()? });
        }
        Some(lengths)
    }

    fn take_string(&mut self) -> Option<usize> {
        let (length, mut flags) = (self.take_number(2)?, self.take_number(1)?);
        let runs = self.take_number(if flags & 8 == 0 { 0 } else { 2 })?;
        let phonetics = self.take_number(if flags & 4 == 0 { 0 } else { 4 })?;
        let mut characters = length;
        while !self.skip(&mut characters, 1 + (flags & 1)) {
            // Each record says anew whether its characters take two bytes.
            self.next_record()?;
            flags = self.take_number(1)?;
        }
        let mut formatting = phonetics.checked_add(4 * runs)?;
        while !self.skip(&mut formatting, 1) {
            self.next_record()?;
        }
        Some(length)
    }

    fn take_number(&mut self, bytes: usize) -> Option<usize> {
        Some(number(self.piece.split_off(..bytes)?, 0, bytes))
    }

    /// Counts down the items that this record holds, and says whether that was all.
    fn skip(&mut self, items: &mut usize, width: usize) -> bool {
        let here = (self.piece.len() / width).min(*items);
        self.piece = &self.piece[here * width..];
        *items -= here;
        *items == 0
    }

    fn next_record(&mut self) -> Option<()> {
        self.more.next().map(|piece| self.piece = piece)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lengths(records: &[&[u8]]) -> Option<Vec<usize>> {
        Strings { piece: records[0], more: records[1..].iter().copied() }.lengths()
    }

    #[test]
    fn a_string_may_run_on_in_wider_characters_and_in_its_formatting() {
        let records: [&[u8]; 3] = [b"\x03\0\x08\x01\0a", b"\x01b\0c\0..", b"..\x01\0\0d"];
        assert_eq!(lengths(&records), Some(vec![3, 1]));
    }

    #[test]
    fn first_fields_that_are_cut_short_are_refused() {
        assert_eq!(lengths(&[b"\0\0\x08\0", b"\0"]), None);
        assert_eq!(lengths(&[b"\0\0\x04\0\0", b"\0\0"]), None);
        assert_eq!(lengths(&[b"\x02\0\0a", b"", b"\0b"]), None);
    }
}
