//! What a machine is set up for.

use crate::job::Time;

/// A family as the solvers count them. The default is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Family(u32);

/// When a machine is free, and what it is set up for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Free {
    /// The end of its last job.
    pub time: Time,
    /// The family of that job.
    pub family: Family,
}

impl Family {
    #[inline]
    pub(crate) fn of(family: Option<usize>) -> Self {
        Self(family.map_or(0, |family| family as u32 + 1))
    }

    /// Below [`Instance::families`](crate::Instance::families).
    #[inline]
    pub fn place(self) -> usize {
        self.0 as usize
    }
}

impl Free {
    /// The same no earlier than `time`.
    #[inline]
    #[must_use]
    pub fn held_until(self, time: Time) -> Self {
        Self { time: self.time.max(time), ..self }
    }
}
