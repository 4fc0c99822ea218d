//! Dense polynomials in one variable as slices of coefficients, the constant term first.
//!
//! Number fields, series and `poly::univariate` are all built on these. Results have no trailing zero.

use super::words::{self, Prime};
use super::{Domain, Field, IBig, Number, integer, integral, unboxed};
use crate::job;

pub fn trimmed<C: Field>(mut a: Vec<C>) -> Vec<C> {
    while a.last().is_some_and(C::is_zero) {
        a.pop();
    }
    a
}

pub fn sum<C: Field>(a: &[C], b: &[C]) -> Vec<C> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let overlap = long.iter().zip(short).map(|(x, y)| x.plus(y));
    trimmed(overlap.chain(long[short.len()..].iter().cloned()).collect())
}

pub fn difference<C: Field>(a: &[C], b: &[C]) -> Vec<C> {
    sum(a, &b.iter().map(C::negated).collect::<Vec<_>>())
}

pub fn scaled<C: Field>(a: &[C], factor: &C) -> Vec<C> {
    trimmed(a.iter().map(|x| x.times(factor)).collect())
}

pub fn product<C: Field>(a: &[C], b: &[C]) -> Vec<C> {
    trimmed(C::convolve(a, b, 0..usize::MAX))
}

pub fn derivative<C: Field>(a: &[C]) -> Vec<C> {
    trimmed(a.iter().zip(0..).skip(1).map(|(c, k)| c.times(&C::from_i64(k))).collect())
}

pub fn evaluate<C: Field>(a: &[C], x: &C) -> C {
    a.iter().rev().fold(C::zero(), |value, c| value.times(x).plus(c))
}

pub fn monic<C: Field>(a: &[C]) -> Vec<C> {
    a.last().and_then(C::inverse).map(|factor| scaled(a, &factor)).unwrap_or_default()
}

/// The prime, and the two polynomials as words, if they are over a prime field and the second is no constant.
fn in_words(a: &[Number], b: &[Number]) -> Option<(Prime, Vec<u64>, Vec<u64>)> {
    let Domain::Prime(p) = unboxed::domain(a.iter().chain(b))? else { return None };
    let prime = Prime::new(p);
    let [a, b] = [a, b].map(|f| unboxed::residues(f, prime).map(words::trimmed));
    Some((prime, a?, b.filter(|b| b.len() > 1)?))
}

/// Quotient and remainder. Division by zero leaves everything in the remainder.
pub fn divide(a: &[Number], b: &[Number]) -> (Vec<Number>, Vec<Number>) {
    /// With a quotient or a divisor this short, converting costs more than it saves.
    const SHORT: usize = 3;
    match (b.len() > SHORT && a.len() > b.len() + SHORT).then(|| in_words(a, b)).flatten() {
        Some((prime, a, b)) => <[_; 2]>::from(prime.divide(&a, &b)).map(|f| unboxed::from_residues(&f, prime)).into(),
        None => long_division(a, b),
    }
}

fn long_division(a: &[Number], b: &[Number]) -> (Vec<Number>, Vec<Number>) {
    let mut rest = a.to_vec();
    let Some(unit) = b.last().and_then(Number::inverse).filter(|_| a.len() >= b.len()) else {
        return (Vec::new(), trimmed(rest));
    };
    let degree = b.len() - 1;
    let mut quotient = vec![Number::zero(); a.len() - degree];
    for k in (0..quotient.len()).rev() {
        job::poll();
        if !rest[k + degree].is_zero() {
            quotient[k] = rest[k + degree].times(&unit);
            for (r, c) in rest[k..k + degree].iter_mut().zip(b).filter(|(_, c)| !c.is_zero()) {
                r.subtract_product(&quotient[k], c);
            }
        }
    }
    rest.truncate(degree);
    (trimmed(quotient), trimmed(rest))
}

pub fn remainder(a: &[Number], b: &[Number]) -> Vec<Number> {
    divide(a, b).1
}

/// The inverse of `a` modulo `modulus`, if they are coprime. For exact coefficients.
pub fn inverse_modulo(a: &[Number], modulus: &[Number]) -> Option<Vec<Number>> {
    /// Up to this length, rational numbers do not swell enough for primes to pay.
    const SHORT: usize = 6;
    if let Some((prime, a, modulus)) = in_words(a, modulus) {
        return Some(unboxed::from_residues(&prime.inverse_modulo(&a, &modulus)?, prime));
    } else if a.len().min(modulus.len()) > SHORT
        && let Some(((a, denominator), (modulus, _))) = unboxed::numerators(a).zip(unboxed::numerators(modulus))
    {
        let modulus = integer::primitive(modulus);
        let inverse = || integral::quotient_modulo(&[IBig::from(denominator)], &a, &modulus);
        return (integral::gcd(&a, &modulus).len() == 1)
            .then(|| inverse().into_iter().map(unboxed::from_rational).collect());
    }
    inverse_by_euclid(a, modulus)
}

pub(super) fn inverse_by_euclid(a: &[Number], modulus: &[Number]) -> Option<Vec<Number>> {
    let (mut r0, mut r1) = (modulus.to_vec(), remainder(a, modulus));
    let (mut s0, mut s1) = (Vec::new(), vec![Number::one()]);
    loop {
        // Monic remainders keep rational coefficients small.
        let unit = r1.last()?.inverse()?;
        (r1, s1) = (scaled(&r1, &unit), scaled(&s1, &unit));
        if r1.len() == 1 {
            return Some(s1);
        }
        let (quotient, rest) = divide(&r0, &r1);
        let next = difference(&s0, &product(&quotient, &s1));
        (r0, r1, s0, s1) = (r1, rest, s1, next);
    }
}

/// The first `len` terms of the power series `1/a`, by Newton's method.
pub fn reciprocal<C: Field>(a: &[C], len: usize) -> Option<Vec<C>> {
    let mut inverse = vec![a.first()?.inverse()?];
    while inverse.len() < len && a.len() > 1 {
        let (known, goal) = (inverse.len(), len.min(2 * inverse.len()));
        let excess = C::convolve(a, &inverse, known..goal);
        let update = C::convolve(&excess, &inverse, 0..goal - known);
        inverse.extend(update.iter().map(C::negated));
        inverse.resize(goal, C::zero());
    }
    inverse.truncate(len);
    Some(trimmed(inverse))
}
