//! Completes a schedule that lacks some of its jobs.

use pwc_model::{Instance, JobId, Schedule, Stop};

use crate::sequence::Sequence;
use crate::terms::Terms;

/// The machines keep these `orders`, and each other job goes where it adds least to the cost. Once it is stopped,
/// the rest go last. The result may miss a hard limit. All jobs have a length.
#[doc(hidden)]
pub fn complete(instance: &Instance, orders: &[Vec<JobId>], stop: &Stop) -> Schedule {
    let terms = Terms::with_fines(instance);
    let sequence = |machine: usize, order: &[JobId]| {
        let kind = instance.kind_of(machine);
        let mut sequence = Sequence::new(kind, kind.at_first(), terms);
        sequence.splice(0..0, order).map(|_| sequence)
    };
    let mut is_placed = vec![false; instance.jobs().len()];
    orders.iter().flatten().for_each(|&job| is_placed[job] = true);
    let ordered = orders.iter().enumerate().map(|(machine, order)| sequence(machine, order));
    let mut sequences: Vec<_> =
        ordered.collect::<Option<_>>().expect("each job can run where it is");
    for job in (0..is_placed.len()).filter(|&job| !is_placed[job]) {
        let (is_in_haste, mut best) = (stop.check().is_err(), (i64::MAX / 2, 0, 0));
        for (machine, of) in
            sequences.iter().enumerate().filter(|(_, of)| of.kind().length(job).is_some())
        {
            let released = of.position_at(instance.jobs()[job].release).saturating_sub(1);
            for at in if is_in_haste { of.len() } else { released }..=of.len() {
                let rise = of.trade(at..at, Some(job)).rise_below(best.0);
                best = rise.map_or(best, |rise| (rise, machine, at));
            }
        }
        sequences[best.1].splice(best.2..best.2, &[job]).expect("it has a run there");
    }
    Schedule::from_sequences(instance, sequences.iter().map(Sequence::jobs))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_job_goes_where_it_adds_least() {
        let instance: Instance = "4 2\n5 1 0\n5 1 0\n5 9 0\n1 5 0".parse().unwrap();
        let schedule = complete(&instance, &[vec![2], vec![1, 0]], &Stop::default());
        assert_eq!(schedule.sequences(), [vec![2], vec![3, 1, 0]]);
    }
}
