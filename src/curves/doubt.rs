//! Why a list of branches may not be the whole truth.

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum BranchDoubt {
    #[error(
        "branches are missing: the winding numbers found add up to {found}, but the count of points on a generic plane \
         is {expected}; {}",
        if *.polyhedral { "the others have tropisms hidden inside cones, which the default strategy finds" } else { "precision ran out on the others" }
    )]
    Missing { found: usize, expected: usize, polyhedral: bool },
    #[error("the winding numbers add up to {found}, but only {expected} points were found on a generic plane")]
    Surplus { found: usize, expected: usize },
    #[error(
        "the list was not checked by an exact count, since that would take long; `Evidence => Probable` insists \
         on the check, and `Evidence => Numerical` waives it"
    )]
    Uncounted,
    #[error("the solutions include a surface or something larger, on which no branches are listed")]
    Surface,
    #[error(
        "branches may be missing: {0} of the points on a generic plane are singular or ill-conditioned, and may lie on a surface"
    )]
    Undecided(usize),
    #[error("branches may be missing: {0} paths failed")]
    FailedPaths(usize),
    #[error("branches may be missing: the initial system has roots that are singular or not isolated")]
    SingularRoots,
    #[error(
        "{0} of the branches may be on no curve: the extra equations hold on all terms that could be checked, but those do not decide"
    )]
    Unverified(usize),
    #[error("a branch was left out because {0}")]
    NotLifted(crate::newton::NewtonError),
    #[error("some coefficients are floats, because their exact values were not found")]
    NotRecognized,
    #[error("branches that agree within the precision of the float coefficients count as one multiple branch")]
    Merged,
    #[error("some branches agree in all the terms that are shown")]
    Alike,
    #[error("the tropical curve is not balanced, so some of its rays or multiplicities are wrong")]
    Unbalanced,
}

impl BranchDoubt {
    /// Whether the list may lack a branch, or have a false one.
    pub fn concerns_the_list(&self) -> bool {
        !matches!(self, Self::Surface | Self::NotRecognized | Self::Uncounted)
    }
}
