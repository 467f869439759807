//! Working time: from the clock to an instance's time, and back.

pub(crate) mod calendar;
pub(crate) mod days;
pub(crate) mod figure;
pub(crate) mod hours;
pub(crate) mod origin;
pub(crate) mod shifts;
pub(crate) mod timeline;
pub(crate) mod units;
