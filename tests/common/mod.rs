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
