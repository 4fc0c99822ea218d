//! The limits and the interrupt of one session among several in a process. Its work carries them to any thread.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The requests to stop, which `poll` reads at once: flags for the whole process, and above them the number of the sessions that are
/// being interrupted.
pub(super) static REQUESTS: AtomicU32 = AtomicU32::new(0);
const SESSION: u32 = 1 << 8;

thread_local! {
    /// None for the work of the program itself, which heeds only those of the process.
    static CURRENT: RefCell<Option<Arc<Controls>>> = const { RefCell::new(None) };
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Activity {
    #[default]
    Idle,
    Running,
    Interrupted,
}

#[derive(Default)]
pub struct Controls {
    /// The limits that it has changed.
    pub(super) limits: Mutex<Vec<(&'static str, u64)>>,
    activity: Mutex<Activity>,
}

pub(super) fn current() -> Option<Arc<Controls>> {
    CURRENT.with_borrow(Clone::clone)
}

/// Tells the sessions apart.
pub(super) fn owner() -> Option<usize> {
    CURRENT.with_borrow(|controls| controls.as_ref().map(|controls| Arc::as_ptr(controls).addr()))
}

pub(super) fn under<T>(controls: &Option<Arc<Controls>>, work: impl FnOnce() -> T) -> T {
    struct Outer(Option<Arc<Controls>>);
    impl Drop for Outer {
        fn drop(&mut self) {
            CURRENT.set(self.0.take());
        }
    }
    let _outer = Outer(CURRENT.replace(controls.clone()));
    work()
}

/// A function that heeds the controls of this thread, on whichever thread it is called.
pub fn carried<T, U>(f: impl Fn(T) -> U) -> impl Fn(T) -> U {
    let controls = current();
    move |argument| under(&controls, || f(argument))
}

impl Controls {
    /// The work must catch what stops it.
    pub fn run<T>(self: &Arc<Self>, work: impl FnOnce() -> T) -> T {
        *locked(&self.activity) = Activity::Running;
        let result = under(&Some(self.clone()), work);
        if std::mem::take(&mut *locked(&self.activity)) == Activity::Interrupted {
            REQUESTS.fetch_sub(SESSION, Relaxed);
        }
        result
    }

    /// Stops the work that is running, if there is any.
    pub fn interrupt(&self) {
        let mut activity = locked(&self.activity);
        if *activity == Activity::Running {
            *activity = Activity::Interrupted;
            REQUESTS.fetch_add(SESSION, Relaxed);
        }
    }

    pub(super) fn is_interrupted(&self) -> bool {
        *locked(&self.activity) == Activity::Interrupted
    }
}

/// Every update of the data behind these locks is complete before anything can unwind.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
