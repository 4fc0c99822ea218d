//! `==` on values, and the order of `<` and `sort`.

use super::arithmetic::subtract;
use super::coerce::{ScalarPair, pair};
use super::fault::undefined;
use super::identity::same;
use super::{ListKind, Outcome, Value};
use crate::job::{self, stack};
use crate::number::Field;
use crate::syntax::Operator;
use std::cmp::Ordering;

fn all_equal(a: &[Value], b: &[Value]) -> Outcome<bool> {
    stack::check();
    if a.len() != b.len() {
        return Ok(false);
    }
    a.iter().zip(b).map(|(x, y)| equal(x, y)).find(|result| !matches!(result, Ok(true))).unwrap_or(Ok(true))
}

/// `==`. Series are equal if the terms that both know are.
pub fn equal(a: &Value, b: &Value) -> Outcome<bool> {
    Ok(match (a, b) {
        (Value::Int(x), Value::Int(y)) => x == y,
        _ if super::graded::among(a, b).is_some() => {
            matches!(subtract(a, b)?, Value::Graded(s) if s.value.known.is_zero())
        }
        _ if a.is_scalar() && b.is_scalar() => match pair(a, b)? {
            ScalarPair::Numbers([x, y]) => x.equals(&y),
            ScalarPair::Polynomials(_, [f, g]) => f.equals(&g),
            ScalarPair::Fractions(_, [f, g]) => f.equals(&g),
            ScalarPair::Series(..) => {
                matches!(subtract(a, b)?, Value::Series(s) if s.value.1.leading_coefficient().is_none())
            }
        },
        (Value::Infinity { .. }, other) | (other, Value::Infinity { .. }) if other.is_scalar() => false,
        (Value::List(kind, x), Value::List(other, y)) if kind == other => all_equal(x, y)?,
        (Value::Matrix(x), Value::Matrix(y)) => {
            x.entries.rows() == y.entries.rows() && all_equal(x.entries.entries(), y.entries.entries())?
        }
        (Value::Matrix(m), c) | (c, Value::Matrix(m)) if c.is_scalar() => {
            let columns = m.entries.columns();
            let scalar = |k: usize| if k / columns == k % columns { c.clone() } else { Value::Int(0) };
            let square = c.is_zero() || columns == m.entries.rows();
            square && all_equal(m.entries.entries(), &(0..m.entries.entries().len()).map(scalar).collect::<Vec<_>>())?
        }
        (Value::Ideal(x), Value::Ideal(y)) => same(a, b) || x.contains(b)? && y.contains(a)?,
        (Value::Ideal(ideal), c) | (c, Value::Ideal(ideal)) if c.is_zero() => ideal.value.iter().all(|f| f.is_zero()),
        (Value::Ideal(ideal), c) | (c, Value::Ideal(ideal)) if c.as_constant().is_some() => ideal.contains(c)?,
        (Value::Rur(x), Value::Rur(y)) => {
            let [x, y] = x.compared_with(y);
            all_equal(&x, &y)?
        }
        (Value::Point(p), Value::Point(q)) => {
            p.coordinates.len() == q.coordinates.len()
                && p.coordinates.iter().zip(&q.coordinates).all(|(x, y)| x.equals(y))
        }
        (Value::List(..), _) => return Err(undefined(Operator::Equal, a, b)),
        _ if std::mem::discriminant(a) == std::mem::discriminant(b) || a.as_name().and(b.as_name()).is_some() => {
            same(a, b)
        }
        _ => return Err(undefined(Operator::Equal, a, b)),
    })
}

/// Macaulay2's order of strings: letters whatever their case, and runs of digits by their value.
fn alphabetical(a: &str, b: &str) -> Ordering {
    let key = |text: &str| -> Vec<(char, usize, String)> {
        let characters: Vec<char> = text.chars().collect();
        let piece = |run: &[char]| {
            let digits: String = run.iter().skip_while(|&&c| c == '0').collect();
            if run[0].is_ascii_digit() {
                ('0', digits.len(), digits)
            } else {
                (run[0].to_ascii_uppercase(), 0, String::new())
            }
        };
        characters.chunk_by(|c, d| c.is_ascii_digit() && d.is_ascii_digit()).map(piece).collect()
    };
    key(a).cmp(&key(b)).then_with(|| a.cmp(b))
}

/// The order of `<` and `sort`. Lists are compared entry by entry, and complex numbers by their real parts first.
pub fn order(operator: Operator, a: &Value, b: &Value) -> Outcome<Ordering> {
    let rank = |value: &Value| if let Value::Infinity { negative } = value { 1 - 2 * i8::from(*negative) } else { 0 };
    let is_real = |value: &Value| rank(value) != 0 || value.as_number().is_some();
    Ok(match (a, b) {
        (Value::Int(x), Value::Int(y)) => x.cmp(y),
        (Value::Text(x), Value::Text(y)) => alphabetical(x, y),
        (Value::Symbol(x), Value::Symbol(y)) if operator == Operator::Compare => alphabetical(x, y),
        (Value::Bool(x), Value::Bool(y)) => x.cmp(y),
        (Value::Infinity { .. }, _) | (_, Value::Infinity { .. }) if is_real(a) && is_real(b) => rank(a).cmp(&rank(b)),
        (Value::List(kind, x), Value::List(other, y)) if kind == other && *kind != ListKind::Product => {
            stack::check();
            let mut orders = x.iter().zip(y.iter()).map(|(x, y)| order(operator, x, y));
            orders.find(|order| !matches!(order, Ok(Ordering::Equal))).unwrap_or(Ok(x.len().cmp(&y.len())))?
        }
        (Value::Point(p), Value::Point(q)) => p
            .coordinates
            .iter()
            .zip(&q.coordinates)
            .map(|(x, y)| x.compare(y))
            .find(|o| o.is_ne())
            .unwrap_or(Ordering::Equal),
        _ => match (a.is_scalar() && b.is_scalar()).then(|| pair(a, b)).transpose()? {
            Some(ScalarPair::Numbers([x, y])) => x.compare(&y),
            Some(ScalarPair::Polynomials(ring, [f, g])) => match f.as_constant().zip(g.as_constant()) {
                Some((x, y)) if !x.is_zero() || !y.is_zero() => x.compare(&y),
                _ => f.compare(&g, &ring.order),
            },
            Some(ScalarPair::Fractions(ring, [f, g])) => {
                let ([p, q], [r, s]) = (f.polynomials(), g.polynomials());
                q.compare(s, &ring.order).then_with(|| p.compare(r, &ring.order))
            }
            _ => return Err(undefined(operator, a, b)),
        },
    })
}

/// A stable merge sort that stops at the first error, and copes with an order that is not total.
pub fn sorted<T: Clone>(items: &[T], order: &mut impl FnMut(&T, &T) -> Outcome<Ordering>) -> Outcome<Vec<T>> {
    if items.len() < 2 {
        return Ok(items.to_vec());
    }
    job::poll();
    let (left, right) = items.split_at(items.len() / 2);
    let (mut left, mut right) =
        (sorted(left, order)?.into_iter().peekable(), sorted(right, order)?.into_iter().peekable());
    let mut merged = Vec::with_capacity(items.len());
    while let (Some(a), Some(b)) = (left.peek(), right.peek()) {
        merged.extend(if order(a, b)?.is_le() { left.next() } else { right.next() });
    }
    merged.extend(left.chain(right));
    Ok(merged)
}
