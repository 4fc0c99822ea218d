//! Greatest common divisors, by evaluation and interpolation over a field and modulo primes over the
//! rationals (Brown, "On Euclid's Algorithm and the Computation of Polynomial Greatest Common
//! Divisors"). Each result is proved by division.

use super::factor::finite;
use super::{MonomialOrder, Polynomial, univariate};
use crate::job::{self, Seed};
use crate::number::{Domain, Field, IBig, Number, dense, integer};
use num_integer::Integer;
use std::cmp::Ordering;
use std::collections::BTreeMap;

impl Polynomial {
    /// The normalized gcd of polynomials with exact coefficients. Its monomial part is the largest
    /// monomial that divides both.
    pub fn gcd(&self, other: &Polynomial) -> Polynomial {
        if self.is_zero() || other.is_zero() {
            return self.plus(other).normalized();
        }
        let n = self.variables();
        let monomial = self.monomial_content().plus(&other.monomial_content()).monomial_content();
        // In the largest powers of the variables of which both are polynomials.
        let denominator = self.denominator().lcm(&other.denominator());
        let pair = [self, other].map(|f| f.without_monomial_content().over_denominator(denominator).into_owned());
        let stride = |j: usize| pair.iter().flat_map(Polynomial::terms).fold(0, |g, (e, _)| e[j].gcd(&g)).max(1);
        let strides: Vec<i64> = (0..n).map(stride).collect();
        let deflate = |e: &[i64]| e.iter().zip(&strides).map(|(e, stride)| e / stride).collect::<Vec<_>>();
        let [f, g] =
            pair.map(|f| Polynomial::from_terms(n, 1, f.terms().map(|(e, c)| (deflate(e), c.clone()))).normalized());
        let variables: Vec<usize> = (0..n).filter(|&j| f.involves(j) || g.involves(j)).collect();
        let gcd = match f.domain().join(&g.domain()).unwrap_or(Domain::Rationals) {
            _ if f.len() == 1 || g.len() == 1 => return monomial,
            _ if f.equals(&g) => f,
            Domain::Integers | Domain::Rationals => over_integers(&f, &g, &variables),
            domain if variables.len() > 1 => over_field(&f, &g, &variables, &finite::roomy(&domain, &[&f, &g])),
            domain => over_field(&f, &g, &variables, &domain),
        };
        let inflate = |e: &[i64]| e.iter().zip(&strides).map(|(e, stride)| e * stride).collect::<Vec<_>>();
        Polynomial::from_terms(n, denominator, gcd.terms().map(|(e, c)| (inflate(e), c.clone())))
            .times(&monomial)
            .normalized()
    }

    /// The gcd of the coefficients as a polynomial in one variable.
    pub fn content_in(&self, variable: usize) -> Polynomial {
        let mut coefficients: Vec<Polynomial> = self.coefficients_in(variable).into_values().collect();
        job::sort_by_key(&mut coefficients, Polynomial::len);
        coefficients.iter().fold(Polynomial::zero(self.variables()), |gcd, c| gcd.gcd(c))
    }
}

fn divides_both(h: &Polynomial, f: &Polynomial, g: &Polynomial) -> bool {
    f.exact_quotient(h).is_some() && g.exact_quotient(h).is_some()
}

/// Compares an image with those so far. A larger leading monomial shows an unlucky point or prime.
fn compare_lead(image: &Polynomial, lead: &mut Option<Vec<i64>>) -> Ordering {
    let order = lead.as_ref().map_or(Ordering::Less, |lead| MonomialOrder::GRevLex.compare(image.exponent(0), lead));
    if order.is_lt() {
        *lead = Some(image.exponent(0).to_vec());
    }
    order
}

/// The least prime above 2^61. Most gcds need no other, and would take less time than the search for it.
const FIRST_PRIME: u64 = (1 << 61) + 15;

fn over_integers(f: &Polynomial, g: &Polynomial, variables: &[usize]) -> Polynomial {
    let leading = |f: &Polynomial| f.coefficients()[0].floor();
    let scale = Number::from(integer::gcd(&leading(f), &leading(g)));
    let (mut lifted, mut modulus, mut lead) = (Polynomial::zero(f.variables()), IBig::ONE, None);
    for p in [FIRST_PRIME].into_iter().chain((FIRST_PRIME + 1..).filter(|&p| integer::is_small_prime(p))) {
        let unit = Number::Modular { value: 1, modulus: p };
        if scale.times(&unit).is_zero() {
            continue;
        }
        let image = over_field(&f.scaled(&unit), &g.scaled(&unit), variables, &Domain::Prime(p)).monic().scaled(&scale);
        match compare_lead(&image, &mut lead) {
            Ordering::Greater => continue,
            Ordering::Less => (lifted, modulus) = (Polynomial::zero(f.variables()), IBig::ONE),
            Ordering::Equal => {}
        }
        let step = Number::from(modulus.clone());
        let digit = |c: &Number| c.times(&unit).over(&step).map_or_else(Number::zero, |c| c.balanced().times(&step));
        let correction = image.minus(&lifted).map_coefficients(digit);
        (lifted, modulus) = (lifted.plus(&correction), modulus * p);
        let settled = lifted.coefficients().iter().all(|c| c.magnitude() + 16.0 < integer::log2(&modulus));
        if settled && divides_both(&lifted.normalized(), f, g) {
            break;
        }
    }
    lifted
}

/// A polynomial as one in the other variables, with dense coefficients in `y`. The lead comes first.
fn by_other_variables(f: &Polynomial, y: usize) -> Vec<Vec<Number>> {
    let mut groups: BTreeMap<Vec<i64>, Vec<([i64; 1], Number)>> = BTreeMap::new();
    for (e, c) in f.terms() {
        let mut rest = e.to_vec();
        let power = std::mem::take(&mut rest[y]);
        groups.entry(rest).or_default().push(([power], c.clone()));
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    job::sort_by(&mut groups, |a, b| MonomialOrder::GRevLex.compare(&b.0, &a.0));
    groups.into_iter().map(|(_, terms)| Polynomial::from_terms(1, 1, terms).to_dense(0)).collect()
}

/// Splits off the factor that involves only `y`.
fn primitive_part(f: &Polynomial, y: usize) -> (Polynomial, Vec<Number>) {
    let content = by_other_variables(f, y).iter().fold(Vec::new(), |gcd, c| univariate::gcd(&gcd, c));
    let quotient = (content.len() > 1).then(|| f.exact_quotient(&Polynomial::from_dense(f.variables(), y, &content)));
    (quotient.flatten().unwrap_or_else(|| f.clone()), content)
}

/// The field must have many more elements than the degrees, unless there is one variable.
fn over_field(f: &Polynomial, g: &Polynomial, variables: &[usize], field: &Domain) -> Polynomial {
    let (n, (&y, others)) = (f.variables(), variables.split_last().unwrap_or((&0, &[])));
    if others.is_empty() {
        return Polynomial::from_dense(n, y, &univariate::gcd(&f.to_dense(y), &g.to_dense(y)));
    }
    let ((f, f_content), (g, g_content)) = (primitive_part(f, y), primitive_part(g, y));
    let content = Polynomial::from_dense(n, y, &univariate::gcd(&f_content, &g_content));
    let leads = [&f, &g].map(|h| by_other_variables(h, y).swap_remove(0));
    let scale = univariate::gcd(&leads[0], &leads[1]);
    let mut random = Seed(variables.len() as u64).random();
    let (mut interpolant, mut nodes, mut lead) = (Polynomial::zero(n), vec![Number::one()], None);
    for attempt in 0.. {
        let point = finite::sample(field, 8 + attempt, &mut random);
        if leads.iter().chain([&nodes]).any(|h| dense::evaluate(h, &point).is_zero()) {
            continue;
        }
        let image = over_field(&f.specialized(y, &point), &g.specialized(y, &point), others, field);
        match compare_lead(&image, &mut lead) {
            _ if image.as_constant().is_some() => break,
            Ordering::Greater => continue,
            Ordering::Less => (interpolant, nodes) = (Polynomial::zero(n), vec![Number::one()]),
            Ordering::Equal => {}
        }
        let error = image.monic().scaled(&dense::evaluate(&scale, &point)).minus(&interpolant.specialized(y, &point));
        let weight = dense::evaluate(&nodes, &point).inverse().unwrap_or_else(Number::one);
        interpolant = interpolant.plus(&error.scaled(&weight).times(&Polynomial::from_dense(n, y, &nodes)));
        nodes = dense::product(&nodes, &[point.negated(), Number::one()]);
        let degree_bound = f.exponent_range(y).1.min(g.exponent_range(y).1) as usize + scale.len() - 1;
        if error.is_zero() || nodes.len() > degree_bound + 1 {
            let candidate = primitive_part(&interpolant, y).0;
            let divides = |h: &Polynomial| h.exact_quotient(&candidate).is_some_and(|q| q.is_ordinary());
            if divides(&f) && divides(&g) {
                return candidate.times(&content);
            }
        }
    }
    content
}

#[cfg(test)]
mod tests {
    use super::super::multiply::tests::random_polynomial;
    use super::*;

    #[test]
    fn a_common_factor_divides_the_gcd_and_leaves_coprime_cofactors() {
        let mut random = Seed(6).random();
        let modular = |modulus| Number::Modular { value: 1, modulus };
        for unit in [Number::one(), Number::from_i64(10).power(30), modular(2), modular(3), modular(32003), Number::i()]
        {
            for n in [1, 2, 3, 2, 3, 4] {
                let [a, b, c] = [(); 3].map(|()| {
                    let f = random_polynomial(&mut random, n, 3, 2, &unit);
                    f.plus(&Polynomial::power_of_variable(n, 0, 3.into()).scaled(&unit.power(0)))
                });
                let (f, g) = (a.times(&c), b.times(&c));
                let gcd = f.gcd(&g);
                assert!(gcd.exact_quotient(&c).is_some_and(|q| q.is_ordinary()));
                assert!(f.exact_quotient(&gcd).unwrap().gcd(&g.exact_quotient(&gcd).unwrap()).as_constant().is_some());
            }
        }
    }
}
