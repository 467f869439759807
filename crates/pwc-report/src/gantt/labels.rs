//! Short labels that keep the part in which names differ.

use console::measure_text_width;

/// Each name with its *focus*: the number of its first letters that tell it from all others, up to the end of a word or a number.
pub(super) fn focuses<'a>(names: impl Iterator<Item = &'a str>) -> Vec<usize> {
    let mut sorted = Vec::from_iter(names.zip(0..));
    sorted.sort_unstable();
    let shared = |a: &str, b: &str| a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count();
    let mut focuses = vec![0; sorted.len()];
    for (place, &(name, at)) in sorted.iter().enumerate() {
        let neighbours = [place.checked_sub(1), Some(place + 1)].map(|other| sorted.get(other?));
        let same =
            neighbours.into_iter().flatten().map(|other| shared(name, other.0)).max().unwrap_or(0);
        let rest = name.chars().skip(same);
        focuses[at] =
            same + rest.clone().take_while(char::is_ascii_digit).count().max(rest.take(1).count());
    }
    focuses
}

/// The name in so many columns. It begins as the name does if that reaches its focus, and else ends there.
pub(super) fn fitted(name: &str, focus: usize, room: usize) -> String {
    let letters = Vec::from_iter(name.chars());
    let cut = |count: usize| match focus <= count {
        true => format!("{}…", String::from_iter(&letters[..count])),
        false => format!("…{}", String::from_iter(&letters[focus - count..focus])),
    };
    let all = [name.into()].into_iter().chain((2..letters.len().min(room)).rev().map(cut));
    all.into_iter().find(|label| measure_text_width(label) <= room).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_differ_where_the_names_do() {
        let names =
            ["WO-2027-00410", "WO-2027-00420", "417 Bracket, steel", "418 Bracket, steel", "Lid"];
        let labels = names
            .iter()
            .zip(focuses(names.into_iter()))
            .map(|(name, focus)| fitted(name, focus, 6));
        assert_eq!(Vec::from_iter(labels), ["…00410", "…00420", "417 B…", "418 B…", "Lid"]);
    }
}
