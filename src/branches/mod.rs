//! The branches of a curve over x = 0.
//!
//! `polyhedral` finds them, and `slice` counts how many there must be.

mod polyhedral;
mod slice;

use crate::job::Seed;
use crate::newton::Expansion;
use crate::number::{Exponent, IBig};
use crate::poly::System;

pub struct BranchOptions {
    /// The position of the variable x.
    pub parameter: usize,
    pub order: Exponent,
    pub precision: usize,
    /// Only the branches whose tropism is a positive multiple of this vector.
    pub tropism: Option<Vec<IBig>>,
    /// Whether to look for symmetries.
    pub symmetric: bool,
    pub seed: Seed,
}

/// A place of a curve over x = 0, in a local parameter t.
#[derive(Debug, Clone)]
pub struct Branch {
    /// The valuation of each coordinate; `None` for one that is 0.
    pub tropism: Vec<Option<i64>>,
    pub coordinates: Vec<Expansion>,
    /// The `e` in `x = t^e`.
    pub winding_number: usize,
}

/// A reason why branches may be missing.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Doubt {
    #[error(
        "branches are missing: a generic plane meets the curve in {expected} points, but the winding numbers \
         found add up to {found}; the others have a hidden tropism or a singular initial root"
    )]
    Missing { found: usize, expected: usize },
    #[error("the winding numbers add up to {found}, but only {expected} points were found on a generic plane")]
    Surplus { found: usize, expected: usize },
    #[error("branches may be missing: the solutions include a surface or a multiple curve")]
    Degenerate,
    #[error("branches may be missing: {0} paths failed")]
    FailedPaths(usize),
    #[error("branches may be missing: the initial system has roots that are singular or not isolated")]
    SingularRoots,
    #[error("a branch was left out because {0}")]
    NotLifted(crate::newton::NewtonError),
}

/// The branches that the polyhedral route finds, sorted by tropism, and any doubt that they are all.
/// The system has at least one variable, integer exponents, and characteristic 0.
pub fn branches(system: &System, options: &BranchOptions) -> (Vec<Branch>, Vec<Doubt>) {
    // The work is done with x as the first variable.
    let x = options.parameter;
    let order: Vec<usize> = [x].into_iter().chain((0..system.variables).filter(|&j| j != x)).collect();
    let system = system.map(order.len(), |f| f.restricted(&order)).essential();
    let tropism = options.tropism.as_ref().map(|v| order.iter().map(|&j| v[j].clone()).collect());
    let (mut branches, mut doubts) = over_first_variable(&system, tropism, options);
    for branch in &mut branches {
        branch.tropism[..=x].rotate_left(1);
        branch.coordinates[..=x].rotate_left(1);
    }
    branches.sort_by_key(|branch| branch.tropism.iter().map(|v| v.unwrap_or(i64::MAX)).collect::<Vec<_>>());
    doubts.dedup();
    (branches, doubts)
}

fn over_first_variable(
    system: &System,
    tropism: Option<Vec<IBig>>,
    options: &BranchOptions,
) -> (Vec<Branch>, Vec<Doubt>) {
    if let Some(tropism) = tropism {
        let found = polyhedral::along(system, &tropism, options);
        let singular = found.singular.then_some(Doubt::SingularRoots);
        let failed = (found.failed_paths > 0).then_some(Doubt::FailedPaths(found.failed_paths));
        return (found.branches, found.doubts.into_iter().chain(singular).chain(failed).collect());
    }
    let slice = slice::generic_slice(system, options.seed);
    let mut doubts = slice.doubts;
    let certain = doubts.is_empty();
    let mut branches = Vec::new();
    for (zeros, expected) in slice.points_by_zeros {
        let found = polyhedral::in_subspace(system, &zeros, options);
        let total = found.branches.iter().map(|branch| branch.winding_number).sum();
        if total < expected {
            doubts.push(Doubt::Missing { found: total, expected });
        } else if total > expected && certain {
            doubts.push(Doubt::Surplus { found: total, expected });
        }
        branches.extend(found.branches);
        doubts.extend(found.doubts);
    }
    (branches, doubts)
}
