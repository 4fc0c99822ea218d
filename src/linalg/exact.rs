//! Determinants and linear relations over the rationals and over prime fields, by elimination on words. [`Elimination`] is
//! the plain way, for every field.

use super::{Elimination, Matrix, Subspace, dixon};
use crate::job;
use crate::number::multimodular::{self, Congruences, PrimeImage};
use crate::number::words::Prime;
use crate::number::{Domain, Field, IBig, Number, UBig, integer, integral, unboxed};
use rand::RngExt;

/// Up to so many rows or columns, fractions do not swell enough for primes to pay.
const SMALL: usize = 5;

/// A matrix as the kernels take it.
enum Unboxed {
    Residues(Prime, Vec<u64>),
    /// Each row times its denominator, and the product of those.
    Integers(Vec<Vec<IBig>>, UBig),
}

fn unboxed(matrix: &Matrix<Number>) -> Option<Unboxed> {
    // With two entries to a row, elimination has next to nothing to do.
    let is_sparse = matrix.entries().iter().filter(|c| !c.is_zero()).count() <= 2 * matrix.rows();
    if matrix.rows().min(matrix.columns()) <= SMALL || is_sparse {
        return None;
    } else if let Domain::Prime(p) = unboxed::domain(matrix.entries())? {
        return Some(Unboxed::Residues(Prime::new(p), unboxed::residues(matrix.entries(), Prime::new(p))?));
    }
    let (rows, denominators): (Vec<_>, Vec<_>) =
        (0..matrix.rows()).map(|i| unboxed::numerators(matrix.row(i))).collect::<Option<_>>()?;
    Some(Unboxed::Integers(rows, denominators.into_iter().product()))
}

fn image(rows: &[Vec<IBig>], prime: Prime) -> Vec<u64> {
    job::poll();
    let mut residues = Vec::with_capacity(rows.len() * rows[0].len());
    rows.iter().for_each(|row| residues.extend(row.iter().map(|c| prime.residue(c))));
    residues
}

/// The denominator of the solution of a system divides the determinant, and is mostly nearly all of it (Abbott, Bronstein
/// and Mulders, "Fast Deterministic Computation of Determinants of Dense Matrices").
fn large_divisor(rows: &[Vec<IBig>]) -> Option<IBig> {
    /// Below this size all the primes cost less.
    const LARGE: usize = 50;
    let mut random = (rows.len() >= LARGE).then(|| job::Seed::default().random())?;
    let longer: Vec<Vec<IBig>> =
        rows.iter().map(|row| [&row[..], &[random.random_range(-99..100).into()]].concat()).collect();
    Some(unboxed::numerators(&one_relation(&longer, rows.len() + 1)?.kernel[0])?.1.into())
}

/// The determinant of a square matrix of any numbers. Over the rationals it takes the primes that Hadamard's bound asks for.
pub fn determinant(matrix: Matrix<Number>) -> Number {
    let n = matrix.rows();
    match unboxed(&matrix) {
        None => Elimination::new(matrix).determinant(),
        Some(Unboxed::Residues(prime, entries)) => {
            Number::Modular { value: Subspace::determinant(&entries, n, prime), modulus: prime.value }
        }
        Some(Unboxed::Integers(rows, denominator)) => {
            let by_rows: f64 = rows.iter().map(|row| integral::log_norm(row.iter())).sum();
            let by_columns: f64 = (0..n).map(|j| integral::log_norm(rows.iter().map(|row| &row[j]))).sum();
            let divisor = large_divisor(&rows).unwrap_or(IBig::ONE);
            let modulo = |prime: Prime| {
                let unit = prime.inv(Some(prime.residue(&divisor)).filter(|&residue| residue != 0)?);
                Some(vec![prime.mul(Subspace::determinant(&image(&rows, prime), n, prime), unit)])
            };
            let bits = by_rows.min(by_columns) - integer::log2(&divisor);
            unboxed::fraction(multimodular::bounded(bits, &modulo).swap_remove(0) * divisor, &denominator)
        }
    }
}

/// The columns that depend on earlier ones, and how.
pub struct Relations {
    pub dependent: Vec<usize>,
    /// For each of them, the vector of the kernel that is 1 there and 0 at the others.
    pub kernel: Vec<Vec<Number>>,
}

fn kernel_modulo(entries: &[u64], width: usize, prime: Prime) -> (Vec<Vec<u64>>, Vec<usize>) {
    let mut span = Subspace::new(width, prime);
    for row in entries.chunks(width) {
        if span.dimension() < width {
            span.insert(row);
        }
    }
    span.complement()
}

fn is_in_kernel(rows: &[Vec<IBig>], vector: &[Number]) -> bool {
    let vector = unboxed::numerators(vector).expect("it is rational").0;
    rows.iter().all(|row| {
        job::poll();
        row.iter().zip(&vector).filter(|(_, x)| !x.is_zero()).map(|(a, x)| a * x).sum::<IBig>().is_zero()
    })
}

/// For a regular square matrix with one more column, which is a system with one solution.
fn one_relation(rows: &[Vec<IBig>], width: usize) -> Option<Relations> {
    let prime = multimodular::small_primes().next().filter(|_| width == rows.len() + 1)?;
    let solution = dixon::solve(rows, prime)?.into_iter().map(|x| unboxed::from_rational(-x));
    let vector: Vec<Number> = solution.chain([IBig::ONE.into()]).collect();
    is_in_kernel(rows, &vector).then(|| Relations { dependent: vec![rows.len()], kernel: vec![vector] })
}

/// Columns that are independent modulo a prime are independent, and each relation is checked by substitution.
fn rational_relations(rows: &[Vec<IBig>], width: usize) -> Relations {
    let modulo = |prime| {
        let (kernel, dependent) = kernel_modulo(&image(rows, prime), width, prime);
        // An unlucky prime has a dependent column more, or sooner.
        let shape = (0..width).map(|j| dependent.binary_search(&j).is_ok().into()).collect();
        Some(PrimeImage { shape, residues: kernel.concat() })
    };
    let accept = |shape: &[usize], images: &Congruences| {
        let entries: Vec<Number> = images.fractions()?.into_iter().map(unboxed::from_rational).collect();
        let kernel: Vec<Vec<Number>> = entries.chunks(width).map(<[Number]>::to_vec).collect();
        job::try_parallel_map(&kernel, |vector| is_in_kernel(rows, vector).then_some(()))?;
        Some(Relations { dependent: (0..width).filter(|&j| shape[j] == 1).collect(), kernel })
    };
    multimodular::search(&modulo, &accept)
}

/// `None` if the matrix is small or sparse or has other entries, and so is left to [`Elimination`].
pub fn relations(matrix: &Matrix<Number>) -> Option<Relations> {
    Some(match unboxed(matrix)? {
        Unboxed::Integers(rows, _) => {
            one_relation(&rows, matrix.columns()).unwrap_or_else(|| rational_relations(&rows, matrix.columns()))
        }
        Unboxed::Residues(prime, entries) => {
            let (kernel, dependent) = kernel_modulo(&entries, matrix.columns(), prime);
            Relations { dependent, kernel: kernel.iter().map(|vector| unboxed::from_residues(vector, prime)).collect() }
        }
    })
}

/// `None` likewise. On the side with fewer columns, a full rank has no relation to prove.
pub fn rank(matrix: &Matrix<Number>) -> Option<usize> {
    let relations = if matrix.columns() <= matrix.rows() { relations(matrix) } else { relations(&matrix.transposed()) };
    Some(matrix.rows().min(matrix.columns()) - relations?.dependent.len())
}
