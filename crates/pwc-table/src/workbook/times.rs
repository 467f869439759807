//! A sheet's time cells as they would be typed. All formats count days from an epoch, and only the
//! number says whether that is a date or a length of time.

use std::borrow::Cow;

use crate::cell::Kind;
use crate::moment::Moment;
use crate::unit::Unit;
use crate::value::Value;

/// A time cell below this many days is a length of time or a clock time, not a date in 1900-1908.
pub(super) const FIRST_DATE: i128 = 3000;

pub(super) fn length(nanos: i128) -> (Cow<'static, str>, Kind) {
    (Value::Duration(rounded(nanos)).to_string().into(), Kind::Time)
}

/// Midnight is a day, unless the cell shows its time. A day's last instant stays on that day.
pub(super) fn date(exact: Moment, shows_time: bool) -> (Cow<'static, str>, Kind) {
    let (nanos, day) = (rounded(exact.local_nanos()), Unit::Day.nanos());
    let (moment, days) =
        (exact.plus_nanos(nanos - exact.local_nanos()), nanos.div_euclid(day) as i32);
    let (text, kind) = match nanos % day {
        _ if moment.offset().is_some() => (moment.to_string(), Kind::Time),
        0 if exact.local_nanos() < nanos => {
            (format!("{} 24:00:00", Value::Date(days - 1)), Kind::Time)
        }
        0 if !shows_time => (Value::Date(days).to_string(), Kind::Time),
        0 => (format!("{} 00:00:00", Value::Date(days)), Kind::Midnight),
        _ => (moment.to_string().replace('T', " "), Kind::Time),
    };
    (text.into(), kind)
}

/// Whether Excel's number format of this id, with this code unless it is built in, has a time of day.
pub(super) fn shows_time(id: usize, code: Option<&str>) -> bool {
    let Some(code) = code else { return matches!(id, 18..=22 | 32 | 33 | 45..=47) };
    let mut letters = code.chars();
    while let Some(letter) = letters.next() {
        match letter {
            'h' | 'H' | 's' | 'S' => return true,
            ';' => break,
            '"' => drop(letters.find(|&end| end == '"')),
            '[' => drop(letters.find(|&end| end == ']')),
            '\\' | '_' | '*' => drop(letters.next()),
            _ => {}
        }
    }
    false
}

/// To the millisecond, which is all that Excel keeps.
fn rounded(nanos: i128) -> i128 {
    let millisecond = Unit::Millisecond.nanos();
    (nanos + millisecond / 2).div_euclid(millisecond) * millisecond
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_formats_own_letters_show_a_time() {
        for code in ["yyyy\\-mm\\-dd\\ hh:mm", "YYYY-MM-DD HH:MM:SS", "[$-409]m/d/yy h AM/PM;@"] {
            assert!(shows_time(164, Some(code)), "{code}");
        }
        for code in ["[$-x-sysdate]dddd", "d\"th\" mmm", "d\\s mmm", "dd.mm.yy;\"hh\"h"] {
            assert!(!shows_time(164, Some(code)), "{code}");
        }
        assert_eq!([14, 22].map(|id| shows_time(id, None)), [false, true]);
    }
}
