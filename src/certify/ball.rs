//! Complex discs that are sure to hold the exact result: each operation adds a bound on its own rounding error, and
//! rounds the radius up.

use crate::number::{BigComplex, C64, ComplexDd, Field, Number};
use crate::numeric::compiled::Arithmetic;
use std::ops::{Add, Mul};

/// An upper bound on a size. Sums and products are rounded up.
pub trait Bound: Copy + PartialOrd + Add<Output = Self> + Mul<Output = Self> + Send + Sync {
    /// At least `2^x`.
    fn exp2(x: f64) -> Self;
    /// At least the logarithm.
    fn log2(self) -> f64;

    fn zero() -> Self {
        Self::exp2(f64::NEG_INFINITY)
    }
}

/// More than the error of a logarithm, relative to its size if that is above 1.
const LOG_ERROR: f64 = 64.0 * f64::EPSILON;

fn raised(logarithm: f64) -> f64 {
    if logarithm.is_finite() { logarithm + LOG_ERROR * (1.0 + logarithm.abs()) } else { logarithm }
}

/// A bound as a machine float. One that overflows becomes infinite or NaN, and then no comparison with it succeeds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct FloatBound(f64);

impl FloatBound {
    const UP: f64 = 1.0 + 4.0 * f64::EPSILON;
    /// More than is lost where a square or a product underflows.
    const TINY: f64 = 1e-150;

    #[inline(always)]
    fn above(x: f64) -> Self {
        FloatBound(x * Self::UP + Self::TINY)
    }
}

impl Add for FloatBound {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        FloatBound((self.0 + other.0) * Self::UP)
    }
}

impl Mul for FloatBound {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::above(self.0 * other.0)
    }
}

impl Bound for FloatBound {
    fn exp2(x: f64) -> Self {
        Self::above(x.exp2())
    }

    fn log2(self) -> f64 {
        raised(self.0.log2())
    }
}

/// A bound as its logarithm, so that no size is out of range.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct LogBound(f64);

impl Add for LogBound {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let (high, low) = (self.0.max(other.0), self.0.min(other.0));
        LogBound(if low.is_finite() { raised(high + (1.0 + (low - high).exp2()).log2()) } else { high })
    }
}

impl Mul for LogBound {
    type Output = Self;
    #[expect(clippy::suspicious_arithmetic_impl, reason = "logarithms add")]
    fn mul(self, other: Self) -> Self {
        LogBound(raised(self.0 + other.0))
    }
}

impl Bound for LogBound {
    fn exp2(x: f64) -> Self {
        LogBound(x)
    }

    fn log2(self) -> f64 {
        self.0
    }
}

pub trait Midpoint: Field {
    type Bound: Bound;

    fn rounded(number: &Number, bits: usize) -> Self;
    /// The absolute value.
    fn size(&self) -> Self::Bound;
    /// The same within a factor of 2, for less work.
    fn rough_size(&self) -> Self::Bound;
    /// The error of a conversion, a sum or a product, relative to the sizes that go in. In floats with a correct
    /// rounding, that of a complex product is below `sqrt 5` half units in the last place.
    fn unit_error(&self) -> Self::Bound;
}

impl Midpoint for C64 {
    type Bound = FloatBound;

    fn rounded(number: &Number, _: usize) -> Self {
        number.to_c64()
    }
    fn size(&self) -> FloatBound {
        FloatBound::above(self.norm_sqr().sqrt())
    }
    #[inline(always)]
    fn rough_size(&self) -> FloatBound {
        FloatBound::above(self.l1_norm())
    }
    #[inline(always)]
    fn unit_error(&self) -> FloatBound {
        FloatBound(2.0 * f64::EPSILON)
    }
}

impl Midpoint for ComplexDd {
    type Bound = FloatBound;

    fn rounded(number: &Number, _: usize) -> Self {
        ComplexDd::from_number(number)
    }
    fn size(&self) -> FloatBound {
        FloatBound::above(self.to_c64().size().0)
    }
    fn rough_size(&self) -> FloatBound {
        self.to_c64().rough_size()
    }
    /// A real product errs by less than 6 units of 2^-106 and a sum by less than 4, so 256 units are ample.
    fn unit_error(&self) -> FloatBound {
        FloatBound(64.0 * f64::EPSILON * f64::EPSILON)
    }
}

impl Midpoint for BigComplex {
    type Bound = LogBound;

    fn rounded(number: &Number, bits: usize) -> Self {
        number.to_big(bits)
    }
    /// The logarithms of the significand and of the power of two may cancel, so the error is relative to the length.
    fn size(&self) -> LogBound {
        LogBound(raised(self.magnitude() + LOG_ERROR * self.bits() as f64))
    }
    fn rough_size(&self) -> LogBound {
        self.size()
    }
    fn unit_error(&self) -> LogBound {
        LogBound(3.0 - self.bits() as f64)
    }
}

#[derive(Clone)]
pub struct Ball<C: Midpoint> {
    pub midpoint: C,
    /// Of the midpoint.
    size: C::Bound,
    pub radius: C::Bound,
}

impl<C: Midpoint> Ball<C> {
    pub fn new(midpoint: C, radius: C::Bound) -> Self {
        Ball { size: midpoint.size(), midpoint, radius }
    }

    /// One that holds every number within a relative `error` of this one.
    pub fn enclosing(number: &Number, error: C::Bound, bits: usize) -> Self {
        let midpoint = C::rounded(number, bits);
        let error = error + error + midpoint.unit_error();
        Ball { radius: error * midpoint.size(), size: midpoint.size(), midpoint }
    }

    /// On the absolute value of each element.
    #[inline(always)]
    pub fn bound(&self) -> C::Bound {
        self.size + self.radius
    }

    pub fn negated(&self) -> Self {
        Ball { midpoint: self.midpoint.negated(), ..*self }
    }

    /// `None` unless the ball is well away from 0. An approximate inverse u leaves `1 - u z` below some r <= 1/2, and
    /// then `1/z` is within `2 r |u|` of it.
    pub fn inverse(&self, one: &Self) -> Option<Self> {
        let guess = Ball::new(self.midpoint.inverse()?, C::Bound::zero());
        let mut rest = one.negated();
        rest.accumulate(&guess, self);
        let error = rest.bound() + rest.bound();
        (error.log2() < 0.0).then(|| Ball { radius: error * guess.size, ..guess })
    }

    /// Whether it is proved that 0 lies outside.
    pub fn excludes_zero(&self) -> bool {
        (self.radius + self.radius).log2() < self.midpoint.magnitude()
    }
}

impl<C: Midpoint> Arithmetic for Ball<C> {
    #[inline(always)]
    fn product(&self, other: &Self) -> Self {
        let (midpoint, size) = (self.midpoint.times(&other.midpoint), self.size * other.size);
        let error = midpoint.unit_error() * size;
        Ball { midpoint, size: size + error, radius: self.size * other.radius + self.radius * other.bound() + error }
    }

    #[inline(always)]
    fn accumulate(&mut self, a: &Self, b: &Self) {
        let term = a.product(b);
        self.midpoint = self.midpoint.plus(&term.midpoint);
        self.radius = self.radius + term.radius + self.midpoint.unit_error() * (self.size + term.size);
        self.size = self.midpoint.rough_size();
    }
}
