//! One pass over the layers.

use pwc_model::{Stop, StopReason};
use pwc_search::Threads;

use crate::backlog::Backlog;
use crate::dominance::Dominance;
use crate::expansion::Expansion;
use crate::fleet::{Choice, Fleet};
use crate::guide::Guide;
use crate::history::History;
use crate::job_slacks::IMPOSSIBLE;
use crate::layer::Layer;
use crate::openings::Openings;
use crate::rules::Rules;
use crate::shortlist::{Offers, Shortlist};
use crate::state::Move;
use crate::tuning::*;

/// The budget of a pass whose slack is no bound.
pub(crate) const NO_BUDGET: i64 = IMPOSSIBLE / 2 + 1;

/// One pass of the search.
pub(crate) struct Pass<'a> {
    pub(crate) fleet: &'a Fleet<'a>,
    /// The number of jobs to place.
    pub(crate) depth: usize,
    /// Partial schedules with more slack than this are of no interest.
    pub(crate) budget: i64,
    /// The most partial schedules in a layer.
    pub(crate) width: usize,
    /// The most moves that a layer picks its partial schedules from, as many are thinned out.
    pub(crate) moves: usize,
    pub(crate) aim: Aim,
    pub(crate) after_peak: Option<usize>,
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
    /// The choices of the best schedule within the budget, or else of the best that came furthest.
    pub(crate) order: Vec<Choice>,
    pub(crate) is_complete: bool,
    /// If a pass for the bound had to cut something off.
    pub(crate) openings: Option<Openings>,
    /// Whether it ended at a layer that had outgrown the peak, but not the width.
    pub(crate) has_outgrown_peak: bool,
    /// Every schedule that could beat that one has at least this much slack.
    pub(crate) least_slack: i64,
    /// The partial schedules expanded.
    pub(crate) states: u64,
    /// The most that a layer had.
    pub(crate) widest: usize,
}

/// How far a pass has come.
pub(crate) struct Front<'a> {
    pub(crate) layer: Layer,
    spare: Layer,
    pub(crate) history: History,
    pub(crate) rules: Rules<'a>,
    end: PassEnd,
    /// The widest layer before the last narrow one, once there is such a peak.
    peak: Option<usize>,
}

impl<'a> Pass<'a> {
    pub(crate) fn run(&self, guide: &impl Guide, stop: &Stop) -> Result<PassEnd, StopReason> {
        let room = self.width * History::layers_held(self.depth, self.fleet.free.len());
        let mut front = self.start(guide, History::new(self.fleet, room));
        while front.history.depth() < self.depth {
            let budget =
                if self.aim == Aim::Bound { front.end.least_slack - 1 } else { self.budget };
            let offers = self.moves_out_of(&mut front, (guide, None), budget, stop)?;
            if !self.advance(&mut front, guide, offers, stop)? {
                break;
            }
        }
        Ok(self.finish(front))
    }

    pub(crate) fn start(&self, guide: &impl Guide, history: History) -> Front<'a> {
        let (least, rooms) =
            (guide.job_slacks().least_total(), guide.capacity_slacks().first_rooms());
        let layer = Layer::root(self.fleet, |kind| guide.first_mark(kind), least, rooms);
        let end = PassEnd {
            order: Vec::new(),
            is_complete: false,
            openings: None,
            has_outgrown_peak: false,
            least_slack: self.budget + 1,
            states: 0,
            widest: 0,
        };
        Front {
            spare: layer.clone(),
            layer,
            history,
            rules: Rules::new(self.fleet),
            end,
            peak: None,
        }
    }

    /// Goes on to the layer of these moves, unless none is left of them.
    pub(crate) fn advance(
        &self,
        front: &mut Front,
        guide: &impl Guide,
        offers: Offers,
        stop: &Stop,
    ) -> Result<bool, StopReason> {
        let Front { layer, spare, history, end, peak, .. } = front;
        end.states += layer.len() as u64;
        end.widest = end.widest.max(layer.len());
        if end.widest >= PEAK_OVER_WAIST * layer.len() {
            *peak = Some(end.widest);
        }
        let ends_at = peak.zip(self.after_peak).map(|(peak, growth)| growth.saturating_mul(peak));
        let width = ends_at.map_or(self.width, |most| self.width.min(most.max(WIDE)));
        let mut list = self.thin_out(guide, (layer, width), offers, stop)?;
        list.trim();
        if self.aim == Aim::Bound && list.limit() < self.budget && end.least_slack > self.budget {
            end.openings = Some(Openings::new(self.fleet, layer, history));
            if ends_at.is_some() {
                end.has_outgrown_peak = width < self.width;
                end.least_slack = layer.state(layer.best(false)).bound;
                return Ok(false);
            }
        }
        end.least_slack = end.least_slack.min(list.limit() + 1);
        if list.moves.is_empty() {
            return Ok(false);
        }
        spare.follow(layer, (self.fleet, guide.capacity_slacks()), &list.moves, self.threads);
        history.push(&list.moves);
        std::mem::swap(layer, spare);
        Ok(true)
    }

    pub(crate) fn finish(&self, Front { layer, history, end, .. }: Front) -> PassEnd {
        let order = history.order(layer.best(history.depth() == self.fleet.jobs.len()));
        PassEnd { is_complete: order.len() == self.depth, order, ..end }
    }

    pub(crate) fn moves_out_of(
        &self,
        front: &mut Front,
        (guide, backlog): (&impl Guide, Option<&Backlog>),
        budget: i64,
        stop: &Stop,
    ) -> Result<Offers, StopReason> {
        front.rules.advance_to(&front.layer);
        let (layer, rules, is_bound) = (&front.layer, &front.rules, self.budget < NO_BUDGET);
        let expansion = Expansion { fleet: self.fleet, guide, layer, rules, is_bound, backlog };
        let parts = self.threads.parts(layer.len(), CHUNK);
        let shortlists = self.threads.map((0..parts).collect(), |part| {
            let mut list = Shortlist::new(budget, self.moves.div_ceil(parts));
            for first in (part * CHUNK..layer.len()).step_by(parts * CHUNK) {
                stop.check()?;
                for parent in first..layer.len().min(first + CHUNK) {
                    expansion.expand(parent, &mut list);
                }
            }
            list.trim();
            list.moves.sort_unstable_by_key(Move::by_set);
            Ok(list)
        });
        shortlists.into_iter().collect::<Result<_, _>>().map(Offers)
    }

    /// Drops the moves that are dominated, or that a closer look puts beyond the list's limit. Both
    /// work on the moves that lead to one set of jobs.
    fn thin_out(
        &self,
        guide: &impl Guide,
        (layer, width): (&Layer, usize),
        offers: Offers,
        stop: &Stop,
    ) -> Result<Shortlist, StopReason> {
        let (limit, mut list) = (offers.limit(), offers.emptied(width));
        // Ties with what was cut off do nothing for the bound, but they may be all that a beam has.
        let kept = if self.aim == Aim::Bound { limit } else { self.budget };
        let thin = |mut moves: Vec<Move>| {
            let (mut dominance, mut lookahead) =
                (Dominance::default(), guide.lookahead().filter(|_| self.aim == Aim::Bound));
            // Two sets may share a hash.
            for moves in moves.chunk_by_mut(|a, b| layer.lead_to_one_set(a, b)) {
                if moves.len() > CHUNK {
                    stop.check()?;
                }
                if moves.len() > 1 {
                    dominance.mark(layer, self.fleet, moves);
                }
                if let Some(lookahead) = &mut lookahead {
                    lookahead.raise(layer, self.fleet, moves, limit);
                }
            }
            moves.retain(|step| step.bound <= kept);
            Ok(moves)
        };
        list.moves = match self.threads.parts(offers.len(), CHUNK) {
            1 => thin(offers.merged())?,
            threads => {
                // Sets differ much in their work, so each thread gets several parts.
                let parts = offers.hash_ranges(threads * (offers.len() / CHUNK).isqrt());
                let thinned = self.threads.map(parts, |hashes| thin(offers.within(hashes)));
                thinned.into_iter().collect::<Result<Vec<_>, _>>()?.concat()
            }
        };
        Ok(list)
    }
}
