//! Stronger bounds for the partial schedules on one set of jobs.
//!
//! The diagram's labels let a machine go on with jobs that are placed already, and let all
//! machines count on the same job. With the set known, the first can be forbidden and the second
//! priced: the [`Subdiagram`] just ahead is labeled again, under bonuses that shift the unplaced jobs'
//! duals. A bonus is valid up to the job's least slack beyond the subdiagram. Subgradient steps tune
//! eight sets of bonuses at once, each against one partial schedule, and every set is tried on all.

use pulp::{Arch, Simd, WithSimd};
use pwc_model::Time;

use crate::fleet::Fleet;
use crate::job_set::members;
use crate::layer::Layer;
use crate::slack_diagram::SlackDiagram;
use crate::state::{DROPPED, Move, scramble};
use crate::subdiagram::{BEYOND, NO_ARC, Scope, Subdiagram};
use crate::tuning::*;

const LANES: usize = 8;
type Lanes = [i32; LANES];

/// Slack is counted here in units, rounded down, of which the limit has fewer than `2^UNIT_BITS`.
const UNIT_BITS: u32 = 17;
const MOST_BONUS: i32 = 2 << UNIT_BITS;
/// Sums of this many bonuses, beside one label for each machine, stay within an `i32`.
const MOST_TERMS: usize = 2048;

/// How far to look, and when.
#[derive(Clone, Copy)]
pub(crate) struct LookaheadSettings {
    /// The least and the most.
    pub(crate) spans: [Time; 2],
    /// Fewer partial schedules than this are not worth a look.
    pub(crate) least_moves: usize,
    pub(crate) arch: Arch,
}

pub(crate) struct Lookahead<'a> {
    paths: &'a SlackDiagram<'a>,
    settings: LookaheadSettings,
    subdiagram: Subdiagram,
    /// By local job.
    bonuses: Vec<Bonus>,
    labels: Vec<Lanes>,
    /// The partial schedules that are still within the limit, and their machines' local ids.
    alive: Vec<Alive>,
    marks: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Bonus {
    values: Lanes,
    /// The last direction of each lane.
    slopes: [f32; LANES],
    cap: i32,
}

#[derive(Clone, Copy)]
struct Alive {
    /// The move's position.
    index: u32,
    /// The most that the machines may add, and the most that they are known to add.
    room: i32,
    known: i32,
}

impl<'a> Lookahead<'a> {
    pub(crate) fn new(paths: &'a SlackDiagram<'a>, settings: LookaheadSettings) -> Self {
        let (subdiagram, bonuses, labels, alive, marks) = Default::default();
        Self { paths, settings, subdiagram, bonuses, labels, alive, marks }
    }

    /// Raises the bounds of moves that all lead to one set, and drops those that pass `limit`.
    pub(crate) fn raise(&mut self, layer: &Layer, fleet: &Fleet, moves: &mut [Move], limit: i64) {
        let live = || moves.iter().enumerate().filter(|(_, step)| step.bound <= limit);
        let count = live().count();
        if count < self.settings.least_moves {
            return;
        }
        let (job_slacks, machines) = (&self.paths.job_slacks, layer.machines());
        let unplaced: Vec<u64> = layer.unplaced_after(&moves[0]).collect();
        let (now, last_mark) = live().fold((Time::MAX, 0), |(now, last), (_, step)| {
            (
                now.min(layer.now_after(fleet, step)),
                layer.marks_after(fleet, step).fold(last, u32::max),
            )
        });
        let [least_end, most_end] =
            self.settings.spans.map(|span| ((now + span) | (self.paths.diagram.grain() - 1)) + 1);
        let shift = (limit.max(1).ilog2() + 1).saturating_sub(UNIT_BITS);
        // A move's slack counts each unplaced job's least. Here the bonuses take that part.
        let least: i64 = members(unplaced.iter().copied()).map(|job| job_slacks.least(job)).sum();
        let marks = live().flat_map(|(_, step)| {
            layer.marks_after(fleet, step).map(move |mark| (mark, step.slack - least))
        });
        let (starts, enough) = (now..most_end, LOOKAHEAD_VERTICES_PER_MOVE * count);
        let scope =
            Scope { unplaced: &unplaced, starts, least_end, enough, last_mark, limit, shift };
        let until = self.subdiagram.load(self.paths, &scope, marks);
        if (self.subdiagram.depth + 1) * machines + self.subdiagram.jobs.len() > MOST_TERMS {
            return;
        }

        let units = |slack: i64| (slack >> shift).min(MOST_BONUS.into()) as i32;
        self.bonuses.clear();
        self.bonuses.push(Bonus::default());
        self.bonuses.extend(self.subdiagram.jobs.iter().map(|&job| {
            let cap = units(self.paths.slack_beyond(job, until));
            Bonus {
                values: [units(job_slacks.at(job, now)).min(cap); LANES],
                slopes: [0.0; LANES],
                cap,
            }
        }));
        // A job without an arc in the subdiagram takes its largest bonus. One that is released after
        // the subdiagram takes none, as part of its slack may be idling within the subdiagram.
        let absent = members(unplaced.iter().copied())
            .filter(|&job| !self.subdiagram.has(job) && fleet.jobs[job].release < until);
        let offset = absent
            .fold(0, |sum, job| (sum + self.paths.slack_beyond(job, until)).min(limit + 1))
            - least;
        self.alive.clear();
        self.marks.clear();
        for (index, step) in live() {
            let room = units((limit - step.slack - offset).max(-1));
            self.alive.push(Alive { index: index as u32, room, known: 0 });
            self.marks
                .extend(layer.marks_after(fleet, step).map(|mark| self.subdiagram.local_id(mark)));
        }

        self.settings.arch.dispatch(Subgradient { lookahead: self, machines });
        let mut alive = self.alive.iter().peekable();
        for (index, step) in moves.iter_mut().enumerate() {
            step.bound = match alive.next_if(|state| state.index as usize == index) {
                Some(state) => {
                    step.bound.max(step.slack + offset + (i64::from(state.known) << shift))
                }
                None => DROPPED,
            };
        }
    }
}

struct Subgradient<'a, 'b> {
    lookahead: &'a mut Lookahead<'b>,
    machines: usize,
}

impl WithSimd for Subgradient<'_, '_> {
    type Output = ();

    /// Labels, drops and steps, for as long as it drops enough to be worth the time.
    #[inline(always)]
    fn with_simd<S: Simd>(mut self, _: S) {
        let mut credit = 0;
        let mut targets = [u32::MAX; LANES];
        let mut visits = vec![0.0; self.lookahead.bonuses.len()];
        for round in 0.. {
            self.label();
            let total = self
                .lookahead
                .bonuses
                .iter()
                .fold([0; LANES], |sums, bonus| add(sums, &bonus.values));
            let dropped = self.sift(total);
            let left = self.lookahead.alive.len();
            let cost = VISIT_COST * self.lookahead.subdiagram.forks.len()
                + (VISIT_COST + self.machines) * left
                + STEP_COST * LANES * self.machines;
            let earned = if round < LOOKAHEAD_PATIENCE {
                usize::MAX
            } else {
                credit + STATE_WORTH * dropped
            };
            if earned < cost || left == 0 {
                return;
            }
            credit = (earned - cost).min(LOOKAHEAD_PATIENCE * cost);
            for (lane, target) in targets.iter_mut().enumerate() {
                let held =
                    self.lookahead.alive.binary_search_by_key(target, |state| state.index).ok();
                let place = held.unwrap_or_else(|| scramble(round * LANES + lane) as usize % left);
                *target = self.lookahead.alive[place].index;
                self.step(lane, place, total[lane], &mut visits);
            }
        }
    }
}

impl Subgradient<'_, '_> {
    #[inline(always)]
    fn label(&mut self) {
        let Lookahead { subdiagram, labels, bonuses, .. } = self.lookahead;
        let blocked = (1 << 30) / self.machines as i32;
        labels.resize(subdiagram.forks.len(), [0; LANES]);
        labels[NO_ARC as usize] = [blocked; LANES];
        let (labels, bonuses) = (&mut labels[..], &bonuses[..]);
        for (id, fork) in subdiagram.forks.iter().enumerate().skip(2) {
            let (take, skip) = (labels[fork.take as usize], labels[fork.skip as usize]);
            let bonus = bonuses[fork.job as usize].values;
            let mut label = [0; LANES];
            for lane in 0..LANES {
                let taken = take[lane].wrapping_add(fork.take_slack).wrapping_sub(bonus[lane]);
                label[lane] = taken.min(skip[lane].wrapping_add(fork.skip_slack)).min(blocked);
            }
            labels[id] = label;
        }
    }

    /// Drops the partial schedules that some lane puts beyond the limit, and counts them.
    #[inline(always)]
    fn sift(&mut self, total: Lanes) -> usize {
        let (Lookahead { alive, marks, labels, .. }, machines) =
            (&mut *self.lookahead, self.machines);
        let (before, mut kept) = (alive.len(), 0);
        for place in 0..before {
            let mut state = alive[place];
            let own = &marks[place * machines..][..machines];
            let sums = own.iter().fold(total, |sums, &mark| add(sums, &labels[mark as usize]));
            state.known = sums.into_iter().fold(state.known, i32::max);
            if state.known <= state.room {
                if kept < place {
                    marks.copy_within(place * machines..(place + 1) * machines, kept * machines);
                }
                alive[kept] = state;
                kept += 1;
            }
        }
        alive.truncate(kept);
        before - kept
    }

    /// A Polyak step with momentum, which aims to put one partial schedule just beyond the limit.
    #[inline(always)]
    fn step(&mut self, lane: usize, place: usize, total: i32, visits: &mut [f32]) {
        let Lookahead { subdiagram, labels, bonuses, alive, marks, .. } = self.lookahead;
        let mut lack = (alive[place].room - total) as f32 + OVERSHOOT * (1 << UNIT_BITS) as f32;
        visits.fill(0.0);
        for &mark in &marks[place * self.machines..][..self.machines] {
            lack -= labels[mark as usize][lane] as f32;
            let mut at = mark;
            while at > BEYOND {
                let fork = &subdiagram.forks[at as usize];
                let skips =
                    labels[at as usize][lane] == fork.skip_slack + labels[fork.skip as usize][lane];
                visits[fork.job as usize] += if skips { 0.0 } else { 1.0 };
                at = if skips { fork.skip } else { fork.take };
            }
        }
        // From one, so that a step stays short where the subgradient vanishes.
        let mut norm = 1.0;
        for (bonus, visits) in bonuses.iter_mut().zip(visits).skip(1) {
            let slope = 1.0 - *visits + MOMENTUM * bonus.slopes[lane];
            bonus.slopes[lane] =
                if slope > 0.0 && bonus.values[lane] >= bonus.cap { 0.0 } else { slope };
            norm += bonus.slopes[lane] * bonus.slopes[lane];
        }
        for bonus in bonuses.iter_mut().skip(1) {
            let value = bonus.values[lane] as f32 + lack / norm * bonus.slopes[lane];
            bonus.values[lane] = (value as i32).clamp(-MOST_BONUS, bonus.cap);
        }
    }
}

#[inline(always)]
fn add(mut sums: Lanes, terms: &Lanes) -> Lanes {
    for lane in 0..LANES {
        sums[lane] = sums[lane].wrapping_add(terms[lane]);
    }
    sums
}
