//! Who may read and write a file.

use std::fs::{File, OpenOptions};
use std::io;

/// Makes a file that only its owner can open.
#[cfg(unix)]
pub(crate) fn restrict(options: &mut OpenOptions) {
    std::os::unix::fs::OpenOptionsExt::mode(options, 0o600);
}

/// Gives a new file the owner, the group and the permissions of an old one.
#[cfg(unix)]
pub(crate) fn copy(old: &File, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let (was, is) = (old.metadata()?, new.metadata()?);
    if (was.uid(), was.gid()) != (is.uid(), is.gid()) {
        fchown(new, Some(was.uid()), Some(was.gid()))?;
    }
    #[cfg(target_os = "linux")]
    copy_access_list(old, new)?;
    new.set_permissions(was.permissions())
}

/// The new file may have inherited one from its folder that the old one lacks.
#[cfg(target_os = "linux")]
fn copy_access_list(old: &File, new: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fgetxattr, fremovexattr, fsetxattr};
    const NAME: &str = "system.posix_acl_access";
    let mut list = vec![0_u8; 1 << 16];
    match fgetxattr(old, NAME, &mut list[..]) {
        Ok(length) => fsetxattr(new, NAME, &list[..length], XattrFlags::empty())?,
        Err(_) => fremovexattr(new, NAME).unwrap_or_default(),
    }
    Ok(())
}

#[cfg(not(unix))]
pub(crate) fn restrict(_: &mut OpenOptions) {}

#[cfg(not(unix))]
pub(crate) fn copy(old: &File, new: &File) -> io::Result<()> {
    new.set_permissions(old.metadata()?.permissions())
}
