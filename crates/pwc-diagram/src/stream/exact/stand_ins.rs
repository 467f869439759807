//! What stands in for the starts that are in no window.
//!
//! A *stand-in* is a job of one family and one length that may start at any time in a span, may be idled for and after, and may
//! follow or precede any job. It costs the least of the starts that it stands for, so it can do whatever one of those
//! can, for no more.

use std::collections::BTreeMap;

use pwc_model::{Family, JobId, Kind, Penalty, Time};

use super::fixed::{Fixed, UNREACHABLE};
use crate::rule::Window;

/// Lengths are rounded down, so that they are at most this many.
const MOST_LENGTHS: Time = 256;

/// The stand-ins of one kind.
pub(super) struct StandIns {
    /// A span is two to this power long.
    pub(super) span_bits: u32,
    spans: usize,
    /// The lengths are one more than the multiples of this.
    step: Time,
    /// For each family and length, the reduced cost in each span.
    costs: BTreeMap<(Family, Time), Vec<i64>>,
}

impl StandIns {
    /// The windows rise by job. A span is two to the power `span_bits` long.
    pub(super) fn new(kind: &Kind, windows: &[Window], fixed: &Fixed, span_bits: u32) -> Self {
        let (jobs, end) = (0..fixed.duals.len(), fixed.ends[kind.place()]);
        let longest = jobs.clone().filter_map(|job| kind.length(job)).max().unwrap_or(0);
        let (spans, step) = ((end >> span_bits) as usize + 1, 1 + longest / MOST_LENGTHS);
        let mut stand_ins = Self { span_bits, spans, step, costs: BTreeMap::new() };
        let mut windows = windows.iter().peekable();
        for job in jobs {
            let [first, last] = match windows.next_if(|(other, _)| *other == job) {
                Some((_, starts)) => [*starts.start(), *starts.end()],
                None => [end, end],
            };
            stand_ins.add(kind, (job, fixed), 0, first - 1);
            stand_ins.add(kind, (job, fixed), last + 1, end - 1);
        }
        stand_ins
    }

    /// Takes in the job's starts from `first` to `last`.
    fn add(&mut self, kind: &Kind, (id, fixed): (JobId, &Fixed), first: Time, last: Time) {
        let Some(job) = kind.job(id) else { return };
        let (first, last) = (first.max(job.release), last.min(kind.last_start(id, job.length)));
        let penalty = kind.instance().penalty(id);
        let length = kind.shortest_run(id, job.length);
        let key = (kind.family(id), length - (length - 1) % self.step);
        // With a pause, a job that would be early may end at any later time.
        let penalty =
            Penalty { early: if kind.may_pause() { 0 } else { penalty.early }, ..penalty };
        if last < first {
            return;
        }
        let costs = self.costs.entry(key).or_insert_with(|| vec![UNREACHABLE; self.spans]);
        let spans = first >> self.span_bits..(last >> self.span_bits) + 1;
        for (span, cost) in spans.clone().zip(&mut costs[spans.start as usize..]) {
            let [from, to] =
                [first.max(span << self.span_bits), last.min(((span + 1) << self.span_bits) - 1)];
            let least = penalty.at(penalty.due.clamp(from + length, to + length));
            *cost = (least * fixed.scale - fixed.duals[id]).min(*cost);
        }
    }

    /// The length and the reduced cost of each of a family's stand-ins in a span.
    pub(super) fn of(&self, family: Family, span: usize) -> impl Iterator<Item = (Time, i64)> {
        let all = self.costs.range((family, 0)..=(family, Time::MAX));
        all.filter_map(move |(&(_, length), costs)| {
            Some((length, *costs.get(span).filter(|&&cost| cost < UNREACHABLE)?))
        })
    }
}
