//! The fluid relaxation: a preemptive schedule on one machine that is `m` times as fast.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pwc_model::{Arrivals, Cost, Instance, Job, JobId, Schedule, Time};

use super::tariff::Curve;

/// The mean-busy-time bound, in `O(n log n)` time.
///
/// A job's completion time is its mean busy time plus half its length, and the fluid schedule has
/// the least weighted mean busy time of all. A job with a due date counts only with what it costs
/// without a wait, as do all unless the cost is a sum that grows with their lateness. Jobs have positive length.
pub fn mean_busy_time_bound(instance: &Instance, arrivals: &Arrivals) -> Cost {
    const FRACTION: u32 = 24;
    if !instance.objective().is_sum() || instance.objective().jumps() {
        return instance.no_wait_cost();
    }
    let jobs = instance.jobs();
    let machines = instance.machines() as i128;
    // In units of `2^-FRACTION / 2m`, with each term rounded down.
    let doubled = |j: &Job| if j.due == 0 { j.weight * j.length } else { 2 * j.cost_at(j.release) };
    let mut sum: i128 = jobs.iter().map(|j| (machines * i128::from(doubled(j))) << FRACTION).sum();
    for Piece { job, from, to } in pieces(instance, arrivals) {
        let length = i128::from(jobs[job].length);
        let weighted = (i128::from(jobs[job].weight) * (from + to)) << FRACTION;
        sum += weighted / length * (to - from) + weighted % length * (to - from) / length;
    }
    let unit = (2 * machines) << FRACTION;
    ((sum + unit - 1) / unit) as Cost
}

/// The fluid prices on each kind's grid, for the jobs that the schedule has there.
pub(super) fn fluid_curves(
    instance: &Instance,
    (arrivals, schedule): (&Arrivals, &Schedule),
    grids: Vec<Vec<Time>>,
) -> Vec<Curve> {
    let curve = |own: &Instance, arrivals: &_, grid: Vec<Time>| Curve {
        prices: fluid_prices(own, arrivals, &grid),
        grid,
    };
    if instance.is_core() {
        return grids.into_iter().map(|grid| curve(instance, arrivals, grid)).collect();
    }
    let mut jobs = vec![Vec::new(); grids.len()];
    for (id, at) in schedule.placements().iter().enumerate() {
        let kind = instance.kind_of(at.machine);
        jobs[kind.place()].extend(kind.job(id).filter(|_| !instance.objective().jumps()));
    }
    let curves = instance.kinds().zip(jobs).zip(grids).map(|((kind, jobs), grid)| {
        let own = Instance::new(kind.count(), jobs).expect("some of the jobs are in range");
        curve(&own, &Arrivals::new(&own), grid)
    });
    curves.collect()
}

/// The duals of the fluid relaxation, as the mean price of machine time in each cell of the grid.
/// While a job runs, the price falls at its `w / p`. It is continuous where a job ends.
fn fluid_prices(instance: &Instance, arrivals: &Arrivals, grid: &[Time]) -> Vec<f64> {
    let (jobs, machines) = (instance.jobs(), instance.machines() as f64);
    let mut prices = vec![0.0; grid.len()];
    // For each job, the time and the price at its end.
    let mut ends = vec![None; jobs.len()];
    let (mut later_from, mut later_price, mut cell) = (i128::MAX, 0.0, grid.len() - 1);
    for piece in pieces(instance, arrivals).into_iter().rev() {
        let (from, to) = (piece.from as f64 / machines, piece.to as f64 / machines);
        let next_price = if piece.to == later_from { later_price } else { 0.0 };
        let (end, end_price): (f64, f64) = *ends[piece.job].get_or_insert((to, next_price));
        let rate = jobs[piece.job].weight as f64 / jobs[piece.job].length as f64;
        let price = |time: f64| end_price + rate * (end - time);
        while cell > 0 {
            let (left, right) = (grid[cell - 1] as f64, grid[cell] as f64);
            let (start, end) = (left.max(from), right.min(to));
            if start < end {
                prices[cell - 1] += price(start.midpoint(end)) * (end - start) / (right - left);
            }
            if left < from {
                break;
            }
            cell -= 1;
        }
        (later_from, later_price) = (piece.from, price(from));
    }
    prices
}

/// A stretch in which one job runs, with time multiplied by `m`.
struct Piece {
    job: JobId,
    from: i128,
    to: i128,
}

/// The fluid schedule of the jobs that are due at zero, in which the first by rank runs.
fn pieces(instance: &Instance, arrivals: &Arrivals) -> Vec<Piece> {
    let jobs = instance.jobs();
    let by_release = arrivals.by_release();
    let scaled = |time: Time| i128::from(time) * instance.machines() as i128;
    let mut pieces = Vec::with_capacity(2 * jobs.len());
    let mut waiting = BinaryHeap::new();
    for (index, &(release, rank)) in by_release.iter().enumerate() {
        let job = &jobs[arrivals.job(rank)];
        waiting.extend((job.due == 0).then_some(Reverse((rank, job.length))));
        let next = by_release.get(index + 1).map_or(i128::MAX, |&(release, _)| scaled(release));
        let mut now = scaled(release);
        while now < next
            && let Some(Reverse((rank, left))) = waiting.pop()
        {
            let done = i128::from(left).min(next - now);
            pieces.push(Piece { job: arrivals.job(rank), from: now, to: now + done });
            now += done;
            if done < left.into() {
                waiting.push(Reverse((rank, left - done as Time)));
            }
        }
    }
    pieces
}
