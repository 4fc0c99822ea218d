//! Gröbner bases, and the operations on ideals that rest on them.
//!
//! `f4` works modulo a prime, `modular` lifts its results to the rationals, and `basis` brings every
//! other coefficient field down to these two. `count` counts isolated solutions, `solutions` finds them, and
//! `curve` does the same over the functions of one variable.

mod basis;
mod census;
mod components;
mod count;
pub mod curve;
mod f4;
mod fglm;
mod generators;
mod hilbert;
mod ideals;
mod initial;
mod isolated;
mod matrix;
mod modular;
mod monomials;
mod proof;
mod quotient;
mod reduction;
mod solutions;
#[cfg(test)]
mod tests;
mod trace;
mod valued;

pub use basis::Basis;
pub use census::Census;
pub use components::component_degrees;
pub use count::{Count, Counter};
pub use generators::{irredundant_generators, minimal_generators};
pub use ideals::{eliminate, intersect, preimage, quotient, saturate};
pub use initial::{Homogenized, torus_part};
pub use modular::reductions;
pub use proof::proved_count;
pub use solutions::{ExactPoints, ExactSolver};
pub use valued::valued_basis;
