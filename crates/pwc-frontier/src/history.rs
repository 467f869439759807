//! How each state of each layer came about, to read the schedule back at the end.

use pwc_model::JobId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::fleet::{Choice, Fleet};
use crate::state::Move;
use crate::tuning::{HELD_LAYERS, HELD_LAYERS_PER_MACHINE};

pub(crate) struct History {
    layers: Vec<Vec<Link>>,
    links: usize,
    room: usize,
    jobs: u32,
    /// Where jobs may wait, or have changeovers: each choice that was made, and its place in that list.
    timed: Option<(Vec<Choice>, FxHashMap<Choice, u32>)>,
}

#[derive(Clone, Copy)]
struct Link {
    parent: u32,
    /// The job, plus the number of jobs times the kind; or a place among the timed choices.
    choice: u32,
}

impl History {
    pub(crate) const LINK_BYTES: usize = size_of::<Link>();

    /// The room that a pass needs, in layers of its width.
    pub(crate) fn layers_held(jobs: usize, machines: usize) -> usize {
        (jobs / 2).min(HELD_LAYERS + HELD_LAYERS_PER_MACHINE * machines)
    }

    /// Past `room` links, it forgets the states that led nowhere.
    pub(crate) fn new(fleet: &Fleet, room: usize) -> Self {
        Self {
            layers: Vec::new(),
            links: 0,
            room,
            jobs: fleet.jobs.len() as u32,
            timed: (fleet.may_wait || fleet.has_changeovers()).then(Default::default),
        }
    }

    pub(crate) fn push(&mut self, moves: &[Move]) {
        let link = |step: &Move| {
            let choice =
                self.timed.as_mut().map_or(step.job + self.jobs * step.kind, |(all, places)| {
                    let own = (step.job as JobId, step.kind as usize, step.start);
                    *places.entry(own).or_insert_with(|| {
                        all.push(own);
                        all.len() as u32 - 1
                    })
                });
            Link { parent: step.parent, choice }
        };
        self.layers.push(moves.iter().map(link).collect());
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

    /// Each job, kind and start that leads to a state of the last layer.
    pub(crate) fn starts(&mut self, fleet: &Fleet) -> Vec<Choice> {
        self.forget_dead_ends();
        let (machines, mut frees, mut starts) =
            (fleet.free.len(), fleet.free.clone(), FxHashSet::default());
        for links in &self.layers {
            let mut next = Vec::with_capacity(links.len() * machines);
            for link in links {
                let (choice, own) = (self.choice(link), next.len());
                next.extend(&frees[link.parent as usize * machines..][..machines]);
                starts.insert((choice.0, choice.1, fleet.place(&mut next[own..], choice)));
            }
            frees = next;
        }
        starts.into_iter().collect()
    }

    /// The choices that lead to a state of the last layer, in order.
    pub(crate) fn order(&self, mut state: usize) -> Vec<Choice> {
        let mut order = vec![(0, 0, 0); self.layers.len()];
        for (choice, links) in order.iter_mut().zip(&self.layers).rev() {
            (*choice, state) = (self.choice(&links[state]), links[state].parent as usize);
        }
        order
    }

    fn choice(&self, link: &Link) -> Choice {
        match &self.timed {
            Some((all, _)) => all[link.choice as usize],
            None => ((link.choice % self.jobs) as JobId, (link.choice / self.jobs) as usize, 0),
        }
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
