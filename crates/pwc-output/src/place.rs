//! Where a path leads.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// A file that is, or would be, at the end of a path, however the path is spelled.
#[derive(Clone, Debug)]
pub struct Place {
    path: Option<PathBuf>,
    /// The device and the number of a file that exists.
    identity: Option<(u64, u64)>,
}

impl Place {
    /// The place of a path.
    pub fn of(path: &Path) -> Self {
        let identity = fs::metadata(path).ok().and_then(identity);
        Self { path: follow(path).ok().map(|end| end.path), identity }
    }

    /// The file behind standard input, if it is one.
    pub fn of_stdin() -> Self {
        Self { path: None, identity: behind(io::stdin()).and_then(identity) }
    }

    /// The file behind standard output, if it is one.
    pub fn of_stdout() -> Self {
        Self { path: None, identity: behind(io::stdout()).and_then(identity) }
    }

    pub(crate) fn has_path_of(&self, other: &Self) -> bool {
        self.path.is_some() && self.path == other.path
    }

    /// Devices and pipes are never the same, since many may write to one.
    pub(crate) fn is_same_file(&self, other: &Self) -> bool {
        self.identity.is_some() && self.identity == other.identity
    }
}

/// The end of a chain of links.
pub(crate) struct End {
    /// It need not exist, but its folder does, and is spelled without links and `..`.
    pub(crate) path: PathBuf,
    /// The chain stops at a descriptor: the file behind it is open, and may have no name.
    pub(crate) is_descriptor: bool,
}

impl End {
    /// The descriptor's number, if it is one of this process.
    pub(crate) fn own_descriptor(&self) -> Option<u32> {
        let process = Path::new("/proc").join(std::process::id().to_string());
        let is_own =
            self.is_descriptor && (self.path.starts_with(process) || self.path.starts_with("/dev"));
        self.path.file_name()?.to_str()?.parse().ok().filter(|_| is_own)
    }
}

pub(crate) fn follow(path: &Path) -> io::Result<End> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (folder, name) =
            path.parent().zip(path.file_name()).ok_or(io::ErrorKind::IsADirectory)?;
        let folder = fs::canonicalize(folder)?;
        let is_descriptor =
            folder.starts_with("/proc") && folder.ends_with("fd") || folder == Path::new("/dev/fd");
        path = folder.join(name);
        match fs::read_link(&path) {
            Ok(target) if !is_descriptor => path = folder.join(target),
            _ => return Ok(End { path, is_descriptor }),
        }
    }
    Err(io::Error::other("its links form a circle"))
}

#[cfg(unix)]
fn identity(file: Metadata) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    file.is_file().then(|| (file.dev(), file.ino()))
}

#[cfg(unix)]
fn behind(stream: impl std::os::fd::AsFd) -> Option<Metadata> {
    fs::File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok()
}

#[cfg(not(unix))]
fn identity(_: Metadata) -> Option<(u64, u64)> {
    None
}

#[cfg(not(unix))]
fn behind<T>(_: T) -> Option<Metadata> {
    None
}
