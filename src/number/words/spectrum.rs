//! Cyclic convolutions of words over the integers, from transforms modulo enough primes.

use super::Prime;
use super::transform::{FloatPrime, PRIMES, Quad, Transform, difference, in_turn, quad, sum};
use crate::job;
use std::sync::LazyLock;

/// Each prime is above 2 to this power.
const PRIME_BITS: f64 = 48.99;

/// Its last 52 bits hold any smaller natural number that is added to it.
const CARRIER: f64 = (1u64 << 52) as f64;

/// The inverse of prime i modulo prime j, at `[j][i]` for i < j.
static INVERSES: LazyLock<[Vec<f64>; 4]> = LazyLock::new(|| {
    std::array::from_fn(|j| {
        let prime = Prime::new(PRIMES[j].0);
        PRIMES[..j].iter().map(|other| prime.balanced(prime.inv(prime.reduce(other.0))) as f64).collect()
    })
});

/// The transforms of a polynomial modulo `x^length - 1`.
pub struct Spectrum(Vec<Vec<Quad>>);

/// Natural numbers `d_0 + p_0 (d_1 + p_1 (...))`, as the list of each digit.
pub struct MixedRadix(Vec<Vec<Quad>>);

impl Spectrum {
    /// The least length of a transform that is at least this.
    pub fn length(at_least: usize) -> usize {
        at_least.next_power_of_two().max(16)
    }

    /// For sums of products that will be below `2^bits`, which is at most 2^192.
    pub fn new(words: &[u64], length: usize, bits: f64) -> Spectrum {
        let count = (bits / PRIME_BITS).ceil() as usize;
        job::memory::require((32 * count * length) as f64);
        let part = |index: usize| {
            let (p, mut data) = (FloatPrime::new(index), vec![[0.0; 4]; length / 4]);
            let float = |half: u64| f64::from_bits(half | CARRIER.to_bits()) - CARRIER;
            for turn in words.chunks(length) {
                let (whole, rest) = turn.as_chunks::<4>();
                let last = [std::array::from_fn(|l| rest.get(l).copied().unwrap_or(0))];
                let (first, others) = data.split_at_mut(whole.len());
                for (slots, words) in [(first, whole), (others, &last[..])] {
                    job::vectorized!([p] => for (slot, words) in slots.iter_mut().zip(words) {
                        in_turn();
                        let high = quad(|l| float(words[l] >> 32) * (1u64 << 32) as f64);
                        *slot = sum(p.reduce(sum(*slot, p.reduce(high))), quad(|l| float(words[l] & 0xffff_ffff)));
                    });
                }
            }
            Transform::shared(index, data.len()).forward(&mut data);
            data
        };
        Spectrum((0..count).map(part).collect())
    }

    /// The sum of some products, of which there is at least one, by Garner's algorithm.
    pub fn sum_of_products(pairs: &[[&Spectrum; 2]]) -> MixedRadix {
        let mut digits: Vec<Vec<Quad>> = Vec::new();
        for (j, first) in pairs[0][0].0.iter().enumerate() {
            let (transform, p) = (Transform::shared(j, first.len()), FloatPrime::new(j));
            let mut data = vec![[0.0; 4]; first.len()];
            job::vectorized!([p] => for [a, b] in pairs {
                for ((total, &a), &b) in data.iter_mut().zip(&a.0[j]).zip(&b.0[j]) {
                    in_turn();
                    *total = p.reduce(sum(*total, p.times(a, b)));
                }
            });
            transform.backward(&mut data);
            // The inverse of the number of values, which divides p - 1.
            let share = -(p.value - 1.0) / (4 * data.len()) as f64;
            job::vectorized!([p, share] => {
                for x in data.iter_mut() {
                    in_turn();
                    *x = p.times(*x, [share; 4]);
                }
                for (earlier, &inverse) in digits.iter().zip(&INVERSES[j]) {
                    for (x, &digit) in data.iter_mut().zip(earlier) {
                        in_turn();
                        *x = p.times(difference(*x, digit), [inverse; 4]);
                    }
                }
                for x in data.as_flattened_mut() {
                    *x += if *x < 0.0 { p.value } else { 0.0 };
                }
            });
            digits.push(data);
        }
        MixedRadix(digits)
    }
}

impl MixedRadix {
    fn digits(&self, place: usize) -> impl Iterator<Item = u64> {
        self.0[place].as_flattened().iter().map(|digit| (digit + CARRIER).to_bits() ^ CARRIER.to_bits())
    }

    /// The first so many of the numbers, modulo a prime.
    pub fn residues(&self, prime: Prime, count: usize) -> Vec<u64> {
        let mut residues: Vec<u64> = self.digits(self.0.len() - 1).take(count).map(|d| prime.reduce(d)).collect();
        for place in (0..self.0.len() - 1).rev() {
            let radix = prime.reduce(PRIMES[place].0);
            residues.iter_mut().zip(self.digits(place)).for_each(|(x, d)| *x = prime.multiply_add(*x, radix, d));
        }
        residues
    }

    /// The first so many words of the integer whose digits in base 2^64 are these numbers. There are at least 3 primes.
    pub fn carried(&self, count: usize) -> Vec<u64> {
        let (p0, p1, p2) = (u128::from(PRIMES[0].0), u128::from(PRIMES[1].0), u128::from(PRIMES[2].0));
        let (mut words, mut carry) = (Vec::with_capacity(count), 0u128);
        let mut last = (self.0.len() > 3).then(|| self.digits(3));
        for ((d0, d1), d2) in self.digits(0).zip(self.digits(1)).zip(self.digits(2)).take(count) {
            let top = u128::from(d2) + last.as_mut().and_then(Iterator::next).map_or(0, |d3| p2 * u128::from(d3));
            let middle = u128::from(d1) + p1 * top;
            let low = u128::from(d0) + p0 * u128::from(middle as u64) + carry;
            words.push(low as u64);
            carry = (low >> 64) + p0 * (middle >> 64);
        }
        words
    }
}
