//! Rings, polynomials, ideals, matrices and series.

pub mod classic;
pub mod factors;
pub mod gradings;
pub mod ideals;
pub mod linear;
pub mod matrices;
pub mod newton;
pub mod polynomials;
pub mod rings;
pub mod series;
pub mod spectra;
pub mod structured;
