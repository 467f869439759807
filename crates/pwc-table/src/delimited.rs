//! CSV and TSV.

use std::borrow::Cow;

use csv::{ReaderBuilder, StringRecord};

use crate::cell::Kind;
use crate::header::{HeaderScore, best_score};
use crate::message::{ReadError, too_many};
use crate::table::{HEADER_ROWS, MAX_COLUMNS, Source, Table};

const DELIMITERS: [u8; 4] = *b"|\t;,";
const LONGEST_LINE: usize = 1 << 20;

/// Reads with the delimiter that a `sep=` line names, or else the one that gives the best header.
pub(crate) fn read(text: &str, score: HeaderScore) -> Result<Table, ReadError> {
    if text.split('\n').any(|line| line.len() > LONGEST_LINE) {
        return Err(too_many(LONGEST_LINE, "bytes in one line"));
    }
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    match first.trim_start_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter, ..] if delimiter.is_ascii() => {
            split(rest, *delimiter, 2, usize::MAX)
        }
        _ => split(text, best_delimiter(text, score).0, 1, usize::MAX),
    }
}

/// The delimiter that gives the best header, and the score of that.
pub(crate) fn best_delimiter(text: &str, score: HeaderScore) -> (u8, usize) {
    let start = &text[..text.floor_char_boundary(LONGEST_LINE)];
    let rated = DELIMITERS.map(|delimiter| {
        let rating = split(start, delimiter, 1, HEADER_ROWS).map_or((0, 0), |table| {
            (best_score(&table, score), table.rows.iter().filter(|row| row.width > 1).count())
        });
        (delimiter, rating)
    });
    let best = rated.into_iter().max_by_key(|&(_, rating)| rating);
    best.map_or((b',', 0), |(delimiter, (score, _))| (delimiter, score))
}

fn split(text: &str, delimiter: u8, first_row: u32, most_rows: usize) -> Result<Table, ReadError> {
    let text = &*without_space_before_quotes(text, delimiter);
    let mut reader = ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut table = Table::new(Source::Delimited(delimiter));
    let mut record = StringRecord::new();
    let (mut number, mut start) = (first_row, 0);
    while table.rows.len() < most_rows
        && reader.read_record(&mut record).map_err(|error| ReadError::new(error.to_string()))?
    {
        let end = reader.position().byte() as usize;
        let raw = text.get(start..end).unwrap_or_default();
        let line = raw.trim_start_matches(['\r', '\n']);
        // The reader skips empty lines, which a spreadsheet counts as rows.
        let skipped = raw[..raw.len() - line.len()].matches('\n').count() as u32;
        number += skipped - u32::from(skipped > 0 && text[..start].ends_with('\r'));
        if record.len() > MAX_COLUMNS + 1 {
            return Err(too_many(MAX_COLUMNS, "columns"));
        }
        for (column, field) in record.iter().enumerate() {
            if most_rows == usize::MAX && field.contains('\n') && !is_closed(field, line, delimiter)
            {
                return Err(ReadError::new(format!(
                    "row {number}, column {}: a quotation mark opens and never closes; remove or close it",
                    column + 1
                )));
            }
            table.push(column, unwrapped(field), Kind::Text)?;
        }
        table.end_row(number, record.len())?;
        (number, start) = (number + 1, end);
    }
    Ok(table)
}

/// A stray quotation mark would swallow the rows after it without a word.
fn is_closed(field: &str, line: &str, delimiter: u8) -> bool {
    let written = format!("\"{}\"", field.trim_end_matches(' ').replace('"', "\"\""));
    let padded = format!("\"{}\"", field.replace('"', "\"\""));
    line.split_once(&written).or_else(|| line.split_once(&padded)).is_some_and(|(_, after)| {
        after.bytes().next().is_none_or(|next| next == delimiter || next.is_ascii_whitespace())
    })
}

/// In `a, "b, c"` the quotation marks are meant as they are in `a,"b, c"`.
fn without_space_before_quotes(text: &str, delimiter: u8) -> Cow<'_, str> {
    if !text.contains(" \"") {
        return text.into();
    }
    let ends_field = |c: char| c == char::from(delimiter) || c == '\n';
    let (mut kept, mut rest) = (String::with_capacity(text.len()), text);
    while !rest.is_empty() {
        let bare = rest.trim_start_matches(|c| c == ' ' && !ends_field(c));
        let is_whole = |&length: &usize| {
            let after = bare[length..].trim_start_matches([' ', '\r']);
            bare.len() == rest.len() || after.is_empty() || after.starts_with(ends_field)
        };
        let quoted = quoted_length(bare).filter(is_whole);
        let (field, from) = quoted.map_or((rest, 0), |length| (bare, length));
        let end = field[from..].find(ends_field).map_or(field.len(), |at| from + at + 1);
        kept.push_str(&field[..end]);
        rest = &field[end..];
    }
    kept.into()
}

/// The length of the quoted value with which the text starts.
fn quoted_length(text: &str) -> Option<usize> {
    let mut rest = text.strip_prefix('"')?;
    loop {
        let after = rest.split_once('"')?.1;
        let Some(more) = after.strip_prefix('"') else { return Some(text.len() - after.len()) };
        rest = more;
    }
}

/// Takes off the `="0042"` that keeps an id text in Excel.
fn unwrapped(field: &str) -> &str {
    let inner =
        field.strip_prefix('=').and_then(|rest| rest.trim().strip_prefix('"')?.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).unwrap_or(field)
}
