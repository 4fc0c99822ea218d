//! Matrices over exact and floating fields, and integer lattices.

mod elimination;
pub mod lattice;
mod matrix;
pub mod spectral;

pub use elimination::{Elimination, Pivot};
pub use matrix::Matrix;
