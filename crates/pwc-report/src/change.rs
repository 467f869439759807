//! What has become of a job since the old plan.

use pwc_instance::job_list::OldPlan;
use pwc_instance::{JobId, Placement};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Change {
    /// It had started.
    Kept,
    Same,
    /// On its machine.
    Shifted,
    /// To another machine.
    Transferred,
    New,
}

impl Change {
    pub(crate) const MOVED: &[Self] = &[Self::Shifted, Self::Transferred];

    pub(crate) fn of(old: &OldPlan, job: JobId, now: &Placement) -> Self {
        match old.placements[job] {
            None if old.is_new[job] => Self::New,
            Some(before) if before.start < old.from => Self::Kept,
            Some(before) if before == *now => Self::Same,
            Some(before) if before.machine == now.machine => Self::Shifted,
            _ => Self::Transferred,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Kept => "kept",
            Self::Same => "same",
            Self::Shifted | Self::Transferred => "moved",
            Self::New => "new",
        }
    }
}
