//! The inequalities that tie the machines together, beside the rows of the jobs.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use bitvec::vec::BitVec;
use pwc_model::{Instance, Job, JobId, Time};

/// What all paths together may count of a row is at most its [`limit`](Self::limit).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Cut {
    /// Pairs among three jobs, counted by vertices of their own.
    SubsetRow(Arc<Memory>),
    /// Rounded machine time, counted by tolls on the jobs' vertices.
    Capacity(Arc<CapacityCut>),
}

/// A cut is equal only to its own clones.
impl PartialEq for Cut {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::SubsetRow(a), Self::SubsetRow(b)) => Arc::ptr_eq(a, b),
            (Self::Capacity(a), Self::Capacity(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl Cut {
    /// The right-hand side.
    pub fn limit(&self) -> i64 {
        match self {
            Self::SubsetRow(_) => 1,
            Self::Capacity(cut) => cut.limit,
        }
    }

    /// No arc counts more than this, up or down.
    pub(crate) fn largest_count(&self) -> i64 {
        match self {
            Self::SubsetRow(_) => 1,
            Self::Capacity(cut) => cut.largest_count,
        }
    }

    /// The count that a dual is the price of: about that of one job.
    pub fn unit(&self) -> i64 {
        match self {
            Self::SubsetRow(_) => 1,
            Self::Capacity(cut) => cut.divisor - cut.remainder,
        }
    }
}

/// One bit that a path carries. A visit sets it, and the next visit completes a pair.
///
/// With one job, a pair is a repeat, which no schedule has, so such paths go. With three jobs,
/// all machines together have at most one pair, which is a cut: the pair counts a new row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Memory {
    /// One job or three, each with the starts that count as a visit.
    pub visits: Vec<(JobId, RangeInclusive<u32>)>,
    /// The jobs across which the bit survives. Forgetting keeps the diagram small, and only
    /// misses pairs.
    pub kept_across: BitVec,
}

impl Memory {
    /// The most memories that one expansion takes.
    pub const BATCH: usize = u64::BITS as usize;

    /// Whether this is a cut, and so has a row.
    pub(crate) fn is_cut(&self) -> bool {
        self.visits.len() > 1
    }
}

/// The jobs use at most the time that the machines are up in a span, where each counts with its length
/// from its start on. With a base taken off each job's
/// use, and off the limit, mixed-integer rounding makes that a cut: whole jobs of about the
/// divisor's length cannot fill the room that is left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CapacityCut {
    span: Range<Time>,
    bases: Vec<Time>,
    divisor: Time,
    remainder: Time,
    limit: i64,
    largest_count: i64,
}

impl CapacityCut {
    /// The cut is valid for any bases, one for each job. `None` if the divisor goes into the
    /// room, which leaves nothing to round, or if a job is too long for a toll.
    pub fn new(
        instance: &Instance,
        span: Range<Time>,
        bases: Vec<Time>,
        divisor: Time,
    ) -> Option<Self> {
        let room = instance.capacity(span.clone())? - bases.iter().sum::<Time>();
        let remainder = room.rem_euclid(divisor);
        let limit = Self::round_by(room, divisor, remainder);
        let farthest = (0..instance.jobs().len())
            .zip(&bases)
            .map(|(job, base)| instance.longest(job) + base.abs());
        let largest_count = farthest.max()?;
        let cut = Self { span, bases, divisor, remainder, limit, largest_count };
        (remainder > 0 && largest_count <= i32::MAX.into()).then_some(cut)
    }

    /// From this start on, a job counts only what it would outside the span.
    pub fn end(&self) -> Time {
        self.span.end
    }

    /// The limit, less what all jobs would count outside the span.
    pub fn limit_within(&self) -> i64 {
        self.limit - self.bases.iter().map(|base| self.round(-base)).sum::<i64>()
    }

    /// What a job counts at a start, beyond what it would outside the span.
    #[inline]
    pub fn count_within(&self, id: JobId, job: &Job, start: Time) -> i64 {
        let round = |time: Time| self.round(time - self.bases[id]);
        match Self::overlap(&self.span, job, start) {
            0 => 0,
            overlap => round(overlap) - round(0),
        }
    }

    /// The time that a job uses of a span.
    #[inline]
    pub fn overlap(span: &Range<Time>, job: &Job, start: Time) -> Time {
        ((start + job.length).min(span.end) - start.max(span.start)).max(0)
    }

    /// The rounding function. It never falls, and of a sum it is at least the sum of its values.
    #[inline]
    pub fn round_by(time: Time, divisor: Time, remainder: Time) -> i64 {
        (divisor - remainder) * time.div_euclid(divisor)
            + (time.rem_euclid(divisor) - remainder).max(0)
    }

    /// What a use of the span counts that is this much beyond its base.
    #[inline]
    pub fn round(&self, time: Time) -> i64 {
        Self::round_by(time, self.divisor, self.remainder)
    }

    /// What a job counts at a start, and the earliest start down to which that stays so.
    #[inline]
    pub(crate) fn count(&self, id: JobId, job: &Job, start: Time) -> (i64, Time) {
        let Range { start: from, end: to } = self.span;
        let overlap = Self::overlap(&self.span, job, start);
        let steady_from = match overlap {
            0 if start >= to => to,
            0 => Time::MIN,
            _ if overlap == job.length => from,
            _ => start,
        };
        (self.round(overlap - self.bases[id]), steady_from)
    }
}
