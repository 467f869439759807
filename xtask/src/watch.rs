//! Runs a solver as a process of its own, and ends it if it goes far past its limits.

use std::fs::{self, File};
use std::io::{Read, Seek};
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};

pub(crate) struct Finished {
    pub(crate) ending: Ending,
    pub(crate) seconds: f64,
    /// The most bytes resident at once; known on Linux only.
    pub(crate) peak_memory: Option<u64>,
}

pub(crate) enum Ending {
    /// Success, with this standard output.
    Printed(String),
    OutOfMemory,
    Crashed(String),
}

impl Ending {
    /// Whether `pwc` has found no plan within the hard limits, which its exit status says.
    pub(crate) fn has_no_plan(&self) -> bool {
        matches!(self, Self::Crashed(cause) if cause.split(' ').nth(2) == Some("3"))
    }

    /// The standard output, where any other ending is an error.
    pub(crate) fn printed(self) -> Result<String> {
        match self {
            Self::Printed(text) => Ok(text),
            Self::OutOfMemory => bail!("pwc ran out of memory"),
            Self::Crashed(cause) => bail!("pwc failed: {cause}"),
        }
    }
}

/// An interruption from outside is an error: it says nothing about the solver.
pub(crate) fn run(command: &mut Command, time_limit: f64, memory_limit: u64) -> Result<Finished> {
    // Files, unlike pipes, never block a process that prints much.
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdin(Stdio::null()).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    let started = Instant::now();
    let mut child = command
        .env_remove("RUST_LOG")
        .spawn()
        .with_context(|| format!("cannot start {}", command.get_program().display()))?;
    let mut peak_memory = None;
    loop {
        let elapsed = started.elapsed();
        let seconds = elapsed.as_secs_f64();
        if let Some(status) = child.try_wait()? {
            return Ok(Finished { ending: ending(status, stdout, stderr)?, seconds, peak_memory });
        }
        peak_memory = peak_memory.max(peak_memory_of(child.id()));
        let ending = if peak_memory.is_some_and(|bytes| bytes > most_memory(memory_limit)) {
            Ending::OutOfMemory
        } else if seconds > most_seconds(time_limit) {
            Ending::Crashed(format!("still running after {seconds:.0} s"))
        } else {
            thread::sleep(
                (elapsed / 100).clamp(Duration::from_millis(1), Duration::from_millis(20)),
            );
            continue;
        };
        child.kill()?;
        child.wait()?;
        return Ok(Finished { ending, seconds, peak_memory });
    }
}

/// HiGHS looks at the clock only now and then.
pub(crate) fn most_seconds(time_limit: f64) -> f64 {
    1.2 * time_limit + 30.0
}

/// The limit is on the search; the program and its allocator come on top.
pub(crate) fn most_memory(memory_limit: u64) -> u64 {
    memory_limit.saturating_add(memory_limit / 4 + (64 << 20))
}

/// Parses a `--time-limit`.
pub(crate) fn seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=1e9).contains(seconds));
    seconds.ok_or("expected seconds, such as 60 or 0.5")
}

/// Parses a `--memory-limit`.
pub(crate) fn bytes(text: &str) -> Result<u64, &'static str> {
    let text = text.to_ascii_uppercase();
    let text = text.trim_end_matches('B').trim_end_matches('I');
    [('M', 20), ('G', 30), ('T', 40)]
        .into_iter()
        .find_map(|(unit, bits)| {
            Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * 2_f64.powi(bits))
        })
        .filter(|bytes| (1e6..1e18).contains(bytes))
        .map(|bytes| bytes as u64)
        .ok_or("expected a size with its unit, such as 512M or 4G")
}

fn ending(status: ExitStatus, stdout: File, stderr: File) -> Result<Ending> {
    if status.success() {
        return Ok(Ending::Printed(contents(stdout)?));
    }
    if was_interrupted(status) {
        bail!("a run was interrupted");
    }
    let complaint = contents(stderr)?;
    let was_refused = status.code() == Some(2) && complaint.contains("memory limit");
    if was_refused || complaint.contains("memory allocation of") || complaint.contains("bad_alloc")
    {
        return Ok(Ending::OutOfMemory);
    }
    let words: Vec<_> = complaint.split_whitespace().collect();
    Ok(Ending::Crashed(format!("{status} {:.300}", words.join(" ")).trim_end().to_owned()))
}

#[cfg(unix)]
fn was_interrupted(status: ExitStatus) -> bool {
    use std::os::unix::process::ExitStatusExt;
    const HANG_UP_INTERRUPT_TERMINATE: [i32; 3] = [1, 2, 15];
    status.signal().is_some_and(|signal| HANG_UP_INTERRUPT_TERMINATE.contains(&signal))
}

#[cfg(not(unix))]
fn was_interrupted(status: ExitStatus) -> bool {
    const CONTROL_C_EXIT: u32 = 0xC000_013A;
    status.code() == Some(CONTROL_C_EXIT as i32)
}

fn contents(mut file: File) -> Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// `getrusage` would count this process's own peak, which a child inherits.
fn peak_memory_of(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(kibibytes.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

#[cfg(unix)]
#[cfg(test)]
mod tests {
    use super::*;

    fn ending_of(script: &str) -> Result<Ending> {
        Ok(run(Command::new("sh").args(["-c", script]), 60.0, 1 << 30)?.ending)
    }

    #[test]
    fn tells_the_ways_to_end_apart() {
        assert!(matches!(ending_of("echo 7"), Ok(Ending::Printed(text)) if text == "7\n"));
        assert!(matches!(ending_of("echo memory limit >&2; exit 2"), Ok(Ending::OutOfMemory)));
        let crash = ending_of("echo broken >&2; exit 101");
        assert!(matches!(crash, Ok(Ending::Crashed(cause)) if cause == "exit status: 101 broken"));
        assert_eq!(
            [3, 101].map(|code| ending_of(&format!("exit {code}")).unwrap().has_no_plan()),
            [true, false]
        );
        assert!(matches!(ending_of("kill -KILL $$"), Ok(Ending::Crashed(_))));
        assert!(ending_of("kill -TERM $$").is_err());
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn ends_a_process_that_outgrows_its_memory() {
        // The shell holds 100 MB, and then waits.
        let script = "x=$(head -c 100000000 /dev/zero | tr '\\0' x); sleep 5; exit";
        let finished = run(Command::new("sh").args(["-c", script]), 60.0, 1 << 20).unwrap();
        assert!(matches!(finished.ending, Ending::OutOfMemory));
    }

    #[test]
    fn sizes_need_a_unit() {
        assert_eq!(["512M", "1.5gib"].map(bytes), [Ok(512 << 20), Ok(3 << 29)]);
        assert!(["4", "G", "-1G", "nanG"].map(bytes).iter().all(Result::is_err));
    }
}
