//! Greatest common divisors in several variables, by sparse interpolation from gcds in one (Zippel, "Probabilistic
//! Algorithms for Sparse Polynomials"). Each result is proved by division, and by the degrees of its images.

use super::finite;
use super::scalars::{Boxed, Scalars};
use super::zippel::{self, Bivariate, Interpolation, PlaneSection, Specialization};
use super::{Polynomial, univariate};
use crate::job::{self, Random, Seed};
use crate::number::words::Prime;
use crate::number::{Domain, Field, Number, integer};
use num_integer::Integer;

/// Any large prime serves for bounds on degrees.
const BOUNDING_PRIME: u64 = (1 << 61) + 15;

/// A prime field gets so many attempts before it is extended.
const ATTEMPTS_IN_WORDS: u64 = 4;

impl Polynomial {
    /// The normalized gcd of polynomials with exact coefficients. Its monomial part is the largest
    /// monomial that divides both.
    pub fn gcd(&self, other: &Polynomial) -> Polynomial {
        if self.is_zero() || other.is_zero() {
            return self.plus(other).normalized();
        } else if let Some(Domain::Parameters(field)) = self.domain().join(&other.domain()) {
            return self.gcd_with_parameters(other, &field);
        }
        let n = self.variables();
        let monomial = self.monomial_content().plus(&other.monomial_content()).monomial_content();
        // In the largest powers of the variables of which both are polynomials.
        let denominator = self.denominator().lcm(&other.denominator());
        let pair = [self, other].map(|f| f.without_monomial_content().over_denominator(denominator).into_owned());
        let stride = |j: usize| pair.iter().flat_map(Polynomial::terms).fold(0, |g, (e, _)| e[j].gcd(&g)).max(1);
        let strides: Vec<i64> = (0..n).map(stride).collect();
        let is_spread = denominator > 1 || strides.iter().any(|&stride| stride > 1);
        let rescaled = |f: Polynomial, denominator: i64, operation: fn(i64, i64) -> i64| {
            let exponent =
                |e: &[i64]| e.iter().zip(&strides).map(|(&e, &stride)| operation(e, stride)).collect::<Vec<_>>();
            if is_spread {
                Polynomial::from_terms(n, denominator, f.terms().map(|(e, c)| (exponent(e), c.clone())))
            } else {
                f
            }
        };
        let [f, g] = pair.map(|f| rescaled(f, 1, |e, stride| e / stride).normalized());
        let gcd = match (f.occurring(), g.occurring()) {
            _ if f.equals(&g) => f,
            (first, second) if !first.iter().any(|j| second.contains(j)) => return monomial,
            (first, second) if first.len() + second.len() == 2 => {
                Polynomial::from_dense(n, first[0], &univariate::gcd(&f.to_dense(first[0]), &g.to_dense(first[0])))
            }
            _ => in_several_variables([&f, &g]),
        };
        rescaled(gcd, denominator, |e, stride| e * stride).times(&monomial).normalized()
    }

    /// The coefficient of the highest power of a variable.
    pub fn lead_in(&self, variable: usize) -> Polynomial {
        let degree = self.exponent_range(variable).1;
        self.filter(|e| e[variable] == degree)
            .coefficients_in(variable)
            .pop_last()
            .map_or_else(|| self.clone(), |top| top.1)
    }

    /// The greatest exponent of each variable.
    pub fn degrees(&self) -> Vec<usize> {
        (0..self.variables()).map(|j| self.exponent_range(j).1 as usize).collect()
    }

    /// A bound on log2 of the coefficients of any factor of an integer polynomial (Gelfond's inequality).
    pub(super) fn factor_bits(&self) -> f64 {
        let height = self.coefficients().iter().map(Number::magnitude).fold(0.0, f64::max);
        height + (self.len() as f64).log2() + self.degrees().iter().sum::<usize>() as f64
    }

    /// The gcd of the coefficients as a polynomial in one variable.
    pub fn content_in(&self, variable: usize) -> Polynomial {
        gcd_of_all(self.variables(), self.coefficients_in(variable).into_values().collect())
    }

    /// Without that content, and normalized.
    pub fn primitive_in(&self, variable: usize) -> Polynomial {
        self.exact_quotient(&self.content_in(variable)).expect("the content divides").normalized()
    }
}

/// The short ones go first, and what they share mostly divides the others.
fn gcd_of_all(variables: usize, mut all: Vec<Polynomial>) -> Polynomial {
    job::sort_by_key(&mut all, Polynomial::len);
    let mut gcd = Polynomial::zero(variables);
    for f in &all {
        if !gcd.is_zero() && gcd.as_constant().is_some() {
            break;
        } else if gcd.len() <= 1 || !f.is_ordinary() || f.ordinary_quotient(&gcd).is_none() {
            gcd = gcd.gcd(f);
        }
    }
    gcd
}

/// For each variable a bound on the degree of the gcd: that of its image, unless both leading coefficients vanish.
fn degree_bounds<A: Scalars>(field: &A, pair: [&Polynomial; 2], random: &mut Random) -> Option<Vec<usize>> {
    let point: Vec<A::Element> = (0..pair[0].variables()).map(|_| field.sample(random)).collect();
    let [f, g] =
        [Specialization::new(field, pair[0], &point, None)?, Specialization::new(field, pair[1], &point, None)?];
    let bound = |j: usize| {
        // These have the variable times its value in the place of the variable, which changes no degree.
        let (a, b) = (f.dense(field, j), g.dense(field, j));
        let (least, is_degenerate) =
            (a.len().min(b.len()) - 1, [&a, &b].iter().all(|h| field.is_zero(&h[h.len() - 1])));
        if least == 0 || is_degenerate { least } else { least.min(field.dense_gcd(a, b).len() - 1) }
    };
    Some((0..point.len()).map(bound).collect())
}

/// The multiple of the primitive part of the gcd in x whose leading coefficient is `scale`.
struct ScaledGcd<'a> {
    pair: [&'a Polynomial; 2],
    /// The gcd of their leading coefficients.
    scale: Polynomial,
    x: usize,
    /// On the degrees of the result.
    bounds: Vec<usize>,
}

impl ScaledGcd<'_> {
    /// From dense images of the pair and the scale. `None` if the scale vanishes, so that the degree might be too low.
    fn in_x<A: Scalars>(field: &A, mut images: Vec<Vec<A::Element>>) -> Option<Vec<A::Element>> {
        let (scale, g, f) = (images.pop()?.pop().filter(|scale| !field.is_zero(scale))?, images.pop()?, images.pop()?);
        Some(field.dense_gcd(f, g).iter().map(|c| field.times(c, &scale)).collect())
    }

    /// By Newton's interpolation in y, starting from the image at one node. It ends early at a node that brings no news.
    fn in_two_variables<A: Scalars>(
        field: &A,
        sections: &[PlaneSection<A::Element>],
        (node, known): (&A::Element, &[A::Element]),
        degree: usize,
        random: &mut Random,
    ) -> Option<Bivariate<A::Element>> {
        let (mut gcd, mut nodes): (Bivariate<_>, _) =
            (known.iter().map(|c| vec![c.clone()]).collect(), vec![field.one()]);
        let highest = sections.iter().map(|section| section.degrees()[1]).max()?;
        field.adjoin_root(&mut nodes, node);
        for _ in 0..2 * degree + 8 {
            if nodes.len() > degree + 1 {
                return Some(gcd);
            }
            job::poll();
            let node = field.sample(random);
            let (powers, Some(unit)) = (field.powers(&node, highest), field.inverse(&field.value(&nodes, &node)))
            else {
                continue;
            };
            let image = Self::in_x(field, sections.iter().map(|section| section.at(field, &powers)).collect());
            let Some(image) = image.filter(|image| image.len() == gcd.len()) else { continue };
            let mut has_changed = false;
            for (f, value) in gcd.iter_mut().zip(&image) {
                let step = field.times(&field.minus(value, &field.value(f, &node)), &unit);
                if !field.is_zero(&step) {
                    f.resize(nodes.len(), field.zero());
                    f.iter_mut().zip(&nodes).for_each(|(c, m)| *c = field.plus(c, &field.times(&step, m)));
                    has_changed = true;
                }
            }
            if !has_changed {
                return Some(gcd);
            }
            field.adjoin_root(&mut nodes, &node);
        }
        None
    }

    fn over<A: Scalars>(&self, field: &A, seed: Seed) -> Option<Vec<Polynomial>> {
        let (x, mut random, mut nodes) = (self.x, seed.random(), seed.derive(0).random());
        let point: Vec<A::Element> = self.bounds.iter().map(|_| field.sample(&mut random)).collect();
        let given = [self.pair[0], self.pair[1], &self.scale].map(|f| Specialization::new(field, f, &point, Some(x)));
        let given: Vec<_> = given.into_iter().collect::<Option<_>>()?;
        let start = Self::in_x(field, given.iter().map(|f| f.dense(field, x)).collect())?;
        let free: Vec<usize> = (0..point.len()).filter(|&j| j != x && self.bounds[j] > 0).collect();
        Interpolation { field, given, point: &point, x }.finish(
            vec![start],
            &free,
            &mut random,
            &mut |y, sections, known| {
                Some(vec![Self::in_two_variables(field, sections, (&point[y], &known[0]), self.bounds[y], &mut nodes)?])
            },
        )
    }

    /// Each attempt has other points, from a larger set.
    fn attempt(&self, domain: &Domain, attempt: u64) -> Option<Vec<Polynomial>> {
        match domain {
            Domain::Integers | Domain::Rationals => {
                let bits = self.scale.factor_bits() + self.pair[0].factor_bits();
                zippel::over_integers(Seed::for_input(&self.scale).derive(attempt), bits, &|p| {
                    self.over(&p, Seed(p.value))
                })
            }
            &Domain::Prime(p) if attempt < ATTEMPTS_IN_WORDS => self.over(&Prime::new(p), Seed(attempt)),
            _ => {
                let bits = (self.bounds.iter().sum::<usize>() as f64 + 1.0).log2() + 3.0 + 2.0 * attempt as f64;
                self.over(
                    &Boxed { field: finite::with_bits(domain, bits), bound: bits.min(60.0).exp2() as i64 },
                    Seed(attempt),
                )
            }
        }
    }
}

/// For normalized polynomials with no monomial factor.
fn in_several_variables(pair: [&Polynomial; 2]) -> Polynomial {
    let ([f, g], n, mut random) = (pair, pair[0].variables(), Seed::default().random());
    let domain = f.domain().join(&g.domain()).unwrap_or(Domain::Rationals);
    let bounds = match domain {
        Domain::Integers | Domain::Rationals => degree_bounds(&Prime::new(BOUNDING_PRIME), pair, &mut random),
        Domain::Prime(p) => degree_bounds(&Prime::new(p), pair, &mut random),
        _ => degree_bounds(&Boxed { field: domain.clone(), bound: 64 }, pair, &mut random),
    };
    let bounds = bounds.unwrap_or_else(|| f.degrees());
    let divides = |h: &Polynomial, multiple: &Polynomial| multiple.ordinary_quotient(h).is_some();
    if let Some([h, _]) = [[f, g], [g, f]].into_iter().find(|[h, other]| h.degrees() == bounds && divides(h, other)) {
        return h.clone();
    }
    // A short leading coefficient keeps the multiple short.
    let cost = |&j: &usize| (f.lead_in(j).len().min(g.lead_in(j).len()), usize::MAX - bounds[j]);
    let Some(x) = (0..n).filter(|&j| bounds[j] > 0).min_by_key(cost) else {
        return Polynomial::constant(n, Number::one());
    };
    let leads = pair.map(|h| h.lead_in(x));
    let mut scale = leads[0].gcd(&leads[1]);
    if domain == Domain::Integers {
        let integers: Vec<_> = leads.iter().flat_map(Polynomial::coefficients).map(Number::floor).collect();
        scale = scale.scaled(&integer::content(&integers).into());
    }
    let widened = bounds.iter().zip(scale.degrees()).map(|(a, b)| a + b).collect();
    let problem = ScaledGcd { pair, scale, x, bounds: widened };
    // No image has a lower degree in x than the gcd, so a common divisor of that degree is its primitive part.
    let checked = |attempt: u64| {
        let multiple = problem.attempt(&domain, attempt)?.pop()?;
        Some(multiple.primitive_in(x)).filter(|part| divides(part, f) && divides(part, g))
    };
    let part = (0..).find_map(checked).expect("the attempts never end");
    if part.degrees() == bounds {
        return part;
    }
    part.times(&gcd_of_all(n, pair.iter().flat_map(|h| h.coefficients_in(x).into_values()).collect()))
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
            for n in [1, 2, 3, 2, 3, 4].repeat(8) {
                let [a, b, c] = [(); 3].map(|()| {
                    let f = random_polynomial(&mut random, n, 3, 2, &unit);
                    f.plus(&Polynomial::power_of_variable(n, 0, 3.into()).scaled(&unit.power(0)))
                });
                let (f, g) = (a.times(&c), b.times(&c));
                let gcd = f.gcd(&g);
                assert!([(&gcd, &c), (&f, &gcd), (&g, &gcd)].iter().all(|(a, b)| a.ordinary_quotient(b).is_some()));
                assert!(f.exact_quotient(&gcd).unwrap().gcd(&g.exact_quotient(&gcd).unwrap()).as_constant().is_some());
            }
        }
    }
}
