//! Rings, polynomials, ideals, matrices and series.

pub mod factors;
pub mod ideals;
pub mod linear;
pub mod matrices;
pub mod newton;
pub mod polynomials;
pub mod rings;
pub mod series;
pub mod structured;
