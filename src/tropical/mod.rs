//! Tropical varieties.

pub mod curve;

#[cfg(test)]
mod tests;
