//! How much of a span of time the jobs use in a fractional solution.

use std::ops::Range;

use pwc_model::Time;

/// A time, with the share of a job that has it.
pub(super) type Weighted = (Time, f64);

/// The spans for which one job works, each with its share.
pub(super) type Runs = Vec<(Range<Time>, f64)>;

#[inline]
pub(super) fn overlap(span: &Range<Time>, run: &Range<Time>) -> Time {
    (run.end.min(span.end) - run.start.max(span.start)).max(0)
}

/// How much of the span the job uses, with the share of each amount.
pub(super) fn use_of<'u>(
    span: &Range<Time>,
    runs: &Runs,
    uses: &'u mut Vec<Weighted>,
) -> &'u [Weighted] {
    uses.clear();
    uses.extend(runs.iter().map(|(run, share)| (overlap(span, run), *share)));
    merge(uses);
    uses
}

pub(super) fn likeliest(uses: &[Weighted]) -> Time {
    uses.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |&(time, _)| time)
}

/// Sorts by time, and adds up the shares of equal times.
pub(super) fn merge(shares: &mut Vec<Weighted>) {
    shares.sort_unstable_by_key(|&(time, _)| time);
    shares.dedup_by(|later, first| {
        first.1 += if later.0 == first.0 { later.1 } else { 0.0 };
        later.0 == first.0
    });
}
