//! From exact fractions to the whole numbers of an instance.

use pwc_table::{Body, Column, Fault, Ratio, ReadError, Remarks, Unit, quoted};

use super::days::CLOSED_EXAMPLE;
use super::origin::Origin;
use super::units::Units;
use crate::{Instance, InstanceError, Job, Objective, Time};

/// Finer steps than these would leave no range for the costs.
const MOST_STEPS_PER_UNIT: i64 = 1_000_000_000_000;

/// Multiplies times, and weights, by the least number that makes them all whole. With due dates,
/// the objective is tardiness.
pub(super) fn scale(
    machines: usize,
    [lengths, weights, releases]: [&[Ratio]; 3],
    due_dates: Option<&[Option<Ratio>]>,
    unit: Option<Unit>,
    origin: Option<Origin>,
) -> Result<(Instance, Units), ReadError> {
    let range = || ReadError::new(format!("{}, or round times with --round", InstanceError::Range));
    let times = lengths.iter().chain(releases).chain(due_dates.into_iter().flatten().flatten());
    let steps_per_unit = common_denominator(times).ok_or_else(range)?;
    let steps_per_weight = common_denominator(weights).ok_or_else(range)?;
    let jobs = (0..lengths.len()).map(|row| {
        let job = Job::new(
            steps(lengths[row], steps_per_unit)?,
            steps(weights[row], steps_per_weight)?,
            steps(releases[row], steps_per_unit)?,
        );
        Some(job.due_at(due_dates.map_or(Some(0), |dues| due_steps(dues[row], steps_per_unit))?))
    });
    let instance = Instance::new(machines, jobs.collect::<Option<_>>().ok_or_else(range)?)
        .map_err(|error| {
            if error == InstanceError::Range { range() } else { ReadError::new(error.to_string()) }
        })?;
    let units = Units { unit, steps_per_unit, steps_per_weight, origin };
    if !units.can_write(instance.latest_end()) {
        let cause = "the plan could run past the year 9999; check the durations' unit";
        return Err(ReadError::new(match units.calendar() {
            Some(_) => format!(
                "{cause}, and that work starts again after the closed days, as it does with {CLOSED_EXAMPLE}"
            ),
            None => cause.into(),
        }));
    }
    let objective = due_dates.map_or(Objective::Completion, |_| Objective::Tardiness);
    Ok((instance.with_objective(objective), units))
}

/// Rounds a column's values to multiples of `step`, and warns of those that move.
pub(super) fn round<'a>(
    body: &Body,
    column: Column,
    values: impl Iterator<Item = Option<&'a mut Ratio>>,
    step: Ratio,
    remarks: &mut Remarks,
) -> Result<(), ReadError> {
    let (mut changed, mut most) = (Vec::new(), 0.0_f64);
    for (row, value) in values.enumerate() {
        let Some(value) = value else { continue };
        let rounded = value
            .rounded_to(step)
            .ok_or_else(|| body.error(row, column, format!("the value {}", Fault::OutOfRange)))?;
        if rounded != *value {
            most = most.max((rounded.approximate() - value.approximate()).abs());
            changed.push(row);
            *value = rounded;
        }
    }
    let step = if Ratio::FINEST.denominator() % step.denominator() == 0 {
        step.approximate().to_string()
    } else {
        format!("{}/{}", step.numerator(), step.denominator())
    };
    let most = if most < 1e-4 { format!("{most:.1e}") } else { format!("{most:.4}") };
    body.warn(
        &changed,
        format!("{} is rounded to the nearest {step}, by {most} at most", quoted(column.header)),
        remarks,
    );
    Ok(())
}

/// A due date as a count of steps, if it falls on one.
pub(super) fn due_steps(due: Option<Ratio>, per_one: i64) -> Option<Time> {
    due.map_or(Some(Job::NEVER_DUE), |due| {
        steps(due, per_one).filter(|_| per_one % due.denominator() == 0)
    })
}

/// The value as a count of steps, `per_one` to a whole, which its denominator must divide.
pub(super) fn steps(value: Ratio, per_one: i64) -> Option<i64> {
    value.numerator().checked_mul(per_one / value.denominator())
}

/// The least common denominator, if it is at most [`MOST_STEPS_PER_UNIT`].
fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Ratio>) -> Option<i64> {
    values.into_iter().try_fold(1_i64, |common, value| {
        if common % value.denominator() == 0 {
            return Some(common);
        }
        let missing = Ratio::new(common.into(), value.denominator().into())?.denominator();
        common.checked_mul(missing).filter(|&common| common <= MOST_STEPS_PER_UNIT)
    })
}
