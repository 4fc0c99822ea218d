//! Taking and setting parts of values: `#`, `.` and `_`.

use super::arithmetic::generators;
use super::fault::undefined;
use super::fields::fields;
use super::value::position;
use super::{Fault, Home, ListKind, Outcome, RingMap, TableKind, Value, closest, fail, lift, matrix};
use crate::job::limits;
use crate::number::{Domain, Field, Number};
use crate::poly::Polynomial;
use crate::syntax::Operator;

pub fn length(value: &Value) -> Outcome<usize> {
    match value {
        Value::List(_, items) => Ok(items.len()),
        Value::MutableList(items) => Ok(items.borrow().len()),
        Value::Table(table) => Ok(table.len()),
        Value::Text(text) => Ok(text.chars().count()),
        Value::Decomposition(_) => Ok(fields(value).map_or(0, |table| table.len())),
        Value::Point(_) => Err(Fault::expected("a list, table or string", value).hint("take `coordinates p` first")),
        _ => Err(Fault::expected("a list, table or string", value)),
    }
}

/// `container#key`.
pub fn entry(container: &Value, key: &Value) -> Outcome {
    match container {
        Value::List(_, items) => Ok(items[position(key, items.len())?].clone()),
        Value::MutableList(items) => {
            let items = items.borrow();
            Ok(items[position(key, items.len())?].clone())
        }
        Value::Text(text) => {
            Ok(Value::text(text.chars().skip(position(key, length(container)?)?).take(1).collect::<String>()))
        }
        Value::Table(table) => table.get(key).ok_or_else(|| {
            let (keys, fault) = (table.keys(), fail(format!("the table has no key {}", key.to_code())).argument(1));
            match key.as_name().and_then(|name| closest(name, keys.iter().filter_map(Value::as_name))) {
                Some(near) => fault.hint(format!("did you mean `{near}`?")),
                None => fault,
            }
        }),
        Value::Point(_) if matches!(key, Value::Int(_)) => {
            Err(fail("a point is no list").hint("take `coordinates p` first").argument(0))
        }
        _ if let Some(table) = fields(container) => entry(&Value::Table(table), key),
        _ => Err(Fault::expected("a list, table or string", container).argument(0)),
    }
}

/// `container#?key`.
pub fn has_entry(container: &Value, key: &Value) -> Outcome<bool> {
    match container {
        Value::Table(table) => Ok(table.has(key)),
        Value::Null => Ok(false),
        _ if let Some(table) = fields(container) => Ok(table.has(key)),
        _ => Ok(position(key, length(container)?).is_ok()),
    }
}

/// `container#key = value`. A mutable list grows as needed.
pub fn set_entry(container: &Value, key: Value, value: Value) -> Outcome<()> {
    match container {
        Value::Table(table) => table.change(key, Some(value)),
        Value::MutableList(items) => {
            let items = &mut items.borrow_mut().0;
            if let Value::Int(k @ 0..) = key {
                limits::LENGTH.check(k as f64 + 1.0);
                items.resize(items.len().max(k as usize + 1), Value::Null);
            }
            let k = position(&key, items.len())?;
            items[k] = value;
            Ok(())
        }
        Value::List(..) => {
            Err(fail("a list cannot be changed")
                .hint("copy it with `new MutableList from L`, or use `replace(i, x, L)`"))
        }
        _ => Err(Fault::expected("a mutable list or hash table", container)),
    }
}

/// The symbol `name_index`.
pub fn indexed_symbol(name: &str, index: &Value) -> Outcome {
    let plain = |value: &Value| matches!(value, Value::Int(_)) || value.variable_name().is_some();
    match index {
        Value::Int(k @ ..0) => Ok(Value::symbol(format!("{name}_({k})"))),
        _ if plain(index) || index.as_items().is_some_and(|items| items.iter().all(plain)) => {
            Ok(Value::symbol(format!("{name}_{}", index.to_text())))
        }
        _ => Err(Fault::expected("an integer, or a sequence of them, as an index", index).argument(1)),
    }
}

/// `a_b`.
pub fn subscript(a: &Value, b: &Value) -> Outcome {
    match (a, b) {
        (_, Value::Ring(home)) if a.is_scalar() => super::ring_change::convert(a, home),
        (Value::Text(name), Value::Ring(home)) | (Value::Symbol(name), Value::Ring(home)) => {
            let found = home.generators().into_iter().find(|generator| generator.to_text() == **name);
            found.ok_or_else(|| fail(format!("the ring has no variable `{name}`")))
        }
        (Value::Ring(_), Value::Text(_)) => subscript(b, a),
        (Value::Polynomial(f), Value::Polynomial(monomial)) if monomial.value.len() == 1 && a.home() == b.home() => {
            Ok(f.ring.show(&f.value.coefficient_of(&monomial.value)))
        }
        (Value::Text(text), Value::List(ListKind::Sequence, place))
            if matches!(place[..], [Value::Int(_), Value::Int(0..)]) =>
        {
            let length = if let Value::Int(length) = place[1] { length as usize } else { 0 };
            Ok(Value::text(
                text.chars().skip(position(&place[0], text.chars().count())?).take(length).collect::<String>(),
            ))
        }
        (Value::Builtin(builtin), Value::FreeModule(module)) if builtin.names[0] == "id" => {
            matrix::build(matrix::identity(module.1), &module.0)
        }
        (Value::Builtin(builtin), Value::Ring(home)) if builtin.names[0] == "id" => {
            let Home::Polynomials(ring) = &**home else { return Err(undefined(Operator::Subscript, a, b)) };
            let (source, target) = (ring.clone(), Home::clone(home));
            Ok(Value::RingMap(RingMap { source, images: target.generators(), target }.into()))
        }
        (Value::List(kind, items), Value::List(ListKind::List, positions)) => {
            let chosen =
                positions.iter().flat_map(Value::as_arguments).map(|k| Ok(items[position(k, items.len())?].clone()));
            Ok(Value::of_kind(
                if *kind == ListKind::Sequence { *kind } else { ListKind::List },
                chosen.collect::<Outcome<_>>()?,
            ))
        }
        (Value::List(..) | Value::MutableList(_) | Value::Text(_), Value::Int(_)) => entry(a, b),
        (Value::Table(table), _) if table.kind == TableKind::Tally => Ok(table.get(b).unwrap_or(Value::Int(0))),
        (Value::Ideal(_), Value::Int(_)) => entry(&Value::list(generators(a).unwrap_or_default()), b),
        (Value::Matrix(m), Value::List(ListKind::Sequence, place)) if place.len() == 2 => {
            Ok(m.entries[(position(&place[0], m.entries.rows())?, position(&place[1], m.entries.columns())?)].clone())
        }
        (Value::Matrix(m), Value::List(ListKind::List, _)) => matrix::select(m, None, Some(b)),
        (Value::Matrix(m), Value::Int(_)) => matrix::select(m, None, Some(&Value::list(vec![b.clone()]))),
        (Value::Ring(home), _) => ring_subscript(home, b).unwrap_or_else(|| Err(undefined(Operator::Subscript, a, b))),
        _ => {
            let symbol = indexed_symbol(a.variable_name().ok_or_else(|| undefined(Operator::Subscript, a, b))?, b)?;
            Ok(if let Value::Table(table) = a { table.get(&symbol).unwrap_or(symbol) } else { symbol })
        }
    }
}

/// `RR_100`, `R_0` and `R_{1, 2}`.
fn ring_subscript(home: &Home, index: &Value) -> Option<Outcome> {
    Some(match (home, index) {
        (Home::Numbers(Domain::Real(_) | Domain::Complex(_)), &Value::Int(bits)) => {
            limits::PRECISION.check(bits as f64);
            let domain = if home.domain().is_real() { Domain::Real } else { Domain::Complex };
            if bits < 2 {
                Err(fail("a float has at least 2 bits"))
            } else {
                Ok(Value::ring(Home::Numbers(domain(bits as usize))))
            }
        }
        (Home::Polynomials(ring), Value::Int(_)) => position(index, ring.len()).map(|j| ring.variable(j)),
        (_, Value::Int(_)) => entry(&Value::list(home.generators()), index),
        (Home::Polynomials(ring), Value::List(ListKind::List, exponents)) if exponents.len() <= ring.len() => {
            let power = |(j, e): (usize, &Value)| {
                Some(Polynomial::power_of_variable(ring.len(), j, e.as_number()?.to_exponent()?))
            };
            let powers: Vec<Polynomial> = exponents.iter().enumerate().map(power).collect::<Option<_>>()?;
            let monomial = powers.iter().fold(Polynomial::constant(ring.len(), Number::one()), |m, p| m.times(p));
            lift(&Value::Int(1), home)
                .and_then(|one| super::arithmetic::multiply(&one, &Value::polynomial(ring, monomial)))
        }
        _ => return None,
    })
}
