//! `--keep`: from yesterday's plan and today's list to today's plan.

use serde_json::{Value, json};

use crate::desk::Desk;

/// Each job as `name machine start change`, by name.
fn rows(result: &Value) -> String {
    let row = |run: &Value| {
        ["job", "machine", "start", "change"].map(|key| run[key].to_string()).join(" ")
    };
    let mut rows = Vec::from_iter(result["schedule"].as_array().unwrap().iter().map(row));
    rows.sort();
    rows.join(", ").replace('"', "")
}

#[test]
fn begun_jobs_stay_and_the_others_start_from_then_on() {
    let desk = Desk::with("job,duration,weight\na,9,1\nb,3,1\nc,4,1\nrush,1,50\n");
    desk.write("old", "job,machine,start\na,2,1\ngone,1,0\nb,1,4\nc,1,7\n");
    let flags = "-m 2 --keep old --from 4";
    let result = desk.json(&format!("solve jobs {flags}"));
    assert_eq!(rows(&result), "a 2 1 kept, b 1 5 moved, c 1 8 moved, rush 1 4 new");
    let counts = ["objective", "kept_jobs", "moved_jobs", "new_jobs", "dropped_jobs"];
    assert_eq!(json!(counts.map(|key| &result[key])), json!([280, 1, 2, 1, 1]));
    let summary = desk.out(&format!("solve jobs {flags} --gantt plan.svg"));
    assert!(
        summary.contains("Kept          1 job begun before 4; 1 new, 1 no longer listed\n"),
        "{summary}"
    );
    assert!(
        summary.contains("Moved         2 of 2 other jobs, 0 to another machine: b, c\n"),
        "{summary}"
    );
    assert_eq!(desk.read("plan.svg").matches("#bfd9b8").count(), 2, "the bar and the legend");

    desk.write("plan", "job,machine,start\na,2,2\nb,1,5\nc,1,8\nrush,1,4\n");
    assert!(desk.run(&format!("check jobs plan {flags}"), 1)[1].contains("job `a` starts at 2"));
}

#[test]
fn the_old_plan_stays_unless_another_is_cheaper() {
    let desk = Desk::with("job,duration,due\na,2,50\nb,2,50\nc,2,50\nnew,3,50\n");
    desk.write("old", "job,machine,start\nc,2,0\nb,2,12\na,1,20\n");
    for method in ["auto", "ti", "ils", "wspt"] {
        let result = desk.json(&format!(
            "solve jobs -m 2 --objective tardiness --keep old --from 1 --method {method}"
        ));
        assert_eq!(rows(&result), "a 1 20 same, b 2 12 same, c 2 0 kept, new 1 1 new");
    }
}

#[test]
fn each_form_of_a_dated_plan_is_kept_whatever_the_order_of_the_machines() {
    let desk = Desk::with("job,hours\na,1\nb,4\nc,5\nd,6\ne,7\n");
    desk.write("m.csv", "machine,speed\nFast,3\nSlow,1\n");
    desk.write("today.csv", "machine,speed,from\nSlow,1,\nFast,3,2027-03-05 15:30\n");
    let flags = "--hours Mon-Fri~08:00-16:00 --zone Europe/Berlin";
    for plan in ["plan.csv", "plan.json", "plan.xlsx"] {
        desk.out(&format!("solve jobs -m m.csv {flags} --from 2027-03-05~14:00 -o {plan}"));
        let again = format!("-m today.csv {flags} --from 2027-03-05~14:30 --keep {plan}");
        let result = desk.json(&format!("solve jobs {again}"));
        let kept = Vec::from_iter(
            rows(&result).split(", ").filter(|row| row.ends_with("kept")).map(String::from),
        );
        let start = |job, machine, time| format!("{job} {machine} 2027-03-05T{time}:00+01:00 kept");
        assert_eq!(kept, [start("a", 2, "14:00"), start("b", 1, "14:00"), start("c", 2, "14:20")]);
        desk.out(&format!("solve jobs {again} -o next.xlsx"));
        desk.out(&format!("check jobs next.xlsx {again}"));
    }
}

#[test]
fn starts_in_thirds_and_rounded_speeds_do_not_make_the_steps_finer_each_day() {
    for speed in ["3", "1.0001"] {
        let desk = Desk::with("job,duration\na,1\nb,4\nc,7\nd,10\ne,13\nf,16\n");
        desk.write("m.csv", &format!("machine,speed\nOnly,{speed}\n"));
        desk.out("solve jobs -m m.csv -o plan.csv");
        let first = desk.json("solve jobs -m m.csv")["objective"].clone();
        for day in 1..8 {
            desk.out(&format!(
                "solve jobs -m m.csv --keep plan.csv --from {} -o plan.csv",
                2 * day
            ));
        }
        let last = desk.json("solve jobs -m m.csv --keep plan.csv --from 15");
        assert_eq!([&last["objective"], &last["moved_jobs"]], [&first, &json!(0)]);
    }
}

#[test]
fn a_text_instance_is_kept_by_positions_and_a_number_is_a_start_without_a_plan_too() {
    let desk = Desk::with("2 1\n5 1 0\n1 9 0\n");
    desk.write("old", "job,machine,start\n1,1,0\n2,1,5\n");
    assert_eq!(rows(&desk.json("solve jobs --keep old --from 1")), "1 1 0 kept, 2 1 5 same");
    let list = Desk::with("duration,release\n2,1\n2,9\n");
    assert_eq!(list.json("solve jobs -m 1 --from 2.5")["objective"], 15.5);
}

#[test]
fn what_cannot_be_kept_is_refused_by_name() {
    let desk = Desk::with("job,duration,machines,fixed start\na,4,A,\nb,4,,9\nc,4,,\n");
    for (old, status, message) in [
        ("a,2,0", 2, "row 2: job `a` started before --from, but on a machine that cannot run it"),
        ("a,1,0,C", 2, "its machine is gone"),
        ("b,1,0", 2, "not at its fixed start"),
        ("a,1,0\na,1,7", 2, "job `a` is placed twice"),
        ("a,1,08:00", 2, "is not the kind of time"),
        ("a,1,0\nc,1,2", 3, "and what the old plan has started; the best attempt is late with `c`"),
    ] {
        desk.write("old", &format!("job,machine,start,machine_name\n{old}"));
        let [_, error] = desk.run("solve jobs -m A,B --keep old --from 5", status);
        assert!(error.contains(message), "{error}");
    }
    assert!(desk.run("solve jobs -m A,B --keep old", 2)[1].contains("--keep needs the time"));
}

#[test]
fn the_planning_pages_tuesday_goes_as_it_says() {
    let desk = Desk::with("");
    for name in ["shop.xlsx", "shop-tuesday.xlsx"] {
        let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/../../data/examples");
        std::fs::copy(format!("{examples}/{name}"), desk.path(name)).unwrap();
    }
    desk.out("solve shop.xlsx -o monday.xlsx");
    let flags = "--now 2027-03-02~10:00 --keep monday.xlsx";
    let summary = desk.out(&format!("solve shop-tuesday.xlsx {flags}"));
    for line in [
        "Running       2 jobs: A-107, A-109",
        "New           1 job: A-117",
        "most 30 min (job A-109)",
    ] {
        assert!(summary.contains(line) && !summary.contains("Re-ordered"), "{summary}");
    }
    desk.out(&format!("solve shop-tuesday.xlsx {flags} -o tuesday.xlsx"));
    desk.out(&format!("check shop-tuesday.xlsx tuesday.xlsx {flags}"));
}
