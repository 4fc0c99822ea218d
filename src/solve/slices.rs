//! The isolated points in which a plane meets the solutions. Where the system is exact and small, the solve is checked.

use super::exact::is_inconsistent;
use super::policy::solve;
use super::report::{Gap, SolveOptions};
use super::root::{Root, Status};
use crate::job::Seed;
use crate::number::{Field, Number};
use crate::poly::System;

/// A plane is made exact up to this Bézout number and this many variables.
const MAX_BEZOUT: f64 = 600.0;
const MAX_VARIABLES: usize = 6;

#[derive(Default)]
pub struct Points {
    /// Each with its multiplicity.
    pub points: Vec<(Vec<Number>, usize)>,
    /// Whether some solutions are not isolated.
    pub larger: bool,
    pub undecided: usize,
    pub failed_paths: usize,
    /// Whether roots that the rounding of coefficients could have split were taken for one.
    pub merged: bool,
}

/// Whether the points on a plane with so many unknowns can be checked exactly, if the plane is exact too.
pub fn is_small(system: &System, unknowns: usize) -> bool {
    let is_gaussian = system.domain().join(&Number::i().domain()) == Some(Number::i().domain());
    is_gaussian && (1..=MAX_VARIABLES).contains(&unknowns) && system.bezout_number(unknowns) <= MAX_BEZOUT
}

/// Ill-conditioned roots of a system in floats, joined where its rounding errors could make them meet. One that is
/// left alone is not determined by the coefficients.
fn join_split_roots(roots: Vec<Root>, given: usize, found: &mut Points) {
    let reach = |root: &Root| root.condition.log2() - given as f64 + 6.0;
    let (loose, firm): (Vec<Root>, Vec<Root>) = roots
        .into_iter()
        .partition(|root| root.status == Status::Regular && root.condition.log2() > given as f64 / 2.0 - 5.0);
    found.points.extend(firm.into_iter().map(|root| (root.coordinates, root.multiplicity)));
    let mut clusters: Vec<Vec<Root>> = Vec::new();
    for root in loose {
        let size = root.coordinates.iter().map(Number::magnitude).fold(0.0, f64::max);
        let touches = |other: &Root| {
            other
                .coordinates
                .iter()
                .zip(&root.coordinates)
                .all(|(x, y)| x.minus(y).magnitude() < size + reach(other).min(reach(&root)).min(-4.0))
        };
        let joined: Vec<Root> = clusters.extract_if(.., |cluster| cluster.iter().any(touches)).flatten().collect();
        clusters.push([joined, vec![root]].concat());
    }
    for cluster in clusters {
        let mean = |j: usize| {
            let sum = cluster.iter().fold(Number::zero(), |sum, root| sum.plus(&root.coordinates[j]));
            let cancels = sum.magnitude() < cluster[0].coordinates[j].magnitude() - 12.0;
            if cancels { Number::zero() } else { sum.times(&Number::fraction(1, cluster.len() as i64)) }
        };
        found.merged |= cluster.len() > 1;
        match &cluster[..] {
            [root] if reach(root) > -8.0 => found.undecided += 1,
            _ => found.points.push(((0..cluster[0].coordinates.len()).map(mean).collect(), cluster.len())),
        }
    }
}

/// The isolated solutions of `cut`, with `bits` bits. `given` is the precision of the system before the plane joined it.
pub fn isolated_points(
    cut: &System,
    small: bool,
    given: Option<usize>,
    torus: bool,
    bits: usize,
    seed: Seed,
) -> Points {
    let is_checked = small && cut.precision().is_none();
    let options = if is_checked { SolveOptions::checked(bits, seed) } else { SolveOptions::numerical(bits, seed) };
    let solutions = solve(cut, &SolveOptions { torus, ..options }, None);
    let mut found = Points {
        larger: solutions.positive_dimensional
            || solutions.underdetermined && !(is_checked && is_inconsistent(cut, torus)),
        undecided: solutions.undecided.max(matches!(solutions.gap, Some(Gap::Mismatch { .. })).into()),
        failed_paths: solutions.failed_paths,
        ..Points::default()
    };
    join_split_roots(solutions.roots, given.unwrap_or(usize::MAX), &mut found);
    found
}
