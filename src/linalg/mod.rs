//! Matrices over exact and floating fields, and integer lattices.

mod echelon;
mod elimination;
pub mod lattice;
mod matrix;
pub mod spectral;

pub use echelon::lower_echelon;
pub use elimination::{Elimination, Pivot};
pub use matrix::Matrix;

#[cfg(test)]
mod tests;
