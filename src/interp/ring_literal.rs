//! Making rings, and binding the names of their variables.

use super::fault::guarded;
use super::order::{self, Block};
use super::{
    Fault, Frame, FromValue, Home, Interp, ListKind, Outcome, Ring, RingOptions, Table, TableKind, Value, arithmetic,
    count, fail,
};
use crate::job::limits;
use crate::number::{Domain, integer};
use crate::poly::extension;
use crate::syntax::ast::{Expr, ExprKind, Name};
use crate::syntax::{Address, Operator};
use std::rc::Rc;

#[derive(Default)]
struct Specification {
    names: Vec<String>,
    order: Vec<Block>,
    weights: Vec<Vec<i64>>,
    degrees: Option<Vec<i64>>,
    has_inverses: bool,
    /// Whether `Global => true` asks that every variable be above 1.
    must_be_global: bool,
}

impl Specification {
    fn add(&mut self, item: &Value) -> Outcome<()> {
        crate::job::stack::check();
        if let Some((key, value)) = item.as_rule() {
            return self.set(key, value);
        } else if let Some(items) = item.as_items() {
            return items.iter().try_for_each(|item| self.add(item));
        }
        let name = if let Value::Text(name) = item { Some(name.as_str()) } else { item.variable_name() };
        let name = name.ok_or_else(|| Fault::expected("the name of a variable", item))?;
        limits::VARIABLES.check(self.names.len() as f64 + 1.0);
        if self.names.iter().any(|earlier| earlier == name) {
            return Err(fail(format!("the variable `{name}` is named twice")));
        }
        self.names.push(name.into());
        Ok(())
    }

    fn set(&mut self, key: &Value, value: &Value) -> Outcome<()> {
        match (key.as_name(), value) {
            (Some("MonomialOrder"), _) => self.order = Block::read(value)?,
            (Some("Weights"), _) => self.weights.push(order::weights(value)?),
            (Some("Degrees"), _) => self.degrees = Some(order::degrees(value)?),
            (Some("Inverses"), _) => self.has_inverses = bool::convert(value)?,
            (Some("Global"), _) => self.must_be_global = bool::convert(value)?,
            // It promises room for exponents of so many bits, which every ring has.
            (Some("MonomialSize"), Value::Int(8 | 16 | 32)) => {}
            (Some("Variables"), &Value::Int(count)) => {
                (0..count).try_for_each(|k| self.add(&Value::symbol(format!("p_{k}"))))?
            }
            _ => {
                return Err(fail(format!("a ring has no option `{}`", key.to_text()))
                    .hint("it takes MonomialOrder, Weights, Degrees, Inverses, Global, MonomialSize (8, 16 or 32) and Variables (a number)"));
            }
        }
        Ok(())
    }
}

impl Interp {
    /// `coefficients[items]`. Binds the variables: a local name in the brackets as that local.
    pub(super) fn ring_literal(&mut self, coefficients: &Home, items: &[Expr], frame: &Rc<Frame>) -> Outcome {
        let (mut specification, mut written) = (Specification::default(), Vec::new());
        for item in items {
            let value = self.eval_as_variables(item, frame, &mut written)?;
            guarded(|| specification.add(&value)).map_err(|fault| fault.at(item.span))?;
        }
        let library = items.first().is_some_and(|item| self.source(item.span).library);
        self.bind_ring(coefficients, specification, |interp, name| {
            let local = written
                .iter()
                .find(|written| **written.text == *name && matches!(written.place, Address::Local { .. }));
            local
                .map(|local| (local.place, frame.clone()))
                .or_else(|| (!library).then(|| (interp.global(name), frame.clone())))
        })
    }

    /// `coefficients array`, where the array was computed.
    pub(super) fn ring_from_values(&mut self, coefficients: &Home, items: &[Value]) -> Outcome {
        let mut specification = Specification::default();
        items.iter().try_for_each(|item| specification.add(item))?;
        self.bind_ring(coefficients, specification, |interp, name| Some((interp.global(name), Rc::default())))
    }

    fn bind_ring(
        &mut self,
        coefficients: &Home,
        Specification { names, order, weights, degrees, has_inverses, must_be_global }: Specification,
        place: impl Fn(&mut Interp, &str) -> Option<(Address, Rc<Frame>)>,
    ) -> Outcome {
        let domain = match coefficients {
            Home::Numbers(domain) => domain.clone(),
            Home::Polynomials(ring) => Domain::Parameters(ring.parameter_field()?),
        };
        let parameters = domain.parameters().map_or(&[][..], |field| field.names());
        if let Some(name) = names.iter().find(|name| parameters.contains(name)) {
            return Err(fail(format!("`{name}` is a parameter, so it cannot be a variable too")));
        }
        if let Some(degrees) = degrees.as_ref().filter(|degrees| degrees.len() != names.len()) {
            return Err(fail(format!(
                "the ring has {}, but {}",
                count(names.len(), "variable"),
                count(degrees.len(), "degree")
            )));
        }
        let degrees = degrees.filter(|degrees| degrees.iter().any(|&degree| degree != 1));
        let blocks = weights.into_iter().map(Block::Weights).chain(order).collect();
        let (order, block_ends) = Block::product(blocks, names.len(), degrees.as_deref())?;
        if must_be_global && !order.is_global(names.len()) {
            return Err(fail("the order is not global: some variable is below 1"));
        }
        let ring = Ring::with_options(domain, names, order, RingOptions { degrees, has_inverses, block_ends });
        for (j, name) in ring.names.iter().enumerate() {
            if let Some((place, frame)) = place(self, base_name(name)) {
                self.bind_variable(name, ring.variable(j), place, &frame)?;
            }
        }
        Ok(Value::ring(Home::Polynomials(ring)))
    }

    /// Evaluates a part of a ring literal, where a name stands for itself unless it holds names.
    fn eval_as_variables<'a>(&mut self, expr: &'a Expr, frame: &Rc<Frame>, written: &mut Vec<&'a Name>) -> Outcome {
        match &expr.kind {
            ExprKind::Name(name) => {
                written.push(name);
                let value = self.lookup(name, frame);
                let holds_names = match &value {
                    Value::Symbol(_) | Value::Text(_) => true,
                    _ => value.as_items().is_some() && Specification::default().add(&value).is_ok(),
                };
                Ok(if holds_names { value } else { Value::Symbol(name.text.clone()) })
            }
            ExprKind::Group(inner) => self.eval_as_variables(inner, frame, written),
            ExprKind::List(items) | ExprKind::Sequence(items) => Ok(Value::list(
                items.iter().map(|item| self.eval_as_variables(item, frame, written)).collect::<Outcome<_>>()?,
            )),
            ExprKind::Chain(first, links)
                if links.iter().all(|link| {
                    matches!(link.operator, Operator::Subscript | Operator::Range | Operator::RangeBelow)
                }) =>
            {
                let mut value = match (&first.kind, links[0].operator) {
                    // `R_0` is a variable of R, and `L_0` an entry of L.
                    (ExprKind::Name(name), Operator::Subscript)
                        if matches!(self.lookup(name, frame), Value::Ring(_)) =>
                    {
                        self.eval(first, frame)?
                    }
                    _ => self.eval_as_variables(first, frame, written)?,
                };
                for link in links {
                    let right = match link.operator {
                        Operator::Subscript => self.eval(&link.right, frame)?,
                        _ => self.eval_as_variables(&link.right, frame, written)?,
                    };
                    value =
                        guarded(|| self.operate(link.operator, &value, &right)).map_err(|fault| fault.at(expr.span))?;
                }
                Ok(value)
            }
            _ => self.eval(expr, frame),
        }
    }

    /// Gives a value to `x`, or to `x_1` by way of a table that `x` holds.
    pub(super) fn bind_variable(&mut self, name: &str, value: Value, place: Address, frame: &Rc<Frame>) -> Outcome<()> {
        let base = Name { text: Rc::new(base_name(name).into()), place };
        if **base.text == *name {
            self.assign(&base, value, frame);
            return Ok(());
        }
        let table = match self.lookup(&base, frame) {
            Value::Table(table) if table.kind == TableKind::Indexed(base.text.clone()) => table,
            _ => Table::new(TableKind::Indexed(base.text.clone()), []),
        };
        self.assign(&base, Value::Table(table.clone()), frame);
        table.change(Value::symbol(name), Some(value))
    }

    /// Binds the variables of a ring and the generators and parameters of its coefficients, as globals.
    pub fn use_ring(&mut self, home: &Home) -> Outcome<()> {
        let mut bindings: Vec<(String, Value)> = Vec::new();
        let mut domain = home.domain();
        while let Domain::Extension(field) = domain {
            bindings.extend(field.unity().is_none().then(|| (field.name().into(), field.generator().into())));
            domain = field.base();
        }
        if let Domain::Parameters(field) = domain {
            bindings
                .extend(field.names().iter().cloned().zip(Home::Polynomials(Ring::of_parameters(field)).generators()));
        }
        if let Home::Polynomials(ring) = home {
            bindings.extend(ring.names.iter().cloned().zip(home.generators()));
        }
        bindings.into_iter().try_for_each(|(name, value)| {
            let place = self.global(base_name(&name));
            self.bind_variable(&name, value, place, &Rc::default())
        })
    }

    /// `ZZ/p`, or `K[w]/f` for an irreducible `f`.
    pub(super) fn quotient_ring(&mut self, home: &Home, relations: &Value) -> Outcome {
        let relations = match relations {
            Value::List(ListKind::List | ListKind::Sequence, items) => items.to_vec(),
            _ => arithmetic::generators(relations)
                .ok_or_else(|| Fault::expected("a prime or a polynomial", relations).argument(1))?,
        };
        let domain = match (home, relations.as_slice()) {
            (Home::Numbers(Domain::Integers), &[Value::Int(p @ 2..)]) if integer::is_small_prime(p as u64) => {
                Domain::Prime(p as u64)
            }
            (Home::Numbers(Domain::Integers), _) => {
                return Err(fail("the modulus must be a prime below 2^63").argument(1));
            }
            (Home::Polynomials(ring), _) if ring.len() == relations.len() && ring.domain.precision().is_none() => {
                self.tower(ring, &relations)?
            }
            _ => return Err(unsupported_quotient()),
        };
        let home = Home::Numbers(domain);
        self.use_ring(&home)?;
        Ok(Value::ring(home))
    }

    /// Adjoins one variable after the other, each by a relation in it and the earlier ones.
    fn tower(&mut self, ring: &Rc<Ring>, relations: &[Value]) -> Outcome<Domain> {
        let polynomial = |relation| Ok(super::coerce::polynomial_in(relation, ring)?.into_owned());
        let mut pending = relations.iter().map(polynomial).collect::<Outcome<Vec<_>>>()?;
        let mut domain = if ring.domain == Domain::Integers { Domain::Rationals } else { ring.domain.clone() };
        while !pending.is_empty() {
            let next = pending
                .iter()
                .position(|f| f.is_ordinary() && f.occurring().len() == 1)
                .ok_or_else(unsupported_quotient)?;
            let f = pending.remove(next);
            let variable = f.occurring()[0];
            let base = super::coefficients::join(&domain, &f.domain())?;
            let modulus = f
                .to_dense(variable)
                .iter()
                .map(|c| super::coefficients::promote(c, &base))
                .collect::<Outcome<Vec<_>>>()?;
            let field =
                base.precision().is_none().then(|| extension::adjoin(&ring.names[variable], &base, &modulus)).flatten();
            let field = field
                .ok_or_else(|| fail("the polynomial is not irreducible, so the quotient is no field").argument(1))?;
            pending = pending.iter().map(|g| g.specialized(variable, &field.generator())).collect();
            domain = Domain::Extension(field);
        }
        Ok(domain)
    }
}

fn unsupported_quotient() -> Fault {
    fail("the only quotient rings are fields: ZZ/p, and exact polynomials modulo an irreducible one in each variable")
}

/// `x` for `x_1`.
fn base_name(name: &str) -> &str {
    name.split('_').next().unwrap_or(name)
}
