//! The temporary file that becomes the result.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Ends the process, and leaves nothing of the files that are being written. Call it from the
/// thread that handles signals.
pub fn exit_without_drafts(status: i32) -> ! {
    // The lock is kept, so that no other draft is begun.
    let drafts = drafts();
    drafts.iter().for_each(|path| drop(fs::remove_file(path)));
    std::process::exit(status)
}

/// Removed when dropped, unless it has replaced its target.
pub(crate) struct Draft {
    pub(crate) file: File,
    path: PathBuf,
}

impl Draft {
    pub(crate) fn beside(target: &Path) -> io::Result<Self> {
        let (mut drafts, folder) = (drafts(), target.parent().unwrap_or(target));
        // Opened here so that it gets the usual permissions, not a temporary file's.
        let draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        let (file, path) = draft.keep()?;
        drafts.push(path.clone());
        Ok(Self { file, path })
    }

    pub(crate) fn replace(self, target: &Path) -> io::Result<()> {
        if let Ok(old) = fs::metadata(target) {
            self.file.set_permissions(old.permissions())?;
        }
        // A network file system may report a full disk only now. Some file systems cannot sync.
        self.file.sync_data().or_else(|error| match error.kind() {
            ErrorKind::InvalidInput | ErrorKind::Unsupported => Ok(()),
            _ => Err(error),
        })?;
        let _drafts = drafts();
        fs::rename(&self.path, target)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let mut drafts = drafts();
        drop(fs::remove_file(&self.path));
        drafts.retain(|path| *path != self.path);
    }
}

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}
