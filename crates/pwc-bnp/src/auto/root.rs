//! The second stage of a block: the master problem on its diagram, cooled, fixed and cut, with
//! ever wider frontier searches in between.

use pwc_graph::diagram::{BuildError, Diagram};
use pwc_instance::{Cost, Incumbent, StopReason};
use pwc_master::ascent::Point;
use pwc_master::prices::Prices;
use pwc_pricing::ordered::Labels;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::block::{Record, Stage};
use super::context::{Resources, Work};
use super::deepening::Deepening;
use super::frontier::Aim;
use super::relaxation::{BYTES_PER_VERTEX, Bench, COOLING, Relaxation};
use super::tree::Tree;
use crate::Part;

pub(super) struct Root {
    relaxation: Relaxation,
    deepening: Deepening,
    /// The width of the last beam; zero before the duals are first optimised.
    beam: usize,
    beam_work: Work,
    proof_work: Work,
    /// For sampling paths, until a round of cuts fails to pay.
    cut_rng: Option<ChaCha8Rng>,
}

/// A Newton step takes cubic time in the number of jobs.
const MOST_JOBS: usize = 1200;

impl Root {
    pub(super) fn takes(jobs: usize) -> bool {
        jobs <= MOST_JOBS
    }

    /// The root, if the diagram is within the memory and in proportion to the work done so far.
    pub(super) fn build(
        best: &mut Incumbent,
        prices: &Prices,
        record: &mut Record,
        resources: Resources,
    ) -> Result<Option<Self>, StopReason> {
        let instance = best.instance();
        let jobs = instance.jobs();
        // Newton's method and the choice of a branching take some square matrices.
        let memory = resources.memory.saturating_sub(80 * jobs.len().pow(2));
        let horizon = instance.horizon();
        let window = |job: usize| {
            let (first, last) = prices.window(job, best.cost() - 1).into_inner();
            first..=last.min(horizon - jobs[job].length)
        };
        let windows: Vec<_> = (0..jobs.len()).map(window).collect();
        let max_size = (memory / BYTES_PER_VERTEX).min(200_000 + 4 * record.work as usize);
        let diagram = match Diagram::ordered(jobs, &windows, max_size, resources.stop) {
            Ok(diagram) if Labels::fit(instance, &diagram) => diagram,
            Ok(_) | Err(BuildError::TooLarge) => return Ok(None),
            Err(BuildError::Stopped(reason)) => return Err(reason),
        };
        let built = diagram.size();
        let mut bench = Bench::new(best, resources);
        let duals = (0..jobs.len()).map(|job| prices.dual(job)).collect();
        let mut relaxation =
            Relaxation::new(&bench, diagram, Point::new(duals, 1.0), bench.best.bound());
        relaxation.point.temperature = relaxation.warm_temperature(&bench);
        relaxation.fix(&mut bench);
        record.work += bench.work() + 4 * built as Work;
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

    pub(super) fn step(
        mut self: Box<Self>,
        best: &mut Incumbent,
        record: &mut Record,
        resources: Resources,
    ) -> Result<Stage, StopReason> {
        let mut bench = Bench::new(best, resources);
        let more = self.improve(&mut bench);
        record.work += bench.work();
        record.root_bound = record.root_bound.max(self.relaxation.value());
        best.raise_bound(self.relaxation.bound.min(best.cost()));
        best.check()?;
        Ok(match more? {
            true => Stage::Root(self),
            false if resources.uses(Part::Tree) => {
                Stage::Tree(Box::new(Tree::new(self.relaxation)))
            }
            false => Stage::Over(StopReason::MemoryLimit),
        })
    }

    pub(super) fn bytes(&self) -> usize {
        self.relaxation.bytes()
    }

    /// Does what is due, and says whether the root has more to give.
    fn improve(&mut self, bench: &mut Bench) -> Result<bool, StopReason> {
        let searching = bench.resources.uses(Part::Frontier) && !self.deepening.is_stalled();
        let worth_cutting = !searching
            || bench.resources.settings.eager
            || self.proof_work > 100 * self.relaxation.diagram.size() as Work
                && self.deepening.doublings_left(&self.relaxation, bench) > 3.0;
        if self.beam == 0 || self.deepening.wants_colder(&self.relaxation, bench) {
            self.cool(bench)?;
        } else if self.cut_rng.is_some() && worth_cutting {
            self.cut(bench)?;
        } else if !searching {
            return Ok(false);
        } else if bench.resources.uses(Part::Beams)
            && 6 * self.beam_work < self.proof_work
            && self.beam < self.relaxation.most_width(bench)
        {
            self.beam *= 3;
            self.relaxation.search(bench, Aim::Schedule, Cost::MAX, self.beam)?;
            self.beam_work += bench.work();
        } else {
            self.deepening.pass(&mut self.relaxation, bench)?;
            self.proof_work += bench.work();
        }
        self.relaxation.fix(bench);
        Ok(true)
    }

    fn cool(&mut self, bench: &mut Bench) -> Result<(), StopReason> {
        let temperature =
            self.relaxation.point.temperature * if self.beam == 0 { 1.0 } else { COOLING };
        self.relaxation.settle(bench, &[temperature])?;
        let (vertices, value) = (self.relaxation.diagram.size(), self.relaxation.value());
        tracing::debug!(temperature, vertices, value, "cooled");
        if self.beam < 128 {
            self.beam = (2 * self.beam).max(32);
            if bench.resources.uses(Part::Frontier) && bench.resources.uses(Part::Beams) {
                self.relaxation.search(bench, Aim::Schedule, Cost::MAX, self.beam)?;
            }
        }
        Ok(())
    }

    /// One round of cuts. A larger diagram slows all that follows, so the round is kept only if
    /// it gains as much as doubling the search would.
    fn cut(&mut self, bench: &mut Bench) -> Result<(), StopReason> {
        let Some(mut rng) = self.cut_rng.take() else { return Ok(()) };
        let temperature = self.relaxation.point.temperature;
        let Some(core) = self.relaxation.settle(bench, &[temperature])? else { return Ok(()) };
        let Some(mut cut) = self.relaxation.cut(bench, &core, &mut rng)? else { return Ok(()) };
        let (mut temperatures, warm) = (vec![temperature], self.relaxation.warm_temperature(bench));
        while temperatures.len() < 3 || temperatures[0] < COOLING * warm {
            temperatures.insert(0, temperatures[0] / COOLING);
        }
        cut.settle(bench, &temperatures)?;
        let gain = cut.value() - self.relaxation.value();
        let gap = bench.best.cost() as f64 - self.relaxation.value();
        let doubling = self.deepening.gain_per_doubling(&self.relaxation).unwrap_or(0.05 * gap);
        tracing::debug!(
            vertices = cut.diagram.size(),
            rows = cut.diagram.rows(),
            gain,
            doubling,
            "cut"
        );
        if gain > doubling || cut.is_closed(bench) {
            (self.relaxation, self.cut_rng) = (cut, Some(rng));
        }
        Ok(())
    }
}
