//! Matrices over exact and floating fields, and integer lattices.

mod dixon;
mod echelon;
mod elimination;
pub mod exact;
pub mod lattice;
mod lll;
mod matrix;
mod singular;
mod span;
pub mod spectral;
mod subspace;

pub use echelon::lower_echelon;
pub use elimination::{Elimination, Pivot};
pub use lll::ShortLattice;
pub use matrix::Matrix;
pub use singular::{SingularValues, eigenvectors};
pub use span::RowSpan;
pub use subspace::Subspace;

#[cfg(test)]
mod tests;
