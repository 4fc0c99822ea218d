//! Factoring in one variable, by the method that suits the field.

use super::{finite, norm, rational};
use crate::number::{Domain, Number};
use crate::poly::Polynomial;

/// The irreducible factors of a squarefree polynomial in one variable, each up to a constant.
pub fn factor_dense(f: &[Number], field: &Domain) -> Vec<Vec<Number>> {
    match field {
        _ if f.len() <= 2 => vec![f.to_vec()],
        _ if field.characteristic() != 0 => finite::factor(f, field),
        Domain::Extension(field) => norm::factor(f, field, factor_dense),
        _ => rational::factor(f, usize::MAX),
    }
}

/// The irreducible factors up to a degree of a rational polynomial. `None` if it is not squarefree. Where
/// very many modular factors would have to be combined, some may be left out.
pub fn small_factors(f: &[Number], max_degree: usize) -> Option<Vec<Vec<Number>>> {
    let sparse = Polynomial::from_dense(1, 0, f);
    sparse.gcd(&sparse.derivative(0)).as_constant()?;
    let all = if f.len() <= 2 { vec![f.to_vec()] } else { rational::factor(f, max_degree) };
    Some(all.into_iter().filter(|factor| factor.len() - 1 <= max_degree).collect())
}
