//! Gaussian elimination on a matrix of any shape, kept for solving many right sides.

use super::Matrix;
use crate::job;
use crate::number::Field;

/// A row and a column.
pub type Pivot = (usize, usize);

/// An LU factorization that leaves rows and columns where they are.
pub struct Elimination<C> {
    reduced: Matrix<C>,
    pivots: Vec<Pivot>,
    /// The inverse of each pivot.
    units: Vec<C>,
    /// For each pivot, the multiple of its row that was taken from each other row.
    multipliers: Vec<Vec<(usize, C)>>,
}

impl<C: Field> Elimination<C> {
    /// Eliminates until all that is left is zero. Floats take the largest pivot, exact numbers the first.
    pub fn new(matrix: Matrix<C>) -> Self {
        let floating = matrix.entries().iter().any(|c| c.precision().is_some());
        Self::with_choice(matrix, |reduced, rows, columns| {
            let places = columns.iter().flat_map(|&j| rows.iter().map(move |&i| (i, j)));
            let mut nonzero = places.filter(|&place| !reduced[place].is_zero());
            if !floating {
                return nonzero.next();
            }
            let sizes = nonzero.map(|place| (place, reduced[place].magnitude()));
            sizes.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|best| best.0)
        })
    }

    /// Eliminates on the largest entry while that is above `2^threshold`.
    pub fn above(matrix: Matrix<C>, threshold: f64) -> Self {
        Self::with_choice(matrix, |reduced, rows, columns| {
            let sizes = columns.iter().flat_map(|&j| rows.iter().map(move |&i| ((i, j), reduced[(i, j)].magnitude())));
            sizes.filter(|size| size.1 > threshold).max_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0)
        })
    }

    /// Eliminates on the pivots that another run chose, and stops early at one that is zero.
    pub fn with_pivots(matrix: Matrix<C>, pivots: &[Pivot]) -> Self {
        let mut pivots = pivots.iter().copied();
        Self::with_choice(matrix, |_, _, _| pivots.next())
    }

    fn with_choice(matrix: Matrix<C>, mut choose: impl FnMut(&Matrix<C>, &[usize], &[usize]) -> Option<Pivot>) -> Self {
        let (mut rows, mut columns): (Vec<_>, Vec<_>) = ((0..matrix.rows()).collect(), (0..matrix.columns()).collect());
        let mut this = Elimination { reduced: matrix, pivots: Vec::new(), units: Vec::new(), multipliers: Vec::new() };
        while let Some((row, column)) = choose(&this.reduced, &rows, &columns) {
            let Some(unit) = this.reduced[(row, column)].inverse() else { break };
            rows.retain(|&i| i != row);
            columns.retain(|&j| j != column);
            let source = this.reduced.row(row).to_vec();
            let mut multipliers = Vec::new();
            for &i in &rows {
                job::poll();
                let target = this.reduced.row_mut(i);
                let multiplier = std::mem::replace(&mut target[column], C::zero()).times(&unit);
                if !multiplier.is_zero() {
                    for &j in columns.iter().filter(|&&j| !source[j].is_zero()) {
                        target[j].subtract_product(&multiplier, &source[j]);
                    }
                    multipliers.push((i, multiplier));
                }
            }
            this.pivots.push((row, column));
            this.units.push(unit);
            this.multipliers.push(multipliers);
        }
        this
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    pub fn pivots(&self) -> &[Pivot] {
        &self.pivots
    }

    /// The inverse of each pivot.
    pub fn units(&self) -> &[C] {
        &self.units
    }

    /// The rows without a pivot.
    pub fn dependent_rows(&self) -> Vec<usize> {
        (0..self.reduced.rows()).filter(|&i| self.pivots.iter().all(|pivot| pivot.0 != i)).collect()
    }

    /// The row operations in order: from the first row, take this multiple of the second.
    pub fn operations(&self) -> impl Iterator<Item = (usize, usize, &C)> {
        let steps = self.pivots.iter().zip(&self.multipliers);
        steps.flat_map(|(pivot, multipliers)| multipliers.iter().map(|(i, m)| (*i, pivot.0, m)))
    }

    /// Solves the rows with a pivot, with free unknowns 0. On return, `b` holds in each dependent row
    /// the amount by which that equation fails.
    pub fn solve(&self, b: &mut [C]) -> Vec<C> {
        for (target, source, multiplier) in self.operations() {
            let value = b[source].clone();
            b[target].subtract_product(multiplier, &value);
        }
        let mut x = vec![C::zero(); self.reduced.columns()];
        for (k, &(row, column)) in self.pivots.iter().enumerate().rev() {
            let mut rest = b[row].clone();
            for &(_, j) in &self.pivots[k + 1..] {
                rest.subtract_product(&self.reduced[(row, j)], &x[j]);
            }
            x[column] = rest.times(&self.units[k]);
        }
        x
    }

    /// The determinant of a square matrix.
    pub fn determinant(&self) -> C {
        if self.rank() < self.reduced.rows() {
            return C::zero();
        }
        let crossings = |k: usize| {
            let (row, column) = self.pivots[k];
            self.pivots[..k].iter().filter(|earlier| (earlier.0 < row) != (earlier.1 < column)).count()
        };
        let product = self.pivots.iter().fold(C::one(), |product, &pivot| product.times(&self.reduced[pivot]));
        if (0..self.rank()).map(crossings).sum::<usize>() % 2 == 0 { product } else { product.negated() }
    }
}
