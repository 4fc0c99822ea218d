//! Linear systems over power series whose leading block may be singular.
//!
//! While the constant term `A_0` has too low a rank, the rows that depend on others are reduced
//! and divided by t. That is the echelon form of the banded Hermite-Laurent matrix, computed on one
//! block row, since all block rows are shifts of each other. The staggered solve finishes the job
//! with one factorization.

use super::local::Terms;
use crate::linalg::{Elimination, Matrix, Pivot};
use crate::number::{Field, Number, dense};
use crate::series::staggered;

/// The pivots of each round of a reduction. They stay the same as Newton's method converges.
pub type Plan = Vec<Vec<Pivot>>;

pub struct Reduced<C> {
    rounds: Vec<Elimination<C>>,
    leading: Elimination<C>,
    matrix: Matrix<Vec<C>>,
}

/// Applies the row operations to one column, and divides the dependent rows by t.
fn reduce<C: Field>(round: &Elimination<C>, column: &mut Terms<C>) {
    for (target, source, multiplier) in round.operations() {
        if let Ok([target, source]) = column.get_disjoint_mut([target, source]) {
            target.resize(target.len().max(source.len()), C::zero());
            target.iter_mut().zip(source).for_each(|(a, b)| a.subtract_product(multiplier, b));
        }
    }
    for row in round.dependent_rows() {
        column[row] = column[row].get(1..).unwrap_or_default().to_vec();
    }
}

impl<C: Field> Reduced<C> {
    /// Reduces a matrix of which `len` terms are known. `None` if these do not show full column rank.
    pub fn new(matrix: &Matrix<Vec<C>>, len: usize, plan: Option<&Plan>) -> Option<Self> {
        let (m, n) = (matrix.rows(), matrix.columns());
        let mut columns: Vec<Terms<C>> = (0..n).map(|j| matrix.column(j)).collect();
        let mut rounds = Vec::new();
        while rounds.len() < len {
            let constant = Matrix::from_fn(m, n, |i, j| columns[j][i].first().cloned().unwrap_or_else(C::zero));
            let leading = match plan {
                Some(plan) => Elimination::with_pivots(constant, plan.get(rounds.len())?),
                None => Elimination::new(constant),
            };
            if leading.rank() == n {
                let matrix = Matrix::from_fn(m, n, |i, j| dense::trimmed(std::mem::take(&mut columns[j][i])));
                return Some(Reduced { rounds, leading, matrix });
            }
            columns.iter_mut().for_each(|column| reduce(&leading, column));
            rounds.push(leading);
        }
        None
    }

    /// The order of the pole of the inverse matrix: the number of terms that a solve loses.
    pub fn delay(&self) -> usize {
        self.rounds.len()
    }

    pub fn plan(&self) -> Plan {
        self.rounds.iter().chain([&self.leading]).map(|round| round.pivots().to_vec()).collect()
    }

    /// The first `len` terms of a solution that is known to be a power series. Only as many
    /// equations as there are unknowns are used.
    pub fn solve(&self, mut b: Terms<C>, len: usize) -> Terms<C> {
        self.rounds.iter().for_each(|round| reduce(round, &mut b));
        if let ([a], [b]) = (self.matrix.entries(), b.as_slice())
            && a.iter().chain(b).all(|c| c.precision().is_none())
            && let Some(inverse) = dense::reciprocal(a, len)
        {
            return vec![C::convolve(b, &inverse, 0..len)];
        }
        staggered(&self.matrix, b, len, &mut |_, rest| self.leading.solve(rest))
    }
}

impl Reduced<Number> {
    /// Like `solve`, but each term of the solution makes that term of the whole residual least.
    /// `None` if the normal equations are singular, as they can be in a finite field.
    pub fn least_squares(&self, mut b: Terms<Number>, len: usize) -> Option<Terms<Number>> {
        self.rounds.iter().for_each(|round| reduce(round, &mut b));
        let constant = self.matrix.map(|terms| terms.first().cloned().unwrap_or_else(Number::zero));
        let adjoint = constant.transposed().map(Number::conjugate);
        let normal = Elimination::new(adjoint.times(&constant));
        let mut leading = |_, rest: &mut [Number]| {
            normal.solve(&mut adjoint.times(&Matrix::from_entries(rest.len(), 1, rest.to_vec())).column(0))
        };
        (normal.rank() == constant.columns()).then(|| staggered(&self.matrix, b, len, &mut leading))
    }
}
