//! Isolated solutions, and the ends of the paths of a user's homotopy.

pub mod binomial;
pub mod confirm;
pub mod custom;
pub mod deflation;
pub mod isolated;
pub mod multiplicity;
pub mod nearby;
pub mod paths;
pub mod points;
pub mod root;
pub mod tropism;
pub mod user;

pub use binomial::{BinomialError, solve_binomials};
pub use custom::CustomEndgame;
pub use isolated::{Solutions, SolveOptions, refine_root, solve, sort_roots};
pub use nearby::multiplicity_at;
pub use root::{Root, Status};
pub use user::{TrackOptions, track_paths};
