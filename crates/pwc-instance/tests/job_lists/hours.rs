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
fn draw_calendar(draws: &mut Draws) -> (String, String, Vec<bool>) {
    let mut shifts = Vec::new();
    for _ in 0..draws.between(1, 4) {
        let (first, more_days) = (draws.between(0, 6), draws.between(0, 6));
        let grain = [1, 360][draws.between(0, 1) as usize];
        let start = draws.between(0, DAY - 1) / grain * grain;
        shifts.push((first, more_days, start, draws.between(grain, DAY - 1) / grain * grain));
    }
    if draws.between(0, 5) == 0 {
        shifts.extend([(0, 6, 360, 720), (0, 6, 1080, 720)]);
    }
    let closed = Vec::from_iter((0..draws.between(0, 4)).map(|_| {
        let first = draws.between(-3, 20);
        first..=first + draws.between(0, 3)
    }));
    let mut open = vec![false; ((DAYS + 2) * DAY) as usize];
    for day in (-1..DAYS).filter(|day| !closed.iter().any(|run| run.contains(day))) {
        for &(_, _, start, length) in
            shifts.iter().filter(|shift| (day - shift.0).rem_euclid(7) <= shift.1)
        {
            let minutes = (day * DAY + start).max(0)..day * DAY + start + length;
            minutes.for_each(|minute| open[minute as usize] = true);
        }
    }
    open.truncate((DAYS * DAY) as usize);
    let clock = |minute: i64| format!("{:02}:{:02}", minute / 60 % 24, minute % 60);
    let hours = shifts.iter().map(|&(first, more_days, start, length)| {
        let [first, last] = [first, first + more_days].map(|day| WEEKDAYS[day as usize % 7]);
        format!("{first}-{last} {}-{}", clock(start), clock(start + length))
    });
    let date = |day: &i64| Value::Date((A_MONDAY + day) as i32);
    let closed = closed.iter().map(|run| format!("{}..{}", date(run.start()), date(run.end())));
    (Vec::from_iter(hours).join("; "), Vec::from_iter(closed).join(","), open)
}

#[test]
fn the_mapping_agrees_with_a_calendar_counted_minute_by_minute() {
    let mut nights = 0;
    for seed in 0..60 {
        let draws = &mut Draws::new(seed);
        let (hours, closed, open) = draw_calendar(draws);
        let origin = draws.between(0, 3 * DAY);
        let file = format!("minutes,release\n1,{}", moment(origin));
        let list = in_hours(&file, &hours, &closed).unwrap();
        let (units, case) =
            (list.units(), format!("{hours} less {closed}, from {}", moment(origin)));
        let (mut worked, mut pauses, mut last_closing) = (0, units.pauses_after(0), None);
        for minute in origin..DAYS * DAY {
            assert_eq!(units.time_at(moment(minute)), Some(worked as f64), "{case}");
            if open[minute as usize] {
                let shown =
                    [units.moment(worked), units.end(worked + 1)].map(|at| at.on_clock().unwrap());
                let expected = [minute, minute + 1].map(moment);
                assert_eq!(
                    shown.map(Moment::local_nanos),
                    expected.map(Moment::local_nanos),
                    "{case}"
                );
                if let Some(closing) = last_closing.filter(|&closing| closing < minute) {
                    let pause = pauses.next().unwrap();
                    let shown = [pause.closing, pause.opening].map(Moment::local_nanos);
                    let expected = [closing, minute].map(|minute| moment(minute).local_nanos());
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
        "Mon 08:00-08:00",
        "Mon 08:00-25:00",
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
