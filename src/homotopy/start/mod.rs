//! Start systems and their roots.

pub mod polyhedral;
pub mod total_degree;
