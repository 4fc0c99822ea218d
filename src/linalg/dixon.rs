//! A square system of integers, solved one p-adic digit after the other (Dixon, "Exact Solution of Linear Equations Using
//! P-adic Expansions"). Each digit costs the square of the size, where another prime would cost its cube.

use super::Subspace;
use crate::number::integer::Reconstruction;
use crate::number::words::Prime;
use crate::number::{IBig, RBig, integral};

/// The solution of `A x = b`, where the last entry of each row is that of b. The fractions are likely but not proved. `None`
/// if an entry is longer than half a word, or A is singular modulo the prime, which is small.
pub fn solve(rows: &[Vec<IBig>], prime: Prime) -> Option<Vec<RBig>> {
    let (n, p) = (rows.len(), i128::from(prime.value));
    let words = |row: &Vec<IBig>| row.iter().map(|c| i32::try_from(c).ok()).collect::<Option<Vec<i32>>>();
    let matrix: Vec<Vec<i32>> = rows.iter().map(words).collect::<Option<_>>()?;
    let mut columns = Subspace::new(n, prime);
    for j in 0..n {
        let column = rows.iter().map(|row| prime.residue(&row[j])).chain(vec![0; j]).chain([1]);
        columns.insert(&column.collect::<Vec<_>>()).is_none().then_some(())?;
    }
    // By Cramer's rule and Hadamard's bound, this is enough for numerators and denominators.
    let enough = 2.0 * rows.iter().map(|row| integral::log_norm(row.iter())).sum::<f64>() + 64.0;
    let mut rest: Vec<i128> = matrix.iter().map(|row| row[n].into()).collect();
    let (mut digits, mut goal): (Vec<Vec<u64>>, _) = (Vec::new(), 2);
    loop {
        let negated = rest.iter().map(|r| (-r).rem_euclid(p) as u64).chain(vec![0; n]);
        let digit = columns.insert(&negated.collect::<Vec<_>>())?;
        for (r, row) in rest.iter_mut().zip(&matrix) {
            *r = (*r - row.iter().zip(&digit).map(|(&a, &x)| i128::from(i64::from(a) * x as i64)).sum::<i128>()) / p;
        }
        digits.push(digit);
        if digits.len() == goal {
            let modulus = IBig::from(prime.value).pow(goal);
            let mut reconstruction = Reconstruction::new(&modulus);
            let entry = |j: usize| digits.iter().rev().fold(IBig::ZERO, |sum, digit| sum * prime.value + digit[j]);
            let solution: Option<Vec<RBig>> = (0..n).map(|j| reconstruction.fraction(&entry(j))).collect();
            if solution.is_some() || (goal * (prime.bits() as usize - 1)) as f64 > enough {
                return solution;
            }
            goal += 1 + goal / 8;
        }
    }
}
