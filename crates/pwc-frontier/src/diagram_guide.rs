//! Guides the frontier search by the exact labels of a diagram.

use pwc_diagram::{Diagram, ExactStart, Labels, Vertex};
use pwc_model::{Job, JobId, Time};

use crate::arcs::Arcs;
use crate::capacity_slacks::CapacitySlacks;
use crate::cut_slacks::{CutSlacks, Cuts};
use crate::guide::{Guide, Position};
use crate::job_slacks::JobSlacks;
use crate::lookahead::{Lookahead, LookaheadSettings};
use crate::slack_diagram::SlackDiagram;

pub(crate) struct DiagramGuide<'a> {
    jobs: &'a [Job],
    paths: SlackDiagram<'a>,
    cut_slacks: CutSlacks,
    capacity_slacks: CapacitySlacks,
    lookahead: Option<LookaheadSettings>,
}

impl<'a> DiagramGuide<'a> {
    pub(crate) fn new(
        jobs: &'a [Job],
        diagram: &'a Diagram,
        labels: &'a Labels,
        lookahead: Option<LookaheadSettings>,
    ) -> Self {
        let cut_slacks = CutSlacks::new(diagram, labels);
        Self {
            jobs,
            paths: SlackDiagram::new(diagram, labels),
            cut_slacks,
            capacity_slacks: CapacitySlacks::new(diagram, labels),
            lookahead,
        }
    }
}

impl Arcs for DiagramGuide<'_> {
    #[inline]
    fn diagram(&self) -> (&Diagram, &[Job]) {
        (self.paths.diagram, self.jobs)
    }

    #[inline]
    fn slacks(&self, id: usize, vertex: &Vertex) -> [i64; 2] {
        self.paths.labels.slacks(id, vertex)
    }

    #[inline]
    fn extra_slack(&self, exact: &ExactStart) -> i64 {
        self.paths.labels.slack_of(exact)
    }
}

impl Guide for DiagramGuide<'_> {
    fn first_mark(&self) -> u32 {
        self.paths.diagram.root()
    }

    #[inline]
    fn moves(
        &self,
        from: Position,
        room: i64,
        mut offer: impl FnMut(JobId, Time, u32, i64) -> bool,
    ) {
        self.follow((from.mark, 0), (from.free, room), &mut offer);
    }

    #[inline]
    fn cuts_after(&self, before: Cuts, mark: u32, now: Time) -> (Cuts, i64) {
        self.cut_slacks.after(self.paths.diagram, before, mark, now)
    }

    #[inline]
    fn capacity_slacks(&self) -> &CapacitySlacks {
        &self.capacity_slacks
    }

    fn lookahead(&self) -> Option<Lookahead<'_>> {
        self.lookahead.map(|settings| Lookahead::new(&self.paths, settings))
    }

    fn job_slacks(&self) -> &JobSlacks {
        &self.paths.job_slacks
    }
}
