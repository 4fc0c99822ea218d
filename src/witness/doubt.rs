//! Why a list of components may not be the whole truth.

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum WitnessDoubt {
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
}
