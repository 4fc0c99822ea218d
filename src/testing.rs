//! What the property tests share: a fixed seed, and random numbers and polynomials.

use crate::number::{Field, Number};
use crate::poly::Polynomial;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The same cases in every run. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for others.
pub fn config(cases: u32) -> ProptestConfig {
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(1), None);
    ProptestConfig { cases, rng_seed, failure_persistence, max_shrink_iters: 200, ..ProptestConfig::default() }
}

pub fn nonzero(bound: i64) -> impl Strategy<Value = i64> + Clone {
    (-bound..bound).prop_map(|n| if n < 0 { n } else { n + 1 })
}

pub fn rational() -> impl Strategy<Value = Number> + Clone {
    (-9..=9i64, 1..=4i64).prop_map(|(p, q)| Number::fraction(p, q).simplified())
}

pub fn nonzero_rational() -> impl Strategy<Value = Number> + Clone {
    (nonzero(9), 1..=4i64).prop_map(|(p, q)| Number::fraction(p, q).simplified())
}

/// So many distinct exponents, of at most this degree in each variable.
pub fn support(variables: usize, degree: i64, terms: usize) -> impl Strategy<Value = Vec<Vec<i64>>> {
    proptest::collection::btree_set(vec(0..=degree, variables), terms).prop_map(Vec::from_iter)
}

/// With exactly so many terms, of at most this degree in each variable.
pub fn polynomial(variables: usize, degree: i64, terms: usize) -> impl Strategy<Value = Polynomial> {
    (support(variables, degree, terms), vec(nonzero_rational(), terms))
        .prop_map(move |(support, values)| Polynomial::from_terms(variables, 1, support.into_iter().zip(values)))
}

/// From integer coefficients, each with its exponents.
pub fn from_terms<const N: usize>(terms: &[(i64, [i64; N])]) -> Polynomial {
    Polynomial::from_terms(N, 1, terms.iter().map(|&(c, exponents)| (exponents, Number::from_i64(c))))
}

/// `f` with polynomials in the place of its variables, term by term: an oracle for quicker ways.
pub fn substituted(f: &Polynomial, images: &[Polynomial]) -> Polynomial {
    let variables = images[0].variables();
    let mut sum = Polynomial::zero(variables);
    for (exponents, coefficient) in f.terms() {
        let mut term = Polynomial::constant(variables, coefficient.clone());
        for (image, &exponent) in images.iter().zip(exponents) {
            term = term.times(&image.power(exponent as u64));
        }
        sum = sum.plus(&term);
    }
    sum
}

/// Whether each term of total degree below `order` has a coefficient of at most this size.
pub fn vanishes_below(f: &Polynomial, order: i64, tolerance: f64) -> bool {
    f.terms().all(|(e, c)| e.iter().sum::<i64>() >= order * f.denominator() || c.magnitude() <= tolerance.log2())
}
