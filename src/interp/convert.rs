//! Between values and Rust types. Each conversion owns its promotions and its wording.

use super::coefficients::unify_all;
use super::coerce::polynomial_in;
use super::{
    Entries, Fault, Home, Ideal, InRing, ListKind, Named, Outcome, Ring, RingMap, Stream, Table, TableKind, Value,
    ValueMatrix, arithmetic, common_home, fail,
};
use crate::curves::Branch;
use crate::homotopy::Path;
use crate::number::{Exponent, IBig, Number};
use crate::poly::{Fraction, Polynomial, System};
use crate::polyhedral::{Fan, PolyhedralComplex, Polyhedron};
use crate::series::Series;
use crate::solve::Root;
use crate::surfaces::Sheet;
use crate::tropical::curve::TropicalCurve;
use crate::witness::{Decomposition, WitnessSet};
use std::rc::Rc;

/// `Err(None)` for a value of another kind, and `Err(Some(_))` for an unfit one of the right kind.
pub type Conversion<T> = Result<T, Option<Fault>>;

pub trait FromValue: Sized {
    /// The name in a signature.
    const TYPE: &'static str;
    /// The phrase after "expected".
    fn expected() -> String;
    fn from_value(value: &Value) -> Conversion<Self>;

    fn convert(value: &Value) -> Outcome<Self> {
        Self::from_value(value).map_err(|reason| reason.unwrap_or_else(|| Fault::expected(&Self::expected(), value)))
    }
}

/// Declares types of arguments, each with its name, its phrase and its conversion.
macro_rules! conversions {
    ($($type:ty, $name:literal, $expected:literal, |$value:ident| $conversion:expr;)*) => {$(
        impl $crate::interp::FromValue for $type {
            const TYPE: &'static str = $name;
            fn expected() -> String {
                $expected.into()
            }
            fn from_value($value: &Value) -> $crate::interp::Conversion<Self> {
                $conversion
            }
        }
    )*};
}

pub(crate) use conversions;

/// Conversions that unwrap one variant.
macro_rules! variants {
    ($($type:ty, $name:literal, $expected:literal, $variant:ident;)*) => {
        conversions! {$(
            $type, $name, $expected, |value| if let Value::$variant(inner) = value { Ok(Clone::clone(inner)) } else { Err(None) };
        )*}
        $(impl IntoValue for $type {
            fn into_value(self) -> Value {
                Value::$variant(self)
            }
        })*
    };
}

variants! {
    bool, "Boolean", "true or false", Bool;
    Rc<String>, "String", "a string", Text;
    Rc<Table>, "HashTable", "a hash table", Table;
    Rc<Stream>, "File", "a file", Stream;
    Rc<Home>, "Ring", "a ring", Ring;
    Rc<(Home, usize)>, "Module", "a free module", FreeModule;
    Rc<RingMap>, "RingMap", "a ring map", RingMap;
    Rc<InRing<Polynomial>>, "RingElement", "a polynomial", Polynomial;
    Rc<InRing<Fraction>>, "RationalFunction", "a rational function", Fraction;
    Rc<InRing<(usize, Series)>>, "Series", "a series", Series;
    Rc<Ideal>, "Ideal", "an ideal", Ideal;
    Rc<ValueMatrix>, "Matrix", "a matrix", Matrix;
    Rc<Polyhedron>, "Polyhedron", "a polyhedron", Polyhedron;
    Rc<Fan>, "Fan", "a fan", Fan;
    Rc<PolyhedralComplex>, "PolyhedralComplex", "a polyhedral complex", Complex;
    Rc<TropicalCurve>, "TropicalCurve", "a tropical curve", TropicalCurve;
    Rc<InRing<crate::series::Graded>>, "Series", "a series in several variables", Graded;
    Rc<Named<Sheet>>, "Sheet", "a sheet", Sheet;
    std::sync::Arc<WitnessSet>, "WitnessSet", "a witness set", WitnessSet;
    Rc<Decomposition>, "NumericalVariety", "a decomposition", Decomposition;
    Rc<super::Representation>, "RUR", "a rational univariate representation", Rur;
    Rc<Root>, "Point", "a point", Point;
    Rc<Path>, "Path", "a path", Path;
    Rc<Named<Branch>>, "Branch", "a branch", Branch;
}

conversions! {
    Value, "Thing", "a value", |value| Ok(value.clone());
    Number, "Number", "a number", |value| value.as_number().ok_or(None);
    IBig, "ZZ", "an integer", |value| if let Some(Number::Integer(n)) = value.as_number() { Ok(n) } else { Err(None) };
    i64, "ZZ", "an integer", |value| IBig::from_value(value)?.try_into().map_err(|_| Some(fail("the integer would exceed the limit of 2^63")));
    usize, "ZZ", "a natural number", |value| {
        i64::from_value(value)?.try_into().map_err(|_| Some(fail(format!("expected a natural number, found {}", value.to_text()))))
    };
    Exponent, "QQ", "a rational number", |value| value.as_number().and_then(|number| number.to_exponent()).ok_or(None);
    f64, "RR", "a real number", |value| value.as_number().filter(|x| x.domain().is_real()).map(|x| x.to_c64().re).ok_or(None);
    Rc<Ring>, "Ring", "a polynomial ring", |value| match &*Rc::<Home>::from_value(value)? {
        Home::Polynomials(ring) => Ok(ring.clone()),
        Home::Numbers(_) => Err(None),
    };
    Callable, "Function", "a function", |value| match value {
        Value::Function(_) | Value::Builtin(_) | Value::RingMap(_) => Ok(Callable(value.clone())),
        _ => Err(None),
    };
    Items, "List", "a list", |value| match value {
        Value::List(kind, entries) if value.as_items().is_some() => Ok(Items { kind: *kind, entries: entries.clone() }),
        Value::List(_, entries) => Ok(Items { kind: ListKind::List, entries: entries.clone() }),
        Value::MutableList(entries) => Items::from_value(&Value::list(entries.borrow().to_vec())),
        Value::Table(set) if set.kind == TableKind::Set => Items::from_value(&Value::list(set.keys())),
        _ => Err(None),
    };
    SystemArgument, "System", "a list of polynomials", |value| SystemArgument::new(value);
}

pub struct Callable(pub Value);

impl std::ops::Deref for Callable {
    type Target = Value;
    fn deref(&self) -> &Value {
        &self.0
    }
}

/// The entries of any kind of list, or the elements of a set.
pub struct Items {
    kind: ListKind,
    entries: Rc<Entries>,
}

impl Items {
    /// Other entries in the same kind of list.
    pub fn with(&self, entries: impl IntoIterator<Item = Value>) -> Value {
        Value::of_kind(self.kind, entries.into_iter().collect())
    }
}

impl std::ops::Deref for Items {
    type Target = [Value];
    fn deref(&self) -> &[Value] {
        &self.entries
    }
}

/// A list of polynomials, an ideal, a matrix, a `PolySystem` or one polynomial.
pub struct SystemArgument {
    pub ring: Rc<Ring>,
    pub system: System,
    original: Value,
}

impl SystemArgument {
    fn new(value: &Value) -> Conversion<Self> {
        let items = match value {
            Value::List(ListKind::List, items) => items.to_vec(),
            Value::Matrix(m) => m.entries.entries().to_vec(),
            Value::Table(_) => value.poly_map().ok_or(None)?.entries.entries().to_vec(),
            Value::Polynomial(_) | Value::Ideal(_) => arithmetic::generators(value).unwrap_or_default(),
            _ => return Err(None),
        };
        if let Some(k) =
            items.iter().position(|item| !matches!(item, Value::Polynomial(_)) && item.as_number().is_none())
        {
            let fault = fail(format!("expected a list of polynomials, but entry {k} is {}", items[k].describe()))
                .about(&items[k]);
            return Err(Some(match items[k] {
                Value::Bool(_) => fault.hint("write the equation f = g as the polynomial f - g"),
                Value::Fraction(_) => fault.hint("`numerator` clears the denominator"),
                _ => fault,
            }));
        }
        let Some(Home::Polynomials(ring)) = value.home().or(Some(common_home(&items)?)) else {
            return Err(Some(
                fail("the system has no polynomial to tell its variables")
                    .hint("`0_R` is the zero polynomial of the ring R"),
            ));
        };
        let mut equations = items.iter().map(|item| polynomial_in(item, &ring)).collect::<Outcome<Vec<_>>>()?;
        unify_all(&mut equations)?;
        let system = System::new(ring.len(), equations.into_iter().map(std::borrow::Cow::into_owned));
        Ok(SystemArgument { ring, system, original: value.clone() })
    }

    /// One value for each equation, in the form in which the system was given. An ideal stays one
    /// only if the values are polynomials.
    pub fn like(&self, mut values: Vec<Value>) -> Outcome {
        match &self.original {
            Value::Polynomial(_) => Ok(values.swap_remove(0)),
            Value::Ideal(_) if values.iter().all(|value| matches!(value, Value::Polynomial(_))) => {
                arithmetic::ideal(&values)
            }
            Value::Matrix(m) => super::matrix::from_entries(crate::linalg::Matrix::from_entries(
                m.entries.rows(),
                m.entries.columns(),
                values,
            )),
            Value::Table(_) => {
                let column = crate::linalg::Matrix::from_entries(values.len(), 1, values);
                Ok(super::matrix::as_system(super::matrix::from_entries(column)?))
            }
            _ => Ok(Value::list(values)),
        }
    }

    /// Whether it came as a matrix of several rows, whose columns Macaulay2 takes for vectors.
    pub fn has_vectors(&self) -> bool {
        matches!(&self.original, Value::Matrix(m) if m.entries.rows() > 1)
    }

    pub fn map(&self, map: impl Fn(&Polynomial) -> Polynomial) -> Outcome {
        self.like(self.system.equations.iter().map(|f| Value::polynomial(&self.ring, map(f))).collect())
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    const TYPE: &'static str = "List";
    fn expected() -> String {
        format!("a list with {} in each place", T::expected())
    }
    fn from_value(value: &Value) -> Conversion<Self> {
        let entry = |(k, item): (usize, &Value)| {
            let wrong = || {
                fail(format!("expected {} as entry {k} of the list, found {}", T::expected(), item.describe()))
                    .about(item)
            };
            T::from_value(item).map_err(|reason| reason.or_else(|| Some(wrong())))
        };
        Items::from_value(value)?.iter().enumerate().map(entry).collect()
    }
}

impl<T: FromValue> FromValue for Option<T> {
    const TYPE: &'static str = T::TYPE;
    fn expected() -> String {
        T::expected()
    }
    fn from_value(value: &Value) -> Conversion<Self> {
        if matches!(value, Value::Null) { Ok(None) } else { T::from_value(value).map(Some) }
    }
}

pub trait IntoValue {
    fn into_value(self) -> Value;
}

macro_rules! into_values {
    ($($type:ty, |$value:pat_param| $conversion:expr;)*) => {$(
        impl IntoValue for $type {
            fn into_value(self) -> Value {
                let $value = self;
                $conversion
            }
        }
    )*};
}

into_values! {
    Value, |value| value;
    (), |()| Value::Null;
    i64, |n| Value::Int(n);
    usize, |n| Value::Int(n as i64);
    u32, |n| Value::Int(n.into());
    f64, |x| if x.is_finite() { Number::Real(x).into() } else { Value::Infinity { negative: x < 0.0 } };
    IBig, |n| Number::from(n).into();
    Number, |number| number.into();
    Exponent, |e| Number::from(e).into();
    String, |text| Value::text(text);
    &str, |text| Value::text(text);
    Home, |home| Value::ring(home);
    u64, |n| IBig::from(n).into_value();
}

impl<T: IntoValue> IntoValue for Vec<T> {
    fn into_value(self) -> Value {
        Value::list(self.into_iter().map(T::into_value).collect())
    }
}

impl<T: IntoValue> IntoValue for Option<T> {
    fn into_value(self) -> Value {
        self.map_or(Value::Null, T::into_value)
    }
}

impl<A: IntoValue, B: IntoValue> IntoValue for (A, B) {
    fn into_value(self) -> Value {
        Value::sequence(vec![self.0.into_value(), self.1.into_value()])
    }
}
