//! Duals for the jobs on a soft stream, at a falling temperature. It needs no diagram, so it can start far from the best
//! duals, and a pass grows only with the windows.

mod curvature;
mod point;
mod steps;

use pwc_diagram::{Margin, Mass, Means, SoftStream, Streamed, Worth};
use pwc_model::{Cost, Instance, Schedule, StopReason, Time};

pub use self::point::StreamPoint;
use self::point::{mean_changeover, passing_cost};
use self::steps::Steps;
use crate::Prices;
use crate::prices::targets::{Rounding, Share};
use crate::tuning::*;

/// Duals on their way to the best ones, a round at a time.
pub struct StreamAscent {
    point: StreamPoint,
    steps: Steps,
    /// The points at which the steps have settled, from warm to cold.
    settled: Vec<StreamPoint>,
    /// That of the first prices.
    first_bound: Cost,
    /// The rounds at this temperature.
    rounds: usize,
    /// The exact bound at the last temperature, not rounded, if it was affordable.
    value: Option<f64>,
    /// About what more rounds could add to the best bound. It is infinite until it takes care, and negative once it has failed.
    promise: f64,
    /// The factor on the margin of the exact windows.
    widening: f64,
}

impl StreamAscent {
    /// Starts from prices that may be for other jobs on the same machines, with a feasible schedule. `None` if the worth of
    /// its time does not fit in `memory` bytes.
    pub fn new(
        instance: &Instance,
        prices: &Prices,
        schedule: &Schedule,
        memory: usize,
    ) -> Option<Self> {
        let (jobs, reach) = (0..instance.jobs().len(), instance.mean_length() as Time);
        let end = jobs.clone().map(|job| schedule.run(instance, job).end).max()?;
        let alike = |kind: usize| {
            instance
                .kind(kind)
                .machines()
                .next()
                .map_or(0, |machine| prices.instance.kind_of(machine).place())
        };
        let price =
            |kind, time: Time| prices.working_price(alike(kind), time - reach..time + reach);
        let worth = Worth::new(instance, (end + end / STREAM_OVERHANG, price), memory)?;
        let point = StreamPoint {
            duals: jobs.map(|job| prices.dual(job)).collect(),
            worth,
            temperature: f64::INFINITY,
            is_careful: false,
        };
        let (steps, settled) = (Steps::on(SoftStream::new(instance, &point.worth)), Vec::new());
        Some(Self {
            point,
            steps,
            settled,
            first_bound: prices.bound(),
            rounds: 0,
            value: None,
            promise: f64::INFINITY,
            widening: 1.0,
        })
    }

    /// The points at which each job was about once in the flow, from warm to cold.
    pub fn settled(&self) -> &[StreamPoint] {
        &self.settled
    }

    /// What machine time is worth at the last of those, or else by the first prices.
    pub fn worth(&self) -> &Worth {
        &self.settled.last().unwrap_or(&self.point).worth
    }

    /// Below this temperature, a machine that idles for a job's length has left all likely paths, and a beam misses jobs.
    pub fn coldest_for_beams(&self, instance: &Instance) -> f64 {
        self.worth().highest() * instance.mean_length() / MOST_BITS
    }

    /// The bound of the first prices, which need not be one on this instance.
    pub fn first_bound(&self) -> Cost {
        self.first_bound
    }

    /// Whether more rounds would close next to nothing of this gap, or do not fit.
    pub fn is_over(&self, gap: Cost) -> bool {
        self.promise < LEAST_STREAM_SHARE * gap as f64
    }

    /// Whether its quick rounds are over. The others take several times as long.
    pub fn is_careful(&self) -> bool {
        self.point.is_careful
    }

    /// The work so far, in starts labeled.
    pub fn work(&self) -> u64 {
        self.steps.work
    }

    /// About what the next round will take.
    pub fn round_work(&self, instance: &Instance) -> u64 {
        (2 * STREAM_PASSES as u64).saturating_mul(self.size(self.point.tick(instance)))
    }

    /// About what a pass takes in ticks of this length.
    pub fn size(&self, tick: Time) -> u64 {
        self.steps.stream.work_in(tick)
    }

    /// The memory that it holds between rounds.
    pub fn bytes(&self) -> usize {
        let copies = 1 + self.settled.len() + 2 * SECANTS;
        self.steps.stream.bytes()
            + size_of_val(&self.steps.masses[..])
            + copies * size_of_val(&self.point.duals[..])
    }

    /// Takes one round of steps. If they settle, it returns a bound on all schedules, unless that
    /// would take more than a round and the `spare` work. The best `bound` and `cost` so far tell it when to end.
    pub fn improve(
        &mut self,
        instance: &Instance,
        ([bound, cost], spare): ([Cost; 2], u64),
        means: Means,
    ) -> Result<Option<Cost>, StopReason> {
        if self.point.temperature.is_infinite() {
            let gap =
                (cost - self.first_bound.max(bound)).max(1) as f64 / instance.jobs().len() as f64;
            let changeover = self.point.worth.highest() * mean_changeover(instance);
            self.point.temperature = (STREAM_TEMPERATURE * gap).max(changeover / MOST_BITS);
        }
        let Some(smoothed) = self.point.round(&mut self.steps, instance, means)? else {
            self.end();
            return Ok(None);
        };
        self.rounds += 1;
        if self.steps.misfit() > COOLING_MISFIT || !smoothed.is_finite() {
            let is_lost =
                self.rounds > 1 && !self.settled.is_empty() && self.steps.misfit() > LOST_MISFIT;
            if is_lost || self.rounds >= MOST_STREAM_ROUNDS || !smoothed.is_finite() {
                self.retreat();
            }
            return Ok(None);
        }
        let streamed = self.exact(instance, spare, means)?;
        let value = streamed.as_ref().map(Streamed::value);
        // On the same paths, the smoothed bound would be the lower one. So stand-ins have made the difference, and
        // the exact one says nothing yet of what colder duals would gain.
        if value.is_some_and(|value| value < smoothed) {
            self.widening *= MARGIN_GROWTH;
            if self.rounds < MOST_STREAM_ROUNDS {
                self.keep_point();
                return Ok(streamed.map(|streamed| streamed.bound()));
            }
        }
        // The gains about halve from one temperature to the next, so all later ones add up to the last.
        let hope = value
            .zip(std::mem::replace(&mut self.value, value))
            .map(|(new, old)| new + (new - old).max(0.0));
        let reached = value.map_or(bound as f64, |value| value.max(bound as f64));
        let smoothing = self.point.temperature * instance.jobs().len() as f64;
        self.settle(
            hope.map_or(smoothing, |hope| smoothing.min(hope - reached)),
            cost - reached as Cost,
        );
        Ok(streamed.map(|streamed| streamed.bound()))
    }

    fn exact(
        &mut self,
        instance: &Instance,
        spare: u64,
        means: Means,
    ) -> Result<Option<Streamed>, StopReason> {
        let StreamPoint { duals, worth, temperature, .. } = &self.point;
        let cost = passing_cost(instance) + WINDOW_REGRETS[0] * temperature;
        let margin =
            Margin { cost: self.widening * cost, time: self.widening * mean_changeover(instance) };
        let most_work = spare.saturating_add(self.round_work(instance));
        let streamed = Streamed::new(instance, (duals, worth), (margin, most_work), means)?;
        self.steps.work += streamed.as_ref().map_or(0, |streamed| streamed.work / 2);
        Ok(streamed)
    }

    fn keep_point(&mut self) {
        self.settled.pop_if(|last| last.temperature == self.point.temperature);
        self.settled.push(self.point.clone());
    }

    /// Keeps the point, and goes on colder; or if that would close little of the gap, first with care.
    fn settle(&mut self, promise: f64, gap: Cost) {
        self.rounds = 0;
        self.keep_point();
        self.promise = promise;
        if self.is_over(gap) && self.point.is_careful {
            self.steps.stream.release();
        } else if !self.point.is_careful {
            (self.point.is_careful, self.promise) = (self.is_over(gap), f64::INFINITY);
            if self.point.is_careful {
                return;
            }
        }
        if let [.., warmer, _] = &self.settled[..] {
            let duals = self.point.duals.iter_mut().zip(&warmer.duals);
            duals.for_each(|(dual, old)| *dual += STREAM_MOMENTUM * (*dual - old));
        }
        self.point.temperature *= STREAM_COOLING;
        self.point.is_careful |= self.size(1) < SMALL_STREAM;
    }

    /// The steps do not settle: single precision has only so much range. It goes back to the last point that did.
    fn retreat(&mut self) {
        match self.settled.last().filter(|_| !self.point.is_careful) {
            Some(last) => {
                (self.point, self.rounds) = (StreamPoint { is_careful: true, ..last.clone() }, 0);
                self.steps.forget();
            }
            None => self.end(),
        }
    }

    /// Gives up, and frees the stream.
    fn end(&mut self) {
        self.promise = f64::NEG_INFINITY;
        self.steps.forget();
        self.steps.stream.release();
    }

    /// If the last round has settled: for each job, the start that it suggests, and the places of the kinds that suit it
    /// unless there is only one.
    pub fn targets(&self, instance: &Instance) -> Option<(Vec<Time>, Vec<Vec<usize>>)> {
        let Steps { masses, counts, .. } = Some(&self.steps)
            .filter(|steps| !steps.masses.is_empty() && steps.misfit() <= COOLING_MISFIT)?;
        let mut shares = vec![Vec::new(); counts.len()];
        for Mass { job, kind, times, count } in masses {
            let end = times.start.midpoint(times.end) + instance.kind(*kind).length(*job)?;
            shares[*job].push(Share { kind: *kind, end, share: count / counts[*job] });
        }
        let mut rounding = Rounding::default();
        for (job, shares) in shares.iter_mut().enumerate() {
            if shares.is_empty() {
                let kind = instance.kind_of(instance.quickest_machine(job)).place();
                shares.push(Share { kind, end: self.point.worth.end(), share: 1.0 });
            }
            rounding.add(instance, job, shares);
        }
        Some((rounding.targets.starts, rounding.targets.kinds))
    }
}
