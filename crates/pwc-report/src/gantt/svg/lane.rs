//! One machine's bars, with their waits, due dates and breaks.

use std::io::{self, Write};

use console::measure_text_width;

use pwc_instance::job_list::Pause;

use super::chart::*;
use crate::gantt::labels::fitted;
use crate::gantt::style::*;
use crate::report::{Run, Sink};
use crate::words::{escaped, readable};

const LETTER: f64 = 6.8;
const MOST_LABEL_LETTERS: usize = 14;
const ON_TIME_COLOUR: &str = "#5b6875";
/// With more jobs on a machine, lines for their waits and due dates would be a blur; the queue shows them.
const MOST_WAIT_LINES: usize = 60;
/// With more jobs, those that add less than a pixel to their lane are not drawn.
const MOST_BARS: usize = 20_000;

impl Chart<'_> {
    /// A narrow bar that leads to the job's.
    fn changeover(&self, run: &Run, (top, height): (f64, f64), out: &mut Sink) -> io::Result<()> {
        let (report, (length, begin)) = (self.report, run.changeover);
        let (left, width) = (self.x(begin), self.x(run.start) - self.x(begin));
        writeln!(
            out,
            r#"<rect class="changeover" x="{left:.2}" y="{:.1}" width="{width:.2}" height="{:.1}" fill="{CHANGEOVER_COLOUR}"><title>Changeover to {}: {}{}</title></rect>"#,
            top + height / 4.0,
            height / 2.0,
            escaped(report.family(run).unwrap_or(&report.tools_of(run.id).join(", "))),
            report.list.units().length(length),
            report.unit_suffix()
        )
    }

    pub(super) fn machine(&self, runs: &[Run], top: f64, out: &mut Sink) -> io::Result<()> {
        let report = self.report;
        let height = (self.lane * 0.55).floor();
        let middle = top + height / 2.0 + 4.0;
        let machine = runs[0].machine - 1;
        let focus = self.focuses[1].get(machine).copied().unwrap_or(0);
        let label = escaped(&fitted(&report.machine_label(machine), focus, MOST_LABEL_LETTERS));
        writeln!(out, r#"<text x="20" y="{middle}">{label}</text>"#)?;
        let tracks = ((self.lane - height - if report.has_due_dates() { 12.0 } else { 6.0 }) / 5.0)
            .max(1.0) as usize;
        let (mut drawn_to, mut track_ends) = (0.0, vec![0.0; tracks]);
        for run in runs {
            let (left, right) = (self.x(run.start), self.x(run.end()));
            if report.runs.len() > MOST_BARS && right < drawn_to {
                continue;
            }
            let gap = if right - left > 4.0 { 1.0 } else { 0.0 };
            let width = (right - left - gap).max(1.0);
            drawn_to = left + width;
            let (fill, ink) = match report.list.family(run.id) {
                _ if run.has_begun() => (KEPT_SHADE.0.into(), KEPT_SHADE.1),
                Some(family) => (family_fill(family), FAMILY_INK),
                None => {
                    let (fill, ink) = SHADES[self.weights.shade(run.job.weight)];
                    (fill.into(), ink)
                }
            };
            if run.changeover.0 > 0 {
                self.changeover(run, (top, height), out)?;
            }
            let name = report.list.name(run.id);
            let [start, end, release] =
                [report.start(run), report.end(run), report.list.release(run.id)].map(readable);
            let due = report.list.due(run.id).map(|due| format!(", due {}", readable(due)));
            let due = due.unwrap_or_default();
            writeln!(
                out,
                r#"<rect x="{left:.2}" y="{top}" width="{width:.2}" height="{height}" rx="{}" fill="{fill}"><title>{}: {start} to {end}, released {release}{due}, weight {}</title></rect>"#,
                2.0 * gap,
                escaped(&name),
                report.list.units().weight(run.job.weight)
            )?;
            self.pauses(run, top, height, out)?;
            self.due_date(run, (left, left + width), top, runs.len() <= MOST_WAIT_LINES, out)?;
            let room = ((width - 6.0) / LETTER) as usize;
            if room >= measure_text_width(&name).min(4) {
                let label = escaped(&fitted(&name, self.focuses[0][run.id], room));
                writeln!(
                    out,
                    r#"<text x="{:.1}" y="{middle}" fill="{ink}" pointer-events="none">{label}</text>"#,
                    left + 4.0
                )?;
            }
            if runs.len() <= MOST_WAIT_LINES {
                let from = self.x(run.job.release);
                let y = top + height + 5.0 * (1 + take_track(&mut track_ends, from, left)) as f64;
                writeln!(
                    out,
                    r#"<circle cx="{from:.1}" cy="{y}" r="2.5" fill="{WAIT_COLOUR}"/><path d="M{from:.1} {y}H{left:.1}V{}" fill="none" stroke="{WAIT_COLOUR}"/>"#,
                    top + height
                )?;
            }
        }
        self.outages(runs, (top, height), out)
    }

    /// Over the bars, which pause there.
    fn outages(&self, runs: &[Run], (top, height): (f64, f64), out: &mut Sink) -> io::Result<()> {
        let ((fill, ink), units) = (OUTAGE_COLOURS, self.report.list.units());
        for (from, to, why) in self.report.outages(runs[0].machine - 1, runs) {
            let (left, width) = (self.x(from), self.x(to) - self.x(from));
            let [from, to] = [units.moment(from), units.end(to)].map(readable);
            writeln!(
                out,
                r#"<rect x="{left:.2}" y="{top}" width="{width:.2}" height="{height}" fill="{fill}"><title>{why} from {from} to {to}</title></rect>"#
            )?;
            if width > 6.0 * LETTER {
                let (x, y) = (left + 4.0, top + height / 2.0 + 4.0);
                writeln!(
                    out,
                    r#"<text x="{x:.1}" y="{y}" fill="{ink}" pointer-events="none">{why}</text>"#
                )?;
            }
        }
        Ok(())
    }

    /// A dashed cut through the bar wherever work stops, or an arc over it if the job runs on.
    fn pauses(&self, run: &Run, top: f64, height: f64, out: &mut Sink) -> io::Result<()> {
        let later = &self.folds[self.folds.partition_point(|fold| fold.time <= run.start as f64)..];
        let ends_at = |fold: &Pause| {
            self.report.end(run).on_clock().and_then(|end| end.nanos_since(fold.closing)) <= Some(0)
        };
        for fold in later.iter().take_while(|fold| {
            if run.runs_on { !ends_at(fold) } else { fold.time < run.end() as f64 }
        }) {
            let x = self.x_of(fold.time - self.report.span.0 as f64);
            if run.runs_on {
                let name = escaped(&self.report.list.name(run.id));
                writeln!(
                    out,
                    r#"<path class="runs-on" d="M{:.1} {top}a7 7 0 0 1 14 0" fill="none" stroke="{FAMILY_INK}" stroke-width="2"><title>{name} runs on through closed time</title></path>"#,
                    x - 7.0
                )?;
                continue;
            }
            writeln!(
                out,
                r##"<path class="pause" d="M{x:.1} {top}v{height}" stroke="#fff" stroke-width="3" stroke-dasharray="3 3" pointer-events="none"/>"##
            )?;
        }
        Ok(())
    }

    /// A band over the late part of a bar and, if there is room, a mark at the due date with a line
    /// to the job's end.
    fn due_date(
        &self,
        run: &Run,
        (left, right): (f64, f64),
        top: f64,
        has_room: bool,
        out: &mut Sink,
    ) -> io::Result<()> {
        let Some((due, shown)) = run.due().zip(self.report.list.due(run.id)) else { return Ok(()) };
        let (first, last) = self.report.span;
        let x = self.x(due.clamp(first, last));
        if run.tardiness() > 0 {
            let (from, band) = (x.min(right - 1.0).max(left), (self.lane / 9.0).ceil());
            writeln!(
                out,
                r#"<path class="late" d="M{from:.2} {top}H{right:.2}v{band}H{from:.2}z" fill="{LATE_COLOUR}" pointer-events="none"/>"#
            )?;
        }
        let is_early = self.report.counts_earliness() && run.early() > 0;
        if is_early {
            writeln!(
                out,
                r#"<path class="early" d="M{right:.2} {}H{x:.2}" stroke="{EARLY_COLOUR}" stroke-width="2"/>"#,
                top - 4.0
            )?;
        }
        if has_room && (first..=last).contains(&due) {
            let colour = if run.tardiness() > 0 {
                LATE_COLOUR
            } else if is_early {
                EARLY_COLOUR
            } else {
                ON_TIME_COLOUR
            };
            writeln!(
                out,
                r#"<path class="due" d="M{:.1} {}h8l-4 6z" fill="{colour}"><title>{} is due at {}</title></path><path d="M{x:.1} {}H{:.1}v4" fill="none" stroke="{colour}" stroke-opacity=".5"/>"#,
                x - 4.0,
                top - 6.0,
                escaped(&self.report.list.name(run.id)),
                readable(shown),
                top - 4.0,
                right - 1.0,
            )?;
        }
        Ok(())
    }
}

/// The first track on which a wait's line meets no other, or else the one where it overlaps least.
fn take_track(ends: &mut [f64], from: f64, to: f64) -> usize {
    let overlap = |track: usize| (ends[track] + 6.0 - from).max(0.0);
    let track = (0..ends.len()).min_by(|&a, &b| overlap(a).total_cmp(&overlap(b))).unwrap_or(0);
    ends[track] = to;
    track
}
