//! Solution sets of any dimension: their series in several parameters, and their witness sets.
//!
//! The series follow Adrovic and Verschelde, "Computing Puiseux Series for Algebraic Surfaces". `monomial` finds the
//! components that are their own first term, `cones` the expansions along cones of the prevariety, and `graphs` the
//! power series in the first variables. `decomposition` tells which components there are to be found.

mod cones;
mod doubt;
mod graphs;
mod monomial;
mod search;
mod sheet;

pub use monomial::binomial_components;
pub use search::sheets;
pub use sheet::Sheet;

pub use doubt::SheetDoubt;

#[cfg(test)]
mod tests;
