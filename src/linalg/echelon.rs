//! The lower triangular echelon form (Bliss and Verschelde, "The Method of Gauss-Newton to Compute
//! Power Series Solutions of Polynomial Homotopies", section 2.4).

use super::Matrix;
use crate::job;
use crate::number::Field;

/// `form` is the rows of the matrix in `order`, times `transformation`.
pub struct LowerEchelon<C> {
    pub order: Vec<usize>,
    pub form: Matrix<C>,
    pub transformation: Matrix<C>,
}

/// Zero rows come first and zero columns last, and all entries to the right of a pivot are zero.
///
/// Each row costs one column operation for each nonzero entry beyond the pivots so far. In a
/// Hermite-Laurent matrix those lie in a band, so the cost is that of the staggered solve.
pub fn lower_echelon<C: Field>(matrix: &Matrix<C>) -> LowerEchelon<C> {
    let (m, n) = (matrix.rows(), matrix.columns());
    let mut order: Vec<usize> = (0..m).collect();
    job::sort_by_key(&mut order, |&i| !matrix.row(i).iter().all(C::is_zero));
    // Each column goes on with a column of the transformation.
    let extended = |j: usize| {
        order.iter().map(|&i| matrix[(i, j)].clone()).chain((0..n).map(|k| C::from_i64((j == k).into()))).collect()
    };
    let (mut columns, mut rank): (Vec<Vec<C>>, usize) = ((0..n).map(extended).collect(), 0);
    for i in 0..m {
        let size = |&j: &usize| if columns[j][i].precision().is_some() { columns[j][i].magnitude() } else { 0.0 };
        let nonzero = (rank..n).filter(|&j| !columns[j][i].is_zero());
        let Some(best) = nonzero.reduce(|best, j| if size(&j) > size(&best) { j } else { best }) else { continue };
        columns[rank..=best].rotate_right(1);
        rank += 1;
        let (done, rest) = columns.split_at_mut(rank);
        let pivot = &done[rank - 1];
        for column in rest.iter_mut().filter(|column| !column[i].is_zero()) {
            job::poll();
            let factor = std::mem::replace(&mut column[i], C::zero()).over(&pivot[i]).unwrap_or_else(C::zero);
            column
                .iter_mut()
                .zip(pivot)
                .skip(i + 1)
                .filter(|(_, p)| !p.is_zero())
                .for_each(|(x, p)| x.subtract_product(&factor, p));
        }
    }
    let part = |first: usize, rows: usize| Matrix::from_fn(rows, n, |i, j| columns[j][first + i].clone());
    LowerEchelon { form: part(0, m), transformation: part(m, n), order }
}
