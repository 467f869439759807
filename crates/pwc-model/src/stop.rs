//! When a search must end, and why it did.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A deadline and [`Cancel`] switches, which every long loop looks at. The default never stops.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    deadline: Option<Instant>,
    switches: Vec<Cancel>,
}

/// A switch that ends a search from another thread or a signal handler. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StopReason {
    /// The bound reached the schedule's cost.
    Proved,
    /// The gap fell to the one asked for.
    GapReached,
    /// The time ran out.
    TimeLimit,
    /// The search could not go on within its memory.
    MemoryLimit,
    /// [`Cancel::cancel`] was called.
    Interrupted,
    /// The method did all that it can do, short of a proof.
    Finished,
}

impl Stop {
    /// Stops when `cancel` is thrown.
    pub fn on(cancel: Cancel) -> Self {
        Self::default().or_on(cancel)
    }

    /// Stops as `self` does, and also when `cancel` is thrown.
    #[must_use]
    pub fn or_on(&self, cancel: Cancel) -> Self {
        Self { deadline: self.deadline, switches: [&self.switches[..], &[cancel]].concat() }
    }

    /// Stops as `self` does, and `limit` from now at the latest.
    #[must_use]
    pub fn within(&self, limit: Duration) -> Self {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min();
        Self { deadline, switches: self.switches.clone() }
    }

    /// Fails once the search must end, so that `?` carries the reason out of any loop.
    pub fn check(&self) -> Result<(), StopReason> {
        if self.switches.iter().any(|switch| switch.0.load(Ordering::Relaxed)) {
            Err(StopReason::Interrupted)
        } else if self.remaining() == Some(Duration::ZERO) {
            Err(StopReason::TimeLimit)
        } else {
            Ok(())
        }
    }

    /// The time left, if there is a deadline.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }
}

impl Cancel {
    /// Asks the search to return its best schedule and bound.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_second_switch_stops_only_its_own() {
        let [outer, inner]: [Cancel; 2] = Default::default();
        let whole = Stop::on(outer.clone());
        let [part, other] = [inner.clone(), Cancel::default()].map(|own| whole.or_on(own));
        inner.cancel();
        assert_eq!((whole.check(), part.check()), (Ok(()), Err(StopReason::Interrupted)));
        outer.cancel();
        assert_eq!(other.check(), Err(StopReason::Interrupted));
    }
}
