//! Evens out the machines' loads, two at a time, where all jobs are due at once.

use pwc_model::{Instance, Job, JobId, Pace, Schedule, Stop, Time};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use crate::chance::below;
use crate::sequence::{Segment, Sequence};
use crate::tuning::DEALT_JOBS;

/// A way to deal some jobs to two machines: the work of each, and the set that the second gets.
type Deal = (Time, Time, u32);

/// A feasible schedule whose machines end less far past the jobs' common due date, if one is found within
/// about so much work. Without such a date, it is the one given.
#[doc(hidden)]
pub fn even_out(
    instance: &Instance,
    schedule: &Schedule,
    (effort, seed): (u64, u64),
    stop: &Stop,
) -> Schedule {
    let jobs = instance.jobs();
    let is_common = |job: &&Job| jobs.iter().all(|other| other.due == job.due);
    let due = jobs.first().filter(is_common).filter(|_| instance.machines() > 1).map(|job| job.due);
    let Some(due) = due else { return schedule.clone() };
    let mut sequences = schedule.sequences();
    sequences.resize(
        if instance.is_core() {
            jobs.len().min(instance.machines()).max(sequences.len()).max(2)
        } else {
            instance.machines()
        },
        Vec::new(),
    );
    let mut instants = vec![Vec::new(); sequences.len()];
    let loads = sequences.into_iter().enumerate().map(|(machine, mut sequence)| {
        instants[machine]
            .extend(sequence.extract_if(.., |job| instance.length(*job, machine) == Some(0)));
        Sequence::strict(instance.kind_of(machine), &sequence).expect("the schedule is feasible")
    });
    let (random, deals) = (Xoshiro256PlusPlus::seed_from_u64(seed), Default::default());
    let mut evening = Evening { loads: loads.collect(), due, random, deals, work: 0 };
    // A few jobs have few deals.
    let effort = effort.min(1000 << jobs.len().min(32));
    evening.run(effort, &mut Pace::new(stop));
    let sequences = evening.loads.into_iter().zip(instants);
    Schedule::from_sequences(
        instance,
        sequences.map(|(load, instants)| Vec::from_iter(load.jobs().chain(instants))),
    )
}

struct Evening<'a> {
    loads: Vec<Sequence<'a>>,
    due: Time,
    random: Xoshiro256PlusPlus,
    deals: [Vec<Deal>; 2],
    work: u64,
}

impl Evening<'_> {
    /// Every other pair has a machine that is late. The others only stir, which opens new deals.
    fn run(&mut self, effort: u64, pace: &mut Pace) {
        let (count, mut last_gain) = (self.loads.len(), 0);
        let mut late =
            Vec::from_iter((0..count).filter(|&at| self.loads[at].end().time > self.due));
        while !late.is_empty() && self.work < effort.min(last_gain + effort / 4) {
            let first = match below(2, &mut self.random) {
                0 => late[below(late.len(), &mut self.random)],
                _ => below(count, &mut self.random),
            };
            let pair = [first, (first + 1 + below(count - 1, &mut self.random)) % count];
            let (before, old) = (self.work, pair.map(|at| self.loads[at].end().time));
            self.deal(pair);
            let new = pair.map(|at| self.loads[at].end().time);
            if excess(new, self.due) < excess(old, self.due) {
                last_gain = self.work;
            }
            late.retain(|at| !pair.contains(at));
            late.extend(pair.into_iter().filter(|&at| self.loads[at].end().time > self.due));
            self.work += late.len() as u64 / 16;
            if pace.spend((self.work - before) as usize).is_err() {
                return;
            }
        }
    }

    /// Deals some of the two machines' jobs out anew, as evenly as can be, unless that turns out worse.
    fn deal(&mut self, pair: [usize; 2]) {
        let Self { loads, due, random, deals: [deals, scratch], work } = self;
        let loads = loads.get_disjoint_mut(pair).expect("they differ");
        let both = |job| {
            Some([loads[0].kind().length(job)?, loads[1].kind().length(job)?])
                .filter(|it| !it.contains(&0))
        };
        let mut dealt = Vec::new();
        for (side, load) in loads.iter().enumerate() {
            let movable = last_busy_period(load).jobs();
            dealt.extend(movable.filter_map(|job| Some((job, side, both(job)?))));
            *work += 2 * load.len() as u64 + 16;
        }
        let count = 1 + below(DEALT_JOBS, random).max(below(DEALT_JOBS, random));
        let dealt = dealt.partial_shuffle(random, count).0;
        let mut rest = [loads[0].end().time, loads[1].end().time];
        dealt.iter().for_each(|&(_, side, lengths)| rest[side] -= lengths[side]);
        deals.clear();
        deals.push((rest[0], rest[1], 0));
        for (bit, &(.., lengths)) in dealt.iter().enumerate() {
            extend(deals, scratch, (lengths, 1 << bit));
            *work += deals.len() as u64;
        }
        let rating = |&(first, second, _): &Deal| excess([first, second], *due);
        let least = deals.iter().map(rating).min();
        deals.retain(|deal| Some(rating(deal)) == least);
        let (.., seconds) = deals[below(deals.len(), random)];

        let new = [0, 1].map(|side| {
            let goes_to = |bit: usize| (seconds >> bit & 1) as usize;
            let moved = || dealt.iter().enumerate().filter(|&(bit, dealt)| goes_to(bit) != dealt.1);
            let mut jobs = Vec::from_iter(loads[side].jobs());
            jobs.retain(|&job| moved().all(|(_, dealt)| dealt.0 != job));
            let all = loads[side].kind().instance().jobs();
            for (_, &(job, ..)) in moved().filter(|&(bit, _)| goes_to(bit) == side) {
                let family = |job| loads[side].kind().family(job);
                let may_follow = |&other: &JobId| all[other].release <= all[job].release;
                let place = jobs
                    .iter()
                    .rposition(|other| may_follow(other) && family(*other) == family(job));
                let place = place.or_else(|| jobs.iter().rposition(may_follow));
                jobs.insert(place.map_or(0, |place| place + 1), job);
            }
            Sequence::strict(*loads[side].kind(), &jobs)
        });
        if let [Some(first), Some(second)] = new
            && excess([first.end().time, second.end().time], *due)
                <= excess([loads[0].end().time, loads[1].end().time], *due)
        {
            (*loads[0], *loads[1]) = (first, second);
        }
    }
}

/// Squares, so that two late machines gain by being even.
#[inline]
fn excess(ends: [Time; 2], due: Time) -> i128 {
    ends.into_iter().map(|end| i128::from(end.saturating_sub(due).max(0)).pow(2)).sum()
}

/// Deals one more job. The deals are by the first machine's work, and none has more than another on both.
fn extend(deals: &mut Vec<Deal>, new: &mut Vec<Deal>, (lengths, bit): ([Time; 2], u32)) {
    let mut firsts = deals.iter().map(|&(a, b, set)| (a + lengths[0], b, set)).peekable();
    let mut seconds = deals.iter().map(|&(a, b, set)| (a, b + lengths[1], set | bit)).peekable();
    new.clear();
    while let Some(deal) =
        match seconds.next_if(|second| firsts.peek().is_none_or(|other| second < other)) {
            None => firsts.next(),
            second => second,
        }
    {
        new.extend(new.last().is_none_or(|last| deal.1 < last.1).then_some(deal));
    }
    std::mem::swap(deals, new);
}

/// The jobs from the last one on that waits for its release. Only these make the end earlier by leaving.
fn last_busy_period<'s, 'a>(load: &'s Sequence<'a>) -> Segment<'s, 'a> {
    let jobs = load.kind().instance().jobs();
    let waits = |&at: &usize| jobs[load.job(at)].release > load.prefix(at).free.time;
    load.segment((0..load.len()).rfind(waits).unwrap_or(0)..load.len())
}
