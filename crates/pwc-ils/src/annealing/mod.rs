//! Annealing in a window that rolls along a schedule.
//!
//! In a good schedule many jobs end just on time, so a move that shifts the rest of a machine makes
//! them all late, and a search on the whole schedule freezes. The window holds only the next jobs,
//! and pays a price for when each machine ends; what follows is fitted to it afterwards.

mod haste;
mod moves;
mod reserve;
mod style;
mod supply;
mod tariffs;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pwc_model::{Instance, JobId, Pace, Placement, Stop, StopReason, Time};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use rayon::prelude::*;

use self::haste::Haste;
use self::moves::{Move, Moves};
use self::reserve::{Horizon, Reserve};
pub use self::style::{Outlook, Style};
pub(crate) use self::supply::Entry;
use self::supply::Supply;
pub(crate) use self::tariffs::Tariffs;
use crate::chance::surprise;
use crate::plan::Plan;
use crate::sequence::Sequence;
use crate::terms::{Ending, Price, Terms, steepest_term};
use crate::tuning::*;

/// The time that some jobs have on a machine.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) machine: usize,
    pub(crate) free: Time,
    /// When it is needed again.
    pub(crate) limit: Time,
    /// What a unit of time on a machine of its kind is worth before any of the jobs.
    pub(crate) price: f64,
}

/// One pass over some jobs, which have some time on each of at least one machine.
pub(crate) struct Annealing<'a> {
    instance: &'a Instance,
    spans: &'a [Span],
    tariffs: Option<&'a Tariffs>,
    style: Style,
    /// The first temperature over the last.
    heat: f64,
    /// The jobs in the window, with a sequence for each span.
    window: Plan<'a>,
    supply: Supply<'a>,
    reserve: Reserve,
    terms: Terms,
    /// No slope of an ending is steeper.
    steepest_ending: Price,
    /// For each kind, what a unit of time at the window's end is worth to the jobs that are still to come.
    prices: Vec<f64>,
    mean_weight: f64,
    mean_length: f64,
    /// About the machine time that a move gains or loses.
    stake: f64,
    random: Xoshiro256PlusPlus,
    stop: &'a Stop,
    pace: Pace<'a>,
    haste: Haste,
    work: u64,
}

impl<'a> Annealing<'a> {
    /// The entries are by start. With changeovers, they are all of the schedule.
    pub(crate) fn new(
        instance: &'a Instance,
        (entries, spans, tariffs): (&[Entry], &'a [Span], Option<&'a Tariffs>),
        (style, heat, seed): (Style, f64, u64),
        stop: &'a Stop,
    ) -> Self {
        let mean = |value: &dyn Fn(JobId) -> i64| {
            entries.iter().map(|entry| value(entry.job) as f64).sum::<f64>() / entries.len() as f64
        };
        let mean_length = mean(&|job| instance.jobs()[job].length);
        let weight = match style.outlook {
            Outlook::Guarded { weight, .. } => weight,
            _ => mean(&|job| instance.steepest(job).max(1)),
        };
        // A jump counts as a slope over a mean length.
        let mean_weight = if instance.objective().jumps() { weight / mean_length } else { weight };
        let terms = Terms::with_fines(instance);
        let sequence = |span: &Span| {
            let kind = instance.kind_of(span.machine);
            let mut sequence = Sequence::new(kind, kind.at_first().held_until(span.free), terms);
            sequence.end_with(Ending { track: span.machine, ..Ending::default() });
            sequence
        };
        let mut prices = vec![0.0; instance.kinds().len()];
        spans.iter().for_each(|span| prices[instance.kind_of(span.machine).place()] = span.price);
        let depth = style.depth.min(entries.len().div_ceil(spans.len())).max(1);
        let outlook = if style.outlook == Outlook::Trading && tariffs.is_none() {
            Outlook::Priced
        } else {
            style.outlook
        };
        let trades = outlook == Outlook::Trading;
        Self {
            instance,
            spans,
            // With changeovers, the schedule knows the worth of time better than prices do. Only trades need those.
            tariffs: tariffs.filter(|_| trades || !instance.has_changeovers()),
            style: Style { depth, outlook },
            heat,
            window: Plan::new(instance, spans.iter().map(sequence).collect()),
            supply: Supply::new(instance, entries, outlook.guards()),
            reserve: Reserve::new(instance.jobs().len()),
            terms,
            steepest_ending: steepest_term(instance) / 4,
            prices,
            mean_weight,
            mean_length,
            stake: mean(&|job| instance.longest_changeover(job)).max(if trades {
                TRADE_STAKE * mean_length
            } else {
                0.0
            }),
            random: SeedableRng::seed_from_u64(seed),
            stop,
            pace: Pace::new(stop),
            haste: Haste::new(),
            work: 0,
        }
    }

    /// In jobs priced, roughly.
    pub(crate) fn work(&self) -> u64 {
        self.work + TIMING_JOBS / 2 * self.reserve.trials
    }

    /// Gives each job a start and a machine, with so many `moves` for each; or with fewer, if the time limit would cut those.
    ///
    /// The members of the `team` differ only in their seeds. They cool each window side by side on the caller's pool of threads, and all
    /// go on from the best result. That gains in every window, where the best of whole passes would gain only once.
    pub(crate) fn pass(
        team: &mut [Self],
        moves: usize,
    ) -> Result<Vec<(JobId, Placement)>, StopReason> {
        let (size, cycle) = (team[0].size(), team[0].supply.cycle());
        let (stride, mut placed) = (size.div_ceil(STEPS_PER_WINDOW), Vec::new());
        let open = |own: &mut Self| {
            own.stop.check()?;
            own.fill(size);
            let opened = own.look_ahead(size, cycle)?;
            own.haste.expect(moves as f64 * (own.held() + own.supply.waiting.len()) as f64);
            own.cool(moves.saturating_mul(if own.supply.waiting.is_empty() {
                own.held()
            } else {
                stride
            }))?;
            Ok(opened)
        };
        while !team[0].supply.waiting.is_empty() {
            let opened = match team {
                [only] => open(only)?,
                _ => {
                    let mut opened =
                        team.par_iter_mut().map(open).collect::<Result<Vec<_>, _>>()?;
                    let best =
                        team.iter().min_by_key(|own| own.price()).expect("a team has members");
                    let best = best.window.sequences().to_vec();
                    team.iter_mut().for_each(|own| own.restore(best.clone()));
                    opened.swap_remove(0)
                }
            };
            let gone = team.iter_mut().map(|own| own.move_on(&opened, stride));
            placed.extend(gone.reduce(|first, _| first).unwrap_or_default());
        }
        Ok(placed)
    }

    fn size(&self) -> usize {
        self.style.depth * self.spans.len()
    }

    /// Settles the trades of a window that has `opened` with these jobs, and returns about so many of its first jobs.
    fn move_on(&mut self, opened: &[(JobId, usize)], stride: usize) -> Vec<(JobId, Placement)> {
        if !self.reserve.jobs.is_empty() {
            self.supply.waiting.retain(|entry| self.reserve.is_out[entry.job]);
            let gone = opened.iter().filter(|&&(job, _)| self.reserve.is_out[job]);
            gone.for_each(|&(job, machine)| self.supply.put_back(job, machine));
        }
        // Trades change the count, and the window must move on even if it has given many jobs away.
        let surplus = (self.held() + stride).saturating_sub(self.size()).max(stride.div_ceil(2));
        self.dismiss(if self.supply.waiting.is_empty() { usize::MAX } else { surplus })
    }

    fn held(&self) -> usize {
        self.window.sequences().iter().map(Sequence::len).sum()
    }

    /// Takes in the next jobs, until the window has `size`.
    fn fill(&mut self, size: usize) {
        let count = self.supply.waiting.len().min(size - self.held());
        self.supply
            .waiting
            .iter()
            .take(count)
            .for_each(|entry| self.prices[entry.kind] = entry.price);
        for (lane, jobs) in self.supply.take(&self.window, count, size).into_iter().enumerate() {
            let sequence = &self.window.sequences()[lane];
            let (end, ending) = (sequence.len(), *sequence.ending());
            self.window.splice(lane, (end..end, &jobs), ending);
            jobs.into_iter().for_each(|job| self.reserve.is_out[job] = false);
        }
    }

    /// Sets the prices, the reserve and the endings by the jobs to come. It returns the window's jobs with their machines.
    fn look_ahead(&mut self, size: usize, cycle: Time) -> Result<Vec<(JobId, usize)>, StopReason> {
        let Self { instance, spans, terms, .. } = *self;
        let (sequences, waiting) = (self.window.sequences(), &self.supply.waiting);
        let held = sequences
            .iter()
            .zip(spans)
            .flat_map(|(sequence, span)| sequence.jobs().map(|job| (job, span.machine)));
        let held = Vec::from_iter(held);
        self.reserve.jobs.clear();
        if let Some(tariffs) = self.tariffs {
            let ends = sequences
                .iter()
                .filter(|sequence| !sequence.kind().is_siding())
                .map(|sequence| sequence.end().time as f64);
            let end = (ends.clone().sum::<f64>() / ends.count() as f64) as Time;
            self.prices
                .iter_mut()
                .enumerate()
                .for_each(|(kind, price)| *price = tariffs.price(kind, end));
            if self.style.outlook == Outlook::Trading && !waiting.is_empty() {
                let horizon = Horizon {
                    soon: end - 2 * self.mean_length as Time,
                    end,
                    later: end + cycle / 2,
                };
                let outside = (waiting.iter().map(|entry| entry.job), size);
                self.reserve.choose(
                    (instance, tariffs, terms.scale),
                    outside,
                    held.iter().map(|&(job, _)| job),
                    horizon,
                    &mut self.pace,
                )?;
            }
        }
        let nexts = self.supply.next_on_tracks(size);
        let limits = if waiting.is_empty() {
            self.last_limits()
        } else {
            nexts.iter().map(|next| next.1).collect()
        };
        // Before this time, the next jobs cannot use a machine.
        let ready = waiting.iter().take(spans.len()).map(|next| next.ready).min().unwrap_or(0);
        self.window.reprice(terms, |sequence| {
            let (track, price) = (sequence.ending().track, self.prices[sequence.kind().place()]);
            let price =
                if self.style.outlook.guards() { TIME_WORTH * self.mean_weight } else { price };
            let slope = ((price * terms.scale as f64) as Price).clamp(0, self.steepest_ending);
            Ending { track, family: nexts[track].0, hinges: [(ready, slope), (limits[track], 0)] }
        });
        Ok(held)
    }

    /// For each track, when its machine is needed again after the last window. Of each kind, the sequence that ends first
    /// gets the earliest limit.
    fn last_limits(&self) -> Vec<Time> {
        let (mut limits, kind) = (vec![Time::MAX; self.instance.machines()], |machine: usize| {
            self.instance.kind_of(machine).place()
        });
        let mut given =
            Vec::from_iter(self.spans.iter().map(|span| (kind(span.machine), span.limit)));
        let mut sequences = Vec::from_iter(self.window.sequences());
        given.sort_unstable();
        sequences.sort_by_key(|sequence| (sequence.kind().place(), sequence.end().time));
        for (sequence, (_, limit)) in sequences.into_iter().zip(given) {
            limits[sequence.ending().track] = limit;
        }
        limits
    }

    /// Whether no move can pay, as where all jobs are on time.
    fn is_perfect(&self) -> bool {
        let is_in_sight = |sight: usize| {
            self.supply
                .waiting
                .iter()
                .take(sight.saturating_mul(self.held()))
                .any(|next| next.is_late)
        };
        let wants_time =
            !matches!(self.style.outlook, Outlook::Guarded { sight, .. } if !is_in_sight(sight));
        self.window.sequences().iter().all(|sequence| {
            let least: Price = sequence.jobs().map(|job| self.instance.least_cost(job)).sum();
            let work: Time = sequence.jobs().map(|job| self.instance.jobs()[job].length).sum();
            let (first, last) = (sequence.prefix(0), sequence.prefix(sequence.len()));
            let [(_, slope), (limit, _)] = sequence.ending().hinges;
            last.price - first.price <= self.terms.scale * least
                && last.free.time <= limit
                && (slope == 0 || !wants_time || last.free.time - first.free.time == work)
        })
    }

    /// Tries `count` moves at a falling temperature, and keeps what comes of them unless that is dearer.
    fn cool(&mut self, count: usize) -> Result<(), StopReason> {
        if self.is_perfect() {
            return Ok(());
        }
        // A low price says little.
        let worths =
            Vec::from_iter(self.prices.iter().map(|price| price.max(0.0) + self.mean_weight));
        let moves = Moves::new(
            self.instance,
            (&self.window, &self.reserve.jobs),
            &worths,
            self.mean_length as Time,
            &mut self.pace,
        )?;
        let (weight, sequences) =
            (self.mean_weight * self.terms.scale as f64, self.window.sequences());
        let delay = |sequence: &Sequence| {
            sequence.ending().hinges[0].1 as f64 + sequence.slope() as f64 / 2.0
        };
        let delay = sequences.iter().map(delay).sum::<f64>() / sequences.len() as f64;
        let coldest = COLDEST * self.style.depth as f64 * weight * self.mean_length
            + STAKE_WARMTH * self.stake * (delay + LEAST_DELAY_WEIGHTS * weight);
        let coldest = coldest * if self.style.outlook.guards() { GUARDED_CHILL } else { 1.0 };
        self.fine_overruns(1.0);
        let (first, first_price, held) =
            (self.window.sequences().to_vec(), self.price(), self.held());
        for stage in 0..TEMPERATURES {
            let left = 1.0 - stage as f64 / (TEMPERATURES - 1) as f64;
            let warmth = self.heat.powf(left);
            self.fine_overruns(warmth);
            let count = self.haste.grant(count / TEMPERATURES, self.stop);
            self.hold(&moves, if left > 0.0 { warmth * coldest } else { 0.0 }, count)?;
        }
        // Under poor prices, a window could give all its jobs away and never move on.
        if self.price() > first_price || STEPS_PER_WINDOW * self.held() < held {
            self.restore(first);
        }
        Ok(())
    }

    fn restore(&mut self, sequences: Vec<Sequence<'a>>) {
        let jobs =
            |window: &Plan| Vec::from_iter(window.sequences().iter().flat_map(Sequence::jobs));
        jobs(&self.window).into_iter().for_each(|job| self.reserve.is_out[job] = true);
        self.window.restore(sequences);
        jobs(&self.window).into_iter().for_each(|job| self.reserve.is_out[job] = false);
    }

    /// Of the window, less what its jobs would cost later on.
    fn price(&self) -> i128 {
        let price = |sequence: &Sequence| {
            i128::from(sequence.price())
                - sequence.jobs().map(|job| self.reserve.saved_by(job)).sum::<i128>()
        };
        self.window.sequences().iter().map(price).sum()
    }

    /// Sets what time past a machine's limit costs, at this multiple of the last temperature.
    fn fine_overruns(&mut self, warmth: f64) {
        if self.window.sequences().iter().any(|sequence| sequence.ending().hinges[1].0 < Time::MAX)
        {
            let slope = FINE * self.mean_weight * self.terms.scale as f64 / (warmth * warmth);
            self.window.reprice(self.terms, |sequence| {
                let Ending { hinges: [ready, (limit, _)], .. } = *sequence.ending();
                Ending {
                    hinges: [ready, (limit, (slope as Price).min(self.steepest_ending))],
                    ..*sequence.ending()
                }
            });
        }
    }

    /// Tries so many moves at one temperature, which may be zero.
    fn hold(&mut self, moves: &Moves, temperature: f64, count: usize) -> Result<(), StopReason> {
        let may_wait = self.instance.objective().rewards_waiting();
        let each = MOVE_JOBS + if may_wait { TIMING_JOBS * self.style.depth as u64 } else { 0 };
        for _ in 0..count {
            self.work += each;
            self.pace.spend(each as usize)?;
            let Some(drawn) = moves.draw(&self.window, &self.reserve.is_out, &mut self.random)
            else {
                continue;
            };
            let limit = ((temperature * surprise(self.random.next_u32())) as Price)
                .min(Instance::MAX_COST)
                + 1;
            let moved = match drawn {
                Move::Exchange(exchange)
                    if self.window.change_below(&exchange, limit).is_some() =>
                {
                    self.window.apply(&exchange).1
                }
                Move::Trade(block, newcomer) => {
                    self.reserve.trade(&mut self.window, (block, newcomer), limit).unwrap_or(0)
                }
                Move::Exchange(_) => continue,
            };
            self.work += moved as u64;
            self.pace.spend(moved)?;
        }
        Ok(())
    }

    /// Moves up to `count` of the jobs that start first out of the window.
    fn dismiss(&mut self, count: usize) -> Vec<(JobId, Placement)> {
        let sequences = self.window.sequences();
        let start = |lane: usize, at: usize| {
            (at < sequences[lane].len()).then(|| Reverse((sequences[lane].start(at), lane)))
        };
        let mut firsts =
            BinaryHeap::from_iter((0..sequences.len()).filter_map(|lane| start(lane, 0)));
        let (mut counts, mut placed) = (vec![0; sequences.len()], Vec::new());
        for _ in 0..count {
            let Some(Reverse((time, lane))) = firsts.pop() else { break };
            let placement = Placement::new(self.spans[lane].machine, time);
            placed.push((sequences[lane].job(counts[lane]), placement));
            counts[lane] += 1;
            firsts.extend(start(lane, counts[lane]));
        }
        counts.into_iter().enumerate().for_each(|(lane, count)| self.window.forget(lane, count));
        placed
    }
}
