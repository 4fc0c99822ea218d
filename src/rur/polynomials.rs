//! Polynomials in T and a parameter t.

use crate::number::integer::Reconstruction;
use crate::number::{IBig, Number, dense};
use crate::poly::{MonomialOrder, Polynomial};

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
