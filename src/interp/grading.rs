//! The degrees of polynomials in a ring, and the blocks of its order.

use super::Ring;
use crate::job::{self, limits};
use crate::number::Exponent;
use crate::poly::Polynomial;
use std::ops::RangeInclusive;

impl Ring {
    pub fn degree_of_variable(&self, j: usize) -> i64 {
        self.options.degrees.as_ref().map_or(1, |degrees| degrees[j])
    }

    /// The degree of a term, times the denominator of the exponents of its polynomial.
    pub fn weight(&self, exponents: &[i64]) -> i64 {
        let products =
            exponents.iter().enumerate().map(|(j, &e)| i128::from(e) * i128::from(self.degree_of_variable(j)));
        // With room for the difference of two.
        let weight = i64::try_from(products.sum::<i128>()).ok().filter(|weight| weight.unsigned_abs() < 1 << 61);
        weight.unwrap_or_else(|| limits::EXPONENT.refuse())
    }

    /// `None` for zero.
    pub fn degree(&self, f: &Polynomial) -> Option<Exponent> {
        f.terms().map(|(e, _)| self.weight(e)).max().map(|weight| Exponent::new(weight, f.denominator()))
    }

    pub fn is_homogeneous(&self, f: &Polynomial) -> bool {
        f.terms().all(|(e, _)| self.weight(e) == self.weight(f.exponent(0)))
    }

    /// The exponents of the monomials with these degrees, in the order of a dictionary: 1, x, x^2, x*y, y, y^2.
    pub fn monomials(&self, degrees: RangeInclusive<i64>) -> Vec<Vec<i64>> {
        let (mut found, mut visited) = (Vec::new(), 0.0);
        // Each monomial comes with the first variable by which it may still be multiplied.
        let mut pending = vec![(vec![0; self.len()], 0)];
        while let Some((exponents, first)) = pending.pop() {
            job::poll();
            visited += 1.0;
            limits::LENGTH.check(visited + (found.len() + pending.len()) as f64 * self.len() as f64);
            let degree = self.weight(&exponents);
            for j in (first..self.len()).rev() {
                let step = self.degree_of_variable(j);
                // Only the last variable is left to reach the lowest degree, so it goes there at once.
                let lacking = if j + 1 == self.len() { degrees.start().saturating_sub(degree).max(0) } else { 0 };
                let power = (lacking / step).max(1);
                if power * step <= degrees.end().saturating_sub(degree) {
                    let mut multiple = exponents.clone();
                    multiple[j] += power;
                    pending.push((multiple, j));
                }
            }
            if degrees.contains(&degree) {
                found.push(exponents);
            }
        }
        found
    }

    /// The weight vectors of the first blocks of the order.
    pub fn leading_weights(&self, blocks: usize) -> Vec<Vec<i64>> {
        let mut rows = self.order.weights(0..self.len());
        let end = blocks.checked_sub(1).map_or(Some(0), |last| self.options.block_ends.get(last).copied());
        rows.truncate(end.unwrap_or(rows.len()));
        rows
    }
}
