//! The plan as a workbook: the schedule, what has changed, the work lists, why jobs are late, the summary and the settings, each on a sheet.

mod cells;
mod changes;
mod floor;
pub(crate) mod sheets;

use std::io::{self, Write};

use pwc_instance::job_list::{Given, JobList, Value};
use rust_xlsxwriter::{Format, FormatAlign, IgnoreError, Workbook, Worksheet, XlsxError};

use self::cells::{Cells, MOST_LETTERS, number_or_text};
use crate::columns::{Column, JOB};
use crate::report::{Report, Sink};
use crate::summary;
use crate::words::stop_words;

const MOST_JOBS: usize = (1 << 20) - 1;
const MOST_COLUMNS: usize = 1 << 14;
/// After a header of the list that the plan has too.
const CARRIED: &str = " (list)";

pub(crate) fn admits(list: &JobList) -> Result<(), &'static str> {
    let (jobs, others) = (list.instance().jobs().len(), list.other_columns());
    let is_long =
        |text: &str| text.len() > MOST_LETTERS && text.encode_utf16().count() > MOST_LETTERS;
    let holds_long = |(_, value)| matches!(value, Value::Text(text) if is_long(text));
    if jobs > MOST_JOBS {
        Err("a sheet of a workbook holds at most 1,048,575 jobs; write CSV or JSON")
    } else if 1 + Column::of(list, true).len() + others.headers().len() > MOST_COLUMNS {
        Err("a sheet of a workbook holds at most 16,384 columns; delete some, or write CSV or JSON")
    } else if (0..jobs).any(|job| is_long(&list.name(job)))
        || list.machine_names().iter().chain(list.family_names()).any(|name| is_long(name))
        || others.headers().iter().any(|header| is_long(&format!("{header}{CARRIED}")))
        || others.rows().flatten().any(holds_long)
    {
        Err(
            "a cell of a workbook holds at most 32,767 letters, or half as many emoji; shorten the text, or write CSV or JSON",
        )
    } else {
        Ok(())
    }
}

pub(crate) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    let mut workbook = Workbook::new();
    let bytes = plan(report, workbook.add_worksheet())
        .and_then(|()| {
            report
                .list
                .old_plan()
                .map_or(Ok(()), |old| changes::write(report, old, workbook.add_worksheet()))
        })
        .and_then(|()| summary(report, workbook.add_worksheet()))
        .and_then(|()| settings(report, workbook.add_worksheet()))
        .and_then(|()| {
            if report.runs.len() <= floor::MOST_JOBS {
                for_the_floor(report, &mut workbook)
            } else {
                Ok(())
            }
        })
        .and_then(|()| workbook.save_to_buffer());
    out.write_all(&bytes.map_err(io::Error::other)?)
}

fn for_the_floor(report: &Report, workbook: &mut Workbook) -> Result<(), XlsxError> {
    floor::work_lists(report, workbook.add_worksheet())?;
    report.late_runs().next().map_or(Ok(()), |_| floor::late_jobs(report, workbook.add_worksheet()))
}

fn plan(report: &Report, sheet: &mut Worksheet) -> Result<(), XlsxError> {
    let (list, units) = (report.list, report.list.units());
    let mut ours = Column::of(list, report.counts_due_dates() || report.has_due_dates());
    ours.retain(|&column| column != Column::Family || !list.carries_families());
    let mut cells = Cells::new(sheet.set_name("Plan")?, &headers(report, &ours), units)?;
    let mut rows = vec![0; report.runs.len()];
    for (row, run) in (1..).zip(&report.runs) {
        rows[run.id] = row;
        cells.put(row, 0, Value::Text(&list.name(run.id)), run.tardiness() > 0)?;
        for (place, column) in (1..).zip(&ours) {
            cells.put_entry(
                (row, place),
                column.entry(report, run),
                (units, run.tardiness() > 0),
            )?;
        }
    }
    for (&row, values) in rows.iter().zip(list.other_columns().rows()) {
        for (place, value) in values {
            cells.put(row, 1 + ours.len() + place, value, false)?;
        }
    }
    let (last_row, last_column) = (rows.len() as u32, cells.finish()?);
    sheet.set_freeze_panes(1, 1)?.autofilter(0, 0, last_row, last_column)?;
    sheet.ignore_error_range(0, 0, last_row, last_column, IgnoreError::NumberStoredAsText)?;
    sheet.set_landscape().set_print_fit_to_pages(1, 0).set_repeat_rows(0, 0).map(drop)
}

/// Ours with their unit or clock, and then the list's own.
fn headers(report: &Report, own: &[Column]) -> Vec<String> {
    let units = report.list.units();
    let unit = units.unit().map(|unit| unit.to_string());
    let clock = match units.moment(0).on_clock() {
        None => unit.clone(),
        Some(_) if let Some(zone) = units.zone() => Some(zone.to_string()),
        Some(moment) => moment.offset().map(|east| {
            let (sign, minutes) = (if east < 0 { '-' } else { '+' }, east.abs() / 60);
            format!("UTC{sign}{:02}:{:02}", minutes / 60, minutes % 60)
        }),
    };
    let ours = own.iter().map(|column| {
        let remark = unit
            .as_ref()
            .filter(|_| column.is_length())
            .or(clock.as_ref().filter(|_| column.is_point()));
        let name = column.header();
        remark.map_or(name.into(), |remark| format!("{name} ({remark})"))
    });
    let theirs = report.list.other_columns().headers().iter().map(|header| {
        let bare = header.split(['(', '[']).next().unwrap_or_default().trim_end();
        let clashes = own
            .iter()
            .map(|own| own.header())
            .chain([JOB])
            .any(|name| name.eq_ignore_ascii_case(bare));
        format!("{header}{}", if clashes && !header.ends_with(CARRIED) { CARRIED } else { "" })
    });
    [JOB.into()].into_iter().chain(ours).chain(theirs).collect()
}

fn summary(report: &Report, sheet: &mut Worksheet) -> Result<(), XlsxError> {
    let (outcome, units) = (report.outcome, report.list.units());
    let (bold, left) = (Format::new().set_bold(), Format::new().set_align(FormatAlign::Left));
    let unit = units.cost(0).unit().map(|unit| format!(" ({unit})")).unwrap_or_default();
    let figures = [
        ("Result".into(), stop_words(outcome.stop_reason).to_owned()),
        ("Objective".into(), summary::meaning_of_cost(report).to_owned()),
        (format!("Cost{unit}"), units.cost(outcome.cost).to_string()),
        (format!("Lower bound{unit}"), units.cost(outcome.lower_bound).to_string()),
        ("Gap (%)".into(), format!("{:.6}", report.gap())),
        ("Jobs".into(), report.runs.len().to_string()),
        ("Machines".into(), report.list.instance().machines().to_string()),
    ];
    let lines =
        summary::lines(report).into_iter().skip(2).map(|(label, text)| (label.into(), text));
    let method = ("Method".into(), format!("{}, {:.2} s", report.method, report.seconds));
    sheet.set_name("Summary")?.set_column_width(0, 20)?.set_column_width(1, 80)?;
    for (row, (label, text)) in (0..).zip(figures.into_iter().chain(lines).chain([method])) {
        sheet.write_string_with_format(row, 0, label, &bold)?;
        match number_or_text(&text) {
            Value::Float(number) => sheet.write_number_with_format(row, 1, number, &left),
            _ => sheet.write_string(row, 1, format!("{text:.*}", MOST_LETTERS / 2)),
        }?;
    }
    sheet.set_landscape().set_print_fit_to_pages(1, 0);
    Ok(())
}

fn settings(report: &Report, sheet: &mut Worksheet) -> Result<(), XlsxError> {
    sheet.set_name("Settings")?.set_column_width(0, 20)?.set_column_width(1, 80)?;
    sheet.write_row_with_format(0, 0, ["setting", "value"], &Format::new().set_bold())?;
    // A row holds one of several pairs, since each may have commas.
    let rows = report.settings().flat_map(|(name, value)| match value {
        Given::Pairs(pairs) if *name != "weights" => {
            Vec::from_iter(pairs.iter().map(|(key, value)| (name, format!("{key}={value}"))))
        }
        _ => vec![(name, value.to_string())],
    });
    for (row, (name, value)) in (1..).zip(rows) {
        sheet.write_row(row, 0, [*name, &format!("{value:.*}", MOST_LETTERS / 2)])?;
    }
    Ok(())
}
