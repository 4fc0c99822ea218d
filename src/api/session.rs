//! Running Puiseux code from a Rust program.

use crate::interp::{Interp, Outcome, guarded};
use crate::job::{Controls, stack};
use crate::syntax::Mode;
use std::io::Write;
use std::sync::Arc;

/// An interpreter that keeps its variables from one call to the next. What scripts print goes to
/// standard output, and warnings to standard error. Its limits and its interrupts are its own.
///
/// ```
/// let (mut strict, mut other) = (puiseux::Session::new(), puiseux::Session::new());
/// strict.eval("setLimit(\"length\", 10)")?;
/// assert!(strict.eval("toList(1..100)").is_err());
/// assert_eq!(other.eval("#toList(1..100)")?, "100");
/// # Ok::<(), puiseux::Error>(())
/// ```
pub struct Session {
    interp: Interp,
    controls: Arc<Controls>,
}

/// Stops the work of one [`Session`] from another thread.
#[derive(Clone)]
pub struct Interrupter(Arc<Controls>);

impl Interrupter {
    /// Makes the call of [`Session::eval`] that is running, if there is one, end in an error. The variables are kept.
    pub fn interrupt(&self) {
        self.0.interrupt();
    }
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

    pub(crate) fn quiet() -> Session {
        Session::writing_to(Box::new(std::io::sink()), Box::new(std::io::sink()))
    }

    fn writing_to(output: Box<dyn Write>, errors: Box<dyn Write>) -> Session {
        Session { interp: crate::builtins::interpreter(output, errors), controls: Arc::default() }
    }

    /// Runs code, and returns its last value as text: `null` if that statement ends in `;`.
    /// Recursion may use 1 MB of the caller's stack, and is an error beyond that.
    pub fn eval(&mut self, code: &str) -> Result<String, Error> {
        self.perform(|interp| interp.run("input", code, Mode::Interactive).map(|value| interp.show(&value)))
    }

    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.controls.clone())
    }

    pub(super) fn perform<T>(&mut self, work: impl FnOnce(&mut Interp) -> Outcome<T>) -> Result<T, Error> {
        let result = self.controls.run(|| stack::within(STACK, || guarded(|| work(&mut self.interp))));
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
