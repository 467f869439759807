//! The moves that annealing draws.

use std::ops::Range;

use pwc_model::{Instance, JobId, Pace, StopReason, Time};
use rand::Rng;

use crate::plan::{Block, Exchange, Plan};
use crate::sequence::Sequence;
use crate::tuning::*;

/// The jobs of a window, with where each is likely to do well.
#[derive(Default)]
pub(super) struct Moves {
    /// By family, and then by start.
    movers: Vec<Mover>,
    /// For each of them in turn, [`CHOICES`] sequences; empty if all machines are of one kind.
    lanes: Vec<u32>,
    mean_length: Time,
    has_reserve: bool,
}

/// What annealing tries.
pub(super) enum Move {
    Exchange(Exchange),
    /// A block leaves for the reserve, and a job of the reserve may take its place.
    Trade(Block, Option<JobId>),
}

struct Mover {
    job: JobId,
    /// The movers of its family.
    kin: Range<u32>,
}

/// Several small draws from one random word, since a move takes little longer than its draws.
struct Dice(u64);

impl Moves {
    /// `worths` are what a unit of time is worth on each kind, and are positive.
    pub(super) fn new(
        instance: &Instance,
        (plan, reserve): (&Plan, &[JobId]),
        worths: &[f64],
        mean_length: Time,
        pace: &mut Pace,
    ) -> Result<Self, StopReason> {
        let sequences = plan.sequences();
        let mut keys = Vec::from_iter(sequences.iter().flat_map(|sequence| {
            let key = |(at, job)| (instance.family(job), sequence.start(at), job);
            sequence.jobs().enumerate().map(key)
        }));
        // A job of the reserve has no time, so it borrows one, which spreads its neighbours over the window.
        let held = keys.len();
        for (index, &job) in reserve.iter().enumerate() {
            let start = keys[index * held / reserve.len()].1;
            keys.push((instance.family(job), start.max(instance.jobs()[job].release), job));
        }
        keys.sort_unstable();
        let mut moves = Self { mean_length, has_reserve: !reserve.is_empty(), ..Self::default() };
        for family in keys.chunk_by(|a, b| a.0 == b.0) {
            let kin = moves.movers.len() as u32..(moves.movers.len() + family.len()) as u32;
            moves.movers.extend(family.iter().map(|&(.., job)| Mover { job, kin: kin.clone() }));
        }
        if !instance.properties().has_one_kind {
            let mut shares = Vec::new();
            for &(.., job) in &keys {
                pace.spend(sequences.len())?;
                suited_lanes(sequences, (job, worths), &mut shares, &mut moves.lanes);
            }
        }
        Ok(moves)
    }

    /// `None` if the draw is no move.
    #[inline]
    pub(super) fn draw(&self, plan: &Plan, is_out: &[bool], random: &mut impl Rng) -> Option<Move> {
        let (mut places, mut dice) = (Dice(random.next_u64()), Dice(random.next_u64()));
        let mover = places.below(self.movers.len());
        let (job, sequences) = (self.movers[mover].job, plan.sequences());
        if is_out[job] {
            return self.entrance((plan, is_out), mover, [places, dice]);
        }
        let (first, at) = plan.place(job);
        if self.has_reserve && dice.chance(RARE_MOVE) {
            return Some(Move::Trade(Block { machine: first, jobs: at..at + 1 }, None));
        }
        let ours = &sequences[first];
        if ours.kind().has_changeovers() && dice.chance(2) {
            let other = self.relative(mover, &mut places)?;
            if is_out[other] {
                return Some(Move::Trade(Block { machine: first, jobs: at..at + 1 }, Some(other)));
            }
            let (second, to) = plan.place(other);
            let (blocks, has_endings) = beside_kin([ours, &sequences[second]], [at, to], dice);
            return exchange(sequences, [first, second], blocks, has_endings).map(Move::Exchange);
        }
        let second = match self.lanes.get(mover * CHOICES + places.below(CHOICES)) {
            _ if sequences.len() == 1 || dice.chance(RARE_MOVE) => first,
            Some(&lane) => lane as usize,
            None => (first + 1 + places.below(sequences.len() - 1)) % sequences.len(),
        };
        let (theirs, now) = (&sequences[second], ours.prefix(at).free.time);
        let has_tails = first != second && dice.chance(RARE_MOVE);
        let spread = self.mean_length
            * if ours.kind().has_changeovers() { LONGEST_CHAIN as Time } else { 1 };
        let to = if has_tails {
            theirs.position_at(now - self.mean_length / 2)
        } else if dice.chance(RARE_MOVE) {
            places.below(theirs.len() + 1)
        } else if dice.chance(RARE_MOVE) {
            let job = ours.kind().instance().jobs()[ours.job(at)];
            let early = places.below(self.mean_length as usize) as Time;
            theirs.position_at(job.last_on_time().saturating_sub(early + self.mean_length / 2))
        } else {
            let off = places.below(2 * spread as usize) as Time - spread;
            theirs.position_at(now - self.mean_length / 2 + off)
        };
        let blocks = match ours.kind().has_changeovers() {
            true => between_runs([ours, theirs], [at, to], has_tails, dice),
            false if has_tails => [at..ours.len(), to..theirs.len()],
            false => anywhere([ours, theirs], [at, to], dice),
        };
        exchange(sequences, [first, second], blocks, has_tails).map(Move::Exchange)
    }

    /// A job of the reserve goes beside one of its family, or anywhere after its release, and may push one or two out.
    #[inline]
    fn entrance(
        &self,
        (plan, is_out): (&Plan, &[bool]),
        mover: usize,
        [mut places, mut dice]: [Dice; 2],
    ) -> Option<Move> {
        let (job, sequences) = (self.movers[mover].job, plan.sequences());
        let (machine, at) = if sequences[0].kind().has_changeovers() && !dice.chance(RARE_MOVE) {
            plan.place(self.relative(mover, &mut places).filter(|&other| !is_out[other])?)
        } else {
            let lane = self.lanes.get(mover * CHOICES + places.below(CHOICES));
            let lane = lane.map_or_else(|| places.below(sequences.len()), |&lane| lane as usize);
            let sequence = &sequences[lane];
            let first = sequence
                .position_at(sequence.kind().instance().jobs()[job].release)
                .saturating_sub(1);
            (lane, first + places.below(sequence.len() - first))
        };
        let [from, to] = [[0, 0], [1, 1], [1, 1], [0, 1], [0, 1], [0, 2]][dice.below(6)]
            .map(|on| sequences[machine].len().min(at + on));
        Some(Move::Trade(Block { machine, jobs: from..to }, Some(job)))
    }

    /// Another job of the mover's family, mostly one near it in time.
    #[inline]
    fn relative(&self, mover: usize, dice: &mut Dice) -> Option<JobId> {
        let kin = &self.movers[mover].kin;
        let reach = REACH_BETWEEN
            << dice.below(1 + (kin.len() / (2 * REACH_BETWEEN)).max(1).ilog2() as usize);
        let near = mover.saturating_sub(reach).max(kin.start as usize)
            ..(mover + 1 + reach).min(kin.end as usize);
        let other = near.start + dice.below(near.len() - 1);
        (near.len() > 1).then(|| self.movers[other + usize::from(other >= mover)].job)
    }
}

/// Adds the job's lanes. A sequence is among them as often as its time is cheap for the job.
fn suited_lanes(
    sequences: &[Sequence],
    (job, worths): (JobId, &[f64]),
    shares: &mut Vec<f64>,
    lanes: &mut Vec<u32>,
) {
    let outlay = |sequence: &Sequence| {
        let kind = sequence.kind();
        let length = kind.length(job).map(|length| {
            if kind.is_siding() { kind.instance().jobs()[job].length } else { length }
        });
        length.map_or(f64::INFINITY, |length| length as f64 * worths[kind.place()])
    };
    shares.clear();
    shares.extend(sequences.iter().map(outlay));
    let least = shares.iter().copied().fold(f64::INFINITY, f64::min);
    shares.iter_mut().for_each(|share| *share = (least / *share).powi(SUITED_POWER));
    let each = shares.iter().sum::<f64>() / CHOICES as f64;
    // Jobs differ in which of the small shares they get.
    let (mut due, end) = (each * ((job * 7 % 16) as f64 + 0.5) / 16.0, lanes.len() + CHOICES);
    for (lane, share) in shares.iter().enumerate() {
        due -= share;
        while due < 0.0 {
            due += each;
            lanes.push(lane as u32);
        }
    }
    lanes.resize(end, lanes[lanes.len() - 1]);
}

/// Without changeovers: a few jobs go to a position, or change places with a few there.
#[inline]
fn anywhere(
    [ours, theirs]: [&Sequence; 2],
    [at, to]: [usize; 2],
    mut dice: Dice,
) -> [Range<usize>; 2] {
    let block = at..ours.len().min(at + 1 + dice.below(LONGEST_RUN) * dice.below(2));
    let end = match dice.chance(RARE_MOVE) {
        true => as_long(theirs, to, span(ours, &block)),
        false => theirs.len().min(to + dice.below(LONGEST_RUN)),
    };
    [block, to..end]
}

/// With changeovers: a block goes between two runs of families, or changes places with runs there.
#[inline]
fn between_runs(
    [ours, theirs]: [&Sequence; 2],
    [at, to]: [usize; 2],
    has_tails: bool,
    mut dice: Dice,
) -> [Range<usize>; 2] {
    let (run, there) = (ours.run_around(at), theirs.run_around(to));
    let edge = if to - there.start <= there.end - to { there.start } else { there.end };
    if has_tails {
        let from = if dice.chance(2) { at } else { run.start };
        let to = theirs.position_at(ours.prefix(from).free.time);
        let there = theirs.run_around(to);
        let edge = if to - there.start <= there.end - to { there.start } else { there.end };
        return [from..ours.len(), edge..theirs.len()];
    }
    let block = match dice.below(10) {
        0..3 => at..at + 1,
        3 => run.start..at + 1,
        4 => at..run.end,
        5..8 => run,
        _ => run.start..ours.run_around(ours.len().min(run.end + dice.below(LONGEST_CHAIN))).end,
    };
    let back = match dice.below(10) {
        0..4 => edge..edge,
        4..7 => there,
        7..9 => edge..theirs.run_around(as_long(theirs, edge, span(ours, &block))).start.max(edge),
        _ => to..to,
    };
    [block, back]
}

/// With changeovers: a block joins the run of another job of its family, or changes places with a part of that.
#[inline]
fn beside_kin(
    [ours, theirs]: [&Sequence; 2],
    [at, to]: [usize; 2],
    mut dice: Dice,
) -> ([Range<usize>; 2], bool) {
    let beside = to + dice.below(2);
    match dice.below(20) {
        0..7 => return ([at..at + 1, beside..beside], false),
        7..12 => {
            let mut few = |sequence: &Sequence, from: usize| {
                from..sequence.len().min(from + 1 + dice.below(2) * dice.below(2))
            };
            return ([few(ours, at), few(theirs, to)], false);
        }
        12 => return ([at..ours.len(), beside..theirs.len()], true),
        _ => {}
    }
    let (run, there) = (ours.run_around(at), theirs.run_around(to));
    let blocks = match dice.below(7) {
        0 => [at..run.end, there.end..there.end],
        1 => [run.start..at + 1, there.start..there.start],
        2 => [at..run.end, to..there.end],
        3 => [run.start..at + 1, there.start..to + 1],
        4 => [run, there.end..there.end],
        5 => [run, there.start..there.start],
        _ => [run, beside..beside],
    };
    (blocks, false)
}

/// The time that a block takes.
#[inline]
fn span(sequence: &Sequence, block: &Range<usize>) -> Time {
    sequence.prefix(block.end).free.time - sequence.prefix(block.start).free.time
}

/// The end of the block from `from` on that takes about so much time. The less the later jobs shift, the
/// likelier a move is to pay.
#[inline]
fn as_long(sequence: &Sequence, from: usize, time: Time) -> usize {
    let wanted = sequence.prefix(from).free.time + time;
    let miss = |count| (sequence.prefix(count).free.time - wanted).abs();
    (from..sequence.len()).find(|&count| miss(count + 1) >= miss(count)).unwrap_or(sequence.len())
}

/// `None` if the blocks meet. Endings stay with their kind of machine.
#[inline]
fn exchange(
    sequences: &[Sequence],
    [first, second]: [usize; 2],
    mut blocks: [Range<usize>; 2],
    has_tails: bool,
) -> Option<Exchange> {
    if first == second {
        let is_one_way = blocks[1].is_empty();
        if blocks[1].start <= blocks[0].start {
            blocks.reverse();
        }
        if blocks[0].end + usize::from(is_one_way) > blocks[1].start {
            return None;
        }
    }
    if has_tails && sequences[first].kind().place() != sequences[second].kind().place() {
        return None;
    }
    let [ours, theirs] = blocks;
    let blocks = [Block { machine: first, jobs: ours }, Block { machine: second, jobs: theirs }];
    Some(Exchange { blocks, has_endings: has_tails })
}

impl Dice {
    #[inline]
    fn below(&mut self, count: usize) -> usize {
        let product = u128::from(self.0) * count as u128;
        self.0 = product as u64;
        (product >> u64::BITS) as usize
    }

    #[inline]
    fn chance(&mut self, one_in: usize) -> bool {
        self.below(one_in) == 0
    }
}
