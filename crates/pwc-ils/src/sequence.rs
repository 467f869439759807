//! One machine's jobs in order, with the tables that price a rearrangement by joining segments.

use std::cell::RefCell;
use std::ops::Range;

use pwc_model::{Family, Free, Hinge, JobId, Kind, Run, Time, Timer};

use crate::terms::{Ending, Partial, Price, Terms};

/// Jobs of positive length, each at its best time.
#[derive(Clone)]
pub(crate) struct Sequence<'a> {
    kind: Kind<'a>,
    terms: Terms,
    timing: Timing,
    /// Whether a shift changes each job's price at one rate, so that tangents are exact.
    is_linear: bool,
    /// Whether a shift may make a job that cannot pause miss its stretch of work. Shifts then only screen the moves.
    has_stops: bool,
    ending: Ending,
    /// One for each job, and one for the end.
    slots: Vec<Slot>,
    /// Of the jobs and the ending.
    price: Price,
}

/// How a change in one job's time reaches the jobs after it.
#[derive(Clone, Copy, PartialEq)]
enum Timing {
    /// They shift by as much, up to one that waits for its release, and each one's price is convex in that shift.
    Shifted,
    /// A break, or a jump in the cost, is in the way, so each job has to be asked.
    Walked,
    /// Jobs gain by waiting, so the earlier ones may move too.
    Waiting,
}

/// A job, and what comes before it.
#[derive(Clone, Copy, Default)]
struct Slot {
    before: Partial,
    /// How fast the price of the jobs before it rises if they are all put off.
    slope_before: Price,
    /// Or its start, if it waits for a stretch of work that it fits.
    release: Time,
    start: Time,
    /// Where costs jump: up to this start, neither it nor a later job passes its due date or a hard limit.
    last_start: Time,
    /// In positions from here: the next job that waits for its release, which takes up a delay.
    to_gap: u32,
    /// Likewise the next job that has waited less, which stops an advance.
    to_tighter: u32,
    job: u32,
}

/// Consecutive jobs of a sequence.
#[derive(Clone, Copy)]
pub(crate) struct Segment<'s, 'a> {
    of: &'s Sequence<'a>,
    from: usize,
    to: usize,
}

/// A sequence in which `parts`, and then perhaps a `newcomer` from no sequence, take the place of the jobs at `replaced`.
pub(crate) struct Edit<'s, 'a, const N: usize> {
    pub(crate) of: &'s Sequence<'a>,
    pub(crate) replaced: Range<usize>,
    pub(crate) parts: [Segment<'s, 'a>; N],
    pub(crate) newcomer: Option<JobId>,
    pub(crate) ending: &'s Ending,
}

thread_local! {
    /// A timer and an order for it, which keep their memory from one move to the next.
    static TIMER: RefCell<(Timer, Vec<JobId>)> = RefCell::default();
}

impl<'a> Sequence<'a> {
    /// No jobs yet, on a machine that is `free` then.
    pub(crate) fn new(kind: Kind<'a>, free: Free, terms: Terms) -> Self {
        let timing = match kind.instance().objective() {
            objective if objective.rewards_waiting() => Timing::Waiting,
            objective if objective.is_ramp() && (!kind.has_breaks() || kind.only_stops()) => {
                Timing::Shifted
            }
            _ => Timing::Walked,
        };
        let before = Partial { free: free.held_until(kind.from()), price: 0 };
        let slots = vec![Slot { before, ..Slot::default() }];
        let is_linear =
            kind.instance().objective().is_linear() && !kind.instance().has_hard_limits();
        let has_stops = timing == Timing::Shifted && kind.has_breaks();
        Self {
            kind,
            terms,
            timing,
            is_linear,
            has_stops,
            ending: Ending::default(),
            slots,
            price: 0,
        }
    }

    /// These jobs on a machine that has run nothing. `None` unless they can run there within their hard limits.
    pub(crate) fn strict(kind: Kind<'a>, jobs: &[JobId]) -> Option<Self> {
        let mut sequence = Self::new(kind, kind.at_first(), Terms::STRICT);
        sequence.splice(0..0, jobs).map(|_| sequence)
    }

    #[inline]
    pub(crate) fn kind(&self) -> &Kind<'a> {
        &self.kind
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.slots.len() - 1
    }

    #[inline]
    pub(crate) fn job(&self, position: usize) -> JobId {
        self.slots[position].job as JobId
    }

    pub(crate) fn jobs(&self) -> impl DoubleEndedIterator<Item = JobId> + ExactSizeIterator {
        self.segment(0..self.len()).jobs()
    }

    #[inline]
    pub(crate) fn start(&self, position: usize) -> Time {
        self.slots[position].start
    }

    /// Where costs jump: the latest start of a job with which neither it nor a later one passes its due date or a hard limit.
    #[inline]
    pub(crate) fn last_start(&self, position: usize) -> Time {
        self.slots[position].last_start
    }

    /// What the machine is set up for after the job at this position.
    #[inline]
    pub(crate) fn family(&self, position: usize) -> Family {
        self.slots[position + 1].before.free.family
    }

    /// Whether it has changeovers, and prices most moves in a few steps.
    #[inline]
    pub(crate) fn has_links(&self) -> bool {
        self.timing == Timing::Shifted && self.kind.has_changeovers()
    }

    /// The changeover from the first `count` jobs to the one at this position, or none to the end.
    #[inline]
    pub(crate) fn changeover(&self, count: usize, position: usize) -> Time {
        if position < self.len() {
            self.kind.changeover(self.prefix(count).free.family, self.family(position))
        } else {
            0
        }
    }

    /// The first `count` jobs.
    #[inline]
    pub(crate) fn prefix(&self, count: usize) -> Partial {
        self.slots[count].before
    }

    /// When the machine is done with all its jobs.
    #[inline]
    pub(crate) fn end(&self) -> Free {
        self.prefix(self.len()).free
    }

    #[inline]
    pub(crate) fn price(&self) -> Price {
        self.price
    }

    /// How fast the price of all its jobs rises if they are put off.
    pub(crate) fn slope(&self) -> Price {
        self.slots[self.len()].slope_before - self.slots[0].slope_before
    }

    #[inline]
    pub(crate) fn ending(&self) -> &Ending {
        &self.ending
    }

    #[inline]
    pub(crate) fn segment(&self, Range { start, end }: Range<usize>) -> Segment<'_, 'a> {
        Segment { of: self, from: start, to: end }
    }

    /// The edit that puts one job, or none, in the place of some.
    #[inline]
    pub(crate) fn trade(&self, replaced: Range<usize>, newcomer: Option<JobId>) -> Edit<'_, 'a, 0> {
        Edit { of: self, replaced, parts: [], newcomer, ending: &self.ending }
    }

    /// The number of jobs that start before `time`.
    #[inline]
    pub(crate) fn position_at(&self, time: Time) -> usize {
        self.slots[..self.len()].partition_point(|slot| slot.start < time)
    }

    /// The jobs around this position that are of its job's family; none at the end.
    #[inline]
    pub(crate) fn run_around(&self, position: usize) -> Range<usize> {
        if position == self.len() {
            return position..position;
        }
        let family = self.family(position);
        let is_alike = |slot: &&Slot| slot.before.free.family == family;
        let (earlier, later) = self.slots[1..].split_at(position);
        position - earlier.iter().rev().take_while(is_alike).count()
            ..position + later.iter().take_while(is_alike).count()
    }

    /// Replaces some jobs, and returns how many have a new time. `None` if one has no run, which leaves the
    /// sequence unusable. With changeovers, even taking a job out may cause that.
    pub(crate) fn splice(&mut self, replaced: Range<usize>, jobs: &[JobId]) -> Option<usize> {
        let (first, head) = (replaced.start, self.slots[replaced.start]);
        let new = jobs.iter().map(|&job| Slot { job: job as u32, ..head });
        self.slots.splice(replaced, new);
        self.retime(first..first + jobs.len(), head)
    }

    /// Takes effect with the next [`Self::splice`].
    #[inline]
    pub(crate) fn end_with(&mut self, ending: Ending) {
        self.ending = ending;
    }

    /// Prices the same jobs anew.
    pub(crate) fn reprice(&mut self, terms: Terms, ending: Ending) -> Option<usize> {
        (self.terms, self.ending) = (terms, ending);
        self.retime(0..self.len(), self.slots[0])
    }

    /// Leaves the first `count` jobs behind. They still count in the price.
    pub(crate) fn forget(&mut self, count: usize) {
        self.slots.drain(..count);
    }

    /// Times the `changed` jobs, and as many others as that moves. `head` has what comes before them.
    fn retime(&mut self, changed: Range<usize>, head: Slot) -> Option<usize> {
        if self.timing != Timing::Waiting {
            return self.retime_from(changed, head, |_| 0);
        }
        let head = if changed.start == 0 { head } else { self.slots[0] };
        let hinges = self.ending.hinges;
        let starts = self.best_runs((head.before.free, hinges), self.jobs(), |_, runs| {
            Vec::from_iter(runs.iter().map(|run| run.start))
        })?;
        self.retime_from(0..self.len(), head, |position| starts[position])
    }

    /// The same where each job starts no earlier than `hold(position)`.
    #[inline]
    fn retime_from(
        &mut self,
        changed: Range<usize>,
        head: Slot,
        hold: impl Fn(usize) -> Time,
    ) -> Option<usize> {
        let Self { kind, terms, .. } = *self;
        let (mut before, mut slope, mut at) = (head.before, head.slope_before, changed.start);
        while at < self.len() && (at < changed.end || self.slots[at].before.free != before.free) {
            let (job, free) = (self.job(at), before.free);
            let held = if hold(at) > 0 { kind.held(free, job, hold(at)) } else { free };
            let (after, run) = terms.append(&kind, Partial { free: held, ..before }, job)?;
            let slot = &mut self.slots[at];
            (slot.before, slot.slope_before) = (before, slope);
            slot.release = kind.instance().jobs()[job].release;
            if self.has_stops
                && run.start > free.time + kind.changeover(free.family, after.free.family)
            {
                slot.release = run.start;
            }
            // A job that is parked on the siding takes no time here.
            slot.start = if after.free == held { free.time } else { run.start };
            (before, slope) = (after, slope + terms.slope(&kind, job, run));
            at += 1;
        }
        let rest = &mut self.slots[at..];
        let rises = (before.price - rest[0].before.price, slope - rest[0].slope_before);
        rest[0].before.free = before.free;
        for slot in rest.iter_mut().take_while(|_| rises != (0, 0)) {
            slot.before.price += rises.0;
            slot.slope_before += rises.1;
        }
        let whole = self.prefix(self.len());
        self.price = whole.price + self.ending.price(&kind, whole.free);
        match self.timing {
            Timing::Shifted => self.link_shifts(at),
            Timing::Walked if kind.instance().objective().jumps() => {
                self.find_last_starts(changed.start..at)
            }
            Timing::Walked | Timing::Waiting => {}
        }
        Some(at - changed.start)
    }

    /// Finds how far a shift of each of the first `count` jobs is passed on.
    fn link_shifts(&mut self, count: usize) {
        let (len, slots) = (self.len(), &mut self.slots[..]);
        for at in (0..count).rev() {
            let (wait, next, mut tighter) = (slots[at].wait(), &slots[at + 1], at + 1);
            let to_gap = if at + 1 == len || next.wait() == 0 { 1 } else { next.to_gap + 1 };
            // A job that waits for a stretch may advance by any time, so the next has to be asked.
            while (wait > 0 || !self.has_stops) && tighter < len && slots[tighter].wait() >= wait {
                tighter += slots[tighter].to_tighter as usize;
            }
            (slots[at].to_gap, slots[at].to_tighter) = (to_gap, (tighter - at) as u32);
        }
    }

    /// Goes back from the last of the jobs that have `moved`, until the old last starts hold.
    fn find_last_starts(&mut self, moved: Range<usize>) {
        let kind = self.kind;
        for at in (0..moved.end).rev() {
            let (job, next) = (self.job(at), &self.slots[at + 1]);
            let (end, due) = (next.before.free.time, kind.instance().jobs()[job].due);
            let mut last_end = if end <= due { due } else { Time::MAX };
            if at + 1 < self.len() {
                let changeover = kind.changeover(self.family(at), self.family(at + 1));
                last_end = last_end.min(kind.start_for(next.last_start, changeover));
            }
            let slot = &mut self.slots[at];
            let is_parked = end == slot.start;
            let last_start = if is_parked { end } else { kind.last_start_by(job, last_end) };
            if std::mem::replace(&mut slot.last_start, last_start) == last_start && at < moved.start
            {
                break;
            }
        }
    }

    /// Hands the jobs and their best runs to `then`. `None` if one cannot run here.
    fn best_runs<T>(
        &self,
        (free, hinges): (Free, [Hinge; 2]),
        jobs: impl Iterator<Item = JobId>,
        then: impl FnOnce(&[JobId], &[Run]) -> T,
    ) -> Option<T> {
        TIMER.with_borrow_mut(|(timer, order)| {
            order.clear();
            jobs.for_each(|job| order.push(job));
            order.iter().try_for_each(|&job| self.kind.length(job).map(drop))?;
            let hinges = hinges.map(|(time, slope)| (time, slope / self.terms.scale));
            Some(then(order, timer.time(&self.kind, order, free, &hinges)))
        })
    }

    /// Whether the segment keeps its lengths and its changeovers here, so that it only shifts.
    #[inline]
    fn shifts(&self, segment: &Segment) -> bool {
        self.timing == Timing::Shifted && segment.of.kind.place() == self.kind.place()
    }

    /// Appends a segment. `None` if one of its jobs has no run.
    #[inline(always)]
    fn join(&self, head: Partial, segment: Segment) -> Option<Partial> {
        match segment.from == segment.to {
            true => Some(head),
            false if self.shifts(&segment) => Some(self.shifted(head, segment)),
            false => self.walked(head, segment),
        }
    }

    /// Appends a segment in one step for each stretch that shifts as a whole. Each job's price is taken along its
    /// tangent, so the sum is exact unless a job crosses its due date or a limit, and too low otherwise.
    #[inline(always)]
    fn shifted(&self, head: Partial, Segment { of, from, to }: Segment) -> Partial {
        let slots = &of.slots[..];
        let (mut at, end) = (from, &slots[to]);
        let mut shift = of.start_after(at, head.free) - slots[at].start;
        let mut added = end.before.price - slots[at].before.price;
        while shift != 0 {
            let slot = &slots[at];
            at += if shift > 0 { slot.to_gap } else { slot.to_tighter } as usize;
            if at >= to {
                added += shift * (end.slope_before - slot.slope_before);
                break;
            }
            added += shift * (slots[at].slope_before - slot.slope_before);
            shift = of.shift_of(at, shift);
        }
        let free = Free { time: end.before.free.time + shift, ..end.before.free };
        Partial { free, price: head.price + added }
    }

    /// By how much the job at this position shifts if the one before it does so by `shift`.
    #[inline(always)]
    fn shift_of(&self, position: usize, shift: Time) -> Time {
        let slot = &self.slots[position];
        self.start_after(position, Free { time: slot.before.free.time + shift, ..slot.before.free })
            - slot.start
    }

    /// Of the job at this position. With stops, it may be too early.
    #[inline(always)]
    fn start_after(&self, position: usize, free: Free) -> Time {
        let (slot, kind) = (&self.slots[position], &self.kind);
        let ready = free.time + kind.changeover(free.family, self.family(position));
        match self.has_stops && ready < slot.release {
            true => {
                kind.follow_without_limits(slot.job as JobId, free).map_or(ready, |run| run.start)
            }
            false => ready.max(slot.release),
        }
    }

    /// Appends a segment job by job, until its times meet the old ones.
    #[inline]
    fn walked(&self, mut head: Partial, Segment { of, from, to }: Segment) -> Option<Partial> {
        let (kind, end) = (&self.kind, of.prefix(to));
        for slot in &of.slots[from..to] {
            if slot.before.free == head.free && of.kind.place() == kind.place() {
                return Some(Partial { price: head.price + end.price - slot.before.price, ..end });
            }
            head = self.terms.append(kind, head, slot.job as JobId)?.0;
        }
        Some(head)
    }

    /// What a segment costs beyond its tangents. `None` if that is `enough` or more, or is forbidden.
    #[inline]
    fn beyond_tangents(&self, free: Free, segment: Segment, enough: Price) -> Option<Price> {
        if !self.shifts(&segment) {
            return Some(0);
        }
        let (Segment { of, from, to }, kind) = (segment, &self.kind);
        let (mut free, mut excess) = (free, 0);
        for [slot, next] in of.slots[from..=to].array_windows() {
            let family = next.before.free.family;
            let start = slot.release.max(free.time + kind.changeover(free.family, family));
            let shift = start - slot.start;
            if shift == 0 {
                break;
            }
            free = Free { time: next.before.free.time + shift, family };
            let old = next.before.price - slot.before.price;
            let new = self.terms.of_run(kind, slot.job as JobId, Run::new(start, free.time))?;
            excess += new - old - shift * (next.slope_before - slot.slope_before);
            if excess >= enough {
                return None;
            }
        }
        Some(excess)
    }
}

impl<'s, 'a> Segment<'s, 'a> {
    #[inline]
    pub(crate) fn jobs(
        self,
    ) -> impl DoubleEndedIterator<Item = JobId> + ExactSizeIterator + use<'s> {
        self.of.slots[self.from..self.to].iter().map(|slot| slot.job as JobId)
    }
}

impl<const N: usize> Edit<'_, '_, N> {
    /// At most what the edit adds to the price, mostly in a few steps. `None` if a job has no run.
    #[inline(always)]
    pub(crate) fn least_rise(&self) -> Option<Price> {
        let sequence = self.of;
        let whole = if sequence.timing == Timing::Waiting {
            self.timed()?
        } else {
            let mut head = sequence.prefix(self.replaced.start);
            for part in self.parts {
                head = sequence.join(head, part)?;
            }
            sequence.join(self.with_newcomer(head)?, self.tail())?
        };
        Some(whole.price + self.ending.price(&sequence.kind, whole.free) - sequence.price)
    }

    /// What it adds beyond that. `None` if that is `enough` or more, or if a job misses a limit that it may not.
    #[inline]
    pub(crate) fn excess(&self, enough: Price) -> Option<Price> {
        let (sequence, mut excess) = (self.of, 0);
        if sequence.has_stops {
            return Some(self.walked_rise()? - self.least_rise()?)
                .filter(|&excess| excess < enough);
        }
        if sequence.timing != Timing::Shifted || sequence.is_linear {
            return Some(0);
        }
        let mut head = sequence.prefix(self.replaced.start);
        for part in self.parts {
            excess += sequence.beyond_tangents(head.free, part, enough - excess)?;
            head = sequence.join(head, part)?;
        }
        let head = self.with_newcomer(head)?;
        Some(excess + sequence.beyond_tangents(head.free, self.tail(), enough - excess)?)
    }

    /// What it adds to the price, if it is allowed and that is less than `limit`.
    #[inline(always)]
    pub(crate) fn rise_below(&self, limit: Price) -> Option<Price> {
        let least = self.least_rise().filter(|&least| least < limit)?;
        Some(least + self.excess(limit - least)?)
    }

    #[inline(never)]
    fn walked_rise(&self) -> Option<Price> {
        let (sequence, first) = (self.of, self.of.prefix(self.replaced.start));
        let head =
            self.parts.into_iter().try_fold(first, |head, part| sequence.walked(head, part))?;
        let whole = sequence.walked(self.with_newcomer(head)?, self.tail())?;
        Some(whole.price + self.ending.price(&sequence.kind, whole.free) - sequence.price)
    }

    #[inline(always)]
    fn with_newcomer(&self, head: Partial) -> Option<Partial> {
        let Some(job) = self.newcomer else { return Some(head) };
        Some(self.of.terms.append(&self.of.kind, head, job)?.0)
    }

    #[inline(always)]
    fn tail(&self) -> Segment<'_, '_> {
        self.of.segment(self.replaced.end..self.of.len())
    }

    /// All jobs at their best times.
    #[inline(never)]
    fn timed(&self) -> Option<Partial> {
        let Self { of: sequence @ Sequence { kind, terms, .. }, replaced, parts, newcomer, ending } =
            self;
        let segments = [sequence.segment(0..replaced.start)].into_iter().chain(*parts);
        let jobs = segments.flat_map(Segment::jobs).chain(*newcomer).chain(self.tail().jobs());
        let first = sequence.prefix(0);
        sequence.best_runs((first.free, ending.hinges), jobs, |order, runs| {
            order.iter().zip(runs).try_fold(first, |head, (&job, &run)| {
                Some(Partial {
                    free: kind.after(job, run),
                    price: head.price + terms.of_run(kind, job, run)?,
                })
            })
        })?
    }
}

impl Slot {
    #[inline]
    fn wait(&self) -> Time {
        self.start - self.release
    }
}
