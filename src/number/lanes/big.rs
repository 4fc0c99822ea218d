//! Floats of any length on the heap, for more bits than the widest lanes hold.

use super::pack::{Doubles, LANES, Pack, Reals};
use super::scalar::LaneValue;
use crate::number::{BigComplex, BigFloat, DOUBLE, IBig};
use dashu_base::{BitTest, FloatEncoding};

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
    type Scalar = BigComplex;
    const WIDTH: usize = 1;
    fn get(&self, _: usize) -> BigComplex {
        let part = |n: &IBig| BigFloat::from_parts(n.clone(), self.exponent);
        BigComplex::new(part(&self.re), part(&self.im), self.bits.max(DOUBLE))
    }
    fn set(&mut self, _: usize, value: BigComplex) {
        // Two machine floats of different sizes need more than 53 bits to be held exactly.
        let bits = value.bits().max(4 * DOUBLE);
        let Big { re, exponent, .. } = Big::real(&value.im, bits);
        *self = Big::real(&value.re, bits).plus(&Big { re: IBig::ZERO, im: re, exponent, bits });
    }
    fn from_doubles(values: &Doubles) -> Self {
        Self::splat(BigComplex::from_double(values.get(0).to_c64()))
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
