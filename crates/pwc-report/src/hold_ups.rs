//! What held up a late job and those that it waits for, where the list has links.

use std::collections::HashMap;

use pwc_instance::{JobId, Time, Web};

use crate::report::{Report, Run};
use crate::words::{printable, readable};

/// An answer looks so far back along a route, and names so many of its longest waits.
const MOST_STEPS: usize = 50;
const MOST_WAITS: usize = 3;

pub(crate) struct HoldUps<'a> {
    report: &'a Report<'a>,
    web: &'a Web,
    by_job: Vec<&'a Run>,
    /// Each job's end if nothing but its predecessors were in its way, or earlier.
    first_ends: Vec<Time>,
    /// By a place among the tools, or that after the last for the setters, and a time: the job that lets go of one then.
    released: HashMap<(usize, Time), JobId>,
    /// The same for the machines.
    ended: HashMap<(usize, Time), JobId>,
}

impl<'a> HoldUps<'a> {
    pub(crate) fn new(report: &'a Report<'a>) -> Option<Self> {
        let (instance, mut by_job) = (report.list.instance(), Vec::from_iter(&report.runs));
        let (web, mut first_ends) = (instance.web()?, vec![0; by_job.len()]);
        by_job.sort_unstable_by_key(|run| run.id);
        for &job in web.order() {
            let ready =
                web.waits(job).iter().map(|wait| first_ends[wait.after] + web.least_lag(wait));
            first_ends[job] =
                ready.fold(instance.jobs()[job].release, Time::max) + instance.jobs()[job].length;
        }
        let stocks = report.stocks().into_iter().enumerate();
        let released = stocks
            .flat_map(|(place, stock)| {
                stock.uses.into_iter().map(move |it| ((place, it.span[1]), it.run.id))
            })
            .collect();
        let ended = report
            .runs
            .iter()
            .filter(|run| run.job.length > 0)
            .map(|run| ((run.machine, run.end()), run.id))
            .collect();
        Some(Self { report, web, by_job, first_ends, released, ended })
    }

    /// `None` if neither a predecessor nor a tool nor a setter had any part in it.
    pub(crate) fn of(&self, late: &Run) -> Option<String> {
        let (report, name) = (self.report, |job: JobId| self.name(job));
        let route = std::iter::successors(Some(late), |run| self.ready(run).1).take(MOST_STEPS);
        let mut waits = Vec::from_iter(
            route.map(|run| (run.start - self.ready(run).0, run)).filter(|&(wait, _)| wait > 0),
        );
        let before = self.ready(late).1;
        if before.is_none() && self.obstacle(late).is_none_or(|(is_a_link, _)| !is_a_link) {
            return None;
        }
        let mut words = Vec::from_iter(before.map(|before| {
            format!(
                "It waits for {}, which ends {}.",
                name(before.id),
                readable(report.end(before))
            )
        }));
        if before.is_some() && self.first_ends[late.id] > late.job.due {
            let end = readable(report.list.units().end(self.first_ends[late.id]));
            words.push(format!("Its route has too little time: even with the plant to itself, it could not end before {end}."));
        }
        waits.sort_by_key(|&(wait, _)| std::cmp::Reverse(wait));
        for &(wait, run) in waits.iter().take(MOST_WAITS) {
            let obstacle = self
                .obstacle(run)
                .map(|(_, words)| format!(", last for {words}"))
                .unwrap_or_default();
            let changeover = if run.changeover.0 > 0 {
                format!(" Its changeover takes {}.", report.length(run.changeover.0))
            } else {
                String::new()
            };
            words.push(format!(
                "{} waits {} once it is ready{obstacle}.{changeover}",
                name(run.id),
                report.length(wait)
            ));
        }
        Some(words.join(" "))
    }

    fn name(&self, job: JobId) -> String {
        printable(&self.report.list.name(job)).into()
    }

    /// When the job could start, and the predecessor that it has waited for until then.
    fn ready(&self, run: &Run) -> (Time, Option<&'a Run>) {
        let instance = self.report.list.instance();
        let ready = self.web.waits(run.id).iter().map(|wait| {
            let before = self.by_job[wait.after];
            (
                instance.lagged(
                    (before.id, before.machine - 1),
                    pwc_instance::Run::new(before.start, before.end()),
                    wait.lag,
                ),
                Some(before),
            )
        });
        [(instance.jobs()[run.id].release, None)]
            .into_iter()
            .chain(ready)
            .max_by_key(|ready| ready.0)
            .unwrap_or_default()
    }

    /// What becomes free just as the job or its changeover begins, and whether that is a tool or a setter.
    fn obstacle(&self, run: &Run) -> Option<(bool, String)> {
        let (report, links, begin) = (self.report, self.web.links(), run.changeover.1);
        if let Some(&other) = self.ended.get(&(run.machine, begin)) {
            return Some((
                false,
                format!(
                    "{}, which runs {}",
                    report.machine_label(run.machine - 1),
                    self.name(other)
                ),
            ));
        }
        let of_tool = self.web.holds(run.id).iter().find_map(|hold| {
            let name = printable(&report.list.tool_names()[hold.tool]);
            let was_down = links.tools[hold.tool]
                .down_within(begin - 1, begin)
                .map(|_| format!("{name}, which is down"));
            self.released
                .get(&(hold.tool, begin))
                .map(|&other| format!("{name}, which {} holds", self.name(other)))
                .or(was_down)
        });
        let of_setter =
            self.released.get(&(links.tools.len(), begin)).filter(|_| run.changeover.0 > 0);
        of_tool
            .or(of_setter
                .map(|&other| format!("a setter, who changes over for {}", self.name(other))))
            .map(|words| (true, words))
    }
}
