//! Resultants, and determinants of polynomial matrices. Those that are dense in few variables come from their values on a
//! grid. The others, and the oracle, are the subresultant algorithm (Collins, "Subresultants and Reduced Polynomial
//! Remainder Sequences") and expansion by minors.

use super::Polynomial;
use super::grid::{self, RepeatedRow};
use crate::job;
use crate::linalg::{Matrix, Subspace};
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

/// Polynomials count as sparse if their degrees are so many times their terms.
const SPARSITY: usize = 8;

/// Whether a resultant is likely to fill its grid. With few other variables it soon does, but with more it takes more terms.
fn is_dense(pair: [&Polynomial; 2], x: usize) -> bool {
    let degree = |j: usize| pair.iter().map(|f| f.exponent_range(j).1).fold(0, i64::max) as f64;
    let others: f64 = (0..pair[0].variables()).filter(|&j| j != x).map(|j| degree(j) + 1.0).product();
    others.max(degree(x)) <= (SPARSITY * (pair[0].len() + pair[1].len())) as f64
}

impl Polynomial {
    /// The determinant of the Sylvester matrix, for exact coefficients and natural exponents.
    pub fn resultant(&self, other: &Polynomial, x: usize) -> Polynomial {
        [self, other].into_iter().for_each(Polynomial::check_degree);
        self.resultant_on_grid(other, x).unwrap_or_else(|| self.subresultant(other, x))
    }

    pub(super) fn resultant_on_grid(&self, other: &Polynomial, x: usize) -> Option<Polynomial> {
        let [m, n] = [self, other].map(|f| f.exponent_range(x).1 as usize);
        let [d, e] = [self.total_degree()?, other.total_degree()?].map(|degree| degree.to_integer() as usize);
        if m.min(n) < 2 || !is_dense([self, other], x) {
            return None;
        }
        let [f, g] = [self, other].map(|f| {
            let mut entries = vec![Polynomial::zero(f.variables()); f.exponent_range(x).1 as usize + 1];
            f.coefficients_in(x).into_iter().for_each(|(k, c)| entries[k as usize] = c);
            entries
        });
        let rows = [RepeatedRow { entries: &f, times: n }, RepeatedRow { entries: &g, times: m }];
        grid::determinant(&rows, d * n + e * m - m * n, &|prime, values| {
            prime.resultant(values[..=m].to_vec(), values[m + 1..].to_vec())
        })
    }

    pub(super) fn subresultant(&self, other: &Polynomial, x: usize) -> Polynomial {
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

    /// The determinant of a square matrix, if it is large and dense enough for a grid to pay.
    pub fn determinant_on_grid(matrix: &Matrix<Polynomial>) -> Option<Polynomial> {
        const SMALL: usize = 4;
        let n = matrix.rows();
        let rows: Vec<RepeatedRow> = (0..n).map(|i| RepeatedRow { entries: matrix.row(i), times: 1 }).collect();
        let degree = |row: &RepeatedRow| {
            row.entries.iter().filter_map(Polynomial::total_degree).max().map_or(0, |d| d.to_integer())
        };
        let (total, terms) = (
            rows.iter().map(degree).sum::<i64>() as usize,
            matrix.entries().iter().map(Polynomial::len).sum::<usize>(),
        );
        (n > SMALL && total <= SPARSITY * terms)
            .then(|| grid::determinant(&rows, total, &|prime, values| Subspace::determinant(values, n, prime)))?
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
