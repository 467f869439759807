//! A labeled diagram, indexed by job and by time.

use pwc_diagram::{Diagram, Labels};

use crate::job_slacks::{IMPOSSIBLE, JobSlacks, JobSlacksBuilder};

pub(crate) struct SlackDiagram<'a> {
    pub(crate) diagram: &'a Diagram,
    pub(crate) labels: &'a Labels,
    pub(crate) job_slacks: JobSlacks,
    /// For each vertex, the last start in the bucket of the nearest job vertex at or below it. These never rise.
    pub(crate) times: Vec<u32>,
}

impl<'a> SlackDiagram<'a> {
    pub(crate) fn new(diagram: &'a Diagram, labels: &'a Labels) -> Self {
        // The least slack on the way to each vertex since the last job.
        let mut entering = vec![IMPOSSIBLE; diagram.size()];
        entering[diagram.root() as usize] = 0;
        let vertices = diagram.vertices().iter().enumerate().skip(2);
        for (id, vertex) in vertices.clone().rev() {
            let [take, skip] = labels.slacks(id, vertex).map(|slack| entering[id] + slack);
            // From here on, a job's vertex holds the slack of its start.
            entering[id] = take;
            let take = if diagram.start_of(vertex).is_some() { 0 } else { take };
            for (head, slack) in [(vertex.take, take), (vertex.skip, skip)] {
                entering[head as usize] = entering[head as usize].min(slack);
            }
        }
        let mut job_slacks = JobSlacksBuilder::new(diagram.jobs());
        let (mut times, spread) = (vec![u32::MAX; diagram.size()], diagram.grain() as u32 - 1);
        for (id, vertex) in vertices {
            times[id] = times[id - 1];
            if let Some((job, _)) = diagram.start_of(vertex) {
                assert!(vertex.start <= times[id], "vertices are by falling time");
                times[id] = vertex.start | spread;
                job_slacks.add(job, times[id].into(), entering[id]);
            }
        }
        Self { diagram, labels, job_slacks: job_slacks.build(), times }
    }
}
