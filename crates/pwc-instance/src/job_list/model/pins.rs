//! What is past or settled, in the terms of the model: fixed starts, time that a machine does not have, and
//! families that stand for a changeover half done. No solver learns of the floor.

use pwc_model::{Blend, Free};
use pwc_table::Ratio;

use super::bookings::Bookings;
use super::shop::{Changing, Running, ShopValues};
use crate::{
    Changeovers, Instance, InstanceError, Job, JobId, Links, Machine, Needs, Pausing, Time,
};

/// The parts of an instance.
pub(crate) struct Parts {
    pub(crate) machines: Vec<Machine>,
    pub(crate) jobs: Vec<(Job, Needs)>,
    pub(crate) changeovers: Changeovers,
    pub(crate) links: Option<Links>,
}

struct Pins<'a> {
    parts: Parts,
    shop: &'a ShopValues,
    steps: &'a dyn Fn(Ratio) -> Time,
    now: Time,
    /// For each machine, the last job that is pinned so far and takes time, with its start and end.
    last: Vec<Option<(JobId, [Time; 2])>>,
    /// No job or machine has this family, or a later one.
    next_family: usize,
}

impl Parts {
    /// Pins what the `shop` has kept, running or frozen. Frozen jobs keep their old starts if `waiting_pays`, and else
    /// go as early as they can.
    pub(crate) fn pinned(
        self,
        (shop, steps): (&ShopValues, &dyn Fn(Ratio) -> Time),
        waiting_pays: bool,
    ) -> Result<Instance, InstanceError> {
        let Some(now) = shop.now else { return self.into_instance() };
        let of_jobs = self.jobs.iter().filter_map(|job| job.1.family);
        let changing = shop.machines.iter().filter_map(|it| Some(it.changing?.family));
        let families =
            of_jobs.chain(self.machines.iter().filter_map(|it| it.family)).chain(changing);
        let next_family = families.max().map_or(0, |last| last + 1);
        let (now, last) = (steps(now).max(0), vec![None; self.machines.len()]);
        let mut pins = Pins { parts: self, shop, steps, now, last, next_family };
        pins.keep()?;
        pins.resume()?;
        for machine in 0..shop.machines.len() {
            pins.set_up(machine);
        }
        pins.freeze(waiting_pays)?;
        pins.parts.into_instance()
    }

    fn into_instance(self) -> Result<Instance, InstanceError> {
        let instance = Instance::with_changeovers(self.machines, self.jobs, self.changeovers)?;
        self.links.into_iter().try_fold(instance, Instance::with_links)
    }

    /// An instance of only these jobs, which tells when they would run.
    fn trial(&self, jobs: impl Iterator<Item = JobId>) -> Result<Instance, InstanceError> {
        let jobs = jobs.map(|job| self.jobs[job].clone()).collect();
        Instance::with_changeovers(self.machines.clone(), jobs, self.changeovers.clone())
    }
}

impl Pins<'_> {
    /// A machine may be busy with the very jobs that are kept on it, so there its busy time begins as they end.
    fn keep(&mut self) -> Result<(), InstanceError> {
        let (shop, parts) = (self.shop, &mut self.parts);
        let kept = Vec::from_iter(
            (0..parts.jobs.len()).filter(|&job| shop.jobs[job].kept_start.is_some()),
        );
        if kept.is_empty() {
            return Ok(());
        }
        let (trial, mut is_early) =
            (parts.trial(kept.iter().copied())?, vec![false; self.last.len()]);
        for (place, &job) in kept.iter().enumerate() {
            let needs = &parts.jobs[job].1;
            let (machine, start) = (needs.machines[0], needs.fixed_start.unwrap_or(0));
            let end = trial.end(place, machine, start).unwrap_or(start);
            is_early[machine] |= start < parts.machines[machine].from;
            if end > start && self.last[machine].is_none_or(|last| last.1[1] < end) {
                self.last[machine] = Some((job, [start, end]));
            }
        }
        for (at, machine) in parts.machines.iter_mut().enumerate().filter(|it| is_early[it.0]) {
            let (end, from) =
                (self.last[at].map_or(0, |last| last.1[1]), std::mem::take(&mut machine.from));
            machine.down.extend((end < from).then_some(end..from));
        }
        Ok(())
    }

    /// Each running job goes on first, without a changeover.
    fn resume(&mut self) -> Result<(), InstanceError> {
        let (running, parts) = (&self.shop.running, &mut self.parts);
        if running.is_empty() {
            return Ok(());
        }
        let jobs = || running.iter().map(|it| it.job);
        let whole = parts.trial(jobs())?;
        for (place, &Running { job, machine, worked, .. }) in running.iter().enumerate() {
            let (values, needs) = &mut parts.jobs[job];
            values.length =
                (whole.length(place, machine).unwrap_or(0) - (self.steps)(worked)).max(0);
            needs.lengths = vec![(machine, values.length)];
            if needs.pausing == Pausing::RunsOn && values.length > 0 {
                // It is at work even if its machine is closed, but only a machine that is open lets a job begin.
                let closed = &mut parts.machines[machine].closed;
                closed
                    .iter_mut()
                    .filter(|span| span.contains(&self.now))
                    .for_each(|span| span.start = self.now + 1);
            }
        }
        let rests = parts.trial(jobs())?;
        for (place, &Running { job, machine, .. }) in running.iter().enumerate() {
            let free = self.last[machine].map_or(self.now, |last| last.1[1]);
            let run = rests
                .kind_of(machine)
                .run_without_limits(place, free)
                .expect("it has a length there");
            parts.jobs[job].1.fixed_start = Some(run.start);
            match self.last[machine] {
                _ if run.is_instant() => continue,
                Some((before, [_, end])) => {
                    parts.machines[machine].down.push(end..run.start);
                    parts.jobs[before].1.family = None;
                }
                None => parts.machines[machine].from = run.start,
            }
            self.last[machine] = Some((job, [run.start, run.end]));
        }
        Ok(())
    }

    /// Leaves the machine set up for the right family, and no time before now for a changeover.
    fn set_up(&mut self, at: usize) {
        let (values, last) = (&self.shop.machines[at], self.last[at]);
        let running =
            &self.shop.running[..self.shop.running.partition_point(|it| it.machine <= at)];
        let running = running.last().filter(|it| it.machine == at);
        let came_after =
            |start: Time| values.set_up_at.is_some_and(|time| (self.steps)(time) > start);
        let mut family = match (running, last) {
            (Some(running), None) => self.parts.jobs[running.job].1.family,
            (_, Some((job, [start, _]))) if running.is_some() || !came_after(start) => {
                self.parts.jobs[job].1.family
            }
            _ => values.family,
        };
        let end = last.map(|last| last.1[1]);
        let changing = values.changing.filter(|_| running.is_none() && end <= Some(self.now));
        if let Some((from, Changing { family: to, left, free_for })) = family.zip(changing) {
            let whole = self.parts.changeovers.on(at, from, to);
            let most = free_for.map(self.steps).into_iter().chain(end.map(|end| self.now - end));
            let done = most.fold(whole - (self.steps)(left), Time::min);
            if done > 0 && whole < Changeovers::NEVER {
                let half_way = self.new_family(None, family);
                let blend = self.parts.changeovers.blends.entry(half_way).or_default();
                blend.except = Some((to, whole - done));
                family = Some(half_way);
            }
        }
        self.parts.machines[at].family = family.filter(|_| last.is_none());
        if let Some((job, _)) = last.filter(|last| self.parts.jobs[last.0].1.family != family) {
            self.parts.jobs[job].1.family =
                Some(self.new_family(self.parts.jobs[job].1.family, family));
        }
        let machine = &mut self.parts.machines[at];
        match end {
            _ if family.is_none() && !self.shop.links.has_mounts() => {}
            Some(end) => machine.down.extend((end < self.now).then_some(end..self.now)),
            None => machine.from = machine.from.max(self.now),
        }
    }

    /// Gives each frozen job its start, and leaves no room for another job before it.
    fn freeze(&mut self, waiting_pays: bool) -> Result<(), InstanceError> {
        let frozen = &self.shop.frozen;
        if frozen.is_empty() {
            return Ok(());
        }
        let trial = self
            .parts
            .links
            .iter()
            .cloned()
            .try_fold(self.parts.trial(0..self.parts.jobs.len())?, Instance::with_links)?;
        if let Some(bookings) = Bookings::new(&trial) {
            self.freeze_with_links(&trial, bookings, waiting_pays);
            return Ok(());
        }
        let mut frees = Vec::from_iter((0..self.last.len()).map(|at| self.free(&trial, at)));
        let mut is_loose =
            Vec::from_iter(self.parts.jobs.iter().map(|job| job.1.fixed_start.is_none()));
        frozen.iter().for_each(|&(.., job)| is_loose[job] = false);
        for &(at, old_start, job) in frozen {
            let (kind, free) = (trial.kind_of(at), frees[at]);
            let wanted = if waiting_pays { (self.steps)(old_start) } else { 0 };
            let wanted = self.parts.jobs[job].1.fixed_start.unwrap_or(wanted);
            let run = kind
                .follow_without_limits(job, kind.held(free, job, wanted))
                .expect("it may run there");
            self.parts.jobs[job].1.machines = vec![at];
            if run.is_instant() {
                continue;
            }
            let changeover = kind.changeover(free.family, kind.family(job));
            // Its changeover is forbidden, so no plan keeps the order.
            if kind.forbids(free.family, kind.family(job)) {
                self.parts.jobs[job].1.fixed_start.get_or_insert(free.time);
                continue;
            }
            self.parts.jobs[job].1.fixed_start.get_or_insert(run.start);
            let fits_in = |other: JobId| {
                let through = kind.family(other);
                let detour = kind.changeover(free.family, through)
                    + kind.changeover(through, kind.family(job));
                is_loose[other]
                    && kind.length(other).is_some_and(|it| it > 0 && it + detour <= changeover)
            };
            let mut ready = kind.start_for(run.start, changeover);
            if changeover > 0 && (0..is_loose.len()).any(fits_in) {
                // Another job could take the changeover's place, so that counts as time which the machine does not have.
                let family = self.new_family(None, self.parts.jobs[job].1.family);
                (self.parts.jobs[job].1.family, ready) = (Some(family), run.start);
            }
            let idle = free.time.max(kind.from())..ready;
            self.parts.machines[at].down.extend((!idle.is_empty()).then_some(idle));
            frees[at] = kind.after(job, run);
        }
        Ok(())
    }

    /// The same by the old starts over all machines. A job that waits for one that is not pinned stays loose, as do those after it on its machine.
    fn freeze_with_links(&mut self, trial: &Instance, mut bookings: Bookings, waiting_pays: bool) {
        let mut begun = Vec::from_iter(
            self.shop.links.begun.iter().filter_map(|&job| Some((job, trial.pinned(job)?))),
        );
        begun.sort_by_key(|(_, (_, run))| run.start);
        begun.into_iter().for_each(|(job, (machine, run))| bookings.book((job, machine), run, 0));
        let mut frees = Vec::from_iter((0..self.last.len()).map(|at| Some(self.free(trial, at))));
        let mut frozen = self.shop.frozen.clone();
        frozen.sort_by_key(|&(_, old_start, _)| old_start);
        for (at, old_start, job) in frozen {
            let (kind, needs) = (trial.kind_of(at), &mut self.parts.jobs[job].1);
            let Some(free) =
                frees[at].take().filter(|free| !kind.forbids(free.family, kind.family(job)))
            else {
                continue;
            };
            let wanted =
                needs.fixed_start.unwrap_or(if waiting_pays { (self.steps)(old_start) } else { 0 });
            let before = (free.time, kind.changeover(free.family, kind.family(job)));
            let Some((run, changeover)) = bookings.first_run((job, at), before, wanted) else {
                continue;
            };
            bookings.book((job, at), run, changeover);
            (needs.machines, needs.fixed_start) = (vec![at], needs.fixed_start.or(Some(run.start)));
            let idle = free.time.max(kind.from())..kind.start_for(run.start, changeover);
            self.parts.machines[at]
                .down
                .extend((!idle.is_empty() && !run.is_instant()).then_some(idle));
            frees[at] = Some(if run.is_instant() { free } else { kind.after(job, run) });
        }
    }

    /// The machine after the jobs that are pinned so far.
    fn free(&self, trial: &Instance, at: usize) -> Free {
        let kind = trial.kind_of(at);
        self.last[at]
            .map_or(kind.at_first(), |(job, [_, time])| Free { time, family: kind.family(job) })
    }

    /// One that is changed over to as to `arriving`, and from as from `leaving`.
    fn new_family(&mut self, arriving: Option<usize>, leaving: Option<usize>) -> usize {
        let (new, table) = (self.next_family, &mut self.parts.changeovers);
        let [arriving, leaving] =
            [arriving, leaving].map(|family| family.map(|it| table.blend(it)).unwrap_or_default());
        table.blends.insert(new, Blend { arriving: arriving.arriving, ..leaving });
        self.next_family += 1;
        new
    }
}
