//! The moves that a diagram offers a machine. A machine's mark is the vertex that it has reached.

use pwc_diagram::{Diagram, END, ExactStart, Vertex, VertexId};
use pwc_model::{Job, JobId, Time};

/// A diagram whose arcs have slack.
pub(crate) trait Arcs {
    fn diagram(&self) -> (&Diagram, &[Job]);

    /// Of a vertex's `take` and `skip` arcs.
    fn slacks(&self, id: usize, vertex: &Vertex) -> [i64; 2];

    fn extra_slack(&self, exact: &ExactStart) -> i64;

    /// As [`Guide::moves`](crate::guide::Guide::moves), from a vertex that is reached with `spent`.
    fn follow(
        &self,
        (mut at, mut spent): (VertexId, i64),
        (free, room): (Time, i64),
        offer: &mut impl FnMut(JobId, Time, u32, i64) -> bool,
    ) {
        let (diagram, jobs) = self.diagram();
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
                        if let Some(exact) = diagram.exact_start(&jobs[job], first, free) {
                            let slack = take + self.extra_slack(&exact);
                            if !offer(job, exact.start, vertex.take, slack) {
                                refused = exact.start;
                            }
                        }
                    }
                    None => self.follow((vertex.take, take), (free, room), offer),
                }
            }
            (at, spent) = (vertex.skip, skip);
        }
    }
}
