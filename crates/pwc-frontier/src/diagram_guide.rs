//! Guides the frontier search by the exact labels of a diagram.

use pwc_diagram::{Diagram, ExactStart, Labels, Vertex};
use pwc_model::{JobId, Time};

use crate::arcs::Arcs;
use crate::capacity_slacks::CapacitySlacks;
use crate::cut_slacks::{CutSlacks, Cuts};
use crate::fleet::Fleet;
use crate::guide::{Guide, Position};
use crate::job_slacks::JobSlacks;
use crate::lookahead::{Lookahead, LookaheadSettings};
use crate::slack_diagram::SlackDiagram;

pub(crate) struct DiagramGuide<'a> {
    fleet: &'a Fleet<'a>,
    stop_slacks: Vec<i64>,
    paths: SlackDiagram<'a>,
    cut_slacks: CutSlacks,
    capacity_slacks: CapacitySlacks,
    lookahead: Option<LookaheadSettings>,
}

impl<'a> DiagramGuide<'a> {
    pub(crate) fn new(
        fleet: &'a Fleet,
        diagram: &'a Diagram,
        labels: &'a Labels,
        lookahead: Option<LookaheadSettings>,
    ) -> Self {
        let cut_slacks = CutSlacks::new(diagram, labels);
        let guide = Self {
            fleet,
            stop_slacks: Vec::new(),
            paths: SlackDiagram::new(diagram, labels, !fleet.is_core()),
            cut_slacks,
            capacity_slacks: CapacitySlacks::new(diagram, labels),
            lookahead,
        };
        Self { stop_slacks: guide.stop_slacks(), ..guide }
    }
}

impl Arcs for DiagramGuide<'_> {
    const STARTS_PER_VERTEX: usize = usize::MAX;

    #[inline]
    fn diagram(&self) -> (&Diagram, &Fleet<'_>) {
        (self.paths.diagram, self.fleet)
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
    fn first_mark(&self, kind: usize) -> u32 {
        self.paths.diagram.roots()[self.fleet.place_of(kind)]
    }

    #[inline]
    fn stop_slack(&self, from: Position) -> i64 {
        self.stop_slacks[from.mark as usize]
    }

    #[inline]
    fn moves(
        &self,
        from: Position,
        room: i64,
        mut offer: impl FnMut(JobId, Time, u32, i64) -> bool,
    ) {
        self.follow((from.mark, 0), (from, room), &mut offer);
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
