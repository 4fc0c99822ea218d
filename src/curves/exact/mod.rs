//! The exact route to a curve: a plane model of it, which is then expanded by the method of Newton and Puiseux.
//!
//! Parameters are variables while the model is found, and coefficients from then on.

mod explicit;
mod pieces;
mod projection;
mod shadow;

pub use projection::Projection;
