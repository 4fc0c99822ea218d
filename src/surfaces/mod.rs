//! Solution sets of any dimension: their series in several parameters, and their witness sets.
//!
//! The series follow Adrovic and Verschelde, "Computing Puiseux Series for Algebraic Surfaces". `monomial` finds the
//! components that are their own first term, `cones` the expansions along cones of the prevariety, and `graphs` the
//! power series in the first variables. `decomposition` tells which components there are to be found.

mod cones;
mod decomposition;
mod graphs;
mod monodromy;
mod monomial;
mod search;
mod sheet;
mod witness;

pub use decomposition::{Decomposition, decompose, through_series};
pub use monomial::binomial_components;
pub use search::sheets;
pub use sheet::Sheet;
pub use witness::WitnessSet;

/// Why a list of sheets or components may not be the whole truth.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Doubt {
    #[error(
        "no sheet was found on {0} of the {1} components of this dimension: the method cannot see one whose cones are all hidden \
         inside larger ones, or whose initial roots are all singular; `numericalIrreducibleDecomposition` lists them"
    )]
    Unseen(usize, usize),
    #[error(
        "the system is too large to check that the list is complete: the method cannot see components in coordinate planes, nor those \
         whose cones are hidden inside larger ones, nor those with only singular initial roots unless their first term is all"
    )]
    Unchecked,
    #[error("{0} power series in the first variables may be missing, since the solutions there are multiple")]
    Multiple(usize),
    #[error("components of dimension {dimension} may be missing or incomplete: {paths} paths failed")]
    FailedPaths { dimension: usize, paths: usize },
    #[error("components of dimension {dimension} may be missing: {points} singular points could not be examined")]
    Undecided { dimension: usize, points: usize },
    #[error(
        "a witness set of dimension {dimension} with {points} points fails the trace test, so it is only a part of a component"
    )]
    Incomplete { dimension: usize, points: usize },
    #[error("components that agree within the precision of the float coefficients count as one multiple component")]
    Merged,
    #[error("{}", .0.to_string().replace("branches", "sheets"))]
    Branches(crate::branches::Doubt),
}
