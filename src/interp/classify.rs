//! The class of each value, and how messages name it.

use super::identity::same;
use super::precision::default_precision;
use super::{Class, Function, Home, ListKind, TableKind, Value};
use crate::number::Domain;

impl Value {
    /// The class, where a number is just a `Number` and a polynomial a `RingElement`.
    fn broad_class(&self) -> Class {
        match self {
            Value::Null => Class::Nothing,
            Value::Bool(_) => Class::Boolean,
            Value::Int(_) | Value::Number(_) => Class::Number,
            Value::Pi => Class::Constant,
            Value::Infinity { .. } => Class::InfiniteNumber,
            Value::Text(_) => Class::String,
            Value::Symbol(_) => Class::Symbol,
            Value::List(ListKind::List, _) => Class::List,
            Value::List(ListKind::Sequence, _) => Class::Sequence,
            Value::List(ListKind::Array, _) => Class::Array,
            Value::List(ListKind::Rule, _) => Class::Option,
            Value::List(ListKind::Product, _) => Class::Product,
            Value::List(ListKind::Power, _) => Class::Power,
            Value::MutableList(_) => Class::MutableList,
            Value::Table(table) => match table.kind {
                TableKind::Hash => Class::HashTable,
                TableKind::Mutable => Class::MutableHashTable,
                TableKind::Options => Class::OptionTable,
                TableKind::Tally => Class::Tally,
                TableKind::Set => Class::Set,
                TableKind::PolySystem => Class::PolySystem,
                TableKind::Indexed(_) => Class::IndexedVariableTable,
            },
            Value::Function(function) if matches!(**function, Function::Closure { .. } | Function::Library(..)) => {
                Class::FunctionClosure
            }
            Value::Function(_) | Value::Builtin(_) => Class::Function,
            Value::Class(_) => Class::Type,
            Value::Stream(_) => Class::File,
            Value::Ring(home) if matches!(**home, Home::Polynomials(_)) => Class::PolynomialRing,
            Value::Ring(_) => Class::Ring,
            Value::FreeModule(_) => Class::Module,
            Value::RingMap(_) => Class::RingMap,
            Value::Polynomial(_) => Class::RingElement,
            Value::Fraction(_) => Class::RationalFunction,
            Value::Series(_) | Value::Graded(_) => Class::Series,
            Value::Ideal(_) => Class::Ideal,
            Value::Basis(_) => Class::GroebnerBasis,
            Value::Matrix(_) => Class::Matrix,
            Value::Complex(_) => Class::PolyhedralComplex,
            Value::Polyhedron(p) if p.is_cone => Class::Cone,
            Value::Polyhedron(_) => Class::Polyhedron,
            Value::Fan(_) => Class::Fan,
            Value::TropicalCurve(_) => Class::TropicalCurve,
            Value::Point(_) => Class::Point,
            Value::Path(_) => Class::Path,
            Value::Branch(_) => Class::Branch,
            Value::Rur(_) => Class::RUR,
            Value::Sheet(_) => Class::Sheet,
            Value::WitnessSet(_) => Class::WitnessSet,
            Value::Decomposition(_) => Class::NumericalVariety,
        }
    }

    /// For a number or polynomial, its ring; floats of any precision have the class `RR` or `CC`.
    pub fn class(&self) -> Value {
        match (self, self.home()) {
            (Value::Number(_), Some(Home::Numbers(Domain::Real(_)))) => {
                Value::ring(Home::Numbers(Domain::Real(default_precision())))
            }
            (Value::Number(_), Some(Home::Numbers(Domain::Complex(_)))) => {
                Value::ring(Home::Numbers(Domain::Complex(default_precision())))
            }
            (Value::Int(_) | Value::Number(_) | Value::Polynomial(_), Some(home)) => Value::ring(home),
            _ => Value::Class(self.broad_class()),
        }
    }

    pub fn is_instance(&self, class: &Value) -> bool {
        match class {
            Value::Class(class) => std::iter::successors(Some(self.broad_class()), |c| c.parent()).any(|c| c == *class),
            Value::Ring(home) if self.is_scalar() && self.home().as_ref() == Some(home) => !matches!(self, Value::Pi),
            _ => same(&self.class(), class),
        }
    }

    /// What this is, for messages: "an integer".
    pub fn describe(&self) -> String {
        match (self, self.home()) {
            (Value::Symbol(name), _) if name.chars().all(|c| !"<>=".contains(c)) => {
                format!("the unassigned name `{name}`")
            }
            (Value::Graded(_), _) => "a series in several variables".into(),
            (Value::Int(_) | Value::Number(_), Some(Home::Numbers(domain))) => match domain {
                Domain::Integers => "an integer".into(),
                Domain::Rationals => "a rational number".into(),
                Domain::Real(_) => "a real number".into(),
                Domain::Complex(_) => "a complex number".into(),
                Domain::Extension(_) if domain.is_complex() => "an algebraic number".into(),
                _ => format!("an element of {domain}"),
            },
            _ => self.broad_class().phrase().into(),
        }
    }
}
