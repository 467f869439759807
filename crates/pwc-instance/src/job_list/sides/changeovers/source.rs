//! Where the changeovers are stated, and what they go by. That has to be known before the jobs' columns are chosen.

use pwc_table::{Cell, Header, Remarks};

use crate::job_list::headers::families::Parts;
use crate::job_list::headers::roles::CHANGEOVERS;
use crate::job_list::headers::roles::changeover::*;
use crate::job_list::headers::row::Headings;
use crate::job_list::options::ReadOptions;
use crate::job_list::options::changeovers::{ChangeoverTimes, Stated};
use crate::job_list::sides::place::{Opened, Place};
use crate::job_list::sides::side::{self, Side};
use crate::job_list::words::folded;

pub(crate) enum Source<'a> {
    /// With what goes before a message about it.
    Usual(&'a str, &'a str),
    /// A matrix is known by the jobs' families, so it cannot be opened before those are read.
    Table(Place<'a>),
    /// With the remarks on opening it.
    Pairs(Box<Opened<'a>>, Remarks),
}

impl<'a> Source<'a> {
    pub(crate) fn given(times: &'a ChangeoverTimes) -> Self {
        match &times.0 {
            Stated::Usual(text) => Self::Usual("⟦changeovers⟧", text),
            Stated::Table(table) => Self::Table(Place::Given(table)),
        }
    }

    /// The same as [`Self::Pairs`], if it is a table of those. A fault in it shows when it is read.
    pub(crate) fn opened(self, options: &ReadOptions) -> Self {
        let (Self::Table(place), mut remarks) = (&self, Remarks::default()) else { return self };
        let opened = place
            .open((CHANGEOVERS, &|row| score_as_pairs(row, options)), options, &mut remarks)
            .ok();
        opened
            .filter(|it| header_of_pairs(it, options).is_some())
            .map_or(self, |it| Self::Pairs(it.into(), remarks))
    }

    pub(crate) fn parts(&self, options: &ReadOptions) -> Parts {
        let (mut parts, unheard) = (Parts::default(), &mut Remarks::default());
        let mut read = || {
            let Self::Pairs(opened, _) = self else { return None };
            let side =
                Side::under(header_of_pairs(opened, options)?, ALL, options, unheard).ok()?;
            let (column, needed) =
                (side.column(ATTRIBUTE)?, [side.column(FROM)?, side.column(DURATION)?]);
            let body = side::body(&side.header, needed, "a family", unheard).ok()?;
            for name in body.cells(column).map(Cell::text) {
                let is_new = parts
                    .attributes
                    .iter()
                    .all(|known| **known != *name && folded(known) != folded(name));
                parts.attributes.extend(is_new.then(|| name.into()));
            }
            Some(body.cells(column).count() == body.row_count() && body.row_count() > 0)
        };
        parts.has_family = read() != Some(true);
        parts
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

/// Three or more if the row is the header of pairs, and else one if it is more than a title.
pub(super) fn score_as_pairs(row: &[Cell], options: &ReadOptions) -> usize {
    let headings = Headings::new(row, CHANGEOVERS, &options.columns);
    match headings.score(&[FROM, TO]) {
        2 => 3 + usize::from(headings.has(DURATION)),
        _ => usize::from(row.len() > 1),
    }
}

pub(super) fn is_of_pairs(header: &Header, options: &ReadOptions) -> bool {
    let headings = Headings::new(header.cells(), CHANGEOVERS, &options.columns);
    headings.has(FROM) && headings.has(TO) || headings.asked(FROM).is_some()
}

fn header_of_pairs<'a>(opened: &'a Opened, options: &ReadOptions) -> Option<Header<'a>> {
    Header::find(&opened.table, &|row| score_as_pairs(row, options))
        .filter(|it| is_of_pairs(it, options))
}
