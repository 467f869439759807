//! A path that is tried first and written later.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::descriptor;
use crate::draft::{Draft, sync};
use crate::place::{End, Place, follow};

/// Why a file cannot be written: its path and the cause.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct WriteError(String);

/// A path that could be written when it was tried.
pub struct OutputFile {
    given: PathBuf,
    end: End,
}

impl OutputFile {
    /// Tries the path without touching what is there. `keep` are files that it must not replace.
    pub fn new(path: &Path, keep: &[Place]) -> Result<Self, WriteError> {
        if path.is_dir() || path.to_string_lossy().ends_with('/') {
            return Err(error(path, "it is a folder; give a file name"));
        }
        let end = follow(path).map_err(|cause| match cause.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => {
                error(path, "its folder does not exist")
            }
            _ => error(path, cause),
        })?;
        let file = Self { given: path.into(), end };
        if file.end.is_descriptor && !file.end.path.exists() {
            return Err(error(path, "no file is open there"));
        }
        let (place, is_stream) = (Place::of(path), file.is_stream());
        if keep
            .iter()
            .any(|other| other.is_same_file(&place) || !is_stream && other.has_path_of(&place))
        {
            return Err(error(path, "this command also uses that file; choose another name"));
        }
        if let Some(number) = file.end.own_descriptor() {
            descriptor::for_writing(number).map_err(|cause| error(path, cause))?;
        }
        if is_stream {
            return Ok(file);
        }
        let existing = File::options().append(true).open(&file.end.path).err();
        let fault = existing.filter(|fault| fault.kind() != ErrorKind::NotFound);
        match fault.or_else(|| Draft::beside(&file.end.path).err()) {
            Some(fault) => Err(error(path, fault.kind())),
            None => Ok(file),
        }
    }

    /// Whether it is written as it goes, after what is there, and not replaced.
    pub fn is_stream(&self) -> bool {
        self.end.is_descriptor || fs::metadata(&self.end.path).is_ok_and(|file| !file.is_file())
    }

    /// Writes through a buffer. If that fails, a file stays as it was.
    pub fn write(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), WriteError> {
        let path = &self.end.path;
        let attempt = || match self.end.own_descriptor() {
            Some(number) => buffered(descriptor::for_writing(number)?, write),
            _ if self.is_stream() => buffered(File::options().append(true).open(path)?, write),
            _ => {
                let draft = Draft::beside(path)?;
                buffered(&draft.file, write)?;
                draft.replace(path)
            }
        };
        attempt().map_err(|cause| error(&self.given, cause))
    }
}

/// For what could not be written where it should: writes a new, private file in the temporary folder,
/// or else in the current one. It returns the path, unless neither takes it.
pub fn write_elsewhere(
    prefix: &str,
    ending: &str,
    write: impl Fn(&mut dyn Write) -> io::Result<()>,
) -> Option<PathBuf> {
    let suffix = format!(".{ending}");
    [std::env::temp_dir()].into_iter().chain(std::env::current_dir()).find_map(|folder| {
        let file =
            tempfile::Builder::new().prefix(prefix).suffix(&suffix).tempfile_in(folder).ok()?;
        buffered(file.as_file(), &write).and_then(|()| sync(file.as_file())).ok()?;
        Some(file.keep().ok()?.1)
    })
}

/// Writes to standard output, through a buffer.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), WriteError> {
    buffered(io::stdout().lock(), write)
        .map_err(|cause| error("to standard output".as_ref(), cause))
}

/// A reader that has closed the pipe has all that it wants.
fn buffered(
    target: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, target);
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

fn error(path: &Path, cause: impl Display) -> WriteError {
    WriteError(format!("cannot write {}: {cause}", path.display()))
}
