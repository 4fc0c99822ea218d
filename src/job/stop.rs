//! Stopping a computation from any depth: on Ctrl-C, or at a limit.
//!
//! Both unwind the stack to the nearest [`guard`]. That keeps arithmetic free of `Result`s, and
//! rayon carries the unwinding across threads.

use super::controls::{self, REQUESTS, locked};
use serde::{Deserialize, Serialize};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// The flags among the requests.
const INTERRUPT: u32 = 1;
const MEMORY: u32 = 2;

/// The reason that came with the latest request to stop for lack of memory.
static SHORTAGE: Mutex<String> = Mutex::new(String::new());

/// Why a computation did not finish.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Stop {
    Interrupted,
    /// The work would pass a limit, which the text names.
    Refused(String),
    /// A bug: some code panicked with this message.
    Crashed(String),
}

/// Asks all running work to stop. Returns whether an earlier request is still unanswered.
pub fn interrupt() -> bool {
    REQUESTS.fetch_or(INTERRUPT, Relaxed) & INTERRUPT != 0
}

/// Asks running work to stop for lack of memory, for the reason given, or takes that back.
pub(super) fn lack_memory(reason: Option<String>) {
    if let Some(reason) = reason {
        *locked(&SHORTAGE) = reason;
        REQUESTS.fetch_or(MEMORY, Relaxed)
    } else {
        REQUESTS.fetch_and(!MEMORY, Relaxed)
    };
}

pub fn clear_interrupt() {
    REQUESTS.fetch_and(!(INTERRUPT | MEMORY), Relaxed);
}

/// Unwinds if a stop is asked for. Cheap enough for all but the innermost loops.
#[inline]
pub fn poll() {
    if REQUESTS.load(Relaxed) != 0 {
        heed();
    }
}

#[cold]
fn heed() {
    match REQUESTS.fetch_and(!MEMORY, Relaxed) & (INTERRUPT | MEMORY) {
        0 if controls::current().is_none_or(|controls| !controls.is_interrupted()) => {}
        MEMORY => {
            let reason = locked(&SHORTAGE).clone();
            refuse(reason)
        }
        _ => unwind(Stop::Interrupted),
    }
}

/// Gives up on the current computation, for the reason given.
pub fn refuse(reason: impl Into<String>) -> ! {
    unwind(Stop::Refused(reason.into()))
}

#[cold]
pub(super) fn unwind(stop: Stop) -> ! {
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

/// Runs a slow library call that never polls on a thread of its own, so that an interrupt
/// can leave it behind.
pub fn detached<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let ((sender, receiver), controls) = (channel(), controls::current());
    let spawned = std::thread::Builder::new().stack_size(16 << 20).spawn(move || {
        // Nobody listens after an interrupt.
        let _ = sender.send(controls::under(&controls, || guard(work)));
    });
    if let Err(error) = spawned {
        refuse(format!("cannot start a thread: {error}"));
    }
    loop {
        match receiver.recv_timeout(Duration::from_millis(50)) {
            Ok(result) => return result.unwrap_or_else(|stop| unwind(stop)),
            Err(RecvTimeoutError::Timeout) => poll(),
            Err(RecvTimeoutError::Disconnected) => unwind(Stop::Crashed("a thread vanished".into())),
        }
    }
}
