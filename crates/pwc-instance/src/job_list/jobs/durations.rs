//! The durations, and the unit that they give the results.

use pwc_table::{Body, Cell, Column, Ratio, ReadError, Remarks, Unit, quoted};

use crate::job_list::floor::rest::Rests;
use crate::job_list::headers::layout::Layout;
use crate::job_list::options::ReadOptions;
use crate::job_list::options::status_words::State;
use crate::job_list::sides::rates::RateRows;
use crate::job_list::times::lengths::{DAYS_IN_SHIFTS, Times, with_setup};

/// Each job's times in the unit of the results.
pub(crate) struct Durations {
    pub(crate) times: Times,
    /// With the set-ups. A job may lack one only if the list has durations by machine, or quantities.
    pub(crate) lengths: Vec<Option<Ratio>>,
    pub(crate) setups: Vec<Option<Ratio>>,
}

/// `own_unit` is the one that the file states beside its jobs.
pub(crate) fn read(
    (body, rates): (&Body, Option<&RateRows>),
    (layout, rests, states): (&Layout, &Rests, &[State]),
    own_unit: Option<Unit>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Durations, ReadError> {
    let (column, lead) = (layout.duration, layout.lead);
    let is_filled = |column| body.cells(column).next().is_some();
    let has_lengths = !layout.needs.durations.is_empty()
        || layout.has_durations && (is_filled(column) || column.unit.is_some());
    let pace = layout.orders.as_ref().filter(|_| !has_lengths).and_then(|orders| {
        let listed = rates.map(|rates| (&rates.body, rates.paces[0].column));
        let in_rows = orders.pace.as_ref().map(|pace| pace.column);
        in_rows.filter(|&it| listed.is_none() || is_filled(it)).map(|it| (body, it)).or(listed)
    });
    let times = match pace {
        Some((body, column)) => {
            let (mut with_unit, mut source) = (options.clone(), column);
            with_unit.unit = options.unit.or(own_unit);
            source.unit = with_unit.unit.or(column.unit);
            let times =
                times(body, (source, column.unit_before_colon()), None, &with_unit, remarks);
            Times {
                bare_release: times.unit,
                is_unit_for_all: with_unit.unit.is_some() && column.unit.is_none(),
                ..times
            }
        }
        None => times(body, (column, lead), own_unit, options, remarks),
    };
    let mut setups = body.some_values(
        layout.setup,
        |_| true,
        remarks,
        |cell| {
            let column = layout.setup.unwrap_or(column);
            times.read(cell, column.unit.or(times.bare_release), column.unit_before_colon())
        },
    )?;
    for (job, setup) in setups.iter_mut().enumerate() {
        let is_past_it = |left: Ratio| {
            left.numerator() == 0 || options.now.is_some() && states[job] == State::Running
        };
        if rests.pieces(job).is_some_and(is_past_it) {
            *setup = Some(Ratio::whole(0));
        }
    }
    let (bare, mut lengths) =
        (column.unit.or(own_unit).or(options.unit), vec![None; body.row_count()]);
    let read = |cell: Cell| {
        let length = rests.share_of(cell.row(), times.read(cell, bare, lead)?)?;
        lengths[cell.row()] = Some(with_setup(length, setups[cell.row()])?);
        Ok(())
    };
    match layout.needs.durations.is_empty() && layout.orders.is_none() {
        true => body.values(column, None, remarks, read).map(drop)?,
        false if layout.has_durations => body.each(column, remarks, read)?,
        false => {}
    }
    if let Some(unit) = times.unit.filter(|&unit| times.in_shifts && unit >= Unit::Day) {
        return Err(ReadError::new(format!("the unit {unit} {}", DAYS_IN_SHIFTS.marked())));
    }
    Ok(Durations { times, lengths, setups })
}

/// What a column of lengths says of units. `lead` is its unit before a colon.
fn times(
    body: &Body,
    (column, lead): (Column, Unit),
    own_unit: Option<Unit>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Times {
    let bare = column.unit.or(own_unit).or(options.unit);
    let worded =
        || body.cells(column).filter(|cell| !cell.text().bytes().all(|byte| byte.is_ascii_digit()));
    let in_cells = || worded().filter_map(|cell| cell.duration(lead).ok()?.unit);
    let unit = options.unit.or(bare).or_else(|| in_cells().min());
    let has_colon = worded().any(|cell| cell.text().contains(':'));
    let shared = || unit.filter(|&unit| !has_colon && in_cells().all(|stated| stated == unit));
    let times = Times {
        unit,
        bare_release: bare.or_else(shared),
        is_unit_for_all: own_unit.is_some() || column.unit.is_none() && options.unit.is_some(),
        will_round: options.round.is_some(),
        in_shifts: options.hours.is_some(),
    };

    let name = quoted(column.header);
    if let Some(cell) = worded().find(|cell| {
        cell.text().matches(':').count() == 1
            && !cell.text().contains('-')
            && !cell.text().ends_with(char::is_alphabetic)
    }) {
        let text = quoted(cell.text());
        match lead {
            Unit::Hour if !column.header.contains(':') && column.unit != Some(Unit::Hour) => remarks.warn(format!(
                "{text} is read as hours:minutes; to say so, put (hh:mm) in the header, and else (mm:ss)"
            )),
            Unit::Hour => remarks.note(format!("{text} is read as hours:minutes")),
            _ => remarks.note(format!("{text} is read as minutes:seconds")),
        }
    }
    match (bare, unit) {
        (Some(stated), Some(unit)) if stated != unit => {
            remarks.warn(format!(
                "plain numbers are read in {stated}, as the file says of {name}; results are in {unit}"
            ));
        }
        (_, Some(unit)) if options.unit.is_none() => {
            remarks.note(format!("results are in {unit}, from {name}"))
        }
        _ => {}
    }
    times
}
