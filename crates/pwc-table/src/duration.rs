//! Lengths of time: `90`, `1.5 h`, `1h 30min`, `1:30`, `PT1H30M`, `2 days 01:30:00`, `2-01:30:00`.

use crate::message::Fault;
use crate::number::{self, DecimalMark};
use crate::ratio::Ratio;
use crate::unit::Unit;

/// A length of time, as a cell gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Amount {
    /// The number.
    pub value: Ratio,
    /// Its unit, if the cell names one. Several parts are added up in the smallest.
    pub unit: Option<Unit>,
    /// Whether each number as written [is simple](Ratio::is_simple).
    pub simple: bool,
    /// Whether it counts days or weeks in words, as `1 d 4 h` does. Before a clock, as in
    /// `1-04:00:00`, days only continue the hours.
    pub counts_days: bool,
}

impl Amount {
    pub(crate) fn of_nanos(nanos: i128) -> Result<Self, Fault> {
        if nanos < 0 {
            return Err(number::NEGATIVE);
        }
        let unit = if nanos % Unit::Minute.nanos() == 0 { Unit::Minute } else { Unit::Second };
        let value = Ratio::new(nanos, unit.nanos()).ok_or(Fault::OutOfRange)?;
        Ok(Self { value, unit: Some(unit), simple: true, counts_days: false })
    }
}

/// `lead` is the unit before the colon of `1:30`.
pub(crate) fn parse(text: &str, mark: Option<DecimalMark>, lead: Unit) -> Result<Amount, Fault> {
    match number::parse(text, mark) {
        Ok(value) => {
            return Ok(Amount { value, unit: None, simple: value.is_simple(), counts_days: false });
        }
        Err(Fault::NotANumber) => {}
        Err(fault) => return Err(fault),
    }
    let text = number::narrow(text).to_lowercase();
    if let Some((days, clock)) = text.split_once('-')
        && days.parse::<u32>().is_ok()
        && clock.find(':') == Some(2)
        && clock[..2] < *"24"
        && !clock.contains('-')
    {
        return parse(&format!("{days} d {clock}"), mark, Unit::Hour);
    }
    let iso = text.strip_prefix('p');
    // Before the T of an ISO duration, M means months, which have no fixed length.
    if iso.is_some_and(|iso| iso.split('t').next().is_some_and(|date| date.contains('m'))) {
        return Err(Fault::NotADuration);
    }
    let text = iso.map_or_else(|| text.clone(), |iso| iso.replace('t', " "));
    // Project planners mark an estimate so, as in `1 day?`.
    let mut rest = text.trim().trim_end_matches('?').trim_end();
    let mut total: Option<(Ratio, Unit)> = None;
    let (mut simple, mut counts_days) = (true, false);
    while !rest.is_empty() {
        let (digits, tail) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (word, tail) =
            tail.split_at(tail.find(|c: char| !c.is_alphabetic()).unwrap_or(tail.len()));
        rest = tail.trim_start_matches([' ', '\u{a0}', ',', '.']);
        let (digits, named, before) = (digits.trim(), Unit::named(word), total.map(|sum| sum.1));
        let (value, unit) = if digits.contains(':') {
            let lead = if word.is_empty() { lead } else { named.ok_or(Fault::NotADuration)? };
            counts_days = false;
            clock(digits, lead).ok_or(Fault::NotADuration)?
        } else {
            // `1h30` leaves out the minutes' unit.
            let implied = (word.is_empty() && before == Some(Unit::Hour)).then_some(Unit::Minute);
            let unit = named.or(implied).ok_or(Fault::NotADuration)?;
            let value = number::parse(digits, mark).map_err(|fault| {
                if fault == Fault::NotANumber { Fault::NotADuration } else { fault }
            })?;
            simple &= value.is_simple();
            counts_days |= unit >= Unit::Day && value.numerator() > 0;
            (value, unit)
        };
        let sum = match total {
            None => Some(value),
            Some((_, larger)) if larger <= unit => return Err(Fault::NotADuration),
            Some((sum, larger)) => {
                sum.times(larger.nanos(), unit.nanos()).and_then(|sum| sum.plus(value))
            }
        };
        total = Some((sum.ok_or(Fault::OutOfRange)?, unit));
    }
    total
        .map(|(value, unit)| Amount { value, unit: Some(unit), simple, counts_days })
        .ok_or(Fault::NotADuration)
}

/// `h:mm:ss`, or two parts of which the first is in `lead`. Whole minutes come back as minutes.
pub(crate) fn clock(text: &str, lead: Unit) -> Option<(Ratio, Unit)> {
    let mut parts = text.split(':');
    let (hours, minutes, seconds) = match (parts.next()?, parts.next()?, parts.next(), parts.next())
    {
        (hours, minutes, Some(seconds), None) => (Some(hours), minutes, seconds),
        (hours, minutes, None, _) if lead == Unit::Hour => (Some(hours), minutes, "00"),
        (minutes, seconds, None, _) if lead == Unit::Minute => (None, minutes, seconds),
        _ => return None,
    };
    let (seconds, fraction) = seconds.split_once(['.', ',']).unwrap_or((seconds, "0"));
    let whole =
        |part: &str| part.parse::<u64>().ok().filter(|_| !part.starts_with('+')).map(i128::from);
    let sixtieths = |part: &str| whole(part).filter(|&value| value < 60 && part.len() == 2);
    let minutes = match hours {
        Some(hours) => whole(hours)? * 60 + sixtieths(minutes)?,
        None => whole(minutes)?,
    };
    let one = (fraction.len() <= 9).then(|| 10_i128.pow(fraction.len() as u32))?;
    match sixtieths(seconds)? * one + whole(fraction)? {
        0 => Some((Ratio::new(minutes, 1)?, Unit::Minute)),
        rest => Some((Ratio::new(minutes * 60 * one + rest, one)?, Unit::Second)),
    }
}
