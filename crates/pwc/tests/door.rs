//! The crate as a programmer uses it.

#[allow(dead_code, unreachable_pub, reason = "only its shop is used")]
#[path = "../examples/shop.rs"]
mod example;

use pwc::solving::SOLVING;
use pwc::{
    ErrorKind, Format, Given, Job, Machine, Objective, ReadOptions, Request, Severity, Shop, Source,
};

fn of_csv(text: &str) -> Request {
    Request::new(Source::of_file("jobs", text.as_bytes())).unwrap()
}

#[test]
fn the_built_shop_is_the_example_workbook() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../data/examples/shop.xlsx");
    let workbook = Request::new(Source::of_file("shop", std::fs::read(path).unwrap()));
    let [built, read] = [example::shop().request(), workbook].map(|request| {
        let mut request = request.unwrap();
        request.reading.objective = Objective::Tardiness;
        request.set("hours", "Mon-Fri 08:00-16:00").unwrap().set("unit", "min").unwrap();
        request.read().unwrap()
    });
    assert_eq!(built.list().instance(), read.list().instance());
}

#[test]
fn a_job_without_a_due_date_is_never_late() {
    let shop = Shop::new().job(Job::new("a").duration(5)).job(Job::new("b").duration(3).due(2));
    let mut request = shop.request().unwrap();
    request.set("machines", "1").unwrap().set("objective", "tardiness").unwrap();
    let rows = request.read().unwrap().solve().unwrap().rows();
    let late = rows.iter().map(|row| (&*row.job, row.due.is_some(), row.tardiness.number()));
    assert_eq!(Vec::from_iter(late), [("b", true, 1.0), ("a", false, 0.0)]);
}

#[test]
fn names_may_hold_commas_or_be_numbers() {
    let names = ["Saw, big", "Saw", "101"];
    let shop = names.map(Machine::new).into_iter().fold(Shop::new(), Shop::machine);
    let jobs = ["a", "b", "c"].map(|name| Job::new(name).duration(1).only_on(["Saw, big", "101"]));
    let plan = jobs.into_iter().fold(shop, Shop::job).request().unwrap().read().unwrap().solve();
    let mut used = Vec::from_iter(plan.unwrap().rows().into_iter().map(|row| row.machine));
    used.dedup();
    assert_eq!(used, [1, 3]);

    let mut request = of_csv("duration\n1");
    request.set("machines", Given::from_iter(["101"])).unwrap();
    assert_eq!(request.read().unwrap().list().machine_names(), ["101".into()]);
}

#[test]
fn each_step_of_progress_carries_a_plan_that_passes_the_check() {
    for objective in Objective::ALL {
        let job =
            |n: i32| Job::new(n).duration(1 + n * 7 % 13).release(n * 5 % 31).due(n * 11 % 40);
        let mut request = (0..14).map(job).fold(Shop::new(), Shop::job).request().unwrap();
        (request.reading.machines, request.reading.objective) = (Some(2), *objective);
        let (problem, mut costs) = (request.read().unwrap(), Vec::new());
        let last = problem.solve_with_progress(|progress| {
            let (plan, mut json) = (progress.plan(), Vec::new());
            plan.write(Format::Json, &mut json).unwrap();
            costs.push(problem.check(&Source::of_file("plan", json)).unwrap().cost.number());
            assert!(plan.cost().number() <= progress.cost().number());
        });
        assert_eq!(costs.last(), Some(&last.unwrap().cost().number()), "{objective:?}");
    }
}

#[test]
fn remarks_name_their_table_row_column_and_remedy() {
    let mut request = of_csv("job,duration,status\na,1,\nb,2,Done");
    request.set("machines", Source::of_file("m.csv", *b"machine,speed\nSaw,1\nMill,fast")).unwrap();
    let error = request.clone().read().unwrap_err();
    let remark = error.remark();
    assert_eq!((remark.table, remark.row, remark.column), (Some("machines"), Some(3), Some(2)));
    assert_eq!(remark.cause(|_| unreachable!()), "`fast` is not a number");

    let problem = request.set("machines", "1").unwrap().clone().read().unwrap();
    let warning =
        problem.remarks().iter().find(|it| it.severity == Severity::Warning && it.row.is_some());
    let remedy = warning.unwrap().settings().next().unwrap();
    assert_eq!((warning.unwrap().row, remedy.name), (Some(3), "skip"));
    request.set(remedy.name, remedy.value.unwrap()).unwrap();
    assert_eq!(request.read().unwrap().solve().unwrap().rows().len(), 1);
}

#[test]
fn a_list_without_any_plan_names_its_late_jobs() {
    let shop =
        Shop::new().machine(Machine::new("Saw")).job(Job::new("a").duration(5).latest_end(4));
    let error = shop.request().unwrap().read().unwrap().solve().unwrap_err();
    assert!(
        matches!(error.kind(), ErrorKind::NoPlan { is_proved: true, late, .. } if *late == ["a"])
    );
}

#[test]
fn each_setting_gives_back_what_it_can_be_set_to() {
    let values = [
        ("machines", "Saw,Mill"),
        ("objective", "late-jobs"),
        ("from", "2027-03-01 08:00"),
        ("changeovers", "30min"),
        ("skip", "status=Done,"),
        ("hours", "Mon 08:00-12:00"),
        ("closed", "2027-03-26..2027-03-29,2027-05-01"),
        ("zone", "Europe/Berlin"),
        ("weights", "low=0.5,high=3"),
        ("columns", "job=,duration=Hours, net"),
        ("round", "1/60"),
        ("round", "0.5min"),
        ("method", "ils"),
        ("time-limit", "0.25"),
        ("memory-limit", "1536M"),
    ];
    for (name, text) in values {
        let mut request = of_csv("");
        request.set(name, text).unwrap();
        let reading = pwc::find_setting(ReadOptions::SETTINGS, name);
        let solving = || (pwc::find_setting(SOLVING, name)?.get)(&request.solving);
        let given =
            reading.map_or_else(solving, |setting| (setting.get)(&request.reading)).unwrap();
        assert_eq!(given.to_string(), text);
        request.set(name, given).unwrap();
    }
    assert_eq!(
        of_csv("").set("colour", "red").unwrap_err().to_string(),
        "there is no setting `colour`"
    );
}

#[test]
fn the_readmes_example_is_this() -> Result<(), pwc::Error> {
    macro_rules! run_and_spell {
        ($($code:tt)*) => {{ $($code)* stringify!($($code)*) }};
    }
    let code = run_and_spell! {
        let shop = Shop::new().machine(Machine::new("Saw"))
            .job(Job::new("Lid").duration("3 h"))
            .job(Job::new("Pin").duration("20 min").weight(5));
        let plan = shop.request()?.read()?.solve()?;
        assert!(plan.is_optimal() && plan.rows()[0].job == "Pin");
    };
    let tight = |text: &str| text.replace(char::is_whitespace, "");
    assert!(tight(include_str!("../../../README.md")).contains(&tight(code)));
    Ok(())
}
