//! Double-double arithmetic: about 104 bits from pairs of machine floats (Hida, Li and Bailey,
//! "Algorithms for quad-double precision floating point arithmetic").
//!
//! Everything is inlined so that it takes on the vector and FMA instructions of its caller, which
//! is what crates for this arithmetic do not offer.

use super::field::vector_schoolbook;
use super::{BigComplex, BigFloat, C64, ComplexDd, Dd, Field, Number};
use std::ops::{Add, Mul, Neg, Range, Sub};

impl Dd {
    #[inline(always)]
    pub fn new(x: f64) -> Dd {
        Dd { hi: x, lo: 0.0 }
    }

    #[inline(always)]
    fn normalized(hi: f64, lo: f64) -> Dd {
        let sum = hi + lo;
        Dd { hi: sum, lo: lo - (sum - hi) }
    }

    #[inline(always)]
    pub fn scaled(self, factor: f64) -> Dd {
        let hi = self.hi * factor;
        Dd::normalized(hi, self.lo.mul_add(factor, self.hi.mul_add(factor, -hi)))
    }

    #[inline(always)]
    pub fn reciprocal(self) -> Dd {
        let guess = 1.0 / self.hi;
        let error = Dd::new(1.0) - self.scaled(guess);
        Dd::new(guess) + (error + error * error).scaled(guess)
    }

    fn from_big(x: &BigFloat) -> Dd {
        let hi = x.to_f64().value();
        let lo = BigFloat::try_from(hi).ok().filter(|_| hi.is_finite()).map(|head| (x - head).to_f64().value());
        Dd { hi, lo: lo.unwrap_or(0.0) }
    }
}

impl Add for Dd {
    type Output = Dd;
    /// The error is small relative to the operands, which is all that sums of products need.
    #[inline(always)]
    fn add(self, other: Dd) -> Dd {
        let sum = self.hi + other.hi;
        let part = sum - self.hi;
        Dd::normalized(sum, (self.hi - (sum - part)) + (other.hi - part) + (self.lo + other.lo))
    }
}

impl Neg for Dd {
    type Output = Dd;
    #[inline(always)]
    fn neg(self) -> Dd {
        Dd { hi: -self.hi, lo: -self.lo }
    }
}

impl Sub for Dd {
    type Output = Dd;
    #[inline(always)]
    fn sub(self, other: Dd) -> Dd {
        self + -other
    }
}

impl Mul for Dd {
    type Output = Dd;
    #[inline(always)]
    fn mul(self, other: Dd) -> Dd {
        let hi = self.hi * other.hi;
        let error = self.hi.mul_add(other.hi, -hi);
        Dd::normalized(hi, self.hi.mul_add(other.lo, self.lo.mul_add(other.hi, error)))
    }
}

impl ComplexDd {
    /// The bits that the operations keep.
    pub const BITS: usize = 104;

    #[inline(always)]
    pub fn to_c64(self) -> C64 {
        C64::new(self.re.hi, self.im.hi)
    }

    #[inline(always)]
    pub fn scaled(self, factor: f64) -> Self {
        ComplexDd { re: self.re.scaled(factor), im: self.im.scaled(factor) }
    }

    /// `1/self`, without care for zero or overflow.
    #[inline(always)]
    pub fn reciprocal(self) -> Self {
        let factor = (self.re * self.re + self.im * self.im).reciprocal();
        ComplexDd { re: self.re * factor, im: -(self.im * factor) }
    }
}

impl From<C64> for ComplexDd {
    #[inline(always)]
    fn from(z: C64) -> Self {
        ComplexDd { re: Dd::new(z.re), im: Dd::new(z.im) }
    }
}

impl Field for ComplexDd {
    fn from_i64(n: i64) -> Self {
        let hi = n as f64;
        ComplexDd { re: Dd { hi, lo: (i128::from(n) - hi as i128) as f64 }, im: Dd::default() }
    }
    fn from_number(number: &Number) -> Self {
        match number {
            Number::Real(_) | Number::Complex(_) => number.to_c64().into(),
            _ => number.to_i64().map(Self::from_i64).unwrap_or_else(|| {
                let z = number.to_big(128);
                ComplexDd { re: Dd::from_big(&z.re), im: Dd::from_big(&z.im) }
            }),
        }
    }
    fn to_double_double(&self) -> Self {
        *self
    }
    fn to_number(&self) -> Number {
        let part = |z| BigComplex::from_c64(z, Self::BITS + 2);
        Number::big(part(self.to_c64()).plus(&part(C64::new(self.re.lo, self.im.lo))), false)
    }
    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.re.hi == 0.0 && self.im.hi == 0.0
    }
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        ComplexDd { re: self.re + other.re, im: self.im + other.im }
    }
    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        ComplexDd { re: self.re - other.re, im: self.im - other.im }
    }
    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        ComplexDd { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }
    #[inline(always)]
    fn negated(&self) -> Self {
        ComplexDd { re: -self.re, im: -self.im }
    }
    #[inline(always)]
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self = self.plus(&a.times(b));
    }
    fn inverse(&self) -> Option<Self> {
        let scale = 1.0 / self.re.hi.abs().max(self.im.hi.abs());
        (!self.is_zero()).then(|| self.scaled(scale).reciprocal().scaled(scale))
    }
    fn magnitude(&self) -> f64 {
        self.to_c64().magnitude()
    }
    fn precision(&self) -> Option<usize> {
        Some(Self::BITS)
    }
    fn convolve(a: &[Self], b: &[Self], range: Range<usize>) -> Vec<Self> {
        vector_schoolbook(a, b, range)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_rationals_to_thirty_digits() {
        let (a, b) = (Number::fraction(22, 7), Number::fraction(-355, 113));
        let (x, y) = (ComplexDd::from_number(&a), ComplexDd::from_number(&b));
        let computed = x.times(&y).plus(&x).over(&y).unwrap();
        let exact = a.times(&b).plus(&a).over(&b).unwrap();
        assert!(computed.to_number().to_float(200).minus(&exact).magnitude() < -100.0);
    }
}
