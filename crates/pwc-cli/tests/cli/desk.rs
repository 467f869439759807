//! Running the binary in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// A folder with the file `jobs`, in which commands run.
pub(crate) struct Desk(TempDir);

impl Desk {
    pub(crate) fn with(jobs: &str) -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("jobs", jobs);
        desk
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// A `~` stands for a space within a word.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pwc"));
        command
            .args(line.split(' ').map(|word| word.replace('~', " ")))
            .current_dir(self.0.path())
            .env_remove("RUST_LOG");
        command.stdin(fs::File::open(self.0.path().join("jobs")).unwrap());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Runs a line of the shell, in which `$PWC` is the command.
    #[cfg(unix)]
    pub(crate) fn shell(&self, line: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", line]).env("PWC", env!("CARGO_BIN_EXE_pwc")).current_dir(self.0.path());
        command.stdout(Stdio::null()).stderr(Stdio::piped());
        command
    }

    /// Standard output and standard error of a command that must end with this status.
    #[track_caller]
    pub(crate) fn run(&self, line: &str, status: i32) -> [String; 2] {
        let output = self.command(line).output().unwrap();
        let texts = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        assert_eq!(output.status.code(), Some(status), "{line}: {}", texts[1]);
        texts
    }

    #[track_caller]
    pub(crate) fn out(&self, line: &str) -> String {
        self.run(line, 0)[0].clone()
    }

    #[track_caller]
    pub(crate) fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.out(&format!("{line} --format json"))).unwrap()
    }
}

pub(crate) fn generated(jobs: usize) -> Desk {
    Desk::with(&Desk::with("").out(&format!("generate --jobs {jobs} --machines 3 --alpha 0.6")))
}
