//! Printing, and reading and writing files.

use crate::builtins::arguments::Text;
use crate::interp::Value;
use crate::interp::{Interp, Outcome, Stream, file_error, read_text};
use std::path::{Path, PathBuf};
use std::rc::Rc;

builtins! { cx;
    /// Prints a value on a line of its own. `<< value` prints without ending the line.
    "print": "print \"\"" => "null", [] {
        (value: Value) => {
            let text = if matches!(value, Value::Null) { String::new() } else { cx.explained(&value) };
            cx.write(&Stream::output(), &(text + "\n"))?
        },
    }
    /// Prints a line on standard error.
    "printerr": "printerr \"\"" => "null", [] {
        (value: Value) => {
            let text: String = value.as_arguments().iter().map(|part| cx.show(part)).collect();
            cx.write(&Stream::errors(), &(text + "\n"))?
        },
    }
    /// Ends a line, as in `<< x << endl`.
    "endl": "<< endl" => "stdio", [] {
        (file: Rc<Stream>) => cx.write(&file, "\n").map(|()| file)?,
    }
    /// Does nothing, since all output is written at once.
    "flush": "<< flush" => "stdio", [] {
        (file: Rc<Stream>) => file,
    }
    /// Closes a file, as in `"name" << x << close`.
    "close": "close stdio" => "stdio", [] {
        (file: Rc<Stream>) => file.close().map(|()| file)?,
    }
    /// Opens a file for `<<`, as `"name" << x` does too. An old file stays as it is until the new one is closed, read or
    /// no longer in use, or the script has ended without an error.
    "openOut": "f = temporaryFileName(); openOut f << 1/2 << close; s = get f; removeFile f; s" => "1/2", [] {
        (path: Text) => cx.open(&path, false)?,
    }
    /// Opens a file for `<<`, to add to its end.
    "openOutAppend": "f = temporaryFileName(); f << 1; openOutAppend f << 2; s = get f; removeFile f; s" => "12", [] {
        (path: Text) => cx.open(&path, true)?,
    }
    /// The text of a file.
    "get": "try get \"no such file\" else \"missing\"" => "missing", [] {
        (path: Text) => read(cx, &path)?,
    }
    /// Runs a script. A relative path is looked for beside the running script, then in the current folder.
    "load": "f = temporaryFileName(); f << \"a = 6*7\" << close; load f; removeFile f; a" => "42", [] {
        (path: Text) => load(cx, &path, true)?,
    }
    /// Like `load`, unless that file has been run already.
    "needs": "f = temporaryFileName(); f << \"a = a + 1\" << close; a = 0; needs f; needs f; removeFile f; a" => "1", [] {
        (path: Text) => load(cx, &path, false)?,
    }
    /// Whether there is such a file.
    "fileExists": "fileExists \"no such file\"" => "false", [] {
        (path: Text) => Path::new(&*path).exists(),
    }
    /// Deletes a file.
    "removeFile": "f = temporaryFileName(); f << 1 << close; removeFile f; fileExists f" => "false", [] {
        (path: Text) => {
            cx.publish(Path::new(&*path))?;
            std::fs::remove_file(&*path).map_err(|error| file_error("remove", &path, &error))?
        },
    }
    /// A path in the folder for temporary files at which there is no file yet.
    "temporaryFileName": "fileExists temporaryFileName()" => "false", [] {
        () => {
            let random = std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), std::process::id());
            std::env::temp_dir().join(format!("puiseux-{random:016x}")).to_string_lossy().into_owned()
        },
    }
    /// The current folder, with a `/` at its end.
    "currentDirectory": "last characters currentDirectory()" => "/", [] {
        () => {
            let folder = std::env::current_dir().map_err(|error| file_error("read", ".", &error))?;
            format!("{}/", folder.to_string_lossy().trim_end_matches('/'))
        },
    }
    /// The value of an environment variable, or the empty string.
    "getenv": "#getenv \"NO_SUCH_VARIABLE\"" => "0", [] {
        (name: Text) => std::env::var(&*name).unwrap_or_default(),
    }
}

/// A file to be read, with all that has been written to it.
pub fn locate(cx: &mut Interp, path: &str) -> Outcome<PathBuf> {
    let beside = cx.running.last().and_then(|script| script.parent()).map(|folder| folder.join(path));
    let path = beside.filter(|beside| beside.is_file()).unwrap_or_else(|| path.into());
    cx.publish(&path).map(|()| path)
}

/// The text of the file that the first argument names.
pub fn read(cx: &mut Interp, path: &str) -> Outcome<String> {
    read_text(&locate(cx, path)?).map_err(|fault| fault.argument(0))
}

fn load(cx: &mut Interp, path: &str, again: bool) -> Outcome<()> {
    let path = locate(cx, path)?;
    if again || !path.canonicalize().is_ok_and(|path| cx.loaded.contains(&path)) {
        cx.run_file(&path).map_err(|fault| fault.argument(0))?;
    }
    Ok(())
}
