//! Homotopy continuation: isolated solutions, and the paths of a user's homotopy.
//!
//! Eight paths run side by side, one in each vector lane. No lane affects another, so results do
//! not depend on how paths are shared out among lanes and threads.

mod binomial;
mod clusters;
mod confirm;
mod crossing;
mod custom;
mod deflation;
mod deformation;
mod end;
mod endgame;
mod evaluator;
mod family;
mod fibre;
mod fourier;
mod lu;
mod multiplicity;
mod nearby;
mod pack;
mod path;
mod paths;
mod polish;
mod precision;
mod prepare;
mod root;
mod solve;
mod squaring;
mod start;
mod total_degree;
mod tours;
mod tracker;
mod tropism;
mod user;

pub use binomial::{BinomialError, solve_binomials};
pub use custom::CustomEndgame;
pub use fibre::{Cycle, Fibres};
pub use nearby::multiplicity_at;
pub use path::Path;
pub use root::{Root, Status};
pub use solve::{Solutions, SolveOptions, refine_root, solve, sort_roots};
pub use user::{TrackOptions, track_paths};

/// A point in double-double precision.
type Vector = Vec<crate::number::ComplexDd>;
