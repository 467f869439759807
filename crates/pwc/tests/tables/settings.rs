//! Settings travel with the list.

use pwc::{Format, Request, Source};

use crate::{Answer, answer_to, workbook};

const JOBS: (&str, &str) = ("Orders", "job,hours,state\na,6,x\nb,4,y\nc,1,z");

fn of(bytes: impl AsRef<[u8]>) -> Result<Request, pwc::Error> {
    Request::new(Source::of_file("shop", bytes.as_ref()))
}

fn with_sheet(rows: &str) -> Answer {
    answer_to(of(workbook(&[("PWC", &format!("Setting,Value\n{rows}")), JOBS])))
}

#[test]
fn a_sheet_or_a_key_holds_them_and_what_is_set_later_wins() {
    let answer =
        with_sheet("machines,2\nObjective,makespan\nskip,state=x\n--skip,state=y\ntime_limit,5");
    assert_eq!(answer.cost, Some(1.0));
    assert!(
        answer.notes.contains("settings from a file: --machines 2 --objective makespan"),
        "{answer:?}"
    );

    let json = r#"{"settings": {"machines": ["1", "2"], "objective": "makespan"}, "jobs": [{"p": 6}, {"p": 4}]}"#;
    assert_eq!(answer_to(of(json)).cost, Some(6.0));
    let mut request = of(json).unwrap();
    request.set_from(&Source::of_file("more", *b"setting;value\nobjective;completion")).unwrap();
    let answer = answer_to(request.set("machines", "1").cloned());
    assert_eq!(answer.cost, Some(14.0));
    assert!(answer.notes.contains("that others replace: --machines 1,2"), "{answer:?}");
}

#[test]
fn they_never_name_a_file_and_a_fault_names_its_cell() {
    for (rows, cost, alarm) in [
        (
            "machines,../machines.csv",
            None,
            "row 2, column 2 (`Value`): a file's settings cannot name another file",
        ),
        ("machines,1\nkeep,old", None, "row 3, column 2 (`Value`): a file's settings cannot name"),
        ("output,plan.xlsx", None, "give --output yourself"),
        (
            "machines,1\nobjective,speed",
            None,
            "row 3, column 2 (`Value`): invalid value `speed` for --objective",
        ),
        ("machines,1\nmachines,2", None, "the second value for --machines"),
        ("machines,3\nobjektiv,makespan", Some(11.0), "there is no setting `objektiv`"),
    ] {
        let answer = with_sheet(rows);
        assert!(answer.cost == cost && answer.alarms.contains(alarm), "{answer:?}");
    }
}

#[test]
fn a_plan_records_them_for_the_next_but_not_for_itself() {
    let jobs = workbook(&[JOBS]);
    let mut request = of(&jobs).unwrap();
    for (name, value) in [
        ("machines", "A,B"),
        ("objective", "makespan"),
        ("skip", "state=x"),
        ("columns", "job=state"),
    ] {
        request.set(name, value).unwrap();
    }
    let plan = request.read().unwrap().solve().unwrap();
    for format in [Format::Json, Format::Xlsx] {
        let mut bytes = Vec::new();
        plan.write(format, &mut bytes).unwrap();
        let again = of(&jobs).unwrap().set_from(&Source::of_file("plan", &bytes[..])).cloned();
        assert_eq!(answer_to(again).cost, Some(4.0));
        assert_eq!(answer_to(of(bytes).unwrap().set("machines", "1").cloned()).cost, Some(6.0));
    }
}
