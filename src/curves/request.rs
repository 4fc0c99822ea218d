//! The way in: from a problem as the user states it to its branches.

use super::branch::BranchSource;
use super::centre::branches_over;
use super::through::branches_through;
use super::typed::as_typed;
use super::{BasePoint, BranchList, BranchOptions};
use crate::newton::Expansion;
use crate::number::{Field, Number};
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
    let given: Vec<(usize, &Number)> = match (&options.through, &options.centre) {
        (Some(point), _) => point.iter().enumerate().collect(),
        (None, BasePoint::Finite(a)) => vec![(options.parameter, a)],
        (None, BasePoint::Infinity) => Vec::new(),
    };
    for branch in &mut list.branches {
        branch.source = Some(source.clone());
        // Floats are shown as they were given.
        for (j, float) in given.iter().filter(|(_, c)| c.precision().is_some() && !branch.exact) {
            let x = &branch.coordinates[*j];
            let known = x.known().filter(|e| e[0] != 0).plus(&Polynomial::constant(1, (*float).clone()));
            branch.coordinates[*j] = Expansion::new(known, x.order());
        }
    }
    list
}
