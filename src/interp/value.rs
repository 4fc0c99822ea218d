//! The values of the language.

use super::{Builtin, Class, Function, Home, Ideal, InRing, Ring, Stream, Table};
use crate::curves::Branch;
use crate::homotopy::Path;
use crate::job::stack;
use crate::linalg::Matrix;
use crate::number::{DOUBLE, Field, Number};
use crate::poly::{Fraction, Polynomial};
use crate::polyhedral::{Fan, Polytope};
use crate::series::{Graded, Series};
use crate::solve::Root;
use crate::surfaces::Sheet;
use crate::tropical::curve::TropicalCurve;
use crate::witness::{Decomposition, WitnessSet};
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Null,
    Bool(bool),
    /// Every integer that fits.
    Int(i64),
    Number(Rc<Number>),
    /// Takes the precision of whatever it meets.
    Pi,
    Infinity {
        negative: bool,
    },
    Text(Rc<String>),
    /// A name with no value, perhaps with an index, as in `x_1`.
    Symbol(Rc<String>),
    List(ListKind, Rc<Entries>),
    MutableList(Rc<RefCell<Entries>>),
    Table(Rc<Table>),
    Function(Rc<Function>),
    Builtin(&'static Builtin),
    Class(Class),
    Stream(Rc<Stream>),
    Ring(Rc<Home>),
    /// `R^n`.
    FreeModule(Rc<(Home, usize)>),
    RingMap(Rc<RingMap>),
    Polynomial(Rc<InRing<Polynomial>>),
    /// Never one that is a polynomial.
    Fraction(Rc<InRing<Fraction>>),
    /// With the position of its variable in the ring.
    Series(Rc<InRing<(usize, Series)>>),
    /// A series in all the variables of its ring. Never one without an `O` term.
    Graded(Rc<InRing<Graded>>),
    Ideal(Rc<Ideal>),
    /// An ideal whose Gröbner basis is known.
    Basis(Rc<Ideal>),
    Matrix(Rc<ValueMatrix>),
    Fan(Rc<Fan>),
    TropicalCurve(Rc<TropicalCurve>),
    Polytope(Rc<Polytope>),
    Point(Rc<Root>),
    Path(Rc<Path>),
    Branch(Rc<Named<Branch>>),
    Sheet(Rc<Named<Sheet>>),
    Rur(Rc<super::Representation>),
    WitnessSet(std::sync::Arc<WitnessSet>),
    Decomposition(Rc<Decomposition>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ListKind {
    List,
    Sequence,
    Array,
    /// `key => value`.
    Rule,
    /// A factorization, whose entries are powers.
    Product,
    /// A base and an exponent.
    Power,
}

/// The contents of a container.
#[derive(Default)]
pub struct Entries(pub Vec<Value>);

impl std::ops::Deref for Entries {
    type Target = [Value];
    fn deref(&self) -> &[Value] {
        &self.0
    }
}

impl From<[Value; 2]> for Entries {
    fn from(pair: [Value; 2]) -> Self {
        Entries(pair.into())
    }
}

impl Drop for Entries {
    /// Dropping recurses, so what is nested too deeply for the stack is leaked.
    fn drop(&mut self) {
        if stack::is_low() {
            std::mem::forget(std::mem::take(&mut self.0));
        }
    }
}

/// All entries lie in `home`, or in its rational functions or series.
pub struct ValueMatrix {
    pub home: Home,
    pub entries: Matrix<Value>,
}

pub struct RingMap {
    pub source: Rc<Ring>,
    pub target: Home,
    pub images: Vec<Value>,
}

/// A result with the names of the variables that its coordinates belong to.
pub struct Named<T> {
    pub names: Vec<String>,
    pub value: T,
}

impl From<Number> for Value {
    fn from(number: Number) -> Value {
        match &number {
            Number::Integer(n) => i64::try_from(n).map_or_else(|_| Value::Number(Rc::new(number.clone())), Value::Int),
            _ => Value::Number(Rc::new(number)),
        }
    }
}

impl Value {
    pub fn of_kind(kind: ListKind, items: Vec<Value>) -> Value {
        Value::List(kind, Rc::new(Entries(items)))
    }

    pub fn list(items: Vec<Value>) -> Value {
        Value::of_kind(ListKind::List, items)
    }

    pub fn sequence(items: Vec<Value>) -> Value {
        Value::of_kind(ListKind::Sequence, items)
    }

    pub fn rule(key: Value, value: Value) -> Value {
        Value::of_kind(ListKind::Rule, vec![key, value])
    }

    /// A list with `infinity` for each that is missing.
    pub fn valuations(valuations: &[Option<i64>]) -> Value {
        Value::list(valuations.iter().map(|v| v.map_or(Value::Infinity { negative: false }, Value::Int)).collect())
    }

    pub fn mutable_list(items: Vec<Value>) -> Value {
        Value::MutableList(Rc::new(RefCell::new(Entries(items))))
    }

    pub fn text(text: impl Into<String>) -> Value {
        Value::Text(Rc::new(text.into()))
    }

    pub fn symbol(name: impl Into<String>) -> Value {
        Value::Symbol(Rc::new(name.into()))
    }

    pub fn ring(home: Home) -> Value {
        Value::Ring(Rc::new(home))
    }

    pub fn polynomial(ring: &Rc<Ring>, mut value: Polynomial) -> Value {
        if let Some(one) = ring.residue_one(value.coefficients().iter()) {
            value = value.scaled(&one);
        }
        Value::Polynomial(Rc::new(InRing { ring: ring.clone(), value }))
    }

    pub fn fraction(ring: &Rc<Ring>, value: Fraction) -> Value {
        match value.as_polynomial() {
            Some(f) => Value::polynomial(ring, f.clone()),
            None => Value::Fraction(Rc::new(InRing { ring: ring.clone(), value })),
        }
    }

    pub fn series(ring: &Rc<Ring>, variable: usize, mut series: Series) -> Value {
        if let Some(one) = ring.residue_one(series.coefficients().iter()) {
            series = series.map_coefficients(|c| c.times(&one));
        }
        Value::Series(Rc::new(InRing { ring: ring.clone(), value: (variable, series) }))
    }

    /// The number that this is; a constant polynomial does not count.
    pub fn as_number(&self) -> Option<Number> {
        match self {
            Value::Int(n) => Some(Number::from_i64(*n)),
            Value::Number(number) => Some(Number::clone(number)),
            Value::Pi => Some(Number::pi(DOUBLE)),
            _ => None,
        }
    }

    /// The value of a number or of a constant polynomial.
    pub fn as_constant(&self) -> Option<Number> {
        if let Value::Polynomial(f) = self { f.value.as_constant() } else { self.as_number() }
    }

    /// The entries of a list, sequence or array.
    pub fn as_items(&self) -> Option<&[Value]> {
        match self {
            Value::List(ListKind::List | ListKind::Sequence | ListKind::Array, items) => Some(items),
            _ => None,
        }
    }

    pub fn as_rule(&self) -> Option<(&Value, &Value)> {
        if let Value::List(ListKind::Rule, pair) = self { Some((&pair[0], &pair[1])) } else { None }
    }

    /// The arguments of a call: the entries of a sequence, or else the value alone.
    pub fn as_arguments(&self) -> &[Value] {
        match self {
            Value::List(ListKind::Sequence, items) if items.len() != 1 => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// Whether it is a number, polynomial, rational function or series.
    pub fn is_scalar(&self) -> bool {
        matches!(
            self,
            Value::Int(_)
                | Value::Number(_)
                | Value::Pi
                | Value::Polynomial(_)
                | Value::Fraction(_)
                | Value::Series(_)
                | Value::Graded(_)
        )
    }

    /// Whether it is a scalar that is exactly zero. No series is.
    pub fn is_zero(&self) -> bool {
        self.as_constant().is_some_and(|c| c.is_zero())
    }

    /// The name by which a value stands as an option or a key. A builtin stands for its name, so that
    /// a new builtin changes no script that used the name as a symbol.
    pub fn as_name(&self) -> Option<&str> {
        match self {
            Value::Symbol(name) => Some(name),
            Value::Builtin(builtin) => Some(builtin.names[0]),
            Value::Class(class) => Some(class.name()),
            _ => None,
        }
    }
}
