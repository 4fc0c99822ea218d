//! Homotopy continuation: isolated solutions by the polyhedral homotopy.
//!
//! Eight paths run side by side, one in each vector lane. No lane affects another, so results do
//! not depend on how paths are shared out among lanes and threads.

mod clusters;
mod endgame;
mod evaluator;
mod family;
mod lu;
mod multiplicity;
mod pack;
mod paths;
mod polish;
mod prepare;
mod solve;
mod start;
mod tracker;

pub use solve::{Root, SolveOptions, solve};

/// A point in double-double precision.
type Vector = Vec<crate::number::ComplexDd>;
