//! A number of any kind, and conversions between the kinds.

use super::{
    BigComplex, BigFloat, C64, DOUBLE, Domain, Exponent, Field, IBig, Number, NumberField, RBig, UBig, big_float,
    integer, parametric,
};
use crate::job::{self, limits};
use std::cmp::Ordering;

static ONE: UBig = UBig::ONE;

impl From<IBig> for Number {
    fn from(n: IBig) -> Self {
        Number::Integer(n)
    }
}

impl From<RBig> for Number {
    fn from(q: RBig) -> Self {
        Number::Rational(Box::new(q))
    }
}

impl From<Exponent> for Number {
    fn from(q: Exponent) -> Self {
        Number::fraction(*q.numer(), *q.denom()).simplified()
    }
}

impl Number {
    /// The denominator must not be zero.
    pub fn fraction(numerator: i64, denominator: i64) -> Number {
        RBig::from_parts_signed(numerator.into(), denominator.into()).into()
    }

    /// The exact imaginary unit.
    pub fn i() -> Number {
        NumberField::cyclotomic(4).generator()
    }

    pub fn real(x: f64) -> Number {
        if x.is_finite() { Number::Real(x) } else { Number::complex(x.into()) }
    }

    pub fn complex(z: C64) -> Number {
        if z.is_finite() { Number::Complex(z) } else { Number::big(BigComplex::from_c64(z, DOUBLE), false) }
    }

    /// A float of the precision of `value`, as a machine float where that loses nothing.
    pub fn big(value: BigComplex, real: bool) -> Number {
        let size = value.magnitude().abs();
        if size.is_finite() {
            limits::EXPONENT.check(size);
        }
        if value.bits() == DOUBLE && (size < 1000.0 || value.is_zero()) {
            let z = value.to_c64();
            return if real { Number::Real(z.re) } else { Number::Complex(z) };
        }
        Number::Big { value: Box::new(value), real }
    }

    /// 2 to a real power, in double precision but with no bound on the size.
    pub fn exp2(x: f64) -> Number {
        Number::big(BigComplex::from_c64((x - x.floor()).exp2().into(), DOUBLE).shifted(x.floor() as isize), true)
    }

    pub fn domain(&self) -> Domain {
        match self {
            Number::Integer(_) => Domain::Integers,
            Number::Rational(_) => Domain::Rationals,
            Number::Modular { modulus, .. } => Domain::Prime(*modulus),
            Number::Algebraic(a) => Domain::Extension(a.field.clone()),
            Number::Parametric(f) => Domain::Parameters(f.field().clone()),
            Number::Real(_) => Domain::Real(DOUBLE),
            Number::Complex(_) => Domain::Complex(DOUBLE),
            Number::Big { value, real: true } => Domain::Real(value.bits()),
            Number::Big { value, real: false } => Domain::Complex(value.bits()),
        }
    }

    /// The same number in a ring that contains it. `None` if that ring does not. Among parameters, a constant
    /// stays in the base.
    pub fn promoted(&self, domain: &Domain) -> Option<Number> {
        match (self, domain) {
            _ if self.domain() == *domain => Some(self.clone()),
            (Number::Integer(n), Domain::Rationals) => Some(RBig::from(n.clone()).into()),
            (Number::Integer(_) | Number::Rational(_), &Domain::Prime(modulus)) => {
                let (numerator, denominator) = self.as_fraction()?;
                let inverse = integer::inverse_mod(denominator % modulus, modulus)?;
                let value = integer::multiply_mod(integer::residue(numerator, modulus), inverse, modulus);
                Some(Number::Modular { value, modulus })
            }
            (_, Domain::Extension(field)) => Some(field.element(&[self.promoted(field.base())?])),
            (_, Domain::Parameters(field)) => self.promoted(field.base()),
            _ if !self.domain().is_complex() => None,
            (_, Domain::Real(bits)) => self.domain().is_real().then(|| self.to_float(*bits)),
            (_, Domain::Complex(bits)) => Some(Number::big(self.to_big(*bits), false)),
            _ => None,
        }
    }

    /// The same number in the smallest exact ring below its own: 4/2 becomes an integer.
    pub fn simplified(&self) -> Number {
        match self {
            Number::Rational(q) if q.denominator().is_one() => q.numerator().clone().into(),
            Number::Algebraic(a) if a.coefficients.len() <= 1 => match a.coefficients.first() {
                Some(constant) => constant.simplified(),
                None => Number::zero().promoted(a.field.base()).map_or_else(Number::zero, |zero| zero.simplified()),
            },
            _ => self.clone(),
        }
    }

    /// Numerator and denominator of an integer or rational.
    pub fn as_fraction(&self) -> Option<(&IBig, &UBig)> {
        match self {
            Number::Integer(n) => Some((n, &ONE)),
            Number::Rational(q) => Some((q.numerator(), q.denominator())),
            _ => None,
        }
    }

    /// The value of an exact number that is rational.
    pub fn to_rational(&self) -> Option<RBig> {
        match self.simplified() {
            Number::Integer(n) => Some(n.into()),
            Number::Rational(q) => Some(*q),
            _ => None,
        }
    }

    /// For a rational number other than 0: the power of a prime in it, and the rest.
    pub fn adic_parts(&self, p: u64) -> (i64, Number) {
        let (mut numerator, mut denominator) = self.to_rational().expect("the number is rational").into_parts();
        let mut valuation = 0;
        while !numerator.is_zero() && integer::residue(&numerator, p) == 0 {
            (numerator, valuation) = (numerator / p, valuation + 1);
        }
        while &denominator % p == 0 {
            (denominator, valuation) = (denominator / p, valuation - 1);
        }
        (valuation, RBig::from_parts(numerator, denominator).into())
    }

    pub fn to_i64(&self) -> Option<i64> {
        self.as_fraction().filter(|(_, d)| d.is_one()).and_then(|(n, _)| n.try_into().ok())
    }

    /// The value of a rational number, which must be within the limits of an exponent.
    pub fn to_exponent(&self) -> Option<Exponent> {
        let (numerator, denominator) = self.to_rational()?.into_parts();
        limits::EXPONENT.check(numerator.to_f64().value().abs());
        limits::DENOMINATOR.check(denominator.to_f64().value());
        Some(Exponent::new(numerator.try_into().ok()?, denominator.try_into().ok()?))
    }

    /// The nearest machine float, which may be infinite.
    pub fn to_c64(&self) -> C64 {
        match self {
            Number::Integer(n) => n.to_f64().value().into(),
            Number::Rational(q) => q.to_f64().value().into(),
            Number::Real(x) => x.into(),
            Number::Complex(z) => *z,
            _ => self.to_big(DOUBLE).to_c64(),
        }
    }

    pub fn to_big(&self, bits: usize) -> BigComplex {
        let no_value = || match self.domain().parameters() {
            Some(field) => job::refuse(format!("this needs a numerical value, but there are parameters: {field}")),
            None => job::refuse("an element of a finite field has no numerical value"),
        };
        match self {
            Number::Integer(n) => BigComplex::from_integer(n, bits),
            Number::Rational(q) => BigComplex::from_rational(q, bits),
            Number::Modular { .. } | Number::Parametric(_) => no_value(),
            Number::Algebraic(a) => a.approximate(bits).unwrap_or_else(no_value),
            Number::Real(_) | Number::Complex(_) => BigComplex::from_c64(self.to_c64(), bits),
            Number::Big { value, .. } => value.with_precision(bits),
        }
    }

    /// The nearest float with `bits` bits: real if the domain is real.
    pub fn to_float(&self, bits: usize) -> Number {
        match self {
            Number::Real(_) | Number::Complex(_) if bits == DOUBLE => self.clone(),
            _ => Number::big(self.to_big(bits), self.domain().is_real()),
        }
    }

    /// The exact value of a float, as a rational or Gaussian rational. Exact numbers stay.
    pub fn to_exact(&self) -> Number {
        let Some(bits) = self.precision() else { return self.clone() };
        let value = self.to_big(bits);
        let part = |x| Number::from(big_float::to_rational(x));
        NumberField::cyclotomic(4).element(&[part(&value.re), part(&value.im)]).simplified()
    }

    /// The simplest fraction that rounds to a real float.
    pub fn simplest_rational(&self) -> Option<Number> {
        let value = self.to_big(self.precision()?);
        let simplest = RBig::simplest_from_float(&value.re).filter(|_| big_float::is_zero(&value.im))?;
        Some(Number::from(simplest).simplified())
    }

    /// The real and imaginary parts: exact for rationals, real fields and Gaussian rationals.
    pub fn parts(&self) -> (Number, Number) {
        match self {
            Number::Complex(z) => (Number::Real(z.re), Number::Real(z.im)),
            Number::Algebraic(a) if a.field.unity() == Some(4) => {
                let part = |k| a.coefficients.get(k).cloned().unwrap_or_else(Number::zero);
                (part(0), part(1))
            }
            _ if self.domain().is_real() => (self.clone(), Number::zero()),
            _ => {
                let bits = self.precision().unwrap_or(DOUBLE);
                let value = self.to_big(bits);
                let part = |x: BigFloat| Number::big(BigComplex::real(x, bits), true);
                (part(value.re), part(value.im))
            }
        }
    }

    /// The float `re + im*i`, from two real floats.
    pub fn from_parts(re: &Number, im: &Number, bits: usize) -> Number {
        Number::big(BigComplex { re: re.to_big(bits).re, im: im.to_big(bits).re }, false)
    }

    pub fn is_one(&self) -> bool {
        self.equals(&Number::one())
    }

    /// Equality of values. A float equals only its exact value, as in Macaulay2.
    pub fn equals(&self, other: &Number) -> bool {
        match (self, other) {
            (Number::Integer(a), Number::Integer(b)) => a == b,
            (Number::Rational(a), Number::Rational(b)) => a == b,
            (Number::Parametric(f), Number::Parametric(g)) if f.field() == g.field() => f.compare(&**g).is_eq(),
            (Number::Parametric(_), Number::Integer(_)) => false,
            (Number::Real(_) | Number::Complex(_), Number::Integer(b)) if b.is_zero() => self.is_zero(),
            _ => self.exact_difference(other).is_zero(),
        }
    }

    /// The difference, with no rounding that could change its sign.
    fn exact_difference(&self, other: &Number) -> Number {
        let bits = |x: &Number| match x.as_fraction() {
            Some((n, d)) => dashu_base::BitTest::bit_len(n) + 2 * dashu_base::BitTest::bit_len(d),
            None => x.precision().unwrap_or(DOUBLE),
        };
        if self.precision() == other.precision() {
            return self.minus(other);
        }
        let enough = bits(self) + bits(other) + 2;
        self.to_float(enough).minus(&other.to_float(enough))
    }

    /// The order of the real numbers, extended by real part first and imaginary part second. Residues
    /// are in the order of the integers that they print as. Parameters come after all constants.
    pub fn compare(&self, other: &Number) -> Ordering {
        match (self, other) {
            (Number::Integer(a), Number::Integer(b)) => a.cmp(b),
            (Number::Real(a), Number::Real(b)) => a.partial_cmp(b).unwrap_or(Ordering::Equal),
            _ if self.domain().parameters().or(other.domain().parameters()).is_some() => {
                parametric::formal_order(self, other)
            }
            _ if self.domain().characteristic() + other.domain().characteristic() != 0 => {
                self.digits().cmp(&other.digits())
            }
            _ => match self.exact_difference(other) {
                Number::Integer(n) => n.cmp(&IBig::ZERO),
                Number::Rational(q) => q.numerator().cmp(&IBig::ZERO),
                difference => {
                    let z = difference.to_big(DOUBLE);
                    let sign = |x: &BigFloat| x.repr().significand().cmp(&IBig::ZERO);
                    sign(&z.re).then(sign(&z.im))
                }
            },
        }
    }

    /// The real and imaginary parts in their order, rounded so that errors do not decide it.
    pub fn sort_key(&self) -> [i32; 2] {
        let z = self.to_c64();
        [z.re, z.im].map(|x| x as f32 + 0.0).map(|x| x.to_bits() as i32 ^ if x < 0.0 { i32::MAX } else { 0 })
    }

    /// The integer of least size in a residue class; any other number as it is.
    pub fn balanced(&self) -> Number {
        match *self {
            Number::Modular { value, modulus } if value > modulus / 2 => Number::from_i64(-((modulus - value) as i64)),
            Number::Modular { value, .. } => Number::from_i64(value as i64),
            _ => self.clone(),
        }
    }

    /// The coordinates of an element of a finite field.
    fn digits(&self) -> Vec<Option<i64>> {
        match self {
            Number::Algebraic(a) => a.coefficients.iter().flat_map(Number::digits).collect(),
            _ => vec![self.balanced().to_i64()],
        }
    }

    /// Exact for real numbers and sums of roots of unity, and else a float. A finite field has no conjugation.
    pub fn conjugate(&self) -> Number {
        match self {
            _ if self.domain().is_real() || self.domain().characteristic() != 0 => self.clone(),
            Number::Algebraic(a) if a.field.unity().is_some() => {
                super::dense::evaluate(&a.coefficients, &a.field.generator().inverse().unwrap_or_else(Number::one))
            }
            _ => Number::big(self.to_big(self.precision().unwrap_or(DOUBLE)).conjugate(), false),
        }
    }

    pub fn abs(&self) -> Number {
        match self {
            Number::Complex(z) if z.norm().is_finite() => Number::Real(z.norm()),
            _ if !self.domain().is_real() => {
                let bits = self.precision().unwrap_or(DOUBLE);
                Number::big(BigComplex::real(self.to_big(bits + 8).abs(), bits), true)
            }
            _ if self.compare(&Number::zero()).is_lt() => self.negated(),
            _ => self.clone(),
        }
    }

    /// The largest integer that is not above the real part.
    pub fn floor(&self) -> IBig {
        if let Number::Integer(n) = self {
            return n.clone();
        }
        let exact = self.to_exact();
        if let Some(q) = exact.to_rational() {
            return q.floor();
        }
        let guess = big_float::to_rational(&exact.to_big(exact.magnitude().max(0.0) as usize + 64).re).round();
        if exact.compare(&guess.clone().into()).is_lt() { guess - 1 } else { guess }
    }
}
