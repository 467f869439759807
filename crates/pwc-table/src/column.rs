//! A column, and what its header says about its values.

use crate::cell::Cell;
use crate::heading::Heading;
use crate::remark::{ColumnUse, Remarks};
use crate::unit::Unit;

/// A column of a table.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Column<'a> {
    /// Its position, from zero.
    pub index: usize,
    /// Its header, as typed.
    pub header: &'a str,
    /// The unit of time that the header names, as `Drying (min)` does.
    pub unit: Option<Unit>,
    /// The power of ten that its plain numbers are multiplied by.
    #[doc(hidden)]
    pub power: i8,
}

impl<'a> Column<'a> {
    /// The column under this cell of a header.
    pub fn new(cell: Cell<'a>) -> Self {
        Self { index: cell.column, header: cell.text, unit: Heading::of(cell.text).unit, power: 0 }
    }

    /// Records what it is taken for, if anything.
    #[doc(hidden)]
    pub fn record(self, role: Option<&'static str>, remarks: &mut Remarks) {
        let (column, header, unit) = (self.index + 1, self.header.into(), self.unit);
        remarks.columns.push(ColumnUse { table: None, column, header, role, unit });
    }

    /// The unit before the colon of `1:30`: minutes if the header holds `mm:ss`, else hours.
    pub fn unit_before_colon(&self) -> Unit {
        let header = self.header.to_lowercase();
        if header.contains("m:ss") && !header.contains("h:m") { Unit::Minute } else { Unit::Hour }
    }
}
