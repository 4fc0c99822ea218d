//! The number in one lane of a pack.

use crate::number::{BigComplex, C64, ComplexDd, DOUBLE, Field, Number};

/// One coordinate of one path.
pub trait LaneValue: Field + PartialEq + crate::job::Portable {
    fn with_bits(number: &Number, bits: usize) -> Self;
    /// Exactly; in arithmetic it takes on the precision of the other operand.
    fn from_double(z: C64) -> Self;
    fn to_double(&self) -> C64;

    fn size(&self) -> f64 {
        self.to_double().l1_norm()
    }

    /// `exp(2 pi i/n)`, by Newton's method from its value in machine floats.
    fn root_of_unity(n: usize, bits: usize) -> Self {
        let (one, count) = (Self::with_bits(&Number::one(), bits), Self::from_i64(n as i64));
        (0..(bits / 32).max(1).ilog2() + 1).fold(
            one.times(&Self::from_double(C64::cis(std::f64::consts::TAU / n as f64))),
            |z, _| {
                z.minus(&z.power(n as u64).minus(&one).times(&z).over(&count.times(&one)).unwrap_or_else(Self::zero))
            },
        )
    }
}

impl LaneValue for ComplexDd {
    fn with_bits(number: &Number, _: usize) -> Self {
        Self::from_number(number)
    }
    #[inline(always)]
    fn from_double(z: C64) -> Self {
        z.into()
    }
    #[inline(always)]
    fn to_double(&self) -> C64 {
        self.to_c64()
    }
}

impl LaneValue for BigComplex {
    fn with_bits(number: &Number, bits: usize) -> Self {
        number.to_big(bits)
    }
    fn from_double(z: C64) -> Self {
        BigComplex::from_c64(if z.is_finite() { z } else { C64::default() }, DOUBLE)
    }
    fn to_double(&self) -> C64 {
        self.to_c64()
    }
}
