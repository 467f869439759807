//! What the unplaced jobs must still add to a partial schedule's slack.

use pwc_model::{JobId, Time};

/// For each job, the least slack of a move that starts it at a given time or later.
pub(crate) struct JobSlacks {
    /// `(t, slack)`: the least slack from any time up to `t`. Both rise.
    stairs: Vec<Vec<(Time, i64)>>,
    /// The times past which one more job has missed its least slack, rising.
    deadlines: Vec<Time>,
    /// For each count of deadlines passed, the set of those jobs.
    late: Vec<u64>,
    largest_least: i64,
}

/// More than any budget, with room for sums.
pub(crate) const IMPOSSIBLE: i64 = 1 << 60;

/// Collects the moves of each job, from its latest start to its earliest.
pub(crate) struct JobSlacksBuilder {
    stairs: Vec<Vec<(Time, i64)>>,
}

impl JobSlacksBuilder {
    pub(crate) fn new(jobs: usize) -> Self {
        Self { stairs: vec![vec![(Time::MAX, IMPOSSIBLE)]; jobs] }
    }

    #[inline]
    pub(crate) fn add(&mut self, job: JobId, start: Time, slack: i64) {
        let stairs = &mut self.stairs[job];
        let (later, least) = stairs[stairs.len() - 1];
        assert!(start <= later, "starts must not rise");
        if slack < least {
            stairs.push((start, slack));
        }
    }

    pub(crate) fn build(self) -> JobSlacks {
        let Self { mut stairs } = self;
        stairs.iter_mut().for_each(|stairs| stairs.reverse());
        let mut by_deadline: Vec<JobId> = (0..stairs.len()).collect();
        by_deadline.sort_by_key(|&job| stairs[job][0].0);
        let words = stairs.len().div_ceil(64);
        let mut late = vec![0; words];
        for &job in &by_deadline {
            let at = late.len();
            late.extend_from_within(at - words..);
            late[at + job / 64] |= 1 << (job % 64);
        }
        let deadlines = by_deadline.iter().map(|&job| stairs[job][0].0).collect();
        let largest_least = stairs.iter().map(|stairs| stairs[0].1).max().unwrap_or(0);
        JobSlacks { stairs, deadlines, late, largest_least }
    }
}

impl JobSlacks {
    /// The least slack of a job at any time.
    #[inline]
    pub(crate) fn least(&self, job: JobId) -> i64 {
        self.stairs[job][0].1
    }

    /// The least slack of a job that starts at `now` or later.
    #[inline]
    pub(crate) fn at(&self, job: JobId, now: Time) -> i64 {
        let stairs = &self.stairs[job];
        stairs[stairs.partition_point(|&(time, _)| time < now)].1
    }

    pub(crate) fn largest_least(&self) -> i64 {
        self.largest_least
    }

    pub(crate) fn least_total(&self) -> i64 {
        (0..self.stairs.len()).fold(0, |sum, job| (sum + self.least(job)).min(IMPOSSIBLE))
    }

    #[inline]
    pub(crate) fn beyond_least(&self, job: JobId, now: Time) -> i64 {
        self.at(job, now) - self.least(job)
    }

    /// Each time from `now` on after which the job's least slack rises, with that rise.
    pub(crate) fn rises(&self, job: JobId, now: Time) -> impl Iterator<Item = (Time, i64)> {
        let stairs = &self.stairs[job];
        let pairs = stairs[stairs.partition_point(|&(time, _)| time < now)..].windows(2);
        pairs.map(|pair| (pair[0].0, pair[1].1 - pair[0].1))
    }

    /// In so many words, the set of the jobs that miss their least slack if they start at `now` or later.
    #[inline]
    pub(crate) fn late(&self, words: usize, now: Time) -> &[u64] {
        &self.late[self.deadlines.partition_point(|&deadline| deadline < now) * words..][..words]
    }

    /// What the unplaced jobs lose beyond their least slack if none starts before `now`, nor at it
    /// with an id below `first`. It stops adding once the sum is above `enough`.
    #[inline]
    pub(crate) fn overdue(
        &self,
        unplaced: impl ExactSizeIterator<Item = u64>,
        (now, first): (Time, JobId),
        enough: i64,
    ) -> i64 {
        let late = self.late(unplaced.len(), now + Time::from(first > 0));
        let mut sum = 0;
        for (index, (late, unplaced)) in late.iter().zip(unplaced).enumerate() {
            let mut rest = late & unplaced;
            while rest != 0 && sum <= enough {
                let job = 64 * index + rest.trailing_zeros() as usize;
                rest &= rest - 1;
                sum += self.beyond_least(job, now + Time::from(job < first));
            }
        }
        sum
    }
}
