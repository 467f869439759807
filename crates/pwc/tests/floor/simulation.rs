//! A floor that works to each day's plan as well as it can, and is planned again every morning.

use std::fmt::Write;

use pwc::{Format, Plan};
use pwc_instance::testing::Draws;

use crate::oracle::{self, MACHINES, Open, Ready, changeover};
use crate::{json, read, written};

/// The working minutes of a day, which begins at 08:00.
const DAY: i64 = 480;
const FAMILIES: usize = 3;
const MOST_TO_ENUMERATE: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    /// On a machine, between two times, of which the floor knows only the first until the second.
    Begun(usize, [i64; 2]),
    Cancelled,
}

struct Order {
    job: Open,
    state: State,
    is_listed: bool,
}

struct Floor {
    draws: Draws,
    now: i64,
    orders: Vec<Order>,
    /// For each machine: until when it is down this morning, and the last order that it began.
    down: [i64; MACHINES],
    last: [Option<usize>; MACHINES],
}

fn date(minute: i64) -> String {
    format!("2027-03-{:02} {:02}:{:02}", 1 + minute / DAY, 8 + minute % DAY / 60, minute % 60)
}

fn minute(date: &str) -> i64 {
    let [day, hour, minute] = [8, 11, 14].map(|at| date[at..at + 2].parse::<i64>().unwrap());
    (day - 1) * DAY + (hour - 8) * 60 + minute
}

impl Floor {
    /// New orders, rush orders, late material, cancellations and breakdowns.
    fn wake(&mut self, most_new: i64) {
        let (now, mut draw) = (self.now, |low, high| self.draws.between(low, high));
        for order in self.orders.iter_mut().filter(|order| order.state == State::Waiting) {
            match draw(0, 15) {
                0 => order.state = State::Cancelled,
                1 | 2 => order.job.release = now + draw(0, DAY),
                _ => {}
            }
        }
        for _ in 0..draw(1, most_new) {
            let (is_rush, length) = (draw(0, 4) == 0, draw(200, 1200) / most_new + 100);
            let (weight, due) = if is_rush {
                (9, now + length)
            } else {
                (draw(1, 3), now + draw(DAY / 2, 4 * DAY))
            };
            let family = draw(0, FAMILIES as i64 - 1) as usize;
            let job =
                Open { length, weight, release: now, due, family, running_on: None, old: None };
            self.orders.push(Order { job, state: State::Waiting, is_listed: true });
        }
        for machine in 0..MACHINES {
            self.down[machine] = now + if draw(0, 4) == 0 { draw(1, 200) } else { 0 };
            if let Some(State::Begun(_, [_, end])) =
                self.last[machine].map(|id| &mut self.orders[id].state)
                && *end > now
            {
                *end += self.down[machine] - now;
            }
        }
    }

    /// The list, and the settings with the other tables.
    fn tables(&self) -> [String; 2] {
        let mut jobs = String::from(
            "job,duration (min),weight,release,due,family,status,actual end,remaining (min),actual machine",
        );
        for (id, Order { job, state, .. }) in
            self.orders.iter().enumerate().filter(|it| it.1.is_listed)
        {
            let report = match *state {
                State::Waiting => "Released,,,".into(),
                State::Cancelled => "Cancelled,,,".into(),
                State::Begun(machine, [_, end]) if end <= self.now => {
                    format!("Completed,{},,M{machine}", date(end))
                }
                State::Begun(machine, [_, end]) => {
                    format!("In progress,,{},", end - self.down[machine])
                }
            };
            let (release, due) = (date(job.release), date(job.due));
            write!(
                jobs,
                "\n{id},{},{},{release},{due},F{},{report}",
                job.length, job.weight, job.family
            )
            .unwrap();
        }
        let now = date(self.now);
        let mut settings = format!(
            "objective=tardiness|hours=Mon-Sun 08:00-16:00|now={now}|machines=machine,family,down until"
        );
        (0..MACHINES)
            .for_each(|at| write!(settings, "\nM{at},F0,{}", date(self.down[at])).unwrap());
        settings += "|changeovers=from,to,min";
        for (from, to) in (0..FAMILIES * FAMILIES).map(|pair| (pair / FAMILIES, pair % FAMILIES)) {
            write!(settings, "\nF{from},F{to},{}", changeover(from, to)).unwrap();
        }
        [jobs, settings]
    }

    /// The ids of the orders to plan, and each as the oracle takes it.
    fn open(&self) -> (Vec<usize>, Vec<Open>) {
        let open = |(id, Order { job, state, .. }): (usize, &Order)| match *state {
            State::Waiting => Some((id, *job)),
            State::Begun(machine, [_, end]) if end > self.now => Some((
                id,
                Open { length: end - self.down[machine], running_on: Some(machine), ..*job },
            )),
            _ => None,
        };
        self.orders.iter().enumerate().filter_map(open).unzip()
    }

    fn ready(&self, machine: usize) -> Ready {
        let (now, last) = (self.now, self.last[machine]);
        let (family, from) = (last.map_or(0, |id| self.orders[id].job.family), self.down[machine]);
        let planned = || {
            self.orders
                .iter()
                .enumerate()
                .filter_map(|(id, it)| Some((it.job.old.filter(|at| at.0 == machine)?.1, id)))
        };
        let (before, next) =
            (planned().filter(|it| it.0 < now).max(), planned().filter(|it| it.0 >= now).min());
        let free_since = last.map_or(i64::MIN / 2, |id| match self.orders[id].state {
            State::Begun(_, [_, end]) if self.orders[id].is_listed || end > now => end,
            _ => i64::MIN / 2,
        });
        let is_on_plan =
            before.map(|it| it.1) == last.filter(|&id| self.orders[id].job.old.is_some());
        let credit = next.filter(|_| is_on_plan).map(|(start, id)| {
            let to = self.orders[id].job.family;
            (to, (changeover(family, to) - (start - from).max(0)).min(now - free_since).max(0))
        });
        Ready { from, family, credit }
    }

    /// Holds the plan against the rules, and returns each machine's orders with their starts.
    fn check(&self, plan: &Plan, context: &str) -> [Vec<(usize, i64)>; MACHINES] {
        let ((ids, jobs), mut lanes) = (self.open(), [const { Vec::new() }; MACHINES]);
        let mut cost = 0;
        for row in plan.rows() {
            let (id, start) = (row.job.parse().unwrap(), minute(&row.start.to_string()));
            let job = jobs[ids.binary_search(&id).expect("no job is done twice")];
            assert_eq!(minute(&row.end.to_string()), start + job.length, "{context}");
            cost += job.weight * (start + job.length - job.due).max(0);
            lanes[row.machine - 1].push((id, start));
        }
        let mut planned = Vec::from_iter(lanes.iter().flatten().map(|it| it.0));
        planned.sort_unstable();
        assert_eq!((planned, cost as f64), (ids.clone(), plan.cost().number()), "{context}");
        let ready = std::array::from_fn(|machine| self.ready(machine));
        for (machine, lane) in lanes.iter().enumerate() {
            let order = Vec::from_iter(lane.iter().map(|it| ids.binary_search(&it.0).unwrap()));
            // A job that is held back keeps those after it waiting.
            let mut held = jobs.clone();
            order
                .iter()
                .zip(lane)
                .for_each(|(&job, &(_, start))| held[job].release = start.max(jobs[job].release));
            let starts = oracle::starts(&held, (machine, ready[machine]), &order);
            assert_eq!(starts, Some(lane.iter().map(|it| it.1).collect()), "{context}");
        }
        if jobs.len() <= MOST_TO_ENUMERATE {
            let reordered = json(plan)["reordered_jobs"].as_u64().unwrap_or(0) as usize;
            assert_eq!((cost, reordered), oracle::best(&jobs, ready), "{context}");
        }
        lanes
    }

    /// A day's work in the plan's order, with overruns and orders that never start.
    fn work(&mut self, lanes: &[Vec<(usize, i64)>; MACHINES]) {
        let evening = self.now + DAY;
        for (id, order) in self.orders.iter_mut().enumerate() {
            let is_over = !lanes.iter().flatten().any(|it| it.0 == id);
            // Only the list remembers what a machine without work is set up for.
            let is_needed =
                (0..MACHINES).any(|at| self.last[at] == Some(id) && lanes[at].is_empty());
            (order.is_listed, order.job.old) = (!is_over || is_needed, None);
        }
        for (machine, lane) in lanes.iter().enumerate() {
            let (mut delay, mut has_stopped) = (0, false);
            for &(id, planned) in lane {
                let (order, start) = (&mut self.orders[id], planned + delay);
                order.job.old = Some((machine, planned));
                has_stopped |= start >= evening || self.draws.between(0, 11) == 0;
                if order.state == State::Waiting && !has_stopped {
                    let overrun = self.draws.between(-60, 90).max(0);
                    order.state =
                        State::Begun(machine, [start, start + order.job.length + overrun]);
                    (delay, self.last[machine]) = (delay + overrun, Some(id));
                }
            }
        }
        self.now = evening;
    }
}

/// It returns the number of days that were held against enumeration.
fn simulate(seed: u64, most_new: i64) -> usize {
    let (down, last, orders) = Default::default();
    let (mut floor, mut old) =
        (Floor { draws: Draws::new(seed), now: 0, orders, down, last }, None::<Vec<u8>>);
    let mut enumerated = 0;
    for day in 0..20 {
        floor.wake(most_new);
        let [jobs, settings] = floor.tables();
        let context = format!("seed {seed}, day {day}\n{jobs}\n{settings}");
        let plan_from = |old: Option<&[u8]>, method: &str| {
            let plan =
                read(&jobs, &format!("{settings}|method={method}"), old).and_then(|it| it.solve());
            plan.unwrap_or_else(|error| panic!("{error}; {context}"))
        };
        let method = if floor.open().0.len() <= MOST_TO_ENUMERATE { "auto" } else { "wspt" };
        enumerated += usize::from(method == "auto");
        let plan = plan_from(old.as_deref(), method);
        let lanes = floor.check(&plan, &context);
        let file = written(&plan, [Format::Csv, Format::Json, Format::Xlsx][day % 3]);
        let again = plan_from(Some(&file), method);
        assert!(
            json(&again)["moved_jobs"] == 0 || again.cost().number() < plan.cost().number(),
            "{context}"
        );
        old = Some(file);
        floor.work(&lanes);
    }
    enumerated
}

#[test]
fn a_small_floor_gets_the_best_plan_every_day() {
    let enumerated: usize = (0..12).map(|seed| simulate(seed, 3)).sum();
    assert!(enumerated > 120, "{enumerated}");
}

#[test]
fn a_busy_floor_gets_a_valid_plan_every_day() {
    let enumerated: usize = (0..2).map(|seed| simulate(seed, 12)).sum();
    assert!(enumerated < 20, "{enumerated}");
}
