//! xlsx workbooks.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use crate::header::{HeaderScore, best_score};
use crate::message::{ReadError, Remarks, listed, quoted};
use crate::table::{HEADER_ROWS, Source, Table};

const MAX_UNPACKED_BYTES: u64 = 320 << 20;
/// Sheets are read as a stream; the other parts are held in memory, at several times their size.
const MAX_HELD_BYTES: u64 = 96 << 20;
/// A time cell below this many days is a length of time or a clock time, not a date in 1900-1908.
const FIRST_DATE: f64 = 3000.0;
const OLE_MARK: &[u8] = b"\xd0\xcf\x11\xe0";

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(OLE_MARK)
}

/// Reads the sheet asked for, or else the one visible sheet that has a header.
pub(crate) fn read(
    bytes: &[u8],
    sheet: Option<&str>,
    score: HeaderScore,
    remarks: &mut Remarks,
) -> Result<Table, ReadError> {
    if bytes.starts_with(OLE_MARK) {
        let remedy = "save it as xlsx or CSV, without a password";
        return Err(ReadError(format!("this is an old xls or a protected workbook; {remedy}")));
    }
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let names = || sheets.iter().map(|sheet| &sheet.name);
    let name = if let Some(asked) = sheet {
        names().find(|name| name.trim().to_lowercase() == asked.trim().to_lowercase()).ok_or_else(
            || {
                ReadError(format!(
                    "there is no sheet {}; the sheets are {}",
                    quoted(asked),
                    listed(names())
                ))
            },
        )?
    } else {
        let mut lists = Vec::new();
        for sheet in sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible) {
            let top = read_sheet(&mut workbook, &sheet.name, HEADER_ROWS)?;
            lists.push((best_score(&top, score), &sheet.name));
        }
        let first = lists.first().ok_or_else(|| damaged("it has no visible sheet"))?.1;
        // One known word, as on a cover sheet, does not rival a whole header.
        let enough = lists.iter().map(|list| list.0).max().unwrap_or(0).clamp(1, 2);
        lists.retain(|list| list.0 >= enough);
        if lists.len() > 1 {
            let names = listed(lists.iter().map(|list| list.1));
            return Err(ReadError(format!(
                "the sheets {names} each hold a list; choose one with --sheet"
            )));
        }
        lists.first().map_or(first, |list| list.1)
    };
    if sheets.len() > 1 {
        let others = listed(names().filter(|other| *other != name));
        remarks.notes.push(format!("read the sheet {}, and not {others}", quoted(name)));
    }
    read_sheet(&mut workbook, name, usize::MAX)
}

/// Unpacks to nowhere and counts, since the sizes that an archive states can be false.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), ReadError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut total, mut held) = (0, 0);
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        let is_held =
            ["sharedstrings", "styles", "workbook", ".rels"].iter().any(|kind| name.contains(kind));
        let size = match part.size() {
            stated if stated > MAX_UNPACKED_BYTES => MAX_UNPACKED_BYTES + 1,
            _ => io::copy(&mut part.by_ref().take(MAX_UNPACKED_BYTES + 1), &mut io::sink())
                .map_err(damaged)?,
        };
        total += size;
        held += if is_held { size } else { 0 };
        if total > MAX_UNPACKED_BYTES || held > MAX_HELD_BYTES {
            return Err(ReadError(format!(
                "the workbook unpacks to more than the limit of {} MiB, or {} MiB of shared text \
                 and styles; save the sheet as CSV",
                MAX_UNPACKED_BYTES >> 20,
                MAX_HELD_BYTES >> 20
            )));
        }
    }
    Ok(())
}

fn read_sheet(workbook: &mut Workbook, name: &str, most_rows: usize) -> Result<Table, ReadError> {
    let mut table = Table::new(Source::Sheet(name.to_owned()));
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut open_row = 0_u32;
    while table.rows.len() < most_rows
        && let Some(cell) = cells.next_cell().map_err(damaged)?
    {
        let (row, column) = cell.get_position();
        if row != open_row {
            table.end_row(open_row.saturating_add(1), 0)?;
            open_row = row;
        }
        let mut push = |text: &str, typed| table.push(column as usize, text, typed);
        match cell.get_value() {
            DataRef::Int(value) => push(&value.to_string(), true),
            DataRef::Float(value) => push(&value.to_string(), true),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                push(text, false)
            }
            DataRef::SharedString(text) => push(text, false),
            DataRef::Bool(value) => push(if *value { "TRUE" } else { "FALSE" }, false),
            DataRef::DateTime(time) => push(&time_text(time), false),
            DataRef::Error(error) => push(&error.to_string(), false),
            DataRef::Empty => Ok(()),
        }?;
    }
    table.end_row(open_row.saturating_add(1), 0)?;
    Ok(table)
}

/// A time cell as it would be typed, to the millisecond, which is all that Excel keeps.
fn time_text(time: &ExcelDateTime) -> String {
    let days = time.as_f64();
    let millis = (days * 86_400_000.0).round() as u64;
    let clock = |millis: u64| {
        let (minutes, seconds) = (millis / 60_000, millis / 1000 % 60);
        let fraction = if millis.is_multiple_of(1000) {
            String::new()
        } else {
            format!(".{:03}", millis % 1000)
        };
        format!("{:02}:{:02}:{seconds:02}{fraction}", minutes / 60, minutes % 60)
    };
    if !(0.0..2_957_000.0).contains(&days) {
        "#TIME!".to_owned()
    } else if time.is_duration() || days < FIRST_DATE {
        clock(millis)
    } else {
        // The library knows the workbook's epoch. Just short of midnight it gives the day before.
        let (year, month, day, hour, ..) = time.to_ymd_hms_milli();
        let in_day = millis % 86_400_000;
        let in_day = if in_day == 0 && hour >= 23 { 86_400_000 } else { in_day };
        let date = format!("{year:04}-{month:02}-{day:02}");
        if in_day == 0 { date } else { format!("{date} {}", clock(in_day)) }
    }
}

fn damaged(cause: impl Display) -> ReadError {
    ReadError(format!(
        "this is not a readable xlsx workbook ({cause}); save it again as xlsx or CSV"
    ))
}
