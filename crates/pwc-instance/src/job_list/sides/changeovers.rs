//! The changeovers between families: one duration, rows of pairs, or a matrix.

use std::collections::BTreeMap;

use pwc_table::{Body, Cell, Column, Fault, Header, Ratio, ReadError, Remarks, Unit, quoted};

use super::matrix::Matrix;
use super::place::Place;
use super::side::{self, Side, bare_unit};
use crate::job_list::headers::roles::CHANGEOVERS;
use crate::job_list::headers::roles::changeover::*;
use crate::job_list::headers::row::Headings;
use crate::job_list::jobs::families::Families;
use crate::job_list::model::scale::round;
use crate::job_list::model::shop::ChangeoverValues;
use crate::job_list::names::{Names, Same};
use crate::job_list::options::ReadOptions;
use crate::job_list::options::changeovers::{ChangeoverTimes, Stated};
use crate::job_list::times::lengths::Times;

/// What a table may have for a pair that it does not list.
const DASHES: [char; 3] = ['-', '–', '—'];

pub(crate) enum Source<'a> {
    /// With what goes before a message about it.
    Usual(&'a str, &'a str),
    Table(Place<'a>),
}

/// What the durations are read with.
pub(crate) struct Reader<'a> {
    pub(crate) families: &'a Families,
    pub(crate) names: Names<'a>,
    pub(crate) times: &'a Times,
    pub(crate) step: Option<Ratio>,
    pub(crate) options: &'a ReadOptions,
}

/// From one family to another.
type Pair = (usize, usize);
type Listed = BTreeMap<Pair, Ratio>;

impl<'a> Source<'a> {
    pub(crate) fn given(times: &'a ChangeoverTimes) -> Self {
        match &times.0 {
            Stated::Usual(text) => Self::Usual("⟦changeovers⟧", text),
            Stated::Table(table) => Self::Table(Place::Given(table)),
        }
    }
}

impl<'a> From<Place<'a>> for Source<'a> {
    fn from(place: Place<'a>) -> Self {
        match place {
            Place::Key(text) if !text.starts_with(['[', '{']) => {
                Self::Usual("key `changeovers`", text)
            }
            _ => Self::Table(place),
        }
    }
}

impl Reader<'_> {
    pub(crate) fn read(
        &self,
        source: &Source,
        remarks: &mut Remarks,
    ) -> Result<ChangeoverValues, ReadError> {
        let place = match source {
            Source::Table(place) => place,
            Source::Usual(label, text) => {
                let usual = self.times.read(Cell::of(text), self.times.bare_release, Unit::Hour);
                let usual = usual.and_then(|time| {
                    self.step
                        .map_or(Some(time), |step| time.rounded_to(step))
                        .ok_or(Fault::OutOfRange)
                });
                let usual = usual.map_err(|fault| {
                    ReadError::new(format!("{label}: {} {}", quoted(text), fault.marked()))
                })?;
                return Ok(ChangeoverValues { usual, listed: Listed::new() });
            }
        };
        let score = |row: &[Cell]| self.score(row);
        let opened = place.open((CHANGEOVERS, &score), self.options, remarks)?;
        let listed = opened.label.on(remarks, |remarks| {
            let header =
                Header::find(&opened.table, &score).filter(|_| !opened.table.is_empty_list());
            let Some(header) = header else { return Ok(Listed::new()) };
            let headings = Headings::new(header.cells(), CHANGEOVERS, &self.options.columns);
            let listed =
                match headings.has(FROM) && headings.has(TO) || headings.asked(FROM).is_some() {
                    true => self.pairs(Side::under(header, ALL, self.options, remarks)?, remarks),
                    false => self.matrix(&header, remarks),
                }?;
            if listed.is_empty() && self.families.count_of_jobs > 1 {
                remarks.warn("no changeover in the table matches two of the jobs' families");
            }
            Ok(listed)
        })?;
        self.warn_of_unlisted(&listed, remarks);
        Ok(ChangeoverValues { usual: Ratio::whole(0), listed })
    }

    /// A matrix has no usual headers, so it is known by the families, or else by being more than a title.
    fn score(&self, row: &[Cell]) -> usize {
        let known = row.iter().filter(|cell| self.names.find(cell.text()).is_ok());
        let headings = Headings::new(row, CHANGEOVERS, &self.options.columns);
        match headings.score(&[FROM, TO]) {
            2 => 3 + usize::from(headings.has(DURATION)),
            _ => usize::from(row.len() > 1) + usize::from(known.take(2).count() == 2),
        }
    }

    fn pairs(&self, side: Side, remarks: &mut Remarks) -> Result<Listed, ReadError> {
        if let Some(machine) = side.column(MACHINE) {
            let name = quoted(machine.header);
            return Err(side.header.error(format!(
                "changeovers are the same on all machines; delete the column {name}"
            )));
        }
        let lack = "changeovers need the columns `from`, `to` and `duration`, or the families along both edges; these are";
        let [from, to, duration] = [FROM, TO, DURATION]
            .map(|role| side.column(role).ok_or_else(|| side.missing(role, lack)));
        let (from, to, duration) = (from?, to?, duration?);
        side.tell(None, remarks);
        let mut body = side::body(&side.header, [from, duration], "a family", remarks)?;
        body.settle_mark(&[duration], self.options.decimal, None);
        let mut names = body.values(from, None, remarks, |cell| Ok(cell.text()))?;
        names.extend(body.values(to, None, remarks, |cell| Ok(cell.text()))?);
        let families = self.names.find_all(&names, Same::InAnyCase);
        let pairs = Vec::from_iter(
            (0..body.row_count())
                .map(|row| families[row].ok().zip(families[body.row_count() + row].ok())),
        );
        let bare = bare_unit((&body, &[duration]), side.unit_of(duration), self.times, remarks);
        let is_diagonal =
            |row: usize| names[row].eq_ignore_ascii_case(names[body.row_count() + row]);
        let mut all = Listed::new();
        self.add((&body, duration, bare), (&pairs, &is_diagonal), &mut all, remarks).map(|()| all)
    }

    fn matrix(&self, header: &Header, remarks: &mut Remarks) -> Result<Listed, ReadError> {
        let Matrix { mut body, edge, columns, unit, rows_are_before } =
            Matrix::new(header, &self.names, remarks)?;
        body.settle_mark(&columns, self.options.decimal, None);
        let names = body.values(edge, None, remarks, |cell| Ok(cell.text()))?;
        let of_rows = self.names.find_all(&names, Same::InAnyCase);
        let of_columns = self
            .names
            .find_all(&Vec::from_iter(columns.iter().map(|it| it.header)), Same::InAnyCase);
        let (bare, mut all) =
            (bare_unit((&body, &columns), unit, self.times, remarks), Listed::new());
        for (&column, family) in
            columns.iter().zip(of_columns).filter_map(|(it, family)| Some((it, family.ok()?)))
        {
            let pair = |of_row: usize| {
                if rows_are_before == Some(false) { (family, of_row) } else { (of_row, family) }
            };
            let pairs = Vec::from_iter(of_rows.iter().map(|of_row| of_row.ok().map(pair)));
            let is_diagonal = |row: usize| of_rows[row] == Ok(family);
            self.add((&body, column, bare), (&pairs, &is_diagonal), &mut all, remarks)?;
        }
        let is_lopsided = all.iter().any(|(&(from, to), time)| all.get(&(to, from)) != Some(time));
        match rows_are_before {
            Some(false) => remarks.note("changeovers go from the family of a column to that of a row, as the corner says"),
            None if is_lopsided => remarks.warn(
                "changeovers are taken to go from the family of a row to that of a column; to say so, write `From \\ To` in \
                 the corner, and else `To \\ From`",
            ),
            _ => remarks.note("changeovers go from the family of a row to that of a column"),
        }
        Ok(all)
    }

    /// Adds the durations of a column, for the rows whose pairs are known. Any mark may stand where a row `is_diagonal`.
    fn add(
        &self,
        (body, column, bare): (&Body, Column, Option<Unit>),
        (pairs, is_diagonal): (&[Option<Pair>], &dyn Fn(usize) -> bool),
        all: &mut Listed,
        remarks: &mut Remarks,
    ) -> Result<(), ReadError> {
        let lead = column.unit_before_colon();
        let is_time = |row: usize| {
            let text = body.cell(row, column).map_or("", Cell::text);
            !(text.chars().all(|c| DASHES.contains(&c))
                || is_diagonal(row) && !text.contains(char::is_numeric))
        };
        let wanted = |row: usize| pairs[row].is_some() && is_time(row);
        let mut lengths = body
            .some_values(Some(column), wanted, remarks, |cell| self.times.read(cell, bare, lead))?;
        if let Some(step) = self.step {
            round(body, column, lengths.iter_mut().map(Option::as_mut), step, remarks)?;
        }
        for (row, (pair, length)) in pairs.iter().zip(lengths).enumerate() {
            if let Some((pair, length)) = pair.zip(length)
                && all.insert(pair, length).is_some_and(|earlier| earlier != length)
            {
                let cause = format!(
                    "the changeover {} has another duration already; keep one",
                    self.named(pair)
                );
                return Err(body.error(row, column, cause));
            }
        }
        Ok(())
    }

    fn warn_of_unlisted(&self, all: &Listed, remarks: &mut Remarks) {
        let (count, of_jobs) = (self.families.names.len(), self.families.count_of_jobs);
        let listed = all.keys().filter(|&&(from, to)| from != to && to < of_jobs).count();
        let mut pairs = (0..count).flat_map(|from| (0..of_jobs).map(move |to| (from, to)));
        if let Some(first) = pairs.find(|pair| pair.0 != pair.1 && !all.contains_key(pair)) {
            let more = match (count - 1) * of_jobs - listed - 1 {
                0 => String::new(),
                others => format!(", like {others} more,"),
            };
            remarks.warn(format!(
                "the changeover {}{more} is not listed, and takes no time",
                self.named(first)
            ));
        }
    }

    fn named(&self, (from, to): Pair) -> String {
        format!(
            "from {} to {}",
            quoted(&self.families.names[from]),
            quoted(&self.families.names[to])
        )
    }
}
