use pwc_instance::testing::Draws;
use pwc_instance::{Cancel, Stop, StopReason};

use super::*;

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

    let mut cap = Rows::default();
    cap.push(-INFINITY..=1.5, [(1, 1.0)]);
    lp.add_rows(&cap).unwrap();
    assert_eq!(solve(&mut lp).duals, [3.0, -2.0]);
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
fn a_saved_basis_needs_no_iterations() {
    let mut lp = covering(40);
    let optimum = solve(&mut lp).objective;
    let basis = lp.basis().unwrap();
    lp.forget().unwrap();
    lp.set_option("simplex_iteration_limit", 1).unwrap();
    assert_eq!(lp.run(&Stop::default()), Ok(Status::IterationLimit));
    lp.set_basis(&basis).unwrap();
    assert!((solve(&mut lp).objective - optimum).abs() < 1e-9);
}

#[test]
fn interior_point_gives_duals_even_when_cut_short() {
    let optimum = solve(&mut covering(40)).objective;
    for (iterations, status) in [(100, Status::Optimal), (6, Status::IterationLimit)] {
        let mut lp = covering(40);
        lp.set_algorithm(Algorithm::InteriorPoint).unwrap();
        lp.set_option("presolve", "off").unwrap();
        lp.set_option("ipm_iteration_limit", iterations).unwrap();
        assert_eq!(lp.run(&Stop::default()), Ok(status));
        let dual_value: f64 = lp.solution().unwrap().duals.iter().sum();
        assert!((dual_value / optimum - 1.0).abs() < 0.1, "{dual_value} against {optimum}");
    }
}

#[test]
fn a_cancel_ends_a_running_mip() {
    let mut lp = covering(80);
    lp.make_integer(lp.column_count()).unwrap();
    let cancel = Cancel::default();
    let status = lp.run_observed(&Stop::on(cancel.clone()), &mut |_| cancel.cancel());
    assert_eq!(status, Ok(Status::Stopped(StopReason::Interrupted)));
}
