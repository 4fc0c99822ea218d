//! The branches over a centre, in the user's variables.

use super::{BasePoint, BranchList, BranchOptions, route, tidy};
use crate::job;
use crate::number::{Field, integer};
use crate::poly::System;

/// Sorted by tropism.
pub fn branches_over(system: &System, options: &BranchOptions) -> BranchList {
    // The work is done with x as the first variable, and over x = 0.
    let (x, n) = (options.parameter, system.variables);
    let order = options.variable_order(n);
    let inverted = options.denominator.as_ref().map(|g| g.restricted(&order));
    let widened = system.map(n, |f| f.restricted(&order)).essential().with_inverse(inverted);
    let mut inner = options.clone();
    inner.tropism = options
        .tropism
        .as_ref()
        .filter(|_| options.zeros.is_empty() && widened.variables == n)
        .map(|v| order.iter().map(|&j| v[j].clone()).collect());
    match (&options.centre, &mut inner.tropism) {
        (BasePoint::Infinity, Some(v)) => v[0] = -&v[0],
        (BasePoint::Finite(a), v) if !a.is_zero() => *v = None,
        _ => {}
    }
    let mut list = route::branches(&widened, &inner);
    list.branches.iter_mut().for_each(|branch| branch.coordinates.truncate(n));
    let mut found = tidy::presented(list.branches, &options.base(system), options);
    found.iter_mut().for_each(|branch| branch.coordinates[..=x].rotate_left(1));
    if let Some(direction) = options.tropism.clone().map(integer::primitive) {
        found.retain(|branch| {
            let tropism = branch.tropism();
            (0..n).all(|j| tropism[j].is_none() == options.zeros.contains(&j))
                && integer::primitive(tropism.iter().map(|v| v.unwrap_or(0).into()).collect()) == direction
        });
    }
    job::sort_by_cached_key(&mut found, |branch| {
        branch.tropism().iter().map(|v| v.unwrap_or(i64::MAX)).collect::<Vec<_>>()
    });
    list.doubts.dedup();
    BranchList { branches: found, ..list }
}
