//! Column generation (section 4.6, Algorithm 9).

use std::time::{Duration, Instant};

use pwc_highs::HighsError;
use pwc_model::{Cost, Stop, StopReason};
use pwc_pricing::{Column, Duals, ExactPricing, Fixed, HeuristicPricing};

use crate::master::{Master, Prices};

/// The time for the exact pass that gives a bound when a stop comes during heuristic pricing.
const LAST_PASS: Duration = Duration::from_millis(250);
/// While artificial columns stay in use, they get dearer by these factors.
const PENALTIES: [f64; 3] = [16.0, 256.0, 4096.0];

/// An exact pricing algorithm, and perhaps a heuristic that runs until it first fails.
pub struct Pricers<'a> {
    exact: Box<dyn ExactPricing + 'a>,
    heuristic: Option<Box<dyn HeuristicPricing + 'a>>,
}

/// What one run of column generation reached.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Relaxation {
    /// The best Vanderbeck-Wolsey bound: no schedule within the windows costs less.
    pub bound: Fixed,
    /// The LP value after convergence, and otherwise the bound. To report, not to prove with.
    pub value: f64,
    /// Why the run ended.
    pub ending: Ending,
}

/// Why column generation ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// Exact pricing found no more columns.
    Converged,
    /// The caller found the bound high enough.
    Enough,
    /// The [`Stop`] or the memory limit ended it.
    Stopped(StopReason),
}

/// One run of [`Master::generate`].
struct Run<'r, 'm, 'p> {
    master: &'r mut Master<'m>,
    pricers: &'r mut Pricers<'p>,
    stop: &'r Stop,
    bound: Fixed,
    heuristic_phase: bool,
    /// The last duals, as long as exact pricing has not seen them.
    unpriced: Option<Duals>,
    penalties_used: usize,
}

enum Break {
    Stopped(StopReason),
    Failed(HighsError),
}

impl Master<'_> {
    /// Solves the relaxation within the current windows, adding the best column of each pricing
    /// pass. `enough` hears each better bound, rounded up, and says whether to end there.
    pub fn generate(
        &mut self,
        pricers: &mut Pricers,
        stop: &Stop,
        mut enough: impl FnMut(Cost) -> bool,
    ) -> Result<Relaxation, HighsError> {
        let jobs = self.instance.jobs().iter().enumerate();
        let earliest = jobs.map(|(id, job)| Fixed::from(job.cost_at(*self.windows.of(id).start())));
        let mut run = Run {
            bound: earliest.sum(),
            heuristic_phase: pricers.heuristic.is_some(),
            unpriced: None,
            penalties_used: 0,
            master: self,
            pricers,
            stop,
        };
        let ending = match run.iterate(&mut enough) {
            Ok(ending) => ending,
            Err(Break::Stopped(reason)) => {
                run.last_pass();
                Ending::Stopped(reason)
            }
            Err(Break::Failed(error)) => return Err(error),
        };
        let Run { bound, penalties_used, .. } = run;
        if penalties_used > 0 {
            self.set_penalty(1.0)?;
        }
        let instant = self.instance.jobs().iter().filter(|job| job.length == 0);
        let constant = instant.map(|job| job.cost_at(job.release)).sum::<Cost>() as f64;
        let objective = self.objective().filter(|_| ending == Ending::Converged);
        let value = objective.map_or(0.0, |objective| objective + constant).max(bound.to_f64());
        Ok(Relaxation { bound, value, ending })
    }
}

impl Run<'_, '_, '_> {
    fn iterate(&mut self, enough: &mut impl FnMut(Cost) -> bool) -> Result<Ending, Break> {
        let mut told = Cost::MIN;
        loop {
            let began = Instant::now();
            let prices = self.master.solve(self.stop);
            self.master.effort.lp_time += began.elapsed();
            let prices = prices??;

            let began = Instant::now();
            let column = self.price(prices);
            self.master.effort.pricing_time += began.elapsed();
            let column = column?;

            let bound = self.bound.ceil();
            if bound > std::mem::replace(&mut told, bound) && enough(bound) {
                return Ok(Ending::Enough);
            }
            if let Some(column) = column {
                self.master.add(column)??;
                self.master.effort.columns += 1;
                self.master.effort.exact_columns += usize::from(!self.heuristic_phase);
            } else if self.master.uses_artificials() && self.penalties_used < PENALTIES.len() {
                self.master.set_penalty(PENALTIES[self.penalties_used])?;
                self.penalties_used += 1;
            } else {
                return Ok(Ending::Converged);
            }
        }
    }

    /// A column that the master wants: from the heuristic until it fails, then from exact pricing.
    fn price(&mut self, prices: Prices) -> Result<Option<Column>, StopReason> {
        if let (true, Some(heuristic)) = (self.heuristic_phase, &mut self.pricers.heuristic) {
            self.unpriced = Some(prices.duals.clone());
            let column = heuristic.find(&prices.duals, &self.master.windows, self.stop)?;
            if self.master.wants(&column, &prices) {
                return Ok(Some(column));
            }
            self.heuristic_phase = false;
        }
        let column = self.price_exactly(&prices.duals, self.stop)?;
        self.unpriced = None;
        Ok(self.master.wants(&column, &prices).then_some(column))
    }

    fn price_exactly(&mut self, duals: &Duals, stop: &Stop) -> Result<Column, StopReason> {
        let cheapest = self.pricers.exact.price(duals, &self.master.windows, stop)?;
        self.bound = self.bound.max(duals.bound(self.master.instance, &cheapest));
        tracing::trace!(bound = self.bound.to_f64(), "exact pricing");
        Ok(cheapest.column)
    }

    /// Only exact pricing gives a bound, so the last duals get one short pass of it.
    fn last_pass(&mut self) {
        if let Some(duals) = self.unpriced.take() {
            let began = Instant::now();
            // If even this is cut short, the bound so far stands.
            let _ = self.price_exactly(&duals, &Stop::default().within(LAST_PASS));
            self.master.effort.pricing_time += began.elapsed();
        }
    }
}

impl<'a> Pricers<'a> {
    /// Exact pricing alone.
    pub fn new(exact: impl ExactPricing + 'a) -> Self {
        Self { exact: Box::new(exact), heuristic: None }
    }

    /// Runs `heuristic` first. Its columns should belong to the exact algorithm's family.
    #[must_use]
    pub fn with_heuristic(self, heuristic: impl HeuristicPricing + 'a) -> Self {
        Self { heuristic: Some(Box::new(heuristic)), ..self }
    }
}

impl From<StopReason> for Break {
    fn from(reason: StopReason) -> Self {
        Self::Stopped(reason)
    }
}

impl From<HighsError> for Break {
    fn from(error: HighsError) -> Self {
        Self::Failed(error)
    }
}
