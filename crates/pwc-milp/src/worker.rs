//! What runs on the thread of HiGHS: load the model, relax it, and search its tree.

use std::sync::mpsc::Sender;

use pwc_graph::{JobArc, Windows, schedule_from_arcs};
use pwc_highs::{Columns, HighsError, Lp, MipEvent, Status};
use pwc_model::{Cost, Job, Pace, Schedule, Stop, Time};
use pwc_pricing::{Duals, ExactPricing, LcA};

use crate::model::{Row, Variable};
use crate::{MilpError, Model};

/// Costs are scaled to at most this, so that HiGHS's absolute tolerances can be met.
const LARGEST_COST: u64 = 1 << 30;

/// What the worker tells the caller's thread. Nobody may be listening any more.
pub(crate) enum News {
    /// The relaxation's value, and the bound that its duals prove in integers.
    Relaxed {
        value: f64,
        bound: Cost,
    },
    Schedule(Schedule),
    /// HiGHS's own bound, and its node count with the root.
    Tree {
        bound: f64,
        nodes: u64,
    },
    Ended(Result<(), MilpError>),
}

pub(crate) fn solve(
    model: &Model,
    start: &Schedule,
    stop: &Stop,
    news: &Sender<News>,
) -> Result<(), MilpError> {
    let instance = model.instance();
    // List scheduling brings any schedule onto the graph.
    let start = Schedule::from_order(instance, start.start_order());
    let cost = start.check(instance).expect("list scheduling is feasible");
    let _ = news.send(News::Schedule(start.clone()));
    if relaxation(model, stop, news)? >= cost {
        return Ok(());
    }
    // Presolve can turn the start into a cheaper solution, which HiGHS 1.16 then counts as found
    // but does not return. A run without the start has to find it.
    if !search(model, Some(&start), cost, stop, news)? {
        search(model, None, cost, stop, news)?;
    }
    Ok(())
}

/// Solves the MIP, and says whether HiGHS returned a schedule as cheap as its optimum.
fn search(
    model: &Model,
    start: Option<&Schedule>,
    known_cost: Cost,
    stop: &Stop,
    news: &Sender<News>,
) -> Result<bool, MilpError> {
    let (mut lp, unit) = load(model, stop)?;
    lp.make_integer(model.starts().count())?;
    lp.set_option("mip_rel_gap", 0.0)?;
    lp.set_option("mip_abs_gap", (1.0 - 2.0 * doubt(known_cost as f64)).max(0.0) / unit)?;
    if let Some(start) = start {
        lp.set_start(&values(model, start))?;
    }
    let mut last_tree = None;
    let mut tell = |event: MipEvent| {
        let item = match event {
            MipEvent::Solution(values) => schedule(model, values).map(News::Schedule),
            MipEvent::Bound { bound, nodes } => (last_tree.replace((bound, nodes))
                != Some((bound, nodes)))
            .then_some(News::Tree { bound: bound * unit, nodes }),
        };
        let _ = item.map(|item| news.send(item));
    };
    let status = lp.run_observed(stop, &mut tell)?;
    let solution = lp.solution();
    if matches!(status, Status::Optimal | Status::Stopped(_)) {
        solution.iter().for_each(|solution| tell(MipEvent::Solution(&solution.values)));
        lp.mip_bound().map(tell);
    }
    optimal(status, "solve the model")?;
    Ok(solution.is_some_and(|solution| {
        let cost = schedule(model, &solution.values).map(|found| found.check(model.instance()));
        matches!(cost, Some(Ok(cost)) if cost as f64 <= solution.objective * unit + 0.5)
    }))
}

pub(crate) fn relax(model: &Model, stop: &Stop, news: &Sender<News>) -> Result<(), MilpError> {
    relaxation(model, stop, news).map(drop)
}

/// Solves the relaxation, and returns the bound that LC_A proves with its duals.
fn relaxation(model: &Model, stop: &Stop, news: &Sender<News>) -> Result<Cost, MilpError> {
    let (mut lp, unit) = load(model, stop)?;
    // The upper bounds do not change the value, but they would take a part of the jobs' duals.
    lp.set_column_bounds((0..lp.column_count()).map(|column| (column, 0.0..=f64::INFINITY)))?;
    let mut status = lp.run(stop);
    if !matches!(status, Ok(Status::Optimal | Status::Stopped(_))) {
        tracing::debug!(?status, "simplex failed; trying interior point");
        lp.forget()?;
        lp.set_option("solver", "ipx")?;
        status = lp.run(stop);
    }
    optimal(status?, "solve the relaxation")?;
    let solution = lp.solution().ok_or_else(|| HighsError::new("return the relaxation"))?;

    let instance = model.instance();
    let duals = Duals::new(solution.duals[..instance.jobs().len()].iter().map(|dual| dual * unit));
    let cheapest = LcA::new(&model.graph).price(&duals, &Windows::new(instance), stop);
    let bound = duals.bound(instance, &cheapest.map_err(MilpError::Stopped)?).ceil();
    let _ = news.send(News::Relaxed { value: solution.objective * unit, bound });
    Ok(bound)
}

/// The relaxation in HiGHS, and the cost that is one there.
fn load(model: &Model, stop: &Stop) -> Result<(Lp, f64), MilpError> {
    let last_cost = |job: &Job| job.cost_at(model.graph.sink() - job.length);
    let dearest = model.instance().jobs().iter().map(last_cost).max().unwrap_or(0) as u64;
    let unit = dearest.div_ceil(LARGEST_COST).next_power_of_two() as f64;
    let machines = model.instance().machines() as f64;
    let (mut columns, mut pace) = (Columns::default(), Pace::new(stop));
    for variable in model.variables() {
        pace.spend(100).map_err(MilpError::Stopped)?;
        let most = if matches!(variable, Variable::Start(_)) { 1.0 } else { machines };
        let entries = model.entries(variable).map(|(row, value)| (row, f64::from(value)));
        columns.push(model.cost(variable) as f64 / unit, 0.0..=most, entries);
    }
    let rows = model.rows().map(|row| match row {
        Row::Cover(_) => 1.0..=f64::INFINITY,
        Row::Flow { supply, .. } => supply as f64..=supply as f64,
        Row::Capacity(_) => f64::NEG_INFINITY..=machines,
    });
    Ok((Lp::new(rows, &columns)?, unit))
}

/// The value of each variable in a schedule that lies on the graph.
fn values(model: &Model, schedule: &Schedule) -> Vec<f64> {
    let (graph, jobs) = (&model.graph, model.instance().jobs());
    let node = |time: Time| graph.nodes().partition_point(|&node| node < time);
    // All flow at a node that no job takes away goes down its loss arc.
    let mut idle = vec![0; graph.nodes().len()];
    idle[0] = model.instance().machines() as i64;
    for (job, at) in jobs.iter().zip(schedule.placements()).filter(|(job, _)| job.length > 0) {
        idle[node(at.start)] -= 1;
        idle[node(at.start + job.length)] += 1;
    }
    let value = |variable| match variable {
        Variable::Start(JobArc { job, start, .. }) => {
            f64::from(schedule.placements()[job].start == start)
        }
        Variable::Loss(tail, head) => {
            idle[node(head)] += idle[node(tail)];
            idle[node(tail)] as f64
        }
    };
    model.variables().map(value).collect()
}

fn schedule(model: &Model, values: &[f64]) -> Option<Schedule> {
    let used = model.starts().zip(values).filter(|&(_, &value)| value > 0.5);
    schedule_from_arcs(model.instance(), used.map(|(arc, _)| arc))
}

/// How far a bound of about this size from HiGHS's tree may be too high.
pub(crate) fn doubt(bound: f64) -> f64 {
    1e-3 + 1e-9 * bound.abs()
}

fn optimal(status: Status, action: &str) -> Result<(), MilpError> {
    match status {
        Status::Optimal => Ok(()),
        Status::Stopped(reason) => Err(MilpError::Stopped(reason)),
        odd => Err(HighsError::new(format!("{action} ({odd:?})")).into()),
    }
}

#[cfg(test)]
mod tests {
    use pwc_model::testing::Family;

    use super::*;
    use crate::Formulation;

    #[test]
    fn the_start_satisfies_every_row_and_reads_back_as_its_schedule() {
        for seed in (0..60).filter(|&seed| Family::of_seed(seed) != Family::HugeGaps) {
            let instance = Family::of_seed(seed).instance(7, seed);
            let start = Schedule::from_order(&instance, 0..7);
            let start = Schedule::from_order(&instance, start.start_order());
            let stop = Stop::default();
            for formulation in [Formulation::ArcFlow, Formulation::TimeIndexed] {
                let model = Model::new(&instance, formulation, 1 << 30, &stop).unwrap();
                let (values, (mut lp, unit)) =
                    (values(&model, &start), load(&model, &stop).unwrap());
                assert!(values.iter().all(|&value| value >= 0.0));
                lp.set_column_bounds(values.iter().map(|&at| at..=at).enumerate()).unwrap();
                assert_eq!(lp.run(&stop), Ok(Status::Optimal), "seed {seed}");
                let cost = start.check(&instance).unwrap();
                assert_eq!(lp.solution().unwrap().objective * unit, cost as f64);
                assert!(schedule(&model, &values).unwrap().check(&instance).unwrap() <= cost);
            }
        }
    }
}
