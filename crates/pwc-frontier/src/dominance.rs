//! Marks the partial schedules that another one on the same jobs does at least as well as.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;

use pwc_model::Time;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::fleet::Fleet;
use crate::layer::Layer;
use crate::state::{DROPPED, Move, Next, State};
use crate::tuning::LEADERS;

/// The results of the moves that lead to one set of jobs.
#[derive(Default)]
pub(crate) struct Dominance {
    /// Those that were not dominated when they came, each with its move's position.
    states: Vec<(State, usize)>,
    free: Vec<Time>,
    nexts: Vec<Next>,
    /// By the hash of the free times, the best such state.
    twins: FxHashMap<u64, u32>,
}

/// A state, when its machines are free, and the next starts of its kinds if they are several.
type Rival<'a> = (&'a State, &'a [Time], &'a [Next]);

impl Dominance {
    pub(crate) fn mark(&mut self, layer: &Layer, fleet: &Fleet, moves: &mut [Move]) {
        let (machines, kinds) = (layer.machines(), layer.nexts(0).len());
        let leaders = moves.len().min(LEADERS);
        for place in 0..leaders {
            let best = (place..moves.len()).min_by_key(|&index| moves[index].bound);
            moves.swap(place, best.unwrap_or(place));
        }
        self.states.clear();
        self.free.resize(moves.len() * machines, 0);
        self.nexts.resize(moves.len() * kinds, (0, 0));
        if leaders < moves.len() {
            self.twins.clear();
            self.twins.shrink_to(4 * moves.len());
            self.twins.reserve(moves.len());
        }
        for index in 0..moves.len() {
            let (earlier, free) = self.free.split_at_mut(self.states.len() * machines);
            let (earlier_nexts, nexts) = self.nexts.split_at_mut(self.states.len() * kinds);
            let (free, nexts) = (&mut free[..machines], &mut nexts[..kinds]);
            let (state, _) = layer.after(fleet, &moves[index], (free, nexts));
            if fleet.has_changeovers() {
                layer.sort_by_family(fleet, &moves[index], (free, nexts));
            }
            let ours = (&state, &*free, &*nexts);
            let rival = |at: usize| {
                (
                    &self.states[at].0,
                    &earlier[at * machines..][..machines],
                    &earlier_nexts[at * kinds..][..kinds],
                )
            };
            if (0..self.states.len().min(leaders))
                .any(|leader| dominates(fleet, rival(leader), ours))
            {
                moves[index].bound = DROPPED;
                continue;
            }
            if leaders < moves.len() {
                let twin = self.twins.entry(if fleet.has_changeovers() {
                    FxBuildHasher.hash_one(ours.2)
                } else {
                    FxBuildHasher.hash_one(ours.1)
                });
                if let Entry::Occupied(twin) = &twin {
                    let twin = *twin.get() as usize;
                    if dominates(fleet, rival(twin), ours) {
                        moves[index].bound = DROPPED;
                        continue;
                    }
                    if dominates(fleet, ours, rival(twin)) {
                        moves[self.states[twin].1].bound = DROPPED;
                    }
                }
                twin.insert_entry(self.states.len() as u32);
            }
            self.states.push((state, index));
        }
    }
}

/// Whether our state does at least as well as theirs, on the same jobs, with any completion of
/// theirs. If that completion may be delayed until our machines are free, it costs at most the delay
/// times the unplaced weight.
#[inline(always)]
fn dominates(
    fleet: &Fleet,
    (ours, our_free, our_nexts): Rival,
    (theirs, their_free, their_nexts): Rival,
) -> bool {
    let are_set_up_alike = || our_nexts.iter().zip(their_nexts).all(|(a, b)| a.1 == b.1);
    if ours.cost > theirs.cost || fleet.has_changeovers() && !are_set_up_alike() {
        return false;
    }
    let frees = our_free.iter().zip(their_free);
    let delay = match their_nexts {
        [] => frees.map(|(a, b)| a.wrapping_sub(*b.max(&theirs.next.0))).fold(0, Time::max),
        _ => frees
            .enumerate()
            .map(|(at, (a, b))| a - b.max(&their_nexts[fleet.kind_at(at)].0))
            .fold(0, Time::max),
    };
    if delay > 0 || ours.cost < theirs.cost {
        (delay == 0 || fleet.allows_any_delay)
            && ours.cost + delay * ours.unplaced_weight < theirs.cost
    } else {
        let leaves_all_open =
            || ours.next <= theirs.next && our_nexts.iter().zip(their_nexts).all(|(a, b)| a <= b);
        ours.tie_cost < theirs.tie_cost || ours.tie_cost == theirs.tie_cost && leaves_all_open()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Cost, tie cost, the first job that may start at time 5, and the second machine's free time.
    type Case = (i64, i128, usize, Time);

    fn wins(ours: Case, theirs: Case) -> bool {
        let state = |(cost, tie_cost, first, _): Case| State {
            cost,
            tie_cost,
            next: (5, first),
            unplaced_weight: 3,
            ..State::default()
        };
        let fleet = Fleet::plain(&[], vec![0; 2]);
        dominates(&fleet, (&state(ours), &[5, ours.3], &[]), (&state(theirs), &[5, theirs.3], &[]))
    }

    /// The delayed completion may be optimal and yet not canonical, so it may be out of the diagram.
    #[test]
    fn a_later_machine_needs_a_saving_above_the_cost_of_the_delay() {
        assert!(wins((10, 0, 0, 9), (17, 0, 0, 7)));
        assert!(!wins((10, 0, 0, 9), (16, 0, 0, 7)));
    }

    #[test]
    fn at_equal_cost_only_the_canonical_state_wins() {
        assert!(wins((10, 1, 0, 7), (10, 2, 0, 7)));
        assert!(!wins((10, 2, 0, 6), (10, 1, 0, 7)));
    }

    #[test]
    fn at_a_full_tie_the_winner_must_leave_every_start_open() {
        assert!(wins((10, 1, 2, 7), (10, 1, 2, 7)));
        assert!(!wins((10, 1, 3, 7), (10, 1, 2, 7)));
    }
}
