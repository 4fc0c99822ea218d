//! Polynomials in T and a parameter t.

use crate::job::Seed;
use crate::number::integer::Reconstruction;
use crate::number::{Field, IBig, Number, dense};
use crate::poly::{MonomialOrder, Polynomial};
use rand::RngExt;

/// The variable T.
pub fn unknown() -> Polynomial {
    Polynomial::variable(2, 0)
}

pub fn constant(c: Number) -> Polynomial {
    Polynomial::constant(2, c)
}

/// The remainder by a polynomial that is monic in T.
pub fn remainder(f: &Polynomial, q: &Polynomial) -> Polynomial {
    if f.involves(1) || q.involves(1) {
        return f.remainder(&[(&[q.exponent_range(0).1, 0], q)], &MonomialOrder::Lex);
    }
    Polynomial::from_dense(2, 0, &dense::remainder(&f.to_dense(0), &q.to_dense(0)))
}

/// The polynomial with short fractions that has these residues.
pub fn fractions(f: &Polynomial, modulus: &IBig) -> Option<Polynomial> {
    let mut reconstruction = Reconstruction::new(modulus);
    let terms = f.terms().map(|(e, c)| Some((e, Number::from(reconstruction.fraction(&c.floor())?).simplified())));
    Some(Polynomial::from_terms(f.variables(), 1, terms.collect::<Option<Vec<_>>>()?))
}

/// The linear forms to try as T: the variables, the last first, and then random ones with small coefficients.
pub fn candidate_forms(n: usize) -> impl Iterator<Item = Vec<Number>> {
    let (units, mut random) =
        ((0..n).rev().map(move |j| (0..n).map(|k| i64::from(j == k)).collect()), Seed::default().random());
    let others =
        (2..).map(move |k: i64| (0..n).map(|_| random.random_range(-k * k / 4..=k * k / 4)).collect::<Vec<i64>>());
    units.chain(others).map(|form| form.into_iter().map(Number::from_i64).collect())
}
