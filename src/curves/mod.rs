//! The branches of a curve over one value of a variable x.
//!
//! `exact` projects the curve to a plane, where `plane` expands it. `numerical` follows the points on a generic plane
//! to their germs. `route` chooses between the two.

mod branch;
mod departure;
mod doubt;
mod exact;
mod list;
pub mod numerical;
mod options;
mod plane;
mod roots;
mod route;
mod splitting;
mod tidy;

pub use branch::Branch;
pub use departure::{depart, summed};
pub use doubt::BranchDoubt;
pub use exact::Projection;
pub use list::BranchList;
pub use options::{BasePoint, BranchOptions, Strategy};
pub use roots::puiseux_roots;
pub use tidy::rounded;

use crate::job;
use crate::newton::Expansion;
use crate::number::{Field, Number, integer, short_fraction};
use crate::poly::{Polynomial, System};

/// The branches sorted by tropism. The system has at least one variable, and integer exponents.
pub fn branches(system: &System, options: &BranchOptions) -> BranchList {
    if let Some((exact, typed)) = as_typed(system, options) {
        let mut list = branches(&exact, &typed);
        if let BasePoint::Finite(centre) = &options.centre {
            for branch in list.branches.iter_mut().filter(|branch| !branch.exact) {
                let moving = branch.coordinates[options.parameter].known().filter(|e| e[0] != 0);
                branch.coordinates[options.parameter] =
                    Expansion::Whole(moving.plus(&Polynomial::constant(1, centre.clone())));
            }
        }
        return list;
    }
    // The work is done with x as the first variable, and over x = 0.
    let (x, n) = (options.parameter, system.variables);
    let order: Vec<usize> = [x].into_iter().chain((0..n).filter(|&j| j != x)).collect();
    let inverted = options.denominator.as_ref().map(|g| g.restricted(&order));
    let widened = with_inverse(&system.map(n, |f| f.restricted(&order)).essential(), inverted);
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

/// The exact problem, if this one has floats and those are all short fractions. Its answer is in floats too, unless it was asked
/// to be exact.
fn as_typed(system: &System, options: &BranchOptions) -> Option<(System, BranchOptions)> {
    let all = System::new(system.variables, system.equations.iter().chain(&options.denominator).cloned());
    let centre = match &options.centre {
        BasePoint::Finite(a) if let Some(bits) = a.precision() => BasePoint::Finite(short_fraction(a, bits)?),
        centre => all.precision().map(|_| centre.clone())?,
    };
    let mut exact = if all.precision().is_some() { all.with_short_fractions()? } else { all };
    exact.domain().join(&centre.domain())?;
    let denominator = exact.equations.split_off(system.equations.len()).pop();
    Some((exact, BranchOptions { exact: options.exact.or(Some(false)), centre, denominator, ..options.clone() }))
}

/// With a new last variable that is the inverse of a polynomial. With x alone that polynomial is 1, so that there is a plane.
fn with_inverse(system: &System, inverted: Option<Polynomial>) -> System {
    let (n, one) = (system.variables, |n| Polynomial::constant(n, Number::one()));
    let Some(inverted) = inverted.or_else(|| (n == 1).then(|| one(n))) else { return system.clone() };
    let widened = |f: &Polynomial| f.embedded(n + 1, &(0..n).collect::<Vec<_>>());
    let inverse = widened(&inverted).times(&Polynomial::variable(n + 1, n)).minus(&one(n + 1));
    System::new(n + 1, system.equations.iter().map(widened).chain([inverse]))
}

#[cfg(test)]
mod tests;
