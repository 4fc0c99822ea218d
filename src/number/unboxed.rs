//! Between lists of [`Number`]s and the words and integers on which the kernels work.

use super::words::Prime;
use super::{Domain, IBig, Number, RBig, UBig, integer};
use crate::job;

/// The ring that holds all the numbers, if there is one.
pub fn domain<'a>(numbers: impl IntoIterator<Item = &'a Number>) -> Option<Domain> {
    numbers.into_iter().try_fold(Domain::Integers, |domain, c| match (c, &domain) {
        (Number::Integer(_), _) => Some(domain),
        (Number::Modular { modulus, .. }, Domain::Prime(p)) if modulus == p => Some(domain),
        _ => domain.join(&c.domain()),
    })
}

/// `None` for a number that is irrational, or whose denominator the prime divides.
pub fn residue(c: &Number, prime: Prime) -> Option<u64> {
    match c {
        Number::Modular { value, .. } => Some(*value),
        Number::Integer(n) => Some(prime.residue(n)),
        Number::Rational(q) => {
            let denominator = Some(q.denominator() % prime.value).filter(|&d| d != 0)?;
            Some(prime.mul(prime.residue(q.numerator()), prime.inv(denominator)))
        }
        _ => None,
    }
}

pub fn residues(f: &[Number], prime: Prime) -> Option<Vec<u64>> {
    f.iter().map(|c| residue(c, prime)).collect()
}

pub fn from_residues(f: &[u64], prime: Prime) -> Vec<Number> {
    f.iter().map(|&value| Number::Modular { value, modulus: prime.value }).collect()
}

/// The numerators over the least common denominator, and that denominator. `None` unless all are rational.
pub fn numerators(f: &[Number]) -> Option<(Vec<IBig>, UBig)> {
    let is_rational = f.iter().all(|c| c.as_fraction().is_some());
    is_rational.then(|| integer::common_denominator(f.iter().filter_map(Number::as_fraction)))
}

/// An integer, if it is one.
pub fn fraction(numerator: IBig, denominator: &UBig) -> Number {
    if denominator.is_one() || numerator.is_zero() {
        return Number::Integer(numerator);
    }
    job::poll();
    // The gcd is quadratic in the length of its arguments, so the twos that they share go first.
    let twos = numerator.trailing_zeros().min(denominator.trailing_zeros()).unwrap_or(0);
    from_rational(RBig::from_parts(numerator >> twos, denominator >> twos))
}

pub fn from_rational(q: RBig) -> Number {
    if q.is_int() { Number::Integer(q.into_parts().0) } else { q.into() }
}

pub fn from_numerators(numerators: Vec<IBig>, denominator: &UBig) -> Vec<Number> {
    numerators.into_iter().map(|n| fraction(n, denominator)).collect()
}

pub fn from_integers(f: Vec<IBig>) -> Vec<Number> {
    f.into_iter().map(Number::Integer).collect()
}
