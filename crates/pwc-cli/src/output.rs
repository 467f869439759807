//! Writing results: to standard output, or to a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::Failure;

pub(crate) type Sink<'a> = BufWriter<&'a mut dyn Write>;

/// Writes to standard output. A reader that has closed the pipe has all that it wants.
pub(crate) fn print(write: impl FnOnce(&mut Sink) -> io::Result<()>) -> Result<(), Failure> {
    buffered(&mut io::stdout().lock(), write)
        .map_err(|error| Failure::failed(format!("cannot write to standard output: {error}")))
}

/// A path that could be written when the command started.
pub(crate) struct OutputFile(PathBuf);

impl OutputFile {
    /// Tries the path without touching what is there. `keep` are files that it must not replace.
    pub(crate) fn new(path: &Path, keep: &[&Path]) -> Result<Self, Failure> {
        let file = Self(resolved(path));
        let fault = if file.0.is_dir() || path.to_string_lossy().ends_with('/') {
            Some("it is a folder; give a file name".to_owned())
        } else if file.is_stream() {
            None
        } else if keep.iter().any(|other| resolved(other) == file.0) {
            Some("this command also uses that file; choose another name".to_owned())
        } else if !file.folder().is_dir() {
            Some("its folder does not exist".to_owned())
        } else {
            let existing = File::options().append(true).open(&file.0).err();
            let fault = existing.filter(|error| error.kind() != ErrorKind::NotFound);
            fault.or_else(|| file.draft().err()).map(|error| error.kind().to_string())
        };
        match fault {
            Some(why) => Err(Failure::bad_input(format!("cannot write {}: {why}", path.display()))),
            None => Ok(file),
        }
    }

    pub(crate) fn write(
        &self,
        write: impl FnOnce(&mut Sink) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let attempt = || {
            if self.is_stream() {
                return buffered(&mut File::options().append(true).open(&self.0)?, write);
            }
            let mut draft = self.draft()?;
            buffered(&mut draft, write)?;
            if let Ok(old) = fs::metadata(&self.0) {
                draft.as_file().set_permissions(old.permissions())?;
            }
            draft.persist(&self.0).map(drop).map_err(|failure| failure.error)
        };
        attempt().map_err(|e| Failure::failed(format!("cannot write {}: {e}", self.0.display())))
    }

    /// A device or a pipe must be written to, not replaced.
    fn is_stream(&self) -> bool {
        fs::metadata(&self.0).is_ok_and(|file| !file.is_file())
    }

    fn folder(&self) -> &Path {
        self.0.parent().unwrap_or(Path::new("."))
    }

    fn draft(&self) -> io::Result<NamedTempFile> {
        // Opened here so that it gets the usual permissions, not a temporary file's.
        tempfile::Builder::new().make_in(self.folder(), |path| File::create_new(path))
    }
}

/// The ending of a file name, in lower case.
pub(crate) fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn resolved(path: &Path) -> PathBuf {
    fs::canonicalize(path).or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.into())
}

fn buffered(
    target: &mut dyn Write,
    write: impl FnOnce(&mut Sink) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, target);
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}
