//! One machine's rules: changeovers by machine and by attribute, and jobs that do not pause.

use std::fmt::Write;
use std::time::Duration;

use pwc::{Changeover, Format, Job, Machine, Method, Shop, Source};

use crate::{check, outcome, read, written};

const PAINTS: &str = "job,duration,weight,family\nA,10,3,Red\nB,10,2,White\nC,10,1,Blue";
const SHIFT: &str = "machines=Oven|hours=Mon-Fri 08:00-16:00";

#[test]
fn the_most_specific_row_of_the_changeovers_holds() {
    let with = |rows: &str| format!("machines=M|changeovers=machine,from,to,duration\n{rows}");
    check(&[
        (PAINTS, &with(",*,*,1\n,*,White,2\n,Red,*,3"), "A 1 0-10, B 1 13-23, C 1 24-34", ""),
        (PAINTS, &with(",*,*,1\n,*,White,3\n,Red,White,2"), "A 1 0-10, B 1 12-22, C 1 23-33", ""),
        (
            PAINTS,
            &with(",*,*,1\nM,Red,White,0\nN,*,*,9"),
            "A 1 0-10, B 1 10-20, C 1 21-31",
            "there is no machine `N`",
        ),
        (
            PAINTS,
            &with(",Red,White,5\nM,*,*,1"),
            "A 1 0-10, B 1 11-21, C 1 22-32",
            "goes by that machine's row with `*`",
        ),
        (
            PAINTS,
            &with(",*,White,0\n,Red,*,0"),
            "A 1 0-10, B 1 10-20, C 1 20-30",
            "from `White` to `Red`, like 2 more,",
        ),
        (
            PAINTS,
            "machines=M|changeovers=from \\ to,White,*\nRed,2,1\n*,1,1",
            "A 1 0-10, B 1 12-22, C 1 23-33",
            "",
        ),
    ]);
}

#[test]
fn a_forbidden_changeover_is_a_hard_limit() {
    let with = |rows: &str| format!("machines=M|changeovers=from,to,duration\n*,*,0\n{rows}");
    let twins = "job,duration,weight,family\nA,1,3,Red\nB,1,2,Red\nC,5,1,White";
    check(&[
        (PAINTS, &with("Red,White,never\nWhite,Red,1"), "A 1 0-10, C 1 10-20, B 1 20-30", ""),
        (
            PAINTS,
            &with("*,White,X\n*,Red,Not allowed"),
            "",
            "no plan exists that keeps clear of the changeovers that are forbidden",
        ),
        (twins, &with("Red,Red,never"), "A 1 0-1, C 1 1-6, B 1 6-7", ""),
        (twins, &with("Red,Red,X"), "A 1 0-1, B 1 1-2, C 1 2-7", ""),
    ]);
    let plan = Source::of_file("", b"job,machine,start\nA,1,0\nB,1,5000\nC,1,9000".as_slice());
    let error = read(PAINTS, &with("Red,White,never"), None).unwrap().check(&plan).unwrap_err();
    assert!(
        error.to_string().contains("its family `White` can never follow the one before"),
        "{error}"
    );
    assert!(read(PAINTS, &with("White,Red,never"), None).unwrap().check(&plan).is_ok());
}

#[test]
fn attributes_add_up_and_a_machine_is_set_up_for_each() {
    let jobs = "job,duration,weight,product,Color,size\nA,10,9,Cup,Red,S\nB,10,1,Jug,Blue,L";
    let table = "changeovers=attribute,from,to,duration\ncolour,*,*,3\nsize,*,*,2";
    let on = |machines: &str| format!("{table}|machines={machines}");
    check(&[
        (jobs, &on("M"), "A 1 0-10, B 1 15-25", ""),
        (jobs, &(on("M") + "|combine=longest"), "A 1 0-10, B 1 13-23", ""),
        (jobs, &format!("machines=M|{table}\n,Cup,Jug,1\n,Jug,Cup,1"), "A 1 0-10, B 1 16-26", ""),
        (jobs, &on("machine,colour,size\nM,Red,L"), "A 1 2-12, B 1 17-27", ""),
        (jobs, &on("machine,product\nM,Jug"), "A 1 5-15, B 1 20-30", ""),
        (jobs, &on("machine,family\nM,Green / S"), "A 1 3-13, B 1 18-28", ""),
        (jobs, &on("machine,family\nM,Bowl"), "A 1 0-10, B 1 15-25", "does not tell its `colour`"),
        (
            "job,duration,colour\nA,1,Red",
            &on("M"),
            "",
            "the attribute `size`, and there is no such column",
        ),
    ]);
    // Once A has left the list, its machine is still set up for its values.
    let old = written(&read(jobs, &on("M"), None).unwrap().solve().unwrap(), Format::Csv);
    let next = "job,duration,colour,size\nC,10,Red,L";
    let plan = read(next, &(on("M") + "|now=10"), Some(&old)).unwrap().solve().unwrap();
    assert_eq!(plan.rows()[0].start.to_string(), "12");
}

#[test]
fn a_job_that_takes_no_time_on_one_machine_may_be_a_detour_on_another() {
    let jobs = "job,family,duration on A,duration on B,weight\nP,a,,4,2\nQ,c,0,1,0\nR,b,,4,1";
    let with = |time: &str| {
        format!("machines=A,B|changeovers=from,to,duration\n*,*,0\na,b,{time}\nb,a,{time}")
    };
    let early = "job,duration on A,duration on B,fixed start,due\nP,0,1,1,2";
    check(&[
        (jobs, &with("6"), "P 2 0-4, Q 2 4-5, R 2 5-9", ""),
        (jobs, &with("never"), "P 2 0-4, Q 2 4-5, R 2 5-9", ""),
        (jobs, &with("0"), "Q 1 0-0, P 2 0-4, R 2 4-8", ""),
        (early, "machines=A,B|objective=just-in-time", "P 2 1-2", ""),
    ]);
}

#[test]
fn a_job_pauses_fits_a_stretch_or_runs_on() {
    let job = |hours: u32, pause: &str| format!("job,duration (h),pause\nA,{hours},{pause}");
    let [monday, friday] = ["01", "05"].map(|day| format!("{SHIFT}|from=2027-03-{day} 14:00"));
    let serviced = |span: &str| format!("{friday}|machines=machine,down\nOven,{span}");
    let saturday = serviced("2027-03-06 10:00..2027-03-06 12:00");
    let short = "machines=machine,hours\nDay,daily 08:00-12:00\nLate,daily 13:00-22:00|from=2027-03-01 08:00";
    let limited = "job,duration (h),pause,latest end\nA,4,runs on,2027-03-01 20:00";
    for count in ["working", "clock"] {
        let [monday, friday, saturday, short] =
            [&monday, &friday, &saturday, short].map(|it| format!("{it}|count={count}"));
        check(&[
            (&job(4, "yes"), &monday, "A 1 14:00:00-2027-03-02T10:00:00", ""),
            (&job(4, "No"), &monday, "A 1 2027-03-02T08:00:00-2027-03-02T12:00:00", ""),
            (&job(4, "runs on"), &monday, "A 1 14:00:00-18:00:00", ""),
            (&job(19, "runs on"), &monday, "A 1 14:00:00-2027-03-02T09:00:00", ""),
            (
                &job(9, "no"),
                &monday,
                "",
                "job `A` cannot pause, and no machine that can run it ever works for that long",
            ),
            (&job(5, "no"), &short, "A 2 13:00:00-18:00:00", ""),
            (&job(4, "maybe"), &monday, "", "`maybe` is not `yes`, `no` or `runs on`"),
            (&job(21, "runs on"), &friday, "A 1 2027-03-05T14:00:00-2027-03-06T11:00:00", ""),
            (&job(20, "runs on"), &saturday, "A 1 2027-03-05T14:00:00-2027-03-06T10:00:00", ""),
            (&job(21, "runs on"), &saturday, "A 1 2027-03-08T08:00:00-2027-03-09T05:00:00", ""),
            (&job(4, "yes"), &saturday, "A 1 2027-03-05T14:00:00-2027-03-08T10:00:00", ""),
        ]);
    }
    check(&[
        (&job(4, "no"), "machines=1", "A 1 0-4", "it counts only with working hours"),
        (limited, &monday, "", "give --count clock"),
        (limited, &format!("{monday}|count=clock"), "A 1 14:00:00-18:00:00", ""),
    ]);
    let plan = Source::of_file("", b"job,machine,start\nA,1,2027-03-01 14:00".as_slice());
    let error = read(&job(4, "no"), &monday, None).unwrap().check(&plan).unwrap_err();
    assert!(
        error.to_string().contains("cannot pause, but machine `Oven` closes before it ends"),
        "{error}"
    );
}

#[test]
fn a_running_job_that_runs_on_works_through_the_night() {
    let jobs =
        |pause: &str| format!("job,duration (h),pause,actual start\nA,20,{pause},2027-03-01 14:00");
    for count in ["working", "clock"] {
        let at = |now: &str| format!("{SHIFT}|count={count}|now=2027-03-{now}");
        for now in ["01 15:00", "01 22:00", "02 09:00"] {
            let [rows, warnings] = outcome(&jobs("runs on"), &at(now));
            assert!(
                rows.ends_with("-2027-03-02T10:00:00") && warnings.is_empty(),
                "{count} {now}: {rows} {warnings}"
            );
        }
        let [rows, warnings] = outcome(&jobs("no"), &at("01 15:00"));
        assert!(
            rows.starts_with("A 1 15:00:00") && warnings.contains("planned to pause"),
            "{rows} {warnings}"
        );
    }
}

#[test]
fn with_the_clock_counted_one_more_shift_never_costs_more() {
    let jobs = "job,duration (h),release,due\nA,8,2027-03-08 08:00,2027-03-05 16:00";
    let costs = |count: &str| {
        ["Mon-Fri", "Mon-Sat"].map(|days| {
            let settings =
                format!("machines=1|objective=tardiness|count={count}|hours={days} 08:00-16:00");
            read(jobs, &settings, None).unwrap().solve().unwrap().cost().number()
        })
    };
    assert_eq!([costs("working"), costs("clock")], [[8.0, 16.0], [72.0, 72.0]]);
}

#[test]
fn the_chart_shows_a_job_that_runs_on() {
    let jobs = "job,duration (h),pause\nA,20,runs on";
    let chart = |count: &str| {
        let plan = read(jobs, &format!("{SHIFT}|count={count}|from=2027-03-01 14:00"), None)
            .unwrap()
            .solve()
            .unwrap();
        String::from_utf8(written(&plan, Format::Svg)).unwrap()
    };
    assert!(
        chart("working").contains("A runs on through closed time")
            && !chart("working").contains(r#"class="pause""#)
    );
    assert!(!chart("clock").contains("Closed from"));
}

#[test]
fn many_machines_with_shifts_of_their_own_need_only_the_closings_of_a_sensible_plan() {
    let (mut jobs, mut machines) = (String::from("duration (h)"), String::from("machine,hours"));
    (0..20_000).for_each(|job| write!(jobs, "\n{}", 2 + job % 9).unwrap());
    (0..200).for_each(|at| {
        write!(machines, "\nM{at},Mon-Fri {}:00-{}:00", 6 + at % 4, 14 + at % 5).unwrap()
    });
    let mut problem =
        read(&jobs, &format!("from=2027-03-01 06:00|machines={machines}"), None).unwrap();
    problem.solving.method = Method::Wspt;
    assert!(
        problem.solve().unwrap().rows().iter().all(|row| row.end.to_string().as_str() < "2027-07")
    );
}

#[test]
fn a_program_states_the_same_rules() {
    let minutes = |count: u64| Duration::from_secs(60 * count);
    let job = |name, colour, weight: i64| {
        Job::new(name).duration(minutes(10)).attribute("colour", colour).weight(weight)
    };
    let shop = Shop::new()
        .machine(Machine::new("Line").attribute("colour", "Red"))
        .job(job("Tyre", "Black", 9))
        .job(job("Cup", "White", 1))
        .rule(Changeover::new("*", "*", minutes(30)).of("colour"))
        .rule(Changeover::new("*", "White", minutes(5)).of("colour").on("Line"))
        .rule(Changeover::never("Black", "White").of("colour").on("Line"));
    let mut request = shop.request().unwrap();
    request.set("unit", "min").unwrap();
    assert_eq!(request.read().unwrap().solve().unwrap().cost().number(), 15.0 + 9.0 * 55.0);
}
