//! Plans for a shop: working hours, and workbooks.

use calamine::{Data, Reader, Xlsx};
use pwc_instance::testing::Draws;
use serde_json::json;

use crate::desk::Desk;

const FLAGS: &str =
    "jobs -m 1 --objective tardiness --hours Mon-Fri~06:00-16:00 --closed 2027-03-08";
/// The first ends as work stops on Friday, and the second pauses overnight.
const ORDERS: &str = "\
job,hours,weight,release,due,part,count,shipped,machine
0042,2,5,2027-03-05 14:00,2027-03-05,007,12,2027-03-12,lathe
=1+1,11,1,2027-03-06 10:00,2027-03-09 12:00,8,3.5,,";

#[test]
fn a_plan_keeps_to_the_working_hours_in_every_form() {
    let desk = Desk::with(ORDERS);
    let result = desk.json(&format!("solve {FLAGS}"));
    let times = [0, 1]
        .map(|row| ["start", "end", "tardiness"].map(|field| &result["schedule"][row][field]));
    assert_eq!(
        json!(times),
        json!([
            ["2027-03-05T14:00:00", "2027-03-05T16:00:00", 0],
            ["2027-03-09T06:00:00", "2027-03-10T07:00:00", 5]
        ])
    );
    assert_eq!(
        [&result["working_hours"], &result["closed_days"]],
        ["Mon-Fri 06:00-16:00", "2027-03-08"]
    );
    assert!(
        desk.out(&format!("solve {FLAGS} --gantt plan.svg")).contains("\nWorking time  Mon-Fri")
    );
    let marks =
        ["\"closed\"", "\"pause\""].map(|class| desk.read("plan.svg").matches(class).count());
    assert_eq!(marks, [2, 1]);
    for plan in ["plan.csv", "plan.json", "plan.xlsx"] {
        desk.out(&format!("solve {FLAGS} -o {plan}"));
        assert!(
            desk.out(&format!("check {FLAGS} {plan}")).ends_with("working hours, and costs 5\n")
        );
        assert_eq!(desk.json(&format!("solve {FLAGS} --warm-start {plan}"))["objective"], 5);
        desk.run(&format!("check jobs -m 1 {plan}"), 1);
    }
}

#[test]
fn a_chart_does_not_grow_with_the_days_that_it_spans() {
    let sizes = ["2037", "9037"].map(|year| {
        let desk = Desk::with(&format!("hours,release\n1,2027-03-01\n1,{year}-03-01"));
        ["plan.svg", "plan.html"].map(|chart| {
            desk.out(&format!("solve jobs -m 1 --hours Mon-Fri~06:00-16:00 --gantt {chart}"));
            desk.read(chart).len()
        })
    });
    assert!((0..2).all(|chart| sizes[1][chart] < sizes[0][chart] + 500));
}

#[test]
fn a_workbook_has_cells_of_the_right_types() {
    let desk = Desk::with(ORDERS);
    desk.out(&format!("solve {FLAGS} -o plan.xlsx"));
    let mut workbook: Xlsx<_> = calamine::open_workbook(desk.path("plan.xlsx")).unwrap();
    let shown = |cell: &Data| match cell {
        Data::String(text) => format!("'{text}"),
        Data::DateTime(time) => format!("day {:.3}", time.as_f64()),
        other => other.to_string(),
    };
    let [plan, summary] = ["Plan", "Summary"].map(|sheet| {
        let cells = workbook.worksheet_range(sheet).unwrap();
        Vec::from_iter(cells.rows().map(|row| Vec::from_iter(row.iter().map(shown)).join("|")))
    });
    assert!(plan[0].ends_with("'tardiness (h)|'part|'count|'shipped|'machine (list)"));
    assert_eq!(
        plan[1..],
        [
            "'0042|1|day 46451.583|day 46451.667|2|5|day 46451.583|0|day 46451.000|0|'007|12|day 46458.000|'lathe",
            "'=1+1|1|day 46455.250|day 46456.292|11|1|day 46452.417|0|day 46455.500|5|'8|3.5||",
        ]
    );
    assert_eq!(summary[2..4], ["'Cost (h)|5", "'Lower bound (h)|5"]);
}

#[test]
fn a_workbook_keeps_offsets_and_times_that_it_cannot_hold_as_dates() {
    for jobs in [
        "hours,r\n1,2027-03-01T08:00+05:30",
        "seconds,r\n0.0001,1850-03-01\n0.0001,1850-03-01",
        "p,r\n1,100000000000000001",
    ] {
        let desk = Desk::with(jobs);
        desk.out("solve jobs -m 1 -o plan.xlsx");
        desk.out("check jobs -m 1 plan.xlsx");
    }
    for name in ["x".repeat(40_000), "🙂".repeat(17_000)] {
        let long = Desk::with(&format!("job,p\n{name},1"));
        assert!(long.run("solve jobs -m 1 -o plan.xlsx", 2)[1].contains("32,767 letters"));
    }
    Desk::with(&format!("job,p\n{},2\na,1", "🙂".repeat(16_380)))
        .out("solve jobs -m 1 -o plan.xlsx");
}

/// Orders around the end of summer time in Berlin, with days, moments and midnights, and their flags.
fn draw(draws: &mut Draws) -> (String, String) {
    let has_offsets = draws.between(0, 2) == 0;
    let [first, last] = [[0, 0], [1, 1], [0, 2]][draws.between(0, 2) as usize];
    let mut list = String::from("job,duration (min),weight,release,due");
    for job in 0..draws.between(1, 5) {
        let mut point = |first, last, days: [i64; 2]| {
            let day = format!("2027-10-{}", draws.between(days[0], days[1]));
            let time = ["00:00", "02:20", "17:45"][draws.between(0, 2) as usize];
            let offset = if has_offsets { ["+01:00", "+02:00"][job as usize % 2] } else { "" };
            match draws.between(first, last) {
                0 => day,
                1 => format!("{day}T00:00{offset}"),
                _ => format!("{day}T{time}{offset}"),
            }
        };
        let (release, due) =
            (point(i64::from(has_offsets), 2, [29, 31]), point(first, last, [29, 31]));
        list += &format!(
            "\nj{job},{},{},{release},{due}",
            20 * draws.between(1, 60),
            draws.between(1, 9)
        );
    }
    let mut one_of =
        |flags: &[&'static str]| flags[draws.between(0, flags.len() as i64 - 1) as usize];
    let flags = [
        one_of(&[" --unit h", " --unit min"]),
        one_of(&[" --objective tardiness", " --objective tardiness", ""]),
        one_of(&["", " --zone Europe/Berlin"]),
        one_of(&["", " --due-at day-end", " --due-at midnight"]),
        one_of(&["", " --hours Mon-Sat~22:00-02:00,02:30-06:00", " --hours daily~06:00-16:00"]),
    ];
    (list, format!("-m 1{}", flags.concat()))
}

#[test]
fn a_plan_in_every_format_is_a_list_with_the_same_cost() {
    for seed in 0..60 {
        let (list, flags) = draw(&mut Draws::new(seed));
        let (desk, case) = (Desk::with(&list), format!("seed {seed}: {flags}\n{list}"));
        let first = desk.json(&format!("solve jobs {flags}"));
        for plan in ["plan.csv", "plan.json", "plan.xlsx"] {
            desk.out(&format!("solve jobs {flags} -o {plan}"));
            desk.out(&format!("check jobs {flags} {plan}"));
            let [again, said] = desk.run(&format!("solve {plan} {flags} --format json"), 0);
            let again: serde_json::Value = serde_json::from_str(&again).unwrap();
            assert_eq!(again["objective"], first["objective"], "{plan}, {case}");
            assert!(!said.contains("only midnights"), "{plan}, {case}");
        }
    }
}

#[test]
fn a_plan_that_is_solved_again_keeps_its_columns_and_their_texts() {
    let desk = Desk::with(
        "job,hours,due,version,price,deadline,tardiness (old)\na,1,0,1.10,2.50,x,9\nb,2,0,1.1,3.00,y,9",
    );
    let flags = "-m 1 --objective tardiness";
    desk.out(&format!("solve jobs {flags} --columns due=due -o one.xlsx"));
    desk.out(&format!("solve one.xlsx {flags} -o two.xlsx"));
    let [one, two] = ["one.xlsx", "two.xlsx"].map(|name| {
        let mut workbook: Xlsx<_> = calamine::open_workbook(desk.path(name)).unwrap();
        Vec::from_iter(workbook.worksheet_range("Plan").unwrap().rows().map(<[_]>::to_vec))
    });
    assert_eq!(one, two);
    assert_eq!(one[0][13], "tardiness (old) (list)");
    assert_eq!(one[1][10..12], [Data::String("1.10".into()), Data::Float(2.5)]);
}

#[test]
fn the_terminal_learns_the_result_that_goes_to_a_file() {
    let [out, said] = Desk::with(ORDERS).run(&format!("solve {FLAGS} -o plan.csv"), 0);
    assert!(out.is_empty() && said.contains("proved optimal"), "{said}");
    assert!(said.ends_with("Lower bound   5 h (gap 0%)\n"), "{said}");
}

#[test]
fn late_jobs_that_are_thinner_than_a_pixel_are_drawn_anywhere() {
    let rows = String::from_iter((0..3000).map(|release| format!("0,{release},-1\n")));
    let desk = Desk::with(&format!("duration,release,due\n{rows}"));
    desk.out("solve jobs -m 1 --gantt plan.svg");
    assert_eq!(desk.read("plan.svg").matches(r#"class="late""#).count(), 3000);
}

#[test]
fn a_promise_and_the_lists_for_the_floor() {
    let desk = Desk::with("job,duration,due\nold,4,4\nnew,2,3\n");
    let flags = "jobs -m 1 --objective tardiness";
    let words = desk.out(&format!("promise {flags} --job new --output plan.csv"));
    assert!(
        words.contains("promised for 6") && words.contains("old ends 6, 2 too late"),
        "{words}"
    );
    desk.out("check jobs plan.csv -m 1");
    let answer = desk.json(&format!("promise {flags} --job new --by 6 --plan plan.csv"));
    assert!(answer["end"] == 6 && answer["earlier"].is_null());
    assert!(desk.run(&format!("promise {flags} --job other"), 2)[1].contains("`other`"));

    assert!(desk.out(&format!("solve {flags} --format why-late")).contains("works 2 on new"));
    assert!(desk.out(&format!("solve {flags} --format work-lists")).contains("Machine 1: 2 jobs"));
}
