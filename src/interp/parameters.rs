//! Rings whose fractions are the coefficients of other rings.
//!
//! `frac R` is R itself, which holds its fractions already, and `K[x]` makes its variables parameters. An element of that
//! field is a `Number` only inside a polynomial or an extension. As a value it is a polynomial or rational function of R.

use super::{Home, Outcome, Ring, Value, fail};
use crate::number::{Domain, Field, Number, ParameterField};
use crate::poly::{Polynomial, extension};
use std::rc::Rc;
use std::sync::Arc;

impl Ring {
    /// The field of its fractions, for the coefficients of another ring.
    pub(super) fn parameter_field(self: &Rc<Self>) -> Outcome<Arc<ParameterField>> {
        if !self.is_fraction_field.get() {
            return Err(fail("the coefficients of a ring must be numbers, or a field of parameters")
                .hint("write `frac(QQ[a])[x]`, or put all variables in one ring, as in `QQ[a, x]`"));
        } else if self.domain.precision().is_some() {
            return Err(fail("a field of parameters needs exact coefficients").hint("write `frac(QQ[a])`"));
        } else if self.domain.parameters().is_some() {
            return Err(
                fail("the coefficients have parameters already").hint("name them all at once: `frac(QQ[a, b])`")
            );
        } else if self.len() == 0 {
            return Err(fail("a field of parameters needs at least one").hint("write `frac(QQ[a])`"));
        } else if self.is_shared() {
            return Err(fail("the variables of a result cannot be parameters").hint("write `frac(QQ[a])`"));
        }
        let base = if self.domain == Domain::Integers { Domain::Rationals } else { self.domain.clone() };
        Ok(self.as_parameters(|| ParameterField::new(base, self.names.clone())))
    }

    /// Whether the elements of this ring are coefficients to those of another. Any ring takes them, as it takes numbers that
    /// it lacks, unless names would be confused.
    pub fn gives_coefficients_to(&self, other: &Rc<Ring>) -> bool {
        let Some(field) = self.field.get() else { return false };
        match other.domain.parameters() {
            Some(own) => own == field,
            None if other.field.get().is_some() => false,
            None => other.is_shared() || self.names.iter().all(|name| other.position(name).is_none()),
        }
    }

    /// The same, also for a field of numbers, which must be an extension of this one.
    pub fn gives_coefficients_in(&self, home: &Home) -> bool {
        match home {
            Home::Polynomials(ring) => self.gives_coefficients_to(ring),
            Home::Numbers(domain) => self.field.get().is_some_and(|field| domain.parameters() == Some(field)),
        }
    }
}

impl Value {
    /// Whether it is an element of a field of parameters, and a coefficient to the elements of `home`.
    pub fn is_coefficient_in(&self, home: &Home) -> bool {
        match self {
            Value::Polynomial(f) => f.ring.gives_coefficients_in(home),
            Value::Fraction(f) => f.ring.gives_coefficients_in(home),
            _ => false,
        }
    }

    /// The number that this is to the elements of `home`: a constant, or an element of a field of parameters.
    pub fn as_coefficient_in(&self, home: &Home) -> Outcome<Option<Number>> {
        let (ring, parts) = match self {
            Value::Polynomial(f) if self.is_coefficient_in(home) => {
                (&f.ring, crate::poly::Fraction::from(f.value.clone()).parts())
            }
            Value::Fraction(f) if self.is_coefficient_in(home) => (&f.ring, f.value.parts()),
            _ => return Ok(self.as_constant()),
        };
        let field = ring.parameter_field()?;
        let element = |f: &Polynomial| {
            let in_base = |c: &Number| extension::embed(&c.simplified(), field.base());
            let terms: Option<Vec<_>> = f.terms().map(|(e, c)| Some((e, in_base(c)?))).collect();
            Some(field.element(&Polynomial::from_terms(ring.len(), 1, terms.filter(|_| f.is_ordinary())?)))
        };
        let quotient = element(&parts.0).zip(element(&parts.1)).and_then(|(top, bottom)| top.over(&bottom));
        quotient.map(Some).ok_or_else(|| {
            fail(format!("a coefficient does not lie in {field}"))
                .hint("parameters go with no floats, and with roots only in a field such as `toField(K[w]/(w^2 - a))`")
        })
    }

    /// The field of parameters in which its coefficients lie, or in an extension of which.
    pub fn parameters(&self) -> Option<Arc<ParameterField>> {
        let own = match self {
            Value::Polynomial(f) => f.value.domain(),
            Value::Fraction(f) => {
                f.value.polynomials().map(Polynomial::domain).into_iter().find(|d| d.parameters().is_some())?
            }
            Value::Series(s) => s.value.1.domain(),
            Value::Graded(s) => s.value.known.domain(),
            _ => self.as_number()?.domain(),
        };
        own.parameters().cloned()
    }
}
