//! Ideals: their generators, their arithmetic, and what needs their Gröbner bases.

use super::coefficients::unify_all;
use super::coerce::{common_home, polynomial_in};
use super::fault::undefined;
use super::scalars::multiply;
use super::{Fault, Home, Ideal, Outcome, Ring, Value, fail};
use crate::groebner::{self, Basis};
use crate::job::limits;
use crate::number::{Domain, Field, Number};
use crate::poly::{Polynomial, System};
use crate::syntax::Operator;
use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

impl Ideal {
    pub fn new(ring: &Rc<Ring>, value: Vec<Polynomial>) -> Rc<Ideal> {
        Rc::new(Ideal { ring: ring.clone(), value, basis: OnceCell::new() })
    }

    /// From the result of a computation, without denominators.
    pub fn computed(ring: &Rc<Ring>, generators: &System) -> Rc<Ideal> {
        Ideal::new(ring, generators.equations.iter().map(|g| cleared(g, ring)).collect())
    }

    /// The generators, if the Gröbner machinery can take them.
    pub fn system(&self) -> Outcome<System> {
        Ok(exact_systems([(&self.ring, &self.value)])?.swap_remove(0))
    }

    /// The basis in the order of the ring. It is computed once.
    pub fn basis(&self) -> Outcome<&Basis> {
        if let Some(basis) = self.basis.get() {
            return Ok(basis);
        } else if !self.ring.order.is_global(self.ring.len()) {
            return Err(fail("a Gröbner basis needs an order in which every variable is above 1"));
        }
        let basis = Basis::new(&self.system()?, &self.ring.order);
        Ok(self.basis.get_or_init(|| basis))
    }

    /// The normal form of a number or polynomial.
    pub fn reduce(&self, value: &Value) -> Outcome<Polynomial> {
        self.same_ring(value)?;
        let f = vec![polynomial_in(value, &self.ring)?.into_owned()];
        let (basis, mut both) = (self.basis()?, exact_systems([(&self.ring, &f), (&self.ring, &self.value)])?);
        let (ideal, f) = (both.swap_remove(1), both.swap_remove(0).equations.swap_remove(0));
        // A polynomial over another number field needs the basis over a field that holds both.
        Ok(match f.domain().join(&basis.system.domain()) {
            Some(_) => basis.normal_form(&f),
            None => Basis::new(&ideal, &self.ring.order).normal_form(&f),
        })
    }

    pub fn contains(&self, other: &Value) -> Outcome<bool> {
        let generators = generators(other).ok_or_else(|| Fault::expected("an ideal or a polynomial", other))?;
        self.same_ring(other)?;
        generators.iter().try_fold(true, |all, f| Ok(all && (f.is_zero() || self.reduce(f)?.is_zero())))
    }

    fn same_ring(&self, other: &Value) -> Outcome<()> {
        let zero = |ring: &Rc<Ring>| Value::polynomial(ring, Polynomial::zero(ring.len()));
        let Some(Home::Polynomials(ring)) = other.home() else { return Ok(()) };
        common_home([&zero(&self.ring), &zero(&ring)]).map(drop)
    }

    /// An operation on this ideal and another, or a polynomial.
    pub fn combined(&self, other: &Value, operation: fn(&System, &System) -> System) -> Outcome<Rc<Ideal>> {
        let generators =
            generators(other).ok_or_else(|| Fault::expected("an ideal or a polynomial", other).argument(1))?;
        self.same_ring(other)?;
        let other =
            generators.iter().map(|g| Ok(polynomial_in(g, &self.ring)?.into_owned())).collect::<Outcome<_>>()?;
        let systems = exact_systems([(&self.ring, &self.value), (&self.ring, &other)])?;
        Ok(Ideal::computed(&self.ring, &operation(&systems[0], &systems[1])))
    }

    pub fn quotient(&self, other: &Value) -> Outcome<Rc<Ideal>> {
        self.combined(other, groebner::quotient)
    }
}

/// The multiple with coprime integer coefficients, or else a monic one, whose leading term is positive.
pub fn cleared(g: &Polynomial, ring: &Ring) -> Polynomial {
    let Some(&lead) = g.positions_in(&ring.order).first() else { return g.clone() };
    let monic = g.scaled(&g.coefficients()[lead].inverse().unwrap_or_else(Number::one));
    let fractions: Option<Vec<_>> = monic.coefficients().iter().map(Number::as_fraction).collect();
    let denominator = fractions.map(|c| crate::number::integer::common_denominator(c.into_iter()).1);
    monic.scaled(&denominator.map_or_else(Number::one, |d| Number::Integer(d.into())))
}

/// Lists of polynomials with natural exponents over one exact field.
fn exact_systems<const N: usize>(lists: [(&Rc<Ring>, &Vec<Polynomial>); N]) -> Outcome<Vec<System>> {
    let ring = lists[0].0;
    let unit = ring.coefficient(&Number::one())?;
    let mut all: Vec<Cow<Polynomial>> = lists.iter().flat_map(|list| list.1).map(Cow::Borrowed).collect();
    if ring.domain == Domain::Integers {
        return Err(fail("Gröbner bases need a field of coefficients, and ZZ is none").hint("use QQ or ZZ/p"));
    } else if ring.options.has_inverses {
        let hint = "in a ring without `Inverses`, saturate by the product of the variables";
        return Err(fail("there are no Gröbner bases in a ring with inverses of its variables").hint(hint));
    } else if unit.precision().is_some() || all.iter().any(|f| f.domain().precision().is_some()) {
        return Err(fail("Gröbner bases need exact coefficients, but some are floats").hint("`lift(0.1, QQ)` is 1/10"));
    } else if !all.iter().all(|f| f.is_ordinary()) {
        return Err(fail("Gröbner bases need natural exponents"));
    }
    unify_all(&mut all)?;
    let mut all = all.iter().map(|f| f.scaled(&unit));
    Ok(lists.iter().map(|list| System::new(ring.len(), all.by_ref().take(list.1.len()))).collect())
}

pub fn ideal(generators: &[Value]) -> Outcome {
    let Home::Polynomials(ring) = super::common_home(generators)? else {
        return Err(
            fail("an ideal needs a polynomial among its generators").hint("`1_R` is the constant 1 of the ring R")
        );
    };
    let mut polynomials =
        generators.iter().map(|g| super::coerce::polynomial_in(g, &ring)).collect::<Outcome<Vec<_>>>()?;
    super::coefficients::unify_all(&mut polynomials)?;
    let value = polynomials.into_iter().map(std::borrow::Cow::into_owned).collect();
    Ok(Value::Ideal(Ideal::new(&ring, value)))
}

/// The generators of an ideal, or a scalar alone.
pub fn generators(value: &Value) -> Option<Vec<Value>> {
    match value {
        Value::Ideal(ideal) => Some(ideal.value.iter().map(|f| Value::polynomial(&ideal.ring, f.clone())).collect()),
        _ => value.is_scalar().then(|| vec![value.clone()]),
    }
}

pub fn operation(operator: Operator, a: &Value, b: &Value) -> Outcome {
    let (x, y) = generators(a).zip(generators(b)).ok_or_else(|| undefined(operator, a, b))?;
    limits::LENGTH.check(x.len() as f64 * y.len() as f64);
    match operator {
        Operator::Add => ideal(&[x, y].concat()),
        _ => ideal(&x.iter().flat_map(|f| y.iter().map(move |g| multiply(f, g))).collect::<Outcome<Vec<_>>>()?),
    }
}
