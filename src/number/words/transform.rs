//! The number-theoretic transform, modulo primes of 49 bits whose residues are held in machine floats (van der Hoeven,
//! Lecerf and Quintin, "Modular SIMD Arithmetic in Mathemagix"). All of it is exact: a fused multiply-add gives the
//! rounding error of a product, and no value reaches 8p, which is below 2^52.
//!
//! Block k of a level holds a remainder modulo `x^2m - w_k^2`, and splits into those modulo `x^m - w_k` and `x^m + w_k`,
//! which are blocks 2k and 2k + 1 of the next. The splitting ends at four coefficients, which fill a vector.

use super::Prime;
use crate::job;
use std::sync::{Arc, Mutex, PoisonError};

pub type Quad = [f64; 4];

/// Primes that are 1 modulo 2^32, each with a root of unity of that order.
pub const PRIMES: [(u64, u64); 4] = [
    (562_941_363_486_721, 247_780_972_017_963),
    (562_932_773_552_129, 57_384_681_695_955),
    (562_842_579_238_913, 139_266_669_608_062),
    (562_816_809_435_137, 156_219_524_466_599),
];

/// So many vectors stay in the fastest cache.
const CACHED: usize = 256;

#[inline(always)]
pub fn quad(value: impl Fn(usize) -> f64) -> Quad {
    [value(0), value(1), value(2), value(3)]
}

#[inline(always)]
pub fn sum(a: Quad, b: Quad) -> Quad {
    quad(|l| a[l] + b[l])
}

#[inline(always)]
pub fn difference(a: Quad, b: Quad) -> Quad {
    quad(|l| a[l] - b[l])
}

#[derive(Clone, Copy)]
pub struct FloatPrime {
    pub value: f64,
    reciprocal: f64,
}

impl FloatPrime {
    pub fn new(index: usize) -> FloatPrime {
        FloatPrime { value: PRIMES[index].0 as f64, reciprocal: 1.0 / PRIMES[index].0 as f64 }
    }

    /// Residues of about p/2 at most.
    #[inline(always)]
    pub fn reduce(self, a: Quad) -> Quad {
        quad(|l| (a[l] * self.reciprocal).round_ties_even().mul_add(-self.value, a[l]))
    }

    /// Residues of at most `p/2 + 3 |ab|/2^53`.
    #[inline(always)]
    pub fn times(self, a: Quad, factor: f64) -> Quad {
        let high = quad(|l| a[l] * factor);
        sum(self.reduce(high), quad(|l| a[l].mul_add(factor, -high[l])))
    }
}

/// The `w_k` for one prime, and their inverses.
pub struct Transform {
    prime: FloatPrime,
    roots: Vec<f64>,
    inverses: Vec<f64>,
}

impl Transform {
    /// For up to so many vectors.
    pub fn shared(index: usize, vectors: usize) -> Arc<Transform> {
        static KNOWN: Mutex<[Option<Arc<Transform>>; 4]> = Mutex::new([None, None, None, None]);
        let slot = &mut KNOWN.lock().unwrap_or_else(PoisonError::into_inner)[index];
        let known = slot.clone().filter(|known| 2 * known.roots.len() >= vectors);
        known.unwrap_or_else(|| slot.insert(Arc::new(Transform::new(index, (vectors / 2).max(CACHED)))).clone())
    }

    fn new(index: usize, count: usize) -> Transform {
        let prime = Prime::new(PRIMES[index].0);
        let table = |generator: u64| {
            let mut table = vec![1];
            while table.len() < count {
                table.extend(prime.scaled(&table, prime.pow(generator, (1 << 30) / table.len() as u64)));
            }
            table.into_iter().map(|w| prime.balanced(w) as f64).collect()
        };
        let generator = PRIMES[index].1;
        Transform { prime: FloatPrime::new(index), roots: table(generator), inverses: table(prime.inv(generator)) }
    }

    /// Splits each block of this length twice. The first has the number `first`. Values below 2p stay so.
    fn split(&self, data: &mut [Quad], length: usize, first: usize) {
        let p = self.prime;
        job::vectorized!(for (block, k) in data.chunks_exact_mut(length).zip(first..) {
            let (w, w0, w1) = (self.roots[k], self.roots[2 * k], self.roots[2 * k + 1]);
            for (a, b, c, d) in quarters(block) {
                let (x, y, u, v) = (p.reduce(*a), *b, p.times(*c, w), p.times(*d, w));
                let (low, high) = (sum(x, u), difference(x, u));
                let (s, t) = (p.times(sum(y, v), w0), p.times(difference(y, v), w1));
                (*a, *b, *c, *d) = (sum(low, s), difference(low, s), sum(high, t), difference(high, t));
            }
        });
    }

    /// Undoes that, but for a factor 4.
    fn join(&self, data: &mut [Quad], length: usize, first: usize) {
        let p = self.prime;
        job::vectorized!(for (block, k) in data.chunks_exact_mut(length).zip(first..) {
            let (w, w0, w1) = (self.inverses[k], self.inverses[2 * k], self.inverses[2 * k + 1]);
            for (a, b, c, d) in quarters(block) {
                let (low, high) = (sum(*a, *b), sum(*c, *d));
                let (s, t) = (p.times(difference(*a, *b), w0), p.times(difference(*c, *d), w1));
                (*a, *b) = (p.reduce(sum(low, high)), sum(s, t));
                (*c, *d) = (p.times(difference(low, high), w), p.times(difference(s, t), w));
            }
        });
    }

    /// For block k, whose length is a power of 4.
    fn descend(&self, data: &mut [Quad], k: usize) {
        let (mut length, mut first) = (data.len(), k);
        if length > CACHED {
            job::poll();
            self.split(data, length, k);
            return data.chunks_exact_mut(length / 4).zip(4 * k..).for_each(|(block, k)| self.descend(block, k));
        }
        while length > 1 {
            self.split(data, length, first);
            (length, first) = (length / 4, 4 * first);
        }
    }

    fn ascend(&self, data: &mut [Quad], k: usize) {
        let (whole, mut length) = (data.len(), 4);
        if whole > CACHED {
            job::poll();
            data.chunks_exact_mut(whole / 4).zip(4 * k..).for_each(|(block, k)| self.ascend(block, k));
            return self.join(data, whole, k);
        }
        while length <= whole {
            self.join(data, length, k * whole / length);
            length *= 4;
        }
    }

    /// The length is a power of 2, and the values are below p.
    pub fn forward(&self, data: &mut [Quad]) {
        let block = 1 << (data.len().ilog2() & !1);
        butterflies(data, block);
        data.chunks_exact_mut(block).zip(0..).for_each(|(block, k)| self.descend(block, k));
    }

    /// Undoes that, but for a factor that is the number of vectors.
    pub fn backward(&self, data: &mut [Quad]) {
        let block = 1 << (data.len().ilog2() & !1);
        data.chunks_exact_mut(block).zip(0..).for_each(|(block, k)| self.ascend(block, k));
        butterflies(data, block);
    }

    /// Adds the product of two transforms. Vector k holds a remainder modulo `x^4 - w_k^2`.
    pub fn add_product(&self, sums: &mut [Quad], a: &[Quad], b: &[Quad]) {
        let p = self.prime;
        job::vectorized!(for (k, ((total, a), &b)) in sums.iter_mut().zip(a).zip(b).enumerate() {
            let root = self.roots[k / 2];
            let c = p.times(b, if k % 2 == 0 { root } else { -root });
            let low = sum(p.times(b, a[0]), p.times([c[3], b[0], b[1], b[2]], a[1]));
            let high = sum(p.times([c[2], c[3], b[0], b[1]], a[2]), p.times([c[1], c[2], c[3], b[0]], a[3]));
            *total = p.reduce(sum(*total, sum(low, high)));
        });
    }
}

#[inline(always)]
fn quarters(block: &mut [Quad]) -> impl Iterator<Item = (&mut Quad, &mut Quad, &mut Quad, &mut Quad)> {
    let length = block.len() / 4;
    let (low, high) = block.split_at_mut(2 * length);
    let ((a, b), (c, d)) = (low.split_at_mut(length), high.split_at_mut(length));
    a.iter_mut().zip(b).zip(c).zip(d).map(|(((a, b), c), d)| (a, b, c, d))
}

/// The first split, whose root is 1, if the data are two blocks.
fn butterflies(data: &mut [Quad], block: usize) {
    let (low, high) = data.split_at_mut(block);
    job::vectorized!(for (a, b) in low.as_flattened_mut().iter_mut().zip(high.as_flattened_mut()) {
        (*a, *b) = (*a + *b, *a - *b);
    });
}
