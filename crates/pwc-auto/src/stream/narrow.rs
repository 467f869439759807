//! Ever wider beams on a narrow diagram. With hundreds of jobs they do far better than annealing, and with thousands
//! only while machine time is cheap enough.

use pwc_dual::{StreamAscent, StreamPoint};
use pwc_frontier::{Aim, Narrow};
use pwc_model::{Cost, Schedule, StopReason};
use pwc_search::Part;

use crate::heuristics::polish;
use crate::heuristics::share::Share;
use crate::step::Step;
use crate::tuning::{
    BYTES_PER_VERTEX, COOLING, FIRST_BEAM, LONG_QUEUE_BEAM_RATES, MANY_JOBS, MOST_DIAGRAM_JOBS,
    NO_CHANCE, Rates, VERTEX_WORK, WARM_TEMPERATURE, Work,
};

#[derive(Default)]
pub(super) struct NarrowBeams {
    /// The work of the last.
    last_work: Work,
    /// How many have found nothing. Each makes the next take the other of the two nearest temperatures.
    misses: usize,
    /// The cost of the last incumbent that one has found.
    found: Option<Cost>,
    share: Share,
    /// Whether a diagram has not fitted.
    has_failed: bool,
}

impl NarrowBeams {
    pub(super) fn is_due(&self, ascent: &StreamAscent, step: &Step) -> bool {
        let instance = step.best.instance();
        // Without due dates, beams gain more than the stream's slow last rounds do.
        let goes_first = ascent.is_careful() && instance.objective().is_linear();
        let has_point = (self.last_work > 0 || goes_first || ascent.is_over(step.gap()))
            && !ascent.settled().is_empty();
        let is_ahead = self.found == Some(step.best.cost());
        let may_win = || match instance.jobs().len() {
            ..=MOST_DIAGRAM_JOBS => true,
            // A beam that must be far warmer than the stream ever was does worse than annealing.
            jobs => {
                jobs <= MANY_JOBS
                    && !instance.has_changeovers()
                    && COOLING * ascent.coldest_for_beams(instance)
                        <= ascent.settled()[0].temperature
            }
        };
        // While no other search has done better, those that found nothing are not held against them.
        let fruitless = if is_ahead { 0 } else { LONG_QUEUE_BEAM_RATES.fruitless };
        step.uses(Part::Narrow)
            && has_point
            && (is_ahead || may_win())
            && !self.has_failed
            && self.share.allowance(step.work(), Rates { fruitless, ..LONG_QUEUE_BEAM_RATES }) > 0
    }

    pub(super) fn search(
        &mut self,
        ascent: &StreamAscent,
        step: &mut Step,
    ) -> Result<(), StopReason> {
        let (before, cost) = (step.work(), step.best.cost());
        let point = self.point(ascent, step)?;
        let Some(narrow) = narrow(&point, step)? else {
            self.has_failed = true;
            return Ok(());
        };
        // It takes twice as long as its preparation did, or as the whole of the last.
        let schedule = follow(&narrow, 2 * self.last_work.max(step.work() - before), step)?;
        if schedule.overrun(step.best.instance()) == 0 {
            polish::search(step, &schedule, 0)?;
        }
        tracing::debug!(
            point.temperature,
            vertices = narrow.size(),
            gap = step.gap(),
            "followed a narrow diagram"
        );
        let has_found = step.best.cost() < cost;
        self.last_work = step.work() - before;
        self.misses += usize::from(!has_found);
        self.found = has_found.then(|| step.best.cost()).or(self.found);
        self.share.spend(self.last_work, has_found);
        Ok(())
    }

    /// The duals for the next beam.
    fn point(&self, ascent: &StreamAscent, step: &mut Step) -> Result<StreamPoint, StopReason> {
        let instance = step.best.instance();
        let wanted = ascent.coldest_for_beams(instance).max(WARM_TEMPERATURE * gap_per_job(step));
        let distance =
            |point: &StreamPoint| (point.temperature / wanted).max(wanted / point.temperature);
        let mut points = Vec::from_iter(ascent.settled());
        points.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        let (point, temperature) = match points.get(1).filter(|_| self.misses % 2 == 1) {
            Some(second) => (second, second.temperature),
            None => (&points[0], wanted),
        };
        let (point, work) = point.with_care(temperature, instance, step.resources.means())?;
        step.record.work += work;
        Ok(point)
    }
}

fn gap_per_job(step: &Step) -> f64 {
    step.gap() as f64 / step.best.instance().jobs().len() as f64
}

/// `None` if it does not fit.
fn narrow(point: &StreamPoint, step: &mut Step) -> Result<Option<Narrow>, StopReason> {
    let (instance, means) = (step.best.instance(), step.resources.means());
    let (starts, work) = point.likely_starts(instance, NO_CHANCE, means)?;
    let (max_size, at) =
        (means.memory / 2 / BYTES_PER_VERTEX, (&point.duals[..], point.temperature));
    let narrow = starts
        .map(|starts| Narrow::new(instance, (starts, max_size), at, (means.arch, means.stop)));
    let narrow = narrow.transpose()?.flatten();
    step.record.work +=
        work + narrow.as_ref().map_or(0, |narrow| 2 * VERTEX_WORK * narrow.size() as Work);
    Ok(narrow)
}

/// A beam that takes about this `effort`.
fn follow(narrow: &Narrow, effort: Work, step: &mut Step) -> Result<Schedule, StopReason> {
    let jobs = step.best.instance().jobs().len() as Work;
    // The more starts a job has, the more a state must look at.
    let state_work = step.state_work(Aim::Schedule) + narrow.size() as Work / jobs / VERTEX_WORK;
    let mut frontier =
        step.frontier(Aim::Schedule, FIRST_BEAM.max((effort / state_work / jobs) as usize));
    frontier.memory = step.resources.memory / 2;
    let (schedule, states) = narrow.follow(&frontier, step.resources.stop)?;
    step.record.work += state_work * states;
    Ok(schedule)
}
