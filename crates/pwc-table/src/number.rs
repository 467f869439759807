//! Numbers as people write them: decimal points or commas, grouped digits, exponents.

use std::borrow::Cow;
use std::str::FromStr;

use crate::message::Fault;
use crate::ratio::Ratio;

/// The mark before a number's fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

const TWO_READINGS: Fault = Fault::Other(
    "could have a decimal mark or a thousands separator; \
    say which mark is decimal with ⟦decimal point⟧ or ⟦decimal comma⟧",
);
pub(crate) const NEGATIVE: Fault = Fault::Other("is negative");
/// How often a number of fifteen random digits may be taken for a fraction.
const CHANCE_FRACTIONS: f64 = 1e-3;
const GROUPERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

impl FromStr for Ratio {
    type Err = Fault;

    fn from_str(text: &str) -> Result<Self, Fault> {
        parse(text, None)
    }
}

/// Reads a number that is not negative. `mark` settles `1,250` and `1.250`, and nothing else.
pub(crate) fn parse(text: &str, mark: Option<DecimalMark>) -> Result<Ratio, Fault> {
    if let Ok(whole @ 0..) = text.parse() {
        return Ok(Ratio::whole(whole));
    }
    let text = narrow(text);
    let unsigned = text.strip_prefix(['+', '-', '−']).unwrap_or(&text);
    let (digits, exponent) = match unsigned.split_once(['e', 'E']) {
        Some((digits, exponent)) => (digits, exponent.parse::<i16>().or(Err(Fault::NotANumber))?),
        None => (unsigned, 0),
    };
    let mark = match own_mark(unsigned) {
        Some(mark) => mark,
        None if digits.contains(['.', ',']) => mark.ok_or(TWO_READINGS)?,
        None => DecimalMark::Point,
    };
    let (point, grouper) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = digits.split_once(point).unwrap_or((digits, ""));
    let groups = whole.split(|c| c == grouper || GROUPERS.contains(&c));
    let first = groups.clone().next().unwrap_or_default();
    let grouped_well = first.len() == whole.len()
        || (1..=3).contains(&first.len()) && groups.clone().skip(1).all(|group| group.len() == 3);
    let all_digits = groups.flat_map(str::bytes).chain(fraction.bytes());
    if !grouped_well
        || all_digits.clone().next().is_none()
        || !all_digits.clone().all(|b| b.is_ascii_digit())
    {
        return Err(Fault::NotANumber);
    }
    let mantissa = all_digits
        .into_iter()
        .try_fold(0_i128, |sum, digit| sum.checked_mul(10)?.checked_add((digit - b'0').into()))
        .ok_or(Fault::OutOfRange)?;
    if mantissa > 0 && text.starts_with(['-', '−']) {
        return Err(NEGATIVE);
    }
    let power = i64::from(exponent) - fraction.len() as i64;
    let simple = |value: Option<Ratio>| value.filter(|value| value.is_simple());
    simple(scaled(mantissa, power))
        .or_else(|| simple(without_noise(mantissa, power)))
        .or_else(|| fraction_behind(mantissa, power))
        .or_else(|| without_noise(mantissa, power))
        .ok_or(Fault::OutOfRange)
}

/// The decimal mark that a number shows by itself, where it can be read in one way only.
pub(crate) fn own_mark(text: &str) -> Option<DecimalMark> {
    let last = text.rfind(['.', ','])?;
    let (before, after) = (&text[..last], &text[last + 1..]);
    let (symbol, this, other) = match text.as_bytes()[last] {
        b'.' => ('.', DecimalMark::Point, DecimalMark::Comma),
        _ => (',', DecimalMark::Comma, DecimalMark::Point),
    };
    if before.contains(symbol) {
        return Some(other);
    }
    let could_group = (1..=3).contains(&before.len())
        && !before.starts_with('0')
        && after.len() == 3
        && before.bytes().chain(after.bytes()).all(|byte| byte.is_ascii_digit());
    (!could_group).then_some(this)
}

/// The text with the full-width forms of East Asian keyboards as ASCII.
pub(crate) fn narrow(text: &str) -> Cow<'_, str> {
    let narrowed = |c: char| match c {
        '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8),
        _ => c,
    };
    if text.is_ascii() { text.into() } else { text.chars().map(narrowed).collect() }
}

/// A float holds 15 digits, and spreadsheets show no more: `0.30000000000000004` stands for 0.3.
fn without_noise(mantissa: i128, power: i64) -> Option<Ratio> {
    let excess = mantissa.checked_ilog10().map_or(0, |log| log.saturating_sub(14));
    let unit = 10_i128.pow(excess);
    scaled(mantissa.checked_add(unit / 2)? / unit, power + i64::from(excess))
}

/// The simple fraction that agrees with the number to one unit of its fifteenth digit. One that
/// is so close is a convergent of the number's continued fraction.
fn fraction_behind(mantissa: i128, power: i64) -> Option<Ratio> {
    let one = 10_i128.checked_pow((-power).try_into().ok()?)?;
    let slack = 10_f64.powi(mantissa.checked_ilog10()? as i32 - 14);
    let most = (CHANCE_FRACTIONS * one as f64 / slack).sqrt();
    let (mut above, mut below) = (mantissa, one);
    let (mut earlier, mut last) = ((0, 1), (1, 0));
    loop {
        let term = above / below;
        (above, below) = (below, above % below);
        (earlier, last) = (last, (term * last.0 + earlier.0, term * last.1 + earlier.1));
        if last.1 as f64 > most {
            return None;
        }
        // The remainder is `|mantissa * denominator - one * numerator|`.
        if below as f64 <= slack * last.1 as f64 {
            return Ratio::new(last.0, last.1).filter(|fraction| fraction.is_simple());
        }
    }
}

fn scaled(mantissa: i128, power: i64) -> Option<Ratio> {
    let factor = 10_i128.checked_pow(power.unsigned_abs().try_into().ok()?)?;
    if power < 0 {
        Ratio::new(mantissa, factor)
    } else {
        Ratio::new(mantissa.checked_mul(factor)?, 1)
    }
}
