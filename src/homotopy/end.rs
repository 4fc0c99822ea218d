//! What is known about the end of one path.

use super::Vector;
use crate::number::{ComplexDd, Field, Number};
use crate::poly::symmetry::permuted;
use serde::{Deserialize, Serialize};

/// A point in the scaled variables.
#[derive(Clone, Serialize, Deserialize)]
pub struct Estimate {
    pub x: Vector,
    /// The same point in big floats, where it is known better than `x` can hold.
    pub fine: Option<Vec<Number>>,
    /// Relative to the coordinates that are not small.
    pub error: f64,
}

impl Estimate {
    pub fn new<C: Field>(x: &[C], error: f64) -> Estimate {
        let fine = x.iter().any(|c| c.precision().is_some_and(|bits| bits > ComplexDd::BITS + 2));
        Estimate {
            x: x.iter().map(C::to_double_double).collect(),
            fine: fine.then(|| x.iter().map(C::to_number).collect()),
            error,
        }
    }

    pub fn numbers(&self) -> Vec<Number> {
        self.fine.clone().unwrap_or_else(|| self.x.iter().map(Field::to_number).collect())
    }

    /// Whether two points that agree in double-double precision also do within their errors.
    pub fn agrees_finely(&self, other: &Estimate) -> bool {
        let tolerance = self.error.max(other.error).log2() + 10.0;
        let close = |(a, b): (&Number, &Number)| a.minus(b).magnitude() <= tolerance + a.magnitude().max(0.0);
        self.numbers().iter().zip(&other.numbers()).all(close)
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub enum End {
    Regular {
        point: Estimate,
        condition: f64,
    },
    /// A point at which Newton's method does not converge quadratically.
    Singular {
        point: Estimate,
        winding: usize,
    },
    /// Out of the affine space, or out of the torus if only that counts. With `d log x/d log s` where it stopped.
    Diverged(Vec<f64>),
    #[default]
    Lost,
}

impl End {
    pub fn point(&self) -> Option<&Estimate> {
        match self {
            End::Regular { point, .. } | End::Singular { point, .. } => Some(point),
            End::Diverged(_) | End::Lost => None,
        }
    }

    pub fn winding(&self) -> usize {
        if let End::Singular { winding, .. } = self { *winding } else { 1 }
    }

    /// The end of the image of the path under a symmetry of the homotopy.
    pub fn permuted(&self, permutation: &[usize]) -> End {
        let mut end = self.clone();
        match &mut end {
            End::Regular { point, .. } | End::Singular { point, .. } => {
                point.x = permuted(&point.x, permutation);
                point.fine = point.fine.as_ref().map(|fine| permuted(fine, permutation));
            }
            End::Diverged(slopes) => *slopes = permuted(slopes, permutation),
            End::Lost => {}
        }
        end
    }
}
