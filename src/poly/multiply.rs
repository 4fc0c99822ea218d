//! Products and powers of sparse polynomials.

use super::{Polynomial, packed};
use crate::job::{self, limits};
use crate::number::{Exponent, Field, Number, power_by};
use num_integer::Integer;

/// Up to so many products of terms, packing costs more than it saves.
const FEW_PRODUCTS: usize = 24;

impl Polynomial {
    pub fn times(&self, other: &Polynomial) -> Polynomial {
        let (n, denominator) = (self.variables(), self.denominator().lcm(&other.denominator()));
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        let (a, b) = (short.over_denominator(denominator), long.over_denominator(denominator));
        if a.len() == 1 {
            let exponents = b.terms().flat_map(|(e, _)| e.iter().zip(a.exponent(0)).map(|(x, y)| x + y));
            let coefficients = b.coefficients().iter().map(|c| c.times(&a.coefficients()[0]).simplified());
            return Polynomial::from_sorted(n, denominator, exponents.collect(), coefficients.collect());
        }
        if a.len() * b.len() <= FEW_PRODUCTS {
            return a.times_plainly(&b);
        }
        packed::product(&a, &b)
            .unwrap_or_else(|| Polynomial::sum(n, (0..short.len()).map(|k| short.term(k).times(long))))
    }

    /// All products of terms, sorted. Both have the same denominator of exponents.
    fn times_plainly(&self, other: &Polynomial) -> Polynomial {
        let (n, pairs) = (self.variables(), self.len() * other.len());
        let (mut exponents, mut coefficients) = (Vec::with_capacity(n * pairs), Vec::with_capacity(pairs));
        for (e, x) in self.terms() {
            for (f, y) in other.terms() {
                exponents.extend(e.iter().zip(f).map(|(i, j)| i + j));
                coefficients.push(x.times(y));
            }
        }
        let product = Polynomial::from_terms(n, self.denominator(), exponents.chunks(n.max(1)).zip(coefficients));
        let is_simple = product.coefficients().iter().all(|c| !matches!(c, Number::Rational(_)));
        if is_simple { product } else { product.map_coefficients(Number::simplified) }
    }

    /// The sum of many polynomials, merged in a balanced tree.
    pub fn sum(variables: usize, summands: impl IntoIterator<Item = Polynomial>) -> Polynomial {
        Self::merged(variables, &mut summands.into_iter())
    }

    /// Not generic, so that it is compiled once.
    fn merged(variables: usize, summands: &mut dyn Iterator<Item = Polynomial>) -> Polynomial {
        let mut partial: Vec<Polynomial> = Vec::new();
        for mut summand in summands {
            job::poll();
            while let Some(previous) = partial.pop_if(|previous| previous.len() <= 2 * summand.len()) {
                summand = previous.plus(&summand);
            }
            limits::TERMS.check(summand.len() as f64);
            partial.push(summand);
        }
        partial.into_iter().rev().reduce(|sum, p| p.plus(&sum)).unwrap_or_else(|| Polynomial::zero(variables))
    }

    pub fn power(&self, n: u64) -> Polynomial {
        if self.len() > 1 && self.domain().characteristic() == 0 {
            // The power has at least n + 1 terms, and exact coefficients of about n bits.
            limits::TERMS.check(n as f64);
            if self.domain().precision().is_none() {
                limits::INTEGER_BITS.check((n as f64).powi(2) / 256.0);
            }
        }
        match self.coefficients() {
            [c] => self.monomial_power(Exponent::from(i64::try_from(n).unwrap_or(i64::MAX)), c.power(n)),
            // With several variables, many small factors are cheaper than squaring.
            _ if n > 2 && self.occurring().len() > 1 && self.len() > 2 && self.domain().characteristic() == 0 => {
                (1..n).fold(self.clone(), |product, _| product.times(self))
            }
            _ => power_by(self, n, Self::times).unwrap_or_else(|| Self::constant(self.variables(), Number::one())),
        }
    }

    /// The power of the first monomial, with a new coefficient.
    pub fn monomial_power(&self, exponent: Exponent, coefficient: Number) -> Polynomial {
        let scale = |e: &i64| e.checked_mul(*exponent.numer()).unwrap_or_else(|| limits::EXPONENT.refuse());
        let exponents = self.exponent(0).iter().map(scale).collect();
        Polynomial::from_sorted(self.variables(), self.denominator() * exponent.denom(), exponents, vec![coefficient])
    }

    /// The inverse of a polynomial with one term.
    pub fn inverse(&self) -> Option<Polynomial> {
        let [coefficient] = self.coefficients() else { return None };
        Some(self.monomial_power((-1).into(), coefficient.inverse()?.simplified()))
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::job::{Random, Seed};
    use rand::RngExt;

    /// A polynomial with small integer coefficients times `unit`.
    pub fn random_polynomial(random: &mut Random, n: usize, terms: usize, degree: i64, unit: &Number) -> Polynomial {
        let mut term = |_| {
            let exponent: Vec<i64> = (0..n).map(|_| random.random_range(0..=degree)).collect();
            (
                exponent,
                Number::from_i64(random.random_range(1..10) * [1, -1][random.random_range(0..2usize)]).times(unit),
            )
        };
        Polynomial::from_terms(n, 1, (0..terms).map(&mut term))
    }

    #[test]
    fn every_kernel_agrees_with_termwise_products_and_division_undoes_it() {
        let mut random = Seed(2).random();
        let big = Number::from_i64(3).power(90);
        let residues = [7, (1 << 63) - 25].map(|modulus| Number::Modular { value: modulus / 3, modulus });
        let others = [Number::one(), Number::fraction(1, 6), Number::from_i64(i64::MAX / 40), big, Number::i()];
        for unit in others.into_iter().chain(residues) {
            let shapes =
                [(1, 9, 12), (3, 2, 12), (3, 1000, 12), (4, 20, 60), (6, 1 << 30, 12), (2, 6, 99), (1, 400, 900)];
            for (n, degree, terms) in shapes {
                let [f, g] = [(); 2].map(|()| random_polynomial(&mut random, n, terms, degree, &unit));
                let plain = (0..f.len()).fold(Polynomial::zero(n), |sum, k| sum.plus(&f.term(k).times(&g)));
                assert!(f.times(&g).equals(&plain));
                assert!(plain.exact_quotient(&g).is_some_and(|quotient| quotient.equals(&f)));
                for k in [0, plain.len() / 2, plain.len() - 1] {
                    assert!(plain.plus(&plain.term(k)).exact_quotient(&g).is_none());
                }
            }
        }
    }
}
