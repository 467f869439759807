//! The lanes of the tools and the setters, and the lines along each route.

use std::io::{self, Write};

use super::chart::*;
use crate::gantt::labels::fitted;
use crate::gantt::style::*;
use crate::links::Stock;
use crate::report::Sink;
use crate::words::escaped;

/// With more waits, their lines would hide the bars.
const MOST_LINES: usize = 150;

impl Chart<'_> {
    pub(super) fn stock(&self, stock: &Stock, top: f64, out: &mut Sink) -> io::Result<()> {
        let height = (self.lane * 0.55).floor();
        let (row, label) = (height / stock.peak() as f64, escaped(&fitted(&stock.name, 0, 14)));
        writeln!(
            out,
            r#"<text x="20" y="{}" font-style="italic">{label}</text>"#,
            top + height / 2.0 + 4.0
        )?;
        stock.uses.iter().try_for_each(|it| {
            let (left, y, name) = (self.x(it.span[0]), top + it.unit as f64 * row, escaped(&self.report.list.name(it.run.id)));
            let (width, height) = ((self.x(it.span[1]) - left - 1.0).max(1.0), row * 0.9);
            writeln!(out, r#"<rect class="use" x="{left:.2}" y="{y:.1}" width="{width:.2}" height="{height:.1}" fill="{STOCK_COLOUR}"><title>{name}</title></rect>"#)
        })
    }

    /// The first lane begins at the `top`.
    pub(super) fn routes(&self, top: f64, out: &mut Sink) -> io::Result<()> {
        let Some(links) =
            self.report.list.instance().links().filter(|links| links.waits.len() <= MOST_LINES)
        else {
            return Ok(());
        };
        let mut places = vec![[0.0; 3]; self.report.runs.len()];
        for (lane, runs) in self.report.machines().enumerate() {
            runs.iter().for_each(|run| {
                places[run.id] =
                    [self.x(run.start), self.x(run.end()), top + (lane as f64 + 0.275) * self.lane]
            });
        }
        links.waits.iter().try_for_each(|wait| {
            let ([_, from_x, from_y], [to_x, _, to_y]) = (places[wait.after], places[wait.job]);
            writeln!(out, r#"<path class="route" d="M{from_x:.1} {from_y:.1}L{to_x:.1} {to_y:.1}" stroke="{FAMILY_INK}" stroke-opacity="0.35"/>"#)
        })
    }
}
