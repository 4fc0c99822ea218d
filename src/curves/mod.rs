//! The branches of a curve over one value of a variable x.
//!
//! Plane curves go to `plane`, which is exact. For others, `slice` finds the points on a generic plane,
//! `endgame` and `polyhedral` find germs until these account for all points, and `space` expands them.

mod branch;
mod departure;
mod doubt;
pub mod numerical;
mod options;
mod plane;
mod roots;
mod tidy;

pub use branch::Branch;
pub use departure::depart;
pub use doubt::BranchDoubt;
pub use options::{BasePoint, BranchOptions, Strategy};
pub use roots::puiseux_roots;
pub use tidy::rounded;

use crate::job;
use crate::number::{Field, integer};
use crate::poly::{Polynomial, System};

/// Series are made at most this long in order to tell branches apart.
const MAX_SEPARATING_ORDER: i64 = 1024;

/// The branches sorted by tropism, and any doubt that they are all. The system has at least one
/// variable, integer exponents, and characteristic 0.
pub fn branches(system: &System, options: &BranchOptions) -> (Vec<Branch>, Vec<BranchDoubt>) {
    if let Some(exact) = system.with_short_fractions() {
        return branches(&exact, &BranchOptions { exact: Some(false), ..options.clone() });
    }
    // The work is done with x as the first variable, and over x = 0.
    let (x, n) = (options.parameter, system.variables);
    let order: Vec<usize> = [x].into_iter().chain((0..n).filter(|&j| j != x)).collect();
    let centred = system.map(n, |f| centred(&f.restricted(&order), &options.centre)).essential();
    let mut inner = options.clone();
    inner.tropism = options
        .tropism
        .as_ref()
        .filter(|_| options.zeros.is_empty())
        .map(|v| order.iter().map(|&j| v[j].clone()).collect());
    match (&options.centre, &mut inner.tropism) {
        (BasePoint::Infinity, Some(v)) => v[0] = -&v[0],
        (BasePoint::Finite(a), v) if !a.is_zero() => *v = None,
        _ => {}
    }
    let (mut found, mut doubts) = over_zero(&centred, &inner);
    while !tidy::are_apart(&found) {
        if inner.order > MAX_SEPARATING_ORDER.into() {
            doubts.push(BranchDoubt::Alike);
            break;
        }
        inner.order = (inner.order * 2).max(8.into());
        (found, doubts) = over_zero(&centred, &inner);
    }
    let mut found = tidy::presented(found, &centred, options);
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
    doubts.dedup();
    (found, doubts)
}

fn centred(f: &Polynomial, centre: &BasePoint) -> Polynomial {
    let f = match centre {
        BasePoint::Infinity => f.map_exponents(f.variables(), |e| [&[-e[0]], &e[1..]].concat()),
        BasePoint::Finite(_) => f.clone(),
    };
    let low = f.exponent_range(0).0;
    let f = f.map_exponents(f.variables(), |e| [&[e[0] - low], &e[1..]].concat());
    match centre {
        BasePoint::Finite(a) if !a.is_zero() => f.translated(std::slice::from_ref(a)),
        _ => f,
    }
}

fn over_zero(system: &System, options: &BranchOptions) -> (Vec<Branch>, Vec<BranchDoubt>) {
    let exact = system.precision().is_none();
    match &system.equations[..] {
        [first, others @ ..]
            if system.variables == 2 && options.strategy == Strategy::Automatic && (exact || others.is_empty()) =>
        {
            let curve = others.iter().fold(first.clone(), |common, f| common.gcd(f));
            let on_axis = !options.torus && !system.inverts(1);
            plane::branches(&if on_axis { curve } else { curve.without_monomial_content() }, &system.domain(), options)
        }
        _ => numerical::space::branches(system, options),
    }
}

#[cfg(test)]
mod tests;
