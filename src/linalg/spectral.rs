//! Singular values and eigenvalues in double precision, from nalgebra.

use super::Matrix;
use crate::job;
use crate::number::C64;
use nalgebra::DMatrix;

/// Larger matrices take long enough that Ctrl-C must be able to leave them.
const QUICK_ENTRIES: usize = 100 * 100;
const MAX_ITERATIONS: usize = 100_000;

/// `None` for a matrix with entries that are not finite, or if `work` does not converge.
fn with_nalgebra<T: Send + 'static>(matrix: &Matrix<C64>, work: fn(DMatrix<C64>) -> Option<Vec<T>>) -> Option<Vec<T>> {
    let converted = DMatrix::from_row_slice(matrix.rows(), matrix.columns(), matrix.entries());
    match matrix.entries().len() {
        0 => Some(Vec::new()),
        _ if !matrix.entries().iter().all(|z| z.is_finite()) => None,
        1..=QUICK_ENTRIES => work(converted),
        _ => job::detached(move || work(converted)),
    }
}

/// An orthonormal basis of the vectors that the matrix shrinks to at most `tolerance`.
pub fn null_space(matrix: &Matrix<C64>, tolerance: f64) -> Option<Vec<Vec<C64>>> {
    let directions = with_nalgebra(matrix, |m| {
        // A square matrix has a right singular vector for every column.
        let n = m.ncols();
        let square = if m.nrows() > n { m.qr().r() } else { m.resize_vertically(n, C64::default()) };
        let svd = square.try_svd(false, true, f64::EPSILON, MAX_ITERATIONS)?;
        let rows = svd.v_t?.map(|z| z.conj());
        Some(
            svd.singular_values
                .iter()
                .zip(rows.row_iter())
                .map(|(&s, row)| (s, row.iter().copied().collect()))
                .collect(),
        )
    })?;
    Some(directions.into_iter().filter(|(value, _)| *value <= tolerance).map(|(_, vector)| vector).collect())
}

/// Those of a real matrix come out real or in conjugate pairs.
pub fn eigenvalues(matrix: &Matrix<C64>) -> Option<Vec<C64>> {
    with_nalgebra(matrix, |m| {
        // The iteration squares entries, so they must be near 1.
        let scale =
            m.iter().map(|z| z.re.abs().max(z.im.abs())).fold(f64::MIN_POSITIVE, f64::max).log2().floor().exp2();
        let m = m.map(|z| z / scale);
        let values = match m.iter().all(|z| z.im == 0.0) {
            true => m.map(|z| z.re).try_schur(f64::EPSILON, MAX_ITERATIONS)?.complex_eigenvalues(),
            false => m.try_schur(f64::EPSILON, MAX_ITERATIONS)?.eigenvalues()?,
        };
        let values = values.map(|z| z * scale);
        values.iter().all(|z| z.is_finite()).then(|| values.data.into())
    })
}
