//! One pass over the layers.

use pwc_instance::{Job, JobId, Stop, StopReason, Time};
use pwc_search::Threads;

use crate::dominance::Dominance;
use crate::guide::{Guide, Position};
use crate::history::History;
use crate::job_set::contains;
use crate::layer::{self, Layer, Move};
use crate::rules::Rules;
use crate::shortlist::Shortlist;
use crate::tuning::*;

/// One pass of the search.
pub(crate) struct Pass<'a> {
    /// By rank.
    pub(crate) jobs: &'a [Job],
    /// When each machine is first free, rising.
    pub(crate) free: &'a [Time],
    /// The number of jobs to place.
    pub(crate) depth: usize,
    /// Partial schedules with more slack than this are of no interest.
    pub(crate) budget: i64,
    /// The most partial schedules in a layer.
    pub(crate) width: usize,
    /// The most moves that a layer picks its partial schedules from, as many are thinned out.
    pub(crate) moves: usize,
    pub(crate) aim: Aim,
    pub(crate) threads: Threads,
}

/// What a pass is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Aim {
    /// Fill every layer, to find a good schedule.
    Schedule,
    /// Keep only what the bound needs: nothing beyond the least slack that was cut off, and
    /// nothing that the lookahead can rule out.
    Bound,
}

/// What a pass found, in its own terms.
pub(crate) struct PassEnd {
    /// The start order of the best schedule within the budget, if it met one.
    pub(crate) order: Option<Vec<JobId>>,
    /// Every schedule that could beat that one has at least this much slack.
    pub(crate) least_slack: i64,
    /// The partial schedules expanded.
    pub(crate) states: u64,
    /// The most that a layer had.
    pub(crate) widest: usize,
}

impl Pass<'_> {
    pub(crate) fn run(&self, guide: &impl Guide, stop: &Stop) -> Result<PassEnd, StopReason> {
        let mut end = PassEnd { order: None, least_slack: self.budget + 1, states: 0, widest: 0 };
        let least = guide.job_slacks().least_total();
        let mut layer = Layer::root(self.jobs, self.free, guide.first_mark(), least);
        let mut next = layer.clone();
        let mut history = History::new(self.width * self.depth / 2);
        let mut rules = Rules::new(self.jobs);
        for _ in 0..self.depth {
            end.states += layer.len() as u64;
            end.widest = end.widest.max(layer.len());
            rules.advance_to(&layer);
            let budget = if self.aim == Aim::Bound { end.least_slack - 1 } else { self.budget };
            let mut list = self.moves_out_of(&layer, guide, &rules, budget, stop)?;
            self.thin_out(guide, &layer, &mut list, stop)?;
            list.trim();
            end.least_slack = end.least_slack.min(list.limit() + 1);
            if list.moves.is_empty() {
                return Ok(end);
            }
            next.follow(&layer, self.jobs, &list.moves, self.threads);
            history.push(&list.moves);
            std::mem::swap(&mut layer, &mut next);
        }
        end.order = Some(history.order(layer.best(self.depth == self.jobs.len())));
        Ok(end)
    }

    fn moves_out_of(
        &self,
        layer: &Layer,
        guide: &impl Guide,
        rules: &Rules,
        budget: i64,
        stop: &Stop,
    ) -> Result<Shortlist, StopReason> {
        let parts = self.threads.parts(layer.len(), 2 * STATES_PER_RUN);
        let shortlists = self.threads.map((0..parts).collect(), |part| {
            let mut list = Shortlist::new(budget, self.moves.div_ceil(parts));
            for first in (part * STATES_PER_RUN..layer.len()).step_by(parts * STATES_PER_RUN) {
                stop.check()?;
                for parent in first..layer.len().min(first + STATES_PER_RUN) {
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
        let (job_slacks, limit) = (guide.job_slacks(), list.limit());
        if state.bound > limit {
            return;
        }
        let mut first_end = None;
        let siblings = list.moves.len();
        let from = Position { mark: layer.first_mark(parent), free: free[0], unplaced };
        guide.moves(
            from,
            limit - state.slack + job_slacks.largest_least(),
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
                let (cuts, expired) = guide.cuts_after(state.cuts, mark, now);
                let slack = state.slack + slack + expired - job_slacks.least(job);
                let bound = job_slacks.add_to(slack, unplaced, job, now, limit).max(state.bound);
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
        let parts = self.threads.parts(list.moves.len(), MOVES_TO_THIN_PER_THREAD);
        let part = list.moves.len().div_ceil(if parts > 1 { PARTS_PER_THREAD * parts } else { 1 });
        let (mut parts, mut rest) = (Vec::new(), &mut list.moves[..]);
        while let Some(last) = rest.get(part.min(rest.len()).wrapping_sub(1)) {
            let (whole_sets, later) =
                rest.split_at_mut(rest.partition_point(|step| step.set <= last.set));
            parts.push(whole_sets);
            rest = later;
        }
        let thinned = self.threads.map(parts, |moves| {
            let (mut dominance, mut lookahead) =
                (Dominance::default(), guide.lookahead().filter(|_| self.aim == Aim::Bound));
            // Two sets may share a hash.
            for moves in moves.chunk_by_mut(|a, b| layer.lead_to_one_set(a, b)) {
                if moves.len() > LONG_GROUP {
                    stop.check()?;
                }
                if moves.len() > 1 {
                    dominance.mark(layer, self.jobs, moves);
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
