//! A start system with its roots.

use crate::numeric::estimate::Vector;
use crate::poly::{System, symmetry::Permutation};

pub struct StartSystem {
    pub system: System,
    pub solutions: Vec<Vector>,
    /// For each solution, the steps that it took to find.
    pub steps: Vec<usize>,
    /// Symmetries of the whole homotopy.
    pub symmetries: Vec<Permutation>,
    /// For each solution, an earlier one and the symmetry that maps that to it, if there is any.
    pub images: Vec<Option<(usize, usize)>>,
    /// The paths that ended in no solution of their own.
    pub lost: usize,
}
