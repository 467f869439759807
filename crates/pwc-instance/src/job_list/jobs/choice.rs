//! Which rows are planned: those that the user chooses by their words, and a warning for those that look finished.

use std::collections::BTreeSet;

use pwc_table::{Body, Cell, Column, Header, ReadError, Remarks, listed, quoted};

use crate::job_list::options::ReadOptions;
use crate::job_list::options::row_choice::RowChoice;
use crate::job_list::options::status_words::State;
use crate::job_list::words::{folded, is_among, matching};

/// Leaves out the rows of any `skip`, and those that are not of each `only`. If there are any, it returns
/// the positions that the others had.
pub(crate) fn choose(
    (header, body): (&Header, &mut Body),
    [skip, only]: [&[RowChoice]; 2],
    remarks: &mut Remarks,
) -> Result<Option<Vec<usize>>, ReadError> {
    let mut is_kept = vec![true; body.row_count()];
    let choices = skip
        .iter()
        .map(|filter| ("skip", false, filter))
        .chain(only.iter().map(|filter| ("only", true, filter)));
    for (setting, keeps, choice) in choices {
        let [cell] = matching(header.cells(), &choice.column)[..] else {
            let (name, all) =
                (quoted(&choice.column), listed(header.cells().iter().map(|cell| cell.text())));
            return Err(
                header.error(format!("⟦{setting}⟧ needs one column {name}; the columns are {all}"))
            );
        };
        let column = Column::new(cell);
        let is_a_word = |text: &String| body.cells(column).any(|cell| folded(cell.text()) == *text);
        let words = match choice.unsplit.as_deref().map(folded).filter(is_a_word) {
            Some(word) => BTreeSet::from([word]),
            None => choice.words.iter().map(|word| folded(word)).collect(),
        };
        let (mut unseen, mut count) = (words.clone(), 0);
        for (row, is_kept) in is_kept.iter_mut().enumerate() {
            let word = folded(body.cell(row, column).map_or("", Cell::text));
            count += usize::from(words.contains(&word) != keeps && std::mem::take(is_kept));
            unseen.remove(&word);
        }
        remarks.note(format!(
            "⟦{setting} {}⟧ leaves out {count} of {} rows",
            choice.text(),
            is_kept.len()
        ));
        if !unseen.is_empty() {
            // The same words are skipped each day, whether or not the list has them.
            let tell = if keeps { Remarks::warn } else { Remarks::note };
            tell(remarks, format!("no row has {} in {}", listed(unseen), quoted(column.header)));
        }
    }
    body.retain(|row| is_kept[row]);
    Ok((skip.len() + only.len() > 0)
        .then(|| (0..is_kept.len()).filter(|&row| is_kept[row]).collect()))
}

/// Warns of rows whose status says that they need no plan, unless the user has asked for `only` them.
pub(crate) fn warn_of_finished(
    header: &Header,
    body: &Body,
    options: &ReadOptions,
    remarks: &mut Remarks,
) {
    let is_asked = |cell: Cell| options.only.iter().any(|filter| filter.looks_at(cell));
    let is_status = |cell: &&Cell| {
        cell.key().ends_with("status") || is_among(&cell.key(), "state stage orderstate jobstate")
    };
    for &cell in header.cells().iter().filter(is_status).filter(|&&cell| !is_asked(cell)) {
        let mut state_of = options.status.remembering();
        let is_over = |cell: &Cell<'_>| state_of(cell.text()) >= State::Done;
        let finished = Vec::from_iter(body.cells(Column::new(cell)).filter(is_over));
        let mut seen = BTreeSet::new();
        let words =
            finished.iter().filter(|cell| seen.insert(folded(cell.text()))).map(|cell| cell.text());
        let choice = RowChoice::new(cell.text(), words).text();
        let what = format!(
            "planned, though its {} says that it is over; to leave such rows out, give ⟦skip {choice}⟧",
            quoted(cell.text())
        );
        body.warn(&Vec::from_iter(finished.into_iter().map(Cell::row)), what, remarks);
    }
}
