//! What each job waits for, and the tools that they hold.

use std::collections::HashSet;

use pwc_table::{Body, Cell, Fault, Ratio, ReadError, Remarks, listed, quoted};

use super::routes::Routes;
use crate::job_list::floor::columns::reported;
use crate::job_list::floor::history::Archive;
use crate::job_list::headers::links::LinkColumns;
use crate::job_list::model::links::{LinkValues, ToolValues};
use crate::job_list::names::Names;
use crate::job_list::times::lengths::Times;
use crate::job_list::words::folded;
use crate::{Hold, Instance, InstanceError, Job, LinkError, Links, Wait};

/// An error names so many jobs of a circle.
const MOST_NAMED: usize = 12;

/// A job that waits for a row which is not planned, with its lag.
pub(crate) type Awaited = (usize, usize, Ratio);

impl LinkColumns<'_> {
    /// Adds the waits among the jobs, and returns the others. `ids` are those of all rows. A name that `is_gone` need not be among them.
    pub(crate) fn read_waits(
        &self,
        (body, archive, routes): (&Body, &Archive, Option<&Routes>),
        (ids, is_gone): (&[Box<str>], impl Fn(&str) -> bool),
        (times, step): (&Times, Option<Ratio>),
        (links, remarks): (&mut LinkValues, &mut Remarks),
    ) -> Result<Vec<Awaited>, ReadError> {
        let pairs = routes.iter().flat_map(|routes| &routes.rows).flat_map(|rows| {
            // An operation that is left out does not cut the route.
            let planned_before =
                |place: usize| rows[..place].iter().rfind(|&&row| archive.job_of(row).is_some());
            (1..rows.len())
                .filter_map(move |place| Some((archive.job_of(rows[place])?, place)))
                .flat_map(move |(job, place)| {
                    [Some(&rows[place - 1]), planned_before(place)]
                        .into_iter()
                        .flatten()
                        .map(move |&row| (job, row))
                })
        });
        let mut pairs = Vec::from_iter(pairs);
        if let Some(column) = self.after {
            let names = Names::new(ids.iter().map(AsRef::as_ref));
            let (most_commas, find) = (names.most_commas(), |name| {
                names.find(name).ok().map(Some).or(is_gone(name).then_some(None))
            });
            body.each(column, remarks, |_| Ok(()))?;
            for cell in
                body.cells(column).filter(|cell| reported(body, cell.row(), Some(column)).is_some())
            {
                let unknown = |name| {
                    body.error(cell.row(), column, format!("there is no job {}", quoted(name)))
                };
                pairs.extend(
                    Names::split(cell.text(), most_commas, find)
                        .map_err(unknown)?
                        .into_iter()
                        .flatten()
                        .map(|row| (cell.row(), row)),
                );
            }
        }
        // A lag runs on the clock, so a day is a day.
        let on_the_clock = Times { in_shifts: false, ..*times };
        let lags = body.some_values(
            self.lag,
            |_| true,
            remarks,
            |cell| {
                let column = self.lag.ok_or(Fault::NotADuration)?;
                let lag = on_the_clock.read(
                    cell,
                    column.unit.or(times.bare_release),
                    column.unit_before_colon(),
                )?;
                step.map_or(Some(lag), |step| lag.rounded_to(step)).ok_or(Fault::OutOfRange)
            },
        )?;
        let mut awaited = Vec::new();
        for (job, row) in pairs {
            let lag = lags[job].unwrap_or(Ratio::whole(0));
            match archive.job_of(row) {
                Some(after) => links.waits.push((job, after, lag)),
                None => awaited.push((job, row, lag)),
            }
        }
        let Some(circle) = circle_among(links, body.row_count()) else { return Ok(awaited) };
        let rows = Vec::from_iter(archive.planned_rows());
        let mut names =
            Vec::from_iter(circle.iter().chain(&circle[..1]).map(|&job| quoted(&ids[rows[job]])));
        names.splice(
            MOST_NAMED.min(names.len() - 1)..names.len() - 1,
            (names.len() > MOST_NAMED + 1).then(|| "…".into()),
        );
        Err(body.row_error(
            circle[0],
            format!(
                "these jobs wait for each other in a circle: {}; take one of them out of it",
                names.join(" after ")
            ),
        ))
    }

    /// Without a table of tools, each that is named exists once.
    pub(crate) fn read_holds(
        &self,
        body: &Body,
        table: Option<Vec<ToolValues>>,
        links: &mut LinkValues,
        remarks: &mut Remarks,
    ) -> Result<(), ReadError> {
        let Some(column) = self.tools else { return Ok(()) };
        body.each(column, remarks, |_| Ok(()))?;
        let cells =
            || body.cells(column).filter(|cell| reported(body, cell.row(), Some(column)).is_some());
        links.tools = table.unwrap_or_else(|| {
            let (parts, mut seen) = (cells().flat_map(|cell| cell.text().split([',', ';'])), HashSet::new());
            let named = parts.map(|part| counted(part.trim()).map_or(part.trim(), |(_, name)| name));
            let tools = Vec::from_iter(named.filter(|name| !name.is_empty() && seen.insert(folded(name))).map(ToolValues::new));
            if !tools.is_empty() {
                let (header, names) = (quoted(column.header), listed(tools.iter().map(|tool| &tool.name)));
                remarks.warn(format!("each of the {header} is taken to exist once: {names}; to say otherwise, give ⟦tools tools.csv⟧"));
            }
            tools
        });
        let names = Names::new(links.tools.iter().map(|tool| &*tool.name));
        let most_commas = names.most_commas();
        for cell in cells() {
            let fault = |cause: String| body.error(cell.row(), column, cause);
            let unknown = |name| {
                fault(format!(
                    "there is no tool {}; the tools are {}",
                    quoted(name),
                    listed(names.all())
                ))
            };
            let needs = needs_in(cell, (&names, most_commas)).map_err(unknown)?;
            for &(tool, count) in &needs {
                let (total, ToolValues { name, count: stock, .. }) = (
                    needs.iter().filter(|it| it.0 == tool).map(|it| it.1).sum::<usize>(),
                    &links.tools[tool],
                );
                if total > *stock {
                    return Err(fault(format!(
                        "the job needs {total} of {}, and the `count` of those is {stock}",
                        quoted(name)
                    )));
                }
                links.holds.push(Hold::new(cell.row(), tool, count));
            }
        }
        Ok(())
    }
}

/// Each tool with its count. It fails with a name that is none.
pub(crate) fn needs_in<'t>(
    cell: Cell<'t>,
    (tools, most_commas): (&Names, usize),
) -> Result<Vec<(usize, usize)>, &'t str> {
    let several =
        |text| counted(text).and_then(|(count, name)| Some((tools.find(name).ok()?, count)));
    Names::split(cell.text(), most_commas, |text| {
        tools.find(text).ok().map(|tool| (tool, 1)).or_else(|| several(text))
    })
}

/// Takes `2 x Fitter` apart.
fn counted(text: &str) -> Option<(usize, &str)> {
    let (count, name) = text.split_once(['x', 'X', '×', '*'])?;
    Some((count.trim().parse::<u32>().ok()? as usize, name.trim()))
        .filter(|_| !name.trim().is_empty())
}

fn circle_among(values: &LinkValues, jobs: usize) -> Option<Vec<usize>> {
    let mut links = Links::default();
    links.waits = values.waits.iter().map(|&(job, after, _)| Wait::new(job, after, 0)).collect();
    match Instance::new(1, vec![Job::new(0, 0, 0); jobs])
        .and_then(|instance| instance.with_links(links))
    {
        Err(InstanceError::Links(LinkError::Circle(jobs))) => Some(jobs),
        _ => None,
    }
}
