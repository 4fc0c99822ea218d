//! The ladder of working precisions, and the scalars that go with the packs.

use super::pack::{Doubles, LANES, Pack, Reals};
use crate::number::{BigComplex, C64, ComplexDd, DOUBLE, Field, Number};

/// Double, double-double, quad-double, and twice and four times that.
pub const LADDER: [usize; 5] = [DOUBLE, ComplexDd::BITS, 212, 424, 848];

/// Evaluates an expression with `$P` as the pack for a number of bits.
macro_rules! with_pack {
    ($bits:expr, $P:ident => $body:expr) => {
        match $bits {
            ..=$crate::number::DOUBLE => {
                type $P = super::pack::Doubles;
                $body
            }
            ..=$crate::number::ComplexDd::BITS => {
                type $P = super::pack::DoubleDoubles;
                $body
            }
            _ => {
                type $P = super::precision::Big;
                $body
            }
        }
    };
}
pub(super) use with_pack;

/// The relative size of a rounding error. Step control is in machine floats, which bounds it.
pub fn epsilon(bits: usize) -> f64 {
    (-(bits.min(960) as f64)).exp2() * if bits == DOUBLE { 2.0 } else { 1.0 }
}

/// One coordinate of one path.
pub trait Scalar: Field + PartialEq {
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

impl Scalar for ComplexDd {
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

impl Scalar for BigComplex {
    fn with_bits(number: &Number, bits: usize) -> Self {
        number.to_big(bits)
    }
    /// Big floats have no NaN, and a step from 0 fails as surely.
    fn from_double(z: C64) -> Self {
        BigComplex::from_c64(if z.is_finite() { z } else { C64::default() }, DOUBLE)
    }
    fn to_double(&self) -> C64 {
        self.to_c64()
    }
}

/// A pack of one big float.
#[derive(Clone)]
pub struct Big(BigComplex);

impl Default for Big {
    fn default() -> Self {
        Big(BigComplex::zero())
    }
}

impl Pack for Big {
    type Scalar = BigComplex;
    const WIDTH: usize = 1;
    fn get(&self, _: usize) -> BigComplex {
        self.0.clone()
    }
    fn set(&mut self, _: usize, value: BigComplex) {
        self.0 = value;
    }
    fn plus(&self, other: &Self) -> Self {
        Big(self.0.plus(&other.0))
    }
    fn minus(&self, other: &Self) -> Self {
        Big(self.0.minus(&other.0))
    }
    fn times(&self, other: &Self) -> Self {
        if self.0.is_zero() || other.0.is_zero() { Big::default() } else { Big(self.0.times(&other.0)) }
    }
    fn scaled(&self, factor: &Reals) -> Self {
        if factor[0] == 1.0 { self.clone() } else { self.times(&Big(BigComplex::from_double(factor[0].into()))) }
    }
    /// A singular matrix gets a huge update, which the corrector rejects.
    fn reciprocal(&self) -> Self {
        Big(self.0.inverse().unwrap_or_else(|| BigComplex::from_double(f64::MAX.into())))
    }
    fn rounded(&self) -> Doubles {
        let z = self.0.to_c64();
        Doubles { re: [z.re; LANES], im: [z.im; LANES] }
    }
    fn blend(&self, other: &Self, choice: &Reals) -> Self {
        if choice[0] > 0.0 { other.clone() } else { self.clone() }
    }
}
