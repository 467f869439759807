//! The sheet for the person who must act on a new plan: only the jobs with news.

use pwc_instance::job_list::OldPlan;
use rust_xlsxwriter::{Worksheet, XlsxError};

use super::cells::Cells;
use crate::change::News;
use crate::columns::{Column, Entry};
use crate::report::Report;

/// They differ from the plan's, so that no reader takes this sheet for that.
const HEADERS: [&str; 7] =
    ["changed job", "what changed", "was on", "is on", "was to start", "starts", "late by"];

pub(super) fn write(
    report: &Report,
    old: &OldPlan,
    sheet: &mut Worksheet,
) -> Result<(), XlsxError> {
    let (list, units) = (report.list, report.list.units());
    let mut headers = HEADERS.map(String::from);
    headers[6].extend(units.unit().map(|unit| format!(" ({unit})")));
    let (mut cells, mut row) = (Cells::new(sheet.set_name("Changes")?, &headers, units)?, 0);
    let machine = |place: usize| {
        list.machine_names().get(place).map_or(Entry::Count(place + 1), |name| Entry::Name(name))
    };
    for run in &report.runs {
        let news = News::ALL.into_iter().filter(|it| report.is_in_the(it.0, run));
        let news = Vec::from_iter(news.map(|it| it.1.to_lowercase())).join(", ");
        if news.is_empty() {
            continue;
        }
        let (name, before) = (list.name(run.id), old.placements[run.id]);
        let entries = [
            Entry::Name(&name),
            Entry::Name(&news),
            before.map_or(Entry::Empty, |at| machine(at.machine)),
            machine(run.machine - 1),
            before.map_or(Entry::Empty, |at| Entry::Point(units.moment(at.start))),
            Column::Start.entry(report, run),
            if run.tardiness() > 0 { Column::Tardiness.entry(report, run) } else { Entry::Empty },
        ];
        row += 1;
        for (place, entry) in entries.into_iter().enumerate() {
            cells.put_entry((row, place), entry, (units, run.tardiness() > 0))?;
        }
    }
    let last_column = cells.finish()?;
    sheet.set_freeze_panes(1, 1)?.autofilter(0, 0, row, last_column)?;
    sheet.set_landscape().set_print_fit_to_pages(1, 0).set_repeat_rows(0, 0).map(drop)
}
