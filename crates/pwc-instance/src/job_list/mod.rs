//! Job lists.

mod units;

use std::borrow::Cow;

pub use units::{Unit, Units};

use crate::{Instance, JobId};

/// An [`Instance`] with the names and units of the file that it came from.
#[derive(Clone, Debug)]
pub struct JobList {
    instance: Instance,
    units: Units,
}

impl From<Instance> for JobList {
    fn from(instance: Instance) -> Self {
        Self { instance, units: Units::default() }
    }
}

impl JobList {
    /// The jobs in whole numbers.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The job's position, counted from one.
    pub fn name(&self, job: JobId) -> Cow<'_, str> {
        (job + 1).to_string().into()
    }

    /// The way back to the file's units.
    pub fn units(&self) -> &Units {
        &self.units
    }
}
