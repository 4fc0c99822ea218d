//! The representation itself: its roots, its components, and whether a system vanishes on it.

use super::polynomials::{constant, remainder};
use crate::algebraic::values_at_roots;
use crate::job;
use crate::number::{Domain, Field, IBig, Number, integer, integral, unboxed};
use crate::poly::{Fraction, Polynomial, System, factor::factor};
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

/// The numerators and the denominator of a rational polynomial in T alone.
fn integral_form(f: &Polynomial) -> Option<(Vec<IBig>, IBig)> {
    let (numerators, denominator) = unboxed::numerators(&(!f.involves(1)).then(|| f.to_dense(0))?)?;
    Some((numerators, denominator.into()))
}

/// Whether q, which is monic in T, divides an exact polynomial.
fn divides(q: &Polynomial, f: &Polynomial) -> bool {
    match integral_form(f).zip(integral_form(q)) {
        Some(((f, _), (q, _))) => integral::exact_quotient(&f, &q).is_some(),
        None => remainder(f, q).is_zero(),
    }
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
    fn with_denominator(
        form: Vec<Number>,
        eliminant: Polynomial,
        numerators: Vec<Polynomial>,
        denominator: Polynomial,
    ) -> Rur {
        Rur { form, eliminant, numerators, denominator, coordinates: OnceLock::new() }
    }

    /// From the numerators over q', if q is squarefree, the form is T, and the rational system vanishes.
    pub(super) fn proved(
        system: &System,
        form: Vec<Number>,
        q: Polynomial,
        numerators: Vec<Polynomial>,
    ) -> Option<Rur> {
        let (n, slope, degree) = (form.len(), q.derivative(0), Number::from_i64(q.exponent_range(0).1));
        let u = Polynomial::sum(2, numerators.iter().zip(&form).map(|(w, c)| w.scaled(c)));
        let is_primitive = u.equals(&slope.times(&Polynomial::variable(2, 0)).minus(&q.scaled(&degree)));
        let rur = Rur::with_denominator(form, q, numerators, slope);
        let with_t = system.map(n + 1, |f| f.embedded(n + 1, &(0..n).collect::<Vec<_>>()));
        (is_primitive && rur.is_squarefree() && rur.satisfies(&with_t)).then_some(rur)
    }

    /// From rational functions of T. `None` unless all coefficients are rational, and no denominator shares a root with q.
    pub fn from_quotients(form: Vec<Number>, q: Polynomial, quotients: &[[Polynomial; 2]]) -> Option<Rur> {
        quotients.iter().flatten().chain([&q]).try_for_each(|f| integral_form(f).map(drop))?;
        let mut denominator = constant(Number::one());
        for [_, bottom] in quotients {
            denominator = denominator.times(&bottom.exact_quotient(&bottom.gcd(&denominator))?);
        }
        let numerators = quotients.iter().map(|[top, bottom]| Some(top.times(&denominator.exact_quotient(bottom)?)));
        let numerators = numerators.collect::<Option<_>>()?;
        (!denominator.gcd(&q).involves(0)).then(|| Rur::with_denominator(form, q, numerators, denominator))
    }

    /// Whether the numbers in the v would be so long that the quotients are shown in their place.
    pub fn is_large(&self) -> bool {
        const LONG_BITS: usize = 8192;
        self.denominator.involves(0) && self.degree() * self.parts().height() > LONG_BITS
    }

    /// The coordinates as rational functions of T.
    pub fn quotients(&self) -> Vec<Fraction> {
        job::parallel_map(&self.numerators, |w| {
            Fraction::new(w, &self.denominator).expect("the denominator is not zero")
        })
    }

    /// Whether another with the same eliminant has the same coordinates, exactly.
    pub fn has_coordinates_of(&self, other: &Rur) -> bool {
        let agree = |(a, b): (&Polynomial, &Polynomial)| {
            let [a, b] = [a, b].map(|f| f.map_coefficients(Number::to_exact));
            divides(&self.eliminant, &a.times(&other.denominator).minus(&b.times(&self.denominator)))
        };
        self.form.len() == other.form.len() && self.numerators.iter().zip(&other.numerators).all(agree)
    }

    pub fn degree(&self) -> usize {
        self.eliminant.exponent_range(0).1 as usize
    }

    /// All its polynomials.
    pub fn parts(&self) -> System {
        System::new(2, [&self.eliminant, &self.denominator].into_iter().chain(&self.numerators).cloned())
    }

    /// The polynomials v.
    pub fn coordinates(&self) -> &[Polynomial] {
        let coordinate = |w: &Polynomial| {
            let [(w, over), (d, under), (q, _)] = [w, &self.denominator, &self.eliminant]
                .map(|f| integral_form(f).expect("only rational ones have a denominator"));
            let (w, d) = (integral::product(&w, &[under]), integral::product(&d, &[over]));
            let v = if q.len() > 1 { integral::quotient_modulo(&w, &d, &q) } else { Vec::new() };
            Polynomial::from_dense(2, 0, &v.into_iter().map(unboxed::from_rational).collect::<Vec<_>>())
        };
        self.coordinates.get_or_init(|| job::parallel_map(&self.numerators, coordinate))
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
            if q.equals(&self.eliminant) {
                return self.clone();
            }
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
        (0..n).all(is_defined) && job::try_parallel_map(&system.equations, |f| vanishes(f).then_some(())).is_some()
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
