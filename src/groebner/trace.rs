//! The run of F4 for one prime, repeated for others without its search and without the rows that came to nothing (Traverso,
//! "Gröbner Trace Algorithms"). If the first prime was unlucky, so are all the results: a check needs a run of its own.

use super::f4::{F4, Residues, RowChoice};
use super::matrix::{Macaulay, Row};
use crate::job::Budget;
use crate::number::words::Prime;
use crate::poly::MonomialOrder;

pub struct Trace<'a> {
    /// The complete basis for the first prime.
    pub model: F4<'a>,
    matrices: Vec<Macaulay>,
}

/// The coefficients of a polynomial at the monomials of another, if it has the same lead and no others.
fn aligned(row: &Row, model: &Row) -> Option<Vec<u64>> {
    let mut terms = row.monomials.iter().zip(&row.coefficients).peekable();
    let coefficients: Vec<u64> =
        model.monomials.iter().map(|m| terms.next_if(|term| term.0 == m).map_or(0, |term| *term.1)).collect();
    (terms.peek().is_none() && coefficients[0] != 0).then_some(coefficients)
}

impl<'a> Trace<'a> {
    pub fn learn(generators: &[Residues], variables: usize, order: &'a MonomialOrder, prime: Prime) -> Self {
        let mut matrices = Vec::new();
        let model = F4::new(generators, variables, order, prime).completed(&mut RowChoice::Recorded(&mut matrices));
        Trace { model, matrices }
    }

    /// The basis of generators with the same monomials. `None` if this prime does not go the same way.
    pub fn replay(&self, generators: &[Residues], prime: Prime) -> Option<F4<'a>> {
        let (mut basis, budget) = (self.model.clone(), &mut Budget::unlimited());
        let (mut known, mut rows): (_, Vec<Row>) = (0, generators.iter().map(|f| basis.row(f)).collect());
        basis.prime = prime;
        for matrix in self.matrices.iter().map(Some).chain([None]) {
            for (row, slot) in rows.iter().zip(&mut basis.elements[known..]) {
                slot.coefficients = aligned(row, slot)?;
            }
            known += rows.len();
            if let Some(matrix) = matrix {
                let (mut reducer, useful) = matrix.modulo(prime, &basis.elements);
                reducer.insert(&useful, budget).ok().filter(|are_new| !are_new.contains(&false))?;
                rows = matrix.polynomials(reducer.new_rows(budget).ok()?);
            }
        }
        Some(basis)
    }
}
