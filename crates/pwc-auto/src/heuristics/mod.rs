//! What looks only for schedules. Each gets a [share](share::Share) of a block's work.

pub(crate) mod anneal;
pub(crate) mod beam;
pub(crate) mod polish;
mod restart;
pub(crate) mod share;
mod tuning;
