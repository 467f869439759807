//! Python environments under `target/`, so that nothing is installed system-wide.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::{setup, shell};

pub(crate) const MYPY: &str = "mypy==1.18.*";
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
    // Written last, so that an installation that was cut short is done again.
    let (receipt, wanted) = (folder.join("installed.txt"), packages.join("\n"));
    if interpreter(&folder).exists()
        && fs::read_to_string(&receipt).is_ok_and(|held| held == wanted)
    {
        return Ok(interpreter(&folder));
    }
    let python = empty_environment(&folder)?;
    shell::run(pip_install(&python).args(packages))?;
    fs::write(receipt, wanted)?;
    Ok(python)
}

/// The one that can drive a browser.
pub(crate) fn with_browser() -> Result<PathBuf> {
    environment("browser", &[PYTEST, "playwright==1.*"])
}

/// Returns its interpreter.
pub(crate) fn empty_environment(folder: &Path) -> Result<PathBuf> {
    setup::require(setup::PYTHON)?;
    shell::run(Command::new(setup::PYTHON_PROGRAM).args(["-m", "venv", "--clear"]).arg(folder))?;
    Ok(interpreter(folder))
}

pub(crate) fn pip_install(python: &Path) -> Command {
    let mut command = shell::as_from_shell(python);
    command.args([
        "-m",
        "pip",
        "install",
        "--quiet",
        "--no-compile",
        "--disable-pip-version-check",
    ]);
    command.stdout(io::stderr());
    command
}

fn interpreter(environment: &Path) -> PathBuf {
    environment.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" })
}
