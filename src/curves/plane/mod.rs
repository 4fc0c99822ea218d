//! Plane curves by the method of Newton and Puiseux, with the substitutions of Duval, "Rational Puiseux
//! Expansions", which stay in the field of the branch. Conjugate branches are worked once. As soon
//! as an edge polynomial has a simple root, Newton's method takes over.
//!
//! The curve may be the model of one in space. Its coordinate functions then go through the same substitutions.

pub mod assumptions;
mod branch_field;
mod bundle;
mod chart;
mod clusters;
mod coordinates;
mod floats;
mod places;
mod precise;
mod search;
pub mod support;

pub use branch_field::{adjoined, exponent_of, refuse_wild};
pub use floats::in_floats;
pub use places::{PlaceCluster, RationalExpansion, places, places_through};
pub use precise::with_bits;
pub use search::{distinct_roots, exactly};
