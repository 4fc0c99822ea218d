//! Floats in vector lanes, compiled systems, Newton's method on points, and points with their errors.

mod big;
pub mod compiled;
pub mod estimate;
pub mod evaluator;
mod lu;
pub mod newton;
pub mod pack;
pub mod precision;
pub mod scalar;
#[cfg(test)]
mod tests;
mod wide;
