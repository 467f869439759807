//! Builds a block's diagram, over buckets of time at first if time is fine.

use pwc_diagram::{BuildError, Diagram, Labels, Window, pair_tests};
use pwc_dual::{Point, Prices};
use pwc_model::{Instance, JobId, Kind, StopReason};
use pwc_search::Part;

use super::tuning::*;
use crate::relaxation::Relaxation;
use crate::step::Step;
use crate::tuning::{BYTES_PER_TOLL, BYTES_PER_VERTEX, MATRIX_BYTES, VERTEX_WORK, Work};

/// The first relaxation, if a diagram is within the memory and in proportion to the work so far. It starts from
/// the `duals`, or else from those of the prices.
pub(crate) fn first(
    prices: &Prices,
    duals: Option<&[f64]>,
    step: &mut Step,
) -> Result<Option<Relaxation>, StopReason> {
    let instance = step.best.instance();
    let (jobs, target) = (instance.jobs(), step.best.cost() - 1);
    if jobs.len() * instance.kinds().len() * BYTES_PER_VERTEX > step.resources.memory {
        return Ok(None);
    }
    let windows_on = |kind: Kind| {
        let horizon = kind.horizon();
        let window = |job: JobId| {
            let (first, last) = prices.window_on(kind.place(), job, target)?.into_inner();
            Some((job, first..=last.min(kind.start_to_end_by((job, kind.length(job)?), horizon))))
        };
        step.resources.stop.check().map(|()| Vec::from_iter((0..jobs.len()).filter_map(window)))
    };
    let windows: Vec<_> = instance.kinds().map(windows_on).collect::<Result<_, _>>()?;
    let work = step.work() as usize;
    let allowance = FIRST_DIAGRAM
        + (VERTICES_PER_WORK * work).min(LARGE_DIAGRAM + work / WORK_PER_LARGE_VERTEX);
    let is_eager = step.resources.settings.eager;
    let attempts = match first_bits(instance, is_eager).filter(|_| step.uses(Part::Buckets)) {
        None => vec![(0, allowance)],
        Some(bits) if is_eager => vec![(bits, allowance)],
        Some(bits) => vec![(0, FIRST_DIAGRAM), (bits, allowance)],
    };
    for (bits, max_size) in attempts {
        if let Some(diagram) = build(prices, &windows, bits, max_size, step)? {
            let duals = (0..jobs.len())
                .map(|job| duals.map_or_else(|| prices.dual(job), |duals| duals[job]))
                .collect();
            let mut relaxation =
                Relaxation::new(step, diagram, Point::new(duals, 1.0), step.best.bound());
            relaxation.point.temperature = relaxation.warm_temperature(step);
            relaxation.fix(step);
            return Ok(Some(relaxation));
        }
    }
    Ok(None)
}

/// The bits of the first bucket length, if buckets are worth it.
fn first_bits(instance: &Instance, is_eager: bool) -> Option<u32> {
    let mut lengths: Vec<_> = instance.jobs().iter().map(|job| job.length).collect();
    lengths.sort_unstable();
    let median = lengths[lengths.len() / 2];
    // With changeovers, no job may be shorter than a bucket.
    let most = if instance.has_changeovers() { lengths[0].ilog2() } else { u32::MAX };
    if is_eager {
        return Some(median.ilog2().max(1).min(most));
    }
    (median / BUCKETS_PER_JOB)
        .checked_ilog2()
        .map(|bits| bits.min(most))
        .filter(|&bits| bits >= LEAST_BUCKET_BITS)
}

/// A diagram with buckets of so many bits, or with exact times for none, if it fits.
pub(crate) fn build(
    prices: &Prices,
    windows: &[Vec<Window>],
    bits: u32,
    max_size: usize,
    step: &mut Step,
) -> Result<Option<Diagram>, StopReason> {
    let (instance, stop) = (step.best.instance(), step.resources.stop);
    let memory = step.resources.memory.saturating_sub(MATRIX_BYTES * instance.jobs().len().pow(2));
    let max_size =
        max_size.min(memory / (BYTES_PER_VERTEX + if bits > 0 { BYTES_PER_TOLL } else { 0 }));
    let starts = || {
        windows
            .iter()
            .flatten()
            .map(|(_, starts)| starts.clone().count())
            .fold(0, usize::saturating_add)
    };
    let pairs = pair_tests(instance, windows, bits) as Work;
    if pairs > FIRST_PAIRS + step.work() / WORK_PER_PAIR {
        return Ok(None);
    }
    if bits == 0 && starts() / MOST_STARTS_PER_VERTEX > max_size {
        return Ok(None);
    }
    let price = |kind, span| prices.mean_price_on(kind, span);
    let built = Diagram::on_kinds(instance, windows, (bits, price), max_size, stop);
    step.record.work += pairs;
    match built {
        Ok(diagram) if Labels::fit(instance, &diagram) => {
            step.record.work += VERTEX_WORK * diagram.size() as Work;
            tracing::debug!(grain = diagram.grain(), vertices = diagram.size(), "built");
            Ok(Some(diagram))
        }
        Err(BuildError::Stopped(reason)) => Err(reason),
        _ => Ok(None),
    }
}
