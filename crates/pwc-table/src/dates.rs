//! Clock times, dates and date-times as people write them.

use jiff::civil::Date;

use crate::message::Fault;
use crate::moment::Moment;
use crate::unit::Unit;
use crate::{duration, number};

/// The order of day and month in dates that end with the year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// `03/04/2027` is 3 April.
    DayFirst,
    /// `03/04/2027` is 4 March.
    MonthFirst,
}

const DAY_OR_MONTH: Fault = Fault::Other(
    "could have the day or the month first; \
    say which with ⟦date-order dmy⟧ or ⟦date-order mdy⟧, or write dates like 2027-01-04",
);
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

pub(crate) fn parse(text: &str, order: Option<DateOrder>) -> Result<Moment, Fault> {
    let text = number::narrow(text).to_ascii_lowercase();
    let (date, time) = split(&text);
    let (time, offset) = without_offset(time).ok_or(Fault::NotAMoment)?;
    let nanos = if time.is_empty() { 0 } else { time_of_day(time).ok_or(Fault::NotAMoment)? };
    if date.is_empty() {
        return (offset.is_none() && !time.is_empty())
            .then_some(Moment::clock(nanos))
            .ok_or(Fault::NotAMoment);
    }
    let day = calendar_day(date, order)?;
    if nanos > Unit::Day.nanos() {
        return Err(Fault::Other("has an hour past 24"));
    }
    Ok(Moment::on(day, nanos, offset))
}

/// The order that a date shows by itself, as `25/03/2027` does.
pub(crate) fn own_order(text: &str) -> Option<DateOrder> {
    // Most long columns are plain numbers.
    text.bytes().find(|byte| matches!(byte, b'/' | b'-'))?;
    let is_weekday =
        |word: &str| among(&WEEKDAYS, &word.trim_end_matches('.').to_ascii_lowercase()).is_some();
    let mut words =
        split(text).0.split([' ', ',']).filter(|word| !word.is_empty() && !is_weekday(word));
    let mut parts = words.next()?.split(['/', '-']).map(|part| part.parse::<u8>().ok());
    let (first, second) = (parts.next()??, parts.next()??);
    // `27-01-04` may well start with its year.
    let year_is_last = text.contains('/') || parts.next()?.is_none();
    match (first, second) {
        (13..=31, ..=12) if year_is_last => Some(DateOrder::DayFirst),
        (..=12, 13..=31) => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

/// The date and the time, either of which may be empty.
fn split(text: &str) -> (&str, &str) {
    let Some(colon) = text.find(':') else { return (text, "") };
    let (date, time) =
        text.split_at(text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let date = date.strip_suffix(['t', 'T']).unwrap_or(date);
    (date.trim_end_matches(|c: char| c == ',' || c.is_whitespace()), time)
}

pub(crate) fn without_offset(time: &str) -> Option<(&str, Option<i32>)> {
    let before_zone =
        |time| ["z", "utc", "gmt"].iter().find_map(|zone| str::strip_suffix(time, zone));
    let Some(sign) = time.find(['+', '-']) else {
        return Some(before_zone(time).map_or((time, None), |time| (time.trim_end(), Some(0))));
    };
    let digits = time[sign + 1..].replace(':', "");
    let value = i32::from(digits.parse::<u16>().ok()?);
    let (hours, minutes) = if digits.len() <= 2 { (value, 0) } else { (value / 100, value % 100) };
    let east = (hours * 60 + minutes) * if time[sign..].starts_with('-') { -60 } else { 60 };
    let time = before_zone(&time[..sign]).unwrap_or(&time[..sign]);
    (hours <= 18 && minutes < 60).then_some((time.trim_end(), Some(east)))
}

/// Nanoseconds after midnight.
fn time_of_day(time: &str) -> Option<i128> {
    let (digits, half) = time.split_at(time.find(char::is_alphabetic).unwrap_or(time.len()));
    let (value, unit) = duration::clock(digits.trim_end(), Unit::Hour)?;
    let nanos = i128::from(value.numerator()) * unit.nanos() / i128::from(value.denominator());
    let hour = Unit::Hour.nanos();
    let on_the_dial = (hour..13 * hour).contains(&nanos).then_some(nanos % (12 * hour));
    match half {
        "" | "h" | "uhr" => Some(nanos),
        "am" | "a.m." => on_the_dial,
        "pm" | "p.m." => on_the_dial.map(|nanos| nanos + 12 * hour),
        _ => None,
    }
}

/// The name that a word in lower case is, or begins.
fn among(names: &[&str], word: &str) -> Option<usize> {
    names.iter().position(|name| word.len() >= 3 && name.starts_with(word))
}

fn calendar_day(text: &str, order: Option<DateOrder>) -> Result<Date, Fault> {
    let mut words = text
        .split(|c: char| c.is_whitespace() || "-/.,年月日".contains(c))
        .filter(|word| !word.is_empty() && among(&WEEKDAYS, word).is_none());
    let (year, month, day) = match [words.next(), words.next(), words.next(), words.next()] {
        [Some(all), None, ..] if all.len() == 8 && all.is_ascii() => {
            (&all[..4], &all[4..6], &all[6..])
        }
        [Some(a), Some(b), Some(c), None] => {
            if among(&MONTHS, a).is_some() {
                (c, a, b)
            } else if a.len() == 4 && a.parse::<u16>().is_ok() {
                (a, b, c)
            } else if among(&MONTHS, b).is_some() {
                (c, b, a)
            } else if [a, b, c].iter().any(|word| word.parse::<u16>().is_err()) {
                return Err(Fault::NotAMoment);
            } else {
                // Where dates have dots, the day comes first.
                let evident = text.contains('.') || c.len() == 4 && a.parse::<u16>() == b.parse();
                match order.or(evident.then_some(DateOrder::DayFirst)).ok_or(DAY_OR_MONTH)? {
                    DateOrder::DayFirst => (c, b, a),
                    DateOrder::MonthFirst => (c, a, b),
                }
            }
        }
        _ => return Err(Fault::NotAMoment),
    };
    let year = match (year.len(), year.parse::<i16>()) {
        (4, Ok(year)) => year,
        (2, Ok(year)) => year + if year < 70 { 2000 } else { 1900 },
        _ => return Err(Fault::NotAMoment),
    };
    let month = among(&MONTHS, month).map(|index| index as i8 + 1).or(month.parse().ok());
    let day = ["st", "nd", "rd", "th"].iter().find_map(|end| day.strip_suffix(end)).unwrap_or(day);
    let (month, day) = month.zip(day.parse().ok()).ok_or(Fault::NotAMoment)?;
    Date::new(year, month, day).or(Err(Fault::Other("is not a day of the calendar")))
}
