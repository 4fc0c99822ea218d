//! Putting the description of the kernel where Jupyter looks.

use crate::interp::{Outcome, fail, file_error};
use crate::job::atomic;
use std::path::{Path, PathBuf};

fn variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// What `jupyter --data-dir` prints.
fn data_folder() -> Option<PathBuf> {
    variable("JUPYTER_DATA_DIR").or_else(|| match std::env::consts::OS {
        "windows" => Some(variable("APPDATA")?.join("jupyter")),
        "macos" => Some(std::env::home_dir()?.join("Library/Jupyter")),
        _ => Some(
            variable("XDG_DATA_HOME").or_else(|| Some(std::env::home_dir()?.join(".local/share")))?.join("jupyter"),
        ),
    })
}

/// For this user, or for the installation under a prefix. Gives the folder.
pub fn install(prefix: Option<&Path>) -> Outcome<PathBuf> {
    let data = prefix.map(|prefix| prefix.join("share/jupyter")).or_else(data_folder);
    let folder =
        data.ok_or_else(|| fail("found no home folder").hint("name a place with `--prefix`"))?.join("kernels/puiseux");
    let program = std::env::current_exe().map_err(|error| file_error("find", "puiseux", &error))?;
    let description = serde_json::json!({
        "argv": [program.to_string_lossy(), "kernel", "run", "{connection_file}"],
        "display_name": "Puiseux",
        "language": "puiseux",
        "interrupt_mode": "message",
    });
    let file = folder.join("kernel.json");
    let written =
        std::fs::create_dir_all(&folder).and_then(|()| atomic::write(&file, format!("{description:#}\n").as_bytes()));
    written.map(|()| folder).map_err(|error| file_error("write", &file.to_string_lossy(), &error))
}
