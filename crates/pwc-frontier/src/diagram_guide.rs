//! Guides the frontier search along a diagram. A machine's mark is the vertex that it has reached.

use pwc_diagram::{DEAD, Diagram, END, Labels, VertexId};
use pwc_instance::{JobId, Time};

use crate::cut_slacks::{CutSlacks, Cuts};
use crate::guide::{Guide, Position};
use crate::job_slacks::JobSlacks;
use crate::lookahead::{Lookahead, LookaheadSettings};
use crate::slack_diagram::SlackDiagram;

pub(crate) struct DiagramGuide<'a> {
    paths: SlackDiagram<'a>,
    cut_slacks: CutSlacks,
    lookahead: Option<LookaheadSettings>,
}

impl<'a> DiagramGuide<'a> {
    pub(crate) fn new(
        diagram: &'a Diagram,
        labels: &'a Labels,
        lookahead: Option<LookaheadSettings>,
    ) -> Self {
        let cut_slacks = CutSlacks::new(diagram, labels);
        Self { paths: SlackDiagram::new(diagram, labels), cut_slacks, lookahead }
    }

    /// `spent` is the cost since the mark, less the mark's own label.
    fn follow(
        &self,
        mut at: VertexId,
        spent: i64,
        room: i64,
        offer: &mut impl FnMut(JobId, Time, u32, i64) -> bool,
    ) {
        while at != DEAD && at != END && spent + self.paths.labels.to_go(at) <= room {
            let vertex = &self.paths.diagram.vertices()[at as usize];
            let taken = spent + self.paths.labels.step(vertex);
            let slack = taken + self.paths.labels.to_go(vertex.take);
            if slack <= room {
                match self.paths.diagram.start_of(vertex) {
                    Some((job, start)) if !offer(job, start, vertex.take, slack) => return,
                    Some(_) => {}
                    None => self.follow(vertex.take, taken, room, offer),
                }
            }
            at = vertex.skip;
        }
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
        self.follow(from.mark, -self.paths.labels.to_go(from.mark), room, &mut offer);
    }

    #[inline]
    fn cuts_after(&self, before: Cuts, mark: u32, now: Time) -> (Cuts, i64) {
        self.cut_slacks.after(self.paths.diagram, before, mark, now)
    }

    fn lookahead(&self) -> Option<Lookahead<'_>> {
        self.lookahead.map(|settings| Lookahead::new(&self.paths, settings))
    }

    fn job_slacks(&self) -> &JobSlacks {
        &self.paths.job_slacks
    }
}
