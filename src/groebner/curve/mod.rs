//! The curves of an ideal as plane curves, with each coordinate a rational function on them.
//!
//! The first variable is x, and only the curves on which it is not constant count. Over each value of x their points of one
//! multiplicity have a rational univariate representation q(T), `w_j(T)/q'(T)`. Its coefficients are rational functions of x,
//! of about the degree of the curve (Schost, "Computing Parametric Geometric Resolutions"). `pencil` gives the fibres modulo
//! a prime, `fibre` their representations, `sampling` interpolates those, and `modular` lifts them to the rationals.

mod fibre;
mod interpolation;
mod model;
mod modular;
mod pencil;
mod sampling;

pub use model::{PlaneModel, PlaneModels};
pub use modular::GenericFibre;
