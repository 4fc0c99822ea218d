//! The points of a curve on a generic plane x = c. Each branch over x = 0 accounts for as many of
//! them as its winding number, so they tell whether a list of branches is complete.

use super::deflation::{is_regular_on, reduced};
use super::{BranchOptions, Doubt};
use crate::homotopy::{SolveOptions, solve};
use crate::number::{C64, Field, Number};
use crate::poly::symmetry::Permutation;
use crate::poly::{Polynomial, System};
use rand::RngExt;
use std::collections::BTreeMap;

/// The bits of c as a float.
const PLANE_BITS: usize = 400;

/// Above this height of the coefficients, roots may be so close that only an exact c tells them apart.
const MODEST_HEIGHT: usize = 16;

/// The components on which the same variables vanish, that have the same multiplicity, and that one
/// system describes as a reduced curve.
pub struct Stratum {
    /// The variables that are not zero, x first. All else is in these alone.
    pub kept: Vec<usize>,
    pub system: System,
    pub multiplicity: usize,
    /// Without x.
    pub points: Vec<Vec<Number>>,
    /// Whether the system has no other reduced curve in the torus.
    pub exclusive: bool,
    /// Permutations that fix x, the system and the set of points.
    pub symmetries: Vec<Permutation>,
}

pub struct Slice {
    pub level: Number,
    pub strata: Vec<Stratum>,
    pub doubts: Vec<Doubt>,
}

/// The system where the other variables are zero.
pub fn in_subspace(system: &System, kept: &[usize]) -> System {
    let inside = |e: &[i64]| (0..e.len()).all(|j| e[j] == 0 || kept.contains(&j));
    system.map(kept.len(), |f| f.filter(inside).restricted(kept).without_monomial_content()).essential()
}

/// The symmetries that leave x where it is.
pub fn symmetries_over_x(system: &System) -> Vec<Permutation> {
    let n = system.variables;
    let unlike_any = system.equations.iter().map(|f| f.exponent_range(0).1).max().unwrap_or(0) + 1;
    let pin = Polynomial::power_of_variable(n, 0, unlike_any.into());
    let mut all = System::new(n, system.equations.iter().cloned().chain([pin])).symmetries();
    all.retain(|permutation| permutation[0] == 0);
    all
}

/// A random value of x of a size that suits the coefficients.
fn generic_level(system: &System, options: &BranchOptions) -> Number {
    let angle = options.seed.derive(4).random().random_range(0.3..1.3);
    let scale = Number::from_i64(2).signed_power(system.balancing_shifts()[0] as i64).unwrap_or_else(Number::one);
    let degree = system.equations.iter().map(|f| f.exponent_range(0).1).max().unwrap_or(0);
    if system.precision().is_none()
        && system.domain().join(&Number::i().domain()) == Some(Number::i().domain())
        && system.height() > MODEST_HEIGHT
        && degree <= 64
    {
        let point = C64::cis(angle) * 65536.0;
        return Number::complex(C64::new(point.re.round(), point.im.round()) / 65536.0).to_exact().times(&scale);
    }
    // Exactly on the circle, so that high powers keep their size.
    let turn = Number::real(angle).to_float(PLANE_BITS).times(&Number::i());
    crate::number::Elementary::Exp.at(&turn).unwrap_or_else(Number::one).times(&scale)
}

pub fn generic_slice(system: &System, options: &BranchOptions) -> Slice {
    let (n, level) = (system.variables, generic_level(system, options));
    let others: Vec<usize> = (1..n).collect();
    let sliced = system.map(n - 1, |f| f.specialized(0, &level).restricted(&others));
    let precision = 64 + 2 * system.height().saturating_sub(MODEST_HEIGHT);
    let solving =
        SolveOptions { torus: options.torus, precision, singular: true, symmetries: None, seed: options.seed };
    let solutions = solve(&sliced, &solving, None);
    let mut groups: BTreeMap<(Vec<usize>, usize), Vec<Vec<Number>>> = BTreeMap::new();
    for root in solutions.roots {
        let kept = (0..n).filter(|&j| j == 0 || !root.coordinates[j - 1].is_zero()).collect();
        let point = root.coordinates.into_iter().filter(|x| !x.is_zero()).collect();
        groups.entry((kept, root.multiplicity)).or_default().push(point);
    }
    let symmetries = if options.symmetric { symmetries_over_x(system) } else { Vec::new() };
    let (mut strata, mut undecided) = (Vec::new(), solutions.undecided);
    let plain =
        !solutions.positive_dimensional && undecided == 0 && groups.keys().all(|(_, multiplicity)| *multiplicity == 1);
    for ((kept, multiplicity), mut points) in groups {
        let restricted = in_subspace(system, &kept);
        if multiplicity == 1 {
            let within = |g: &Permutation| kept.iter().map(|&j| kept.iter().position(|&k| k == g[j])).collect();
            let symmetries = symmetries.iter().filter_map(within).collect();
            strata.push(Stratum {
                exclusive: plain || kept.len() == n,
                kept,
                system: restricted,
                multiplicity,
                points,
                symmetries,
            });
            continue;
        }
        while let Some(point) = points.pop() {
            let Some(system) = reduced(&restricted, &level, &point, multiplicity) else {
                undecided += 1;
                continue;
            };
            let points = points.extract_if(.., |other| is_regular_on(&system, &level, other)).chain([point]).collect();
            strata.push(Stratum {
                exclusive: false,
                kept: kept.clone(),
                system,
                multiplicity,
                points,
                symmetries: Vec::new(),
            });
        }
    }
    let doubts = [
        (solutions.positive_dimensional || solutions.underdetermined).then_some(Doubt::Surface),
        (undecided > 0).then_some(Doubt::Undecided(undecided)),
        (solutions.failed_paths > 0).then_some(Doubt::FailedPaths(solutions.failed_paths)),
    ];
    Slice { level, strata, doubts: doubts.into_iter().flatten().collect() }
}
