//! Witness sets, monodromy, the trace test and the irreducible decomposition.

pub mod decomposition;
pub mod doubt;
pub mod monodromy;
pub mod set;
pub mod strata;

pub use decomposition::{Decomposition, decompose, through_series};
pub use doubt::WitnessDoubt;
pub use set::WitnessSet;

#[cfg(test)]
mod tests;
