//! The words of a header, whatever their case and spacing.

use crate::number;
use crate::unit::Unit;

pub(crate) fn key(header: &str) -> String {
    let mut words =
        words(header.split(['(', '[', '（']).find(|part| !part.is_empty()).unwrap_or_default());
    while let [_, .., last] = words.as_slice()
        && (Unit::named(last).is_some() || ["in", "utc"].contains(&last.as_str()))
    {
        words.pop();
    }
    words.concat()
}

/// The words in lower case; `releaseDate` has two.
pub(crate) fn words(header: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower = false;
    for c in number::narrow(header).chars() {
        if !c.is_alphanumeric() || c.is_uppercase() && after_lower {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase().filter(|_| c.is_alphanumeric()));
        after_lower = c.is_lowercase();
    }
    spaced.split_whitespace().map(String::from).collect()
}
