//! The number-theoretic transform, modulo primes of 49 bits whose residues are held in machine floats (van der Hoeven,
//! Lecerf and Quintin, "Modular SIMD Arithmetic in Mathemagix"). All of it is exact: a fused multiply-add gives the
//! rounding error of a product, and no value reaches 8p, which is below 2^52.
//!
//! Block k of a level holds a remainder modulo `x^2m - w_k^2`, and splits into those modulo `x^m - w_k` and `x^m + w_k`,
//! which are blocks 2k and 2k + 1 of the next. The last two levels work on transposed vectors, so the values come out in
//! an order of their own, which does not matter to products.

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

/// Keeps the compiler from merging the turns of a loop, each of which fills its vectors already. That would cost a shuffle
/// for each load.
#[inline(always)]
pub fn in_turn() {
    std::hint::black_box(());
}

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
    pub fn times(self, a: Quad, b: Quad) -> Quad {
        let high = quad(|l| a[l] * b[l]);
        sum(self.reduce(high), quad(|l| a[l].mul_add(b[l], -high[l])))
    }

    /// Splits a block twice, given its quarters and the roots of the block and of its halves. Values below 2p stay so.
    #[inline(always)]
    fn split(self, [a, b, c, d]: [Quad; 4], [w, w0, w1]: [Quad; 3]) -> [Quad; 4] {
        let (a, c, d) = (self.reduce(a), self.times(c, w), self.times(d, w));
        let (low, high) = (sum(a, c), difference(a, c));
        let (s, t) = (self.times(sum(b, d), w0), self.times(difference(b, d), w1));
        [sum(low, s), difference(low, s), sum(high, t), difference(high, t)]
    }

    /// Undoes that with the inverse roots, but for a factor 4.
    #[inline(always)]
    fn join(self, [a, b, c, d]: [Quad; 4], [w, w0, w1]: [Quad; 3]) -> [Quad; 4] {
        let (low, high) = (sum(a, b), sum(c, d));
        let (s, t) = (self.times(difference(a, b), w0), self.times(difference(c, d), w1));
        [self.reduce(sum(low, high)), sum(s, t), self.times(difference(low, high), w), self.times(difference(s, t), w)]
    }
}

#[inline(always)]
fn transposed([a, b, c, d]: [Quad; 4]) -> [Quad; 4] {
    [[a[0], b[0], c[0], d[0]], [a[1], b[1], c[1], d[1]], [a[2], b[2], c[2], d[2]], [a[3], b[3], c[3], d[3]]]
}

/// The roots of block k and of its halves.
#[inline(always)]
fn roots_of(table: &[f64], k: usize) -> [Quad; 3] {
    [[table[k]; 4], [table[2 * k]; 4], [table[2 * k + 1]; 4]]
}

/// The same for four blocks at a time, from block k on.
#[inline(always)]
fn lanes_of_roots(table: &[f64], k: usize) -> impl Iterator<Item = [Quad; 3]> {
    let (own, halves) = (table[k..].as_chunks::<4>().0, table[2 * k..].as_chunks::<8>().0);
    own.iter().zip(halves).map(|(&w, h)| [w, [h[0], h[2], h[4], h[6]], [h[1], h[3], h[5], h[7]]])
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
        let known = slot.clone().filter(|known| known.roots.len() >= 2 * vectors);
        known.unwrap_or_else(|| slot.insert(Arc::new(Transform::new(index, 2 * vectors.max(CACHED)))).clone())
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

    /// Splits each block of this length twice. The first has the number `first`.
    fn split(&self, data: &mut [Quad], length: usize, first: usize) {
        let p = self.prime;
        if length == 1 {
            return job::vectorized!([p] => for (block, roots) in data.as_chunks_mut().0.iter_mut().zip(lanes_of_roots(&self.roots, first)) {
                in_turn();
                *block = p.split(transposed(*block), roots);
            });
        }
        job::vectorized!([p] => for (block, k) in data.chunks_exact_mut(length).zip(first..) {
            let roots = roots_of(&self.roots, k);
            for (a, b, c, d) in quarters(block) {
                in_turn();
                [*a, *b, *c, *d] = p.split([*a, *b, *c, *d], roots);
            }
        });
    }

    fn join(&self, data: &mut [Quad], length: usize, first: usize) {
        let p = self.prime;
        if length == 1 {
            return job::vectorized!([p] => for (block, roots) in data.as_chunks_mut().0.iter_mut().zip(lanes_of_roots(&self.inverses, first)) {
                           in_turn();
                           *block = p.join(*block, roots);
            in_turn();
            *block = transposed(*block);
                       });
        }
        job::vectorized!([p] => for (block, k) in data.chunks_exact_mut(length).zip(first..) {
            let roots = roots_of(&self.inverses, k);
            for (a, b, c, d) in quarters(block) {
                in_turn();
                [*a, *b, *c, *d] = p.join([*a, *b, *c, *d], roots);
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
        while length > 0 {
            self.split(data, length, first);
            (length, first) = (length / 4, 4 * first);
        }
    }

    fn ascend(&self, data: &mut [Quad], k: usize) {
        let (whole, mut length) = (data.len(), 1);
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

    /// There are 4, 8, 16 or more vectors, and the values are below p.
    pub fn forward(&self, data: &mut [Quad]) {
        let block = 1 << (data.len().ilog2() & !1);
        butterflies(data, block);
        data.chunks_exact_mut(block).zip(0..).for_each(|(block, k)| self.descend(block, k));
    }

    /// Undoes that, but for a factor that is the number of values.
    pub fn backward(&self, data: &mut [Quad]) {
        let block = 1 << (data.len().ilog2() & !1);
        data.chunks_exact_mut(block).zip(0..).for_each(|(block, k)| self.ascend(block, k));
        butterflies(data, block);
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
