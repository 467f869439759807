//! Due dates in every spelling, and the start of a plan.

use pwc_instance::job_list::{JobList, ScheduleError};
use pwc_instance::{Job, Objective};

use super::{on_two_machines, read, read_with, shown};

fn orders(file: &str, from: Option<&str>) -> Result<JobList, String> {
    read_with(file, |options| {
        (options.objective, options.from) = (Objective::Tardiness, from.map(String::from));
    })
}

fn due_dates(list: &JobList) -> Option<String> {
    let due_of = list.due_dates()?;
    let dues = (0..list.instance().jobs().len()).map(|job| match due_of(job) {
        Job::NEVER_DUE => "none".to_owned(),
        due => list.units().moment(due).to_string(),
    });
    Some(dues.collect::<Vec<_>>().join(" | "))
}

#[test]
fn each_spelling_gives_its_due_date() {
    for (file, expected) in [
        ("2 1\n3 1 0 4\n2 5 1 inf", "4 | none"),
        ("p,r,d\n1,5,2.5\n1,0,\n1,0,-3", "2.5 | none | -3"),
        ("hours,Deadline\n1,90 min", "1.5"),
        ("p;Due date\n1;2,5", "2.5"),
        ("hours,ready,due\n1,08:00,1:30 PM", "13:30"),
        ("hours,r,due\n1,2027-03-01 08:00,2027-03-01", "2027-03-02T00:00:00"),
        ("hours,r,due\n1,2027-03-01 08:00,2027-03-01 00:00", "2027-03-01T00:00:00"),
        ("hours,r,due\n1,20270301,20270302", "2027-03-03T00:00:00"),
        ("hours,r,due\n1,02/03/2027,25/03/2027 12:00", "2027-03-25T12:00:00"),
        ("hours,r,due\n1,25/03/2027,02/04/2027 12:00", "2027-04-02T12:00:00"),
        ("hours,r,due\n1,2027-03-01T08:00+01:00,2027-03-01", "2027-03-02T00:00:00+01:00"),
        ("hours,r,due\n1,2027-03-01T08:00+01:00,2027-03-01T09:00Z", "2027-03-01T10:00:00+01:00"),
        ("hours,r,due\n1,1800000000,1800003600", "2027-01-15T09:00:00Z"),
        (r#"[{"p": 1, "dueDate": 7}, {"p": 1, "dueDate": null}]"#, "7 | none"),
    ] {
        let list = orders(file, None).unwrap();
        assert_eq!(list.instance().objective(), Objective::Tardiness);
        assert_eq!(due_dates(&list).unwrap(), expected, "{file}");
    }
}

#[test]
fn tardiness_refuses_missing_and_mismatched_due_dates() {
    for (file, message) in [
        ("1 1\n3 1 0", "write each job's line as `p w r d`"),
        ("job,p\na,1", "no such column among `job`, `p`"),
        ("p,due,deadline\n1,2,3", "could each be the due"),
        ("p,due\n1,soon", "row 2, column 2 (`due`): `soon` is not"),
        ("hours,due\n1,2027-03-01", "--from"),
        ("hours,r,due\n1,2027-03-01,8", "row 2, column 3 (`due`): the number is not of the kind"),
        ("hours,r,due\n1,2027-03-01,12:00", "`12:00` is not of the kind"),
        ("p,due\n2,-1152921504606846975", "the numbers are too large"),
    ] {
        let error = orders(file, None).unwrap_err();
        assert!(error.contains(message), "{file}: {error}");
    }
}

#[test]
fn completion_time_reports_due_dates_and_never_depends_on_them() {
    for (file, expected) in [
        ("1 2\n3 1 0 4", Some("4")),
        ("p,due\n3,4", Some("4")),
        ("p,due\n3,4.5", None),
        ("p,due\n3,soon", None),
    ] {
        let list = read(file).unwrap();
        assert_eq!(list.instance(), &"1 2\n3 1 0".parse().unwrap());
        assert_eq!(due_dates(&list).as_deref(), expected);
        assert!(list.warnings()[0].contains("--objective tardiness would use"), "{file}");
    }
    assert!(read("p,due,deadline\n1,2,3").is_ok());
}

#[test]
fn the_start_is_the_release_of_every_job_without_a_later_one() {
    let from = Some("2027-03-01 09:00");
    let list = orders("hours,due\n1,2027-03-01 12:00", from).unwrap();
    assert_eq!(list.instance().jobs(), [Job::new(1, 1, 0).due_at(3)]);
    assert_eq!(
        shown(orders("hours,r,due\n1,2027-03-01 10:00,\n2,2027-02-01,\n3,,", from)),
        "1 1 1 2027-03-01T10:00:00 | 2 2 1 2027-03-01T09:00:00 | 3 3 1 2027-03-01T09:00:00"
    );
    for (file, from, message) in [
        ("hours,r,due\n1,4,5", from, "--from `2027-03-01 09:00` is not of the kind"),
        ("hours,r,due\n1,08:00,09:00", from, "is not of the kind"),
        ("p,due\n1,5", from, "--unit"),
        ("hours,due\n1,5", Some("Monday"), "--from `Monday` is not"),
    ] {
        let error = orders(file, from).unwrap_err();
        assert!(error.contains(message), "{file}: {error}");
    }
}

#[test]
fn a_stated_cost_is_held_against_its_own_objective() {
    const FILE: &str = "p,w,due\n3,2,1";
    for (list, own_cost) in [(read(FILE).unwrap(), 6), (orders(FILE, None).unwrap(), 4)] {
        for (kind, cost) in [("completion", 6), ("tardiness", 4)] {
            let check = |claim: i64| {
                let result = format!(
                    r#"{{"objective_kind": "{kind}", "objective": {claim},
                        "schedule": [{{"job": "1", "machine": 1, "start": 0}}]}}"#
                );
                list.read_schedule(result.as_bytes(), &on_two_machines()).map(|(_, cost)| cost)
            };
            assert_eq!(check(cost), Ok(own_cost));
            assert!(matches!(check(cost + 1), Err(ScheduleError::Rejected(_))));
        }
    }
}
