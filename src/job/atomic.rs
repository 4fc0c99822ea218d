//! Replacing a file so that a failure at any moment leaves the old one as it was.

use std::fs::{File, Metadata};
use std::io::{self, Read, Result, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Held while a file is half replaced.
static REPLACING: Mutex<()> = Mutex::new(());

/// Waits until no file is half replaced. None will be while the guard lives, so the process may end.
pub fn settled() -> MutexGuard<'static, ()> {
    REPLACING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The file that a link leads to, even one that does not exist yet.
fn resolved(path: &Path) -> Result<PathBuf> {
    const MAX_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.with_file_name("").join(link.read_link().ok()?));
    std::path::absolute(
        std::iter::successors(Some(path.to_path_buf()), follow).take(MAX_LINKS).last().unwrap_or_default(),
    )
}

#[cfg(unix)]
mod platform {
    use std::fs::{File, Metadata};
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::{MetadataExt, fchown};
    use std::path::Path;

    fn behind(path: &Path, descriptor: BorrowedFd) -> Option<File> {
        let (named, file) = (path.metadata().ok()?, File::from(descriptor.try_clone_to_owned().ok()?));
        file.metadata().is_ok_and(|own| (own.dev(), own.ino()) == (named.dev(), named.ino())).then_some(file)
    }

    pub fn output(path: &Path) -> Option<File> {
        behind(path, std::io::stdout().as_fd())
    }

    pub fn errors(path: &Path) -> Option<File> {
        behind(path, std::io::stderr().as_fd())
    }

    /// Whether a new file can take the place of an old one: that has no other name, and its owner can be kept.
    pub fn inherits(new: &File, old: &Metadata) -> bool {
        old.nlink() == 1 && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
    }
}

#[cfg(not(unix))]
mod platform {
    use std::fs::{File, Metadata};
    use std::path::Path;

    pub fn output(_: &Path) -> Option<File> {
        None
    }

    pub fn errors(_: &Path) -> Option<File> {
        None
    }

    pub fn inherits(_: &File, _: &Metadata) -> bool {
        true
    }
}

pub fn is_standard_output(path: &Path) -> bool {
    platform::output(path).is_some()
}

/// Opens a path to write at its end. The standard streams are shared, since a file that is opened twice has two positions.
pub fn append(path: &Path) -> Result<File> {
    let standard = platform::output(path).or_else(|| platform::errors(path));
    standard.map_or_else(|| File::options().create(true).append(true).open(path), Ok)
}

/// Whether a path is a device, a pipe or an open descriptor, which cannot be replaced.
fn is_stream(path: &Path) -> bool {
    let is_descriptor = path.starts_with("/dev") && !path.starts_with("/dev/shm") || path.starts_with("/proc");
    path.metadata().is_ok_and(|old| !old.is_file() || is_descriptor)
        || platform::output(path).or_else(|| platform::errors(path)).is_some()
}

/// Puts a new file in the place of the target. `None` if the folder does not allow that, or it would lose something.
fn rename_over(target: &Path, old: Option<&Metadata>, contents: &mut impl Read) -> Result<Option<File>> {
    let folder = target.with_file_name("");
    let is_barred = |error: &io::Error| {
        use io::ErrorKind::{PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
        old.is_some() && matches!(error.kind(), PermissionDenied | ReadOnlyFilesystem | ResourceBusy)
    };
    let mut new = match tempfile::Builder::new().prefix(".puiseux-").make_in(&folder, |path| File::create_new(path)) {
        Err(error) if is_barred(&error) => return Ok(None),
        made => made?,
    };
    if let Some(old) = old {
        if !platform::inherits(new.as_file(), old) {
            return Ok(None);
        }
        new.as_file().set_permissions(old.permissions())?;
    }
    io::copy(contents, new.as_file_mut())?;
    new.as_file().sync_all()?;
    let file = match new.persist(target) {
        Err(failure) if is_barred(&failure.error) => return Ok(None),
        persisted => persisted.map_err(|failure| failure.error)?,
    };
    // The new name lasts only once the folder is on the disk. Some systems cannot open a folder, or sync one.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(Some(file))
}

/// Writes into the old file. What makes it longer goes first, so that a full disk leaves it as it was.
fn overwrite(mut file: File, contents: &mut (impl Read + Seek)) -> Result<File> {
    let (old, new) = (file.seek(SeekFrom::End(0))?, contents.seek(SeekFrom::End(0))?);
    contents.seek(SeekFrom::Start(old))?;
    if let Err(error) = io::copy(contents, &mut file).and_then(|_| file.sync_data()) {
        return file.set_len(old).and(Err(error));
    }
    file.rewind().and(contents.rewind())?;
    io::copy(&mut contents.take(old), &mut file)?;
    file.set_len(new).and(file.sync_data()).and(file.seek(SeekFrom::End(0)))?;
    Ok(file)
}

/// Gives a file new contents, and leaves it open at their end.
fn replace(target: &Path, contents: &mut (impl Read + Seek)) -> Result<File> {
    let _guard = settled();
    // Renaming would pass over a file's protection, so it is opened first.
    let old = target.exists().then(|| File::options().write(true).open(target)).transpose()?;
    contents.rewind()?;
    match (rename_over(target, old.as_ref().map(File::metadata).transpose()?.as_ref(), contents)?, old) {
        (Some(file), _) => Ok(file),
        (None, old) => overwrite(old.ok_or(io::ErrorKind::NotFound)?, contents),
    }
}

/// New contents for a file. They wait in one without a name, which is gone however the process ends.
pub struct Draft {
    target: PathBuf,
}

impl Draft {
    /// Opens new contents for a path. What is new or cannot be replaced is opened itself, with no draft.
    pub fn begin(path: &Path) -> Result<(File, Option<Draft>)> {
        let has_old = path.exists() && !is_stream(path);
        let file = append(path)?;
        if !has_old {
            return Ok((file, None));
        }
        let target = resolved(path)?;
        Ok((nameless_beside(&target)?, Some(Draft { target })))
    }

    pub fn replaces(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|path| self.target.canonicalize().is_ok_and(|target| target == path))
    }

    /// From now on `contents` is the file itself.
    pub fn publish(self, contents: &mut File) -> Result<()> {
        replace(&self.target, contents).map(|file| *contents = file)
    }
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    match is_stream(path) {
        true => append(path)?.write_all(bytes),
        false => replace(&resolved(path)?, &mut io::Cursor::new(bytes)).map(drop),
    }
}

/// The same for contents that come bit by bit, and may not fit in memory.
pub fn write_with(path: &Path, fill: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let target = (!is_stream(path)).then(|| resolved(path)).transpose()?;
    let mut out = io::BufWriter::new(target.as_deref().map_or_else(|| append(path), nameless_beside)?);
    fill(&mut out)?;
    let mut contents = out.into_inner()?;
    target.map_or(Ok(()), |target| replace(&target, &mut contents).map(drop))
}

fn nameless_beside(target: &Path) -> Result<File> {
    tempfile::tempfile_in(target.with_file_name("")).or_else(|_| tempfile::tempfile())
}

/// The reason for a failed file operation, without the number of the system error.
pub fn reason(error: &std::io::Error) -> String {
    let reason = error.to_string();
    reason.split(" (os error").next().unwrap_or(&reason).to_lowercase()
}
