//! The rows that are jobs to plan.

use pwc_table::{Body, DecimalMark, Header, ReadError, Remarks, Source, Table};

use super::choice;
use super::orders::OrderColumns;
use crate::job_list::floor::history::Archive;
use crate::job_list::headers::layout::Layout;
use crate::job_list::options::ReadOptions;
use crate::job_list::options::status_words::State;

pub(crate) struct Rows<'a> {
    pub(crate) body: Body<'a>,
    /// Those that they had, if some rows are left out.
    pub(crate) positions: Option<Vec<usize>>,
    /// If the plan has a past, what the list says of each job.
    pub(crate) states: Vec<State>,
    /// Then, or if jobs may wait for each other, all its rows.
    pub(crate) archive: Option<Archive<'a>>,
}

pub(crate) fn read<'a>(
    (table, header): (&Table, &Header<'a>),
    layout: &Layout,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Rows<'a>, ReadError> {
    let all = |remarks: &mut Remarks| {
        let mut body = Body::new(header, layout.duration, remarks)?;
        body.drop_footer("a job", remarks);
        body.drop_total(layout.job, "a job", remarks);
        Ok::<_, ReadError>(body)
    };
    let (mut body, floor, words) = (all(remarks)?, &layout.floor, &options.status);
    let mut positions =
        choice::choose((header, &mut body), [&options.skip, &options.only], remarks)?;
    if options.now.is_some() {
        floor.count_statuses(&body, words, remarks);
        let states = floor.states(&body, words);
        let is_open = |row: usize| states[row] < State::Done;
        body.retain(is_open);
        let position = |row: usize| positions.as_ref().map_or(row, |all| all[row]);
        positions = Some((0..states.len()).filter(|&row| is_open(row)).map(position).collect());
    }
    let archive = (options.has_a_past() || layout.links.has_waits())
        .then(|| all(&mut Remarks::default()))
        .transpose()?
        .map(|mut body| {
            settle_mark((table, &mut body), layout, options, &mut Remarks::default());
            let is_left_out =
                |row: &usize| positions.as_ref().is_some_and(|all| all.binary_search(row).is_err());
            let left_out = (0..body.row_count()).filter(is_left_out).collect();
            Archive { states: floor.states(&body, words), left_out, body }
        });
    let count = body.row_count();
    match &layout.slurm {
        Some(listing) => listing.skip_steps(&mut body, remarks),
        None => choice::warn_of_finished(header, &body, options, remarks),
    }
    settle_mark((table, &mut body), layout, options, remarks);
    let states = if options.has_a_past() { floor.states(&body, words) } else { Vec::new() };
    Ok(Rows { positions: positions.filter(|_| count == body.row_count()), body, states, archive })
}

pub(crate) fn has_semicolons(table: &Table) -> bool {
    *table.source() == Source::Delimited(b';')
}

/// One decimal mark holds for all columns of numbers.
fn settle_mark(
    (table, body): (&Table, &mut Body),
    layout: &Layout,
    options: &ReadOptions,
    remarks: &mut Remarks,
) {
    let lacks_durations = |_: &&OrderColumns| {
        !layout.has_durations || body.cells(layout.duration).count() < body.row_count()
    };
    let orders =
        layout.orders.as_ref().filter(lacks_durations).into_iter().flat_map(OrderColumns::all);
    let numeric =
        [Some(layout.duration), layout.weight, layout.earliness, layout.setup, layout.links.lag]
            .into_iter()
            .flatten();
    let numeric = numeric.chain(layout.dates()).chain(layout.needs.numeric()).chain(orders);
    let mut numeric = Vec::from_iter(numeric);
    for column in layout.floor.numeric() {
        if numeric.iter().all(|other| other.index != column.index) {
            numeric.push(column);
        }
    }
    // With no evidence, `1.250` is a decimal unless semicolons hint otherwise; `1,250` is refused.
    let has_comma =
        numeric.iter().any(|&column| body.cells(column).any(|cell| cell.text().contains(',')));
    let usual = (!has_semicolons(table) && !has_comma).then_some(DecimalMark::Point);
    body.settle_mark(&numeric, options.decimal, usual);
    body.warn_of_guessed_mark(&numeric, remarks);
}

/// Jobs in the order of their rows.
pub(super) fn sorted(jobs: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut jobs = Vec::from_iter(jobs);
    jobs.sort_unstable();
    jobs
}
