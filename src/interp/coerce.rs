//! Bringing two scalars into one ring.

use super::coefficients::{join, meeting_field, promote, unify, unify_all};
use super::precision::default_precision;
use super::{Fault, Home, InRing, Outcome, Ring, Value, fail};
use crate::number::{Domain, Field, Number};
use crate::poly::{Fraction, Polynomial, extension};
use crate::series::Series;
use std::borrow::Cow;
use std::rc::Rc;

/// Two scalars of the same kind, whose coefficients can be combined.
pub enum ScalarPair<'a> {
    Numbers([Number; 2]),
    Polynomials(Rc<Ring>, [Cow<'a, Polynomial>; 2]),
    Fractions(Rc<Ring>, [Fraction; 2]),
    /// At least one is a series. The position is that of its variable.
    Series(Rc<Ring>, usize, [InOneVariable; 2]),
}

pub enum InOneVariable {
    Series(Series),
    /// A numerator and a denominator.
    Exact([Polynomial; 2]),
}

fn common_ring(a: &Rc<Ring>, b: &Rc<Ring>) -> Outcome<Rc<Ring>> {
    let absorbs = |a: &Rc<Ring>, b: &Rc<Ring>| {
        let has_names = || b.names.iter().all(|name| a.position(name).is_some()) && !a.gives_coefficients_to(b);
        Rc::ptr_eq(a, b) || b.gives_coefficients_to(a) || b.is_shared() && has_names()
    };
    let found = [(a, b), (b, a)].into_iter().find(|(a, b)| absorbs(a, b));
    found.map(|(ring, _)| ring.clone()).ok_or_else(|| {
        let [a, b] = [a, b].map(|ring| Home::Polynomials(ring.clone()).description());
        let message = if a == b {
            format!("two different rings, though both are {a}")
        } else {
            format!("different rings: {a} and {b}")
        };
        fail(format!("the values lie in {message}"))
            .hint("`sub(f, R)` moves f to the ring R, and `use R` brings back the variables of R")
    })
}

/// The smallest ring that holds all these scalars.
pub fn common_home<'a>(values: impl IntoIterator<Item = &'a Value>) -> Outcome<Home> {
    values.into_iter().try_fold(Home::Numbers(Domain::Integers), |home, value| {
        let own = value
            .home()
            .filter(|_| value.is_scalar())
            .ok_or_else(|| Fault::expected("a number or a polynomial", value))?;
        Ok(match (home, own) {
            (Home::Numbers(a), Home::Numbers(b)) => Home::Numbers(join(&a, &b)?),
            (Home::Polynomials(a), Home::Polynomials(b)) => Home::Polynomials(common_ring(&a, &b)?),
            (Home::Polynomials(ring), numbers) | (numbers, Home::Polynomials(ring)) => {
                if ring.gives_coefficients_in(&numbers) { numbers } else { Home::Polynomials(ring) }
            }
        })
    })
}

fn number_in(value: &Value, home: &Home) -> Outcome<Number> {
    value.as_coefficient_in(home)?.ok_or_else(|| Fault::expected("a number", value))
}

/// A number or polynomial as a polynomial of a ring that holds it.
pub fn polynomial_in<'a>(value: &'a Value, ring: &Rc<Ring>) -> Outcome<Cow<'a, Polynomial>> {
    let home = Home::Polynomials(ring.clone());
    Ok(match (value, value.as_number()) {
        (Value::Polynomial(f), _) if Rc::ptr_eq(&f.ring, ring) => Cow::Borrowed(&f.value),
        _ if value.is_coefficient_in(&home) => {
            Cow::Owned(Polynomial::constant(ring.len(), ring.coefficient(&number_in(value, &home)?)?))
        }
        (Value::Polynomial(f), _) => Cow::Owned(ring.adopt(&f.value, &f.ring)?),
        (Value::Pi, _) => Cow::Owned(Polynomial::constant(
            ring.len(),
            Number::pi(ring.domain.precision().unwrap_or_else(default_precision)),
        )),
        (_, Some(number)) => Cow::Owned(Polynomial::constant(ring.len(), ring.coefficient(&number)?)),
        _ => return Err(Fault::expected("a polynomial", value)),
    })
}

/// A scalar as an element of a ring that holds it. Rational functions and series stay as they are.
pub fn lift(value: &Value, home: &Home) -> Outcome {
    Ok(match (value, home, value.as_number()) {
        (_, Home::Numbers(domain), _) if value.is_coefficient_in(home) => {
            promote(&number_in(value, home)?, domain)?.into()
        }
        (_, Home::Polynomials(ring), _) if value.is_coefficient_in(home) => {
            Value::polynomial(ring, polynomial_in(value, ring)?.into_owned())
        }
        (Value::Int(_), Home::Numbers(Domain::Integers), _)
        | (Value::Fraction(_) | Value::Series(_) | Value::Graded(_), ..) => value.clone(),
        (Value::Pi, Home::Numbers(domain), _) => {
            promote(&Number::pi(domain.precision().unwrap_or_else(default_precision)), domain)?.into()
        }
        (_, Home::Numbers(domain), Some(number)) => promote(&number, domain)?.into(),
        (_, Home::Numbers(_), None) => return Err(Fault::expected("a number", value)),
        (_, Home::Polynomials(ring), _) => Value::polynomial(ring, polynomial_in(value, ring)?.into_owned()),
    })
}

/// The numerator and denominator of a scalar that is no series.
fn quotient_in<'a>(value: &'a Value, ring: &Rc<Ring>) -> Outcome<[Cow<'a, Polynomial>; 2]> {
    match value {
        Value::Fraction(f) if Rc::ptr_eq(&f.ring, ring) => Ok(f.value.polynomials().map(Cow::Borrowed)),
        Value::Fraction(f) if !f.ring.gives_coefficients_to(ring) => {
            let [p, q] = f.value.polynomials().map(|p| ring.adopt(p, &f.ring));
            Ok([Cow::Owned(p?), Cow::Owned(q?)])
        }
        _ => Ok([polynomial_in(value, ring)?, Cow::Owned(Polynomial::constant(ring.len(), Number::one()))]),
    }
}

fn fractions<'a>(a: &Value, b: &Value, ring: Rc<Ring>) -> Outcome<ScalarPair<'a>> {
    let mut parts = [quotient_in(a, &ring)?, quotient_in(b, &ring)?];
    unify_all(parts.as_flattened_mut())?;
    Ok(ScalarPair::Fractions(ring, parts.map(|[p, q]| Fraction::from_reduced(p.into_owned(), q.into_owned()))))
}

/// Series take a variable of the same name in another ring for their own.
fn in_one_variable(value: &Value, ring: &Rc<Ring>, variable: usize) -> Outcome<InOneVariable> {
    let name = &ring.names[variable];
    let foreign = |other: &str| fail(format!("a series in {name} cannot involve the variable {other}"));
    if let Value::Series(s) = value {
        let own = &s.ring.names[s.value.0];
        return if own == name { Ok(InOneVariable::Series(s.value.1.clone())) } else { Err(foreign(own)) };
    }
    let own = match value.home() {
        Some(Home::Polynomials(own)) if !own.gives_coefficients_to(ring) => own,
        _ => ring.clone(),
    };
    let [p, q] = quotient_in(value, &own)?.map(|f| match f.occurring().into_iter().find(|&j| own.names[j] != *name) {
        Some(other) => Err(foreign(&own.names[other])),
        None => Ok(f.map_exponents(1, |e| vec![e.iter().sum()])),
    });
    Ok(InOneVariable::Exact([p?, q?]))
}

fn series<'a>(a: &Value, b: &Value, model: &InRing<(usize, Series)>) -> Outcome<ScalarPair<'a>> {
    let (ring, variable) = (&model.ring, model.value.0);
    let mut pair = [in_one_variable(a, ring, variable)?, in_one_variable(b, ring, variable)?];
    let domains = pair.iter().flat_map(|operand| match operand {
        InOneVariable::Series(s) => vec![s.domain()],
        InOneVariable::Exact(parts) => parts.iter().map(Polynomial::domain).collect(),
    });
    if let Some(field) = meeting_field(&domains.collect::<Vec<_>>())? {
        let embed = |c: &Number| extension::embed(c, &field).unwrap_or_else(|| c.clone());
        pair = pair.map(|operand| match operand {
            InOneVariable::Series(s) => InOneVariable::Series(s.map_coefficients(embed)),
            InOneVariable::Exact(parts) => InOneVariable::Exact(parts.map(|f| f.map_coefficients(embed))),
        });
    }
    Ok(ScalarPair::Series(ring.clone(), variable, pair))
}

/// Two scalars as a pair of one kind.
pub fn pair<'a>(a: &'a Value, b: &'a Value) -> Outcome<ScalarPair<'a>> {
    let pi_beside = |other: &Number| Number::pi(other.precision().unwrap_or_else(default_precision));
    match (a, b, a.as_number(), b.as_number()) {
        (Value::Pi, _, _, Some(y)) => Ok(ScalarPair::Numbers(unify(&pi_beside(&y), &y)?)),
        (_, Value::Pi, Some(x), _) => Ok(ScalarPair::Numbers(unify(&x, &pi_beside(&x))?)),
        (_, _, Some(x), Some(y)) => Ok(ScalarPair::Numbers(unify(&x, &y)?)),
        (Value::Graded(_), ..) | (_, Value::Graded(_), ..) => {
            Err(fail("this is not defined for series in several variables")
                .hint("`polynomialPart` gives the known terms"))
        }
        (Value::Series(model), other, ..) | (other, Value::Series(model), ..) => {
            if model.ring.field.get().is_some() && other.parameters().is_some() {
                return Err(
                    fail("a series in a parameter is no coefficient").hint("`polynomialPart` gives the known terms")
                );
            }
            series(a, b, model)
        }
        _ => {
            let ring = match common_home([a, b])? {
                Home::Polynomials(ring) => ring,
                home => return Ok(ScalarPair::Numbers(unify(&number_in(a, &home)?, &number_in(b, &home)?)?)),
            };
            if [a, b].iter().any(|x| matches!(x, Value::Fraction(f) if !f.ring.gives_coefficients_to(&ring))) {
                return fractions(a, b, ring);
            }
            let mut pair = [polynomial_in(a, &ring)?, polynomial_in(b, &ring)?];
            unify_all(&mut pair)?;
            Ok(ScalarPair::Polynomials(ring, pair))
        }
    }
}

impl InOneVariable {
    pub fn is_zero(&self) -> bool {
        matches!(self, InOneVariable::Exact([p, _]) if p.is_zero())
    }

    /// As a series with the terms that a sum with `other` can use.
    pub fn for_sum(&self, other: &InOneVariable) -> Option<Series> {
        match (self, other) {
            (InOneVariable::Series(s), _) => Some(s.clone()),
            (InOneVariable::Exact([p, q]), InOneVariable::Series(other)) => {
                // The denominator has a constant term.
                let top = Series::from_polynomial(p, other.order());
                top.over(&top.matching(q))
            }
            _ => None,
        }
    }

    /// As a series with the terms that a product with `other` can use. It must not be zero.
    pub fn for_product(&self, other: &InOneVariable) -> Option<Series> {
        match (self, other) {
            (InOneVariable::Series(s), _) => Some(s.clone()),
            (InOneVariable::Exact([p, q]), InOneVariable::Series(other)) => other.matching(p).over(&other.matching(q)),
            _ => None,
        }
    }
}
