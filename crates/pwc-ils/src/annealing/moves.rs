//! The moves that annealing draws.

use std::ops::Range;

use pwc_model::Time;
use rand::Rng;

use super::lane::Lane;
use crate::tuning::*;

/// Two runs of jobs change places; one may be empty. On one lane, the earlier comes first.
pub(super) struct Move {
    pub(super) lanes: [usize; 2],
    pub(super) runs: [Range<usize>; 2],
    /// Whether the runs are the lanes' tails, and take along what follows the window.
    pub(super) has_tails: bool,
}

/// Several small draws from one random word, since a move takes little longer than its draws.
struct Dice(u64);

impl Move {
    /// A run goes to about its own time, to its due date, or anywhere. `None` if the draw is no move.
    #[inline]
    pub(super) fn draw(lanes: &[Lane], mean_length: Time, random: &mut impl Rng) -> Option<Self> {
        let [mut places, mut kinds] = [(); 2].map(|()| Dice(random.next_u64()));
        let (first, others) = (places.below(lanes.len()), lanes.len() - 1);
        let second = match others == 0 || kinds.chance(WITHIN_A_LANE) {
            true => first,
            false => (first + 1 + places.below(others)) % lanes.len(),
        };
        let (own, other) = (&lanes[first], &lanes[second]);
        let at = places.below(own.len());
        let (job, now) = (&own.slots().get(at)?.job, own.prefix(at).free);
        if first != second && own.kind() == other.kind() && kinds.chance(TAILS) {
            let runs = [at..own.len(), other.position_at(now + mean_length / 2)..other.len()];
            return Some(Self { lanes: [first, second], runs, has_tails: true });
        }
        let reach = (NEAR_LENGTHS * mean_length) as usize;
        let to = if kinds.chance(ANYWHERE) {
            places.below(other.len() + 1)
        } else if kinds.chance(TO_THE_DUE_DATE) {
            let early = mean_length + kinds.below(reach) as Time;
            other.position_at(
                job.last_on_time().saturating_sub(early).saturating_add(mean_length * 3 / 2),
            )
        } else {
            other
                .position_at(now + mean_length / 2 + kinds.below(2 * reach) as Time - reach as Time)
        };
        let run = at..own.len().min(at + 1 + kinds.below(LONGEST_RUN) * kinds.below(2));
        let end = if kinds.chance(OF_LIKE_LENGTH) {
            // The less the later jobs shift, the likelier a move is to pay.
            let wanted = other.prefix(to).free + own.prefix(run.end).free - now;
            let miss = |count| (other.prefix(count).free - wanted).abs();
            (to..other.len()).find(|&count| miss(count + 1) >= miss(count)).unwrap_or(other.len())
        } else {
            other.len().min(to + kinds.below(LONGEST_RUN))
        };
        let mut runs = [run, to..end];
        if first == second {
            if to <= at {
                runs.reverse();
            }
            let [early, late] = &runs;
            if early.end + usize::from(to == end) > late.start {
                return None;
            }
        }
        let [ours, theirs] = &runs;
        let fits = own.kind() == other.kind()
            || other.can_run(&own.slots()[ours.clone()])
                && own.can_run(&other.slots()[theirs.clone()]);
        fits.then_some(Self { lanes: [first, second], runs, has_tails: false })
    }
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
