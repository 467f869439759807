//! Writes a sheet in each format of workbook.

use std::io::{Cursor, Write};

use pwc_instance::job_list::{Moment, Unit, Value};
use rust_xlsxwriter::{Format, Workbook};

/// The number that spreadsheets give 1 January 1970.
const DAY_OF_1970: f64 = 25_569.0;

#[derive(Clone)]
pub(crate) enum Entry {
    Text(String),
    /// In days after the start of 1970, and whether the cell shows its time.
    Date(f64, bool),
    /// In xls, a formula that gives empty text.
    Blank,
}

fn cells(rows: &[Vec<Entry>]) -> impl Iterator<Item = (u16, u16, &Entry)> {
    (0..)
        .zip(rows)
        .flat_map(|(row, own)| (0..).zip(own).map(move |(column, cell)| (row, column, cell)))
}

pub(crate) fn xlsx(rows: &[Vec<Entry>]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    let formats = ["d mmm yyyy", "yyyy-mm-dd hh:mm"].map(|code| Format::new().set_num_format(code));
    for (row, column, cell) in cells(rows) {
        match *cell {
            Entry::Text(ref text) => sheet.write(row.into(), column, text),
            Entry::Date(days, timed) => sheet.write_with_format(
                row.into(),
                column,
                days + DAY_OF_1970,
                &formats[usize::from(timed)],
            ),
            Entry::Blank => continue,
        }
        .unwrap();
    }
    workbook.save_to_buffer().unwrap()
}

pub(crate) fn zipped(part: &str, content: &[u8]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(part, zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(content).unwrap();
    archive.finish().unwrap().into_inner()
}

/// As LibreOffice does, it stores a midnight as a day, whatever the cell shows.
pub(crate) fn ods(rows: &[Vec<Entry>]) -> Vec<u8> {
    let cell = |cell: &Entry| match *cell {
        Entry::Text(ref text) => {
            format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>")
        }
        Entry::Date(days, timed) => {
            let moment =
                Moment::local((days * 1440.0).round() as i128 * Unit::Minute.nanos()).to_string();
            let day = Value::Date(days as i32).to_string();
            let (value, shown) = (
                if days.fract() == 0.0 { &day } else { &moment },
                if timed { &moment } else { &day },
            );
            format!(
                "<table:table-cell office:date-value='{value}'><text:p>{shown}</text:p></table:table-cell>"
            )
        }
        Entry::Blank => "<table:table-cell/>".into(),
    };
    let row = |row: &Vec<Entry>| {
        format!("<table:table-row>{}</table:table-row>", String::from_iter(row.iter().map(cell)))
    };
    let content = format!(
        "<table:table table:name='S'>{}</table:table>",
        String::from_iter(rows.iter().map(row))
    );
    zipped("content.xml", content.as_bytes())
}

/// Excel and LibreOffice name the engine that has calculated the formulas.
pub(crate) fn xls(rows: &[Vec<Entry>], is_calculated: bool) -> Vec<u8> {
    let words = |words: &[u16]| Vec::from_iter(words.iter().flat_map(|word| word.to_le_bytes()));
    let record = |kind: u16, parts: &[&[u8]]| {
        [words(&[kind, parts.concat().len() as u16]), parts.concat()].concat()
    };
    let text = |text: &str| [&words(&[text.len() as u16])[..], &[0], text.as_bytes()].concat();
    let begin = |kind| record(0x809, &[&words(&[0x600, kind]), &[0; 12]]);
    let mut stream = [begin(5), record(0x41e, &[&words(&[164]), &text("dd.mm.yy hh:mm")])].concat();
    for format in [0, 14, 164] {
        stream.extend(record(0xe0, &[&words(&[0, format]), &[0; 16]]));
    }
    if is_calculated {
        stream.extend(record(0x1c1, &[&words(&[0x1c1, 0, 0, 1])]));
    }
    let sheet_at = stream.len() as u16 + 17;
    stream.extend(
        [record(0x85, &[&words(&[sheet_at, 0, 0]), b"\x01\0S"]), record(0x0a, &[]), begin(0x10)]
            .concat(),
    );
    for (row, column, cell) in cells(rows) {
        let at = |style| words(&[row, column, style]);
        stream.extend(match *cell {
            Entry::Text(ref own) => record(0x204, &[&at(0), &text(own)]),
            Entry::Date(days, timed) => {
                record(0x203, &[&at(1 + u16::from(timed)), &(days + DAY_OF_1970).to_le_bytes()])
            }
            Entry::Blank => {
                record(0x06, &[&at(0), &words(&[3, 0, 0, 0xffff, 0, 0, 0, 3]), b"\x17\0\0"])
            }
        });
    }
    stream.extend(record(0x0a, &[]));
    stream.resize(stream.len().max(4096), 0);
    let mut file =
        cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(&stream).unwrap();
    file.into_inner().into_inner()
}
