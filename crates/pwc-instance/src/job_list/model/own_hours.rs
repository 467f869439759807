//! Machines with shifts of their own. Working time is that in which any machine has a shift, and
//! each is closed for a part of it.

use pwc_table::{Ratio, ReadError, Unit};

use super::shop::ShopValues;
use crate::job_list::clock::hours::Hours;
use crate::job_list::clock::origin::Origin;
use crate::job_list::clock::timeline::instant;

/// Over all machines.
const MOST_SPANS: usize = 5_000_000;
/// Past the end of any plan without needless waits, so that plans with some can be checked too.
const SPARE_DAYS: i128 = 366;
/// Beyond the calendar, and far from the end of the arithmetic.
const FAR_NANOS: f64 = 1e24;

/// Fills in the closed spans of machines with these `hours`, as far as the jobs could need them.
/// It returns the time up to which they are known, unless all have the same hours.
pub(crate) fn close(
    shop: &mut ShopValues,
    hours: &[Hours],
    [lengths, releases]: [&[Ratio]; 2],
    (origin, unit): (&Origin, Unit),
) -> Result<Option<Ratio>, ReadError> {
    let Some((shared, at_origin)) = &origin.timeline else { return Ok(None) };
    if hours.iter().all(|of_machine| *of_machine == hours[0]) {
        return Ok(None);
    }
    let nanos = |time: f64| (time * unit.nanos() as f64).ceil().min(FAR_NANOS) as i128;
    // A speed may round each length up, by less than this.
    let rounding = (unit.nanos() / 1000).max(Unit::Second.nanos()) * lengths.len() as i128;
    let work = nanos(shop.most_work(lengths)) + rounding;
    let clear = shared.resumption(at_origin + nanos(shop.clear_from(releases)));
    let timelines = hours.iter().map(|of_machine| origin.timeline_with(of_machine));
    let done = timelines.clone().map(|timeline| timeline.resumption(timeline.worked(clear) + work));
    let last = done.fold(clear, i128::max) + SPARE_DAYS * Unit::Day.nanos();

    let too_long = || {
        ReadError::new(format!(
            "the machines' own hours would close more than {MOST_SPANS} times in all, if any one \
             of them had to do all the work; check the durations' unit, or plan fewer jobs"
        ))
    };
    let time = |at| Ratio::new(shared.worked(at) - at_origin, unit.nanos()).ok_or_else(too_long);
    let mut spans_left = MOST_SPANS;
    for (machine, timeline) in shop.machines.iter_mut().zip(timelines) {
        let mut closing = Some(instant(origin.moment));
        while let Some(from) = closing.filter(|&from| from < last) {
            spans_left = spans_left.checked_sub(1).ok_or_else(too_long)?;
            let worked = timeline.worked(from);
            machine.closed.push([time(from)?, time(timeline.resumption(worked).max(from))?]);
            closing = timeline.next_stop(worked).map(|stop| timeline.closing(stop));
        }
    }
    let whole_units = (shared.worked(last) - at_origin) / unit.nanos();
    Ratio::new(whole_units, 1).ok_or_else(too_long).map(Some)
}
