//! Drawn routes, moulds, operators and setters.

use pwc_model::testing::Draws;

use crate::{Hold, Job, Links, Needs, Time, Tool, Wait};

/// What ties a drawn list's machines together. A zero leaves that out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Linking {
    /// So many jobs in a row are one order, which passes as many groups of machines. Its last job has its weight and due date.
    pub operations: usize,
    /// Each job needs one of so many moulds, whose mount takes from a quarter of the mean length to half of it.
    pub moulds: usize,
    /// About every other job needs one of so many operators.
    pub operators: usize,
    /// At most so many changeovers and mounts are under way at a time.
    pub setters: usize,
}

impl Linking {
    pub(crate) fn draw(
        self,
        jobs: &mut [(Job, Needs)],
        (machines, mean_length): (usize, Time),
        keeps_lead: bool,
        draws: &mut Draws,
    ) -> Links {
        let mut links = Links::default();
        for (order, route) in
            jobs.chunks_mut(self.operations.max(1)).enumerate().filter(|_| self.operations > 1)
        {
            let (release, count) = (route[0].0.release, route.len());
            for (step, (job, needs)) in route.iter_mut().enumerate() {
                let (id, is_in_group) = (order * self.operations + step, |machine: &usize| {
                    machine % self.operations == step
                });
                // A job that none of its group can run keeps the machines that it has.
                if needs.lengths.is_empty() {
                    needs.machines = (0..machines).filter(is_in_group).collect();
                } else if needs.lengths.iter().any(|(machine, _)| is_in_group(machine)) {
                    needs.lengths.retain(|(machine, _)| is_in_group(machine));
                    needs.machines = needs.lengths.iter().map(|&(machine, _)| machine).collect();
                }
                // A lead time counts from the order's release.
                job.due = if keeps_lead {
                    job.due.saturating_add(release - job.release)
                } else {
                    job.due
                };
                job.release = release;
                if step + 1 < count {
                    (job.weight, job.due) = (0, Job::NEVER_DUE);
                }
                links.waits.extend(
                    (step > 0)
                        .then(|| Wait::new(id, id - 1, draws.between(0, 1) * (mean_length / 5))),
                );
            }
        }
        for _ in 0..self.moulds {
            let mut mould = Tool::new(1);
            mould.mount = draws.between(mean_length / 4, mean_length / 2);
            links.tools.push(mould);
        }
        links.tools.extend((self.operators > 0).then(|| Tool::new(self.operators)));
        for job in 0..jobs.len() {
            links.holds.extend(
                (self.moulds > 0)
                    .then(|| Hold::new(job, draws.between(1, self.moulds as i64) as usize - 1, 1)),
            );
            links.holds.extend(
                (self.operators > 0 && draws.between(0, 1) == 0)
                    .then(|| Hold::new(job, self.moulds, 1)),
            );
        }
        links.setters = (self.setters > 0).then_some(self.setters);
        links
    }
}
