//! Sparse interpolation of polynomials that depend on some given ones, such as their gcd or their factors (Zippel,
//! "Interpolating Polynomials from their Values").
//!
//! All variables but a main one, x, start at a random point, and are set free one after the other. A term that is zero
//! at the point is taken to be absent. So the monomials in the variables that are free are known, and as many images in x
//! and the next variable y determine the coefficients. That can fail, so callers check the result.

use super::Polynomial;
use super::scalars::Scalars;
use crate::job::{self, Random, Seed};
use crate::number::words::Prime;
use crate::number::{Field, IBig, Number, integer, primes};
use rustc_hash::FxHashMap;

/// A polynomial in x and y, as its terms: their two exponents, and their coefficients.
pub struct PlaneSection<'a, E> {
    pub exponents: &'a [[usize; 2]],
    pub coefficients: Vec<E>,
}

impl<E: Clone> PlaneSection<'_, E> {
    pub fn degrees(&self) -> [usize; 2] {
        [0, 1].map(|k| self.exponents.iter().map(|e| e[k]).max().unwrap_or(0))
    }

    /// The dense polynomial in x, given the powers of a value of y.
    pub fn at<A: Scalars<Element = E>>(&self, field: &A, powers: &[E]) -> Vec<E> {
        let mut dense = vec![field.zero(); self.degrees()[0] + 1];
        for (&[i, j], c) in self.exponents.iter().zip(&self.coefficients) {
            dense[i] = field.plus(&dense[i], &field.times(c, &powers[j]));
        }
        dense
    }
}

/// For each power of x, a dense polynomial in y.
pub type Bivariate<E> = Vec<Vec<E>>;

/// From the variable y, the sections of the given polynomials, and the wanted ones in x alone at the point's value of y:
/// the sections of the wanted ones.
pub type Extension<'a, E> = &'a mut dyn FnMut(usize, &[PlaneSection<E>], &[Vec<E>]) -> Option<Vec<Bivariate<E>>>;

/// A polynomial with values for its variables.
pub struct Specialization<'a, E> {
    pub polynomial: &'a Polynomial,
    /// For each term, its coefficient times the powers of the variables that are not free.
    pub values: Vec<E>,
}

impl<'a, E: Clone> Specialization<'a, E> {
    /// At a point, in all variables but x.
    pub fn new<A: Scalars<Element = E>>(field: &A, f: &'a Polynomial, point: &[E], x: Option<usize>) -> Option<Self> {
        let mut values: Vec<E> = f.coefficients().iter().map(|c| field.element(c)).collect::<Option<_>>()?;
        (0..point.len()).filter(|&j| Some(j) != x).for_each(|j| scale_terms(field, f, &mut values, j, &point[j]));
        Some(Specialization { polynomial: f, values })
    }

    /// The sums of the terms with each power of a variable.
    pub fn dense<A: Scalars<Element = E>>(&self, field: &A, x: usize) -> Vec<E> {
        let mut dense = vec![field.zero(); self.polynomial.exponent_range(x).1 as usize + 1];
        for ((e, _), value) in self.polynomial.terms().zip(&self.values) {
            dense[e[x] as usize] = field.plus(&dense[e[x] as usize], value);
        }
        dense
    }
}

/// Multiplies the value of each term by its power of `base` in the place of a variable.
fn scale_terms<A: Scalars>(field: &A, f: &Polynomial, values: &mut [A::Element], variable: usize, base: &A::Element) {
    let degree = f.exponent_range(variable).1;
    job::limits::DENSE_TERMS.check(degree as f64);
    job::poll();
    let powers = field.powers(base, degree as usize);
    for ((e, _), value) in f.terms().zip(values).filter(|((e, _), _)| e[variable] != 0) {
        *value = field.times(value, &powers[e[variable] as usize]);
    }
}

/// A term of a wanted polynomial.
struct KnownTerm<E> {
    exponent: Vec<i64>,
    coefficient: E,
    /// Its monomial at the first point of the geometric sequence.
    ratio: E,
}

/// For each power of x, the terms so far.
type Skeleton<E> = Vec<Vec<KnownTerm<E>>>;

/// The terms with y, from the polynomials in y at the first points of the sequence. The system is a transposed
/// Vandermonde one, and one more image checks it.
fn next_terms<A: Scalars>(
    field: &A,
    terms: &[KnownTerm<A::Element>],
    images: &[&Vec<A::Element>],
    (y, ratios): (usize, &[A::Element]),
) -> Option<Vec<KnownTerm<A::Element>>> {
    let mut master = vec![field.one()];
    terms.iter().for_each(|term| field.adjoin_root(&mut master, &term.ratio));
    let combined = |weights: &[A::Element], power: usize| {
        let products = weights.iter().zip(images).filter_map(|(w, image)| Some(field.times(w, image.get(power)?)));
        products.fold(field.zero(), |sum, product| field.plus(&sum, &product))
    };
    let powers = 0..images.iter().map(|image| image.len()).max().unwrap_or(0);
    if images.len() > terms.len() && !powers.clone().all(|power| field.is_zero(&combined(&master, power))) {
        return None;
    }
    let mut next = Vec::new();
    for term in terms {
        job::poll();
        let mut others = master[1..].to_vec();
        for k in (1..others.len()).rev() {
            others[k - 1] = field.plus(&others[k - 1], &field.times(&others[k], &term.ratio));
        }
        let unit = field.inverse(&field.times(&field.value(&others, &term.ratio), &term.ratio))?;
        for power in powers.clone() {
            let (coefficient, mut exponent) = (field.times(&combined(&others, power), &unit), term.exponent.clone());
            exponent[y] = power as i64;
            if !field.is_zero(&coefficient) {
                next.push(KnownTerm { exponent, coefficient, ratio: field.times(&term.ratio, ratios.get(power)?) });
            }
        }
    }
    Some(next)
}

pub struct Interpolation<'a, A: Scalars> {
    pub field: &'a A,
    pub given: Vec<Specialization<'a, A::Element>>,
    /// No coordinate is zero, but perhaps that of x.
    pub point: &'a [A::Element],
    pub x: usize,
}

impl<A: Scalars> Interpolation<'_, A> {
    /// The images of the wanted polynomials at so many points of the sequence. `ratios` are those of the given terms.
    fn images(
        &self,
        (y, count): (usize, usize),
        wanted: &mut [Skeleton<A::Element>],
        ratios: &[Vec<A::Element>],
        extend: Extension<A::Element>,
    ) -> Option<Vec<Vec<Bivariate<A::Element>>>> {
        let field = self.field;
        let place = |f: &Specialization<A::Element>| {
            let (mut exponents, mut known) = (Vec::new(), FxHashMap::default());
            let slot = |(e, _): (&[i64], _)| {
                let pair = [e[self.x] as usize, e[y] as usize];
                *known.entry(pair).or_insert_with(|| (exponents.len(), exponents.push(pair)).0)
            };
            (f.polynomial.terms().map(slot).collect::<Vec<usize>>(), exponents)
        };
        let places: Vec<_> = self.given.iter().map(place).collect();
        let mut values: Vec<Vec<A::Element>> = self.given.iter().map(|f| f.values.clone()).collect();
        let mut images = Vec::new();
        for _ in 0..count {
            job::poll();
            let mut sections = Vec::new();
            for ((values, ratios), (slots, exponents)) in values.iter_mut().zip(ratios).zip(&places) {
                let mut coefficients = vec![field.zero(); exponents.len()];
                for ((value, ratio), &slot) in values.iter_mut().zip(ratios).zip(slots) {
                    *value = field.times(value, ratio);
                    coefficients[slot] = field.plus(&coefficients[slot], value);
                }
                sections.push(PlaneSection { exponents, coefficients });
            }
            let advance = |terms: &mut Vec<KnownTerm<A::Element>>| {
                terms.iter_mut().fold(field.zero(), |sum, term| {
                    term.coefficient = field.times(&term.coefficient, &term.ratio);
                    field.plus(&sum, &term.coefficient)
                })
            };
            let known: Vec<Vec<A::Element>> = wanted.iter_mut().map(|f| f.iter_mut().map(advance).collect()).collect();
            images.push(extend(y, &sections, &known)?);
        }
        Some(images)
    }

    /// The wanted polynomials, from their images at the point. They have only x and the variables that are set `free`.
    pub fn finish(
        mut self,
        start: Vec<Vec<A::Element>>,
        free: &[usize],
        random: &mut Random,
        extend: Extension<A::Element>,
    ) -> Option<Vec<Polynomial>> {
        let (field, n, x) = (self.field, self.point.len(), self.x);
        let first = |(coefficient, k): (A::Element, i64)| {
            let exponent = (0..n).map(|j| if j == x { k } else { 0 }).collect();
            Vec::from_iter((!field.is_zero(&coefficient)).then(|| KnownTerm {
                exponent,
                coefficient,
                ratio: field.one(),
            }))
        };
        let mut wanted: Vec<Skeleton<_>> =
            start.into_iter().map(|f| f.into_iter().zip(0..).map(first).collect()).collect();
        let mut ratios: Vec<Vec<A::Element>> = self.given.iter().map(|f| vec![field.one(); f.values.len()]).collect();
        for (stage, &y) in free.iter().enumerate() {
            let (unit, ratio) = (field.inverse(&self.point[y])?, field.sample(random));
            self.given.iter_mut().for_each(|f| scale_terms(field, f.polynomial, &mut f.values, y, &unit));
            let count = wanted.iter().flatten().map(Vec::len).max()? + usize::from(stage > 0);
            let images = self.images((y, count), &mut wanted, &ratios, extend)?;
            let powers = field.powers(&ratio, images.iter().flatten().flatten().map(Vec::len).max()?);
            for (i, skeleton) in wanted.iter_mut().enumerate() {
                for (k, terms) in skeleton.iter_mut().enumerate() {
                    *terms = next_terms(
                        field,
                        terms,
                        &images.iter().map(|image| &image[i][k]).collect::<Vec<_>>(),
                        (y, &powers),
                    )?;
                }
            }
            self.given
                .iter()
                .zip(&mut ratios)
                .for_each(|(f, ratios)| scale_terms(field, f.polynomial, ratios, y, &ratio));
        }
        let polynomial = |skeleton: &Skeleton<A::Element>| {
            Polynomial::from_terms(
                n,
                1,
                skeleton.iter().flatten().map(|term| (&term.exponent[..], field.number(&term.coefficient))),
            )
        };
        Some(wanted.iter().map(polynomial).collect())
    }
}

/// Integer polynomials from their images modulo random large primes. They are likely to be right, and `None` as soon as
/// an image fails or the images seem not to belong together, since the coefficients pass `2^most_bits`.
pub fn over_integers(
    seed: Seed,
    most_bits: f64,
    image: &dyn Fn(Prime) -> Option<Vec<Polynomial>>,
) -> Option<Vec<Polynomial>> {
    const SPARE_BITS: f64 = 20.0;
    let (mut lifted, mut modulus) = (Vec::<Polynomial>::new(), IBig::ONE);
    for prime in primes::random_primes(seed, 62).map(Prime::new) {
        let (images, unit) = (image(prime)?, prime.inv(prime.residue(&modulus)));
        lifted.resize(images.len(), Polynomial::zero(images[0].variables()));
        for (f, image) in lifted.iter_mut().zip(&images) {
            let digit = |c: &Number| prime.element(c).map_or(0, |c| prime.balanced(prime.mul(c, unit)));
            *f = f.plus(&image.minus(f).map_coefficients(|c| (&modulus * digit(c)).into()));
        }
        modulus *= prime.value;
        let height = lifted.iter().flat_map(Polynomial::coefficients).map(Number::magnitude).fold(0.0, f64::max);
        if height + SPARE_BITS < integer::log2(&modulus) {
            return Some(lifted);
        } else if height > most_bits + 1.0 {
            break;
        }
    }
    None
}
