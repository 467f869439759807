//! The rows under a header, and what their cells say together about how to read each one.

use std::fmt::Display;

use super::columns::{self, Column};
use super::number::{self, Fault};
use super::table::{Cell, Row, Source, Table, quoted};
use super::{DateOrder, DecimalMark, ReadError, Remarks, moment};

const TOTALS: [&str; 7] = ["total", "totals", "grandtotal", "sum", "summe", "gesamt", "subtotal"];

pub(super) struct Sheet<'a> {
    pub(super) table: &'a Table,
    pub(super) rows: Vec<&'a Row>,
    mark: Option<DecimalMark>,
}

impl<'a> Sheet<'a> {
    /// Takes the rows under `header`, less comments and repeats of the header. Every true row has
    /// a value in the column `needed`.
    pub(super) fn new(
        table: &'a Table,
        header: usize,
        needed: Column,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        let (head, body) = (&table.rows[header], &table.rows[header + 1..]);
        if table.source == Source::Json {
            return Ok(Self { table, rows: body.iter().collect(), mark: None });
        }
        let mut rows = Vec::with_capacity(body.len());
        let (mut skipped, mut unnamed) = (Vec::new(), None);
        let mut named = vec![false; super::table::MAX_COLUMNS];
        table.cells(head).for_each(|cell| named[cell.column] = true);
        for row in body {
            let cells = table.cells(row);
            let value = table.cell(row, needed.index).map(|cell| cell.text);
            let has_value =
                value.is_some_and(|text| text.starts_with(|c: char| c.is_ascii_digit()));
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
                    return Err(ReadError(format!(
                        "{}, column {}: {} lies past the header's last column; put quotation marks around a value that holds the separator",
                        table.place(row),
                        cell.column + 1,
                        quoted(cell.text)
                    )));
                }
                unnamed.get_or_insert(cell.column);
            }
            rows.push(row);
        }
        if let Some(column) = unnamed {
            remarks.notes.push(format!("column {} has no header and is not used", column + 1));
        }
        let sheet = Self { table, rows, mark: None };
        sheet.warn(&skipped, "skipped as a comment or a repeated header", remarks);
        Ok(sheet)
    }

    /// Leaves out a last row that is labelled as a total, and points out others that are.
    pub(super) fn drop_total(&mut self, label: Option<Column>, remarks: &mut Remarks) {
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
            cell.filter(likely)
                .is_some_and(|cell| TOTALS.contains(&columns::key(cell.text).as_str()))
        };
        if table.source == Source::Json {
            return;
        }
        let last = self.rows.pop_if(|row| is_total(row));
        self.warn(last.as_slice(), "skipped as a total; if it is a job, rename it", remarks);
        let others: Vec<_> = self.rows.iter().copied().filter(is_total).collect();
        self.warn(&others, "read as a job, though it looks like a total", remarks);
    }

    /// Settles `1,250` by the user's word, else by the other numbers in these columns, else by
    /// `fallback`, unless the numbers disagree.
    pub(super) fn settle_mark(
        &mut self,
        columns: &[Column],
        asked: Option<DecimalMark>,
        fallback: Option<DecimalMark>,
    ) {
        let cells =
            columns.iter().flat_map(|&column| self.cells(column)).filter(|cell| !cell.typed);
        let numbers =
            cells.map(|cell| cell.text.trim_end_matches(|c: char| c.is_alphabetic() || c == ' '));
        let marks = numbers.filter_map(|text| {
            number::own_mark(text).filter(|_| number::parse(text, None).is_ok())
        });
        self.mark = asked.or_else(|| unanimous(marks).unwrap_or(fallback));
    }

    pub(super) fn mark(&self, cell: Cell) -> Option<DecimalMark> {
        if cell.typed { Some(DecimalMark::Point) } else { self.mark }
    }

    /// The order of day and month, if some dates of the column show it and none disagrees.
    pub(super) fn date_order(&self, column: Column) -> Option<DateOrder> {
        let dates = self.cells(column).filter(|cell| cell.text.len() >= 6);
        unanimous(dates.filter_map(|cell| moment::own_order(cell.text))).flatten()
    }

    /// The column's cells that are not empty.
    pub(super) fn cells(&self, column: Column) -> impl Iterator<Item = Cell<'a>> {
        let index = column.index;
        self.rows.iter().filter_map(move |row| self.table.cell(row, index))
    }

    /// Reads each cell of the column. An empty one gives `default`, with a warning that ends in
    /// its words; without a default it is an error.
    pub(super) fn values<T: Copy>(
        &self,
        column: Column,
        default: Option<(T, &str)>,
        remarks: &mut Remarks,
        mut read: impl FnMut(Cell<'a>) -> Result<T, Fault>,
    ) -> Result<Vec<T>, ReadError> {
        let mut values = Vec::with_capacity(self.rows.len());
        let mut empty = Vec::new();
        for &row in &self.rows {
            values.push(match (self.table.cell(row, column.index), default) {
                (Some(cell), _) => read(cell).map_err(|fault| {
                    self.fault(row, column, format!("{} {fault}", quoted(cell.text)))
                })?,
                (None, Some((value, _))) => {
                    empty.push(row);
                    value
                }
                (None, None) => {
                    return Err(self.fault(
                        row,
                        column,
                        "the cell is empty; fill it in or delete the row",
                    ));
                }
            });
        }
        if let Some((_, words)) = default {
            self.warn(
                &empty,
                format!("{} is empty, and taken as {words}", quoted(column.header)),
                remarks,
            );
        }
        Ok(values)
    }

    pub(super) fn fault(&self, row: &Row, column: Column, cause: impl Display) -> ReadError {
        let place = self.table.place(row);
        ReadError(match self.table.source {
            Source::Json => format!("{place}, key {}: {cause}", quoted(column.header)),
            _ => {
                format!("{place}, column {} ({}): {cause}", column.index + 1, quoted(column.header))
            }
        })
    }

    pub(super) fn warn(&self, rows: &[&Row], what: impl Display, remarks: &mut Remarks) {
        if let [first, others @ ..] = rows {
            let more = if others.is_empty() {
                String::new()
            } else {
                format!(" and {} more", others.len())
            };
            remarks.warnings.push(format!("{}{more}: {what}", self.table.place(first)));
        }
    }
}

/// `None` without votes; `Some(None)` if they disagree.
fn unanimous<T: PartialEq>(mut votes: impl Iterator<Item = T>) -> Option<Option<T>> {
    let first = votes.next()?;
    Some(votes.all(|vote| vote == first).then_some(first))
}
