//! How each state of each layer came about, to read the schedule back at the end.

use pwc_model::{Job, JobId, Time};
use rustc_hash::FxHashSet;

use crate::free_times;
use crate::layer::Move;
use crate::tuning::{HELD_LAYERS, HELD_LAYERS_PER_MACHINE};

pub(crate) struct History {
    layers: Vec<Vec<Link>>,
    links: usize,
    room: usize,
}

#[derive(Clone, Copy)]
struct Link {
    parent: u32,
    job: u32,
}

impl History {
    pub(crate) const LINK_BYTES: usize = size_of::<Link>();

    /// The room that a pass needs, in layers of its width.
    pub(crate) fn layers_held(jobs: usize, machines: usize) -> usize {
        (jobs / 2).min(HELD_LAYERS + HELD_LAYERS_PER_MACHINE * machines)
    }

    /// Past `room` links, it forgets the states that led nowhere.
    pub(crate) fn new(room: usize) -> Self {
        Self { layers: Vec::new(), links: 0, room }
    }

    pub(crate) fn push(&mut self, moves: &[Move]) {
        self.layers
            .push(moves.iter().map(|step| Link { parent: step.parent, job: step.job }).collect());
        self.links += moves.len();
        if self.links > self.room {
            self.forget_dead_ends();
            self.room = self.room.max(2 * self.links);
        }
    }

    /// The number of layers after the first.
    pub(crate) fn depth(&self) -> usize {
        self.layers.len()
    }

    /// Goes back to an earlier layer. It must not have forgotten any state.
    pub(crate) fn truncate(&mut self, depth: usize) {
        self.layers.truncate(depth);
    }

    /// Each start that leads to a state of the last layer, on machines that are first free at `free`.
    pub(crate) fn starts(&mut self, jobs: &[Job], free: &[Time]) -> Vec<(JobId, Time)> {
        self.forget_dead_ends();
        let (machines, mut frees, mut starts) = (free.len(), free.to_vec(), FxHashSet::default());
        for links in &self.layers {
            let mut next = Vec::with_capacity(links.len() * machines);
            for link in links {
                let (job, own) = (link.job as JobId, next.len());
                next.extend(&frees[link.parent as usize * machines..][..machines]);
                starts.insert((job, free_times::run(&mut next[own..], &jobs[job])));
            }
            frees = next;
        }
        starts.into_iter().collect()
    }

    /// The jobs of a state of the last layer, in order.
    pub(crate) fn order(&self, mut state: usize) -> Vec<JobId> {
        let mut order = vec![0; self.layers.len()];
        for (job, links) in order.iter_mut().zip(&self.layers).rev() {
            (*job, state) = (links[state].job as JobId, links[state].parent as usize);
        }
        order
    }

    fn forget_dead_ends(&mut self) {
        for depth in (1..self.layers.len()).rev() {
            let [parents, children] = &mut self.layers[depth - 1..=depth] else { unreachable!() };
            let mut renamed = vec![u32::MAX; parents.len()];
            let mut kept = Vec::new();
            for child in children {
                let parent = child.parent as usize;
                if renamed[parent] == u32::MAX {
                    renamed[parent] = kept.len() as u32;
                    kept.push(parents[parent]);
                }
                child.parent = renamed[parent];
            }
            *parents = kept;
        }
        self.links = self.layers.iter().map(Vec::len).sum();
    }
}
