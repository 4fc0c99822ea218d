//! Sparse Laurent polynomials, rational functions, and the algorithms on them.

mod display;
mod division;
pub mod extension;
pub mod factor;
mod fraction;
mod gcd;
pub mod horner;
mod multiply;
mod order;
mod program;
mod resultant;
mod roots;
mod sparse;
pub mod symmetry;
mod system;
mod transform;
pub mod univariate;

pub use fraction::Fraction;
pub use order::MonomialOrder;
pub use program::Program;
pub use roots::{isolated_roots, roots};
pub use sparse::Polynomial;
pub use system::System;

#[cfg(test)]
mod tests;
