//! `===`, by which tables tell their keys apart.

use super::Value;
use crate::job::{self, stack};
use std::rc::Rc;

/// `===`. Mutable values and functions are the same only as themselves.
pub fn same(a: &Value, b: &Value) -> bool {
    let all_same = |a: &[Value], b: &[Value]| {
        stack::check();
        job::poll();
        a.len() == b.len() && a.iter().zip(b).all(|(x, y)| same(x, y))
    };
    let same_polynomial = |f: &crate::poly::Polynomial, g: &crate::poly::Polynomial| {
        let (x, y) = (f.domain(), g.domain());
        x.precision() == y.precision() && x.join(&y).is_some() && f.equals(g)
    };
    match (a, b) {
        (Value::Null, Value::Null) | (Value::Pi, Value::Pi) => true,
        (Value::Bool(x), Value::Bool(y)) | (Value::Infinity { negative: x }, Value::Infinity { negative: y }) => x == y,
        (Value::Int(x), Value::Int(y)) => x == y,
        (Value::Number(x), Value::Number(y)) => x.domain() == y.domain() && x.equals(y),
        (Value::Text(x), Value::Text(y)) => x == y,
        (Value::List(kind, x), Value::List(other, y)) => kind == other && (Rc::ptr_eq(x, y) || all_same(x, y)),
        (Value::MutableList(x), Value::MutableList(y)) => Rc::ptr_eq(x, y),
        (Value::Table(x), Value::Table(y)) if x.is_mutable() || y.is_mutable() => Rc::ptr_eq(x, y),
        (Value::Table(x), Value::Table(y)) => {
            let shared = |(key, value): &(Value, Value)| {
                y.get(key).is_some_and(|other| all_same(std::slice::from_ref(value), &[other]))
            };
            x.kind == y.kind && x.len() == y.len() && x.pairs().iter().all(shared)
        }
        (Value::Function(x), Value::Function(y)) => Rc::ptr_eq(x, y),
        (Value::Stream(x), Value::Stream(y)) => Rc::ptr_eq(x, y),
        (Value::Ring(x), Value::Ring(y)) => x == y,
        (Value::FreeModule(x), Value::FreeModule(y)) => x == y,
        (Value::RingMap(x), Value::RingMap(y)) => Rc::ptr_eq(&x.source, &y.source) && all_same(&x.images, &y.images),
        (Value::Polynomial(f), Value::Polynomial(g)) => {
            Rc::ptr_eq(&f.ring, &g.ring) && same_polynomial(&f.value, &g.value)
        }
        (Value::Fraction(f), Value::Fraction(g)) => {
            Rc::ptr_eq(&f.ring, &g.ring)
                && f.value.polynomials().iter().zip(g.value.polynomials()).all(|(p, q)| same_polynomial(p, q))
        }
        (Value::Series(r), Value::Series(s)) => {
            let ((i, x), (j, y)) = (&r.value, &s.value);
            Rc::ptr_eq(&r.ring, &s.ring)
                && i == j
                && x.order() == y.order()
                && same_polynomial(&x.polynomial_part(), &y.polynomial_part())
        }
        (Value::Ideal(x), Value::Ideal(y)) | (Value::Basis(x), Value::Basis(y)) => {
            Rc::ptr_eq(&x.ring, &y.ring)
                && x.value.len() == y.value.len()
                && x.value.iter().zip(&y.value).all(|(f, g)| same_polynomial(f, g))
        }
        (Value::Matrix(x), Value::Matrix(y)) => {
            x.entries.rows() == y.entries.rows() && all_same(x.entries.entries(), y.entries.entries())
        }
        (Value::TropicalCurve(x), Value::TropicalCurve(y)) => x == y,
        (Value::Graded(r), Value::Graded(s)) => {
            Rc::ptr_eq(&r.ring, &s.ring)
                && r.value.order == s.value.order
                && same_polynomial(&r.value.known, &s.value.known)
        }
        (Value::Rur(x), Value::Rur(y)) => Rc::ptr_eq(x, y) || matches!(x.compared_with(y), [x, y] if all_same(&x, &y)),
        (Value::Sheet(x), Value::Sheet(y)) => x.value.equals(&y.value),
        (Value::WitnessSet(x), Value::WitnessSet(y)) => std::sync::Arc::ptr_eq(x, y),
        (Value::Decomposition(x), Value::Decomposition(y)) => Rc::ptr_eq(x, y),
        (Value::Fan(x), Value::Fan(y)) => x.equals(y),
        (Value::Complex(x), Value::Complex(y)) => x.fan.equals(&y.fan),
        (Value::Polyhedron(x), Value::Polyhedron(y)) => x.equals(y),
        (Value::Point(x), Value::Point(y)) => Rc::ptr_eq(x, y),
        (Value::Path(x), Value::Path(y)) => Rc::ptr_eq(x, y),
        (Value::Branch(x), Value::Branch(y)) => Rc::ptr_eq(x, y),
        _ => a.as_name().is_some() && a.as_name() == b.as_name(),
    }
}
