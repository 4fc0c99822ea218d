//! Squarefree decomposition and factoring over the rationals, number fields and finite fields.

pub mod finite;
mod multivariate;
mod norm;
mod rational;
mod recombine;
mod univariate;

pub use univariate::{factor_dense, small_factors};

use super::{MonomialOrder, Polynomial};
use crate::job;
use crate::number::{Domain, Field, Number};
use recombine::quotient;

/// Normalized polynomials with their exponents. Their product is the original, up to a constant.
pub type Factors = Vec<(Polynomial, u64)>;

/// Coprime squarefree factors of a nonzero polynomial with natural exponents and exact coefficients,
/// one for each exponent (Musser's algorithm).
pub fn squarefree(f: &Polynomial) -> Factors {
    let mut repeated = f.occurring().iter().fold(f.normalized(), |gcd, &j| gcd.gcd(&f.derivative(j)));
    repeated.check_degree();
    let mut distinct = quotient(f, &repeated);
    let mut factors = Factors::new();
    for exponent in 1.. {
        if distinct.as_constant().is_some() {
            break;
        }
        let further = distinct.gcd(&repeated);
        factors.push((quotient(&distinct, &further).normalized(), exponent));
        (repeated, distinct) = (quotient(&repeated, &further), further);
    }
    factors.retain(|(factor, _)| factor.as_constant().is_none());
    // In characteristic p, what is left is a p-th power.
    let domain = f.domain();
    if let (Some(size), None) = (domain.cardinality(), repeated.as_constant()) {
        let p = domain.characteristic();
        let root = repeated.map_exponents(f.variables(), |e| e.iter().map(|e| e / p as i64).collect());
        let root = root.map_coefficients(|c| finite::power(c, &(&size / p)));
        factors.extend(squarefree(&root).into_iter().map(|(factor, exponent)| (factor, exponent * p)));
    }
    factors
}

/// The irreducible factors over an exact field that holds the coefficients, sorted.
pub fn factor(f: &Polynomial, field: &Domain) -> Factors {
    let n = f.variables();
    let powers = (0..n).map(|j| (Polynomial::variable(n, j), f.exponent_range(j).0 as u64));
    let mut factors: Factors = powers.filter(|(_, exponent)| *exponent > 0).collect();
    for (part, exponent) in squarefree(&f.without_monomial_content()) {
        factors.extend(multivariate::factor(&part, field).iter().map(|factor| (factor.normalized(), exponent)));
    }
    job::sort_by(&mut factors, |a, b| a.0.compare(&b.0, &MonomialOrder::GRevLex));
    factors
}

impl Polynomial {
    /// The constant by which the product of the factors must be multiplied to give this polynomial.
    pub fn unit_of(&self, factors: &Factors) -> Number {
        let lead = |f: &Polynomial| f.coefficients().first().cloned().unwrap_or_else(Number::zero);
        let product =
            factors.iter().fold(Number::one(), |product, (f, exponent)| product.times(&lead(f).power(*exponent)));
        lead(self).over(&product).unwrap_or_else(Number::zero).simplified()
    }
}

#[cfg(test)]
mod tests {
    use super::super::multiply::tests::random_polynomial;
    use super::*;
    use crate::job::Seed;

    #[test]
    fn the_factors_of_a_product_are_those_of_its_parts() {
        let mut random = Seed(7).random();
        let modular = |modulus| Number::Modular { value: 1, modulus };
        for unit in [Number::one(), modular(2), modular(3), modular(32003), Number::i()] {
            for (n, degree) in [(1, 7), (1, 4), (2, 2), (2, 3), (3, 1), (3, 2)] {
                let [a, b] = [(); 2].map(|()| {
                    let f = random_polynomial(&mut random, n, 4, degree, &unit);
                    f.plus(&Polynomial::power_of_variable(n, 0, (degree + 1).into()).scaled(&unit.power(0)))
                });
                let f = a.times(&b).times(&b);
                let count = |f: &Polynomial| factor(f, &unit.domain()).iter().map(|(_, e)| e).sum::<u64>();
                assert_eq!(count(&f), count(&a) + 2 * count(&b));
                let factors = factor(&f, &unit.domain());
                let unit = Polynomial::constant(n, f.unit_of(&factors));
                assert!(factors.iter().fold(unit, |product, (g, e)| product.times(&g.power(*e))).equals(&f));
            }
        }
    }
}
