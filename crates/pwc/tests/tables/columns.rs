//! The columns that shops have, and the shapes of their tables.

use crate::check;

const TWO: &str = "job,duration (min),family\na,5,P\nb,5,Q";

#[test]
fn workstations_count_if_they_are_machines() {
    let jobs = |header: &str, second: &str| format!("job,{header},hours\na,Saw,3\nb,{second},3");
    check(&[
        (jobs("Work Center", "saw"), "machines=Saw,Mill", Some(6.0), ""),
        (jobs("line", "Mill"), "machines=Saw,Mill", Some(3.0), ""),
        (jobs("line", "East"), "machines=Saw,Mill", Some(3.0), "--columns machines=line"),
    ]);
}

#[test]
fn material_is_a_second_release_if_it_holds_times() {
    check(&[
        ("hours,release,Material\n1,08:00,12:00\n1,08:00,", "", Some(5.0), ""),
        ("hours,release,material date\n1,0,4\n1,5,2", "", Some(6.0), ""),
        ("hours,material available\n1,2027-03-01 12:00", "from=2027-03-01 08:00", Some(1.0), ""),
        ("material,qty\n4711,60", "rates=material,per hour\n4711,30", Some(2.0), ""),
        ("hours,release,material date\n1,0,2027-03-01", "", None, "is not of the kind"),
    ]);
}

#[test]
fn set_ups_add_and_cycles_are_whole() {
    check(&[
        ("job,Setup (min),Run time (h)\na,30,1", "", Some(1.5), ""),
        ("job,setup,duration on Saw\na,2,7", "machines=Saw", Some(9.0), ""),
        (
            "job,setup,duration,weight,release\na,Jig 4,7,1,0",
            "",
            Some(7.0),
            "--columns setup=setup",
        ),
        ("qty,cavities,cycle time (min)\n17,8,2", "", Some(6.0), ""),
        ("qty,cavities,shots per hour\n17,8,2", "", Some(1.5), ""),
        ("qty,cavities,min/pc\n17,8,2", "", Some(34.0), "the cavities have no effect"),
        ("qty,cavities,cycle time\n17,0,2", "", None, "`0` is no number of cavities"),
        (
            "part,qty\nCap,17",
            "rates=part,cycle time (s),cavities,setup (min)\nCap,10,4,1",
            Some(110.0),
            "",
        ),
        ("part,qty,setup\nCap,2,1", "rates=part,time each,setup\nCap,10,9", Some(21.0), ""),
    ]);
}

#[test]
fn a_rate_that_is_not_capable_does_not_count() {
    let with = |rows: &str| format!("machines=A,B|rates=sku,line,capable,per hour\n{rows}");
    check(&[
        ("sku,qty\nP,100", &with("P,A,no,0\nP,B,Yes,25"), Some(4.0), ""),
        ("sku,qty\nP,100\nP,100", &with("P,,,50\nP,A,0,"), Some(4.0), ""),
        ("sku,qty\nP,100", &with("P,A,FALSE,25"), None, "no machine is capable"),
        ("sku,qty\nP,100", &with("P,A,maybe,25"), None, "`maybe` is neither yes nor no"),
    ]);
}

#[test]
fn a_machine_may_have_several_rows_but_a_footer_is_none() {
    let down = |rows: &str| format!("machines=machine,speed,down start,down end\n{rows}");
    check(&[
        ("duration\n4", &*down("Saw,2,0,3\nsaw,,4,9"), Some(11.0), ""),
        (
            "duration\n4",
            &down("Saw,2,0,3\nSaw,1,4,9"),
            None,
            "`1` differs from the same machine's in row 2",
        ),
        ("duration\n4", &down("Saw,2,1,"), None, "`1` has no end beside it"),
        (
            "duration\n4\n4",
            "machines=machine,speed\nSaw,1\nExported by the planner",
            Some(8.0),
            "is skipped as a footer",
        ),
        (
            "duration\n4\n4",
            "machines=machine\nSaw\n\nPage 1 of 1",
            Some(8.0),
            "`Page 1 of 1` is skipped",
        ),
        ("duration\n4\n4", "machines=machine\nSaw\n\nPage press", Some(4.0), ""),
        ("duration\n4\n4", "machines=machine\nSaw\n\nMill", Some(4.0), ""),
        (TWO, "changeovers=9|machines=machine,family\nSaw,H\nMill,Q", Some(14.0), ""),
        (TWO, "changeovers=9|machines=machine,family\nSaw,Std\nMill,Q", Some(14.0), ""),
    ]);
}

#[test]
fn pairs_are_no_matrix_and_a_corner_may_turn_one() {
    let weighted = "job,duration (min),weight,family\na,5,9,P\nb,5,1,Q";
    check(&[
        (TWO, "changeovers=prev_sku,next_sku,setup_min\nP,Q,7\nQ,P,8", Some(17.0), ""),
        (TWO, "changeovers=Alt,Neu,Minuten\nP,Q,7\nQ,P,8", None, "--columns changeovers.from=NAME"),
        (TWO, "changeovers=P,Q,7\nQ,P,8", None, "changeovers need the columns"),
        (
            weighted,
            "objective=completion|changeovers=to/from (min),P,Q\nP,,7\nQ,3,",
            Some(58.0),
            "",
        ),
        (
            weighted,
            "objective=completion|changeovers=min,P,Q\nP,,7\nQ,3,",
            Some(62.0),
            "`From \\ To`",
        ),
        (TWO, "changeovers=min,P,Q\nP,#N/A,7\nQ,7,same", Some(17.0), ""),
        (TWO, "changeovers=min,P,Q\nP,,?\nQ,7,", None, "`?` is not a length of time"),
    ]);
}
