//! Resultants, and determinants of polynomial matrices. Those that are dense in few variables come from their values on a
//! grid. The others, and the oracle, are the subresultant algorithm (Collins, "Subresultants and Reduced Polynomial
//! Remainder Sequences") and expansion by minors.

use super::Polynomial;
use super::grid::{Grid, RepeatedRow};
use crate::job;
use crate::linalg::{Matrix, Subspace};
use crate::number::words::Prime;
use crate::number::{Domain, Field, Number};
use rustc_hash::FxHashMap;

const SMALL_FIELD: usize = 4;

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
        if let Some(Domain::Parameters(field)) = self.domain().join(&other.domain()) {
            return self.resultant_with_parameters(other, x, &field);
        }
        // Over a small number field the generator becomes a variable, so that a grid can serve.
        if let Some(Domain::Extension(field)) = self.domain().join(&other.domain())
            && *field.base() == Domain::Rationals
            && field.degree() <= SMALL_FIELD
            && self.occurring().len() > 1
        {
            let (n, [f, g]) = (self.variables(), [self, other].map(|f| f.with_generator_as_variable(&field)));
            return f.resultant(&g, x).specialized(n, &field.generator()).restricted(&(0..n).collect::<Vec<_>>());
        }
        self.subresultant(other, x, self.grid_for_resultant(other, x))
    }

    pub(super) fn grid_for_resultant(&self, other: &Polynomial, x: usize) -> Option<Grid> {
        /// Polynomials of a higher degree are not made dense.
        const MAX_DEGREE: usize = 1 << 17;
        let [m, n] = [self, other].map(|f| f.exponent_range(x).1 as usize);
        let [d, e] = [self.total_degree()?, other.total_degree()?].map(|degree| degree.to_integer() as usize);
        (m.min(n) >= 2 && m.max(n) <= MAX_DEGREE).then_some(())?;
        let [f, g] = [self, other].map(|f| {
            let mut entries = vec![Polynomial::zero(f.variables()); f.exponent_range(x).1 as usize + 1];
            f.coefficients_in(x).into_iter().for_each(|(k, c)| entries[k as usize] = c);
            entries
        });
        let rows = [RepeatedRow { entries: &f, times: n }, RepeatedRow { entries: &g, times: m }];
        let value =
            move |prime: Prime, values: &[u64]| prime.resultant(values[..=m].to_vec(), values[m + 1..].to_vec());
        Grid::new(&rows, d * n + e * m - m * n, (m * n + 50 * (m + n)) as f64, Box::new(value))
    }

    /// Its terms, weighted by their lengths. The work of a product is about the product of two of these.
    pub fn bulk(&self) -> f64 {
        let words = |c: &Number| {
            c.as_fraction().map_or(1, |(top, bottom)| top.as_sign_words().1.len() + bottom.as_words().len() - 1)
        };
        self.coefficients().iter().map(|c| 3.0 + (words(c) as f64).powf(0.8)).sum()
    }

    pub(super) fn subresultant(&self, other: &Polynomial, x: usize, grid: Option<Grid>) -> Polynomial {
        let divided =
            |f: Polynomial, g: &Polynomial| f.exact_quotient(g).unwrap_or_else(|| unreachable!("subresultants divide"));
        let (degree, one) = (|f: &Polynomial| lead(f, x).0, Polynomial::constant(self.variables(), Number::one()));
        let swapped = degree(self) < degree(other);
        let (mut a, mut b) = if swapped { (other.clone(), self.clone()) } else { (self.clone(), other.clone()) };
        let (mut negative, mut g, mut h) = (swapped && degree(&a) & degree(&b) & 1 == 1, one.clone(), one);
        while degree(&b) > 0 {
            let gap = degree(&a) - degree(&b);
            let step = (gap + 1) as f64 * (a.bulk() + b.bulk()) * (50.0 + 2.0 * lead(&b, x).1.bulk());
            if let Some(grid) = grid.as_ref().filter(|grid| grid.work < step * degree(&b).min(b.len() as u64) as f64) {
                return grid.determinant();
            }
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

    /// For the determinant of a square matrix.
    pub fn grid_for_determinant(matrix: &Matrix<Polynomial>) -> Option<Grid> {
        let n = matrix.rows();
        let rows: Vec<RepeatedRow> = (0..n).map(|i| RepeatedRow { entries: matrix.row(i), times: 1 }).collect();
        let degree = |row: &RepeatedRow| {
            row.entries.iter().filter_map(Polynomial::total_degree).max().map_or(0, |d| d.to_integer().max(0))
        };
        let (total, work) =
            (rows.iter().map(degree).sum::<i64>() as usize, (n * n * n / 5 + 10 * n * n + 200 * n) as f64);
        Grid::new(&rows, total, work, Box::new(move |prime, values| Subspace::determinant(values, n, prime)))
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
