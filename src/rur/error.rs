//! Why there is no representation.

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum RurError {
    #[error("the primitive element does not separate the roots")]
    NotSeparating,
    #[error("the Jacobian matrix is singular at a root of the eliminant")]
    SingularJacobian,
    #[error("the Jacobian matrix of the map on the coefficients is singular")]
    SingularStep,
    #[error("the points are no rational component: no exact representation fits them within {0} bits")]
    NotRational(usize),
    #[error("the points are no rational component: the complex conjugate of one is missing")]
    NotConjugate,
    #[error("point {0} is near no isolated root")]
    NoRoot(usize),
    #[error("points {0} and {1} lead to the same root")]
    SameRoot(usize, usize),
    #[error("the system has infinitely many roots")]
    Infinite,
    #[error("the roots may be incomplete, since paths failed or singular points could not be examined")]
    Incomplete,
    #[error("a coefficient has no residue for this modulus: it is irrational, or its denominator is not invertible")]
    NotInvertible,
    #[error("the representation does not solve the system for the first modulus")]
    NoStart,
}
