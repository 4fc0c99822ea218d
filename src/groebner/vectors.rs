//! Dense linear algebra modulo a prime below 2^63.

use crate::job::{self, Random};
use crate::number::integer::{inverse_mod, multiply_mod};
use rand::RngExt;

/// Below this bound, products of residues fit a machine word, and vector instructions make them.
pub const SMALL_PRIMES: u64 = 1 << 31;

/// The work of one product in a dense vector, for a small prime.
pub const PRODUCT_WORK: f64 = 0.3;

/// A sum of products of residues, which is reduced only when it is read.
pub trait Accumulator: Copy + Default + PartialEq + From<u64> {
    /// A multiple of the prime that the sums stay below.
    fn ceiling(prime: u64) -> Self;
    fn plus_product(self, a: u64, b: u64, ceiling: Self) -> Self;
    fn residue(self, prime: u64) -> u64;
}

macro_rules! accumulator {
    ($sum:ty, $factor:ty) => {
        impl Accumulator for $sum {
            fn ceiling(prime: u64) -> Self {
                Self::from(prime) * Self::from(prime)
            }

            #[inline(always)]
            fn plus_product(self, a: u64, b: u64, ceiling: Self) -> Self {
                let sum = self + Self::from(a as $factor) * Self::from(b as $factor);
                sum.min(sum.wrapping_sub(ceiling))
            }

            #[inline(always)]
            fn residue(self, prime: u64) -> u64 {
                (self % Self::from(prime)) as _
            }
        }
    };
}

accumulator!(u64, u32);
accumulator!(u128, u64);

pub fn random_vector(length: usize, prime: u64, random: &mut Random) -> Vec<u64> {
    (0..length).map(|_| random.random_range(1..prime)).collect()
}

#[inline(always)]
fn add_multiple<A: Accumulator>(sums: &mut [A], factor: u64, row: &[u64], ceiling: A) {
    if factor != 0 {
        for (sum, &entry) in sums.iter_mut().zip(row) {
            *sum = sum.plus_product(factor, entry, ceiling);
        }
    }
}

/// The rows, each times its factor, added up.
pub fn combination(factors: &[u64], rows: &[Vec<u64>], prime: u64) -> Vec<u64> {
    fn in_words<A: Accumulator>(factors: &[u64], rows: &[Vec<u64>], prime: u64) -> Vec<u64> {
        let (mut sums, ceiling) = (vec![A::default(); rows.first().map_or(0, Vec::len)], A::ceiling(prime));
        job::vectorized!(for (&factor, row) in factors.iter().zip(rows) {
            add_multiple(&mut sums, factor, row, ceiling);
        });
        sums.into_iter().map(|sum| sum.residue(prime)).collect()
    }
    job::poll();
    if prime < SMALL_PRIMES { in_words::<u64>(factors, rows, prime) } else { in_words::<u128>(factors, rows, prime) }
}

/// A subspace, in a basis of which each vector is 1 at its pivot and 0 at the pivots of the earlier ones.
pub struct Subspace {
    prime: u64,
    /// A vector may go on past so many entries, to record of what it is a combination.
    width: usize,
    pub pivots: Vec<usize>,
    pub basis: Vec<Vec<u64>>,
}

impl Subspace {
    pub fn new(width: usize, prime: u64) -> Subspace {
        Subspace { prime, width, pivots: Vec::new(), basis: Vec::new() }
    }

    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// The vector less the combination of the basis, from its vector `first` on, that clears their pivots.
    fn reduced(&self, vector: &[u64], first: usize) -> Vec<u64> {
        fn in_words<A: Accumulator>(space: &Subspace, vector: &[u64], first: usize) -> Vec<u64> {
            let (prime, ceiling) = (space.prime, A::ceiling(space.prime));
            let mut sums: Vec<A> = vector.iter().map(|&entry| entry.into()).collect();
            job::vectorized!(for (&pivot, row) in space.pivots.iter().zip(&space.basis).skip(first) {
                let factor = (prime - sums[pivot].residue(prime)) % prime;
                add_multiple(&mut sums[pivot..], factor, &row[pivot..], ceiling);
            });
            sums.into_iter().map(|sum| sum.residue(prime)).collect()
        }
        job::poll();
        if self.prime < SMALL_PRIMES {
            in_words::<u64>(self, vector, first)
        } else {
            in_words::<u128>(self, vector, first)
        }
    }

    /// Adds a vector. If it was in the subspace, gives what is left of the entries past the width.
    pub fn insert(&mut self, vector: &[u64]) -> Option<Vec<u64>> {
        let mut rest = self.reduced(vector, 0);
        let Some(pivot) = rest[..self.width].iter().position(|&entry| entry != 0) else {
            return Some(rest.split_off(self.width));
        };
        let unit = inverse_mod(rest[pivot], self.prime).expect("a residue that is not zero has an inverse");
        self.pivots.push(pivot);
        self.basis.push(rest.into_iter().map(|entry| multiply_mod(entry, unit, self.prime)).collect());
        None
    }

    /// Forgets the entries past the width.
    pub fn forget_records(&mut self) {
        self.basis.iter_mut().for_each(|vector| vector.truncate(self.width));
    }

    /// Makes each vector 0 at all other pivots, so that the coordinates of an element are its entries at the pivots.
    pub fn clear_pivots(&mut self) {
        for k in (0..self.dimension()).rev() {
            self.basis[k] = self.reduced(&self.basis[k], k + 1);
        }
    }

    /// A basis of the vectors that are orthogonal to the subspace, and the positions at which it is the identity.
    pub fn complement(mut self) -> (Vec<Vec<u64>>, Vec<usize>) {
        self.clear_pivots();
        let free: Vec<usize> = (0..self.width).filter(|column| !self.pivots.contains(column)).collect();
        let mut basis = vec![vec![0; self.width]; free.len()];
        for (vector, &column) in basis.iter_mut().zip(&free) {
            vector[column] = 1;
            for (&pivot, row) in self.pivots.iter().zip(&self.basis) {
                vector[pivot] = (self.prime - row[column]) % self.prime;
            }
        }
        (basis, free)
    }
}
