//! How far the series of a branch converge, and how their coefficients grow.

use super::continuation::argument;
use super::singularity::{Singularity, SingularitySearch};
use crate::curves::branch::BranchSource;
use crate::curves::invariants::{Cover, CurveError, CurveIdeal};
use crate::curves::{BasePoint, Branch, rounded};
use crate::job::{self, Budget};
use crate::newton::Expansion;
use crate::number::{Domain, Exponent, Field, Number, gamma};
use crate::poly::{Polynomial, System, factor::factor};

/// The coefficient of x^n has the part `constant * rate^n * n^exponent`.
pub struct GrowthTerm {
    pub constant: Number,
    pub rate: Number,
    pub exponent: Exponent,
}

/// Without the rational factors that the exact terms of a branch show to be other components. Their sheets may be so close that
/// they would hold up the continuation.
fn possible_factors(curve: Polynomial, branch: &Branch, variables: [usize; 2]) -> Polynomial {
    let (Expansion::Truncated(y), true) = (&branch.coordinates[variables[1]], branch.exact) else { return curve };
    if !Domain::Rationals.extends(&curve.domain()) {
        return curve;
    }
    let x = [branch.coordinates[variables[0]].known()];
    let may_vanish = |f: &Polynomial| {
        let term = |(power, coefficient): (i64, Polynomial)| {
            let c = System::new(1, [coefficient.restricted(&[0])]).composed(&x, 1, |_| true).swap_remove(0);
            (0..power).fold(y.matching(&c), |product, _| product.times(y))
        };
        f.coefficients_in(1)
            .into_iter()
            .map(term)
            .reduce(|sum, term| sum.plus(&term))
            .is_some_and(|sum| sum.coefficients().is_empty())
    };
    let factors = factor(&curve, &Domain::Rationals);
    let kept = factors.iter().map(|(f, _)| f.clone()).filter(|f| factors.len() == 1 || may_vanish(f));
    kept.reduce(|product, f| product.times(&f)).expect("the branch is on the curve")
}

/// The nearest singularities of each of some coordinates, but for those that are Laurent polynomials in x.
fn singularities(
    branch: &Branch,
    variables: &[usize],
    with_terms: bool,
    bits: usize,
) -> Result<Vec<Singularity>, CurveError> {
    let BranchSource { system, options, .. } = branch.exact_source()?;
    let x = options.parameter;
    if options.field.is_some() {
        return Err(CurveError::NotComplex(options.base(system)));
    } else if branch.moving(x).0 != x {
        return Err(CurveError::Vertical);
    }
    let (whole, open): (Vec<usize>, Vec<usize>) =
        variables.iter().partition(|&&y| branch.coordinates[y].order().is_none());
    let is_ramified =
        |&y: &usize| branch.coordinates[y].known().terms().any(|(e, _)| e[0] % branch.winding_number as i64 != 0);
    if with_terms && whole.iter().any(is_ramified) {
        return Err(CurveError::Ramified);
    } else if open.is_empty() {
        return Ok(Vec::new());
    }
    let ideal = CurveIdeal::new(system, options)?;
    let (cover, _) = Budget::without(|budget| Cover::beside_surfaces(&ideal, budget));
    let mut all: Vec<Singularity> = Vec::new();
    for y in open {
        let image = possible_factors(cover.image(if y < x { y + 1 } else { y }), branch, [x, y]);
        let (curve, centre) = match (&options.through, &options.centre) {
            (Some(point), _) => (image, point[x].clone()),
            (None, BasePoint::Finite(a)) => (image, a.clone()),
            (None, BasePoint::Infinity) => (options.centre.centred(&[image]).swap_remove(0), Number::zero()),
        };
        let limit = all.iter().map(|found| found.offset.abs()).min_by(Number::compare);
        let mut search = SingularitySearch::new(curve, &cover.field, &centre, bits);
        all.extend(search.dominant(branch, [x, y], with_terms, limit.as_ref())?);
    }
    Ok(all)
}

/// In x from the centre on, or in 1/x. `None` if it is infinite.
pub fn radius_of_convergence(branch: &Branch, bits: usize) -> Result<Option<Number>, CurveError> {
    let variables: Vec<usize> = (0..branch.coordinates.len()).collect();
    let distances = singularities(branch, &variables, false, bits)?.into_iter().map(|found| found.offset.abs());
    Ok(distances.min_by(Number::compare).map(|radius| radius.to_float(bits)))
}

/// A term for each dominant singularity, counterclockwise from the positive rates on. The coefficient of x^n in `(1 - x)^a` is
/// about `n^(-a-1)/Gamma(-a)` (Flajolet and Odlyzko, "Singularity Analysis of Generating Functions").
pub fn asymptotics(branch: &Branch, y: usize, bits: usize) -> Result<Vec<GrowthTerm>, CurveError> {
    let transferred = |Singularity { offset, term }| {
        let (coefficient, exponent): (Number, Exponent) = term?;
        let (constant, rate) = (coefficient.over(&gamma(-exponent, bits + 32)?)?, offset.inverse()?);
        let [constant, rate] = [constant, rate].map(|c| rounded(&c, bits, None));
        Some(GrowthTerm { constant, rate, exponent: -exponent - 1 })
    };
    let terms: Option<Vec<GrowthTerm>> =
        singularities(branch, &[y], true, bits)?.into_iter().map(transferred).collect();
    let mut terms = terms.expect("each singularity has a term that is not analytic");
    let angle = |term: &GrowthTerm| argument(&term.rate).rem_euclid(std::f64::consts::TAU);
    job::sort_by(&mut terms, |a, b| angle(a).total_cmp(&angle(b)));
    Ok(terms)
}
