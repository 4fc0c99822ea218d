//! The representation itself: its roots, its components, and whether a system vanishes on it.

use super::algebra::{Algebra, Modulus};
use super::polynomials::{constant, fractions, remainder};
use crate::algebraic::values_at_roots;
use crate::job::Seed;
use crate::number::primes::random_primes;
use crate::number::{Domain, Field, IBig, Number, dense, integer};
use crate::poly::{Polynomial, System, factor::factor};
use rayon::prelude::*;
use std::sync::OnceLock;

/// The points `x_j = v_j(T)` at the roots of `q(T)`. The polynomials have the variables T and a parameter t.
#[derive(Clone)]
pub struct Rur {
    /// The coefficients of the primitive element.
    pub form: Vec<Number>,
    /// Monic in T.
    pub eliminant: Polynomial,
    /// `v_j = numerators[j]/denominator` modulo q. With q' as the denominator the numbers are shorter by a
    /// factor near the degree, so `v` is worked out only on demand.
    numerators: Vec<Polynomial>,
    denominator: Polynomial,
    coordinates: OnceLock<Vec<Polynomial>>,
}

/// The least positive integer that makes all rational coefficients integers.
fn common_denominator<'a>(polynomials: impl Iterator<Item = &'a Polynomial> + Clone) -> Number {
    Number::Integer(
        integer::common_denominator(polynomials.flat_map(Polynomial::coefficients).filter_map(Number::as_fraction))
            .1
            .into(),
    )
}

/// Whether q, which is monic in T, divides an exact polynomial.
fn divides(q: &Polynomial, f: &Polynomial) -> bool {
    if f.involves(1)
        || q.involves(1)
        || f.domain().join(&q.domain()).is_some_and(|domain| !matches!(domain, Domain::Integers | Domain::Rationals))
    {
        return remainder(f, q).is_zero();
    }
    // By Gauss's lemma the quotient of primitive polynomials has integer coefficients, so a fraction ends the division.
    let integers = |g: &Polynomial| {
        g.scaled(&common_denominator([g].into_iter())).to_dense(0).iter().map(Number::floor).collect::<Vec<IBig>>()
    };
    let (mut rest, divisor) = (integers(f), integers(q));
    let Some((lead, lower)) = divisor.split_last() else { return false };
    while let Some(top) = (rest.len() > lower.len()).then(|| rest.pop()).flatten() {
        crate::job::poll();
        let (digit, shift) = (&top / lead, rest.len() - lower.len());
        if &digit * lead != top {
            return false;
        }
        rest[shift..].iter_mut().zip(lower).for_each(|(c, m)| *c -= &digit * m);
    }
    rest.iter().all(IBig::is_zero)
}

impl Rur {
    pub fn new(form: Vec<Number>, eliminant: Polynomial, coordinates: Vec<Polynomial>) -> Rur {
        Rur {
            form,
            eliminant,
            numerators: coordinates.clone(),
            denominator: constant(Number::one()),
            coordinates: coordinates.into(),
        }
    }

    /// With rational coefficients, and a denominator that is coprime to the eliminant.
    pub(super) fn with_denominator(
        form: Vec<Number>,
        eliminant: Polynomial,
        numerators: Vec<Polynomial>,
        denominator: Polynomial,
    ) -> Rur {
        Rur { form, eliminant, numerators, denominator, coordinates: OnceLock::new() }
    }

    pub fn degree(&self) -> usize {
        self.eliminant.exponent_range(0).1 as usize
    }

    /// All its polynomials.
    pub fn parts(&self) -> System {
        System::new(2, [&self.eliminant, &self.denominator].into_iter().chain(&self.numerators).cloned())
    }

    /// The polynomials v. They are lifted from a prime until they fit, which is checked exactly.
    pub fn coordinates(&self) -> &[Polynomial] {
        let attempt = |prime: u64, power: usize| {
            let algebra = Algebra::new(&self.eliminant, &Modulus::Power(prime.into(), power)).ok()?;
            let unit = algebra.inverse(&algebra.element(&self.denominator).ok()?)?;
            let coordinate = |w: &Polynomial| {
                let v = fractions(&algebra.times(&algebra.element(w).ok()?, &unit), &IBig::from(prime).pow(power))?;
                let scale = common_denominator([&v].into_iter());
                let weight = common_denominator([&self.denominator, w].into_iter());
                let product =
                    dense::product(&v.scaled(&scale).to_dense(0), &self.denominator.scaled(&weight).to_dense(0));
                divides(
                    &self.eliminant,
                    &Polynomial::from_dense(2, 0, &product).minus(&w.scaled(&weight).scaled(&scale)),
                )
                .then_some(v)
            };
            self.numerators.par_iter().map(coordinate).collect::<Option<Vec<_>>>()
        };
        // The length of the numbers is about that of the resultant of q and the denominator.
        let first = (self.degree() * self.parts().height() / 64).max(2);
        let powers = std::iter::successors(Some(first), |power| Some(power * 3 / 2));
        self.coordinates.get_or_init(|| match self.degree() {
            0 => vec![Polynomial::zero(2); self.numerators.len()],
            _ => random_primes(Seed::for_input(&self.eliminant), 62)
                .zip(powers)
                .find_map(|(prime, power)| attempt(prime, power))
                .unwrap_or_default(),
        })
    }

    /// The points, with `bits` right bits for the coefficients as they are. There must be no parameter.
    pub fn points(&self, bits: usize) -> Vec<Vec<Number>> {
        let exact = self.parts().map(2, |f| f.map_coefficients(Number::to_exact)).equations;
        values_at_roots(&exact[0], &exact[2..].iter().map(|w| [w, &exact[1]]).collect::<Vec<_>>(), bits)
    }

    /// One for each irreducible factor of an exact eliminant over its coefficients. There must be no parameter.
    pub fn components(&self) -> Vec<Rur> {
        let component = |(factor, _): (Polynomial, u64)| {
            let (form, q) = (self.form.clone(), factor.monic());
            let numerators = self.numerators.iter().map(|w| remainder(w, &q)).collect();
            match self.denominator.as_constant().filter(Number::is_one) {
                Some(_) => Rur::new(form, q, numerators),
                None => Rur::with_denominator(form, q.clone(), numerators, remainder(&self.denominator, &q)),
            }
        };
        factor(&self.eliminant, &self.eliminant.domain().join(&Domain::Rationals).unwrap_or(Domain::Rationals))
            .into_iter()
            .map(component)
            .collect()
    }

    /// Whether the equations vanish at all its points, exactly; a float counts as the number that it is. Their variables are
    /// the unknowns and then t.
    pub fn satisfies(&self, system: &System) -> bool {
        let (n, parts) = (self.form.len(), self.parts().map(2, |f| f.map_coefficients(Number::to_exact)).equations);
        let scale = common_denominator(parts[1..].iter());
        let images: Vec<Polynomial> = parts[2..]
            .iter()
            .chain([&parts[1]])
            .map(|f| f.scaled(&scale))
            .chain([Polynomial::variable(2, 1)])
            .collect();
        let vanishes = |f: &Polynomial| {
            let f = f.without_poles().map_coefficients(Number::to_exact);
            let degree = f.terms().map(|(e, _)| e[..n].iter().sum::<i64>()).max().unwrap_or(0);
            let homogeneous =
                f.map_exponents(n + 2, |e| [&e[..n], &[degree - e[..n].iter().sum::<i64>(), e[n]]].concat());
            divides(&parts[0], &System::new(n + 2, [homogeneous]).composed(&images, 2, |_| true)[0])
        };
        let is_defined = |j: usize| {
            let (q, v) = (&parts[0], &parts[j + 2]);
            let share_root = || q.gcd(v).involves(0) || [q, v].iter().all(|f| f.monomial_content().involves(0));
            !(system.inverts(j) && share_root())
        };
        (0..n).all(is_defined) && system.equations.par_iter().all(vanishes)
    }

    /// Whether the eliminant has no multiple root; with a parameter, for its generic values.
    pub fn is_squarefree(&self) -> bool {
        let q = self.eliminant.map_coefficients(Number::to_exact);
        let common = q.gcd(&q.derivative(0));
        self.degree() == 0 || !common.involves(0) && q.exponent_range(0).0 <= 1
    }

    /// The square system in the unknowns and then T that has its points as roots.
    pub(super) fn as_system(&self) -> System {
        let n = self.form.len();
        let moved = |f: &Polynomial| f.embedded(n + 1, &[n, n]);
        let equation = |(j, w): (usize, &Polynomial)| {
            moved(&self.denominator).times(&Polynomial::variable(n + 1, j)).minus(&moved(w))
        };
        System::new(n + 1, self.numerators.iter().enumerate().map(equation).chain([moved(&self.eliminant)]))
    }
}
