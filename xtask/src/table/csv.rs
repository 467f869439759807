//! CSV with one line for each cell, so that tables of different shapes share one header.

use anyhow::Result;

use super::model::Report;

pub(super) fn render(report: &Report) -> Result<String> {
    let mut out = csv::Writer::from_writer(Vec::new());
    out.write_record(["table", "n", "m", "method", "column", "value", "shown", "best"])?;
    for table in &report.tables {
        let name = table.title.split_once(". ").map_or(table.title.as_str(), |(name, _)| name);
        for row in &table.rows {
            for (group, cells) in table.groups.iter().zip(&row.cells) {
                for (column, cell) in group.columns.iter().zip(cells) {
                    let value = cell.value.map(|value| ((value * 1e6).round() / 1e6).to_string());
                    out.write_record([
                        name,
                        &row.keys[0],
                        &row.keys[1],
                        group.name,
                        column,
                        &value.unwrap_or_default(),
                        &cell.text,
                        if cell.is_best { "1" } else { "0" },
                    ])?;
                }
            }
        }
    }
    Ok(String::from_utf8(out.into_inner()?)?)
}
