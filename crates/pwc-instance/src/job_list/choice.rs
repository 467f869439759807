//! Which rows are planned: those that the user chooses by their words, and a warning for those that look finished.

use std::collections::BTreeSet;
use std::fmt::{self, Display};
use std::str::FromStr;

use pwc_table::{Body, Cell, Column, Header, ReadError, Remarks, listed, quoted};

use super::words::{folded, for_a_shell, is_among, matching};

/// As [`folded`] writes them.
const FINISHED: &str = "done closed cancelled canceled cancel complete completed finished shipped delivered \
    void voided rejected scrapped erledigt fertig abgeschlossen storniert";

/// The rows that have one of some words in a column, in any letter case. Parses from
/// `status=Done,Cancelled`. An empty word stands for an empty cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RowChoice {
    column: String,
    words: Vec<String>,
}

impl RowChoice {
    /// Whether it chooses by the column of this header.
    pub(super) fn looks_at(&self, header: Cell) -> bool {
        !matching(&[header], &self.column).is_empty()
    }
}

impl FromStr for RowChoice {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let parts = text.split_once('=').filter(|(column, _)| !column.trim().is_empty());
        let (column, words) = parts.ok_or_else(|| {
            ReadError::new("expected a column and its words, such as status=Done,Cancelled")
        })?;
        Ok(Self {
            column: column.trim().into(),
            words: words.split(',').map(|word| word.trim().into()).collect(),
        })
    }
}

impl Display for RowChoice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&for_a_shell(&format!("{}={}", self.column, self.words.join(","))))
    }
}

/// Leaves out the rows of any `skip`, and those that are not of each `only`. If there are such flags, it returns
/// the positions that the others had.
pub(super) fn choose(
    (header, body): (&Header, &mut Body),
    [skip, only]: [&[RowChoice]; 2],
    remarks: &mut Remarks,
) -> Result<Option<Vec<usize>>, ReadError> {
    let mut is_kept = vec![true; body.row_count()];
    let choices = skip
        .iter()
        .map(|own| ("--skip", false, own))
        .chain(only.iter().map(|own| ("--only", true, own)));
    for (flag, keeps, choice) in choices {
        let [cell] = matching(header.cells(), &choice.column)[..] else {
            let (name, all) =
                (quoted(&choice.column), listed(header.cells().iter().map(|cell| cell.text())));
            return Err(
                header.error(format!("{flag} needs one column {name}; the columns are {all}"))
            );
        };
        let (column, words) =
            (Column::new(cell), BTreeSet::from_iter(choice.words.iter().map(|word| folded(word))));
        let (mut unseen, mut count) = (words.clone(), 0);
        for (row, is_kept) in is_kept.iter_mut().enumerate() {
            let word = folded(body.cell(row, column).map_or("", Cell::text));
            count += usize::from(words.contains(&word) != keeps && std::mem::take(is_kept));
            unseen.remove(&word);
        }
        remarks.notes.push(format!("{flag} {choice} leaves out {count} of {} rows", is_kept.len()));
        if !unseen.is_empty() {
            // The same words are skipped each day, whether or not the list has them.
            let kind = if keeps { &mut remarks.warnings } else { &mut remarks.notes };
            kind.push(format!("no row has {} in {}", listed(unseen), quoted(column.header)));
        }
    }
    body.retain(|row| is_kept[row]);
    Ok((skip.len() + only.len() > 0)
        .then(|| (0..is_kept.len()).filter(|&row| is_kept[row]).collect()))
}

/// Warns of rows whose status says that they need no plan, unless the user has asked for `only` them.
pub(super) fn warn_of_finished(
    header: &Header,
    body: &Body,
    only: &[RowChoice],
    remarks: &mut Remarks,
) {
    let is_asked = |cell: Cell| only.iter().any(|own| own.looks_at(cell));
    let is_status = |cell: &&Cell| {
        cell.key().ends_with("status") || is_among(&cell.key(), "state stage orderstate jobstate")
    };
    for &cell in header.cells().iter().filter(is_status).filter(|&&cell| !is_asked(cell)) {
        let finished = Vec::from_iter(
            body.cells(Column::new(cell)).filter(|own| is_among(&folded(own.text()), FINISHED)),
        );
        let mut seen = BTreeSet::new();
        let words = finished
            .iter()
            .filter(|own| seen.insert(folded(own.text())))
            .map(|own| own.text().into());
        let choice = RowChoice { column: cell.text().into(), words: words.collect() };
        let what = format!(
            "planned, though its {} says that it is over; to leave such rows out, give --skip {choice}",
            quoted(cell.text())
        );
        body.warn(&Vec::from_iter(finished.into_iter().map(Cell::row)), what, remarks);
    }
}
