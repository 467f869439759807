//! The wrapper on small models.

use pwc_highs::*;
use pwc_model::testing::Draws;
use pwc_model::{Cancel, Stop, StopReason};

const INFINITY: f64 = f64::INFINITY;

/// Covers each of `size` rows with random columns.
fn covering(size: usize) -> Lp {
    let mut draws = Draws::new(1);
    let mut columns = Columns::default();
    for column in 0..4 * size {
        let rows = (0..size).filter(|&row| row == column || draws.between(0, 6) == 0);
        let entries: Vec<_> = rows.map(|row| (row, 1.0)).collect();
        columns.push(draws.between(10, 20) as f64, 0.0..=INFINITY, entries);
    }
    Lp::new(vec![1.0..=INFINITY; size], &columns).unwrap()
}

fn solve(lp: &mut Lp) -> Solution {
    assert_eq!(lp.run(&Stop::default()), Ok(Status::Optimal));
    lp.solution().unwrap()
}

#[test]
fn follows_each_edit() {
    let mut columns = Columns::default();
    columns.push(3.0, 0.0..=INFINITY, [(0, 1.0)]);
    let mut lp = Lp::new([2.0..=INFINITY], &columns).unwrap();
    lp.set_algorithm(Algorithm::PrimalSimplex).unwrap();
    assert_eq!(solve(&mut lp).duals, [3.0]);

    let mut cheaper = Columns::default();
    cheaper.push(1.0, 0.0..=INFINITY, [(0, 1.0)]);
    lp.add_columns(&cheaper).unwrap();
    assert!(lp.solution().is_none());
    assert_eq!(solve(&mut lp).values, [0.0, 2.0]);

    assert_eq!(lp.basic_columns(), [false, true]);

    lp.set_column_bounds([(1, 0.0..=1.0)]).unwrap();
    lp.set_column_costs([(0, 5.0)]).unwrap();
    assert_eq!(solve(&mut lp).objective, 6.0);
    lp.delete_columns([0]).unwrap();
    assert_eq!(lp.run(&Stop::default()), Ok(Status::Infeasible));
}

#[test]
fn a_refused_call_is_an_error() {
    let mut lp = covering(3);
    let mut outside = Columns::default();
    outside.push(1.0, 0.0..=1.0, [(3, 1.0)]);
    assert_eq!(lp.add_columns(&outside), Err(HighsError::new("add columns")));
    assert!(lp.delete_columns([99]).is_err());
    assert!(lp.set_option("no_such_option", 1).is_err());
    assert_eq!((lp.delete_columns([]), lp.set_column_bounds([])), (Ok(()), Ok(())));
}

#[test]
fn a_cancel_ends_a_running_mip() {
    let mut lp = covering(80);
    lp.make_integer(lp.column_count()).unwrap();
    let cancel = Cancel::default();
    let status = lp.run_observed(&Stop::on(cancel.clone()), &mut |_| cancel.cancel());
    assert_eq!(status, Ok(Status::Stopped(StopReason::Interrupted)));
}
