//! Isolated solutions with their evidence, and the ends of the paths of a user's homotopy. `policy` is the way in.

mod audit;
mod binomial;
mod custom;
mod deflation;
mod digits;
mod end;
mod evidence;
mod exact;
mod family;
mod ladder;
mod listing;
mod multiplicity;
mod nearby;
mod paths;
mod policy;
mod polish;
mod prepare;
mod proved;
mod regeneration;
mod report;
mod root;
mod rounding;
pub mod sections;
mod shortcut;
mod singular;
pub mod slices;
mod split_roots;
mod sweep;
#[cfg(test)]
mod tests;
mod user;

pub use binomial::{BinomialError, solve_binomials};
pub use custom::CustomEndgame;
pub use evidence::{Evidence, Members, Provenance};
pub use exact::ideal_of;
pub use exact::is_inconsistent;
pub use family::{ParametricSystem, random_direction, regular_roots};
pub use nearby::{multiplicity_at, refine_guess, refine_root};
pub use policy::{count_solutions, solve};
pub use prepare::spread;
#[cfg(test)]
pub use regeneration::Cascade;
pub use report::{Gap, Rejection, Solutions, SolveOptions};
pub use root::{Root, Status, sort_roots};
pub use sweep::{BadStart, ParameterSweep, completed, exact as exact_value, given_roots};
pub use user::{TrackOptions, track_paths};

/// The work of this layer and the one below that other ranks can be sent.
#[cfg(feature = "mpi")]
pub fn kinds_of_work() -> Vec<crate::job::cluster::Kind> {
    use crate::job::cluster::kind;
    crate::homotopy::kinds_of_work()
        .into_iter()
        .chain([kind::<polish::Polishing>(), kind::<proved::Proving>()])
        .collect()
}
