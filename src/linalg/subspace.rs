//! Gaussian elimination modulo a prime below 2^63, one vector at a time.

use crate::job;
use crate::number::words::{Accumulator, Prime};

/// A subspace, in a basis of which each vector is 1 at its pivot and 0 at the pivots of the earlier ones.
#[derive(Clone)]
pub struct Subspace {
    prime: Prime,
    /// A vector may go on past so many entries, to record of what it is a combination.
    width: usize,
    pub pivots: Vec<usize>,
    pub basis: Vec<Vec<u64>>,
    /// The minor of the vectors that were added, in the columns of their pivots.
    minor: u64,
}

impl Subspace {
    pub fn new(width: usize, prime: Prime) -> Subspace {
        Subspace { prime, width, pivots: Vec::new(), basis: Vec::new(), minor: 1 }
    }

    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// The vector less the combination of the basis, from its vector `first` on, that clears their pivots.
    fn reduced(&self, vector: &[u64], first: usize) -> Vec<u64> {
        fn summed<A: Accumulator>(space: &Subspace, vector: &[u64], first: usize) -> Vec<u64> {
            let (prime, ceiling) = (space.prime, A::ceiling(space.prime));
            let mut sums: Vec<A> = vector.iter().map(|&entry| entry.into()).collect();
            // Two rows at a time, which halves the passes over the sums.
            job::vectorized!([prime, ceiling] => for (pivots, rows) in space.pivots[first..].chunks(2).zip(space.basis[first..].chunks(2)) {
                    let a = prime.neg(sums[pivots[0]].residue(prime));
                    let (&[i, j], [upper, lower]) = (pivots, rows) else {
                        A::add_multiple(&mut sums, a, &rows[0], ceiling);
                        continue;
                    };
                    let b = prime.neg(sums[j].plus_product(a, upper[j], ceiling).residue(prime));
                    let (start, end) = (i.min(j), upper.len().min(lower.len()).min(sums.len()));
                    if [a, b] != [0, 0] {
                        for ((sum, &x), &y) in sums[start..].iter_mut().zip(&upper[start..]).zip(&lower[start..]) {
                            *sum = sum.plus_products([a, b], [x, y], ceiling);
                        }
                        A::add_multiple(&mut sums[end..], a, &upper[end..], ceiling);
                        A::add_multiple(&mut sums[end..], b, &lower[end..], ceiling);
                    }
                }
            );
            sums.into_iter().map(|sum| sum.residue(prime)).collect()
        }
        job::poll();
        if self.prime.is_small() { summed::<u64>(self, vector, first) } else { summed::<u128>(self, vector, first) }
    }

    /// Adds a vector. If it was in the subspace, gives what is left of the entries past the width.
    pub fn insert(&mut self, vector: &[u64]) -> Option<Vec<u64>> {
        let (prime, mut rest) = (self.prime, self.reduced(vector, 0));
        let Some(pivot) = rest[..self.width].iter().position(|&entry| entry != 0) else {
            return Some(rest.split_off(self.width));
        };
        let crossings = self.pivots.iter().filter(|&&earlier| earlier > pivot).count();
        self.minor = prime.mul(self.minor, if crossings % 2 == 0 { rest[pivot] } else { prime.neg(rest[pivot]) });
        self.pivots.push(pivot);
        self.basis.push(prime.scaled(&rest, prime.inv(rest[pivot])));
        None
    }

    /// The determinant of a square matrix with so many rows, whose entries come row after row.
    pub fn determinant(entries: &[u64], size: usize, prime: Prime) -> u64 {
        let mut span = Subspace::new(size, prime);
        if entries.chunks(size.max(1)).all(|row| span.insert(row).is_none()) { span.minor } else { 0 }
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
        let free: Vec<usize> = (0..self.width).filter(|column| !self.pivots.contains(column)).collect();
        if !free.is_empty() {
            self.clear_pivots();
        }
        let mut basis = vec![vec![0; self.width]; free.len()];
        for (vector, &column) in basis.iter_mut().zip(&free) {
            vector[column] = 1;
            for (&pivot, row) in self.pivots.iter().zip(&self.basis) {
                vector[pivot] = self.prime.neg(row[column]);
            }
        }
        (basis, free)
    }
}
