//! Arithmetic on machine words modulo a prime: residues, vectors, and dense polynomials.
//!
//! A polynomial is a slice of residues with the constant term first and no trailing zero. Its operations are methods of
//! the [`Prime`]. The files name the plain algorithm beside each quick one, and the tests compare them.

mod division;
mod euclid;
mod prime;
mod product;
mod spectrum;
#[cfg(test)]
mod tests;
mod transform;
mod vectors;

pub use division::ResidueRing;
pub use prime::Prime;
pub use product::trimmed;
pub use spectrum::Spectrum;
pub use vectors::{Accumulator, PRODUCT_WORK};
