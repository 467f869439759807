//! Picks the job and the time at which a node's windows are split.

use pwc_diagram::{DEAD, Diagram};
use pwc_dual::Point;
use pwc_instance::{JobId, StopReason};

use crate::step::Step;
use crate::tuning::*;

/// A job starts by this time in one child, and after it in the other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Split {
    pub(crate) job: JobId,
    pub(crate) time: u32,
}

impl Split {
    pub(crate) fn allows(self, late: bool, row: u32, start: u32) -> bool {
        row as JobId != self.job || (start > self.time) == late
    }
}

/// A split, with duals for the early and the late child to start from.
pub(crate) type Branching = (Split, [Point; 2]);

/// The first and the last start that a job has left.
pub(crate) type Window = (u32, u32);

/// Splits the window that promises most against the fractional solution at `point` on `core`, or
/// else the widest one. `None` if each job has one start left.
pub(crate) fn choose(
    step: &mut Step,
    core: &Diagram,
    point: &Point,
    windows: &[Window],
) -> Result<Option<Branching>, StopReason> {
    let (instance, stop) = (step.best.instance(), step.resources.stop);
    let ceiling = step.best.cost() as f64;
    let before =
        step.newton.centre((instance, core), &mut point.clone(), 0, ceiling, stop)?.smoothed;
    let mut chosen: Option<(f64, Branching)> = None;
    for split in candidates(step, core, point, windows).into_iter().take(CANDIDATES) {
        let mut try_side = |late: bool| {
            let child =
                core.filter(|_, vertex| [split.allows(late, vertex.row, vertex.start), true]);
            let mut point = point.clone().light();
            let after = match child.root() {
                DEAD => ceiling,
                _ => {
                    step.newton
                        .centre((instance, &child), &mut point, TRIAL_STEPS, ceiling, stop)?
                        .smoothed
                }
            };
            Ok(((after.min(ceiling) - before).max(LEAST_BRANCH_GAIN), point.light()))
        };
        let ((early_gain, early), (late_gain, late)) = (try_side(false)?, try_side(true)?);
        if chosen.as_ref().is_none_or(|(most, _)| early_gain * late_gain > *most) {
            chosen = Some((early_gain * late_gain, (split, [early, late])));
        }
    }
    Ok(chosen.map(|(_, branching)| branching).or_else(|| {
        let (job, &(first, last)) =
            windows.iter().enumerate().max_by_key(|(_, (first, last))| last - first)?;
        let points = [(); 2].map(|()| point.clone().light());
        (first < last).then_some((Split { job, time: first.midpoint(last) }, points))
    }))
}

/// A split for each fractional job, those first that the fractional solution can least give way to.
fn candidates(step: &mut Step, core: &Diagram, point: &Point, windows: &[Window]) -> Vec<Split> {
    let instance = step.best.instance();
    let mut starts = vec![Vec::new(); core.jobs()];
    for (id, vertex) in core.vertices().iter().enumerate().rev() {
        let share = step.newton.distribution().arc_flows(id)[0] * instance.machines() as f64;
        if let Some((job, _)) = core.start_of(vertex)
            && share > LEAST_START_SHARE
            && (windows[job].0..=windows[job].1).contains(&vertex.start)
        {
            starts[job].push((vertex.start, share));
        }
    }
    let divides: Vec<_> = starts.iter().map(|starts| clearest_divide(starts)).collect();
    let times: Vec<u32> =
        divides.iter().map(|divide| divide.map_or(u32::MAX, |divide| divide.time)).collect();
    let freedom = step.newton.freedom((instance, core), point, &times);
    let mut rated: Vec<_> = (0..core.jobs())
        .filter_map(|job| {
            Some((
                divides[job]?.balance.powf(BALANCE_POWER) / freedom[job],
                Split { job, time: times[job] },
            ))
        })
        .collect();
    rated.sort_by(|a, b| b.0.total_cmp(&a.0));
    rated.into_iter().map(|(_, split)| split).collect()
}

/// Where a job's fractional starts fall into two groups.
#[derive(Clone, Copy)]
struct Divide {
    time: u32,
    /// The product of the two groups' shares.
    balance: f64,
    /// Between the two groups' means.
    distance: f64,
}

/// `starts` rise, and each has its share.
fn clearest_divide(starts: &[(u32, f64)]) -> Option<Divide> {
    let total: f64 = starts.iter().map(|&(_, share)| share).sum();
    let moment: f64 = starts.iter().map(|&(start, share)| share * f64::from(start)).sum();
    let (mut early, mut early_moment) = (0.0, 0.0);
    let divides = starts.array_windows().filter_map(|&[(start, share), (next, _)]| {
        early += share;
        early_moment += share * f64::from(start);
        let late_mean = (moment - early_moment) / (total - early);
        let (balance, distance) = (early * (total - early), late_mean - early_moment / early);
        (start < next).then_some(Divide { time: start.midpoint(next), balance, distance })
    });
    let clarity = |divide: &Divide| divide.balance * divide.distance.sqrt();
    divides.max_by(|a, b| clarity(a).total_cmp(&clarity(b)))
}

/// Each job's window, or `None` if some job has no start left.
pub(crate) fn windows(diagram: &Diagram) -> Option<Vec<Window>> {
    let mut windows = vec![(u32::MAX, 0); diagram.jobs()];
    for vertex in diagram.vertices() {
        if let Some((first, last)) = windows.get_mut(vertex.row as usize) {
            (*first, *last) = (vertex.start.min(*first), vertex.start.max(*last));
        }
    }
    windows.iter().all(|(first, last)| first <= last).then_some(windows)
}
