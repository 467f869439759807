//! The partial schedules with one number of jobs.

use pwc_diagram::END;
use pwc_model::{JobId, Run, Time};
use pwc_search::Threads;

use crate::capacity_slacks::CapacitySlacks;
use crate::fleet::Fleet;
use crate::state::{Move, Next, State, now_on_kind};
use crate::tuning::{CHUNK, FOLLOWED_CAPACITY_CUTS};

/// Partial schedules in flat arrays.
#[derive(Clone)]
pub(crate) struct Layer {
    words: usize,
    machines: usize,
    states: Vec<State>,
    unplaced: Vec<u64>,
    /// For each state, when its machines are free.
    free: Vec<Time>,
    /// For each of those machines, its mark and its last job.
    marks: Vec<(u32, u32)>,
    /// For each state, each kind's [`State::next`], if they take turns.
    nexts: Vec<Next>,
    kinds: usize,
    /// For each state, what each capacity cut has room for.
    rooms: Vec<i64>,
    cuts: usize,
}

/// That of a kind whose machines run nothing more.
const STOPPED: Next = (Time::MAX / 2, 0);

const NO_JOB: u32 = u32::MAX;

impl Layer {
    /// `mark` is that of a kind's machines.
    pub(crate) fn root(
        fleet: &Fleet,
        mark: impl Fn(usize) -> u32,
        slack: i64,
        rooms: Vec<i64>,
    ) -> Self {
        let (jobs, kinds) = (fleet.jobs, 0..fleet.kinds());
        let mut unplaced = vec![0; jobs.len().div_ceil(64)];
        (0..jobs.len()).for_each(|job| unplaced[job / 64] |= 1 << (job % 64));
        let unplaced_weight = jobs.iter().map(|job| job.weight).sum();
        let first = |kind| (fleet.kind(kind).map_or(fleet.free[0], |kind| kind.from()), 0);
        let next = kinds.clone().map(first).min().expect("there is a kind");
        let nexts = Vec::from_iter(kinds.clone().filter(|_| fleet.has_turns()).map(first));
        let marks = kinds.flat_map(|kind| {
            std::iter::repeat_n((mark(kind), NO_JOB), fleet.machines_of(kind).len())
        });
        Self {
            words: unplaced.len(),
            machines: fleet.free.len(),
            states: vec![State { slack, bound: slack, next, unplaced_weight, ..State::default() }],
            unplaced,
            free: fleet.free.clone(),
            marks: marks.collect(),
            kinds: nexts.len(),
            nexts,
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
        (fleet, capacity): (&Fleet, &CapacitySlacks),
        moves: &[Move],
        threads: Threads,
    ) {
        let (words, machines, kinds) = (self.words, self.machines, self.kinds);
        self.states.resize(moves.len(), State::default());
        self.unplaced.resize(moves.len() * words, 0);
        self.free.resize(moves.len() * machines, 0);
        self.marks.resize(moves.len() * machines, (0, NO_JOB));
        self.nexts.resize(moves.len() * kinds, STOPPED);
        let part = moves.len().div_ceil(threads.parts(moves.len(), CHUNK));
        let sets = self.states.chunks_mut(part).zip(self.unplaced.chunks_mut(part * words));
        let times =
            self.free.chunks_mut(part * machines).zip(self.marks.chunks_mut(part * machines));
        let nexts = self
            .nexts
            .chunks_mut((part * kinds).max(1))
            .chain(std::iter::repeat_with(Default::default));
        let parts = moves.chunks(part).zip(sets).zip(times).zip(nexts).collect();
        threads.map(parts, |(((moves, (states, unplaced)), (free, marks)), nexts)| {
            for (index, step) in moves.iter().enumerate() {
                let own = (
                    &mut free[index * machines..][..machines],
                    &mut nexts[index * kinds..][..kinds],
                );
                let place;
                (states[index], place) = before.after(fleet, step, own);
                let unplaced = unplaced[index * words..][..words].iter_mut();
                unplaced.zip(before.unplaced_after(step)).for_each(|(word, after)| *word = after);
                let (old, first) = (
                    before.marks(step.parent as usize),
                    fleet.machines_of(step.kind as usize).start,
                );
                for (at, mark) in marks[index * machines..][..machines].iter_mut().enumerate() {
                    *mark = if at == place {
                        (step.mark, step.job)
                    } else {
                        old[at + usize::from((first..place).contains(&at))]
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
                    let id = step.job as JobId;
                    capacity.count(rooms, (id, &fleet.job(step.kind as usize, id), step.start));
                }
            });
        }
    }

    /// The result of a move. It writes the free times and the kinds' next starts, and also returns the
    /// place of the new free time.
    #[inline(always)]
    pub(crate) fn after(
        &self,
        fleet: &Fleet,
        step: &Move,
        (free, nexts): (&mut [Time], &mut [Next]),
    ) -> (State, usize) {
        let (parent, id, kind) = (step.parent as usize, step.job as JobId, step.kind as usize);
        let (machines, end) = (fleet.machines_of(kind), fleet.end(kind, id, step.start));
        if !nexts.is_empty() {
            free.copy_from_slice(self.free(parent));
        }
        // The first time goes and the end takes its place in the order, without a branch.
        let (mut place, mut carried) = (machines.start, end);
        let (old, free) = (&self.free(parent)[machines.clone()], &mut free[machines]);
        for (time, &later) in free.iter_mut().zip(&old[1..]) {
            place += usize::from(later < end);
            (*time, carried) = (later.min(carried), later.max(carried));
        }
        free[old.len() - 1] = carried;

        let mut next = (step.start, id + 1).max((free[0], 0));
        if !nexts.is_empty() {
            nexts
                .iter_mut()
                .zip(self.nexts_going_on(step))
                .for_each(|(own, going_on)| *own = going_on);
            nexts[kind] = next;
            next = nexts.iter().copied().fold(next, Next::min);
        }
        let (state, (cost, tie_cost)) =
            (&self.states[parent], fleet.costs(kind, id, Run::new(step.start, end)));
        let state = State {
            slack: step.slack,
            bound: step.bound,
            next,
            cost: state.cost + cost,
            tie_cost: state.tie_cost + tie_cost,
            unplaced_weight: state.unplaced_weight - fleet.jobs[id].weight,
            set: step.set,
            cuts: step.cuts,
        };
        (state, place)
    }

    /// The parent's next starts, once the kinds that the move passes over have stopped.
    #[inline]
    fn nexts_going_on(&self, step: &Move) -> impl Iterator<Item = Next> {
        let (nexts, kind) = (self.nexts(step.parent as usize), step.kind as usize);
        let going_on =
            move |(other, &next)| if (next, other) < (nexts[kind], kind) { STOPPED } else { next };
        nexts.iter().enumerate().map(going_on)
    }

    /// The kind whose turn is first, or follows that of `after`, with its next start.
    #[inline]
    pub(crate) fn turn(&self, state: usize, after: Option<(Next, usize)>) -> Option<(Next, usize)> {
        if self.kinds == 0 {
            return after.is_none().then_some((self.states[state].next, 0));
        }
        let turns = self.nexts(state).iter().copied().zip(0..);
        turns.filter(|&turn| Some(turn) > after && turn.0 < STOPPED).min()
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
    pub(crate) fn marks_after(&self, fleet: &Fleet, step: &Move) -> impl Iterator<Item = u32> {
        let (nexts, kind) = (self.nexts(step.parent as usize), step.kind as usize);
        let moving = fleet.machines_of(kind).start;
        self.marks(step.parent as usize).iter().enumerate().map(move |(at, &(mark, _))| {
            let has_stopped = || {
                let own = fleet.kind_at(at);
                nexts[own] == STOPPED || (nexts[own], own) < (nexts[kind], kind)
            };
            if at == moving {
                step.mark
            } else if !nexts.is_empty() && has_stopped() {
                END
            } else {
                mark
            }
        })
    }

    /// The time before which nothing starts after a move.
    #[inline]
    pub(crate) fn now_after(&self, fleet: &Fleet, step: &Move) -> Time {
        let (parent, kind) = (step.parent as usize, step.kind as usize);
        let run = Run::new(step.start, fleet.end(kind, step.job as JobId, step.start));
        let own = now_on_kind(&self.free(parent)[fleet.machines_of(kind)], run);
        let others = self.nexts_going_on(step).enumerate().filter(|&(other, _)| other != kind);
        others.fold(own, |now, (_, next)| now.min(next.0))
    }

    /// The jobs that some state has not placed.
    pub(crate) fn unplaced_somewhere(&self) -> Vec<u64> {
        let mut somewhere = vec![0; self.words];
        for unplaced in self.unplaced.chunks_exact(self.words) {
            somewhere.iter_mut().zip(unplaced).for_each(|(all, one)| *all |= one);
        }
        somewhere
    }

    /// The jobs that no state has placed.
    pub(crate) fn unplaced_everywhere(&self) -> Vec<u64> {
        let mut everywhere = vec![u64::MAX; self.words];
        for unplaced in self.unplaced.chunks_exact(self.words) {
            everywhere.iter_mut().zip(unplaced).for_each(|(all, one)| *all &= one);
        }
        everywhere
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

    /// Of several kinds.
    #[inline]
    pub(crate) fn nexts(&self, state: usize) -> &[Next] {
        &self.nexts[state * self.kinds..][..self.kinds]
    }

    /// Each machine's mark and last job.
    #[inline]
    pub(crate) fn marks(&self, state: usize) -> &[(u32, u32)] {
        &self.marks[state * self.machines..][..self.machines]
    }

    #[inline]
    pub(crate) fn last_job(&self, state: usize, machine: usize) -> Option<JobId> {
        Some(self.marks(state)[machine].1).filter(|&job| job != NO_JOB).map(|job| job as JobId)
    }

    /// With changeovers, turns what [`Self::after`] has written into a form that is the same for all orders of
    /// like machines: each one's family takes the place of its next job, and they are sorted by that.
    pub(crate) fn sort_by_family(
        &self,
        fleet: &Fleet,
        step: &Move,
        (free, nexts): (&mut [Time], &mut [Next]),
    ) {
        for (machine, next) in nexts.iter_mut().enumerate() {
            let last = if machine == step.kind as usize {
                Some(step.job as JobId)
            } else {
                self.last_job(step.parent as usize, machine)
            };
            next.1 =
                if *next == STOPPED { usize::MAX } else { fleet.family(machine, last).place() };
        }
        let mut first = 0;
        while let Some(kind) = fleet.kind(first) {
            nexts[first..first + kind.count()]
                .sort_unstable_by_key(|&(time, family)| (family, time));
            first += kind.count();
        }
        free.iter_mut().zip(nexts).for_each(|(free, next)| *free = next.0);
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
