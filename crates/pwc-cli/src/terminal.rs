//! Standard error: messages, the log and live progress.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use pwc::{Remark, Severity};
use pwc_report::{Format, Report, printable};
use tracing::level_filters::LevelFilter;
use tracing_subscriber::EnvFilter;
use tracing_subscriber::fmt::time::Uptime;

/// Prints a message. A closed standard error must not cost the user the result.
pub(crate) fn tell(kind: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(message));
}

/// Prints the notes, and then the warnings.
pub(crate) fn tell_all(remarks: &[Remark]) {
    for (severity, kind) in [(Severity::Note, "note"), (Severity::Warning, "warning")] {
        remarks
            .iter()
            .filter(|it| it.severity == severity)
            .for_each(|it| tell(kind, &it.with_flags()));
    }
}

/// Prints the summary's first lines: how the search ended, the cost and the bound.
pub(crate) fn tell_result(report: &Report) {
    let mut summary = Vec::new();
    let _ = report.write(Format::Summary, &mut summary);
    for line in String::from_utf8_lossy(&summary).lines().filter(|line| !line.is_empty()).take(3) {
        let _ = writeln!(io::stderr(), "{line}");
    }
}

pub(crate) fn start_log(verbosity: u8, started: Instant) {
    let level = match verbosity {
        0 => LevelFilter::WARN,
        1 => LevelFilter::INFO,
        2 => LevelFilter::DEBUG,
        _ => LevelFilter::TRACE,
    };
    tracing_subscriber::fmt()
        .with_env_filter(EnvFilter::builder().with_default_directive(level.into()).from_env_lossy())
        .with_timer(Uptime::from(started))
        .with_target(false)
        .with_ansi(io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none())
        .with_writer(io::stderr)
        .log_internal_errors(false)
        .init();
}

/// A line of live progress. It stays hidden in a pipe, and where the log would break it up.
pub(crate) fn progress_line() -> ProgressBar {
    if !io::stderr().is_terminal() || LevelFilter::current() > LevelFilter::WARN {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{spinner} {elapsed:>3}  {wide_msg}");
    let line = ProgressBar::new_spinner().with_style(style.expect("the template is valid"));
    line.enable_steady_tick(Duration::from_millis(100));
    line
}
