//! Reading the user's files.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::path::Path;

use pwc_instance::job_list::{JobList, ReadOptions, ScheduleError};
use pwc_instance::{Cost, Schedule};
use pwc_output::Place;

use crate::args::Input;
use crate::failure::Failure;
use crate::flags::read_options;
use crate::{bytes, terminal};

/// Reads a job list or a text instance; `-` is standard input.
pub fn read_jobs(path: &Path, options: &ReadOptions) -> Result<JobList, Failure> {
    JobList::read(&content(path)?, options).map_err(|error| Failure::bad_input(about(path, error)))
}

/// Reads and checks a schedule of the list.
pub fn read_schedule(
    path: &Path,
    list: &JobList,
    options: &ReadOptions,
) -> Result<(Schedule, Cost), Failure> {
    list.read_schedule(&content(path)?, options).map_err(|error| match error {
        ScheduleError::Rejected(_) => Failure::failed(about(path, error)),
        _ => Failure::bad_input(about(path, error)),
    })
}

/// Reads the command's job list, and says on standard error how it was read.
pub(crate) fn job_list(input: &Input) -> Result<JobList, Failure> {
    let list = read_jobs(&input.file, &read_options(input))?;
    list.notes().iter().for_each(|note| terminal::tell("note", note));
    list.warnings().iter().for_each(|warning| terminal::tell("warning", warning));
    Ok(list)
}

pub(crate) fn schedule(
    path: &Path,
    list: &JobList,
    input: &Input,
) -> Result<(Schedule, Cost), Failure> {
    if is_stdin(path) && is_stdin(&input.file) {
        return Err(Failure::bad_input("only one of the two files can be standard input"));
    }
    read_schedule(path, list, &read_options(input))
}

/// The files that are read, and that no result may replace.
pub(crate) fn places(input: &Input) -> Vec<Place> {
    let jobs = if is_stdin(&input.file) { Place::of_stdin() } else { Place::of(&input.file) };
    [jobs].into_iter().chain(input.table_files().map(Place::of)).collect()
}

fn content(path: &Path) -> Result<Vec<u8>, Failure> {
    let read = if is_stdin(path) {
        if io::stdin().is_terminal() {
            terminal::tell("note", "reading from the keyboard; end with Ctrl-D");
        }
        bytes::of_stdin()
    } else {
        bytes::of_file(path)
    };
    read.map_err(|error| Failure::bad_input(about(path, error)))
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
