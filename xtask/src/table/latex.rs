//! LaTeX tables, to `\input` into a document that loads `booktabs` and `graphicx`.

use super::model::{Cell, Report, Table};

pub(super) fn render(report: &Report) -> String {
    let mut lines = vec![r"% Needs \usepackage{booktabs,graphicx}.".to_owned()];
    lines.extend(
        report.preface.iter().flat_map(|text| text.lines()).map(|line| format!("% {line}")),
    );
    lines.extend(report.tables.iter().map(float));
    lines.join("\n") + "\n"
}

fn float(table: &Table) -> String {
    let mut names = vec![String::new(); table.keys.len()];
    let mut columns: Vec<_> = table.keys.iter().map(|key| escape(key)).collect();
    let mut rules = String::new();
    for group in &table.groups {
        let width = group.columns.len();
        names.push(format!(r"\multicolumn{{{width}}}{{c}}{{{}}}", escape(group.name)));
        rules += &format!(r"\cmidrule(lr){{{}-{}}}", columns.len() + 1, columns.len() + width);
        columns.extend(group.columns.iter().map(|column| escape(column)));
    }
    let line = |cells: &[String]| cells.join(" & ") + r" \\";
    let mut body = vec![line(&names), rules, line(&columns)];
    for (row, keys) in table.rows.iter().zip(table.keys_in_blocks()) {
        if !keys[0].is_empty() {
            body.push(r"\midrule".into());
        }
        let cells = keys.into_iter().map(escape).chain(row.cells.iter().flatten().map(cell));
        body.push(line(&cells.collect::<Vec<_>>()));
    }
    // LaTeX numbers the tables itself.
    let caption = escape(table.title.split_once(". ").map_or(&table.title, |(_, rest)| rest));
    let (alignment, body) = ("r".repeat(columns.len() - 1), body.join("\n"));
    let notes: String =
        table.notes.iter().map(|note| format!("\\par {}\n", escape(note))).collect();
    format!(
        r"
\begin{{table}}[htbp]
\centering
\caption{{{caption}}}
\scriptsize
\setlength{{\tabcolsep}}{{0.8mm}}
\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{%
\begin{{tabular}}{{l{alignment}}}
\toprule
{body}
\bottomrule
\end{{tabular}}}}
{notes}\end{{table}}"
    )
}

fn cell(cell: &Cell) -> String {
    let text = escape(&cell.text);
    if cell.is_best { format!(r"\textbf{{{text}}}") } else { text }
}

fn escape(text: &str) -> String {
    let mut out = String::new();
    let mut letters = text.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            '_' => {
                out += r"\textsubscript{";
                while let Some(next) = letters.next_if(|&c| c.is_alphanumeric() || c == '-') {
                    out.push(next);
                }
                out.push('}');
            }
            '&' | '%' | '#' | '$' | '{' | '}' => out.extend(['\\', letter]),
            '\\' => out += r"\textbackslash{}",
            '^' | '~' => out += &format!(r"\{letter}{{}}"),
            '<' => out += r"\textless{}",
            '†' => out += r"\dag{}",
            '*' => out += r"$^*$",
            _ => out.push(letter),
        }
    }
    out
}
