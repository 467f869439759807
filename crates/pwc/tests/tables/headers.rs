//! No part of a used header is dropped unread.

use crate::{answer, check};

const BAR: &str = "unit=min|rates=product,per hour\nBar,30";

#[test]
fn a_unit_that_is_no_time_rules_a_duration_out() {
    check(&[
        ("order,product,qty,Length [cm]\n1,Bar,15,900", BAR, Some(30.0), "`Length [cm]`"),
        (
            "order,product,qty,Length (m)\n1,Bar,15,9",
            BAR,
            Some(30.0),
            "--columns \"duration=Length (m)\"",
        ),
        ("order,product,qty,Length\n1,Bar,15,900", BAR, Some(30.0), "--columns duration=Length"),
        ("job,Length (mm)\na,900", "", None, "no duration column"),
        ("job,Duration (%)\na,90", "", None, "no duration column"),
        ("job,Duration (time units)\na,9", "", Some(9.0), "`time units` in it is not understood"),
        ("job,Duration (h/order)\na,9", "", Some(9.0), ""),
        (
            "job,Duration (h/shift)\na,9",
            "",
            None,
            "`h/shift` in `Duration (h/shift)` is not understood",
        ),
    ]);
}

#[test]
fn a_doubtful_duration_is_a_warning() {
    check(&[
        (
            "order,item,Elapsed Days\n1,Bar,3",
            "",
            Some(3.0),
            "`Elapsed Days` is taken as the time on a machine",
        ),
        ("job,Days\na,3", "", Some(3.0), ""),
        ("job,duration\na,1:30", "unit=min", Some(90.0), "is read as hours:minutes"),
        ("job,duration (h:mm)\na,1:30", "unit=min", Some(90.0), ""),
        ("job\tqty\ts/pc\na\t2.500\t2", "", Some(5.0), "give --decimal comma"),
        ("job\tqty\ts/pc\na\t2.500\t2", "decimal=comma", Some(5000.0), ""),
    ]);
}

#[test]
fn every_way_to_state_a_pace_gives_the_same_time() {
    for (header, value) in [
        ("Std time per piece", "0.5"),
        ("Standard min/pc", "0.5"),
        ("Duration (s/pc)", "30"),
        ("Time (s) per unit", "30"),
        ("Cycle time (min/100)", "50"),
        ("Run time (min per 1,000 pcs)", "500"),
        ("Takt [pcs/h]", "120"),
        ("Cycle time (pcs/min)", "2"),
        ("Output (1000 pcs/h)", "0.12"),
        ("Rate (pcs/8h)", "960"),
        ("line_rate_uph", "120"),
        ("unitsPerHour", "120"),
    ] {
        let answer = answer(format!("job;qty;{header}\na;40;{value}"), "unit=min");
        assert_eq!((answer.cost, &*answer.alarms), (Some(20.0), ""), "{header}");
    }
}

#[test]
fn scales_are_used() {
    let saw = |header: &str, value: &str| format!("machines=machine,{header}\nSaw,{value}");
    check(&[
        ("job,Qty ('000),min/pc\na,0.25,2", "", Some(500.0), ""),
        ("job,qty_in_thousands,min/pc\na,0.25,2", "", Some(500.0), ""),
        ("job,qty (t),Rate (kg/h)\na,4,2", "", Some(2.0), "are taken to count the same thing"),
        ("job,qty (kg),Rate (kg/h)\na,4,2", "", Some(2.0), ""),
        ("duration\n40", &saw("Speed %", "80"), Some(50.0), ""),
        ("duration\n40", &saw("speed (percent)", "80%"), Some(50.0), ""),
        ("duration\n40", &saw("Speed (%)", "0.8"), Some(50.0), "1 is taken as 100%"),
        (
            "duration\n40",
            &saw("Speed (m/min)", "80"),
            None,
            "`m/min` in `Speed (m/min)` is not understood",
        ),
    ]);
}

#[test]
fn a_plain_number_takes_the_unit_of_its_own_table() {
    let jobs = "job,hours,family\na,1,P\nb,1,Q";
    check(&[
        (jobs, "changeovers=All times in minutes\nfrom,to,time\nP,Q,30\nQ,P,30", Some(2.5), ""),
        (jobs, "changeovers=Setups [min],,\n,P,Q\nP,,30\nQ,30,", Some(2.5), ""),
        (
            jobs,
            "changeovers=Plan (week 9),,\n,P,Q\nP,,30\nQ,30,",
            Some(32.0),
            "`30` has no unit, and is read in h",
        ),
        ("product,qty\nBar,2", "unit=h|rates=product,min/pc,setup\nBar,15,30", Some(1.0), ""),
    ]);
}

#[test]
fn an_unused_column_comes_with_the_setting_that_would_use_it() {
    let jobs = "product,qty\nBar,60";
    check(&[
        ("job,hours,Eingang\na,1,2027-03-01 08:00", "", Some(1.0), "--columns release=Eingang"),
        ("job,hours,Where\na,1,Saw", "machines=Saw,Mill", Some(1.0), "--columns machines=Where"),
        ("job,hours,Line\na,1,Saw", "", Some(1.0), "--machines Saw"),
        ("duration\n4", "machines=machine,OEE\nSaw,50%", Some(4.0), "--columns machines.speed=OEE"),
        ("duration\n4", "machines=machine,OEE\nSaw,50%|columns=machines.speed=OEE", Some(8.0), ""),
        (jobs, "rates=Teil,Soll\nBar,30", None, "--columns rates.product=NAME"),
        (
            jobs,
            "rates=Teil,Soll\nBar,30|columns=rates.product=Teil,Rates.per_hour=Soll",
            Some(2.0),
            "",
        ),
        (
            jobs,
            "columns=rates.colour=X",
            None,
            "there is no role `rates.colour`; expected rates.product",
        ),
    ]);
}

#[test]
fn a_row_of_units_and_dashes_belongs_to_the_header_of_any_table() {
    let jobs = "job,duration (h),family\na,2,P\nb,2,Q";
    check(&[
        ("job,hours\na,4", "machines=machine,speed,from\n,-,\nSaw,2,", Some(2.0), ""),
        (jobs, "changeovers=from,to,duration\n,,min\nP,Q,30\nQ,P,30", Some(4.5), ""),
        (jobs, "changeovers=from,to,duration (min)\n-,-,min\nP,Q,30\nQ,P,30", Some(4.5), ""),
        ("job,hours\na,4", "from=1|keep=job,machine,start\n,-,\na,1,0", Some(4.0), ""),
    ]);
}
