//! The first ordering rule at one time, as sums over the pairs of jobs that it admits.

use super::lanes::{Lanes, WIDTH, each, greater, lesser, only_if, running_sums, sum};
use super::layout::{Chunk, Group};

/// What the rule asks of a job.
#[derive(Clone, Copy)]
struct Job {
    length: f32,
    release: f32,
    due: f32,
    early: f32,
    late: f32,
    clear_until: f32,
    rank: f32,
}

/// For each job that ends at the `tick`, the sum of the `values` of the starts that may follow it. Or, unless
/// `FOR_ENDS`, for each start the sum of those of the ends that it may follow. The tick is at `time` in its span.
/// `by_length` is scratch, with a place for each length in ticks.
#[inline(always)]
pub(super) fn spread<const FOR_ENDS: bool>(
    (group, chunks): (&Group, &[Chunk]),
    (tick, time): (usize, f32),
    values: &[Lanes],
    (sums, by_length): (&mut [Lanes], &mut [f32]),
) {
    let [targets, sources] = [!FOR_ENDS, FOR_ENDS].map(|is_starting| {
        let all = group.irregular[usize::from(is_starting)].iter();
        all.filter(|(_, regular)| !regular.contains(&tick))
            .map(|&(position, _)| (position / WIDTH, position % WIDTH))
    });
    sums.copy_from_slice(values);
    sources.clone().for_each(|(chunk, lane)| sums[chunk][lane] = 0.0);
    // A fresh job may follow any job that is longer than its age. A pair that the order admits too counts twice, which
    // only shifts the duals.
    let fresh = group.fresh.iter().filter(|fresh| fresh.ticks.contains(&tick));
    let fresh = fresh.map(|fresh| {
        (fresh.position / WIDTH, fresh.position % WIDTH, fresh.age + (tick - fresh.ticks.start) + 1)
    });
    let has_fresh = fresh.clone().next().is_some();
    if has_fresh {
        by_length.fill(0.0);
    }
    if has_fresh && !FOR_ENDS {
        for (ends, values) in chunks.iter().zip(&*sums) {
            ends.ticks
                .iter()
                .zip(values)
                .for_each(|(&length, value)| by_length[length as usize] += value);
        }
        accumulate(by_length.iter_mut().rev());
    }
    let mut carried = 0.0;
    for index in 0..sums.len() {
        let lanes = &mut sums[if FOR_ENDS { index } else { values.len() - 1 - index }];
        let (running, all) = running_sums::<FOR_ENDS>(*lanes);
        *lanes = each(|lane| running[lane] + carried);
        carried += all;
    }
    for (chunk, lane, least_length) in fresh {
        match by_length.get_mut(least_length) {
            Some(sum) if FOR_ENDS => *sum += values[chunk][lane],
            Some(sum) => sums[chunk][lane] += *sum,
            None => {}
        }
    }
    if has_fresh && FOR_ENDS {
        accumulate(by_length.iter_mut());
        for (ends, sums) in chunks.iter().zip(&mut *sums) {
            let old = *sums;
            *sums = each(|lane| old[lane] + by_length[ends.ticks[lane] as usize]);
        }
    }
    for (chunk, lane) in sources {
        let (source, value) = (chunks[chunk].job(lane), values[chunk][lane]);
        for (targets, sums) in chunks.iter().zip(&mut *sums).take_while(|_| value > 0.0) {
            let old = *sums;
            *sums = each(|lane| {
                old[lane] + only_if(joins::<FOR_ENDS>(targets.job(lane), source, time), value)
            });
        }
    }
    for (chunk, lane) in targets {
        let (target, mut total) = (chunks[chunk].job(lane), [0.0; WIDTH]);
        for (sources, values) in chunks.iter().zip(values) {
            total = each(|lane| {
                total[lane]
                    + only_if(joins::<FOR_ENDS>(target, sources.job(lane), time), values[lane])
            });
        }
        sums[chunk][lane] = sum(total);
    }
}

#[inline(always)]
fn accumulate<'a>(values: impl Iterator<Item = &'a mut f32>) {
    values.fold(0.0, |sum, value| {
        *value += sum;
        *value
    });
}

#[inline(always)]
fn joins<const FOR_ENDS: bool>(target: Job, source: Job, time: f32) -> bool {
    if FOR_ENDS { admits(target, source, time) } else { admits(source, target, time) }
}

/// Whether `second` may start as `first` ends. Near a break, it admits more than the exact rule does.
#[inline(always)]
fn admits(first: Job, second: Job, time: f32) -> bool {
    let end = time + second.length;
    let loss = |job: Job, delay: f32| {
        (job.late + job.early) * lesser(greater(end - job.due, 0.0), delay) - job.early * delay
    };
    let tie = only_if(first.rank < second.rank, 0.5);
    let cannot_swap = (second.release > time - first.length) | (end > first.clear_until);
    (cannot_swap | (loss(second, first.length) < loss(first, second.length) + tie))
        & (first.rank != second.rank)
}

impl Chunk {
    #[inline(always)]
    fn job(&self, lane: usize) -> Job {
        Job {
            length: self.length[lane],
            release: self.release[lane],
            due: self.due[lane],
            early: self.early[lane],
            late: self.late[lane],
            clear_until: self.clear_until[lane],
            rank: self.rank[lane],
        }
    }
}
