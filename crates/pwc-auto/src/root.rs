//! The master problem on a block's diagram: cooled, fixed and cut, with ever wider frontier
//! searches in between.

use pwc_diagram::{BuildError, Diagram, Labels};
use pwc_dual::{Point, Prices};
use pwc_frontier::Aim;
use pwc_instance::{Cost, StopReason};
use pwc_search::Part;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::deepening::Deepening;
use crate::polish;
use crate::relaxation::Relaxation;
use crate::step::{Step, Work};
use crate::tuning::*;

pub(crate) struct Root {
    relaxation: Relaxation,
    deepening: Deepening,
    /// The width of the last beam; zero before the duals are first optimised.
    beam: usize,
    beam_work: Work,
    proof_work: Work,
    /// For sampling paths, until a round of cuts fails to pay.
    cut_rng: Option<ChaCha8Rng>,
}

impl Root {
    /// The root, if the diagram is within the memory and in proportion to the work done so far.
    pub(crate) fn build(prices: &Prices, step: &mut Step) -> Result<Option<Self>, StopReason> {
        let (instance, resources) = (step.best.instance(), step.resources);
        let jobs = instance.jobs();
        let memory = resources.memory.saturating_sub(MATRIX_BYTES * jobs.len().pow(2));
        let horizon = instance.horizon();
        let window = |job: usize| {
            let (first, last) = prices.window(job, step.best.cost() - 1).into_inner();
            first..=last.min(horizon - jobs[job].length)
        };
        let windows: Vec<_> = (0..jobs.len()).map(window).collect();
        let max_size = (memory / BYTES_PER_VERTEX)
            .min(FIRST_DIAGRAM + VERTICES_PER_WORK * step.work() as usize);
        let diagram = match Diagram::ordered(jobs, &windows, max_size, resources.stop) {
            Ok(diagram) if Labels::fit(instance, &diagram) => diagram,
            Err(BuildError::Stopped(reason)) => return Err(reason),
            _ => return Ok(None),
        };
        let built = diagram.size();
        let duals = (0..jobs.len()).map(|job| prices.dual(job)).collect();
        let mut relaxation =
            Relaxation::new(step, diagram, Point::new(duals, 1.0), step.best.bound());
        relaxation.point.temperature = relaxation.warm_temperature(step);
        relaxation.fix(step);
        step.record.work += BUILDING_WORK * built as Work;
        tracing::debug!(built, kept = relaxation.diagram.size(), "diagram");
        let cut_rng =
            resources.uses(Part::Cuts).then(|| ChaCha8Rng::seed_from_u64(resources.settings.seed));
        Ok(Some(Self {
            relaxation,
            deepening: Deepening::default(),
            beam: 0,
            beam_work: 0,
            proof_work: 0,
            cut_rng,
        }))
    }

    /// Takes a step, and says whether the root has more to give.
    pub(crate) fn improve(&mut self, step: &mut Step) -> Result<bool, StopReason> {
        let more = self.do_what_is_due(step);
        step.record.root_bound = step.record.root_bound.max(self.relaxation.value());
        step.best.raise_bound(self.relaxation.bound.min(step.best.cost()));
        step.best.check().and(more)
    }

    pub(crate) fn finish(self) -> Relaxation {
        self.relaxation
    }

    pub(crate) fn bytes(&self) -> usize {
        self.relaxation.bytes()
    }

    fn do_what_is_due(&mut self, step: &mut Step) -> Result<bool, StopReason> {
        let before = step.work();
        let searching = step.uses(Part::Frontier) && !self.deepening.is_stalled();
        let worth_cutting = !searching
            || step.resources.settings.eager
            || self.proof_work > PROOF_WORK_BEFORE_CUTS * self.relaxation.diagram.size() as Work
                && self.deepening.doublings_left(&self.relaxation, step) > DOUBLINGS_WORTH_CUTS;
        if self.beam == 0 || self.deepening.wants_colder(&self.relaxation, step) {
            self.cool(step)?;
        } else if self.cut_rng.is_some() && worth_cutting {
            self.cut(step)?;
        } else if !searching {
            return Ok(false);
        } else if step.uses(Part::Beams)
            && PROOF_WORK_PER_BEAM * self.beam_work < self.proof_work
            && self.beam < self.relaxation.most_width(step)
        {
            self.beam *= BEAM_GROWTH;
            self.relaxation.search(step, Aim::Schedule, Cost::MAX, self.beam)?;
            self.beam_work += step.work() - before;
        } else {
            self.deepening.pass(&mut self.relaxation, step)?;
            self.proof_work += step.work() - before;
        }
        self.relaxation.fix(step);
        Ok(true)
    }

    fn cool(&mut self, step: &mut Step) -> Result<(), StopReason> {
        let temperature =
            self.relaxation.point.temperature * if self.beam == 0 { 1.0 } else { COOLING };
        if let Some(core) = self.relaxation.settle(step, &[temperature])? {
            polish::round(step, &step.fractional(&core))?;
        }
        let (vertices, value) = (self.relaxation.diagram.size(), self.relaxation.value());
        tracing::debug!(temperature, vertices, value, "cooled");
        if self.beam < LAST_COOLING_BEAM {
            self.beam = (2 * self.beam).max(FIRST_BEAM);
            if step.uses(Part::Frontier) && step.uses(Part::Beams) {
                self.relaxation.search(step, Aim::Schedule, Cost::MAX, self.beam)?;
            }
        }
        Ok(())
    }

    /// One round of cuts. A larger diagram slows all that follows, so the round is kept only if
    /// it gains as much as doubling the search would, and a fair share of the gap.
    fn cut(&mut self, step: &mut Step) -> Result<(), StopReason> {
        let Some(mut rng) = self.cut_rng.take() else { return Ok(()) };
        let temperature = self.relaxation.point.temperature;
        let Some(core) = self.relaxation.settle(step, &[temperature])? else { return Ok(()) };
        let Some(mut cut) = self.relaxation.cut(step, &core, &mut rng)? else { return Ok(()) };
        let (mut temperatures, warm) = (vec![temperature], self.relaxation.warm_temperature(step));
        while temperatures.len() < LEAST_RECOOLINGS || temperatures[0] < COOLING * warm {
            temperatures.insert(0, temperatures[0] / COOLING);
        }
        cut.settle(step, &temperatures)?;
        let gain = cut.value() - self.relaxation.value();
        let gap = step.best.cost() as f64 - self.relaxation.value();
        let doubling =
            self.deepening.gain_per_doubling(&self.relaxation).unwrap_or(UNKNOWN_DOUBLING * gap);
        tracing::debug!(
            vertices = cut.diagram.size(),
            rows = cut.diagram.rows(),
            gain,
            doubling,
            "cut"
        );
        if gain > doubling.max(LEAST_CUT_GAIN * gap) || cut.is_closed(step) {
            (self.relaxation, self.cut_rng) = (cut, Some(rng));
        }
        Ok(())
    }
}
