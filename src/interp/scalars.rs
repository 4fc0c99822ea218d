//! Arithmetic on numbers, polynomials, rational functions and series, on which that of matrices and ideals is built.

use super::coerce::{InOneVariable, ScalarPair, pair};
use super::fault::division_by_zero;
use super::{Fault, Outcome, Ring, Value, fail, graded};
use crate::job;
use crate::number::{Field, Number};
use crate::poly::{Fraction, Polynomial};
use crate::series::Graded;
use std::rc::Rc;

fn no_known_term() -> Fault {
    fail("division by a series of which no term is known")
}

fn zero_in(ring: &Rc<Ring>) -> Value {
    Value::polynomial(ring, Polynomial::zero(ring.len()))
}

pub fn negate(value: &Value) -> Outcome {
    Ok(match value {
        Value::Polynomial(f) => Value::polynomial(&f.ring, f.value.negated()),
        Value::Fraction(f) => Value::fraction(&f.ring, f.value.negated()),
        Value::Series(s) => Value::series(&s.ring, s.value.0, s.value.1.negated()),
        Value::Graded(_) => multiply(&Value::Int(-1), value)?,
        _ => value.as_number().ok_or_else(|| fail(format!("cannot negate {}", value.describe())))?.negated().into(),
    })
}

pub fn add(a: &Value, b: &Value) -> Outcome {
    if let Some(model) = graded::among(a, b) {
        return graded::combined(a, b, model, Graded::plus);
    }
    Ok(match pair(a, b)? {
        ScalarPair::Numbers([x, y]) => x.plus(&y).into(),
        ScalarPair::Polynomials(ring, [f, g]) => Value::polynomial(&ring, f.plus(&g)),
        ScalarPair::Fractions(ring, [f, g]) => Value::fraction(&ring, f.plus(&g).ok_or_else(division_by_zero)?),
        ScalarPair::Series(ring, t, [r, s]) => {
            let (r, s) = r.for_sum(&s).zip(s.for_sum(&r)).ok_or_else(no_known_term)?;
            Value::series(&ring, t, r.plus(&s))
        }
    })
}

pub fn subtract(a: &Value, b: &Value) -> Outcome {
    match (b, a.as_number()) {
        (Value::Pi, Some(x)) if x.precision().is_some() => Ok(x.minus(&Number::pi(x.precision().unwrap_or(53))).into()),
        _ => add(a, &negate(b)?),
    }
}

pub fn multiply(a: &Value, b: &Value) -> Outcome {
    if let Some(model) = graded::among(a, b) {
        return graded::combined(a, b, model, Graded::times);
    }
    Ok(match pair(a, b)? {
        ScalarPair::Numbers([x, y]) => x.times(&y).into(),
        ScalarPair::Polynomials(ring, [f, g]) => Value::polynomial(&ring, f.times(&g)),
        ScalarPair::Fractions(ring, [f, g]) => Value::fraction(&ring, f.times(&g).ok_or_else(division_by_zero)?),
        ScalarPair::Series(ring, _, pair) if pair.iter().any(InOneVariable::is_zero) => zero_in(&ring),
        ScalarPair::Series(ring, t, [r, s]) => {
            let (r, s) = r.for_product(&s).zip(s.for_product(&r)).ok_or_else(no_known_term)?;
            Value::series(&ring, t, r.times(&s))
        }
    })
}

pub fn divide(a: &Value, b: &Value) -> Outcome {
    if graded::among(a, b).is_some() {
        let reciprocal =
            if let Value::Graded(_) = b { graded::power(b, &Value::Int(-1))? } else { divide(&Value::Int(1), b)? };
        return multiply(a, &reciprocal);
    }
    Ok(match pair(a, b)? {
        ScalarPair::Numbers([x, y]) => match x.over(&y).ok_or_else(division_by_zero)? {
            Number::Integer(n) => crate::number::RBig::from(n).into(),
            quotient => quotient,
        }
        .into(),
        ScalarPair::Polynomials(ring, [f, g]) => {
            Value::fraction(&ring, Fraction::new(&f, &g).ok_or_else(division_by_zero)?)
        }
        ScalarPair::Fractions(ring, [f, g]) => Value::fraction(&ring, f.over(&g).ok_or_else(division_by_zero)?),
        ScalarPair::Series(_, _, [_, s]) if s.is_zero() => return Err(division_by_zero()),
        ScalarPair::Series(ring, _, [r, InOneVariable::Series(s)]) if r.is_zero() => {
            s.leading_coefficient().map(|_| zero_in(&ring)).ok_or_else(no_known_term)?
        }
        ScalarPair::Series(ring, t, [r, s]) => {
            let quotient = r.for_product(&s).zip(s.for_product(&r)).and_then(|(r, s)| r.over(&s));
            Value::series(&ring, t, quotient.ok_or_else(no_known_term)?)
        }
    })
}

/// Folds a list with an associative operation. Polynomials and large numbers are combined in a
/// balanced tree, which takes nearly linear time.
pub fn reduce(values: &[Value], operation: fn(&Value, &Value) -> Outcome) -> Outcome<Option<Value>> {
    job::poll();
    if values.len() > 8 && !matches!(&values[0], Value::Number(x) if x.precision().is_some()) {
        let (left, right) = values.split_at(values.len() / 2);
        let halves = reduce(left, operation)?.zip(reduce(right, operation)?);
        return halves.map(|(a, b)| operation(&a, &b)).transpose();
    }
    let Some((first, rest)) = values.split_first() else { return Ok(None) };
    rest.iter().try_fold(first.clone(), |total, value| operation(&total, value)).map(Some)
}
