//! The fractions that floats stand for. Decimals that people type are within a few rounding errors of a short fraction or
//! a short decimal, and other floats very seldom are.

use super::{Field, IBig, Number, RBig, UBig};
use dashu_base::BitTest;

/// A float may err by two to this power of units in its last place.
pub const ROUNDING_BITS: f64 = 4.0;

/// A short number takes this many bits fewer to write than the float has.
pub const SPARE_BITS: usize = 16;

/// The decimal with the fewest digits in an interval that does not hold 0, and the bits of those digits.
fn shortest_decimal(centre: &RBig, radius: &RBig, size: f64, most: usize) -> Option<(usize, RBig)> {
    let highest = (size * std::f64::consts::LOG10_2).ceil() as isize;
    let power = UBig::from(10u8).pow(highest.unsigned_abs());
    let mut unit = if highest < 0 { RBig::from_parts(IBig::ONE, power) } else { RBig::from(power) };
    loop {
        let digits = (centre / &unit).round();
        let (bits, decimal) = (digits.bit_len(), RBig::from(digits) * &unit);
        if bits > most {
            return None;
        } else if (centre - radius..=centre + radius).contains(&decimal) {
            return Some((bits, decimal));
        }
        unit /= RBig::from(10u8);
    }
}

/// A real or imaginary part, of a number whose size has this log2.
fn short_part(x: &Number, size: f64, bits: usize) -> Option<Number> {
    let centre = x.to_exact().to_rational()?;
    if x.is_zero() {
        return Some(Number::zero());
    }
    let radius = Number::exp2(size.floor() + ROUNDING_BITS - bits as f64).to_exact().to_rational()?;
    let (most, fraction) = (bits.checked_sub(SPARE_BITS)?, RBig::simplest_in(&centre - &radius, &centre + &radius));
    let length = fraction.numerator().bit_len() + fraction.denominator().bit_len();
    match shortest_decimal(&centre, &radius, x.magnitude(), most.min(length)) {
        Some((decimal_length, decimal)) if decimal_length < length => Some(decimal.into()),
        _ => (length <= most).then(|| fraction.into()),
    }
}

/// The rational or Gaussian rational that a float of `bits` bits stands for, if there is any. One that is exact stays.
pub fn short_fraction(c: &Number, bits: usize) -> Option<Number> {
    if c.precision().is_none() {
        return Some(c.clone()).filter(|c| c.as_fraction().is_some() || c.domain() == Number::i().domain());
    }
    let ((re, im), size) = (c.parts(), c.magnitude());
    Some(short_part(&re, size, bits)?.plus(&short_part(&im, size, bits)?.times(&Number::i())).simplified())
}
