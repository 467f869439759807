//! The commands that need HiGHS.

pub(crate) mod bound;
pub(crate) mod export;
