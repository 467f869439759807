//! What each machine is to do, in the order in which it does it: the few columns that the floor needs.

use std::io::{self, Write};

use pwc_instance::job_list::TimePoint;

use crate::columns::{Column, Entry};
use crate::report::{Report, Run, Sink};
use crate::words::{counted, escaped, readable};

/// The columns that a report's work lists have.
pub(crate) struct WorkLists<'a> {
    report: &'a Report<'a>,
    /// What the list says of each job, each with its header.
    details: Vec<(&'static str, Vec<String>)>,
    pub(crate) headers: Vec<&'static str>,
}

impl<'a> WorkLists<'a> {
    pub(crate) fn new(report: &'a Report<'a>) -> Self {
        let list = report.list;
        let carried = [("product", "Makes"), ("quantity", "How many")];
        let mut details = Vec::from_iter(
            carried.into_iter().filter_map(|(role, header)| Some((header, list.carried(role)?))),
        );
        let of_jobs =
            |text: &dyn Fn(usize) -> String| Vec::from_iter((0..report.runs.len()).map(text));
        let linked = [
            ("Comes after", of_jobs(&|job| report.awaited_by(job).join(", "))),
            ("Needs", of_jobs(&|job| report.tools_of(job).join(", "))),
        ];
        details.extend(
            linked.into_iter().filter(|(_, texts)| texts.iter().any(|text| !text.is_empty())),
        );
        // No header is one of a job list or a plan, so that no reader takes a work list for either.
        let changeover = [
            list.has_families().then_some("Set up for"),
            list.has_changeovers().then_some("Changeover starts"),
        ]
        .into_iter()
        .flatten();
        let headers = ["No.", "Work on"]
            .into_iter()
            .chain(details.iter().map(|detail| detail.0))
            .chain(changeover);
        let headers =
            headers.chain(["Starts", "Ends"]).chain(report.has_due_dates().then_some("Wanted by"));
        Self { report, headers: headers.chain(["Done"]).collect(), details }
    }

    /// Hands `put` an entry for each header. The run has this place on its machine, from zero.
    pub(crate) fn row<E>(
        &self,
        (place, run): (usize, &Run),
        mut put: impl FnMut(Entry) -> Result<(), E>,
    ) -> Result<(), E> {
        let (report, list) = (self.report, self.report.list);
        put(Entry::Count(place + 1))?;
        put(Entry::Name(&list.name(run.id)))?;
        self.details.iter().try_for_each(|(_, values)| put(Entry::Name(&values[run.id])))?;
        if list.has_families() {
            put(Column::Family.entry(report, run))?;
        }
        if list.has_changeovers() {
            put(if run.changeover.0 > 0 {
                Entry::Point(list.units().moment(run.changeover.1))
            } else {
                Entry::Empty
            })?;
        }
        [Column::Start, Column::End]
            .into_iter()
            .chain(report.has_due_dates().then_some(Column::Due))
            .try_for_each(|column| put(column.entry(report, run)))?;
        put(Entry::Empty)
    }

    pub(crate) fn title(&self, runs: &[Run]) -> String {
        format!(
            "{}: {}",
            self.report.machine_label(runs[0].machine - 1),
            counted(runs.len(), "job")
        )
    }
}

/// One page that prints each machine's list on sheets of its own.
pub(crate) fn write(report: &Report, out: &mut Sink) -> io::Result<()> {
    let lists = WorkLists::new(report);
    write!(out, "{}", include_str!("work_lists.html"))?;
    for runs in report.machines() {
        let (title, period) = (escaped(&lists.title(runs)), escaped(&report.period()));
        writeln!(
            out,
            r#"<table><thead><tr><th colspan="{}"><h2>{title}</h2><p>Plan for {period}</p><tr>"#,
            lists.headers.len()
        )?;
        lists.headers.iter().try_for_each(|header| write!(out, r#"<th scope="col">{header}"#))?;
        writeln!(out, "<tbody>")?;
        for (place, run) in runs.iter().enumerate() {
            write!(out, "{}", if run.tardiness() > 0 { r#"<tr class="late">"# } else { "<tr>" })?;
            lists.row((place, run), |entry| match entry {
                Entry::Point(point) => write!(out, r#"<td class="time">{}"#, in_two_lines(point)),
                Entry::Day(day) => write!(out, r#"<td class="time">{day}"#),
                other => {
                    write!(out, "<td>{}", escaped(&other.shown(report.list.units()).to_string()))
                }
            })?;
            writeln!(out)?;
        }
        writeln!(out, "</table>")?;
    }
    writeln!(out, "</html>")
}

/// The time of day is what a foreman looks for, so it stands out above its day.
fn in_two_lines(point: TimePoint) -> String {
    let text = readable(point);
    let Some((day, time)) = text.split_once(' ') else { return format!("<b>{text}</b>") };
    let weekday = day
        .parse::<jiff::civil::Date>()
        .map(|date| date.strftime("%a").to_string())
        .unwrap_or_default();
    format!("<b>{weekday} {time}</b><small>{day}</small>")
}
