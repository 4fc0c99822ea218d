//! The isolated points in which a plane meets the solutions. Homotopy continuation finds them, and where the
//! system is exact and small a Gröbner basis checks the count, or takes over if the points are multiple.

use super::{Root, SolveOptions, Status, solve};
use crate::algebraic::OverRationals;
use crate::groebner::{Count, count_solutions, exact_solutions};
use crate::job::Seed;
use crate::number::{Field, Number};
use crate::poly::{Polynomial, System};

/// A Gröbner basis is tried up to this Bézout number and this many variables, and used up to so many points.
const MAX_BEZOUT: f64 = 600.0;
const MAX_VARIABLES: usize = 6;
const MAX_POINTS: usize = 400;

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

/// A new last variable is the inverse of those that must not be zero.
fn without_poles(system: &System, torus: bool) -> System {
    let n = system.variables;
    let units: Vec<i64> = (0..n).map(|j| i64::from(torus || system.inverts(j))).chain([1]).collect();
    let inverse = Polynomial::from_terms(n + 1, 1, [(units, Number::one()), (vec![0; n + 1], Number::from_i64(-1))]);
    let cleared = system.equations.iter().map(|f| if torus { f.without_monomial_content() } else { f.without_poles() });
    System::new(n + 1, cleared.map(|f| f.embedded(n + 1, &(0..n).collect::<Vec<_>>())).chain([inverse]))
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
    let n = cut.variables;
    let exact = small.then(|| OverRationals::new(&without_poles(cut, torus)));
    let count = exact.as_ref().map_or(Count::TooMany, |problem| count_solutions(&problem.system, MAX_POINTS));
    let copies = 1 + usize::from(exact.as_ref().is_some_and(OverRationals::is_widened));
    let mut found = Points::default();
    if !matches!(count, Count::Finite { distinct, with_multiplicity } if distinct < with_multiplicity || distinct == 0)
    {
        let solutions =
            solve(cut, &SolveOptions { torus, precision: bits, singular: true, symmetries: None, seed }, None);
        found.larger = solutions.positive_dimensional || solutions.underdetermined || count == Count::Infinite;
        (found.undecided, found.failed_paths) = (solutions.undecided, solutions.failed_paths);
        join_split_roots(solutions.roots, given.unwrap_or(usize::MAX), &mut found);
    }
    let (Count::Finite { distinct, .. }, Some(problem)) = (count, exact) else { return found };
    if found.points.len() * copies != distinct || found.points.iter().any(|point| point.1 > 1) {
        let own = exact_solutions(&problem.system, bits.max(128), seed)
            .into_iter()
            .filter(|(point, _)| problem.is_own(point.last()));
        found.points = own.map(|(point, multiplicity)| (point[..n].to_vec(), multiplicity)).collect();
    }
    Points { points: found.points, ..Points::default() }
}
