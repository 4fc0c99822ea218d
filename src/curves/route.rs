//! The choice between the two routes to a curve.
//!
//! The points on a generic plane are counted modulo a prime, and their number tells what the exact route would cost. The
//! cheaper route goes first. The numerical one must account for the count; if it does not, the exact one takes over.

use super::exact::{self, Projection};
use super::numerical::space::{self, Persistence};
use super::{BranchDoubt, BranchList, BranchOptions, Strategy, plane, tidy};
use crate::algebraic::degree;
use crate::groebner::Count;
use crate::job::{Budget, SECOND};
use crate::number::IBig;
use crate::poly::System;
use crate::solve::Evidence;

/// The work that the count gets before any path is followed, and that if it was waived.
const FIRST_COUNT: f64 = 0.3 * SECOND;
const WAIVED_COUNT: f64 = 0.01 * SECOND;

/// The work that the count gets to check the numerical route: this much, and so much for each point and term.
const CHECKING: f64 = 5.0 * SECOND;
const CHECKING_POINT: f64 = 2e5;

/// The work that the exact route gets to find branches that are known to be missing.
const MENDING: f64 = 60.0 * SECOND;

/// The numerical route takes about this much, and so much for each path and term.
const NUMERICAL_START: f64 = 0.1 * SECOND;
const NUMERICAL_PATH: f64 = 1e4;

/// It is this many times as slow on multiple components, or beside a surface.
const SINGULAR_SLOWDOWN: f64 = 100.0;

/// The later ways of the numerical route take seconds, so they wait for an exact route that takes less than this. One
/// tropism is found among all others if that takes less too.
const PATIENCE: f64 = 10.0 * SECOND;

/// Series are made at most this long in order to tell branches apart.
const MAX_SEPARATING_ORDER: i64 = 1024;

/// The branches over the centre, of a system whose first variable is x.
pub fn branches(system: &System, options: &BranchOptions) -> BranchList {
    if options.base(system).precision().is_some() {
        return in_floats(system, options, Persistence::Thorough);
    }
    let is_automatic = options.strategy == Strategy::Automatic;
    if is_automatic && let Some(list) = exact::explicitly(system, options) {
        return list;
    }
    let mut projection = Projection::new(system, options);
    if options.field.is_some() {
        return Budget::without(|budget| projection.branches(budget));
    }
    let is_waived = options.evidence == Some(Evidence::Numerical);
    let insists = options.evidence > Some(Evidence::Numerical);
    let budget = |work: f64| if insists { Budget::unlimited() } else { Budget::new(work) };
    let first_count = projection.count(0, &mut Budget::new(if is_waived { WAIVED_COUNT } else { FIRST_COUNT })).ok();

    let terms = system.equations.iter().map(|f| f.len()).sum::<usize>() as f64;
    let paths = bezout_number(system) * degree(&options.base(system)).pow(2) as f64;
    let mut numerical_work = NUMERICAL_START + NUMERICAL_PATH * paths * terms;
    let mut exact_work = f64::INFINITY;
    if let Some(count) = first_count.as_ref().filter(|_| is_automatic) {
        exact_work = projection.work(count);
        if count.positive_dimensional || projection.has_multiple_points(&mut Budget::new(FIRST_COUNT)) {
            numerical_work *= SINGULAR_SLOWDOWN;
        }
        if exact_work < numerical_work
            && let Ok(list) =
                projection.branches(&mut Budget::new(PATIENCE.max(4.0 * exact_work).min(4.0 * numerical_work)))
        {
            return list;
        }
    }

    let is_direct =
        options.tropism.is_some() && !insists && (first_count.is_none() || numerical_work > PATIENCE || !is_automatic);
    if is_direct {
        return in_floats(system, options, Persistence::Thorough);
    }
    let all = BranchOptions { tropism: None, torus: options.torus || options.tropism.is_some(), ..options.clone() };
    let mut list =
        in_floats(system, &all, if exact_work < PATIENCE { Persistence::Quick } else { Persistence::Thorough });
    if is_waived && !list.is_doubtful() {
        return list;
    }
    let (found, is_clean) = (list.points(), !list.is_doubtful());
    let is_square = system.equations.len() + 1 == system.variables;
    let count = match first_count {
        Some(count) => Ok(count),
        None if is_clean && is_square && found as f64 == bezout_number(system) => {
            Ok(Count { isolated: found.into(), positive_dimensional: false })
        }
        None => projection
            .count(if is_clean { found } else { 0 }, &mut budget(CHECKING + CHECKING_POINT * found as f64 * terms)),
    };
    let Ok(count) = count else {
        list.doubts.extend((!is_waived).then_some(BranchDoubt::Uncounted));
        return list;
    };
    hold_against(&mut list, &count, options);
    let is_flawed = list.is_doubtful() || list.doubts.contains(&BranchDoubt::NotRecognized);
    if is_automatic && is_flawed && (insists || projection.work(&count) < MENDING) {
        return projection.branches(&mut budget(MENDING)).unwrap_or(list);
    }
    list
}

/// The bound on the points over one value of x that the degrees in the other variables give.
fn bezout_number(system: &System) -> f64 {
    let degree = |f: &crate::poly::Polynomial| f.without_poles().terms().map(|(e, _)| e[1..].iter().sum::<i64>()).max();
    let mut degrees: Vec<i64> = system.equations.iter().filter_map(degree).collect();
    crate::job::sort(&mut degrees);
    degrees.iter().rev().take(system.variables - 1).map(|&degree| degree as f64).product()
}

/// The count replaces what floats said of the points on the plane.
fn hold_against(list: &mut BranchList, count: &Count, options: &BranchOptions) {
    use BranchDoubt::{FailedPaths, Missing, Surface, Surplus, Undecided};
    let (found, expected) = (list.points(), usize::try_from(&count.isolated).unwrap_or(usize::MAX));
    list.doubts
        .retain(|doubt| !matches!(doubt, Surface | Missing { .. } | Surplus { .. } | FailedPaths(_) | Undecided(_)));
    list.doubts.extend(count.positive_dimensional.then_some(Surface));
    if IBig::from(found) < count.isolated {
        list.doubts.push(Missing { found, expected, polyhedral: options.strategy == Strategy::Polyhedral });
    } else if found > expected {
        list.doubts.push(Surplus { found, expected });
    }
    if !list.is_doubtful() {
        list.evidence = Evidence::Probable;
    }
}

/// The numerical route, with series that are long enough to tell the components apart.
fn in_floats(system: &System, options: &BranchOptions, persistence: Persistence) -> BranchList {
    let (centred, mut options) = (options.centre.centred_system(system), options.clone());
    loop {
        let (branches, mut doubts) = match &centred.equations[..] {
            [curve]
                if centred.variables == 2
                    && options.strategy == Strategy::Automatic
                    && centred.precision().is_some() =>
            {
                let on_axis = !options.torus && !centred.inverts(1);
                plane::in_floats(&if on_axis { curve.clone() } else { curve.without_monomial_content() }, &options)
            }
            _ => space::branches(&centred, &options, persistence),
        };
        let are_apart = tidy::are_apart(&branches);
        if are_apart || options.order > MAX_SEPARATING_ORDER.into() {
            doubts.extend((!are_apart).then_some(BranchDoubt::Alike));
            return BranchList { branches, doubts, evidence: Evidence::Numerical };
        }
        options.order = (options.order * 2).max(8.into());
    }
}
