//! Lengths of time and points in time, from cells to the unit of the results.

pub(crate) mod column;
pub(crate) mod dates;
pub(crate) mod lengths;
pub(crate) mod limits;
pub(crate) mod midnights;
pub(crate) mod points;
