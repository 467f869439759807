//! The sheets for the floor: each machine's work on pages of its own, and why jobs are late.

use pwc_instance::job_list::Value;
use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Worksheet, XlsxError};

use super::cells::{Cells, MOST_LETTERS};
use crate::report::Report;
use crate::work_lists::WorkLists;

/// Nobody prints more jobs than this, and they would double the time that a workbook takes.
pub(super) const MOST_JOBS: usize = 20_000;
/// A spreadsheet takes no more.
const MOST_PAGE_BREAKS: usize = 1023;
const ROW_HEIGHT: f64 = 21.0;
/// The width of a reason, in letters, and the height of each of its lines.
const REASON_WIDTH: usize = 80;
const LINE_HEIGHT: f64 = 15.0;

pub(super) fn work_lists(report: &Report, sheet: &mut Worksheet) -> Result<(), XlsxError> {
    let (lists, units) = (WorkLists::new(report), report.list.units());
    let headers =
        Vec::from_iter(["Runs on"].iter().chain(&lists.headers).map(|header| header.to_string()));
    let (mut cells, mut row, mut breaks) =
        (Cells::for_print(sheet.set_name("Work lists")?, &headers, units)?, 0, Vec::new());
    for runs in report.machines() {
        breaks.extend((row > 0).then_some(row + 1));
        let machine = report.machine_label(runs[0].machine - 1);
        for (place, run) in runs.iter().enumerate() {
            let (mut column, is_late) = (0, run.tardiness() > 0);
            row += 1;
            cells.put(row, 0, Value::Text(&machine), is_late)?;
            lists.row((place, run), |entry| {
                column += 1;
                cells.put_entry((row, column), entry, (units, is_late))
            })?;
        }
    }
    cells.finish()?;
    breaks.truncate(MOST_PAGE_BREAKS);
    sheet.set_default_row_height(ROW_HEIGHT).set_freeze_panes(1, 0)?.set_page_breaks(&breaks)?;
    sheet
        .set_print_gridlines(true)
        .set_footer("&RPage &P of &N")
        .set_margins(0.4, 0.4, 0.5, 0.6, 0.3, 0.3);
    sheet.set_landscape().set_print_fit_to_pages(1, 0).set_repeat_rows(0, 0).map(drop)
}

pub(super) fn late_jobs(report: &Report, sheet: &mut Worksheet) -> Result<(), XlsxError> {
    let heading = Format::new().set_bold().set_border_bottom(FormatBorder::Thin);
    let (lateness, wrapped) =
        (report.lateness(), Format::new().set_text_wrap().set_align(FormatAlign::Top));
    sheet.set_name("Why late")?.write_row_with_format(
        0,
        0,
        ["late job", "late by", "why"],
        &heading,
    )?;
    for (row, run) in (1..).zip(report.late_runs()) {
        let texts =
            [report.list.name(run.id).into(), report.length(run.tardiness()), lateness.of(run)];
        let texts = texts.map(|text| format!("{text:.*}", MOST_LETTERS / 2));
        sheet.set_row_height(
            row,
            LINE_HEIGHT * texts[2].len().div_ceil(REASON_WIDTH).min(20) as f64,
        )?;
        sheet.write_row_with_format(row, 0, texts, &wrapped)?;
    }
    sheet
        .set_column_width(0, 22)?
        .set_column_width(1, 12)?
        .set_column_width(2, REASON_WIDTH as f64)?;
    sheet
        .set_freeze_panes(1, 0)?
        .set_landscape()
        .set_print_fit_to_pages(1, 0)
        .set_repeat_rows(0, 0)
        .map(drop)
}
