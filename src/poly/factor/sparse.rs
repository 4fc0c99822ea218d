//! Factoring in several variables by sparse Hensel lifting: each image in two variables is lifted from one, and the
//! images are interpolated (Chen and Monagan, "The Complexity and Parallel Implementation of Two Sparse Multivariate Hensel
//! Lifting Algorithms for Polynomial Factorization"). Every factor is given the leading coefficient of the product, and
//! loses its content at the end.

use super::graded;
use super::univariate::factor_dense;
use crate::job::{self, Seed};
use crate::number::words::{Prime, trimmed};
use crate::number::{Domain, Field, Number, unboxed};
use crate::poly::zippel::{self, Bivariate, Interpolation, PlaneSection, Specialization};
use crate::poly::{Polynomial, finite, univariate};

/// A power series in y, as the polynomial in x at each power.
type InY = Vec<Vec<u64>>;

/// Puts `y + a` in the place of y.
fn shift(prime: Prime, f: &mut InY, a: u64) {
    for first in (1..f.len()).rev() {
        job::poll();
        for k in first..f.len() {
            let (low, high) = f.split_at_mut(k);
            low[k - 1].resize(low[k - 1].len().max(high[0].len()), 0);
            prime.add_multiple(&mut low[k - 1], a, &high[0]);
        }
    }
}

/// The terms `a_i b_(k-i)` of a product for i in a range, added up.
fn partial_sum(prime: Prime, [a, b]: [&InY; 2], k: usize, range: std::ops::Range<usize>) -> Vec<u64> {
    let products = range.filter(|&i| !a[i].is_empty() && !b[k - i].is_empty()).map(|i| prime.product(&a[i], &b[k - i]));
    products.fold(Vec::new(), |sum, product| prime.sum(&sum, &product))
}

/// The factors of a polynomial in x and y that are the known ones at y = a. `None` if there are none.
fn lift(prime: Prime, f: &PlaneSection<u64>, a: u64, known: &[Vec<u64>]) -> Option<Vec<Bivariate<u64>>> {
    let [degree, last] = f.degrees();
    job::limits::DENSE_TERMS.check(degree as f64 * last as f64);
    let mut target: InY = vec![vec![0; degree + 1]; last + 1];
    f.exponents.iter().zip(&f.coefficients).for_each(|(&[i, j], &c)| target[j][i] = c);
    shift(prime, &mut target, a);
    let lead: InY = target.iter().map(|c| trimmed(vec![c[degree]])).collect();
    known.iter().chain([&lead[0]]).all(|g| g.last().is_some_and(|&c| c != 0)).then_some(())?;
    let mut factors: Vec<InY> = known.iter().map(|g| vec![prime.monic(g)]).collect();
    let inverse = |g: &InY| prime.inverse_modulo(&prime.divide(&target[0], &g[0]).0, &g[0]);
    let inverses: Vec<Vec<u64>> = factors.iter().map(inverse).collect::<Option<_>>()?;
    // The lead times the first i of the monic factors.
    let mut products: Vec<InY> = [vec![lead.clone()], vec![Vec::new(); factors.len()]].concat();
    (0..factors.len()).for_each(|i| products[i + 1] = vec![prime.product(&products[i][0], &factors[i][0])]);
    for k in 1..=last {
        let inner: Vec<Vec<u64>> =
            (0..factors.len()).map(|i| partial_sum(prime, [&products[i], &factors[i]], k, 1..k)).collect();
        // The next term of the product without the next terms of the factors, and then with them.
        let next = |term: Vec<u64>, i: usize| prime.sum(&inner[i], &prime.product(&term, &factors[i][0]));
        let error = prime.difference(&target[k], &(0..factors.len()).fold(lead[k].clone(), next));
        for (i, g) in factors.iter_mut().enumerate() {
            g.push(prime.remainder(&prime.product(&prime.remainder(&error, &g[0]), &inverses[i]), &g[0]));
            let ends = prime.sum(&prime.product(&products[i][k], &g[0]), &prime.product(&products[i][0], &g[k]));
            products[i + 1].push(prime.sum(&inner[i], &ends));
        }
    }
    let degree_in_y = |g: &InY| g.iter().rposition(|c| c.iter().any(|&c| c != 0)).unwrap_or(0);
    let (mut lifted, mut degrees) = (Vec::new(), 0);
    for g in &factors {
        let mut multiple: InY = (0..=last).map(|k| partial_sum(prime, [&lead, g], k, 0..k + 1)).collect();
        multiple.truncate(degree_in_y(&multiple) + 1);
        degrees += multiple.len() - 1;
        shift(prime, &mut multiple, prime.neg(a));
        lifted
            .push((0..g[0].len()).map(|i| multiple.iter().map(|c| c.get(i).copied().unwrap_or(0)).collect()).collect());
    }
    // The series of a false factor does not end.
    (degrees == degree_in_y(&target) + (factors.len() - 1) * degree_in_y(&lead)).then_some(lifted)
}

/// A polynomial, a point for all variables but x, and factors there that are likely to be the images of true ones.
struct FactoredImage<'a> {
    f: &'a Polynomial,
    x: usize,
    point: Vec<Number>,
    factors: Vec<Vec<Number>>,
}

impl FactoredImage<'_> {
    fn lifted(&self, prime: Prime, seed: Seed) -> Option<Vec<Polynomial>> {
        let (x, point) = (self.x, unboxed::residues(&self.point, prime)?);
        let given = Specialization::new(&prime, self.f, &point, Some(x))?;
        let lead = given.dense(&prime, x).pop().filter(|&lead| lead != 0)?;
        let scaled = |g: &Vec<Number>| Some(prime.scaled(&prime.monic(&unboxed::residues(g, prime)?), lead));
        let start = self.factors.iter().map(scaled).collect::<Option<_>>()?;
        let free: Vec<usize> = self.f.occurring().into_iter().filter(|&j| j != x).collect();
        let interpolation = Interpolation { field: &prime, given: vec![given], point: &point, x };
        interpolation.finish(start, &free, &mut seed.random(), &mut |y, sections, known| {
            lift(prime, &sections[0], point[y], known)
        })
    }

    /// Each true factor has at least one of these images, so if they all lift, the results are irreducible.
    fn checked(&self, multiples: Vec<Polynomial>) -> Option<Vec<Polynomial>> {
        let (mut rest, mut factors) = (self.f.clone(), Vec::new());
        for (multiple, image) in multiples.iter().zip(&self.factors) {
            let factor =
                Some(multiple).filter(|g| g.exponent_range(self.x).1 as usize == image.len() - 1)?.primitive_in(self.x);
            rest = rest.ordinary_quotient(&factor)?;
            factors.push(factor);
        }
        Some(factors)
    }
}

/// The irreducible factors over the rationals or a prime field, of a normalized polynomial that is squarefree, primitive and
/// separable in x. `None` if the random choices of this attempt were bad.
pub fn factor(f: &Polynomial, x: usize, field: &Domain, attempt: u64) -> Option<Vec<Polynomial>> {
    let (n, seed) = (f.variables(), Seed::default().derive(attempt));
    let (mut random, bound) = (seed.random(), 16 << (2 * attempt).min(50));
    let point: Vec<Number> = (0..n).map(|_| finite::sample(field, bound, &mut random)).collect();
    let image =
        f.occurring().into_iter().filter(|&j| j != x).fold(f.clone(), |g, j| g.specialized(j, &point[j])).to_dense(x);
    if point.iter().any(Number::is_zero) || image.len() != f.degrees()[x] + 1 || !univariate::is_squarefree(&image) {
        return None;
    }
    let mut factors = factor_dense(&image, field);
    if factors.len() > 1 && field.characteristic() != 0 {
        // Over a finite field most images in one variable split further, but by Bertini's theorem few in two do.
        let mut line = |j: usize| match j == x {
            true => Polynomial::variable(2, 0),
            false => Polynomial::from_dense(2, 1, &[point[j].clone(), finite::sample(field, bound, &mut random)]),
        };
        let images: Vec<Polynomial> = (0..n).map(&mut line).collect();
        let term = |(e, c): (&[i64], &Number)| {
            e.iter()
                .zip(&images)
                .fold(Polynomial::constant(2, c.clone()), |product, (&e, image)| product.times(&image.power(e as u64)))
        };
        let plane = Polynomial::sum(2, f.terms().map(term));
        factors = graded::factor(&plane.primitive_in(0), 0, field)
            .iter()
            .map(|g| g.filter(|e| e[1] == 0).to_dense(0))
            .collect();
    }
    if factors.len() == 1 {
        return Some(vec![f.clone()]);
    }
    let start = FactoredImage { f, x, point, factors };
    start.checked(match field {
        &Domain::Prime(p) => start.lifted(Prime::new(p), seed.derive(0))?,
        _ => zippel::over_integers(seed, 2.0 * f.factor_bits(), &|prime| start.lifted(prime, Seed(prime.value)))?,
    })
}
