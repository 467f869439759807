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
        let second = match others == 0 || kinds.chance(RARE_MOVE) {
            true => first,
            false => (first + 1 + places.below(others)) % lanes.len(),
        };
        let (own, other) = (&lanes[first], &lanes[second]);
        let at = places.below(own.len());
        let (job, now) = (&own.slots().get(at)?.job, own.prefix(at).free);
        if first != second && own.kind() == other.kind() && kinds.chance(RARE_MOVE) {
            let runs = [at..own.len(), other.position_at(now + mean_length / 2)..other.len()];
            return Some(Self { lanes: [first, second], runs, has_tails: true });
        }
        let reach = mean_length as usize;
        let to = if kinds.chance(RARE_MOVE) {
            places.below(other.len() + 1)
        } else if kinds.chance(RARE_MOVE) {
            let early = mean_length + kinds.below(reach) as Time;
            other.position_at(
                job.last_on_time().saturating_sub(early).saturating_add(mean_length * 3 / 2),
            )
        } else {
            other
                .position_at(now + mean_length / 2 + kinds.below(2 * reach) as Time - reach as Time)
        };
        let mut run = at..own.len().min(at + 1 + kinds.below(LONGEST_RUN) * kinds.below(2));
        let (mut to, mut family_end) = (to, None);
        if own.has_changeovers() {
            (run, to, family_end) = by_families([own, other], run, to, Dice(random.next_u64()));
        }
        let end = if let Some(end) = family_end {
            end
        } else if kinds.chance(RARE_MOVE) {
            // The less the later jobs shift, the likelier a move is to pay.
            let wanted = other.prefix(to).free + own.prefix(run.end).free - now;
            let miss = |count| (other.prefix(count).free - wanted).abs();
            (to..other.len()).find(|&count| miss(count + 1) >= miss(count)).unwrap_or(other.len())
        } else {
            other.len().min(to + kinds.below(LONGEST_RUN))
        };
        Self::new(lanes, [first, second], [run, to..end])
    }

    /// `None` if the runs meet, or a lane cannot take the other's.
    #[inline]
    fn new(
        lanes: &[Lane],
        [first, second]: [usize; 2],
        mut runs: [Range<usize>; 2],
    ) -> Option<Self> {
        let (own, other, is_one_way) = (&lanes[first], &lanes[second], runs[1].is_empty());
        if first == second {
            if runs[1].start <= runs[0].start {
                runs.reverse();
            }
            let [early, late] = &runs;
            if early.end + usize::from(is_one_way) > late.start {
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

/// With changeovers, most moves take a whole run of a family, its head or its tail, or a few runs. They go
/// beside that family, or between two others, or change places with a run. It returns the run, the place, and
/// the end of what comes back, if that is settled.
#[inline]
fn by_families(
    [own, other]: [&Lane; 2],
    run: Range<usize>,
    to: usize,
    mut dice: Dice,
) -> (Range<usize>, usize, Option<usize>) {
    let (whole, at) = (own.run_around(run.start), run.start);
    let run = match dice.below(6) {
        0 => whole.start..at + 1,
        1 => at..whole.end,
        2 => whole,
        3 => whole.start..own.run_around(own.len().min(whole.end + dice.below(LONGEST_CHAIN))).end,
        _ => run,
    };
    let (there, like) = (other.run_around(to), other.next_like(to, &own.slots()[at]));
    match (dice.below(5), like) {
        (0 | 1, Some(like)) if like != at || !std::ptr::eq(own, other) => {
            let place = like + dice.below(2);
            (run, place, Some(place))
        }
        (0..=2, _) => (run, there.start, Some(there.start)),
        (3, _) => (run, there.start, Some(there.end)),
        _ => (run, to, None),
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
