//! Factoring in one variable over a number field, by factoring the norm over the field below
//! (Trager, "Algebraic Factoring and Rational Function Integration").

use crate::linalg::{Elimination, Matrix};
use crate::number::{Domain, Field, Number, NumberField, dense};
use crate::poly::{Polynomial, univariate};
use std::sync::Arc;

/// The determinant of multiplication by `value`.
fn norm(value: &Number, field: &Arc<NumberField>) -> Number {
    let (degree, generator) = (field.degree(), field.generator());
    let row = |multiple: Number| field.coordinates(&multiple);
    let rows: Vec<_> =
        std::iter::successors(Some(value.clone()), |x| Some(x.times(&generator))).take(degree).map(row).collect();
    Elimination::new(Matrix::from_rows(degree, &rows)).determinant()
}

/// The irreducible factors of a squarefree polynomial, given a way to factor over the field below.
pub fn factor(
    f: &[Number],
    field: &Arc<NumberField>,
    factor_below: fn(&[Number], &Domain) -> Vec<Vec<Number>>,
) -> Vec<Vec<Number>> {
    let mut shift = Number::zero();
    loop {
        let g = univariate::shifted(f, &shift);
        let points = 0..=((f.len() - 1) * field.degree()) as i64;
        let values: Vec<Number> = points.map(|x| norm(&dense::evaluate(&g, &Number::from_i64(x)), field)).collect();
        let product = univariate::interpolate(&values);
        let sparse = Polynomial::from_dense(1, 0, &product);
        if sparse.gcd(&sparse.derivative(0)).as_constant().is_some() {
            let back = |h: &Vec<Number>| univariate::shifted(&univariate::gcd(&g, h), &shift.negated());
            return factor_below(&product, field.base()).iter().map(back).collect();
        }
        shift = shift.plus(&field.generator());
    }
}
