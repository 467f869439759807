//! From each job's shares of several runs to the one that a schedule should aim at.

use pwc_model::{Instance, Job, JobId, Time};

use crate::tuning::{LEAST_KIND_SHARE, SURE_SHARE};

/// For each job, a start, and the place of a kind unless there is only one. Or nothing at all.
#[derive(Default)]
pub(super) struct Targets {
    pub(super) starts: Vec<Time>,
    pub(super) kinds: Vec<usize>,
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
    /// For each job, if it took its least length.
    starts: Vec<Time>,
    kinds: Vec<Vec<(usize, f64)>>,
}

impl Rounding {
    /// Takes the next job, with its shares by kind.
    pub(super) fn add(&mut self, instance: &Instance, id: JobId, shares: &mut [Share]) {
        if !instance.has_one_kind() {
            let by_kind = shares.chunk_by(|a, b| a.kind == b.kind);
            let mut kinds = Vec::from_iter(
                by_kind.map(|own| (own[0].kind, own.iter().map(|own| own.share).sum())),
            );
            let most = kinds.iter().map(|own| own.1).fold(0.0, f64::max);
            kinds.retain(|own| own.1 >= LEAST_KIND_SHARE * most);
            self.kinds.push(kinds);
        }
        shares.sort_by_key(|own| own.end);
        let job = &instance.jobs()[id];
        let start = self.start(job, shares.iter().map(|own| (own.end - job.length, own.share)));
        self.starts.push(start);
    }

    /// The targets of the jobs of these parts in turn. By start, each takes the kind that is owed most of
    /// its work, so that at any time a kind has about as much as its shares come to.
    pub(super) fn targets(instance: &Instance, parts: Vec<Self>) -> Targets {
        let mut starts = Vec::from_iter(parts.iter().flat_map(|part| &part.starts).copied());
        let shares = Vec::from_iter(parts.into_iter().flat_map(|part| part.kinds));
        let (mut kinds, mut owed) = (vec![0; shares.len()], vec![0.0; instance.kinds().len()]);
        let length = |id, kind| instance.kind(kind).length(id).expect("it has a share there");
        let mut by_start = Vec::from_iter(0..shares.len());
        by_start.sort_by_key(|&id| starts[id]);
        for id in by_start {
            let total: f64 = shares[id].iter().map(|own| own.1).sum();
            shares[id]
                .iter()
                .for_each(|&(kind, share)| owed[kind] += share / total * length(id, kind) as f64);
            let lead = |kind: usize| owed[kind] / length(id, kind) as f64;
            let own =
                shares[id].iter().map(|own| own.0).max_by(|&a, &b| lead(a).total_cmp(&lead(b)));
            kinds[id] = own.expect("a job has a share");
            owed[kinds[id]] -= length(id, kinds[id]) as f64;
        }
        for (id, (start, job)) in starts.iter_mut().zip(instance.jobs()).enumerate() {
            let kind = kinds.get(id).copied().unwrap_or(0);
            let own = length(id, kind);
            *start = (*start - (own - job.length)).min(instance.kind(kind).last_start(id, own));
        }
        Targets { starts, kinds }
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
