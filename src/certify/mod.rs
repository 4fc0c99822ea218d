//! Ball arithmetic, and proofs that points are near distinct regular roots.

mod ball;
mod enclosure;
mod krawczyk;
mod prover;
#[cfg(test)]
mod tests;

pub use ball::{Ball, Bound, Midpoint};
pub use enclosure::{Enclosure, Reality, log_distance, log_sum, overlapping};
pub use krawczyk::Unproved;
pub use prover::Prover;
