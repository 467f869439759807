//! From exact fractions to the whole numbers of an instance.

pub(crate) mod closings;
pub(crate) mod pins;
pub(crate) mod scale;
pub(crate) mod shop;
pub(crate) mod working_time;
