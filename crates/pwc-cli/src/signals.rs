//! Ctrl-C, SIGTERM and a hang-up.

use std::time::{Duration, Instant};

use pwc_instance::Cancel;

use crate::terminal;

const INTERRUPTED: i32 = 130;

/// Lets a signal end the search. Another one, over a second later, ends the process.
pub(crate) fn cancel(cancel: Cancel) {
    let mut first: Option<Instant> = None;
    handle(move || {
        cancel.cancel();
        if first.get_or_insert_with(Instant::now).elapsed() > Duration::from_secs(1) {
            pwc_output::exit_without_drafts(INTERRUPTED);
        }
    });
}

/// Lets a signal end the process at once, and leave no part of a file.
pub(crate) fn exit() {
    handle(|| pwc_output::exit_without_drafts(INTERRUPTED));
}

/// Call it before any thread is started: threads take their mask from this one.
fn handle(handler: impl FnMut() + Send + 'static) {
    #[cfg(unix)]
    if !is_hang_up_heeded() {
        // The library would replace what `nohup` has set. A blocked signal never gets there.
        let _ = nix::sys::signal::SigSet::from(nix::sys::signal::SIGHUP).thread_block();
    }
    if let Err(error) = ctrlc::set_handler(handler) {
        terminal::tell("warning", &format!("Ctrl-C will end the run without a result: {error}"));
    }
}

/// Only Linux tells this to safe code. Elsewhere, a hang-up lets the run go on to its limit.
#[cfg(unix)]
fn is_hang_up_heeded() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    ignored
        .is_some_and(|mask| u128::from_str_radix(mask.trim(), 16).is_ok_and(|mask| mask & 1 == 0))
}
