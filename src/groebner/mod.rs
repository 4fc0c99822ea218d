//! Gröbner bases, and the operations on ideals that rest on them.
//!
//! `f4` works modulo a prime, `modular` lifts its results to the rationals, and `basis` brings every
//! other coefficient field down to these two.

mod basis;
mod f4;
mod fglm;
mod hilbert;
mod ideals;
mod initial;
mod matrix;
mod modular;
mod monomials;
mod traces;

pub use basis::Basis;
pub use ideals::{eliminate, intersect, quotient, saturate};
pub use initial::{Homogenized, torus_part};
pub use traces::{Count, count_solutions, exact_solutions};
