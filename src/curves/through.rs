//! The branches through a point. With the point at the origin, they are those with a positive tropism. Each variable in turn gives
//! those on which it is the first to move.

use super::centre::branches_over;
use super::invariants::rounding::nearly_solves;
use super::{BasePoint, Branch, BranchList, BranchOptions};
use crate::job;
use crate::newton::Expansion;
use crate::number::{Field, Number};
use crate::poly::{Polynomial, System, extension};
use crate::solve::Evidence;

fn passes_origin(branch: &Branch) -> bool {
    branch.tropism().iter().all(|valuation| valuation.is_none_or(|v| v > 0))
}

/// Whether a branch through the origin may lie in the subspace of these variables, with the first of them moving. The
/// subspace mostly has no curve at all, and that is soon seen.
fn may_lie_in(system: &System, kept: &[usize], options: &BranchOptions) -> bool {
    let slice = system.map(kept.len(), |f| f.in_subspace(kept)).essential();
    let options = BranchOptions { parameter: 0, denominator: None, order: 0.into(), ..options.clone() };
    let list = branches_over(&slice, &options);
    !list.doubts.is_empty() || list.branches.iter().any(passes_origin)
}

fn moved_back(branch: &Branch, point: &[Number], bits: usize) -> Branch {
    let field = point
        .iter()
        .try_fold(branch.domain(), |field, c| extension::join(&field, &c.domain()).filter(|_| branch.exact));
    let number = |c: &Number| match &field {
        Some(field) => extension::embed(c, field).unwrap_or_else(|| c.clone()).simplified(),
        None if c.as_fraction().is_some() || c.precision().is_some() => c.clone(),
        None => super::rounded(&c.to_float(2 * bits), bits, None),
    };
    let coordinate = |(x, c): (&Expansion, &Number)| {
        Expansion::new(x.known().map_coefficients(number).plus(&Polynomial::constant(1, number(c))), x.order())
    };
    branch.with_coordinates(branch.coordinates.iter().zip(point).map(coordinate).collect())
}

pub fn branches_through(system: &System, point: &[Number], options: &BranchOptions) -> BranchList {
    let (n, (system, denominator)) = (system.variables, options.cleared(system));
    // The translation drops what the rounding of the terms explains, which for exact equations can be too much.
    if system.precision().is_none() && point.iter().any(|c| c.precision().is_some()) && !nearly_solves(&system, point) {
        return BranchList::default();
    }
    let (moved, order) = (system.map(n, |f| f.translated(point)), options.variable_order(n));
    let denominator = denominator.map(|g| g.translated(point));
    let options =
        BranchOptions { through: None, centre: BasePoint::Finite(Number::zero()), denominator, ..options.clone() };
    let mut all = BranchList { evidence: Evidence::Proved, ..BranchList::default() };
    for (k, &parameter) in order.iter().enumerate() {
        if k > 0 && !may_lie_in(&moved, &order[k..], &options) {
            continue;
        }
        let list = branches_over(&moved, &BranchOptions { parameter, ..options.clone() });
        let is_new = |branch: &&Branch| order[..k].iter().all(|&j| branch.tropism()[j].is_none());
        all.branches.extend(list.branches.iter().filter(is_new).filter(|branch| passes_origin(branch)).cloned());
        all.evidence = all.evidence.min(list.evidence);
        for doubt in list.doubts {
            all.doubts.extend((!all.doubts.contains(&doubt)).then_some(doubt));
        }
    }
    job::sort_by_cached_key(&mut all.branches, |branch| {
        branch.tropism().iter().map(|v| v.unwrap_or(i64::MAX)).collect::<Vec<_>>()
    });
    all.branches.iter_mut().for_each(|branch| *branch = moved_back(branch, point, options.precision));
    all
}
