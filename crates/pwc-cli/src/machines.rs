//! The value of `--machines`: a number, names, or a file.

use std::path::{Path, PathBuf};

use pwc_instance::Instance;
use pwc_instance::job_list::{Machines, SideTable};

use crate::bytes;

const ENDINGS: [&str; 7] = ["csv", "tsv", "txt", "json", "xlsx", "xls", "ods"];

#[derive(Clone)]
pub(crate) enum MachinesFlag {
    Count(usize),
    /// With their file, if they have one.
    Named(Machines, Option<PathBuf>),
}

impl MachinesFlag {
    /// The text alone tells which, so a missing file is never taken for a machine's name.
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let path = Path::new(text);
        let ending = path.extension().and_then(|ending| ending.to_str()).unwrap_or_default();
        if text.trim().parse::<f64>().is_ok() {
            let count =
                text.parse().ok().filter(|count| (1..=Instance::MAX_MACHINES).contains(count));
            let fault = || {
                format!("a number of machines is whole, and from 1 to {}", Instance::MAX_MACHINES)
            };
            count.map(Self::Count).ok_or_else(fault)
        } else if ENDINGS.contains(&ending.to_lowercase().as_str())
            || path.is_absolute()
            || text.starts_with("./")
        {
            let bytes = bytes::of_file(path).map_err(|error| error.to_string())?;
            Ok(Self::Named(SideTable::of_file(text, bytes).into(), Some(path.into())))
        } else {
            text.parse().map(|names| Self::Named(names, None)).map_err(|error| error.to_string())
        }
    }
}
