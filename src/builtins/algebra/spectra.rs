//! Eigenvalues and singular values.

use super::matrices::Mat;
use crate::interp::{Home, Outcome, Value, ValueMatrix, fail, matrix, precision_of};
use crate::job;
use crate::linalg::{Matrix, SingularValues, spectral};
use crate::number::{DOUBLE, Domain, Field, Number};

builtins! { cx;
    /// The eigenvalues, sorted, in the precision of the entries. Those of an exact matrix, and those in more
    /// than 53 bits, are the `roots` of the characteristic polynomial.
    "eigenvalues": "eigenvalues matrix {{2, 1}, {1, 2}}" => "{1, 3}", [
        /// Whether the matrix is its own conjugate transpose, which is checked. The values are then real.
        Hermitian => is_hermitian: bool = "false",
    ] {
        (m: Mat) => eigenvalues(&square(&m, is_hermitian)?, is_hermitian),
    }
    /// The `eigenvalues`, and a matrix whose columns are their eigenvectors, of length 1. If a repeated value has too few, the last is repeated.
    "eigenvectors": "eigenvectors matrix {{2, 0}, {0, 1}}" => "({1, 2},matrix {{0, 1}, {1, 0}})", [
        /// Whether the matrix is its own conjugate transpose, which is checked. The values are then real.
        Hermitian => is_hermitian: bool = "false",
    ] {
        (m: Mat) => {
            let a = square(&m, is_hermitian)?;
            let (values, bits) = (eigenvalues(&a, is_hermitian), precision_of(a.entries()));
            let vectors = crate::linalg::eigenvectors(&a, &values, bits).ok_or_else(no_convergence)?;
            (values, floats(&vectors, bits)?)
        },
    }
    /// The singular value decomposition `(S, U, Vt)`, in the precision of the entries: the values in falling order, and square
    /// unitary matrices, with which the matrix is `U * D * Vt` for the D of its own shape that has S on the diagonal.
    "SVD": "first SVD matrix {{0, 3}, {4, 0}}" => "{4, 3}", [] {
        (m: Mat) => {
            let a = complex_entries(&m)?;
            let bits = precision_of(a.entries());
            let SingularValues { values, left, right } = SingularValues::new(&a, bits).ok_or_else(no_convergence)?;
            let values = Value::list(values.into_iter().map(Value::from).collect());
            Value::sequence(vec![values, floats(&left, bits)?, floats(&right.transposed().map(Number::conjugate), bits)?])
        },
    }
}

/// The shortest x that makes `a*x - b` shortest.
pub fn closest_fit(a: &ValueMatrix, b: &ValueMatrix) -> Outcome {
    let (a, b) = (complex_entries(a)?, complex_entries(b).map_err(|fault| fault.argument(1))?);
    if a.rows() != b.rows() {
        return Err(fail(format!("the matrix has {} rows, but the right side has {}", a.rows(), b.rows())));
    }
    let bits = precision_of(a.entries().iter().chain(b.entries()));
    floats(&SingularValues::new(&a, bits).ok_or_else(no_convergence)?.least_squares(&b, bits), bits)
}

fn no_convergence() -> crate::interp::Fault {
    fail("precision ran out: the singular values did not converge")
}

fn floats(m: &Matrix<Number>, bits: usize) -> Outcome {
    matrix::build(m.map(|c| c.clone().into()), &Home::Numbers(Domain::Real(bits)))
}

fn complex_entries(m: &ValueMatrix) -> Outcome<Matrix<Number>> {
    let is_complex = |numbers: &Matrix<Number>| numbers.entries().iter().all(|c| c.domain().is_complex());
    let numbers =
        matrix::numbers(&m.entries).filter(|numbers| m.home.domain().characteristic() == 0 && is_complex(numbers));
    numbers.ok_or_else(|| fail("expected a matrix of real or complex numbers").argument(0))
}

fn square(m: &ValueMatrix, is_hermitian: bool) -> Outcome<Matrix<Number>> {
    let (n, a) = (matrix::square_size(m).map_err(|fault| fault.argument(0))?, complex_entries(m)?);
    // A product such as A times its adjoint is Hermitian only up to rounding.
    let largest = a.entries().iter().map(Number::magnitude).fold(f64::NEG_INFINITY, f64::max);
    let rounding = largest - 0.8 * precision_of(a.entries()) as f64;
    let is_mirrored = |i: usize, j: usize| a[(i, j)].minus(&a[(j, i)].conjugate()).magnitude() <= rounding;
    if is_hermitian && !(0..n).all(|i| (0..=i).all(|j| is_mirrored(i, j))) {
        return Err(fail("the matrix is not Hermitian").argument(0));
    }
    Ok(a)
}

fn eigenvalues(a: &Matrix<Number>, are_real: bool) -> Vec<Number> {
    let is_double = a.entries().iter().filter_map(Number::precision).min() == Some(DOUBLE);
    let machine = is_double && a.entries().iter().all(|c| c.is_zero() || c.magnitude().abs() < 900.0);
    let mut values = match machine.then(|| spectral::eigenvalues(&a.map(Number::to_c64))).flatten() {
        Some(values) => values.into_iter().map(Number::complex).collect(),
        None => crate::poly::roots(&characteristic_polynomial(&a.map(Number::to_exact)), precision_of(a.entries())),
    };
    if are_real {
        values = values.iter().map(|z| z.parts().0).collect();
    }
    job::sort_by(&mut values, Number::compare);
    values
}

fn characteristic_polynomial(a: &Matrix<Number>) -> Vec<Number> {
    let n = a.rows();
    let at = |x: i64| {
        let shifted = Matrix::from_fn(n, n, |i, j| a[(i, j)].minus(&Number::from_i64(if i == j { x } else { 0 })));
        crate::linalg::exact::determinant(shifted)
    };
    crate::poly::univariate::interpolate(&(0..=n as i64).map(at).collect::<Vec<_>>())
}
