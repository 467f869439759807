//! `cargo xtask test` and `cargo xtask soak`.
//!
//! Every Cargo command that links HiGHS takes the release profile and the whole workspace. Another profile,
//! or one package alone, changes the features of bindgen's dependencies and builds HiGHS again.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::shell::{self, cargo, run};
use crate::{python, setup, wheel};

pub(crate) fn run_all() -> Result<()> {
    setup::require_component("fmt", "rustfmt")?;
    setup::require_component("clippy", "clippy")?;
    run(&mut cargo("fmt --all --check"))?;
    check_python()?;
    check_page_scripts()?;
    let quick = "--profile quick --package pwc-cli --no-default-features";
    run(&mut cargo(&format!("clippy {quick} --all-targets -- --deny warnings")))?;
    run(&mut cargo(&format!("test {quick} --test without_highs")))?;
    wheel::test()?;
    let pwc = setup::build_pwc()?;
    run(&mut cargo("clippy --release --workspace --all-targets --locked -- --deny warnings"))?;
    run(cargo("doc --release --workspace --no-deps").env("RUSTDOCFLAGS", "--deny warnings"))?;
    // Another workspace builds these crates without overflow checks.
    let unchecked = "--config profile.release.overflow-checks=false";
    run(&mut cargo(&format!("test --release --workspace --test range {unchecked}")))?;
    run(&mut cargo("test --release --workspace --no-fail-fast"))?;
    check_pages(&pwc)
}

fn check_pages(pwc: &Path) -> Result<()> {
    for folder in ["crates/pwc-report/tests/browser", "crates/pwc-board/tests/browser"] {
        let mut command = python::pytest(&python::with_browser()?, folder);
        run(command.env("PWC", pwc).env("PWC_BROWSER", setup::browser()?))?;
    }
    Ok(())
}

fn check_page_scripts() -> Result<()> {
    setup::require(setup::NODE)?;
    let (folder, ending) =
        (shell::target_dir()?.join("node"), if cfg!(windows) { ".cmd" } else { "" });
    fs::create_dir_all(&folder)?;
    let mut npm = shell::as_from_shell(Path::new(setup::NPM));
    npm.args(["install", "--silent", "--prefer-offline", "--no-audit", "--prefix"]).arg(&folder);
    run(npm.args(["oxlint@1.16.0", "typescript@5.9.3"]))?;
    let tool =
        |name: &str| shell::at_root(folder.join(format!("node_modules/.bin/{name}{ending}")));
    let rules =
        "--deny correctness --deny suspicious --allow consistent-function-scoping --deny-warnings";
    run(tool("oxlint").args(rules.split(' ')).arg("crates"))?;
    run(tool("tsc").args(["--project", "xtask/tsconfig.json"]))
}

#[derive(clap::Args)]
pub(crate) struct Soak {
    /// How many instances to draw
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    instances: u64,
    /// The seed of the draws
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
}

impl Soak {
    pub(crate) fn run(&self) -> Result<()> {
        setup::require(setup::HIGHS_TOOLS)?;
        run(cargo(
            "test --release --workspace --no-fail-fast --test properties --test range --test shops --test stream --test floor --test enumeration -- --nocapture",
        )
        .env("PWC_SOAK_INSTANCES", self.instances.to_string())
        .env("PWC_SOAK_SEED", self.seed.to_string()))
    }
}

fn check_python() -> Result<()> {
    let mut scripts = Vec::new();
    for folder in ["crates", "data", "docs", "xtask"] {
        find_scripts(&shell::root().join(folder), &mut scripts);
    }
    let python = python::environment("lints", &["ruff==0.14.*", python::MYPY])?;
    let cache = shell::target_dir()?.join("python/cache");
    for check in [
        "ruff format --check --line-length 100",
        "ruff check",
        // The peers and the data frames are large, and other tasks install them.
        "mypy --strict --ignore-missing-imports",
    ] {
        let mut command = shell::at_root(&python);
        command.env("RUFF_CACHE_DIR", cache.join("ruff")).env("MYPY_CACHE_DIR", cache.join("mypy"));
        let is_checked = |script: &&PathBuf| {
            check.starts_with("ruff") || !script.iter().rev().take(3).any(|part| part == "tests")
        };
        run(command.arg("-m").args(check.split(' ')).args(scripts.iter().filter(is_checked)))?;
    }
    Ok(())
}

fn find_scripts(folder: &Path, scripts: &mut Vec<PathBuf>) {
    for path in fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()) {
        if path.is_dir() {
            find_scripts(&path, scripts);
        } else if path.extension().is_some_and(|extension| extension == "py" || extension == "pyi")
        {
            scripts.push(path);
        }
    }
}
