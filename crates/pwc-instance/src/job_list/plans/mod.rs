//! Plans that are read back in: to check one, or to keep what it has started.

pub(crate) mod check;
pub(crate) mod keep;
pub(crate) mod rows;
