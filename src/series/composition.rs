//! The composition of exact power series by baby steps and giant steps (Brent and Kung, "Fast Algorithms for Manipulating
//! Formal Power Series"): about 2 sqrt(n) products, where Horner's rule takes n.

use super::rational::OneDenominator;
use crate::job;
use crate::number::{Field, Number, dense};

/// Series in some form: the first terms of a product, and of a sum of multiples that are shifted.
struct Operations<S> {
    times: fn(&S, &S, usize) -> S,
    combination: Combination<S>,
}

type Combination<S> = fn(&[(&Number, usize, &S)], usize) -> S;

fn plain_combination(terms: &[(&Number, usize, &Vec<Number>)], len: usize) -> Vec<Number> {
    let mut sum = vec![Number::zero(); len];
    for &(factor, shift, f) in terms {
        job::poll();
        sum.iter_mut().skip(shift).zip(f).for_each(|(total, c)| total.add_product(factor, c));
    }
    dense::trimmed(sum)
}

impl<S> Operations<S> {
    fn compose(&self, outer: &[Number], [one, inner]: [S; 2], valuation: usize, len: usize) -> S {
        let (stride, mut powers, unit) = (outer.len().isqrt().max(1), vec![one], Number::one());
        for k in 1..=stride {
            powers.push((self.times)(&powers[k - 1], &inner, len.saturating_sub(k * valuation)));
        }
        let mut sum = (self.combination)(&[], 0);
        for (k, block) in outer.chunks(stride).enumerate().rev() {
            let needed = len - k * stride * valuation;
            let higher = (self.times)(&sum, &powers[stride], needed.saturating_sub(stride * valuation));
            let terms = block.iter().enumerate().map(|(j, c)| (c, j * valuation, &powers[j]));
            sum = (self.combination)(&terms.chain([(&unit, stride * valuation, &higher)]).collect::<Vec<_>>(), needed);
        }
        sum
    }
}

/// The first `len` terms of `outer(t^valuation inner(t))`, for a positive valuation.
pub fn compose(outer: &[Number], inner: &[Number], valuation: usize, len: usize) -> Vec<Number> {
    let (outer, one) = (&outer[..outer.len().min(len.div_ceil(valuation))], vec![Number::one()]);
    if outer.iter().all(|c| c.as_fraction().is_some())
        && let Some(pair) = OneDenominator::new(&one).zip(OneDenominator::new(inner))
    {
        let operations = Operations {
            times: OneDenominator::times,
            combination: |terms, len| OneDenominator::combination(terms, 0..len),
        };
        return operations.compose(outer, pair.into(), valuation, len).into_numbers();
    }
    let operations =
        Operations::<Vec<Number>> { times: |a, b, len| Number::convolve(a, b, 0..len), combination: plain_combination };
    operations.compose(outer, [one, inner.to_vec()], valuation, len)
}
