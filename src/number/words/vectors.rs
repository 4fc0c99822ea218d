//! Sums of multiples of vectors of residues.

use super::Prime;
use crate::job;
use rand::RngExt;

/// The work of one product in a dense vector, for a small prime.
pub const PRODUCT_WORK: f64 = 0.3;

/// A sum of products of residues, which is reduced only when it is read: `u64` for small primes, and else `u128`.
/// Its top bit is clear, so two more products cannot overflow it.
pub trait Accumulator: Copy + Default + PartialEq + From<u64> {
    /// The multiple of the prime that is taken off when the top bit is set.
    fn ceiling(prime: Prime) -> Self;
    fn plus_products(self, a: [u64; 2], b: [u64; 2], ceiling: Self) -> Self;
    fn residue(self, prime: Prime) -> u64;

    #[inline(always)]
    fn plus_product(self, a: u64, b: u64, ceiling: Self) -> Self {
        self.plus_products([a, 0], [b, 0], ceiling)
    }

    /// Adds a multiple of a row to as many sums.
    #[inline(always)]
    fn add_multiple(sums: &mut [Self], factor: u64, row: &[u64], ceiling: Self) {
        if factor != 0 {
            for (sum, &entry) in sums.iter_mut().zip(row) {
                *sum = sum.plus_product(factor, entry, ceiling);
            }
        }
    }
}

macro_rules! accumulator {
    ($sum:ty, $factor:ty, $reduce:ident) => {
        impl Accumulator for $sum {
            fn ceiling(prime: Prime) -> Self {
                let half: Self = 1 << (Self::BITS - 1);
                half - Self::from(prime.$reduce(half))
            }

            #[inline(always)]
            fn plus_products(self, a: [u64; 2], b: [u64; 2], ceiling: Self) -> Self {
                let product = |k: usize| Self::from(a[k] as $factor).wrapping_mul(Self::from(b[k] as $factor));
                let sum = self.wrapping_add(product(0)).wrapping_add(product(1));
                sum.wrapping_sub(if sum >> (Self::BITS - 1) == 1 { ceiling } else { 0 })
            }

            #[inline(always)]
            fn residue(self, prime: Prime) -> u64 {
                prime.$reduce(self)
            }
        }
    };
}

accumulator!(u64, u32, reduce);
accumulator!(u128, u64, reduce_wide);

impl Prime {
    /// Adds a multiple of a row to as many residues. The quotient of each product by p comes from that of the factor,
    /// which is Shoup's way.
    pub fn add_multiple(self, target: &mut [u64], factor: u64, row: &[u64]) {
        /// Vector instructions and the quotient pay from this length on.
        const LONG: usize = 12;
        if row.len() < LONG {
            target.iter_mut().zip(row).for_each(|(x, &y)| *x = self.multiply_add(factor, y, *x));
        } else if self.is_small() {
            let (p, share, factor) = (self.value as u32, ((factor << 32) / self.value) as u32, factor as u32);
            job::vectorized!([p, share, factor] => for (x, &y) in target.iter_mut().zip(row) {
                let fold = |x: u32| x.min(x.wrapping_sub(p));
                let quotient = (u64::from(y as u32).wrapping_mul(share.into()) >> 32) as u32;
                let product = (y as u32).wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(p));
                *x = fold((*x as u32).wrapping_add(fold(product))).into();
            });
        } else {
            let share = ((u128::from(factor) << 64) / u128::from(self.value)) as u64;
            for (x, &y) in target.iter_mut().zip(row) {
                let quotient = ((u128::from(y) * u128::from(share)) >> 64) as u64;
                *x = self.add(*x, self.folded(y.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(self.value))));
            }
        }
    }

    pub fn random_vector(self, length: usize, random: &mut job::Random) -> Vec<u64> {
        (0..length).map(|_| random.random_range(0..self.value)).collect()
    }

    pub fn scaled(self, row: &[u64], factor: u64) -> Vec<u64> {
        let mut multiple = vec![0; row.len()];
        self.add_multiple(&mut multiple, factor, row);
        multiple
    }

    /// The rows, which have one length, each times its factor, added up.
    pub fn combination(self, factors: &[u64], rows: &[Vec<u64>]) -> Vec<u64> {
        fn summed<A: Accumulator>(prime: Prime, factors: &[u64], rows: &[Vec<u64>]) -> Vec<u64> {
            let (mut sums, ceiling) = (vec![A::default(); rows.first().map_or(0, Vec::len)], A::ceiling(prime));
            job::vectorized!([ceiling] => for (factors, rows) in factors.chunks(2).zip(rows.chunks(2)) {
                let (&[a, b], [first, second]) = (factors, rows) else {
                    A::add_multiple(&mut sums, factors[0], &rows[0], ceiling);
                    continue;
                };
                for ((sum, &x), &y) in sums.iter_mut().zip(first).zip(second) {
                    *sum = sum.plus_products([a, b], [x, y], ceiling);
                }
            });
            sums.into_iter().map(|sum| sum.residue(prime)).collect()
        }
        job::poll();
        if self.is_small() { summed::<u64>(self, factors, rows) } else { summed::<u128>(self, factors, rows) }
    }
}
