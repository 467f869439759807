//! Markdown, padded so that it also reads well on a terminal.

use super::model::{Cell, Report, Table};

pub(super) fn render(report: &Report) -> String {
    let mut blocks = report.preface.clone();
    for table in &report.tables {
        blocks.extend([format!("### {}", table.title), grid(table)]);
        blocks.extend(table.notes.iter().map(|note| escape(note)));
    }
    blocks.join("\n\n") + "\n"
}

fn grid(table: &Table) -> String {
    let mut header: Vec<_> = table.keys.iter().map(|&key| key.to_owned()).collect();
    for group in &table.groups {
        header.extend(group.columns.iter().enumerate().map(|(at, &column)| {
            let names_group = at == 0 && !group.name.is_empty();
            if names_group { format!("{}: {column}", group.name) } else { column.to_owned() }
        }));
    }
    let mut lines = vec![header];
    for (row, keys) in table.rows.iter().zip(table.keys_in_blocks()) {
        lines.push(
            keys.into_iter().map(escape).chain(row.cells.iter().flatten().map(cell)).collect(),
        );
    }
    let width =
        |column: usize| lines.iter().map(|line| line[column].chars().count()).fold(2, usize::max);
    let widths: Vec<_> = (0..lines[0].len()).map(width).collect();
    lines.insert(1, widths.iter().map(|width| "-".repeat(width - 1) + ":").collect());
    let pad = |line: &Vec<String>| {
        let cells = line.iter().zip(&widths).map(|(text, width)| format!(" {text:>width$} |"));
        format!("|{}", cells.collect::<String>())
    };
    lines.iter().map(pad).collect::<Vec<_>>().join("\n")
}

fn cell(cell: &Cell) -> String {
    if cell.is_best { format!("**{}**", cell.text) } else { cell.text.clone() }
}

fn escape(text: &str) -> String {
    text.replace('*', r"\*").replace('|', r"\|")
}
