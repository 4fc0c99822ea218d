//! Euler's Gamma function at rational numbers.

use super::{Elementary, Exponent, Field, Number};
use crate::job;

/// `None` at a pole.
pub fn gamma(s: Exponent, bits: usize) -> Option<Number> {
    let (working, whole) = (bits + 64, s.floor().to_integer());
    let start = s - whole + 1;
    // For 1 <= s < 2, the integral up to n lacks less than (n + 1) exp(-n). It is n^s exp(-n) times the sum of
    // n^k/(s (s + 1) ... (s + k)).
    let n = Number::from_i64(working as i64).to_float(working);
    let mut term = Number::from(start.recip()).to_float(working);
    let (mut sum, mut factor) = (term.clone(), start);
    while term.magnitude() > sum.magnitude() - working as f64 {
        job::poll();
        factor += 1;
        term = term.times(&n).over(&factor.into())?;
        sum = sum.plus(&term);
    }
    let mut value = sum.times(&n.float_power(&start.into())?).times(&Elementary::Exp.at(&n.negated())?);
    for k in 0..whole - 1 {
        job::poll();
        value = value.times(&(start + k).into());
    }
    for k in 0..1 - whole {
        job::poll();
        value = value.over(&(s + k).into())?;
    }
    Some(value.to_float(bits))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn satisfies_the_reflection_formula() {
        for s in [Exponent::new(1, 2), Exponent::new(-7, 3), Exponent::new(41, 5)] {
            let sine = Elementary::Sin.at(&Number::pi(300).times(&s.into())).unwrap();
            let product = gamma(s, 300).unwrap().times(&gamma(-s + 1, 300).unwrap()).times(&sine);
            assert!(product.minus(&Number::pi(300)).magnitude() < -285.0, "{s}");
        }
        assert!(gamma(6.into(), 100).unwrap().minus(&Number::from_i64(120)).magnitude() < -90.0);
        assert!(gamma((-2).into(), 100).is_none());
    }
}
