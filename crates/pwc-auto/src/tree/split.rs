//! What the two children of a node allow each job.

use bitvec::vec::BitVec;
use pwc_diagram::Diagram;
use pwc_model::{Instance, JobId};

/// A question about one job, to which each child has an answer.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Split {
    /// Whether it starts after this time.
    After(JobId, u32),
    /// Whether it runs on this kind.
    On(JobId, u32),
}

/// What a job has left.
#[derive(Clone)]
pub(crate) struct Room {
    pub(crate) first: u32,
    pub(crate) last: u32,
    /// By kind.
    pub(crate) is_on: BitVec,
}

/// The diagram's paths that agree with the answers.
pub(crate) fn narrowed(
    instance: &Instance,
    diagram: &Diagram,
    answers: &[(Split, bool)],
) -> Diagram {
    let jobs = instance.jobs();
    let all = Room { first: 0, last: u32::MAX, is_on: BitVec::repeat(true, diagram.roots().len()) };
    let mut rooms = vec![all; jobs.len()];
    // A job of a better rank starts no later than one that it could swap with.
    let goes_first = |senior: JobId, junior: JobId| {
        senior == junior
            || jobs[senior].release <= jobs[junior].release && instance.may_swap(senior, junior)
    };
    for &answer in answers {
        match answer {
            (Split::After(job, time), true) => (job..jobs.len())
                .filter(|&junior| goes_first(job, junior))
                .for_each(|junior| rooms[junior].first = rooms[junior].first.max(time + 1)),
            (Split::After(job, time), false) => (0..=job)
                .filter(|&senior| goes_first(senior, job))
                .for_each(|senior| rooms[senior].last = rooms[senior].last.min(time)),
            (Split::On(job, kind), is_on) => (0..diagram.roots().len())
                .filter(|&other| (other == kind as usize) != is_on)
                .for_each(|other| rooms[job].is_on.set(other, false)),
        }
    }
    diagram.filter(|id, vertex| {
        let room = rooms.get(vertex.row as usize);
        [room.is_none_or(|room| room.holds(vertex.start, diagram.kind_of(id))), true]
    })
}

/// Each job's room in the diagram, or `None` if some job has no start left.
pub(crate) fn rooms(diagram: &Diagram) -> Option<Vec<Room>> {
    let none =
        Room { first: u32::MAX, last: 0, is_on: BitVec::repeat(false, diagram.roots().len()) };
    let mut rooms = vec![none; diagram.jobs()];
    for (id, vertex) in diagram.vertices().iter().enumerate() {
        if let Some(Room { first, last, is_on }) = rooms.get_mut(vertex.row as usize) {
            (*first, *last) = (vertex.start.min(*first), vertex.start.max(*last));
            is_on.set(diagram.kind_of(id), true);
        }
    }
    rooms.iter().all(|room| room.first <= room.last).then_some(rooms)
}

impl Room {
    #[inline]
    pub(crate) fn holds(&self, start: u32, kind: usize) -> bool {
        (self.first..=self.last).contains(&start) && self.is_on[kind]
    }
}
