//! Products and powers of sparse polynomials.

use super::Polynomial;
use crate::job::{self, limits};
use crate::number::{Exponent, Field, IBig, Number, RBig, integer, power_by};
use num_integer::Integer;
use rustc_hash::FxHashMap;

/// The largest table that holds one sum for every monomial in the bounding box of a product.
const DENSE_TABLE: u128 = 1 << 24;

/// Numbers the monomials in the bounding box of a product, so that multiplying monomials is adding numbers.
struct Packing {
    low: Vec<i64>,
    widths: Vec<u128>,
    size: u128,
    keys: [Vec<u128>; 2],
}

impl Packing {
    fn new(a: &Polynomial, b: &Polynomial) -> Option<Packing> {
        let mut packing =
            Packing { low: Vec::new(), widths: Vec::new(), size: 1, keys: [vec![0; a.len()], vec![0; b.len()]] };
        for j in 0..a.variables() {
            let ranges = [a.exponent_range(j), b.exponent_range(j)];
            let width = ranges.iter().map(|(low, high)| (high - low) as u128).sum::<u128>() + 1;
            let stride = packing.size;
            packing.size = stride.checked_mul(width)?;
            for ((keys, factor), (low, _)) in packing.keys.iter_mut().zip([a, b]).zip(ranges) {
                keys.iter_mut().zip(factor.terms()).for_each(|(key, (e, _))| *key += (e[j] - low) as u128 * stride);
            }
            packing.low.push(ranges[0].0 + ranges[1].0);
            packing.widths.push(width);
        }
        Some(packing)
    }

    fn unpack(&self, mut key: u128) -> Vec<i64> {
        let digit = |(low, width): (&i64, &u128)| {
            let digit = key % width;
            key /= width;
            low + digit as i64
        };
        self.low.iter().zip(&self.widths).map(digit).collect()
    }

    /// Sums the products of all pairs of coefficients, monomial by monomial.
    fn accumulate<C, S: Clone>(
        &self,
        [a, b]: [&[C]; 2],
        zero: S,
        add_product: impl Fn(&mut S, &C, &C),
        finish: impl Fn(S) -> Option<Number>,
    ) -> Vec<(Vec<i64>, Number)> {
        let term = |(key, sum)| {
            job::poll();
            finish(sum).map(|c| (self.unpack(key), c))
        };
        if self.size <= DENSE_TABLE && self.size <= 8 * (a.len() * b.len()) as u128 {
            let mut sums = vec![zero; self.size as usize];
            let offsets: Vec<usize> = self.keys[1].iter().map(|&key| key as usize).collect();
            for (&key, x) in self.keys[0].iter().zip(a) {
                job::poll();
                let window = &mut sums[key as usize..];
                offsets.iter().zip(b).for_each(|(&offset, y)| add_product(&mut window[offset], x, y));
            }
            return (0..).zip(sums).filter_map(term).collect();
        }
        let mut sums: FxHashMap<u128, S> = FxHashMap::default();
        for (key, x) in self.keys[0].iter().zip(a) {
            job::poll();
            limits::TERMS.check(sums.len() as f64);
            for (offset, y) in self.keys[1].iter().zip(b) {
                add_product(sums.entry(key + offset).or_insert_with(|| zero.clone()), x, y);
            }
        }
        sums.into_iter().filter_map(term).collect()
    }
}

/// The coefficients as integers, and the number by which to multiply those.
fn integral(coefficients: &[Number]) -> Option<(Vec<IBig>, Number)> {
    if let Some(&Number::Modular { modulus, .. }) = coefficients.iter().find(|c| c.as_fraction().is_none()) {
        let unit = Number::Modular { value: 1, modulus };
        let lift =
            |c: &Number| if let Number::Modular { value, .. } = c.times(&unit) { Some(value.into()) } else { None };
        return Some((coefficients.iter().map(lift).collect::<Option<_>>()?, unit));
    }
    let fractions: Vec<_> = coefficients.iter().map(Number::as_fraction).collect::<Option<_>>()?;
    let (numerators, denominator) = integer::common_denominator(fractions.into_iter());
    Some((numerators, Number::from(RBig::from_parts(IBig::ONE, denominator)).simplified()))
}

fn packed_product(packing: &Packing, a: &[Number], b: &[Number]) -> Vec<(Vec<i64>, Number)> {
    let Some(((a, p), (b, q))) = integral(a).zip(integral(b)) else {
        return packing.accumulate([a, b], Number::zero(), Number::add_product, |c| (!c.is_zero()).then_some(c));
    };
    let unit = p.times(&q);
    let finish = |sum: IBig| (!sum.is_zero()).then(|| Number::from(sum).times(&unit).simplified());
    let height = |x: &[IBig]| x.iter().map(integer::log2).fold(0.0, f64::max);
    let words = |x: &[IBig]| x.iter().map(|c| i64::try_from(c).ok()).collect::<Option<Vec<_>>>();
    let bits = height(&a) + height(&b) + (a.len() as f64).log2();
    limits::INTEGER_BITS.check(bits);
    match (words(&a), words(&b)) {
        (Some(a), Some(b)) if bits < 126.0 => {
            let add_product = |sum: &mut i128, x: &i64, y: &i64| *sum += i128::from(*x) * i128::from(*y);
            packing.accumulate([&a, &b], 0, add_product, |sum| if sum == 0 { None } else { finish(sum.into()) })
        }
        _ => packing.accumulate([&a, &b], IBig::ZERO, |sum, x, y| *sum += x * y, finish),
    }
}

impl Polynomial {
    pub fn times(&self, other: &Polynomial) -> Polynomial {
        let (n, denominator) = (self.variables(), self.denominator().lcm(&other.denominator()));
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        let (a, b) = (short.over_denominator(denominator), long.over_denominator(denominator));
        if a.len() == 1 {
            let exponents = b.terms().flat_map(|(e, _)| e.iter().zip(a.exponent(0)).map(|(x, y)| x + y));
            let coefficients = b.coefficients().iter().map(|c| c.times(&a.coefficients()[0]).simplified());
            return Polynomial::from_sorted(n, denominator, exponents.collect(), coefficients.collect());
        }
        match Packing::new(&a, &b) {
            _ if a.is_zero() => Polynomial::zero(n),
            Some(p) => Polynomial::from_terms(n, denominator, packed_product(&p, a.coefficients(), b.coefficients())),
            None => Polynomial::sum(n, (0..short.len()).map(|k| short.term(k).times(long))),
        }
    }

    /// The sum of many polynomials, merged in a balanced tree.
    pub fn sum(variables: usize, summands: impl IntoIterator<Item = Polynomial>) -> Polynomial {
        Self::merged(variables, &mut summands.into_iter())
    }

    /// Not generic, so that it is compiled once.
    fn merged(variables: usize, summands: &mut dyn Iterator<Item = Polynomial>) -> Polynomial {
        let mut partial: Vec<Polynomial> = Vec::new();
        for mut summand in summands {
            job::poll();
            while let Some(previous) = partial.pop_if(|previous| previous.len() <= 2 * summand.len()) {
                summand = previous.plus(&summand);
            }
            limits::TERMS.check(summand.len() as f64);
            partial.push(summand);
        }
        partial.into_iter().rev().reduce(|sum, p| p.plus(&sum)).unwrap_or_else(|| Polynomial::zero(variables))
    }

    pub fn power(&self, n: u64) -> Polynomial {
        if self.len() > 1 && self.domain().characteristic() == 0 {
            // The power has at least n + 1 terms, and exact coefficients of about n bits.
            limits::TERMS.check(n as f64);
            if self.domain().precision().is_none() {
                limits::INTEGER_BITS.check((n as f64).powi(2) / 256.0);
            }
        }
        match self.coefficients() {
            [c] => self.monomial_power(Exponent::from(i64::try_from(n).unwrap_or(i64::MAX)), c.power(n)),
            // With several variables, many small factors are cheaper than squaring.
            _ if n > 2 && self.occurring().len() > 1 && self.len() > 2 && self.domain().characteristic() == 0 => {
                (1..n).fold(self.clone(), |product, _| product.times(self))
            }
            _ => power_by(self, n, Self::times).unwrap_or_else(|| Self::constant(self.variables(), Number::one())),
        }
    }

    /// The power of the first monomial, with a new coefficient.
    pub fn monomial_power(&self, exponent: Exponent, coefficient: Number) -> Polynomial {
        let scale = |e: &i64| e.checked_mul(*exponent.numer()).unwrap_or_else(|| limits::EXPONENT.refuse());
        let exponents = self.exponent(0).iter().map(scale).collect();
        Polynomial::from_sorted(self.variables(), self.denominator() * exponent.denom(), exponents, vec![coefficient])
    }

    /// The inverse of a polynomial with one term.
    pub fn inverse(&self) -> Option<Polynomial> {
        let [coefficient] = self.coefficients() else { return None };
        Some(self.monomial_power((-1).into(), coefficient.inverse()?.simplified()))
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::job::{Random, Seed};
    use rand::RngExt;

    /// A polynomial with small integer coefficients times `unit`.
    pub fn random_polynomial(random: &mut Random, n: usize, terms: usize, degree: i64, unit: &Number) -> Polynomial {
        let mut term = |_| {
            let exponent: Vec<i64> = (0..n).map(|_| random.random_range(0..=degree)).collect();
            (
                exponent,
                Number::from_i64(random.random_range(1..10) * [1, -1][random.random_range(0..2usize)]).times(unit),
            )
        };
        Polynomial::from_terms(n, 1, (0..terms).map(&mut term))
    }

    #[test]
    fn every_kernel_agrees_with_termwise_products() {
        let mut random = Seed(2).random();
        let big = Number::from_i64(3).power(90);
        for unit in [Number::one(), Number::fraction(1, 6), big, Number::Modular { value: 1, modulus: 7 }, Number::i()]
        {
            for (n, degree) in [(1, 9), (3, 2), (3, 1000), (6, 1 << 30)] {
                let [f, g] = [(); 2].map(|()| random_polynomial(&mut random, n, 12, degree, &unit));
                let plain = (0..f.len()).fold(Polynomial::zero(n), |sum, k| sum.plus(&f.term(k).times(&g)));
                assert!(f.times(&g).equals(&plain));
            }
        }
    }
}
