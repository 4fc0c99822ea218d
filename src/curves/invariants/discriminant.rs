//! The values of x over which sheets of a squarefree plane curve meet.

use super::cover::expanded_at;
use crate::curves::plane::{adjoined, places, refuse_wild};
use crate::number::{Domain, Number};
use crate::poly::Polynomial;
use crate::poly::factor::{factor_dense, squarefree};

/// A factor of the discriminant by T. Its order is twice the index of the curve in its normalisation, plus the ramification.
/// So over a simple root two sheets are joined, at a smooth point.
#[derive(Clone)]
pub struct CriticalFactor {
    pub polynomial: Vec<Number>,
    pub order: usize,
}

/// The squarefree parts of the discriminant.
pub fn discriminant_parts(curve: &Polynomial, field: &Domain) -> Vec<CriticalFactor> {
    let (slope, lead) = (curve.derivative(1), curve.lead_in(1));
    if curve.exponent_range(1).1 == 1 {
        return Vec::new();
    }
    // In characteristic p the derivative may have a lower degree.
    let missing = curve.exponent_range(1).1 - 1 - slope.exponent_range(1).1;
    let resultant = curve.resultant(&slope, 1).times(&lead.power(missing as u64));
    if resultant.is_zero() {
        refuse_wild(field.characteristic());
    }
    let discriminant = resultant.exact_quotient(&lead).expect("the leading coefficient divides the resultant");
    let part = |(f, order): &(Polynomial, u64)| CriticalFactor { polynomial: f.to_dense(0), order: *order as usize };
    let at_origin = Some(discriminant.exponent_range(0).0 as u64).filter(|&order| order > 0);
    let at_origin = at_origin.map(|order| (Polynomial::variable(2, 0), order));
    at_origin.iter().chain(&squarefree(&discriminant.without_monomial_content())).map(part).collect()
}

/// The irreducible factors that occur more than once.
pub fn multiple_factors(parts: &[CriticalFactor], field: &Domain) -> Vec<CriticalFactor> {
    parts.iter().filter(|part| part.order > 1).flat_map(|part| part.irreducible(field)).collect()
}

impl CriticalFactor {
    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    pub fn irreducible(&self, field: &Domain) -> Vec<CriticalFactor> {
        factor_dense(&self.polynomial, field)
            .into_iter()
            .map(|polynomial| CriticalFactor { polynomial, ..*self })
            .collect()
    }

    /// For an irreducible factor: the field with a root, and that root.
    pub fn root(&self, field: &Domain) -> (Domain, Number) {
        adjoined(&self.polynomial, field)
    }

    /// The curve with a root at 0. By Krasner's lemma, the powers of x beyond the order change neither its places nor its
    /// normalisation, so they are dropped.
    pub fn local_curve(&self, curve: &Polynomial, root: &Number) -> Polynomial {
        expanded_at(curve, root, self.order + 1)
    }
}

/// The sum of the winding numbers less 1, over x = 0.
pub fn ramification(curve: &Polynomial, field: &Domain) -> i64 {
    places(curve, field).iter().map(|cluster| cluster.count * (cluster.winding - 1)).sum()
}
