//! The many ways to write the same jobs.

use pwc_instance::job_list::{DateOrder, DecimalMark, Unit};

use super::{read, read_with, shown};

#[test]
fn layouts_and_encodings_give_the_same_jobs() {
    let tabs = "Task\tp_j\tw_j\tr_j\nTür\t1.5\t2\t0\n0042\t3\t1\t4\n";
    let texts = [
        tabs,
        "\u{feff}job,duration,weight,release\r\nTür,1.5,2,0\r\n0042,3,1,4\r\n\x1a",
        "Week 9;;;\n;;;\nREADY;Name;Processing time;W\n0;Tür;1,5;2\n\n4;0042;3;1\n;Total;4,5;3",
        "sep=|\nid|p|w|r\nTür|1.5|2|0\n# later\nid|p|w|r\n=\"0042\"|3|1|4",
        ",job,duration,weight,arrivalTime\r0, Tür ,15e-1,200%,0\r1,0042,3.0000000000000004,1,4\r",
        "```json\n[{\"id\":\"Tür\",\"p\":1.5,\"w\":2},{\"id\":\"0042\",\"p\":\"3\",\"r\":4}]\n```",
        "{\"id\":\"Tür\",\"p\":1.5,\"w\":2}\n{\"id\":\"0042\",\"p\":3,\"r\":4}",
    ];
    let encoded = [
        tabs.chars().map(|c| c as u8).collect::<Vec<_>>(),
        format!("\u{feff}{tabs}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        tabs.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for file in texts.map(Vec::from).into_iter().chain(encoded) {
        assert_eq!(shown(read(file)), "Tür 1.5 2 0 | 0042 3 1 4");
    }
}

#[test]
fn durations_come_in_the_unit_asked_for() {
    for cell in [
        "90",
        "1:30",
        "01:30:00",
        "1,5 h",
        "1h30",
        "1 hr 30 min",
        "PT1H30M",
        "5 400 s",
        "0 days 01:30:00",
        "９０",
    ] {
        let list = read_with(format!("job;duration\na;{cell}"), |o| o.unit = Some(Unit::Minute));
        assert_eq!(shown(list), "a 90 1 0", "{cell}");
    }
}

#[test]
fn releases_keep_their_calendar() {
    for (cell, moment) in [
        ("90 min", "1.5"),
        ("1:05 PM", "13:05"),
        ("12:00:30 am", "00:00:30"),
        ("20270304", "2027-03-04T00:00:00"),
        ("4.3.27 8:30", "2027-03-04T08:30:00"),
        ("3/25/2027", "2027-03-25T00:00:00"),
        ("25/3/2027", "2027-03-25T00:00:00"),
        ("Thu, 4 Mar 2027 08:30 GMT", "2027-03-04T08:30:00Z"),
        ("March 4th, 2027", "2027-03-04T00:00:00"),
        ("2027-03-04T08:30:00.5-05:30", "2027-03-04T08:30:00.5-05:30"),
        ("1800000000", "2027-01-15T08:00:00Z"),
        ("1800000000000", "2027-01-15T08:00:00Z"),
    ] {
        assert_eq!(
            shown(read(format!("job;hours;release\na;1;{cell}"))),
            format!("a 1 1 {moment}")
        );
    }
}

#[test]
fn one_cell_settles_how_the_others_are_read() {
    for (file, jobs) in [
        ("p;w\n1.250;0,5", "1 1250 0.5 0"),
        ("p;w\n1,250;0,5", "1 1.25 0.5 0"),
        ("p,w\n1.250,1", "1 1.25 1 0"),
        ("p (mm:ss),r (mm:ss)\n1:30,0:20", "1 90 1 20"),
        ("p_min,r (h)\n5,2", "1 5 1 120"),
        (
            "days,r\n1,3/4/2027\n1,13/4/2027",
            "1 1 1 2027-04-03T00:00:00 | 2 1 1 2027-04-13T00:00:00",
        ),
        (
            "hours,r\n1,2027-03-28 01:00+01\n1,2027-03-28 03:20+02",
            "1 1 1 2027-03-28T01:00:00+01:00 | 2 1 1 2027-03-28T02:20:00+01:00",
        ),
    ] {
        assert_eq!(shown(read(file)), jobs);
    }
}

#[test]
fn options_settle_what_the_file_leaves_open() {
    let comma = read_with("p;w\n1.250;1", |o| o.decimal = Some(DecimalMark::Comma));
    assert_eq!(shown(comma), "1 1250 1 0");
    let date = read_with("days,r\n1,3/4/2027", |o| o.date_order = Some(DateOrder::MonthFirst));
    assert_eq!(shown(date), "1 1 1 2027-03-04T00:00:00");
    let czech = read_with(b"job,p\n\xe8ep,1", |o| o.encoding = Some("windows-1250".into()));
    assert_eq!(shown(czech), "čep 1 1 0");
    let own = read_with("id,Zeit,prio\nx,3,4", |o| {
        o.columns = "job=,duration=zeit,weight=prio".parse().unwrap()
    });
    assert_eq!(shown(own), "1 3 4 0");
    let rounded = read_with("p\n0.3333333\n1", |o| o.round = "1/60".parse().ok()).unwrap();
    assert_eq!(rounded.instance().to_string(), "2 2\n1 1 0\n3 1 0\n");
    assert_eq!(
        rounded.warnings(),
        ["row 2: `p` is rounded to the nearest 1/60, by 3.3e-8 at most"]
    );
}

#[test]
fn nothing_is_dropped_or_filled_in_silence() {
    for (file, warning) in [
        ("p,Due date\n1,4", "the column `Due date` is not used"),
        ("p,priority\n1,4", "the column `priority` is not used"),
        ("p,value\n1,4", "columns not used: `value`"),
        ("p,w\n1,\n2,", "row 2 and 1 more: `w` is empty, and taken as 1"),
        ("job,p\na,1\nTotal,1", "row 3: skipped as a total"),
        ("p,r\n1,1800000000", "`r` looks like Unix times"),
    ] {
        assert!(read(file).unwrap().warnings()[0].starts_with(warning), "{file}");
    }
}

#[test]
fn a_project_planners_dates_and_estimates_are_read() {
    assert_eq!(
        shown(read("duration,release\n2 days,Mon 3/1/27\n1 day?,Mon 3/15/27")),
        "1 2 1 2027-03-01T00:00:00 | 2 1 1 2027-03-15T00:00:00"
    );
}
