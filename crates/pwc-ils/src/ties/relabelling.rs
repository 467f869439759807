//! A solver deals its sequences out to interchangeable machines in any order. An old plan tells them apart.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use pwc_model::{Instance, Placement, Schedule};

/// The same schedule, with each sequence on the machine of its kind that had most of its jobs, as far as that is free.
pub(super) fn relabelled(
    instance: &Instance,
    schedule: &Schedule,
    old: &[Option<Placement>],
) -> Schedule {
    let (count, kind) = (instance.machines(), |machine| instance.kind_of(machine).place());
    let mut shared = BTreeMap::new();
    for (old, new) in old.iter().zip(schedule.placements()) {
        if let Some(old) =
            old.filter(|old| old.machine < count && kind(old.machine) == kind(new.machine))
        {
            *shared.entry((new.machine, old.machine)).or_insert(0) += 1;
        }
    }
    let mut pairs = Vec::from_iter(shared);
    pairs.sort_by_key(|&(_, jobs)| Reverse(jobs));
    let (mut labels, mut is_taken) = (vec![None; count], vec![false; count]);
    for ((new, old), _) in pairs {
        if labels[new].is_none() && !is_taken[old] {
            (labels[new], is_taken[old]) = (Some(old), true);
        }
    }
    for kind in instance.kinds() {
        let mut free = kind.machines().filter(|&machine| !is_taken[machine]);
        kind.machines()
            .for_each(|machine| labels[machine] = labels[machine].or_else(|| free.next()));
    }
    let placement =
        |at: &Placement| Placement::new(labels[at.machine].unwrap_or(at.machine), at.start);
    Schedule::new(schedule.placements().iter().map(placement).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sequences_go_back_to_their_old_machines() {
        let instance: Instance = "4 3\n1 1 0\n1 1 0\n1 1 0\n1 1 0".parse().unwrap();
        let at = |(machine, start)| Placement::new(machine, start);
        let schedule = Schedule::new([(0, 0), (0, 1), (1, 0), (2, 0)].map(at).into());
        let old = [Some(at((2, 0))), Some(at((2, 1))), Some(at((2, 2))), Some(at((0, 0)))];
        assert_eq!(
            relabelled(&instance, &schedule, &old).placements(),
            [(2, 0), (2, 1), (1, 0), (0, 0)].map(at)
        );
    }
}
