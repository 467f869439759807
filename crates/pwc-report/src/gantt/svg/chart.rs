//! What all parts of the picture share.

use pwc_instance::Time;
use pwc_instance::job_list::Pause;

use crate::gantt::style::Weights;
use crate::report::Report;

pub(super) const WIDTH: f64 = 1200.0;
pub(super) const LEFT: f64 = 110.0;
pub(super) const PLOT: f64 = WIDTH - LEFT - 40.0;
pub(super) const WAIT_COLOUR: &str = "#d9730d";

pub(super) struct Chart<'a> {
    pub(super) report: &'a Report<'a>,
    pub(super) weights: Weights,
    pub(super) lane: f64,
    pub(super) folds: Vec<Pause>,
    /// Of the jobs' names, and of the machines'.
    pub(super) focuses: [Vec<usize>; 2],
}

impl Chart<'_> {
    pub(super) fn x(&self, time: Time) -> f64 {
        self.x_of((time - self.report.span.0) as f64)
    }

    pub(super) fn x_of(&self, since_first: f64) -> f64 {
        LEFT + PLOT * since_first / (self.report.span.1 - self.report.span.0).max(1) as f64
    }
}
