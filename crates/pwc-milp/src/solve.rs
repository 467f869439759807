//! Solving a model on a thread of its own, and deciding what its floating-point bound proves.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use pwc_model::{Cancel, Cost, Incumbent, Stop, StopReason};

use crate::model::Bytes;
use crate::worker::{self, News, doubt};
use crate::{MilpError, Model};

/// How often the caller's thread looks at its [`Stop`].
const POLL: Duration = Duration::from_millis(20);
/// How long a stopped HiGHS gets to hand over its last results before it is left behind.
const GRACE: Duration = Duration::from_millis(200);

/// What [`Model::solve`] reports beside the incumbent.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Why the search ended.
    pub stop_reason: StopReason,
    /// The value of the linear relaxation, if there was time to solve it.
    pub lp_bound: Option<f64>,
    /// The nodes that HiGHS solved below the root.
    pub nodes: u64,
}

impl Model {
    /// Solves the relaxation, then the model itself from the schedule in `best`, and improves
    /// `best` as it goes.
    ///
    /// HiGHS does not look at the clock in every phase, so it runs on its own thread. This call
    /// returns within a fraction of a second of `stop`; that thread ends when HiGHS next looks.
    ///
    /// The relaxation's bound is evaluated in integers. The bound of HiGHS's tree is lowered by a
    /// billionth before it counts, so above a cost of about 10^9 it cannot close a gap, and the
    /// search may end as [`StopReason::Finished`].
    ///
    /// # Panics
    /// If `best` belongs to another instance.
    pub fn solve(&self, best: &mut Incumbent, stop: &Stop) -> Result<Report, MilpError> {
        assert_eq!(best.instance(), self.instance(), "the incumbent must be the model's");
        let _span = tracing::info_span!("milp", model = self.name()).entered();
        let start = best.schedule().clone();
        let mut report = Report { stop_reason: StopReason::Finished, lp_bound: None, nodes: 0 };
        let work = move |model: &Model, stop: &Stop, news: &Sender<News>| {
            worker::solve(model, &start, stop, news)
        };
        let ended = self.supervise(stop, work, |news| {
            take(news, best, &mut report)?;
            // The relaxation is owed even where the first schedule is already proved.
            Ok(report.lp_bound.is_some() && best.check().is_err())
        });
        match ended {
            Ok(()) => {}
            Err(MilpError::Stopped(reason)) => report.stop_reason = reason,
            Err(error) => return Err(error),
        }
        report.stop_reason = best.check().err().unwrap_or(report.stop_reason);
        Ok(report)
    }

    /// The value of the linear relaxation, which is the same for both models.
    pub fn relax(&self, stop: &Stop) -> Result<f64, MilpError> {
        let mut value = 0.0;
        self.supervise(stop, worker::relax, |news| {
            let News::Relaxed { value: found, .. } = news else { return Ok(false) };
            value = found;
            Ok(true)
        })?;
        Ok(value)
    }

    /// Runs `work` on a thread, and passes on its news until `listen` has heard enough.
    fn supervise(
        &self,
        stop: &Stop,
        work: impl FnOnce(&Self, &Stop, &Sender<News>) -> Result<(), MilpError> + Send + 'static,
        mut listen: impl FnMut(News) -> Result<bool, MilpError>,
    ) -> Result<(), MilpError> {
        self.instance()
            .require_objective(self.instance().objective().is_sum(), "one run of HiGHS")?;
        self.check_size(&Bytes::HIGHS)?;
        stop.check().map_err(MilpError::Stopped)?;
        let (sender, receiver) = mpsc::channel();
        let (model, cancel) = (self.clone(), Cancel::default());
        let own_stop = Stop::on(cancel.clone()).within(stop.remaining().unwrap_or(Duration::MAX));
        thread::Builder::new()
            .name("highs".into())
            .stack_size(64 << 20)
            .spawn(move || sender.send(News::Ended(work(&model, &own_stop, &sender))).is_ok())
            .map_err(|error| MilpError::Failed(format!("no thread for HiGHS: {error}")))?;

        let mut ended = None;
        let mut grace = Stop::default();
        while grace.check().is_ok() {
            let heard = match receiver.recv_timeout(POLL) {
                Ok(News::Ended(result)) => return ended.unwrap_or(result),
                Ok(news) => listen(news),
                Err(RecvTimeoutError::Timeout) => Ok(false),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(MilpError::Failed("the thread of HiGHS ended early".into()));
                }
            };
            match heard {
                Ok(false) => ended = ended.or(stop.check().err().map(MilpError::Stopped).map(Err)),
                Ok(true) => ended = ended.or(Some(Ok(()))),
                Err(error) => ended = Some(Err(error)),
            }
            if ended.is_some() {
                cancel.cancel();
                grace = grace.within(GRACE);
            }
        }
        ended.expect("the grace begins only once the run has ended")
    }
}

fn take(news: News, best: &mut Incumbent, report: &mut Report) -> Result<(), MilpError> {
    let contradiction = || MilpError::Failed("HiGHS gave a bound above a schedule's cost".into());
    match news {
        News::Relaxed { value, bound } => {
            tracing::info!(value, "relaxation solved");
            report.lp_bound = Some(value);
            best.raise_bound(bound);
        }
        News::Schedule(schedule) => {
            if schedule.check(best.instance()).is_ok_and(|cost| cost < best.bound()) {
                return Err(contradiction());
            }
            best.offer(schedule);
        }
        News::Tree { bound, nodes } => {
            report.nodes = report.nodes.max(nodes.saturating_sub(1));
            let bound = trusted(bound);
            if bound > best.cost() {
                return Err(contradiction());
            }
            best.raise_bound(bound);
        }
        News::Ended(result) => return result,
    }
    Ok(())
}

fn trusted(bound: f64) -> Cost {
    if bound.is_finite() { (bound - doubt(bound)).ceil() as Cost } else { 0 }
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, Barrier};

    use pwc_model::{Instance, Schedule};

    use super::*;
    use crate::Formulation;

    #[test]
    fn a_floating_point_bound_loses_its_doubt_before_it_is_rounded_up() {
        assert_eq!(
            [41.0001, 41.01, 42.0, f64::INFINITY, f64::NAN].map(trusted),
            [41, 42, 42, 0, 0]
        );
        assert_eq!(trusted(1e12), 1_000_000_000_000 - 1000);
    }

    #[test]
    fn a_bound_above_a_schedule_is_an_error_not_a_proof() {
        let instance: Instance = "2 1\n3 1 0\n2 5 1".parse().unwrap();
        let mut best = Incumbent::new(&instance, Schedule::from_order(&instance, [0, 1]));
        let mut report = Report { stop_reason: StopReason::Finished, lp_bound: None, nodes: 0 };
        let mut hear = |news| take(news, &mut best, &mut report).is_ok();
        assert!(!hear(News::Tree { bound: 29.0, nodes: 1 }));
        assert!(hear(News::Tree { bound: 22.0, nodes: 1 }));
        assert!(!hear(News::Schedule(Schedule::from_order(&instance, [1, 0]))));
    }

    #[test]
    fn a_worker_that_ignores_the_stop_is_left_behind() {
        let (cancel, release) = (Cancel::default(), Arc::new(Barrier::new(2)));
        let (stop, hold) = (Stop::on(cancel.clone()), release.clone());
        let instance = "1 1\n1 1 0".parse().unwrap();
        let model = Model::new(&instance, Formulation::ArcFlow, 1 << 30, &stop).unwrap();
        let deaf = move |_: &Model, _: &Stop, _: &Sender<News>| {
            cancel.cancel();
            hold.wait();
            Ok(())
        };
        let ended = model.supervise(&stop, deaf, |_| Ok(false));
        assert_eq!(ended, Err(MilpError::Stopped(StopReason::Interrupted)));
        release.wait();
    }
}
