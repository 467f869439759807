//! The changeovers between families: one duration, rows of pairs, or a matrix.

mod doubts;
mod matrix;
pub(crate) mod source;

use pwc_table::{Body, Cell, Column, Fault, Header, Ratio, ReadError, Remarks, Unit, quoted};

use self::doubts::Listing;
use self::matrix::Matrix;
use self::source::{Source, is_of_pairs, score_as_pairs};
use super::side::{self, Side, bare_unit};
use crate::Pair;
use crate::job_list::headers::roles::CHANGEOVERS;
use crate::job_list::headers::roles::changeover::*;
use crate::job_list::jobs::families::Families;
use crate::job_list::model::scale::round;
use crate::job_list::model::shop::{ChangeoverValues, PairTimes};
use crate::job_list::names::{Names, Same, machine_of};
use crate::job_list::options::ReadOptions;
use crate::job_list::times::lengths::Times;
use crate::job_list::words::{folded, is_among};

/// What a table may have for a pair that it does not list.
const DASHES: [char; 3] = ['-', '–', '—'];
/// What it may have for one that is forbidden, without spaces. The marks count only off the diagonal.
const NEVER: &str = "never forbidden notallowed prohibited impossible verboten";
const CROSSES: &str = "x × ✗ ✕";
const STAR: &str = "*";

/// What the durations are read with.
pub(crate) struct Reader<'a> {
    pub(crate) families: &'a Families,
    /// Their names, if they have any, and their number.
    pub(crate) machines: (Option<&'a Names<'a>>, usize),
    pub(crate) times: &'a Times,
    pub(crate) step: Option<Ratio>,
    pub(crate) options: &'a ReadOptions,
}

/// What a row, or a cell of a matrix, is about.
#[derive(Clone, Copy)]
struct Subject {
    /// The place among the families' parts.
    part: usize,
    pair: Pair,
}

impl Reader<'_> {
    pub(crate) fn read(
        &self,
        source: &Source,
        remarks: &mut Remarks,
    ) -> Result<ChangeoverValues, ReadError> {
        let (names, combine, late) =
            (self.families.parts[0].index(), self.options.combine, &mut None);
        // A matrix has no usual headers, so it is known by the families.
        let score = |row: &[Cell]| match score_as_pairs(row, self.options) {
            score @ ..3 => {
                score
                    + usize::from(
                        row.iter().filter(|cell| names.find(cell.text()).is_ok()).nth(1).is_some(),
                    )
            }
            score => score,
        };
        let opened = match source {
            Source::Usual(label, text) => {
                let usual = self.usual(text).map_err(|fault| {
                    ReadError::new(format!("{label}: {} {}", quoted(text), fault.marked()))
                })?;
                return Ok(ChangeoverValues { usual, attributes: Vec::new(), combine });
            }
            Source::Table(place) => {
                late.insert(place.open((CHANGEOVERS, &score), self.options, remarks)?)
            }
            Source::Pairs(opened, said) => {
                said.all.iter().for_each(|remark| remarks.add(remark.clone()));
                &**opened
            }
        };
        let mut all = vec![PairTimes::new(); self.families.parts.len()];
        opened.label.on(remarks, |remarks| {
            let Some(header) =
                Header::find(&opened.table, &score).filter(|_| !opened.table.is_empty_list())
            else {
                return Ok(());
            };
            match is_of_pairs(&header, self.options) {
                true => {
                    self.pairs(Side::under(header, ALL, self.options, remarks)?, &mut all, remarks)
                }
                false => self.matrix(&header, &mut all, remarks),
            }?;
            if all.iter().all(PairTimes::is_empty) && self.families.count_of_jobs > 1 {
                remarks.warn("no changeover in the table matches two of the jobs' families");
            }
            Ok(())
        })?;
        (0..all.len()).for_each(|part| self.listing(&all, part).warn(remarks));
        let attributes = self.families.parts.iter().map(|part| part.of_families.clone()).zip(all);
        Ok(ChangeoverValues {
            usual: Ratio::whole(0),
            attributes: attributes.filter(|it| !it.0.is_empty()).collect(),
            combine,
        })
    }

    fn usual(&self, text: &str) -> Result<Ratio, Fault> {
        let time = self.times.read(Cell::of(text), self.times.bare_release, Unit::Hour)?;
        self.step.map_or(Some(time), |step| time.rounded_to(step)).ok_or(Fault::OutOfRange)
    }

    fn pairs(
        &self,
        side: Side,
        all: &mut [PairTimes],
        remarks: &mut Remarks,
    ) -> Result<(), ReadError> {
        let lack = "changeovers need the columns `from`, `to` and `duration`, or the families along both edges; these are";
        let [from, to, duration] = [FROM, TO, DURATION]
            .map(|role| side.column(role).ok_or_else(|| side.missing(role, lack)));
        let (from, to, duration) = (from?, to?, duration?);
        side.tell(None, remarks);
        let mut body = side::body(&side.header, [from, duration], "a family", remarks)?;
        body.settle_mark(&[duration], self.options.decimal, None);
        let [befores, afters] =
            [from, to].map(|column| body.values(column, None, remarks, |cell| Ok(cell.text())));
        let (befores, afters, mut subjects) = (befores?, afters?, vec![None; body.row_count()]);
        let attribute = |row| {
            side.column(ATTRIBUTE)
                .and_then(|column| body.cell(row, column))
                .map(|cell| folded(cell.text()))
        };
        for (part, values) in self.families.parts.iter().enumerate() {
            let name = values.attribute.as_deref().map(folded);
            let rows = Vec::from_iter((0..body.row_count()).filter(|&row| attribute(row) == name));
            let names = Vec::from_iter(
                [&befores, &afters].into_iter().flat_map(|side| rows.iter().map(|&row| side[row])),
            );
            let found = find_values(&values.index(), &names);
            for (&row, (&from, &to)) in rows.iter().zip(found.iter().zip(&found[rows.len()..])) {
                subjects[row] =
                    from.zip(to).map(|(from, to)| Subject { part, pair: Pair::new(from, to) });
            }
        }
        if let Some(column) = side.column(MACHINE) {
            self.place_on_machines((&body, column), &mut subjects, remarks);
        }
        let bare = bare_unit((&body, &[duration]), side.unit_of(duration), self.times, remarks);
        self.add((&body, duration, bare), (&subjects, NEVER), all, remarks)
    }

    fn place_on_machines(
        &self,
        (body, column): (&Body, Column),
        subjects: &mut [Option<Subject>],
        remarks: &mut Remarks,
    ) {
        let mut unknown = Vec::new();
        for cell in body.cells(column) {
            let subject = &mut subjects[cell.row()];
            match machine_of(cell, self.machines) {
                Some(machine) => subject.iter_mut().for_each(|it| it.pair = it.pair.on(machine)),
                None if is_among(&folded(cell.text()), "* all any") => {}
                None => unknown.extend(subject.take().map(|_| cell)),
            }
        }
        if let Some(first) = unknown.first() {
            let remedy = if self.machines.0.is_some() {
                ""
            } else {
                "; name the machines, as in ⟦machines Lathe,Mill⟧"
            };
            let what = format!(
                "there is no machine {}, so its changeovers are not used{remedy}",
                quoted(first.text())
            );
            body.warn_in(
                column,
                &Vec::from_iter(unknown.iter().map(|cell| cell.row())),
                what,
                remarks,
            );
        }
    }

    fn matrix(
        &self,
        header: &Header,
        all: &mut [PairTimes],
        remarks: &mut Remarks,
    ) -> Result<(), ReadError> {
        let names = self.families.parts[0].index();
        let Matrix { mut body, edge, columns, unit, rows_are_before } =
            Matrix::new(header, &names, remarks)?;
        body.settle_mark(&columns, self.options.decimal, None);
        let of_rows =
            find_values(&names, &body.values(edge, None, remarks, |cell| Ok(cell.text()))?);
        let of_columns = find_values(&names, &Vec::from_iter(columns.iter().map(|it| it.header)));
        let bare = bare_unit((&body, &columns), unit, self.times, remarks);
        for (&column, family) in
            columns.iter().zip(of_columns).filter_map(|(it, family)| Some((it, family?)))
        {
            let pair = |of_row| {
                if rows_are_before == Some(false) {
                    Pair::new(family, of_row)
                } else {
                    Pair::new(of_row, family)
                }
            };
            let subjects = Vec::from_iter(
                of_rows.iter().map(|&of_row| Some(Subject { part: 0, pair: pair(of_row?) })),
            );
            self.add((&body, column, bare), (&subjects, ""), all, remarks)?;
        }
        let is_lopsided = all[0]
            .iter()
            .any(|(pair, time)| all[0].get(&Pair::new(pair.to, pair.from)) != Some(time));
        match rows_are_before {
            Some(false) => remarks.note("changeovers go from the family of a column to that of a row, as the corner says"),
            None if is_lopsided => remarks.warn(
                "changeovers are taken to go from the family of a row to that of a column; to say so, write `From \\ To` in \
                 the corner, and else `To \\ From`",
            ),
            _ => remarks.note("changeovers go from the family of a row to that of a column"),
        }
        Ok(())
    }

    /// Adds the durations of a column, for the rows whose subjects are known. From a family to itself, any mark
    /// may stand for no time, but for the words that forbid it there.
    fn add(
        &self,
        (body, column, bare): (&Body, Column, Option<Unit>),
        (subjects, never_itself): (&[Option<Subject>], &str),
        all: &mut [PairTimes],
        remarks: &mut Remarks,
    ) -> Result<(), ReadError> {
        let text = |row: usize| body.cell(row, column).map_or("", Cell::text);
        let is_diagonal = |row: usize| {
            subjects[row].is_some_and(|it| it.pair.from.is_some() && it.pair.from == it.pair.to)
        };
        let is_mark = |row: usize| !text(row).contains(char::is_numeric);
        let is_forbidden = |row: usize| {
            let says = |words| is_among(&text(row).to_lowercase().replace(' ', ""), words);
            is_mark(row)
                && !text(row).is_empty()
                && if is_diagonal(row) { says(never_itself) } else { says(NEVER) || says(CROSSES) }
        };
        let is_time = |row: usize| {
            !(text(row).chars().all(|c| DASHES.contains(&c))
                || is_mark(row) && is_diagonal(row)
                || is_forbidden(row))
        };
        let (wanted, lead) =
            (|row: usize| subjects[row].is_some() && is_time(row), column.unit_before_colon());
        let mut lengths = body
            .some_values(Some(column), wanted, remarks, |cell| self.times.read(cell, bare, lead))?;
        if let Some(step) = self.step {
            round(body, column, lengths.iter_mut().map(Option::as_mut), step, remarks)?;
        }
        for (row, (subject, length)) in subjects.iter().zip(lengths).enumerate() {
            if let Some(Subject { part, pair }) =
                subject.filter(|_| length.is_some() || is_forbidden(row))
                && all[part].insert(pair, length).is_some_and(|earlier| earlier != length)
            {
                let named = self.listing(all, part).named(pair);
                return Err(body.error(
                    row,
                    column,
                    format!("the changeover {named} has another duration already; keep one"),
                ));
            }
        }
        Ok(())
    }

    fn listing<'b>(&'b self, all: &'b [PairTimes], part: usize) -> Listing<'b> {
        Listing { part: &self.families.parts[part], times: &all[part], machines: self.machines }
    }
}

/// For each name: its value, `Some(None)` for a star, or `None` if no job or machine has it.
fn find_values(values: &Names, names: &[&str]) -> Vec<Option<Option<usize>>> {
    let found = values.find_all(names, Same::InAnyCase).into_iter().zip(names);
    found.map(|(value, &name)| value.ok().map(Some).or((name == STAR).then_some(None))).collect()
}
