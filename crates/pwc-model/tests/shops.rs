//! The timing of the solvers, the check and the oracle are three accounts of one set of rules.

use pwc_model::testing::{Draws, Sketch};
use pwc_model::{
    Attribute, Changeovers, Cost, Instance, Job, Machine, Needs, Pair, Placement, Run, Schedule,
    Violation,
};

/// In every other, some jobs do not pause.
fn draw(count: usize, seed: u64) -> Sketch {
    let sketch = Sketch::draw(count, seed);
    if seed.is_multiple_of(2) { sketch } else { sketch.with_pausing(seed) }
}

#[test]
fn a_job_runs_at_the_first_time_that_the_oracle_allows_on_any_machine_of_its_kind() {
    for seed in 0..3000 {
        let sketch = draw(5, seed);
        let instance = sketch.instance();
        for kind in instance.kinds() {
            for (job, free) in (0..5).flat_map(|job| (0..20).map(move |free| (job, free))) {
                let run = kind.run(job, free);
                for machine in kind.machines() {
                    assert_eq!(run, sketch.first_run(job, machine, free), "seed {seed}");
                }
                let least = instance.jobs()[job].length;
                assert!(run.is_none_or(|run| run.end - run.start >= least), "seed {seed}");
            }
        }
    }
}

#[test]
fn the_timing_and_the_check_leave_as_much_time_for_a_changeover_as_the_oracle() {
    let mut refused = 0;
    for seed in 0..12_000 {
        let sketch = draw(2, seed).with_changeovers(seed);
        let sketch = if seed % 3 == 0 { sketch } else { sketch.with_rules(seed) };
        let (instance, machine) = (sketch.instance(), 0);
        let (kind, set_up) = (instance.kind_of(machine), sketch.machines[machine].family);
        let first = sketch.runs_after(0, machine, (0, set_up)).next();
        assert_eq!(kind.follow(0, kind.at_first()), first, "seed {seed}");
        let Some(first) = first.filter(|run| !run.is_instant()) else { continue };
        let after = |free| sketch.runs_after(1, machine, (free, sketch.jobs[0].1.family)).next();
        let second = after(first.end);
        assert_eq!(kind.follow(1, kind.after(0, first)), second, "seed {seed}");
        let Some(second) = second.filter(|run| !run.is_instant()) else { continue };
        let check = |start| {
            Schedule::new([first.start, start].map(|start| Placement::new(machine, start)).into())
                .check(&instance)
        };
        assert!(check(second.start).is_ok(), "seed {seed}");
        for start in first.end..second.start {
            assert!(check(start).is_err(), "seed {seed}");
            refused += usize::from(check(start) == Err(Violation::NoChangeover(1)));
        }
    }
    assert!(refused > 1000, "{refused}");
}

fn cost_by_the_oracle(sketch: &Sketch, schedule: &Schedule) -> Option<Cost> {
    let (mut runs, mut cost) = (Vec::<(usize, Run)>::new(), 0);
    for (id, at) in schedule.placements().iter().enumerate() {
        let (job, run) = (sketch.jobs[id].0, sketch.run_at(id, at.machine, at.start)?);
        let meets = |other: Run| other.start.max(run.start) < other.end.min(run.end);
        if runs.iter().any(|&(machine, other)| machine == at.machine && meets(other)) {
            return None;
        }
        runs.push((at.machine, run));
        cost += job.weight * run.end.saturating_sub(job.due).max(0);
    }
    Some(cost)
}

#[test]
fn the_check_and_the_overrun_agree_with_the_oracle_around_tight_schedules() {
    let (mut feasible, mut infeasible) = (0, 0);
    for seed in 0..6000 {
        let (sketch, mut draws) = (draw(4, seed), Draws::new(seed));
        let instance = sketch.instance();
        let (overrun, tight) = (instance.overrun(), Schedule::from_order(&instance, 0..4));
        assert!(tight.check(&overrun).is_ok() && !overrun.has_hard_limits(), "seed {seed}");
        for _ in 0..20 {
            let mut placements = tight.placements().to_vec();
            let at = &mut placements[draws.between(0, 3) as usize];
            at.start += draws.between(-2, 2);
            at.machine = (at.machine + draws.between(0, 1) as usize) % instance.machines();
            let schedule = Schedule::new(placements);
            let expected = cost_by_the_oracle(&sketch, &schedule);
            assert_eq!(schedule.check(&instance).ok(), expected, "seed {seed}");
            assert_eq!(schedule.check(&overrun) == Ok(0), expected.is_some(), "seed {seed}");
            *(if expected.is_some() { &mut feasible } else { &mut infeasible }) += 1;
        }
    }
    assert!(feasible > 5000 && infeasible > 5000, "{feasible} and {infeasible}");
}

/// The same with down time in or beside each closing, so that breaks touch and hold each other in every way.
fn crowded(mut sketch: Sketch, seed: u64) -> Sketch {
    let mut draws = Draws::new(seed);
    for machine in &mut sketch.machines {
        for closed in &machine.closed {
            let start = draws.between(closed.start - 1, closed.end).max(0);
            machine.down.push(start..start + draws.between(0, 3));
        }
    }
    sketch
}

#[test]
fn list_scheduling_ends_within_each_kinds_horizon() {
    let mut reached = 0;
    for seed in 0..100_000 {
        let sketch = draw(1 + seed as usize % 7, seed);
        let sketch = if seed % 5 == 0 { sketch.with_changeovers(seed) } else { sketch };
        let sketch = if seed % 3 == 0 { sketch } else { crowded(sketch, seed) };
        let instance = sketch.instance().overrun();
        let schedule = Schedule::from_order(&instance, 0..instance.jobs().len());
        for (job, at) in schedule.placements().iter().enumerate() {
            let horizon = instance.kind_of(at.machine).horizon();
            let run = instance.run(job, at.machine, at.start).unwrap();
            assert!(run.is_instant() || run.end <= horizon, "seed {seed}");
            assert!(run.end <= instance.horizon(), "seed {seed}");
            reached += usize::from(run.end == horizon);
        }
    }
    assert!(reached > 6250, "{reached}");
}

#[test]
fn steady_sequences_hold_every_run_and_last_starts_are_the_last() {
    for seed in 0..4000 {
        let sketch = draw(3, seed);
        let instance = sketch.instance();
        let kind = instance.kind_of(0);
        for job in (0..3).filter(|&job| kind.length(job) > Some(0)) {
            let all = Vec::from_iter((0..=40).filter_map(|start| sketch.run_at(job, 0, start)));
            let sequences = kind.runs(job, 0..=40).flat_map(|(first, last)| {
                let moves = i64::from(kind.leeway(job, first) > 0);
                (0..=last - first.start)
                    .map(move |by| Run::new(first.start + by, first.end + moves * by))
            });
            assert_eq!(Vec::from_iter(sequences), all, "seed {seed}");
            for run in all.iter().filter(|run| run.end <= instance.latest_end().min(30)) {
                let last = all.iter().rfind(|other| other.end <= run.end).unwrap();
                assert_eq!(kind.last_start_by(job, run.end), last.start, "seed {seed}");
            }
        }
    }
}

#[test]
fn thousands_of_families_need_no_table_of_their_pairs() {
    const COUNT: usize = 60_000;
    let attribute = |values: usize, time| {
        let mut attribute = Attribute::default();
        attribute.values = (0..COUNT).map(|family| Some(family % values)).collect();
        attribute
            .times
            .extend([(Pair::new(None, None), time), (Pair::new(None, Some(1)).on(1), 100 * time)]);
        attribute
    };
    let mut changeovers = Changeovers::default();
    changeovers.attributes = vec![attribute(7, 1), attribute(COUNT, 10)];
    let jobs = (0..COUNT).map(|family| {
        let mut needs = Needs::default();
        needs.family = Some(family);
        (Job::new(1, 1, 0), needs)
    });
    let instance =
        Instance::with_changeovers(vec![Machine::default(); 3], jobs.collect(), changeovers)
            .unwrap();
    let between = |machine, from, to| {
        instance.kind_of(machine).changeover(instance.family(from), instance.family(to))
    };
    assert_eq!(
        [between(0, 0, 7), between(2, 0, 1), between(1, 0, 8), between(1, 0, 1)],
        [10, 11, 110, 1100]
    );
    assert_eq!(instance.kinds().len(), 2);
}

#[test]
fn among_many_kinds_a_job_finds_the_one_that_it_names_and_those_that_are_free() {
    let machines = (0..100).map(|at| {
        let mut machine = Machine::default();
        machine.from = 100 - at;
        machine
    });
    let mut jobs = vec![(Job::new(500, 1, 0), Needs::default()); 100];
    jobs[0].1.machines.push(0);
    let instance = Instance::on_machines(machines.collect(), jobs).unwrap();
    let schedule = Schedule::from_order(&instance, 0..100);
    let used = schedule.placements().iter().map(|at| at.machine);
    assert!(used.eq([0].into_iter().chain((1..100).rev())));
}

#[test]
fn the_check_names_each_broken_rule() {
    let (mut machine, mut needs) = (Machine::default(), Needs::default());
    machine.from = 2;
    machine.down.push(10..12);
    machine.closed.push(4..6);
    (needs.machines, needs.latest_end) = (vec![0], Some(20));
    let check = |fixed_start, at, start| {
        let mut needs = needs.clone();
        needs.fixed_start = fixed_start;
        let jobs = vec![(Job::new(3, 1, 0), needs)];
        let instance = Instance::on_machines(vec![machine.clone(); 2], jobs).unwrap();
        Schedule::new(vec![Placement::new(at, start)]).check(&instance)
    };
    assert_eq!(check(None, 0, 2), Ok(7));
    assert_eq!(check(None, 1, 2), Err(Violation::WrongMachine(0)));
    for start in [1, 4, 8] {
        assert_eq!(check(None, 0, start), Err(Violation::Unavailable(0)));
    }
    assert_eq!(check(None, 0, 18), Err(Violation::AfterLatestEnd(0)));
    assert_eq!(check(Some(3), 0, 2), Err(Violation::OffFixedStart(0)));
    assert_eq!(check(None, 0, i64::MAX), Err(Violation::OutOfRange(0)));
}

#[test]
fn the_text_of_a_shop_does_not_read_back_as_another_problem() {
    let mut busy = Machine::default();
    busy.from = 1;
    let text = Instance::on_machines(vec![busy], Vec::new()).unwrap().to_string();
    assert_eq!(text, "the text format cannot take machines that are busy, down or closed\n");
    assert!(text.parse::<Instance>().is_err());
}

#[test]
fn a_sequence_gets_its_best_times_just_in_time() {
    let mut waited = 0;
    for seed in 0..6000 {
        let sketch = Sketch::draw_any(4, seed);
        let instance = sketch.instance();
        let has_length = |job| instance.length(job, 0) > Some(0);
        if !instance.objective().rewards_waiting() || !(0..4).all(has_length) {
            continue;
        }
        // By the time at which the machine is free.
        let least = (0..4).fold(vec![Some(0); 80], |before, job| {
            let runs = Vec::from_iter((0..50).filter_map(|start| sketch.run_at(job, 0, start)));
            let cost = |run: &Run| Some(before[run.start as usize]? + instance.cost(job, *run));
            (0..80)
                .map(|free| runs.iter().filter(|run| run.end <= free).filter_map(cost).min())
                .collect()
        });
        let cost = Schedule::from_sequences(&instance, [[0, 1, 2, 3]]).check(&instance).ok();
        assert_eq!(cost.is_some(), least[79].is_some(), "seed {seed}");
        assert!(cost == least[79] || instance.kind_of(0).has_breaks(), "seed {seed}");
        waited += usize::from(cost > Some(0));
    }
    assert!(waited > 200, "{waited}");
}
