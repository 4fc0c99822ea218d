//! The last part of a path.

pub mod cauchy;
pub mod fourier;
pub mod tours;
