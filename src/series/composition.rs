//! The composition of exact power series by baby steps and giant steps (Brent and Kung, "Fast Algorithms for Manipulating
//! Formal Power Series"): about 2 sqrt(n) products, where Horner's rule takes n.

use crate::job;
use crate::number::adic::add_multiple;
use crate::number::{Field, IBig, Number, UBig, dense, unboxed};

/// The first powers of the inner series.
enum BabySteps {
    /// Over one denominator, so that a combination takes no gcd until its end.
    Rational(Vec<Vec<IBig>>, UBig),
    Other(Vec<Vec<Number>>),
}

impl BabySteps {
    fn new(mut powers: Vec<Vec<Number>>, len: usize, outer: &[Number]) -> BabySteps {
        powers.iter_mut().for_each(|power| power.resize(len, Number::zero()));
        match unboxed::numerators(&powers.concat()).filter(|_| outer.iter().all(|c| c.as_fraction().is_some())) {
            Some((all, denominator)) => {
                BabySteps::Rational(all.chunks(len).map(<[IBig]>::to_vec).collect(), denominator)
            }
            None => BabySteps::Other(powers),
        }
    }

    fn combination(&self, factors: &[Number], len: usize) -> Vec<Number> {
        job::poll();
        match self {
            BabySteps::Rational(powers, denominator) => {
                let (mut sum, (factors, common)) =
                    (Vec::new(), unboxed::numerators(factors).expect("they are rational"));
                factors.iter().zip(powers).for_each(|(factor, power)| add_multiple(&mut sum, factor, &power[..len]));
                unboxed::from_numerators(sum, &(denominator * common))
            }
            BabySteps::Other(powers) => factors
                .iter()
                .zip(powers)
                .fold(Vec::new(), |sum, (factor, power)| dense::sum(&sum, &dense::scaled(&power[..len], factor))),
        }
    }
}

/// The first `len` terms of `outer(t^valuation inner(t))`, for a positive valuation.
pub fn compose(outer: &[Number], inner: &[Number], valuation: usize, len: usize) -> Vec<Number> {
    let outer = &outer[..outer.len().min(len.div_ceil(valuation))];
    let (stride, mut powers, mut giant) = (outer.len().isqrt().max(1), Vec::new(), vec![Number::one()]);
    let shifted = |f: &[Number], power: usize| [&vec![Number::zero(); power * valuation], f].concat();
    for k in 0..stride {
        powers.push(shifted(&giant, k));
        giant = Number::convolve(&giant, inner, 0..len.saturating_sub((k + 1) * valuation));
    }
    let (babies, mut sum) = (BabySteps::new(powers, len, outer), Vec::new());
    for (k, block) in outer.chunks(stride).enumerate().rev() {
        let needed = len - k * stride * valuation;
        let higher = Number::convolve(&sum, &giant, 0..needed.saturating_sub(stride * valuation));
        sum = dense::sum(&babies.combination(block, needed), &shifted(&higher, stride));
    }
    sum
}
