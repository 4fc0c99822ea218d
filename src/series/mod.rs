//! Truncated power, Laurent and Puiseux series.

mod functions;
mod pade;
mod staggered;
mod truncated;

pub use functions::SeriesError;
pub use pade::pade;
pub use staggered::staggered;
pub use truncated::Series;
