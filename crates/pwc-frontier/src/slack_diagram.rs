//! A labeled diagram, indexed by job and by time.

use pwc_diagram::{Diagram, Labels};
use pwc_model::{JobId, Time};

use crate::job_slacks::{IMPOSSIBLE, JobSlacks, JobSlacksBuilder};

pub(crate) struct SlackDiagram<'a> {
    pub(crate) diagram: &'a Diagram,
    pub(crate) labels: &'a Labels,
    pub(crate) job_slacks: JobSlacks,
    /// The same without the slack of idling until a job starts. `None` if a machine idles only for a release.
    own_slacks: Option<JobSlacks>,
    /// For each vertex, the last start in the bucket of the nearest job vertex at or below it. These never rise.
    pub(crate) times: Vec<u32>,
}

impl<'a> SlackDiagram<'a> {
    pub(crate) fn new(diagram: &'a Diagram, labels: &'a Labels, idles_anywhere: bool) -> Self {
        let (mut times, spread) = (vec![u32::MAX; diagram.size()], diagram.grain() as u32 - 1);
        for (id, vertex) in diagram.vertices().iter().enumerate().skip(2) {
            times[id] = times[id - 1];
            if diagram.start_of(vertex).is_some() {
                assert!(vertex.start <= times[id], "vertices are by falling time");
                times[id] = vertex.start | spread;
            }
        }
        let is_wait = |id: usize, head: usize| times[id] < times[head];
        let own_slacks = idles_anywhere.then(|| job_slacks((diagram, labels), &times, is_wait));
        let job_slacks = job_slacks((diagram, labels), &times, |_, _| false);
        Self { diagram, labels, job_slacks, own_slacks, times }
    }

    /// Slack that a job has from a time on, if it is released before that, and none of which arises earlier.
    #[inline]
    pub(crate) fn slack_beyond(&self, job: JobId, time: Time) -> i64 {
        self.own_slacks.as_ref().unwrap_or(&self.job_slacks).at(job, time)
    }
}

/// The slack on the way to each job since the last, or since an arc that `resets(tail, head)`.
fn job_slacks(
    (diagram, labels): (&Diagram, &Labels),
    times: &[u32],
    resets: impl Fn(usize, usize) -> bool,
) -> JobSlacks {
    let mut entering = vec![IMPOSSIBLE; diagram.size()];
    diagram.roots().iter().for_each(|&root| entering[root as usize] = 0);
    let vertices = diagram.vertices().iter().enumerate().skip(2);
    for (id, vertex) in vertices.clone().rev() {
        let [take, skip] = labels.slacks(id, vertex).map(|slack| entering[id] + slack);
        // From here on, a job's vertex holds the slack of its start.
        entering[id] = take;
        let take = if diagram.start_of(vertex).is_some() { 0 } else { take };
        for (head, slack) in [(vertex.take as usize, take), (vertex.skip as usize, skip)] {
            entering[head] = entering[head].min(if resets(id, head) { 0 } else { slack });
        }
    }
    let mut job_slacks = JobSlacksBuilder::new(diagram.jobs());
    for (id, vertex) in vertices {
        if let Some((job, _)) = diagram.start_of(vertex) {
            job_slacks.add(job, times[id].into(), entering[id]);
        }
    }
    job_slacks.build()
}
