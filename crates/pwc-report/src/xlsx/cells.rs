//! Values as cells of their own type, in columns that are wide enough.

use console::measure_text_width;
use pwc_instance::job_list::{Moment, Unit, Units, Value, Zone};
use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, Worksheet, XlsxError};

use crate::columns::Entry;

/// The number that spreadsheets give 1 January 1970.
const DAY_OF_1970: f64 = 25_569.0;
/// The years 1910 to 9990. Earlier numbers are read as lengths of time.
const DATES: std::ops::Range<f64> = 3654.0..2_955_000.0;
/// The decimal places that a time needs in order to be read back.
const KEPT_PLACES: i32 = 6;
/// In a cell, in UTF-16, where an emoji is two.
pub(super) const MOST_LETTERS: usize = 32_767;
const WIDEST: usize = 50;
/// In each header, for the button of the filter.
const BUTTON_WIDTH: usize = 3;

#[derive(Clone, Copy)]
enum Style {
    Text,
    Number,
    Date,
    DateAndMinute,
    DateAndSecond,
    Hours,
    HoursAndSecond,
}

/// For each style, its number format and width.
const STYLES: [(&str, usize); 7] = [
    ("@", 0),
    ("General", 0),
    ("ddd yyyy-mm-dd", 15),
    ("ddd yyyy-mm-dd hh:mm", 21),
    ("ddd yyyy-mm-dd hh:mm:ss", 24),
    ("[hh]:mm", 9),
    ("[hh]:mm:ss", 12),
];

/// What a page has in place of the date and the minute, so that its type can stay large.
const SHORT_DATE: (&str, usize) = ("ddd d mmm hh:mm", 17);

pub(super) struct Cells<'a> {
    sheet: &'a mut Worksheet,
    /// For each style, plain and late.
    formats: [[Format; 2]; STYLES.len()],
    widths: Vec<usize>,
    /// The width of each style.
    style_widths: [usize; STYLES.len()],
    /// The plan's clock: its zone, or else its one offset.
    zone: Option<&'a Zone>,
    offset: Option<i32>,
}

impl<'a> Cells<'a> {
    pub(super) fn new(
        sheet: &'a mut Worksheet,
        headers: &[String],
        units: &'a Units,
    ) -> Result<Self, XlsxError> {
        Self::styled(sheet, (headers, BUTTON_WIDTH), units, STYLES)
    }

    /// The same without room for filters, and with short dates.
    pub(super) fn for_print(
        sheet: &'a mut Worksheet,
        headers: &[String],
        units: &'a Units,
    ) -> Result<Self, XlsxError> {
        let mut styles = STYLES;
        styles[Style::DateAndMinute as usize] = SHORT_DATE;
        Self::styled(sheet, (headers, 1), units, styles)
    }

    fn styled(
        sheet: &'a mut Worksheet,
        (headers, margin): (&[String], usize),
        units: &'a Units,
        styles: [(&str, usize); STYLES.len()],
    ) -> Result<Self, XlsxError> {
        let heading = Format::new()
            .set_bold()
            .set_align(FormatAlign::Center)
            .set_background_color(Color::RGB(0xe1e6eb))
            .set_border_bottom(FormatBorder::Thin);
        sheet.write_row_with_format(0, 0, headers, &heading)?;
        let formats = styles.map(|(form, _)| {
            let side = if form == "@" { FormatAlign::Left } else { FormatAlign::Center };
            let plain = Format::new().set_num_format(form).set_align(side);
            [
                plain.clone(),
                plain
                    .set_font_color(Color::RGB(0x9c0006))
                    .set_background_color(Color::RGB(0xffdcdc)),
            ]
        });
        let widths = headers.iter().map(|header| measure_text_width(header) + margin).collect();
        Ok(Self {
            sheet,
            formats,
            widths,
            style_widths: styles.map(|(_, width)| width),
            zone: units.zone(),
            offset: units.moment(0).on_clock().and_then(Moment::offset),
        })
    }

    /// What a spreadsheet's number cannot hold exactly is written as text.
    pub(super) fn put_entry(
        &mut self,
        (row, place): (u32, usize),
        entry: Entry,
        (units, is_late): (&Units, bool),
    ) -> Result<(), XlsxError> {
        let mut put = |value: Value| self.put(row, place, value, is_late);
        match entry {
            Entry::Empty => Ok(()),
            Entry::Name(name) => put(Value::Text(name)),
            Entry::Count(count) => put(Value::Integer(count as i64)),
            Entry::Day(day) => put(day),
            Entry::Point(point) if let Some(moment) = point.on_clock() => {
                put(Value::Moment(moment))
            }
            number => put(number_or_text(&number.shown(units).to_string())),
        }
    }

    pub(super) fn put(
        &mut self,
        row: u32,
        column: usize,
        value: Value,
        is_late: bool,
    ) -> Result<(), XlsxError> {
        let format = |style| &self.formats[style as usize][usize::from(is_late)];
        let width = match self.as_number(value) {
            Some((number, style)) => {
                self.sheet.write_number_with_format(row, column as u16, number, format(style))?;
                self.style_widths[style as usize].max(number.abs().log10() as usize + 2)
            }
            None => {
                let text = value.to_string();
                self.sheet.write_string_with_format(
                    row,
                    column as u16,
                    &text,
                    format(Style::Text),
                )?;
                measure_text_width(&text) + 1
            }
        };
        self.widths.resize(self.widths.len().max(column + 1), 0);
        self.widths[column] = self.widths[column].max(width);
        Ok(())
    }

    /// Sets the widths, and returns the last column.
    pub(super) fn finish(self) -> Result<u16, XlsxError> {
        for (column, &width) in (0..).zip(&self.widths) {
            self.sheet.set_column_width(column, width.min(WIDEST) as f64)?;
        }
        Ok((self.widths.len() as u16).saturating_sub(1))
    }

    /// A spreadsheet's dates have no UTC offset, so only what the plan's clock shows, and shows once,
    /// can be a date.
    fn is_on_the_clock(&self, moment: Moment) -> bool {
        self.zone.map_or(moment.offset() == self.offset, |zone| {
            moment.offset().is_none()
                || zone.place(moment).offset() == moment.offset() && !zone.is_unclear(moment)
        })
    }

    fn as_number(&self, value: Value) -> Option<(f64, Style)> {
        let days = |nanos: i128, [in_minutes, finer]: [Style; 2]| {
            let style = if nanos % Unit::Minute.nanos() == 0 { in_minutes } else { finer };
            (nanos % Unit::Millisecond.nanos() == 0)
                .then_some((nanos as f64 / Unit::Day.nanos() as f64, style))
        };
        let length =
            |nanos| days(nanos, [Style::Hours, Style::HoursAndSecond]).filter(|_| nanos >= 0);
        let date = |(days, style): (f64, _)| {
            Some((days + DAY_OF_1970, style)).filter(|date| DATES.contains(&date.0))
        };
        match value {
            Value::Integer(number) if number.unsigned_abs() < 10_u64.pow(f64::DIGITS) => {
                Some((number as f64, Style::Number))
            }
            Value::Float(number) if number.is_finite() => Some((number, Style::Number)),
            Value::Date(day) => date((day.into(), Style::Date)),
            Value::Duration(nanos) => length(nanos),
            Value::Moment(moment) if !moment.has_date() => length(moment.local_nanos()),
            Value::Moment(moment) if self.is_on_the_clock(moment) => {
                days(moment.local_nanos(), [Style::DateAndMinute, Style::DateAndSecond])
                    .and_then(date)
            }
            _ => None,
        }
    }
}

/// A decimal as a number, unless its whole part is too long for one.
pub(super) fn number_or_text(text: &str) -> Value<'_> {
    let number = text.parse().ok().filter(|number: &f64| {
        let room = f64::DIGITS as i32 - if text.contains('.') { KEPT_PLACES } else { 0 };
        number.abs() < 10_f64.powi(room)
    });
    number.map_or(Value::Text(text), Value::Float)
}
