//! Finds what a machine lacks, and installs it or says how to.

use std::env::{self, consts};
use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::shell::{self, succeeds};

/// Builds `pwc` exactly as `cargo build --release` does, and returns its path.
pub(crate) fn build_pwc() -> Result<PathBuf> {
    require(HIGHS_TOOLS)?;
    if !is_highs_built()? {
        eprintln!("The first whole build compiles HiGHS, which takes some minutes.");
    }
    build("release", "")
}

/// Builds `pwc` with only Rust and a linker, and returns its path.
pub(crate) fn build_pwc_without_highs() -> Result<PathBuf> {
    build("quick", "--package pwc-cli --no-default-features")
}

pub(crate) fn is_highs_built() -> Result<bool> {
    let scripts = shell::target_dir()?.join("release/build");
    let has_run = |name: &str| scripts.join(name).join("output").exists();
    Ok(names_in(&scripts).any(|name| name.starts_with("highs-sys-") && has_run(&name)))
}

fn build(profile: &str, arguments: &str) -> Result<PathBuf> {
    shell::run(&mut shell::cargo(&format!("build --profile {profile} {arguments}")))?;
    Ok(shell::target_dir()?.join(profile).join(format!("pwc{}", consts::EXE_SUFFIX)))
}

/// A program or library from outside Rust, with its package on each system.
pub(crate) struct Tool {
    name: &'static str,
    is_present: fn() -> bool,
    debian: &'static str,
    fedora: &'static str,
    macos: &'static str,
    windows: &'static str,
}

pub(crate) const HIGHS_TOOLS: &[Tool] = &[
    Tool {
        name: "a C++ compiler",
        is_present: has_compiler,
        debian: "g++ make",
        fedora: "gcc-c++ make",
        macos: "xcode-select --install",
        windows: "winget install Microsoft.VisualStudio.2022.BuildTools --override \
                  \"--passive --add Microsoft.VisualStudio.Workload.VCTools --includeRecommended\"",
    },
    Tool {
        name: "cmake",
        is_present: || answers(&env::var("CMAKE").unwrap_or("cmake".into())),
        debian: "cmake",
        fedora: "cmake",
        macos: "brew install cmake",
        windows: "winget install Kitware.CMake",
    },
    Tool {
        name: "libclang",
        is_present: has_libclang,
        debian: "libclang-dev",
        fedora: "clang-devel",
        macos: "xcode-select --install",
        windows: "winget install LLVM.LLVM",
    },
];

pub(crate) const PYTHON_PROGRAM: &str = if cfg!(windows) { "python" } else { "python3" };

pub(crate) const PYTHON: &[Tool] = &[Tool {
    name: "Python 3.11 or later with venv",
    is_present: || {
        succeeds(Command::new(PYTHON_PROGRAM).args(["-c", "import ensurepip, tomllib, venv"]))
    },
    debian: "python3 python3-venv",
    fedora: "python3",
    macos: "brew install python",
    windows: "winget install Python.Python.3.12",
}];

pub(crate) const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

/// It only checks the pages' scripts, which are used as they are written.
pub(crate) const NODE: &[Tool] = &[Tool {
    name: "Node.js with npm",
    is_present: || answers(NPM),
    debian: "nodejs npm",
    fedora: "nodejs npm",
    macos: "brew install node",
    windows: "winget install OpenJS.NodeJS.LTS",
}];

const BROWSER: &[Tool] = &[Tool {
    name: "Chromium or Chrome",
    is_present: || find_browser().is_some(),
    debian: "chromium",
    fedora: "chromium",
    macos: "brew install --cask google-chrome",
    windows: "winget install Google.Chrome",
}];

/// A browser that can run without a window. `PWC_BROWSER` names one in an unusual place.
pub(crate) fn browser() -> Result<PathBuf> {
    require(BROWSER)?;
    find_browser().context("the browser is gone")
}

fn find_browser() -> Option<PathBuf> {
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let folders = Vec::from_iter(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
    let on_path = folders.iter().flat_map(|folder| names.map(|name| folder.join(name)));
    let usual = [
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    ];
    let named = env::var_os("PWC_BROWSER").map(PathBuf::from);
    named.into_iter().chain(on_path).chain(usual.map(PathBuf::from)).find(|path| path.is_file())
}

/// Installs the missing tools with apt-get where it can; else fails with the command to run.
pub(crate) fn require(tools: &[Tool]) -> Result<()> {
    let missing = || tools.iter().filter(|tool| !(tool.is_present)()).collect::<Vec<_>>();
    if missing().is_empty() {
        return Ok(());
    }
    if answers("apt-get")
        && let Err(error) = apt_install(&missing())
    {
        eprintln!("warning: {error:#}");
    }
    match missing().as_slice() {
        [] => Ok(()),
        tools => bail!(advice(tools)),
    }
}

/// Adds a toolchain component, such as clippy, unless `cargo SUBCOMMAND` already works.
pub(crate) fn require_component(subcommand: &str, component: &str) -> Result<()> {
    if succeeds(shell::cargo(subcommand).arg("--version")) {
        return Ok(());
    }
    shell::run(shell::at_root("rustup").args(["component", "add", component]))
}

fn apt_install(tools: &[&Tool]) -> Result<()> {
    let is_root = shell::read(Command::new("id").arg("-u")).is_ok_and(|id| id == "0");
    let apt_get = || {
        let mut command = Command::new(if is_root { "env" } else { "sudo" });
        if !is_root {
            // Without a terminal, nobody could answer a request for a password.
            command.args((!io::stdin().is_terminal()).then_some("--non-interactive")).arg("env");
        }
        command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-q"]).stdout(io::stderr());
        command
    };
    // One dead source fails the update, though the packages may well be there.
    if let Err(error) = shell::run(apt_get().arg("update")) {
        eprintln!("warning: {error:#}");
    }
    let packages = tools.iter().flat_map(|tool| tool.debian.split(' '));
    shell::run(apt_get().args(["install", "--yes", "--no-install-recommends"]).args(packages))
}

fn advice(tools: &[&Tool]) -> String {
    let list = |field: fn(&Tool) -> &'static str, separator: &str| {
        let mut items = Vec::new();
        for item in tools.iter().map(|tool| field(tool)) {
            if !items.contains(&item) {
                items.push(item);
            }
        }
        items.join(separator)
    };
    format!(
        "this machine lacks {}. Install with\n  \
         Debian, Ubuntu: sudo apt-get install {}\n  \
         Fedora:         sudo dnf install {}\n  \
         macOS:          {}\n  \
         Windows:        {}\n\
         and run this command again.",
        list(|tool| tool.name, ", "),
        list(|tool| tool.debian, " "),
        list(|tool| tool.fedora, " "),
        list(|tool| tool.macos, "; "),
        list(|tool| tool.windows, "; "),
    )
}

fn answers(program: &str) -> bool {
    succeeds(Command::new(program).arg("--version"))
}

fn has_compiler() -> bool {
    // Rust's MSVC toolchain cannot link without the C++ build tools, and it has linked this program.
    cfg!(target_env = "msvc")
        || ((env::var_os("CXX").is_some() || answers("c++"))
            && (env::var_os("CMAKE_GENERATOR").is_some() || answers("make")))
}

/// Looks in the folders where bindgen looks.
fn has_libclang() -> bool {
    if env::var_os("LIBCLANG_PATH").is_some() {
        return true;
    }
    let usual = [
        "/usr/lib",
        "/usr/lib64",
        "/usr/local/lib",
        "/Library/Developer/CommandLineTools/usr/lib",
        "/Applications/Xcode.app/Contents/Developer/Toolchains/XcodeDefault.xctoolchain/usr/lib",
        r"C:\Program Files\LLVM\bin",
    ];
    let mut folders = Vec::from(usual.map(PathBuf::from));
    folders.push(format!("/usr/lib/{}-linux-gnu", consts::ARCH).into());
    let versions = names_in("/usr/lib".as_ref()).filter(|name| name.starts_with("llvm"));
    folders.extend(versions.map(|name| format!("/usr/lib/{name}/lib").into()));
    folders.extend(shell::read(Command::new("llvm-config").arg("--libdir")).map(PathBuf::from));
    for variable in ["LD_LIBRARY_PATH", "LIBRARY_PATH", "PATH"] {
        folders.extend(env::split_paths(&env::var_os(variable).unwrap_or_default()));
    }
    folders.iter().flat_map(|folder| names_in(folder)).any(|name| is_libclang(&name))
}

fn is_libclang(file_name: &str) -> bool {
    let rest = file_name.strip_prefix("libclang").unwrap_or_default();
    rest.starts_with(['.', '-']) && !rest.starts_with("-cpp") && rest.contains(consts::DLL_SUFFIX)
}

fn names_in(folder: &Path) -> impl Iterator<Item = String> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name().to_string_lossy().into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_advice_gives_each_system_its_command() {
        let advice = advice(&HIGHS_TOOLS.iter().collect::<Vec<_>>());
        assert!(advice.contains("sudo apt-get install g++ make cmake libclang-dev\n"));
        assert!(advice.contains("sudo dnf install gcc-c++ make cmake clang-devel\n"));
        assert!(advice.contains(" xcode-select --install; brew install cmake\n"));
        assert!(advice.contains("winget install Kitware.CMake; winget install LLVM.LLVM\n"));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn clangs_other_libraries_are_not_libclang() {
        assert!(["libclang.so", "libclang-14.so.1"].into_iter().all(is_libclang));
        assert!(
            !["libclang-cpp.so.14", "libclangAST.so", "libclang.a"].into_iter().any(is_libclang)
        );
    }
}
