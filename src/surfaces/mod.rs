//! Solution sets of any dimension: their series in several parameters, and their witness sets.
//!
//! The series follow Adrovic and Verschelde, "Computing Puiseux Series for Algebraic Surfaces". `monomial` finds the
//! components that are their own first term, `cones` the expansions along cones of the prevariety, and `graphs` the
//! power series in the first variables. `decomposition` tells which components there are to be found.

mod cones;
mod decomposition;
mod doubt;
mod graphs;
mod monodromy;
mod monomial;
mod search;
mod sheet;
mod witness;
mod witness_doubt;

pub use decomposition::{Decomposition, decompose, through_series};
pub use monomial::binomial_components;
pub use search::sheets;
pub use sheet::Sheet;
pub use witness::WitnessSet;

pub use doubt::SheetDoubt;
pub use witness_doubt::WitnessDoubt;
