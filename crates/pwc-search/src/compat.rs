//! Released functions that others have replaced.

use pwc_model::Instance;

use crate::outcome::{Outcome, Progress, SolveError};
use crate::run::run_observed;
use crate::settings::Settings;
use crate::sum::{Search, Summary};

/// [`run`](crate::run) for a method that takes any instance.
#[doc(hidden)]
pub fn run_on_any(
    instance: &Instance,
    settings: &Settings,
    mut observer: impl FnMut(Progress) + Send,
    method: impl FnMut(Search) -> Result<Summary, SolveError>,
) -> Result<Outcome, SolveError> {
    run_observed(instance, settings, &mut |progress, _| observer(progress), method)
}
