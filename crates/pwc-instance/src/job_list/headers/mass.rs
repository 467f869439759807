//! Telling a weight that is a mass from one that is a priority.

use crate::job_list::words::is_among;

const UNITS: &str =
    "kg kgs kilo kilos kilogram kilograms g gram grams lb lbs pounds oz t ton tons tonne tonnes";

/// Whether a header or a value names a unit of mass after something else.
pub(crate) fn is_mass(text: &str) -> bool {
    let text = text.to_lowercase();
    let after_first = text.trim_start_matches(char::is_alphabetic);
    after_first.split(|c: char| !c.is_alphabetic()).any(|word| is_among(word, UNITS))
        || text.ends_with("kg")
}
