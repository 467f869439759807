//! Bisection in which a question may stay undecided.

use std::ops::Range;

use pwc_model::Cost;

/// Beside what is undecided, less than this fraction of the gap is not worth a question.
const NEGLIGIBLE_DIVISOR: Cost = 4;

#[derive(Default)]
pub(super) struct Probes {
    has_begun: bool,
    /// The least and the most that were asked in vain.
    undecided: Option<(Cost, Cost)>,
}

impl Probes {
    /// A value of those that are `open`: first the bound, which is often met, and then the middle of the
    /// larger side of what is undecided. The last, whose answer is a proof or a better schedule, is always asked.
    pub(super) fn next(&mut self, open: Range<Cost>) -> Option<Cost> {
        if !std::mem::replace(&mut self.has_begun, true) {
            return Some(open.start);
        }
        let size = |side: &Range<Cost>| side.end - side.start;
        let side = match self.undecided {
            Some((least, most)) if least < open.end && most >= open.start => {
                std::cmp::max_by_key(open.start..least, most + 1..open.end, size)
            }
            _ => {
                self.forget();
                open.clone()
            }
        };
        let is_worth_asking = size(&side) > size(&open) / NEGLIGIBLE_DIVISOR;
        let last =
            Some(open.end - 1).filter(|&last| self.undecided.is_some_and(|(_, most)| most < last));
        is_worth_asking.then(|| side.start + (size(&side) - 1) / 2).or(last)
    }

    pub(super) fn leave_undecided(&mut self, value: Cost) {
        let (least, most) = self.undecided.unwrap_or((value, value));
        self.undecided = Some((least.min(value), most.max(value)));
    }

    pub(super) fn forget(&mut self) {
        self.undecided = None;
    }
}
