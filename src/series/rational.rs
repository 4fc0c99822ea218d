//! Rational power series over one denominator. A chain of operations then takes one gcd for each, not one for each term.

use crate::job;
use crate::number::{Field, IBig, Number, UBig, integer, integral, unboxed};
use dashu_base::UnsignedAbs;

pub struct OneDenominator {
    numerators: Vec<IBig>,
    denominator: IBig,
}

impl OneDenominator {
    /// `None` unless all coefficients are rational.
    pub fn new<C: Field>(f: &[C]) -> Option<OneDenominator> {
        let exact = |c: &C| c.precision().is_none().then(|| c.to_number()).filter(|c| c.as_fraction().is_some());
        let (numerators, denominator) = unboxed::numerators(&f.iter().map(exact).collect::<Option<Vec<_>>>()?)?;
        Some(OneDenominator { numerators, denominator: denominator.into() })
    }

    /// Most of the common factor is that of the denominator and the last terms, which have the longest denominators.
    fn cancelled(mut numerators: Vec<IBig>, denominator: IBig) -> OneDenominator {
        let twos = numerators.iter().chain([&denominator]).filter_map(IBig::trailing_zeros).min().unwrap_or(0);
        numerators.iter_mut().for_each(|c| *c >>= twos);
        let denominator = denominator >> twos;
        let mut common = &denominator >> denominator.trailing_zeros().unwrap_or(0);
        for c in numerators.iter().rev() {
            if common.is_one() {
                return OneDenominator { numerators, denominator };
            }
            job::poll();
            common = integer::gcd(&common, &(c % &common));
        }
        OneDenominator {
            numerators: numerators.into_iter().map(|c| c / &common).collect(),
            denominator: denominator / common,
        }
    }

    /// The first `len` terms of the product.
    pub fn times(&self, other: &OneDenominator, len: usize) -> OneDenominator {
        Self::cancelled(
            integral::convolve(&self.numerators, &other.numerators, 0..len),
            &self.denominator * &other.denominator,
        )
    }

    /// Some terms of a sum of series, each times a rational number and a power of t.
    pub fn combination(terms: &[(&Number, usize, &OneDenominator)], range: std::ops::Range<usize>) -> OneDenominator {
        let fractions: Vec<(&IBig, UBig)> = terms
            .iter()
            .map(|(c, _, f)| {
                c.as_fraction()
                    .map(|(top, bottom)| (top, bottom * (&f.denominator).unsigned_abs()))
                    .expect("it is rational")
            })
            .collect();
        let (factors, denominator) = integer::common_denominator(fractions.iter().map(|(top, bottom)| (*top, bottom)));
        let mut sum: Vec<IBig> = Vec::new();
        for (factor, &(_, shift, f)) in factors.iter().zip(terms).filter(|(factor, _)| !factor.is_zero()) {
            job::poll();
            // The factor is mostly a power of 2 if the denominators are.
            let (end, twos) = (range.end.min(shift + f.numerators.len()), factor.trailing_zeros().unwrap_or(0));
            let odd = factor >> twos;
            sum.resize(sum.len().max(end.saturating_sub(range.start)), IBig::ZERO);
            (range.start.max(shift)..end)
                .for_each(|k| sum[k - range.start] += (&odd * &f.numerators[k - shift]) << twos);
        }
        Self::cancelled(sum, denominator.into())
    }

    pub fn into_numbers(self) -> Vec<Number> {
        unboxed::from_numerators(self.numerators, &self.denominator.unsigned_abs())
    }
}
