//! Ever wider beams on a narrow diagram. With hundreds of jobs they do far better than annealing, and with thousands worse.

use pwc_dual::{StreamAscent, StreamPoint};
use pwc_frontier::{Aim, Narrow};
use pwc_model::{Objective, StopReason};
use pwc_search::Part;

use super::tuning::*;
use crate::heuristics::polish;
use crate::heuristics::share::Share;
use crate::step::Step;
use crate::tuning::{
    BYTES_PER_VERTEX, FIRST_BEAM, LONG_QUEUE_BEAM_RATES, MOST_DIAGRAM_JOBS, RETRY_GROWTH,
    VERTEX_WORK, WARM_TEMPERATURE, Work,
};

#[derive(Default)]
pub(super) struct NarrowBeams {
    /// How many there have been.
    count: u32,
    /// How many of those have found nothing. Each makes the next take another temperature.
    misses: usize,
    share: Share,
    /// Whether a diagram has not fitted.
    has_failed: bool,
}

impl NarrowBeams {
    pub(super) fn is_due(&self, ascent: &StreamAscent, step: &Step) -> bool {
        let deposit = if step.resources.settings.eager { 0 } else { self.share.fruitless };
        // Without due dates, beams gain more than the stream's slow last rounds do.
        let goes_first =
            ascent.is_careful() && step.best.instance().objective() == Objective::Completion;
        let has_point = (self.count > 0 || goes_first || ascent.is_over(step.gap()))
            && !ascent.settled().is_empty();
        step.uses(Part::Narrow)
            && has_point
            && step.best.instance().jobs().len() <= MOST_DIAGRAM_JOBS
            && !self.has_failed
            && self.share.allowance(step.work(), LONG_QUEUE_BEAM_RATES) > deposit
    }

    pub(super) fn search(
        &mut self,
        ascent: &StreamAscent,
        step: &mut Step,
    ) -> Result<(), StopReason> {
        let (before, cost, wanted) = (step.work(), step.best.cost(), temperature(step));
        let miss =
            |point: &StreamPoint| (point.temperature / wanted).max(wanted / point.temperature);
        let mut points = Vec::from_iter(ascent.settled());
        points.sort_by(|a, b| miss(a).total_cmp(&miss(b)));
        let point = points[self.misses % points.len()];
        self.has_failed = !follow(
            point,
            FIRST_BEAM.saturating_mul(RETRY_GROWTH.saturating_pow(self.count)),
            step,
        )?;
        self.count += 1;
        self.misses += usize::from(step.best.cost() == cost);
        self.share.spend(step.work() - before, step.best.cost() < cost);
        Ok(())
    }
}

fn temperature(step: &Step) -> f64 {
    WARM_TEMPERATURE * step.gap() as f64 / step.best.instance().jobs().len() as f64
}

/// It says whether the diagram fits.
fn follow(point: &StreamPoint, width: usize, step: &mut Step) -> Result<bool, StopReason> {
    let (instance, means) = (step.best.instance(), step.resources.means());
    let (starts, work) = point.likely_starts(instance, LIKELY_SHARE, means)?;
    step.record.work += work;
    let (max_size, at) =
        (means.memory / 2 / BYTES_PER_VERTEX, (&point.duals[..], point.temperature));
    let narrow = starts
        .map(|starts| Narrow::new(instance, (starts, max_size), at, (means.arch, means.stop)));
    let Some(narrow) = narrow.transpose()?.flatten() else { return Ok(false) };
    let mut frontier = step.frontier(Aim::Schedule, width);
    frontier.memory = means.memory / 2;
    let (schedule, states) = narrow.follow(&frontier, means.stop)?;
    step.record.work +=
        step.state_work(Aim::Schedule) * states + 2 * VERTEX_WORK * narrow.size() as Work;
    if schedule.overrun(instance) == 0 {
        polish::search(step, &schedule, 0)?;
    }
    tracing::debug!(
        point.temperature,
        vertices = narrow.size(),
        width,
        gap = step.gap(),
        "followed a narrow diagram"
    );
    Ok(true)
}
