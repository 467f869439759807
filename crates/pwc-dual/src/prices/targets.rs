//! From each job's shares of several runs to the one that a schedule should aim at.

use pwc_model::{Instance, Job, JobId, Time};

use crate::tuning::{LEAST_KIND_SHARE, SURE_SHARE};

/// For each job, a start, and unless there is only one kind, the places of those that suit it. Or nothing at all.
#[derive(Default)]
pub(super) struct Targets {
    pub(super) starts: Vec<Time>,
    pub(super) kinds: Vec<Vec<usize>>,
}

/// A job's share of a run.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub(super) kind: usize,
    pub(super) end: Time,
    pub(super) share: f64,
}

/// Rounds jobs by rank, so that of those which are partly on time, as much work is on time by each
/// due date as they have together.
#[derive(Default)]
pub(super) struct Rounding {
    owed: f64,
    pub(super) targets: Targets,
}

impl Targets {
    pub(super) fn and(mut self, mut later: Self) -> Self {
        self.starts.append(&mut later.starts);
        self.kinds.append(&mut later.kinds);
        self
    }
}

impl Rounding {
    /// Takes the next job, with its shares by kind.
    pub(super) fn add(&mut self, instance: &Instance, id: JobId, shares: &mut [Share]) {
        let by_kind = shares.chunk_by(|a, b| a.kind == b.kind);
        let by_kind =
            by_kind.map(|own| (own[0].kind, own.iter().map(|own| own.share).sum::<f64>()));
        let (main, most) =
            by_kind.clone().max_by(|a, b| a.1.total_cmp(&b.1)).expect("a job has a share");
        if !instance.has_one_kind() {
            let suiting = by_kind.filter(|&(_, share)| share >= LEAST_KIND_SHARE * most);
            self.targets.kinds.push(suiting.map(|(kind, _)| kind).collect());
        }
        shares.sort_by_key(|own| own.end);
        let job = instance.kind(main).job(id).expect("it has a share there");
        let start = self.start(&job, shares.iter().map(|own| (own.end - job.length, own.share)));
        self.targets.starts.push(start.min(instance.kind(main).last_start(id, job.length)));
    }

    /// The last start on time, or else the median of the late ones. `shares` are by start.
    fn start(&mut self, job: &Job, shares: impl Iterator<Item = (Time, f64)> + Clone) -> Time {
        let late = shares.filter(|&(start, _)| start > job.last_on_time());
        let (late_share, length) =
            (late.clone().map(|(_, share)| share).sum::<f64>(), job.length as f64);
        self.owed += (1.0 - late_share) * length;
        if late_share < SURE_SHARE || late_share < 1.0 - SURE_SHARE && self.owed > length / 2.0 {
            self.owed -= length;
            return job.last_on_time();
        }
        // The mean of the middle half is smoother than the median, and as deaf to a far second choice.
        let (mut before, mut sum) = (0.0, 0.0);
        for (start, share) in late {
            let after = before + share / late_share;
            sum += start as f64 * (after.clamp(0.25, 0.75) - f64::clamp(before, 0.25, 0.75));
            before = after;
        }
        (2.0 * sum) as Time
    }
}
