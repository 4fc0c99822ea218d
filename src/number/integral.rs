//! Dense polynomials over the integers, the constant term first. Products and exact quotients are those of their values at a
//! large power of 2, which is Kronecker's substitution; gcds and inverses come from images modulo primes.

use super::field::product_range;
use super::multimodular::{self, Congruences, PrimeImage};
use super::words::Prime;
use super::{IBig, UBig, integer, long};
use crate::job::{self, limits};
use dashu_base::{BitTest, Sign};
use std::ops::Range;

/// The bits of the largest coefficient, with its sign.
pub fn height(f: &[IBig]) -> usize {
    f.iter().map(|c| c.bit_len() + 1).max().unwrap_or(0)
}

/// An upper bound on log2 of the Euclidean norm, which is exact but for rounding.
pub fn log_norm<'a>(vector: impl Iterator<Item = &'a IBig> + Clone) -> f64 {
    let top = vector.clone().map(IBig::bit_len).max().unwrap_or(0) as f64;
    top + vector.map(|c| (2.0 * (integer::log2(c) - top)).exp2()).sum::<f64>().log2() / 2.0 + 1e-6
}

/// The value at `2^(64 words)`.
fn pack(coefficients: &[IBig], words: usize) -> IBig {
    job::poll();
    limits::INTEGER_BITS.check(2.0 * words as f64 * coefficients.len() as f64);
    let mut digits = [vec![0; coefficients.len() * words], vec![0; coefficients.len() * words]];
    for (k, c) in coefficients.iter().enumerate() {
        let (sign, magnitude) = c.as_sign_words();
        digits[usize::from(sign == Sign::Negative)][k * words..][..magnitude.len()].copy_from_slice(magnitude);
    }
    IBig::from(UBig::from_words(&digits[0])) - UBig::from_words(&digits[1])
}

/// Some of the digits of least size in that base.
fn unpack(packed: &IBig, words: usize, range: Range<usize>) -> Vec<IBig> {
    let (sign, digits) = packed.as_sign_words();
    let (mut slot, mut carry, mut coefficients) = (vec![0; words], false, Vec::with_capacity(range.len()));
    for k in 0..range.end {
        for (word, place) in slot.iter_mut().zip(k * words..) {
            (*word, carry) = digits.get(place).copied().unwrap_or(0u64).overflowing_add(carry.into());
        }
        let is_negative = slot[words - 1] >> 63 == 1;
        carry |= is_negative;
        if k >= range.start && is_negative {
            slot.iter_mut().for_each(|word| *word = !*word);
            coefficients.push(IBig::from_parts(-sign, UBig::from_words(&slot) + 1u8));
        } else if k >= range.start {
            coefficients.push(IBig::from_parts(sign, UBig::from_words(&slot)));
        }
    }
    coefficients
}

/// The bits of the coefficients of a product.
fn product_height(a: &[IBig], b: &[IBig]) -> usize {
    height(a) + height(b) + a.len().min(b.len()).bit_len()
}

/// The coefficients in `range` of a product, or fewer if it ends.
pub fn convolve(a: &[IBig], b: &[IBig], range: Range<usize>) -> Vec<IBig> {
    let (a, b) = (&a[..a.len().min(range.end)], &b[..b.len().min(range.end)]);
    let words = product_height(a, b) / 64 + 1;
    let packed = pack(a, words);
    let product =
        if std::ptr::eq(a, b) { long::product(&packed, &packed) } else { long::product(&packed, &pack(b, words)) };
    unpack(&product, words, product_range(a.len(), b.len(), range))
}

pub fn product(a: &[IBig], b: &[IBig]) -> Vec<IBig> {
    convolve(a, b, 0..usize::MAX)
}

/// The quotient by a primitive polynomial, if there is no remainder. By Gauss's lemma it has integer coefficients.
pub fn exact_quotient(a: &[IBig], b: &[IBig]) -> Option<Vec<IBig>> {
    let Some(count) = (a.len() + 1).checked_sub(b.len()).filter(|&count| count > 0) else {
        return a.is_empty().then(Vec::new);
    };
    let divides = |x: &IBig, y: &IBig| y.is_zero() || !x.is_zero() && (y % x).is_zero();
    if !divides(&b[0], &a[0]) || !divides(&b[b.len() - 1], &a[a.len() - 1]) {
        return None;
    }
    let mut words = (height(a).max(height(b)) + 2 * a.len().bit_len() + 4) / 64 + 1;
    loop {
        let value = long::exact_quotient(&pack(a, words), &pack(b, words))?;
        // Two polynomials with one value there are equal if their coefficients are short enough to be its digits.
        let quotient = unpack(&value, words, 0..count);
        if product_height(&quotient, b) < 64 * words && pack(&quotient, words) == value {
            return Some(quotient);
        }
        words *= 2;
    }
}

/// The primitive multiple with a positive lead.
pub fn normalized(f: Vec<IBig>) -> Vec<IBig> {
    let sign = f.last().map_or(Sign::Positive, IBig::sign);
    integer::primitive(f).into_iter().map(|c| c * sign).collect()
}

/// The normalized gcd of two polynomials that are not zero (Brown, "On Euclid's Algorithm and the Computation of
/// Polynomial Greatest Common Divisors"). No image has a lower degree, so a common divisor of that degree is the gcd.
pub fn gcd(a: &[IBig], b: &[IBig]) -> Vec<IBig> {
    let scale = integer::gcd(&a[a.len() - 1], &b[b.len() - 1]);
    let image = |prime: Prime| {
        let lead = Some(prime.residue(&scale)).filter(|&lead| lead != 0)?;
        let residues = prime.scaled(&prime.gcd(&prime.image(a), &prime.image(b)), lead);
        Some(PrimeImage { shape: vec![residues.len()], residues })
    };
    let accept = |shape: &[usize], images: &Congruences| {
        let candidate = match [a, b].into_iter().find(|f| f.len() == shape[0]) {
            _ if shape == [1] => return Some(vec![IBig::ONE]),
            Some(whole) => normalized(whole.to_vec()),
            None => normalized(images.settled_integers()?),
        };
        exact_quotient(a, &candidate).and_then(|_| exact_quotient(b, &candidate)).map(|_| candidate)
    };
    multimodular::search(&image, &accept)
}

/// The coefficients of `a/b` modulo a primitive polynomial that is coprime to `b`.
pub fn quotient_modulo(a: &[IBig], b: &[IBig], modulus: &[IBig]) -> Vec<super::RBig> {
    let image = |prime: Prime| {
        let reduced = Some(prime.image(modulus)).filter(|reduced| reduced.len() == modulus.len())?;
        let inverse = prime.inverse_modulo(&prime.image(b), &reduced)?;
        Some(PrimeImage {
            shape: Vec::new(),
            residues: prime.remainder(&prime.product(&prime.image(a), &inverse), &reduced),
        })
    };
    let accept = |_: &[usize], images: &Congruences| {
        let fractions = images.fractions()?;
        let (numerators, denominator) =
            integer::common_denominator(fractions.iter().map(|c| (c.numerator(), c.denominator())));
        let mut defect = product(&numerators, b);
        defect.resize(defect.len().max(a.len()), IBig::ZERO);
        defect.iter_mut().zip(a).for_each(|(c, a)| *c -= a * &denominator);
        exact_quotient(&trimmed(defect), modulus).map(|_| fractions)
    };
    multimodular::search(&image, &accept)
}

pub fn trimmed(mut f: Vec<IBig>) -> Vec<IBig> {
    while f.last().is_some_and(IBig::is_zero) {
        f.pop();
    }
    f
}

pub fn derivative(f: &[IBig]) -> Vec<IBig> {
    f.iter().zip(0usize..).skip(1).map(|(c, k)| c * k).collect()
}
