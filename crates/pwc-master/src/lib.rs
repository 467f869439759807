//! Column generation on a HiGHS restricted master, and Lagrangian bounds.

#[doc(hidden)]
pub mod highs;
