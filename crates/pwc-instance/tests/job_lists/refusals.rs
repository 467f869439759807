//! What is wrong, ambiguous or past a limit is refused, with its place and cause.

use pwc_instance::job_list::{JobList, ScheduleError};

use super::{on_two_machines, read};

#[test]
fn faulty_job_lists() {
    for (file, message) in [
        ("job,p\r\n\r\na,1\r\nb,", "row 4, column 2 (`p`): the cell is empty"),
        ("job,p\na,1\n\na,2", "row 4, column 1 (`job`): the id `a` is also in row 2"),
        ("p\n-1", "`-1` is negative"),
        ("p\n1e99", "is out of range"),
        ("p,w\n9e17,9e17", "the numbers are too large"),
        ("p\n0.3333333", "--round"),
        ("p;w\n1.250;1", "--decimal"),
        ("p,w\n1,5,2", "row 2, column 3: `2` lies past the header's last column"),
        ("p,note\n1,\"open\n2,x\n", "row 2, column 2: a quotation mark opens and never closes"),
        ("p,duration\n1,2", "could each be the duration"),
        ("a,b\n1,2", "no duration column among `a`, `b`"),
        ("p\n1 h\n30", "`30` has no unit"),
        ("p\nP1M", "is not a length of time"),
        ("p,r\n1,08:00", "--unit"),
        ("hours,r\n1,03/04/2027", "the day or the month"),
        ("hours,r\n1,13/04/2027\n1,04/13/2027", "the day or the month"),
        ("hours,r\n1,2027-02-30", "is not a day of the calendar"),
        ("hours,r\n1,2027-02-03\n1,8", "row 3, column 2 (`r`): `8` is not of the kind"),
        ("hours,r\n1,46447.2916666667", "a spreadsheet's number for a date"),
        ("days,r\n9999999,2027-02-03", "past the year 9999"),
        ("[{\"p\":1},{\"p\":true}]", "entry 2, key `p`"),
        ("[{\"p\":1,\"p\":2}]", "entry 1: the key `p` appears twice"),
        ("// jobs\n[{\"p\":1}]", "not valid JSON"),
        ("2 1\n1 2 3\n1 x 3", "line 3: the weight `x`"),
        ("10000000000000 1", "more than the limit"),
    ] {
        let error = read(file).unwrap_err();
        assert!(error.contains(message), "{file}: {error}");
    }
    assert!(
        read(b"job,p\n\xc3\xa4\xc3\xa4,1\n\xff,2")
            .unwrap_err()
            .starts_with("line 3: the text is not valid UTF-8")
    );
}

#[test]
fn limits() {
    assert!(read(vec![0; JobList::MAX_FILE_BYTES + 1]).unwrap_err().contains("256 MiB"));
    assert!(read(format!("p{}x\n1", ",".repeat(20_000))).is_err());
    let nested = format!("[{{\"p\":1,\"x\":{}{}}}]", "[".repeat(100_000), "]".repeat(100_000));
    assert_eq!(read(nested).unwrap().instance().jobs().len(), 1);
}

#[test]
fn faulty_schedules() {
    let list = read("job,p,r\na,1.5,0\nb,2,1").unwrap();
    let check = |rows: &str| {
        list.read_schedule(format!("job,machine,start,end\n{rows}").as_bytes(), &on_two_machines())
    };
    assert_eq!(check("a,1,0,1.5\nb,1,1.5,3.5").unwrap().1, 10);
    for (rows, message) in [
        ("a,1,0", "leaves out `b`"),
        ("a,1,0\nc,1,5", "row 3: job `c` is not in the job list"),
        ("a,1,0\na,2,0", "is placed twice"),
        ("a,0,0\nb,1,1", "job `a` is not on one of the machines 1 to 2"),
        ("a,1,0\nb,2,0.5", "starts at 0.5, before its release at 1"),
        ("a,1,0\nb,1,1", "jobs `a` and `b` overlap on machine 1"),
        ("a,1,0,1\nb,2,1", "ends at 1, but its start and duration give 1.5"),
    ] {
        assert!(
            matches!(check(rows), Err(ScheduleError::Rejected(why)) if why.contains(message)),
            "{rows}"
        );
    }
    assert!(matches!(check("a,1,0.1\nb,2,1"), Err(ScheduleError::Unreadable(_))));
}
