//! Midnights, zones and changes of the clock mean the same in every column and setting.

use crate::{answer, check, workbook};

#[test]
fn midnights_are_days_or_moments_in_every_column_of_ends() {
    let jobs = "hours,release,latest end\n9,2027-03-01 08:00,2027-03-01 00:00";
    let book = workbook(&[("Orders", jobs)]);
    let down = "machines=machine,down from,down until\nA,2027-03-01,2027-03-02 00:00";
    check(&[
        (&book[..], "machines=A", Some(9.0), "`latest end` holds only midnights"),
        (&book, "machines=A|due-at=midnight", None, "is before the plan starts"),
        (jobs.as_bytes(), "machines=A|due-at=day-end", Some(9.0), ""),
        (
            b"hours,release\n1,2027-03-01 08:00",
            down,
            Some(17.0),
            "`down until` holds only midnights",
        ),
        (b"hours,release\n1,2027-03-01 08:00", &format!("{down}|due-at=day-end"), Some(41.0), ""),
    ]);
}

#[test]
fn a_zone_in_a_header_is_honoured() {
    let late = |due: &str| {
        format!("hours,release (Europe/Lisbon),{due}\n5,2027-01-04 08:00,2027-01-04 12:00")
    };
    let down = "machines=machine,from (Asia/Tokyo)\nA,2027-01-04 20:00";
    check(&[
        (late("due"), "objective=tardiness", Some(1.0), ""),
        (late("due [Europe/Athens]"), "objective=tardiness", Some(3.0), ""),
        (late("due (UTC+03:00)"), "objective=tardiness|zone=America/Lima", Some(4.0), ""),
        (
            late("due (Europe/Atlantis)"),
            "objective=tardiness",
            Some(1.0),
            "`Europe/Atlantis` in it is not understood",
        ),
        (late("fixed start (Europe/Athens)"), "machines=A", Some(7.0), ""),
        ("hours,release UTC\n5,2027-01-04 08:00".into(), down, Some(8.0), ""),
    ]);
}

#[test]
fn a_time_that_the_clock_skips_gets_a_warning_wherever_it_stands() {
    let (jobs, skipped) = ("job,hours,release\na,1,2027-03-27 08:00", "2027-03-28 02:30");
    for (jobs, settings) in [
        (format!("hours,release,latest end\n1,2027-03-27 08:00,{skipped}"), "machines=A".into()),
        (jobs.into(), format!("machines=machine,from\nA,{skipped}")),
        (jobs.into(), format!("machines=machine,down\nA,2027-03-28 01:00..{skipped}")),
        (jobs.into(), format!("from={skipped}")),
        (jobs.into(), format!("from=2027-03-27 09:00|keep=job,machine,start\na,1,{skipped}")),
    ] {
        let answer = answer(jobs, &format!("zone=Europe/Rome|{settings}"));
        assert!(
            answer.cost.is_some() && answer.alarms.contains("Europe/Rome skips"),
            "{settings}: {answer:?}"
        );
    }
}
