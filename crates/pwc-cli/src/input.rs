//! Reading the user's files.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use pwc_instance::job_list::{JobList, ReadOptions, ScheduleError};
use pwc_instance::{Cost, Schedule};
use pwc_output::Place;

use crate::args::Input;
use crate::failure::Failure;
use crate::terminal;

/// Reads the job list, and says on standard error how it was read.
pub(crate) fn job_list(input: &Input) -> Result<JobList, Failure> {
    let list = JobList::read(&bytes(&input.file)?, &options(input))
        .map_err(|error| Failure::bad_input(about(&input.file, error)))?;
    list.notes().iter().for_each(|note| terminal::tell("note", note));
    list.warnings().iter().for_each(|warning| terminal::tell("warning", warning));
    Ok(list)
}

/// Reads and checks a schedule. `rejected` makes the failure for one that is not feasible.
pub(crate) fn schedule(
    path: &Path,
    list: &JobList,
    input: &Input,
    rejected: fn(String) -> Failure,
) -> Result<(Schedule, Cost), Failure> {
    if is_stdin(path) && is_stdin(&input.file) {
        return Err(Failure::bad_input("only one of the two files can be standard input"));
    }
    list.read_schedule(&bytes(path)?, &options(input)).map_err(|error| match error {
        ScheduleError::Rejected(_) => rejected(about(path, error)),
        _ => Failure::bad_input(about(path, error)),
    })
}

/// The file that is read under this name.
pub(crate) fn place(path: &Path) -> Place {
    if is_stdin(path) { Place::of_stdin() } else { Place::of(path) }
}

fn options(input: &Input) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.machines = input.machines.map(|count| count as usize);
    options.objective = input.objective;
    options.from.clone_from(&input.from);
    options.hours.clone_from(&input.hours);
    options.closed = input.closed.clone().unwrap_or_default();
    options.weights.clone_from(&input.weights);
    options.unit = input.unit;
    options.columns = input.columns.clone().unwrap_or_default();
    options.sheet.clone_from(&input.sheet);
    options.round = input.round;
    options.date_order = input.date_order;
    options.decimal = input.decimal;
    options.encoding.clone_from(&input.encoding);
    options
}

/// The content, up to one byte past the limit: enough for the reader to refuse it.
fn bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let most = JobList::MAX_FILE_BYTES as u64 + 1;
    let mut bytes = Vec::new();
    let read = if is_stdin(path) {
        if io::stdin().is_terminal() {
            terminal::tell("note", "reading from the keyboard; end with Ctrl-D");
        }
        io::stdin().lock().take(most).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| {
            bytes.reserve_exact(file.metadata()?.len().min(most) as usize);
            file.take(most).read_to_end(&mut bytes)
        })
    };
    read.map(|_| bytes).map_err(|error| Failure::bad_input(about(path, error)))
}

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn about(path: &Path, cause: impl Display) -> String {
    if is_stdin(path) {
        format!("standard input: {cause}")
    } else {
        format!("{}: {cause}", path.display())
    }
}
