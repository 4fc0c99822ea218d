//! The values that polynomials take on one branch. A branch with a pole is taken at its point in projective space.

use super::Branch;
use super::invariants::{CurveError, LocalAlgebra, LocalBranch, random_place};
use crate::newton::Expansion;
use crate::number::{Domain, Field, Number};
use crate::poly::{Polynomial, System};
use crate::series::Series;
use num_integer::Integer;

/// The exponents, from two valuations and the exponents of a series whose first term has been divided out.
fn from_gaps(valuations: [i64; 2], gaps: impl Iterator<Item = i64>) -> Option<Vec<i64>> {
    let (low, high) = (valuations[0].min(valuations[1]), valuations[0].max(valuations[1]));
    let (mut exponents, mut common) = (vec![low], low);
    for exponent in gaps.map(|gap| high + gap) {
        if exponent % common != 0 {
            common = common.gcd(&exponent);
            exponents.push(exponent);
        }
    }
    (common == 1).then_some(exponents)
}

/// Those that the known terms show. Monomial changes of x and y move the characteristic terms of y along with its first
/// term, which is the inversion formula (Abhyankar, "Inversion and Invariance of Characteristic Pairs").
fn shown_exponents(branch: &Branch) -> Option<Vec<i64>> {
    let (x, mut e, _) = branch.moving(branch.source().options.parameter);
    let y = &branch.coordinates[1 - x];
    let mut support: Vec<i64> = y.known().terms().rev().map(|(k, _)| k[0]).collect();
    if e < 0 && support.first().is_none_or(|&m| m >= e) {
        // The coordinates are 1/x and y/x.
        support.iter_mut().for_each(|k| *k -= e);
        e = -e;
    }
    if e > 0 && support.first() == Some(&0) {
        support.remove(0);
    }
    let Some(&m) = support.first() else { return (e == 1).then(|| vec![1]) };
    // At a pole of y they are x/y and 1/y.
    from_gaps(if m < 0 { [e - m, -m] } else { [e, m] }, support.iter().map(|k| k - m))
}

/// The multiplicity of a plane branch, and the exponents at which the gcd drops.
pub fn characteristic_exponents(branch: &Branch) -> Result<Vec<i64>, CurveError> {
    if branch.coordinates.len() != 2 {
        return Err(CurveError::NotPlane(branch.coordinates.len()));
    } else if let Some(smooth) =
        shown_exponents(branch).filter(|exponents| *exponents == [1] && branch.winding_number == 1)
    {
        return Ok(smooth);
    }
    branch.exact_source()?;
    // Only the exact route says for sure which terms of a branch in floats are 0.
    let is_sure = branch.exact || branch.source().options.strategy == super::Strategy::Automatic;
    let mut longer = if is_sure { branch.clone() } else { branch.again(0, None)? };
    loop {
        if let Some(exponents) = shown_exponents(&longer) {
            return Ok(exponents);
        }
        longer = branch.again(2 * known_order(&longer).unwrap_or(0).max(8), None)?;
    }
}

fn known_order(branch: &Branch) -> Option<i64> {
    branch.coordinates.iter().filter_map(Expansion::order).min().map(|order| order.to_integer())
}

/// Zariski's formula, in "Le problème des modules pour les branches planes".
fn plane_generators(exponents: &[i64]) -> Vec<i64> {
    let (mut generators, mut common) = (exponents[..exponents.len().min(2)].to_vec(), exponents[0]);
    for (k, pair) in exponents.windows(2).enumerate().skip(1) {
        let smaller = common.gcd(&pair[0]);
        generators.push(common / smaller * generators[k] + pair[1] - pair[0]);
        common = smaller;
    }
    generators
}

/// Coordinates that vanish at its point, with terms up to about this order, modulo a prime where the characteristic is 0.
fn local_coordinates(branch: &Branch, order: i64) -> Vec<Series> {
    let mut known = System::new(1, branch.coordinates.iter().map(Expansion::known));
    if known.domain().characteristic() == 0 {
        known = random_place(&known, &branch.domain()).1;
    }
    let mut series: Vec<Series> = known.equations.iter().map(|f| Series::from_polynomial(f, order.into())).collect();
    let largest = series.iter().min_by_key(|s| s.valuation()).cloned().expect("a branch has coordinates");
    if largest.valuation() < 0.into() {
        series.push(Series::from_polynomial(&Polynomial::constant(1, Number::one()), order.into()));
        series = series.iter().map(|s| s.over(&largest).expect("a pole is a term")).collect();
    }
    series.iter().map(|s| Series::from_polynomial(&s.polynomial_part().filter(|e| e[0] > 0), s.order())).collect()
}

/// The minimal generators.
pub fn value_semigroup(branch: &Branch) -> Result<Vec<i64>, CurveError> {
    if branch.coordinates.len() == 2 {
        return Ok(plane_generators(&characteristic_exponents(branch)?));
    } else if branch.winding_number == 1 && branch.tropism().iter().flatten().all(|&v| v >= 0) {
        return Ok(vec![1]);
    }
    let (mut longer, mut order) = (branch.clone(), 4);
    loop {
        if !longer.exact || known_order(&longer).is_some_and(|known| known < order) {
            longer = branch.again(order, None)?;
        }
        let series = local_coordinates(&longer, order);
        let len = series.iter().map(|s| s.order().to_integer()).min().unwrap_or(0).max(0) as usize;
        let coordinates: Vec<Vec<Number>> = series.iter().map(|s| s.polynomial_part().to_dense(0)).collect();
        let field = series.iter().fold(Domain::Integers, |field, s| field.join(&s.domain()).unwrap_or(field));
        let place = LocalBranch::new(coordinates, field.clone()).filter(|place| place.multiplicity < len);
        if let Some(place) = place
            && let Some(algebra) = LocalAlgebra::new(std::slice::from_ref(&place), len / place.multiplicity, &field)
        {
            return Ok(minimal_generators(&algebra.values()));
        }
        order *= 2;
    }
}

/// From the values below a bound that is the multiplicity past the conductor.
fn minimal_generators(values: &[usize]) -> Vec<i64> {
    let mut generators: Vec<usize> = Vec::new();
    for &value in &values[1..] {
        if generators.iter().all(|g| values.binary_search(&(value - g)).is_err()) {
            generators.push(value);
        }
    }
    generators.into_iter().map(|g| g as i64).collect()
}
