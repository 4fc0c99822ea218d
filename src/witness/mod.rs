//! Witness sets, monodromy, the trace test and the irreducible decomposition.

pub mod decomposition;
pub mod doubt;
mod family;
mod monodromy;
mod parameters;
mod pencil;
mod seeds;
pub mod set;
mod splitting;
pub mod strata;
mod trace;

pub use decomposition::{Decomposition, decompose, through_series};
pub use doubt::WitnessDoubt;
pub use family::monodromy_solve;
pub use set::WitnessSet;

#[cfg(test)]
mod tests;
