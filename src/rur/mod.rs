//! Rational univariate representations, the global Newton iteration on them, and proofs (Hauenstein, Pan and
//! Szanto, "Global Newton Iteration over Archimedean and non-Archimedean Fields").

mod algebra;
mod certify;
mod error;
mod hensel;
mod iteration;
mod lifting;
mod modular;
mod polynomials;
mod reconstruct;
mod representation;
pub mod structured;
#[cfg(test)]
mod tests;

pub use algebra::Modulus;
pub use certify::certify_points;
pub use error::RurError;
pub use hensel::{lift_to_rationals, lift_to_series};
pub use iteration::{Construction, global_newton_step};
pub use reconstruct::{all_roots, through_points};
pub use representation::Rur;
