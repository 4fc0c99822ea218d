//! Floats in vector lanes, and systems compiled for them.

pub mod evaluator;
pub mod lu;
pub mod pack;
pub mod precision;
