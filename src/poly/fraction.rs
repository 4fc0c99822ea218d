//! Rational functions.

use super::Polynomial;
use crate::number::{Field, Number};

/// A quotient in lowest terms; with float coefficients, only a denominator that divides exactly is
/// cancelled. The denominator is normalized and has no monomial factor: the numerator takes that.
#[derive(Debug, Clone)]
pub struct Fraction {
    numerator: Polynomial,
    denominator: Polynomial,
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Self {
        Fraction { denominator: Polynomial::constant(numerator.variables(), Number::one()), numerator }
    }
}

impl Fraction {
    /// `None` for a zero denominator.
    pub fn new(numerator: &Polynomial, denominator: &Polynomial) -> Option<Fraction> {
        if let Some(inverse) = denominator.inverse() {
            let quotient = numerator.times(&denominator.monomial_content().inverse()?);
            let lead = &denominator.coefficients()[0];
            let divided = quotient.map_coefficients(|c| c.over(lead).unwrap_or_else(Number::zero).simplified());
            return Some(if lead.precision().is_some() { divided } else { numerator.times(&inverse) }.into());
        }
        let floating = [numerator, denominator].iter().any(|f| f.domain().precision().is_some());
        let common = match floating {
            _ if denominator.is_zero() => return None,
            true if numerator.exact_quotient(denominator).is_some() => denominator.clone(),
            false if let Some(quotient) = numerator.exact_quotient(denominator) => return Some(quotient.into()),
            true => denominator.monomial_content(),
            false => numerator.gcd(denominator),
        };
        let (top, bottom) = (numerator.exact_quotient(&common)?, denominator.exact_quotient(&common)?);
        let denominator = bottom.without_monomial_content().normalized();
        let scale = denominator.term(0).times(&bottom.term(0).inverse()?);
        Some(Fraction { numerator: top.times(&scale), denominator })
    }

    /// From the two polynomials of another fraction, perhaps in other variables.
    pub fn from_reduced(numerator: Polynomial, denominator: Polynomial) -> Fraction {
        Fraction { numerator, denominator }
    }

    pub fn as_polynomial(&self) -> Option<&Polynomial> {
        (self.denominator.len() == 1).then_some(&self.numerator)
    }

    /// Numerator and denominator as people write them: with no negative exponents, and with integer
    /// coefficients if they are rational.
    pub fn parts(&self) -> (Polynomial, Polynomial) {
        let n = self.numerator.variables();
        let poles = self.numerator.monomial_content().map_exponents(n, |e| e.iter().map(|e| (-e).max(0)).collect());
        let rational = self.numerator.coefficients().iter().map(Number::as_fraction).collect::<Option<Vec<_>>>();
        let common = rational
            .filter(|_| self.as_polynomial().is_none())
            .map(|c| crate::number::integer::common_denominator(c.into_iter()).1);
        let scale = common.map_or(poles.clone(), |common| poles.scaled(&Number::Integer(common.into())));
        (self.numerator.times(&scale), self.denominator.times(&scale))
    }

    pub fn plus(&self, other: &Fraction) -> Option<Fraction> {
        if self.denominator.equals(&other.denominator) {
            return Fraction::new(&self.numerator.plus(&other.numerator), &self.denominator);
        }
        let top = self.numerator.times(&other.denominator).plus(&other.numerator.times(&self.denominator));
        Fraction::new(&top, &self.denominator.times(&other.denominator))
    }

    pub fn negated(&self) -> Fraction {
        Fraction { numerator: self.numerator.negated(), denominator: self.denominator.clone() }
    }

    pub fn times(&self, other: &Fraction) -> Option<Fraction> {
        Fraction::new(&self.numerator.times(&other.numerator), &self.denominator.times(&other.denominator))
    }

    pub fn over(&self, other: &Fraction) -> Option<Fraction> {
        Fraction::new(&self.numerator.times(&other.denominator), &self.denominator.times(&other.numerator))
    }

    pub fn power(&self, n: u64) -> Fraction {
        Fraction { numerator: self.numerator.power(n), denominator: self.denominator.power(n) }
    }

    pub fn equals(&self, other: &Fraction) -> bool {
        self.numerator.times(&other.denominator).equals(&other.numerator.times(&self.denominator))
    }

    pub fn derivative(&self, variable: usize) -> Option<Fraction> {
        let (p, q) = (&self.numerator, &self.denominator);
        Fraction::new(&p.derivative(variable).times(q).minus(&p.times(&q.derivative(variable))), &q.times(q))
    }

    pub fn polynomials(&self) -> [&Polynomial; 2] {
        [&self.numerator, &self.denominator]
    }
}
