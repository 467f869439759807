//! Guides the frontier search along a diagram. A machine's mark is the vertex that it has reached.

use pwc_graph::diagram::{Completion, DEAD, Diagram, END, VertexId};
use pwc_instance::{JobId, Time};
use pwc_pricing::ordered::Labels;

use super::lapses::{Cuts, Lapses};
use super::lateness::{IMPOSSIBLE, Lateness, LatenessBuilder};
use super::{Guide, Lookahead, Position, Sight};

pub(crate) struct DiagramGuide<'a> {
    pub(super) diagram: &'a Diagram,
    pub(super) labels: &'a Labels,
    pub(super) lateness: Lateness,
    /// For each vertex, the start of the nearest job vertex at or below it. These never rise.
    pub(super) times: Vec<u32>,
    lapses: Lapses,
    sight: Option<Sight>,
}

impl<'a> DiagramGuide<'a> {
    pub(crate) fn new(diagram: &'a Diagram, labels: &'a Labels, sight: Option<Sight>) -> Self {
        // The least slack on the way to each vertex since the last job.
        let mut entering = vec![IMPOSSIBLE; diagram.size()];
        entering[diagram.root() as usize] = 0;
        let vertices = diagram.vertices().iter().enumerate().skip(2);
        let taking = |id: usize, entering: &[i64]| {
            let vertex = &diagram.vertices()[id];
            entering[id] + labels.step(vertex) + labels.to_go(vertex.take)
                - labels.to_go(id as VertexId)
        };
        for (id, vertex) in vertices.clone().rev() {
            let take = if diagram.start_of(vertex).is_some() { 0 } else { taking(id, &entering) };
            let skip = entering[id] + labels.to_go(vertex.skip) - labels.to_go(id as VertexId);
            for (head, slack) in [(vertex.take, take), (vertex.skip, skip)] {
                entering[head as usize] = entering[head as usize].min(slack);
            }
        }
        let mut lateness = LatenessBuilder::new(diagram.jobs());
        let mut times = vec![u32::MAX; diagram.size()];
        for (id, vertex) in vertices {
            times[id] = times[id - 1];
            if let Some((job, start)) = diagram.start_of(vertex) {
                assert!(vertex.start <= times[id], "vertices are by falling time");
                times[id] = vertex.start;
                lateness.add(job, start, taking(id, &entering));
            }
        }
        Self {
            diagram,
            labels,
            lateness: lateness.build(),
            times,
            lapses: Lapses::new(diagram, labels),
            sight,
        }
    }

    /// `spent` is the cost since the mark, less the mark's own label.
    fn follow(
        &self,
        mut at: VertexId,
        spent: i64,
        room: i64,
        offer: &mut impl FnMut(JobId, Time, u32, i64) -> bool,
    ) {
        while at != DEAD && at != END && spent + self.labels.to_go(at) <= room {
            let vertex = &self.diagram.vertices()[at as usize];
            let taken = spent + self.labels.step(vertex);
            let slack = taken + self.labels.to_go(vertex.take);
            if slack <= room {
                match self.diagram.start_of(vertex) {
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
        self.diagram.root()
    }

    #[inline]
    fn moves(
        &self,
        from: Position,
        room: i64,
        mut offer: impl FnMut(JobId, Time, u32, i64) -> bool,
    ) {
        self.follow(from.mark, -self.labels.to_go(from.mark), room, &mut offer);
    }

    #[inline]
    fn cuts_after(&self, before: Cuts, mark: u32, now: Time) -> (Cuts, i64) {
        self.lapses.after(self.diagram, before, mark, now)
    }

    fn lookahead(&self) -> Option<Lookahead<'_>> {
        self.sight.map(|sight| Lookahead::new(self, sight))
    }

    fn lateness(&self) -> &Lateness {
        &self.lateness
    }
}
