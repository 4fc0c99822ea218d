//! Stopping a computation from any depth: on Ctrl-C, or at a limit.
//!
//! Both unwind the stack to the nearest [`guard`]. That keeps arithmetic free of `Result`s, and
//! rayon carries the unwinding across threads.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Why a computation did not finish.
#[derive(Debug, Clone, PartialEq)]
pub enum Stop {
    Interrupted,
    /// The work would pass a limit, which the text names.
    Refused(String),
    /// A bug: some code panicked with this message.
    Crashed(String),
}

/// Asks all running work to stop. Returns whether an earlier request is still unanswered.
pub fn interrupt() -> bool {
    INTERRUPTED.swap(true, Ordering::Relaxed)
}

pub fn clear_interrupt() {
    INTERRUPTED.store(false, Ordering::Relaxed);
}

/// Unwinds if an interrupt is pending. Cheap enough for all but the innermost loops.
#[inline]
pub fn checkpoint() {
    if INTERRUPTED.load(Ordering::Relaxed) {
        unwind(Stop::Interrupted);
    }
}

/// Gives up on the current computation, for the reason given.
pub fn refuse(reason: impl Into<String>) -> ! {
    unwind(Stop::Refused(reason.into()))
}

#[cold]
fn unwind(stop: Stop) -> ! {
    resume_unwind(Box::new(stop))
}

/// Runs `work`, and catches whatever stops it.
#[inline]
pub fn guard<T>(work: impl FnOnce() -> T) -> Result<T, Stop> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast::<Stop>() {
        Ok(stop) => *stop,
        Err(other) => {
            let text = other.downcast_ref::<&str>().map(ToString::to_string);
            Stop::Crashed(text.or_else(|| other.downcast_ref::<String>().cloned()).unwrap_or_default())
        }
    })
}

/// Runs a slow library call that has no checkpoints on a thread of its own, so that an interrupt
/// can leave it behind.
pub fn detached<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let (sender, receiver) = channel();
    let spawned = std::thread::Builder::new().stack_size(16 << 20).spawn(move || {
        // Nobody listens after an interrupt.
        let _ = sender.send(guard(work));
    });
    if let Err(error) = spawned {
        refuse(format!("cannot start a thread: {error}"));
    }
    loop {
        match receiver.recv_timeout(Duration::from_millis(50)) {
            Ok(result) => return result.unwrap_or_else(|stop| unwind(stop)),
            Err(RecvTimeoutError::Timeout) => checkpoint(),
            Err(RecvTimeoutError::Disconnected) => unwind(Stop::Crashed("a thread vanished".into())),
        }
    }
}
