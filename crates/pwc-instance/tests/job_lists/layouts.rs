//! Lists as other programs and habits lay them out.

use pwc_instance::Objective;
use pwc_instance::job_list::{JobList, Moment, Table, Unit, Value};

use super::{on_two_machines, read, read_with, shown};

#[test]
fn a_header_may_take_more_than_one_row() {
    for file in [
        "job,duration,weight,release\n,min,[1-10],[h]\na,90,2,1",
        "Job,Processing,Weight,Release\n,time,,date\n,(min),,hours\na,90,2,1",
        "Job,Times (min),,Weight\n,Duration,Release,\na,90,60,2",
        ",Minutes,,\nJob,Duration,Release,Weight\na,90,60,2",
        "Orders this week,,,\nJob,Duration (min),Release,Weight\na,90,60,2",
    ] {
        let list = read(file).unwrap();
        assert_eq!(list.units().unit(), Some(Unit::Minute), "{file}");
        assert_eq!(shown(Ok(list)), "a 90 2 60", "{file}");
    }
    assert_eq!(read("Week,Hours\njob,duration\na,1").unwrap().units().unit(), None);
    assert!(
        read("Job,Duration,\nJob,Setup,Run\na,1,2")
            .unwrap_err()
            .contains("could each be the duration")
    );
    for first in ["a", "h"] {
        assert!(read(format!("job,duration\n{first},\nb,2")).unwrap_err().contains("is empty"));
    }
}

#[test]
fn a_space_may_stand_before_a_quoted_field() {
    let file = "job, note, p\n \"a, b\", \"cut,\n\"\"drill\"\"\" , 2\n5\" pipe, \"big\" one, 3";
    assert_eq!(shown(read(file)), "a, b 2 1 0 | 5\" pipe 3 1 0");
}

#[test]
fn a_date_and_its_time_may_have_a_column_each() {
    for header in [
        "Release date,Release time",
        "Arrival,Arrival time",
        "Submit date,Submit time",
        "Ready,Time",
    ] {
        let file = format!("p (h),{header}\n1,2027-03-01,08:00\n1,2027-03-02 00:00,1:30 PM");
        assert_eq!(shown(read(file)), "1 1 1 2027-03-01T08:00:00 | 2 1 1 2027-03-02T13:30:00");
    }
    let file = "hours,Uhr,Tag,Due time,Due date\n1,08:00,1.3.2027,10:00,1.3.2027\n1,08:00,1.3.2027,,1.3.2027";
    let list = read_with(file, |options| {
        (options.objective, options.columns) =
            (Objective::Tardiness, "release=Tag+Uhr".parse().unwrap());
    });
    assert_eq!(list.unwrap().instance().to_string(), "2 2\n1 1 0 2\n1 1 0 16\n");
    for (row, message) in [(",09:00", "has no date"), ("2027-03-01 07:00,09:00", "keep one")] {
        let file = format!("hours,Ready date,Ready time\n1,2027-03-01,08:00\n1,{row}");
        assert!(read(file).unwrap_err().contains(message));
    }
}

#[test]
fn processes_have_names_of_their_own() {
    assert_eq!(shown(read("pid,arrive,burst\nP7,1,8")), "P7 8 1 1");
    assert_eq!(shown(read("process,p\nmill,1\nmill,2")), "1 1 1 0 | 2 2 1 0");
    let by_position = read("process,p\nmill,3")
        .unwrap()
        .read_schedule(b"job,machine,start\n1,1,0", &on_two_machines());
    assert_eq!(by_position.unwrap().1, 3);
}

#[test]
fn fifteen_digits_of_a_fraction_are_that_fraction() {
    for (cell, per_unit, steps) in [
        ("0.333333333333333", 3, 1),
        ("0.666666666666666", 3, 2),
        ("0.037037037037037", 27, 1),
        ("0.11666666666666667", 60, 7),
        ("1.15740740740741E-05", 86_400, 1),
        ("12.0000115740741", 86_400, 1_036_801),
        // One date less another.
        ("0.020833333335758653", 48, 1),
    ] {
        let list = read(format!("days\n{cell}")).unwrap();
        assert_eq!(
            (list.units().steps_per_unit(), list.instance().jobs()[0].length),
            (per_unit, steps)
        );
    }
    for cell in ["0.333333333333", "3.14159265358979", "1234.56789012345"] {
        assert!(read(format!("p\n{cell}")).unwrap_err().contains("--round"), "{cell}");
    }
}

#[test]
fn slurms_listings_are_read_by_its_rules() {
    let sacct = "JobID|Timelimit|Elapsed|\n7|9:00|1-02:00:00|\n7.batch||1-02:00:00|\n8_1|9:00|30:00|\n8_1.0||10:00|";
    let aligned = "\
JobID           JobName    Elapsed
------------ ---------- ----------
7              two word 1-02:00:00
8_1                       00:30:00
8_1.extern       extern   00:30:00";
    let squeue = "\
Mon Mar 01 08:00:00 2027
   JOBID     NAME       TIME TIME_LIMI NODELIST(REASON)
       7      one       0:00 1-02:00:00 (Not available, now)
     8_1      two       1:07     30:00 node1";
    for file in [sacct, aligned, squeue, "JobIDRaw|ElapsedRaw\n7|93600\n8_1|1800"] {
        let list = read_with(file, |options| options.unit = Some(Unit::Minute)).unwrap();
        let warns = list.warnings().iter().any(|warning| warning.contains("step"));
        assert_eq!(
            (shown(Ok(list)).as_str(), warns),
            ("7 1560 1 0 | 8_1 30 1 0", file.contains("1."))
        );
    }
    assert_eq!(shown(read("JobID,Duration\n7.1,30:00")), "7.1 1800 1 0");
    assert!(read("JOBID NAME TIME\n7 two words 1:00").unwrap_err().starts_with("row 2: 4 words"));
}

#[test]
fn words_get_their_weights() {
    let with_words = |file| {
        read_with(file, |options| options.weights = "low=1.250,Very  urgent=10".parse().ok())
    };
    assert_eq!(
        shown(with_words("p,weight,Priority\n1,7,LOW\n1,7,very urgent")),
        "1 1 1.25 0 | 2 1 10 0"
    );
    assert!(with_words("p,priority\n1,high").unwrap_err().contains("`high` has no weight"));
    assert!(with_words("p\n1").unwrap_err().contains("needs a priority column"));
    assert!(read("p,priority\n1,low").unwrap().warnings()[0].contains("--weights"));
}

#[test]
fn an_error_is_no_name() {
    assert!(
        read("job,p\n#12,1\n#REF!,1").unwrap_err().contains("`#REF!` is the error of a formula")
    );
}

#[test]
fn a_schedule_may_have_lost_the_zeros_before_its_ids() {
    let check = |ids: [&str; 2], names: [&str; 2]| {
        let schedule = format!("job,machine,start\n{},1,0\n{},1,1", names[0], names[1]);
        let list = read(format!("job,p\n{},1\n{},2", ids[0], ids[1])).unwrap();
        list.read_schedule(schedule.as_bytes(), &on_two_machines())
            .map(|read| read.1)
            .map_err(|e| e.to_string())
    };
    assert_eq!(
        [check(["0042", "000"], ["42", "0"]), check(["'a", "a"], ["'a", "a"])],
        [Ok(4), Ok(4)]
    );
    assert!(check(["007", "07"], ["7", "7"]).unwrap_err().contains("could be several jobs"));
    assert!(check(["007", "7"], ["7", "7"]).unwrap_err().contains("placed twice"));
}

#[test]
fn a_programs_values_are_taken_as_they_are() {
    let (hour, mut options) = (Unit::Hour.nanos(), on_two_machines());
    options.objective = Objective::Tardiness;
    let release = Value::Moment(Moment::local(8 * hour).at_offset(3600));
    let row = [
        Value::Integer(7),
        Value::Duration(26 * hour),
        Value::Float(1.125),
        release,
        Value::Date(1),
    ];
    let table = Table::of_values(&["job", "p", "w", "r", "d"], 1, |_, column| Some(row[column]));
    let list = JobList::from_table(&table.unwrap(), &options).unwrap();
    assert_eq!(list.instance().jobs()[0].due, 40 * 60);
    assert_eq!(shown(Ok(list)), "7 1560 1.125 1970-01-01T08:00:00+01:00");
}
