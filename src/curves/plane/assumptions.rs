//! Where a branch with parameters specialises.
//!
//! Its terms come by ring operations from the coefficients of the curve, the roots of edge polynomials, and the inverses of
//! those roots, of the derivative at the last one, and of the first term of the denominator. So it specialises, with its
//! tropism, wherever these and the leading coefficients are all finite and not 0.

use super::chart::Chart;
use crate::curves::{BasePoint, Branch};
use crate::job;
use crate::number::{Domain, Field, Number, ParameterField};
use crate::poly::{MonomialOrder, Polynomial, System, factor::factor};
use std::sync::Arc;

/// The product of the conjugates of an element of a tower.
fn norm(c: &Number) -> Number {
    let Number::Algebraic(a) = c else { return c.clone() };
    if a.field.base().parameters().is_none() {
        return c.clone();
    }
    let [modulus, element] = [a.field.modulus(), &a.coefficients].map(|f| Polynomial::from_dense(1, 0, f));
    norm(&modulus.resultant(&element, 0).as_constant().expect("no variable is left").simplified())
}

/// The inverses of the coordinates of an element of a tower, and of those of its polynomials. It is finite where they are not 0.
fn poles(c: &Number) -> Vec<Number> {
    match c {
        Number::Algebraic(a) => a.coefficients.iter().chain(a.field.modulus()).flat_map(poles).collect(),
        _ => c.inverse().into_iter().collect(),
    }
}

/// What must not be 0 for the branch through a simple root of a chart, or else along Y = 0.
pub fn of(chart: &Chart, start: Option<&Number>, branch: &Branch, field: &Domain) -> Vec<Number> {
    if field.parameters().is_none() {
        return Vec::new();
    }
    let mut units: Vec<Number> = chart.prefix.iter().map(|(_, c)| c.to_number()).chain(start.cloned()).collect();
    let (curve, root) = (chart.curve(), start.cloned().unwrap_or_else(Number::zero));
    units.extend(start.map(|_| curve.filter(|e| e[0] == 0).derivative(1).value_at(&[Number::zero(), root])));
    units.extend(chart.functions.first().and_then(|_| super::coordinates::leading_denominator(chart, start)));
    units.extend(branch.coordinates.iter().filter_map(|x| x.known().coefficients().last().cloned()));
    let units: Vec<Number> = units.iter().map(Number::simplified).collect();
    units.iter().map(norm).chain(units.iter().flat_map(poles)).collect()
}

fn irreducible_numerators(numbers: &[Number], field: &Arc<ParameterField>) -> Vec<Number> {
    let numerators = numbers.iter().map(|c| Polynomial::constant(0, c.clone()).with_parameters_as_variables(field));
    let numerators = System::new(field.names().len(), numerators).essential().equations;
    let mut factors: Vec<Polynomial> =
        numerators.iter().flat_map(|f| factor(f, field.base())).map(|(f, _)| f).collect();
    job::sort_by(&mut factors, |f, g| f.compare(g, &MonomialOrder::GRevLex));
    factors.dedup_by(|f, g| f.equals(g));
    factors.iter().filter_map(|f| f.with_variables_as_parameters(field).as_constant()).collect()
}

/// The gcd of the numerators of the coefficients. Where it is 0, the equation is lost.
fn content(f: &Polynomial, field: &Arc<ParameterField>) -> Number {
    let numerators = f.coefficients().iter().map(|c| field.parts(c)[0].clone());
    numerators.reduce(|common, g| common.gcd(&g)).map_or_else(Number::one, |common| field.element(&common))
}

/// Adds the centre, and the denominators and the contents of the input, and leaves irreducible polynomials.
pub fn complete(branch: &mut Branch, system: &System, centre: &BasePoint, base: &Domain) {
    let Some(field) = base.parameters() else { return };
    let centre = if let BasePoint::Finite(a) = centre { Some(a) } else { None };
    branch.assumptions.extend(system.equations.iter().flat_map(Polynomial::coefficients).chain(centre).flat_map(poles));
    branch.assumptions.extend(system.equations.iter().map(|f| content(f, field)));
    branch.assumptions.extend(centre.filter(|a| !a.is_zero()).cloned());
    branch.assumptions = irreducible_numerators(&branch.assumptions, field);
}
