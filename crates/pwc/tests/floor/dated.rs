//! A shop has the same optimum in dates as in numbers.

use std::fmt::Write;
use std::ops::Range;

use pwc::{ErrorKind, Format, Source};
use pwc_instance::testing::{Draws, Sketch};
use pwc_instance::{Changeovers, Combine, Job, Objective, Pausing, Time};

use crate::{check, read, written};

const DAY: Time = 24 * 60;

/// The same shifts each day from 08:00 on, in minutes after that. The last one lasts long enough for any plan.
struct Hours {
    breaks: Vec<Range<Time>>,
    counts_all: bool,
}

impl Hours {
    const NONE: Self = Self { breaks: Vec::new(), counts_all: true };
    const LAST: Time = 14 * 60;

    /// It gives the sketch these hours, and some of its jobs a `pause`.
    fn draw(sketch: &mut Sketch, seed: u64) -> Self {
        let (mut draws, mut time) = (Draws::new(!seed), 0);
        let breaks = (0..draws.between(1, 4)).map(|_| {
            let start = time + draws.between(1, 7);
            time = start + draws.between(1, 5);
            start..time
        });
        let hours = Self { breaks: breaks.collect(), counts_all: draws.between(0, 1) == 0 };
        for (job, needs) in &mut sketch.jobs {
            // Before the first shift, no time would count.
            job.due = job.due.max(0);
            needs.pausing =
                [Pausing::Pauses, Pausing::Never, Pausing::RunsOn][draws.between(0, 2) as usize];
        }
        let mut skipped = 0;
        let nights = Vec::from_iter(hours.breaks.iter().map(|span| {
            skipped += span.end - span.start;
            (span.end - skipped, span.end - span.start)
        }));
        for machine in &mut sketch.machines {
            match hours.counts_all {
                true => machine.closed.clone_from(&hours.breaks),
                false => machine.uncounted.clone_from(&nights),
            }
            // Down time within a break would stop only the jobs that run on.
            machine.down.retain(|down| {
                !down.is_empty()
                    && !machine.closed.iter().any(|it| it.start <= down.start && down.end <= it.end)
            });
        }
        hours
    }

    /// Where work stops, it is when it goes on.
    fn date(&self, time: Time) -> String {
        let skip = |time: Time, span: &Range<Time>| {
            if span.start <= time { time + span.end - span.start } else { time }
        };
        let time = self.breaks.iter().filter(|_| !self.counts_all).fold(time, skip);
        format!("2027-03-01 {}", clock(time))
    }

    fn settings(&self) -> String {
        let edges =
            self.breaks.iter().map(|span| format!("{},{}", clock(span.start), clock(span.end)));
        let edges = Vec::from_iter([clock(0)].into_iter().chain(edges).chain([clock(Self::LAST)]));
        let count = if self.counts_all { "clock" } else { "working" };
        if self.breaks.is_empty() {
            String::new()
        } else {
            format!("|count={count}|hours=daily {}", edges.join("-"))
        }
    }
}

fn clock(minutes: Time) -> String {
    let minutes = (8 * 60 + minutes) % DAY;
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

/// Its jobs, and the settings with its other tables. Time zero is `--from`, or else each machine has its `from`.
fn in_dates(sketch: &Sketch, hours: &Hours, has_start: bool) -> [String; 2] {
    let (instance, places, date) =
        (sketch.instance(), 0..sketch.machines.len(), |time| hours.date(time));
    let Changeovers { usual, listed, attributes, combine, .. } = &sketch.changeovers;
    let name = |letter: &str, value: Option<usize>, none: &str| {
        value.map_or(none.into(), |it| format!("{letter}{it}"))
    };
    let set_up = |family: Option<usize>| {
        let value = |at: usize| {
            family.and_then(|it| attributes.get(at)?.values.get(it).copied().unwrap_or(Some(it)))
        };
        format!("{},{},{}", name("F", family, ""), name("V", value(0), ""), name("V", value(1), ""))
    };
    let mut jobs =
        String::from("job,weight,earliness,release,due,family,A0,A1,pause,latest end,fixed start");
    places.clone().for_each(|at| write!(jobs, ",duration on M{at} (min)").unwrap());
    for (id, (job, needs)) in sketch.jobs.iter().enumerate() {
        let due = Some(job.due).filter(|&due| due != Job::NEVER_DUE);
        let [due, end, start] =
            [due, needs.latest_end, needs.fixed_start].map(|it| it.map(date).unwrap_or_default());
        let (earliness, release, family) =
            (instance.earliness(id), date(job.release), set_up(needs.family));
        let pause = ["yes", "no", "runs on"][needs.pausing as usize];
        write!(
            jobs,
            "\nJ{id},{},{earliness},{release},{due},{family},{pause},{end},{start}",
            job.weight
        )
        .unwrap();
        for at in places.clone() {
            write!(jobs, ",{}", instance.length(id, at).map_or(String::new(), |it| it.to_string()))
                .unwrap();
        }
    }
    let mut settings = format!(
        "objective={}|machines=machine,from,family,A0,A1,down",
        instance.objective().name()
    );
    for (at, machine) in sketch.machines.iter().enumerate() {
        let from = if has_start && machine.from == 0 { String::new() } else { date(machine.from) };
        let down =
            machine.down.iter().map(|span| format!("{}..{}", date(span.start), date(span.end)));
        write!(
            settings,
            "\nM{at},{from},{},{}",
            set_up(machine.family),
            Vec::from_iter(down).join(";")
        )
        .unwrap();
    }
    write!(settings, "|changeovers=attribute,machine,from,to,min\n,,*,*,{usual}").unwrap();
    listed
        .iter()
        .for_each(|((from, to), time)| write!(settings, "\n,,F{from},F{to},{time}").unwrap());
    for (at, attribute) in attributes.iter().enumerate() {
        for (pair, &time) in &attribute.times {
            let (machine, [from, to]) =
                (name("M", pair.machine, ""), [pair.from, pair.to].map(|it| name("V", it, "*")));
            let time = if time == Changeovers::NEVER { "never".into() } else { time.to_string() };
            write!(settings, "\nA{at},{machine},{from},{to},{time}").unwrap();
        }
    }
    settings += if *combine == Combine::Longest { "|combine=longest" } else { "" };
    settings += &hours.settings();
    [jobs, if has_start { format!("{settings}|from={}", date(0)) } else { settings }]
}

#[test]
fn each_drawn_shop_has_its_optimum_in_dates_too() {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let (first_seed, mut gains_by_starting_early) = (setting("PWC_SOAK_SEED", 0) << 32, 0);
    for seed in first_seed..first_seed + setting("PWC_SOAK_INSTANCES", 2000) / 2 {
        let sketch = Sketch::draw_any(1 + seed as usize % 5, seed).with_changeovers(seed);
        let mut sketch = if seed / 5 % 2 == 0 { sketch } else { sketch.with_rules(seed) };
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
        let hours = if seed / 10 % 2 == 0 { Hours::NONE } else { Hours::draw(&mut sketch, seed) };
        let (instance, jobs) = (sketch.instance(), || sketch.jobs.iter().map(|it| it.0));
        let first = jobs().map(|job| job.release).min().unwrap();
        let before_first = match instance.objective() {
            Objective::Completion => first * jobs().map(|job| job.weight).sum::<Time>(),
            Objective::Makespan => first,
            _ => 0,
        };
        let [list, settings] = in_dates(&sketch, &hours, seed % 3 == 0);
        let found = match read(&list, &settings, None)
            .and_then(|problem| Ok((problem.solve()?, problem)))
        {
            Ok((plan, problem)) if plan.is_optimal() && plan.gap() == 0.0 => {
                let checked = problem.check(&Source::of_file("plan", written(&plan, Format::Csv)));
                Some(checked.unwrap_or_else(|error| panic!("seed {seed}: {error}")).cost.number())
            }
            Err(error) if matches!(error.kind(), ErrorKind::NoPlan { is_proved: true, .. }) => None,
            Err(error) if error.to_string().contains("before the plan starts") => None,
            Err(error) if error.to_string().contains("the working hours") => continue,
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
