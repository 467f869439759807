//! Beams along the fractional solution. At a warm temperature it has the breadth that they need.

use pwc_diagram::{Diagram, Labels};
use pwc_dual::Point;
use pwc_frontier::Aim;
use pwc_model::{Cost, StopReason};
use pwc_search::Part;

use super::polish;
use super::share::Share;
use super::tuning::*;
use crate::relaxation::Relaxation;
use crate::step::Step;
use crate::tuning::{
    BYTES_PER_VERTEX, FIRST_BEAM, LONG_QUEUE, LONG_QUEUE_BEAM_RATES, NARROW_BEAM, NOTABLE_GAIN,
    RETRY_GROWTH, VERTEX_WORK, Work,
};

/// One narrow beam along the relaxation's own solution.
pub(crate) fn glance(relaxation: &Relaxation, step: &mut Step) -> Result<(), StopReason> {
    if step.uses(Part::Beams) {
        Guide::new(relaxation, relaxation.labels(), &relaxation.point, 0, step)
            .follow(NARROW_BEAM, step)?;
    }
    Ok(())
}

/// The root's ever wider beams.
#[derive(Default)]
pub(crate) struct Beams {
    /// Of the last beam; zero before the first.
    width: usize,
    share: Share,
    guide: Option<Guide>,
    /// Whether the next beam follows the exact labels. The kind changes when a beam finds nothing.
    is_hard: bool,
    /// How many beams have run out of moves. Each makes the later ones take in dearer paths.
    dead_ends: i32,
}

impl Beams {
    pub(crate) fn has_begun(&self) -> bool {
        self.width > 0
    }

    /// Begins narrow again, on a diagram that has changed much.
    pub(crate) fn restart(&mut self) {
        *self = Self { width: FIRST_BEAM, dead_ends: self.dead_ends, ..Self::default() };
    }

    pub(crate) fn forget_guide(&mut self) {
        self.guide = None;
    }

    /// The first beam, while the root is still warm.
    pub(crate) fn begin(
        &mut self,
        relaxation: &Relaxation,
        step: &mut Step,
    ) -> Result<(), StopReason> {
        self.width = FIRST_BEAM;
        let follow = |dead_ends, step: &mut Step| {
            Guide::new(relaxation, relaxation.labels(), &relaxation.point, dead_ends, step)
                .follow(self.width, step)
        };
        if step.uses(Part::Beams) && !relaxation.is_closed(step) && !follow(self.dead_ends, step)? {
            self.dead_ends += 1;
            follow(self.dead_ends, step)?;
        }
        Ok(())
    }

    pub(crate) fn can_widen(&self, relaxation: &Relaxation, step: &Step) -> bool {
        step.uses(Part::Beams) && self.width < relaxation.most_width(step)
    }

    /// The work that lies `ahead` counts as if it were done.
    pub(crate) fn is_due(&self, relaxation: &Relaxation, ahead: Work, step: &Step) -> bool {
        let jobs = relaxation.diagram.jobs();
        let rates = if jobs > LONG_QUEUE { LONG_QUEUE_BEAM_RATES } else { USUAL_RATES };
        self.can_widen(relaxation, step)
            && self.share.allowance(step.work() + ahead, rates)
                > BEAM_DEPOSIT * (self.width * jobs) as Work
    }

    pub(crate) fn search(
        &mut self,
        relaxation: &mut Relaxation,
        step: &mut Step,
    ) -> Result<(), StopReason> {
        let (mut before, cost) = (step.work(), step.best.cost());
        if self.is_hard {
            relaxation.search(step, Aim::Schedule, Cost::MAX, (self.width, usize::MAX))?;
        } else {
            let guide = match self.guide.take().filter(|guide| guide.is_current(relaxation, step)) {
                Some(guide) => guide,
                None => Guide::warmed(relaxation, self.dead_ends, step)?,
            };
            self.share.work += step.work() - std::mem::replace(&mut before, step.work());
            self.width *= RETRY_GROWTH;
            let is_complete = guide.follow(self.width, step)?;
            self.dead_ends += i32::from(!is_complete);
            self.guide = is_complete.then_some(guide);
        }
        let (work, gain) = (step.work() - before, cost - step.best.cost());
        if self.is_hard && gain > 0 {
            self.width *= RETRY_GROWTH;
        }
        self.is_hard = self.is_hard == (gain > 0)
            && step.uses(Part::Frontier)
            && relaxation.diagram.jobs() <= LONG_QUEUE;
        self.share.spend(work, gain > 0);
        Ok(())
    }

    pub(crate) fn bytes(&self) -> usize {
        self.guide.as_ref().map_or(0, |guide| guide.paths.bytes())
    }
}

/// A fractional solution to follow.
struct Guide {
    paths: Diagram,
    point: Point,
    /// The relaxation's when it was taken.
    value: f64,
}

impl Guide {
    /// `labels` are at the point's duals.
    fn new(
        relaxation: &Relaxation,
        labels: &Labels,
        point: &Point,
        dead_ends: i32,
        step: &mut Step,
    ) -> Self {
        step.record.work += VERTEX_WORK * relaxation.diagram.size() as Work;
        let reach = BEAM_REACH * (RETRY_GROWTH as f64).powi(dead_ends);
        let paths = labels.core(&relaxation.diagram, reach * point.temperature);
        Self { paths, point: point.clone().light(), value: relaxation.value() }
    }

    fn warmed(
        relaxation: &Relaxation,
        dead_ends: i32,
        step: &mut Step,
    ) -> Result<Self, StopReason> {
        let (mut point, temperature) =
            (relaxation.point.clone().light(), Self::temperature(relaxation, step));
        let settled = step.ascent().settle(
            &relaxation.diagram,
            &mut point,
            relaxation.labels(),
            &[temperature],
        )?;
        Ok(Self::new(relaxation, &settled.labels, &point, dead_ends, step))
    }

    fn temperature(relaxation: &Relaxation, step: &Step) -> f64 {
        BEAM_WARMTH * relaxation.warm_temperature(step)
    }

    fn is_current(&self, relaxation: &Relaxation, step: &Step) -> bool {
        relaxation.value() - self.value < NOTABLE_GAIN * (step.best.cost() as f64 - self.value)
            && self.point.temperature < STALE_TEMPERATURE * Self::temperature(relaxation, step)
    }

    fn follow(&self, width: usize, step: &mut Step) -> Result<bool, StopReason> {
        step.newton.weigh((step.best.instance(), &self.paths), &self.point);
        let (solution, mut frontier) =
            (step.fractional(&self.paths), step.frontier(Aim::Schedule, width));
        frontier.memory =
            step.resources.memory.saturating_sub(BYTES_PER_VERTEX * self.paths.size());
        let (distribution, by_mean_start) =
            (step.newton.distribution(), |job| solution.mean_start(job));
        let findings = frontier.on_distribution(
            &self.paths,
            distribution,
            by_mean_start,
            step.resources.stop,
        )?;
        step.record.work += step.state_work(Aim::Schedule) * findings.states
            + VERTEX_WORK * self.paths.size() as Work;
        tracing::debug!(width, findings.states, findings.is_complete, "followed");
        findings
            .schedule
            .map_or(Ok(()), |schedule| polish::offer(step, schedule))
            .map(|()| findings.is_complete)
    }
}
