//! From exact fractions to the whole numbers of an instance.

pub(crate) mod own_hours;
pub(crate) mod pins;
pub(crate) mod scale;
pub(crate) mod shop;
