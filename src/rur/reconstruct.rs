//! From points in floats to the exact representation: Newton's method doubles their precision until
//! fractions fit the coefficients, and exact substitution proves the result.

use super::error::RurError;
use super::hensel::most_bits;
use super::modular::ModularRoute;
use super::polynomials::candidate_forms;
use super::representation::Rur;
use crate::algebraic::rational_sums;
use crate::job::{self, Budget, SECOND, Seed};
use crate::number::{Field, Number, representatives};
use crate::numeric::compiled::Compiled;
use crate::numeric::newton::Newton;
use crate::poly::{Polynomial, System};
use crate::solve::{Evidence, Gap, SolveOptions, is_inconsistent, refine_root, solve};

const FIRST_BITS: usize = 192;

/// The work of refining points until fractions fit, over the square of the number of all their coordinates.
const REFINING_WORK: f64 = 1e3;

/// A regular root to `bits` bits, relative to its largest coordinate or 1. `None` if Newton's method is slow to converge.
fn regular_root(system: &Compiled, start: &[Number], bits: usize) -> Option<Vec<Number>> {
    // The guard grows with the precision, so that in the end it covers any condition number.
    let root = Newton::new(system, start, bits + 64 + bits / 8).sharpen().ok()?;
    // The iteration solves only as many equations as there are unknowns.
    let solves_all =
        system.equations() == start.len() || system.log_residual(&root, 0.0, bits + 64) < -(bits as f64) / 2.0;
    solves_all.then_some(root)
}

/// Each point with `bits` right bits, relative to its largest coordinate or 1; by deflation if it is singular.
pub fn refined(system: &System, points: &[Vec<Number>], bits: usize, seed: Seed) -> Result<Vec<Vec<Number>>, RurError> {
    let compiled = Compiled::with_jacobian(&system.map(system.variables, Polynomial::without_poles));
    let refine = |k: usize| {
        let by_deflation = || Some(refine_root(system, &points[k], bits, seed)?.coordinates);
        regular_root(&compiled, &points[k], bits).or_else(by_deflation).ok_or(RurError::NoRoot(k))
    };
    job::parallel_range(points.len(), refine).into_iter().collect()
}

/// For each vector, the first that agrees with it to `bits` bits of the largest entry of all.
fn coinciding(vectors: &[Vec<Number>], bits: usize) -> Vec<usize> {
    let offset = Number::exp2(vectors.iter().flatten().map(Number::magnitude).fold(0.0, f64::max).ceil() + 1.0)
        .to_float(bits + 64);
    representatives(
        &vectors
            .iter()
            .map(|vector| vector.iter().map(|x| x.to_float(bits + 64).plus(&offset)).collect())
            .collect::<Vec<_>>(),
        bits,
    )
}

fn values_of(form: &[Number], points: &[Vec<Number>]) -> Vec<Number> {
    points
        .iter()
        .map(|point| point.iter().zip(form).fold(Number::zero(), |sum, (x, c)| sum.plus(&x.times(c))))
        .collect()
}

fn separates(form: &[Number], points: &[Vec<Number>], bits: usize) -> bool {
    coinciding(&values_of(form, points).into_iter().map(|u| vec![u]).collect::<Vec<_>>(), bits)
        .into_iter()
        .eq(0..points.len())
}

fn reconstruct(
    system: &System,
    points: &[Vec<Number>],
    form: Option<Vec<Number>>,
    most: usize,
    seed: Seed,
) -> Result<Rur, RurError> {
    let given = points.iter().flatten().filter_map(Number::precision).max().unwrap_or(0);
    let (n, mut bits) = (system.variables, (FIRST_BITS + 4 * system.height()).max(given));
    let mut points = refined(system, points, bits, seed)?;
    if let Some((second, &first)) = coinciding(&points, bits - 32).iter().enumerate().find(|(k, first)| k != *first) {
        return Err(RurError::SameRoot(first, second));
    }
    let conjugates = points.iter().map(|point| point.iter().map(Number::conjugate).collect());
    if coinciding(&points.iter().cloned().chain(conjugates).collect::<Vec<_>>(), bits - 32)
        .iter()
        .any(|&first| first >= points.len())
    {
        return Err(RurError::NotConjugate);
    }
    let form = form.or_else(|| candidate_forms(n).find(|form| separates(form, &points, bits - 40))).unwrap_or_default();
    separates(&form, &points, bits - 40).then_some(()).ok_or(RurError::NotSeparating)?;
    let weight = form.iter().map(Number::magnitude).fold(0.0, f64::max) + (n as f64 + 1.0).log2();
    loop {
        let sizes: Vec<f64> =
            points.iter().map(|point| point.iter().map(Number::magnitude).fold(0.0, f64::max) + weight).collect();
        let largest = sizes.iter().copied().fold(0.0, f64::max);
        if let Some((q, numerators)) =
            rational_sums(&values_of(&form, &points), &sizes, &points, &vec![largest; n], bits)
        {
            let numerators = numerators.iter().map(|w| Polynomial::from_dense(2, 0, w)).collect();
            if let Some(rur) = Rur::proved(system, form.clone(), Polynomial::from_dense(2, 0, &q), numerators) {
                return Ok(rur);
            }
        }
        if bits >= most {
            return Err(RurError::NotRational(bits));
        }
        bits *= 2;
        points = refined(system, &points, bits, seed)?;
    }
}

/// The rational component that consists of the roots near these points. The system and the form are rational.
pub fn through_points(
    system: &System,
    points: &[Vec<Number>],
    form: Option<Vec<Number>>,
    seed: Seed,
) -> Result<Rur, RurError> {
    reconstruct(&system.essential(), points, form, most_bits(system, points.len()), seed)
}

/// All roots of a rational system, each once; and what is not checked of their being all. Lifting from a prime is the
/// quicker way, unless its Gröbner basis is dear. So that gets a first budget, and once the paths have shown how many roots
/// there are, as much as it would cost to refine them.
pub fn all_roots(
    system: &System,
    form: Option<Vec<Number>>,
    options: &SolveOptions,
) -> Result<(Rur, Option<Gap>), RurError> {
    let (system, mut options) = (system.essential(), options.clone());
    let mut route = (options.evidence != Some(Evidence::Proved)).then(|| ModularRoute::new(&system));
    let mut from_prime = |work: f64| {
        let (mut known, mut budget) = (route.take()?, Budget::new(work));
        let result = known.all_roots(form.as_deref(), &mut budget);
        route = known.is_unfinished().then_some(known);
        Some(result?.map(|rur| (rur, None)))
    };
    if let Some(result) = from_prime(SECOND) {
        return result;
    }
    loop {
        let found = solve(&system, &options, None);
        if found.positive_dimensional || found.underdetermined && !is_inconsistent(&system, false) {
            return Err(RurError::Infinite);
        } else if found.is_doubtful() {
            return Err(RurError::Incomplete);
        }
        if let Some(result) = from_prime(REFINING_WORK * (found.roots.len() * system.variables).pow(2) as f64) {
            return result;
        }
        let points: Vec<Vec<Number>> = found.roots.iter().map(|root| root.best().to_vec()).collect();
        let most = 8 * most_bits(&system, points.len());
        match reconstruct(&system, &points, form.clone(), most, options.seed) {
            // Roots that are very close need more bits to start from.
            Err(RurError::SameRoot(..) | RurError::NoRoot(_)) if options.precision < 4096 => options.precision *= 4,
            Err(RurError::SameRoot(..) | RurError::NoRoot(_)) => return Err(RurError::Incomplete),
            result => return result.map(|rur| (rur, found.gap)),
        }
    }
}
