//! Named machines, and the columns that count only with them.

use pwc_instance::job_list::{JobList, ReadOptions, SideTable};
use pwc_instance::{Instance, Job, Machine, Needs, Speed};
use rust_xlsxwriter::Workbook;

use crate::{read, read_with};

fn on(machines: &str, jobs: &str, change: fn(&mut ReadOptions)) -> Result<JobList, String> {
    read_with(jobs, |options| {
        options.named_machines = Some(SideTable::of_file("m.csv", machines.as_bytes()).into());
        change(options);
    })
}

const MACHINES: &str = "machine,speed,from,down\nLathe,2,1,\"4..6, 9..10\"\nMill,,,";
const JOBS: &str = "job,duration,machines,duration on mill,latest end,fixed start\n\
                    a,4,,3,20,\nb,2,LATHE,,,6\nc,,,5,,";

fn expected() -> Instance {
    let mut lathe = Machine::default();
    (lathe.speed, lathe.from, lathe.down) = (Speed::new(2, 1).unwrap(), 1, vec![4..6, 9..10]);
    let [mut a, mut b, mut c] = [(); 3].map(|()| Needs::default());
    (a.lengths, a.latest_end) = (vec![(1, 3)], Some(20));
    (b.machines, b.fixed_start) = (vec![0], Some(6));
    (c.machines, c.lengths) = (vec![1], vec![(1, 5)]);
    let jobs = [(4, a), (2, b), (0, c)].map(|(length, needs)| (Job::new(length, 1, 0), needs));
    Instance::on_machines(vec![lathe, Machine::default()], jobs.into()).unwrap()
}

fn workbook() -> Vec<u8> {
    let mut book = Workbook::new();
    // With `name` and `hours`, the machines look like a job list too.
    let machines = "name|speed|from|down|hours\nLathe|2|1|4..6, 9..10\nMill".into();
    for (name, text) in [("Machines", machines), ("Orders", JOBS.replace(',', "|"))] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        for (row, line) in (0..).zip(text.lines()) {
            for (column, cell) in (0..).zip(line.split('|')) {
                sheet.write(row, column, cell).unwrap();
            }
        }
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn a_file_a_sheet_and_a_key_give_one_shop() {
    let json = r#"{"machines": [{"machine": "Lathe", "speed": 2, "from": 1, "down": "4..6, 9..10"},
        {"machine": "Mill"}], "jobs": [{"job": "a", "duration": 4, "duration on Mill": 3, "latest end": 20},
        {"job": "b", "duration": 2, "machines": "Lathe", "fixed start": 6}, {"job": "c", "duration on Mill": 5}]}"#;
    let own = |bytes: &[u8]| read_with(bytes, |options| options.machines = None);
    let apart = read_with(workbook(), |options| {
        options.named_machines = Some(SideTable::of_file("shop.xlsx", workbook()).into())
    });
    for list in [on(MACHINES, JOBS, |_| {}), own(json.as_bytes()), own(&workbook()), apart] {
        let list = list.unwrap();
        assert_eq!(list.instance(), &expected());
        assert_eq!(list.machine_names().join(" "), "Lathe Mill");
        assert_eq!((list.warnings(), list.release_time(1)), (&[][..], 0));
    }
}

#[test]
fn a_total_is_no_machine_and_any_space_is_one() {
    let list =
        on("machine,speed\nOld\u{a0}saw,1\nTotal,1", "p,machines\n1,old  saw", |_| {}).unwrap();
    assert_eq!(list.instance().machines(), 1);
    assert!(list.warnings()[0].ends_with("skipped as a total; if it is a machine, rename it"));
    assert!(on("machine,from\nA,2027-03-01", "job,hours,release", |_| {}).is_ok());
}

#[test]
fn a_number_of_machines_leaves_the_new_columns_unused_and_says_so() {
    let list = read("job,duration,latest end,machines\na,4,1,Lathe").unwrap();
    assert_eq!(list.instance().to_string(), "1 2\n4 1 0\n");
    let warning = "the column `latest end` is not used: such columns count only with named \
                   machines, as in --machines Lathe,Mill";
    assert_eq!(list.warnings()[0], warning);
}

#[test]
fn a_duration_from_a_speed_is_exact_or_rounded_up_with_a_note() {
    for (speed, jobs, length, rounding) in [
        ("3", "duration\n2", "0.6666666667", None),
        ("150%", "hours,release\n1,08:00", "0.6666666667", None),
        ("7", "hours,release\n1,08:00", "0.1430555556", Some("whole seconds")),
        ("1.013", "duration\n1", "0.988", Some("steps of 1/1000")),
    ] {
        let list = on(&format!("machine;speed\nA;{speed}\nB;1"), jobs, |options| {
            options.decimal = Some(pwc_instance::job_list::DecimalMark::Point)
        });
        let list = list.unwrap();
        let own = list.units().length(list.instance().length(0, 0).unwrap());
        let note = list.notes().iter().find_map(|note| note.split_once("rounded up to "));
        assert_eq!((own.to_string().as_str(), note.map(|parts| parts.1)), (length, rounding));
    }
}

#[test]
fn days_are_whole_days_of_working_time() {
    let machines = "machine,from,down\nA,2027-02-01,\"2027-03-02, 2027-03-04..2027-03-08\"";
    let jobs = "hours,release,latest end\n8,2027-03-01 08:00,2027-03-09";
    let list =
        on(machines, jobs, |options| options.hours = Some("Mon-Fri 08:00-16:00".parse().unwrap()));
    let instance = list.unwrap().instance().clone();
    let machine = instance.machine(0).unwrap();
    assert_eq!((machine.from, &machine.down[..]), (0, &[8..16, 24..48][..]));
    assert_eq!([48, 49].map(|free| instance.run(0, 0, free).is_some()), [true, false]);
}

/// Each machine alone, with its hours as the list's, is a second account of when a job ends.
#[test]
fn a_machine_with_its_own_hours_works_as_it_would_alone() {
    let all = [
        "Mon-Fri 06:00-14:00",
        "Mon-Sat 22:00-02:00,02:30-06:00",
        "Tue,Thu 9am-5pm; 2027-03-24..2027-03-29 10:00-12:15",
        "daily 00:00-24:00",
    ];
    let mut draws = pwc_instance::testing::Draws::new(1);
    for _ in 0..150 {
        let [own, usual] = [(); 2].map(|()| all[draws.between(0, 3) as usize]);
        let [hours, day, hour] = [60, 28, 23].map(|most| draws.between(1, most));
        let jobs = format!("hours,release\n{hours},2027-03-{day:02} {hour:02}:00");
        let run = |machines: String, hours: &str| {
            let list = read_with(&jobs, |options| {
                options.named_machines = Some(SideTable::of_file("", machines.into_bytes()).into());
                (options.hours, options.zone) = (hours.parse().ok(), "Europe/Berlin".parse().ok());
                options.closed = "2027-03-16".parse().unwrap();
            });
            let list = list.unwrap();
            let run = list.instance().run(0, 0, 0).unwrap();
            format!("{} to {}", list.units().moment(run.start), list.units().end(run.end))
        };
        let together = run(format!("machine,hours\nA,\"{own}\"\nB,"), usual);
        assert_eq!(together, run("machine\nA".into(), own), "{own} beside {usual}: {jobs}");
    }
}

#[test]
fn refusals_name_the_table_the_place_and_the_cause() {
    let (two, one_job) = ("machine\nA\nB", "duration\n1");
    let dated =
        |column: &str, value: &str| format!("hours,release,{column}\n1,2027-03-01 08:00,{value}");
    let too_many = format!("machine{}", "\nA".repeat(1_000_001));
    for (machines, jobs, message) in [
        ("machine", one_job, "m.csv: the table has no machines"),
        (&too_many, one_job, "m.csv: the number of machines must be from 1 to 1000000"),
        ("speed\n1", one_job, "m.csv: row 1: no column `machine`, for the names, among `speed`"),
        ("machine\nA\na", one_job, "m.csv: row 3, column 1 (`machine`): `a` is also in row 2"),
        ("machine,speed\nA,0", one_job, "m.csv: row 2, column 2 (`speed`): `0` is not a speed"),
        ("machine,down\nA,5..4", one_job, "`5..4` has a span that ends before it starts"),
        ("machine,down\nA,5-9", one_job, "`5-9` is not a list of spans"),
        (
            "machine,from\nA,09:00",
            one_job,
            "`09:00` is a time or a date, so the plan needs a start",
        ),
        (
            "machine,hours\nA,08:00-12:00",
            one_job,
            "column 2 (`hours`): `08:00-12:00` has no days in front",
        ),
        (two, "p,machines\n1,A;C", "there is no machine `C`; the machines are `A`, `B`"),
        (two, "p,duration on C\n1,1", "row 1: `duration on C`: there is no machine `C`"),
        (two, "duration on A,duration on a (h)\n1,1", "says what an earlier column says"),
        (two, "duration on A,machines\n1,B", "row 2, column 1 (`duration on A`): the job has no"),
        (two, &dated("latest end", "2027-02-27"), "`2027-02-27` is before the plan starts"),
        (two, &dated("fixed start", "7"), "`7` is not of the kind of the other releases"),
    ] {
        let error = on(machines, jobs, |_| {}).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
    let error = on(two, &dated("fixed start", "2027-03-01 16:00"), |options| {
        options.hours = Some("Mon-Fri 08:00-16:00".parse().unwrap())
    });
    assert!(error.unwrap_err().ends_with("is outside the working hours"));
}

#[test]
fn no_damage_to_either_table_panics() {
    let mut draws = pwc_instance::testing::Draws::new(0);
    let pieces =
        ["", ",", "..", "-", "0", "99999999999999999", "1e30", ":", "\n", "é", "0.0000001"];
    let mut read = 0;
    for _ in 0..3000 {
        let [machines, jobs] = [MACHINES, JOBS].map(|text| {
            let [at, piece] =
                [text.len(), pieces.len()].map(|len| draws.between(0, len as i64 - 1) as usize);
            format!(
                "{}{}{}",
                &text[..at],
                pieces[piece],
                &text[at + draws.between(0, 1) as usize..]
            )
        });
        read += usize::from(on(&machines, &jobs, |_| {}).is_ok());
    }
    assert!((100..2900).contains(&read), "{read}");
}
