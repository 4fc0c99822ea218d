//! Complex discs that are sure to hold the exact result: each operation adds a bound on its own
//! rounding error, and rounds the radius up.

use crate::number::{BigComplex, C64, Field, Number};

/// More than the relative error of the few operations on machine floats that make one radius.
const UP: f64 = 1.0 + 32.0 * f64::EPSILON;

/// More than is lost where a square or a product underflows.
const TINY: f64 = 1e-150;

pub trait Centre: Field {
    fn rounded(number: &Number, bits: usize) -> Self;
    fn approximate(&self) -> C64;

    /// At least the absolute value.
    fn size(&self) -> f64 {
        self.approximate().norm_sqr().sqrt() * UP + TINY
    }
}

impl Centre for C64 {
    fn rounded(number: &Number, _: usize) -> Self {
        number.to_c64()
    }

    fn approximate(&self) -> C64 {
        *self
    }
}

impl Centre for BigComplex {
    fn rounded(number: &Number, bits: usize) -> Self {
        number.to_big(bits)
    }

    fn approximate(&self) -> C64 {
        self.to_c64()
    }
}

/// A radius that overflows becomes infinite or NaN, and then no comparison with it succeeds.
#[derive(Clone)]
pub struct Ball<C> {
    pub centre: C,
    pub radius: f64,
}

/// Arithmetic in which centres have so many bits.
#[derive(Clone, Copy)]
pub struct Rounding {
    pub bits: usize,
    /// At least the relative error of a complex sum or product, which is below `sqrt 5` half units in the last place.
    error: f64,
}

pub fn up(x: f64) -> f64 {
    x * UP + TINY
}

impl<C: Centre> Ball<C> {
    pub fn point(centre: C) -> Self {
        Ball { centre, radius: 0.0 }
    }

    /// At least the absolute value of each element.
    pub fn bound(&self) -> f64 {
        up(self.centre.size() + self.radius)
    }
}

impl Rounding {
    pub fn new(bits: usize) -> Self {
        Rounding { bits, error: (2.0 - bits as f64).exp2() }
    }

    pub fn enclosing<C: Centre>(self, number: &Number) -> Ball<C> {
        let centre = C::rounded(number, self.bits);
        Ball { radius: up(2.0 * self.error * centre.size()), centre }
    }

    pub fn sum<C: Centre>(self, a: &Ball<C>, b: &Ball<C>) -> Ball<C> {
        let centre = a.centre.plus(&b.centre);
        Ball { radius: up(a.radius + b.radius + self.error * centre.size()), centre }
    }

    pub fn product<C: Centre>(self, a: &Ball<C>, b: &Ball<C>) -> Ball<C> {
        let (x, y) = (a.centre.size(), b.centre.size());
        Ball {
            centre: a.centre.times(&b.centre),
            radius: up(x * b.radius + a.radius * (y + b.radius) + self.error * x * y),
        }
    }
}
