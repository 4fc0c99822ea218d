//! Why a question about a curve has no answer.

use crate::number::Domain;

#[derive(Debug, Clone, thiserror::Error)]
pub enum CurveError {
    #[error("the rounding of the float coefficients could change the answer")]
    Floats,
    #[error("the point has float coordinates that stand for no fraction, and for no singular point or branch point")]
    FloatPoint,
    #[error("the equations define a surface or something larger, not a curve")]
    Surface,
    #[error("the equations define no curve")]
    NoCurve,
    #[error("the equations define no curve on which the variable moves")]
    NoCover,
    #[error("the point is not on the curve")]
    NotOnCurve,
    #[error("the hypersurface contains a component of the curve through the point, so the multiplicity is infinite")]
    CommonComponent,
    #[error("the curve has {0} components over the algebraic closure, so it has no genus")]
    Reducible(usize),
    #[error("this needs a plane curve, but there are {0} variables")]
    NotPlane(usize),
    #[error("a curve needs at least two variables")]
    NoPlane,
    #[error("the first variable is constant on this branch or component")]
    Vertical,
    #[error("this needs complex coefficients, but they lie in {0}")]
    NotComplex(Domain),
    #[error("this needs characteristic 0 or a finite field, but the coefficients lie in {0}")]
    Imperfect(Domain),
    #[error("no projection over {0} serves for this curve")]
    NoProjection(Domain),
    #[error("the series has fractional powers of the variable")]
    Ramified,
    #[error("another branch agrees with this one in all its digits")]
    Alike,
    #[error("the list of this branch may be incomplete, so the branch could not be identified")]
    Lost,
    #[error("this needs the exact coefficients of the branch, and they were not found")]
    Inexact,
}
