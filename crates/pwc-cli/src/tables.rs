//! The flags whose value may be the file of a table.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use pwc_instance::Instance;
use pwc_instance::job_list::{Machines, ReadError, SideTable};

use crate::bytes;

const ENDINGS: [&str; 7] = ["csv", "tsv", "txt", "json", "xlsx", "xls", "ods"];

/// A value with its file, if it has one.
#[derive(Clone)]
pub(crate) struct Filed<T> {
    pub(crate) value: T,
    pub(crate) file: Option<PathBuf>,
}

#[derive(Clone)]
pub(crate) enum MachinesFlag {
    Count(usize),
    Named(Filed<Machines>),
}

pub(crate) fn file<T: From<SideTable>>(path: &str) -> Result<Filed<T>, String> {
    let bytes = bytes::of_file(Path::new(path)).map_err(|error| error.to_string())?;
    Ok(Filed { value: SideTable::of_file(path, bytes).into(), file: Some(path.into()) })
}

/// The text alone tells which, so a missing file is never taken for a value.
pub(crate) fn file_or_value<T: From<SideTable> + FromStr<Err = ReadError>>(
    text: &str,
) -> Result<Filed<T>, String> {
    let path = Path::new(text);
    let ending = path.extension().and_then(|ending| ending.to_str()).unwrap_or_default();
    if ENDINGS.contains(&ending.to_lowercase().as_str())
        || path.is_absolute()
        || text.starts_with("./")
    {
        return file(text);
    }
    Ok(Filed { value: text.parse().map_err(|error: ReadError| error.to_string())?, file: None })
}

pub(crate) fn machines(text: &str) -> Result<MachinesFlag, String> {
    if text.trim().parse::<f64>().is_err() {
        return file_or_value(text).map(MachinesFlag::Named);
    }
    let count = text.parse().ok().filter(|count| (1..=Instance::MAX_MACHINES).contains(count));
    count.map(MachinesFlag::Count).ok_or_else(|| {
        format!("a number of machines is whole, and from 1 to {}", Instance::MAX_MACHINES)
    })
}
