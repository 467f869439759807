//! The rows under a header, and what their cells say together about how to read each one.

use std::fmt::Display;

use crate::cell::{Cell, Kind};
use crate::column::Column;
use crate::dates::{self, DateOrder};
use crate::excerpt::Excerpt;
use crate::header::Header;
use crate::heading::Heading;
use crate::message::{Fault, ReadError, quoted};
use crate::names::words;
use crate::number::{self, DecimalMark};
use crate::remark::{Remark, Remarks, Severity};
use crate::table::{MAX_COLUMNS, Row, Source, Table};
use crate::zone::Zone;

const TOTALS: [&str; 7] = ["total", "totals", "grandtotal", "sum", "summe", "gesamt", "subtotal"];
/// The first words of the remarks that reports put under a table.
const FOOTERS: [&str; 16] = [
    "source",
    "sources",
    "note",
    "notes",
    "generated",
    "exported",
    "printed",
    "created",
    "updated",
    "page",
    "report",
    "confidential",
    "quelle",
    "stand",
    "seite",
    "hinweis",
];
const MOST_FOOTER_ROWS: usize = 10;
const FAILED: Fault = Fault::Other("is the error of a formula; mend that, or type the value");
const RECALCULATE: &str = "open the file in a spreadsheet, recalculate it (Ctrl-Shift-F9 in LibreOffice), and save it as xlsx";

/// The rows under a header. They count from zero, in the order of [`Body::values`], and a method
/// that is given a row past the last may panic.
#[derive(Debug)]
pub struct Body<'a> {
    table: &'a Table,
    rows: Vec<&'a Row>,
    mark: Option<DecimalMark>,
    is_mark_guessed: bool,
}

impl<'a> Body<'a> {
    /// Takes the rows under `header`, less comments and repeats of the header. A row whose cell in
    /// the column `needed` starts with a digit is always taken.
    pub fn new(
        header: &Header<'a>,
        needed: Column,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        let table = header.table;
        let (head, body) = (&table.rows[header.row], &table.rows[header.row + 1..]);
        if header.row > 0 {
            let place = table.place(head);
            remarks.note(format!("{place} is the header; the rows above it are not read"));
        }
        if table.has_keys() {
            return Ok(Self {
                table,
                rows: body.iter().collect(),
                mark: None,
                is_mark_guessed: false,
            });
        }
        let mut rows = Vec::with_capacity(body.len());
        let (mut skipped, mut unnamed) = (Vec::new(), None);
        let mut named = vec![false; MAX_COLUMNS];
        table.cells(head).for_each(|cell| named[cell.column] = true);
        for row in body {
            let cells = table.cells(row);
            let value = table.cell(row, needed.index).map(|cell| cell.text);
            let has_value =
                value.is_some_and(|text| text.starts_with(|c: char| c.is_ascii_digit()));
            if value.is_none() && cells.clone().all(|cell| cell.kind == Kind::Uncalculated) {
                // Formulas that were filled down past the list's end.
                continue;
            }
            if !has_value {
                // `#12` is an id and `#N/A` a fault, but `# 12 more to come` is a comment.
                let is_comment = cells.clone().next().is_some_and(|cell| {
                    cell.column == 0 && (cell.text == "#" || cell.text.starts_with("# "))
                });
                let is_rule = cells.clone().all(|cell| {
                    cell.text.len() > 2 && cell.text.chars().all(|c| "-=:".contains(c))
                });
                if is_comment
                    || is_rule
                    || cells
                        .clone()
                        .map(|cell| cell.text)
                        .eq(table.cells(head).map(|cell| cell.text))
                {
                    skipped.push(row);
                    continue;
                }
            }
            for cell in cells.filter(|cell| !named[cell.column]) {
                if matches!(table.source, Source::Delimited(_))
                    && cell.column >= head.width as usize
                {
                    let (number, value) = (cell.column + 1, quoted(cell.text));
                    let cause = format!(
                        "{value} lies past the header's last column; put quotation marks around a value that holds the separator"
                    );
                    let remark =
                        table.remark((row, &format!(", column {number}")), Severity::Error, cause);
                    return Err(Remark { column: Some(number), ..remark }.into());
                }
                unnamed.get_or_insert(cell.column);
            }
            rows.push(row);
        }
        if let Some(column) = unnamed {
            remarks.note(format!("column {} has no header and is not used", column + 1));
        }
        warn(table, skipped, "skipped as a comment or a repeated header", remarks);
        let hidden = rows.iter().copied().filter(|row| table.is_hidden(row));
        warn(
            table,
            hidden,
            "hidden, and read all the same; to leave a row out, delete it",
            remarks,
        );
        Ok(Self { table, rows, mark: None, is_mark_guessed: false })
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// Leaves out a last row that is called a total, in the column `label` or else in its first
    /// cell, and points out others that are. `item` is what a row stands for, such as `a part`.
    pub fn drop_total(&mut self, label: Option<Column>, item: &str, remarks: &mut Remarks) {
        let table = self.table;
        let is_total = |row: &&Row| {
            let cell = label
                .and_then(|label| table.cell(row, label.index))
                .or_else(|| table.cells(row).next());
            let likely = |cell: &Cell| {
                cell.text.len() < 20
                    && cell.text.starts_with(['t', 'T', 's', 'S', 'g', 'G'])
                    && !cell.text.ends_with(|c: char| c.is_ascii_digit())
            };
            cell.filter(likely).is_some_and(|cell| TOTALS.contains(&cell.key().as_str()))
        };
        if table.has_keys() {
            return;
        }
        let last = self.rows.pop_if(|row| is_total(row));
        warn(table, last, format!("skipped as a total; if it is {item}, rename it"), remarks);
        let others = self.rows.iter().copied().filter(is_total);
        warn(table, others, format!("read as {item}, though it looks like a total"), remarks);
    }

    /// Leaves out the last rows, as far as they are remarks on the table such as `Source: ERP` or `Page 1 of 2`.
    #[doc(hidden)]
    pub fn drop_footer(&mut self, item: &str, remarks: &mut Remarks) {
        let (table, mut first) = (self.table, self.rows.len());
        let is_sparse = |row: &&&Row| table.cells(row).count() <= 2;
        let tail = self.rows.iter().rev().take_while(is_sparse).take(MOST_FOOTER_ROWS).count();
        // Whatever follows a footer belongs to it.
        for at in (self.rows.len() - tail..self.rows.len()).rev().filter(|_| !table.has_keys()) {
            let follows_gap = at > 0 && self.rows[at - 1].number + 1 < self.rows[at].number;
            let texts = Vec::from_iter(table.cells(self.rows[at]).map(|cell| cell.text));
            first = if is_footer(&texts, follows_gap) { at } else { first };
        }
        let footer = self.rows.split_off(first);
        let text = footer.first().and_then(|row| table.cells(row).next()).map_or("", Cell::text);
        let what = format!("{} is skipped as a footer; if it is {item}, rename it", quoted(text));
        warn(table, footer, what, remarks);
    }

    /// Warns if the fallback of [`Self::settle_mark`] decides what a number in these columns is.
    #[doc(hidden)]
    pub fn warn_of_guessed_mark(&self, columns: &[Column], remarks: &mut Remarks) {
        let is_doubtful = |cell: &Cell| {
            let number = cell.text.trim_end_matches(|c: char| c.is_alphabetic() || c == ' ');
            cell.kind == Kind::Text && number.contains('.') && number::own_mark(number).is_none()
        };
        for &column in columns.iter().filter(|_| self.is_mark_guessed) {
            let rows = Vec::from_iter(self.cells(column).filter(is_doubtful).map(Cell::row));
            if let Some(first) = rows.first().and_then(|&row| self.cell(row, column)) {
                let what = format!(
                    "the point in {} is taken as decimal; if it groups thousands, give ⟦decimal comma⟧, and else ⟦decimal point⟧",
                    quoted(first.text)
                );
                self.warn_in(column, &rows, what, remarks);
            }
        }
    }

    /// Leaves out the rows whose cell in this column passes the test, with a warning that says why.
    pub fn skip(
        &mut self,
        column: Column,
        test: impl Fn(Cell) -> bool,
        why: &str,
        remarks: &mut Remarks,
    ) {
        let table = self.table;
        let skipped =
            self.rows.extract_if(.., |row| table.cell(row, column.index).is_some_and(&test));
        warn(table, skipped, why, remarks);
    }

    /// Keeps the rows for whose position the test holds.
    pub fn retain(&mut self, test: impl Fn(usize) -> bool) {
        let mut positions = 0..;
        self.rows.retain(|_| positions.next().is_some_and(&test));
    }

    /// Settles how all cells read `1,250`: as `asked`, else as the numbers in these columns show,
    /// else by `fallback`. If the numbers disagree, it stays open.
    pub fn settle_mark(
        &mut self,
        columns: &[Column],
        asked: Option<DecimalMark>,
        fallback: Option<DecimalMark>,
    ) {
        let cells = columns
            .iter()
            .flat_map(|&column| self.cells(column))
            .filter(|cell| cell.kind == Kind::Text);
        let numbers =
            cells.map(|cell| cell.text.trim_end_matches(|c: char| c.is_alphabetic() || c == ' '));
        let marks = numbers.filter_map(|text| {
            number::own_mark(text).filter(|_| number::parse(text, None).is_ok())
        });
        let shown = asked.map(Some).or_else(|| unanimous(marks));
        (self.mark, self.is_mark_guessed) =
            (shown.unwrap_or(fallback), shown.is_none() && fallback.is_some());
    }

    /// The order of day and month, if some dates of the column show it and none disagrees, or else if its header does.
    pub fn date_order(&self, column: Column) -> Option<DateOrder> {
        let dates =
            self.cells(column).filter(|cell| cell.kind == Kind::Text && cell.text.len() >= 6);
        unanimous(dates.filter_map(|cell| dates::own_order(cell.text)))
            .unwrap_or_else(|| Heading::of(column.header).order)
    }

    /// The zone of the column's dates, if a program [has set one](Table::set_zone), or the header
    /// names one, as `start (Europe/Berlin)` does.
    pub fn zone(&self, column: Column) -> Option<Zone> {
        let set = self.table.zones.iter().rfind(|(index, _)| *index == column.index);
        set.map(|(_, zone)| zone.clone()).or_else(|| Heading::of(column.header).zone)
    }

    /// The column's cells that are not empty.
    #[inline]
    pub fn cells(&self, column: Column) -> impl Iterator<Item = Cell<'a>> {
        let (index, power) = (column.index, column.power);
        (0..self.rows.len()).filter_map(move |row| self.at(row, index, power))
    }

    /// One cell, unless it is empty.
    #[inline]
    pub fn cell(&self, row: usize, column: Column) -> Option<Cell<'a>> {
        self.at(row, column.index, column.power)
    }

    /// A copy of these columns, to be written out again.
    pub fn excerpt(&self, columns: &[Column]) -> Result<Excerpt, ReadError> {
        Excerpt::new(self.table, &self.rows, columns)
    }

    /// Reads each cell of the column. An empty one gives `default`, with a warning that ends in
    /// its words; without a default it is an error. So are a formula that failed, and one that was
    /// never calculated.
    pub fn values<T: Copy>(
        &self,
        column: Column,
        default: Option<(T, &str)>,
        remarks: &mut Remarks,
        read: impl FnMut(Cell<'a>) -> Result<T, Fault>,
    ) -> Result<Vec<T>, ReadError> {
        self.read(
            (column, self.all(column)),
            default.map(|(value, words)| (value, Some(words))),
            remarks,
            read,
        )
    }

    /// As [`Body::values`] for a column that may be left empty without a warning. `read` keeps the values.
    pub fn each(
        &self,
        column: Column,
        remarks: &mut Remarks,
        read: impl FnMut(Cell<'a>) -> Result<(), Fault>,
    ) -> Result<(), ReadError> {
        self.read((column, self.all(column)), Some(((), None)), remarks, read).map(drop)
    }

    /// The values of a column that may be absent or have empty cells, in the rows that are `wanted`.
    #[doc(hidden)]
    pub fn some_values<T: Copy>(
        &self,
        column: Option<Column>,
        wanted: impl Fn(usize) -> bool,
        remarks: &mut Remarks,
        read: impl Fn(Cell<'a>) -> Result<T, Fault>,
    ) -> Result<Vec<Option<T>>, ReadError> {
        let Some(column) = column.filter(|_| (0..self.rows.len()).any(&wanted)) else {
            return Ok(vec![None; self.rows.len()]);
        };
        let rows =
            (0..self.rows.len()).map(|row| wanted(row).then(|| self.cell(row, column)).flatten());
        self.read((column, rows), Some((None, None)), remarks, |cell| read(cell).map(Some))
    }

    fn all(&self, column: Column) -> impl Iterator<Item = Option<Cell<'a>>> {
        (0..self.rows.len()).map(move |row| self.cell(row, column))
    }

    /// There is one of the `cells` for each row.
    fn read<T: Copy>(
        &self,
        (column, cells): (Column, impl Iterator<Item = Option<Cell<'a>>>),
        default: Option<(T, Option<&str>)>,
        remarks: &mut Remarks,
        mut read: impl FnMut(Cell<'a>) -> Result<T, Fault>,
    ) -> Result<Vec<T>, ReadError> {
        let mut values = Vec::with_capacity(self.rows.len());
        let (mut empty, mut doubtful) = (Vec::new(), Vec::new());
        for (index, cell) in cells.enumerate() {
            values.push(match (cell, default) {
                (Some(cell), _) if cell.kind == Kind::Uncalculated => {
                    let name = format!("{}{}", letters(column.index), self.rows[index].number);
                    let cause =
                        format!("the formula in {name} was never calculated; {RECALCULATE}");
                    return Err(self.error(index, column, cause));
                }
                (Some(cell), _) => {
                    doubtful.extend((cell.kind == Kind::Doubtful).then_some(index));
                    let value = if cell.is_error() { Err(FAILED) } else { read(cell) };
                    value.map_err(|fault| {
                        self.error(
                            index,
                            column,
                            format!("{} {}", quoted(cell.text), fault.marked()),
                        )
                    })?
                }
                (None, Some((value, _))) => {
                    empty.push(index);
                    value
                }
                (None, None) => {
                    let cause = "the cell is empty; fill it in or delete the row";
                    return Err(self.error(index, column, cause));
                }
            });
        }
        if let Some((_, Some(words))) = default {
            let what = format!("{} is empty, and taken as {words}", quoted(column.header));
            self.warn_in(column, &empty, what, remarks);
        }
        let what = format!(
            "{} holds a formula whose stored 0 may not be its result; if not, {RECALCULATE}",
            quoted(column.header)
        );
        self.warn_in(column, &doubtful, what, remarks);
        Ok(values)
    }

    /// The row as the user would look for it in the file, such as `row 7` or `entry 6`.
    pub fn place(&self, row: usize) -> String {
        self.table.place(self.rows[row])
    }

    /// The number in that.
    #[doc(hidden)]
    pub fn number(&self, row: usize) -> u32 {
        self.rows[row].number
    }

    /// An error that names a cell's place.
    pub fn error(&self, row: usize, column: Column, cause: impl Display) -> ReadError {
        let (number, header) = (column.index + 1, quoted(column.header));
        let detail = match self.table.has_keys() {
            true => format!(", key {header}"),
            false => format!(", column {number} ({header})"),
        };
        let remark = self.table.remark((self.rows[row], &detail), Severity::Error, cause);
        Remark { column: Some(number), ..remark }.into()
    }

    /// An error that names a row's place.
    #[doc(hidden)]
    pub fn row_error(&self, row: usize, cause: impl Display) -> ReadError {
        self.table.remark((self.rows[row], ""), Severity::Error, cause).into()
    }

    /// Adds one warning for all these rows, if there are any.
    pub fn warn(&self, rows: &[usize], what: impl Display, remarks: &mut Remarks) {
        warn(self.table, rows.iter().map(|&row| self.rows[row]), what, remarks);
    }

    /// The same for their cells in a column.
    #[doc(hidden)]
    pub fn warn_in(
        &self,
        column: Column,
        rows: &[usize],
        what: impl Display,
        remarks: &mut Remarks,
    ) {
        self.warn(rows, what, remarks);
        if let Some(warning) = remarks.all.last_mut().filter(|_| !rows.is_empty()) {
            warning.column = Some(column.index + 1);
        }
    }

    #[inline]
    fn at(&self, row: usize, column: usize, power: i8) -> Option<Cell<'a>> {
        let cell = self.table.cell(self.rows[row], column)?;
        Some(Cell { row, power, mark: cell.mark.or(self.mark), ..cell })
    }
}

/// Whether a last row with these one or two cells is a remark, and no entry.
fn is_footer(texts: &[&str], follows_gap: bool) -> bool {
    let (first, words) = (texts[0], words(texts[0]));
    let is_label = first.ends_with(':') || first.contains(": ");
    let has_footer_word = words.first().is_some_and(|word| FOOTERS.contains(&word.as_str()));
    let is_count = words.len() > 1
        && words[0].parse::<u32>().is_ok()
        && ["rows", "records", "entries", "machines", "items"].contains(&words[1].as_str());
    match texts {
        [_] if follows_gap => {
            is_label
                || has_footer_word && words.len() > 2
                || is_count
                || words.len() > 3
                || first.starts_with(['*', '©'])
        }
        [_] => is_count || has_footer_word && (is_label || words.len() > 2),
        _ => first.ends_with(':') && (follows_gap || has_footer_word),
    }
}

/// A column as a spreadsheet names it: `A` to `Z`, then `AA`.
fn letters(column: usize) -> String {
    let front = (column / 26).checked_sub(1).map(letters).unwrap_or_default();
    format!("{front}{}", char::from(b'A' + (column % 26) as u8))
}

fn warn<'a>(
    table: &Table,
    rows: impl IntoIterator<Item = &'a Row>,
    what: impl Display,
    remarks: &mut Remarks,
) {
    let mut rows = rows.into_iter();
    let Some(first) = rows.next() else { return };
    let more = match rows.count() {
        0 => String::new(),
        others => format!(" and {others} more"),
    };
    remarks.add(table.remark((first, &more), Severity::Warning, what));
}

/// `None` without votes; `Some(None)` if they disagree.
fn unanimous<T: PartialEq>(mut votes: impl Iterator<Item = T>) -> Option<Option<T>> {
    let first = votes.next()?;
    Some(votes.all(|vote| vote == first).then_some(first))
}
