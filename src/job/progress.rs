//! A progress bar for long work.

use super::controls::locked;
use std::io::Write;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// Quick jobs finish before their bar would appear.
const DELAY: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(100);
const BAR: usize = 24;

static ENABLED: AtomicBool = AtomicBool::new(false);
/// Jobs nest and run side by side, but only one has the line.
static LINE_TAKEN: AtomicBool = AtomicBool::new(false);

/// Turns progress bars on standard error on or off.
pub fn show_progress(enabled: bool) {
    ENABLED.store(enabled, Relaxed);
}

/// Counts the finished units of one job. The bar goes away when this is dropped.
pub struct Progress {
    label: &'static str,
    total: Option<usize>,
    done: AtomicU64,
    started: Instant,
    /// When it was last drawn, once it has the line.
    drawn: Mutex<Option<Duration>>,
}

impl Progress {
    pub fn new(label: &'static str, total: Option<usize>) -> Self {
        Progress { label, total, done: AtomicU64::new(0), started: Instant::now(), drawn: Mutex::new(None) }
    }

    pub fn advance(&self, units: usize) {
        if !ENABLED.load(Relaxed) {
            return;
        }
        let done = self.done.fetch_add(units as u64, Relaxed) + units as u64;
        let (elapsed, mut drawn) = (self.started.elapsed(), locked(&self.drawn));
        if drawn.map_or_else(|| elapsed > DELAY && !LINE_TAKEN.swap(true, Relaxed), |last| elapsed > last + REDRAW) {
            *drawn = Some(elapsed);
            let count = self.total.map_or(done.to_string(), |total| {
                format!("[{:BAR$}] {done}/{total}", "=".repeat((BAR * done as usize / total.max(1)).min(BAR)))
            });
            show(&format!("{} {count} ({} s)", self.label, elapsed.as_secs()));
        }
    }
}

/// Replaces the line of the cursor. The text is neither padded nor wrapped, so that what the terminal echoes after it, such
/// as `^C`, stays on that line and goes with it.
fn show(text: &str) {
    // A bar that cannot be drawn is no reason to stop.
    let _ = std::io::stderr().write_all(format!("\r\x1b[?7l{text}\x1b[K\x1b[?7h").as_bytes());
}

impl Drop for Progress {
    fn drop(&mut self) {
        if locked(&self.drawn).is_some() {
            show("");
            LINE_TAKEN.store(false, Relaxed);
        }
    }
}
