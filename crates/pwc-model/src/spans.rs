//! Sets of whole numbers, as ranges.

use std::ops::Range;

use crate::job::Time;

/// The same numbers, in rising ranges that do not touch. Not part of the API.
pub fn union(mut ranges: Vec<Range<i64>>) -> Vec<Range<i64>> {
    ranges.retain(|range| !range.is_empty());
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    ranges
}

/// Of spans that are in order and apart, those that end after `time`.
#[inline]
pub(crate) fn from_on(spans: &[Range<Time>], time: Time) -> &[Range<Time>] {
    &spans[spans.partition_point(|span| span.end <= time)..]
}

/// What such spans have in common with another.
pub fn within(spans: &[Range<Time>], other: Range<Time>) -> impl Iterator<Item = Range<Time>> {
    let met = from_on(spans, other.start).iter().take_while(move |span| span.start < other.end);
    met.map(move |span| span.start.max(other.start)..span.end.min(other.end))
}
