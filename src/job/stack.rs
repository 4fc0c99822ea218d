//! Watches the native stack, so that deep recursion ends in an error and not in a crash.

use super::limits::STACK;
use std::cell::Cell;

/// What stays free for the mathematics below the deepest call.
const RESERVE: usize = 16 << 20;

thread_local! {
    /// The address below which the stack counts as low; 0 on threads that run no scripts.
    static FLOOR: Cell<usize> = const { Cell::new(0) };
}

#[inline(always)]
fn position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

#[inline(always)]
pub fn is_low() -> bool {
    position() < FLOOR.get()
}

/// Stops the computation if the stack is nearly used up.
#[inline(always)]
pub fn check() {
    if is_low() {
        STACK.refuse();
    }
}

/// Runs `work` so that the stack counts as low once it has used `bytes` of it.
pub fn within<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    let outer = FLOOR.replace(position().saturating_sub(bytes));
    let result = work();
    FLOOR.set(outer);
    result
}

/// Runs `work` on a thread with a large, watched stack.
pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    let size = (STACK.max() as usize) << 20;
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(size).spawn_scoped(scope, || within(size - RESERVE, work))?;
        Ok(thread.join().unwrap_or_else(|payload| std::panic::resume_unwind(payload)))
    })
}
