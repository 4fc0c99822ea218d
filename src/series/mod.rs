//! Truncated power, Laurent and Puiseux series.

mod staggered;
mod truncated;

pub use staggered::staggered;
pub use truncated::Series;
