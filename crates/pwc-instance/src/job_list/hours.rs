//! Working hours and closed days, as the user writes them.

use std::fmt::{self, Display};
use std::ops::{Range, RangeInclusive};
use std::str::FromStr;

use pwc_table::{Cell, ReadError, Unit, Value, quoted};

pub(super) const HOURS_EXAMPLE: &str =
    r#"--hours "Mon-Fri 06:00-12:00,12:30-16:00; Sat 06:00-12:00""#;
pub(super) const CLOSED_EXAMPLE: &str = "--closed 2027-03-26..2027-03-29,2027-05-01";
pub(super) const DAY: i64 = 86_400;
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// The shifts of a week. Parses from `Mon-Fri 06:00-12:00,12:30-16:00; Sat 06:00-12:00`; days may
/// also be `Mon,Thu` or `daily`. A shift may pass midnight, and belongs to the day on which it starts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hours {
    text: String,
    /// From Monday on, in seconds after that day's midnight.
    pub(super) shifts: [Vec<Range<i64>>; 7],
}

/// Days on which no shift starts. Parses from `2027-03-26..2027-03-29,2027-05-01`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ClosedDays(
    /// Days after the start of 1970, rising, with an open day between each two runs.
    pub(super) Vec<RangeInclusive<i64>>,
);

impl Hours {
    pub(super) fn around_the_clock() -> Self {
        "daily 00:00-24:00".parse().expect("these are hours")
    }
}

impl FromStr for Hours {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let error =
            |cause: &str| ReadError::new(format!("{cause}; write them like {HOURS_EXAMPLE}"));
        let text = Vec::from_iter(text.split_whitespace()).join(" ");
        let tight = text.replace(['–', '—'], "-").replace(" -", "-").replace("- ", "-");
        let mut shifts: [Vec<_>; 7] = Default::default();
        for group in tight.split(';') {
            let (mut days, mut have_times) = (Vec::new(), false);
            for word in group.split([' ', ',']).filter(|word| !word.is_empty()) {
                let fault = |what: &str| error(&format!("{} {what}", quoted(word)));
                if word.starts_with(|c: char| c.is_ascii_digit()) {
                    let shift = shift(word).ok_or_else(|| {
                        fault("is not a shift between two different times of day")
                    })?;
                    if days.is_empty() {
                        return Err(fault("has no days in front"));
                    }
                    days.iter().for_each(|&day: &usize| shifts[day].push(shift.clone()));
                    have_times = true;
                } else {
                    if std::mem::take(&mut have_times) {
                        days.clear();
                    }
                    days.extend(
                        weekdays(word)
                            .ok_or_else(|| fault("is not a day of the week, or a run of them"))?,
                    );
                }
            }
            if !days.is_empty() && !have_times {
                return Err(error(&format!(
                    "the last days of {} have no hours",
                    quoted(group.trim())
                )));
            }
        }
        if shifts.iter().all(Vec::is_empty) {
            return Err(error("with these hours, work never starts"));
        }
        Ok(Self { text, shifts })
    }
}

fn weekdays(word: &str) -> Option<impl Iterator<Item = usize> + use<>> {
    let word = word.trim_end_matches(':').to_lowercase();
    let (first, last) = match word.as_str() {
        "daily" => ("mon", "sun"),
        word => word.split_once('-').unwrap_or((word, word)),
    };
    let day = |name: &str| WEEKDAYS.iter().position(|day| name.len() >= 2 && day.starts_with(name));
    let (first, last) = (day(first)?, day(last)?);
    Some((0..=(last + 7 - first) % 7).map(move |later| (first + later) % 7))
}

fn shift(word: &str) -> Option<Range<i64>> {
    let seconds = |text| {
        let time = Cell::of(text).moment(None).ok().filter(|time| !time.has_date())?;
        let (nanos, second) = (time.local_nanos(), Unit::Second.nanos());
        (nanos % second == 0 && nanos <= Unit::Day.nanos()).then_some((nanos / second) as i64)
    };
    let (start, end) = word.split_once('-')?;
    let (start, end) = (seconds(start)?, seconds(end)?);
    (start != end && start < DAY).then_some(start..if end < start { end + DAY } else { end })
}

impl Display for Hours {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

impl ClosedDays {
    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl FromStr for ClosedDays {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let day = |text: &str| {
            let cell = Cell::of(text.trim());
            let moment = cell.moment(None).ok().filter(|_| !cell.has_time_of_day())?;
            Some((moment.local_nanos() / Unit::Day.nanos()) as i64)
        };
        let mut runs = Vec::new();
        for part in text.split([',', ';', '\n']).map(str::trim).filter(|part| !part.is_empty()) {
            let (first, last) = part.split_once("..").unwrap_or((part, part));
            let cause = match day(first).zip(day(last)) {
                Some((first, last)) if first <= last => {
                    runs.push((first, last));
                    continue;
                }
                Some(_) => "ends before it starts",
                None => "is not a date, or two with `..` between",
            };
            return Err(ReadError::new(format!(
                "{} {cause}; write them like {CLOSED_EXAMPLE}",
                quoted(part)
            )));
        }
        let apart = union(runs.into_iter().map(|(first, last)| first..last + 1).collect());
        Ok(Self(apart.into_iter().map(|run| run.start..=run.end - 1).collect()))
    }
}

impl Display for ClosedDays {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, run) in self.0.iter().enumerate() {
            let [first, last] = [run.start(), run.end()].map(|&day| Value::Date(day as i32));
            write!(out, "{}{first}", if index == 0 { "" } else { "," })?;
            if run.start() < run.end() {
                write!(out, "..{last}")?;
            }
        }
        Ok(())
    }
}

/// The same numbers, in rising ranges that do not touch.
pub(super) fn union(mut ranges: Vec<Range<i64>>) -> Vec<Range<i64>> {
    ranges.retain(|range| !range.is_empty());
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    ranges
}
