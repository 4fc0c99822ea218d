//! Integer helpers: gcds, primes and residues.

use super::{IBig, RBig, UBig};
use crate::job;
use dashu_base::{BitTest, Gcd, RemEuclid, UnsignedAbs};

/// Past this size a gcd, a division or a conversion to decimal can take a noticeable time.
pub const SLOW_BITS: usize = 1 << 20;

pub fn log2(n: &IBig) -> f64 {
    let excess = n.bit_len().saturating_sub(62);
    let head = if excess == 0 { n.to_f64() } else { (n >> excess).to_f64() };
    head.value().abs().log2() + excess as f64
}

pub fn gcd(a: &IBig, b: &IBig) -> IBig {
    if a.is_zero() && b.is_zero() {
        IBig::ZERO
    } else if a.bit_len().min(b.bit_len()) > SLOW_BITS {
        let (a, b) = (a.clone(), b.clone());
        job::detached(move || a.gcd(b).into())
    } else {
        a.gcd(b).into()
    }
}

pub fn lcm(a: &IBig, b: &IBig) -> IBig {
    if a.is_zero() || b.is_zero() { IBig::ZERO } else { (a / gcd(a, b) * b).unsigned_abs().into() }
}

/// The vector divided by the gcd of its entries.
pub fn primitive(mut vector: Vec<IBig>) -> Vec<IBig> {
    let content = vector.iter().fold(IBig::ZERO, |g, x| gcd(&g, x));
    if content > IBig::ONE {
        vector.iter_mut().for_each(|x| *x /= &content);
    }
    vector
}

/// The numerators over the least common denominator, and that denominator.
pub fn common_denominator<'a>(fractions: impl Iterator<Item = (&'a IBig, &'a UBig)> + Clone) -> (Vec<IBig>, UBig) {
    let mut common = UBig::ONE;
    for (_, denominator) in fractions.clone() {
        if !denominator.is_one() && !(&common % denominator).is_zero() {
            common = &common / (&common).gcd(denominator) * denominator;
        }
    }
    let numerators = fractions.map(|(n, d)| if *d == common { n.clone() } else { n * (&common / d) });
    (numerators.collect(), common)
}

/// The primitive integer vector that points the same way.
pub fn direction(vector: &[RBig]) -> Vec<IBig> {
    primitive(common_denominator(vector.iter().map(|x| (x.numerator(), x.denominator()))).0)
}

pub fn residue(n: &IBig, modulus: u64) -> u64 {
    u64::try_from(n.rem_euclid(IBig::from(modulus))).unwrap_or_default()
}

#[inline]
pub fn multiply_mod(a: u64, b: u64, modulus: u64) -> u64 {
    match a.checked_mul(b) {
        Some(product) => product % modulus,
        None => (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64,
    }
}

/// The inverse modulo a prime below 2^63.
pub fn inverse_mod(a: u64, prime: u64) -> Option<u64> {
    let bezout = num_integer::Integer::extended_gcd(&(a as i64), &(prime as i64));
    (bezout.gcd == 1).then(|| bezout.x.rem_euclid(prime as i64) as u64)
}

/// The test of Miller and Rabin. No composite number below 2^64 passes it for the first twelve primes.
pub fn is_small_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&p| n.is_multiple_of(p)) {
        return BASES.contains(&n);
    } else if n < 41 * 41 {
        return true;
    }
    let twos = (n - 1).trailing_zeros();
    let passes = |base: &u64| {
        let mut x = super::power_by(base, (n - 1) >> twos, |&a, &b| multiply_mod(a, b, n)).unwrap_or(1);
        if x == 1 {
            return true;
        }
        for _ in 0..twos {
            if x == n - 1 {
                return true;
            }
            x = multiply_mod(x, x, n);
        }
        false
    };
    BASES.iter().all(passes)
}

/// Finds the fractions with given residues (Wang, "A p-adic Algorithm for Univariate Partial
/// Fractions"). Those of one polynomial share most of their denominator, which is tried first.
pub struct Reconstruction<'a> {
    modulus: &'a IBig,
    denominator: IBig,
}

impl<'a> Reconstruction<'a> {
    /// A random residue passes for a fraction about once in two to this power.
    const SPARE_BITS: usize = 40;

    pub fn new(modulus: &'a IBig) -> Self {
        Reconstruction { modulus, denominator: IBig::ONE }
    }

    pub fn fraction(&mut self, residue: &IBig) -> Option<RBig> {
        let room = self.modulus.bit_len().checked_sub(Self::SPARE_BITS)?;
        let (mut r0, mut r1) =
            (self.modulus.clone(), IBig::from((residue * &self.denominator).rem_euclid(self.modulus)));
        let (mut s0, mut s1) = (IBig::ZERO, IBig::ONE);
        while r1.bit_len() + s1.bit_len() > room {
            job::poll();
            if r1.is_zero() {
                return None;
            }
            let quotient = &r0 / &r1;
            (r0, s0) = (r0 - &quotient * &r1, s0 - quotient * &s1);
            (r0, r1, s0, s1) = (r1, r0, s1, s0);
        }
        self.denominator *= s1;
        Some(RBig::from_parts_signed(r1, self.denominator.clone()))
    }
}
