//! The rules of a replan once more, in working minutes, with no code of the product.

pub(crate) const MACHINES: usize = 2;

/// A job that is not done.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Open {
    /// Of a running job, what is left.
    pub(crate) length: i64,
    pub(crate) weight: i64,
    pub(crate) release: i64,
    pub(crate) due: i64,
    pub(crate) family: usize,
    pub(crate) running_on: Option<usize>,
    /// Its machine and start in the old plan.
    pub(crate) old: Option<(usize, i64)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ready {
    pub(crate) from: i64,
    pub(crate) family: usize,
    /// A family, and the part of the changeover to it that is done.
    pub(crate) credit: Option<(usize, i64)>,
}

pub(crate) fn changeover(from: usize, to: usize) -> i64 {
    if from == to { 0 } else { 30 + 20 * ((from + 2 * to) % 3) as i64 }
}

/// The first start of each job of a machine. `None` if they cannot run there in this order.
pub(crate) fn starts(
    jobs: &[Open],
    (machine, ready): (usize, Ready),
    order: &[usize],
) -> Option<Vec<i64>> {
    let running = jobs.iter().position(|job| job.running_on == Some(machine));
    if running.is_some() && order.first() != running.as_ref() {
        return None;
    }
    let Ready { mut from, mut family, mut credit } = ready;
    let start = |&id: &usize| {
        let job = jobs[id];
        let done = credit.take().filter(|it| it.0 == job.family).map_or(0, |it| it.1);
        let start = match job.running_on {
            Some(at) => (at == machine).then_some(from)?,
            None => job.release.max(from + changeover(family, job.family) - done),
        };
        (from, family) = (start + job.length, job.family);
        Some(start)
    };
    order.iter().map(start).collect()
}

/// The least weighted tardiness, and the fewest re-ordered jobs at that cost.
pub(crate) fn best(jobs: &[Open], ready: [Ready; MACHINES]) -> (i64, usize) {
    fn extend(
        jobs: &[Open],
        ready: [Ready; MACHINES],
        orders: &mut [Vec<usize>; MACHINES],
        next: usize,
    ) -> Option<(i64, usize)> {
        if next == jobs.len() {
            return (0..MACHINES).try_fold((0, 0), |(cost, reordered), machine| {
                let order = &orders[machine];
                let starts = starts(jobs, (machine, ready[machine]), order)?;
                let late = |(&id, start): (&usize, i64)| {
                    jobs[id].weight * (start + jobs[id].length - jobs[id].due).max(0)
                };
                Some((
                    cost + order.iter().zip(starts).map(late).sum::<i64>(),
                    reordered + taken_out(jobs, machine, order),
                ))
            });
        }
        let mut all = Vec::new();
        for machine in 0..MACHINES {
            for place in 0..=orders[machine].len() {
                orders[machine].insert(place, next);
                all.extend(extend(jobs, ready, orders, next + 1));
                orders[machine].remove(place);
            }
        }
        all.into_iter().min()
    }
    extend(jobs, ready, &mut Default::default(), 0).unwrap()
}

fn taken_out(jobs: &[Open], machine: usize, order: &[usize]) -> usize {
    let old = Vec::from_iter(order.iter().filter_map(|&id| jobs[id].old));
    let may_stay = |set: &usize| {
        let staying =
            || (0..old.len()).filter(|place| set >> place & 1 == 1).map(|place| old[place]);
        staying().all(|at| at.0 == machine) && staying().is_sorted()
    };
    old.len()
        - (0..1_usize << old.len()).filter(may_stay).map(usize::count_ones).max().unwrap() as usize
}
