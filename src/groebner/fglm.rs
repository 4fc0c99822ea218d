//! A change of order by linear algebra, for finitely many solutions (Faugère, Gianni, Lazard and
//! Mora, "Efficient Computation of Zero-dimensional Gröbner Bases by Change of Ordering").

use super::f4::{F4, Residues};
use super::matrix::Row;
use super::monomials::Monomial;
use crate::job;
use crate::number::integer::{inverse_mod, multiply_mod};
use crate::poly::MonomialOrder;
use indexmap::IndexSet;

/// The work grows with the cube of the number of solutions, and sparse systems with more do better without it.
const MAX_SOLUTIONS: usize = 2500;

/// The polynomials modulo an ideal with finitely many solutions, as a vector space.
pub struct Quotient {
    pub prime: u64,
    /// The monomials that no leading one divides, starting with 1.
    pub staircase: IndexSet<Monomial>,
    /// For each variable, its product with each of those, by their positions.
    products: Vec<Row>,
}

fn add_product(sum: &mut u64, a: u64, b: u64, prime: u64) {
    *sum += multiply_mod(a, b, prime);
    *sum = sum.wrapping_sub(prime).min(*sum);
}

impl Quotient {
    /// `None` unless the dimension is at most `limit`.
    pub fn new(basis: &mut F4, limit: usize) -> Option<Quotient> {
        let n = Some(basis.table.variables).filter(|&n| n > 0 && basis.is_finite())?;
        let (leads, table) = (basis.leads(), &mut basis.table);
        let variables: Vec<Monomial> =
            (0..n).map(|j| table.insert(&(0..n).map(|k| i64::from(j == k)).collect::<Vec<_>>())).collect();
        let (mut staircase, mut multiples) = (IndexSet::from([table.insert(&vec![0; n])]), Vec::new());
        while let Some(&m) = staircase.get_index(multiples.len() / n) {
            for &x in &variables {
                let product = table.product(m, x);
                staircase.extend((!leads.iter().any(|&lead| table.divides(lead, product))).then_some(product));
                multiples.push(product);
            }
            (staircase.len() <= limit).then_some(())?;
        }
        let mut products = basis.normal_forms(&multiples);
        products
            .iter_mut()
            .flat_map(|form| &mut form.monomials)
            .for_each(|m| *m = staircase.get_index_of(m).unwrap_or(0) as Monomial);
        Some(Quotient { prime: basis.prime, staircase, products })
    }

    pub fn times_variable(&self, vector: &[u64], variable: usize) -> Vec<u64> {
        let (mut product, images) =
            (vec![0; vector.len()], self.products[variable..].iter().step_by(self.products.len() / vector.len()));
        for (&c, image) in vector.iter().zip(images).filter(|(c, _)| **c != 0) {
            image
                .monomials
                .iter()
                .zip(&image.coefficients)
                .for_each(|(&k, &entry)| add_product(&mut product[k as usize], c, entry, self.prime));
        }
        product
    }
}

/// The reduced basis in another order. `None` unless the solutions are finite and few.
pub fn change_order(basis: &mut F4, order: &MonomialOrder) -> Option<Vec<Residues>> {
    let (n, prime, quotient) = (basis.table.variables, basis.prime, Quotient::new(basis, MAX_SOLUTIONS)?);
    let size = quotient.staircase.len();
    // The new staircase with its normal forms, and their echelon form. Each row of that goes on with the
    // combination of the new staircase that it is.
    let mut new: Vec<(Vec<i64>, Vec<u64>)> = Vec::new();
    let mut echelon: Vec<(usize, Vec<u64>)> = Vec::new();
    let (mut result, mut candidates) = (Vec::<Residues>::new(), vec![(vec![0; n], None::<(usize, usize)>)]);
    while let Some((exponent, source)) = candidates.pop() {
        job::poll();
        if result.iter().any(|g| g[0].0.iter().zip(&exponent).all(|(a, b)| a <= b)) {
            continue;
        }
        let one = || (0..size).map(|k| u64::from(k == 0)).collect();
        let form: Vec<u64> = source.map_or_else(one, |(parent, j)| quotient.times_variable(&new[parent].1, j));
        let mut row = [form.clone(), vec![0; new.len()], vec![1]].concat();
        for (pivot, other) in &echelon {
            if row[*pivot] != 0 {
                let factor = prime - row[*pivot];
                row.iter_mut().zip(other).skip(*pivot).for_each(|(sum, &entry)| add_product(sum, factor, entry, prime));
            }
        }
        if let Some(pivot) = row[..size].iter().position(|&c| c != 0) {
            let unit = inverse_mod(row[pivot], prime)?;
            echelon.push((pivot, row.iter().map(|&c| multiply_mod(c, unit, prime)).collect()));
            let raised = |j: usize| exponent.iter().enumerate().map(|(k, e)| e + i64::from(j == k)).collect();
            candidates.extend((0..n).map(|j| (raised(j), Some((new.len(), j)))));
            candidates.sort_by(|a, b| order.compare(&b.0, &a.0));
            candidates.dedup_by(|a, b| a.0 == b.0);
            new.push((exponent, form));
        } else {
            let tail = new.iter().zip(&row[size..]).rev().filter(|(_, c)| **c != 0).map(|(m, &c)| (m.0.clone(), c));
            result.push([(exponent, 1)].into_iter().chain(tail).collect());
        }
    }
    Some(result)
}
