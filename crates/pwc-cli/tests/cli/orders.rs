//! Order books and changeovers, from the flags to the plan and back.

use serde_json::{Value, json};

use crate::desk::Desk;

const ORDERS: &str = "order,product,qty,status\n1,Lid,20,\n2,Pin,10,\n3,Lid,30,\n4,Pin,99,Done\n";
const FLAGS: &str = "-m 1 --rates rates.csv --changeovers pairs.csv --skip status=done";

fn shop() -> Desk {
    let desk = Desk::with(ORDERS);
    desk.write("rates.csv", "product,min each\nLid,1\nPin,1\n");
    desk.write("pairs.csv", "from,to,duration\nLid,Pin,5\nPin,Lid,40\n");
    desk
}

fn runs(result: &Value) -> Value {
    let runs = result["schedule"].as_array().unwrap().iter();
    runs.map(|run| json!(["job", "start", "changeover"].map(|key| &run[key]))).collect()
}

#[test]
fn every_form_of_the_plan_has_the_changeovers() {
    let desk = shop();
    let result = desk.json(&format!("solve jobs {FLAGS} --gantt plan.svg"));
    assert_eq!(runs(&result), json!([["1", 0, 0], ["3", 20, 0], ["2", 55, 5]]));
    assert_eq!(
        json!(["status", "changeovers", "changeover_time"].map(|key| &result[key])),
        json!(["optimal", 1, 5])
    );
    assert_eq!(desk.read("plan.svg").matches("Changeover to Pin: 5 min").count(), 1);
    let text = desk.out(&format!("solve jobs {FLAGS}"));
    assert!(
        text.contains("Changeovers   1, which take 5 min in all")
            && text.contains("Pin              5"),
        "{text}"
    );
    for plan in ["plan.csv", "plan.json", "plan.xlsx"] {
        desk.out(&format!("solve jobs {FLAGS} -o {plan}"));
        assert!(desk.out(&format!("check jobs {plan} {FLAGS}")).contains("costs 135"));
    }
    assert!(desk.read("plan.csv").ends_with("2,1,55,65,10,1,0,55,5,Pin\n"));
    assert!(desk.run(&format!("solve jobs {FLAGS} -o pairs.csv"), 2)[1].contains("pairs.csv"));
}

#[test]
fn the_check_wants_time_for_each_changeover() {
    let desk = shop();
    desk.write("plan", "job,machine,start\n1,1,0\n3,1,20\n2,1,54\n");
    let [_, message] = desk.run(&format!("check jobs plan {FLAGS}"), 1);
    assert!(
        message.contains(
            "job `2` starts at 54, which leaves machine 1 no time for the changeover to `Pin`"
        ),
        "{message}"
    );
}

#[test]
fn a_kept_job_sets_its_machine_up_whatever_the_table_says_by_now() {
    let desk = Desk::with("job,duration,family\na,10,x\nb,10,y\nc,10,x\n");
    desk.write("plan.csv", "job,machine,start\na,1,0\nb,1,15\n");
    desk.write("shop.csv", "machine,family\nPress,y\n");
    let result = desk.json("solve jobs -m shop.csv --changeovers 5 --keep plan.csv --from 3");
    assert_eq!(runs(&result), json!([["a", 0, 0], ["c", 10, 0], ["b", 25, 5]]));
}

#[test]
fn a_changeover_pauses_with_its_machine() {
    let desk = Desk::with("job,hours,family,weight\na,3.5,x,9\nb,1,y,1\n");
    let result = desk.json(
        "solve jobs -m 1 --changeovers 1h --hours Mon-Fri~08:00-12:00 --from 2027-03-05~08:00",
    );
    assert_eq!(runs(&result)[1], json!(["b", "2027-03-08T08:30:00", 1]));
}

#[test]
fn a_flag_beats_a_file_of_settings_which_beats_the_lists_own() {
    let desk = Desk::with(
        r#"{"settings": {"m": 9, "machines": 1, "objective": "makespan"}, "jobs": [{"p": 6}, {"p": 4}]}"#,
    );
    desk.write("more", "setting,value\nmachines,2");
    let costs = ["", " --settings more", " --settings more --objective completion"];
    assert_eq!(
        costs.map(|flags| desk.json(&format!("solve jobs{flags}"))["objective"].clone()),
        [10, 6, 10]
    );
    assert!(desk.run("solve jobs", 0)[1].contains("warning: setting `m`: there is no setting `m`"));
}
