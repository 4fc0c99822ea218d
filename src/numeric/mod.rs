//! Compiled systems, Newton's method on points, and points with their errors.

pub mod compiled;
pub mod estimate;
pub mod evaluator;
mod lu;
pub mod newton;
#[cfg(test)]
mod tests;
