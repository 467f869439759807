//! Working hours, as the user writes them.

use std::array;
use std::fmt::{self, Display};
use std::ops::{Range, RangeInclusive};
use std::str::FromStr;

use pwc_model::spans::union;
use pwc_table::{ReadError, Remarks, quoted};

use super::days::run_of_days;
use super::shifts::{self, Shifts};

const EXAMPLE: &str = "⟦hours Mon-Fri 06:00-12:00,12:30-16:00; Sat 06:00-12:00⟧";
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// The shifts of a week, and of single dates. Parses from
/// `Mon-Fri 06:00-12:00,12:30-16:00; Sat 9am-1pm; 2027-12-24 06:00-12:00`; days may also be
/// `Mon,Thu` or `daily`.
///
/// A shift may pass midnight. It belongs to the day on which it starts, and so do those that follow
/// it in that night. A group of days that overlaps an earlier one replaces it on those days.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hours {
    text: String,
    /// From Monday on.
    week: [Shifts; 7],
    /// Runs of days after the start of 1970 that have other shifts than their weekdays, rising.
    dated: Vec<(RangeInclusive<i64>, Shifts)>,
    notes: Vec<String>,
    warnings: Vec<String>,
}

/// Some days, and their shifts.
#[derive(Default)]
struct Group {
    words: Vec<String>,
    weekdays: Vec<usize>,
    dates: Vec<RangeInclusive<i64>>,
    shifts: Shifts,
}

impl Hours {
    pub(crate) fn around_the_clock() -> Self {
        "daily 00:00-24:00".parse().expect("these are hours")
    }

    /// The times at which any of these has a shift.
    pub(crate) fn any_of(all: &[Self]) -> Self {
        let mut all = Vec::from_iter(all);
        all.sort_by_key(|hours| &hours.text);
        all.dedup();
        let week = array::from_fn(|day| {
            union(all.iter().flat_map(|hours| hours.week[day].clone()).collect())
        });
        let edges = edges_of(all.iter().flat_map(|hours| hours.dated_runs()));
        let is_dated = |day| all.iter().any(|hours| hours.dated(day).is_some());
        // Within a run of dates, the others still go by their weekdays.
        let days = edges.array_windows().filter(|[first, _]| is_dated(*first));
        let dated = days.flat_map(|&[first, end]| first..end).map(|day| {
            let shifts = all.iter().flat_map(|hours| hours.dated(day).unwrap_or(hours.usual(day)));
            (day..=day, union(shifts.cloned().collect()))
        });
        Self {
            text: Vec::from_iter(all.iter().map(|hours| &hours.text[..])).join(" or "),
            week,
            dated: dated.collect(),
            notes: all.iter().flat_map(|hours| hours.notes.clone()).collect(),
            warnings: all.iter().flat_map(|hours| hours.warnings.clone()).collect(),
        }
    }

    /// The shifts of a day's weekday. Day zero was a Thursday.
    pub(crate) fn usual(&self, day: i64) -> &[Range<i64>] {
        &self.week[(day + 3).rem_euclid(7) as usize]
    }

    /// The shifts of a day that is named by its date.
    pub(crate) fn dated(&self, day: i64) -> Option<&[Range<i64>]> {
        let next = self.dated.get(self.dated.partition_point(|(run, _)| *run.end() < day));
        next.filter(|(run, _)| run.contains(&day)).map(|(_, shifts)| &shifts[..])
    }

    pub(crate) fn dated_runs(&self) -> impl Iterator<Item = RangeInclusive<i64>> {
        self.dated.iter().map(|(run, _)| run.clone())
    }

    /// Adds how they were read.
    pub(crate) fn remark(&self, remarks: &mut Remarks) {
        self.notes.iter().for_each(|note| remarks.note(note));
        self.warnings.iter().for_each(|warning| remarks.warn(warning));
    }
}

impl FromStr for Hours {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let error = |cause| ReadError::new(format!("{cause}; write them like {EXAMPLE}"));
        let text = Vec::from_iter(text.split_whitespace()).join(" ");
        let (mut notes, mut warnings) = Default::default();
        let groups = groups(&text, &mut warnings).map_err(error)?;
        let week: [_; 7] = array::from_fn(|day| {
            combined(groups.iter().filter(|group| group.weekdays.contains(&day)), &mut notes)
        });
        if week.iter().all(Vec::is_empty) {
            return Err(error("these hours have no day of the week on which work starts".into()));
        }
        let edges = edges_of(groups.iter().flat_map(|group| group.dates.iter().cloned()));
        let dated = edges.array_windows().map(|&[first, end]| {
            let holds = |group: &&Group| group.dates.iter().any(|run| run.contains(&first));
            (first..=end - 1, combined(groups.iter().filter(holds), &mut notes))
        });
        let dated = dated.filter(|(_, shifts)| !shifts.is_empty()).collect();
        Ok(Self { text, week, dated, notes, warnings })
    }
}

impl Display for Hours {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

/// The days on which a run starts, or that follow one, rising.
fn edges_of(runs: impl Iterator<Item = RangeInclusive<i64>>) -> Vec<i64> {
    let mut edges = Vec::from_iter(runs.flat_map(|run| [*run.start(), run.end() + 1]));
    edges.sort_unstable();
    edges.dedup();
    edges
}

/// A group ends at a semicolon, and where days follow shifts.
fn groups(text: &str, warnings: &mut Vec<String>) -> Result<Vec<Group>, String> {
    let mut tight = text.replace(['–', '—'], "-").replace(" -", "-").replace("- ", "-");
    for half in ["am", "pm", "AM", "PM", "a.m.", "p.m."] {
        tight = tight.replace(&format!(" {half}"), half);
    }
    let mut groups = Vec::new();
    for part in tight.split(';') {
        let mut group = Group::default();
        for word in part.split([' ', ',']).filter(|word| !word.is_empty()) {
            let fault = |what: &str| format!("{} {what}", quoted(word));
            let days = word.trim_end_matches(':');
            let (weekdays, dates) = (weekdays(days), run_of_days(days));
            if weekdays.is_some() || dates.is_ok() {
                if !group.shifts.is_empty() {
                    groups.push(std::mem::take(&mut group));
                }
                group.weekdays.extend(weekdays.into_iter().flatten());
                group.dates.extend(dates);
            } else if !word.starts_with(|c: char| c.is_ascii_digit()) {
                return Err(fault("is not a day of the week, or a run of them"));
            } else {
                let warning = shifts::add(&mut group.shifts, word);
                warnings.extend(warning.ok_or_else(|| {
                    fault("is no date, and no shift that ends within the next day")
                })?);
                if group.words.is_empty() {
                    return Err(fault("has no days in front"));
                }
            }
            group.words.push(word.into());
        }
        if !group.words.is_empty() && group.shifts.is_empty() {
            return Err(format!("the last days of {} have no hours", quoted(part.trim())));
        }
        groups.push(group);
    }
    Ok(groups)
}

/// The shifts of a day that is in these groups.
fn combined<'a>(groups: impl Iterator<Item = &'a Group>, notes: &mut Vec<String>) -> Shifts {
    let mut kept: Vec<&Group> = Vec::new();
    for group in groups {
        for old in kept.extract_if(.., |old| shifts::overlap(&old.shifts, &group.shifts)) {
            let [new, old] = [group, old].map(|group| quoted(&group.words.join(" ")));
            let note = format!("in ⟦hours⟧, {new} replaces {old} on the days that they share");
            if !notes.contains(&note) {
                notes.push(note);
            }
        }
        kept.push(group);
    }
    kept.into_iter().flat_map(|group| group.shifts.clone()).collect()
}

fn weekdays(word: &str) -> Option<impl Iterator<Item = usize> + use<>> {
    let word = word.to_lowercase();
    let (first, last) = match word.as_str() {
        "daily" => ("mon", "sun"),
        word => word.split_once('-').unwrap_or((word, word)),
    };
    let day = |name: &str| WEEKDAYS.iter().position(|day| name.len() >= 2 && day.starts_with(name));
    let (first, last) = (day(first)?, day(last)?);
    Some((0..=(last + 7 - first) % 7).map(move |later| (first + later) % 7))
}
