//! The time axis, in the user's units or calendar.

use jiff::SignedDuration;
use jiff::civil::Date;
use pwc_instance::Time;
use pwc_instance::job_list::{Moment, Units};

const DAY: f64 = 86_400.0;
/// The steps between ticks that a clock suggests, in seconds.
pub(super) const CLOCK_STEPS: [f64; 16] = [
    1., 5., 15., 30., 60., 120., 300., 600., 900., 1800., 3600., 7200., 10_800., 21_600., 43_200.,
    DAY,
];

/// In working time, ticks that are this far apart would leave too few in a day; they mark days.
pub(super) const MOST_STEP_WITHIN_DAYS: f64 = 21_600.0;

/// Maps time steps to values: numbers in the user's unit, or seconds after the first midnight.
pub(super) struct Axis {
    pub(super) at_zero: f64,
    pub(super) per_step: f64,
    pub(super) is_clock: bool,
    pub(super) first_day: Option<Date>,
}

impl Axis {
    pub(super) fn new(units: &Units) -> Self {
        let is_clock = !units.moments_are_numbers();
        let unit =
            units.unit().filter(|_| is_clock).map_or(1.0, |unit| unit.duration().as_secs_f64());
        Self {
            at_zero: units.time_of_day_at_zero().as_secs_f64(),
            per_step: unit / units.steps_per_unit() as f64,
            is_clock,
            first_day: units
                .moment(0)
                .to_string()
                .split_once('T')
                .and_then(|(day, _)| day.parse().ok()),
        }
    }

    /// At most a dozen round times from `first` to `last`, in steps, with their labels.
    pub(super) fn ticks(&self, first: f64, last: f64) -> Vec<(f64, String)> {
        let [low, high] = [first, last].map(|time| self.at_zero + time * self.per_step);
        let least = (high - low).max(self.per_step) / 11.0;
        let step = if self.is_clock { clock_step(least) } else { round_up(least) };
        let values = (0..12).map(|index| ((low / step).ceil() + f64::from(index)) * step);
        let inside = values.take_while(|&value| value <= high);
        inside
            .map(|value| ((value - self.at_zero) / self.per_step, self.label(value, step)))
            .collect()
    }

    /// The same in working time or in a zone, where the hours of the clock are not evenly spaced. A day's
    /// first open moment has its date, and goes before any other tick.
    pub(super) fn working_ticks(
        &self,
        units: &Units,
        first: Time,
        last: Time,
    ) -> Vec<(f64, String)> {
        let spacing = (last - first).max(1) as f64 / 14.0;
        let step = clock_step(spacing * self.per_step);
        let step = if step < MOST_STEP_WITHIN_DAYS { step } else { DAY };
        let clock = |time: f64| units.moment(time.round() as Time).on_clock();
        let next = |from: Moment, step: f64| {
            let step = (step * 1e9) as i128;
            units.time_at(from.plus_nanos((-from.local_nanos()).rem_euclid(step)))
        };
        let (mut ticks, mut from, mut last_day) = (Vec::new(), first as f64, String::new());
        while let Some(earliest) = units.end(from.ceil() as Time).on_clock()
            && let Some((round, new_day)) = next(earliest, step).zip(next(earliest, DAY))
            && let time = if new_day < round + spacing { new_day } else { round }
            && let Some(moment) = clock(time).filter(|_| time <= last as f64)
        {
            let text = moment.to_string();
            let (day, time_of_day) = (&text[..10], &text[11..if step < 60.0 { 19 } else { 16 }]);
            ticks.push((time, if day == last_day { time_of_day } else { day }.to_owned()));
            (from, last_day) = (time + spacing, day.to_owned());
        }
        ticks
    }

    fn label(&self, value: f64, step: f64) -> String {
        if !self.is_clock {
            return format!("{value:.*}", (-step.log10() - 1e-9).ceil().max(0.0) as usize);
        }
        let seconds = value as i64;
        let Some(day) = self.first_day else {
            let tail = if step < 60.0 { format!(":{:02}", seconds % 60) } else { String::new() };
            return format!("{:02}:{:02}{tail}", seconds / 3600, seconds / 60 % 60);
        };
        let form = match step {
            _ if seconds % DAY as i64 == 0 => "%Y-%m-%d",
            ..60.0 => "%H:%M:%S",
            _ => "%H:%M",
        };
        day.at(0, 0, 0, 0)
            .saturating_add(SignedDuration::from_secs(seconds))
            .strftime(form)
            .to_string()
    }
}

fn clock_step(least: f64) -> f64 {
    CLOCK_STEPS.into_iter().find(|&step| step >= least).unwrap_or(DAY * round_up(least / DAY))
}

/// The next of 1, 2, 5, 10, 20 and so on.
fn round_up(value: f64) -> f64 {
    let power = 10_f64.powf(value.log10().floor());
    power * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= value).unwrap_or(10.0)
}
