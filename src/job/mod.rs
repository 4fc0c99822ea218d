//! What every long computation needs: units of work, checkpoints, cancellation, limits, seeds and progress.

pub mod atomic;
pub mod checkpoint;
#[cfg(feature = "mpi")]
pub mod cluster;
pub mod journal;
pub mod limits;
pub mod memory;
mod parallel;
mod progress;
mod search;
mod seed;
pub mod simd;
mod sort;
pub mod stack;
mod stop;
mod work;

pub use parallel::{parallel_map, parallel_range};
pub use progress::{Progress, show_progress};
pub use search::Subtrees;
pub use seed::{Random, Seed};
pub(crate) use simd::vectorized;
pub use sort::{sort, sort_by, sort_by_key};
pub use stop::{Stop, clear_interrupt, detached, guard, interrupt, poll, refuse};
pub use work::{Portable, Work, share};
