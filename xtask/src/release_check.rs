//! `cargo xtask release-check`: the product as a stranger gets it, outside this checkout.

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::answer::Answer;
use crate::{files, python, setup, shell, wheel};

const WITH_HIGHS: [&str; 5] = ["pwc-highs", "pwc-master", "pwc-milp", "pwc-bnp", "pwc-cli"];
/// A stranger's first program. It runs in release, so without overflow checks.
const ON_AUTO: &str = r#"fn main() {
    let instance = "3 2\n3 1 0\n2 5 1\n4 2 0".parse().unwrap();
    let outcome = pwc_auto::solve(&instance, &pwc_auto::Settings::default()).unwrap();
    assert_eq!((outcome.cost, outcome.lower_bound), (29, 29));
}
"#;
const VERSION: &str = env!("CARGO_PKG_VERSION");

pub(crate) fn run() -> Result<()> {
    setup::require(setup::HIGHS_TOOLS)?;
    let scratch = tempfile::tempdir()?;
    let outside = Outside(scratch.path());
    let mut without_highs = outside.unpack_packages()?;
    without_highs.retain(|name| !WITH_HIGHS.contains(&name.as_str()));
    for name in &without_highs {
        outside.build_project_on(
            name,
            &format!("\"{VERSION}\""),
            &["--config", "../patch.toml"],
        )?;
    }

    let mut from_packages =
        outside.cargo("install --config patch.toml --root from-packages --path");
    shell::run(from_packages.arg(outside.package("pwc-cli")))?;
    outside.solve_with("from-packages")?;

    let checkout = shell::root().to_string_lossy().replace('\\', "/");
    let url = format!("file:///{}", checkout.trim_start_matches('/'));
    outside.build_project_on("pwc", &format!("{{ git = {url:?} }}"), &[])?;
    shell::run(outside.cargo("install pwc-cli --locked --root from-git --git").arg(&url))?;
    outside.solve_with("from-git")?;

    let wheel = wheel::make("build --release --locked", &outside.0.join("wheel"), "whl")?;
    let archive = wheel::make("sdist", &outside.0.join("archive"), "gz")?;
    outside.solve_in_python("from-wheel", wheel.as_ref())?;
    outside.solve_in_python("from-archive", archive.as_ref())?;
    outside.solve_in_python(
        "from-url",
        format!("git+{url}#subdirectory={}", wheel::FOLDER).as_ref(),
    )?;

    eprintln!("pwc installs and solves from its packages and from git.");
    eprintln!("A project on the crate pwc alone plans the example shop, from both.");
    eprintln!(
        "The Python package does so from its wheel, its source archive and git, without C++."
    );
    eprintln!("{} each build without C or C++.", without_highs.join(", "));
    Ok(())
}

/// A folder that no workspace encloses.
struct Outside<'a>(&'a Path);

impl Outside<'_> {
    /// Returns their names. Also writes `patch.toml`, which lets the packages stand in for published ones.
    fn unpack_packages(&self) -> Result<Vec<String>> {
        let mut package = shell::cargo(
            "package --workspace --exclude xtask --exclude pwc-py --no-verify --allow-dirty",
        );
        shell::run(package.env("CARGO_TARGET_DIR", self.0.join("target")))?;
        let (mut names, mut patch) = (Vec::new(), String::from("[patch.crates-io]\n"));
        for archive in files::list(&self.0.join("target/package"), "crate")? {
            shell::run(Command::new("tar").current_dir(self.0).arg("-xzf").arg(&archive))?;
            let stem = archive.file_stem().unwrap_or_default().to_string_lossy();
            let name = stem.trim_end_matches(&format!("-{VERSION}"));
            let folder = self.package(name);
            ensure!(folder.join("README.md").exists(), "the package {name} lacks README.md");
            for file in ["LICENSE-MIT", "LICENSE-APACHE"] {
                let licence = fs::read(shell::root().join(file))?;
                let is_whole = fs::read(folder.join(file)).is_ok_and(|packed| packed == licence);
                ensure!(is_whole, "the package {name} lacks {file}");
            }
            patch += &format!("{name} = {{ path = {} }}\n", serde_json::to_string(&folder)?);
            names.push(name.to_owned());
        }
        files::write(&self.0.join("patch.toml"), &patch)?;
        Ok(names)
    }

    /// Runs a new project whose one dependency is this crate, from the `source` that a manifest names.
    fn build_project_on(&self, name: &str, source: &str, cargo_flags: &[&str]) -> Result<()> {
        let project = tempfile::tempdir_in(self.0)?.keep();
        let manifest = format!(
            "[package]\nname = \"on-{name}\"\nedition = \"2024\"\n\n[dependencies]\n{name} = {source}\n"
        );
        files::write(&project.join("Cargo.toml"), &manifest)?;
        let main = match name {
            "pwc" => fs::read_to_string(shell::root().join("crates/pwc/examples/shop.rs"))?,
            "pwc-auto" => ON_AUTO.to_owned(),
            _ => format!("use {} as _;\n\nfn main() {{}}\n", name.replace('-', "_")),
        };
        files::write(&project.join("src/main.rs"), &main)?;
        let cargo = |task: &str| {
            let mut command = self.cargo(task);
            command.current_dir(&project).arg("--quiet").args(cargo_flags);
            command
        };
        let tree = shell::read(&mut cargo("tree --prefix none"))?;
        let builds_c = |line: &str| ["cc ", "cmake "].iter().any(|tool| line.starts_with(tool));
        ensure!(!tree.lines().any(builds_c), "{name} depends on C or C++");
        shell::run(cargo("run --release").env("CXX", "no-compiler").env("CMAKE", "no-cmake"))
    }

    fn solve_with(&self, root: &str) -> Result<()> {
        let pwc = || Command::new(self.0.join(root).join(format!("bin/pwc{EXE_SUFFIX}")));
        let text =
            shell::read(pwc().args(["generate", "--jobs=12", "--machines=2", "--alpha=0.6"]))?;
        let file = self.0.join("instance.txt");
        files::write(&file, &text)?;
        let solve = |method: &str| {
            let json = shell::read(pwc().args(["solve", "--format=json", method]).arg(&file))?;
            Answer::checked(&json, &text.parse()?)
        };
        // `af` is sure to call HiGHS.
        let (auto, exact) = (solve("--method=auto")?, solve("--method=af")?);
        ensure!(exact.lower_bound == exact.objective, "af {root} gives no proof");
        let range = auto.lower_bound..=auto.objective;
        ensure!(range.contains(&exact.objective), "auto and af {root} disagree");
        Ok(())
    }

    fn solve_in_python(&self, name: &str, requirement: &OsStr) -> Result<()> {
        let python = python::empty_environment(&self.0.join(name))?;
        let mut install = python::pip_install(&python);
        install.current_dir(self.0).env("CARGO_TARGET_DIR", self.0.join("target"));
        shell::run(install.env("CXX", "no-compiler").env("CMAKE", "no-cmake").arg(requirement))?;
        let example = shell::root().join("data/examples/small.txt");
        let script = "import pwc, sys; print(pwc.solve(sys.argv[1]).objective)";
        let cost = shell::read(
            Command::new(&python).current_dir(self.0).args(["-c", script]).arg(&example),
        )?;
        let mut command = Command::new(python.with_file_name("pwc"));
        let json = shell::read(command.args(["solve", "--format=json"]).arg(&example))?;
        let answer = Answer::checked(&json, &fs::read_to_string(example)?.parse()?)?;
        ensure!(answer.lower_bound.to_string() == cost, "Python and its command {name} disagree");
        Ok(())
    }

    fn package(&self, name: &str) -> PathBuf {
        self.0.join(format!("{name}-{VERSION}"))
    }

    /// One build folder for all, so that what they have in common is compiled once.
    fn cargo(&self, arguments: &str) -> Command {
        let mut command = shell::cargo(arguments);
        command.current_dir(self.0).env("CARGO_TARGET_DIR", self.0.join("target"));
        command
    }
}
