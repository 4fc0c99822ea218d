//! Start systems and their roots.

mod bound;
pub mod polyhedral;
mod system;
mod total_degree;

pub use bound::RootBound;
