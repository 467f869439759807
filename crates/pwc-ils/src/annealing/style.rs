//! The ways in which a pass may go about its work.

/// A window's size and outlook. Which suits a list shows only by trying.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    /// The jobs on each machine of the window.
    pub depth: usize,
    /// What it makes of the jobs beyond.
    pub outlook: Outlook,
}

/// How a window deals with the jobs that it has not reached.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outlook {
    /// It pays for the time that it takes from them.
    Priced,
    /// It also trades jobs with them, if it has prices from a relaxation.
    Trading,
    /// It also leaves them the time in which none gets any later than it is due, or than it was. It rests unless
    /// it has a late job, or one is within so many windows.
    Guarded {
        /// That count.
        sight: usize,
        /// The mean weight to go by, whatever the weights are.
        weight: f64,
    },
}

impl Outlook {
    pub(super) fn guards(self) -> bool {
        matches!(self, Self::Guarded { .. })
    }
}
