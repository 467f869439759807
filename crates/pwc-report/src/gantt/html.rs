//! The chart as one page that needs no other file: the plan as data, and the scripts that draw it.

use std::io::{self, Write};

use crate::report::{Report, Sink};

/// The modules that draw a chart, by their file names. Each uses only those before it.
pub const SCRIPTS: [(&str, &str); 5] = [
    ("calendar.js", include_str!("scripts/calendar.js")),
    ("plan.js", include_str!("scripts/plan.js")),
    ("painter.js", include_str!("scripts/painter.js")),
    ("chart.js", include_str!("scripts/chart.js")),
    ("legend.js", include_str!("scripts/legend.js")),
];

pub(crate) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    write!(out, r#"{}<script type="application/json" id="plan">"#, include_str!("page.html"))?;
    report.write_chart_data(out)?;
    writeln!(out, "</script>\n<script>")?;
    // A page in a file cannot import, so the modules become one script.
    let scripts =
        SCRIPTS.iter().map(|(_, script)| *script).chain([include_str!("scripts/page.js")]);
    for line in scripts.flat_map(str::lines).filter(|line| !line.starts_with("import ")) {
        writeln!(out, "{}", line.strip_prefix("export ").unwrap_or(line))?;
    }
    writeln!(out, "</script>\n</html>")
}
