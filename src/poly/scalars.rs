//! The two kinds of field in which sparse interpolation works: words modulo a prime, and [`Number`]s for all others.

use super::finite;
use super::univariate;
use crate::job::Random;
use crate::number::words::Prime;
use crate::number::{Domain, Field, Number, dense, unboxed};

pub trait Scalars {
    type Element: Clone;
    /// `None` if a denominator vanishes.
    fn element(&self, c: &Number) -> Option<Self::Element>;
    fn number(&self, a: &Self::Element) -> Number;
    fn zero(&self) -> Self::Element;
    fn one(&self) -> Self::Element;
    fn is_zero(&self, a: &Self::Element) -> bool;
    fn plus(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn minus(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn times(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;
    /// A random element that is not zero.
    fn sample(&self, random: &mut Random) -> Self::Element;
    /// The monic gcd of dense polynomials, which may end in zeros.
    fn dense_gcd(&self, a: Vec<Self::Element>, b: Vec<Self::Element>) -> Vec<Self::Element>;

    /// The powers from 0 up to the degree.
    fn powers(&self, x: &Self::Element, degree: usize) -> Vec<Self::Element> {
        std::iter::successors(Some(self.one()), |power| Some(self.times(power, x))).take(degree + 1).collect()
    }

    fn value(&self, f: &[Self::Element], x: &Self::Element) -> Self::Element {
        f.iter().rev().fold(self.zero(), |value, c| self.plus(&self.times(&value, x), c))
    }

    /// Multiplies a dense polynomial by `x - root`.
    fn adjoin_root(&self, f: &mut Vec<Self::Element>, root: &Self::Element) {
        f.insert(0, self.zero());
        for k in 1..f.len() {
            f[k - 1] = self.minus(&f[k - 1], &self.times(&f[k], root));
        }
    }
}

impl Scalars for Prime {
    type Element = u64;
    fn element(&self, c: &Number) -> Option<u64> {
        unboxed::residue(c, *self)
    }
    fn number(&self, &value: &u64) -> Number {
        Number::Modular { value, modulus: self.value }
    }
    fn zero(&self) -> u64 {
        0
    }
    fn one(&self) -> u64 {
        1
    }
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }
    #[inline]
    fn plus(&self, a: &u64, b: &u64) -> u64 {
        self.add(*a, *b)
    }
    #[inline]
    fn minus(&self, a: &u64, b: &u64) -> u64 {
        self.sub(*a, *b)
    }
    #[inline]
    fn times(&self, a: &u64, b: &u64) -> u64 {
        self.mul(*a, *b)
    }
    fn inverse(&self, &a: &u64) -> Option<u64> {
        (a != 0).then(|| self.inv(a))
    }
    fn sample(&self, random: &mut Random) -> u64 {
        self.unit(random)
    }
    fn dense_gcd(&self, a: Vec<u64>, b: Vec<u64>) -> Vec<u64> {
        self.gcd(&crate::number::words::trimmed(a), &crate::number::words::trimmed(b))
    }
}

/// A field whose random elements are, in characteristic 0, integers up to a bound.
pub struct Boxed {
    pub field: Domain,
    pub bound: i64,
}

impl Scalars for Boxed {
    type Element = Number;
    fn element(&self, c: &Number) -> Option<Number> {
        Some(c.clone())
    }
    fn number(&self, a: &Number) -> Number {
        // An integer would forget the characteristic.
        a.promoted(&self.field).as_ref().unwrap_or(a).simplified()
    }
    fn zero(&self) -> Number {
        Number::zero()
    }
    fn one(&self) -> Number {
        Number::one()
    }
    fn is_zero(&self, a: &Number) -> bool {
        a.is_zero()
    }
    fn plus(&self, a: &Number, b: &Number) -> Number {
        a.plus(b)
    }
    fn minus(&self, a: &Number, b: &Number) -> Number {
        a.minus(b)
    }
    fn times(&self, a: &Number, b: &Number) -> Number {
        a.times(b)
    }
    fn inverse(&self, a: &Number) -> Option<Number> {
        a.inverse()
    }
    fn sample(&self, random: &mut Random) -> Number {
        std::iter::repeat_with(|| finite::sample(&self.field, self.bound, random))
            .find(|c| !c.is_zero())
            .expect("it never ends")
    }
    fn dense_gcd(&self, a: Vec<Number>, b: Vec<Number>) -> Vec<Number> {
        univariate::gcd(&dense::trimmed(a), &dense::trimmed(b))
    }
}
