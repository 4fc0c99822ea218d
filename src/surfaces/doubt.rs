//! Why a list of sheets may not be the whole truth.

use crate::witness::doubt::WitnessDoubt;

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum SheetDoubt {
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
    #[error(transparent)]
    Witness(WitnessDoubt),
    #[error("{}", .0.to_string().replace("branches", "sheets"))]
    Branches(crate::curves::BranchDoubt),
}
