//! What every long computation needs: cancellation, limits, seeds and progress.

pub mod atomic;
pub mod limits;
mod progress;
mod seed;
pub mod simd;
pub mod stack;
mod stop;

pub use progress::{Progress, show_progress};
pub use seed::{Random, Seed};
pub(crate) use simd::vectorized;
pub use stop::{Stop, checkpoint, clear_interrupt, detached, guard, interrupt, refuse};
