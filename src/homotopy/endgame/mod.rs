//! The last part of a path, and loops round its end.

pub mod cauchy;
pub mod fibre;
mod fourier;
pub mod loops;
pub mod tropism;
