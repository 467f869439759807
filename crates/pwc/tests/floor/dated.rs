//! A shop has the same optimum in dates as in numbers.

use std::fmt::Write;

use pwc::ErrorKind;
use pwc_instance::testing::Sketch;
use pwc_instance::{Job, Objective, Time};

use crate::{check, read};

fn date(minutes: Time) -> String {
    let minutes = 8 * 60 + minutes;
    format!("2027-03-01 {:02}:{:02}", minutes / 60, minutes % 60)
}

/// Its jobs, and the settings with its other tables. Time zero is `--from`, or else each machine has its `from`.
fn in_dates(sketch: &Sketch, has_start: bool) -> [String; 2] {
    let instance = sketch.instance();
    let (places, family) = (0..sketch.machines.len(), |it: Option<usize>| {
        it.map_or(String::new(), |it| format!("F{it}"))
    });
    let mut jobs = String::from("job,weight,earliness,release,due,family,latest end,fixed start");
    places.clone().for_each(|at| write!(jobs, ",duration on M{at} (min)").unwrap());
    for (id, (job, needs)) in sketch.jobs.iter().enumerate() {
        let due = Some(job.due).filter(|&due| due != Job::NEVER_DUE);
        let [due, end, start] =
            [due, needs.latest_end, needs.fixed_start].map(|it| it.map(date).unwrap_or_default());
        let (earliness, release) = (instance.earliness(id), date(job.release));
        write!(
            jobs,
            "\nJ{id},{},{earliness},{release},{due},{},{end},{start}",
            job.weight,
            family(needs.family)
        )
        .unwrap();
        for at in places.clone() {
            write!(jobs, ",{}", instance.length(id, at).map_or(String::new(), |it| it.to_string()))
                .unwrap();
        }
    }
    let mut settings =
        format!("objective={}|machines=machine,from,family,down", instance.objective().name());
    for (at, machine) in sketch.machines.iter().enumerate() {
        let from = if has_start && machine.from == 0 { String::new() } else { date(machine.from) };
        let down =
            machine.down.iter().map(|span| format!("{}..{}", date(span.start), date(span.end)));
        write!(
            settings,
            "\nM{at},{from},{},{}",
            family(machine.family),
            Vec::from_iter(down).join(";")
        )
        .unwrap();
    }
    settings += "|changeovers=from,to,min";
    for (from, to) in (0..6).flat_map(|from| (0..6).map(move |to| (from, to))) {
        write!(settings, "\nF{from},F{to},{}", sketch.changeovers.between(from, to)).unwrap();
    }
    [jobs, if has_start { format!("{settings}|from={}", date(0)) } else { settings }]
}

#[test]
fn each_drawn_shop_has_its_optimum_in_dates_too() {
    let mut gains_by_starting_early = 0;
    for seed in 0..600 {
        let mut sketch = Sketch::draw_any(1 + seed as usize % 5, seed).with_changeovers(seed);
        // A machine is closed only by its shifts.
        sketch.machines.iter_mut().for_each(|machine| machine.closed.clear());
        for (job, needs) in &mut sketch.jobs {
            let delay = seed as Time % 4;
            job.release += delay;
            [&mut needs.fixed_start, &mut needs.latest_end]
                .into_iter()
                .flatten()
                .for_each(|it| *it += delay);
        }
        let (instance, jobs) = (sketch.instance(), || sketch.jobs.iter().map(|it| it.0));
        let first = jobs().map(|job| job.release).min().unwrap();
        let before_first = match instance.objective() {
            Objective::Completion => first * jobs().map(|job| job.weight).sum::<Time>(),
            Objective::Makespan => first,
            _ => 0,
        };
        let [list, settings] = in_dates(&sketch, seed % 3 == 0);
        let found = match read(&list, &settings, None).and_then(|problem| problem.solve()) {
            Ok(plan) if plan.is_optimal() && plan.gap() == 0.0 => Some(plan.cost().number()),
            Err(error) if matches!(error.kind(), ErrorKind::NoPlan { is_proved: true, .. }) => None,
            Err(error) if error.to_string().contains("before the plan starts") => None,
            other => panic!("seed {seed}: {other:?}"),
        };
        let optimum = sketch.optimum();
        assert_eq!(
            found,
            optimum.map(|cost| (cost - before_first) as f64),
            "seed {seed}\n{list}\n{settings}"
        );
        sketch.machines.iter_mut().for_each(|machine| machine.from = machine.from.max(first));
        gains_by_starting_early += usize::from(sketch.optimum() != optimum);
    }
    assert!(gains_by_starting_early > 20, "{gains_by_starting_early}");
}

#[test]
fn a_changeover_may_lie_before_the_first_release_but_not_before_the_start() {
    let jobs = "job,duration (min),release,family\nA,60,2027-03-01 08:10,Brass";
    let press = "changeovers=30min|machines=machine,family,from\nPress,Steel,2027-02-26 15:45";
    check(&[
        (jobs, press, "A 1 08:10:00-09:10:00", ""),
        (jobs, &format!("{press}|hours=Mon-Fri 08:00-16:00"), "A 1 08:15:00-09:15:00", ""),
        (jobs, &format!("{press}|from=2027-03-01 07:50"), "A 1 08:20:00-09:20:00", ""),
        (jobs, &format!("{press}|now=2027-03-01 07:50"), "A 1 08:20:00-09:20:00", ""),
        (
            "job,duration,family\nA,6,Brass",
            "changeovers=3|machines=machine,family\nPress,Steel|from=5",
            "A 1 8-14",
            "",
        ),
    ]);
}
