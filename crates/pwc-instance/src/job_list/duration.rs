//! Lengths of time: `90`, `1.5 h`, `1h 30min`, `1:30`, `PT1H30M`, `2 days 01:30:00`.

use super::number::{self, Fault, NOT_A_NUMBER, OUT_OF_RANGE};
use super::ratio::Ratio;
use super::{DecimalMark, Unit};

pub(super) const NOT_A_DURATION: Fault = "is not a length of time; write it like 90, 1.5 h or 1:30";

/// A number, with its unit if the cell names one.
#[derive(Clone, Copy)]
pub(super) struct Amount {
    pub(super) value: Ratio,
    pub(super) unit: Option<Unit>,
    /// Whether each number as written has at most six decimal places.
    pub(super) simple: bool,
}

/// `lead` is the unit before the colon of `1:30`. Several parts come back in the smallest unit.
pub(super) fn parse(text: &str, mark: Option<DecimalMark>, lead: Unit) -> Result<Amount, Fault> {
    match number::parse(text, mark) {
        Ok(value) => return Ok(Amount { value, unit: None, simple: value.is_simple() }),
        Err(NOT_A_NUMBER) => {}
        Err(fault) => return Err(fault),
    }
    let text = number::narrow(text).to_lowercase();
    let iso = text.strip_prefix('p');
    // Before the T of an ISO duration, M means months, which have no fixed length.
    if iso.is_some_and(|iso| iso.split('t').next().is_some_and(|date| date.contains('m'))) {
        return Err(NOT_A_DURATION);
    }
    let text = iso.map_or_else(|| text.clone(), |iso| iso.replace('t', " "));
    let mut rest = text.trim();
    let mut total: Option<(Ratio, Unit)> = None;
    let mut simple = true;
    while !rest.is_empty() {
        let (digits, tail) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (word, tail) =
            tail.split_at(tail.find(|c: char| !c.is_alphabetic()).unwrap_or(tail.len()));
        rest = tail.trim_start_matches([' ', '\u{a0}', ',', '.']);
        let (digits, named, before) = (digits.trim(), Unit::named(word), total.map(|sum| sum.1));
        let (value, unit) = if digits.contains(':') {
            let lead = if word.is_empty() { lead } else { named.ok_or(NOT_A_DURATION)? };
            clock(digits, lead).ok_or(NOT_A_DURATION)?
        } else {
            // `1h30` leaves out the minutes' unit.
            let implied = (word.is_empty() && before == Some(Unit::Hour)).then_some(Unit::Minute);
            let unit = named.or(implied).ok_or(NOT_A_DURATION)?;
            let value = number::parse(digits, mark)
                .map_err(|fault| if fault == NOT_A_NUMBER { NOT_A_DURATION } else { fault })?;
            simple &= value.is_simple();
            (value, unit)
        };
        let sum = match total {
            None => Some(value),
            Some((_, larger)) if larger <= unit => return Err(NOT_A_DURATION),
            Some((sum, larger)) => convert(sum, larger, unit).and_then(|sum| sum.plus(value)),
        };
        total = Some((sum.ok_or(OUT_OF_RANGE)?, unit));
    }
    total.map(|(value, unit)| Amount { value, unit: Some(unit), simple }).ok_or(NOT_A_DURATION)
}

/// `h:mm:ss`, or two parts of which the first is in `lead`. Whole minutes come back as minutes.
pub(super) fn clock(text: &str, lead: Unit) -> Option<(Ratio, Unit)> {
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

pub(super) fn convert(value: Ratio, from: Unit, to: Unit) -> Option<Ratio> {
    value.times(from.nanos(), to.nanos())
}
