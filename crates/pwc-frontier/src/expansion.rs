//! The moves out of one partial schedule, with their bounds.

use pwc_model::{Free, Run, Time};

use crate::backlog::Backlog;
use crate::fleet::Fleet;
use crate::guide::{Guide, Position};
use crate::job_set::contains;
use crate::job_slacks::IMPOSSIBLE;
use crate::layer::Layer;
use crate::rules::Rules;
use crate::shortlist::Shortlist;
use crate::state::{Move, Next, now_on_kind, scramble};

pub(crate) struct Expansion<'a, G> {
    pub(crate) fleet: &'a Fleet<'a>,
    pub(crate) guide: &'a G,
    pub(crate) layer: &'a Layer,
    pub(crate) rules: &'a Rules<'a>,
    /// Whether the guide's slack is a bound, so that a state's holds for its moves too.
    pub(crate) is_bound: bool,
    /// If the states have most of their overdue jobs in common.
    pub(crate) backlog: Option<&'a Backlog<'a>>,
}

/// A kind's turn to take a job.
struct Turn {
    kind: usize,
    next: Next,
    /// No other kind that goes on starts a job before this time.
    others: Time,
    /// The state's, with that of the kinds that have stopped to give it the turn.
    slack: i64,
}

impl<G: Guide> Expansion<'_, G> {
    pub(crate) fn expand(&self, parent: usize, list: &mut Shortlist) {
        let (layer, limit) = (self.layer, list.limit());
        if layer.state(parent).bound > limit {
            return;
        }
        let (mut due, mut slack) = (layer.turn(parent, None), layer.state(parent).slack);
        let limit = limit - self.lost();
        while let Some((next, kind)) = due.filter(|_| slack <= limit) {
            due = layer.turn(parent, due);
            let others = due.map_or(Time::MAX, |(next, _)| next.0);
            self.take_turn(parent, Turn { kind, next, others, slack }, list);
            for machine in self.fleet.machines_of(kind).take_while(|_| due.is_some()) {
                slack = (slack + self.guide.stop_slack(self.position(parent, kind, machine)))
                    .min(2 * IMPOSSIBLE);
            }
        }
        list.trim_if_long();
    }

    /// What any move's bound adds to its slack.
    #[inline]
    fn lost(&self) -> i64 {
        self.backlog.map_or(0, Backlog::lost)
    }

    #[inline]
    fn position(&self, state: usize, kind: usize, machine: usize) -> Position<'_> {
        let (mark, time) = (self.layer.marks(state)[machine].0, self.layer.free(state)[machine]);
        let free =
            Free { time, family: self.fleet.family(kind, self.layer.last_job(state, machine)) };
        Position { kind, mark, free, unplaced: self.layer.unplaced(state) }
    }

    #[inline]
    fn take_turn(&self, parent: usize, turn: Turn, list: &mut Shortlist) {
        let Self { fleet, guide, layer, rules, .. } = *self;
        let (state, machines) = (layer.state(parent), fleet.machines_of(turn.kind));
        let from = self.position(parent, turn.kind, machines.start);
        let (free, unplaced) = (&layer.free(parent)[machines], from.unplaced);
        let (job_slacks, limit) = (guide.job_slacks(), list.limit());
        let (capacity, rooms) = (guide.capacity_slacks(), layer.rooms(parent));
        let passed = capacity.passed(state.next.0);
        let passed_over = rules
            .passed_over(layer, parent)
            .map(|(job, until)| (job, until, job_slacks.at(job, until)));
        let overdue_at = |at, enough| match self.backlog {
            Some(backlog) => backlog.overdue(unplaced, at, enough),
            None => job_slacks.overdue(unplaced.iter().copied(), at, enough),
        };
        let mut first_end = None;
        let mut known = (Time::MIN, 0);
        let siblings = list.moves.len();
        guide.moves(
            from,
            limit - self.lost() - turn.slack + job_slacks.largest_least(),
            |job, start, mark, slack| {
                if !contains(unplaced, job)
                    || (start, job) < turn.next
                    || rules.jumps_the_queue(job, start, unplaced)
                {
                    return true;
                }
                if start > from.free.time
                    && start >= *first_end.get_or_insert_with(|| rules.first_end(from))
                {
                    return false;
                }
                let run = Run::new(start, fleet.end(turn.kind, job, start));
                let now = now_on_kind(free, run).min(turn.others);
                // Jobs of a better rank can then no longer start at that time.
                let is_tied = now == start && now < turn.others;
                let (cuts, expired) = guide.cuts_after(state.cuts, mark, now);
                let lack =
                    capacity.slack(rooms, passed, (job, &fleet.job(turn.kind, job), start), now);
                let slack =
                    turn.slack + slack + (expired + lack).min(IMPOSSIBLE) - job_slacks.least(job);
                let own = job_slacks.beyond_least(job, now);
                let overdue = if is_tied {
                    overdue_at((now, job), limit - slack + own)
                } else {
                    if known.0 != now {
                        known = (now, overdue_at((now, 0), 3 * IMPOSSIBLE));
                    }
                    known.1
                };
                let overdue = overdue - own
                    + match passed_over {
                        Some((first, until, slack)) if first < job && now < until => {
                            slack - job_slacks.at(first, now + Time::from(is_tied))
                        }
                        _ => 0,
                    };
                let bound = (slack + overdue).max(if self.is_bound { state.bound } else { 0 });
                if bound <= limit
                    && (fleet.may_wait
                        || list.moves[siblings..].iter().all(|other| other.job != job as u32))
                {
                    let (set, [parent, job, kind]) =
                        (state.set ^ scramble(job), [parent, job, turn.kind].map(|id| id as u32));
                    list.moves.push(Move {
                        bound,
                        slack,
                        start,
                        parent,
                        job,
                        kind,
                        mark,
                        set,
                        cuts,
                    });
                }
                true
            },
        );
    }
}
