//! From exact fractions to the whole numbers of an instance.

use pwc_table::{Body, Column, Fault, Ratio, ReadError, Remarks, Unit, quoted};

use super::pins::Parts;
use super::shop::ShopValues;
use crate::job_list::clock::days::CLOSED_EXAMPLE;
use crate::job_list::clock::origin::Origin;
use crate::job_list::clock::units::Units;
use crate::job_list::options::step::Step;
use crate::{Instance, InstanceError, Job, Objective, Time};

/// Finer steps than these would leave no range for the costs.
const MOST_STEPS_PER_UNIT: i64 = 1_000_000_000_000;
/// For exact durations at every speed, a step is cut into this many at most.
const MOST_CUTS: i64 = 1000;

/// Each job's values, in the unit of the results.
#[derive(Default)]
pub(crate) struct Values {
    pub(crate) lengths: Vec<Ratio>,
    pub(crate) weights: Vec<Ratio>,
    pub(crate) releases: Vec<Ratio>,
    /// Each is empty unless the objective has a use for it, and the list such a column.
    pub(crate) due_dates: Vec<Option<Ratio>>,
    pub(crate) earliness: Vec<Ratio>,
}

/// Multiplies times, and weights, by the least number that makes them all whole.
pub(crate) fn scale(
    (machines, shop): (usize, Option<&ShopValues>),
    Values { lengths, weights, releases, due_dates, earliness }: &Values,
    objective: Objective,
    (unit, origin): (Option<Unit>, Option<Origin>),
    remarks: &mut Remarks,
) -> Result<(Instance, Units), ReadError> {
    let range = || ReadError::new(format!("{}, or round times with ⟦round⟧", InstanceError::Range));
    // A speed cuts the steps finer, and would do so again each day if the kept starts counted before it.
    let is_own =
        |row: &usize| shop.is_none_or(|shop| shop.jobs[*row].kept_start != Some(releases[*row]));
    let own_releases = (0..releases.len()).filter(is_own).map(|row| &releases[row]);
    let times = lengths.iter().chain(own_releases).chain(due_dates.iter().flatten());
    let times = times.chain(shop.into_iter().flat_map(ShopValues::times));
    let mut steps_per_unit = common_denominator(times).ok_or_else(range)?;
    if let Some(shop) = shop {
        let clock = unit.filter(|_| origin.is_some());
        steps_per_unit =
            for_speeds(steps_per_unit, (lengths, shop), clock, remarks).ok_or_else(range)?;
        let step = Ratio::new(1, steps_per_unit.into()).ok_or_else(range)?;
        steps_per_unit = common_denominator(shop.past_times().chain([&step])).ok_or_else(range)?;
    }
    let steps_per_weight = common_denominator(weights.iter().chain(earliness)).ok_or_else(range)?;
    let jobs = (0..lengths.len()).map(|row| {
        let job = Job::new(
            steps(lengths[row], steps_per_unit)?,
            steps(weights[row], steps_per_weight)?,
            steps(releases[row], steps_per_unit)?,
        );
        Some(job.due_at(due_dates.get(row).map_or(Some(0), |&due| due_steps(due, steps_per_unit))?))
    });
    let jobs: Vec<Job> = jobs.collect::<Option<_>>().ok_or_else(range)?;
    let instance = match shop {
        Some(shop) => {
            let (machines, needs, changeovers) =
                shop.in_steps(|time| steps(time, steps_per_unit)).ok_or_else(range)?;
            let links = (!shop.links.is_empty()).then(|| {
                shop.links
                    .in_steps(&shop.uncounted, |time| steps(time, steps_per_unit))
                    .ok_or_else(range)
            });
            let parts = Parts {
                machines,
                jobs: jobs.into_iter().zip(needs).collect(),
                changeovers,
                links: links.transpose()?,
            };
            parts
                .pinned((shop, &|time| steps_up(time, steps_per_unit)), objective.rewards_waiting())
        }
        None => Instance::new(machines, jobs),
    };
    let earliness = earliness.iter().map(|&weight| steps(weight, steps_per_weight));
    let earliness: Vec<_> = earliness.collect::<Option<_>>().ok_or_else(range)?;
    let instance = instance.and_then(|instance| match earliness.is_empty() {
        true => instance.try_with_objective(objective),
        false => instance.with_earliness(|job| earliness[job]),
    });
    let instance = instance.map_err(|error| {
        if error == InstanceError::Range { range() } else { ReadError::new(error.to_string()) }
    })?;
    let units =
        Units { unit, steps_per_unit, steps_per_weight, objective, origin, ..Units::default() };
    if !units.can_write(instance.latest_end()) {
        let cause = "the plan could run past the year 9999; check the durations' unit";
        return Err(ReadError::new(match units.calendar() {
            Some(_) => format!(
                "{cause}, and that work starts again after the closed days, as it does with {CLOSED_EXAMPLE}"
            ),
            None => cause.into(),
        }));
    }
    Ok((instance, units))
}

/// The steps for each unit at which every length is whole at every speed. If that takes too many,
/// or parts of a second on a `clock`, the lengths will be rounded up, and a note says so.
fn for_speeds(
    per_unit: i64,
    (lengths, shop): (&[Ratio], &ShopValues),
    clock: Option<Unit>,
    remarks: &mut Remarks,
) -> Option<i64> {
    let divisor = lengths.iter().try_fold(0, |divisor, &length| {
        match (divisor, steps(length, per_unit)?) {
            (0, length) => Some(length),
            (_, length) => Some(divisor / Ratio::new(length.into(), divisor.into())?.denominator()),
        }
    })?;
    let speeds = shop.machines.iter().map(|machine| machine.speed.0);
    let least = speeds.map(|speed| {
        Ratio::whole(divisor).times(speed.denominator().into(), speed.numerator().into())
    });
    let cuts = common_denominator(&least.collect::<Option<Vec<_>>>()?);
    let exact = cuts.and_then(|cuts| per_unit.checked_mul(cuts));
    let seconds = clock.map(|unit| (unit.nanos() / Unit::Second.nanos()) as i64);
    let (fine, step) =
        match seconds.filter(|&seconds| seconds >= per_unit && seconds % per_unit == 0) {
            Some(seconds) if exact.is_some_and(|exact| seconds % exact == 0) => return exact,
            Some(seconds) => (seconds, "whole seconds".into()),
            None if cuts.is_some_and(|cuts| cuts <= MOST_CUTS) => return exact,
            None => (per_unit * MOST_CUTS, format!("steps of 1/{}", per_unit * MOST_CUTS)),
        };
    remarks.note(format!("durations that come from a speed are rounded up to {step}"));
    Some(fine)
}

/// Rounds a column's values to multiples of `step`, and warns of those that move.
pub(crate) fn round<'a>(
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
    let step = Step(step, None);
    let most = if most < 1e-4 { format!("{most:.1e}") } else { format!("{most:.4}") };
    body.warn(
        &changed,
        format!("{} is rounded to the nearest {step}, by {most} at most", quoted(column.header)),
        remarks,
    );
    Ok(())
}

/// A due date as a count of steps, if it falls on one.
pub(crate) fn due_steps(due: Option<Ratio>, per_one: i64) -> Option<Time> {
    due.map_or(Some(Job::NEVER_DUE), |due| {
        steps(due, per_one).filter(|_| per_one % due.denominator() == 0)
    })
}

/// The value as a count of steps, `per_one` to a whole, which its denominator must divide.
pub(crate) fn steps(value: Ratio, per_one: i64) -> Option<i64> {
    value.numerator().checked_mul(per_one / value.denominator())
}

/// The value as a count of steps, rounded up, and kept far within the range.
pub(crate) fn steps_up(value: Ratio, per_one: i64) -> Time {
    let steps = -(-i128::from(value.numerator()) * i128::from(per_one))
        .div_euclid(value.denominator().into());
    steps.clamp((-Instance::MAX_COST).into(), Instance::MAX_COST.into()) as Time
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
