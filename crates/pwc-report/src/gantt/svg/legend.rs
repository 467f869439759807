//! What the picture's marks and fills mean.

use std::io::{self, Write};

use super::chart::*;
use crate::gantt::labels::{fitted, focuses};
use crate::gantt::style::*;
use crate::report::Sink;
use crate::words::escaped;

const MOST_FAMILY_LETTERS: usize = 11;
const FAMILIES_IN_A_ROW: usize = 11;
const ROW_HEIGHT: f64 = 18.0;

impl Chart<'_> {
    pub(super) fn legend(&self, out: &mut Sink) -> io::Result<()> {
        if self.report.has_due_dates() {
            writeln!(
                out,
                r#"<path d="M770 22h8l-4 6z M782 24h16v6h-16z" fill="{LATE_COLOUR}"/><text x="806" y="31">due date, and late part</text>"#
            )?;
        }
        if self.report.counts_earliness() {
            writeln!(
                out,
                r#"<path d="M640 25h16v2h-16z M654 22h8l-4 6z" fill="{EARLY_COLOUR}"/><text x="670" y="31">time early</text>"#
            )?;
        }
        if let Some(words) = self.report.word_for_begun() {
            let fill = KEPT_SHADE.0;
            writeln!(
                out,
                r#"<rect x="770" y="62" width="28" height="12" fill="{fill}"/><text x="806" y="72">{words}</text>"#
            )?;
        }
        if self.report.list.units().calendar().is_some() {
            writeln!(
                out,
                r#"<path d="M975 61v14" stroke="{CLOSED_COLOUR}" stroke-width="4"/><text x="1008" y="72">closed time, folded away</text>"#
            )?;
        }
        if !self.report.list.has_families() {
            for (index, (fill, _)) in SHADES.iter().enumerate() {
                writeln!(
                    out,
                    r#"<rect x="{}" y="21" width="10" height="12" fill="{fill}"/>"#,
                    950 + 10 * index
                )?;
            }
            writeln!(out, r#"<text x="1008" y="31">{}</text>"#, self.weights.legend(self.report))?;
        }
        writeln!(
            out,
            r#"<circle cx="953" cy="50" r="2.5" fill="{WAIT_COLOUR}"/><path d="M953 50H1000v-6" fill="none" stroke="{WAIT_COLOUR}"/>
<text x="1008" y="54">release, and wait until start</text>"#
        )
    }

    /// Of the legend of the families.
    pub(super) fn families_height(&self) -> f64 {
        (1 + self.report.list.family_names().len()).div_ceil(FAMILIES_IN_A_ROW) as f64 * ROW_HEIGHT
    }

    /// The legend of the changeovers and of the families, in as many rows as those need.
    pub(super) fn families(&self, top: f64, out: &mut Sink) -> io::Result<()> {
        let names = self.report.list.family_names();
        let labels = names
            .iter()
            .zip(focuses(names.iter().map(AsRef::as_ref)))
            .map(|(name, focus)| fitted(name, focus, MOST_FAMILY_LETTERS));
        let entries = [("changeover".into(), CHANGEOVER_COLOUR.into())]
            .into_iter()
            .chain(labels.zip((0..).map(family_fill)));
        for (place, (name, fill)) in entries.enumerate() {
            let x = LEFT + (place % FAMILIES_IN_A_ROW) as f64 * PLOT / FAMILIES_IN_A_ROW as f64;
            let (top, name) =
                (top + (place / FAMILIES_IN_A_ROW) as f64 * ROW_HEIGHT, escaped(&name));
            writeln!(
                out,
                r#"<rect x="{x:.0}" y="{top}" width="12" height="12" fill="{fill}"/><text x="{:.0}" y="{}">{name}</text>"#,
                x + 16.0,
                top + 10.0
            )?;
        }
        Ok(())
    }
}
