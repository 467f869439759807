//! The jobs that may enter a window or leave it, at what they would cost later on.
//!
//! In a long queue, the least urgent jobs wait for whatever time the others leave. A window of fixed jobs could neither
//! use the time that it saves, nor make room. So it trades jobs with the rest of the schedule, at the prices of machine time.

use pwc_model::{Instance, JobId, Pace, StopReason, Time};

use super::tariffs::{Bargain, Tariffs};
use crate::plan::{Block, Plan};
use crate::terms::Price;

pub(super) struct Reserve {
    /// The jobs that were outside the window when it opened, and may enter.
    pub(super) jobs: Vec<JobId>,
    /// Whether each job is outside now.
    pub(super) is_out: Vec<bool>,
    /// For each of those jobs and of the window's: its price later on, if its hard limits let it wait.
    later: Vec<Option<Price>>,
    /// For each job, its best after some earlier window. That holds for as long as it lies ahead.
    bargains: Vec<Option<Bargain>>,
    /// The runs that it has priced.
    pub(super) trials: u64,
}

/// The times that a reserve is chosen by.
#[derive(Clone, Copy)]
pub(super) struct Horizon {
    /// When a job that enters would start, about.
    pub(super) soon: Time,
    /// When the window ends.
    pub(super) end: Time,
    /// When a job that stays outside can start. With changeovers, it must wait for a run of its family.
    pub(super) later: Time,
}

impl Reserve {
    /// No job is in the window, and none may enter.
    pub(super) fn new(jobs: usize) -> Self {
        Self {
            jobs: Vec::new(),
            is_out: vec![true; jobs],
            later: vec![None; jobs],
            bargains: vec![None; jobs],
            trials: 0,
        }
    }

    /// Takes the `count` jobs of those `waiting` that gain most by starting soon, and prices them and the window's `members`.
    pub(super) fn choose(
        &mut self,
        (instance, tariffs, scale): (&Instance, &Tariffs, Price),
        (waiting, count): (impl Iterator<Item = JobId>, usize),
        members: impl Iterator<Item = JobId>,
        horizon: Horizon,
        pace: &mut Pace,
    ) -> Result<(), StopReason> {
        let mut rated = Vec::new();
        for job in waiting.filter(|&job| instance.jobs()[job].release < horizon.end) {
            pace.spend(instance.kinds().len())?;
            let known = self.bargains[job].filter(|bargain| bargain.free >= horizon.end);
            self.bargains[job] = known
                .or_else(|| tariffs.cheapest(instance, (job, horizon.later), &mut self.trials));
            let loss = |later: Bargain| {
                Some(tariffs.outlay(&instance.kind(later.kind), job, horizon.soon)? - later.outlay)
            };
            rated.push((self.bargains[job].and_then(loss).unwrap_or(f64::MIN), job));
        }
        self.trials += rated.len() as u64;
        if rated.len() > count {
            rated.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        }
        self.jobs = rated.iter().take(count).map(|&(_, job)| job).collect();
        self.jobs.sort_unstable();
        for job in members.chain(self.jobs.iter().copied()) {
            pace.spend(instance.kinds().len())?;
            let bargain = tariffs.cheapest(instance, (job, horizon.later), &mut self.trials);
            self.later[job] = bargain
                .map(|bargain| ((bargain.outlay * scale as f64) as Price).min(Instance::MAX_COST));
        }
        Ok(())
    }

    /// What a job of the window does not cost later on. If it could not wait, that is more than any price.
    pub(super) fn saved_by(&self, job: JobId) -> i128 {
        self.later[job].unwrap_or(Instance::MAX_COST).into()
    }

    /// Trades a block of the window for a job of the reserve, or for none, if that adds less than `limit` to the
    /// price of both. It returns how many jobs have a new time.
    #[inline]
    pub(super) fn trade(
        &mut self,
        window: &mut Plan,
        (block, newcomer): (Block, Option<JobId>),
        limit: Price,
    ) -> Option<usize> {
        let Block { machine, jobs } = block;
        let sequence = &window.sequences()[machine];
        let leaving = sequence
            .segment(jobs.clone())
            .jobs()
            .map(|job| self.later[job])
            .sum::<Option<Price>>()?;
        let entering = newcomer.map_or(0, |job| self.saved_by(job) as Price);
        sequence.trade(jobs.clone(), newcomer).rise_below(limit + entering - leaving)?;
        sequence.segment(jobs.clone()).jobs().for_each(|job| self.is_out[job] = true);
        newcomer.into_iter().for_each(|job| self.is_out[job] = false);
        let ending = *sequence.ending();
        Some(window.splice(machine, (jobs, newcomer.as_slice()), ending).1)
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use pwc_instance::Generator;
    use pwc_model::Stop;

    use super::*;

    /// On a thousand kinds of machine, pricing the jobs of one window takes seconds.
    #[test]
    fn once_the_time_is_up_no_job_is_priced_inside_the_window_or_outside() {
        let instance = Generator::new(20, 2, 0.0).generate().unwrap();
        let tariffs = Tariffs::new(&instance, [0, 1000], |_, _| 1.0);
        let horizon = Horizon { soon: 0, end: 100, later: 100 };
        let trials = |limit, members| {
            let (mut reserve, stop) = (Reserve::new(20), Stop::default().within(limit));
            let (prices, pace) = ((&instance, &tariffs, 1), &mut Pace::new(&stop));
            let chosen = reserve.choose(prices, (members..20, 5), 0..members, horizon, pace);
            (chosen, reserve.trials > 0)
        };
        for members in [0, 20] {
            assert_eq!(trials(Duration::MAX, members), (Ok(()), true));
            assert_eq!(trials(Duration::ZERO, members), (Err(StopReason::TimeLimit), false));
        }
    }
}
