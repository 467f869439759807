//! The changeovers between families: one duration, rows of pairs, or a matrix.

use std::collections::BTreeMap;

use pwc_table::{
    Body, Cell, Column, DecimalMark, Fault, Header, Ratio, ReadError, Remarks, Severity, Unit,
    listed, quoted,
};

use super::place::{CHANGEOVERS, Place, labelled, warn_of_unused};
use crate::job_list::jobs::families::Families;
use crate::job_list::model::scale::round;
use crate::job_list::model::shop::ChangeoverValues;
use crate::job_list::options::changeovers::{ChangeoverTimes, Stated};
use crate::job_list::times::lengths::Times;
use crate::job_list::words::first_named;

/// As [`first_named`] takes them.
const HEADERS: [&str; 4] = [
    "from fromfamily fromproduct previous before",
    "to tofamily toproduct next after",
    "duration changeover changeovertime setup setuptime time seconds minutes mins min hours hrs",
    "machine resource workcenter workcentre",
];
/// What a matrix may have for a pair that it does not list.
const BLANKS: [&str; 5] = ["-", "–", "—", "x", "X"];

#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    /// With what goes before a message about it.
    Usual(&'a str, &'a str),
    Table(Place<'a>),
}

/// What the durations are read with.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pub(crate) families: &'a Families,
    pub(crate) times: &'a Times,
    pub(crate) step: Option<Ratio>,
    pub(crate) decimal: Option<DecimalMark>,
}

type Listed = BTreeMap<(usize, usize), Ratio>;

impl<'a> Source<'a> {
    /// `encoding` is the job list's.
    pub(crate) fn given(times: &'a ChangeoverTimes, encoding: Option<&'a str>) -> Self {
        match &times.0 {
            Stated::Usual(text) => Self::Usual("⟦changeovers⟧", text),
            Stated::Table(table) => Self::Table(Place::Given(table, encoding)),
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
        self,
        source: Source,
        remarks: &mut Remarks,
    ) -> Result<ChangeoverValues, ReadError> {
        let place = match source {
            Source::Table(place) => place,
            Source::Usual(label, text) => {
                let usual = self.times.read(Cell::of(text), self.times.bare_release, Unit::Hour);
                let usual = usual.and_then(|own| {
                    self.step
                        .map_or(Some(own), |step| own.rounded_to(step))
                        .ok_or(Fault::OutOfRange)
                });
                let usual = usual.map_err(|fault| {
                    ReadError::new(format!("{label}: {} {}", quoted(text), fault.marked()))
                })?;
                return Ok(ChangeoverValues { usual, listed: Listed::new() });
            }
        };
        let score = |row: &[Cell]| self.score(row);
        let found = place.open(CHANGEOVERS, &score)?;
        let listed = labelled(&found.label, remarks, |remarks| {
            let header =
                Header::find(&found.table, &score).filter(|_| !found.table.is_empty_list());
            header.map_or(Ok(Listed::new()), |header| match first_named(header.cells(), HEADERS) {
                [Some(_), Some(_), _, Some(machine)] => Err(header.error(format!(
                    "changeovers are the same on all machines; delete the column {}",
                    quoted(machine.text())
                ))),
                [Some(from), Some(to), Some(duration), _] => {
                    self.pairs(&header, [from, to, duration], remarks)
                }
                [_, Some(_), ..] => Err(no_table(&header)),
                _ => self.matrix(&header, remarks),
            })
        })?;
        self.warn_of_unlisted(&listed, remarks);
        Ok(ChangeoverValues { usual: Ratio::whole(0), listed })
    }

    /// A matrix has no usual headers, so it is known by the families, or else by being more than a title.
    fn score(self, row: &[Cell]) -> usize {
        let known = row.iter().filter(|cell| self.families.find(cell.text()).is_some());
        match first_named(row, HEADERS) {
            [Some(_), Some(_), duration, _] => 3 + usize::from(duration.is_some()),
            _ => usize::from(row.len() > 1) + usize::from(known.take(2).count() == 2),
        }
    }

    fn pairs(
        self,
        header: &Header,
        cells: [Cell; 3],
        remarks: &mut Remarks,
    ) -> Result<Listed, ReadError> {
        let roles = Vec::from_iter(["from", "to", "duration"].into_iter().zip(cells));
        warn_of_unused(header, &roles, (CHANGEOVERS, "`from`, `to` and `duration`"), remarks);
        let [from, to, duration] = cells.map(Column::new);
        let mut body = Body::new(header, duration, remarks)?;
        body.settle_mark(&[duration], self.decimal, None);
        let lengths = self.lengths(&body, duration, remarks)?;
        let [befores, afters] = [from, to]
            .map(|own| body.values(own, None, remarks, |cell| Ok(self.families.find(cell.text()))));
        let mut all = Listed::new();
        for (row, (before, after)) in befores?.into_iter().zip(afters?).enumerate() {
            if let Some((pair, length)) = before.zip(after).zip(lengths[row])
                && all.insert(pair, length).is_some_and(|earlier| earlier != length)
            {
                return Err(body.error(row, duration, self.twice(pair)));
            }
        }
        Ok(all)
    }

    fn matrix(self, header: &Header, remarks: &mut Remarks) -> Result<Listed, ReadError> {
        let mut columns = Vec::from_iter(header.cells().iter().map(|&cell| Column::new(cell)));
        let mut own = Remarks::default();
        let mut body =
            Body::new(header, *columns.last().ok_or_else(|| no_table(header))?, &mut own)?;
        own.all
            .into_iter()
            .filter(|it| it.severity > Severity::Note)
            .for_each(|it| remarks.add(it));
        // The corner may be empty.
        let mut edge = Column::new(Cell::of("from"));
        edge.index = columns[0].index.saturating_sub(1);
        if columns[0].index == 0 || body.cells(edge).next().is_none() {
            edge = columns.remove(0);
        }
        if columns.is_empty() {
            return Err(no_table(header));
        }
        body.settle_mark(&columns, self.decimal, None);
        let befores =
            body.values(edge, None, remarks, |cell| Ok(self.families.find(cell.text())))?;
        let mut all = Listed::new();
        for mut column in columns {
            let Some(after) = self.families.find(column.header) else { continue };
            // A family's name is no unit, whatever its words.
            column.unit = edge.unit;
            for (row, length) in self.lengths(&body, column, remarks)?.into_iter().enumerate() {
                if let Some((before, length)) = befores[row].zip(length)
                    && all.insert((before, after), length).is_some_and(|earlier| earlier != length)
                {
                    return Err(body.error(row, column, self.twice((before, after))));
                }
            }
        }
        remarks.note("changeovers go from the family of a row to that of a column");
        Ok(all)
    }

    fn lengths(
        self,
        body: &Body,
        column: Column,
        remarks: &mut Remarks,
    ) -> Result<Vec<Option<Ratio>>, ReadError> {
        let (bare, lead) = (column.unit.or(self.times.bare_release), column.unit_before_colon());
        let mut lengths = vec![None; body.row_count()];
        body.each(column, remarks, |cell| {
            let length =
                (!BLANKS.contains(&cell.text())).then(|| self.times.read(cell, bare, lead));
            length.transpose().map(|own| lengths[cell.row()] = own)
        })?;
        if let Some(step) = self.step {
            round(body, column, lengths.iter_mut().map(Option::as_mut), step, remarks)?;
        }
        Ok(lengths)
    }

    fn warn_of_unlisted(self, all: &Listed, remarks: &mut Remarks) {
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

    fn twice(self, pair: (usize, usize)) -> String {
        format!("the changeover {} has another duration already; keep one", self.named(pair))
    }

    fn named(self, (from, to): (usize, usize)) -> String {
        format!(
            "from {} to {}",
            quoted(&self.families.names[from]),
            quoted(&self.families.names[to])
        )
    }
}

fn no_table(header: &Header) -> ReadError {
    let all = listed(header.cells().iter().map(|cell| cell.text()));
    header.error(format!("changeovers need the columns `from`, `to` and `duration`, or the families along both edges; these are {all}"))
}
