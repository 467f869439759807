//! The exact search for small lists. It builds all partial schedules in the order of their starts, one job more in each layer,
//! and drops those that cannot beat the incumbent or that another dominates.

use pwc_model::{Cost, Job, JobId, Placement, Schedule, Stop, StopReason, Time};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::floor::{Floor, Seat, Timed};
use crate::prices::Labels;
use crate::shop::{Shop, Stock};
use crate::windows::least_cost;

/// A set of jobs.
type Jobs = u128;
pub(crate) const MOST_JOBS: usize = Jobs::BITS as usize;

pub(crate) struct Frontier<'a> {
    shop: &'a Shop<'a>,
    labels: Option<Labels<'a>>,
    /// What each job waits for.
    awaited: Vec<Jobs>,
    /// The jobs that may use each lane, and each tool.
    lane_users: Vec<Jobs>,
    tool_users: Vec<Jobs>,
    /// No changeover begins longer before its job starts.
    lead: Time,
    pub(crate) work: u64,
}

/// What a pass has shown.
pub(crate) struct Pass {
    /// The best schedule, if it has found one below the cost that it was given.
    pub(crate) schedule: Option<Schedule>,
    /// No other costs less. It is at most that cost.
    pub(crate) bound: Cost,
}

#[derive(Clone)]
struct State {
    placed: Jobs,
    /// No further job starts before this.
    now: Time,
    cost: Option<Cost>,
    bound: Cost,
    floor: Floor,
    /// When each job's placed predecessors let it start.
    ready: Vec<Time>,
    /// The place of the state before in its layer, and the job that was added to that.
    trail: (usize, JobId, Placement),
}

/// The jobs that are placed, and what the machines are set up for.
type Key = (Jobs, SmallVec<[u32; 12]>);

/// States of one key are compared by their times and their cost, where less is better in each.
#[derive(Default)]
struct Layer {
    states: Vec<Option<State>>,
    rivals: FxHashMap<Key, Vec<(usize, Vec<Time>)>>,
    alive: usize,
}

impl<'a> Frontier<'a> {
    pub(crate) fn new(shop: &'a Shop<'a>, labels: Option<Labels<'a>>) -> Self {
        let (mut lane_users, mut tool_users) = (vec![0; shop.lanes], vec![0; shop.tools.len()]);
        for job in 0..shop.jobs() {
            shop.choices(job)
                .iter()
                .flat_map(|&it| shop.stations[it as usize].lanes.clone())
                .for_each(|lane| lane_users[lane as usize] |= 1 << job);
            shop.web.holds(job).iter().for_each(|hold| tool_users[hold.tool] |= 1 << job);
        }
        let awaited = (0..shop.jobs())
            .map(|job| shop.web.waits(job).iter().map(|wait| 1 << wait.after).sum())
            .collect();
        let longest = (0..shop.jobs())
            .map(|job| shop.instance.longest_changeover(job).max(shop.web.longest_mount(job)))
            .max();
        let may_pause = shop.has_setups && shop.instance.kinds().any(|kind| kind.has_breaks());
        let lead = if may_pause { shop.instance.latest_end() } else { longest.unwrap_or(0) };
        Self { shop, labels, awaited, lane_users, tool_users, lead, work: 0 }
    }

    /// About the memory of one state of the width.
    pub(crate) fn bytes_per_state(shop: &Shop) -> usize {
        4 * (400 + 16 * shop.jobs() + 32 * (shop.lanes + shop.slots)) + 32 * shop.jobs()
    }

    /// Looks for a schedule that costs less than `cost`, with at most `width` states in a layer.
    pub(crate) fn pass(
        &mut self,
        mut cost: Cost,
        width: usize,
        stop: &Stop,
    ) -> Result<Pass, StopReason> {
        let (shop, mut trails) = (self.shop, Vec::new());
        let ready = shop.windows.first.iter().map(|run| run.start).collect();
        let root = State {
            placed: 0,
            now: 0,
            cost: None,
            bound: Cost::MIN,
            floor: Floor::new(shop),
            ready,
            trail: Default::default(),
        };
        let (mut states, mut child, mut bound, mut steps) =
            (vec![root.clone()], root, cost, Vec::new());
        for _ in 0..shop.jobs() {
            let (mut layer, mut bar) = (Layer::default(), cost);
            for (place, state) in states.iter().enumerate() {
                stop.check()?;
                if !self.list_steps(state, width, &mut steps) {
                    bound = bound.min(state.bound);
                }
                for &(job, timed) in &steps {
                    self.advance(state, (job, &timed), &mut child);
                    child.trail = (place, job, timed.placement(shop));
                    if child.bound >= bar {
                        bound = bound.min(child.bound);
                        continue;
                    }
                    self.work += layer.add(&child, self.marks(&child));
                    if layer.alive >= 2 * width {
                        bar = layer.narrow(width);
                        bound = bound.min(bar);
                    }
                }
            }
            if layer.alive > width {
                bound = bound.min(layer.narrow(width));
            }
            states = layer.states.into_iter().flatten().collect();
            states.sort_by_key(|state| state.bound);
            trails.push(Vec::from_iter(states.iter().map(|state| state.trail)));
        }
        let schedule = states.first().map(|best| {
            cost = best.bound;
            let (mut placements, mut place) = (vec![Placement::default(); shop.jobs()], 0);
            for trail in trails.iter().rev() {
                let (before, job, at) = trail[place];
                (placements[job], place) = (at, before);
            }
            Schedule::new(placements)
        });
        Ok(Pass { schedule, bound: bound.min(cost) })
    }

    /// The ways to add a job. It says whether they are all, which they may not be where it pays to wait.
    fn list_steps(&mut self, state: &State, width: usize, steps: &mut Vec<(JobId, Timed)>) -> bool {
        let (shop, floor, mut is_whole) = (self.shop, &state.floor, true);
        steps.clear();
        for job in (0..shop.jobs())
            .filter(|&job| state.placed >> job & 1 == 0 && self.awaited[job] & !state.placed == 0)
        {
            let (ready, wanted) = (
                (state.ready[job].max(state.now), 0),
                shop.instance.penalty(job).worth_waiting_until(),
            );
            // A job that waits for a busy unit leaves a free one to a later job whose changeover begins earlier.
            let pools = shop.web.holds(job).iter().filter_map(|hold| {
                if let Stock::Pool(pool) = shop.tools[hold.tool] { Some(pool) } else { None }
            });
            let units = pools
                .chain(shop.setters)
                .filter(|_| shop.has_setups)
                .flat_map(|pool| &floor.slots[pool.first..][..pool.count]);
            for seat in
                shop.choices(job).iter().filter_map(|&station| Seat::new(shop, job, station))
            {
                let first = floor.fit(shop, (job, &seat), ready, 0);
                let later = units
                    .clone()
                    .filter(|unit| unit.from > first.begin && seat.length > 0)
                    .map(|unit| floor.fit(shop, (job, &seat), ready, unit.from));
                let later_start = |timed: &Timed| {
                    (timed.end < wanted)
                        .then(|| floor.fit(shop, (job, &seat), (timed.start + 1, 0), 0))
                };
                let mut runs = std::iter::successors(Some(first), later_start)
                    .take_while(|timed| shop.overrun(job, timed.run()) == 0);
                let all = runs.by_ref().take(width.max(64)).chain(later);
                steps.extend(
                    all.filter(|timed| !timed.is_forbidden && shop.overrun(job, timed.run()) == 0)
                        .map(|timed| (job, timed)),
                );
                is_whole &= runs.next().is_none();
            }
        }
        // Nothing is lost if a job that could be done before the next start is done then.
        if !shop.has_setups && !shop.instance.objective().rewards_waiting() {
            let done =
                steps.iter().map(|(_, timed)| timed.end.max(timed.start + 1)).min().unwrap_or(0);
            steps.retain(|(_, timed)| timed.start < done);
        }
        self.work += (steps.len() * (shop.jobs() + shop.lanes)) as u64;
        is_whole
    }

    fn advance(&self, state: &State, (job, timed): (JobId, &Timed), child: &mut State) {
        let shop = self.shop;
        child.floor.clone_from(&state.floor);
        child.floor.take(shop, job, timed, false);
        child.ready.copy_from_slice(&state.ready);
        for wait in shop.web.followers(job) {
            child.ready[wait.job] = child.ready[wait.job].max(timed.lagged(shop, job, wait.lag));
        }
        (child.placed, child.now, child.cost) =
            (state.placed | 1 << job, timed.start, shop.with_cost(state.cost, job, timed.run()));
        child.bound = self.bound(child).max(state.bound);
    }

    /// No job starts earlier, as far as its machines and tools go.
    fn first_start(&self, job: JobId, floor: &Floor) -> Time {
        let shop = self.shop;
        if shop.instance.jobs()[job].length == 0 {
            return 0;
        }
        let lanes = shop
            .choices(job)
            .iter()
            .flat_map(|&station| shop.stations[station as usize].lanes.clone());
        let free = lanes.map(|lane| floor.lanes[lane as usize].free).min().unwrap_or(0);
        let first_unit = |pool: crate::shop::Pool| {
            floor.slots[pool.first..][..pool.count].iter().map(|unit| unit.from).min().unwrap_or(0)
        };
        let of_tool = |hold: &pwc_model::Hold| match shop.tools[hold.tool] {
            Stock::Plenty => 0,
            Stock::Pool(pool) => first_unit(pool),
            Stock::Lane(lane) => {
                let (tool, links) = (&shop.web.links().tools[hold.tool], shop.web.links());
                let is_on_the_shelf = floor.lanes[lane].last == shop.nobody()
                    && tool.machine.is_none()
                    && links.mounted.is_empty();
                if is_on_the_shelf && tool.mount > 0 {
                    shop.setters.map_or(0, first_unit) + tool.mount
                } else {
                    floor.lanes[lane].free
                }
            }
        };
        shop.web.holds(job).iter().map(of_tool).fold(free, Time::max)
    }

    /// No schedule that begins so costs less. It is the greatest cost if none keeps the limits.
    fn bound(&self, state: &State) -> Cost {
        let (shop, instance, is_placed) =
            (self.shop, self.shop.instance, |job: JobId| state.placed >> job & 1 == 1);
        let (mut ends, mut left, mut cost) =
            ([0; MOST_JOBS], SmallVec::<[(JobId, Time); MOST_JOBS]>::new(), state.cost);
        for &job in shop.web.order().iter().filter(|&&job| !is_placed(job)) {
            let awaited = shop.web.waits(job).iter().map(|wait| {
                if is_placed(wait.after) { 0 } else { ends[wait.after] + shop.web.least_lag(wait) }
            });
            let start = awaited.fold(
                state.now.max(state.ready[job]).max(self.first_start(job, &state.floor)),
                Time::max,
            );
            let Job { length, due, .. } = instance.jobs()[job];
            ends[job] = start + length;
            if instance.has_hard_limits()
                && shop.overrun(job, pwc_model::Run::new(start, ends[job])) > 0
            {
                return Cost::MAX;
            }
            if due != Job::NEVER_DUE {
                let own = least_cost(instance, job, ends[job]);
                cost = if instance.objective().is_sum() {
                    Some(cost.unwrap_or(0) + own)
                } else {
                    cost.max(Some(own))
                };
            }
            left.push((job, start));
        }
        match &self.labels {
            Some(labels) => cost.unwrap_or(0).max(
                state.cost.unwrap_or(0)
                    + labels.bound(shop, (&state.floor, state.now), &left, is_placed),
            ),
            None if instance.objective().is_sum() => cost.unwrap_or(0),
            None => cost.max(self.lateness_by_load(&left)).unwrap_or(0),
        }
    }

    /// The jobs that have only one station share its lanes.
    fn lateness_by_load(&self, left: &[(JobId, Time)]) -> Option<Cost> {
        let (shop, mut loads) = (
            self.shop,
            SmallVec::<[_; 32]>::from_elem((Time::MAX, 0, Time::MIN), self.shop.stations.len()),
        );
        for &(job, start) in left.iter().filter(|(job, _)| {
            shop.choices(*job).len() == 1 && shop.windows.due[*job] != Job::NEVER_DUE
        }) {
            let (first, work, due) = &mut loads[shop.choices(job)[0] as usize];
            (*first, *work, *due) = (
                start.min(*first),
                *work + shop.instance.jobs()[job].length,
                shop.windows.due[job].max(*due),
            );
        }
        let loaded = loads.iter().zip(&shop.stations).filter(|(load, _)| load.1 > 0);
        loaded
            .map(|(&(first, work, due), station)| {
                first + (work - 1) / station.lanes.len() as Time + 1 - due
            })
            .max()
    }

    /// What a state is compared by. It leaves out all that no further job can feel.
    fn marks(&self, state: &State) -> (Key, SmallVec<[Time; 64]>) {
        let (shop, floor, left) = (self.shop, &state.floor, !state.placed);
        let felt = |free: Time, users: Jobs| {
            if users & left == 0 { 0 } else { free.max(state.now - self.lead) }
        };
        let (mut setups, mut marks) =
            (SmallVec::new(), SmallVec::from_slice(&[state.cost.unwrap_or(Cost::MIN), state.now]));
        let mountable = shop.tools.iter().enumerate().filter_map(|(tool, stock)| match *stock {
            Stock::Lane(lane)
                if shop.web.links().tools[tool].mount > 0 && self.tool_users[tool] & left != 0 =>
            {
                Some((tool, lane))
            }
            _ => None,
        });
        let mut lanes = SmallVec::<[_; 16]>::new();
        for (station, lane) in shop
            .stations
            .iter()
            .flat_map(|station| station.lanes.clone().map(move |lane| (station, lane as usize)))
        {
            let (kind, last) = (&station.kind, floor.lanes[lane].last);
            let family = if last == shop.nobody() {
                kind.at_first().family
            } else {
                kind.family(last as usize)
            };
            let tool = mountable.clone().find(|&tool| floor.has_mounted(shop, lane, tool));
            lanes.push((
                kind.place(),
                family.place(),
                tool,
                felt(floor.lanes[lane].free, self.lane_users[lane]),
                lane,
            ));
        }
        lanes.sort_unstable();
        marks.extend(lanes.iter().map(|lane| lane.3));
        if shop.has_setups {
            setups.extend(lanes.iter().map(|lane| lane.1 as u32));
            setups.extend(mountable.map(|tool| {
                lanes
                    .iter()
                    .position(|lane| floor.has_mounted(shop, lane.4, tool))
                    .map_or(u32::MAX, |at| at as u32)
            }));
        }
        for (stock, &users) in shop
            .tools
            .iter()
            .copied()
            .chain(shop.setters.map(Stock::Pool))
            .zip(self.tool_users.iter().chain(&[left]))
        {
            let first = marks.len();
            match stock {
                Stock::Plenty => {}
                Stock::Lane(lane) => marks.push(felt(floor.lanes[lane].free, users)),
                Stock::Pool(pool) => marks.extend(
                    floor.slots[pool.first..][..pool.count]
                        .iter()
                        .map(|unit| felt(unit.from, users)),
                ),
            }
            marks[first..].sort_unstable();
        }
        let begun = (0..shop.jobs())
            .filter(|&job| left >> job & 1 == 1 && self.awaited[job] & state.placed != 0);
        marks.extend(begun.map(|job| state.ready[job].max(state.now)));
        ((state.placed, setups), marks)
    }
}

impl Layer {
    /// Unless another dominates it. It returns its work.
    fn add(&mut self, state: &State, (key, marks): (Key, SmallVec<[Time; 64]>)) -> u64 {
        let (rivals, is_at_most) =
            (self.rivals.entry(key).or_default(), |a: &[Time], b: &[Time]| {
                a.iter().zip(b).all(|(a, b)| a <= b)
            });
        let work = 60 + 2 * rivals.len() as u64;
        if rivals.iter().any(|(_, theirs)| is_at_most(theirs, &marks)) {
            return work;
        }
        for (place, _) in rivals.extract_if(.., |(_, theirs)| is_at_most(&marks, theirs)) {
            (self.states[place], self.alive) = (None, self.alive - 1);
        }
        rivals.push((self.states.len(), marks.to_vec()));
        self.states.push(Some(state.clone()));
        self.alive += 1;
        work
    }

    /// Keeps the best states, and returns the least bound of the others.
    fn narrow(&mut self, width: usize) -> Cost {
        let mut ranked = Vec::from_iter(
            self.states
                .iter()
                .enumerate()
                .filter_map(|(place, state)| Some((state.as_ref()?.bound, place))),
        );
        ranked.select_nth_unstable(width);
        ranked[width..].iter().for_each(|&(_, place)| self.states[place] = None);
        self.rivals.retain(|_, rivals| {
            rivals.retain(|&(place, _)| self.states[place].is_some());
            !rivals.is_empty()
        });
        self.alive = width;
        ranked[width].0
    }
}
