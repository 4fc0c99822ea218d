//! Running the binary.

#![allow(dead_code, reason = "each test binary compiles this module, and none uses all of it")]

use std::path::Path;
use std::process::{Command, Output};

pub struct Run {
    pub status: i32,
    pub output: String,
    pub errors: String,
}

impl From<Output> for Run {
    fn from(result: Output) -> Run {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run { status: result.status.code().unwrap_or(-1), output: text(&result.stdout), errors: text(&result.stderr) }
    }
}

pub fn command_in(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_puiseux"));
    command.current_dir(folder);
    command
}

pub fn command() -> Command {
    command_in(Path::new(env!("CARGO_MANIFEST_DIR")))
}

pub fn puiseux(arguments: &[&str]) -> Run {
    command().args(arguments).output().expect("the binary starts").into()
}

/// Runs a line of the shell, in which `$0` is the binary.
pub fn shell(folder: &Path, line: &str) -> Run {
    Command::new("sh").current_dir(folder).args(["-c", line, env!("CARGO_BIN_EXE_puiseux")]).output().unwrap().into()
}

/// The units of work in the checkpoint `c`; 0 before it exists.
pub fn units_in(folder: &Path) -> usize {
    if !folder.join("c").exists() {
        return 0;
    }
    let run = Run::from(command_in(folder).args(["inspect", "c"]).output().unwrap());
    run.output.split(": ").nth(1).and_then(|rest| rest.split(' ').next()?.parse().ok()).expect(&run.errors)
}

pub fn wait_for_units(folder: &Path, count: usize) {
    let is_there = |_| {
        std::thread::sleep(std::time::Duration::from_millis(50));
        units_in(folder) >= count
    };
    assert!((0..2000).any(is_there), "the checkpoint does not grow");
}

/// Runs the binary in a folder with one file, `f`.
pub fn with_file(bytes: impl AsRef<[u8]>, arguments: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("f"), bytes).unwrap();
    command_in(folder.path()).args(arguments).output().unwrap().into()
}
