//! What exact series tell of a whole curve, or of one of its points.
//!
//! A `cover` is a curve over the line of x, given by plane models; `position` makes a cover of any curve. Over each factor of the
//! `discriminant` the Newton polygons give the places. Integers are found modulo a random prime, and numbers in their fields.

mod algebra;
mod basis;
mod cover;
mod critical;
mod discriminant;
mod error;
mod genus;
mod germ;
mod ideal;
mod local_basis;
mod near;
mod position;
pub mod rounding;
mod singular;
#[cfg(test)]
mod tests;

pub use algebra::{LocalAlgebra, LocalBranch};
pub use basis::integral_basis;
pub use cover::Cover;
pub use critical::{CriticalValues, branch_points};
pub use error::CurveError;
pub use genus::geometric_genus;
pub use germ::CurveGerm;
pub use ideal::{CurveIdeal, random_place};
pub use near::{critical_value_near, singular_point_near};
pub use singular::singular_points;
