//! Named machines and hard limits, from the flag to each form of the plan.

use pwc_instance::{Difference, DueDates, Generator};
use serde_json::json;

use crate::desk::Desk;

const JOBS: &str = "job,duration,machines,fixed start\na,4,,\nb,2,Old,\nc,2,Old,7\n";
const FLAGS: &str = "-m shop.csv";

fn shop() -> Desk {
    let desk = Desk::with(JOBS);
    desk.write("shop.csv", "machine,speed,from,down\n<New>,2,1,\nOld,1,,1..3\n");
    desk
}

#[test]
fn every_form_of_the_plan_names_the_machines_and_is_read_back() {
    let desk = shop();
    let result = desk.json(&format!("solve jobs {FLAGS}"));
    let fields = ["status", "objective", "flow_time_bound", "machine_names"];
    assert_eq!(json!(fields.map(|key| &result[key])), json!(["optimal", 17, 17, ["<New>", "Old"]]));
    for plan in ["plan.csv", "plan.json", "plan.xlsx"] {
        desk.out(&format!("solve jobs {FLAGS} --output {plan} --gantt plan.svg"));
        assert!(desk.out(&format!("check jobs {plan} -m shop.csv")).ends_with("costs 17\n"));
    }
    let rows = "job,machine,start,end,duration,weight,release,wait,machine_name\n\
                a,1,1,3,2,1,0,1,<New>\nb,2,3,5,2,1,0,3,Old\nc,2,7,9,2,1,0,7,Old\n";
    assert_eq!(desk.read("plan.csv"), rows);
    let chart = desk.read("plan.svg");
    for part in [">&lt;New", "<title>Busy from 0 to 1<", "<title>Down from 1 to 3<"] {
        assert!(chart.contains(part), "{part}");
    }
}

#[test]
fn check_says_which_rule_a_plan_breaks() {
    let desk = shop();
    for (rows, message) in [
        ("a,1,1\nb,1,3\nc,2,7", "job `b` cannot run on machine `<New>`"),
        (
            "a,1,1\nb,2,0\nc,2,7",
            "job `b` starts at 0, and so runs while machine `Old` is busy, down or closed",
        ),
        ("a,1,1\nb,2,3\nc,2,8", "job `c` starts at 8, and not at its fixed start"),
        ("a,1,1,Old\nb,2,3\nc,2,7", "is on machine 1, which is `<New>` and not `Old`"),
    ] {
        desk.write("plan", &format!("job,machine,start,machine_name\n{rows}"));
        let [_, error] = desk.run("check jobs plan -m shop.csv", 1);
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_job_pauses_outside_its_machines_hours_while_working_time_goes_on() {
    let desk = Desk::with("job,hours,release,machines\na,6,2027-03-01 08:00,Half\n");
    desk.write("shop.csv", "machine,hours\nHalf,Mon-Fri 08:00-12:00\nFull,Mon-Fri 08:00-16:00\n");
    desk.out(&format!("solve jobs {FLAGS} -o plan.csv --gantt plan.svg"));
    let plan = desk.read("plan.csv");
    assert!(plan.contains("a,1,2027-03-01T08:00:00,2027-03-02T10:00:00,6,"), "{plan}");
    assert!(desk.out("check jobs plan.csv -m shop.csv").ends_with("costs 10\n"));
    assert!(desk.read("plan.svg").contains("Closed from 2027-03-01 12:00 to 2027-03-01 16:00"));
    for (start, message) in [("2027-03-01 13:00", "closed"), ("2030-03-01 13:00", "not checked")] {
        desk.write("plan", &format!("job,machine,start\na,1,{start}"));
        assert!(desk.run("check jobs plan -m shop.csv", 1)[1].contains(message));
    }
}

#[test]
fn without_a_plan_the_status_is_three_and_nothing_is_written() {
    let desk = Desk::with("job,duration,latest end\nfirst,2,2\nsecond,3,4\n");
    for (method, verdict) in
        [("auto", "no plan exists"), ("ti", "no plan exists"), ("wspt", "no plan was found")]
    {
        let [_, error] = desk.run(&format!("solve jobs -m Saw --method {method} -o plan.csv"), 3);
        assert!(error.contains(verdict) && error.ends_with("is late with `second`\n"), "{error}");
        assert!(!desk.path("plan.csv").exists());
    }
}

#[test]
fn export_has_rows_for_each_kind_and_what_cannot_take_a_shop_refuses() {
    let desk = shop();
    desk.out("export jobs -m shop.csv --model ti -o model.lp");
    assert!(desk.read("model.lp").contains(" job_3: + x_3_7_2 >= 1\n"));
    for line in ["export jobs -o model.mps", "bound jobs", "solve jobs --method af"] {
        let [_, error] = desk.run(&format!("{line} -m shop.csv"), 2);
        assert!(error.contains("cannot take machines that differ"), "{error}");
    }
}

#[test]
fn names_alone_leave_the_core_problem_and_the_machines_file_is_safe() {
    let result = Desk::with("duration\n3\n2\n").json("solve jobs -m Lathe,Mill");
    assert_eq!(
        [&result["objective"], &result["schedule"][1]["machine_name"]],
        [&json!(5), &json!("Mill")]
    );
    let desk = shop();
    let before = desk.read("shop.csv");
    desk.run(&format!("solve jobs {FLAGS} --output shop.csv"), 2);
    desk.run("solve jobs -m missing.csv", 2);
    assert_eq!(desk.read("shop.csv"), before);
}

#[test]
fn a_generated_plant_reads_back_as_the_librarys() {
    let mut plain = Generator::new(9, 2, 0.3);
    plain.families = 3;
    let (mut dated, mut planted) = (plain.clone(), plain.clone());
    (dated.lead_times, dated.differences) = (vec![40, 90], vec![Difference::Speeds]);
    planted.planted = Some(pwc_instance::Planted::new(0.3, 0.5));
    let flags = ["--seed 0", "--lead-times 40,90 --differ speeds", "--fixed 0.3 --promised 0.5"];
    for (generator, flags) in [plain, dated, planted].into_iter().zip(flags) {
        let list =
            Desk::with("").out(&format!("generate --jobs 9 -m 2 --alpha 0.3 --families 3 {flags}"));
        // The planted tardiness is zero, whatever was read.
        let objective = if generator.lead_times.is_empty() { "completion" } else { "tardiness" };
        let instance = generator.generate().unwrap();
        let instance = if generator.lead_times.is_empty() {
            instance.with_objective(Default::default())
        } else {
            instance
        };
        let optimum =
            pwc_cli::solve_with_progress(&instance, &Default::default(), |_| {}).unwrap().cost;
        assert_eq!(
            Desk::with(&list).json(&format!("solve jobs --objective {objective}"))["objective"],
            optimum
        );
    }
}

#[test]
fn a_generated_shop_reads_back_as_the_librarys_and_both_solvers_agree_on_it() {
    use Difference::*;
    for ways in [&[Unrelated][..], &[Speeds], &[Eligible], &[Busy], Difference::ALL] {
        let mut generator = Generator::new(8, 3, 0.3);
        (generator.p_max, generator.due_dates) = (20, Some(DueDates::new(0.6, 0.6)));
        generator.differences = ways.into();
        let names = Vec::from_iter(ways.iter().map(|way| way.name())).join(",");
        let flags = "--jobs 8 -m 3 --alpha 0.3 --p-max 20 --tardiness-factor 0.6";
        let desk = Desk::with(&Desk::with("").out(&format!("generate {flags} --differ {names}")));
        let instance = generator.generate().unwrap();
        assert!(!instance.is_core(), "{names}");
        let optimum =
            pwc_cli::solve_with_progress(&instance, &Default::default(), |_| {}).unwrap().cost;
        assert_eq!(desk.json("solve jobs --objective tardiness --method ti")["objective"], optimum);
    }
}
