//! The time-indexed and arc-flow models on HiGHS.
