//! The search: prices, drafts, annealing, the frontier and the relaxation take turns, with ever more work.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use pwc_model::{Cost, Incumbent, Schedule, Stop, StopReason};
use pwc_search::{Method, Part, Settings, SolveError};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::annealing::Annealing;
use crate::dispatch::{Manner, dispatch};
use crate::frontier::{Frontier, MOST_JOBS};
use crate::line::{Line, Rating};
use crate::population::{cool, plans_for};
use crate::prices::Ascent;
use crate::relaxation::Relaxation;
use crate::shop::Shop;
use crate::tuning::*;

fn uses(settings: &Settings, part: Part) -> bool {
    !settings.without.contains(&part)
        && (settings.method == Method::Auto || part == Part::LocalSearch)
}

fn first_work(shop: &Shop) -> u64 {
    FIRST_WORK_PER_JOB * shop.jobs() as u64
}

/// The greatest width that fits the memory, if the list is small enough for the frontier.
fn widest(shop: &Shop, settings: &Settings) -> Option<usize> {
    let is_small = shop.jobs() <= MOST_JOBS && shop.lanes + shop.slots <= 8 * MOST_JOBS;
    (is_small && uses(settings, Part::Frontier))
        .then(|| (settings.memory_limit as usize / Frontier::bytes_per_state(shop)).max(1))
}

/// A schedule within the hard limits, from a `line` that misses some.
pub(crate) fn within_limits(
    shop: &Shop,
    mut line: Line,
    settings: &Settings,
    stop: &Stop,
) -> Result<Schedule, SolveError> {
    let refusal = |line: &Line, is_proved| {
        let times = line.times(shop);
        let late = (0..shop.jobs())
            .filter(|&job| times[job].is_forbidden || shop.overrun(job, times[job].run()) > 0);
        SolveError::no_schedule(is_proved, late.collect())
    };
    let mut relaxation = Relaxation::new(shop).filter(|_| uses(settings, Part::OneStage));
    let (mut work, mut width) = (first_work(shop), FIRST_WIDTH);
    while stop.check().is_ok() && settings.method != Method::Wspt {
        let began = Instant::now();
        let annealing = Annealing {
            shop,
            ties: None,
            heat: REPAIR_TEMPERATURES,
            work,
            stop,
            seed: settings.seed ^ work,
        };
        line = annealing.run(&line, |best| best.is_none_or(|line| line.rating(shop).0 > 0));
        if line.rating(shop).0 == 0 {
            return Ok(line.schedule(shop));
        }
        match widest(shop, settings)
            .map(|most| Frontier::new(shop, None).pass(Cost::MAX, width.min(most), stop))
        {
            Some(Ok(pass)) if pass.schedule.is_some() || pass.bound == Cost::MAX => {
                return pass.schedule.ok_or_else(|| refusal(&line, true));
            }
            _ => {}
        }
        match relaxation
            .as_mut()
            .map(|it| it.solve(settings, began.elapsed().max(LEAST_RELAXATION_TIME), stop))
        {
            Some(Err(SolveError::NoSchedule { is_proved: true, .. })) => {
                return Err(refusal(&line, true));
            }
            // It has a schedule, and so can prove nothing.
            Some(Ok(outcome)) => {
                let drafted = Line::of(shop, &outcome.schedule);
                line = if drafted.rating(shop) < line.rating(shop) { drafted } else { line };
                relaxation = None;
            }
            _ => {}
        }
        (work, width) = (work.saturating_mul(GROWTH), width.saturating_mul(GROWTH as usize));
    }
    Some(line.schedule(shop))
        .filter(|_| line.rating(shop).0 == 0)
        .ok_or_else(|| refusal(&line, false))
}

pub(crate) struct Rounds<'a, 'b> {
    shop: &'a Shop<'a>,
    settings: &'a Settings,
    stop: &'a Stop,
    best: &'a mut Incumbent<'b>,
    ascent: Option<Ascent<'a>>,
    relaxation: Option<Relaxation>,
    random: Xoshiro256PlusPlus,
    width: usize,
    /// The best plans that the prices have drafted since the last annealing.
    drafts: Vec<(Rating, Line)>,
    /// Whether the relaxation's last bound was the best, and whether its schedule kept the links.
    relaxation_leads: [bool; 2],
    /// The work that a second holds, as last measured.
    pace: f64,
}

impl<'a, 'b> Rounds<'a, 'b> {
    pub(crate) fn new(
        shop: &'a Shop<'a>,
        settings: &'a Settings,
        stop: &'a Stop,
        best: &'a mut Incumbent<'b>,
    ) -> Self {
        let horizon = (0..shop.jobs())
            .map(|job| best.schedule().run(shop.instance, job).end)
            .max()
            .unwrap_or(0);
        let ascent =
            uses(settings, Part::PriceAscent).then(|| Ascent::new(shop, horizon)).flatten();
        let relaxation = uses(settings, Part::OneStage).then(|| Relaxation::new(shop)).flatten();
        let random = Xoshiro256PlusPlus::seed_from_u64(settings.seed);
        Self {
            shop,
            settings,
            stop,
            best,
            ascent,
            relaxation,
            random,
            width: FIRST_WIDTH,
            drafts: Vec::new(),
            relaxation_leads: [true, false],
            pace: FIRST_PACE,
        }
    }

    /// It ends only with a reason.
    pub(crate) fn run(&mut self) -> Result<(), StopReason> {
        let (began, mut work) = (Instant::now(), first_work(self.shop));
        while self
            .stop
            .remaining()
            .is_none_or(|left| began.elapsed().as_secs_f64() < OPENING_SHARE * left.as_secs_f64())
        {
            let round = Instant::now();
            self.price(work)?;
            self.anneal(work)?;
            self.prove(work.saturating_mul(self.proof_share()), self.stop)?;
            self.relax((round.elapsed() / 3).max(LEAST_RELAXATION_TIME))?;
            work = work.saturating_mul(GROWTH);
        }
        // The rest is shared out once, so that annealing cools slowly and ends with the time.
        let time = |share: f64| self.stop.remaining().unwrap_or_default().mul_f64(share);
        self.relax(time(
            RELAXATION_SHARES[self.relaxation_leads.iter().filter(|&&leads| leads).count()],
        ))?;
        self.price(self.work_in(PRICE_SHARE))?;
        if self.proof_share() > 1 {
            self.anneal(self.work_in(0.1))?;
            self.prove(u64::MAX, &self.stop.within(time(0.7)))?;
        }
        while self.stop.check().is_ok() && uses(self.settings, Part::LocalSearch) {
            self.anneal(self.work_in(1.2).max(first_work(self.shop)))?;
        }
        self.check().and(Err(StopReason::Finished))
    }

    fn check(&self) -> Result<(), StopReason> {
        self.best.check().and(self.stop.check())
    }

    /// The work that this share of the time that is left holds.
    fn work_in(&self, share: f64) -> u64 {
        self.stop
            .remaining()
            .map_or(u64::MAX, |left| (left.as_secs_f64() * share * self.pace) as u64)
    }

    /// The frontier's work for each unit of annealing.
    fn proof_share(&self) -> u64 {
        if self.shop.jobs() <= PROVABLE_JOBS { 3 } else { 0 }
    }

    fn offer(&mut self, line: &Line) {
        let (overrun, cost) = line.rating(self.shop);
        if overrun == 0 && cost < self.best.cost() {
            self.best.offer(line.schedule(self.shop));
        }
    }

    /// The prices' mean starts are drafts of plans.
    fn price(&mut self, work: u64) -> Result<(), StopReason> {
        let Some(mut ascent) = self.ascent.take() else { return Ok(()) };
        ascent.climb(work, self.stop, |starts| {
            let between = |[low, high]: [f64; 2]| low * (high / low).powf(self.random.random());
            let [patience, thrift, reach] = DRAFT_MANNERS.map(between);
            let line = dispatch(
                self.shop,
                starts,
                Manner { patience, thrift, reach },
                |_| None,
                self.stop,
            );
            self.offer(&line);
            let rating = line.rating(self.shop);
            if let Err(place) = self.drafts.binary_search_by_key(&rating, |draft| draft.0) {
                self.drafts.insert(place, (rating, line));
                self.drafts.truncate(MOST_PLANS as usize);
            }
        });
        self.best.raise_bound(ascent.bound);
        self.ascent = Some(ascent);
        self.check()
    }

    fn anneal(&mut self, work: u64) -> Result<(), StopReason> {
        if !uses(self.settings, Part::LocalSearch) {
            return Ok(());
        }
        let (shop, stop, began) = (self.shop, self.stop, Instant::now());
        let drafts = self.drafts.drain(..).map(|(_, line)| line);
        let (mut starts, incumbent) =
            (Vec::from_iter(drafts), Line::of(shop, self.best.schedule()));
        // Among many plans, one that is annealed already would soon crowd out the others.
        starts.insert(if plans_for(shop, work) > 2 { starts.len() } else { 0 }, incumbent);
        let best = Mutex::new(&mut *self.best);
        let report = |line: Option<&Line>| {
            let schedule =
                line.filter(|line| line.rating(shop).0 == 0).map(|line| line.schedule(shop));
            let mut best = best.lock().expect("no other thread has failed");
            schedule.into_iter().for_each(|schedule| _ = best.offer(schedule));
            best.check().is_ok()
        };
        cool(shop, &starts, (work, self.settings.threads.get()), stop, &mut self.random, report);
        tracing::debug!(work, cost = self.best.cost(), "annealed");
        self.pace = work as f64 / began.elapsed().as_secs_f64().max(1e-6);
        self.check()
    }

    /// Passes of ever greater width.
    fn prove(&mut self, work: u64, stop: &Stop) -> Result<(), StopReason> {
        let Some(most) = widest(self.shop, self.settings).filter(|_| work > 0) else {
            return Ok(());
        };
        let mut frontier = Frontier::new(self.shop, self.ascent.as_mut().map(Ascent::labels));
        while frontier.work < work / GROWTH
            && self.width < most.saturating_mul(GROWTH as usize)
            && self.best.check().is_ok()
        {
            let Ok(pass) = frontier.pass(self.best.cost(), self.width.min(most), stop) else {
                break;
            };
            tracing::debug!(self.width, pass.bound, frontier.work, "passed");
            pass.schedule.into_iter().for_each(|schedule| _ = self.best.offer(schedule));
            self.best.raise_bound(pass.bound);
            self.width *= GROWTH as usize;
        }
        self.check()
    }

    fn relax(&mut self, time: Duration) -> Result<(), StopReason> {
        let Some(relaxation) =
            self.relaxation.as_mut().filter(|_| self.relaxation_leads != [false; 2])
        else {
            return Ok(());
        };
        let outcome = match relaxation.solve(self.settings, time, self.stop) {
            Ok(outcome) => outcome,
            Err(_) => return self.check(),
        };
        let keeps_links = outcome.schedule.check(self.shop.instance).is_ok();
        let line = Line::of(self.shop, &outcome.schedule);
        let fits = keeps_links || line.rating(self.shop) <= (0, outcome.cost);
        tracing::debug!(outcome.cost, outcome.lower_bound, fits, "relaxed");
        self.relaxation_leads =
            [outcome.cost > self.best.bound() && outcome.lower_bound >= self.best.bound(), fits]
                .map(|leads| leads && !outcome.is_optimal());
        self.best.raise_bound(outcome.lower_bound);
        if keeps_links {
            self.best.offer(outcome.schedule);
        }
        self.offer(&line);
        self.check()
    }
}
