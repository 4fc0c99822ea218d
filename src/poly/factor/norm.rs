//! Factoring in one variable over a number field, by factoring the norm over the field below
//! (Trager, "Algebraic Factoring and Rational Function Integration").

use crate::job::{self, Seed};
use crate::number::{Domain, Field, Number, NumberField, dense};
use crate::poly::{Polynomial, finite, univariate};
use std::sync::Arc;

/// The first so many shifts are tried modulo this prime, which might be unlucky for all.
const PROBED_SHIFTS: i64 = 16;
const PROBE: u64 = (1 << 31) - 1;

/// Over an extension of a field of parameters in characteristic p, a polynomial need not be coprime to its derivative.
pub fn refuse_inseparable(field: &Domain) -> ! {
    job::refuse(format!("inseparable polynomials and p-th powers are not supported over {field}"))
}

/// The irreducible factors of a squarefree polynomial, given a way to factor over the field below.
pub fn factor(
    f: &[Number],
    field: &Arc<NumberField>,
    factor_below: fn(&[Number], &Domain) -> Vec<Vec<Number>>,
) -> Vec<Vec<Number>> {
    let characteristic = field.base().characteristic();
    if characteristic != 0 && !(univariate::is_squarefree(f) && univariate::is_squarefree(field.modulus())) {
        refuse_inseparable(&Domain::Extension(field.clone()));
    }
    let relation = Polynomial::from_dense(2, 1, field.modulus());
    let in_two_variables = Polynomial::from_dense(1, 0, f).with_generator_as_variable(field).coefficients_in(0);
    // Conjugates of a polynomial over the field below are equal, so it must be shifted.
    let first = i64::from(in_two_variables.values().all(|c| !c.involves(1)));
    let attempt = |k: i64| {
        let multiple = match characteristic {
            // The integers have run out.
            p @ 1.. if k as u64 >= p => finite::sample(field.base(), k, &mut Seed(k as u64).random()),
            _ => Number::from_i64(k),
        };
        let shift = field.generator().times(&multiple);
        let shifted = Polynomial::from_dense(1, 0, &univariate::shifted(f, &shift)).with_generator_as_variable(field);
        // One prime shows a bad shift at a small part of the cost.
        let modulo = |g: &Polynomial| {
            g.coefficients()
                .iter()
                .all(|c| c.promoted(&Domain::Prime(PROBE)).is_some())
                .then(|| g.scaled(&Number::Modular { value: 1, modulus: PROBE }))
        };
        if k < PROBED_SHIFTS
            && let Some((a, b)) = modulo(&relation).zip(modulo(&shifted))
        {
            univariate::is_squarefree(&a.resultant(&b, 1).to_dense(0)).then_some(())?;
        }
        let norm = relation.resultant(&shifted, 1).to_dense(0);
        univariate::is_squarefree(&norm).then(|| (shift.negated(), factor_below(&norm, field.base())))
    };
    let (back, mut norms) = (first..).find_map(attempt).expect("only finitely many shifts fail");
    // The factor with the longest norm is what the others leave.
    job::sort_by_key(&mut norms, Vec::len);
    let (mut rest, mut factors) = (univariate::shifted(f, &back.negated()), Vec::new());
    for norm in &norms[..norms.len() - 1] {
        let factor = univariate::gcd(norm, &rest);
        rest = dense::divide(&rest, &factor).0;
        factors.push(factor);
    }
    factors.iter().chain([&rest]).map(|g| dense::monic(&univariate::shifted(g, &back))).collect()
}
