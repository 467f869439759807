//! Reading the user's files, for the command and for the Python package.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use pwc::{Error, Given, Source};
use pwc_instance::job_list::JobList;
use pwc_instance::job_list::setting::Form;
use pwc_output::Place;

use crate::terminal;

/// One byte past the limit is enough for the reader to refuse a file.
const MOST_BYTES: u64 = JobList::MAX_FILE_BYTES as u64 + 1;

/// The inputs that have been read.
#[derive(Clone, Default)]
pub struct Files {
    /// Those that no result may replace, as they were named and in full.
    pub(crate) kept: Vec<(PathBuf, PathBuf)>,
    has_read_stdin: bool,
}

impl Files {
    /// Reads the jobs or another table that a result must not replace; `-` is standard input.
    pub fn table(&mut self, path: &Path) -> Result<Source, Error> {
        let table = self.plan(path)?;
        self.kept.extend(std::path::absolute(path).map(|whole| (path.into(), whole)));
        Ok(table)
    }

    /// The same for a plan, which the next may replace.
    pub fn plan(&mut self, path: &Path) -> Result<Source, Error> {
        let name = if is_stdin(path) { "standard input".into() } else { path.to_string_lossy() };
        let mut bytes = Vec::new();
        let read = if !is_stdin(path) {
            File::open(path).and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes))
        } else if std::mem::replace(&mut self.has_read_stdin, true) {
            return Err(Error::bad_input("only one of the two files can be standard input"));
        } else {
            if io::stdin().is_terminal() {
                terminal::tell("note", "reading from the keyboard; end with Ctrl-D");
            }
            io::stdin().lock().take(MOST_BYTES).read_to_end(&mut bytes)
        };
        read.map_err(|error| Error::bad_input(format!("{name}: {error}")))?;
        Ok(Source::of_file(name, bytes))
    }

    /// The table in a file, for the setting of this name.
    pub fn table_for(&mut self, setting: &str, path: &Path) -> Result<Source, Error> {
        if setting == "keep" { self.plan(path) } else { self.table(path) }
    }

    /// What a text gives the setting of this name.
    pub fn value(&mut self, setting: &str, text: &str, form: Form) -> Result<Given, Error> {
        match form.takes_as_file(text) {
            true => self.table_for(setting, text.as_ref()).map(Given::Table),
            false => Ok(text.into()),
        }
    }

    /// The files that no result may replace, as they are now. Once one is deleted, its name is free, and another file
    /// may get its inode.
    pub fn places(&self) -> Vec<Place> {
        let place = |(named, whole): &(PathBuf, PathBuf)| match is_stdin(named) {
            true => Some(Place::of_stdin()),
            false => whole.exists().then(|| Place::of(whole)),
        };
        self.kept.iter().filter_map(place).collect()
    }
}

/// The ending of a file name, in lower case.
pub(crate) fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}
