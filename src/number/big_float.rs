//! Complex floats of any precision.

use super::{BigComplex, BigFloat, C64, Field, IBig, Number, RBig};
use crate::job;
use dashu_base::BitTest;

pub fn rounded(x: BigFloat, bits: usize) -> BigFloat {
    x.with_precision(bits).value()
}

pub fn is_zero(x: &BigFloat) -> bool {
    x.repr().significand().is_zero()
}

/// log2 of the absolute value.
pub fn log2(x: &BigFloat) -> f64 {
    super::integer::log2(x.repr().significand()) + x.repr().exponent() as f64
}

/// The exact value of a float.
pub fn to_rational(x: &BigFloat) -> RBig {
    let (significand, exponent) = (x.repr().significand().clone(), x.repr().exponent());
    job::limits::INTEGER_BITS.check((exponent.unsigned_abs() + significand.bit_len()) as f64);
    match usize::try_from(exponent) {
        Ok(shift) => RBig::from(significand << shift),
        Err(_) => RBig::from_parts(significand, super::UBig::ONE << exponent.unsigned_abs()),
    }
}

impl BigComplex {
    pub fn new(re: BigFloat, im: BigFloat, bits: usize) -> Self {
        BigComplex { re: rounded(re, bits), im: rounded(im, bits) }
    }

    pub fn real(re: BigFloat, bits: usize) -> Self {
        Self::new(re, BigFloat::ZERO, bits)
    }

    pub fn from_integer(n: &IBig, bits: usize) -> Self {
        Self::real(BigFloat::from(n.clone()), bits)
    }

    /// Correctly rounded: a last bit records whether the division left anything, and then it rounds once.
    pub fn from_rational(q: &RBig, bits: usize) -> Self {
        let shift = (bits + 3 + q.denominator().bit_len()).saturating_sub(q.numerator().bit_len());
        let (quotient, rest) = dashu_base::DivRem::div_rem(q.numerator() << shift, IBig::from(q.denominator().clone()));
        Self::real(BigFloat::from_parts(2 * quotient + rest.signum(), -1 - shift as isize), bits)
    }

    pub fn from_c64(z: C64, bits: usize) -> Self {
        let part = |x: f64| match BigFloat::try_from(x + 0.0) {
            Ok(value) if x.is_finite() => value,
            _ => job::refuse("a float would exceed the range of double precision"),
        };
        Self::new(part(z.re), part(z.im), bits)
    }

    pub fn to_c64(&self) -> C64 {
        C64::new(self.re.to_f64().value(), self.im.to_f64().value())
    }

    pub fn bits(&self) -> usize {
        self.re.precision().max(self.im.precision())
    }

    pub fn with_precision(&self, bits: usize) -> Self {
        Self::new(self.re.clone(), self.im.clone(), bits)
    }

    pub fn conjugate(&self) -> Self {
        BigComplex { re: self.re.clone(), im: -&self.im }
    }

    /// `self * 2^shift`.
    pub fn shifted(&self, shift: isize) -> Self {
        let part = |x: &BigFloat| if is_zero(x) { x.clone() } else { x.clone() << shift };
        BigComplex { re: part(&self.re), im: part(&self.im) }
    }

    pub fn abs(&self) -> BigFloat {
        (self.re.sqr() + self.im.sqr()).sqrt()
    }
}

impl Field for BigComplex {
    fn from_i64(n: i64) -> Self {
        BigComplex::from_integer(&n.into(), 64)
    }
    fn from_number(number: &Number) -> Self {
        number.to_big(number.precision().unwrap_or(64))
    }
    fn to_number(&self) -> Number {
        Number::big(self.with_precision(self.bits()), false)
    }
    fn is_zero(&self) -> bool {
        is_zero(&self.re) && is_zero(&self.im)
    }
    fn plus(&self, other: &Self) -> Self {
        BigComplex { re: &self.re + &other.re, im: &self.im + &other.im }
    }
    fn minus(&self, other: &Self) -> Self {
        BigComplex { re: &self.re - &other.re, im: &self.im - &other.im }
    }
    fn times(&self, other: &Self) -> Self {
        if is_zero(&other.im) {
            return BigComplex { re: &self.re * &other.re, im: &self.im * &other.re };
        }
        BigComplex { re: &self.re * &other.re - &self.im * &other.im, im: &self.re * &other.im + &self.im * &other.re }
    }
    fn negated(&self) -> Self {
        BigComplex { re: -&self.re, im: -&self.im }
    }
    fn inverse(&self) -> Option<Self> {
        Self::one().with_precision(self.bits()).over(self)
    }
    fn over(&self, other: &Self) -> Option<Self> {
        if other.is_zero() {
            return None;
        }
        let (top, bottom) = match is_zero(&other.im) {
            true => (self.clone(), other.re.clone()),
            false => (self.times(&other.conjugate()), other.re.sqr() + other.im.sqr()),
        };
        Some(BigComplex { re: top.re / &bottom, im: top.im / &bottom })
    }
    fn magnitude(&self) -> f64 {
        let (re, im) = (log2(&self.re), log2(&self.im));
        let top = re.max(im);
        if top.is_finite() { top + 0.5 * (1.0 + (2.0 * (re.min(im) - top)).exp2()).log2() } else { top }
    }
    fn precision(&self) -> Option<usize> {
        Some(self.bits())
    }
}
