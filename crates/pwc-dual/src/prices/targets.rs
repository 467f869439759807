//! From each job's shares of several runs to the one that a schedule should aim at.

use pwc_model::{Instance, Job, JobId, Time};

use crate::tuning::NOTABLE_SHARE;

/// For each job, a start, and unless there is only one kind, the places of those that suit it. Or nothing at all.
#[derive(Default)]
pub(crate) struct Targets {
    pub(crate) starts: Vec<Time>,
    pub(crate) kinds: Vec<Vec<usize>>,
}

/// A job's share of a run.
#[derive(Clone, Copy)]
pub(crate) struct Share {
    pub(crate) kind: usize,
    pub(crate) end: Time,
    pub(crate) share: f64,
}

/// Rounds jobs by rank, so that of those which are partly on time, as much work is on time by each
/// due date as they have together.
#[derive(Default)]
pub(crate) struct Rounding {
    owed: f64,
    pub(crate) targets: Targets,
}

impl Targets {
    pub(crate) fn and(mut self, mut later: Self) -> Self {
        self.starts.append(&mut later.starts);
        self.kinds.append(&mut later.kinds);
        self
    }
}

impl Rounding {
    /// Takes the next job, with its shares by kind.
    pub(crate) fn add(&mut self, instance: &Instance, id: JobId, shares: &mut [Share]) {
        let siding = instance.siding().map(|machine| instance.kind_of(machine).place());
        let by_kind =
            shares.chunk_by(|a, b| a.kind == b.kind).filter(|own| Some(own[0].kind) != siding);
        let by_kind =
            by_kind.map(|own| (own[0].kind, own.iter().map(|own| own.share).sum::<f64>()));
        let Some((main, most)) = by_kind.clone().max_by(|a, b| a.1.total_cmp(&b.1)) else {
            self.targets.kinds.push(siding.into_iter().collect());
            return self.targets.starts.push(instance.jobs()[id].due);
        };
        if !instance.properties().has_one_kind {
            let suiting = by_kind.filter(|&(_, share)| share >= NOTABLE_SHARE * most);
            self.targets.kinds.push(suiting.map(|(kind, _)| kind).collect());
        }
        let job = instance.kind(main).job(id).expect("it has a share there");
        if let Some(slot) = instance.slot(id) {
            let end = |own: &Share| {
                if Some(own.kind) == siding { slot.end } else { own.end.min(job.due) }
            };
            let starts = shares.iter().map(|own| (end(own) - job.length, own.share));
            if self.is_late(&job, starts) {
                self.targets
                    .kinds
                    .splice(self.targets.kinds.len() - 1.., [siding.into_iter().collect()]);
            }
            return self.targets.starts.push(job.due);
        }
        shares.sort_by_key(|own| own.end);
        let starts = shares.iter().map(|own| (own.end - job.length, own.share));
        let start = if instance.penalty(id).early > 0 {
            middle(starts)
        } else if self.is_late(&job, starts.clone()) {
            middle(starts.filter(|&(start, _)| start > job.last_on_time()))
        } else {
            job.last_on_time()
        };
        self.targets.starts.push(start.min(instance.kind(main).last_start(id, job.length)));
    }

    fn is_late(&mut self, job: &Job, shares: impl Iterator<Item = (Time, f64)>) -> bool {
        let late = shares.filter(|&(start, _)| start > job.last_on_time());
        let (late_share, length) = (late.map(|(_, share)| share).sum::<f64>(), job.length as f64);
        self.owed += (1.0 - late_share) * length;
        let is_on_time = late_share < NOTABLE_SHARE
            || late_share < 1.0 - NOTABLE_SHARE && self.owed > length / 2.0;
        self.owed -= if is_on_time { length } else { 0.0 };
        !is_on_time
    }
}

/// The mean of the middle half of rising starts. It is smoother than the median, and as deaf to a far second choice.
fn middle(shares: impl Iterator<Item = (Time, f64)> + Clone) -> Time {
    let (total, mut before, mut sum) =
        (shares.clone().map(|(_, share)| share).sum::<f64>(), 0.0, 0.0);
    for (start, share) in shares {
        let after = before + share / total;
        sum += start as f64 * (after.clamp(0.25, 0.75) - f64::clamp(before, 0.25, 0.75));
        before = after;
    }
    (2.0 * sum) as Time
}
