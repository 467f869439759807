//! The date that can be promised for a new order, and what an earlier one would cost the others.

use std::fmt::{self, Display};
use std::time::Instant;

use pwc_instance::job_list::{Figure, JobList, SideTable, TimePoint};
use pwc_instance::{Instance, Job, JobId, Placement, Schedule, Time};
use pwc_report::{printable, readable};
use pwc_search::{Method, Outcome, Settings, SolveError};
use pwc_table::quoted;
use serde_json::json;

use crate::error::Error;
use crate::plan::{Plan, not_a_time};
use crate::problem::{Problem, solve_observed};

/// A message names at most so many displaced jobs.
const MOST_NAMED: usize = 20;

/// What [`Problem::promise`] is asked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inquiry {
    /// The name of the new order, which is a job of the list or has operations there.
    pub job: String,
    /// The date that is wanted. By default it is the job's due date, or else the earliest end that it can have at all.
    pub by: Option<String>,
    /// The plan that the other jobs have. By default it is the old plan that is [kept](crate::ReadOptions::keep), and
    /// without one, the best that is found for them.
    pub plan: Option<SideTable>,
}

/// The earliest end that was found for a job while every other ends by its due date, or no later than it did. One without a
/// due date ends no later than it did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Promise {
    /// The job's name.
    pub job: String,
    /// When it ends.
    pub end: TimePoint,
    /// No earlier end than this spares all other jobs.
    pub bound: TimePoint,
    /// Whether those two are the same.
    pub is_earliest: bool,
    /// A plan that keeps the promise.
    pub plan: Plan,
    /// If the date that is wanted is earlier.
    pub earlier: Option<Earlier>,
}

/// What it takes to end a job by an earlier date.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Earlier {
    /// That date.
    pub by: TimePoint,
    /// The plan that was found to displace least, by weight and time. `None` if none was found that keeps the date.
    pub plan: Option<Plan>,
    /// The jobs that it displaces, the worst first.
    pub displaced: Vec<Displaced>,
}

/// A job that ends after its due date, and later than it did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Displaced {
    /// Its name.
    pub job: String,
    /// Its new end.
    pub end: TimePoint,
    /// The time by which that is after the later of those two.
    pub by: Figure,
}

impl Inquiry {
    /// About the job of this name.
    pub fn new(job: impl Into<String>) -> Self {
        Self { job: job.into(), by: None, plan: None }
    }
}

impl Problem {
    /// Its searches share the time limit.
    pub fn promise(&self, inquiry: &Inquiry) -> Result<Promise, Error> {
        let (list, instance, started) = (self.list(), self.list().instance(), Instant::now());
        let job = list.job_named(&inquiry.job).or_else(|| list.last_of_order(&inquiry.job));
        let job = job.ok_or_else(|| {
            Error::bad_input(format!(
                "the list has no job {}; add a row for the new order",
                quoted(&inquiry.job)
            ))
        })?;
        let by = inquiry
            .by
            .as_deref()
            .map(|text| list.time_of(text, true).ok_or_else(|| not_a_time(text, list)))
            .transpose()?;
        let search = |instance: Option<Instance>,
                      old: &[Option<Placement>],
                      start: Option<Schedule>,
                      searches_left: u32| {
            let instance = instance
                .ok_or(SolveError::Failed(pwc_instance::InstanceError::Range.to_string()))?;
            let mut settings: Settings = self.solving.clone();
            settings.time_limit =
                settings.time_limit.saturating_sub(started.elapsed()) / searches_left;
            (settings.method, settings.steady, settings.gap, settings.sunk_cost) =
                (Method::Auto, 0.0, 0.0, 0);
            (settings.old_plan, settings.warm_start) =
                (old.into(), start.filter(|it| it.check(&instance).is_ok()));
            solve_observed(&instance, &settings, &mut |_, _| {})
        };
        let failed = |error| Error::of_solve(error, list);

        let due_dates = list.due_dates();
        let due =
            |id: JobId| due_dates.as_ref().map(|due| due(id)).filter(|&due| due != Job::NEVER_DUE);
        let is_new = route_of(instance, job, |id| due(id).is_none());
        let others = instance.without_jobs(|id| is_new[id]);
        let mut stated = match &inquiry.plan {
            Some(plan) => list
                .places_in(plan, &self.reading)
                .map_err(|error| Error::from(error).within(plan.name()))?,
            None => self.solving.old_plan.clone(),
        };
        stated
            .iter_mut()
            .zip(&is_new)
            .for_each(|(place, &is_new)| *place = place.filter(|_| !is_new));
        let refitted = others.as_ref().filter(|_| !stated.is_empty()).map(|others| {
            (
                pwc_links::refit(others, &stated)
                    .unwrap_or_else(|| pwc_ils::refit(others, &stated)),
                others,
            )
        });
        let before = match refitted.filter(|(schedule, others)| schedule.check(others).is_ok()) {
            Some((schedule, _)) => schedule,
            None => search(others, &stated, None, 3).map_err(failed)?.schedule,
        };
        // Only the end of an order is promised, and not that of its earlier operations.
        let is_promised = |id: JobId| {
            !is_new[id]
                && (due(id).is_some()
                    || instance.web().is_none_or(|web| web.followers(id).is_empty()))
        };
        let limit = |id: JobId| {
            is_promised(id).then(|| before.run(instance, id).end.max(due(id).unwrap_or(0)))
        };
        let old = Vec::from_iter(
            before.placements().iter().enumerate().map(|(id, &at)| (!is_new[id]).then_some(at)),
        );

        let sparing = instance.tardiness_with(|id| {
            ((id == job).into(), if id == job { 0 } else { Job::NEVER_DUE }, limit(id))
        });
        let Outcome { schedule, cost, lower_bound, .. } =
            search(sparing, &old, appended(instance, &before, (job, &is_new)), 2)
                .map_err(failed)?;
        let plan = |schedule| self.origin(started).checked(schedule, instance.no_wait_cost());
        let alone = instance
            .kinds()
            .filter_map(|kind| Some(kind.follow(job, kind.at_first())?.end))
            .min()
            .filter(|_| instance.links().is_none());
        let wanted = by
            .map(|time| time.floor() as Time)
            .or(due(job))
            .or(alone)
            .filter(|&wanted| wanted < cost);
        let earlier = wanted.map(|wanted| {
            let terms = |id: JobId| match limit(id) {
                Some(limit) => (instance.jobs()[id].weight.max(1), limit, None),
                None => (0, Job::NEVER_DUE, (id == job).then_some(wanted.max(0))),
            };
            let found = match search(instance.tardiness_with(terms), &old, None, 1) {
                Ok(outcome) => Some(outcome.schedule).filter(|_| wanted >= 0),
                Err(SolveError::NoSchedule { .. }) => None,
                Err(error) => return Err(failed(error)),
            };
            let displaced =
                found.as_ref().map(|schedule| displaced(list, schedule, limit)).unwrap_or_default();
            Ok(Earlier {
                by: list.units().end(wanted),
                plan: found.map(plan).transpose()?,
                displaced,
            })
        });
        let (end, is_earliest) = (list.end(job, schedule.placements()[job]), cost == lower_bound);
        Ok(Promise {
            job: list.order(job).map_or(list.name(job), Into::into).into(),
            end,
            bound: if is_earliest { end } else { list.units().end(lower_bound) },
            is_earliest,
            earlier: earlier.transpose()?,
            plan: plan(schedule)?,
        })
    }
}

/// Marks the job, and those before it that serve nothing else and are `undated`.
fn route_of(instance: &Instance, job: JobId, is_undated: impl Fn(JobId) -> bool) -> Vec<bool> {
    let mut is_on_it = Vec::from_iter((0..instance.jobs().len()).map(|id| id == job));
    for (web, &id) in
        instance.web().iter().flat_map(|web| web.order().iter().rev().map(move |id| (web, id)))
    {
        let serves_it = !web.followers(id).is_empty()
            && web.followers(id).iter().all(|wait| is_on_it[wait.job]);
        is_on_it[id] |= serves_it && is_undated(id) && instance.fixed_start(id).is_none();
    }
    is_on_it
}

/// The schedule with the job after all others, on the machine where it then ends first. With links, so are all that are new.
fn appended(
    instance: &Instance,
    schedule: &Schedule,
    (job, is_new): (JobId, &[bool]),
) -> Option<Schedule> {
    if instance.links().is_some() {
        let last = |id: JobId| Placement::new(instance.quickest_machine(id), instance.latest_end());
        let places = schedule
            .placements()
            .iter()
            .enumerate()
            .map(|(id, &at)| Some(if is_new[id] { last(id) } else { at }));
        return pwc_links::refit(instance, &Vec::from_iter(places));
    }
    let sequences = schedule.sequences();
    let on = |machine: usize| {
        let kind = instance.kind_of(machine);
        let takes_time = |&&other: &&JobId| other != job && kind.length(other) > Some(0);
        let last = sequences.get(machine).and_then(|jobs| jobs.iter().rfind(takes_time));
        let run = kind.follow(
            job,
            last.map_or(kind.at_first(), |&last| kind.after(last, schedule.run(instance, last))),
        )?;
        Some((run.end, machine, run.start))
    };
    let (_, machine, start) = (0..instance.machines().min(sequences.len() + instance.jobs().len()))
        .filter_map(on)
        .min()?;
    let mut placements = schedule.placements().to_vec();
    placements[job] = Placement::new(machine, start);
    Some(Schedule::new(placements))
}

fn displaced(
    list: &JobList,
    schedule: &Schedule,
    limit: impl Fn(JobId) -> Option<Time>,
) -> Vec<Displaced> {
    let jobs = 0..list.instance().jobs().len();
    let mut excess = Vec::from_iter(
        jobs.filter_map(|id| Some((limit(id)? - schedule.run(list.instance(), id).end, id))),
    );
    excess.sort_unstable();
    let entry = |&(room, id): &(Time, JobId)| Displaced {
        job: list.order(id).map_or(list.name(id), Into::into).into(),
        end: list.end(id, schedule.placements()[id]),
        by: list.units().length(-room),
    };
    excess.iter().take_while(|(room, _)| *room < 0).map(entry).collect()
}

/// A whole number has no fraction, as in a plan.
fn plain(number: f64) -> serde_json::Value {
    if number.fract() == 0.0 { json!(number as i64) } else { json!(number) }
}

impl Promise {
    /// Its fields but for the plans, as one object.
    pub fn to_json(&self) -> String {
        let point =
            |point: TimePoint| point.number().map_or_else(|| json!(point.to_string()), plain);
        let earlier = self.earlier.as_ref().map(|earlier| {
            let displaced = earlier.displaced.iter().map(|it| json!({"job": it.job, "end": point(it.end), "by": plain(it.by.number())}));
            json!({"by": point(earlier.by), "is_possible": earlier.plan.is_some(), "displaced": Vec::from_iter(displaced)})
        });
        let (end, bound) = (point(self.end), point(self.bound));
        json!({"job": self.job, "end": end, "bound": bound, "is_earliest": self.is_earliest, "earlier": earlier}).to_string()
    }
}

/// For a person.
impl Display for Promise {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (job, end) = (printable(&self.job), readable(self.end));
        writeln!(
            out,
            "{job} can be promised for {end}: every other order is then on time, or no later than it is now."
        )?;
        match self.is_earliest {
            true => writeln!(out, "No earlier date does that."),
            false => writeln!(
                out,
                "A longer search may find an earlier date, but none before {}.",
                readable(self.bound)
            ),
        }?;
        let Some(Earlier { by, plan, displaced }) = &self.earlier else { return Ok(()) };
        let by = readable(*by);
        match (plan, displaced.len()) {
            (None, _) => writeln!(out, "No plan was found in which it ends by {by}."),
            (_, 0) => writeln!(
                out,
                "A second search found a plan in which it ends by {by}, and displaces nothing."
            ),
            (_, 1) => writeln!(out, "To end it by {by}, the best plan found displaces one order:"),
            (_, count) => {
                writeln!(out, "To end it by {by}, the best plan found displaces {count} orders:")
            }
        }?;
        for Displaced { job, end, by } in displaced.iter().take(MOST_NAMED) {
            let unit = by.unit().map(|unit| format!(" {unit}")).unwrap_or_default();
            writeln!(out, "  {} ends {}, {by}{unit} too late", printable(job), readable(*end))?;
        }
        match displaced.len().saturating_sub(MOST_NAMED) {
            0 => Ok(()),
            more => writeln!(out, "  and {more} more"),
        }
    }
}
