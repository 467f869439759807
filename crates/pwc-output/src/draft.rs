//! The temporary file that becomes the result.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::access;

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
    /// A new file gets the usual permissions. The draft of an old one is private until it has that one's.
    pub(crate) fn beside(target: &Path) -> io::Result<Self> {
        let (mut drafts, folder) = (drafts(), target.parent().unwrap_or(target));
        let mut options = File::options();
        if target.exists() {
            access::restrict(&mut options);
        }
        options.read(true).write(true).create_new(true);
        let (file, path) =
            tempfile::Builder::new().make_in(folder, |path| options.open(path))?.keep()?;
        drafts.push(path.clone());
        Ok(Self { file, path })
    }

    /// Takes the target's place. If it cannot be all that the target is to other users, or may not
    /// replace it, as in a sticky folder, it is copied into the target instead.
    pub(crate) fn replace(self, target: &Path) -> io::Result<()> {
        sync(&self.file)?;
        let old = match File::options().write(true).open(target) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            old => Some(old?),
        };
        // A signal waits until the target is whole.
        let _drafts = drafts();
        let Some(old) = old else { return fs::rename(&self.path, target) };
        let renamed = access::copy(&old, &self.file).and_then(|()| fs::rename(&self.path, target));
        renamed.or_else(|_| overwrite(&old, &self.file))
    }
}

/// What makes the file longer comes first, so that a full disk leaves it as it was.
fn overwrite(old: &File, new: &File) -> io::Result<()> {
    let (had, needs) = (old.metadata()?.len(), new.metadata()?.len());
    let copy = |span: Range<u64>| {
        let (mut old, mut new) = (old, new);
        new.seek(SeekFrom::Start(span.start))?;
        old.seek(SeekFrom::Start(span.start))?;
        io::copy(&mut new.take(span.end - span.start), &mut old).and_then(|_| sync(old))
    };
    if let Err(error) = copy(had..needs.max(had)) {
        return old.set_len(had).and(Err(error));
    }
    copy(0..had.min(needs))?;
    old.set_len(needs).and_then(|()| sync(old))
}

/// A network file system may report a full disk only now. Some file systems cannot sync.
pub(crate) fn sync(file: &File) -> io::Result<()> {
    file.sync_data().or_else(|error| match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    })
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_overwritten_with_a_longer_or_a_shorter_one() {
        let folder = tempfile::tempdir().unwrap();
        let [old, new] = ["old", "new"].map(|name| folder.path().join(name));
        for text in ["a much longer text", "tiny", ""] {
            fs::write(&old, "of middle size").and(fs::write(&new, text)).unwrap();
            let target = File::options().write(true).open(&old).unwrap();
            overwrite(&target, &File::open(&new).unwrap()).unwrap();
            assert_eq!(fs::read_to_string(&old).unwrap(), text);
        }
    }

    #[cfg(unix)]
    #[test]
    fn the_draft_of_an_old_file_is_private_and_ends_with_that_ones_permissions() {
        use std::os::unix::fs::PermissionsExt;
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("plan");
        fs::write(&target, "old").unwrap();
        fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
        let mode = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        let draft = Draft::beside(&target).unwrap();
        assert_eq!(mode(&draft.path), 0o600);
        draft.replace(&target).unwrap();
        assert_eq!((mode(&target), fs::read(&target).unwrap().len()), (0o640, 0));
    }
}
