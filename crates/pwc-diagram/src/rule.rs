//! What building a diagram asks of the rule that says which job may directly follow which.

use std::ops::RangeInclusive;

use pwc_model::{JobId, Time};

use crate::diagram::{Diagram, Vertex, VertexId};

/// Starts that a job may have. The windows of one job do not overlap.
pub type Window = (JobId, RangeInclusive<Time>);

#[derive(Clone, Copy)]
pub(crate) struct Start {
    pub(crate) time: u32,
    pub(crate) job: u32,
}

/// Each call is about one time, and `ending` are the starts of the jobs that end then.
pub(crate) trait OrderingRule {
    /// Prepares for [`Self::may_follow_any`]. `ending` is by job.
    fn look_at(&mut self, _ending: &[Start]) {}

    fn may_follow_any(&self, ending: &[Start], job: JobId) -> bool;

    /// Pushes onto `heads`, for each of `ending`, a vertex that offers those of `starting` which may
    /// follow it, and then `idle`. `starting` is by job, and its `skip` arcs are not set.
    fn link(
        &mut self,
        diagram: &mut Diagram,
        ending: &[Start],
        starting: &[Vertex],
        idle: VertexId,
        heads: &mut Vec<VertexId>,
    );
}
