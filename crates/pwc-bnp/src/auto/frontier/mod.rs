//! The frontier search: builds schedules for all machines at once, in order of start time, each
//! job on the machine that is free first.
//!
//! A layer holds the partial schedules with one number of jobs. Kept narrow, the search is a
//! beam that finds good schedules. Once nothing is cut off it is a proof, and in between the
//! least bound that was cut off is a lower bound.

mod diagram_guide;
mod dominance;
mod history;
mod lapses;
mod lateness;
mod layer;
mod lookahead;
mod price_guide;
mod rules;
mod shortlist;
mod stretch;

pub(super) use diagram_guide::DiagramGuide;
use dominance::Rivals;
use history::History;
use lapses::Cuts;
use lateness::Lateness;
use layer::{Layer, Move};
use lookahead::Lookahead;
pub(super) use lookahead::Sight;
pub(super) use price_guide::PriceGuide;
use pwc_instance::{Job, JobId, Stop, StopReason, Time};
use rules::Rules;
use shortlist::Shortlist;

use super::parallel::Threads;

/// A relaxation that offers moves and says what they cost.
///
/// Costs are slack: how far a move takes the relaxation's bound up. No move has negative slack.
pub(super) trait Guide: Sync {
    /// The mark of a machine that has run nothing. Marks mean something only to the guide.
    fn first_mark(&self) -> u32;

    /// Calls `offer(job, start, mark, slack)` for every move of slack `room` or less on a machine
    /// that is free at `free`. Once it returns false, later starts may be left out.
    fn moves(&self, from: Position, room: i64, offer: impl FnMut(JobId, Time, u32, i64) -> bool);

    /// The least slack of each job, by the time before which it can no longer start.
    fn lateness(&self) -> &Lateness;

    /// As [`lapses::Lapses::after`], if the guide has cuts.
    fn cuts_after(&self, before: Cuts, _mark: u32, _now: Time) -> (Cuts, i64) {
        (before, 0)
    }

    /// Something to raise the bounds of moves that lead to one set of jobs, if the guide has it.
    fn lookahead(&self) -> Option<Lookahead<'_>> {
        None
    }
}

/// The machine that is free first, in a partial schedule.
#[derive(Clone, Copy)]
pub(super) struct Position<'a> {
    mark: u32,
    free: Time,
    /// One bit for each job that is not placed.
    unplaced: &'a [u64],
}

/// One pass of the search.
pub(super) struct Pass<'a> {
    /// In WSPT order.
    pub(super) jobs: &'a [Job],
    /// When each machine is first free, rising.
    pub(super) free: &'a [Time],
    /// The number of jobs to place.
    pub(super) depth: usize,
    /// Partial schedules with more slack than this are of no interest.
    pub(super) budget: i64,
    /// The most partial schedules in a layer.
    pub(super) width: usize,
    /// The most moves that a layer picks its partial schedules from, as many are thinned out.
    pub(super) moves: usize,
    pub(super) aim: Aim,
    pub(super) threads: Threads,
}

/// What a pass is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Aim {
    /// Fill every layer, to find a good schedule.
    Schedule,
    /// Keep only what the bound needs: nothing beyond the least slack that was cut off, and
    /// nothing that the lookahead can rule out.
    Bound,
}

/// What a pass found.
pub(super) struct Findings {
    /// The start order of the best schedule within the budget, if it met one.
    pub(super) order: Option<Vec<JobId>>,
    /// Every schedule that could beat that one has at least this much slack.
    pub(super) least_slack: i64,
    /// The partial schedules expanded.
    pub(super) states: u64,
    /// The most that a layer had.
    pub(super) widest: usize,
}

impl Pass<'_> {
    /// The moves for each unit of width that [`Self::bytes_per_width`] allows for.
    pub(super) const MOVES_PER_WIDTH: usize = 6;

    /// The memory that a pass takes for each unit of width.
    pub(super) fn bytes_per_width(jobs: usize, machines: usize) -> usize {
        4 * jobs
            + 2 * Layer::bytes_per_state(jobs, machines)
            + 2 * Self::MOVES_PER_WIDTH * size_of::<Move>()
    }

    pub(super) fn run(&self, guide: &impl Guide, stop: &Stop) -> Result<Findings, StopReason> {
        let mut findings =
            Findings { order: None, least_slack: self.budget + 1, states: 0, widest: 0 };
        let least = guide.lateness().least_total();
        let mut layer = Layer::root(self.jobs, self.free, guide.first_mark(), least);
        let mut next = layer.clone();
        let mut history = History::new(self.width * self.depth / 2);
        let mut rules = Rules::new(self.jobs);
        for _ in 0..self.depth {
            findings.states += layer.len() as u64;
            findings.widest = findings.widest.max(layer.len());
            rules.advance_to(&layer);
            let budget =
                if self.aim == Aim::Bound { findings.least_slack - 1 } else { self.budget };
            let mut list = self.moves_out_of(&layer, guide, &rules, budget, stop)?;
            self.thin_out(guide, &layer, &mut list, stop)?;
            list.trim();
            findings.least_slack = findings.least_slack.min(list.limit() + 1);
            if list.moves.is_empty() {
                return Ok(findings);
            }
            next.follow(&layer, self.jobs, &list.moves, self.threads);
            history.push(&list.moves);
            std::mem::swap(&mut layer, &mut next);
        }
        findings.order = Some(history.order(layer.best(self.depth == self.jobs.len())));
        Ok(findings)
    }

    fn moves_out_of(
        &self,
        layer: &Layer,
        guide: &impl Guide,
        rules: &Rules,
        budget: i64,
        stop: &Stop,
    ) -> Result<Shortlist, StopReason> {
        const RUN: usize = 128;
        let parts = self.threads.parts(layer.len(), 2 * RUN);
        let shortlists = self.threads.map((0..parts).collect(), |part| {
            let mut list = Shortlist::new(budget, self.moves.div_ceil(parts));
            for first in (part * RUN..layer.len()).step_by(parts * RUN) {
                stop.check()?;
                for parent in first..layer.len().min(first + RUN) {
                    self.expand(guide, layer, parent, rules, &mut list);
                }
            }
            list.trim();
            Ok(list)
        });
        let mut list = Shortlist::new(budget, self.width);
        shortlists.into_iter().try_for_each(|part| part.map(|part| list.absorb(part)))?;
        Ok(list)
    }

    fn expand(
        &self,
        guide: &impl Guide,
        layer: &Layer,
        parent: usize,
        rules: &Rules,
        list: &mut Shortlist,
    ) {
        let (state, free, unplaced) =
            (layer.state(parent), layer.free(parent), layer.unplaced(parent));
        let (lateness, limit) = (guide.lateness(), list.limit());
        if state.bound > limit {
            return;
        }
        let mut first_end = None;
        let siblings = list.moves.len();
        let from = Position { mark: layer.first_mark(parent), free: free[0], unplaced };
        guide.moves(
            from,
            limit - state.slack + lateness.largest_least(),
            |job, start, mark, slack| {
                if !contains(unplaced, job)
                    || (start, job) < state.next
                    || rules.jumps_the_queue(job, start, unplaced)
                {
                    return true;
                }
                if start > free[0]
                    && start >= *first_end.get_or_insert_with(|| rules.first_end(from))
                {
                    return false;
                }
                let now = layer.now_after(parent, start, start + self.jobs[job].length);
                let (cuts, lapsed) = guide.cuts_after(state.cuts, mark, now);
                let slack = state.slack + slack + lapsed - lateness.least(job);
                let bound = lateness.add_to(slack, unplaced, job, now, limit).max(state.bound);
                if bound <= limit
                    && list.moves[siblings..].iter().all(|other| other.job != job as u32)
                {
                    let set = state.set ^ layer::scramble(job);
                    list.moves.push(Move {
                        bound,
                        slack,
                        start,
                        parent: parent as u32,
                        job: job as u32,
                        mark,
                        set,
                        cuts,
                    });
                }
                true
            },
        );
        list.trim_if_long();
    }

    /// Drops the moves that are dominated, or that a closer look puts beyond the list's limit. Both
    /// work on the moves that lead to one set of jobs.
    fn thin_out(
        &self,
        guide: &impl Guide,
        layer: &Layer,
        list: &mut Shortlist,
        stop: &Stop,
    ) -> Result<(), StopReason> {
        let limit = list.limit();
        self.threads.sort_by_key(&mut list.moves, |step| {
            u64::from(step.set) << 32 | u64::from(step.parent)
        });
        let parts = self.threads.parts(list.moves.len(), 512);
        let part = list.moves.len().div_ceil(if parts > 1 { 8 * parts } else { 1 });
        let (mut parts, mut rest) = (Vec::new(), &mut list.moves[..]);
        while let Some(last) = rest.get(part.min(rest.len()).wrapping_sub(1)) {
            let (whole_sets, later) =
                rest.split_at_mut(rest.partition_point(|step| step.set <= last.set));
            parts.push(whole_sets);
            rest = later;
        }
        let thinned = self.threads.map(parts, |moves| {
            let (mut rivals, mut lookahead) =
                (Rivals::default(), guide.lookahead().filter(|_| self.aim == Aim::Bound));
            // Two sets may share a hash.
            for moves in moves.chunk_by_mut(|a, b| layer.lead_to_one_set(a, b)) {
                if moves.len() > 100 {
                    stop.check()?;
                }
                if moves.len() > 1 {
                    rivals.mark(layer, self.jobs, moves);
                }
                if let Some(lookahead) = &mut lookahead {
                    lookahead.raise(layer, self.jobs, moves, limit);
                }
            }
            Ok(())
        });
        // Ties with what was cut off do nothing for the bound, but they may be all that a beam has.
        let kept = if self.aim == Aim::Bound { limit } else { self.budget };
        list.moves.retain(|step| step.bound <= kept);
        thinned.into_iter().collect()
    }
}

#[inline]
fn contains(set: &[u64], job: JobId) -> bool {
    set[job / 64] >> (job % 64) & 1 == 1
}

#[inline]
fn members(words: impl Iterator<Item = u64>) -> impl Iterator<Item = JobId> {
    words.enumerate().flat_map(|(index, word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}
