//! The partial schedules with one number of jobs.

use pwc_model::{Cost, Job, JobId, Time, Weight};
use pwc_search::Threads;

use crate::capacity_slacks::CapacitySlacks;
use crate::cut_slacks::Cuts;
use crate::tuning::{FOLLOWED_CAPACITY_CUTS, MOVES_TO_FOLLOW_PER_THREAD};

/// Partial schedules in flat arrays.
#[derive(Clone)]
pub(crate) struct Layer {
    words: usize,
    machines: usize,
    states: Vec<State>,
    unplaced: Vec<u64>,
    /// For each state, when its machines are free, rising.
    free: Vec<Time>,
    /// For each of those machines, its mark and its last job.
    marks: Vec<(u32, u32)>,
    /// For each state, what each capacity cut has room for.
    rooms: Vec<i64>,
    cuts: usize,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct State {
    /// The slack of the moves so far, and the least that each unplaced job must add.
    pub(crate) slack: i64,
    /// The slack with what the unplaced jobs lose by starting late.
    pub(crate) bound: i64,
    /// No later job starts before this time, or at it with a lower id than this.
    pub(crate) next: (Time, JobId),
    pub(crate) cost: Cost,
    /// The cost under weights `p_j (n - j)`. Among optimal schedules, those that minimise this
    /// obey the ordering rules, so ties between states may be broken by it and by nothing else.
    pub(crate) tie_cost: i128,
    pub(crate) unplaced_weight: Weight,
    /// A hash of the placed jobs.
    pub(crate) set: u32,
    /// The cuts that have been counted, or have expired.
    pub(crate) cuts: Cuts,
}

/// One more job for a state.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub(crate) bound: i64,
    pub(crate) slack: i64,
    pub(crate) start: Time,
    pub(crate) parent: u32,
    pub(crate) job: u32,
    pub(crate) mark: u32,
    pub(crate) set: u32,
    pub(crate) cuts: Cuts,
}

impl Move {
    /// Puts the moves to one set together, in the order of their parents.
    #[inline]
    pub(crate) fn by_set(&self) -> u64 {
        u64::from(self.set) << 32 | u64::from(self.parent)
    }
}

const NO_JOB: u32 = u32::MAX;

/// The bound of a move that is to go.
pub(crate) const DROPPED: i64 = i64::MAX;

impl Layer {
    pub(crate) fn root(
        jobs: &[Job],
        free: &[Time],
        mark: u32,
        slack: i64,
        rooms: Vec<i64>,
    ) -> Self {
        let mut unplaced = vec![0; jobs.len().div_ceil(64)];
        (0..jobs.len()).for_each(|job| unplaced[job / 64] |= 1 << (job % 64));
        let unplaced_weight = jobs.iter().map(|job| job.weight).sum();
        Self {
            words: unplaced.len(),
            machines: free.len(),
            states: vec![State {
                slack,
                bound: slack,
                next: (free[0], 0),
                unplaced_weight,
                ..State::default()
            }],
            unplaced,
            free: free.to_vec(),
            marks: vec![(mark, NO_JOB); free.len()],
            cuts: rooms.len(),
            rooms,
        }
    }

    pub(crate) fn bytes_per_state(jobs: usize, machines: usize, cuts: usize) -> usize {
        size_of::<State>()
            + jobs.div_ceil(64) * 8
            + machines * 16
            + cuts.min(FOLLOWED_CAPACITY_CUTS) * 8
    }

    /// Becomes the results of these moves out of `before`.
    pub(crate) fn follow(
        &mut self,
        before: &Self,
        (jobs, capacity): (&[Job], &CapacitySlacks),
        moves: &[Move],
        threads: Threads,
    ) {
        let (words, machines) = (self.words, self.machines);
        self.states.resize(moves.len(), State::default());
        self.unplaced.resize(moves.len() * words, 0);
        self.free.resize(moves.len() * machines, 0);
        self.marks.resize(moves.len() * machines, (0, NO_JOB));
        let part = moves.len().div_ceil(threads.parts(moves.len(), MOVES_TO_FOLLOW_PER_THREAD));
        let sets = self.states.chunks_mut(part).zip(self.unplaced.chunks_mut(part * words));
        let times =
            self.free.chunks_mut(part * machines).zip(self.marks.chunks_mut(part * machines));
        let parts = moves.chunks(part).zip(sets).zip(times).collect();
        threads.map(parts, |((moves, (states, unplaced)), (free, marks))| {
            for (index, step) in moves.iter().enumerate() {
                let parent = step.parent as usize;
                let place;
                (states[index], place) =
                    before.after(jobs, step, &mut free[index * machines..][..machines]);
                let unplaced = unplaced[index * words..][..words].iter_mut();
                unplaced.zip(before.unplaced_after(step)).for_each(|(word, after)| *word = after);
                let old = &before.marks[parent * machines..][..machines];
                for (at, mark) in marks[index * machines..][..machines].iter_mut().enumerate() {
                    *mark = if at == place {
                        (step.mark, step.job)
                    } else {
                        old[at + usize::from(at < place)]
                    };
                }
            }
        });
        let cuts = self.cuts;
        if cuts > 0 {
            self.rooms.resize(moves.len() * cuts, 0);
            let parts = moves.chunks(part).zip(self.rooms.chunks_mut(part * cuts)).collect();
            threads.map(parts, |(moves, rooms)| {
                for (step, rooms) in moves.iter().zip(rooms.chunks_exact_mut(cuts)) {
                    rooms.copy_from_slice(before.rooms(step.parent as usize));
                    capacity
                        .count(rooms, (step.job as JobId, &jobs[step.job as usize], step.start));
                }
            });
        }
    }

    /// The result of a move. It writes the free times, and also returns the new one's place.
    #[inline]
    pub(crate) fn after(&self, jobs: &[Job], step: &Move, free: &mut [Time]) -> (State, usize) {
        let (parent, id) = (step.parent as usize, step.job as JobId);
        let (job, end) = (jobs[id], step.start + jobs[id].length);
        // The first time goes and the end takes its place in the order, without a branch.
        let old = self.free(parent);
        let (mut place, mut carried) = (0, end);
        for (time, &later) in free.iter_mut().zip(&old[1..]) {
            place += usize::from(later < end);
            (*time, carried) = (later.min(carried), later.max(carried));
        }
        free[old.len() - 1] = carried;

        let state = &self.states[parent];
        let tie_weight = (jobs.len() - id) as i64 * job.length;
        let state = State {
            slack: step.slack,
            bound: step.bound,
            next: (step.start, id + 1).max((free[0], 0)),
            cost: state.cost + job.cost_at(step.start),
            tie_cost: state.tie_cost + i128::from(tie_weight) * i128::from(end),
            unplaced_weight: state.unplaced_weight - job.weight,
            set: step.set,
            cuts: step.cuts,
        };
        (state, place)
    }

    #[inline]
    pub(crate) fn unplaced_after(&self, step: &Move) -> impl Iterator<Item = u64> {
        let (word, bit) = (step.job as usize / 64, 1 << (step.job % 64));
        let words = self.unplaced(step.parent as usize).iter().enumerate();
        words.map(move |(at, bits)| if at == word { bits & !bit } else { *bits })
    }

    #[inline]
    pub(crate) fn lead_to_one_set(&self, a: &Move, b: &Move) -> bool {
        let differences = self.unplaced_after(a).zip(self.unplaced_after(b)).map(|(a, b)| a ^ b);
        a.set == b.set && differences.fold(0, |any, bits| any | bits) == 0
    }

    /// The machines' marks after a move, in no order.
    #[inline]
    pub(crate) fn marks_after(&self, step: &Move) -> impl Iterator<Item = u32> {
        self.marks[step.parent as usize * self.machines..][1..self.machines]
            .iter()
            .map(|&(mark, _)| mark)
            .chain([step.mark])
    }

    /// The time before which nothing starts after a job from `start` to `end`.
    #[inline]
    pub(crate) fn now_after(&self, parent: usize, start: Time, end: Time) -> Time {
        start.max(self.free(parent).get(1).map_or(end, |&second| second.min(end)))
    }

    /// The jobs that some state has not placed.
    pub(crate) fn unplaced_somewhere(&self) -> Vec<u64> {
        let mut somewhere = vec![0; self.words];
        for unplaced in self.unplaced.chunks_exact(self.words) {
            somewhere.iter_mut().zip(unplaced).for_each(|(all, one)| *all |= one);
        }
        somewhere
    }

    /// The cheapest of complete schedules, or the most promising of partial ones.
    pub(crate) fn best(&self, complete: bool) -> usize {
        let key = |&state: &usize| {
            if complete { self.states[state].cost } else { self.states[state].bound }
        };
        (0..self.len()).min_by_key(key).expect("a layer is not empty")
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.states.len()
    }

    #[inline]
    pub(crate) fn machines(&self) -> usize {
        self.machines
    }

    #[inline]
    pub(crate) fn state(&self, state: usize) -> &State {
        &self.states[state]
    }

    #[inline]
    pub(crate) fn unplaced(&self, state: usize) -> &[u64] {
        &self.unplaced[state * self.words..][..self.words]
    }

    #[inline]
    pub(crate) fn free(&self, state: usize) -> &[Time] {
        &self.free[state * self.machines..][..self.machines]
    }

    #[inline]
    pub(crate) fn rooms(&self, state: usize) -> &[i64] {
        &self.rooms[state * self.cuts..][..self.cuts]
    }

    #[inline]
    pub(crate) fn first_mark(&self, state: usize) -> u32 {
        self.marks[state * self.machines].0
    }

    /// For each machine but the first, when it is free, and its last job.
    #[inline]
    pub(crate) fn other_machines(
        &self,
        state: usize,
    ) -> impl Iterator<Item = (Time, Option<JobId>)> {
        let lasts = self.marks[state * self.machines..]
            .iter()
            .map(|&(_, job)| (job != NO_JOB).then_some(job as JobId));
        self.free(state).iter().copied().zip(lasts).skip(1)
    }
}

/// A hash of a small number.
#[inline]
pub(crate) fn scramble(number: usize) -> u32 {
    let spread = (number as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((spread ^ spread >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
}
