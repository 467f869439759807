//! Each ordinary event on the floor, on a list that is small enough to see through.

use pwc::{Format, Job, Machine, Shop, Source};

use crate::{check, json, read, written};

const OLD: &str = "machines=1|keep=job,machine,start\na,1,0\nb,1,6";

#[test]
fn the_list_says_what_is_done_and_what_is_running() {
    let now = &format!("{OLD}|now=2");
    check(&[
        ("job,duration,status\na,6,Open\nb,1,", now, "b 1 2-3, a 1 3-9", ""),
        ("job,duration,status\na,6,Started\nb,1,Open", now, "a 1 2-6, b 1 6-7", ""),
        ("job,duration,status\na,6,REL TECO\nb,1,Open", now, "b 1 2-3", ""),
        ("job,duration,status\na,6,Done\nb,1,Cancelled", now, "", ""),
        ("job,duration\na,6\nb,1", now, "a 1 2-6, b 1 6-7", ""),
        ("job,duration\na,2\nb,1", now, "b 1 2-3, a 1 3-5", ""),
        ("job,duration,actual start\na,6,-\nb,9,1.5", now, "b 1 2-10.5, a 1 10.5-16.5", ""),
        ("job,duration,actual start,actual end\na,6,0,1\nb,1,,", now, "b 1 2-3", ""),
        (
            "job,duration,status\na,6,Kör\nb,1,Slut",
            &format!("{now}|status=done=slut,running=kör"),
            "a 1 2-6",
            "",
        ),
        ("duration,status\n6,Done\n1,Open", "machines=1|now=2", "2 1 2-3", ""),
        ("job,duration,actual start\na,6,1", "machines=1", "a 1 0-6", "counts only with --now"),
        (
            "job,duration,status\na,6,Open\nb,1,Open",
            &format!("{OLD}|from=2"),
            "a 1 0-6, b 1 6-7",
            "give --now",
        ),
    ]);
}

#[test]
fn a_running_job_needs_what_is_left_of_it() {
    let (now, fast) =
        (&format!("{OLD}|now=2"), "now=2|machines=machine,speed,down\nSaw,2,0.5..1;2..3");
    check(&[
        (
            "job,duration,status,remaining\na,6,Running,9\nb,1,Open,0",
            now,
            "a 1 2-11, b 1 11-12",
            "",
        ),
        ("job,duration,status,qty,qty done\na,6,Running,30,20", now, "a 1 2-4", ""),
        (
            "job,duration,setup,status,qty,qty done\na,6,1,Running,30,20\nb,6,1,Open,30,20",
            now,
            "a 1 2-4, b 1 4-7",
            "",
        ),
        ("job,qty,qty done,min/pc\na,30,20,2", "machines=1|unit=min", "a 1 0-20", ""),
        (
            "job,duration,status,qty,qty done\na,6,Running,10,20\nb,1,,,",
            now,
            "a 1 2-2, b 1 2-3",
            "(`a`) is running, but with no work left",
        ),
        ("job,duration,status\na,1,Running", now, "a 1 2-2", "taken to end now"),
        (
            "job,duration,status\na,6,Running",
            "machines=1|now=2",
            "a 1 2-8",
            "since an unknown time",
        ),
        ("job,duration,actual start\na,6,0\nb,1,", fast, "a 1 3-4.5, b 1 4.5-5", ""),
        (
            "job,duration,actual start\na,6,0\nb,1,",
            "now=2|machines=machine,down\nSaw,4..5",
            "a 1 5-9, b 1 9-10",
            "",
        ),
        (
            "job,duration,actual start\na,6,1\nb,3,0",
            "machines=1|now=2",
            "b 1 2-3, a 1 3-8",
            "another running job",
        ),
        (
            "job,hours,actual start\na,6,2027-02-26 09:00",
            "now=2027-03-01 09:00|machines=machine,hours\nSaw,Mon-Fri 08:00-12:00\nMill,Mon-Fri 08:00-16:00|keep=job,machine,start\na,1,2027-02-26 08:00",
            "a 1 09:00:00-11:00:00",
            "",
        ),
    ]);
}

#[test]
fn a_running_job_stays_where_it_really_is() {
    let jobs =
        |machine| format!("job,duration,machines,actual start,actual machine\na,6,Saw,0,{machine}");
    let settings = "machines=Saw,Mill|now=2";
    check(&[
        (&jobs("mill"), settings, "a 2 2-6", ""),
        (&jobs(""), settings, "a 1 2-6", ""),
        (&jobs("Oven"), settings, "", "there is no machine `Oven`"),
        ("job,duration,status\na,6,Running", "machines=2|now=2", "a 1 2-8", "on no known machine"),
    ]);
}

#[test]
fn a_machine_stays_set_up_for_its_last_job() {
    let shop = "changeovers=3|machines=machine,family\nPress,Q";
    let plan = |rows| format!("{shop}|keep=job,machine,start,family\n{rows}");
    let (two, three) = (plan("a,1,0,P\nb,1,9,Q"), plan("k,1,0,Q\na,1,4,P\nb,1,19,Q"));
    let (only_b, with_c) =
        ("job,duration,family\nb,1,Q", "job,duration,family,weight\nb,1,Q,1\nc,1,R,9");
    check(&[
        (only_b, &format!("{two}|now=5"), "b 1 8-9", ""),
        (only_b, &format!("{two}|from=5"), "b 1 8-9", ""),
        (
            "job,duration,family,status\na,2,P,Cancelled\nb,1,Q,",
            &format!("{two}|now=5"),
            "b 1 5-6",
            "",
        ),
        (
            "job,duration,family,actual end\nx,2,Q,1\na,2,P,4\nb,1,Q,",
            &format!("{shop}|now=5"),
            "b 1 8-9",
            "",
        ),
        ("job,duration,family\nk,1,Q\nb,1,Q", &format!("{three}|from=7"), "k 1 0-1, b 1 10-11", ""),
        (
            only_b,
            &format!("{shop}|now=5|keep=job,machine,start\na,1,0"),
            "b 1 5-6",
            "a changeover may be missing",
        ),
        // The changeover from 6 to 9 goes on, unless another family follows or the job before it ended late.
        (only_b, &format!("{two}|now=8"), "b 1 9-10", ""),
        ("job,duration,family\na,2,P\nb,1,Q", &format!("{two}|from=8"), "a 1 0-2, b 1 9-10", ""),
        (with_c, &format!("{two}|now=8"), "c 1 11-12, b 1 15-16", ""),
        (
            "job,duration,family,actual end\na,2,P,7\nb,1,Q,",
            &format!("{two}|now=8"),
            "b 1 10-11",
            "",
        ),
        (
            "job,duration,family,status\na,9,P,Open\nb,1,Q,",
            &format!("{two}|now=8"),
            "b 1 8-9, a 1 12-21",
            "",
        ),
    ]);
}

#[test]
fn frozen_jobs_go_first_in_their_order() {
    let (jobs, old) = (
        "job,duration,weight,release\na,3,1,2\nb,2,1,0\nrush,1,9,0",
        "machines=1|now=0|keep=job,machine,start\na,1,0\nb,1,3",
    );
    let families = "job,duration,weight,family\na,1,1,P\nb,1,1,Q\nrush,1,9,";
    check(&[
        (jobs, old, "rush 1 0-1, b 1 1-3, a 1 3-6", ""),
        (jobs, &format!("{old}|freeze=3"), "a 1 2-5, rush 1 5-6, b 1 6-8", ""),
        (jobs, &format!("{old}|freeze=3.5"), "a 1 2-5, b 1 5-7, rush 1 7-8", ""),
        (
            families,
            &format!("{old}|freeze=9|changeovers=2"),
            "a 1 0-1, b 1 3-4, rush 1 4-5",
            "has no family",
        ),
        (jobs, "machines=1|now=0|freeze=3", "", "--freeze needs the old plan"),
        (jobs, &format!("{old}|freeze=soon"), "", "--freeze `soon`"),
    ]);
}

#[test]
fn without_a_plan_the_message_names_the_limits_that_the_list_has() {
    let (jobs, old) = (
        "job,duration,status,latest end\na,6,Running,\nb,1,Open,4",
        "machines=Saw|keep=job,machine,start\na,1,0",
    );
    check(&[
        (
            jobs,
            &format!("{old}|now=2"),
            "",
            "no plan exists that keeps every latest end, and the running jobs first;",
        ),
        (
            "job,duration,fixed start\na,6,\nb,1,3",
            &format!("{old}|now=0|freeze=1"),
            "",
            "keeps every fixed start, and the order that --freeze holds;",
        ),
        (
            "job,duration\na,9\nb,1",
            &format!("{OLD}|from=7"),
            "",
            "that keeps what the old plan has started;",
        ),
    ]);
}

#[test]
fn the_reports_tell_what_has_changed() {
    let jobs = "job,duration,due,machines\nrun,4,9,A\nfirst,2,30,A\njumps,2,6,A\nleaves,3,4,B\nrush,1,7,A\nslips,1,9,A";
    let old = "job,machine,start,tardiness\nrun,1,0,0\nfirst,1,4,0\njumps,1,6,2\nleaves,1,8,0\nslips,1,11,3";
    let problem =
        read(jobs, "machines=A,B|objective=tardiness|now=2", Some(old.as_bytes())).unwrap();
    let plan = problem.solve().unwrap();
    let text = |format| String::from_utf8(written(&plan, format)).unwrap();
    for line in [
        "Running       1 job: run\n",
        "New           1 job: rush\n",
        "Re-ordered    1 job: first\n",
        "Other machine 1 job: leaves\n",
        "Newly late    1 job: leaves\n",
        "Now on time   2 jobs: jumps, slips\n",
    ] {
        assert!(text(Format::Text).contains(line), "{line}{}", text(Format::Text));
    }
    assert_eq!([&json(&plan)["reordered_jobs"], &json(&plan)["running_jobs"]], [2, 1]);
    assert!(text(Format::Csv).contains(",change\nrun,1,2,4,2,1,2,0,9,0,A,running\n"));
    assert!(text(Format::Svg).contains(">now, 2<") && text(Format::Svg).contains(">running<"));

    let workbook = written(&plan, Format::Xlsx);
    assert_eq!(
        pwc_table::Document::sheet_names(&workbook),
        ["Plan", "Changes", "Summary", "Settings", "Work lists", "Why late"]
    );
    assert!(problem.check(&Source::of_file("", workbook)).is_ok());
    let put_off = text(Format::Csv).replace("run,1,2,4", "run,1,40,42");
    let error = problem.check(&Source::of_file("", put_off.as_bytes())).unwrap_err();
    assert!(error.to_string().contains("`run` is running, so it must start at 2"), "{error}");
}

#[test]
fn a_program_reports_from_the_floor_too() {
    let mut request = Shop::new()
        .machine(Machine::new("Saw"))
        .machine(Machine::new("Mill"))
        .job(Job::new("made").duration(5).actual_end(1))
        .job(Job::new("begun").duration(5).actual_start(1).actual_machine("Mill"))
        .job(Job::new("slow").duration(5).status("running").actual_machine("Saw").remaining(9))
        .job(Job::new("half").duration(8).quantity(10).quantity_done(5))
        .request()
        .unwrap();
    request.reading.now = Some("2".into());
    let rows = request.read().unwrap().solve().unwrap().rows();
    let rows = Vec::from_iter(
        rows.iter().map(|row| (&row.job[..], row.end.number().unwrap(), row.change)),
    );
    assert_eq!(
        rows,
        [("slow", 11.0, Some("running")), ("begun", 6.0, Some("running")), ("half", 10.0, None)]
    );
}
