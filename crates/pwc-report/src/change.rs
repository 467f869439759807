//! What has become of a job since the old plan.

use pwc_instance::job_list::JobList;
use pwc_instance::{JobId, Placement};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Change {
    /// It had started, by the old plan.
    Kept,
    /// It has started, by the list.
    Running,
    Same,
    /// On its machine.
    Shifted,
    /// To another machine.
    Transferred,
    New,
}

/// What the person who works to the plan should be told of a job.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum News {
    New,
    Reordered,
    OtherMachine,
    NewlyLate,
    NoLongerLate,
}

impl News {
    /// Each with its words.
    pub(crate) const ALL: [(Self, &str); 5] = [
        (Self::New, "New"),
        (Self::Reordered, "Re-ordered"),
        (Self::OtherMachine, "Other machine"),
        (Self::NewlyLate, "Newly late"),
        (Self::NoLongerLate, "Now on time"),
    ];
}

impl Change {
    pub(crate) const MOVED: &[Self] = &[Self::Shifted, Self::Transferred];
    pub(crate) const BEGUN: &[Self] = &[Self::Kept, Self::Running];

    /// `None` unless the job is running, or there is an old plan.
    pub(crate) fn of(list: &JobList, job: JobId, now: &Placement) -> Option<Self> {
        if list.is_running(job) {
            return Some(Self::Running);
        }
        list.old_plan().map(|old| match old.placements[job] {
            None if old.is_new[job] => Self::New,
            Some(_) if old.is_kept[job] => Self::Kept,
            Some(before) if before == *now => Self::Same,
            Some(before) if before.machine == now.machine => Self::Shifted,
            _ => Self::Transferred,
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Kept => "kept",
            Self::Running => "running",
            Self::Same => "same",
            Self::Shifted | Self::Transferred => "moved",
            Self::New => "new",
        }
    }
}
