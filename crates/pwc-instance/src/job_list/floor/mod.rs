//! What has happened on the floor: which jobs are done or running, what is left of them, and what each machine is set up for.

pub(crate) mod columns;
pub(crate) mod history;
pub(crate) mod present;
pub(crate) mod replan;
pub(crate) mod rest;
