//! Residues modulo a prime below 2^63, with no division instruction (Möller and Granlund, "Improved Division by
//! Invariant Integers").

use crate::job::Random;
use crate::number::IBig;
use dashu_base::Sign;
use rand::RngExt;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Prime {
    pub value: u64,
    /// The whole part of 2^64/p, or 1 less.
    reciprocal: u64,
    /// The shift that sets the top bit of p, and the reciprocal of that multiple.
    shift: u32,
    shifted_reciprocal: u64,
}

impl Prime {
    pub fn new(value: u64) -> Prime {
        let shift = value.leading_zeros();
        let shifted_reciprocal = (u128::MAX / u128::from(value << shift)) as u64;
        Prime { value, reciprocal: u64::MAX / value, shift, shifted_reciprocal }
    }

    /// Whether two products of residues fit half a word, so that vector instructions can make them.
    #[inline(always)]
    pub fn is_small(self) -> bool {
        self.value < 1 << 31
    }

    pub fn bits(self) -> u32 {
        u64::BITS - self.shift
    }

    /// For a number below 2p.
    #[inline(always)]
    pub(super) fn folded(self, x: u64) -> u64 {
        x.min(x.wrapping_sub(self.value))
    }

    #[inline(always)]
    pub fn reduce(self, x: u64) -> u64 {
        let quotient = ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u64;
        self.folded(x.wrapping_sub(quotient.wrapping_mul(self.value)))
    }

    /// For a number below 2^64 p.
    #[inline(always)]
    fn reduce_pair(self, x: u128) -> u64 {
        let (x, divisor) = (x << (self.shift & 63), self.value << self.shift);
        let estimate = (u128::from(self.shifted_reciprocal) * (x >> 64)).wrapping_add(x);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (x as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest = if rest > estimate as u64 { rest.wrapping_add(divisor) } else { rest };
        rest.min(rest.wrapping_sub(divisor)) >> self.shift
    }

    #[inline(always)]
    pub fn reduce_wide(self, x: u128) -> u64 {
        self.reduce_pair(u128::from(self.reduce((x >> 64) as u64)) << 64 | u128::from(x as u64))
    }

    pub fn residue(self, n: &IBig) -> u64 {
        let (sign, words) = n.as_sign_words();
        let rest = match *words {
            [word] => self.reduce(word),
            _ => words.iter().rev().fold(0, |rest, &word| self.reduce_pair(u128::from(rest) << 64 | u128::from(word))),
        };
        if sign == Sign::Negative { self.neg(rest) } else { rest }
    }

    /// The integer of least size with this residue.
    pub fn balanced(self, a: u64) -> i64 {
        if a > self.value / 2 { a as i64 - self.value as i64 } else { a as i64 }
    }

    #[inline(always)]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.folded(a + b)
    }

    #[inline(always)]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        self.folded(a + self.value - b)
    }

    #[inline(always)]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        if self.is_small() { self.reduce(a * b) } else { self.reduce_pair(u128::from(a) * u128::from(b)) }
    }

    /// `a b + c` for two residues and a number below 2^63.
    #[inline(always)]
    pub fn multiply_add(self, a: u64, b: u64, c: u64) -> u64 {
        if self.is_small() {
            self.reduce(a * b + c)
        } else {
            self.reduce_pair(u128::from(a) * u128::from(b) + u128::from(c))
        }
    }

    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            (base, exponent) = (self.mul(base, base), exponent >> 1);
        }
        power
    }

    /// The inverse of a residue that is not zero.
    pub fn inv(self, a: u64) -> u64 {
        let (mut r0, mut r1, mut s0, mut s1) = (self.value, a, 0i64, 1i64);
        while r1 != 1 {
            let quotient = r0 / r1;
            (r0, r1, s0, s1) = (r1, r0 - quotient * r1, s1, s0 - quotient as i64 * s1);
        }
        s1.rem_euclid(self.value as i64) as u64
    }

    /// A random residue that is not zero.
    pub fn unit(self, random: &mut Random) -> u64 {
        random.random_range(1..self.value)
    }
}
