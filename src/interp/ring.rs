//! Polynomial rings, and the ring in which each value lives.

use super::coefficients::{beside, promote, unify};
use super::{Home, Outcome, Ring, RingOptions, Value, fail};
use crate::number::{Domain, Field, Number, ParameterField};
use crate::poly::{MonomialOrder, Polynomial};
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

impl PartialEq for Home {
    fn eq(&self, other: &Home) -> bool {
        match (self, other) {
            (Home::Numbers(a), Home::Numbers(b)) => a == b,
            (Home::Polynomials(a), Home::Polynomials(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl Home {
    pub fn domain(&self) -> &Domain {
        match self {
            Home::Numbers(domain) => domain,
            Home::Polynomials(ring) => &ring.domain,
        }
    }

    /// The variables, or the generator of a number field.
    pub fn generators(&self) -> Vec<Value> {
        match self {
            Home::Polynomials(ring) => (0..ring.len()).map(|j| ring.variable(j)).collect(),
            Home::Numbers(Domain::Extension(field)) => vec![field.generator().into()],
            Home::Numbers(_) => Vec::new(),
        }
    }
}

thread_local! {
    static SHARED: std::cell::RefCell<std::collections::BTreeMap<Vec<String>, Rc<Ring>>> = Default::default();
    /// The rings whose variables are parameters.
    static OF_PARAMETERS: std::cell::RefCell<Vec<Rc<Ring>>> = Default::default();
}

impl Ring {
    pub fn new(domain: Domain, names: Vec<String>, order: MonomialOrder) -> Rc<Ring> {
        Ring::with_options(domain, names, order, RingOptions::default())
    }

    pub fn with_options(domain: Domain, names: Vec<String>, order: MonomialOrder, options: RingOptions) -> Rc<Ring> {
        Rc::new(Ring {
            domain,
            names,
            order,
            options,
            label: OnceCell::new(),
            is_fraction_field: false.into(),
            field: OnceCell::new(),
        })
    }

    /// The field of its fractions, which is made only once.
    pub(super) fn as_parameters(self: &Rc<Self>, make: impl FnOnce() -> Arc<ParameterField>) -> Arc<ParameterField> {
        let register = || {
            self.is_fraction_field.set(true);
            OF_PARAMETERS.with_borrow_mut(|rings| rings.push(self.clone()));
            make()
        };
        self.field.get_or_init(register).clone()
    }

    /// The ring in which the elements of a field of parameters lie as values.
    pub fn of_parameters(field: &Arc<ParameterField>) -> Rc<Ring> {
        let known =
            OF_PARAMETERS.with_borrow(|rings| rings.iter().rfind(|ring| ring.field.get() == Some(field)).cloned());
        known.unwrap_or_else(|| {
            let ring = Ring::new(field.base().clone(), field.names().to_vec(), MonomialOrder::default());
            ring.as_parameters(|| field.clone());
            ring
        })
    }

    /// The ring of the local parameter of branches. Its `t` is also the `t` of any other ring.
    pub fn parameter() -> Rc<Ring> {
        Ring::shared(&["t".into()])
    }

    /// The same for sheets, with `t_0`, `t_1` and so on.
    pub fn parameters(count: usize) -> Rc<Ring> {
        Ring::shared(&(0..count).map(|j| format!("t_{j}")).collect::<Vec<_>>())
    }

    /// The ring of results in these variables, which are also those of any ring that has them all.
    pub fn shared(names: &[String]) -> Rc<Ring> {
        let new = || Ring::new(Domain::Rationals, names.to_vec(), MonomialOrder::default());
        SHARED.with_borrow_mut(|rings| rings.entry(names.to_vec()).or_insert_with(new).clone())
    }

    pub fn is_shared(self: &Rc<Self>) -> bool {
        SHARED.with_borrow(|rings| rings.get(&self.names).is_some_and(|ring| Rc::ptr_eq(self, ring)))
    }

    /// Whether it is that of branches or sheets, whose terms are shown in rising order.
    pub fn is_parameter(self: &Rc<Self>) -> bool {
        self.is_shared() && self.names.iter().all(|name| name == "t" || name.starts_with("t_"))
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| own == name)
    }

    pub fn variable(self: &Rc<Self>, index: usize) -> Value {
        let one = self.coefficient(&Number::one()).unwrap_or_else(|_| Number::one());
        Value::polynomial(self, Polynomial::variable(self.len(), index).scaled(&one))
    }

    /// A number as it is kept in the polynomials of this ring.
    pub fn coefficient(&self, number: &Number) -> Outcome<Number> {
        match (&self.domain, number) {
            (Domain::Integers | Domain::Rationals, Number::Integer(_)) => Ok(number.clone()),
            _ => {
                let own = beside(&self.domain, &number.domain());
                let [_, number] = unify(&Number::zero().promoted(own).unwrap_or_else(Number::zero), number)?;
                let domain = own.join(&number.domain()).unwrap_or_else(|| number.domain());
                Ok(promote(&number, &domain)?.simplified())
            }
        }
    }

    /// In characteristic p, the residue 1, if some of these coefficients are still rational numbers.
    /// The ring of branches serves every characteristic, so there the coefficients tell it.
    pub fn residue_one(self: &Rc<Self>, coefficients: &[Number]) -> Option<Number> {
        let modulus = match self.domain.characteristic() {
            0 if self.len() == 1 && self.is_parameter() => {
                coefficients.iter().map(|c| c.domain().characteristic()).max()?
            }
            own => own,
        };
        (modulus != 0 && coefficients.iter().any(|c| c.as_fraction().is_some()))
            .then_some(Number::Modular { value: 1, modulus })
    }

    /// A coefficient as the user sees it: in the coefficient ring, if it lies there.
    pub fn show(&self, coefficient: &Number) -> Value {
        let inside = self.domain.join(&coefficient.domain()).filter(|domain| *domain == self.domain);
        inside.and_then(|domain| coefficient.promoted(&domain)).unwrap_or_else(|| coefficient.clone()).into()
    }

    /// A polynomial of another ring, with each variable sent to the one of the same name.
    pub fn adopt(&self, f: &Polynomial, from: &Ring) -> Outcome<Polynomial> {
        let occurring = f.occurring();
        let place = |&j: &usize| {
            self.position(&from.names[j]).ok_or_else(|| fail(format!("the ring has no variable `{}`", from.names[j])))
        };
        Ok(f.restricted(&occurring).embedded(self.len(), &occurring.iter().map(place).collect::<Outcome<Vec<_>>>()?))
    }
}

impl Value {
    /// The ring of a scalar, ideal or matrix.
    pub fn home(&self) -> Option<Home> {
        Some(match self {
            Value::Polynomial(f) => Home::Polynomials(f.ring.clone()),
            Value::Fraction(f) => Home::Polynomials(f.ring.clone()),
            Value::Series(s) => Home::Polynomials(s.ring.clone()),
            Value::Graded(s) => Home::Polynomials(s.ring.clone()),
            Value::Ideal(ideal) | Value::Basis(ideal) => Home::Polynomials(ideal.ring.clone()),
            Value::Matrix(matrix) => matrix.home.clone(),
            Value::Table(_) => self.poly_map()?.home.clone(),
            _ => Home::Numbers(self.as_number()?.domain()),
        })
    }

    /// The name of a symbol, or of the variable that a polynomial is.
    pub fn variable_name(&self) -> Option<&str> {
        match self {
            Value::Polynomial(f) => Some(&f.ring.names[f.value.as_variable()?]),
            Value::Table(table) => {
                if let super::TableKind::Indexed(name) = &table.kind {
                    Some(name)
                } else {
                    None
                }
            }
            _ => self.as_name(),
        }
    }
}
