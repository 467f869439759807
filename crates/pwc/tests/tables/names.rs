//! One rule matches names across all tables.

use pwc::Source;

use crate::{check, request};

#[test]
fn names_match_through_case_spaces_and_lost_zeros() {
    let pairs = "changeovers=from,to,min\n7,8,5\n8,7,5";
    check(&[
        ("duration (min),family\n1,007\n1,008", pairs, Some(7.0), ""),
        ("duration (min),family\n1,07\n1,7\n1,8", pairs, Some(3.0), "is not listed"),
        ("duration (min),family\n1,P\n1,Q", pairs, Some(2.0), "no changeover in the table matches"),
        ("item,qty\n0042,4\nbig  LID,4", "rates=item,per hour\n42,2\nBig lid,4", Some(3.0), ""),
        (
            "item,hours\nLid,4",
            "machines=A|rates=item,per hour\nPin,2",
            Some(4.0),
            "no product of the rates matches",
        ),
        ("hours,machines\n1,Press1\n1,PRESS 1", "machines=Press 1,Press 2", Some(2.0), ""),
        ("job,hours\nA-1,4\nB,1", "from=1|keep=job,machine,start\na-1,1,0", Some(5.0), ""),
        (
            "job,hours\nA,4",
            "from=1|keep=job,machine,start\nZ,1,0",
            Some(5.0),
            "no job in it matches",
        ),
    ]);
}

#[test]
fn an_old_plan_keeps_its_own_unit_and_may_name_its_machines() {
    let jobs = "job,hours,machines\na,4,\nb,4,2";
    let kept = |machines: &str, plan: &str| format!("from=1|machines={machines}|keep={plan}");
    check(&[
        (jobs, &*kept("Saw,2", "job,machine,start (min)\na,saw,30"), Some(5.0), ""),
        (jobs, &kept("Saw,2", "job,machine,start (min)\na,2,30"), Some(8.5), ""),
        (
            jobs,
            &kept("2,1", "job,machine,start\na,2,0"),
            None,
            "is the name of one machine and the number of another",
        ),
        (jobs, &kept("2,1", "job,machine,start,machine_name\na,2,0,1"), Some(5.0), ""),
        (jobs, &kept("2,1", "job,machine,start,machine_name\na,2,0,2"), Some(8.0), ""),
    ]);
    let problem = request(jobs, "machines=Saw,2").unwrap().read().unwrap();
    let plan = Source::of_file("plan", *b"job,machine,start (min)\na,Saw,60\nb,2,0");
    assert_eq!(problem.check(&plan).unwrap().cost.number(), 5.0);
}
