//! From exact fractions to the whole numbers of an instance.

mod bookings;
pub(crate) mod closings;
pub(crate) mod links;
pub(crate) mod pins;
pub(crate) mod scale;
pub(crate) mod shop;
pub(crate) mod working_time;
