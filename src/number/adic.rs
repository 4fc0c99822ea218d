//! Dense polynomials modulo a power of a prime, and modulo a monic polynomial as well: the rings of Hensel lifting.
//! Coefficients are the least natural residues. Products are by Kronecker's substitution, and each factor is transformed
//! once, however often it is used.

use super::words::Spectrum;
use super::{IBig, UBig, integral};
use crate::job::{self, limits};
use dashu_base::{BitTest, Sign};
use dashu_int::fast_div::ConstDivisor;

pub struct PrimePower {
    pub value: IBig,
    divisor: ConstDivisor,
}

impl PrimePower {
    pub fn new(prime: u64, exponent: usize) -> PrimePower {
        limits::INTEGER_BITS.check(exponent as f64 * (prime as f64).log2());
        let value = UBig::from(prime).pow(exponent);
        PrimePower { value: value.clone().into(), divisor: ConstDivisor::new(value) }
    }

    pub fn residue(&self, n: &IBig) -> IBig {
        let rest = n % &self.divisor;
        if rest.sign() == Sign::Negative { rest + &self.value } else { rest }
    }

    /// For a number that the prime does not divide.
    pub fn inverse(&self, n: &IBig) -> Option<IBig> {
        Some(self.divisor.reduce(n.clone()).inv()?.residue().into())
    }

    pub fn reduced(&self, f: &[IBig]) -> Vec<IBig> {
        job::poll();
        integral::trimmed(f.iter().map(|c| self.residue(c)).collect())
    }

    pub fn scaled(&self, f: &[IBig], factor: &IBig) -> Vec<IBig> {
        self.reduced(&f.iter().map(|c| c * factor).collect::<Vec<_>>())
    }

    pub fn product(&self, a: &[IBig], b: &[IBig]) -> Vec<IBig> {
        self.reduced(&integral::product(a, b))
    }

    /// The first `count` terms of `1/a`, whose constant term is 1, by Newton's method.
    pub fn reciprocal(&self, a: &[IBig], count: usize) -> Vec<IBig> {
        if count <= 1 {
            return vec![IBig::ONE];
        }
        let known = count.div_ceil(2);
        let mut inverse = self.reciprocal(a, known);
        let excess = self.reduced(&integral::convolve(a, &inverse, known..count));
        let update = integral::convolve(&excess, &inverse, 0..count - known);
        inverse.extend(update.iter().map(|c| self.residue(&-c)));
        inverse.resize(count, IBig::ZERO);
        inverse
    }

    /// Quotient and remainder by a monic polynomial.
    pub fn divide(&self, a: &[IBig], b: &[IBig]) -> (Vec<IBig>, Vec<IBig>) {
        /// With a quotient or a divisor this short, long division is quicker.
        const SHORT: usize = 12;
        let (count, degree) = ((a.len() + 1).saturating_sub(b.len()), b.len() - 1);
        if count.min(degree) <= SHORT {
            let mut rest = a.to_vec();
            for top in (degree..a.len()).rev() {
                job::poll();
                let digit = self.residue(&rest[top]);
                rest[top - degree..top].iter_mut().zip(b).for_each(|(r, c)| *r -= &digit * c);
                rest[top] = digit;
            }
            return (rest.split_off(degree.min(a.len())), self.reduced(&rest));
        }
        let reversed = |f: &[IBig]| f.iter().rev().take(count).map(|c| self.residue(c)).collect::<Vec<_>>();
        let quotient = reversed(&integral::convolve(&reversed(a), &self.reciprocal(&reversed(b), count), 0..count));
        let rest = self.reduced(&difference(&a[..degree], &integral::convolve(&quotient, b, 0..degree)));
        (quotient, rest)
    }
}

/// Adds a multiple of `b`, over the integers.
pub fn add_multiple(a: &mut Vec<IBig>, factor: &IBig, b: &[IBig]) {
    a.resize(a.len().max(b.len()), IBig::ZERO);
    match i8::try_from(factor) {
        Ok(1) => a.iter_mut().zip(b).for_each(|(x, y)| *x += y),
        Ok(-1) => a.iter_mut().zip(b).for_each(|(x, y)| *x -= y),
        _ => a.iter_mut().zip(b).for_each(|(x, y)| *x += factor * y),
    }
}

/// Over the integers.
pub fn difference(a: &[IBig], b: &[IBig]) -> Vec<IBig> {
    let mut difference = a.to_vec();
    add_multiple(&mut difference, &IBig::NEG_ONE, b);
    difference
}

/// The remainders by a monic polynomial q of positive degree n, modulo a power of a prime.
pub struct AdicRing {
    pub power: PrimePower,
    degree: usize,
    /// The words that each coefficient of a sum of products takes.
    slot: usize,
    /// The bits of the number of products in a sum.
    sum_bits: usize,
    /// The quotient of `x^(2n-1)` by q, and q without its lead.
    spectra: Vec<Spectrum>,
}

impl AdicRing {
    /// For sums of at most so many products.
    pub fn new(power: PrimePower, q: &[IBig], products: usize) -> AdicRing {
        let (n, sum_bits) = (q.len() - 1, (products - 1).bit_len());
        let slot = (2 * power.value.bit_len() + n.bit_len() + sum_bits).div_ceil(64);
        let reversed: Vec<IBig> = q.iter().rev().map(|c| power.residue(c)).collect();
        let mut reciprocal = power.reciprocal(&reversed, n);
        reciprocal.reverse();
        let mut ring = AdicRing { power, degree: n, slot, sum_bits, spectra: Vec::new() };
        ring.spectra = vec![ring.spectrum(&reciprocal), ring.spectrum(&ring.power.reduced(&q[..n]))];
        ring
    }

    /// The most bits that a modulus can have whose transforms are no longer than those for one of so many bits.
    pub fn free_bits(bits: usize, degree: usize, products: usize) -> usize {
        let (spare, slots) = (degree.bit_len() + (products - 1).bit_len(), 2 * degree - 1);
        (Spectrum::length(slots * (2 * bits + spare).div_ceil(64)) / slots * 64 - spare) / 2
    }

    /// A remainder, ready to be a factor.
    pub fn spectrum(&self, a: &[IBig]) -> Spectrum {
        let length = Spectrum::length((2 * self.degree - 1) * self.slot);
        let mut words = vec![0; a.len() * self.slot];
        for (slot, c) in words.chunks_mut(self.slot).zip(a) {
            let digits = c.as_sign_words().1;
            slot[..digits.len()].copy_from_slice(digits);
        }
        let most_words = self.degree * self.power.value.bit_len().div_ceil(64);
        Spectrum::new(&words, length, 128.0 + (most_words as f64).log2() + self.sum_bits as f64)
    }

    /// Some coefficients of a sum of products, over the integers.
    fn coefficients(&self, pairs: &[[&Spectrum; 2]], range: std::ops::Range<usize>) -> Vec<IBig> {
        let words = Spectrum::sum_of_products(pairs).carried(range.end * self.slot);
        words.chunks(self.slot).skip(range.start).map(|slot| UBig::from_words(slot).into()).collect()
    }

    /// A sum of products over the integers, which is not yet reduced.
    pub fn sum_of_products(&self, pairs: &[[&Spectrum; 2]]) -> Vec<IBig> {
        if pairs.is_empty() { Vec::new() } else { self.coefficients(pairs, 0..2 * self.degree - 1) }
    }

    /// The remainder of any integer polynomial of degree below 2n.
    pub fn remainder(&self, a: &[IBig]) -> Vec<IBig> {
        let n = self.degree;
        let top = self.power.reduced(&a[n.min(a.len())..]);
        if top.is_empty() {
            return self.power.reduced(&a[..n.min(a.len())]);
        }
        let quotient = self.coefficients(&[[&self.spectrum(&top), &self.spectra[0]]], n - 1..2 * n - 1);
        let multiple = self.coefficients(&[[&self.spectrum(&self.power.reduced(&quotient)), &self.spectra[1]]], 0..n);
        self.power.reduced(&difference(&a[..n], &multiple))
    }

    pub fn times(&self, a: &Spectrum, b: &Spectrum) -> Vec<IBig> {
        self.remainder(&self.sum_of_products(&[[a, b]]))
    }
}
