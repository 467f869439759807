//! The smaller instance that the methods solve, and the way back from it.

use pwc_model::{
    Annexes, Cost, Instance, Job, JobId, Placement, Run, Schedule, Subinstance, Time, Where,
};

/// An instance without the jobs that cost the same in any schedule, with time counted from the first
/// release, common divisors taken out, no more machines of a kind than jobs, and the jobs by
/// [rank](Instance::ranked). A job that cannot end before its due date is due at zero here, which
/// changes its cost by a constant. With changeovers, any job may be of use as a detour, so all stay.
pub struct Reduction<'a> {
    given: &'a Instance,
    /// Where there are any, all that follows is about their instance.
    annexes: Option<Annexes>,
    kept: Subinstance,
    /// The jobs that follow those, in order, and cost nothing there.
    last: Vec<JobId>,
    /// The jobs that have only one run. The others see those as down time.
    pinned: Vec<(JobId, (usize, Run))>,
    /// Of those, and of the jobs of length zero.
    fixed_cost: Cost,
}

impl<'a> Reduction<'a> {
    /// Reduces the instance.
    ///
    /// # Panics
    /// Unless the objective [is a sum](pwc_model::Objective::is_sum).
    pub fn new(original: &'a Instance) -> Self {
        original.assert_sum("the reduction");
        let (given, annexes) = (original, Annexes::new(original));
        let original = annexes.as_ref().map_or(given, |annexes| &annexes.instance);
        let all = original.jobs();
        let (mut kept, mut weightless): (Vec<JobId>, Vec<JobId>) =
            (0..all.len()).filter(|&id| all[id].length > 0).partition(|&id| {
                original.steepest(id) > 0
                    || !original.properties().may_leave_jobs_out
                    || original.has_limit(id)
            });
        let mut last = take_never_late(original, &mut kept);
        weightless.sort_by_key(|&id| all[id].release);
        last.append(&mut weightless);
        let at_best = |id: JobId| original.cost(id, original.instant(id));
        let pinned = take_pinned(original, &mut kept);
        let costs = pinned.iter().map(|&(id, (_, run))| original.cost(id, run));
        let fixed_cost = instant_jobs(original).map(at_best).chain(costs).sum::<Cost>()
            - annexes.as_ref().map_or(0, |annexes| annexes.surcharge);
        let kept = Subinstance::around(original, &kept, &pinned);
        let kept = if original.objective().jumps() { kept.with_siding() } else { kept };
        Self { given, annexes, kept, last, pinned, fixed_cost }
    }

    /// The reduced instance. Its lengths are positive, and so are the weights in the core problem.
    pub fn instance(&self) -> &Instance {
        self.kept.instance()
    }

    pub(crate) fn original_cost(&self, cost: Cost) -> Cost {
        self.fixed_cost + self.kept.whole_cost(cost)
    }

    /// What a cost or a bound of the reduced instance, which need not be whole, is in the original.
    pub fn original_value(&self, value: f64) -> f64 {
        self.fixed_cost as f64 + self.kept.whole_value(value)
    }

    /// A schedule of the reduced instance that is no worse than this feasible original one.
    pub(crate) fn reduce(&self, schedule: &Schedule) -> Schedule {
        match &self.annexes {
            Some(annexes) => self
                .kept
                .schedule(&annexes.instance, annexes.enter(self.given, schedule).placements()),
            None => self.kept.schedule(self.given, schedule.placements()),
        }
    }

    /// An original schedule that is no worse than this one.
    pub(crate) fn restore(&self, schedule: &Schedule) -> Schedule {
        match &self.annexes {
            Some(annexes) => annexes.leave(&self.restore_in(&annexes.instance, schedule)),
            None => self.restore_in(self.given, schedule),
        }
    }

    fn restore_in(&self, original: &Instance, schedule: &Schedule) -> Schedule {
        let jobs = original.jobs();
        let at_release = |id| Placement::new(original.quickest_machine(id), jobs[id].release);
        let mut placements: Vec<_> = (0..jobs.len()).map(at_release).collect();
        self.kept.write(schedule, &mut placements);
        self.pinned
            .iter()
            .for_each(|&(id, (machine, run))| placements[id] = Placement::new(machine, run.start));
        let is_linear = original.objective().is_linear();
        if is_linear && self.last.is_empty() {
            return Schedule::new(placements);
        }
        let on_its_kind =
            |id: JobId| (id, Where::Machine(placements[id].machine), placements[id].start);
        let (parked, kept): (Vec<_>, Vec<_>) = (schedule.start_order().into_iter())
            .partition(|&job| Some(schedule.placements()[job].machine) == self.instance().siding());
        let [parked, kept] =
            [parked, kept].map(|own| own.into_iter().map(|job| self.kept.jobs()[job]));
        let mut kept = Vec::from_iter(kept.chain(self.pinned.iter().map(|own| own.0)));
        kept.sort_by_key(|&id| placements[id].start);
        let kept = kept.into_iter().map(on_its_kind);
        let last = self.last.iter().copied().chain(parked).map(|id| (id, Where::Anywhere, 0));
        let order = kept.chain(last).chain(instant_jobs(original).map(on_its_kind));
        pwc_ils::fill_idle_time(original, &Schedule::from_holds(original, order))
    }
}

fn instant_jobs(instance: &Instance) -> impl Iterator<Item = JobId> {
    (0..instance.jobs().len()).filter(|&id| instance.jobs()[id].length == 0)
}

/// Takes out the jobs that have only one run. With changeovers, only those that no other job can precede.
fn take_pinned(instance: &Instance, ids: &mut Vec<JobId>) -> Vec<(JobId, (usize, Run))> {
    let free =
        ids.iter().filter(|&&id| instance.has_changeovers() && instance.pinned(id).is_none());
    let last_start = free.map(|&id| instance.jobs()[id].release).min().unwrap_or(Time::MAX);
    let mut pinned = Vec::new();
    ids.retain(|&id| {
        let own = instance.pinned(id).filter(|(_, run)| run.start <= last_start);
        pinned.extend(own.map(|own| (id, own)));
        own.is_none()
    });
    pinned
}

/// Takes out the jobs that are on time even after all jobs that have a hard limit or are due earlier,
/// by due date.
///
/// No machine idles after the last release and the last break, so of those that a job can use, the one
/// that is free first is free by that time plus its share of the work.
fn take_never_late(instance: &Instance, ids: &mut Vec<JobId>) -> Vec<JobId> {
    if instance.objective().is_linear() || !instance.properties().may_leave_jobs_out {
        return Vec::new();
    }
    let jobs = instance.jobs();
    ids.sort_by_cached_key(|&id| if instance.has_limit(id) { Time::MIN } else { jobs[id].due });
    let (mut last_release, mut work, mut may_be_late) = (instance.clear_from(), 0, 0);
    for (count, &id) in (1..).zip(&*ids) {
        let (job, length) = (jobs[id], instance.longest(id));
        last_release = job.release.max(last_release);
        let end = last_release + work / instance.choice_of(id) as Time + length;
        let may_wait = instance.objective().rewards_waiting() && job.due != Job::NEVER_DUE;
        if end > job.due || may_wait || instance.has_limit(id) {
            may_be_late = count;
        }
        work += length;
    }
    ids.split_off(may_be_late)
}
