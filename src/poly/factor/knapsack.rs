//! Which local factors belong together (van Hoeij, "Factoring Polynomials and the Knapsack Problem"; Hart, van Hoeij and
//! Novocin, "Practical Polynomial Factoring in Polynomial Time").
//!
//! The polynomial `f g'/g` is additive in g. For a true factor its coefficients are short, and for other products of local
//! factors they are as long as the modulus. So the 0-1 vectors of the true factors are short vectors of a lattice, to
//! which the leading bits of those coefficients are fed a few at a time.

use crate::linalg::ShortLattice;
use crate::number::adic::PrimePower;
use crate::number::{IBig, integer, integral};
use indexmap::IndexMap;

/// So many bits go into one column, since the reduction works in machine floats.
const COLUMN_BITS: usize = 30;

/// For each coefficient of `f g'/g`, a bound on its log2 for any factor g. That polynomial is the sum of `f/(x - z)` over
/// the roots of g. A coefficient of this is a sum over the terms of f above it, and also over those below; for any radius,
/// the first sum is bounded if z is within it, and the second if not.
pub fn coefficient_bounds(f: &[IBig]) -> Vec<f64> {
    let (n, sizes): (_, Vec<f64>) = (f.len() - 1, f.iter().map(integer::log2).collect());
    let reach = integral::height(f) as f64;
    let bound = |j: usize| {
        let largest = |terms: std::ops::Range<usize>, radius: f64| {
            terms.map(|i| sizes[i] + (i as f64 - j as f64 - 1.0) * radius).fold(f64::NEG_INFINITY, f64::max)
        };
        let (mut low, mut high) = (-reach, reach);
        while (high - low) * n as f64 > 1.0 {
            let middle = (low + high) / 2.0;
            if largest(j + 1..n + 1, middle) < largest(0..j + 1, middle) { low = middle } else { high = middle }
        }
        largest(j + 1..n + 1, high).max(largest(0..j + 1, high)) + 2.0 * (n as f64).log2() + 0.01
    };
    (0..n).map(bound).collect()
}

pub struct Knapsack {
    /// The first entries of a vector say how often it has each local factor, times `weight`.
    lattice: ShortLattice,
    factors: usize,
    weight: f64,
    /// On the square of the vector of any true factor.
    bound: f64,
}

impl Knapsack {
    pub fn new(factors: usize) -> Knapsack {
        // This makes the first entries count about as much as the errors in the others.
        let weight = (factors as f64).sqrt().ceil();
        let basis = (0..factors).map(|i| (0..factors).map(|j| if i == j { weight } else { 0.0 }).collect()).collect();
        Knapsack { lattice: ShortLattice { basis }, factors, weight, bound: weight * weight * factors as f64 }
    }

    /// The sets of local factors that no vector tells apart, if they are so few that they can be the true factors. Each true
    /// factor is a union of them.
    pub fn classes(&self) -> Option<Vec<Vec<usize>>> {
        let mut classes: IndexMap<Vec<i64>, Vec<usize>> = IndexMap::new();
        for i in 0..self.factors {
            classes.entry(self.lattice.basis.iter().map(|vector| vector[i] as i64).collect()).or_default().push(i);
        }
        (classes.len() <= self.lattice.basis.len()).then(|| classes.into_values().collect())
    }

    /// Feeds the leading bits of one coefficient of each local factor, as far as they must cancel in a true factor, whose
    /// coefficient is below `2^size`. It stops when they tell no more, or when `is_done` says so, and gives its answer.
    pub fn feed(
        &mut self,
        residues: &[IBig],
        power: &PrimePower,
        size: f64,
        is_done: &mut dyn FnMut(&Self) -> bool,
    ) -> bool {
        // Each fraction is rounded by at most 1/2, and the sum of the true ones is at most 1.
        let error = self.factors as f64 / 2.0 + 1.0;
        let (available, mut used, mut step) =
            ((integer::log2(&power.value) - size).max(0.0) as usize, 0usize, COLUMN_BITS);
        let least = (self.bound + error * error).log2() as usize / 2 + 4;
        while step.min(available - used) >= least.min(COLUMN_BITS / 2) {
            let bits = step.min(available - used);
            let modulus = 1i128 << bits;
            let fraction =
                |c: &IBig| (((c << (used + bits + 1)) / &power.value + 1u8) >> 1usize) & IBig::from(modulus - 1);
            let fractions: Vec<i128> = residues.iter().map(|c| fraction(c).try_into().expect("it is masked")).collect();
            let entry = |vector: &Vec<f64>| {
                let sum: i128 =
                    vector.iter().zip(&fractions).map(|(x, c)| i128::from((x / self.weight) as i64) * c).sum();
                ((sum + modulus / 2).rem_euclid(modulus) - modulus / 2) as f64
            };
            let column: Vec<f64> = self.lattice.basis.iter().map(entry).collect();
            if column.iter().any(|x| x * x > 4.0 * (self.bound + error * error)) {
                let mut lattice = self.lattice.clone();
                lattice.basis.iter_mut().zip(column).for_each(|(vector, x)| vector.push(x));
                let width = lattice.basis[0].len();
                lattice.basis.insert(0, (1..=width).map(|j| if j == width { modulus as f64 } else { 0.0 }).collect());
                if lattice.reduce().is_err() {
                    step = bits * 3 / 4;
                    continue;
                }
                self.bound += error * error;
                lattice.keep_within(self.bound);
                self.lattice = lattice;
                if is_done(self) {
                    return true;
                }
            }
            used += bits;
        }
        false
    }
}
