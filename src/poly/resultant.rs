//! Resultants, by the subresultant algorithm (Collins, "Subresultants and Reduced Polynomial
//! Remainder Sequences"), and determinants of polynomial matrices.

use super::Polynomial;
use crate::job;
use crate::linalg::Matrix;
use crate::number::{Field, Number};
use rustc_hash::FxHashMap;

/// The degree in a variable, and the coefficient of that power.
fn lead(f: &Polynomial, x: usize) -> (u64, Polynomial) {
    f.coefficients_in(x).pop_last().map_or_else(|| (0, f.clone()), |(degree, c)| (degree as u64, c))
}

/// The remainder of `f` times the power of the leading coefficient of `g` that makes division possible.
fn pseudo_remainder(f: &Polynomial, g: &Polynomial, x: usize) -> Polynomial {
    let ((degree, unit), mut rest) = (lead(g, x), f.clone());
    let mut missing = lead(f, x).0 + 1 - degree;
    while let Some((top, c)) = Some(lead(&rest, x)).filter(|(top, _)| *top >= degree && !rest.is_zero()) {
        job::poll();
        let shift = Polynomial::power_of_variable(f.variables(), x, ((top - degree) as i64).into());
        (rest, missing) = (rest.times(&unit).minus(&g.times(&c.times(&shift))), missing - 1);
    }
    rest.times(&unit.power(missing))
}

impl Polynomial {
    /// The determinant of the Sylvester matrix, for exact coefficients and natural exponents.
    pub fn resultant(&self, other: &Polynomial, x: usize) -> Polynomial {
        [self, other].into_iter().for_each(Polynomial::check_degree);
        let divided =
            |f: Polynomial, g: &Polynomial| f.exact_quotient(g).unwrap_or_else(|| unreachable!("subresultants divide"));
        let (degree, one) = (|f: &Polynomial| lead(f, x).0, Polynomial::constant(self.variables(), Number::one()));
        let swapped = degree(self) < degree(other);
        let (mut a, mut b) = if swapped { (other.clone(), self.clone()) } else { (self.clone(), other.clone()) };
        let (mut negative, mut g, mut h) = (swapped && degree(&a) & degree(&b) & 1 == 1, one.clone(), one);
        while degree(&b) > 0 {
            let gap = degree(&a) - degree(&b);
            negative ^= degree(&a) & degree(&b) & 1 == 1;
            let rest = divided(pseudo_remainder(&a, &b, x), &g.times(&h.power(gap)));
            (g, a, b) = (lead(&b, x).1, b, rest);
            h = divided(g.power(gap).times(&h), &h.power(gap));
        }
        if a.is_zero() || b.is_zero() {
            return Polynomial::zero(self.variables());
        }
        let resultant = divided(b.power(degree(&a)).times(&h), &h.power(degree(&a)));
        if negative { resultant.negated() } else { resultant }
    }

    /// The determinant of a square matrix with at most 64 rows, by minors. It needs no division, so floats do too.
    pub fn determinant(variables: usize, matrix: &Matrix<Polynomial>) -> Polynomial {
        let mut minors = FxHashMap::from_iter([(0u64, Polynomial::constant(variables, Number::one()))]);
        for i in 0..matrix.rows() {
            let mut larger: FxHashMap<u64, Polynomial> = FxHashMap::default();
            for (columns, minor) in &minors {
                job::poll();
                for (j, entry) in
                    matrix.row(i).iter().enumerate().filter(|(j, f)| columns >> j & 1 == 0 && !f.is_zero())
                {
                    let (term, sum) = (minor.times(entry), larger.entry(columns | 1 << j));
                    let sum = sum.or_insert_with(|| Polynomial::zero(variables));
                    *sum = if (columns >> j).count_ones() % 2 == 0 { sum.plus(&term) } else { sum.minus(&term) };
                }
            }
            minors = larger;
        }
        minors.into_values().next().unwrap_or_else(|| Polynomial::zero(variables))
    }
}
