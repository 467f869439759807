//! Headers that take more than one row: groups above the names, or units below them.

use std::collections::BTreeMap;

use crate::cell::{Cell, Kind};
use crate::column::Column;
use crate::header::{HeaderScore, best_row};
use crate::message::ReadError;
use crate::names::{key, words};
use crate::remark::Remarks;
use crate::table::Table;
use crate::unit::Unit;

/// Makes one row of the header and the rows next to it that belong to it.
pub(crate) fn join(
    table: &mut Table,
    score: HeaderScore,
    remarks: &mut Remarks,
) -> Result<(), ReadError> {
    let Some((mut row, mut best)) = best_row(table, score) else { return Ok(()) };
    let mut last = table.rows[row].number;
    for upwards in [true, false, false] {
        let Some(top) = row.checked_sub(upwards.into()) else { continue };
        let [upper, lower, ..] = &table.rows[top..] else { break };
        let [above, below] = [upper, lower].map(|row| Vec::from_iter(table.cells(row)));
        // An entry has a number, and a title is alone, or a label with its value.
        let is_label = |cell: &Cell| {
            cell.text.starts_with(['(', '['])
                || !cell.text.contains(char::is_numeric) && !cell.text.ends_with(':')
        };
        let could_belong = match upwards {
            true => upper.number + 1 == lower.number && above.iter().all(is_label),
            false => lower.number == last + 1 && below.iter().all(is_label),
        };
        // `Lathe,D` under `machine,family` is an entry, though `D` could be a unit.
        let is_entry = |first: &Cell| {
            first.column == above[0].column
                && first.text.starts_with(char::is_alphabetic)
                && !(is_unit(first.text) && first.text.len() > 1)
                && score(&[Cell::of(above[0].text)]) > 0
                && score(&[Cell::of(first.text)]) == 0
                && (first.text.len() == 1
                    || score(&[Cell::of(&format!("{} {}", above[0].text, first.text))]) == 0)
        };
        if !could_belong
            || !upwards && is_entry(&below[0])
            || above.iter().map(|cell| cell.text).eq(below.iter().map(|cell| cell.text))
        {
            continue;
        }
        // An entry has its first cell, so a row without it that holds only units is none.
        let is_only_units = !upwards
            && below.iter().all(|cell| {
                is_dash(cell.text) || cell.column > above[0].column && is_unit(cell.text)
            });
        let (names, fit) = joined(&above, &below, score);
        let fit = fit || is_only_units;
        let cells = names.iter().map(|(&column, name)| Cell { column, ..Cell::of(name) });
        let together = score(&Vec::from_iter(cells));
        if together < best || !(fit || together > best && above.len() > 1) {
            continue;
        }
        let (number, width) = (upper.number, upper.width.max(lower.width));
        remarks.note(format!(
            "{} is read as a part of the header",
            table.place(if upwards { upper } else { lower })
        ));
        last = lower.number;
        names.iter().try_for_each(|(&column, name)| table.push(column, name, Kind::Text))?;
        table.end_row(number, width as usize)?;
        let header = table.rows.pop();
        table.rows.splice(top..top + 2, header);
        (row, best) = (top, together);
    }
    Ok(())
}

/// Each column's name from both rows, and whether some column shows that they belong together.
fn joined(above: &[Cell], below: &[Cell], score: HeaderScore) -> (BTreeMap<usize, String>, bool) {
    let is_known = |name: &str| score(&[Cell::of(name)]) > 0;
    let mut names =
        BTreeMap::from_iter(above.iter().map(|cell| (cell.column, cell.text.to_owned())));
    // A known name that stands over unknown ones goes to each of them, so that none is taken unasked.
    let (mut fit, mut shared) = (false, None);
    for cell in below.iter().filter(|cell| !is_dash(cell.text)) {
        // A group's name stands over its first column only.
        let group = above[..above.partition_point(|top| top.column <= cell.column)].last();
        let (lower, is_first) = (cell.text, cell.column == above[0].column);
        let Some(upper) = group.map(|group| group.text).filter(|&upper| upper != lower) else {
            fit |= group.is_some();
            names.insert(cell.column, lower.to_owned());
            continue;
        };
        let is_direct = group.is_some_and(|group| group.column == cell.column);
        let both = format!("{upper} {lower}");
        let name = if is_direct && is_unit(lower) && !(is_first && lower.len() == 1) {
            fit |= is_known(upper) && above.len() > 1;
            format!("{upper} ({})", lower.trim_matches(['(', ')', '[', ']']))
        } else if is_known(&both) && key(&both) != key(upper) {
            fit |= above.len() > 1;
            both
        } else if is_known(lower) || !is_direct && shared != Some(upper) {
            let unit = upper.split(['(', ')', '[', ']']).find(|part| is_unit(part));
            match unit.filter(|_| Column::new(*cell).unit.is_none()) {
                Some(unit) => {
                    fit |= above[0].column > below[0].column;
                    format!("{lower} ({unit})")
                }
                None => lower.to_owned(),
            }
        } else if is_known(upper) {
            shared = Some(upper);
            format!("{upper} ({lower})")
        } else {
            both
        };
        names.insert(cell.column, name);
    }
    (names, fit)
}

/// Whether the text is no more than `min`, `[in h]` or `hh:mm`.
fn is_unit(text: &str) -> bool {
    let words = words(text);
    let is_pattern = |word: &String| word.chars().all(|letter| "dhmsy".contains(letter));
    match words.as_slice() {
        [unit] => Unit::named(unit).is_some(),
        [first, unit] if first == "in" => Unit::named(unit).is_some(),
        _ => words.len() > 1 && words.iter().all(is_pattern),
    }
}

/// What stands for the unit of a column that has none.
fn is_dash(text: &str) -> bool {
    text.trim_matches(['(', ')', '[', ']']).chars().all(|sign| "-–—".contains(sign))
}
