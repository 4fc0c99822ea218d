//! The isolated points of an ideal that has curves or larger components too, by linear algebra modulo a prime.
//!
//! In the quotient ring A, the elements that are supported on finitely many points form an ideal M of finite dimension.
//! It is the largest subspace of finite dimension that the variables keep, or just a random linear form. It is the sum of the local rings of
//! the isolated points and of a part at the embedded points. A random element of M is a unit on the first and nilpotent
//! on the second, so its high powers map M onto the first.

use super::f4::F4;
use super::quotient::{Multiplication, Staircase};
use crate::job::{Budget, Exhausted, Random, limits};
use crate::linalg::Subspace;
use crate::number::words::{PRODUCT_WORK, Prime};

/// Modulo a smaller prime a random choice is not generic.
pub const GENERIC_PRIME: u64 = 1 << 14;

/// A bound on the degrees of the elements of M, or `None` if M is 0. Their leading monomials have only finitely many
/// multiples in the staircase, and so divide a corner of it.
fn degree_bound(basis: &mut F4, weights: &[i64], budget: &mut Budget) -> Result<Option<i64>, Exhausted> {
    let (n, leads) = (weights.len(), basis.leads());
    let highest = |j: usize| leads.iter().map(|&lead| basis.table.exponent(lead)[j]).max().unwrap_or(0);
    let sides: Vec<i64> = (0..n).map(highest).collect();
    if sides.contains(&0) {
        return Ok(None);
    }
    let in_box = |exponent: &[i64]| exponent.iter().zip(&sides).all(|(e, side)| e < side);
    let staircase = Staircase::new(basis, weights, &in_box, usize::MAX, budget)?;
    let is_leading =
        |&m: &_| !staircase.monomials.contains(&m) && leads.iter().any(|&lead| basis.table.divides(lead, m));
    let corners = staircase.monomials.iter().zip(staircase.multiples.chunks(n));
    Ok(corners.filter(|(_, multiples)| multiples.iter().all(is_leading)).map(|(&m, _)| basis.table.degree(m)).max())
}

/// The functionals that vanish on the largest subspace that some linear forms keep: those that show a product leaving
/// the space, after any number of multiplications.
fn leaving(low: &Multiplication, forms: &[Vec<u64>], budget: &mut Budget) -> Result<Subspace, Exhausted> {
    let (size, prime, mut transposes, mut waiting) = (low.dimension(), low.prime, Vec::new(), Vec::new());
    for matrix in forms.iter().map(|form| low.matrix_of(form)) {
        let mut columns: Vec<Vec<u64>> = (0..low.width).map(|k| matrix.iter().map(|row| row[k]).collect()).collect();
        waiting.extend(columns.split_off(size));
        transposes.push(columns);
    }
    let mut functionals = Subspace::new(size, prime);
    while let Some(functional) = waiting.pop() {
        budget.afford(PRODUCT_WORK * (size * (size + functionals.dimension())) as f64)?;
        if functionals.insert(&functional).is_none() {
            waiting.extend(transposes.iter().map(|columns| prime.combination(&functional, columns)));
        }
    }
    budget.afford(PRODUCT_WORK * (size * functionals.dimension().pow(2)) as f64 / 2.0)?;
    Ok(functionals)
}

/// The image of all high powers of a matrix.
fn stable_image(matrix: &[Vec<u64>], prime: Prime, budget: &mut Budget) -> Result<Subspace, Exhausted> {
    let (size, mut vectors) = (matrix.len(), matrix.to_vec());
    loop {
        budget.afford(2.0 * PRODUCT_WORK * (vectors.len() * size * size) as f64)?;
        let mut image = Subspace::new(size, prime);
        for vector in &vectors {
            image.insert(vector);
        }
        if image.dimension() == vectors.len() {
            image.clear_pivots();
            return Ok(image);
        }
        vectors = image.basis.iter().map(|vector| prime.combination(vector, matrix)).collect();
    }
}

/// Multiplication on the sum of the local rings of the isolated points, from a complete basis in a graded order.
pub fn isolated_part(
    basis: &mut F4,
    weights: &[i64],
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Multiplication, Exhausted> {
    let (n, prime) = (weights.len(), basis.prime);
    let Some(bound) = degree_bound(basis, weights, budget)? else { return Ok(Multiplication::zero(n, prime)) };
    let staircase = Staircase::new(basis, weights, &|e| e.iter().sum::<i64>() <= bound, usize::MAX, budget)?;
    let size = staircase.monomials.len() as f64;
    if PRODUCT_WORK * size.powi(3) / 4.0 > budget.left() {
        return Err(Exhausted);
    }
    limits::MATRIX_ENTRIES.check(6.0 * size * size);
    let low = Multiplication::on(&staircase, basis, budget)?;
    let variable = |j: usize| (0..n).map(|k| u64::from(j == k)).collect();
    let forms =
        if prime.value < GENERIC_PRIME { (0..n).map(variable).collect() } else { vec![prime.random_vector(n, random)] };
    let (elements, positions) = leaving(&low, &forms, budget)?.complement();
    let finite = low.restricted(&elements, &positions, budget)?;

    // The random element times each monomial, and from that times each element of the basis of M.
    let dimension = finite.dimension();
    budget.afford(size * (finite.work() / n as f64 + PRODUCT_WORK * dimension.pow(2) as f64))?;
    let mut multiples = vec![prime.random_vector(dimension, random)];
    for &(parent, variable) in &staircase.parents {
        multiples.push(finite.times_variable(&multiples[parent], variable));
    }
    let products: Vec<Vec<u64>> = elements.iter().map(|element| prime.combination(element, &multiples)).collect();
    let image = stable_image(&products, prime, budget)?;
    finite.restricted(&image.basis, &image.pivots, budget)
}
