//! The chart as a still picture.

mod chart;
mod lane;
mod legend;
mod links;

use std::io::{self, Write};

use pwc_instance::Time;

use self::chart::*;
use super::axis::Axis;
use super::labels::focuses;
use super::style::*;
use crate::report::{Report, Sink};
use crate::words::{escaped, readable};

const TOP: f64 = 110.0;
const QUEUE_HEIGHT: f64 = 56.0;

pub(crate) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    let lanes = report.machines().count() as f64;
    let (units, (first, last)) = (report.list.units(), report.span);
    let ends_at_night = report.runs.iter().any(|run| run.runs_on && run.end() == last);
    let within = units
        .pauses_after(first)
        .take_while(|pause| pause.time < last as f64 + if ends_at_night { 0.5 } else { 0.0 });
    let folds = Vec::from_iter(within.take(MOST_FOLDS + 1));
    let names = Vec::from_iter((0..report.runs.len()).map(|job| report.list.name(job)));
    let chart = Chart {
        report,
        folds: if folds.len() > MOST_FOLDS { Vec::new() } else { folds },
        weights: Weights::new(report),
        focuses: [
            focuses(names.iter().map(AsRef::as_ref)),
            focuses(report.list.machine_names().iter().map(AsRef::as_ref)),
        ],
        lane: (640.0 / lanes).clamp(24.0, 76.0).floor(),
    };
    let stocks = Vec::from_iter(report.stocks().into_iter().filter(|stock| !stock.uses.is_empty()));
    let queue_top = TOP + (lanes + stocks.len() as f64) * chart.lane + 12.0;
    let bottom = queue_top + QUEUE_HEIGHT;
    let (height, headline) = (
        bottom + if report.list.has_changeovers() { 32.0 + chart.families_height() } else { 24.0 },
        report.headline(),
    );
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
    chart.routes(TOP, out)?;
    for (index, stock) in stocks.iter().enumerate() {
        chart.stock(stock, TOP + (lanes + index as f64) * chart.lane, out)?;
    }
    chart.queue(queue_top, out)?;
    if let Some(now) = report.list.now().filter(|&now| now <= last) {
        let (x, time) = (chart.x(now), readable(units.moment(now)));
        writeln!(
            out,
            r#"<path class="now" d="M{x:.1} {}V{}" stroke="{NOW_COLOUR}" stroke-width="2"/><text x="{:.1}" y="{}" fill="{NOW_COLOUR}">now, {time}</text>"#,
            TOP - 8.0,
            bottom + 16.0,
            (x + 5.0).min(WIDTH - 160.0),
            bottom + 14.0
        )?;
    }
    if report.list.has_changeovers() {
        chart.families(bottom + 20.0, out)?;
    }
    writeln!(out, "</svg>")
}

impl Chart<'_> {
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
