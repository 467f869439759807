//! Python environments under `target/`, so that nothing is installed system-wide.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::{setup, shell};

pub(crate) const PYTEST: &str = "pytest==8.*";

/// Runs the tests of a folder, and leaves nothing in it.
pub(crate) fn pytest(python: &Path, folder: &str) -> Command {
    let mut command = shell::at_root(python);
    command.args(["-B", "-m", "pytest", "--quiet", "-p", "no:cacheprovider", folder]);
    command
}

/// The interpreter of the environment `name`, which then holds these packages.
pub(crate) fn environment(name: &str, packages: &[&str]) -> Result<PathBuf> {
    let folder = shell::target_dir()?.join("python").join(name);
    let python = folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    // Written last, so that an installation that was cut short is done again.
    let receipt = folder.join("installed.txt");
    let wanted = packages.join("\n");
    if python.exists() && fs::read_to_string(&receipt).is_ok_and(|held| held == wanted) {
        return Ok(python);
    }
    setup::require(setup::PYTHON)?;
    shell::run(Command::new(setup::PYTHON_PROGRAM).args(["-m", "venv", "--clear"]).arg(&folder))?;
    let install =
        ["-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check"];
    shell::run(Command::new(&python).args(install).args(packages).stdout(io::stderr()))?;
    fs::write(receipt, wanted)?;
    Ok(python)
}
