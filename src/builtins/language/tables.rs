//! Hash tables, sets and tallies.

use crate::interp::{Callable, Fault, Items, Key, Outcome, Table, TableKind, Value, fields};
use indexmap::IndexMap;
use std::rc::Rc;

builtins! { cx;
    /// A hash table from rules or pairs. A function, if given, combines the values of a repeated key.
    "hashTable": "(hashTable {\"a\" => 1, \"b\" => 2})#\"b\"" => "2", [] {
        (pairs: Items) => Table::from_items(TableKind::Hash, &pairs).map_err(|fault| fault.argument(0))?,
        (combine: Callable, pairs: Items) => {
            let mut all = Vec::new();
            for pair in pairs.chunks(1) {
                all.extend(Table::from_items(TableKind::Hash, pair)?.pairs());
            }
            merged(TableKind::Hash, all, |a, b| cx.call_with(&combine, a, b))?
        },
    }
    /// The set of the entries of a list. `+`, `-` and `*` are union, difference and intersection.
    "set": "set {1, 1, 2} - set {2}" => "set {1}", [] {
        (list: Items) => Table::set(list.to_vec()),
    }
    /// How often each entry occurs.
    "tally": "tally {1, 1, 2}" => "new Tally from {1 => 2, 2 => 1}", [] {
        (list: Items) => merged(TableKind::Tally, list.iter().map(|item| (item.clone(), Value::Int(1))), crate::interp::arithmetic::add)?,
    }
    /// The keys of a table, in the order in which they were added; integers in rising order. Those of a decomposition are its dimensions.
    "keys": "keys hashTable {1 => 5, 2 => 6}" => "{1, 2}", [] {
        (table: Rc<Table>) => table.keys(),
        (point: Rc<crate::solve::Root>) => fields(&Value::Point(point)).map(|table| table.keys()),
        (variety: Rc<crate::witness::Decomposition>) => fields(&Value::Decomposition(variety)).map(|table| table.keys()),
    }
    /// The values of a table.
    "values": "values hashTable {1 => 5, 2 => 6}" => "{5, 6}", [] {
        (table: Rc<Table>) => table.pairs().into_iter().map(|pair| pair.1).collect::<Vec<_>>(),
    }
    /// The keys of a table with their values, or the positions of a list with its entries.
    "pairs": "pairs {7, 8}" => "((0,7),(1,8))", [] {
        (table: Rc<Table>) => table.pairs(),
        (list: Items) => Value::sequence(list.iter().cloned().enumerate().map(crate::interp::IntoValue::into_value).collect()),
    }
    /// The elements of a set, or those of a tally with their repetitions.
    "elements": "elements tally {1, 2, 1}" => "{1, 1, 2}", [] {
        (table: Rc<Table>) => {
            let copies = |(key, count): (Value, Value)| crate::interp::FromValue::convert(&count).map(|n: crate::builtins::arguments::Length| vec![key; n.0]);
            table.pairs().into_iter().map(copies).collect::<Outcome<Vec<_>>>()?.concat()
        },
    }
    /// Takes a key out of a mutable hash table, or a position out of a mutable list.
    "remove": "H = new MutableHashTable from {1 => 2}; remove(H, 1); #H" => "0", [] {
        (table: Rc<Table>, key: Value) => table.change(key, None)?,
        (list: Value, position: i64) => {
            let Value::MutableList(items) = &list else { return Err(Fault::expected("a mutable list or hash table", &list).argument(0)) };
            let position = crate::interp::position(&Value::Int(position), items.borrow().len())?;
            items.borrow_mut().0.remove(position)
        },
    }
    /// A copy of a mutable list or table.
    "copy": "A = new MutableList from {1}; B = copy A; B#0 = 2; A#0" => "1", [] {
        (table: Rc<Table>) => Table::new(table.kind.clone(), table.pairs()),
        (value: Value) => if let Value::MutableList(items) = &value { Value::mutable_list(items.borrow().to_vec()) } else { value },
    }
    /// The contents of a mutable list or table, as text.
    "peek": "peek new MutableList from {1, 2}" => "MutableList{1, 2}", [] {
        (value: Value) => match &value {
            Value::MutableList(items) => format!("MutableList{}", cx.show(&Value::list(items.borrow().to_vec()))),
            Value::Table(table) => {
                let rules = table.pairs().into_iter().map(|(key, value)| Value::rule(key, value));
                format!("{}{}", value.class().to_text(), cx.show(&Value::list(rules.collect())))
            }
            _ => cx.show(&value),
        },
    }
    /// The table with a function applied to each value.
    "applyValues": "values applyValues(hashTable {1 => 5}, v -> v + 1)" => "{6}", [] {
        (table: Rc<Table>, f: Callable) => {
            let pairs = table.pairs().into_iter().map(|(key, value)| Ok((key, cx.call(&f, value)?)));
            Table::new(table.kind.clone(), pairs.collect::<Outcome<Vec<_>>>()?)
        },
    }
    /// Two tables in one, with a function that combines the values of a shared key.
    "merge": "values merge(hashTable {1 => 5}, hashTable {1 => 6}, plus)" => "{11}", [] {
        (a: Rc<Table>, b: Rc<Table>, f: Callable) => merged(a.kind.clone(), [a.pairs(), b.pairs()].concat(), |x, y| cx.call_with(&f, x, y))?,
    }
    /// The entries of a list, grouped by the value of a function.
    "partition": "(partition(odd, {3, 1, 2}))#true" => "{3, 1}", [] {
        (f: Callable, list: Items) => {
            let mut groups: IndexMap<Key, Vec<Value>> = IndexMap::new();
            for item in list.iter() {
                groups.entry(Key(cx.call(&f, item.clone())?)).or_default().push(item.clone());
            }
            Table::new(TableKind::Hash, groups.into_iter().map(|(key, group)| (key.0, list.with(group))))
        },
    }
    /// Whether each entry of one list or set is in another, or one ideal in another.
    "isSubset": "isSubset({1}, set {1, 2})" => "true", [] {
        (small: Rc<crate::interp::Ideal>, large: Rc<crate::interp::Ideal>) => large.contains(&Value::Ideal(small))?,
        (small: Items, large: Items) => {
            let large = Table::set(large.to_vec());
            small.iter().all(|item| large.has(item))
        },
    }
}

fn merged(
    kind: TableKind,
    pairs: impl IntoIterator<Item = (Value, Value)>,
    mut combine: impl FnMut(&Value, &Value) -> Outcome,
) -> Outcome<Rc<Table>> {
    let mut all: IndexMap<Key, Value> = IndexMap::new();
    for (key, value) in pairs {
        let key = Key(key);
        let combined = all.get(&key).map_or(Ok(value.clone()), |earlier| combine(earlier, &value))?;
        all.insert(key, combined);
    }
    Ok(Table::new(kind, all.into_iter().map(|(key, value)| (key.0, value))))
}
