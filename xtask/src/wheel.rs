//! The Python package: building it, testing it and timing it.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::shell::{self, run};
use crate::{files, python, setup};

pub(crate) const FOLDER: &str = "crates/pwc-py";
const PACKAGES: [&str; 7] = [
    "maturin==1.*",
    python::MYPY,
    python::PYTEST,
    "pandas==3.*",
    "polars==1.*",
    "pyarrow",
    "tzdata",
];

pub(crate) fn test() -> Result<()> {
    let python = installed("quick")?;
    run(&mut python::pytest(&python, &format!("{FOLDER}/tests")))?;
    let mut stubs = shell::at_root(&python);
    run(stubs.current_dir(shell::target_dir()?.join("python")).args([
        "-m",
        "mypy.stubtest",
        "pwc._native",
    ]))
}

pub(crate) fn bench() -> Result<()> {
    let (pwc, python) = (setup::build_pwc()?, installed("release")?);
    run(shell::at_root(python).arg("xtask/bench_python.py").arg(pwc))
}

/// Runs maturin's `task` into an empty folder, and returns the one file with this extension.
pub(crate) fn make(task: &str, folder: &Path, extension: &str) -> Result<PathBuf> {
    let python = python::environment("wheel", &PACKAGES)?;
    drop(fs::remove_dir_all(folder));
    let mut maturin = shell::as_from_shell(python.with_file_name("maturin"));
    maturin.args(task.split(' ')).arg("--manifest-path").arg(format!("{FOLDER}/Cargo.toml"));
    run(maturin.arg("--out").arg(folder))?;
    files::list(folder, extension)?.pop().context("maturin made no file")
}

/// The interpreter of an environment with the wheel of this profile.
fn installed(profile: &str) -> Result<PathBuf> {
    let folder = shell::target_dir()?.join("python/wheels").join(profile);
    let wheel = make(&format!("build --locked --profile {profile}"), &folder, "whl")?;
    let python = python::environment("wheel", &PACKAGES)?;
    run(python::pip_install(&python).arg("--force-reinstall").arg(wheel))?;
    Ok(python)
}
