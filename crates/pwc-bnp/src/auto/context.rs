//! What every step of `auto` is given.

use pwc_instance::Stop;
use pwc_pricing::ordered::Arch;

use super::parallel::Threads;
use crate::{Part, Settings};

#[derive(Clone, Copy)]
pub(super) struct Resources<'a> {
    pub(super) settings: &'a Settings,
    pub(super) stop: &'a Stop,
    pub(super) threads: Threads,
    /// The bytes that the step may take, beyond what is held already.
    pub(super) memory: usize,
}

impl Resources<'_> {
    pub(super) fn uses(&self, part: Part) -> bool {
        !self.settings.without.contains(&part)
    }

    pub(super) fn arch(&self) -> Arch {
        if self.uses(Part::Vectors) { Arch::new() } else { Arch::Scalar }
    }
}

/// Effort, counted rather than timed so that a run repeats exactly. A unit is about one vertex in
/// one labeling pass.
pub(super) type Work = u64;

/// The work of one state of the frontier search.
pub(super) const STATE_WORK: Work = 64;
