//! A plan with its proof, and a search on its way to one.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use pwc_instance::StopReason;
use pwc_instance::job_list::{Figure, Given, JobList};
use pwc_report::{Format, Report, Row};
use pwc_search::{BestSoFar, Method, Outcome};

/// A checked schedule, and a proof of how good it is.
#[derive(Clone, Debug)]
pub struct Plan {
    origin: Origin,
    outcome: Outcome,
    took: Duration,
}

/// The state of a running search.
pub struct Progress<'a> {
    pub(crate) origin: &'a Origin,
    pub(crate) figures: pwc_search::Progress,
    pub(crate) schedule: BestSoFar<'a>,
}

/// The search that a plan comes from.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub(crate) list: Arc<JobList>,
    pub(crate) method: Method,
    /// The settings that differ from their defaults.
    pub(crate) given: Arc<[(&'static str, Given)]>,
    pub(crate) started: Instant,
}

impl Plan {
    /// Its cost under the objective.
    pub fn cost(&self) -> Figure {
        self.origin.list.units().cost(self.outcome.cost)
    }

    /// No plan costs less than this.
    pub fn lower_bound(&self) -> Figure {
        self.origin.list.units().cost(self.outcome.lower_bound)
    }

    /// How far those two are apart, in percent of the larger.
    pub fn gap(&self) -> f64 {
        self.outcome.gap_beyond(self.origin.list.sunk_cost())
    }

    /// Whether it is proved that no plan costs less.
    pub fn is_optimal(&self) -> bool {
        self.outcome.is_optimal()
    }

    /// Why the search ended.
    pub fn stop_reason(&self) -> StopReason {
        self.outcome.stop_reason
    }

    /// A row for each job, by machine and then by start.
    pub fn rows(&self) -> Vec<Row> {
        self.report().rows().collect()
    }

    /// Writes it as text, JSON, CSV, a workbook or a chart.
    pub fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        format.admits(&self.origin.list).map_err(io::Error::other)?;
        self.report().write(format, out)
    }

    #[doc(hidden)]
    pub fn report(&self) -> Report<'_> {
        Report::new(&self.origin.list, &self.outcome, self.origin.method, self.took)
            .made_with(&self.origin.given)
    }

    #[doc(hidden)]
    pub fn list(&self) -> &JobList {
        &self.origin.list
    }
}

impl Progress<'_> {
    /// The cost of the best plan so far.
    pub fn cost(&self) -> Figure {
        self.origin.list.units().cost(self.figures.cost)
    }

    /// The best lower bound so far.
    pub fn lower_bound(&self) -> Figure {
        self.origin.list.units().cost(self.figures.lower_bound)
    }

    /// As [`Plan::gap`].
    pub fn gap(&self) -> f64 {
        self.figures.gap_beyond(self.origin.list.sunk_cost())
    }

    /// The best plan so far, as if the search were interrupted now. It may cost a little less than [`Self::cost`],
    /// and making it takes as long as sorting the jobs.
    pub fn plan(&self) -> Plan {
        let (instance, schedule) = (self.origin.list.instance(), (self.schedule)());
        self.origin.plan(Outcome::so_far(instance, schedule, self.figures.lower_bound))
    }
}

impl Origin {
    pub(crate) fn plan(&self, outcome: Outcome) -> Plan {
        Plan { origin: self.clone(), outcome, took: self.started.elapsed() }
    }
}
