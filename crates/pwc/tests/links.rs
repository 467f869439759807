//! Lists whose jobs wait for each other, for tools and for setters.

use pwc::{
    Error, Format, Inquiry, Job, Machine, Method, Plan, Problem, Request, Shop, Source, Tool,
};
use pwc_instance::{Generator, Linking};

/// A value with a line break is a table.
fn read(jobs: &str, settings: &[(&str, &str)]) -> Result<Problem, Error> {
    let mut request = Request::new(Source::of_file("jobs", jobs.as_bytes()))?;
    for &(name, value) in settings {
        match value.contains('\n') {
            true => request.set(name, Source::of_file(name, value.as_bytes()))?,
            false => request.set(name, value)?,
        };
    }
    request.read()
}

fn solved(jobs: &str, settings: &[(&str, &str)]) -> Plan {
    let plan = read(jobs, settings).unwrap().solve().unwrap();
    assert!(plan.is_optimal());
    plan
}

fn written(plan: &Plan, format: Format) -> String {
    let mut bytes = Vec::new();
    plan.write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn start(plan: &Plan, job: &str) -> String {
    plan.rows().into_iter().find(|row| row.job == job).unwrap().start.to_string()
}

const ROUTES: &str = "order,operation,work center,duration,weight,due\nA,20,Milling,4,,\nA,10,Saw,1,3,4\nB,10,Saw,2,2,9\nB,20,Milling,4,2,6";
const MILLS: (&str, &str) = ("machines", "machine,group\nSaw,\nMill 1,Milling\nMill 2,Milling");
const TARDINESS: (&str, &str) = ("objective", "tardiness");
const MOULDS: &str = "job,duration,mould,due\nA,4,T1,5\nB,4,T1,9\nC,4,T2,5";
const PRESSES: [(&str, &str); 4] =
    [("machines", "P1,P2,P3"), ("tools", "tool,mount\nT1,1\nT2,1"), ("setters", "1"), TARDINESS];

#[test]
fn an_order_counts_once_and_the_reports_speak_of_it() {
    let plan = solved(ROUTES, &[MILLS, TARDINESS]);
    assert_eq!(plan.cost().number(), 3.0 + 2.0);
    assert!(written(&plan, Format::Text).contains("2 orders with 4 operations on 3 machines"));
    assert!(
        written(&plan, Format::Json)
            .contains(r#"{"order": "B", "start": 1, "end": 7, "due": 6, "tardiness": 1}"#)
    );
    let reasons = written(&plan, Format::WhyLate);
    assert!(
        reasons.contains(
            "A is 1 late. It waits for A/10, which ends 1. Its route has too little time"
        ),
        "{reasons}"
    );
    assert!(
        reasons.contains("B/10 waits 1 once it is ready, last for Saw, which runs A/10."),
        "{reasons}"
    );
    assert_eq!(written(&plan, Format::Svg).matches(r#"class="route""#).count(), 2);
}

#[test]
fn a_reason_names_the_tool_or_the_setter() {
    let reasons = written(&solved(MOULDS, &PRESSES), Format::WhyLate);
    assert!(reasons.contains("last for a setter, who changes over for A"), "{reasons}");
    let plan = solved(
        "job,duration,tools,due\nA,4,2 x Fitter,4\nB,3,Fitter,6",
        &[("machines", "2"), ("tools", "tool,count\nFitter,2"), TARDINESS],
    );
    assert_eq!(plan.why_late()[0].1, "B waits 4 once it is ready, last for Fitter, which A holds.");
    assert!(written(&plan, Format::WorkLists).contains("2 x Fitter"));
}

#[test]
fn a_lag_runs_through_the_night() {
    let jobs = |lag: &str| {
        format!(
            "job,duration (h),release,after,lag\nPaint,1,2027-03-05 14:00,,\nPack,1,2027-03-05 14:00,Paint,{lag}"
        )
    };
    for count in ["working", "clock"] {
        let packing = |lag| {
            start(
                &solved(
                    &jobs(lag),
                    &[("machines", "2"), ("hours", "Mon-Fri 08:00-16:00"), ("count", count)],
                ),
                "Pack",
            )
        };
        assert_eq!(
            ["30 min", "12 h", "3 d"].map(packing),
            ["2027-03-05T15:30:00", "2027-03-08T08:00:00", "2027-03-08T15:00:00"]
        );
    }
}

#[test]
fn bad_links_are_named() {
    let tools = ("tools", "tool,count\nFitter,2");
    for (jobs, setting, cause) in [
        (
            "job,p,after\nCut,1,Weld\nWeld,1,Pack\nPack,1,Cut",
            tools,
            "`Cut` after `Weld` after `Pack` after `Cut`",
        ),
        ("job,p,after\nCut,1,Wield", tools, "there is no job `Wield`"),
        ("job,p,tools\nCut,1,Saw", tools, "there is no tool `Saw`"),
        ("job,p,tools\nCut,1,3 x Fitter", tools, "needs 3 of `Fitter`"),
        ("job,p,tools\nCut,1,Die", ("tools", "tool,count,mount\nDie,2,5"), "exists once"),
        ("order,operation,p\nA,10,1\nA,10,2", tools, "has this operation in row 2 too"),
        ("job,p\nCut,1", ("setters", "0"), "at least 1"),
    ] {
        let error = read(jobs, &[("machines", "2"), setting]).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let mut problem = read(MOULDS, &PRESSES).unwrap();
    problem.solving.method = Method::TimeIndexed;
    assert!(
        problem
            .solve()
            .unwrap_err()
            .to_string()
            .contains("cannot take predecessors, tools or setters")
    );
}

#[test]
fn a_long_chain_is_planned_and_a_long_circle_refused() {
    let chain = |first: &str| {
        format!(
            "after,p,due\n{first},1,0\n{}",
            String::from_iter((1..100_000).map(|job| format!("{job},1,0\n")))
        )
    };
    let plan = solved(&chain(""), &[("machines", "3"), ("objective", "makespan")]);
    assert_eq!(plan.cost().number(), 100_000.0);
    assert!(
        read(&chain("100000"), &[("machines", "3")])
            .err()
            .unwrap()
            .to_string()
            .contains("… after `1`")
    );
}

#[test]
fn what_is_done_leaves_its_lag_and_its_mould() {
    let jobs = "job,duration,mould,after,lag,actual end,actual machine\nA,4,T1,,,8,P2\nB,4,T1,A,5,,\nC,1,T2,,,,";
    let plan = solved(jobs, &[PRESSES[0], PRESSES[1], ("now", "10")]);
    assert_eq!([start(&plan, "B"), start(&plan, "C")], ["13", "11"]);
    assert!(written(&plan, Format::Text).contains("Changeovers   1,"));
}

#[test]
fn a_running_job_holds_its_mould_and_needs_no_mount() {
    let jobs = "job,duration,mould,actual start,actual machine\nA,4,T1,9,P1\nB,1,T1,,";
    let plan = solved(jobs, &[PRESSES[0], PRESSES[1], ("now", "10")]);
    assert_eq!([start(&plan, "A"), start(&plan, "B")], ["10", "13"]);
}

#[test]
fn a_drag_keeps_the_links_or_says_which_it_breaks() {
    let plan = solved(ROUTES, &[MILLS, TARDINESS]);
    assert_eq!(start(&plan.moved("A/10", "Saw", "6").unwrap(), "A/20"), "7");
    assert!(
        plan.moved("B/20", "Mill 1", "0")
            .unwrap_err()
            .to_string()
            .contains("too soon after `B/10`")
    );
}

#[test]
fn a_whole_order_is_promised() {
    let promise = read(ROUTES, &[MILLS, TARDINESS]).unwrap().promise(&Inquiry::new("B")).unwrap();
    assert_eq!((&*promise.job, promise.end.number(), promise.is_earliest), ("B", Some(7.0), true));
    assert_eq!(promise.earlier.unwrap().displaced[0].job, "A");
}

#[test]
fn the_builder_has_them_too() {
    let shop = Shop::new()
        .machine(Machine::new("P1").group("Presses"))
        .machine(Machine::new("P2").group("Presses"));
    let shop = shop
        .tool(Tool::new("Die").mount(2).down(0, 3))
        .job(Job::new("a").duration(4).only_on(["Presses"]).holding(["Die"]));
    let plan = shop
        .job(Job::new("b").duration(1).after(["a"]).lag(2))
        .request()
        .unwrap()
        .read()
        .unwrap()
        .solve()
        .unwrap();
    assert_eq!([start(&plan, "a"), start(&plan, "b")], ["5", "11"]);
}

/// A plan that is kept or frozen at any time is still there, costs no more, and can be read back.
#[test]
fn drawn_lists_are_planned_again_from_their_own_plans() {
    for seed in 0..48 {
        let (mut generator, mut linking) = (Generator::new(8, 4, 0.5), Linking::default());
        let bit = |place: u64| (seed >> place & 1) as usize;
        (linking.operations, linking.moulds, linking.operators, linking.setters) =
            (2 * bit(0), 3 * bit(1), 2 - bit(2), bit(1));
        (generator.seed, generator.linking, generator.p_max, generator.families) =
            (seed, linking, 12, 2 * bit(3));
        let (jobs, instance) = (generator.text().unwrap(), generator.generate().unwrap());
        let old = solved(&jobs, &[]);
        assert_eq!(old.outcome().schedule.check(&instance), Ok(old.outcome().cost), "seed {seed}");
        let (table, now) = (written(&old, Format::Csv), (seed + 3).to_string());
        for freeze in ["0", "15", "500"] {
            let problem =
                read(&jobs, &[("keep", &table), ("from", &now), ("freeze", freeze)]).unwrap();
            let new = problem.solve().unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            let begun = old.rows().into_iter().filter(|row| row.start.number() < now.parse().ok());
            assert!(
                begun.into_iter().all(|row| row.start.to_string() == start(&new, &row.job)),
                "seed {seed}"
            );
            assert!(
                problem
                    .check(&Source::of_file("plan", written(&new, Format::Csv).into_bytes()))
                    .is_ok()
            );
        }
    }
}

#[test]
fn only_a_job_that_nothing_waits_for_should_have_a_due_date() {
    let jobs = "job,duration,after,due\nA,1,,\nB,1,A,5\nC,1,A,";
    let problem = read(jobs, &[("machines", "2"), TARDINESS]).unwrap();
    let remarks = problem.remarks().iter().map(ToString::to_string);
    let undated = Vec::from_iter(remarks.filter(|remark| remark.contains("no due date")));
    assert_eq!(undated.len(), 1);
    assert!(
        undated[0].ends_with("row 4: the job has no due date, and no other waits for it"),
        "{undated:?}"
    );
}

#[test]
fn tools_that_look_the_same_are_one_and_the_warning_names_all() {
    let jobs = "job,duration,tools\nA,2,Düse 1\nB,2,du\u{308}se  1\nC,1,Jig";
    assert_eq!(solved(jobs, &[("machines", "3")]).cost().number(), 2.0 + 4.0 + 1.0);
    let problem = read(jobs, &[("machines", "3")]).unwrap();
    let mut remarks = problem.remarks().iter().map(ToString::to_string);
    assert!(remarks.any(|remark| remark.contains("exist once: `Düse 1`, `Jig`;")));
}
