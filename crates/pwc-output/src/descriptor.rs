//! Writing to a descriptor that the process was given.

use std::fs::File;
use std::io;

/// A copy of the descriptor, which shares its position. Opened anew by its path, it would have a
/// position of its own, and the next to write to it would overwrite the result.
#[cfg(unix)]
pub(crate) fn for_writing(number: u32) -> io::Result<File> {
    use std::os::fd::BorrowedFd;

    use rustix::fs::{OFlags, fcntl_getfl};

    let number = i32::try_from(number).map_err(io::Error::other)?;
    #[allow(
        unsafe_code,
        reason = "the standard library has no other way to a descriptor by its number"
    )]
    // SAFETY: It is not negative, and is borrowed only for the call that copies it, which fails
    // cleanly if it is not open. The user has named it for writing.
    let copy = unsafe { BorrowedFd::borrow_raw(number) }.try_clone_to_owned()?;
    match fcntl_getfl(&copy)?.intersects(OFlags::WRONLY | OFlags::RDWR) {
        true => Ok(copy.into()),
        false => Err(io::Error::other("it is open only for reading")),
    }
}

#[cfg(not(unix))]
pub(crate) fn for_writing(_: u32) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}
