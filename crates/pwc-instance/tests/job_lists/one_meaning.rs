//! Days, moments, midnights and zones mean the same in every format.

use pwc_instance::job_list::{DueAt, JobList, Moment, ReadOptions, Table, Unit, Value};
use pwc_instance::testing::Draws;
use pwc_instance::{Instance, Job, Objective};

use super::books::{self, Entry};
use super::{on_two_machines, read_with};

const DAY: i64 = 1440;
/// Sunday 28 March 2027, when Berlin's clocks go from 02:00 to 03:00, in minutes after the start of 1970.
const SUNDAY: i64 = 20_905 * DAY;

/// In minutes on the clock on the wall.
#[derive(Clone, Copy, Debug)]
enum Written {
    Day(i64),
    At(i64),
}

/// A length in minutes, a release and a due date.
type Order = (i64, [Written; 2]);

fn local(minute: i64) -> Moment {
    Moment::local(i128::from(minute) * Unit::Minute.nanos())
}

fn in_utc(minute: i64) -> i64 {
    minute - if minute < SUNDAY + 180 { 60 } else { 120 }
}

fn draw(draws: &mut Draws) -> Vec<Order> {
    let kinds = [(0, 0), (1, 1), (0, 1), (1, 2), (0, 2)][draws.between(0, 4) as usize];
    let count = draws.between(1, 4);
    let mut point = |(first, last)| {
        let midnight = SUNDAY + DAY * draws.between(-3, 3);
        match draws.between(first, last) {
            0 => Written::Day(midnight),
            1 => Written::At(midnight),
            _ => Written::At(midnight + draws.among(&[1, 119, 180, 725, DAY - 1])),
        }
    };
    (0..count).map(|job| (30 + job, [point((0, 2)), point(kinds)])).collect()
}

fn expected(orders: &[Order], is_in_berlin: bool, midnights_are_days: bool) -> Instance {
    let instant = |minute| if is_in_berlin { in_utc(minute) } else { minute };
    let release = |order: &Order| match order.1[0] {
        Written::Day(minute) | Written::At(minute) => instant(minute),
    };
    let first = orders.iter().map(release).min().unwrap();
    let job = |order: &Order| {
        let due = match order.1[1] {
            Written::At(minute) if !midnights_are_days => minute,
            Written::Day(minute) | Written::At(minute) => minute + DAY,
        };
        Job::new(order.0, 1, release(order) - first).due_at(instant(due) - first)
    };
    Instance::new(2, orders.iter().map(job).collect()).unwrap().with_objective(Objective::Tardiness)
}

/// The list as each format has it, and whether that format holds days as midnights.
fn in_every_format(orders: &[Order], options: &ReadOptions) -> Vec<(JobList, bool)> {
    const HEADER: [&str; 3] = ["minutes", "release", "due"];
    let value = |point| match point {
        Written::Day(minute) => Value::Date((minute / DAY) as i32),
        Written::At(minute) => Value::Moment(local(minute)),
    };
    let iso = |point| value(point).to_string();
    let with_offset = |point| match point {
        Written::At(minute) if options.zone.is_some() => {
            local(minute).at_offset(60 * (minute - in_utc(minute)) as i32).to_string()
        }
        _ => iso(point),
    };
    let german = |point| {
        let text = iso(point).replace('T', " ");
        format!("{}.{}.{}{}", &text[8..10], &text[5..7], &text[..4], &text[10..])
    };
    let lines = |line: &dyn Fn(&Order) -> String| String::from_iter(orders.iter().map(line));
    let csv = |spell: &dyn Fn(Written) -> String| {
        HEADER.join(";") + &lines(&|&(p, [r, d])| format!("\n{p};{};{}", spell(r), spell(d)))
    };
    let json = lines(&|&(p, [r, d])| {
        format!(r#"{{"minutes":{p},"release":"{}","due":"{}"}}"#, iso(r), iso(d))
    });
    let entry = |point| match point {
        Written::Day(minute) => Entry::Date((minute / DAY) as f64, false),
        Written::At(minute) => Entry::Date(minute as f64 / DAY as f64, true),
    };
    let row = |&(p, [r, d]): &Order| vec![Entry::Text(p.to_string()), entry(r), entry(d)];
    let rows = Vec::from_iter(
        [HEADER.map(|name| Entry::Text(name.into())).into()]
            .into_iter()
            .chain(orders.iter().map(row)),
    );
    let table = Table::of_values(&HEADER, orders.len(), |row, column| {
        Some(
            column
                .checked_sub(1)
                .map_or(Value::Integer(orders[row].0), |at| value(orders[row].1[at])),
        )
    });

    let texts =
        [csv(&iso), csv(&with_offset), csv(&german), json].map(|text| (text.into_bytes(), false));
    let books =
        [books::xlsx(&rows), books::xls(&rows, true), books::ods(&rows)].map(|book| (book, true));
    let files = texts
        .into_iter()
        .chain(books)
        .map(|(bytes, holds_days)| (JobList::read(&bytes, options).unwrap(), holds_days));
    files.chain([(JobList::from_table(&table.unwrap(), options).unwrap(), false)]).collect()
}

#[test]
fn a_list_gives_one_instance_in_every_format_or_the_warning_about_midnights() {
    let mut warned = 0;
    for seed in 0..150 {
        let draws = &mut Draws::new(seed);
        let (orders, mut options) = (draw(draws), on_two_machines());
        options.objective = Objective::Tardiness;
        options.zone = (draws.between(0, 1) == 1).then(|| "Europe/Berlin".parse().unwrap());
        options.due_at = [None, Some(DueAt::DayEnd), Some(DueAt::Midnight)][seed as usize % 3];
        let is_midnight =
            |order: &Order| matches!(order.1[1], Written::At(minute) if minute % DAY == 0);
        let is_unclear = orders.iter().all(is_midnight);
        for (format, (list, holds_days)) in
            in_every_format(&orders, &options).into_iter().enumerate()
        {
            let case = format!("seed {seed}, format {format}: {orders:?}");
            let are_days =
                is_unclear && options.due_at.map_or(holds_days, |at| at == DueAt::DayEnd);
            assert_eq!(
                list.instance(),
                &expected(&orders, options.zone.is_some(), are_days),
                "{case}"
            );
            let warns = list.warnings().iter().any(|warning| warning.contains("--due-at"));
            assert_eq!(list.warnings().len(), usize::from(warns), "{case}");
            assert_eq!(warns, is_unclear && options.due_at.is_none(), "{case}");
            for (job, order) in orders.iter().enumerate() {
                assert_eq!(
                    list.due_day(job).is_some(),
                    are_days || matches!(order.1[1], Written::Day(_)),
                    "{case}"
                );
            }
            warned += u32::from(warns);
        }
    }
    assert!(warned > 50);
}

#[test]
fn a_days_last_instant_stays_on_that_day() {
    let day = (SUNDAY / DAY) as f64;
    let header = ["hours", "release", "due"].map(|name| Entry::Text(name.into())).into();
    let rows = [
        header,
        vec![Entry::Text("1".into()), Entry::Date(day, true), Entry::Date(day + 1.0 - 1e-11, true)],
    ];
    for file in [
        books::xlsx(&rows),
        books::xls(&rows, true),
        b"hours,r,d\n1,2027-03-28,2027-03-28 24:00".into(),
    ] {
        let list = read_with(file, |options| options.objective = Objective::Tardiness).unwrap();
        assert_eq!((list.instance().jobs()[0].due, list.warnings()), (24, &[][..]));
        assert_eq!(list.due_day(0).unwrap().to_string(), "2027-03-28");
    }
}

#[test]
fn offsets_that_differ_and_readings_that_are_unclear_get_a_warning() {
    let warning = |file: &str, zone: Option<&str>| {
        let list = read_with(format!("hours,r,d\n1,{file}"), |options| {
            (options.objective, options.zone) =
                (Objective::Tardiness, zone.map(|name| name.parse().unwrap()));
        });
        list.unwrap().warnings().concat()
    };
    let (offsets, berlin) =
        ("2027-03-26T08:00+01:00,2027-03-29T10:00+02:00", Some("Europe/Berlin"));
    assert!(warning(offsets, None).contains("--zone"));
    assert_eq!(warning(offsets, berlin), "");
    for time in ["2027-03-28 02:30", "2027-10-31 02:30"] {
        assert!(warning(&format!("{time},2027-11-01"), berlin).contains("skips or has twice"));
    }
    assert!(warning("1,2", berlin).contains("--zone has no effect"));
}
