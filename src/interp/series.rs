//! Functions of series, as values.

use super::coerce::{InOneVariable, Pair, join, pair, unify};
use super::substitute::Substitution;
use super::{Fault, Home, InRing, Outcome, Value, arithmetic, fail};
use crate::number::{Domain, Elementary, Exponent, Field};
use crate::series::{Series, SeriesError};

type Truncated = InRing<(usize, Series)>;

impl From<SeriesError> for Fault {
    fn from(error: SeriesError) -> Fault {
        fail(error.to_string())
    }
}

/// A function of a series, which is told the ring in which to look for roots of coefficients.
pub fn map(s: &Truncated, function: impl FnOnce(&Series, &Domain) -> Result<Series, SeriesError>) -> Outcome {
    Ok(Value::series(&s.ring, s.value.0, function(&s.value.1, &join(&s.ring.domain, &s.value.1.domain())?)?))
}

/// A power of which the base or the exponent is a series.
pub fn power(base: &Value, exponent: &Value) -> Outcome {
    let rational = |x: crate::number::Number| x.simplest_rational().unwrap_or(x).to_rational();
    let small = exponent.as_constant().and_then(rational).filter(|q| q.denominator().to_f64().value() <= 1024.0);
    let apply = |function, value: &Value| match (value, value.as_constant()) {
        (Value::Series(s), _) => map(s, |s, domain| s.apply(function, domain)),
        (_, constant) => constant
            .and_then(|c| function.at(&c))
            .map(Value::from)
            .ok_or_else(|| Fault::expected("a nonzero number or a series", value)),
    };
    let exact = exponent.as_constant().filter(|x| x.precision().is_none()).and_then(|x| x.to_exponent());
    match (base, exact.or_else(|| crate::number::Number::from(small?).to_exponent())) {
        (Value::Series(s), Some(exponent)) => map(s, |s, domain| s.power(exponent, domain)),
        _ => apply(Elementary::Exp, &arithmetic::multiply(exponent, &apply(Elementary::Log, base)?)?),
    }
}

/// `s` with `inner` in the place of its variable. At a number, that is the value of its known terms.
pub fn substitute(s: &Truncated, inner: &Value) -> Outcome {
    let outer = &s.value.1;
    if inner.as_constant().is_some() {
        if outer.order() <= 0.into() {
            return Err(fail("the constant term of the series is not known"));
        }
        return Substitution::new(std::slice::from_ref(inner)).polynomial(&outer.polynomial_part());
    }
    let variable = match inner {
        Value::Series(inner) => Some(inner.value.0),
        Value::Polynomial(f) => f.value.occurring().first().copied(),
        Value::Fraction(f) => f.value.polynomials()[1].occurring().first().copied(),
        _ => None,
    };
    let (Some(Home::Polynomials(ring)), Some(variable)) = (inner.home(), variable) else {
        return Err(Fault::expected("a number, a polynomial or a series", inner));
    };
    // The outer series moves to the variable of the inner, so that their coefficients can be combined.
    let moved = Value::series(&ring, variable, outer.clone());
    let Pair::Series(_, _, [InOneVariable::Series(outer), inner]) = pair(&moved, inner)? else {
        unreachable!("the first is a series")
    };
    let inner = match inner {
        InOneVariable::Series(inner) => inner,
        InOneVariable::Exact([top, bottom]) => {
            let valuation = Exponent::new(top.exponent_range(0).0, top.denominator());
            if valuation <= 0.into() {
                return Err(SeriesError::NotVanishing.into());
            }
            let length = num_traits::CheckedMul::checked_mul(&valuation, &(outer.order() - outer.valuation() + 2));
            let top = Series::from_polynomial(&top, length.unwrap_or_else(|| crate::job::limits::EXPONENT.refuse()));
            top.over(&top.matching(&bottom)).ok_or(SeriesError::NoKnownTerm)?
        }
    };
    let [unit, _] = unify(&s.ring.coefficient(&Field::one())?, &ring.coefficient(&Field::one())?)?;
    let domain = join(&join(&ring.domain, &unit.domain())?, &inner.domain())?;
    Ok(Value::series(&ring, variable, outer.compose(&inner, &domain)?))
}
