//! Polynomials over a field of parameters, as polynomials over its base in which the parameters are variables. By Gauss's
//! lemma gcds and factors can be found there, where no fraction swells.

use super::Polynomial;
use crate::number::{Field, Number, ParameterField};
use std::collections::BTreeMap;
use std::sync::Arc;

impl Polynomial {
    /// Times the least common denominator of its coefficients, over the base, with the parameters as new last variables.
    /// The coefficients lie in the field itself, and in no extension.
    pub fn with_parameters_as_variables(&self, field: &Arc<ParameterField>) -> Polynomial {
        self.over_common_denominator(field).0
    }

    /// The same, and that denominator as a polynomial in the parameters.
    fn over_common_denominator(&self, field: &Arc<ParameterField>) -> (Polynomial, Polynomial) {
        let fractions: Vec<[Polynomial; 2]> = self.coefficients().iter().map(|c| field.parts(c)).collect();
        let mut common = field.unit_polynomial();
        for [_, bottom] in &fractions {
            let [_, _, missing] = field.cancel(&common, bottom);
            common = common.times(&missing);
        }
        let mut terms = Vec::new();
        for ((exponent, _), [top, bottom]) in self.terms().zip(&fractions) {
            let multiple = top.times(&common.exact_quotient(bottom).expect("it divides the common denominator"));
            for (powers, c) in multiple.terms() {
                let powers = powers.iter().map(|e| e * self.denominator());
                terms.push((exponent.iter().copied().chain(powers).collect::<Vec<_>>(), c.clone()));
            }
        }
        (Polynomial::from_terms(self.variables() + field.names().len(), self.denominator(), terms), common)
    }

    /// Over the field, whose parameters take the place of the last variables. Those have natural exponents.
    pub fn with_variables_as_parameters(&self, field: &Arc<ParameterField>) -> Polynomial {
        let count = field.names().len();
        let n = self.variables() - count;
        let mut groups: BTreeMap<&[i64], Vec<(Vec<i64>, Number)>> = BTreeMap::new();
        for (e, c) in self.terms() {
            let powers = e[n..].iter().map(|e| e / self.denominator()).collect();
            groups.entry(&e[..n]).or_default().push((powers, c.clone()));
        }
        let terms = groups.into_iter().map(|(e, terms)| (e, field.element(&Polynomial::from_terms(count, 1, terms))));
        Polynomial::from_terms(n, self.denominator(), terms)
    }

    pub(super) fn gcd_with_parameters(&self, other: &Polynomial, field: &Arc<ParameterField>) -> Polynomial {
        let [f, g] = [self, other].map(|f| f.with_parameters_as_variables(field));
        f.gcd(&g).with_variables_as_parameters(field).normalized()
    }

    pub(super) fn resultant_with_parameters(
        &self,
        other: &Polynomial,
        x: usize,
        field: &Arc<ParameterField>,
    ) -> Polynomial {
        let [(f, p), (g, q)] = [self, other].map(|f| f.over_common_denominator(field));
        // The Sylvester matrix has as many rows of each polynomial as the degree of the other.
        let [m, n] = [self, other].map(|f| f.exponent_range(x).1 as u64);
        let excess = field.element(&p).power(n).times(&field.element(&q).power(m));
        f.resultant(&g, x)
            .with_variables_as_parameters(field)
            .scaled(&excess.inverse().expect("no denominator is zero"))
    }
}
