//! The ladder of working precisions, and the scalars that go with the packs.

use super::pack::{Doubles, LANES, Pack, Reals};
use crate::number::{BigComplex, BigFloat, C64, ComplexDd, DOUBLE, Field, IBig, Number};
use dashu_base::{BitTest, FloatEncoding};

/// Double, double-double, quad-double, and twice and four times that.
pub const LADDER: [usize; 5] = [DOUBLE, ComplexDd::BITS, 212, 424, 848];

/// Evaluates an expression with `$P` as the pack for a number of bits.
macro_rules! with_pack {
    ($bits:expr, $P:ident => $body:expr) => {
        match $bits {
            ..=$crate::number::DOUBLE => {
                type $P = $crate::numeric::pack::Doubles;
                $body
            }
            ..=$crate::number::ComplexDd::BITS => {
                type $P = $crate::numeric::pack::DoubleDoubles;
                $body
            }
            _ => {
                type $P = $crate::numeric::precision::Big;
                $body
            }
        }
    };
}
pub(crate) use with_pack;

/// The relative size of a rounding error. Step control is in machine floats, which bounds it.
pub fn epsilon(bits: usize) -> f64 {
    (-(bits.min(960) as f64)).exp2() * if bits == DOUBLE { 2.0 } else { 1.0 }
}

/// One coordinate of one path.
pub trait Scalar: Field + PartialEq + crate::job::Portable {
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
    fn from_double(z: C64) -> Self {
        BigComplex::from_c64(if z.is_finite() { z } else { C64::default() }, DOUBLE)
    }
    fn to_double(&self) -> C64 {
        self.to_c64()
    }
}

/// A pack of one complex number `(re + im*i) * 2^exponent`, cut to `bits` bits as a whole. The tracker
/// needs no correct rounding, which is most of the cost of `BigComplex`.
#[derive(Clone, Default)]
pub struct Big {
    re: IBig,
    im: IBig,
    exponent: isize,
    bits: usize,
}

fn shifted(n: &IBig, shift: isize) -> IBig {
    if shift >= 0 { n << shift.unsigned_abs() } else { n >> shift.unsigned_abs() }
}

impl Big {
    fn new(re: IBig, im: IBig, exponent: isize, bits: usize) -> Big {
        let excess = re.bit_len().max(im.bit_len()).saturating_sub(bits + 4);
        Big { re: re >> excess, im: im >> excess, exponent: exponent + excess as isize, bits }
    }

    /// About log2 of the size; `None` for zero.
    fn top(&self) -> Option<isize> {
        (!self.re.is_zero() || !self.im.is_zero())
            .then(|| self.exponent + self.re.bit_len().max(self.im.bit_len()) as isize)
    }

    fn real(x: &BigFloat, bits: usize) -> Big {
        Big { re: x.repr().significand().clone(), im: IBig::ZERO, exponent: x.repr().exponent(), bits }
    }
}

impl Pack for Big {
    const NAME: &'static str = "big floats";
    type Scalar = BigComplex;
    const WIDTH: usize = 1;
    fn get(&self, _: usize) -> BigComplex {
        let part = |n: &IBig| BigFloat::from_parts(n.clone(), self.exponent);
        BigComplex::new(part(&self.re), part(&self.im), self.bits.max(DOUBLE))
    }
    fn set(&mut self, _: usize, value: BigComplex) {
        // Two machine floats of different sizes need more than 53 bits to be held exactly.
        let bits = value.bits().max(LADDER[2]);
        let Big { re, exponent, .. } = Big::real(&value.im, bits);
        *self = Big::real(&value.re, bits).plus(&Big { re: IBig::ZERO, im: re, exponent, bits });
    }
    fn plus(&self, other: &Self) -> Self {
        let bits = self.bits.max(other.bits);
        let (Some(a), Some(b)) = (self.top(), other.top()) else {
            return Big { bits, ..if self.top().is_some() { self } else { other }.clone() };
        };
        let exponent = self.exponent.min(other.exponent).max(a.max(b) - bits as isize - 4);
        let sum = |x: &IBig, y: &IBig| shifted(x, self.exponent - exponent) + shifted(y, other.exponent - exponent);
        Big { re: sum(&self.re, &other.re), im: sum(&self.im, &other.im), exponent, bits }
    }
    fn minus(&self, other: &Self) -> Self {
        self.plus(&Big { re: -&other.re, im: -&other.im, ..*other })
    }
    fn times(&self, other: &Self) -> Self {
        let (re, im) = (&self.re * &other.re - &self.im * &other.im, &self.re * &other.im + &self.im * &other.re);
        Big::new(re, im, self.exponent + other.exponent, self.bits.max(other.bits))
    }
    /// Big floats have no NaN, and a step with a zero in its place fails as surely.
    fn scaled(&self, factor: &Reals) -> Self {
        let (significand, exponent) = factor[0].decode().unwrap_or((0, 0));
        Big::new(&self.re * significand, &self.im * significand, self.exponent + isize::from(exponent), self.bits)
    }
    /// A singular matrix gets a huge update, which the corrector rejects.
    fn reciprocal(&self) -> Self {
        let norm = IBig::from(self.re.sqr() + self.im.sqr());
        if norm.is_zero() {
            return Big { re: IBig::ONE, exponent: 1 << 16, ..Big::default() };
        }
        let shift = self.bits + 8 + norm.bit_len() / 2;
        Big::new((&self.re << shift) / &norm, (-&self.im << shift) / &norm, -self.exponent - shift as isize, self.bits)
    }
    fn rounded(&self) -> Doubles {
        let part = |n: &IBig| {
            let excess = n.bit_len().saturating_sub(60);
            let half = ((self.exponent + excess as isize) as f64 / 2.0).clamp(-1000.0, 1000.0);
            [(n >> excess).to_f64().value() * half.floor().exp2() * half.ceil().exp2(); LANES]
        };
        Doubles { re: part(&self.re), im: part(&self.im) }
    }
    fn blend(&self, other: &Self, choice: &Reals) -> Self {
        if choice[0] > 0.0 { other.clone() } else { self.clone() }
    }
}
