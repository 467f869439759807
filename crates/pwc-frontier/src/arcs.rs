//! The moves that a diagram offers a machine. A machine's mark is the vertex that it has reached.

use pwc_diagram::{Diagram, END, ExactStart, Vertex, VertexId};
use pwc_model::{JobId, Time};

use crate::fleet::Fleet;
use crate::guide::Position;
use crate::job_slacks::IMPOSSIBLE;

/// A diagram whose arcs have slack.
pub(crate) trait Arcs {
    /// How many of a vertex's starts are offered, where a job may gain by waiting.
    const STARTS_PER_VERTEX: usize;

    fn diagram(&self) -> (&Diagram, &Fleet<'_>);

    /// Of a vertex's `take` and `skip` arcs.
    fn slacks(&self, id: usize, vertex: &Vertex) -> [i64; 2];

    fn extra_slack(&self, exact: &ExactStart) -> i64;

    /// For each vertex, the least slack from there to the end without a job; none unless kinds take turns.
    fn stop_slacks(&self) -> Vec<i64> {
        let (diagram, fleet) = self.diagram();
        if !fleet.has_turns() {
            return Vec::new();
        }
        let mut stops = vec![IMPOSSIBLE; diagram.size()];
        stops[END as usize] = 0;
        for (id, vertex) in diagram.vertices().iter().enumerate().skip(2) {
            let [take, skip] = self.slacks(id, vertex);
            let take = if diagram.start_of(vertex).is_some() {
                IMPOSSIBLE
            } else {
                take + stops[vertex.take as usize]
            };
            stops[id] = take.min(skip + stops[vertex.skip as usize]).min(IMPOSSIBLE);
        }
        stops
    }

    /// As [`Guide::moves`](crate::guide::Guide::moves), from a vertex that is reached with `spent`.
    fn follow(
        &self,
        (mut at, mut spent): (VertexId, i64),
        (from, room): (Position, i64),
        offer: &mut impl FnMut(JobId, Time, u32, i64) -> bool,
    ) {
        let (diagram, fleet) = self.diagram();
        let (spread, mut refused) = (diagram.grain() - 1, Time::MAX);
        while at > END && spent <= room {
            let vertex = &diagram.vertices()[at as usize];
            let [take, skip] =
                self.slacks(at as usize, vertex).map(|slack| spent.wrapping_add(slack));
            if take <= room {
                match diagram.start_of(vertex) {
                    // Within a bucket, starts come in any order.
                    Some((_, first)) if first & !spread >= refused => return,
                    Some((job, first)) => {
                        let (mut several, mut only) = match fleet.kind(from.kind) {
                            Some(kind) if fleet.may_wait => {
                                let starts = diagram.exact_starts_on(kind, (job, first), from.free);
                                (Some(starts.take(Self::STARTS_PER_VERTEX)), None)
                            }
                            Some(kind) => {
                                (None, diagram.exact_start_on(kind, (job, first), from.free))
                            }
                            None => {
                                (None, diagram.exact_start(&fleet.jobs[job], first, from.free.time))
                            }
                        };
                        // With one call, the compiler inlines the offer, where most of a search's time goes.
                        while let Some(exact) = only.take().or_else(|| several.as_mut()?.next()) {
                            if !offer(
                                job,
                                exact.start,
                                vertex.take,
                                take + self.extra_slack(&exact),
                            ) {
                                refused = exact.start;
                            }
                        }
                    }
                    None => self.follow((vertex.take, take), (from, room), offer),
                }
            }
            (at, spent) = (vertex.skip, skip);
        }
    }
}
