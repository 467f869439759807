//! What a caller gets from this crate alone. The many spellings of files and values are tested
//! through the job lists of `pwc-instance`.

use std::io::{Cursor, Write};
use std::time::Duration;

use pwc_table::{
    Body, Cell, Column, DecimalMark, Document, Fault, Header, Options, Ratio, ReadError, Remarks,
    Table, Unit,
};

fn score(row: &[Cell]) -> usize {
    row.iter().filter(|cell| cell.is_named("Value")).count()
}

fn table(bytes: &[u8]) -> Result<Table, ReadError> {
    let remarks = &mut Remarks::default();
    Document::open(bytes, Options::default(), remarks)?.into_table(&score, remarks)
}

/// The first column, with a comma as the decimal mark.
fn values<T: Copy>(
    file: &str,
    read: impl Fn(Cell) -> Result<T, Fault>,
) -> Result<Vec<T>, ReadError> {
    let (table, remarks) = (table(file.as_bytes())?, &mut Remarks::default());
    let header = Header::find(&table, &score).unwrap();
    let column = Column::new(header.cells()[0]);
    let mut body = Body::new(&header, column, remarks)?;
    body.settle_mark(&[column], Some(DecimalMark::Comma), None);
    body.values(column, None, remarks, read)
}

fn ratio(num: i128, den: i128) -> Ratio {
    Ratio::new(num, den).unwrap()
}

#[test]
fn a_typed_number_keeps_its_decimal_point() {
    let file = r#"[{"value": 1.250}, {"value": "1.250"}]"#;
    assert_eq!(values(file, |cell| cell.number()), Ok(vec![ratio(5, 4), ratio(1250, 1)]));
}

#[test]
fn signs_and_percentages_are_read_only_where_asked_for() {
    let (negative, percentage) = ("value;x\n-1,5", "value;x\n150 %");
    assert_eq!(values(negative, |cell| cell.signed_number()), Ok(vec![ratio(-3, 2)]));
    assert_eq!(values(percentage, |cell| cell.number_or_percentage()), Ok(vec![ratio(3, 2)]));
    for (file, cause) in [(negative, "`-1,5` is negative"), (percentage, "`150 %` is not a number")]
    {
        let error = values(file, |cell| cell.number()).unwrap_err();
        assert_eq!(error.to_string(), format!("row 2, column 1 (`value`): {cause}"));
    }
}

#[test]
fn moments_keep_their_kind_and_offset() {
    let file = "value\n08:30\n2027-03-04 08:30\n2027-03-04 08:30+01\n2027-03-04 08:30Z";
    let [clock, local, east, utc] = values(file, |cell| cell.moment(None)).unwrap()[..] else {
        panic!("there are four rows")
    };
    let hour = Unit::Hour.nanos();
    assert_eq!([clock, local, east].map(|other| utc.nanos_since(other)), [None, None, Some(hour)]);
    assert_eq!([clock, local, east, utc].map(|at| at.time_of_day()), [Duration::from_mins(510); 4]);
    for (moment, nanos, text) in [
        (clock, 24 * hour + 50_000_000, "32:30:00.05"),
        (clock, -9 * hour, "-00:30"),
        (local, -9 * hour, "2027-03-03T23:30:00"),
        (east, hour, "2027-03-04T09:30:00+01:00"),
    ] {
        assert_eq!(moment.plus_nanos(nanos).to_string(), text);
    }
    assert_eq!([clock, east].map(|at| at.plus_nanos(i128::MAX).is_past_calendar()), [false, true]);
}

#[test]
fn arithmetic_out_of_range_gives_nothing() {
    let (most, one) = (Ratio::whole(i64::MAX), Ratio::whole(1));
    assert_eq!([Ratio::new(1, 0), Ratio::new(1, -1), Ratio::new(i128::MIN, 1)], [None; 3]);
    assert_eq!(
        [most.times(2, 1), most.times(i128::MAX, 1), most.rounded_to(ratio(2, 1))],
        [None; 3]
    );
    assert_eq!([one.rounded_to(ratio(0, 1)), one.rounded_to(ratio(-1, 1))], [None; 2]);
}

#[test]
fn json_needs_a_key_to_find_a_list_in_an_object() {
    assert_eq!(table(br#"{"parts": []}"#).unwrap_err().to_string(), "expected a list of objects");
    assert!(table(b"[]").unwrap().is_empty_list());
}

#[test]
fn a_workbook_that_unpacks_to_too_much_is_refused() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let quick = zip::write::SimpleFileOptions::default().compression_level(Some(1));
    archive.start_file("xl/sharedStrings.xml", quick).unwrap();
    archive.write_all(&vec![0; 97 << 20]).unwrap();
    let error = table(&archive.finish().unwrap().into_inner()).unwrap_err();
    assert!(error.to_string().contains("unpacks to more"));
}
