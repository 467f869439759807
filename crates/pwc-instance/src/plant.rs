//! A drawn list that is more than the core problem: its families, its dates and its hard limits.

use std::fmt::{self, Display};

use pwc_model::testing::Draws;

use crate::{
    Changeovers, Instance, InstanceError, Job, Links, Machine, Needs, Objective, Schedule, Time,
};

/// Each pair of families has a row in the file, so more than these would not fit one.
pub(crate) const MOST_FAMILIES: usize = 1000;
/// In mean lengths, how long before its planted start a job may be released, and after its planted end be due.
const SLACK: Time = 8;

/// Hard limits around a plan that is drawn first, and in which no job is late. Each job is released up to eight
/// mean lengths before it starts there, and is due as long after it ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Planted {
    /// From 0 to 1: the share of the jobs that must start as they do in that plan.
    pub fixed: f64,
    /// From 0 to 1: the share that must end by their due date.
    pub promised: f64,
}

impl Planted {
    /// Limits on these shares of the jobs.
    pub const fn new(fixed: f64, promised: f64) -> Self {
        Self { fixed, promised }
    }
}

/// What an [`Instance`] is made of.
pub(crate) struct Plant {
    machines: Vec<Machine>,
    pub(crate) jobs: Vec<(Job, Needs)>,
    pub(crate) links: Links,
    changeovers: Changeovers,
    objective: Objective,
}

impl Plant {
    pub(crate) fn new(
        machines: Vec<Machine>,
        jobs: Vec<(Job, Needs)>,
        objective: Objective,
    ) -> Self {
        Self {
            machines,
            jobs,
            links: Links::default(),
            changeovers: Changeovers::default(),
            objective,
        }
    }

    pub(crate) fn instance(&self) -> Result<Instance, InstanceError> {
        let Self { machines, jobs, links, changeovers, objective } = self;
        Instance::with_changeovers(machines.clone(), jobs.clone(), changeovers.clone())?
            .try_with_objective(*objective)?
            .with_links(links.clone())
    }

    /// Each job gets one of so many families. A changeover takes from a third of the mean length to all of it.
    pub(crate) fn draw_families(
        &mut self,
        count: usize,
        draws: &mut Draws,
    ) -> Result<(), InstanceError> {
        let mean = self.instance()?.mean_length() as Time;
        for (_, needs) in &mut self.jobs {
            needs.family = Some(draws.between(0, count as i64 - 1) as usize);
        }
        let pairs = (0..count)
            .flat_map(|from| (0..count).map(move |to| (from, to)))
            .filter(|(from, to)| from != to);
        self.changeovers.listed =
            pairs.map(|pair| (pair, draws.between((mean + 2) / 3, mean))).collect();
        Ok(())
    }

    /// Each job is due one of these after its release.
    pub(crate) fn draw_due_dates(&mut self, lead_times: &[Time], draws: &mut Draws) {
        for (job, _) in &mut self.jobs {
            job.due = job.release.saturating_add(draws.among(lead_times));
        }
        self.objective = Objective::Tardiness;
    }

    /// The plan takes the jobs by release, each where it ends first.
    pub(crate) fn draw_limits(
        &mut self,
        planted: Planted,
        draws: &mut Draws,
    ) -> Result<(), InstanceError> {
        let instance = self.instance()?;
        let plan = Schedule::from_starts(&instance, |job| instance.jobs()[job].release);
        let slack = SLACK.saturating_mul(instance.mean_length() as Time).min(Instance::MAX_COST);
        for (id, (job, needs)) in self.jobs.iter_mut().enumerate() {
            let run = plan.run(&instance, id);
            (job.release, job.due) =
                ((run.start - draws.between(0, slack)).max(0), run.end + draws.between(0, slack));
            let mut is_among = |share: f64| (draws.between(0, 999_999) as f64) < share * 1e6;
            needs.fixed_start = is_among(planted.fixed).then_some(run.start);
            needs.latest_end = is_among(planted.promised).then_some(job.due);
        }
        self.objective = Objective::Tardiness;
        Ok(())
    }

    /// As a job list in JSON.
    pub(crate) fn job_list(&self) -> impl Display {
        fmt::from_fn(move |out| {
            write!(out, "{{")?;
            table(out, "machines", self.machines.iter().enumerate().map(machine_row))?;
            if !self.changeovers.listed.is_empty() {
                let row = |(&(from, to), time)| {
                    format!(r#""from": "F{}", "to": "F{}", "duration": {time}"#, from + 1, to + 1)
                };
                writeln!(out, ",")?;
                table(
                    out,
                    "changeovers",
                    self.changeovers.listed.iter().map(|pair: (&(usize, usize), &Time)| row(pair)),
                )?;
            }
            if !self.links.tools.is_empty() {
                let rows = self.links.tools.iter().zip(1..).map(|(tool, number)| {
                    format!(
                        r#""tool": "T{number}", "count": {}, "mount": {}"#,
                        tool.count, tool.mount
                    )
                });
                writeln!(out, ",")?;
                table(out, "tools", rows)?;
            }
            self.links.setters.map_or(Ok(()), |count| write!(out, ",\n\"setters\": {count}"))?;
            writeln!(out, ",")?;
            table(out, "jobs", (0..self.jobs.len()).map(|job| self.job_row(job)))?;
            writeln!(out, "}}")
        })
    }

    fn job_row(&self, id: usize) -> impl Display {
        let (Job { length, weight, release, due, .. }, needs) = &self.jobs[id];
        fmt::from_fn(move |out| {
            write!(out, r#""job": "{}", "weight": {weight}, "release": {release}"#, id + 1)?;
            let due = Some(*due)
                .filter(|&due| self.objective != Objective::Completion && due != Job::NEVER_DUE);
            let length = Some(*length).filter(|_| needs.lengths.is_empty());
            for (name, time) in [
                ("due", due),
                ("duration", length),
                ("fixed start", needs.fixed_start),
                ("latest end", needs.latest_end),
            ] {
                time.map_or(Ok(()), |time| write!(out, r#", "{name}": {time}"#))?;
            }
            needs
                .family
                .map_or(Ok(()), |family| write!(out, r#", "family": "F{}""#, family + 1))?;
            let (waits, holds) = (&self.links.waits, &self.links.holds);
            if let Ok(place) = waits.binary_search_by_key(&id, |wait| wait.job) {
                write!(
                    out,
                    r#", "after": "{}", "lag": {}"#,
                    waits[place].after + 1,
                    waits[place].lag
                )?;
            }
            let held = holds[holds.partition_point(|hold| hold.job < id)..]
                .iter()
                .take_while(|hold| hold.job == id);
            names(out, ("tools", 'T'), held.map(|hold| hold.tool))?;
            names(
                out,
                ("machines", 'M'),
                needs.machines.iter().copied().filter(|_| needs.lengths.is_empty()),
            )?;
            needs.lengths.iter().try_for_each(|(machine, length)| {
                write!(out, r#", "duration on M{}": {length}"#, machine + 1)
            })
        })
    }
}

/// A key with the names of these, if there are any.
fn names(
    out: &mut fmt::Formatter,
    (key, letter): (&str, char),
    places: impl Iterator<Item = usize>,
) -> fmt::Result {
    let names = Vec::from_iter(places.map(|place| format!("{letter}{}", place + 1)));
    if names.is_empty() { Ok(()) } else { write!(out, r#", "{key}": "{}""#, names.join(", ")) }
}

fn table(
    out: &mut fmt::Formatter,
    name: &str,
    rows: impl Iterator<Item = impl Display>,
) -> fmt::Result {
    write!(out, r#""{name}": ["#)?;
    for (place, row) in rows.enumerate() {
        write!(out, "{}\n{{{row}}}", if place == 0 { "" } else { "," })?;
    }
    write!(out, "]")
}

fn machine_row((place, machine): (usize, &Machine)) -> impl Display {
    fmt::from_fn(move |out| {
        write!(out, r#""machine": "M{}""#, place + 1)?;
        if machine.from > 0 || !machine.down.is_empty() {
            let down = Vec::from_iter(machine.down.iter().map(|span| format!("{span:?}")));
            write!(out, r#", "from": {}, "down": "{}""#, machine.from, down.join(", "))?;
        }
        Ok(())
    })
}
