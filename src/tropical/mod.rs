//! Tropical varieties.

pub mod curve;
mod cycle;
mod torus;
mod valued;
mod variety;

pub use cycle::TropicalCycle;
pub use valued::{Valuation, ValuedIdeal};
pub use variety::{detected_symmetries, tropical_variety};

#[cfg(test)]
mod tests;
