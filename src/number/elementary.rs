//! Roots, logarithms and the other elementary functions of a number, on their principal branches.

use super::{BigComplex, BigFloat, C64, DOUBLE, Field, IBig, Number, RBig, big_float};
use crate::job::{self, limits};
use dashu_base::Abs;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Elementary {
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Asin,
    Acos,
    Atan,
}

impl Elementary {
    /// The float value at `x`, in the precision of `x`. `None` at a pole.
    pub fn at(self, x: &Number) -> Option<Number> {
        let bits = x.precision().unwrap_or(DOUBLE);
        let real = x.domain().is_real() && self.is_real_at(x);
        let z = x.to_c64();
        if bits == DOUBLE && (z.l1_norm().is_normal() || x.is_zero()) {
            // Adding zero turns -0 into 0, which puts negative reals on the upper side of the cut.
            let value = if real { self.of_real(z.re).into() } else { self.of_complex(z + C64::default()) };
            if value.l1_norm().is_normal() {
                return Some(if real { Number::Real(value.re) } else { Number::Complex(value) });
            }
        }
        let size = if x.is_zero() { 0.0 } else { x.magnitude() };
        // Near zero the formulas cancel, and far out the periodic functions need the whole argument.
        let extra = if matches!(self, Elementary::Sqrt | Elementary::Log) { 0.0 } else { size.abs() };
        limits::PRECISION.check(extra);
        let argument = x.to_big(bits + 32 + extra as usize);
        let slow = argument.bits() > 1 << 14;
        let work = move || self.of_big(&argument);
        let value = if slow { job::detached(work) } else { work() }?;
        Some(Number::big(if real { BigComplex::real(value.re, bits) } else { value.with_precision(bits) }, real))
    }

    fn is_real_at(self, x: &Number) -> bool {
        match self {
            Elementary::Sqrt | Elementary::Log => x.compare(&Number::zero()).is_ge(),
            Elementary::Asin | Elementary::Acos => x.abs().compare(&Number::one()).is_le(),
            _ => true,
        }
    }

    fn of_real(self, x: f64) -> f64 {
        use Elementary::*;
        match self {
            Sqrt => x.sqrt(),
            Exp => x.exp(),
            Log => x.ln(),
            Sin => x.sin(),
            Cos => x.cos(),
            Tan => x.tan(),
            Sinh => x.sinh(),
            Cosh => x.cosh(),
            Tanh => x.tanh(),
            Asin => x.asin(),
            Acos => x.acos(),
            Atan => x.atan(),
        }
    }

    /// Not a number for the functions whose textbook formulas lose digits in machine floats.
    fn of_complex(self, z: C64) -> C64 {
        use Elementary::*;
        match self {
            Exp => z.exp(),
            Log => z.ln(),
            Sin => z.sin(),
            Cos => z.cos(),
            Sinh => z.sinh(),
            Cosh => z.cosh(),
            Sqrt | Tan | Tanh | Asin | Acos | Atan => f64::NAN.into(),
        }
    }

    fn of_big(self, z: &BigComplex) -> Option<BigComplex> {
        use Elementary::*;
        let one = BigComplex::from_integer(&IBig::ONE, z.bits());
        let times_i = |w: &BigComplex| BigComplex { re: -&w.im, im: w.re.clone() };
        let over_i = |w: BigComplex| BigComplex { re: w.im, im: -w.re };
        Some(match self {
            Sqrt => square_root(z),
            Exp => {
                limits::EXPONENT.check(z.re.to_f64().value().abs());
                let (size, (sin, cos)) = (z.re.exp(), z.im.sin_cos());
                BigComplex { re: &size * cos, im: size * sin }
            }
            Log if z.is_zero() => return None,
            Log => BigComplex::new((z.re.sqr() + z.im.sqr()).ln() / BigFloat::from(2), argument(z), z.bits()),
            Sinh => Exp.of_big(z)?.minus(&Exp.of_big(&z.negated())?).shifted(-1),
            Cosh => Exp.of_big(z)?.plus(&Exp.of_big(&z.negated())?).shifted(-1),
            Tanh => Sinh.of_big(z)?.over(&Cosh.of_big(z)?)?,
            Sin => over_i(Sinh.of_big(&times_i(z))?),
            Cos => Cosh.of_big(&times_i(z))?,
            Tan => over_i(Tanh.of_big(&times_i(z))?),
            Asin => over_i(Log.of_big(&times_i(z).plus(&square_root(&one.minus(&z.times(z)))))?),
            Acos => over_i(Log.of_big(&z.plus(&times_i(&square_root(&one.minus(&z.times(z))))))?),
            Atan => {
                over_i(Log.of_big(&one.plus(&times_i(z)))?.minus(&Log.of_big(&one.minus(&times_i(z)))?)).shifted(-1)
            }
        })
    }
}

fn is_negative(x: &BigFloat) -> bool {
    *x.repr().significand() < IBig::ZERO
}

fn argument(z: &BigComplex) -> BigFloat {
    match (big_float::is_zero(&z.im), is_negative(&z.re)) {
        (true, true) => BigFloat::pi(z.bits()),
        (true, false) => BigFloat::ZERO,
        _ => z.im.atan2(&z.re),
    }
}

fn square_root(z: &BigComplex) -> BigComplex {
    if z.is_zero() {
        return z.clone();
    }
    let large = ((z.abs() + z.re.clone().abs()) / BigFloat::from(2)).sqrt();
    let small = z.im.clone().abs() / (&large * BigFloat::from(2));
    let (re, im) = if is_negative(&z.re) { (small, large) } else { (large, small) };
    BigComplex { re, im: if is_negative(&z.im) { -im } else { im } }
}

impl Number {
    pub fn pi(bits: usize) -> Number {
        let pi = if bits > 1 << 14 { job::detached(move || BigFloat::pi(bits)) } else { BigFloat::pi(bits) };
        Number::big(BigComplex::real(pi, bits), true)
    }

    /// The `n`-th root of a rational number, if that is rational or a rational multiple of `ii`. It is the
    /// same root as [`Number::float_power`] takes.
    pub fn exact_root(&self, n: i64) -> Option<Number> {
        let (numerator, denominator) = self.to_rational()?.into_parts();
        if numerator < IBig::ZERO && n % 2 == 0 {
            return Some(self.negated().exact_root(n).filter(|_| n == 2)?.times(&Number::i()));
        }
        let (top, bottom) = (numerator.nth_root(n as usize), denominator.nth_root(n as usize));
        (top.pow(n as usize) == numerator && bottom.pow(n as usize) == denominator)
            .then(|| Number::from(RBig::from_parts(top, bottom)).simplified())
    }

    /// `self^exponent` as a float. As in Macaulay2, an odd root of a negative real number is real;
    /// all other powers are principal. `None` for a power of zero that is not defined.
    pub fn float_power(&self, exponent: &Number) -> Option<Number> {
        let bits = self.precision().into_iter().chain(exponent.precision()).min().unwrap_or(DOUBLE);
        if self.is_zero() {
            let value = Number::from_i64(exponent.is_zero().into()).to_float(bits);
            return (exponent.is_zero() || exponent.parts().0.compare(&Number::zero()).is_gt()).then_some(value);
        }
        if exponent.equals(&Number::fraction(1, 2)) {
            return Elementary::Sqrt.at(&self.to_float(bits));
        }
        if self.domain().is_real() && exponent.domain().is_real() {
            if self.compare(&Number::zero()).is_gt() {
                let power = self.to_c64().re.powf(exponent.to_c64().re);
                if bits == DOUBLE && power.is_normal() && exponent.precision().is_some() {
                    return Some(Number::Real(power));
                }
            } else if let Some(q) = exponent.to_exact().to_rational().filter(|q| q.denominator() % 2u8 == 1) {
                let size = self.negated().float_power(exponent)?;
                return Some(if q.numerator() % 2 == 0 { size } else { size.negated() });
            }
        }
        let logarithm = Elementary::Log.at(&self.to_float(bits + 64))?;
        Some(Elementary::Exp.at(&logarithm.times(&exponent.to_float(bits + 64)))?.to_float(bits))
    }
}

#[cfg(test)]
mod tests {
    use super::Elementary::*;
    use super::*;

    #[test]
    fn big_floats_agree_with_machine_floats_and_invert_each_other() {
        let points = [Number::Real(0.3), Number::Complex(C64::new(0.4, -0.7)), Number::Real(-0.6)];
        for x in points {
            for f in [Sqrt, Exp, Log, Sin, Cos, Tan, Sinh, Cosh, Tanh, Asin, Acos, Atan] {
                assert!(f.at(&x.to_float(200)).unwrap().minus(&f.at(&x).unwrap()).magnitude() < -49.0, "{f:?} {x}");
            }
            for (f, g) in [(Exp, Log), (Sin, Asin), (Cos, Acos), (Tan, Atan)] {
                let x = x.to_float(200);
                assert!(f.at(&g.at(&x).unwrap()).unwrap().minus(&x).magnitude() < -195.0, "{f:?} {x}");
            }
        }
    }
}
