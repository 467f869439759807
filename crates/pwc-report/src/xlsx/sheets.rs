//! Any tables as a workbook, with their cells in the types that a plan's have.

use pwc_instance::job_list::{Units, Value};
use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::cells::Cells;

/// A workbook under way.
#[derive(Default)]
pub struct Sheets(Workbook);

impl Sheets {
    /// Adds a sheet whose header is in this row. Each cell comes with its row and its column, from zero.
    pub fn add<'a>(
        &mut self,
        (name, header): (&str, u32),
        values: impl Iterator<Item = (u32, usize, Value<'a>)>,
    ) -> Result<(), String> {
        let (sheet, units) = (self.0.add_worksheet(), Units::default());
        let fill = || -> Result<(), XlsxError> {
            let mut cells = Cells::new(sheet.set_name(name)?, &[], &units)?;
            let mut headers = Vec::new();
            for (row, column, value) in values {
                headers.extend(
                    (row == header && matches!(value, Value::Text(_))).then_some(column as u16),
                );
                cells.put(row, column, value, false)?;
            }
            cells.finish()?;
            headers.into_iter().try_for_each(|column| {
                sheet.set_cell_format(header, column, &Format::new().set_bold()).map(drop)
            })?;
            sheet.set_freeze_panes(header + 1, 0).map(drop)
        };
        fill().map_err(|error| format!("the table `{name}` does not fit a workbook: {error}"))
    }

    /// The file's content.
    pub fn finish(mut self) -> Result<Vec<u8>, String> {
        self.0.save_to_buffer().map_err(|error| error.to_string())
    }
}
