//! Tropical varieties.

pub mod curve;
