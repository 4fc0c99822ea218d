//! Lists and sequences.

use crate::builtins::arguments::{Length, Text};
use crate::interp::compare::{order, sorted};
use crate::interp::identity::same;
use crate::interp::{Callable, Items, ListKind, Outcome, Table, Value, fail, index};
use crate::job::{limits, stack};
use crate::syntax::Operator;
use std::cmp::Ordering;
use std::ops::Range;
use std::rc::Rc;

builtins! { cx;
    /// The entries as a list.
    "toList": "toList(1..3)" => "{1, 2, 3}", [] {
        (list: Items) => list.to_vec(),
        (text: Text) => text.chars().map(Value::text).collect::<Vec<_>>(),
    }
    /// The entries as a sequence.
    "toSequence": "toSequence {1, 2}" => "(1,2)", [] {
        (list: Items) => Value::sequence(list.to_vec()),
    }
    /// A sequence as it is, and anything else as a sequence of one.
    "sequence": "#sequence 5" => "1", [] {
        (value: Value) => if let Value::List(ListKind::Sequence, _) = value { value } else { Value::sequence(vec![value]) },
    }
    /// The number of entries, like `#`.
    "length": "length {5, 6}" => "2", [] {
        (list: Value) => index::length(&list).map_err(|fault| fault.argument(0))?,
    }
    /// The first entry.
    "first": "first {5, 6}" => "5", [] {
        (list: Items) => list.first().cloned().ok_or_else(|| fail("the list is empty").argument(0))?,
        (text: Text) => index::entry(&Value::Text(text), &Value::Int(0))?,
    }
    /// The last entry.
    "last": "last {5, 6}" => "6", [] {
        (list: Items) => list.last().cloned().ok_or_else(|| fail("the list is empty").argument(0))?,
        (text: Text) => index::entry(&Value::Text(text), &Value::Int(-1))?,
    }
    /// The list with one more entry at its end.
    "append": "append({1, 2}, 3)" => "{1, 2, 3}", [] {
        (list: Items, entry: Value) => list.with(list.iter().cloned().chain([entry])),
    }
    /// The list with one more entry at its start.
    "prepend": "prepend(0, {1, 2})" => "{0, 1, 2}", [] {
        (entry: Value, list: Items) => list.with([entry].into_iter().chain(list.iter().cloned())),
    }
    /// Several lists in one.
    "join": "join({1}, (2, 3), {4})" => "{1, 2, 3, 4}", [] {
        (lists: Vec<Items>) => lists.first().map_or(Value::list(Vec::new()), |first| first.with(lists.iter().flat_map(|list| list.to_vec()))),
    }
    /// The first n entries, the last -n, or those at the positions `{i, j}` and between.
    "take": "take({5, 6, 7}, -2)" => "{6, 7}", [] {
        (list: Items, n: i64) => list.with(list[leading(list.len(), n)].to_vec()),
        (list: Items, range: Vec<i64>) => list.with(list[between(list.len(), &range)?].to_vec()),
    }
    /// What `take` leaves.
    "drop": "drop({5, 6, 7}, {1, 1})" => "{5, 7}", [] {
        (list: Items, n: i64) => without(&list, leading(list.len(), n)),
        (list: Items, range: Vec<i64>) => without(&list, between(list.len(), &range)?),
    }
    /// The list with an entry put in at a position.
    "insert": "insert(1, 9, {5, 6})" => "{5, 9, 6}", [] {
        (position: i64, entry: Value, list: Items) => {
            let (head, tail) = list.split_at(crate::interp::position(&Value::Int(position), list.len() + 1).map_err(|fault| fault.argument(0))?);
            list.with([head, &[entry], tail].concat())
        },
    }
    /// The list with another entry at a position, or the string with each match of a regular expression replaced.
    "replace": "replace(0, 9, {5, 6})" => "{9, 6}", [] {
        (position: i64, entry: Value, list: Items) => {
            let mut entries = list.to_vec();
            entries[crate::interp::position(&Value::Int(position), list.len()).map_err(|fault| fault.argument(0))?] = entry;
            list.with(entries)
        },
        (pattern: Text, replacement: Text, text: Text) => super::strings::replace(&pattern, &replacement, &text)?,
    }
    /// In the opposite order.
    "reverse": "reverse {1, 2}" => "{2, 1}", [] {
        (list: Items) => list.with(list.iter().rev().cloned()),
        (text: Text) => text.chars().rev().collect::<String>(),
    }
    /// In rising order, of the entries or of the values of a function on them.
    "sort": "sort {3, 1, 2}" => "{1, 2, 3}", [] {
        (list: Items) => list.with(sorted(&list, &mut compare)?),
        (list: Items, key: Callable) => {
            let keyed = list.iter().map(|item| Ok((cx.call(&key, item.clone())?, item.clone()))).collect::<Outcome<Vec<_>>>()?;
            list.with(sorted(&keyed, &mut |a, b| compare(&a.0, &b.0))?.into_iter().map(|pair| pair.1))
        },
    }
    /// In falling order.
    "rsort": "rsort {3, 1, 2}" => "{3, 2, 1}", [] {
        (list: Items) => list.with(sorted(&list, &mut |a, b| compare(b, a))?),
    }
    /// The largest entry; `-infinity` if there is none.
    "max": "max(3, 1, 2)" => "3", [] {
        (list: Items) => extreme(&list, Ordering::Greater)?.map_or(Value::Infinity { negative: true }, |k| list[k].clone()),
    }
    /// The smallest entry; `infinity` if there is none.
    "min": "min {3, 1, 2}" => "1", [] {
        (list: Items) => extreme(&list, Ordering::Less)?.map_or(Value::Infinity { negative: false }, |k| list[k].clone()),
    }
    /// The first position of the largest entry.
    "maxPosition": "maxPosition {1, 3, 2}" => "1", [] {
        (list: Items) => extreme(&list, Ordering::Greater)?.ok_or_else(|| fail("the list is empty").argument(0))?,
    }
    /// The first position of the smallest entry.
    "minPosition": "minPosition {1, 3, 0}" => "2", [] {
        (list: Items) => extreme(&list, Ordering::Less)?.ok_or_else(|| fail("the list is empty").argument(0))?,
    }
    /// Each entry once, by `===`.
    "unique": "unique {1, 2, 1}" => "{1, 2}", [] {
        (list: Items) => list.with(crate::interp::unique(&list)),
    }
    /// Whether a value is an entry of a list or set, by `===`.
    "member" | "isMember": "member(2, {1, 2})" => "true", [] {
        (value: Value, set: Rc<Table>) => set.has(&value),
        (value: Value, list: Items) => list.iter().any(|item| same(item, &value)),
    }
    /// The list without the entries that are a given value.
    "delete": "delete(1, {1, 2, 1})" => "{2}", [] {
        (value: Value, list: Items) => list.with(list.iter().filter(|item| !same(item, &value)).cloned()),
    }
    /// The entries of the lists in a list, or those of a matrix in one row, column after column.
    "flatten": "flatten {{1}, {2, 3}, 4}" => "{1, 2, 3, 4}", [] {
        (list: Items) => list.with(spliced(&list, ListKind::List, false)),
        (m: Rc<crate::interp::ValueMatrix>) => {
            let entries = m.entries.transposed().entries().to_vec();
            crate::interp::matrix::build(crate::linalg::Matrix::from_entries(1, entries.len(), entries), &m.home)?
        },
    }
    /// The list with the sequences in it opened up.
    "splice": "splice {1..2, 5}" => "{1, 2, 5}", [] {
        (list: Items) => list.with(spliced(&list, ListKind::Sequence, false)),
    }
    /// Like `splice`, at all depths.
    "deepSplice": "deepSplice {(1, (2, 3))}" => "{1, 2, 3}", [] {
        (list: Items) => list.with(spliced(&list, ListKind::Sequence, true)),
    }
    /// The list cut into pieces of a length.
    "pack": "pack(2, {1, 2, 3})" => "{{1, 2}, {3}}", [] {
        (n: Length, list: Items) => pack(&list, n.0)?,
        (list: Items, n: Length) => pack(&list, n.0)?,
    }
    /// One entry from each list in turn.
    "mingle": "mingle {{1, 2}, {7, 8}}" => "{1, 7, 2, 8}", [] {
        (lists: Vec<Items>) => {
            let longest = lists.iter().map(|list| list.len()).max().unwrap_or(0);
            (0..longest).flat_map(|k| lists.iter().filter_map(move |list| list.get(k).cloned())).collect::<Vec<_>>()
        },
    }
}

fn compare(a: &Value, b: &Value) -> Outcome<Ordering> {
    order(Operator::Compare, a, b).map_err(|fault| match fault.is_error() {
        true => fail(format!("cannot compare {} with {}", a.describe(), b.describe())).argument(0),
        false => fault,
    })
}

fn extreme(list: &[Value], wanted: Ordering) -> Outcome<Option<usize>> {
    let better =
        |best: usize, k: usize| compare(&list[k], &list[best]).map(|order| if order == wanted { k } else { best });
    (!list.is_empty()).then(|| (1..list.len()).try_fold(0, better)).transpose()
}

fn leading(len: usize, n: i64) -> Range<usize> {
    let count = len.min(n.unsigned_abs() as usize);
    if n >= 0 { 0..count } else { len - count..len }
}

fn between(len: usize, range: &[i64]) -> Outcome<Range<usize>> {
    let &[first, last] = range else { return Err(fail("expected a first and a last position").argument(1)) };
    let start = first.clamp(0, len as i64);
    Ok(start as usize..last.saturating_add(1).clamp(start, len as i64) as usize)
}

fn without(list: &Items, range: Range<usize>) -> Value {
    list.with([&list[..range.start], &list[range.end..]].concat())
}

fn spliced(items: &[Value], opened: ListKind, deep: bool) -> Vec<Value> {
    stack::check();
    let mut result = Vec::new();
    for item in items {
        match item {
            Value::List(kind, inner) if *kind == opened && deep => result.extend(spliced(inner, opened, deep)),
            Value::List(kind, inner) if *kind == opened => result.extend_from_slice(inner),
            _ => result.push(item.clone()),
        }
        limits::LENGTH.check(result.len() as f64);
    }
    result
}

fn pack(list: &[Value], n: usize) -> Outcome<Vec<Vec<Value>>> {
    if n == 0 {
        Err(fail("the pieces must have a positive length"))
    } else {
        Ok(list.chunks(n).map(<[Value]>::to_vec).collect())
    }
}
