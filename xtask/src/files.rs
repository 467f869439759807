//! Reading folders and writing results.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use pwc_output::OutputFile;
use sha2::{Digest, Sha256};

/// Writes as `pwc` does, and makes the folder first.
pub(crate) fn write(path: &Path, text: &str) -> Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)
        .with_context(|| format!("cannot make the folder {}", folder.display()))?;
    Ok(OutputFile::new(path, &[])?.write(|out| out.write_all(text.as_bytes()))?)
}

pub(crate) fn print(text: &str) -> Result<()> {
    Ok(pwc_output::print(|out| out.write_all(text.as_bytes()))?)
}

/// The folder's files with this extension, by name.
pub(crate) fn list(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
        .with_context(|| format!("cannot read the folder {}", folder.display()))?;
    paths.retain(|path| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension)));
    paths.sort();
    Ok(paths)
}

pub(crate) fn sha256(bytes: impl AsRef<[u8]>) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
