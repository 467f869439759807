//! Working hours and closed days.

use pwc_instance::Objective;
use pwc_instance::job_list::{ClosedDays, Hours, JobList, Moment, ScheduleError, Unit, Value};
use pwc_instance::testing::Draws;

use super::{on_two_machines, read_with};

const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
/// 1 March 2027, in days after the start of 1970.
const A_MONDAY: i64 = 20_878;
const DAY: i64 = 1440;
const DAYS: i64 = 35;

fn in_hours(file: &str, hours: &str, closed: &str) -> Result<JobList, String> {
    read_with(file, |options| {
        (options.hours, options.closed) = (Some(hours.parse().unwrap()), closed.parse().unwrap());
        if file.contains(",due") {
            options.objective = Objective::Tardiness;
        }
    })
}

fn moment(minute: i64) -> Moment {
    Moment::local(i128::from(A_MONDAY * DAY + minute) * Unit::Minute.nanos())
}

/// Hours and closed days as text, and whether each minute after the Monday's midnight is open.
fn draw_calendar(draws: &mut Draws, monday: i64) -> (String, String, Vec<bool>) {
    // Each has its first weekday or date, so many more days, a start and a length.
    let mut shift = |last_day| {
        let (first, more_days) = (draws.between(0, last_day), draws.between(0, 6));
        let grain = [1, 60, 360][draws.between(0, 2) as usize];
        let start = draws.between(0, DAY - 1) / grain * grain;
        (first, more_days, start, draws.between(grain, DAY) / grain * grain)
    };
    let (mut weekly, mut dated) =
        ([6; 4].map(&mut shift).to_vec(), [20; 3].map(&mut shift).to_vec());
    weekly.truncate(draws.between(1, 4) as usize);
    dated.truncate(draws.between(0, 3) as usize);
    if draws.between(0, 5) == 0 {
        weekly.extend([(0, 6, 360, 720), (0, 6, 1080, 720)]);
    }
    let closed = Vec::from_iter((0..draws.between(0, 4)).map(|_| {
        let first = draws.between(-3, 20);
        first..=first + draws.between(0, 3)
    }));
    let mut open = vec![false; ((DAYS + 2) * DAY) as usize];
    for day in (-1..DAYS).filter(|day| !closed.iter().any(|run| run.contains(day))) {
        let mut own =
            Vec::from_iter(dated.iter().filter(|own| (0..=own.1).contains(&(day - own.0))));
        if own.is_empty() {
            own.extend(weekly.iter().filter(|own| (day - own.0).rem_euclid(7) <= own.1));
        }
        for (at, &&(_, _, start, length)) in own.iter().enumerate() {
            if own[at + 1..]
                .iter()
                .all(|later| later.2 >= start + length || later.2 + later.3 <= start)
            {
                let minutes = (day * DAY + start).max(0)..day * DAY + start + length;
                minutes.for_each(|minute| open[minute as usize] = true);
            }
        }
    }
    open.truncate((DAYS * DAY) as usize);
    let clock = |minute: i64| format!("{:02}:{:02}", minute / 60 % 24, minute % 60);
    let times = |own: &(_, _, i64, i64)| format!("{}-{}", clock(own.2), clock(own.2 + own.3));
    let dates = |first, last| {
        format!("{}..{}", Value::Date((monday + first) as i32), Value::Date((monday + last) as i32))
    };
    let weekly = weekly.iter().map(|own| {
        let [first, last] = [own.0, own.0 + own.1].map(|day| WEEKDAYS[day as usize % 7]);
        format!("{first}-{last} {}", times(own))
    });
    let dated = dated.iter().map(|own| format!("{} {}", dates(own.0, own.0 + own.1), times(own)));
    let closed = closed.iter().map(|run| dates(*run.start(), *run.end()));
    (Vec::from_iter(weekly.chain(dated)).join("; "), Vec::from_iter(closed).join(","), open)
}

#[test]
fn the_mapping_agrees_with_a_calendar_counted_minute_by_minute() {
    let mut nights = 0;
    for seed in 0..90 {
        // In Berlin, the clocks change at 01:00 UTC on the fourth Sunday from each of these Mondays.
        let (monday, zone, offsets) = match seed % 3 {
            0 => (A_MONDAY, None, [0, 0]),
            1 => (A_MONDAY, Some("Europe/Berlin"), [60, 120]),
            _ => (A_MONDAY + 217, Some("Europe/Berlin"), [120, 60]),
        };
        let east = |minute| offsets[usize::from(minute >= 27 * DAY + 60)];
        let at = |minute: i64| {
            let local = moment((monday - A_MONDAY) * DAY + minute + east(minute));
            zone.map_or(local, |_| local.at_offset(60 * east(minute) as i32))
        };
        let draws = &mut Draws::new(seed);
        let (hours, closed, open) = draw_calendar(draws, monday);
        let origin = draws.between(0, 3 * DAY);
        let list = read_with(format!("minutes,release\n1,{}", at(origin)), |options| {
            (options.hours, options.closed) =
                (Some(hours.parse().unwrap()), closed.parse().unwrap());
            options.zone = zone.map(|name| name.parse().unwrap());
        });
        let (list, case) = (list.unwrap(), format!("{hours} less {closed}, from {}", at(origin)));
        let (units, reading) = (list.units(), |own: Moment| (own.local_nanos(), own.offset()));
        let (mut worked, mut pauses, mut last_closing) = (0, units.pauses_after(0), None);
        for minute in origin..(DAYS - 1) * DAY {
            assert_eq!(units.time_at(at(minute)), Some(worked as f64), "{case}");
            if open[(minute + east(minute)) as usize] {
                let shown =
                    [units.moment(worked), units.end(worked + 1)].map(|at| at.on_clock().unwrap());
                assert_eq!(shown.map(reading), [minute, minute + 1].map(at).map(reading), "{case}");
                if let Some(closing) = last_closing.filter(|&closing| closing < minute) {
                    let pause = pauses.next().unwrap();
                    let shown = [pause.closing, pause.opening].map(reading);
                    let expected = [closing, minute].map(at).map(reading);
                    assert_eq!((pause.time, shown), (worked as f64, expected), "{case}");
                }
                nights += u32::from(minute % DAY == 0 && last_closing == Some(minute));
                (worked, last_closing) = (worked + 1, Some(minute + 1));
            }
        }
        assert!(pauses.next().is_none_or(|pause| pause.time >= worked as f64), "{case}");
    }
    assert!(nights > 100);
}

#[test]
fn dates_in_closed_time_stand_at_its_closing_and_keep_their_spelling() {
    let file = "job,hours,release,due\na,3,2027-03-05 14:00,2027-03-05\nb,1,2027-03-06 10:00,2027-03-09 06:00";
    let list = in_hours(file, "Mon-Fri 06:00-16:00", "2027-03-08").unwrap();
    assert_eq!(list.instance().to_string(), "2 2\n3 1 0 2\n1 1 2 2\n");
    let points =
        [list.release(1), list.due(0).unwrap(), list.units().end(2), list.units().moment(2)];
    assert_eq!(
        points.map(|point| point.to_string()),
        [
            "2027-03-06T10:00:00",
            "2027-03-06T00:00:00",
            "2027-03-05T16:00:00",
            "2027-03-09T06:00:00"
        ]
    );
}

#[test]
fn a_night_shift_belongs_to_the_day_on_which_it_starts() {
    let file = "hours,release\n9,2027-03-01 22:00";
    let end =
        |closed| in_hours(file, "Mon-Fri 22:00-06:00", closed).unwrap().units().end(9).to_string();
    assert_eq!([end(""), end("2027-03-02")], ["2027-03-02T23:00:00", "2027-03-03T23:00:00"]);
}

#[test]
fn thousands_of_closed_years_take_no_time() {
    let list = in_hours(
        "hours,release\n2,2027-03-01 15:00",
        "daily 06:00-16:00",
        "2027-03-02..9000-01-01",
    );
    assert_eq!(list.unwrap().units().end(2).to_string(), "9000-01-02T07:00:00");
}

#[test]
fn a_list_without_jobs_needs_no_dates() {
    assert!(in_hours("hours,release", "Mon 06:00-16:00", "").unwrap().instance().jobs().is_empty());
}

#[test]
fn a_schedule_must_keep_to_the_hours() {
    let list =
        in_hours("job,hours,release\na,2,2027-03-05 14:00", "Mon-Fri 06:00-16:00", "").unwrap();
    let check = |times| {
        list.read_schedule(
            format!("job,machine,start,end\na,1,{times}").as_bytes(),
            &on_two_machines(),
        )
    };
    assert_eq!(check("2027-03-05 15:00,2027-03-08 07:00").unwrap().1, 3);
    for (times, message) in [
        (
            "2027-03-05 15:00,2027-03-05 17:00",
            "ends at 2027-03-05 17:00, outside the working hours",
        ),
        ("2027-03-06 09:00,", "starts at 2027-03-06 09:00, outside the working hours"),
        ("2027-03-05 14:00,2027-03-05 15:00", "give 2027-03-05T16:00:00"),
    ] {
        assert!(
            matches!(check(times), Err(ScheduleError::Rejected(why)) if why.contains(message)),
            "{times}"
        );
    }
}

#[test]
fn faulty_calendars_get_an_example() {
    for hours in [
        "",
        "Mon-Fri",
        "06:00-16:00",
        "Mon 9-5",
        "Mon 08:00-49:00",
        "Mon 26:00-25:00",
        "2027-03-01 08:00-09:00",
        "Mon 8:00-9:00, Sat",
        "Mond-Fry 8:00-9:00",
    ] {
        assert!(
            hours.parse::<Hours>().unwrap_err().to_string().contains("like --hours"),
            "{hours}"
        );
    }
    for closed in
        ["Easter", "2027-02-30", "03/04/2027", "2027-03-02..2027-03-01", "2027-03-01 08:00"]
    {
        assert!(
            closed.parse::<ClosedDays>().unwrap_err().to_string().contains("like --closed"),
            "{closed}"
        );
    }
    for (file, closed, message) in [
        ("hours\n1", "", "such as --from"),
        ("hours,r\n1,8", "", "such as --from"),
        ("hours,r\n1,08:00", "", "such as --from"),
        ("1 1\n1 1 0", "", "such as --from"),
        ("days,r\n1,2027-03-01", "", "`1` counts days or weeks"),
        ("p,r\n1 d 2 h,2027-03-01", "", "`1 d 2 h` counts days or weeks"),
        ("hours,r\n1,2027-03-01", "2027-01-01..9999-12-31", "as it does with --closed"),
    ] {
        let error = in_hours(file, "Mo, We 6:00 - 16:00, Sat 8:00-9:00", closed).unwrap_err();
        assert!(error.contains(message), "{file}: {error}");
    }
}

/// The open times of a Friday and the Saturday after it, in minutes from Friday's midnight.
fn on_a_friday(hours: &str) -> (Vec<[i64; 2]>, JobList) {
    let list = in_hours("minutes,release\n1,2027-03-05", hours, "").unwrap();
    let worked = |minute| list.units().time_at(moment(4 * DAY + minute));
    let open = Vec::from_iter((0..2 * DAY).filter(|&minute| worked(minute) < worked(minute + 1)));
    (open.chunk_by(|a, b| a + 1 == *b).map(|run| [run[0], run[run.len() - 1] + 1]).collect(), list)
}

#[test]
fn each_spelling_of_hours_has_its_meaning() {
    let hour = |[from, to]: [f64; 2]| [from, to].map(|hour| (hour * 60.0) as i64);
    for (hours, open, remark) in [
        ("Fri 22:00-02:00,02:30-06:00", &[[22.0, 26.0], [26.5, 30.0]][..], ""),
        ("Fri 22:00-24:00,00:30-06:00", &[[22.0, 24.0], [24.5, 30.0]], ""),
        ("Fri 18:00-24:00,06:00-12:00", &[[6.0, 12.0], [18.0, 24.0]], ""),
        ("Fri 22:00-02:00; Fri 02:30-06:00", &[[2.5, 6.0], [22.0, 26.0]], ""),
        ("Mon-Fri 08:00-17:00; Fri 08:00-12:00", &[[8.0, 12.0]], "`Fri 08:00-12:00` replaces"),
        ("Mon-Fri 08:00-12:00; Fri 12:00-17:00", &[[8.0, 17.0]], ""),
        (
            "Mon-Fri 08:00-12:00; 2027-03-05..2027-03-06 13:00-14:00",
            &[[13.0, 14.0], [37.0, 38.0]],
            "",
        ),
        ("Fri 9am-5pm", &[[9.0, 17.0]], ""),
        ("Fri 9:30 AM - 12 pm", &[[9.5, 12.0]], ""),
        ("Fri 06:00-06:00", &[[6.0, 30.0]], ""),
        ("Fri 09:30-28:00", &[[9.5, 28.0]], ""),
        ("Fri 8:00-12:00,1:00-5:00", &[[1.0, 5.0], [8.0, 12.0]], "write 13:00-17:00"),
        ("Fri 9:00-5:00", &[[9.0, 29.0]], "write 09:00-17:00"),
    ] {
        let (found, list) = on_a_friday(hours);
        assert_eq!(found, Vec::from_iter(open.iter().copied().map(hour)), "{hours}");
        let remarks = [list.notes(), list.warnings()].concat();
        let own = String::from_iter(remarks.into_iter().filter(|line| line.contains("--hours")));
        assert!(own.contains(remark) && own.is_empty() == remark.is_empty(), "{hours}: {own}");
    }
}
