//! What runs on the thread of HiGHS: load the model, relax it, and search its tree.

use std::sync::mpsc::Sender;

use pwc_graph::Windows;
use pwc_highs::{Columns, HighsError, Lp, MipEvent, Status};
use pwc_model::{Cost, Job, JobId, Pace, Run, Schedule, Stop, Time, Where};
use pwc_pricing::{Duals, ExactPricing, LcA};

use crate::model::{Row, Start, Variable};
use crate::{MilpError, Model, priced};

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
    let start = within_the_model(model, start);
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

/// List scheduling brings any feasible schedule onto the graph, and within each kind's times.
fn within_the_model(model: &Model, schedule: &Schedule) -> Schedule {
    Schedule::packed(model.instance(), |job| schedule.placements()[job])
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

/// Solves the relaxation, and returns the bound that its duals prove: by LC_A, if there is a graph.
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

    let (instance, duals) = (model.instance(), solution.duals.iter().map(|dual| dual * unit));
    let bound = match &model.graph {
        Some(graph) => {
            let duals = Duals::new(duals.take(instance.jobs().len()));
            let cheapest = LcA::new(graph).price(&duals, &Windows::new(instance), stop);
            duals.bound(instance, &cheapest.map_err(MilpError::Stopped)?).ceil()
        }
        None => priced::bound(model, duals),
    };
    let _ = news.send(News::Relaxed { value: solution.objective * unit, bound });
    Ok(bound)
}

/// The relaxation in HiGHS, and the cost that is one there.
fn load(model: &Model, stop: &Stop) -> Result<(Lp, f64), MilpError> {
    let sink = model.kinds.iter().map(|kind| kind.times.end).max().unwrap_or(0);
    let last_cost = |(id, job): (JobId, &Job)| {
        let cost = |end| model.instance().cost(id, Run::new(end - job.length, end));
        cost(sink).max(cost(job.release + job.length)).max(0)
    };
    let dearest =
        model.instance().jobs().iter().enumerate().map(last_cost).max().unwrap_or(0) as u64;
    let unit = dearest.div_ceil(LARGEST_COST).next_power_of_two() as f64;
    let machines = model.instance().machines() as f64;
    let (mut columns, mut pace) = (Columns::default(), Pace::new(stop));
    for variable in model.variables() {
        pace.spend(100).map_err(MilpError::Stopped)?;
        let most = if matches!(variable, Variable::Start(_)) { 1.0 } else { machines };
        let entries = model.entries(variable).map(|(row, value)| (row, value as f64));
        columns.push(model.cost(variable) as f64 / unit, 0.0..=most, entries);
    }
    let rows = model.rows().map(|row| match row {
        Row::Cover(_) => 1.0..=f64::INFINITY,
        Row::Flow { supply, .. } => supply as f64..=supply as f64,
        Row::Capacity { machines, .. } => f64::NEG_INFINITY..=machines as f64,
        Row::End { due, .. } => f64::NEG_INFINITY..=due as f64,
    });
    Ok((Lp::new(rows, &columns)?, unit))
}

/// The value of each variable in a schedule that lies [within the model](within_the_model).
fn values(model: &Model, schedule: &Schedule) -> Vec<f64> {
    let is_used = |Start { job, kind, run }| {
        let at = schedule.placements()[job];
        at.start == run.start && model.instance().kind_of(at.machine).place() == kind.unwrap_or(0)
    };
    let mut values: Vec<f64> = model.starts().map(|start| is_used(start).into()).collect();
    let Some(graph) = model.flow_graph() else { return values };
    let node = |time: Time| graph.nodes().partition_point(|&node| node < time);
    // All flow at a node that no job takes away goes down its loss arc.
    let mut idle = vec![0; graph.nodes().len()];
    idle[0] = model.instance().machines() as i64;
    let jobs = model.instance().jobs().iter().zip(schedule.placements());
    for (job, at) in jobs.filter(|(job, _)| job.length > 0) {
        idle[node(at.start)] -= 1;
        idle[node(at.start + job.length)] += 1;
    }
    values.extend(graph.loss_arcs().map(|(tail, head)| {
        idle[node(head)] += idle[node(tail)];
        idle[node(tail)] as f64
    }));
    values
}

/// Only a job's cheapest start counts. `None` unless the values describe a feasible schedule.
fn schedule(model: &Model, values: &[f64]) -> Option<Schedule> {
    let used = model.starts().zip(values).filter(|&(_, &value)| value > 0.5);
    let mut used: Vec<Start> = used.map(|(start, _)| start).collect();
    used.sort_by_key(|start| (start.job, model.cost(Variable::Start(*start)), start.run.start));
    used.dedup_by_key(|start| start.job);
    used.sort_by_key(|start| start.run.start);
    let order = used
        .iter()
        .map(|start| (start.job, start.kind.map_or(Where::Anywhere, Where::Kind), start.run.start));
    (used.len() == model.instance().jobs().len())
        .then(|| Schedule::from_holds(model.instance(), order))
        .filter(|schedule| schedule.check(model.instance()).is_ok())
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
    use pwc_model::testing::{Family, Sketch};

    use super::*;
    use crate::Formulation;

    #[test]
    fn the_start_satisfies_every_row_and_reads_back_as_its_schedule() {
        let cores = (0..60).filter(|&seed| Family::of_seed(seed) != Family::HugeGaps);
        let cores = cores.map(|seed| (seed, Family::of_seed(seed).instance(7, seed)));
        let shops = (60..160).map(|seed| (seed, Sketch::draw(7, seed).instance().overrun()));
        for (seed, instance) in cores.chain(shops) {
            let stop = Stop::default();
            for formulation in [Formulation::ArcFlow, Formulation::TimeIndexed] {
                let model = Model::new(&instance, formulation, 1 << 30, &stop);
                if formulation == Formulation::ArcFlow && !instance.is_core() {
                    assert!(matches!(model, Err(MilpError::Unsupported(_))));
                    continue;
                }
                let model = model.unwrap();
                let start = within_the_model(&model, &Schedule::from_order(&instance, 0..7));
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
