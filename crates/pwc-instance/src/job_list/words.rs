//! Finding columns and things by their names.

use pwc_table::Cell;
use unicode_normalization::UnicodeNormalization;

/// A name without what the eye cannot tell apart, and without letter case.
pub(crate) fn folded(name: &str) -> String {
    let name = Vec::from_iter(name.split_whitespace()).join(" ").to_lowercase();
    if name.is_ascii() { name } else { name.nfc().collect() }
}

pub(crate) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

/// The cells that are not too long for a header.
pub(crate) fn short<'a>(row: &[Cell<'a>]) -> impl Iterator<Item = Cell<'a>> {
    row.iter().copied().filter(|cell| cell.text().len() <= 200)
}

/// The cells that a user may mean by this name.
pub(crate) fn matching<'a>(row: &[Cell<'a>], name: &str) -> Vec<Cell<'a>> {
    let exact =
        Vec::from_iter(short(row).filter(|cell| cell.text().to_lowercase() == name.to_lowercase()));
    if exact.is_empty() { short(row).filter(|cell| cell.is_named(name)).collect() } else { exact }
}
