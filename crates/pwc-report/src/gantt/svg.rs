//! The chart as a still picture.

use std::io::{self, Write};

use console::{measure_text_width, truncate_str};
use pwc_instance::Time;
use pwc_instance::job_list::Pause;

use super::axis::Axis;
use super::style::*;
use crate::change::Change;
use crate::report::{Report, Run, Sink};
use crate::words::{printable, readable};

const WIDTH: f64 = 1200.0;
const LEFT: f64 = 110.0;
const PLOT: f64 = WIDTH - LEFT - 40.0;
const TOP: f64 = 110.0;
const QUEUE_HEIGHT: f64 = 56.0;
const LETTER: f64 = 6.8;
const MOST_LABEL_LETTERS: usize = 14;
const MOST_FAMILY_LETTERS: usize = 11;
const WAIT_COLOUR: &str = "#d9730d";
const ON_TIME_COLOUR: &str = "#5b6875";
/// With more jobs on a machine, lines for their waits and due dates would be a blur; the queue shows them.
const MOST_WAIT_LINES: usize = 60;
/// With more jobs, those that add less than a pixel to their lane are not drawn.
const MOST_BARS: usize = 20_000;

struct Chart<'a> {
    report: &'a Report<'a>,
    weights: Weights,
    lane: f64,
    folds: Vec<Pause>,
}

pub(crate) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    let lanes = report.machines().count() as f64;
    let (units, (first, last)) = (report.list.units(), report.span);
    let within = units.pauses_after(first).take_while(|pause| pause.time < last as f64);
    let folds = Vec::from_iter(within.take(MOST_FOLDS + 1));
    let chart = Chart {
        report,
        folds: if folds.len() > MOST_FOLDS { Vec::new() } else { folds },
        weights: Weights::new(report),
        lane: (640.0 / lanes).clamp(24.0, 76.0).floor(),
    };
    let queue_top = TOP + lanes * chart.lane + 12.0;
    let bottom = queue_top + QUEUE_HEIGHT;
    let (height, headline) =
        (bottom + if report.list.has_changeovers() { 50.0 } else { 24.0 }, report.headline());
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="system-ui, sans-serif" font-size="12" fill="#1c2733">
<title>{headline}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="20" y="32" font-size="19" font-weight="600">{headline}</text>
<text x="20" y="54" font-size="13">{}</text>"##,
        escaped(&figures(report))
    )?;
    chart.legend(out)?;
    let ticks = match units.calendar().is_some() || units.zone().is_some() {
        true => Axis::new(units).working_ticks(units, first, last),
        false => Axis::new(units).ticks(first as f64, last as f64),
    };
    for (time, label) in ticks {
        let x = chart.x_of(time - first as f64);
        writeln!(out, r##"<path d="M{x:.1} {}V{bottom}" stroke="#e1e6eb"/>"##, TOP - 6.0)?;
        writeln!(
            out,
            r#"<text x="{x:.1}" y="{}" text-anchor="middle">{label}</text>"#,
            TOP - 12.0
        )?;
    }
    for fold in &chart.folds {
        let [closing, opening] = [fold.closing, fold.opening].map(|moment| readable(moment.into()));
        let is_overnight = closing.get(..10) != opening.get(..10);
        writeln!(
            out,
            r#"<path class="closed" d="M{:.1} {}V{bottom}" stroke="{CLOSED_COLOUR}" stroke-width="{}"><title>Closed from {closing} to {opening}</title></path>"#,
            chart.x_of(fold.time - first as f64),
            TOP - 8.0,
            if is_overnight { 4 } else { 1 },
        )?;
    }
    for (index, runs) in report.machines().enumerate() {
        chart.machine(runs, TOP + index as f64 * chart.lane, out)?;
    }
    chart.queue(queue_top, out)?;
    if report.list.has_changeovers() {
        chart.families(bottom + 20.0, out)?;
    }
    writeln!(out, "</svg>")
}

impl Chart<'_> {
    fn x(&self, time: Time) -> f64 {
        self.x_of((time - self.report.span.0) as f64)
    }

    fn x_of(&self, since_first: f64) -> f64 {
        LEFT + PLOT * since_first / (self.report.span.1 - self.report.span.0).max(1) as f64
    }

    fn legend(&self, out: &mut Sink) -> io::Result<()> {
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
        if self.report.runs_with(&[Change::Kept]).next().is_some() {
            let fill = KEPT_SHADE.0;
            writeln!(
                out,
                r#"<rect x="770" y="62" width="28" height="12" fill="{fill}"/><text x="806" y="72">kept from the old plan</text>"#
            )?;
        }
        if self.report.list.units().calendar().is_some() {
            writeln!(
                out,
                r#"<path d="M975 61v14" stroke="{CLOSED_COLOUR}" stroke-width="4"/><text x="1008" y="72">closed time, folded away</text>"#
            )?;
        }
        if !self.report.list.has_changeovers() {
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

    /// The legend of the changeovers, and of the families that have a fill of their own.
    fn families(&self, top: f64, out: &mut Sink) -> io::Result<()> {
        let names = self
            .report
            .list
            .family_names()
            .iter()
            .map(|name| truncate_str(name, MOST_FAMILY_LETTERS, "…"));
        let entries =
            [("changeover".into(), CHANGEOVER_COLOUR)].into_iter().chain(names.zip(FAMILY_FILLS));
        for (place, (name, fill)) in entries.enumerate() {
            let (x, name) =
                (LEFT + place as f64 * PLOT / (FAMILY_FILLS.len() + 1) as f64, escaped(&name));
            writeln!(
                out,
                r#"<rect x="{x:.0}" y="{top}" width="12" height="12" fill="{fill}"/><text x="{:.0}" y="{}">{name}</text>"#,
                x + 16.0,
                top + 10.0
            )?;
        }
        Ok(())
    }

    /// A narrow bar that leads to the job's.
    fn changeover(&self, run: &Run, (top, height): (f64, f64), out: &mut Sink) -> io::Result<()> {
        let (report, (length, begin)) = (self.report, run.changeover);
        let (left, width) = (self.x(begin), self.x(run.start) - self.x(begin));
        writeln!(
            out,
            r#"<rect class="changeover" x="{left:.2}" y="{:.1}" width="{width:.2}" height="{:.1}" fill="{CHANGEOVER_COLOUR}"><title>Changeover to {}: {}{}</title></rect>"#,
            top + height / 4.0,
            height / 2.0,
            escaped(report.family(run).unwrap_or_default()),
            report.list.units().length(length),
            report.unit_suffix()
        )
    }

    fn machine(&self, runs: &[Run], top: f64, out: &mut Sink) -> io::Result<()> {
        let report = self.report;
        let height = (self.lane * 0.55).floor();
        let middle = top + height / 2.0 + 4.0;
        let label = report.machine_label(&runs[0]);
        let label = escaped(&truncate_str(&label, MOST_LABEL_LETTERS, "…"));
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
                _ if run.change == Some(Change::Kept) => KEPT_SHADE,
                Some(family) => (FAMILY_FILLS[family % FAMILY_FILLS.len()], FAMILY_INK),
                None => SHADES[self.weights.shade(run.job.weight)],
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
                let label = escaped(&truncate_str(&name, room, "…"));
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
        self.outages(&runs[0], (top, height), out)
    }

    /// Over the bars, which pause there.
    fn outages(&self, run: &Run, (top, height): (f64, f64), out: &mut Sink) -> io::Result<()> {
        let ((fill, ink), units) = (OUTAGE_COLOURS, self.report.list.units());
        for (from, to, why) in self.report.outages(run) {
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

    /// A dashed cut through the bar wherever work stops.
    fn pauses(&self, run: &Run, top: f64, height: f64, out: &mut Sink) -> io::Result<()> {
        let later = &self.folds[self.folds.partition_point(|fold| fold.time <= run.start as f64)..];
        for fold in later.iter().take_while(|fold| fold.time < run.end() as f64) {
            let x = self.x_of(fold.time - self.report.span.0 as f64);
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
            let (from, band) = (x.clamp(left, right - 1.0), (self.lane / 9.0).ceil());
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

    /// The most jobs that wait at once within each pixel's stretch of time.
    fn queue(&self, top: f64, out: &mut Sink) -> io::Result<()> {
        let waiting = self.report.runs.iter().filter(|run| run.wait() > 0);
        let mut events: Vec<(Time, i32)> =
            waiting.flat_map(|run| [(run.job.release, 1), (run.start, -1)]).collect();
        events.sort_unstable();
        let mut peaks = vec![0; PLOT as usize + 1];
        let mut length = 0;
        for (&(from, change), &(to, _)) in events.iter().zip(events.iter().skip(1)) {
            length += change;
            let [from, to] = [from, to].map(|time| (self.x(time) - LEFT) as usize);
            peaks[from..=to].iter_mut().for_each(|peak| *peak = length.max(*peak));
        }
        let most = peaks.iter().copied().max().unwrap_or(0);
        let bottom = top + QUEUE_HEIGHT;
        writeln!(out, r#"<text x="20" y="{}">Jobs waiting</text>"#, top + 26.0)?;
        writeln!(out, r##"<text x="20" y="{}" fill="#5b6875">up to {most}</text>"##, top + 42.0)?;
        write!(out, r#"<path fill="{WAIT_COLOUR}" fill-opacity=".35" d="M{LEFT} {bottom}"#)?;
        for level in peaks.chunk_by(|a, b| a == b) {
            let y = bottom - QUEUE_HEIGHT * f64::from(level[0]) / f64::from(most.max(1));
            write!(out, "V{y:.1}h{}", level.len())?;
        }
        writeln!(out, r#"V{bottom}z"/>"#)
    }
}

/// The first track on which a wait's line meets no other, or else the one where it overlaps least.
fn take_track(ends: &mut [f64], from: f64, to: f64) -> usize {
    let overlap = |track: usize| (ends[track] + 6.0 - from).max(0.0);
    let track = (0..ends.len()).min_by(|&a, &b| overlap(a).total_cmp(&overlap(b))).unwrap_or(0);
    ends[track] = to;
    track
}

fn escaped(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
