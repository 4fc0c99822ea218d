//! Replacing a file so that a failure at any moment leaves the old one as it was.

use std::fs::File;
use std::io::{Result, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// New contents that wait beside their file. They are removed unless they are published.
pub struct Draft {
    temporary: TempPath,
    target: PathBuf,
}

/// The file that a link leads to, even one that does not exist yet.
fn resolved(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.with_file_name("").join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_path_buf()), follow).take(MAX_LINKS).last().unwrap_or_default()
}

impl Draft {
    /// Opens new contents for a path. A device or a pipe cannot be replaced, so it is opened itself, with no draft.
    pub fn begin(path: &Path) -> Result<(File, Option<Draft>)> {
        let old = path.metadata().ok();
        if let Some(old) = &old {
            // Renaming would pass over a file's protection.
            let file = File::options().append(true).open(path)?;
            if !old.is_file() || path.starts_with("/dev") && !path.starts_with("/dev/shm") {
                return Ok((file, None));
            }
        }
        let target = std::path::absolute(resolved(path))?;
        let create = |path: &Path| File::create_new(path);
        let made = tempfile::Builder::new().prefix(".puiseux-").make_in(target.with_file_name(""), create)?;
        let (file, temporary) = made.into_parts();
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        Ok((file, Some(Draft { temporary, target })))
    }

    pub fn replaces(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|path| self.target.canonicalize().is_ok_and(|target| target == path))
    }

    pub fn publish(self, contents: &File) -> Result<()> {
        contents.sync_data()?;
        self.temporary.persist(&self.target).map_err(|failure| failure.error)
    }
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let (mut file, draft) = Draft::begin(path)?;
    file.write_all(bytes)?;
    draft.map_or(Ok(()), |draft| draft.publish(&file))
}

/// The reason for a failed file operation, without the number of the system error.
pub fn reason(error: &std::io::Error) -> String {
    let reason = error.to_string();
    reason.split(" (os error").next().unwrap_or(&reason).to_lowercase()
}
