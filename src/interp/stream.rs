//! Where output goes.

use super::{Fault, Interp, Outcome, Signal, fail};
use std::cell::RefCell;
use std::fs::File;
use std::io::{ErrorKind, Write};
use std::rc::Rc;

pub enum Stream {
    Output,
    Errors,
    /// Writes are not buffered, so nothing is lost if the script never closes it.
    File(String, RefCell<Option<File>>),
}

thread_local! {
    static STANDARD: [Rc<Stream>; 2] = [Rc::new(Stream::Output), Rc::new(Stream::Errors)];
}

/// The reason for a failed file operation, without the number of the system error.
pub fn file_error(verb: &str, path: &str, error: &std::io::Error) -> Fault {
    let reason = error.to_string();
    fail(format!("cannot {verb} `{path}`: {}", reason.split(" (os error").next().unwrap_or(&reason).to_lowercase()))
}

impl Stream {
    pub fn output() -> Rc<Stream> {
        STANDARD.with(|streams| streams[0].clone())
    }

    pub fn errors() -> Rc<Stream> {
        STANDARD.with(|streams| streams[1].clone())
    }

    pub fn create(path: &str, append: bool) -> Outcome<Stream> {
        let opened = File::options().create(true).write(true).append(append).truncate(!append).open(path);
        Ok(Stream::File(path.into(), RefCell::new(Some(opened.map_err(|error| file_error("write", path, &error))?))))
    }

    pub fn name(&self) -> &str {
        match self {
            Stream::Output => "stdio",
            Stream::Errors => "stderr",
            Stream::File(path, _) => path,
        }
    }

    pub fn close(&self) {
        if let Stream::File(_, file) = self {
            file.take();
        }
    }
}

impl Interp {
    pub fn write(&mut self, stream: &Stream, text: &str) -> Outcome<()> {
        let send = |out: &mut dyn Write| out.write_all(text.as_bytes()).and_then(|()| out.flush());
        let written = match stream {
            Stream::Output => send(&mut self.output),
            Stream::Errors => send(&mut self.errors),
            Stream::File(path, file) => {
                send(file.borrow_mut().as_mut().ok_or_else(|| fail(format!("`{path}` is closed")))?)
            }
        };
        written.map_err(|error| match error.kind() {
            // The reader has seen enough, as `head` does.
            ErrorKind::BrokenPipe => Signal::Exit(0).into(),
            _ => file_error("write", stream.name(), &error),
        })
    }
}
