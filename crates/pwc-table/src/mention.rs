//! Settings that a message names. The source writes one as `⟦name⟧` or `⟦name value⟧`, and each door words it.

use std::fmt::{self, Display};

pub(crate) const MARKS: [char; 2] = ['⟦', '⟧'];

/// A setting that a message names, perhaps with a value to give it. Displays as `unit = min`, in backticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention<'a> {
    /// The setting's name, such as `due-at`.
    pub name: &'a str,
    /// Its value as text. A word in capitals stands for one of the user's own.
    pub value: Option<&'a str>,
}

impl<'a> Mention<'a> {
    fn of(marked: &'a str) -> Self {
        marked.split_once(' ').map_or(Self { name: marked, value: None }, |(name, value)| Self {
            name,
            value: Some(value),
        })
    }

    /// As a command line has it, such as `--hours "daily 08:00-16:00"`.
    pub fn as_flag(self) -> String {
        let value = self.value.map(|value| format!(" {}", for_a_shell(value)));
        format!("--{}{}", self.name, value.unwrap_or_default())
    }
}

impl Display for Mention<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.value {
            Some(value) => write!(out, "`{} = {value}`", self.name),
            None => write!(out, "`{}`", self.name),
        }
    }
}

/// A value, quoted if a shell needs that.
#[doc(hidden)]
pub fn for_a_shell(value: &str) -> String {
    match value.chars().all(|c| c.is_alphanumeric() || "=,_-./".contains(c)) {
        true => value.into(),
        false if value.contains(['"', '$', '`', '\\', '!']) => {
            format!("'{}'", value.replace('\'', "'\\''"))
        }
        false => format!("\"{value}\""),
    }
}

/// The text in parts, each of plain words and then perhaps a setting.
pub(crate) fn parts(text: &str) -> impl Iterator<Item = (&str, Option<Mention<'_>>)> {
    text.split_inclusive(MARKS[1]).map(|part| {
        let marked = part.strip_suffix(MARKS[1]).and_then(|part| part.rsplit_once(MARKS[0]));
        marked.map_or((part, None), |(words, setting)| (words, Some(Mention::of(setting))))
    })
}

pub(crate) fn worded(text: &str, word: impl Fn(Mention) -> String) -> String {
    let part = |(words, setting): (&str, Option<Mention>)| {
        words.to_owned() + &setting.map(&word).unwrap_or_default()
    };
    parts(text).map(part).collect()
}

pub(crate) fn with_flags(text: &str) -> String {
    worded(text, |setting| setting.as_flag())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flags_value_is_quoted_as_a_shell_needs() {
        assert_eq!(
            with_flags("give ⟦zone⟧, ⟦round 1/60⟧, ⟦from 2027-03-01 08:00⟧ or ⟦skip a=it's $5⟧."),
            r#"give --zone, --round 1/60, --from "2027-03-01 08:00" or --skip 'a=it'\''s $5'."#
        );
    }
}
