//! Which column of a table stands for what.

pub(crate) mod families;
pub(crate) mod found;
pub(crate) mod layout;
pub(crate) mod links;
pub(crate) mod mass;
pub(crate) mod pace;
pub(crate) mod plans;
pub(crate) mod roles;
pub(crate) mod row;
pub(crate) mod search;
pub(crate) mod slurm;
pub(crate) mod source;
pub(crate) mod suggestion;
pub(crate) mod unused;
