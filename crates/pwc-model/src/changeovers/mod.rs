//! The time that a machine takes between jobs of two families.

mod family;
mod stated;
mod table;
mod term;

pub use self::family::{Family, Free};
pub use self::stated::{Attribute, Blend, Changeovers, Combine, Pair};
pub(crate) use self::table::{Table, Tables};
