//! What is asked of the branches of a curve.

use crate::job::Seed;
use crate::number::{DOUBLE, Exponent, Field, IBig, Number};

/// Coefficients are exact by default if their field has at most this degree.
const MAX_EXACT_DEGREE: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Strategy {
    /// Newton and Puiseux's method in the plane. Else the endgame, and the polyhedral route for what that leaves.
    Automatic,
    Polyhedral,
    Endgame,
}

#[derive(Clone)]
pub enum BasePoint {
    Finite(Number),
    Infinity,
}

#[derive(Clone)]
pub struct BranchOptions {
    /// The position of the variable x.
    pub parameter: usize,
    pub centre: BasePoint,
    pub order: Exponent,
    /// Whether the order counts powers of x and not of the local parameter.
    pub order_in_x: bool,
    pub precision: usize,
    /// Whether coefficients are exact; by default, where their field is small.
    pub exact: Option<bool>,
    /// Only the branches whose tropism is a positive multiple of this vector.
    pub tropism: Option<Vec<IBig>>,
    /// With a tropism, the coordinates that are 0. Its entries for them are 0 too.
    pub zeros: Vec<usize>,
    /// Only the branches with no coordinate that is 0.
    pub torus: bool,
    pub strategy: Strategy,
    /// Whether to look for symmetries.
    pub symmetric: bool,
    pub seed: Seed,
}

impl BranchOptions {
    pub fn new(seed: Seed) -> Self {
        BranchOptions {
            parameter: 0,
            centre: BasePoint::Finite(Number::zero()),
            order: 0.into(),
            order_in_x: false,
            precision: DOUBLE,
            exact: None,
            tropism: None,
            zeros: Vec::new(),
            torus: false,
            strategy: Strategy::Automatic,
            symmetric: true,
            seed,
        }
    }

    /// The largest degree of a field of exact coefficients; 0 for none.
    pub fn max_degree(&self) -> usize {
        self.exact.map_or(MAX_EXACT_DEGREE, |exact| if exact { usize::MAX } else { 0 })
    }

    /// The order in the local parameter of a branch with this winding number.
    pub(super) fn order_in_t(&self, winding: i64) -> i64 {
        (self.order * if self.order_in_x { winding } else { 1 }).ceil().to_integer()
    }

    /// Floats are computed with more bits than asked, since their parameter is still to be scaled.
    pub(super) fn working_precision(&self) -> usize {
        self.precision + 20
    }
}
