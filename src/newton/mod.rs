//! The method of Gauss-Newton on series (Bliss and Verschelde, "The Method of Gauss-Newton to
//! Compute Power Series Solutions of Polynomial Homotopies").
//!
//! `local` takes the leading powers of t out of a start. `start` proves that it singles out one
//! branch. `lift` doubles the number of right terms at each step, and `floats` repeats that at
//! rising precision until every coefficient is accurate. `extra` decides whether equations
//! beyond the number of unknowns hold.

mod closure;
mod extra;
mod floats;
mod isolated;
mod lift;
mod linear;
mod linearized;
mod local;
mod multivariate;
mod solution;
mod start;
mod step;

pub use extra::ExtraEquations;
pub use isolated::Isolated;
pub use linearized::{LinearError, LinearStrategy, Linearized};
pub use multivariate::{MultivariateNewton, solve_as_they_stand};
pub use solution::{Expansion, LiftedSolution, Request, newton_series};
pub use step::{is_regular, newton_step};

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum NewtonError {
    #[error("the start is on no curve of the system")]
    OnNoCurve,
    #[error("the start does not single out one branch")]
    Ambiguous,
    #[error("the start makes a variable zero that has a negative exponent")]
    DivisionByZero,
    #[error("the system has fractional exponents")]
    FractionalExponents,
    #[error("the rounding of the float coefficients decides the first terms")]
    Rounding,
    #[error("precision ran out: {0} bits do not give every coefficient accurately")]
    Precision(usize),
}

#[cfg(test)]
mod tests;
