//! Why a list of sheets may not be the whole truth.

use crate::witness::doubt::WitnessDoubt;

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum SheetDoubt {
    #[error(
        "no sheet was found on {0} of the {1} components of this dimension: one whose cones are hidden inside larger ones, or whose \
         initial roots are all singular, needs exact coefficients and a modest degree; `numericalIrreducibleDecomposition` lists them"
    )]
    Unseen(usize, usize),
    #[error(
        "a component has no sheet, since its coefficients lie in a number field of a high degree; `Exact => true` goes on in that field"
    )]
    LargeField,
    #[error(
        "the list was not checked for components without a sheet, since that would take long; `Evidence => Probable` insists \
         on the check, and `Evidence => Numerical` waives it"
    )]
    Unchecked,
    #[error(
        "some sheets may be on no component: the extra equations hold on all terms that could be checked, but those do not decide"
    )]
    Unverified,
    #[error("{0} power series in the first variables may be missing, since the solutions there are multiple")]
    Multiple(usize),
    #[error(transparent)]
    Witness(WitnessDoubt),
    #[error("{}", .0.to_string().replace("branches", "sheets"))]
    Branches(crate::curves::BranchDoubt),
}

impl SheetDoubt {
    /// Whether the list may lack a sheet, or have a false one.
    pub fn concerns_the_list(&self) -> bool {
        match self {
            Self::Branches(doubt) => doubt.concerns_the_list(),
            doubt => *doubt != Self::Unchecked,
        }
    }
}
