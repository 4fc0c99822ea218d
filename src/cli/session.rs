//! Running Puiseux code from a Rust program.

use crate::interp::Interp;
use crate::job::stack;
use crate::syntax::Mode;
use std::io::Write;

/// An interpreter that keeps its variables from one call to the next. What scripts print goes to
/// standard output, and warnings to standard error.
pub struct Session {
    interp: Interp,
}

/// A failed evaluation. It displays as the command line shows it.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// The stack that a session may use, of the 2 MB that Rust gives a thread.
const STACK: usize = 1 << 20;

impl Session {
    pub fn new() -> Session {
        Session::writing_to(Box::new(std::io::stdout()), Box::new(std::io::stderr()))
    }

    #[cfg(test)]
    pub(crate) fn quiet() -> Session {
        Session::writing_to(Box::new(std::io::sink()), Box::new(std::io::sink()))
    }

    fn writing_to(output: Box<dyn Write>, errors: Box<dyn Write>) -> Session {
        Session { interp: crate::builtins::interpreter(output, errors) }
    }

    /// Runs code, and returns its last value as text: `null` if that statement ends in `;`.
    /// Recursion may use 1 MB of the caller's stack, and is an error beyond that.
    pub fn eval(&mut self, code: &str) -> Result<String, Error> {
        let interp = &mut self.interp;
        let mut run = || interp.run("input", code, Mode::Interactive).map(|value| interp.show(&value));
        let result = stack::within(STACK, || crate::interp::guarded(&mut run));
        result.map_err(|fault| Error(self.interp.explain(fault).1))
    }
}

impl Default for Session {
    fn default() -> Self {
        Session::new()
    }
}

impl Drop for Session {
    /// Completes the files that were never closed. Only `close` can report a failure to do so.
    fn drop(&mut self) {
        let _ = self.interp.publish_all();
    }
}
