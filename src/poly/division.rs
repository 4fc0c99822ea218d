//! Division of polynomials.

use super::{MonomialOrder, Polynomial};
use crate::job::{self, limits};
use crate::number::{Field, Number};
use dashu_base::DivEuclid;
use num_integer::Integer;
use std::cmp::Ordering;
use std::collections::BTreeMap;

#[derive(PartialEq, Eq)]
struct Monomial<'a>(Vec<i64>, &'a MonomialOrder);

impl Ord for Monomial<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.compare(&self.0, &other.0)
    }
}

impl PartialOrd for Monomial<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum DivisionMode {
    /// Give up at the first term of a remainder.
    Exact,
    OverField,
    OverIntegers,
}

fn divide(
    f: &Polynomial,
    g: &Polynomial,
    order: &MonomialOrder,
    mode: DivisionMode,
) -> Option<(Polynomial, Polynomial)> {
    let (n, denominator) = (f.variables(), f.denominator().lcm(&g.denominator()));
    let (f, g) = (f.over_denominator(denominator), g.over_denominator(denominator));
    let lead = *g.positions_in(order).first()?;
    let mut rest: BTreeMap<Monomial, Number> =
        f.terms().map(|(e, c)| (Monomial(e.to_vec(), order), c.clone())).collect();
    let (mut quotient, mut remainder) = (Vec::new(), Vec::new());
    while let Some((Monomial(exponent, _), c)) = rest.pop_last() {
        job::poll();
        limits::TERMS.check(quotient.len() as f64);
        let shift: Vec<i64> = exponent.iter().zip(g.exponent(lead)).map(|(a, b)| a - b).collect();
        let (factor, left) = match (c.simplified(), g.coefficients()[lead].simplified()) {
            _ if shift.iter().any(|&e| e < 0) => (Number::zero(), c),
            (Number::Integer(a), Number::Integer(b)) if mode == DivisionMode::OverIntegers => {
                let whole = (&a).div_euclid(&b);
                (whole.clone().into(), (a - whole * b).into())
            }
            (a, b) => (a.over(&b)?.simplified(), Number::zero()),
        };
        if !left.is_zero() {
            if mode == DivisionMode::Exact {
                return None;
            }
            remainder.push((exponent, left));
        }
        for (_, (e, c)) in g.terms().enumerate().filter(|(k, _)| *k != lead && !factor.is_zero()) {
            let monomial = Monomial(e.iter().zip(&shift).map(|(a, b)| a + b).collect(), order);
            rest.entry(monomial).or_insert_with(Number::zero).subtract_product(&factor, c);
        }
        quotient.push((shift, factor));
    }
    Some((Polynomial::from_terms(n, denominator, quotient), Polynomial::from_terms(n, denominator, remainder)))
}

impl Polynomial {
    /// Quotient and remainder; `None` for a zero divisor. With `integers`, integer coefficients are
    /// divided with remainder too.
    pub fn divide(
        &self,
        divisor: &Polynomial,
        order: &MonomialOrder,
        integers: bool,
    ) -> Option<(Polynomial, Polynomial)> {
        divide(self, divisor, order, if integers { DivisionMode::OverIntegers } else { DivisionMode::OverField })
    }

    /// The remainder by several polynomials, each with its leading monomial, whose coefficient is 1.
    pub fn remainder(&self, divisors: &[(&[i64], &Polynomial)], order: &MonomialOrder) -> Polynomial {
        let mut rest: BTreeMap<Monomial, Number> =
            self.terms().map(|(e, c)| (Monomial(e.to_vec(), order), c.clone())).collect();
        let mut remainder = Vec::new();
        while let Some((Monomial(exponent, _), factor)) = rest.pop_last() {
            job::poll();
            limits::TERMS.check(rest.len() as f64);
            let dividing = divisors.iter().filter(|(lead, _)| lead.iter().zip(&exponent).all(|(a, b)| a <= b));
            let Some((lead, g)) = dividing.min_by_key(|(_, g)| g.len()).filter(|_| !factor.is_zero()) else {
                remainder.push((exponent, factor.simplified()));
                continue;
            };
            for (e, c) in g.terms().filter(|(e, _)| e != lead) {
                let monomial = Monomial((0..e.len()).map(|j| e[j] + exponent[j] - lead[j]).collect(), order);
                rest.entry(monomial).or_insert_with(Number::zero).subtract_product(&factor, c);
            }
        }
        Polynomial::from_terms(self.variables(), 1, remainder)
    }

    /// The quotient, if it is a Laurent polynomial.
    pub fn exact_quotient(&self, divisor: &Polynomial) -> Option<Polynomial> {
        let (f, g) = (self.without_monomial_content(), divisor.without_monomial_content());
        let (quotient, _) = divide(&f, &g, &MonomialOrder::GRevLex, DivisionMode::Exact)?;
        Some(quotient.times(&self.monomial_content()).times(&divisor.monomial_content().inverse()?))
    }

    /// The multiple with leading coefficient 1.
    pub fn monic(&self) -> Polynomial {
        let lead = self.coefficients().first();
        self.map_coefficients(|c| lead.and_then(|lead| c.over(lead)).unwrap_or_else(Number::zero).simplified())
    }

    /// The standard multiple: coprime integers with a positive lead if the coefficients are rational, else monic.
    pub fn normalized(&self) -> Polynomial {
        let monic = self.monic();
        let rationals: Option<Vec<_>> = monic.coefficients().iter().map(Number::to_rational).collect();
        let Some(rationals) = rationals else { return monic };
        let mut integers = crate::number::integer::direction(&rationals).into_iter();
        monic.map_coefficients(|_| integers.next().unwrap_or_default().into())
    }

    /// The coefficients as a polynomial in one variable, by exponent.
    pub fn coefficients_in(&self, variable: usize) -> BTreeMap<i64, Polynomial> {
        let mut groups: BTreeMap<i64, Vec<(Vec<i64>, Number)>> = BTreeMap::new();
        for (e, c) in self.terms() {
            let mut rest = e.to_vec();
            groups.entry(std::mem::take(&mut rest[variable])).or_default().push((rest, c.clone()));
        }
        groups
            .into_iter()
            .map(|(k, terms)| (k, Self::from_terms(self.variables(), self.denominator(), terms)))
            .collect()
    }
}
