//! Which column of the jobs stands for what.

pub(crate) mod layout;
pub(crate) mod mass;
pub(crate) mod pace;
pub(crate) mod plans;
pub(crate) mod roles;
pub(crate) mod slurm;
pub(crate) mod source;
pub(crate) mod unused;
