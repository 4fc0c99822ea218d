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
    #[error(
        "the components of dimension {dimension} are not right: with multiplicity their degrees add up to {found}, but an exact count gives {count}"
    )]
    Miscounted { dimension: usize, found: usize, count: String },
    #[error("the components of dimension {dimension} are not right: modulo primes they have other degrees")]
    Misgrouped { dimension: usize },
    #[error("components that agree within the precision of the float coefficients count as one multiple component")]
    Merged,
    #[error(
        "the equations are dependent, so the rounding of their float coefficients may have broken or removed components; exact coefficients avoid that"
    )]
    Fragile,
}
