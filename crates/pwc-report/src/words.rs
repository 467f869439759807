//! Values as a person, or a program, reads them.

use std::borrow::Cow;
use std::fmt::Display;
use std::fmt::Write;

use pwc_instance::StopReason;
use pwc_instance::job_list::TimePoint;

/// Why a search ended, as JSON results name it.
pub fn stop_name(reason: StopReason) -> &'static str {
    stop_reason(reason).0
}

/// Why a search ended, for a person.
pub fn stop_words(reason: StopReason) -> &'static str {
    stop_reason(reason).1
}

fn stop_reason(reason: StopReason) -> (&'static str, &'static str) {
    match reason {
        StopReason::Proved => ("proved", "proved optimal"),
        StopReason::GapReached => ("gap_reached", "stopped at the gap asked for"),
        StopReason::TimeLimit => ("time_limit", "stopped at the time limit"),
        StopReason::MemoryLimit => ("memory_limit", "stopped at the memory limit"),
        StopReason::Interrupted => ("interrupted", "interrupted"),
        _ => ("finished", "the method finished without a proof"),
    }
}

/// A gap for a person. One that is not zero never looks like zero.
pub fn percent(gap: f64) -> String {
    match gap {
        0.0 => "0%".to_owned(),
        ..0.0001 => "<0.0001%".to_owned(),
        ..0.1 => format!("{gap:.4}%"),
        _ => format!("{gap:.2}%"),
    }
}

/// The text on one line, with nothing that a terminal would take as a command.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.contains(char::is_control) {
        text.replace(char::is_control, " ").into()
    } else {
        text.into()
    }
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A point in time without the ISO `T` and idle seconds.
pub fn readable(point: TimePoint) -> String {
    let mut text = String::new();
    write_readable(point, &mut text);
    text
}

/// The same into an empty string, which a long table uses again.
pub(crate) fn write_readable(point: impl Display, text: &mut String) {
    let _ = write!(text, "{point}");
    if text.get(10..11) == Some("T") {
        text.replace_range(10..11, " ");
        if text.get(16..19) == Some(":00") && text.get(19..20) != Some(".") {
            text.replace_range(16..19, "");
        }
    }
}

/// As the content of an element in HTML or SVG.
pub(crate) fn escaped(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
