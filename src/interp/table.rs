//! Hash tables, sets and tallies.

use super::identity::same;
use super::{Key, Outcome, Table, TableKind, Value, ValueMatrix, fail};
use crate::job::{self, stack};
use crate::number::{Field, Number};
use rustc_hash::{FxBuildHasher, FxHasher};
use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        same(&self.0, &other.0)
    }
}

impl Eq for Key {}

fn hash_number(number: &Number, state: &mut FxHasher) {
    match number.simplified() {
        Number::Modular { value, .. } => value.hash(state),
        Number::Algebraic(a) => a.coefficients.iter().for_each(|c| hash_number(c, state)),
        Number::Parametric(f) => f.text(Default::default()).hash(state),
        other => [other.to_c64().re + 0.0, other.to_c64().im + 0.0].map(f64::to_bits).hash(state),
    }
    if let Some((numerator, _)) = number.as_fraction().filter(|_| number.magnitude().abs() > 53.0) {
        numerator.hash(state);
    }
}

fn hash(value: &Value, state: &mut FxHasher) {
    stack::check();
    match value {
        Value::Int(n) => n.hash(state),
        Value::Number(number) => hash_number(number, state),
        Value::Text(text) => text.hash(state),
        Value::List(_, items) => items.iter().for_each(|item| hash(item, state)),
        Value::Matrix(matrix) => matrix.entries.entries().iter().for_each(|entry| hash(entry, state)),
        Value::Polynomial(f) => f.value.terms().for_each(|(e, c)| {
            e.hash(state);
            hash_number(c, state);
        }),
        Value::Fraction(f) => f.value.polynomials().map(crate::poly::Polynomial::support).hash(state),
        Value::Table(table) if !table.is_mutable() => {
            let alone = |key: &Value| std::hash::BuildHasher::hash_one(&FxBuildHasher, Key(key.clone()));
            table.keys().iter().map(alone).fold(0, u64::wrapping_add).hash(state);
        }
        _ => value.as_name().hash(state),
    }
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut own = FxHasher::default();
        hash(&self.0, &mut own);
        state.write_u64(own.finish());
    }
}

impl Table {
    /// A later pair replaces an earlier one with the same key.
    pub fn new(kind: TableKind, pairs: impl IntoIterator<Item = (Value, Value)>) -> Rc<Table> {
        Rc::new(Table {
            kind,
            entries: RefCell::new(pairs.into_iter().map(|(key, value)| (Key(key), value)).collect()),
        })
    }

    /// From rules or pairs.
    pub fn from_items(kind: TableKind, items: &[Value]) -> Outcome<Rc<Table>> {
        let pair = |item: &Value| match item {
            Value::List(_, pair) if pair.len() == 2 => Ok((pair[0].clone(), pair[1].clone())),
            _ => Err(super::Fault::expected("`key => value`", item)),
        };
        let pairs = items.iter().filter(|item| !matches!(item, Value::Null)).map(pair);
        Ok(Table::new(kind, pairs.collect::<Outcome<Vec<_>>>()?))
    }

    pub fn set(items: impl IntoIterator<Item = Value>) -> Rc<Table> {
        Table::new(TableKind::Set, items.into_iter().map(|item| (item, Value::Int(1))))
    }

    pub fn is_mutable(&self) -> bool {
        matches!(self.kind, TableKind::Mutable | TableKind::Indexed(_))
    }

    pub fn len(&self) -> usize {
        self.entries.borrow().len()
    }

    pub fn get(&self, key: &Value) -> Option<Value> {
        self.entries.borrow().get(&Key(key.clone())).cloned()
    }

    pub fn has(&self, key: &Value) -> bool {
        self.get(key).is_some()
    }

    /// Sets a key, or with `None` removes it.
    pub fn change(&self, key: Value, value: Option<Value>) -> Outcome<()> {
        if !self.is_mutable() {
            return Err(fail("this hash table cannot be changed").hint("make it with `new MutableHashTable`"));
        }
        match value {
            Some(value) => self.entries.borrow_mut().insert(Key(key), value),
            None => self.entries.borrow_mut().swap_remove(&Key(key)),
        };
        Ok(())
    }

    pub fn pairs(&self) -> Vec<(Value, Value)> {
        let mut pairs: Vec<_> =
            self.entries.borrow().iter().map(|(key, value)| (key.0.clone(), value.clone())).collect();
        let integer = |pair: &(Value, Value)| if let Value::Int(n) = pair.0 { Some(n) } else { None };
        if pairs.iter().all(|pair| integer(pair).is_some()) {
            job::sort_by_key(&mut pairs, integer);
        }
        pairs
    }

    pub fn keys(&self) -> Vec<Value> {
        self.pairs().into_iter().map(|pair| pair.0).collect()
    }
}

impl Value {
    /// The system whose equations are this column.
    pub fn poly_system(column: Rc<ValueMatrix>, variables: usize) -> Value {
        let fields = [
            ("NumberOfPolys", Value::Int(column.entries.rows() as i64)),
            ("NumberOfVariables", Value::Int(variables as i64)),
            ("PolyMap", Value::Matrix(column)),
        ];
        Value::Table(Table::new(TableKind::PolySystem, fields.map(|(name, value)| (Value::symbol(name), value))))
    }

    /// The equations of a `PolySystem`, as a column.
    pub fn poly_map(&self) -> Option<Rc<ValueMatrix>> {
        let Value::Table(table) = self else { return None };
        match (&table.kind, table.get(&Value::symbol("PolyMap"))) {
            (TableKind::PolySystem, Some(Value::Matrix(column))) => Some(column),
            _ => None,
        }
    }
}

impl Drop for Table {
    /// As for `Entries`.
    fn drop(&mut self) {
        if stack::is_low() {
            std::mem::forget(self.entries.take());
        }
    }
}

/// Each value once, in the order of first occurrence.
pub fn unique(values: &[Value]) -> Vec<Value> {
    let set: indexmap::IndexSet<Key, FxBuildHasher> = values.iter().cloned().map(Key).collect();
    set.into_iter().map(|key| key.0).collect()
}
