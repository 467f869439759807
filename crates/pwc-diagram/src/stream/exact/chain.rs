//! The least label of the starts at one time that may follow a job, in a few steps for each job.

use super::fixed::UNREACHABLE;

/// The labels of one family's starts, from the last in the order to the first.
#[derive(Default)]
pub(super) struct Chain {
    /// Each one's, unless it is irregular.
    regular: Vec<i64>,
    /// For each position and for the end, the least of those before it.
    least_before: Vec<i64>,
    /// The irregular labels with their positions, rising.
    irregular: Vec<(i64, usize)>,
    /// The pairs that the rule was asked of.
    pub(super) pairs: u64,
}

impl Chain {
    /// Begins anew with these labels, which may still be changed.
    #[inline(always)]
    pub(super) fn fill(&mut self, labels: impl Iterator<Item = i64>) -> &mut [i64] {
        self.irregular.clear();
        self.regular.clear();
        self.regular.extend(labels);
        &mut self.regular
    }

    #[inline(always)]
    pub(super) fn set_irregular(&mut self, position: usize) {
        let label = std::mem::replace(&mut self.regular[position], UNREACHABLE);
        self.irregular.extend((label < UNREACHABLE).then_some((label, position)));
    }

    /// Prepares for the questions, and returns the least of all labels.
    #[inline(always)]
    pub(super) fn close(&mut self) -> i64 {
        let mut least = UNREACHABLE;
        self.least_before.clear();
        self.least_before.extend(self.regular.iter().map(|&label| {
            let before = least;
            least = least.min(label);
            before
        }));
        self.least_before.push(least);
        self.irregular.sort_unstable();
        self.irregular.first().map_or(least, |first| least.min(first.0))
    }

    /// For each position, the least label that may follow its job if that is regular, but for the irregular ones.
    #[inline(always)]
    pub(super) fn least_before(&self) -> &[i64] {
        &self.least_before
    }

    /// The least irregular label.
    #[inline(always)]
    pub(super) fn least_irregular(&self) -> i64 {
        self.irregular.first().map_or(UNREACHABLE, |first| first.0)
    }

    /// The least of `ceiling` and the irregular labels whose positions it `admits`.
    #[inline(always)]
    pub(super) fn among_irregular(&mut self, ceiling: i64, admits: impl Fn(usize) -> bool) -> i64 {
        let lower = self.irregular.iter().take_while(|&&(label, _)| label < ceiling);
        lower
            .inspect(|_| self.pairs += 1)
            .find(|&&(_, position)| admits(position))
            .map_or(ceiling, |first| first.0)
    }

    /// The same among all labels. Those before `position` are mostly admitted, so they come first.
    pub(super) fn among_all(
        &mut self,
        position: usize,
        ceiling: i64,
        admits: impl Fn(usize) -> bool,
    ) -> i64 {
        let mut least = self.among_irregular(ceiling, &admits);
        for others in [0..position, position..self.regular.len()] {
            for other in others.rev() {
                if self.least_before[other + 1] >= least {
                    break;
                }
                if self.regular[other] < least {
                    self.pairs += 1;
                    least = if admits(other) { self.regular[other] } else { least };
                }
            }
        }
        least
    }
}
