//! What is known about the end of one path, in the scaled variables.

use crate::numeric::estimate::Estimate;
use crate::poly::symmetry::permuted;
use serde::{Deserialize, Serialize};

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
