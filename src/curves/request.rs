//! The way in: from a problem as the user states it to its branches.

use super::branch::BranchSource;
use super::centre::branches_over;
use super::through::branches_through;
use super::typed::as_typed;
use super::{BasePoint, BranchList, BranchOptions};
use crate::newton::Expansion;
use crate::poly::{Polynomial, System};
use std::sync::Arc;

/// The branches sorted by tropism. The system has at least one variable, and integer exponents.
pub fn branches(system: &System, options: &BranchOptions) -> BranchList {
    let (system, typed) = as_typed(system, options);
    let mut list = match &typed.through {
        Some(point) => branches_through(&system, point, &typed),
        None => branches_over(&system, &typed),
    };
    let branches = list.branches.clone();
    let source = Arc::new(BranchSource { system, options: typed, branches });
    for branch in &mut list.branches {
        branch.source = Some(source.clone());
        // A float is shown as it was given.
        if let (BasePoint::Finite(centre), None, false) = (&options.centre, &options.through, branch.exact) {
            let moving = branch.coordinates[options.parameter].known().filter(|e| e[0] != 0);
            branch.coordinates[options.parameter] =
                Expansion::Whole(moving.plus(&Polynomial::constant(1, centre.simplified())));
        }
    }
    list
}
