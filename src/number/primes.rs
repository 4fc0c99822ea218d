//! Primes of any size.

use super::{IBig, UBig, integer};
use crate::job;
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::fast_div::ConstDivisor;
use std::collections::BTreeMap;

const ROUNDS: usize = 32;

/// `base^exponent` modulo a positive number; `None` for a negative power of what has no inverse.
pub fn power_mod(base: &IBig, exponent: &IBig, modulus: &UBig) -> Option<UBig> {
    let ring = ConstDivisor::new(modulus.clone());
    let base = if *exponent < IBig::ZERO { ring.reduce(base.clone()).inv()? } else { ring.reduce(base.clone()) };
    let exponent = exponent.unsigned_abs();
    let power = (0..exponent.bit_len()).rev().fold(ring.reduce(1u8), |power, bit| {
        job::poll();
        if exponent.bit(bit) { power.sqr() * &base } else { power.sqr() }
    });
    Some(power.residue() % modulus)
}

/// Certain below 2^64, and by Miller and Rabin's test above.
pub fn is_prime(n: &UBig) -> bool {
    if let Ok(small) = u64::try_from(n) {
        return integer::is_small_prime(small);
    }
    let before = n - 1u8;
    let twos = before.trailing_zeros().unwrap_or(0);
    let passes = |base: u64| {
        let first = power_mod(&base.into(), &(&before >> twos).into(), n).unwrap_or_default();
        first.is_one() || std::iter::successors(Some(first), |x| Some(x.sqr() % n)).take(twos).any(|x| x == before)
    };
    // Large bases too, since there are composites that fool all small ones.
    twos > 0
        && (1..=ROUNDS as u64).map(|k| if k == 1 { 2 } else { job::Seed(k).derive(n % u64::MAX).0 | 2 }).all(passes)
}

/// A proper divisor of a composite number, by Pollard's rho method with Brent's cycle search.
fn divisor(n: &UBig) -> UBig {
    const BATCH: usize = 64;
    if let Some(root) = (2..n.bit_len() / 8).map(|k| (n.nth_root(k), k)).find(|(root, k)| root.pow(*k) == *n) {
        return root.0;
    }
    let attempt = |shift: u64| {
        let (mut x, mut anchor, mut product) = (UBig::from(2u8), UBig::from(2u8), UBig::ONE);
        for step in 1usize.. {
            x = (x.sqr() + shift) % n;
            product = product * (&x + n - &anchor) % n;
            if step.is_multiple_of(BATCH) || step < 16 * BATCH {
                job::poll();
                let common = (&product).gcd(n);
                if !common.is_one() {
                    return Some(common).filter(|common| common != n);
                }
            }
            if step.is_power_of_two() {
                anchor = x.clone();
            }
        }
        None
    };
    (1..).find_map(attempt).unwrap_or_default()
}

/// A large number whose `e`-th power divides `n`. It is the largest unless `n` has repeated prime factors
/// that are hard to find.
pub fn power_part(mut n: UBig, e: usize) -> UBig {
    let mut part = UBig::ONE;
    for p in (2..2000).filter(|&p| integer::is_small_prime(p)).map(UBig::from) {
        if n.is_one() {
            break;
        }
        part *= p.pow(n.remove(&p).unwrap_or(0) / e);
    }
    match n.nth_root(e) {
        root if root.pow(e) == n => part * root,
        _ if n.bit_len() <= 64 => factor(n).iter().fold(part, |part, (p, exponent)| part * p.pow(exponent / e)),
        _ => part,
    }
}

/// The prime factors of a positive number, with their exponents.
pub fn factor(mut n: UBig) -> BTreeMap<UBig, usize> {
    let mut factors = BTreeMap::new();
    for p in (2..1000).filter(|&p| integer::is_small_prime(p)).map(UBig::from) {
        factors.extend(n.remove(&p).filter(|&exponent| exponent > 0).map(|exponent| (p, exponent)));
    }
    let mut pending = vec![n];
    while let Some(n) = pending.pop() {
        if is_prime(&n) {
            *factors.entry(n).or_default() += 1;
        } else if !n.is_one() {
            let part = divisor(&n);
            pending.extend([n / &part, part]);
        }
    }
    factors
}

/// Distinct random primes with this many bits, at most 62.
pub fn random_primes(seed: crate::job::Seed, bits: u32) -> impl Iterator<Item = u64> {
    let (mut random, mut seen) = (seed.random(), rustc_hash::FxHashSet::default());
    let candidates =
        std::iter::repeat_with(move || rand::RngExt::random_range(&mut random, 1 << (bits - 1)..1 << bits) | 1);
    candidates.filter(move |&p| super::integer::is_small_prime(p) && seen.insert(p))
}
