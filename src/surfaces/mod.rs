//! Solution sets of any dimension, as series in several parameters.
//!
//! The series follow Adrovic and Verschelde, "Computing Puiseux Series for Algebraic Surfaces". `monomial` finds the
//! components that are their own first term, `cones` the expansions along cones of the prevariety, and `graphs` the
//! power series in the first variables. `degree` and `projections` tell which components there are to be found, `polygons`
//! expands those that are left, and `section` checks each series.

mod chart;
mod cones;
mod degree;
mod doubt;
mod graphs;
mod list;
mod monomial;
mod polygons;
mod projections;
mod search;
mod section;
mod sheet;
mod subspace;

pub use doubt::SheetDoubt;
pub use list::SheetList;
pub use monomial::binomial_components;
pub use search::sheets;
pub use sheet::Sheet;

#[cfg(test)]
mod tests;
