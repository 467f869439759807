//! What every step of every stage is given.

use std::sync::Arc;

use pwc_diagram::{Arch, CapacityCut, Diagram, Means};
use pwc_dual::{Ascent, Newton};
use pwc_frontier::{Aim, Frontier};
use pwc_model::{Cost, Incumbent, Stop, StopReason};
use pwc_search::{Part, Settings, Threads};

use crate::fractional::Fractional;
use crate::heuristics::share::Share;
use crate::tuning::{
    BEAM_STATE_WORK, BYTES_PER_TOLL, BYTES_PER_VERTEX, PROOF_STATE_WORK, SIDE_MEMORY_DIVISOR,
    VERTEX_WORK, Work,
};

/// A bounded piece of work on one block, on one thread.
pub(crate) struct Step<'a, 'b> {
    pub(crate) best: &'a mut Incumbent<'b>,
    pub(crate) resources: Resources<'a>,
    pub(crate) newton: Newton,
    /// The block's, without the work that `newton` has counted.
    pub(crate) record: Record,
}

#[derive(Clone, Copy)]
pub(crate) struct Resources<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) stop: &'a Stop,
    pub(crate) threads: Threads,
    /// How many of those have no other long work.
    pub(crate) free_threads: usize,
    /// The bytes that the step may take, beyond what is held already.
    pub(crate) memory: usize,
}

/// What a block has done so far.
#[derive(Clone, Copy)]
pub(crate) struct Record {
    pub(crate) work: Work,
    /// The part of that which local search has had.
    pub(crate) polish: Share,
    /// The stretches that it has annealed, or its new starts.
    pub(crate) swept: usize,
    /// The places of annealing's styles, from the one that has done best.
    pub(crate) styles: [u8; 3],
    pub(crate) nodes: u64,
    /// The best bound of a relaxation at the root.
    pub(crate) root_bound: f64,
}

impl Record {
    /// Before any work, at this bound.
    pub(crate) fn new(bound: Cost) -> Self {
        Self {
            work: 0,
            polish: Share::default(),
            swept: 0,
            styles: [0, 1, 2],
            nodes: 0,
            root_bound: bound as f64,
        }
    }

    /// Adds the work of a search that ran beside others, from `before` to `after`.
    pub(crate) fn absorb(&mut self, before: Self, after: Self, has_found: bool) {
        self.styles = after.styles;
        self.work += after.work - before.work;
        self.swept += after.swept - before.swept;
        self.polish.spend(after.polish.work - before.polish.work, has_found);
    }
}

impl<'a, 'b> Step<'a, 'b> {
    pub(crate) fn new(
        best: &'a mut Incumbent<'b>,
        resources: Resources<'a>,
        record: Record,
    ) -> Self {
        Self {
            best,
            resources,
            newton: Newton::new(resources.arch()).with_threads(resources.threads),
            record,
        }
    }

    /// The block's work so far.
    pub(crate) fn work(&self) -> Work {
        self.record.work + self.newton.work()
    }

    pub(crate) fn gap(&self) -> Cost {
        self.best.cost() - self.best.bound()
    }

    pub(crate) fn finish(self) -> Record {
        Record { work: self.work(), ..self.record }
    }

    /// Does `main`, and meanwhile `side` on another thread, on a copy of the incumbent and until `stop`.
    pub(crate) fn beside<A: Send, B: Send>(
        &mut self,
        stop: &Stop,
        main: impl FnOnce(&mut Self) -> A + Send,
        side: impl FnOnce(&mut Step) -> B + Send,
    ) -> (A, B) {
        let (resources, before) = (self.resources, Record { work: self.work(), ..self.record });
        let mut copy = Incumbent::new(self.best.instance(), self.best.schedule().clone());
        copy.raise_bound(self.best.bound());
        let memory = resources.memory / SIDE_MEMORY_DIVISOR;
        self.resources.memory -= memory;
        let (mut other, span) = (
            Step::new(
                &mut copy,
                Resources {
                    memory,
                    stop,
                    free_threads: resources.free_threads.saturating_sub(1),
                    ..resources
                },
                before,
            ),
            tracing::Span::current(),
        );
        let results = resources.threads.join(|| main(self), || span.in_scope(|| side(&mut other)));
        let after = other.finish();
        let has_found = self.best.offer(copy.schedule().clone());
        self.best.raise_bound(copy.bound());
        self.record.absorb(before, after, has_found);
        self.resources = resources;
        results
    }

    pub(crate) fn uses(&self, part: Part) -> bool {
        self.resources.uses(part)
    }

    /// A seed that differs from step to step.
    pub(crate) fn seed(&self) -> u64 {
        self.resources.settings.seed.wrapping_add(self.work())
    }

    /// The work for each state of the frontier search on a diagram.
    pub(crate) fn state_work(&self, aim: Aim) -> Work {
        let [fixed, each] = if aim == Aim::Bound { PROOF_STATE_WORK } else { BEAM_STATE_WORK };
        fixed + each * self.best.instance().machines() as Work
    }

    /// Counts a local search's work, for the block and for its share.
    pub(crate) fn polished(&mut self, by: &str, work: Work, has_found: bool) {
        self.record.work += work;
        self.record.polish.spend(work, has_found);
        tracing::debug!(by, work, has_found, gap = self.gap(), "polished");
    }

    /// The diagram with these cuts too, if the memory allows.
    pub(crate) fn add_cuts(
        &mut self,
        diagram: Diagram,
        cuts: &[Arc<CapacityCut>],
    ) -> Option<Diagram> {
        if cuts.is_empty() {
            return Some(diagram);
        }
        let memory = self.resources.memory.saturating_sub(BYTES_PER_VERTEX * diagram.size());
        // New cuts move the duals so far that the core, and its covariance, may hold all tolls again.
        let cut = diagram
            .with_capacity_cuts_on(self.best.instance(), cuts, memory / (2 * BYTES_PER_TOLL))
            .ok()?;
        self.record.work += VERTEX_WORK * cut.size() as Work + cut.toll_count() as Work;
        Some(cut)
    }

    /// Takes a relaxation's bound, and fails if that ends the block.
    pub(crate) fn relaxed(&mut self, bound: Cost) -> Result<(), StopReason> {
        self.record.root_bound = self.record.root_bound.max(bound as f64);
        self.best.raise_bound(bound);
        self.best.check()
    }

    pub(crate) fn ascent(&mut self) -> Ascent<'_> {
        let (moves_duals, ceiling) = (self.uses(Part::Newton), self.best.cost() as f64);
        let ascent =
            Ascent::new(self.best.instance(), &mut self.newton, ceiling, self.resources.stop);
        if moves_duals { ascent } else { ascent.with_steps(0) }
    }

    /// The solution that `newton` holds on `core`.
    pub(crate) fn fractional(&self, core: &Diagram) -> Fractional {
        Fractional::new(core, self.newton.distribution(), self.best.instance().machines())
    }

    pub(crate) fn frontier(&self, aim: Aim, width: usize) -> Frontier<'b> {
        let mut frontier = Frontier::new(self.best.instance(), aim, width);
        (frontier.threads, frontier.arch) = (self.resources.threads, self.resources.arch());
        if !self.uses(Part::Lookahead) {
            frontier.lookahead_from = None;
        } else if self.resources.settings.eager {
            frontier.lookahead_from = Some(1);
        }
        frontier
    }
}

impl<'a> Resources<'a> {
    pub(crate) fn means(&self) -> Means<'a> {
        Means { memory: self.memory, arch: self.arch(), threads: self.threads, stop: self.stop }
    }

    pub(crate) fn uses(&self, part: Part) -> bool {
        !self.settings.without.contains(&part)
    }

    pub(crate) fn arch(&self) -> Arch {
        if self.uses(Part::Vectors) { Arch::new() } else { Arch::Scalar }
    }
}
