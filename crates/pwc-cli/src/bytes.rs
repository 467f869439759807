//! The content of an input, up to one byte past the limit: enough for the reader to refuse it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use pwc_instance::job_list::JobList;

const MOST: u64 = JobList::MAX_FILE_BYTES as u64 + 1;

pub(crate) fn of_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let mut bytes = Vec::with_capacity(file.metadata()?.len().min(MOST) as usize);
    file.take(MOST).read_to_end(&mut bytes).map(|_| bytes)
}

pub(crate) fn of_stdin() -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().lock().take(MOST).read_to_end(&mut bytes).map(|_| bytes)
}
