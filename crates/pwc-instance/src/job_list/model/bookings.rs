//! The predecessors, tools and setters of the jobs that are pinned, so that a frozen job gets a start which keeps the links.

use pwc_model::Web;

use crate::{Instance, JobId, Run, Time};

pub(super) struct Bookings<'a> {
    instance: &'a Instance,
    web: &'a Web,
    /// Of the jobs that are booked.
    runs: Vec<Option<(usize, Run)>>,
    /// The last job of each machine.
    on_machines: Vec<Option<JobId>>,
    /// For each tool, and last for the setters: when each use ends, and its job. One that takes two has two.
    uses: Vec<Vec<(Time, JobId)>>,
}

impl<'a> Bookings<'a> {
    pub(super) fn new(instance: &'a Instance) -> Option<Self> {
        let (web, runs, on_machines) =
            (instance.web()?, vec![None; instance.jobs().len()], vec![None; instance.machines()]);
        Some(Self {
            instance,
            web,
            runs,
            on_machines,
            uses: vec![Vec::new(); web.links().tools.len() + 1],
        })
    }

    /// The job's first run from `wanted` on, and the length of its changeover or mount. `None` if it waits for a job that is not booked.
    pub(super) fn first_run(
        &self,
        (job, machine): (JobId, usize),
        (mut free, mut changeover): (Time, Time),
        wanted: Time,
    ) -> Option<(Run, Time)> {
        let (Self { instance, web, .. }, links, kind) =
            (self, self.web.links(), self.instance.kind_of(machine));
        let mut ready = wanted.max(instance.jobs()[job].release);
        for wait in web.waits(job) {
            let (its_machine, run) = self.runs[wait.after]?;
            ready = ready.max(instance.lagged((wait.after, its_machine), run, wait.lag));
        }
        let Some(length) = kind.length(job).filter(|&length| length > 0) else {
            return Some((Run::new(ready, ready), 0));
        };
        for hold in web.holds(job) {
            let (tool, last) =
                (&links.tools[hold.tool], self.uses[hold.tool].iter().max().map(|last| last.1));
            let is_there = last == self.on_machines[machine]
                && (last.is_some() || tool.machine == Some(machine));
            (free, changeover) = (
                free.max(self.free_from(hold.tool, tool.count - hold.count)),
                changeover.max(if is_there { 0 } else { tool.mount }),
            );
        }
        free = links
            .setters
            .filter(|_| changeover > 0)
            .map_or(free, |count| free.max(self.free_from(links.tools.len(), count - 1)));
        loop {
            let run = kind.fit((job, length), (free, changeover), ready);
            match web.holds(job).iter().find_map(|hold| {
                links.tools[hold.tool].down_within(kind.start_for(run.start, changeover), run.end)
            }) {
                Some(recovery) => free = recovery,
                None => return Some((run, changeover)),
            }
        }
    }

    /// From this time on, at most so many are in use.
    fn free_from(&self, place: usize, others: usize) -> Time {
        let mut ends = Vec::from_iter(self.uses[place].iter().map(|it| std::cmp::Reverse(it.0)));
        if others < ends.len() { ends.select_nth_unstable(others).1.0 } else { 0 }
    }

    /// Each machine's jobs come in their order.
    pub(super) fn book(&mut self, (job, machine): (JobId, usize), run: Run, changeover: Time) {
        self.runs[job] = Some((machine, run));
        if !run.is_instant() {
            self.on_machines[machine] = Some(job);
            self.web.holds(job).iter().for_each(|hold| {
                self.uses[hold.tool].extend(std::iter::repeat_n((run.end, job), hold.count))
            });
            self.uses[self.web.links().tools.len()]
                .extend((changeover > 0).then_some((run.start, job)));
        }
    }
}
