//! Fields of rational functions in symbolic parameters, as far as they can be had without polynomials.

use super::{Domain, Field, Number, ParameterField, RationalFunction, Style};
use serde::{Serialize, Serializer};
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

impl PartialEq for ParameterField {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl ParameterField {
    /// `base` is an exact field without parameters.
    pub fn new(base: Domain, names: Vec<String>) -> Arc<Self> {
        Arc::new(ParameterField { base, names })
    }

    pub fn base(&self) -> &Domain {
        &self.base
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }
}

impl fmt::Display for ParameterField {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "frac({}[{}])", self.base, self.names.join(", "))
    }
}

/// For seeds that depend on the input. It is never read back.
impl Serialize for dyn RationalFunction {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text(Style::default()))
    }
}

/// A total order on a field with parameters or an extension of it, with the elements of each smaller field first.
pub fn formal_order(a: &Number, b: &Number) -> Ordering {
    let (a, b) = (a.simplified(), b.simplified());
    let (first, second) = (a.domain(), b.domain());
    match (&a, &b) {
        _ if first.parameters().is_none() && second.parameters().is_none() => a.compare(&b),
        (Number::Parametric(f), Number::Parametric(g)) => f.compare(&**g),
        (Number::Algebraic(x), Number::Algebraic(y)) if x.field == y.field => {
            let (x, y) = (&x.coefficients, &y.coefficients);
            let mut from_the_top = x.iter().rev().zip(y.iter().rev()).map(|(p, q)| formal_order(p, q));
            x.len().cmp(&y.len()).then_with(|| from_the_top.find(|order| order.is_ne()).unwrap_or(Ordering::Equal))
        }
        _ if a.minus(&b).domain() == first => Ordering::Greater,
        _ => Ordering::Less,
    }
}
