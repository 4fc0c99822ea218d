//! A progress bar for long work.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// Quick jobs finish before their bar would appear.
const DELAY: Duration = Duration::from_millis(500);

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
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    pub fn new(label: &'static str, total: Option<usize>) -> Self {
        Progress { label, total, done: AtomicU64::new(0), started: Instant::now(), bar: OnceLock::new() }
    }

    pub fn advance(&self, units: usize) {
        if !ENABLED.load(Relaxed) {
            return;
        }
        let done = self.done.fetch_add(units as u64, Relaxed) + units as u64;
        if let Some(bar) = self.bar.get() {
            bar.set_position(done);
        } else if self.started.elapsed() > DELAY && !LINE_TAKEN.swap(true, Relaxed) {
            self.bar.get_or_init(|| self.draw(done));
        }
    }

    fn draw(&self, done: u64) -> ProgressBar {
        let template = match self.total {
            Some(_) => "{msg} [{bar:30}] {pos}/{len} ({elapsed})",
            None => "{msg} {spinner} {pos} ({elapsed})",
        };
        let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(self.total.map(|n| n as u64), ProgressDrawTarget::stderr())
            .with_style(style.progress_chars("=> "))
            .with_message(self.label)
            .with_elapsed(self.started.elapsed())
            .with_position(done);
        bar.tick();
        bar
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
            LINE_TAKEN.store(false, Relaxed);
        }
    }
}
