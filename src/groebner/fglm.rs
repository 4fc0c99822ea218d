//! A change of order by linear algebra, for finitely many solutions (Faugère, Gianni, Lazard and
//! Mora, "Efficient Computation of Zero-dimensional Gröbner Bases by Change of Ordering").

use super::f4::{F4, Residues};
use super::monomials::Monomial;
use crate::job;
use crate::number::integer::{inverse_mod, multiply_mod};
use crate::poly::MonomialOrder;
use indexmap::IndexSet;

/// The work grows with the cube of the number of solutions, and sparse systems with more do better without it.
const MAX_SOLUTIONS: usize = 2500;

/// The monomials that no leading one divides, if they are few.
fn staircase(basis: &mut F4, variables: &[Monomial]) -> Option<IndexSet<Monomial>> {
    let (leads, table) = (basis.leads(), &mut basis.table);
    let is_power = |j: usize, &lead: &Monomial| table.degree(lead) > 0 && table.exponent(lead)[j] == table.degree(lead);
    if !(0..variables.len()).all(|j| leads.iter().any(|lead| is_power(j, lead))) {
        return None;
    }
    let (mut found, mut next) = (IndexSet::from([table.insert(&vec![0; variables.len()])]), 0);
    while let Some(&m) = found.get_index(next).filter(|_| found.len() <= MAX_SOLUTIONS) {
        for &x in variables {
            let product = table.product(m, x);
            found.extend((!leads.iter().any(|&lead| table.divides(lead, product))).then_some(product));
        }
        next += 1;
    }
    (found.len() <= MAX_SOLUTIONS).then_some(found)
}

/// The reduced basis in another order. `None` unless the solutions are finite and few.
pub fn change_order(basis: &mut F4, order: &MonomialOrder) -> Option<Vec<Residues>> {
    let (n, prime) = (basis.table.variables, basis.prime);
    let unit = |j: usize| (0..n).map(|k| i64::from(j == k)).collect::<Vec<_>>();
    let variables: Vec<Monomial> = (0..n).map(|j| basis.table.insert(&unit(j))).collect();
    let old = staircase(basis, &variables).filter(|_| n > 0)?;
    let size = old.len();
    let products: Vec<Monomial> =
        (0..n * size).map(|k| basis.table.product(variables[k / size], old[k % size])).collect();
    let mut forms = basis.normal_forms(&products);
    forms
        .iter_mut()
        .flat_map(|form| &mut form.monomials)
        .for_each(|m| *m = old.get_index_of(m).unwrap_or(0) as Monomial);
    let add_product = |sum: &mut u64, a: u64, b: u64| {
        *sum += multiply_mod(a, b, prime);
        *sum = sum.wrapping_sub(prime).min(*sum);
    };

    // The new staircase with its normal forms, and their echelon form. Each row of that goes on with the
    // combination of the new staircase that it is.
    let (mut new, mut echelon): (Vec<(Vec<i64>, Vec<u64>)>, Vec<(usize, Vec<u64>)>) = Default::default();
    let (mut result, mut candidates) = (Vec::<Residues>::new(), vec![(vec![0; n], None::<(usize, usize)>)]);
    while let Some((exponent, source)) = candidates.pop() {
        job::checkpoint();
        if result.iter().any(|g| g[0].0.iter().zip(&exponent).all(|(a, b)| a <= b)) {
            continue;
        }
        let mut form = vec![0; size];
        match source {
            None => form[0] = 1,
            Some((parent, j)) => {
                for (&c, image) in new[parent].1.iter().zip(&forms[j * size..]).filter(|(c, _)| **c != 0) {
                    let terms = image.monomials.iter().zip(&image.coefficients);
                    terms.for_each(|(&k, &entry)| add_product(&mut form[k as usize], c, entry));
                }
            }
        }
        let mut row = [form.clone(), vec![0; new.len()], vec![1]].concat();
        for (pivot, other) in &echelon {
            if row[*pivot] != 0 {
                let factor = prime - row[*pivot];
                row.iter_mut().zip(other).skip(*pivot).for_each(|(sum, &entry)| add_product(sum, factor, entry));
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
